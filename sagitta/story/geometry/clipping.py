"""Convex polygons cut by half-spaces. A polygon may shrink to a segment, a point or nothing."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from operator import mul
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq

Point: TypeAlias = tuple[Any, ...]  # of fmpq
Box: TypeAlias = Sequence[tuple[Any, Any]]  # (low, high) for each axis
_SURE = 1e-10  # a float sum this far from 0, relative to its terms, has the exact sum's sign


def floats(point: Iterable[Any]) -> list[float]:
    """Rounds a point to floats."""
    return [float(value) for value in point]


class HalfSpace:
    """normalᵀx ≥ offset. Its boundary is a plane, a line or a point."""

    def __init__(self, normal: Sequence[Any], offset: Any) -> None:
        self.normal, self.offset = tuple(normal), offset
        self.approximate = np.array([*floats(normal), -float(offset)])

    def flipped(self) -> HalfSpace:
        """Gives the other side of the same boundary."""
        return HalfSpace([-value for value in self.normal], -self.offset)

    def excess(self, point: Point) -> Any:
        """Gives normalᵀx − offset, which is negative outside."""
        return sum(map(mul, self.normal, point)) - self.offset


class Polygon:
    """A convex polygon, in exact numbers."""

    def __init__(self, vertices: Sequence[Point], approximate: np.ndarray | None = None) -> None:
        self.vertices = list(vertices)
        self.approximate = _homogeneous(vertices) if approximate is None else approximate

    def clipped(self, half: HalfSpace) -> Polygon:
        """Gives the part of the polygon that is in a half-space."""
        if not self.vertices:
            return self
        outside = (self.sides(half) < 0).tolist()
        count, size = len(outside), outside.count(False)
        if size in (0, count):
            return self if size else Polygon([])
        # The vertices outside are consecutive. Keep the rest, and close the gap along the cut.
        first = (outside * 2).index(False, outside.index(True)) % count
        kept = (self.vertices[first:] + self.vertices[:first])[:size]
        exit_ = _crossing(kept[-1], self.vertices[(first + size) % count], half)
        entry = _crossing(kept[0], self.vertices[first - 1], half)
        new = [p for p in (exit_, entry)[: 1 + (entry != exit_)] if p not in (kept[0], kept[-1])]
        rows = self.approximate.take(np.arange(first, first + size), axis=0, mode="wrap")
        return Polygon(kept + new, np.concatenate([rows, _homogeneous(new)]) if new else rows)

    def sides(self, half: HalfSpace) -> np.ndarray:
        """Gives the exact sign of each vertex's excess. Floats decide all but the close calls."""
        with np.errstate(all="ignore"):
            excess = self.approximate @ half.approximate
            sure = abs(excess) > _SURE * (abs(self.approximate) @ abs(half.approximate))
        for k in (~sure).nonzero()[0]:
            exact = half.excess(self.vertices[k])
            excess[k] = int(exact > 0) - int(exact < 0)
        return np.sign(excess)


def section(box: Box, planes: Sequence[HalfSpace], halves: Iterable[HalfSpace] = ()) -> Polygon:
    """Gives the part of the box on every plane and in every half-space.

    In 3D it needs one plane.
    """
    if len(box) == 3:
        polygon, planes = _plane_in_box(box, planes[0]), planes[1:]
    elif len(box) == 2:
        polygon = Polygon(_rectangle(*box))
    else:
        polygon = Polygon([(box[0][0],), (box[0][1],)])
    for plane in planes:
        polygon = polygon.clipped(plane).clipped(plane.flipped())
    for half in halves:
        polygon = polygon.clipped(half)
        if not polygon.vertices:
            break
    return polygon


def walls(box: Box) -> list[HalfSpace]:
    """Gives the box as half-spaces: low then high, for each axis."""
    return [wall for axis in range(len(box)) for wall in _walls_across(box, axis)]


def _walls_across(box: Box, axis: int) -> tuple[HalfSpace, HalfSpace]:
    """Gives the two half-spaces that bound the box along an axis."""
    unit = [fmpq(int(i == axis)) for i in range(len(box))]
    return HalfSpace(unit, box[axis][0]), HalfSpace([-v for v in unit], -box[axis][1])


def _plane_in_box(box: Box, plane: HalfSpace) -> Polygon:
    """Gives the polygon in which a plane cuts the box."""
    axis = max(range(3), key=lambda i: abs(plane.normal[i]))
    corners = []
    for corner in _rectangle(*(box[i] for i in range(3) if i != axis)):
        point = [*corner[:axis], fmpq(0), *corner[axis:]]
        point[axis] = -plane.excess(tuple(point)) / plane.normal[axis]
        corners.append(tuple(point))
    low, high = _walls_across(box, axis)
    return Polygon(corners).clipped(low).clipped(high)


def _rectangle(across: tuple[Any, Any], up: tuple[Any, Any]) -> list[Point]:
    """Gives the corners of a rectangle, in order."""
    return [(across[i], up[j]) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]


def _crossing(inside: Point, outside: Point, half: HalfSpace) -> Point:
    """Gives the point where a segment crosses a boundary."""
    near, far = half.excess(inside), half.excess(outside)
    share = near / (near - far)
    return tuple(p + share * (q - p) for p, q in zip(inside, outside, strict=True))


def _homogeneous(vertices: Sequence[Point]) -> np.ndarray:
    """Gives the vertices as floats, each with a last coordinate of 1."""
    return np.array([[*floats(vertex), 1.0] for vertex in vertices])
