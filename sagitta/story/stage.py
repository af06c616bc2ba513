"""The part of the picture that never changes: the box, the region and the constraints."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import combinations
from math import cos, radians, sin, tan

import numpy as np

from sagitta.engine.moves import Snapshot
from sagitta.engine.run import Run
from sagitta.model.problem import Number, Problem
from sagitta.story.endings import support
from sagitta.story.geometry.clipping import HalfSpace, Point, floats, rational, section
from sagitta.story.geometry.region import Region
from sagitta.story.model import Boundary, Face, Points, Stage

MOST_CONSTRAINTS = {1: 5000, 2: 5000, 3: 300}
DRAWABLE = 1e30  # past this size, or below its inverse, coordinates get bars instead
ARROW = 0.24  # of the box
DISTORT_FROM = 9  # one axis must be this many times longer than another
REACH = 8  # in 2D, lines run this many boxes past the box, for zooming and panning
_VIEWS = [(radians(a), radians(e)) for a in (-58, -32, 32, 58, -122, 122) for e in (20, 30)]


def can_draw(problem: Problem) -> bool:
    if problem.m > MOST_CONSTRAINTS.get(problem.n, -1):
        return False
    form = problem.normal_form
    numbers = (*form.c, *form.b, *(value for row in form.rows for _, value in row))
    return all(1 / DRAWABLE < abs(float(value)) < DRAWABLE for value in numbers if value)


@lru_cache(maxsize=16)
def region_of(problem: Problem) -> Region:
    return Region(problem)


def states_of(run: Run) -> list[Snapshot]:
    details = list(run.record.details.values())
    return [*(d.before for d in details[:1]), *(d.after for d in details)]


class StageLayout:
    """The stage of one problem, sized to hold everything that its runs will draw."""

    def __init__(self, problem: Problem, runs: Sequence[Run]) -> None:
        self.problem, self.n = problem, problem.n
        self.region = region_of(problem)
        self.downhill = -np.array(problem.normal_form.c, dtype=float)
        states = [state for run in runs for state in states_of(run)]
        self._states = states
        points = self._landmarks(runs, states)
        self.scale, self.distorted = _scales(np.ptp(points, axis=0), self.region)
        tips = [tip for run in runs for tip in self._arrow_tips(run)]
        for corner, far in self.region.endless_edges():  # enough of them to look endless
            onwards = np.array(floats(far)) - floats(corner)
            tips.append(floats(corner) + self.stretch(onwards) * onwards)
        points = np.vstack([points, *tips])
        low, high = points.min(axis=0), points.max(axis=0)
        room = 0.22 if self.region.empty else 0.08  # what conflicts lies beyond the crossings
        margin = np.maximum(room * self.scale, (0.45 * self.scale - (high - low)) / 2)
        self.low, self.high = low - margin, high + margin
        reach = 0 if self.n == 3 else REACH * self.scale
        ends = zip(self.low - reach, self.high + reach, strict=True)
        self.box = [(rational(a), rational(b)) for a, b in ends]

    def _landmarks(self, runs: Sequence[Run], states: Iterable[Snapshot]) -> np.ndarray:
        region = self.region
        points = [[0.0] * self.n, *map(floats, region.corners), *(floats(s.x) for s in states)]
        for run in runs:
            if run.status == "infeasible":
                drawn = [j for j in support(run) if region.has_boundary[j]]
                meetings = (region.meeting_point(group) for group in combinations(drawn, self.n))
                points += [floats(point) for point in meetings if point]
        known = np.nan_to_num(np.array(points)).clip(-DRAWABLE, DRAWABLE)
        # A constraint that misses all of that is shown too, unless it would dwarf the rest.
        low, high = known.min(axis=0), known.max(axis=0)
        size, centre = (high - low).max(), (low + high) / 2
        for half, drawn_here in zip(region.halves, region.has_boundary, strict=True):
            normal = half.approximate[:-1]
            excess = normal @ centre + half.approximate[-1]
            if drawn_here and abs(excess) > abs(normal) @ (high - low) / 2:
                shift = -excess * normal / (normal @ normal)
                if not size or self.n == 1 or abs(shift).max() < 2 * size:
                    known = np.vstack([known, centre + shift])
        return known

    def _arrow_tips(self, run: Run) -> Iterable[np.ndarray]:
        for state in states_of(run):
            x, d = state.x.astype(float), state.d.astype(float)
            stretch = self.stretch(self.downhill, d)
            yield from (x + stretch * self.downhill, x + max(stretch, self.visible(d)) * d)
        if run.certificate is not None and run.certificate.ray:
            ray = np.array(run.certificate.ray, dtype=float)
            yield np.array(run.certificate.x, dtype=float) + 2 * self.stretch(ray) * ray

    def stretch(self, *vectors: np.ndarray) -> float:
        """The factor that draws the longest of these vectors at the length of an arrow."""
        longest = max(float(np.linalg.norm(vector / self.scale)) for vector in vectors)
        return ARROW / longest if longest else 0.0

    def visible(self, d: np.ndarray) -> float:
        """A factor for a d that would be too short to see beside −c, and otherwise 0."""
        own = self.stretch(d)
        return 0.6 * own if own > 3.5 * self.stretch(self.downhill, d) else 0.0

    def drawn(self, points: Iterable[Iterable[Number]]) -> Points:
        """As the player takes them: floats, with a number line laid along y = 0."""
        padding = [0.0] * (self.n == 1)
        return [[float(f"{float(value):.7g}") for value in point] + padding for point in points]

    def level_set(self, x: Sequence[Number] | np.ndarray) -> list[Point]:
        c = [rational(value) for value in self.problem.normal_form.c]
        level = sum(a * rational(value) for a, value in zip(c, x, strict=True))
        return section(self.box, [HalfSpace(c, level)]).vertices

    def stage(self) -> Stage:
        faces = self.region.faces_around(self.box)
        facets = self.region.facets(faces)
        box, scale = np.column_stack([self.low, self.high]).tolist(), self.scale.tolist()
        if self.n == 1:
            box, scale = [*box, [-0.2 * scale[0], 0.3 * scale[0]]], scale * 2
        return {
            "dimension": self.n,
            "axes": list(self.problem.variables),
            "box": box,
            "scale": scale,
            "distorted": self.distorted,
            "view": self._best_view() if self.n == 3 else [],
            "faces": [
                Face(
                    points=self.drawn(face.vertices),
                    normal=floats(face.boundary.normal) if face.boundary else [],
                    open=self.n == 3 and face.constraint is None,
                )
                for face in faces
            ],
            "boundaries": [self._boundary(j, facets.get(j, [])) for j in range(self.problem.m)],
            "shape": _shape(self.region),
        }

    def _best_view(self) -> list[float]:
        """Of a few usual views, the one with the fewest planes edge-on and arrows end-on."""
        used = sorted({j for state in self._states for j in state.working})
        planes = [self.region.halves[j].approximate[:-1] * self.scale for j in used]
        arrows = [
            v / self.scale for v in (self.downhill, *(s.d.astype(float) for s in self._states))
        ]

        def clarity(view: tuple[float, float]) -> float:
            azimuth, elevation = view
            eye = np.array([cos(azimuth), sin(azimuth), tan(elevation)]) * cos(elevation)
            facing = [abs(v @ eye) / np.linalg.norm(v) for v in planes]
            across = [1 - abs(v @ eye) / np.linalg.norm(v) for v in arrows if v.any()]
            return float(np.log(np.clip(facing + across, 0.01, 0.3)).sum().round(1))

        return list(max(_VIEWS, key=clarity))

    def _boundary(self, j: int, facet: list[Point]) -> Boundary:
        half = self.region.halves[j]
        points = self.drawn(self._crossing(j)) if self.region.has_boundary[j] else []
        if self.n == 1 and points:
            height = (0.1 + 0.15 * (j % 6) / 5) * float(self.scale[0])
            points = [[points[0][0], -0.05 * float(self.scale[0])], [points[0][0], height]]
        return {
            "points": points,
            "facet": self.drawn(facet),
            "normal": self.drawn([half.normal])[0],
            "equation": self.problem.normal_form.equations[j],
        }

    def _crossing(self, j: int) -> Iterable[Iterable[Number]]:
        if self.n != 2:
            return self.region.flat(self.box, [j])
        # A long line needs no clipping, and a 500-gon has 500 of them.
        *normal, offset = self.region.halves[j].approximate
        normal = np.array(normal) * self.scale
        centre = (self.low + self.high) / 2 / self.scale
        foot = centre - (normal @ centre + offset) * normal / (normal @ normal)
        along = REACH * np.array([-normal[1], normal[0]]) / np.linalg.norm(normal)
        return [(foot - along) * self.scale, (foot + along) * self.scale]


def _scales(spans: np.ndarray, region: Region) -> tuple[np.ndarray, bool]:
    """Equal axes, unless that would squash the picture, or the region, flat."""
    longest = spans.max() or 1.0
    real = spans > 1e-13 * longest
    shapes = [spans[real]]
    if region.bounded and region.dimension == region.n:
        shapes.append(np.ptp([floats(corner) for corner in region.corners], axis=0))
    if real.sum() > 1 and any(sides.max() > DISTORT_FROM * sides.min() for sides in shapes):
        return np.where(real, spans, longest), True
    return np.full(len(spans), longest), False


def _shape(region: Region) -> str:
    if region.empty:
        return "The region is empty"
    if region.dimension == 0:
        return "The region is one point"
    if region.dimension == 1:
        kind = "a segment" if region.bounded else "a half-line" if region.corners else "a line"
        return f"The region is {kind}"
    flat = "flat and " if region.dimension < region.n else ""
    return f"The region is {flat}{'bounded' if region.bounded else 'unbounded'}"
