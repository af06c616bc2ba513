"""The problem as an editable table, in step with its text."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count
from typing import Any

import streamlit as st

from sagitta import formats
from sagitta.model.errors import InputError
from sagitta.model.problem import Constraint, Problem, Relation, terms_of
from sagitta.story.statement import SIGNS
from sagitta.ui import messages
from sagitta.ui.session import Session

MOST_VARIABLES, MOST_CONSTRAINTS = 40, 300
_RELATIONS: dict[str, Relation] = {"≤": "<=", "≥": ">=", "=": "="}
Cells = dict[str, Any]


@dataclass
class _Sheet:
    """The grid keeps its own edits, so it is rebuilt only when the problem changes elsewhere."""

    key: str
    cells: list[Cells]
    shows: Problem
    error: InputError | None = None


def coefficient_table(visitor: Session) -> None:
    problem = visitor.subject.reading.problem
    if problem.n > MOST_VARIABLES or problem.m > MOST_CONSTRAINTS:
        messages.note(
            f"The table takes up to {MOST_VARIABLES} variables and {MOST_CONSTRAINTS} constraints. "
            "Edit this problem as text."
        )
        return
    sheet: _Sheet | None = st.session_state.get("sheet")
    if sheet is None or sheet.shows != problem or sheet.key not in st.session_state:
        key = f"sheet-{visitor.revision}-{visitor.subject.identity}"
        sheet = st.session_state["sheet"] = _Sheet(key, to_cells(problem), problem)
    columns: dict[str, Any] = {
        f"v{i}": st.column_config.TextColumn(name) for i, name in enumerate(problem.variables)
    }
    columns["relation"] = st.column_config.SelectboxColumn(
        "", options=[*_RELATIONS, "min", "max"], default="≤"
    )
    columns["rhs"] = st.column_config.TextColumn("right side")
    columns["name"] = st.column_config.TextColumn("name")
    st.data_editor(
        sheet.cells,
        key=sheet.key,
        column_config=columns,
        num_rows="dynamic",
        hide_index=True,
        on_change=_take_edits,
        args=(visitor, sheet),
    )
    if sheet.error:
        messages.error(sheet.error)
    st.caption("The row marked min or max is the objective, with its constant on the right.")
    st.button(
        "Add a variable",
        on_click=lambda: visitor.open_problem(_widened(problem)),
        disabled=bool(sheet.error),
    )


def _take_edits(visitor: Session, sheet: _Sheet) -> None:
    edits = st.session_state[sheet.key]
    cells = [
        row | edits["edited_rows"].get(k, {})
        for k, row in enumerate(sheet.cells)
        if k not in edits["deleted_rows"]
    ]
    try:
        sheet.shows, sheet.error = from_cells(sheet.shows, cells + edits["added_rows"]), None
        visitor.open_problem(sheet.shows)
    except InputError as error:
        sheet.error = error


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
            return formats.read_number(text(cells[line], key) or "0")
        except InputError as error:
            above = sum(text(row, "relation") not in ("min", "max") for row in cells[: line + 1])
            is_objective = text(cells[line], "relation") in ("min", "max")
            where = "the objective" if is_objective else f"constraint {above}"
            raise InputError(f"{where}, column {column}: {error}") from None

    objectives, rows = [], []
    for line, row in enumerate(cells):
        values = tuple(number(line, f"v{i}", name) for i, name in enumerate(problem.variables))
        relation, rhs = text(row, "relation") or "≤", number(line, "rhs", "right side")
        if relation in _RELATIONS:
            rows.append(Constraint(terms_of(values), _RELATIONS[relation], rhs, text(row, "name")))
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


def _widened(problem: Problem) -> Problem:
    name = next(f"x{k}" for k in count(problem.n + 1) if f"x{k}" not in problem.variables)
    return replace(
        problem, variables=(*problem.variables, name), objective=(*problem.objective, Fraction(0))
    )
