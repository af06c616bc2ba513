"""Turns a gesture in a 2D picture into a new problem, with numbers that a class can work with."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import atan2, ceil, floor, pi
from typing import Any

from sagitta.model.problem import Constraint, Number, Problem, terms_of

MOST_CONSTRAINTS = 30
SLOPE_SLACK = Fraction(1, 22)
PARALLEL_WITHIN = pi / 90
Pair = tuple[Fraction, Fraction]


def can_edit(problem: Problem) -> bool:
    entries = (value for row in problem.constraints for _, value in row.terms)
    small = problem.n == 2 and problem.m <= MOST_CONSTRAINTS
    return small and not problem.float_only and all(isinstance(v, Fraction) for v in entries)


def corners(problem: Problem) -> list[dict[str, Any]]:
    """The crossings that are vertices of the region, or would be without one constraint."""
    found = []
    for p, q in combinations(range(problem.m), 2):
        if point := _crossing(problem.constraints[p], problem.constraints[q]):
            broken = [j + 1 for j, row in enumerate(problem.constraints) if _breaks(point, row)]
            if len(broken) <= 1:
                found.append(
                    {"point": [*map(float, point)], "of": [p + 1, q + 1], "broken": broken}
                )
    return found


def edited(problem: Problem, gesture: Mapping[str, Any]) -> Problem:
    """`gesture` is what player/js/editor.js reports. Its constraints count from 1."""
    start, end, grain = (_pair(gesture[key]) for key in ("start", "end", "grain"))
    along = (end[0] - start[0], end[1] - start[1])
    rows = list(problem.constraints)
    if gesture["tool"] == "objective":
        downhill = _snapped_direction(along, [_normal(row) for row in rows if row.terms])
        return replace(problem, objective=tuple(-problem.sign * value for value in downhill))
    if gesture["tool"] == "add":
        rows.append(_new_line(problem, start, along, grain))
    elif gesture["tool"] == "remove":
        del rows[gesture["constraint"] - 1]
    else:
        j, corner = gesture["constraint"] - 1, gesture.get("corner")
        vertex = _crossing(*(rows[k - 1] for k in corner)) if corner else None
        rhs = rows[j].left_side(vertex) if vertex else _level(_normal(rows[j]), end, grain)
        rows[j] = replace(rows[j], rhs=Fraction(rhs))
    return replace(problem, constraints=tuple(rows))


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator in an interval, by continued fractions."""
    if ceil(low) <= high:
        return Fraction(ceil(low))
    whole = floor(low)
    return whole + 1 / simplest_between(1 / (high - whole), 1 / (low - whole))


def _level(normal: Pair, through: Pair, grain: Pair) -> Fraction:
    value = normal[0] * through[0] + normal[1] * through[1]
    slack = max(abs(normal[0] * grain[0]), abs(normal[1] * grain[1])) / 2
    return simplest_between(value - slack, value + slack) if slack < 0.5 else Fraction(round(value))


def _snapped_direction(vector: Pair, favoured: Sequence[Pair] = ()) -> Pair:
    """Along a favoured direction if close to one, and otherwise along small whole numbers."""
    for a, b in favoured:
        across, ahead = a * vector[1] - b * vector[0], a * vector[0] + b * vector[1]
        if atan2(abs(across), abs(ahead)) < PARALLEL_WITHIN:
            return (a, b) if ahead > 0 else (-a, -b)
    longer = max(map(abs, vector))
    x, y = (simplest_between(v / longer - SLOPE_SLACK, v / longer + SLOPE_SLACK) for v in vector)
    return x * x.denominator * y.denominator, y * x.denominator * y.denominator


def _new_line(problem: Problem, start: Pair, along: Pair, grain: Pair) -> Constraint:
    """Its feasible side is the one that holds the middle of the region."""
    # The slope is snapped as it looks on the screen, where the axes may be scaled apart.
    aspect = simplest_between(*(abs(grain[0] / grain[1]) * k / 10 for k in (8, 12)))
    dx, dy = _snapped_direction((along[0] / aspect, along[1]))
    normal = (dy * aspect.denominator, -dx * aspect.numerator)
    normal = normal if (normal[0] or normal[1]) > 0 else (-normal[0], -normal[1])
    rhs = _level(normal, (start[0] + along[0] / 2, start[1] + along[1] / 2), grain)
    vertices = [corner["point"] for corner in corners(problem) if not corner["broken"]] or [[0, 0]]
    middle = sum(normal[0] * x + normal[1] * y for x, y in vertices) / len(vertices)
    return Constraint(terms_of(normal), "<=" if middle <= rhs else ">=", rhs)


def _pair(values: Sequence[Number]) -> Pair:
    return Fraction(values[0]), Fraction(values[1])


def _normal(row: Constraint) -> Pair:
    return _pair([dict(row.terms).get(i, 0) for i in range(2)])


def _crossing(first: Constraint, second: Constraint) -> Pair | None:
    (a, b), (c, d) = _normal(first), _normal(second)
    if not (determinant := a * d - b * c):
        return None
    return (first.rhs * d - b * second.rhs) / determinant, (
        a * second.rhs - first.rhs * c
    ) / determinant


def _breaks(point: Pair, row: Constraint) -> bool:
    excess = row.sign * (row.left_side(point) - row.rhs)
    return bool(excess < 0 or (excess and row.relation == "="))
