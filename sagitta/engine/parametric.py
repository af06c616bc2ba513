"""The optimum as a function of one right-hand side or cost, t, exactly and for every t."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from sagitta.model.numbers import Number
from sagitta.model.problem import Problem
from sagitta.verify.budget import Budget
from sagitta.verify.exact_basis import ExactBasis
from sagitta.verify.rationals import Exact, exact, fraction

MOST_SECONDS = 30.0
_STAYS_AT_0 = Fraction(0), Fraction(0)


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
    problem: Problem, parameter: Parameter, near: Iterable[int] = (), budget: Budget | None = None
) -> list[Piece]:
    """Lists the pieces in order, over all t. `near` are likely to be tight at the optimum."""
    basis = ExactBasis.at_a_corner(problem.normal_form, near, budget or Budget(MOST_SECONDS))
    stretches = _stretches(problem, parameter, basis)
    runs = groupby(stretches, lambda each: (each.status, each.line))
    return [Piece(tuple(_joined_by_basis(group))) for _, group in runs]


def _joined_by_basis(stretches: Iterable[Stretch]) -> Iterator[Stretch]:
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
        found = _stretches_both_ways(Walk(flat, parameter, basis))
        return [Stretch(s.start, s.end, "unbounded") if s.line else s for s in found]
    return _stretches_both_ways(walk)


def _stretches_both_ways(walk: Walk) -> list[Stretch]:
    below, above = (list(walk.outwards(side)) for side in (-1, 1))
    alone = [walk.stretch(walk.t, walk.t)] if not below[0].line and not above[0].line else []
    return [*reversed(below), *alone, *above]


class Walk:
    """A basis, and the value t that the parameter has in it."""

    def __init__(self, problem: Problem, parameter: Parameter, basis: ExactBasis) -> None:
        self.problem, self.parameter, self.basis = problem, parameter, basis
        self._is_rhs, self._of = parameter.kind == "rhs", parameter.of
        self._sign = problem.constraints[self._of].sign if self._is_rhs else problem.sign

    @property
    def t(self) -> Exact:
        return self._sign * (self.basis.rhs(self._of) if self._is_rhs else self.basis.c[self._of])

    def _move(self, by: Exact) -> None:
        change = self.basis.set_rhs if self._is_rhs else self.basis.set_cost
        change(self._of, self._sign * (self.t + by))

    def find_an_optimum(self) -> str:
        """Moves t until there is one. Otherwise gives the status that the last t has.

        Each proof that there is none holds on a half-line of t, and so says where to try next.
        """
        basis, heading = self.basis, 0
        while True:
            if weights := basis.reach_region():
                status, rate = "infeasible", weights.get(self._of, 0) * self._is_rhs
                gap = sum(weight * basis.rhs(j) for j, weight in weights.items())
            elif ray := basis.optimise():
                status, rate = "unbounded", 0 if self._is_rhs else ray[self._of]
                gap = sum(c * d for c, d in zip(basis.c, ray, strict=True))
            else:
                return ""
            if not rate or (step := -gap / (self._sign * rate)) * heading < 0:
                return status
            self._move(heading := step)

    def outwards(self, side: int) -> Iterator[Stretch]:
        """Gives the stretches from an optimal basis, as t rises (1) or falls (−1)."""
        walk = Walk(self.problem, self.parameter, self.basis.copy())
        while True:
            near, limit = walk.t, walk._first_to_fail(side)
            far = None if limit is None else near + side * limit[0]
            if far != near:
                yield walk.stretch(*(near, far)[::side])
            if limit is None:
                return
            walk._move(side * limit[0])
            if not walk._pivot(*limit[1:]):
                ends = (fraction(walk.t), None)[::side]
                yield Stretch(ends[0], ends[1], "infeasible" if self._is_rhs else "unbounded")
                return

    @property
    def _x_rates(self) -> list[Exact]:
        """How fast x changes with t."""
        basis = self.basis
        if not self._is_rhs or self._of not in basis.members:
            return [exact(0)] * basis.n
        return [self._sign * rate for rate in basis.edge(basis.members.index(self._of))]

    def _first_to_fail(self, side: int) -> tuple[Exact, int, int] | None:
        """Gives how far t can move, whose residual or multiplier then passes 0, and which way."""
        basis, of = self.basis, self._of
        if self._is_rhs:
            rates = basis.slopes(self._x_rates)
            rates[of] -= self._sign
            triples = zip(range(basis.m), basis.residuals(), rates, strict=True)
            fixed = basis.equations
            failing = [
                (j, r, side * s) for j, r, s in triples if s and (fixed[j] or (s < 0) == (side > 0))
            ]
        else:
            rates = basis.combination([self._sign * (i == of) for i in range(basis.n)])
            failing = [
                (j, y, side * rates[k])
                for k, (j, y) in enumerate(zip(basis.members, basis.multipliers(), strict=True))
                if (side * rates[k] < 0 and basis.may_leave(k)) or (rates[k] and j >= basis.m)
            ]
        limits = ((value / abs(rate), j, 1 if rate > 0 else -1) for j, value, rate in failing)
        return min(limits, default=None)

    def _pivot(self, failing: int, sign: int) -> bool:
        """Makes the pivot that keeps the basis optimal past that point, if there is one."""
        basis = self.basis
        if self._is_rhs:
            place, _ = basis.dual_ratio_test(failing, -sign, basis.multipliers())
            if place is not None:
                basis.exchange(failing, place)
            return place is not None
        place = basis.members.index(failing)
        if (
            blocking := basis.primal_ratio_test([-sign * v for v in basis.edge(place)])
        ) is not None:
            basis.exchange(blocking, place)
        return blocking is not None

    def stretch(self, start: Exact | None, end: Exact | None) -> Stretch:
        """Describes the present basis between two values of t."""
        basis, t = self.basis, self.t
        basis.budget.spend(3e-5 * basis.n + 3e-6 * basis.m)
        x, rates = basis.x, self._x_rates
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
            tuple(
                (fraction(v - r * t), fraction(r)) if v or r else _STAYS_AT_0
                for v, r in zip(x, rates, strict=True)
            ),
        )
