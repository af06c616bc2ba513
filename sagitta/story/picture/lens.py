"""A way of looking at the problem's space: an affine map onto a picture about 1 across."""

from dataclasses import dataclass
from functools import cached_property
from math import hypot
from typing import Any

import numpy as np

Vector = np.ndarray


def unit(vector: Vector) -> Vector:
    """Scales a vector to length 1, without overflow."""
    entries = vector.tolist()
    largest = max(map(abs, entries))
    return vector / largest / hypot(*(v / largest for v in entries)) if largest else vector


@dataclass(frozen=True, eq=False)
class Lens:
    """A point p is seen at matrix · (p − centre)."""

    centre: Vector
    matrix: np.ndarray
    note: str = ""  # how it magnifies, in words

    @cached_property
    def inverse(self) -> np.ndarray:
        return np.linalg.inv(self.matrix)

    def seen(self, points: Any) -> np.ndarray:
        """Gives where points are seen in the picture."""
        return (np.asarray(points, dtype=float) - self.centre) @ self.matrix.T

    def length(self, vector: Vector) -> float:
        """Gives a vector's length in the picture."""
        return float(np.linalg.norm(self.matrix @ vector))

    def sized(self, vector: Vector, length: float) -> Vector:
        """Gives the same direction, at this length in the picture."""
        return self.inverse @ (length * unit(self.matrix @ unit(vector)))

    def normal(self, normal: Vector) -> Vector:
        """Gives a plane's unit normal as it is seen."""
        return unit(self.inverse.T @ unit(normal))

    @cached_property
    def keeps_angles(self) -> bool:
        """Whether angles are seen undistorted."""
        return bool(np.linalg.cond(self.matrix) < 1.001)
