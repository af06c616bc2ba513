"""Bringing a problem in: typed, from a file, or as a table of coefficients."""

from __future__ import annotations

from html import escape

import streamlit as st

from sagitta import formats
from sagitta.formats import links
from sagitta.model import limits
from sagitta.model.errors import InputError, IntegerVariablesError
from sagitta.story.statement import statement
from sagitta.ui import components, messages, shell
from sagitta.ui.coefficients import coefficient_table
from sagitta.ui.session import Session
from sagitta.ui.widgets import attempt

EXCERPT = 28  # characters on each side of a mistake


def editor(visitor: Session) -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        way = st.segmented_control(
            "Edit as",
            ["Text", "Table", "File"],
            default="Text",
            required=True,
            key="edit-as",
            label_visibility="collapsed",
        )
        st.button("Undo", on_click=visitor.undo, disabled=not visitor.history, key="undo")
    if way == "Table":
        coefficient_table(visitor)
    elif way == "File":
        _upload(visitor)
    else:
        _text(visitor)
    _understood(visitor)


def _read(visitor: Session, text: str, *, relax: bool, typed: bool) -> None:
    name = "typed" if visitor.place.text is None else visitor.place.problem
    try:
        visitor.open(visitor.elsewhere(name, text, relax=relax), typed=typed)
    except InputError as error:
        visitor.draft, visitor.draft_error = text, error


def _text(visitor: Session) -> None:
    error, text = visitor.draft_error, visitor.text
    if len(text) > limits.TEXT_CHARACTERS and error is None:
        messages.note(
            "This problem is too long to edit as text here. Edit its file, and open it again."
        )
        return
    data = {
        "text": text,
        "invalid": error is not None,
        "base": visitor.subject.identity,
        "revision": visitor.revision,
    }
    components.live_text(
        "typing", data, lambda typed: _read(visitor, typed, relax=visitor.place.relax, typed=True)
    )
    if error is None:
        return
    messages.error(error)
    _point_at(text, error)
    if isinstance(error, IntegerVariablesError):
        st.button(
            "Solve the relaxation", on_click=lambda: _read(visitor, text, relax=True, typed=True)
        )


def _point_at(text: str, error: InputError) -> None:
    lines = text.splitlines()
    if error.line is None or not 0 < error.line <= len(lines):
        return
    line, at = lines[error.line - 1], (error.column or 1) - 1
    before, after = line[max(0, at - EXCERPT) : at], line[at + 1 : at + EXCERPT]
    spot = escape(line[at : at + 1] or " ")
    st.html(f'<pre class="sagitta-place">{escape(before)}<mark>{spot}</mark>{escape(after)}</pre>')


def _upload(visitor: Session) -> None:
    def load(relax: bool = False) -> None:
        upload = st.session_state["upload"]
        st.session_state["upload-error"] = None
        if upload is None:
            return
        try:
            _open_file(visitor, upload.getvalue(), upload.name, relax=relax)
        except InputError as error:
            st.session_state["upload-error"] = error

    st.file_uploader(
        "Drop a file here: text, MPS, LP, CSV, xlsx, or Sagitta's JSON",
        key="upload",
        on_change=load,
    )
    if st.session_state.pop("opened-comparison", False):
        shell.go_to("compare")
    if error := st.session_state.get("upload-error"):
        messages.error(error)
        if isinstance(error, IntegerVariablesError):
            st.button("Solve the relaxation", on_click=load, args=(True,))


def _open_file(visitor: Session, data: bytes, filename: str, *, relax: bool) -> None:
    if place := links.from_file(data):
        # Text past the limit on typing is read from the file's model instead.
        too_long = len(place.text or "") > limits.TEXT_CHARACTERS
        visitor.open(place, formats.read_bytes(data, filename) if too_long else None)
        st.session_state["opened-comparison"] = place.view.get("page") == "compare"
        return
    reading = formats.read_bytes(data, filename, relax=relax)
    text = formats.write_text(reading.problem)
    visitor.open(visitor.elsewhere(reading.problem.name, text), reading)


def _add_bounds(visitor: Session) -> None:
    text = formats.add_nonnegativity(visitor.text, visitor.subject.reading.undeclared_free)
    _read(visitor, text, relax=visitor.place.relax, typed=False)


def _understood(visitor: Session) -> None:
    reading = visitor.subject.reading
    for note in reading.notes:
        messages.note(note)
    if (free := reading.undeclared_free) and visitor.draft is None:
        names = ", ".join(free[:8]) + ", …" * (len(free) > 8)
        messages.note(f"No lower bound is given for {names}: free, so may be negative.", "warning")
        st.button(
            "Add x ≥ 0 for each" if len(free) > 1 else "Add its bound ≥ 0",
            key="add-bounds",
            on_click=lambda: attempt(_add_bounds, visitor),
        )
    title = "Understood as" if visitor.draft is None else "The last problem that could be read"
    components.typeset("understood", [statement(reading.problem, title)])
