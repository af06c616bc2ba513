"""Finds small whole numbers for a problem in x ≥ 0, by changing one at a time.

Part of generator 2, whose output never changes: any edit to the order of the draws here gives every
seed another problem.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import permutations
from math import gcd
from typing import NamedTuple

from sagitta.model.numbers import Number, as_fraction
from sagitta.model.problem import Constraint, Problem, Relation, Sense, terms_of
from sagitta.teaching.tasks.dice import Dice

MOST_DRAWS, CHANGES_A_DRAW = 300, 200
HOPELESS = 1000
LARGEST_DENOMINATOR, LARGEST_NUMERATOR = 6, 99


class SmallRow(NamedTuple):
    """A constraint in small whole numbers."""

    a: tuple[int, ...]
    relation: Relation
    b: int


class SmallProblem(NamedTuple):
    """A problem in small whole numbers, as the search draws it."""

    sense: Sense
    c: tuple[int, ...]
    rows: tuple[SmallRow, ...]
    is_free: bool = False  # or else every variable is at least 0

    def problem(self, name: str, resources: Sequence[str] = ()) -> Problem:
        """Gives it as a Problem, with its rows named for these resources."""
        n = len(self.c)
        rows = [
            Constraint(
                terms_of(map(Fraction, a)), relation, Fraction(b), resources[j] if resources else ""
            )
            for j, (a, relation, b) in enumerate(self.rows)
        ]
        rows += [
            Constraint(((i, Fraction(1)),), ">=", Fraction(0))
            for i in range(0 if self.is_free else n)
        ]
        names = tuple(f"x{i + 1}" for i in range(n))
        return Problem(names, tuple(map(Fraction, self.c)), tuple(rows), self.sense, name=name)

    @classmethod
    def of(cls, problem: Problem, *, is_free: bool = False) -> SmallProblem:
        """Recovers it from a Problem that `problem` has made."""
        rows = (
            SmallRow(
                tuple(int(float(dict(row.terms).get(i, 0))) for i in range(problem.n)),
                row.relation,
                int(float(row.rhs)),
            )
            for row in problem.constraints[: None if is_free else -problem.n]
        )
        return cls(
            problem.sense, tuple(int(float(c)) for c in problem.objective), tuple(rows), is_free
        )

    def holds_at(self, x: Sequence[Fraction]) -> bool:
        """Tells whether a point is feasible."""
        excesses = ((dot(a, x) - b, relation) for a, relation, b in self.rows)
        return (self.is_free or min(x) >= 0) and all(
            not excess or relation == ("<=" if excess < 0 else ">=")
            for excess, relation in excesses
        )


class Shape(NamedTuple):
    """What is fixed, and what each kind of number is drawn from."""

    sense: Sense
    variables: int
    relations: Sequence[Relation]
    coefficients: Sequence[int] = (0, 1, 1, 1, 2, 2, 3, 4)
    right_sides: Sequence[int] = range(2, 25)
    costs: Sequence[int] = range(1, 10)
    build: Callable[[Dice], SmallProblem] | None = None  # where small changes would take too long


def dot(u: Iterable[Number], v: Iterable[Fraction | int]) -> Fraction:
    """Gives the dot product of two vectors."""
    return as_fraction(sum(a * b for a, b in zip(u, v, strict=True)))


def awkward(values: Iterable[Fraction]) -> int:
    """Tells whether any of the fractions is hard to work with by hand."""
    return any(
        v.denominator > LARGEST_DENOMINATOR or abs(v.numerator) > LARGEST_NUMERATOR for v in values
    )


def search(
    shape: Shape,
    gap_of: Callable[[SmallProblem], int],
    dice: Dice,
    between_draws: Callable[[], None],
) -> SmallProblem | None:
    """Draws problems and changes them, until one has no gap or the draws run out."""

    def gap(small: SmallProblem) -> int:
        return 2 * HOPELESS + faults if (faults := _oddities(small)) else gap_of(small)

    for _ in range(MOST_DRAWS):
        between_draws()
        best = _drawn(shape, dice)
        least = gap(best)
        for _ in range(CHANGES_A_DRAW):
            if not least:
                return best
            changed = shape.build(dice) if shape.build else _changed(best, shape, dice)
            if (new := gap(changed)) <= least:
                best, least = changed, new
    return None


def _drawn(shape: Shape, dice: Dice) -> SmallProblem:
    """Draws a problem of this shape."""

    def numbers(pool: Sequence[int]) -> tuple[int, ...]:
        return tuple(dice.pick(pool) for _ in range(shape.variables))

    rows = (
        SmallRow(numbers(shape.coefficients), r, dice.pick(shape.right_sides))
        for r in shape.relations
    )
    return SmallProblem(shape.sense, numbers(shape.costs), tuple(rows))


def _changed(old: SmallProblem, shape: Shape, dice: Dice) -> SmallProblem:
    """Draws one of a problem's numbers again."""
    n, j = shape.variables, dice.between(0, len(old.rows))
    i = dice.between(0, n - (j == len(old.rows)))

    def swapped(values: tuple[int, ...], pool: Sequence[int]) -> tuple[int, ...]:
        return (*values[:i], dice.pick(pool), *values[i + 1 :])

    if j == len(old.rows):
        return old._replace(c=swapped(old.c, shape.costs))
    row = old.rows[j]
    if i == n:
        row = row._replace(b=dice.pick(shape.right_sides))
    else:
        row = row._replace(a=swapped(row.a, shape.coefficients))
    return old._replace(rows=(*old.rows[:j], row, *old.rows[j + 1 :]))


def _oddities(small: SmallProblem) -> int:
    """Counts what no book would print: common factors, parallel or idle rows, many bounds."""
    rows = small.rows
    directions = {tuple(v // (gcd(*a) or 1) for v in a) for a, _, _ in rows}
    return (
        sum(gcd(*a, b) != 1 or max(a) <= 0 for a, _, b in rows)
        + sum(_outdoes(*pair) for pair in permutations(rows, 2))
        + len(rows)
        - len(directions)
        + sum(not any(column) for column in zip(*(row.a for row in rows), strict=True))
        + sum(sum(map(bool, a)) == 1 and (max(a) > 1 or relation == "=") for a, relation, _ in rows)
        + (sum(sum(map(bool, row.a)) < 2 for row in rows) > 1)
    )


def _outdoes(row: SmallRow, other: SmallRow) -> bool:
    """Tells whether one asks at least as much as the other of every variable."""
    pairs = zip(row.a, other.a, strict=True)
    return row.relation == other.relation != "=" and all(u * other.b >= v * row.b for u, v in pairs)
