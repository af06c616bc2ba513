"""The working set as one roof: the boundary, near x, of the points that satisfy all of it."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from sagitta.story.picture.lens import Lens, Vector, unit
from sagitta.story.picture.marks import drawn, mark
from sagitta.story.picture.stage import StageLayout
from sagitta.story.schema import Mark

FAR = 4  # pictures: how far a line runs


class Roof:
    """Works in the picture's own space, where a face is a sector of a round disc."""

    def __init__(
        self, layout: StageLayout, lens: Lens, x: Vector, working: Sequence[int], radius: float
    ) -> None:
        self.layout, self.lens, self.x, self.radius = layout, lens, x, radius
        self.normals = {j: lens.normal(layout.normal(j)) for j in sorted(working)}
        equations = layout.problem.normal_form.equations
        self._cutting = [j for j in self.normals if not equations[j]]

    def face(self, j: int, style: str) -> Mark:
        """Draws a working constraint's face around x."""
        normal, inwards = self.normals[j], self._inwards([j])
        named = {"id": f"face-{j}", "constraint": j + 1}
        if self.layout.n == 2:
            along = np.array([-normal[1], normal[0]])
            reach = [FAR * all(side * along @ g > 0 for g in inwards) for side in (-1, 1)]
            ends = [self._at(-reach[0] * along), self._at(reach[1] * along)]
            return mark("line", style, ends, anchor=drawn([self.x])[0], **named)
        if not inwards:
            middle, spread = (
                _across(normal, self.lens.matrix @ (self.layout.middle - self.x)),
                np.pi,
            )
        else:
            middle, spread = _wedge(inwards)
        points = self._sector(middle, np.cross(normal, middle), self.radius)
        facing = drawn([self.layout.normal(j)])
        return mark("sector", style, points, spread=round(spread, 4), normals=facing, **named)

    def frame(self) -> list[Mark]:
        """Draws what goes with the faces: ridges in 3D, and in 2D the shade beneath."""
        if self.layout.n == 2:
            if not self._cutting or len(self._cutting) < len(self.normals):
                return []
            middle, spread = _wedge(list(self.normals.values()))
            points = self._sector(middle, np.array([-middle[1], middle[0]]), FAR)
            return [mark("sector", "cover", points, spread=round(spread, 5), id="cover")]
        ridges = []
        for j, k in combinations(self.normals, 2):
            along = self.radius * unit(np.cross(self.normals[j], self.normals[k]))
            reach = [all(side * along @ g > 0 for g in self._inwards([j, k])) for side in (-1, 1)]
            ends = [self._at(-1 * reach[0] * along), self._at(reach[1] * along)]
            facing = drawn([self.layout.normal(j), self.layout.normal(k)])
            ridges.append(mark("line", "working", ends, normals=facing, id=f"ridge-{j}-{k}"))
        return ridges

    def room(self) -> list[Mark]:
        """Draws where x may still move, if that is neither a point nor all space."""
        normals, n = list(self.normals.values()), self.layout.n
        if not 0 < len(normals) < n:
            return []
        if len(normals) == n - 1:
            along = (
                np.cross(normals[0], normals[1])
                if n == 3
                else np.array([-normals[0][1], normals[0][0]])
            )
            along = unit(along) * (1.2 * self.radius if n == 3 else FAR)
            name = "room-" + "-".join(map(str, self.normals))
            return [mark("line", "flat", [self._at(-along), self._at(along)], id=name)]
        first = _across(normals[0], np.zeros(3))
        points = self._sector(first, np.cross(normals[0], first), 0.55 * self.radius)
        return [mark("sector", "flat", points, spread=3.1416, id=f"room-{min(self.normals)}")]

    def _inwards(self, on: Sequence[int]) -> list[Vector]:
        """Gives the other normals, within the first of these planes."""
        normal = self.normals[on[0]]
        others = (self.normals[k] for k in self._cutting if k not in on)
        return [unit(other - (other @ normal) * normal) for other in others]

    def _sector(self, middle: Vector, side: Vector, radius: float) -> list[Vector]:
        """Gives the three points that describe a sector around x."""
        return [self.x, self._at(radius * middle), self._at(radius * side)]

    def _at(self, offset: Vector) -> Vector:
        """Gives the point that is seen at this offset from x."""
        return self.x + self.lens.inverse @ offset


def _wedge(inwards: Sequence[Vector]) -> tuple[Vector, float]:
    """Gives the middle and half-angle of what lies inside one or two unit normals."""
    apart = np.arccos(np.clip(inwards[0] @ inwards[-1], -1, 1))
    return unit(inwards[0] + inwards[-1]), float(np.pi - apart) / 2


def _across(normal: Vector, towards: Vector) -> Vector:
    """Gives a unit vector within the plane, as near to `towards` as can be."""
    inside = towards - (towards @ normal) * normal
    if np.linalg.norm(inside) > 1e-6 * np.linalg.norm(towards):
        return unit(inside)
    return unit(np.cross(normal, np.eye(3)[abs(normal).argmin()]))
