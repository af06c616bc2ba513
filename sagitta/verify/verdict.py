"""Whether a run's verdict stands: the checker, and for floats an exact confirmation."""

from __future__ import annotations

from fractions import Fraction

from sagitta.model.problem import Problem
from sagitta.verify.certificate import Certificate, flaw
from sagitta.verify.repair import repaired

# Up to this size a float verdict must also be confirmed in exact numbers.
CONFIRMED_VARIABLES = 20
CONFIRMED_ENTRIES = 2_000
_OBJECTIVE_SLACK = Fraction(1, 10**7)


def objection(problem: Problem, proof: Certificate, *, exact: bool) -> str | None:
    """Why the verdict cannot stand, or None if it can."""
    if exact or not _confirmable(problem, proof):
        return flaw(problem, proof, exact=exact)
    if fault := flaw(problem, proof, exact=False, margin=0):
        return fault
    if not holds_exactly(problem, proof):
        return "it holds only up to rounding errors, and not in exact numbers"
    return None


def holds_exactly(problem: Problem, proof: Certificate) -> bool:
    """Whether an exact certificate, sought from the float one, proves the same verdict.

    A problem that misses feasibility by 1e-12 has a float certificate of optimality as good as any.
    """
    found = repaired(problem, proof)
    if found is None or flaw(problem, found, exact=True):
        return False
    if proof.status != "optimal":
        return True
    form = problem.normal_form
    pairs = (*zip(form.c, proof.x, strict=True), *zip(form.b, proof.weights, strict=True))
    room = _OBJECTIVE_SLACK * sum(abs(a * Fraction(v)) for a, v in pairs)
    claimed = problem.value_at([Fraction(v) for v in proof.x])
    return bool(abs(problem.value_at(found.x) - claimed) <= room)


def _confirmable(problem: Problem, proof: Certificate) -> bool:
    rows = problem.constraints
    if proof.status == "infeasible":
        rows = tuple(row for row, weight in zip(rows, proof.weights, strict=True) if weight)
        small = len(rows) <= CONFIRMED_VARIABLES + 1
    else:
        small = problem.n <= CONFIRMED_VARIABLES and problem.m * problem.n <= CONFIRMED_ENTRIES
    if not small or problem.float_only:
        return False
    entries = (*problem.objective, *(v for row in rows for _, v in (*row.terms, (0, row.rhs))))
    return all(isinstance(value, Fraction | int) for value in entries)
