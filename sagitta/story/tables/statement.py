"""A problem, typeset as the user gave it."""

from sagitta.model.problem import Problem
from sagitta.story.schema import Table, TableRow
from sagitta.story.text.tree import (
    Node,
    Text,
    badge,
    brief,
    cell,
    commas,
    decimals_if,
    formula,
    linear,
    variable,
)

SIGNS = {"<=": "≤", ">=": "≥", "=": "="}
SHOWN_CONSTRAINTS = 40
SHOWN_TERMS = 16


def objective(problem: Problem) -> Node:
    """Writes the objective as a formula."""
    pairs = zip(problem.objective, problem.variables, strict=True)
    terms = [(value, variable(name)) for value, name in pairs if value]
    return linear([*terms, (problem.constant, None)], SHOWN_TERMS)


def left_side(problem: Problem, j: int) -> Node:
    """Writes the left side of constraint j."""
    terms = problem.constraints[j].terms
    return linear(((v, variable(problem.variables[i])) for i, v in terms), SHOWN_TERMS)


def constraint(problem: Problem, j: int) -> Node:
    """Writes constraint j as a formula."""
    row, left = problem.constraints[j], left_side(problem, j)
    return formula("{left}{sign}{rhs}", left=left, sign=("o", SIGNS[row.relation]), rhs=row.rhs)


def brief_constraint(problem: Problem, j: int) -> str:
    """Writes constraint j in one line of plain text, for a picture."""
    return brief(constraint(problem, j))


def statement(problem: Problem, title: str = "The problem", *, numbered: bool = True) -> Table:
    """Makes the table that states a problem."""
    with decimals_if(problem.has_decimals):
        goal = objective(problem)
        shown = [constraint(problem, j) for j in range(min(problem.m, SHOWN_CONSTRAINTS))]
    rows: list[TableRow] = [{"cells": [[problem.sense], cell(goal)], "style": "objective"}]
    for j, (row, node) in enumerate(zip(problem.constraints, shown, strict=False)):
        written: Text = cell(node) + ([f"  ({row.name})"] if row.name else [])
        rows.append({"cells": [[badge(j)] if numbered else [], written]})
        if numbered:
            rows[-1]["constraint"] = j + 1
    if problem.integers:
        names = commas(list(map(variable, problem.integer_names)), SHOWN_TERMS)
        rows.append({"cells": [[], [*names, " integer"]]})
    table: Table = {"title": [title], "head": [], "rows": rows, "style": "statement"}
    if problem.m > SHOWN_CONSTRAINTS:
        table["note"] = [f"The first {SHOWN_CONSTRAINTS} of {problem.m:,} constraints."]
    return table
