"""Tells whether two models are the same, and if not, finds plans that tell them apart.

They are the same if they have the same region, and their objectives rank its points alike.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice, product
from math import ceil, floor
from typing import NamedTuple

from sagitta.engine.solver import solve_problem
from sagitta.model.duality import sign_constraints
from sagitta.model.numbers import Number, as_fraction
from sagitta.model.problem import Constraint, Problem, terms_of
from sagitta.model.slacks import main_rows
from sagitta.teaching.tasks.search import dot
from sagitta.teaching.tasks.tableau import Line
from sagitta.teaching.tasks.task import EXACTLY

_UNITS = (1000, 100, 10, 1, Fraction(1, 10), Fraction(1, 100))  # to round a plan to
_MOST_ROUNDINGS = 64


class Half(NamedTuple):
    """The half-space aᵀx ≥ b, scaled so that equal ones are equal."""

    a: Line
    b: Fraction

    @classmethod
    def of(cls, a: Sequence[Number], b: Number) -> Half:
        scale = next((abs(as_fraction(v)) for v in a if v), 1)
        return cls(tuple(as_fraction(v) / scale for v in a), as_fraction(b) / scale)

    def holds_at(self, x: Line) -> bool:
        return dot(self.a, x) >= self.b


def halves_of(problem: Problem, j: int) -> list[Half]:
    """Gives a constraint's half-space, or an equation's two."""
    form = problem.normal_form
    ways = (1, -1) if form.equations[j] else (1,)
    return [Half.of([way * v for v in form.normal(j)], way * form.b[j]) for way in ways]


def beyond(half: Half, region: Sequence[Half]) -> Line | None:
    """Finds a point of a region that is outside a half-space, or None if there is none."""
    if any(each.a == half.a and each.b >= half.b for each in region):
        return None
    rows = tuple(Constraint(terms_of(a), ">=", b) for a, b in region)
    names = tuple(f"x{i}" for i in range(len(half.a)))
    proof = solve_problem(Problem(names, half.a, rows), EXACTLY).certificate
    if proof is None or not proof.x:
        return None
    x = tuple(map(as_fraction, proof.x))
    if proof.ray:
        ray = tuple(map(as_fraction, proof.ray))
        length = max(0, floor((half.b - dot(half.a, x)) / dot(half.a, ray)) + 1)
        x = tuple(v + length * w for v, w in zip(x, ray, strict=True))
    if half.holds_at(x):
        return None
    return _rounded(x, lambda p: not half.holds_at(p) and all(h.holds_at(p) for h in region))


def _rounded(x: Line, is_as_good: Callable[[Line], bool]) -> Line:
    """Gives a point nearby in rounder numbers, if one serves as well."""
    for unit in _UNITS:
        if unit > 1 and 3 * unit > min((abs(v) for v in x if v), default=0):
            continue
        ways = ({floor(v / unit), ceil(v / unit)} for v in x)
        for counts in islice(product(*map(sorted, ways)), _MOST_ROUNDINGS):
            if is_as_good(point := tuple(Fraction(k * unit) for k in counts)):
                return point
    return x


class Witness(NamedTuple):
    """A plan that just one of two models allows."""

    x: Line
    allowed_by: str  # "answer" or "reference"
    breaks: int  # a constraint of the other


@dataclass(frozen=True)
class Comparison:
    """A model against the reference. Both have the same variables, in the same order."""

    reference: Problem
    answer: Problem

    @cached_property
    def region(self) -> list[Half]:
        return _region(self.reference)

    @cached_property
    def signs(self) -> list[Half]:
        """The reference's half-spaces that only give a variable its sign."""
        return _region(self.reference, sign_constraints(self.reference).values())

    def too_loose(self, j: int, *, sensible: bool = False) -> Witness | None:
        """Finds a plan of the answer's that breaks a constraint. A `sensible` one has its signs."""
        region = _region(self.answer) + (self.signs if sensible else [])
        plans = (beyond(half, region) for half in halves_of(self.reference, j))
        return next((Witness(x, "answer", j) for x in plans if x), None)

    @cached_property
    def too_tight(self) -> list[Witness]:
        """A plan of the reference for each constraint of the answer that forbids one."""
        found = (
            next(
                filter(None, (beyond(half, self.region) for half in halves_of(self.answer, j))),
                None,
            )
            for j in range(self.answer.m)
        )
        return [Witness(x, "reference", j) for j, x in enumerate(found) if x]

    @cached_property
    def witness(self) -> Witness | None:
        """The most telling plan that just one allows, or None if the regions are the same."""

        def found() -> Iterator[Witness | None]:
            yield from (self.too_loose(j, sensible=True) for j in main_rows(self.reference))
            yield from self.too_tight
            yield from map(self.too_loose, range(self.reference.m))

        return next(filter(None, found()), None)

    @cached_property
    def sound(self) -> list[Half]:
        """The answer's half-spaces that forbid no plan of the reference."""
        return [half for half in _region(self.answer) if beyond(half, self.region) is None]

    def has(self, j: int) -> bool:
        """Tells whether a constraint follows from the sound ones of the answer.

        For any but a sign, the signs are granted, so that leaving them out is one mistake.
        """
        region = self.sound + (self.signs if j in main_rows(self.reference) else [])
        return all(beyond(half, region) is None for half in halves_of(self.reference, j))

    @cached_property
    def misranked(self) -> tuple[Line, Line] | None:
        """Two plans of the reference that the objectives rank differently, the truly better first.

        Where the reference values them alike, the answer's favourite is second.
        """
        true, own = (Half.of(each.normal_form.c, 0).a for each in (self.reference, self.answer))
        if true == own:
            return None
        n, nothing = self.reference.n, (Fraction(0),) * self.reference.n
        both = [
            Half(a, b) for h in self.region for a, b in [(h.a + nothing, h.b), (nothing + h.a, h.b)]
        ]

        def second_is_no_worse(costs: Sequence[Fraction]) -> Half:
            return Half((*costs, *(-v for v in costs)), Fraction(0))

        summed = [u + v for u, v in zip(true, own, strict=True)]
        # First a pair that the answer ranks the other way round, and then one that either ties.
        for broken, kept in ((true, summed), (true, own), (own, true)):
            if pair := beyond(second_is_no_worse(broken), [*both, second_is_no_worse(kept)]):
                return (pair[:n], pair[n:]) if broken is true else (pair[n:], pair[:n])
        return None

    @property
    def is_equivalent(self) -> bool:
        return self.witness is None and self.misranked is None


def _region(problem: Problem, rows: Iterable[int] | None = None) -> list[Half]:
    """Lists the half-spaces of some constraints, or of all."""
    return [
        half for j in (range(problem.m) if rows is None else rows) for half in halves_of(problem, j)
    ]
