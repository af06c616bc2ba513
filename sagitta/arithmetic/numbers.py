"""The decisions that differ between number types: what is zero, and what is a tie."""

from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

# dtype float, or dtype object holding Fractions and Algebraics.
Array: TypeAlias = NDArray[Any]

DEFAULT_TOLERANCE = 1e-12
# A solve spreads its error over every entry, so entries below this share of the tolerance,
# beside the largest, are zero as well.
SPREAD = 1e-2
TIE_BAND = 1e-12


class Breakdown(ArithmeticError):
    """Floats can carry the run no further. The message says why, as a clause."""


class Numbers:
    """The comparisons that the rules make, for any number type."""

    # Where any pivot of a row would do, it must be more than this share of the largest.
    least_pivot: float = 0

    def array(self, values: Any) -> Array:
        raise NotImplementedError

    def zeros(self, shape: int | tuple[int, int]) -> Array:
        raise NotImplementedError

    def clean(self, values: Array, sizes: Array | float) -> Array:
        """Puts 0 in place of each value that is rounding error beside the terms summed."""
        return values

    def add(self, first: Array, second: Array) -> Array:
        """Gives the sum, with exactly 0 wherever the terms cancel."""
        raise NotImplementedError

    def over_root(self, values: Array, squares: Array) -> Array:
        """Gives numbers in the same order as values/√squares."""
        raise NotImplementedError

    def least(self, scores: Array) -> Array:
        """Gives a mask of the scores that tie for least."""
        raise NotImplementedError

    def winners(self, candidates: Array, values: Array, squares: Array | None) -> Array:
        """Gives the candidates that tie for the least values/√squares."""
        if squares is None:
            return candidates[self.least(values)]
        if not squares.all():
            return candidates[squares == 0]  # a violated zero row scores −∞
        return candidates[self.least(self.over_root(values, squares))]

    def wrong_side(self, values: Array, equations: Array) -> tuple[Array, Array]:
        """Gives the negative values, and the equations with any, each as −|value|."""
        candidates = np.flatnonzero((values < 0) | (equations & (values != 0)))
        return candidates, -abs(values[candidates])

    def ratios(
        self, members: Array, y: Array, delta: Array, equations: Array
    ) -> tuple[Array, Array]:
        """Gives the working inequalities with δ_q > 0, by index, and their y_q/δ_q."""
        places = np.flatnonzero((delta > 0) & ~equations[members])
        places = places[np.argsort(members[places])]
        return members[places], y[places] / delta[places]


_each_exactly = np.frompyfunc(lambda v: v if type(v) is Fraction else v * Fraction(1), 1, 1)


class ExactNumbers(Numbers):
    """Comparisons in exact numbers."""

    def array(self, values: Any) -> Array:
        return _each_exactly(np.array(values, dtype=object))

    def zeros(self, shape: int | tuple[int, int]) -> Array:
        return np.full(shape, Fraction(0), dtype=object)

    def add(self, first: Array, second: Array) -> Array:
        return first + second

    def over_root(self, values: Array, squares: Array) -> Array:
        return values * abs(values) / squares

    def least(self, scores: Array) -> Array:
        return np.asarray(scores == scores.min(), dtype=bool)


class FloatNumbers(Numbers):
    """Comparisons in floats, to a tolerance."""

    def __init__(self, tolerance: float | None, least_pivot: float = 0) -> None:
        self.least_pivot = least_pivot
        self.tolerance = DEFAULT_TOLERANCE if tolerance is None else float(tolerance)
        self.floor = SPREAD * self.tolerance

    def array(self, values: Any) -> Array:
        return np.array(values, dtype=float)

    def zeros(self, shape: int | tuple[int, int]) -> Array:
        return np.zeros(shape)

    def clean(self, values: Array, sizes: Array | float) -> Array:
        return np.where(abs(values) <= self.tolerance * sizes, 0.0, values)

    def add(self, first: Array, second: Array) -> Array:
        return self.clean(first + second, abs(first))

    def over_root(self, values: Array, squares: Array) -> Array:
        return values / np.sqrt(squares)

    def least(self, scores: Array) -> Array:
        best = scores.min()
        return scores <= best + TIE_BAND * abs(best)
