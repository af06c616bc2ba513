"""Bringing a problem in: typed, from a file, or as a table of coefficients."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

import streamlit as st

from sagitta import formats
from sagitta.app.screens import menus
from sagitta.app.state.editor import EditorState
from sagitta.app.state.visitor import Visitor
from sagitta.hosts.streamlit import components, messages
from sagitta.hosts.streamlit.coefficients import coefficient_table, has_bad_cell, undo
from sagitta.hosts.streamlit.widgets import attempt, bound, button
from sagitta.model import limits
from sagitta.model.errors import InputError
from sagitta.story.tables.statement import statement


def editor(visitor: Visitor) -> None:
    bench = visitor.bench
    with st.container(horizontal=True, gap="xsmall", key="editor-bar"):
        way = st.segmented_control(
            "Edit as",
            ["Text", "Table", "File"],
            default="Text",
            required=True,
            key="edit-as",
            label_visibility="collapsed",
        )
        st.space("stretch")
        can_undo = bench.history.can_undo or (way == "Table" and has_bad_cell(bench))
        button("Undo", undo, bench, disabled=not can_undo, key="undo")
        button("Redo", bench.redo, disabled=not bench.history.can_redo, key="redo")
    if way == "Table":
        coefficient_table(bench)
    elif way == "File":
        _upload(visitor)
    else:
        _text(visitor)
    if bench.doubts_dashes:
        _both_readings(bench)
    else:
        _understood(bench)


def _text(visitor: Visitor) -> None:
    bench = visitor.bench
    if len(bench.text) > limits.TEXT_CHARACTERS and bench.draft is None:
        messages.note(
            "This problem is too long to edit as text here. Edit its file, and open it again."
        )
        return
    components.live_text(visitor)
    if (error := bench.draft_error) and not bench.doubts_dashes:
        messages.error(error)
        if place := menus.place_of(error, bench.text):
            st.html(place)
        if error.code == "integer":
            button("Solve the relaxation", bench.relax)


def _upload(visitor: Visitor) -> None:
    state = st.session_state

    def load(sheet: str | None, relax: bool = False) -> None:
        upload = state["upload"]
        state["upload-error"], state["upload-sheet"] = None, sheet
        try:
            if upload is not None:
                visitor.open_file(upload.getvalue(), upload.name, relax=relax, sheet=sheet)
        except InputError as error:
            state["upload-error"] = error

    def load_new() -> None:
        sheets = formats.sheets_to_pick(state["upload"].getvalue()) if state["upload"] else []
        state["upload-sheets"] = sheets
        load(sheets[0] if sheets else None)

    st.file_uploader(
        "Drop a file here: text, MPS, LP, CSV, xlsx, or Sagitta's JSON",
        key="upload",
        on_change=attempt,
        args=(load_new,),
    )
    if state["upload"] and (sheets := state.get("upload-sheets")):
        label = menus.sheets_label(sheets)
        bound(st.selectbox, label, "sheet", state["upload-sheet"], load, options=sheets)
    if state["upload"] and (error := state.get("upload-error")):
        messages.error(error)
        if error.code == "integer":
            button("Solve the relaxation", load, state["upload-sheet"], True)


def _both_readings(bench: EditorState) -> None:
    messages.note(
        "Are the dashes bullets or minus signs? Pick the problem that you mean.", "warning"
    )
    words = ("bullets", "minus signs")
    with st.container(horizontal=True, gap="xsmall"):
        for k, word in enumerate(words):
            settle = partial(bench.settle_dashes, as_bullets=not k)
            button(word.capitalize(), settle, key=f"once-dashes-{k}")
    for k, text in enumerate(formats.dash_readings(bench.text)):
        with suppress(InputError):  # which its button then shows, in the text
            problem = formats.read_text(text, relax=True).problem
            components.typeset(f"dashes-{k}", [statement(problem, f"With {words[k]}")])


def _understood(bench: EditorState) -> None:
    reading = bench.subject.reading
    for note in reading.notes:
        messages.note(note)
    if free := menus.about_free_variables(bench):
        messages.note(free[0], "warning")
        button(free[1], bench.add_bounds, key="add-bounds")
    title = "Understood as" if bench.draft is None else "The last problem that could be read"
    components.typeset("understood", [statement(reading.problem, title)])
