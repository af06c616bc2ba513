"""What is true in exact numbers of a run in floats.

A problem that misses feasibility by 1e-12 has a float certificate of optimality as good as any.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from numbers import Rational

from sagitta.model.numbers import Number, as_fraction
from sagitta.model.problem import Problem
from sagitta.verify.certificate import Certificate

_OBJECTIVE_SLACK = Fraction(1, 10**7)


def has_exact_data(problem: Problem) -> bool:
    kinds = set(map(type, _entries(problem)))
    return not problem.float_only and all(issubclass(kind, Rational) for kind in kinds)


def _entries(problem: Problem) -> Iterator[Number]:
    yield from problem.objective
    for row in problem.constraints:
        yield row.rhs
        yield from (value for _, value in row.terms)


def agrees(problem: Problem, claim: Certificate, truth: Certificate) -> bool:
    """Tells whether the verdicts are the same, and the optima differ only by rounding."""
    if claim.status != truth.status or claim.status != "optimal":
        return claim.status == truth.status
    form = problem.normal_form
    pairs = (*zip(form.c, claim.x, strict=True), *zip(form.b, claim.weights, strict=True))
    size = sum((abs(as_fraction(a) * Fraction(float(v))) for a, v in pairs if a and v), Fraction(0))
    room = _OBJECTIVE_SLACK * size
    claimed = problem.value_at([Fraction(float(v)) for v in claim.x])
    return bool(abs(problem.value_at(truth.x) - claimed) <= room)


def rounded(problem: Problem, proof: Certificate) -> Certificate | None:
    """Rounds a certificate to floats. None where they cannot hold it."""
    try:
        if proof.status == "optimal":
            float(sum(abs(c * v) for c, v in zip(problem.objective, proof.x, strict=True)))
        parts = [[float(value) for value in part] for part in (proof.x, proof.weights, proof.ray)]
    except OverflowError:
        return None
    exact = (*proof.x, *proof.weights, *proof.ray)
    if any(value and not near for value, near in zip(exact, chain(*parts), strict=True)):
        return None
    return replace(proof, x=parts[0], weights=parts[1], ray=parts[2])
