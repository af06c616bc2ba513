"""From the problem's coordinates to the sheet. 3D is orthographic, as in the player."""

from collections.abc import Sequence

import numpy as np

from sagitta.export.picture.plane import Box, Spot, between
from sagitta.story.picture.lens import Lens, unit
from sagitta.story.picture.viewpoint import LIGHT, screen_basis
from sagitta.story.schema import Mark, View


class Projection:
    """Maps the problem's points to spots on a sheet."""

    def __init__(self, view: View, angles: Sequence[float], area: Box) -> None:
        self.area, self.solid = area, bool(angles)
        self._lens = Lens(np.array(view["centre"]), np.array(view["matrix"]))
        self.slanted = abs(view["matrix"][0][1]) > 1e-6 * abs(view["matrix"][0][0])
        self._basis = screen_basis(*angles) if angles else np.eye(2)
        zoom = np.array([area.right - area.left, area.bottom - area.top]) / view["size"]
        zoom = (zoom if view["fills"] else zoom.min()) * np.array([1, -1])
        self._matrix = zoom[:, None] * (self._basis[:2] @ self._lens.matrix)
        self._middle = np.array(between(area[:2], area[2:], 0.5))

    def spots(self, points: Sequence[Sequence[float]]) -> list[Spot]:
        """Gives where points are on the sheet."""
        seen = (np.array(points, dtype=float) - self._lens.centre) @ self._matrix.T + self._middle
        return list(map(tuple, seen.tolist()))

    def spot(self, point: Sequence[float]) -> Spot:
        """Gives where a point is on the sheet."""
        return self.spots([point])[0]

    def point(self, spot: Spot) -> tuple[float, float]:
        """Gives the point of the plane that is at a spot."""
        x, y = self._lens.centre + np.linalg.solve(self._matrix, np.array(spot) - self._middle)
        return float(x), float(y)

    def side(self, normal: Sequence[float]) -> Spot:
        """Gives the way that a line's normal points on the sheet."""
        x, y = unit(np.linalg.solve(self._matrix.T, normal))
        return float(x), float(y)

    def is_behind(self, mark: Mark) -> bool:
        """Tells whether a mark faces away from the viewer."""
        normals = mark.get("normals", ())
        return bool(normals) and all(self._turned(normal)[2] > 0 for normal in normals)

    def shade(self, mark: Mark) -> float:
        """Gives a face's darkness, which is less where the light falls on it."""
        normals = mark.get("normals")
        return 0.82 + 0.52 * float(self._turned(normals[0]) @ LIGHT) if normals else 0.6

    def _turned(self, normal: Sequence[float]) -> np.ndarray:
        """Gives a normal in the screen's axes."""
        return self._basis @ self._lens.normal(np.array(normal))
