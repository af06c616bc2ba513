"""Basic solutions: the points at which the equations and enough other constraints are tight."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import comb

from flint import fmpq_mat

from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.verify.rationals import Exact, exact, fraction

MOST_VARIABLES = 30
MOST_CHOICES = 20_000


@dataclass
class BasicSolution:
    x: tuple[Fraction, ...]
    objective: Fraction
    tight: tuple[int, ...]
    violated: tuple[int, ...]
    bases: list[tuple[int, ...]]  # the working sets that give it. With several, it is degenerate.

    @property
    def feasible(self) -> bool:
        return not self.violated


def basic_solutions(problem: Problem) -> list[BasicSolution]:
    """Lists the basic solutions, in the order of their first working sets."""
    problem.require_continuous("the list of corners")
    form, n = problem.normal_form, problem.n
    if n > MOST_VARIABLES:
        raise _too_many_error(f"{n:,} variables", f"{MOST_VARIABLES} variables")
    normals = [list(map(exact, form.normal(j))) for j in range(problem.m)]
    equations = _independent(normals, [j for j in range(problem.m) if form.equations[j]])
    others = [j for j in range(problem.m) if form.rows[j] and not form.equations[j]]
    if (count := comb(len(others), n - len(equations))) > MOST_CHOICES:
        raise _too_many_error(f"{count:,} ways to pick the tight constraints", f"{MOST_CHOICES:,}")
    every, b = fmpq_mat(problem.m, n, [v for row in normals for v in row]), list(map(exact, form.b))
    costs, found = list(map(exact, problem.objective)), dict[tuple[Exact, ...], BasicSolution]()
    for chosen in combinations(others, n - len(equations)):
        working = tuple(sorted((*equations, *chosen)))
        square = fmpq_mat([normals[j] for j in working])
        if not square.det():
            continue
        column = square.solve(fmpq_mat(n, 1, [b[j] for j in working]))
        if (x := tuple(column.entries())) not in found:
            r = [side - rhs for side, rhs in zip((every * column).entries(), b, strict=True)]
            if any(r[j] for j in range(problem.m) if form.equations[j]):
                return []  # the equations contradict each other
            value = sum((c * v for c, v in zip(costs, x, strict=True)), exact(problem.constant))
            tight, violated = (
                tuple(j for j, v in enumerate(r) if test(v))
                for test in (lambda v: v == 0, lambda v: v < 0)
            )
            found[x] = BasicSolution(tuple(map(fraction, x)), fraction(value), tight, violated, [])
        found[x].bases.append(working)
    return list(found.values())


def _independent(normals: Sequence[list[Exact]], rows: Sequence[int]) -> list[int]:
    """Picks the first of these rows that span them all."""
    if not rows:
        return []
    echelon, rank = fmpq_mat([normals[j] for j in rows]).transpose().rref()
    return [next(j for k, j in enumerate(rows) if echelon[line, k]) for line in range(rank)]


def _too_many_error(found: str, limit: str) -> InputError:
    return InputError(
        f"there are too many basic solutions to list: the problem has {found}",
        hint=f"The limit is {limit}.",
        code="limit",
    )
