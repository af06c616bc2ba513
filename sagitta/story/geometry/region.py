"""A problem's feasible region, seen through a box."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from flint import fmpq

from sagitta.model.problem import Problem
from sagitta.story.geometry.clipping import Box, HalfSpace, Point, Polygon, section, walls
from sagitta.verify.rationals import exact

_FAR = fmpq(10) ** 40


@dataclass(frozen=True)
class Face:
    """A face of the region, and the constraint that it lies on."""

    vertices: list[Point]
    boundary: HalfSpace | None  # None in 1D and 2D, where the one face is the whole region
    constraint: int | None  # None where the box, and no constraint, ends the region


class Region:
    """A feasible region of up to three variables, in exact numbers."""

    def __init__(self, problem: Problem) -> None:
        form = problem.normal_form
        self.n = problem.n
        self.halves = [
            HalfSpace([exact(v) for v in form.normal(j)], exact(form.b[j]))
            for j in range(problem.m)
        ]
        self.has_boundary = [bool(row) for row in form.rows]
        flipped = (
            h.flipped() for h, equal in zip(self.halves, form.equations, strict=True) if equal
        )
        self._cuts = [*self.halves, *flipped]
        self._everywhere = [(-_FAR, _FAR)] * self.n
        self._whole = self.faces(self._everywhere)
        points = dict.fromkeys(v for face in self._whole for v in face.vertices)
        self.corners = [point for point in points if _is_near(point)]
        self.empty = not points
        self.bounded = len(self.corners) == len(points)
        self.dimension = _affine_dimension(list(points))

    def endless_edges(self) -> Iterator[tuple[Point, Point]]:
        """Yields each endless edge from a corner, as that corner and a far point."""
        for face in self._whole:
            for ends in pairwise([*face.vertices, face.vertices[0]]):
                if _is_near(ends[0]) != _is_near(ends[1]):
                    yield ends if _is_near(ends[0]) else (ends[1], ends[0])

    def faces(self, box: Box) -> list[Face]:
        """Gives the region's faces within a box."""
        if self.n < 3:
            whole = section(box, (), self._cuts).vertices
            return [Face(whole, None, None)] if whole else []
        owners: list[tuple[HalfSpace, int | None]] = [
            (half, j) for j, half in enumerate(self.halves) if self.has_boundary[j]
        ]
        owners += [(wall, None) for wall in walls(box)]
        faces = (Face(section(box, [h], self._cuts).vertices, h, j) for h, j in owners)
        return [face for face in faces if face.vertices]

    def faces_around(self, box: Box) -> list[Face]:
        """Gives the region's faces within a box that is known to hold every corner."""
        return self._whole if self.bounded else self.faces(box)

    def facets(self, faces: Sequence[Face]) -> dict[int, list[Point]]:
        """Gives the part of each constraint's boundary that touches the region."""
        if self.n == 3 or not faces:
            return {f.constraint: f.vertices for f in faces if f.constraint is not None}
        whole = Polygon(faces[0].vertices)
        return {
            j: [whole.vertices[k] for k in (whole.sides(half) == 0).nonzero()[0]]
            for j, half in enumerate(self.halves)
            if self.has_boundary[j]
        }

    def flat(self, box: Box, constraints: Iterable[int]) -> list[Point]:
        """Gives the part of the region on which these constraints are tight."""
        return section(box, [self.halves[j] for j in constraints]).vertices

    def meeting_point(self, constraints: Iterable[int]) -> Point | None:
        """Gives the one point where these boundaries meet, or None."""
        points = self.flat(self._everywhere, constraints)
        return points[0] if len(points) == 1 and _is_near(points[0]) else None

    def face_on(self, box: Box, constraints: Sequence[int]) -> list[Point]:
        """Gives the part of the region on which these constraints, at least one, are tight."""
        return section(box, [self.halves[j] for j in constraints], self._cuts).vertices

    def extent_of_face(self, constraints: Sequence[int]) -> tuple[int, bool, list[Point]]:
        """Gives a face's dimension, whether it is bounded, and its corners."""
        points = self.face_on(self._everywhere, constraints)
        corners = [point for point in points if _is_near(point)]
        return _affine_dimension(points), len(corners) == len(points), corners


def _is_near(point: Point) -> bool:
    """Tells whether a point is a real one, and not on the far box that stands for infinity."""
    return all(abs(value) < _FAR for value in point)


def _affine_dimension(points: Sequence[Point]) -> int:
    """Gives the dimension of the points' affine hull: −1 for no points."""
    if not points:
        return -1
    basis: list[tuple[int, list[fmpq]]] = []
    for point in points[1:]:
        offset = [p - q for p, q in zip(point, points[0], strict=True)]
        for lead, row in basis:
            factor = offset[lead] / row[lead]
            offset = [v - factor * r for v, r in zip(offset, row, strict=True)]
        leads = [i for i, value in enumerate(offset) if value != 0]
        if leads:
            basis.append((leads[0], offset))
        if len(basis) == len(point):
            break
    return len(basis)
