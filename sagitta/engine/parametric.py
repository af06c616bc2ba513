"""The optimum as a function of one right-hand side or cost, t, exactly and for every t."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from sagitta.engine.exact_basis import Effort, Exact, ExactBasis, exact, fraction
from sagitta.model.problem import Number, Problem

MOST_EFFORT = 1e8  # about half a minute


class Parameter(NamedTuple):
    kind: str  # rhs or cost
    of: int  # the constraint or the variable

    def value_in(self, problem: Problem) -> Number:
        is_rhs = self.kind == "rhs"
        return problem.constraints[self.of].rhs if is_rhs else problem.objective[self.of]


@dataclass(frozen=True)
class Stretch:
    """Where one basis is optimal, or none is. An optimum's stretch owns the ends that it shares."""

    start: Fraction | None  # None is without end
    end: Fraction | None
    status: str
    line: tuple[Fraction, Fraction] | None = None  # the optimum's intercept and slope
    working: tuple[int, ...] = ()
    x: tuple[tuple[Fraction, Fraction], ...] = ()  # each variable's intercept and slope


@dataclass(frozen=True)
class Piece:
    """The stretches along which the optimum is one linear function."""

    stretches: tuple[Stretch, ...]

    @property
    def whole(self) -> Stretch:
        return replace(self.stretches[0], end=self.stretches[-1].end)


def pieces(
    problem: Problem, parameter: Parameter, near: Iterable[int] = (), effort: Effort | None = None
) -> list[Piece]:
    """In order, over all t. `near` are constraints that are likely to be tight at the optimum."""
    stretches = _stretches(
        problem, parameter, ExactBasis(problem, near, effort or Effort(MOST_EFFORT))
    )
    runs = groupby(stretches, lambda each: (each.status, each.line))
    return [Piece(tuple(_joined(group))) for _, group in runs]


def _joined(stretches: Iterable[Stretch]) -> Iterator[Stretch]:
    for _, group in groupby(stretches, lambda each: each.working):
        same = list(group)
        yield replace(same[0], end=same[-1].end)


def _stretches(problem: Problem, parameter: Parameter, basis: ExactBasis) -> list[Stretch]:
    walk = Walk(problem, parameter, basis)
    if status := walk.find_an_optimum():
        if status != "unbounded" or parameter.kind == "cost":
            return [Stretch(None, None, status)]
        # No right-hand side can stop a ray, so all that is left to find is where a region exists.
        flat = replace(problem, objective=(Fraction(0),) * problem.n)
        basis.c = [exact(0)] * problem.n
        found = _around(Walk(flat, parameter, basis))
        return [Stretch(s.start, s.end, "unbounded") if s.line else s for s in found]
    return _around(walk)


def _around(walk: Walk) -> list[Stretch]:
    below, above = (list(walk.outwards(side)) for side in (-1, 1))
    alone = [walk.stretch(walk.t, walk.t)] * (not below[0].line and not above[0].line)
    return [*reversed(below), *alone, *above]


class Walk:
    """A basis, and the value t that the parameter has in it."""

    def __init__(self, problem: Problem, parameter: Parameter, basis: ExactBasis) -> None:
        self.problem, self.parameter, self.basis = problem, parameter, basis
        self._is_rhs, self._of = parameter.kind == "rhs", parameter.of
        self._sign = problem.constraints[self._of].sign if self._is_rhs else problem.sign
        self._data = basis.b if self._is_rhs else basis.c

    @property
    def t(self) -> Exact:
        return self._sign * self._data[self._of]

    def _move(self, by: Exact) -> None:
        self._data[self._of] += self._sign * by

    def find_an_optimum(self) -> str:
        """Moves t until there is one. Otherwise gives the status that the last t has.

        Each proof that there is none holds on a half-line of t, and so says where to try next.
        """
        basis, heading = self.basis, 0
        while True:
            if weights := basis.reach_region():
                status, rate = "infeasible", weights.get(self._of, 0) * self._is_rhs
                gap = sum(weight * basis.b[j] for j, weight in weights.items())
            elif ray := basis.optimise():
                status, rate = "unbounded", 0 if self._is_rhs else ray[self._of]
                gap = sum(c * d for c, d in zip(basis.c, ray, strict=True))
            else:
                return ""
            if not rate or (step := -gap / (self._sign * rate)) * heading < 0:
                return status
            self._move(heading := step)

    def outwards(self, side: int) -> Iterator[Stretch]:
        """From an optimal basis, as t rises (1) or falls (−1). This walk stays where it is."""
        walk = Walk(self.problem, self.parameter, self.basis.copy())
        while True:
            near, limit = walk.t, walk._first_to_fail(side)
            far = None if limit is None else near + side * limit[0]
            if far != near:
                yield walk.stretch(*(near, far)[::side])
            if limit is None:
                return
            walk._move(side * limit[0])
            if not walk._pivot(limit[1]):
                ends = (fraction(walk.t), None)[::side]
                yield Stretch(ends[0], ends[1], "infeasible" if self._is_rhs else "unbounded")
                return

    def _rates(self) -> list[Exact]:
        """For each unit of t: of the residuals and then x, or of the multipliers."""
        basis = self.basis
        if not self._is_rhs:
            return [self._sign * rate for rate in basis.row(basis.m + self._of)]
        if self._of not in basis.members:
            return [exact(-self._sign * (j == self._of)) for j in range(basis.m + basis.n)]
        rates = [self._sign * rate for rate in basis.column(basis.members.index(self._of))]
        rates[self._of] *= 0
        return rates

    def _first_to_fail(self, side: int) -> tuple[Exact, int] | None:
        """How far t can move, and the residual or the multiplier that then gets the wrong sign."""
        basis, rates = self.basis, self._rates()
        if self._is_rhs:
            r = basis.residuals()
            found = [
                (r[j] / abs(rates[j]), j)
                for j in range(basis.m)
                if side * rates[j] < 0 or (rates[j] and basis.equations[j])
            ]
        else:
            y = basis.multipliers()
            found = [
                (y[k] / abs(rates[k]), j)
                for k, j in enumerate(basis.members)
                if (side * rates[k] < 0 and basis.may_leave(k)) or (rates[k] and j >= basis.m)
            ]
        return min(found, default=None)

    def _pivot(self, failing: int) -> bool:
        basis = self.basis
        if self._is_rhs:
            entering, place = failing, basis.leaving_for(failing, basis.multipliers())
            if place is not None:
                basis.exchange(entering, place)
            return place is not None
        place = basis.members.index(failing)
        if (blocking := basis.entering_for(place)) is not None:
            basis.exchange(blocking, place)
        return blocking is not None

    def stretch(self, start: Exact | None, end: Exact | None) -> Stretch:
        """Of the present basis."""
        basis, t = self.basis, self.t
        x = basis.residuals()[basis.m :]
        rates = self._rates()[basis.m :] if self._is_rhs else [exact(0)] * basis.n
        costs = [self.problem.sign * c for c in basis.c]
        value = sum((c * v for c, v in zip(costs, x, strict=True)), exact(self.problem.constant))
        slope = (
            sum(c * v for c, v in zip(costs, rates, strict=True)) if self._is_rhs else x[self._of]
        )
        return Stretch(
            None if start is None else fraction(start),
            None if end is None else fraction(end),
            "optimal",
            (fraction(value - slope * t), fraction(slope)),
            basis.working,
            tuple((fraction(v - r * t), fraction(r)) for v, r in zip(x, rates, strict=True)),
        )
