"""The article's sparse arithmetic: R alone, updated and downdated, and seminormal equations."""

from __future__ import annotations

from math import sqrt

import numpy as np

from sagitta.arithmetic.echelon import basic_point
from sagitta.arithmetic.float_form import FloatForm
from sagitta.arithmetic.numbers import Array, Numbers
from sagitta.arithmetic.sparse import cholesky, seminormal
from sagitta.arithmetic.sparse.compiled import Normals
from sagitta.arithmetic.sparse.compiled_numbers import CompiledNumbers
from sagitta.arithmetic.sparse.orderings import order
from sagitta.arithmetic.sparse.structure import factor_structure
from sagitta.arithmetic.workspace import DEPENDENT, OVERFLOW, BackEndError
from sagitta.model.problem import NormalForm
from sagitta.model.settings import ArithmeticSettings

LARGEST_R = 4_000_000
# R is factored afresh once RᵀR misses A_BᵀA_B by this much, relative to the solution at hand.
MOST_DRIFT = 1e-12
# Refinement that ends with a relative correction above this has not found the solution.
LOST = 1e-6
# Pythagoras gives a normal's distance from the span if its square is this share of the norm's.
WELL_APART = 0.1


class SparseWorkspace:
    """A working set in sparse floats, kept as a Cholesky factor of A_BᵀA_B."""

    def __init__(self, form: NormalForm, settings: ArithmeticSettings) -> None:
        self._data = data = FloatForm.of(form)
        self._ordered = order(data.normals, settings.ordering)[1]
        starts, indices = data.normals.indptr.tolist(), data.normals.indices.tolist()
        structure = factor_structure(starts, indices, self._ordered, LARGEST_R)
        if structure is None:
            raise BackEndError(
                f"with the ordering {settings.ordering}, the sparse factor would have more than "
                f"{LARGEST_R:,} entries",
                hint="Use float arithmetic.",
            )
        self._floats = CompiledNumbers(settings.tolerance, len(data.b))
        self._tolerance = self._floats.tolerance
        self.numbers: Numbers = self._floats
        self.members: Array = np.zeros(0, dtype=np.int64)
        self.c = data.c
        self.squared_norms = data.squared_norms()
        self.trouble = "" if np.isfinite(self.squared_norms).all() else OVERFLOW
        self.refactorings = 0
        self._a = Normals(
            data.normals.indptr.astype(np.uint32),
            data.normals.indices.astype(np.uint32),
            data.normals.data,
            np.sqrt(self.squared_norms),
            np.argsort(self._ordered).astype(np.uint32),
            np.zeros(len(data.c)),
        )
        self._places = self._a.places.tolist()
        self._r = cholesky.empty_factor(*structure)
        self._fresh = True
        self._outside = np.ones(len(data.b), dtype=bool)
        self._zeros, self._scratch = np.zeros(len(data.b)), np.zeros(len(data.b))
        # The constraint last expressed, its R⁻ᵀA_Bᵀa and its squared distance from the span.
        self._pending, self._column, self._square = -1, np.zeros(len(data.b)), 0.0

    def add(self, j: int) -> None:
        if j != self._pending and not self._well_apart(j):
            self.express(j)
        if not self._square > 0:
            self.trouble = self.trouble or DEPENDENT
            return
        cholesky.update(self._r, self._places[j], self._column, sqrt(self._square))
        members = np.empty(len(self.members) + 1, np.int64)
        members[:-1], members[-1] = self.members, j
        self.members = members
        self._outside[j], self._pending, self._fresh = False, -1, False

    def drop(self, j: int) -> None:
        self._square += cholesky.downdate(self._r, self._places[j], self._column)
        self.members = self.members[self.members != j]
        self._outside[j], self._fresh = True, False

    def project(self, v: Array) -> tuple[Array, Array | None]:
        y, miss, square = self._least_squares(v, self._scratch)
        return y, miss if square else None

    def express(self, j: int) -> tuple[Array, Array | None]:
        normal = np.zeros(len(self.c))
        seminormal.write_normal(self._a, j, normal)
        y, miss, self._square = self._least_squares(normal, self._column)
        self._pending = j
        return y, miss if self._square else None

    def combination(self, j: int) -> Array | None:
        if len(self.members) < len(self.c) and self._well_apart(j):
            return None
        delta, miss = self.express(j)
        return delta if miss is None else None

    def point(self) -> Array:
        x = np.empty(len(self.c))
        seminormal.least_norm(self._a, self._r, self.members, self._data.b, self._tolerance, x)
        return x

    def basic_point(self) -> Array:
        if len(self.members) == len(self.c):
            return self.point()
        return basic_point(self._data, self.members, self._floats)

    def slopes(self, d: Array) -> Array:
        slopes = np.empty(len(self._zeros))
        seminormal.products(self._a, self._outside, d, self._zeros, self._tolerance, slopes)
        return slopes

    def residuals(self, x: Array) -> Array:
        residuals = np.empty(len(self._zeros))
        seminormal.products(self._a, self._outside, x, self._data.b, self._tolerance, residuals)
        return residuals

    def edge_weights(self, candidates: Array) -> Array:
        weights = np.ones(len(candidates))
        seminormal.edge_weights(self._a, self._r, self.members, candidates, weights)
        return weights

    def factor(self) -> tuple[Array, Array]:
        """Gives the members in R's order, and R as a dense matrix, for inspection."""
        r, inside = self._r, ~self._outside[self._ordered]
        dense = np.diag(r.diagonal)
        dense[r.column_rows, r.columns[r.column_slots]] = r.values[r.column_slots]
        return self._ordered[inside], dense[np.ix_(inside, inside)]

    def refactor(self) -> None:
        """Computes R afresh from the working normals."""
        places = np.flatnonzero(~self._outside[self._ordered])
        rows = self._data.normals[self._ordered[places]].tocsc()
        cholesky.refactor(self._r, rows.indptr.astype(np.int64), places[rows.indices], rows.data)
        self._fresh, self._pending = True, -1
        self.refactorings += 1

    def _well_apart(self, j: int) -> bool:
        """Tells whether aⱼ is so far from the span that half a solve makes it ready to add."""
        whole = self.squared_norms.item(j)
        inside = seminormal.part_in_span(self._a, self._r, self.members, j, self._column)
        self._pending, self._square = j, whole - inside
        return self._square > WELL_APART * whole

    def _least_squares(self, v: Array, column: Array) -> tuple[Array, Array, float]:
        """Solves a least-squares problem, and refactors R if it has lost accuracy."""
        y, miss = np.empty(len(self.members)), np.empty(len(v))
        square, drift, correction = seminormal.least_squares(
            self._a, self._r, self.members, v, self._tolerance, y, miss, column
        )
        if not (self._fresh or (drift <= MOST_DRIFT and correction <= LOST)):
            self.refactor()
            return self._least_squares(v, column)
        if not correction <= LOST:
            self.trouble = self.trouble or "the seminormal equations lost their accuracy"
        return y, miss, square
