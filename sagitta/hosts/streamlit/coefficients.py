"""The problem as an editable table, in step with its text."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from sagitta.app.screens.screen import Screen
from sagitta.app.state.coefficient_cells import (
    RELATIONS,
    Cells,
    from_cells,
    to_cells,
    with_new_variable,
)
from sagitta.app.state.editor import EditorState
from sagitta.hosts.streamlit.widgets import attempt, button
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.teaching.answers.reader import read_entry

MOST_VARIABLES, MOST_CONSTRAINTS = 40, 300


@dataclass
class _Sheet:
    """The grid keeps its own edits, so it is rebuilt only when the problem changes elsewhere."""

    key: str
    cells: list[Cells]
    shows: Problem
    error: InputError | None = None
    numbers: dict[tuple[int, str], Any] = field(default_factory=dict)  # each cell's last good one


def coefficient_table(screen: Screen) -> None:
    editor = screen.visitor.editor
    problem = editor.loaded.reading.problem
    if problem.n > MOST_VARIABLES or problem.m > MOST_CONSTRAINTS:
        screen.note(
            f"The table takes up to {MOST_VARIABLES} variables and {MOST_CONSTRAINTS} constraints. "
            "Edit this problem as text."
        )
        return
    sheet: _Sheet | None = st.session_state.get("sheet")
    if sheet is None or sheet.shows != problem or sheet.key not in st.session_state:
        key = f"sheet-{editor.revision}-{editor.loaded.identity}"
        sheet = st.session_state["sheet"] = _Sheet(key, to_cells(problem), problem)
    columns: dict[str, Any] = {
        f"v{i}": st.column_config.TextColumn(name) for i, name in enumerate(problem.variables)
    }
    columns["relation"] = st.column_config.SelectboxColumn(
        "", options=[*RELATIONS, "min", "max"], default="≤"
    )
    columns["rhs"] = st.column_config.TextColumn("RHS")
    columns["name"] = st.column_config.TextColumn("name")
    st.data_editor(
        sheet.cells,
        key=sheet.key,
        column_config=columns,
        num_rows="dynamic",
        hide_index=True,
        on_change=attempt,
        args=(_take_edits, editor, sheet),
    )
    if sheet.error:
        screen.refusal(sheet.error)
    st.caption("The row marked min or max is the objective, with its constant on the right.")
    button(
        "Add a variable",
        editor.edit,
        with_new_variable(problem),
        disabled=bool(sheet.error),
        key="once-widen",
    )


def has_bad_cell(editor: EditorState) -> bool:
    """Tells whether the table shows an edit that the problem could not take."""
    sheet: _Sheet | None = st.session_state.get("sheet")
    if sheet is None or sheet.key not in st.session_state:
        return False
    return sheet.error is not None and sheet.shows == editor.loaded.reading.problem


def undo_bad_cell(editor: EditorState) -> None:
    """Takes back a bad cell, which is in no history."""
    st.session_state.pop("sheet", None)
    editor.revision += 1  # for a grid with a new key, and so no edits


def _take_edits(editor: EditorState, sheet: _Sheet) -> None:
    edits = st.session_state[sheet.key]
    rows = {
        k: row | edits["edited_rows"].get(k, {})
        for k, row in enumerate(sheet.cells)
        if k not in edits["deleted_rows"]
    }
    rows |= dict(enumerate(edits["added_rows"], len(sheet.cells)))
    sheet.error = None
    good = [_without_bad_cells(sheet, k, row) for k, row in rows.items()]
    for cells in (list(rows.values()), good):  # a bad cell holds up no other
        try:
            sheet.shows = from_cells(sheet.shows, cells)
        except InputError as error:
            sheet.error = sheet.error or error
        else:
            editor.edit(sheet.shows)
            return


def _without_bad_cells(sheet: _Sheet, k: int, row: Cells) -> Cells:
    first = sheet.cells[k] if k < len(sheet.cells) else {}
    for key in row.keys() - {"relation", "name"}:
        with suppress(InputError):
            read_entry(str(row[key] or "").strip() or "0")
            sheet.numbers[k, key] = row[key]
    return {
        key: text if key in ("relation", "name") else sheet.numbers.get((k, key), first.get(key))
        for key, text in row.items()
    }
