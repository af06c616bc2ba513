"""Solving an integer program's relaxations, each from the basis of the one before."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from math import lcm
from typing import NamedTuple

import numpy as np

from sagitta.arithmetic.numbers import Breakdown
from sagitta.engine.driver import drive
from sagitta.engine.method import Method, Settings
from sagitta.engine.moves import Choice, Snapshot
from sagitta.engine.record import RecordOptions
from sagitta.engine.start import StartError
from sagitta.model.errors import InputError
from sagitta.model.numbers import Number, as_fraction
from sagitta.model.problem import Problem
from sagitta.verify.certificate import Certificate

MOST_VARIABLES, MOST_CONSTRAINTS = 100, 400
Point = tuple[Fraction, ...]


class Solvers(NamedTuple):
    """The continuous methods for the first relaxation, and for those that go on from it."""

    first: Method
    later: Method


class Solved(NamedTuple):
    """A relaxation's verdict, and the rules that reach it again."""

    rules: Settings
    proof: Certificate
    iterations: int


def check_size(problem: Problem) -> None:
    """Refuses a problem that is too large, or whose numbers are not fractions."""
    if problem.n > MOST_VARIABLES or problem.m > MOST_CONSTRAINTS:
        raise InputError(
            f"this is a teaching tool, which takes integer programs of up to {MOST_VARIABLES} "
            f"variables and {MOST_CONSTRAINTS} constraints. This one has {problem.n:,} and "
            f"{problem.m:,}",
            hint="Solve its relaxation here, or export it as MPS for a solver such as HiGHS.",
            code="limit",
        )
    if problem.float_only or not problem.is_rational:
        raise InputError("an integer program's numbers must be fractions", code="limit")


def solve_from(
    problem: Problem, rules: Settings, working: Sequence[int]
) -> tuple[Solved, Snapshot]:
    """Solves from a working set, or afresh where that is no start. Gives the last state too."""
    started = replace(rules, start=tuple(j + 1 for j in working))
    try:
        record = drive(problem, started, RecordOptions(end=True))
    except StartError:
        record = drive(problem, started := rules, RecordOptions(end=True))
    if not (record.certificate and record.end):
        raise Breakdown(record.reason)
    count = sum(event.counts for event in record.events)
    return Solved(started, record.certificate, count), record.end


def without_objective(problem: Problem) -> Problem:
    return replace(problem, objective=(Fraction(0),) * problem.n)


def point_of(x: Iterable[Number]) -> Point:
    return tuple(map(as_fraction, x))


def common_denominator(values: Sequence[Number]) -> int:
    return lcm(*(as_fraction(value).denominator for value in values))


def whole_ray(ray: Sequence[Number]) -> Point:
    """Lengthens a ray until it is whole, so that it leads from one integer point to the next."""
    return tuple(common_denominator(ray) * value for value in point_of(ray))


def choice_among(rule: str, scores: dict[int, Fraction]) -> Choice:
    """Makes the choice that the least score wins, and of those that tie the first."""
    least, candidates = min(scores.values()), sorted(scores)
    best = [each for each in candidates if scores[each] == least]
    values = np.array([scores[each] for each in candidates], dtype=object)
    return Choice(rule, np.array(candidates), values, None, np.array(best), best[0], best[0])
