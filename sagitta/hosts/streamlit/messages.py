"""Messages that may quote the user, and so must not be read as Markdown."""

from __future__ import annotations

from html import escape

import streamlit as st

from sagitta.model.errors import InputError, sentence


def note(text: str, kind: str = "note") -> None:
    """kind: note, warning or error."""
    role = "alert" if kind == "error" else "status"
    st.html(f'<p class="sagitta-message sagitta-{kind}" role="{role}">{escape(text)}</p>')


def error(problem: InputError, lead: str = "") -> None:
    note(f"{lead}{problem}" if lead else sentence(problem), "error")
