"""The problem as an editable table, in step with its text."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import streamlit as st

from sagitta.app.cells import RELATIONS, Cells, from_cells, to_cells, widened
from sagitta.app.workbench import Workbench
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.ui import messages
from sagitta.ui.widgets import attempt, button

MOST_VARIABLES, MOST_CONSTRAINTS = 40, 300


@dataclass
class _Sheet:
    """The grid keeps its own edits, so it is rebuilt only when the problem changes elsewhere."""

    key: str
    cells: list[Cells]
    shows: Problem
    error: InputError | None = None


def coefficient_table(bench: Workbench) -> None:
    problem = bench.subject.reading.problem
    if problem.n > MOST_VARIABLES or problem.m > MOST_CONSTRAINTS:
        messages.note(
            f"The table takes up to {MOST_VARIABLES} variables and {MOST_CONSTRAINTS} constraints. "
            "Edit this problem as text."
        )
        return
    sheet: _Sheet | None = st.session_state.get("sheet")
    if sheet is None or sheet.shows != problem or sheet.key not in st.session_state:
        key = f"sheet-{bench.revision}-{bench.subject.identity}"
        sheet = st.session_state["sheet"] = _Sheet(key, to_cells(problem), problem)
    columns: dict[str, Any] = {
        f"v{i}": st.column_config.TextColumn(name) for i, name in enumerate(problem.variables)
    }
    columns["relation"] = st.column_config.SelectboxColumn(
        "", options=[*RELATIONS, "min", "max"], default="≤"
    )
    columns["rhs"] = st.column_config.TextColumn("right side")
    columns["name"] = st.column_config.TextColumn("name")
    st.data_editor(
        sheet.cells,
        key=sheet.key,
        column_config=columns,
        num_rows="dynamic",
        hide_index=True,
        on_change=attempt,
        args=(_take_edits, bench, sheet),
    )
    if sheet.error:
        messages.error(sheet.error)
    st.caption("The row marked min or max is the objective, with its constant on the right.")
    button(
        "Add a variable", bench.edit, widened(problem), disabled=bool(sheet.error), key="once-widen"
    )


def _take_edits(bench: Workbench, sheet: _Sheet) -> None:
    edits = st.session_state[sheet.key]
    cells = [
        row | edits["edited_rows"].get(k, {})
        for k, row in enumerate(sheet.cells)
        if k not in edits["deleted_rows"]
    ]
    try:
        sheet.shows, sheet.error = from_cells(sheet.shows, cells + edits["added_rows"]), None
        bench.edit(sheet.shows)
    except InputError as error:
        sheet.error = error
