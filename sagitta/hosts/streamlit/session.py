"""Keeps the visitor in Streamlit's session."""

from collections.abc import Callable

import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from sagitta.app.state.visitor import HOME, Visitor

TYPING = "typing"  # the key of the editor's text area


def current(page: str = HOME) -> Visitor:
    """Gives this session's visitor, who on a first run starts from their link."""
    if "visitor" not in st.session_state:
        st.session_state["visitor"] = Visitor(page, st.query_params.to_dict())
    return st.session_state["visitor"]


def sent(key: str, name: str) -> object:
    """Gives what a component has sent, if Streamlit still has its key."""
    return (st.session_state.get(key) or {}).get(name)


def take_typing() -> None:
    """Takes text that arrived together with a click, since the text was first."""
    visitor, typed = current(), sent(TYPING, "typed")
    wanted = (visitor.id, visitor.editor.revision)
    if isinstance(typed, dict) and (typed.get("visitor"), typed.get("revision")) == wanted:
        with visitor.lock:
            visitor.editor.type(str(typed["text"]))


def tab_is_open() -> Callable[[], bool]:
    """Gives a test, for any thread, of whether this visitor is still connected."""
    context = get_script_run_ctx()
    session = context.session_id if context else ""
    return lambda: Runtime.exists() and Runtime.instance().is_active_session(session)
