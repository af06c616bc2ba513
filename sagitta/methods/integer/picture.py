"""The picture of an integer program: its lattice, its hull, and parts of its region."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import ceil, floor, prod

import numpy as np

from sagitta.methods.integer.relaxations import Point
from sagitta.model.problem import Constraint, Problem, terms_of
from sagitta.story.geometry.clipping import HalfSpace, floats, section
from sagitta.story.geometry.region import Region
from sagitta.story.picture.marks import figure, labels, mark
from sagitta.story.picture.projection import Projection
from sagitta.story.picture.stage import StageLayout
from sagitta.story.schema import Mark, Stage
from sagitta.story.text.tree import Node, formula, quantity, vector
from sagitta.verify.rationals import exact, fraction

MOST_POINTS, _MOST_TRIED = 400, 4000
_NO_LATTICE = "Too many integer points to draw"
Rows = tuple[Constraint, ...]


class IntegerPicture:
    """Makes the marks of one problem in up to three variables."""

    def __init__(self, problem: Problem, points: Iterable[Point]) -> None:
        """Sizes the picture to hold the region's corners and these points."""
        self.problem = replace(problem, integers=())
        self.integers = problem.integers
        seen = [floats(point) for point in points if point]
        self.layout = StageLayout(Projection.whole(self.problem), [], seen)
        ends = zip(self.layout.low, self.layout.high, strict=True)
        self._sight = [(exact(low), exact(high)) for low, high in ends]
        self._parts: dict[tuple[str, Rows], list[Mark]] = {}
        self.lattice = self._lattice()
        self.caption = _NO_LATTICE if self.lattice is None else ""

    def stage(self) -> Stage:
        stage = self.layout.stage()
        stage["marks"] += self.lattice or []
        return stage

    def _lattice(self) -> list[Mark] | None:
        """Draws the feasible points, which are segments or slices where some variable is free."""
        region, n = self.layout.region, self.problem.n
        corners = region.corners if region.bounded else zip(*self._sight, strict=True)
        spans = [[fraction(value) for value in axis] for axis in zip(*corners, strict=True)]
        if region.empty or not self.integers:
            return []
        ranges = [range(ceil(min(spans[i])), floor(max(spans[i])) + 1) for i in self.integers]
        if prod(max(each.stop - each.start, 0) for each in ranges) > _MOST_TRIED:
            return None
        sides, marks = _sides(self.problem.constraints, n), []
        for values in product(*ranges):
            if len(values) == n:
                is_inside = all(side.excess(values) >= 0 for side in sides)
                marks += [mark("dot", "lattice", [values])] if is_inside else []
                continue
            pairs = zip(self.integers, values, strict=True)
            planes = [HalfSpace([exact(k == i) for k in range(n)], exact(v)) for i, v in pairs]
            marks += figure("lattice", section(self._sight, planes, sides).vertices)
        return marks if len(marks) <= MOST_POINTS else None

    def part(self, style: str, rows: Rows) -> list[Mark]:
        """Draws the part of the region that satisfies these constraints too."""
        if (style, rows) not in self._parts:
            region = Region(replace(self.problem, constraints=(*self.problem.constraints, *rows)))
            faces = region.faces_around(self.layout.box) if not region.empty else []
            shapes = {frozenset(face.vertices): face.vertices for face in faces}
            whole = [
                each for key, each in shapes.items() if not any(key < other for other in shapes)
            ]
            self._parts[style, rows] = [m for each in whole for m in figure(style, each)]
        return self._parts[style, rows]

    def boundary(self, style: str, row: Constraint, label: Node | None = None) -> list[Mark]:
        """Draws a constraint's line. In space, the faces of the region's parts stand for it."""
        if self.problem.n == 3 or not row.terms:
            return []
        points = section(self.layout.box, _sides([row], self.problem.n)[:1]).vertices
        return figure(style, points, **(labels(label) if label else {}))

    def point(self, x: Point) -> list[Mark]:
        """Draws a relaxation's optimum."""
        return [mark("dot", "point", [x], id="x", **labels(vector(x)))] if x else []

    def best(self, x: Point, word: str) -> list[Mark]:
        """Draws the best integer point, with its level line."""
        value = self.problem.value_at(x)
        level = Constraint(terms_of(self.problem.objective), "=", value - self.problem.constant)
        label = formula("{word}={value}", word=("name", word), value=quantity(value))
        line = self.boundary("level", level, label) if self.problem.n == 2 else []
        return [*line, mark("dot", "optimal", [x], id="incumbent")]

    def ray(self, x: Point, ray: Point) -> list[Mark]:
        start = floats(x)
        tip = start + self.layout.lens.sized(np.array(floats(ray)), 0.3)
        return [mark("arrow", "ray", [start, tip], label="ray: no end")]

    def hull(self) -> list[Mark]:
        """Draws the convex hull of the integer points, in the plane."""
        region = self.layout.region
        if self.problem.n != 2 or region.empty:
            return []
        # An endless region's false edges lie far out of sight.
        (face,) = self.layout.faces
        across = [fraction(vertex[0]) for vertex in face.vertices]
        columns = range(ceil(min(across)), floor(max(across)) + 1)
        if columns.stop - columns.start > _MOST_TRIED:
            return []
        sides, points = _sides(self.problem.constraints, 2), list[tuple[int, int]]()
        for x in columns:
            upright = HalfSpace([exact(1), exact(0)], exact(x))
            heights = [fraction(y) for _, y in section(self.layout.box, [upright], sides).vertices]
            if heights and (low := ceil(min(heights))) <= (high := floor(max(heights))):
                points += dict.fromkeys([(x, low), (x, high)])
        corners = _chain(points)[:-1] + _chain(points[::-1])[:-1]
        return figure("hull", corners or points)


def _sides(rows: Iterable[Constraint], n: int) -> list[HalfSpace]:
    """Gives constraints as half-spaces, two for an equation."""
    sides = []
    for row in rows:
        normal = [exact(row.sign * dict(row.terms).get(i, Fraction(0))) for i in range(n)]
        sides.append(HalfSpace(normal, exact(row.sign * row.rhs)))
        sides += [sides[-1].flipped()] if row.relation == "=" else []
    return sides


def _chain(points: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    """Gives one side of the convex hull of sorted points, by Andrew's method."""
    chain: list[tuple[int, int]] = []
    for x, y in points:
        while len(chain) > 1:
            (a, b), (c, d) = chain[-2:]
            if (c - a) * (y - b) > (d - b) * (x - a):
                break
            chain.pop()
        chain.append((x, y))
    return chain
