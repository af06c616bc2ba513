"""Finds small whole numbers for a problem in x ≥ 0, by changing one at a time.

Part of generator 2, whose output never changes: any edit to the order of the draws here gives every
seed another problem.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import gcd
from typing import Any, NamedTuple, TypeAlias

from sagitta.model.duality import sign_constraint, signs_of
from sagitta.model.numbers import Number, as_fraction
from sagitta.model.problem import Constraint, Problem, Relation, Sense, terms_of
from sagitta.model.slacks import main_rows
from sagitta.teaching.tasks.dice import Dice

MOST_DRAWS, CHANGES_A_DRAW = 300, 200
HOPELESS = 1000
LARGEST_DENOMINATOR, LARGEST_NUMERATOR = 6, 99


Datum: TypeAlias = Any  # whole where the search draws it, and any fraction in a teacher's problem


class SmallRow(NamedTuple):
    """A constraint with a coefficient for every variable."""

    a: tuple[Datum, ...]
    relation: Relation
    b: Datum


class SmallProblem(NamedTuple):
    """A problem that can be worked by hand, with the signs of its variables apart from its rows."""

    sense: Sense
    c: tuple[Datum, ...]
    rows: tuple[SmallRow, ...]
    is_free: bool = False  # any sign is then among the rows
    signs: tuple[
        int, ...
    ] = ()  # 1 for x ≥ 0, −1 for x ≤ 0 and 0 for neither. With none, all are 1.
    constant: Datum = 0

    def sign_of(self, i: int) -> int:
        """Gives the sign that variable i must have, or 0 if it may have either."""
        return 0 if self.is_free else self.signs[i] if self.signs else 1

    def problem(self, name: str, resources: Sequence[str] = ()) -> Problem:
        """Gives it as a Problem, with its rows named for these resources."""
        n = len(self.c)
        rows = [
            Constraint(
                terms_of(map(Fraction, a)), relation, Fraction(b), resources[j] if resources else ""
            )
            for j, (a, relation, b) in enumerate(self.rows)
        ]
        rows += [sign_constraint(i, self.sign_of(i)) for i in range(n) if self.sign_of(i)]
        names = tuple(f"x{i + 1}" for i in range(n))
        return Problem(names, tuple(map(Fraction, self.c)), tuple(rows), self.sense, name=name)

    @classmethod
    def of(cls, problem: Problem, *, is_free: bool = False) -> SmallProblem:
        """Gives a rational problem in this form."""

        def datum(value: Number) -> Datum:
            exact = as_fraction(value)
            return int(exact) if exact.denominator == 1 else exact

        rows = (
            SmallRow(
                tuple(datum(dict(row.terms).get(i, 0)) for i in range(problem.n)),
                row.relation,
                datum(row.rhs),
            )
            for j in (range(problem.m) if is_free else main_rows(problem))
            for row in [problem.constraints[j]]
        )
        signs = () if is_free or min(signs_of(problem)) > 0 else signs_of(problem)
        costs = tuple(map(datum, problem.objective))
        return cls(problem.sense, costs, tuple(rows), is_free, signs, datum(problem.constant))

    def holds_at(self, x: Sequence[Fraction]) -> bool:
        """Tells whether a point is feasible."""
        excesses = ((dot(a, x) - b, relation) for a, relation, b in self.rows)
        return all(self.sign_of(i) * v >= 0 for i, v in enumerate(x)) and all(
            not excess or relation == ("<=" if excess < 0 else ">=")
            for excess, relation in excesses
        )

    def value_at(self, x: Sequence[Fraction]) -> Fraction:
        """Gives the objective at a point."""
        return dot(self.c, x) + self.constant


class Shape(NamedTuple):
    """What is fixed, and what each kind of number is drawn from."""

    sense: Sense
    variables: int
    relations: Sequence[Relation]
    coefficients: Sequence[int] = (0, 1, 1, 1, 2, 2, 3, 4)
    right_sides: Sequence[int] = range(2, 25)
    costs: Sequence[int] = range(1, 10)
    build: Callable[[Dice], SmallProblem] | None = None  # where small changes would take too long
    signs: tuple[int, ...] = ()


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

    @cache  # the same small change is often drawn again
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
    return SmallProblem(shape.sense, numbers(shape.costs), tuple(rows), signs=shape.signs)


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
