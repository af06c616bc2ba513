"""What the graphical method finds on paper: lines, test points, the region and its corners."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from string import ascii_uppercase

import numpy as np

from sagitta.engine.corners import BasicSolution, basic_solutions
from sagitta.engine.parametric import MOST_SECONDS
from sagitta.engine.start import in_words
from sagitta.model.duality import sign_constraints
from sagitta.model.errors import InputError
from sagitta.model.numbers import Number
from sagitta.model.problem import Constraint, Problem
from sagitta.model.slacks import main_rows, typed_slacks
from sagitta.story.geometry.clipping import HalfSpace, floats, section
from sagitta.story.geometry.region import Region
from sagitta.story.picture.lens import unit
from sagitta.story.picture.projection import Projection
from sagitta.story.picture.solid import region_marks
from sagitta.story.picture.stage import StageLayout, can_draw, region_of
from sagitta.story.schema import Mark
from sagitta.story.text.numbers import ticks
from sagitta.verify.budget import Budget
from sagitta.verify.exact_basis import ExactBasis
from sagitta.verify.rationals import exact, fraction

MOST_CONSTRAINTS = {2: 16, 3: 12}  # by the number of variables
# A point further than so many times the region's size is left out of the picture.
_REACH, _REACH_PAST_A_SIGN = {2: 3.2, 3: 2.0}, 0.5
_ALONG_AN_ENDLESS_EDGE = 0.6
_NO_ROW = Constraint((), ">=", Fraction(0))

Point = tuple[Number, ...]


def check_size(problem: Problem) -> None:
    """Refuses a problem too large for the graphical method."""
    hint = "The other methods have no such limit."
    if problem.n not in MOST_CONSTRAINTS:
        slacks = [problem.variables[each.variable] for each in typed_slacks(problem).values()]
        if problem.n - len(slacks) in MOST_CONSTRAINTS:
            hint = f"Leave out {in_words(slacks)}: an equation with a slack is an inequality."
        cause = (
            f"the graphical method needs two or three variables, and this problem has {problem.n:,}"
        )
    elif problem.m > (most := MOST_CONSTRAINTS[problem.n]):
        cause = f"with {problem.n} variables the graphical method takes up to {most} constraints, "
        cause += f"and this problem has {problem.m:,}"
    elif not can_draw(problem):
        cause = "this problem's numbers are too large or too small to draw"
    else:
        return
    raise InputError(cause, hint=hint, code="limit")


def with_only(problem: Problem, rows: Collection[int]) -> Problem:
    """Gives the problem with only these constraints. The others keep their numbers, empty."""
    kept = (row if j in rows else _NO_ROW for j, row in enumerate(problem.constraints))
    return replace(problem, constraints=tuple(kept))


def best_value(problem: Problem) -> Fraction | None:
    """Gives the optimal value of a feasible problem, or None if it is unbounded."""
    basis = ExactBasis(problem.normal_form, (), Budget(MOST_SECONDS))
    basis.reach_region()
    if basis.optimise():
        return None
    pairs = zip(problem.objective, basis.x, strict=True)
    return fraction(sum((exact(c) * x for c, x in pairs), exact(problem.constant)))


class Drawing:
    """What the graphical method draws of a problem: its box, boundaries and corners."""

    def __init__(self, problem: Problem) -> None:
        check_size(problem)
        self.problem, self.solutions = problem, basic_solutions(problem)
        self.signs = sorted(sign_constraints(problem).values())
        self.rows = main_rows(problem)
        self.layout = StageLayout(Projection.whole(problem), [], self._landmarks())
        self.region = self.layout.region

    def _landmarks(self) -> list[list[float]]:
        """Lists the crossings and intercepts to keep in view, unless they dwarf the region."""
        problem = self.problem
        crossings = [s.x for s in self.solutions if problem.n == 2 or s.feasible]
        points = crossings + [p for j in self.rows for p in self.intercepts(j)]
        found = np.array(points, dtype=float).reshape(-1, problem.n)
        core = np.array([s.x for s in self.solutions if s.feasible], dtype=float)
        if not core.any():
            return list(found.tolist())
        size = abs(core).max(axis=0)
        size = np.where(size, size, size.max())
        is_near = (abs(found) <= _REACH[problem.n] * size).all(axis=1)
        for i, j in sign_constraints(problem).items():
            wrong_side = -np.sign(float(problem.normal_form.rows[j][0][1])) * found[:, i]
            is_near &= wrong_side <= _REACH_PAST_A_SIGN * size[i]
        ends = (np.array(list(map(floats, edge))) for edge in region_of(problem).endless_edges())
        onwards = [a + _ALONG_AN_ENDLESS_EDGE * size * unit((b - a) / size) for a, b in ends]
        return [point.tolist() for point in (*found[is_near], *onwards)]

    def name(self, solution: BasicSolution) -> str:
        """Gives a basic solution's letter. The region's corners have the first letters."""
        place = self.ordered.index(solution)
        return ascii_uppercase[place % 26] + str(place // 26 or "")

    @cached_property
    def ordered(self) -> list[BasicSolution]:
        """The basic solutions, the feasible ones first."""
        return sorted(self.solutions, key=lambda solution: (not solution.feasible, solution.x))

    @property
    def corners(self) -> list[BasicSolution]:
        """The basic feasible solutions."""
        return [solution for solution in self.ordered if solution.feasible]

    def _on_axis(self, i: int, value: Number) -> Point:
        """Gives the point with this value on axis i."""
        return tuple(value if k == i else Fraction(0) for k in range(self.problem.n))

    def intercepts(self, j: int) -> list[Point]:
        """Lists the points, other than the origin, where constraint j meets the axes."""
        row = self.problem.constraints[j]
        return [self._on_axis(i, row.rhs / a) for i, a in row.terms if row.rhs]

    def test_point(self, j: int) -> Point:
        """Gives a point to try in constraint j: the origin, unless the boundary goes through it."""
        row = self.problem.constraints[j]
        if row.rhs:
            return self._on_axis(0, Fraction(0))
        i = row.terms[0][0]
        return self._on_axis(i, self.round_length(i))

    def round_length(self, i: int) -> Fraction:
        """Gives a round number that is well in sight along an axis."""
        steps = ticks(0, float(self.layout.high[i]), 4)
        return Fraction(f"{steps[1]:.3g}") if steps[1:] else Fraction(1)

    def region_of(self, rows: Collection[int]) -> Region:
        """Gives the region of these constraints alone."""
        return Region(with_only(self.problem, rows))

    def marks_of(self, region: Region) -> list[Mark]:
        """Gives the marks that draw a region."""
        return region_marks(region, region.faces_around(self.layout.box))

    def in_sight(self, normal: Sequence[Number], level: Number) -> list[list[float]]:
        """Gives the corners of the part of a line or a plane that is in the picture."""
        layout = self.layout
        box = [(exact(a), exact(b)) for a, b in zip(layout.low, layout.high, strict=True)]
        flat = HalfSpace(list(map(exact, normal)), exact(level))
        return list(map(floats, section(box, [flat]).vertices))

    def boundary(self, j: int) -> list[list[float]]:
        """Gives the corners of the visible part of constraint j's boundary."""
        row = self.problem.constraints[j]
        return self.in_sight([dict(row.terms).get(i, 0) for i in range(self.problem.n)], row.rhs)

    def is_implied(self, j: int, others: Collection[int]) -> bool:
        """Tells whether every point that satisfies the others satisfies it. There is one."""
        row, rest = self.problem.constraints[j], with_only(self.problem, others)
        left = tuple(dict(row.terms).get(i, Fraction(0)) for i in range(self.problem.n))
        for sense, side in (("max", 1), ("min", -1)):
            if row.relation in ("=", "<=" if side > 0 else ">="):
                end = best_value(replace(rest, objective=left, constant=Fraction(0), sense=sense))  # type: ignore[arg-type]
                if end is None or side * (end - fraction(exact(row.rhs))) > 0:
                    return False
        return True

    @cached_property
    def redundant(self) -> list[int]:
        """The constraints that can all be removed together. Of two that say the same, the later."""
        kept = [*self.signs, *self.rows]
        for j in reversed([*kept] if not self.region.empty else []):
            if self.is_implied(j, others := [k for k in kept if k != j]):
                kept = others
        return sorted(set(range(self.problem.m)) - set(kept))

    def roles(self, drawn: Sequence[int], marked: dict[int, str]) -> str:
        """Gives each constraint's role letter: marked, drawn, or not yet drawn."""
        return "".join(marked.get(j, "i" if j in drawn else "n") for j in range(self.problem.m))
