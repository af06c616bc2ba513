"""The sensitivity report of an optimum, in the user's names and signs.

A right-hand side's range is where its price holds, and a cost's is where the point stays optimal.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf, isclose
from typing import Any, NamedTuple

from sagitta.arithmetic import workspace
from sagitta.arithmetic.workspace import BackEndError
from sagitta.engine.parametric import Parameter, Stretch, Walk
from sagitta.engine.ranging import ranging
from sagitta.engine.result import Result
from sagitta.model.duality import sign_constraints
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem
from sagitta.verify.budget import Budget, TooMuchWorkError
from sagitta.verify.certificate import FLOAT_SLACK
from sagitta.verify.exact_basis import ExactBasis
from sagitta.verify.rationals import fraction
from sagitta.verify.verdict import has_exact_data

EXACT_SECONDS = 1.0
MOST_FLOAT_ENTRIES = 300_000  # (m + n)·n


class Side(NamedTuple):
    """The optimum's slope as a number moves one way, and how far it keeps that slope.

    There is no slope where that way has no optimum, or where one basis alone cannot tell.
    """

    room: Number
    slope: Number | None


@dataclass(frozen=True)
class Range:
    """How the optimum changes with one right-hand side or cost."""

    now: Number
    rate: Number  # the run's own: a right-hand side's price, or the value of a cost's variable
    down: Side
    up: Side

    @property
    def decrease(self) -> Number:
        """How far down `rate` holds."""
        return self._room_at_rate(self.down)

    @property
    def increase(self) -> Number:
        """How far up `rate` holds."""
        return self._room_at_rate(self.up)

    @property
    def is_breakpoint(self) -> bool:
        """Whether no one slope holds on both sides."""
        return self.up.slope is None or self.down.slope != self.up.slope

    def _room_at_rate(self, side: Side) -> Number:
        if side.slope is not None and not self.is_breakpoint:
            return side.room
        if isinstance(self.rate, float):
            holds = side.slope is not None and isclose(side.slope, self.rate, rel_tol=1e-9)
            return side.room if holds else 0.0
        return side.room if side.slope == self.rate else Fraction(0)


@dataclass(frozen=True)
class Ranges:
    right_sides: list[Range]
    costs: list[Range]
    # Whether they reach across every optimal basis. Otherwise they are those of one.
    is_whole: bool


def is_bound(problem: Problem, j: int, signs: dict[int, int]) -> bool:
    """Tells whether a constraint is such as x ≥ 0 or x ≤ 4, with no name of its own."""
    row = problem.constraints[j]
    if len(row.terms) != 1 or row.relation == "=":
        return False
    return signs.get(row.terms[0][0]) == j or (row.terms[0][1] == 1 and not row.name)


def reduced_costs(run: Result) -> list[Number]:
    """Gives what each variable's bounds are worth: its cost, less its column at the prices."""
    problem, prices = run.problem, run.shadow_prices or []
    signs, zero = sign_constraints(problem), Fraction(0) if run.arithmetic == "exact" else 0.0
    found: list[Number] = [zero] * problem.n
    for j, price in enumerate(prices):
        if price and is_bound(problem, j, signs):
            ((i, coefficient),) = problem.constraints[j].terms
            found[i] += price * (coefficient if run.arithmetic == "exact" else float(coefficient))
    return found


def two_sided_bounds(problem: Problem, found: Ranges) -> dict[int, tuple[Side, Side]]:
    """Gives by variable its reduced cost going up and going down, where the two differ."""
    signs, ranges = sign_constraints(problem), found.right_sides
    bounds = (j for j in range(problem.m) if is_bound(problem, j, signs))
    sides: dict[int, tuple[Side, Side]] = {}
    for j in sorted(bounds, key=lambda j: not ranges[j].rate):
        ((i, a),) = problem.constraints[j].terms
        if ranges[j].is_breakpoint:
            up, down = (
                Side(side.room / abs(a), None if side.slope is None else side.slope * a)
                for side in (ranges[j].up, ranges[j].down)
            )
            sides.setdefault(i, (up, down) if a > 0 else (down, up))
    return sides


def slacks(run: Result) -> list[Number]:
    """Gives by how much each constraint holds."""
    assert run.certificate is not None
    x, form = run.certificate.x, run.problem.normal_form
    if run.arithmetic == "exact":
        return [row.sign * (row.left_side(x) - row.rhs) for row in run.problem.constraints]
    sums = (
        [-float(b), *(float(v) * x[i] for i, v in row)]
        for row, b in zip(form.rows, form.b, strict=True)
    )
    return [
        s if abs(s := sum(terms)) > FLOAT_SLACK * sum(map(abs, terms)) else 0.0 for terms in sums
    ]


def likely_basis(run: Result) -> list[int]:
    """Gives the constraints with a price, and then the others that are tight."""
    proof = run.certificate
    priced = [j for j, weight in enumerate(proof.weights if proof else ()) if weight]
    tight = [j for j, slack in enumerate(slacks(run)) if not slack] if proof and proof.x else []
    return list(dict.fromkeys([*priced, *tight]))


