"""The part of the picture that never changes: the box, the region and the constraints."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import combinations, pairwise

import numpy as np

from sagitta.engine.moves import Snapshot
from sagitta.engine.run import Run
from sagitta.model.problem import Problem
from sagitta.story.geometry.clipping import Point, floats
from sagitta.story.geometry.region import Region
from sagitta.story.picture.composition import CROWDED
from sagitta.story.picture.lens import Lens, Vector, unit
from sagitta.story.picture.marks import drawn
from sagitta.story.picture.projection import Projection
from sagitta.story.picture.solid import axis_marks, plane_marks, region_marks
from sagitta.story.picture.viewpoint import best_view, screen_basis
from sagitta.story.schema import Boundary, Stage, View
from sagitta.story.tables import statement
from sagitta.story.text.endings import support
from sagitta.story.text.tree import cell, plain, variable
from sagitta.verify.rationals import exact

MOST_CONSTRAINTS = {1: 5000, 2: 5000, 3: 300}
DRAWABLE = 1e30  # past this size, or below its inverse, coordinates get bars instead
ARROW = 0.22  # of the picture
DISTORT_FROM = 9  # one axis must be this many times longer than another
REACH = 8  # in 2D, lines run this many boxes past the box, for zooming and panning
LONGEST_AXIS_NAME, LONGEST_CAPTION = 22, 30
WIDTH_OVER_HEIGHT = 1.2
ROOF = (0.3, 0.5)  # the least and the most radius of a 3D roof, of the picture


def can_draw(problem: Problem) -> bool:
    """Tells whether a problem's size and numbers allow a picture of its region."""
    if problem.m > MOST_CONSTRAINTS.get(problem.n, -1):
        return False
    return all(1 / DRAWABLE < abs(float(value)) < DRAWABLE for value in problem.numbers if value)


@lru_cache(maxsize=16)
def region_of(problem: Problem) -> Region:
    """Gives a problem's region."""
    return Region(problem)


def states_of(run: Run) -> list[Snapshot]:
    """Lists the states that a run holds in full, in order."""
    details = list(run.record.details.values())
    states = [*(d.before for d in details[:1]), *(d.after for d in details)]
    return [state for state in states if not state.is_far]


def ray_at(run: Run, state: Snapshot) -> Vector | None:
    """Gives the ray that is found at this state, if the method shows one."""
    ray = state.d if state.d.any() else run.certificate.ray if run.certificate else ()
    return np.array(floats(ray)) if len(ray) else None


