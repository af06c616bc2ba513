"""A problem from arrays, as SciPy's linprog takes them."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from math import inf, isfinite
from numbers import Rational, Real
from typing import Any

import numpy as np

from sagitta.model.errors import InputError
from sagitta.model.problem import Constraint, Problem, Relation, terms_of

NO_LIMIT = 10**20  # SciPy's solver takes a limit of this size for none, and scripts write 1e30


class NotANumberError(InputError, TypeError):
    """An entry of the wrong type, for which SciPy raises a TypeError."""


def problem_and_counts(
    c: Any, A_ub: Any, b_ub: Any, A_eq: Any, b_eq: Any, bounds: Any
) -> tuple[Problem, int, int]:
    """Makes a problem from SciPy's arrays, and counts its inequalities and its equations."""
    costs = _vector(c, "c")
    n = len(costs)
    upper, equal = list(_rows(A_ub, b_ub, "<=", "ub", n)), list(_rows(A_eq, b_eq, "=", "eq", n))
    names, rows = tuple(f"x{i + 1}" for i in range(n)), (*upper, *equal, *_bounds(bounds, n))
    return Problem(names, tuple(costs), rows, name="linprog"), len(upper), len(equal)


def _exact(value: Any, where: str) -> Fraction:
    """Turns an array's entry into a fraction, and refuses one that is not finite."""
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, Real | Decimal) and isfinite(value):
        return Fraction(str(value))
    if isinstance(value, np.bool_):
        return Fraction(int(value))
    error = InputError if value is None or isinstance(value, Real | Decimal) else NotANumberError
    raise error(f"{where} must hold finite numbers, not {value!r}")


def _vector(values: Any, where: str) -> list[Fraction]:
    """Reads an array as a vector of fractions."""
    array = np.array([] if values is None else values, dtype=object).squeeze()
    if array.ndim > 1:
        raise InputError(f"{where} must have one dimension, not {array.ndim}")
    return [_exact(value, where) for value in array.reshape(-1)]


def _rows(matrix: Any, rhs: Any, relation: Relation, suffix: str, n: int) -> Iterator[Constraint]:
    """Yields the constraints of a matrix and its right-hand sides."""
    where, b = f"A_{suffix}", _vector(rhs, f"b_{suffix}")
    sparse = hasattr(matrix, "tolil")
    matrix = matrix.tolil() if sparse else np.array([] if matrix is None else matrix, dtype=object)
    if matrix.shape != (len(b), n) and (b or matrix.shape[:1] != (0,)):
        raise InputError(
            f"{where} has shape {matrix.shape}, but b_{suffix} and c call for {(len(b), n)}"
        )
    for j, value in enumerate(b):
        pairs = zip(matrix.rows[j], matrix.data[j], strict=True) if sparse else enumerate(matrix[j])
        terms = terms_of({i: _exact(v, where) for i, v in pairs})
        # A row with no limit keeps its place, and holds nothing back.
        yield Constraint(() if relation == "<=" and value >= NO_LIMIT else terms, relation, value)


def _bounds(bounds: Any, n: int) -> Iterator[Constraint]:
    """Yields the constraints that SciPy's `bounds` stand for."""
    if hasattr(bounds, "lb"):
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    pairs = np.array((0, None) if bounds is None or not np.size(bounds) else bounds, dtype=object)
    if pairs.shape not in ((2,), (1, 2), (n, 2)):
        raise InputError(f"bounds must be one (lower, upper) pair, or {n} of them")
    for i, (lower, upper) in enumerate(np.broadcast_to(pairs, (n, 2))):
        sides: tuple[tuple[Any, Relation, int], ...] = ((lower, ">=", -1), (upper, "<=", 1))
        for value, relation, outwards in sides:
            if value is None or value != value or value == outwards * inf:  # NaN: no bound
                continue
            if value == -outwards * inf:  # no number is that large, just as 0 ≥ 1 never holds
                yield Constraint((), ">=", Fraction(1))
            elif outwards * (bound := _exact(value, "bounds")) < NO_LIMIT:
                yield Constraint(((i, Fraction(1)),), relation, bound)
