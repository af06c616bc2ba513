"""y, d, x and the residuals, carried from step to step by updating formulae.

Each change to B moves d and x along one vector, w: the part of the constraint's normal that lies
outside the span of the other working normals.
"""

import numpy as np

from sagitta.arithmetic.numbers import Array, Numbers
from sagitta.arithmetic.workspace import Workspace
from sagitta.model.numbers import Number

# A float vector that has shrunk by this factor has lost as many digits, and is computed afresh.
MOST_SHRINKAGE = 1e3


class _Running:
    """A vector, and the largest size that each entry has had, which bounds its error."""

    def __init__(self, values: Array, numbers: Numbers) -> None:
        self.values, self.peaks, self._numbers = values, abs(values), numbers

    def add(self, change: Array) -> None:
        """Adds a change to the vector, and clears what is only rounding error."""
        self.peaks = np.maximum(self.peaks, abs(change))
        self.values = self._numbers.clean(self.values + change, self.peaks)

    def worn(self) -> bool:
        """Tells whether the vector has shrunk so far that its rounding errors matter."""
        return bool(self.peaks.max() > MOST_SHRINKAGE * abs(self.values).max())


class UpdatedVectors:
    """Keeps y, d, x and the residuals up to date from step to step, without recomputing them."""

    def __init__(self, space: Workspace, c: Array) -> None:
        """Computes everything afresh."""
        self._space, numbers = space, space.numbers
        y, d = space.project(c)
        x = space.point()
        multipliers = numbers.zeros(len(space.squared_norms))
        multipliers[space.members] = y
        self.y = _Running(multipliers, numbers)  # by constraint
        self.d = _Running(numbers.zeros(len(c)) if d is None else d, numbers)
        self.x = _Running(x, numbers)
        self.residuals = _Running(space.residuals(x), numbers)
        self._lost = False

    def before_adding(self, p: int) -> None:
        """Updates the vectors for constraint p entering."""
        delta, w = self._split(p)
        if w is not None:
            square = w @ w
            self._shift(p, delta, w, -(w @ self.d.values) / square)
            self._move(w, -self.residuals.values[p] / square)
            self.residuals.values[p] *= 0

    def after_dropping(self, q: int) -> None:
        """Updates the vectors for constraint q having left."""
        delta, w = self._split(q)
        if w is not None:
            self._shift(q, delta, w, -self.y.values[q])
            self._move(w, -(w @ self.x.values) / (w @ w))

    def after_exchange(self) -> None:
        """Sets d to 0: the ratio test keeps c in the span, so what is left is rounding error."""
        self.d = _Running(self._space.numbers.zeros(len(self.d.values)), self._space.numbers)

    def worn(self) -> bool:
        """Tells whether the vectors should be computed afresh."""
        return self._lost or self.d.worn() or self.x.worn()

    def _split(self, j: int) -> tuple[Array, Array | None]:
        """Gives δ and w with aⱼ = A_B δ + w."""
        delta, miss = self._space.express(j)
        self._lost |= miss is None
        return delta, None if miss is None else -miss

    def _shift(self, j: int, delta: Array, w: Array, step: Number) -> None:
        """Adds `step` to yⱼ. The other multipliers lose step·δ, and so d gains step·w."""
        change = self._space.numbers.zeros(len(self.y.values))
        change[self._space.members], change[j] = delta * -step, step
        self.y.add(change)
        self.d.add(w * step)

    def _move(self, w: Array, step: Number) -> None:
        """Moves x along w, and the residuals with it."""
        self.x.add(w * step)
        self.residuals.add(self._space.slopes(w) * step)
