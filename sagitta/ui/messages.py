"""Messages that may quote the user, and so must not be read as Markdown."""

from __future__ import annotations

from html import escape

import streamlit as st

from sagitta.model.errors import InputError


def note(text: str, kind: str = "note") -> None:
    """kind: note, warning or error."""
    role = "alert" if kind == "error" else "status"
    st.html(f'<p class="sagitta-message sagitta-{kind}" role="{role}">{escape(text)}</p>')


def error(problem: InputError, lead: str = "") -> None:
    text = str(problem)
    note(lead + text if lead or problem.source else text[:1].upper() + text[1:], "error")
