"""A square basis in exact numbers that pivots by least index, for studying an optimum."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from fractions import Fraction
from typing import Any, Self

from flint import fmpq, fmpq_mat

from sagitta.model.errors import InputError
from sagitta.model.problem import Number, Problem

Exact = Any  # an fmpq
# What a pivot costs beyond its entries, counted in entries.
_OVERHEAD = 400


def exact(value: Number) -> Exact:
    """An irrational number becomes the nearest double."""
    ratio = value if isinstance(value, Fraction | int) else Fraction(float(value))
    return fmpq(ratio.numerator, ratio.denominator)


def fraction(value: Exact) -> Fraction:
    return Fraction(int(value.p), int(value.q))


class TooMuchWorkError(InputError):
    code = "limit"


class Effort:
    """Counted in entries that pivots touch, and not by a clock, so that every machine agrees."""

    def __init__(self, entries: float, stopped: Callable[[], str | None] = lambda: None) -> None:
        self.left, self._stopped = entries, stopped

    def spend(self, entries: float) -> None:
        self.left -= entries + _OVERHEAD
        if reason := self._stopped():
            raise TooMuchWorkError(reason)
        if self.left < 0:
            raise TooMuchWorkError(
                "following this exactly would take too long", hint="Try a smaller problem."
            )


class ExactBasis:
    """Row j of `table` gives aⱼ in terms of the members. Row m + i is the unit vector i.

    Such a row is a member, and holds its variable at 0, only where no constraint can.
    """

    def __init__(self, problem: Problem, first: Iterable[int], effort: Effort) -> None:
        form, self.m, self.n, self.effort = problem.normal_form, problem.m, problem.n, effort
        self._entries = (self.m + self.n) * self.n
        effort.spend(self._entries * self.n / 10)
        self.table = fmpq_mat(self.m + self.n, self.n)
        for j, row in enumerate((*form.rows, *(((i, 1),) for i in range(self.n)))):
            for i, value in row:
                self.table[j, i] = exact(value)
        self.b, self.c = [exact(v) for v in (*form.b, *[0] * self.n)], list(map(exact, form.c))
        self.equations = form.equations
        self.members = list(range(self.m, self.m + self.n))
        equations = (j for j in range(self.m) if form.equations[j])
        for j in dict.fromkeys((*equations, *first, *range(self.m))):
            if not (held := [k for k, member in enumerate(self.members) if member >= self.m]):
                break
            if (place := next((k for k in held if self.table[j, k]), None)) is not None:
                self.exchange(j, place)

    def copy(self) -> Self:
        other = copy(self)  # the table is replaced, never changed
        other.members, other.b, other.c = [*self.members], [*self.b], [*self.c]
        return other

    @property
    def working(self) -> tuple[int, ...]:
        return tuple(sorted(j for j in self.members if j < self.m))

    def may_leave(self, place: int) -> bool:
        return self.members[place] < self.m and not self.equations[self.members[place]]

    def row(self, j: int) -> list[Exact]:
        return [self.table[j, k] for k in range(self.n)]

    def column(self, place: int) -> list[Exact]:
        """How fast each residual, and then x, changes as that member is let go."""
        return [self.table[j, place] for j in range(self.m + self.n)]

    def residuals(self) -> list[Exact]:
        """Of the constraints, and then x itself."""
        sides = self.table * fmpq_mat(self.n, 1, [self.b[j] for j in self.members])
        return [side - b for side, b in zip(sides.entries(), self.b, strict=True)]

    def multipliers(self) -> list[Exact]:
        return list((fmpq_mat(1, self.m + self.n, [0] * self.m + self.c) * self.table).entries())

    def exchange(self, entering: int, place: int) -> None:
        row = self.row(entering)
        pivot = row[place]
        self.effort.spend(self._entries * (1 + pivot.height_bits() / 200))
        row[place] -= 1
        column = fmpq_mat(self.m + self.n, 1, self.column(place))
        self.table = self.table - column * fmpq_mat(1, self.n, [value / pivot for value in row])
        self.members[place] = entering

    def leaving_for(self, entering: int, y: Sequence[Exact]) -> int | None:
        """The dual ratio test, for a violated constraint. None if it can never be satisfied."""
        ratios = [
            (y[k] / delta, self.members[k], k)
            for k, delta in enumerate(self.row(entering))
            if delta > 0 and self.may_leave(k)
        ]
        return min(ratios)[2] if ratios and not self.equations[entering] else None

    def entering_for(self, place: int) -> int | None:
        """The primal ratio test, for a member that is let go. None if nothing is in the way."""
        pairs = zip(self.residuals()[: self.m], self.column(place), strict=False)
        ratios = [(r / -rate, j) for j, (r, rate) in enumerate(pairs) if rate < 0]
        return min(ratios)[1] if ratios and self.may_leave(place) else None

    def reach_region(self) -> dict[int, Exact] | None:
        """Only if there is no region does it give weights, which say so."""
        y = [abs(value) for value in self.multipliers()]
        while True:
            r = self.residuals()
            p = next((j for j in range(self.m) if r[j] < 0 or (r[j] and self.equations[j])), None)
            if p is None:
                return None
            delta, side = self.row(p), 1 if r[p] < 0 else -1
            if (place := self.leaving_for(p, y)) is None:
                return {j: -side * d for j, d in zip(self.members, delta, strict=True)} | {p: side}
            step = y[place] / delta[place]
            y = [step if k == place else y[k] - step * delta[k] for k in range(self.n)]
            self.exchange(p, place)

    def optimise(self) -> list[Exact] | None:
        """From within the region. Only if there is no optimum does it give a ray."""
        while True:
            y = self.multipliers()
            wrong = [
                (member, k)
                for k, member in enumerate(self.members)
                if (y[k] < 0 and self.may_leave(k)) or (y[k] and member >= self.m)
            ]
            if not wrong:
                return None
            place = min(wrong)[1]
            if (entering := self.entering_for(place)) is None:
                return [-rate if y[place] > 0 else rate for rate in self.column(place)[self.m :]]
            self.exchange(entering, place)