def ranges(run: Result) -> Ranges | None:
    """Finds the ranges of the right-hand sides and costs. None for a problem that is too large."""
    problem = run.problem
    if (problem.m + problem.n) * problem.n > MOST_FLOAT_ENTRIES:
        return None
    if has_exact_data(problem) and run.record.proved:
        with suppress(TooMuchWorkError, OverflowError):
            return _exact_ranges(run)
    with suppress(BackEndError, OverflowError):
        return _ranges_of_one_basis(run)
    return None


def _exact_ranges(run: Result) -> Ranges:
    assert run.certificate is not None
    problem = run.problem
    basis = ExactBasis.at_a_corner(problem.normal_form, likely_basis(run), Budget(EXACT_SECONDS))
    basis.reach_region()
    basis.optimise()
    r, y = basis.residuals(), basis.multipliers()
    is_plain = sum(not v for v in r) == problem.n and all(y)
    convert: Any = Fraction if run.arithmetic == "exact" else float

    def sides(parameter: Parameter) -> Iterator[Side]:
        walk, j = Walk(problem, parameter, basis), parameter.of
        if is_plain and parameter.kind == "rhs" and r[j]:
            slack = Side(convert(fraction(r[j])), convert(0))
            yield from (slack._replace(room=inf), slack)[:: problem.constraints[j].sign]
            return
        for side in (-1, 1):
            room, slope = _one_side(walk.outwards(side), fraction(walk.t), side, once=is_plain)
            yield Side(
                room if room == inf else convert(room), None if slope is None else convert(slope)
            )

    rows = enumerate(zip(problem.constraints, run.shadow_prices or [], strict=True))
    costs = enumerate(zip(problem.objective, run.certificate.x, strict=True))
    return Ranges(
        [Range(convert(row.rhs), y, *sides(Parameter("rhs", j))) for j, (row, y) in rows],
        [Range(convert(now), x, *sides(Parameter("cost", i))) for i, (now, x) in costs],
        is_whole=True,
    )


def _one_side(stretches: Iterator[Stretch], now: Fraction, side: int, *, once: bool) -> Side:
    """Finds the slope on one side, and how far it holds. With `once`, one pivot changes it."""
    last = next(stretches)
    if last.line is None:
        return Side(Fraction(0), None)
    for stretch in () if once else stretches:
        if stretch.line != last.line:
            break
        last = stretch
    end = last.end if side > 0 else last.start
    return Side(inf if end is None else abs(end - now), last.line and last.line[1])


def _ranges_of_one_basis(run: Result) -> Ranges:
    assert run.certificate is not None
    problem, prices, x = run.problem, run.shadow_prices or [], run.certificate.x
    in_floats = run.arithmetic != "exact"
    run = replace(run, settings=replace(run.settings, arithmetic="float")) if in_floats else run
    space = workspace(problem.normal_form, run.settings)
    equations = [j for j, is_equation in enumerate(problem.normal_form.equations) if is_equation]
    priced = [j for j, price in enumerate(prices) if price]
    for j in dict.fromkeys([*priced, *equations, *likely_basis(run)]):
        if len(space.members) < problem.n and space.combination(j) is None:
            space.add(j)
    found = ranging(run, space, slacks(run))

    def as_range(now: Number, leeway: tuple[Number | None, Number | None], slope: Number) -> Range:
        rooms = (inf if room is None else room for room in leeway)
        sides = (Side(room, slope if room else None) for room in rooms)
        return Range(float(now) if in_floats else now, slope, *sides)

    rhs = (row.rhs for row in problem.constraints)
    return Ranges(
        list(map(as_range, rhs, found.right_sides, prices)),
        list(map(as_range, problem.objective, found.costs, x)),
        is_whole=False,
    )


def ranges_by_name(run: Result, found: Ranges) -> dict[str, Any]:
    """Gives the ranges as `Run.ranges` has them. A limit of None is no limit."""

    def end(now: Number, way: int, room: Number) -> Number | None:
        return None if room == inf else now + way * room

    def limits(each: Range) -> dict[str, Number | None]:
        return {
            "now": each.now,
            "from": end(each.now, -1, each.decrease),
            "to": end(each.now, 1, each.increase),
            "decrease": None if each.decrease == inf else each.decrease,
            "increase": None if each.increase == inf else each.increase,
        }

    def prices(each: Range) -> dict[str, Number | None]:
        return {
            "price_below": each.down.slope,
            "price_above": each.up.slope,
            "price_below_from": end(each.now, -1, each.down.room),
            "price_above_to": end(each.now, 1, each.up.room),
        }

    return {
        "rhs": [
            limits(each) | {"slack": slack} | prices(each)
            for each, slack in zip(found.right_sides, slacks(run), strict=True)
        ],
        "costs": dict(zip(run.problem.variables, map(limits, found.costs), strict=True)),
        "one_basis": not found.is_whole,
    }
