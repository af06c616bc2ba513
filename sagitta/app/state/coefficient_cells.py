"""A problem as the cells of a table of coefficients, and back."""

from dataclasses import replace
from fractions import Fraction
from itertools import count
from typing import Any

from sagitta.model.errors import InputError
from sagitta.model.problem import Constraint, Problem, Relation, terms_of
from sagitta.story.tables.statement import SIGNS
from sagitta.teaching.answers.reader import read_entry

RELATIONS: dict[str, Relation] = {"≤": "<=", "≥": ">=", "=": "="}
Cells = dict[str, Any]


def to_cells(problem: Problem) -> list[Cells]:
    def written(value: Any) -> str:
        return str(value) if isinstance(value, Fraction) else repr(float(value))

    def line(terms: Any, relation: str, rhs: Any, name: str) -> Cells:
        values = dict(terms)
        entries = {f"v{i}": written(values.get(i, Fraction(0))) for i in range(problem.n)}
        return entries | {"relation": relation, "rhs": written(rhs), "name": name}

    rows = (line(row.terms, SIGNS[row.relation], row.rhs, row.name) for row in problem.constraints)
    return [line(enumerate(problem.objective), problem.sense, problem.constant, ""), *rows]


def from_cells(problem: Problem, cells: list[Cells]) -> Problem:
    def text(row: Cells, key: str) -> str:
        return value.strip() if isinstance(value := row.get(key), str) else ""

    def number(line: int, key: str, column: str) -> Fraction:
        try:
            return read_entry(text(cells[line], key) or "0")
        except InputError as error:
            above = sum(text(row, "relation") not in ("min", "max") for row in cells[: line + 1])
            is_objective = text(cells[line], "relation") in ("min", "max")
            where = "the objective" if is_objective else f"constraint {above}"
            raise InputError(f"{where}, column {column}: {error}") from None

    objectives, rows = [], []
    for line, row in enumerate(cells):
        values = tuple(number(line, f"v{i}", name) for i, name in enumerate(problem.variables))
        relation, rhs = text(row, "relation") or "≤", number(line, "rhs", "right side")
        if relation in RELATIONS:
            rows.append(Constraint(terms_of(values), RELATIONS[relation], rhs, text(row, "name")))
        else:
            objectives.append((values, relation, rhs))
    if len(objectives) != 1:
        raise InputError(f"{len(objectives)} rows are marked min or max", hint="Mark exactly one.")
    costs, sense, constant = objectives[0]
    return Problem(
        problem.variables,
        costs,
        tuple(rows),
        "max" if sense == "max" else "min",
        constant,
        problem.name,
    )


def with_new_variable(problem: Problem) -> Problem:
    name = next(f"x{k}" for k in count(problem.n + 1) if f"x{k}" not in problem.variables)
    return replace(
        problem, variables=(*problem.variables, name), objective=(*problem.objective, Fraction(0))
    )
