"""Finds a small problem whose run shows a chosen thing in a chosen number of steps.

It draws a problem around a point with whole coordinates, then changes one row at a time, and keeps
each change that brings the run no farther from what is wanted.

Part of generator 1, whose output never changes: any edit to a number or to the order of the draws
here gives every seed another problem.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import combinations, product
from math import gcd

from sagitta.methods.sagitta.options import SagittaOptions
from sagitta.teaching.tasks.dice import Dice
from sagitta.teaching.tasks.sagitta.integer_run import (
    LONGEST_SQUARE,
    IntegerRun,
    Vector,
    determinant,
    dot,
    run_in_integers,
)

LARGEST_COST = 6
LARGEST_RIGHT_SIDE = 15
CHANGES_A_DRAW = 150
MOST_DRAWS = 200
_HOPELESS = 1000


@dataclass(frozen=True)
class Candidate:
    """A problem that the search tries: minimise cᵀx subject to aⱼᵀx ≥ bⱼ."""

    c: Vector
    normals: tuple[Vector, ...]
    b: tuple[int, ...]


@dataclass(frozen=True)
class Target:
    """What the search must find: the size, what it shows, its steps and its rules."""

    variables: int
    shows: str
    steps: int
    options: str

    @cached_property
    def rules(self) -> SagittaOptions:
        return SagittaOptions.from_flags({"options": self.options})


def search(goal: Target, dice: Dice, between_draws: Callable[[], None]) -> Candidate | None:
    """Draws problems and changes them, until one meets the target or the draws run out."""
    for _ in range(MOST_DRAWS):
        between_draws()
        drawer = _Drawer(goal, dice)
        best = drawer.draw()
        gap = gap_of(best, goal)
        for _ in range(CHANGES_A_DRAW):
            if not gap:
                return best
            changed = drawer.change(best)
            if (new_gap := gap_of(changed, goal)) <= gap:
                best, gap = changed, new_gap
    return None


@cache
def _normals(n: int) -> tuple[Vector, ...]:
    """Lists the short vectors with no common factor."""
    reach, longest = (4, LONGEST_SQUARE) if n == 2 else (2, 9)
    box = product(range(-reach, reach + 1), repeat=n)
    return tuple(a for a in box if gcd(*a) == 1 and dot(a, a) <= longest)


class _Drawer:
    """Draws problems whose constraints hold at one point, unless they should conflict."""

    def __init__(self, goal: Target, dice: Dice) -> None:
        self.goal, self.dice, self.n = goal, dice, goal.variables
        self.point = [dice.between(-1, 6 - self.n) for _ in range(self.n)]

    def draw(self) -> Candidate:
        """Draws a new problem."""
        m = max(self.n + 2, self.goal.steps) + self.dice.between(0, 1)
        normals = tuple(self._normal() for _ in range(min(m, self.n + 5)))
        return Candidate(self._costs(normals), normals, tuple(map(self._right_side, normals)))

    def change(self, old: Candidate) -> Candidate:
        """Changes the costs or one constraint at random."""
        what, j = self.dice.between(0, 5), self.dice.between(0, len(old.b) - 1)
        if what == 0:
            return replace(old, c=self._costs(old.normals))
        normal = old.normals[j] if what == 1 else self._normal()
        normals = (*old.normals[:j], normal, *old.normals[j + 1 :])
        return Candidate(old.c, normals, (*old.b[:j], self._right_side(normal), *old.b[j + 1 :]))

    def _normal(self) -> Vector:
        """Draws the shorter of two normals, since short ones give small denominators."""
        pair = (self.dice.pick(_normals(self.n)), self.dice.pick(_normals(self.n)))
        return min(pair, key=lambda a: dot(a, a))

    def _right_side(self, normal: Vector) -> int:
        """Draws a right-hand side, with a small slack at the chosen point."""
        conflicts = self.goal.shows == "infeasible"
        slacks = (-2, -1, 0, 1, 2, 3) if conflicts else (0, 0, 0, 1, 1, 2, 3, 4)
        return dot(normal, self.point) - self.dice.pick(slacks)

    def _costs(self, normals: tuple[Vector, ...]) -> Vector:
        """Draws costs. Multipliers vanish, and ratios tie, where c is of fewer than n normals."""
        if self.goal.shows not in ("shrink", "deficient", "degenerate"):
            return tuple(self.dice.between(-4, 4) for _ in range(self.n))
        parts = [(self.dice.between(1, 2), self.dice.pick(normals)) for _ in range(self.n - 1)]
        return tuple(sum(weight * a[i] for weight, a in parts) for i in range(self.n))


def gap_of(candidate: Candidate, goal: Target) -> int:
    """Measures how far the candidate is from being the exercise. 0 if it is."""
    c, normals, b = candidate.c, candidate.normals, candidate.b
    too_large = max(map(abs, c)) > LARGEST_COST or max(map(abs, b)) > LARGEST_RIGHT_SIDE
    if too_large or not any(c):
        return _HOPELESS
    # Of two rows with one normal, one is idle. Two opposed rows must leave room between them.
    sides = dict(zip(normals, b, strict=True))
    opposed = ((rhs, sides.get(tuple(-v for v in a))) for a, rhs in sides.items())
    silly = len(b) - len(sides) + sum(far is not None and near + far >= 0 for near, far in opposed)
    if silly:
        return _HOPELESS // 2 + silly
    run = run_in_integers(c, normals, b, goal.rules)
    if not run.status:
        return _HOPELESS
    gap = 3 * _unmet(run, goal) + 2 * abs(len(run.moves) - goal.steps) + run.awkward
    return gap or int(not _is_solid(candidate, run))


def _unmet(run: IntegerRun, goal: Target) -> int:
    """Counts the things that the run should show and does not."""
    n, optimal = goal.variables, run.status == "optimal"
    if goal.shows == "infeasible":
        wanted = [run.status == "infeasible", run.before_ray is None, run.conflict > 2]
    elif goal.shows == "unbounded":
        wanted = [run.status == "unbounded", 0 < (run.before_ray or 0) < len(run.moves)]
    elif goal.shows == "shrink":
        wanted = [optimal, any(len(leaving) > 1 for _, _, leaving in run.moves)]
    elif goal.shows == "restart":
        wanted = [optimal, any(kind == "restart" for kind, _, _ in run.moves)]
    elif goal.shows == "deficient":
        wanted = [optimal, len(run.working) < n]
    elif goal.shows == "degenerate":
        wanted = [optimal, run.zero_ratio, len(run.working) == n, len(run.tight) > n]
    else:
        wanted = [optimal, len(run.working) == len(run.tight) == n, not run.zero_ratio]
    return wanted.count(False)


def _is_solid(candidate: Candidate, run: IntegerRun) -> bool:
    """Tells whether the normals span the space, and the region is empty or not flat."""
    n = len(candidate.c)
    tight = [candidate.normals[j] for j in run.tight]
    ways = product(range(-3, 4), repeat=n)
    return any(map(determinant, combinations(candidate.normals, n))) and any(
        all(dot(a, way) > 0 for a in tight) for way in ways
    )
