"""The three ways to bring a problem in: typed, as a table of coefficients, or from a file."""

from functools import partial

import streamlit as st

from sagitta.app.screens import problem_editor
from sagitta.app.screens.screen import Screen
from sagitta.app.state.visitor import Visitor
from sagitta.hosts.streamlit import components
from sagitta.hosts.streamlit.coefficients import coefficient_table, has_bad_cell, undo_bad_cell
from sagitta.hosts.streamlit.widgets import attempt


def editor_panel(screen: Screen) -> None:
    editor, ways = screen.visitor.editor, ["Text", "Table", "File"]
    with st.container(horizontal=True, gap="xsmall", key="editor-bar"):
        way = st.segmented_control(
            "Edit as",
            ways,
            default="Text",
            required=True,
            key="edit-as",
            label_visibility="collapsed",
        )
        st.space("stretch")
        is_bad = way == "Table" and has_bad_cell(editor)
        problem_editor.undo_buttons(screen, partial(undo_bad_cell, editor) if is_bad else None)
    if way == "Table":
        coefficient_table(screen)
    elif way == "File":
        label = "Drop a file here: text, MPS, LP, CSV, xlsx, or Sagitta's JSON"
        if st.file_uploader(
            label, key="upload", on_change=attempt, args=(_open_upload, screen.visitor)
        ):
            problem_editor.file_feedback(screen)
    else:
        if editor.editable_text is not None:
            components.live_text(screen.visitor)
        problem_editor.text_feedback(screen)
    problem_editor.understood(screen)


def _open_upload(visitor: Visitor) -> None:
    if upload := st.session_state["upload"]:
        visitor.open_file(upload.getvalue(), upload.name)
