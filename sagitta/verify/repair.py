"""Seeks an exact certificate near a float one. It proves nothing: the checker judges its finds."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction

from sagitta.model.problem import Number, Problem
from sagitta.verify.certificate import Certificate

_MOST_PIVOTS = 2_000
# Terms, a relation and a right-hand side.
_Condition = tuple[Iterable[tuple[int, Number]], str, Number]


def repaired(problem: Problem, proof: Certificate) -> Certificate | None:
    """A certificate of the same verdict in exact numbers, if one is found. Needs rational data."""
    repairs = {"optimal": _optimal, "infeasible": _infeasible, "unbounded": _unbounded}
    return repairs[proof.status](problem, proof)


def _unbounded(problem: Problem, proof: Certificate) -> Certificate | None:
    cost = problem.normal_form.c
    gain = sum(c * Fraction(d) for c, d in zip(cost, proof.ray, strict=True))
    cone: list[_Condition] = [(row.terms, row.relation, 0) for row in problem.constraints]
    x = _satisfying(_region(problem), proof.x)
    ray = x and _satisfying([*cone, (enumerate(cost), "<=", -abs(gain) or -1)], proof.ray)
    return Certificate("unbounded", x=x, ray=ray) if x and ray else None


def _infeasible(problem: Problem, proof: Certificate) -> Certificate | None:
    used = [j for j, weight in enumerate(proof.weights) if weight]
    bound = [(j, problem.normal_form.b[j]) for j in used]
    excess = sum(b * Fraction(proof.weights[j]) for j, b in bound)
    conditions = [*_dual(problem, used, [0] * problem.n), (bound, ">=", abs(excess) or 1)]
    weights = _satisfying(conditions, proof.weights)
    return Certificate("infeasible", weights=weights) if weights else None


def _optimal(problem: Problem, proof: Certificate) -> Certificate | None:
    """First on the constraints that the floats gave a weight, and failing that on any."""
    form, n = problem.normal_form, problem.n
    used = [j for j, weight in enumerate(proof.weights) if weight]
    x = _satisfying(_region(problem, tight=used), proof.x)
    weights = _satisfying(_dual(problem, used, form.c), proof.weights)
    if x is not None and weights is not None:
        return Certificate("optimal", x, weights)
    no_gap = ([*enumerate(form.c), *((n + j, -b) for j, b in enumerate(form.b))], "<=", 0)
    conditions = [*_region(problem), *_dual(problem, range(problem.m), form.c, first=n), no_gap]
    both = _satisfying(conditions, [*proof.x, *proof.weights])
    return Certificate("optimal", both[:n], both[n:]) if both else None


def _region(problem: Problem, tight: Sequence[int] = ()) -> list[_Condition]:
    rows = enumerate(problem.constraints)
    return [(row.terms, "=" if j in tight else row.relation, row.rhs) for j, row in rows]


def _dual(
    problem: Problem, used: Sequence[int], target: Sequence[Number], first: int = 0
) -> list[_Condition]:
    """Weights on these constraints make the target. Weight j is the variable `first` + j."""
    form = problem.normal_form
    sums: list[list[tuple[int, Number]]] = [[] for _ in target]
    for j in used:
        for i, value in form.rows[j]:
            sums[i].append((first + j, value))
    signs: list[_Condition] = [([(first + j, 1)], ">=", 0) for j in used if not form.equations[j]]
    return [*signs, *((terms, "=", c) for terms, c in zip(sums, target, strict=True))]


def _satisfying(conditions: list[_Condition], start: Sequence[Number]) -> list[Fraction] | None:
    """Moves `start`, in exact numbers, onto one broken condition after another.

    Each condition's left side is a variable, after those of `start`. Least indices make it finite.
    """
    from flint import fmpq

    def exact(value: Number) -> Number:
        return fmpq(*value.as_integer_ratio())

    values = dict(enumerate(map(exact, start)))
    lower, upper, table = {}, {}, {}
    for k, (terms, relation, rhs) in enumerate(conditions, len(start)):
        table[k] = {i: exact(value) for i, value in terms if value}
        values[k] = sum(value * values[i] for i, value in table[k].items())
        if relation != "<=":
            lower[k] = exact(rhs)
        if relation != ">=":
            upper[k] = exact(rhs)

    def outside(k: int) -> bool:
        return (k in lower and values[k] < lower[k]) or (k in upper and values[k] > upper[k])

    def can_move(i: int, up: bool) -> bool:
        return values[i] != (upper if up else lower).get(i)

    for _ in range(_MOST_PIVOTS):
        k = min(filter(outside, table), default=-1)
        if k < 0:
            return [Fraction(int(values[i].p), int(values[i].q)) for i in range(len(start))]
        row, shortfall = table.pop(k), (lower[k] if k in lower else upper[k]) - values[k]
        movable = [i for i, value in row.items() if can_move(i, value * shortfall > 0)]
        if not movable:
            return None
        # A variable of `start` never leaves again, so any will do: the largest term moves least.
        own = [i for i in movable if i < len(start)]
        i = max(own, key=lambda i: abs(row[i] * values[i])) if own else min(movable)
        pivot = row.pop(i)
        solved = {other: -value / pivot for other, value in row.items()} | {k: 1 / pivot}
        values[k] += shortfall
        for other, entries in table.items():
            if factor := entries.pop(i, 0):
                values[other] += factor * shortfall / pivot
                for column, value in solved.items():
                    if total := entries.pop(column, 0) + factor * value:
                        entries[column] = total
        values[i] += shortfall / pivot
        table[i] = solved
    return None
