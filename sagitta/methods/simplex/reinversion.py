"""Keeps a float dictionary true to the first one, from which its rounding errors are measured."""

import numpy as np
from scipy.sparse import csc_array, eye_array, hstack

from sagitta.arithmetic.numbers import Array, Breakdown
from sagitta.methods.simplex.dictionary import OBJECTIVE_ROW, Dictionary

# How far an edge may miss one of the first equations, relative to the size of its terms.
MOST_DRIFT = 1e-10
# Up to so many rows the whole basis is inverted, which is the steadier way.
LARGEST_DENSE_INVERSE = 2_000
_UNDERFLOW = 1e-290
# Of the tolerance, for the error that refinement leaves in entries that should be 0.
_SECOND_ORDER = 1e-9


class Reinversion:
    """Rebuilds a float dictionary from the first one, when rounding errors have grown."""

    def __init__(self, first: Dictionary) -> None:
        self.fresh = True  # no pivot since it was last computed
        rows = first.table[:OBJECTIVE_ROW]
        equations = hstack((eye_array(len(rows)), -csc_array(rows[:, :-1])), format="csc")
        self._equations = equations[:, np.argsort(first.basic + first.nonbasic)]
        self._first_rows = {variable: row for row, variable in enumerate(first.basic)}
        self._sizes = abs(self._equations)
        self._rhs = rows[:, -1].copy()

    def mends(self, dictionary: Dictionary, kind: str, entering: int | None) -> bool:
        """Computes afresh before a move ends a phase, or if its edge has drifted. Says if so."""
        if self.fresh or kind in ("drive-out", "free"):
            return False
        if entering is not None and self._admits(dictionary.edge(entering, 1)):
            return False
        self._recompute(dictionary)
        self.fresh = True
        return True

    def _admits(self, edge: Array) -> bool:
        """Tells whether a direction still satisfies the first equations, up to rounding."""
        allowed = MOST_DRIFT * (self._sizes @ abs(edge)) + _UNDERFLOW
        return bool((abs(self._equations @ edge) <= allowed).all())

    def _recompute(self, dictionary: Dictionary) -> None:
        """Solves for the same basis afresh, with one refinement."""
        basis, clean = self._equations[:, dictionary.basic], dictionary.numbers.clean
        rest = np.column_stack((-self._equations[:, dictionary.nonbasic].toarray(), self._rhs))
        units = self._first_rows if len(dictionary.basic) > LARGEST_DENSE_INVERSE else {}
        inverse = _Inverse(basis, [units.get(variable, -1) for variable in dictionary.basic])
        rows = inverse.times(rest)
        rows += inverse.times(rest - basis @ rows)
        sizes = inverse.times(abs(basis) @ abs(rows), absolute=True)
        rows = clean(rows, sizes + _SECOND_ORDER * abs(rows).max(axis=0))
        dictionary.table[:OBJECTIVE_ROW] = rows
        for row, costs in dictionary.costs.items():
            own, basic = np.append(costs[dictionary.nonbasic], 0), costs[dictionary.basic]
            dictionary.table[row] = clean(own + basic @ rows, abs(own) + abs(basic) @ abs(rows))


class _Inverse:
    """A basis's inverse, with its unit columns kept apart so that a large one fits in memory."""

    def __init__(self, basis: csc_array, unit_rows: list[int]) -> None:
        """`unit_rows` has the row of each unit column's 1, and −1 for any other column."""
        rows = np.array(unit_rows)
        self._units, others = np.flatnonzero(rows >= 0), np.flatnonzero(rows < 0)
        self._unit_rows = rows[self._units]
        self._other_rows = np.setdiff1d(np.arange(len(rows)), self._unit_rows)
        block = basis[:, others].toarray()
        try:
            core = np.linalg.inv(block[self._other_rows])
        except np.linalg.LinAlgError:
            raise Breakdown("rounding errors made the basis singular") from None
        self._columns = np.empty_like(block)
        self._columns[others], self._columns[self._units] = core, -block[self._unit_rows] @ core

    def times(self, matrix: Array, *, absolute: bool = False) -> Array:
        """Multiplies a matrix by the inverse, or by its absolute values."""
        product = (abs(self._columns) if absolute else self._columns) @ matrix[self._other_rows]
        product[self._units] += matrix[self._unit_rows]
        return product
