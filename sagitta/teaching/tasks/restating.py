"""A teacher's problem in the form that a task needs, with what the student must be told of that."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from sagitta.model.duality import sign_constraint, sign_constraints, signs_of
from sagitta.model.problem import Constraint, Problem, terms_of
from sagitta.model.slacks import main_rows
from sagitta.story.text.tree import Text, linear, say, variable

PRIME = "′"


class Restated(NamedTuple):
    """A problem as a sheet states it."""

    problem: Problem
    places: Mapping[int, int]  # where each of the given constraints now stands
    remarks: Text


def as_given(problem: Problem) -> Restated:
    """Leaves a problem as it is."""
    return Restated(problem, {j: j for j in range(problem.m)}, [])


def with_signs_last(problem: Problem) -> Restated:
    """Puts the constraints that only give a variable its sign after the others."""
    signs, rows = sorted(sign_constraints(problem).items()), main_rows(problem)
    constraints = [problem.constraints[j] for j in rows]
    constraints += [sign_constraint(i, signs_of(problem)[i]) for i, _ in signs]
    places = {j: k for k, j in enumerate([*rows, *(j for _, j in signs)])}
    return Restated(replace(problem, constraints=tuple(constraints)), places, [])


def in_nonnegative_variables(problem: Problem) -> Restated:
    """Writes x ≤ 0 as −x′, and a free x as x′ − x″, as books do before the first tableau."""
    rows, columns, remarks = main_rows(problem), list[tuple[str, int, int]](), Text()
    for i, (name, sign) in enumerate(zip(problem.variables, signs_of(problem), strict=True)):
        if sign > 0 or (not sign and _is_bounded_above_zero(problem, i)):
            columns.append((name, i, 1))
            continue
        parts = [(name + PRIME, i, sign or 1), *([] if sign else [(name + 2 * PRIME, i, -1)])]
        columns += parts
        remarks += say(
            "Since {x} "
            + ("is at most 0" if sign else "may be negative")
            + ", it is written {to}. ",
            x=variable(name),
            to=linear((factor, variable(part)) for part, _, factor in parts),
        )
    constraints = [
        replace(row, terms=terms_of(f * dict(row.terms).get(i, 0) for _, i, f in columns))
        for row in (problem.constraints[j] for j in rows)
    ]
    restated = replace(
        problem,
        variables=tuple(name for name, _, _ in columns),
        objective=tuple(factor * problem.objective[i] for _, i, factor in columns),
        constraints=(*constraints, *(sign_constraint(k, 1) for k in range(len(columns)))),
    )
    sources = [i for _, i, _ in columns]
    places = {j: k for k, j in enumerate(rows)}
    places |= {j: len(rows) + sources.index(i) for i, j in sign_constraints(problem).items()}
    return Restated(restated, places, remarks)


def _is_bounded_above_zero(problem: Problem, i: int) -> bool:
    """Tells whether a bound such as x ≥ 2 keeps a variable from being negative."""
    form = problem.normal_form
    return any(
        len(row) == 1 and row[0][0] == i and row[0][1] > 0 and b >= 0
        for row, b in zip(form.rows, form.b, strict=True)
    )


def without_equations(before: Restated) -> Restated:
    """Writes each equation as two inequalities."""
    constraints, starts = list[Constraint](), []
    for row in before.problem.constraints:
        starts.append(len(constraints))
        is_equation = row.relation == "="
        constraints += (
            [replace(row, relation="<="), replace(row, relation=">=")] if is_equation else [row]
        )
    if len(constraints) == before.problem.m:
        return before
    return Restated(
        replace(before.problem, constraints=tuple(constraints)),
        {j: starts[k] for j, k in before.places.items()},
        [*before.remarks, "Each equation is written as two inequalities. "],
    )
