"""A problem's dual as textbooks write it."""

from fractions import Fraction

from sagitta.model.errors import InputError
from sagitta.model.numbers import Number
from sagitta.model.problem import Constraint, Problem, Relation, terms_of


def sign_constraints(problem: Problem) -> dict[int, int]:
    """Gives for each variable with a constraint x ≥ 0 or x ≤ 0, the first such constraint."""
    found: dict[int, int] = {}
    for j, row in enumerate(problem.constraints):
        if len(row.terms) == 1 and not row.rhs and row.relation != "=":
            found.setdefault(row.terms[0][0], j)
    return found


def signs_of(problem: Problem) -> tuple[int, ...]:
    """Gives 1 for each variable with a constraint x ≥ 0, −1 for x ≤ 0, and 0 for any other."""
    found, rows = sign_constraints(problem), problem.normal_form.rows
    return tuple(
        0 if i not in found else 1 if rows[found[i]][0][1] > 0 else -1 for i in range(problem.n)
    )


def sign_constraint(i: int, sign: int) -> Constraint:
    """Makes the constraint that gives variable i a sign."""
    return Constraint(((i, Fraction(1)),), ">=" if sign > 0 else "<=", Fraction(0))


def dual_of(problem: Problem) -> Problem:
    """Gives the dual, whose yⱼ is constraint j's shadow price. A sign constraint gets none."""
    problem.require_continuous("the dual")
    signs = sign_constraints(problem)
    priced = sorted(set(range(problem.m)) - set(signs.values()))
    if not priced:
        raise InputError("the dual has no variables, since the only constraints are signs")
    columns: list[dict[int, Number]] = [{} for _ in problem.variables]
    for k, j in enumerate(priced):
        for i, value in problem.constraints[j].terms:
            columns[i][k] = value
    rows = []
    for i, column in enumerate(columns):
        relation: Relation = "="
        if i in signs:
            non_negative = problem.normal_form.rows[signs[i]][0][1] > 0
            relation = "<=" if non_negative == (problem.sense == "min") else ">="
        rows.append(Constraint(terms_of(column), relation, problem.objective[i]))
    for k, j in enumerate(priced):
        if problem.constraints[j].relation != "=":
            relation = ">=" if problem.shadow_price(j, 1) > 0 else "<="
            rows.append(Constraint(((k, Fraction(1)),), relation, Fraction(0)))
    letter = dual_letter(problem)
    return Problem(
        tuple(f"{letter}{j + 1}" for j in priced),
        tuple(problem.constraints[j].rhs for j in priced),
        tuple(rows),
        "min" if problem.sense == "max" else "max",
        problem.constant,
        f"dual of {problem.name}",
        has_decimals=problem.has_decimals,
        float_only=problem.float_only,
    )


def dual_letter(problem: Problem) -> str:
    clash = any(name[:1] == "y" and name[1:].isdigit() for name in problem.variables)
    return "u" if clash else "y"