class StageLayout:
    """The stage of one problem, sized to hold everything that its runs will draw."""

    def __init__(
        self, projection: Projection, runs: Sequence[Run], also: Sequence[Sequence[float]] = ()
    ) -> None:
        """Sizes the stage for these runs. `also` are more points to make room for."""
        problem, runs = projection.problem, [projection.run(run) for run in runs]
        self.projection, self.problem, self.n = projection, problem, problem.n
        self.region = region_of(problem)
        self.downhill = -np.array(problem.normal_form.c, dtype=float)
        states = [state for run in runs for state in states_of(run)]
        points = self._landmarks(runs, [*(floats(state.x) for state in states), *also])
        self.scale, self.distorted = _scales(np.ptp(points, axis=0), self.region)
        corners = [floats(corner) for corner in self.region.corners]
        self.middle = np.mean(corners or points, axis=0)
        self.lens = Lens(self.middle, np.diag(1 / self.scale))
        self._axis_ends = (
            points.min(axis=0) - 0.03 * self.scale,
            points.max(axis=0) + 0.12 * self.scale,
        )
        tips = [tip for run in runs for tip in self._arrow_tips(run)]
        for corner, far in self.region.endless_edges():  # enough of them to look endless
            tips.append(
                floats(corner) + self.lens.sized(np.array(floats(far)) - floats(corner), ARROW)
            )
        points = np.vstack([points, *tips])
        low, high = points.min(axis=0), points.max(axis=0)
        room = 0.22 if self.region.empty else 0.09  # what conflicts lies beyond the crossings
        margin = np.maximum(room * self.scale, (0.45 * self.scale - (high - low)) / 2)
        self.low, self.high = low - margin, high + margin
        reach = 0 if self.n == 3 else REACH * self.scale
        ends = zip(self.low - reach, self.high + reach, strict=True)
        self.box = [(exact(a), exact(b)) for a, b in ends]
        self.faces = self.region.faces_around(self.box)
        self.facets = self.region.facets(self.faces)
        self.angles: list[float] = []
        self.screen_axes = np.eye(self.n)
        self.lens = Lens((self.low + self.high) / 2, self.lens.matrix)
        self._size = ((self.high - self.low) / self.scale).tolist()
        if self.n == 3:
            self._turn_to(runs, states, points)

    def _turn_to(self, runs: Sequence[Run], states: Sequence[Snapshot], points: np.ndarray) -> None:
        """Chooses the first view, and fits the picture to what is seen from there."""
        lens, moves = self.lens, []
        for run in runs:
            moves += [(b.x - a.x).astype(float) for a, b in pairwise(states_of(run))]
        arrows = [self.downhill, *(state.d.astype(float) for state in states)]
        used = dict.fromkeys(j for state in states for j in state.working)
        walls = [
            [
                *(normal := lens.normal(np.array(floats(f.boundary.normal)))),
                normal @ lens.seen(floats(f.vertices[0])),
            ]
            for f in self.faces
            if f.boundary and len(f.vertices) > 2
        ]
        self.angles = list(
            best_view(
                lens.seen([floats(state.x) for state in states] or [self.middle]),
                [lens.matrix @ unit(vector) for vector in (*moves, *arrows)],
                [lens.normal(self.normal(j)) for j in used],
                np.array(walls).reshape(-1, 4),
            )
        )
        basis = screen_basis(*self.angles)
        self.screen_axes = basis[:2]
        vertices = [floats(vertex) for face in self.faces for vertex in face.vertices]
        seen = [lens.seen([*points, *vertices, *np.diag(self._axis_ends[1])]) @ basis.T]
        for run in runs:
            for state in states_of(run):
                x = state.x.astype(float)
                reach = 0.65 * self.roof_radius(lens, x, run) * bool(state.working)
                under = x + lens.sized(self.middle - x, reach / 2)  # where a roof hangs
                seen.append(lens.seen([under]) @ basis.T + [[-reach], [reach]])
        low, high = np.vstack(seen).min(axis=0), np.vstack(seen).max(axis=0)
        self.lens = Lens(lens.centre + lens.inverse @ (basis.T @ (low + high) / 2), lens.matrix)
        self._size = np.maximum(1.1 * (high - low)[:2], 0.5).tolist()

    @property
    def extent(self) -> float:
        """How much of the lens's space the whole picture holds, along its shorter side."""
        return float(max(self._size[0] / WIDTH_OVER_HEIGHT, self._size[-1]))

    def steepest(self, lens: Lens) -> Vector:
        """Gives the way downhill that looks square to the level sets: −c, unless distorted."""
        return lens.inverse @ lens.normal(self.downhill)

    def normal(self, j: int) -> Vector:
        """Gives constraint j's normal, in floats."""
        return self.region.halves[j].approximate[:-1]

    def roof_radius(self, lens: Lens, x: Vector, run: Run) -> float:
        """Gives how far the working faces reach: to the region, but not so as to hide a walk."""
        if run.settings.method.traits.walks_vertices:
            return 0.6 * ROOF[0]
        return float(np.clip(1.25 * lens.length(self.middle - x), *ROOF))

    def _landmarks(self, runs: Sequence[Run], seen: Iterable[Sequence[float]]) -> np.ndarray:
        """Lists the points that the picture must hold."""
        region = self.region
        points = [[0.0] * self.n, *map(floats, region.corners), *seen]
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
        """Yields the tips of the arrows that a run will draw."""
        for state in states_of(run):
            for direction in (self.downhill, state.d.astype(float), self.steepest(self.lens)):
                yield state.x.astype(float) + self.lens.sized(direction, ARROW)
        for before, move, _ in run.record.details.values():
            if move.kind in ("ray", "unbounded") and (ray := ray_at(run, before)) is not None:
                yield before.x.astype(float) + self.lens.sized(ray, 2 * ARROW)

    def view(self, lens: Lens) -> View:
        """Gives a lens as a renderer takes it."""
        whole, centre, matrix = lens is self.lens, lens.centre.tolist(), lens.matrix.tolist()
        size = self._size if whole else [1.0, 1.0]
        if self.n == 1:
            centre, size = [centre[0], 0.05 * self.scale[0].item()], [size[0], 0.5]
            matrix = [[matrix[0][0], 0], [0, matrix[0][0]]]
        fills = whole and (self.n == 1 or (self.n == 2 and self.distorted))
        return {"centre": centre, "matrix": matrix, "size": size, "fills": fills, "note": lens.note}

    def stage(self) -> Stage:
        """Gives what all frames share: the box, the axes, the region and the boundaries."""
        bare = self.n == 3 and self.region.dimension < 2 and self.problem.m <= CROWDED
        names = [
            _shortened(plain(cell(variable(v))), LONGEST_AXIS_NAME) for v in self.problem.variables
        ]
        return {
            "dimension": self.n,
            "axes": names,
            "box": np.column_stack([self.low, self.high]).tolist()
            + ([[-0.2 * self.scale[0].item(), 0.3 * self.scale[0].item()]] if self.n == 1 else []),
            "view": self.view(self.lens),
            "distorted": self.distorted,
            "angles": self.angles,
            "marks": (axis_marks(*self._axis_ends, names) if self.n == 3 else [])
            + (plane_marks(self.region, self.lens, self.middle) if bare else [])
            + region_marks(self.region, self.faces),
            "boundaries": [
                self._boundary(j, self.facets.get(j, [])) for j in range(self.problem.m)
            ],
            "shape": shape_in_words(self.region),
        }

    def _boundary(self, j: int, facet: list[Point]) -> Boundary:
        """Gives constraint j's boundary, for the renderer."""
        points = drawn(self._crossing(j)) if self.region.has_boundary[j] else []
        if self.n == 1 and points:
            height = (0.1 + 0.15 * (j % 6) / 5) * float(self.scale[0])
            points = [[points[0][0], -0.05 * float(self.scale[0])], [points[0][0], height]]
        return {
            "points": points,
            "facet": drawn(facet),
            "normal": drawn([unit(self.normal(j))])[0],
            "equation": self.problem.normal_form.equations[j],
            "caption": self._caption(j),
        }

    def _caption(self, j: int) -> str:
        """Gives a constraint's name, or else its equation, if that is short enough."""
        if name := self.problem.constraints[j].name:
            return _shortened(name, LONGEST_CAPTION)
        written = statement.brief_constraint(self.problem, j) if self.problem.m <= CROWDED else ""
        return written if len(written) <= LONGEST_CAPTION else ""

    def _crossing(self, j: int) -> Iterable[Iterable[float]]:
        """Gives the part of constraint j's boundary that is in the box."""
        if self.n != 2:
            return self.region.flat(self.box, [j])
        # A long line needs no clipping, and a 500-gon has 500 of them.
        *normal, offset = self.region.halves[j].approximate
        normal = np.array(normal) * self.scale
        centre = (self.low + self.high) / 2 / self.scale
        foot = centre - (normal @ centre + offset) * normal / (normal @ normal)
        along = REACH * np.array([-normal[1], normal[0]]) / np.linalg.norm(normal)
        return [(foot - along) * self.scale, (foot + along) * self.scale]


def _shortened(text: str, most: int) -> str:
    """Shortens a text by an ellipsis in its middle."""
    return text if len(text) <= most else text[: most - 1 - most // 3] + "…" + text[-(most // 3) :]


def _scales(spans: np.ndarray, region: Region) -> tuple[np.ndarray, bool]:
    """Scales the axes: equally, unless that would squash the picture or the region flat."""
    longest = spans.max() or 1.0
    real = spans > 1e-13 * longest
    shapes = [spans[real]]
    if region.bounded and region.dimension == region.n:
        shapes.append(np.ptp([floats(corner) for corner in region.corners], axis=0))
    if real.sum() > 1 and any(sides.max() > DISTORT_FROM * sides.min() for sides in shapes):
        return np.where(real, spans, longest), True
    return np.full(len(spans), longest), False


def shape_in_words(region: Region) -> str:
    """Says what shape the region has."""
    if region.empty:
        return "The region is empty"
    if region.dimension == 0:
        return "The region is one point"
    if region.dimension == 1:
        kind = "a segment" if region.bounded else "a half-line" if region.corners else "a line"
        return f"The region is {kind}"
    flat = "flat and " if region.dimension < region.n else ""
    return f"The region is {flat}{'bounded' if region.bounded else 'unbounded'}"
