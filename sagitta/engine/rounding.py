"""Says when a problem is infeasible only because a number such as 100/3 was written rounded."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from sagitta.model.numbers import Number, as_fraction
from sagitta.model.problem import Constraint, Problem
from sagitta.verify.certificate import Certificate

_LARGEST_DENOMINATOR = 1000
_MOST_DECIMALS = 20
_NARROW = 1e-8
_SMALL = 10_000  # m·n, up to which a second solve costs little


def rounding_note(
    problem: Problem, proof: Certificate, is_feasible: Callable[[Problem], bool]
) -> str | None:
    """Says so if the problem is infeasible only because of rounded numbers."""
    used = [
        (row, weight)
        for row, weight in zip(problem.constraints, proof.weights, strict=True)
        if weight
    ]
    numbers = dict.fromkeys(
        abs(as_fraction(v)) for row, _ in used for _, v in (*row.terms, (0, row.rhs))
    )
    decimals = {value: digits for value in numbers if (digits := _decimals(value))}
    if not decimals:
        return None
    sides = [row.sign * row.rhs * as_fraction(weight) for row, weight in used]
    gap = abs(sum(sides)) / (sum(map(abs, sides)) or 1)
    meant = {v: f for v, digits in decimals.items() if (f := _fraction_for(v, digits))}
    is_worth_it = problem.m * problem.n <= _SMALL or gap < _NARROW
    if meant and is_worth_it and is_feasible(_with_fractions(problem, meant)):
        pairs = [f"{f} for {_as_decimal(v, decimals[v])}" for v, f in list(meant.items())[:3]]
        more = ", …" if len(meant) > 3 else ""
        return (
            f"It is infeasible only by rounding. Write {', '.join(pairs)}{more}"
            " (in an LP or MPS file, multiply the row by the denominator)."
        )
    if gap < _NARROW and max(decimals.values()) > 5:
        return (
            "The constraints miss each other by a hair, which may come from rounding. If a number "
            "stands for a fraction, write that, as in 100/3."
        )
    return None


def _decimals(value: Number) -> int:
    """Counts a number's decimal places, if they are two or more."""
    if not isinstance(value, Fraction) or 10 % value.denominator == 0:
        return 0
    return next((k for k in range(2, _MOST_DECIMALS) if 10**k % value.denominator == 0), 0)


def _fraction_for(value: Fraction, digits: int) -> Fraction | None:
    """Finds a fraction so simple that it is unlikely to lie this near by chance."""
    most = min(int(10 ** (digits / 2) / 3), _LARGEST_DENOMINATOR)
    simple = value.limit_denominator(most)
    # The last digits of a double are noise.
    is_near = abs(simple - value) < max(Fraction(1, 10**digits), value / 10**15)
    return simple if is_near and simple != value and simple.denominator > 1 else None


def _as_decimal(value: Fraction, digits: int) -> str:
    whole, rest = divmod(int(value * 10**digits), 10**digits)
    return f"{whole}.{rest:0{digits}}"


def _with_fractions(problem: Problem, meant: dict[Fraction, Fraction]) -> Problem:
    both: dict[Any, Number] = {**meant} | {-value: -simple for value, simple in meant.items()}

    def row(old: Constraint) -> Constraint:
        terms = tuple((i, both.get(value, value)) for i, value in old.terms)
        return replace(old, terms=terms, rhs=both.get(old.rhs, old.rhs))

    return replace(problem, constraints=tuple(map(row, problem.constraints)))
