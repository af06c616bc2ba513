"""Goes on in exact numbers from where floats ended. The checker judges what it finds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import isfinite

from sagitta.model.numbers import Number
from sagitta.model.problem import NormalForm, Problem
from sagitta.verify.budget import Budget
from sagitta.verify.certificate import Certificate
from sagitta.verify.exact_basis import ExactBasis
from sagitta.verify.rationals import Exact, fraction


@dataclass(frozen=True)
class Repair:
    certificate: Certificate
    pivots: int


def repaired(
    problem: Problem,
    working: Sequence[int],
    x: Sequence[float],
    claim: Certificate | None,
    budget: Budget,
) -> Repair:
    """Finds the true verdict, which need not be the claim's. Needs rational data."""
    form, near = problem.normal_form, list(map(_decimal, x))

    def spread(weights: dict[int, Exact]) -> list[Fraction]:
        return [fraction(weights[j]) if j in weights else Fraction(0) for j in range(problem.m)]

    used = [j for j, weight in enumerate(claim.weights if claim else ()) if weight]
    no_costs = replace(form, c=(Fraction(0),) * problem.n)
    if claim and claim.status == "infeasible":  # its few constraints are enough
        few = ExactBasis(_with_only_rows(no_costs, used), range(len(used)), budget, near)
        if weights := few.reach_region():
            weights = {used[k]: weight for k, weight in weights.items() if k < len(used)}
            return Repair(Certificate("infeasible", weights=spread(weights)), few.pivots)
    basis = ExactBasis(form, dict.fromkeys([*used, *working]), budget, near)
    if weights := basis.reach_region():
        return Repair(Certificate("infeasible", weights=spread(weights)), basis.pivots)
    is_claimed = claim and claim.status == "unbounded"
    if ray := (claim and is_claimed and _ray_near(form, claim.ray, budget)) or basis.optimise():
        proof = Certificate("unbounded", list(map(fraction, basis.x)), ray=list(map(fraction, ray)))
    else:
        y = dict(zip(basis.members, basis.multipliers(), strict=True))
        proof = Certificate("optimal", list(map(fraction, basis.x)), spread(y))
    return Repair(proof, basis.pivots)


def _with_only_rows(form: NormalForm, rows: Sequence[int]) -> NormalForm:
    return NormalForm(
        form.c,
        tuple(form.rows[j] for j in rows),
        tuple(form.b[j] for j in rows),
        tuple(form.equations[j] for j in rows),
    )


def _ray_near(form: NormalForm, ray: Sequence[Number], budget: Budget) -> list[Exact] | None:
    """Finds a point of the recession cone at which the objective gains at least half as much."""
    near = [_decimal(float(value)) for value in ray]
    gain = -sum(c * d for c, d in zip(form.c, near, strict=True))
    if gain <= 0:
        return None
    descent = tuple((i, -c) for i, c in enumerate(form.c) if c)
    zeros = (Fraction(0),) * len(form.b)
    rows, b, equations = (*form.rows, descent), (*zeros, gain / 2), (*form.equations, False)
    terms = ([value * near[i] for i, value in row if near[i]] for row in form.rows)
    along = [j for j, row in enumerate(terms) if abs(sum(row)) * 10**9 <= sum(map(abs, row))]
    basis = ExactBasis(
        NormalForm((Fraction(0),) * len(ray), rows, b, equations), along, budget, near
    )
    return None if basis.reach_region() else basis.x


def _decimal(value: float) -> Fraction:
    """Gives a float as a short decimal, since 0.1 is more likely meant than the nearest double."""
    return Fraction(f"{value:.15g}") if isfinite(value) else Fraction(0)
