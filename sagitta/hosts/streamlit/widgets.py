"""Widgets that show a value held elsewhere, and report a change to it."""

import logging
from collections.abc import Callable
from typing import Any

import streamlit as st

from sagitta.hosts.streamlit import session
from sagitta.model.errors import OUR_FAULT, InputError


def log_fault(what: str) -> str:
    """Logs the exception that is being handled, and gives the words for the visitor."""
    logging.getLogger("sagitta").exception("%s failed", what)
    return f"{OUR_FAULT} The server's log has the details."


def attempt(action: Callable[..., object], *arguments: Any) -> None:
    """Runs a callback's action. A refusal is shown at the top of the page."""
    visitor = session.current()
    with visitor.lock:
        session.take_typing()
        try:
            action(*arguments)
        except InputError as error:
            visitor.trouble = error
        except Exception:
            visitor.trouble = InputError(log_fault("A control's action"))


def bound(
    widget: Callable[..., Any],
    label: str,
    key: str,
    value: Any,
    change: Callable[[Any], object],
    **options: Any,
) -> None:
    """Draws a widget that shows `value`, and calls `change` with a new one."""
    # A new session first draws a stranger's values, which a slow browser would echo as changes.
    drawn_for = session.current().id
    key = f"{key}-{drawn_for}"

    def changed() -> None:
        if key not in st.session_state or session.current().id != drawn_for:  # see session.sent
            return
        # A slow browser also echoes a choice that has since ceased to be offered.
        if "options" not in options or st.session_state[key] in options["options"]:
            attempt(change, st.session_state[key])

    st.session_state[key] = value
    widget(label, key=key, on_change=changed, **options)


def button(label: str, action: Callable[..., object], *arguments: Any, **options: Any) -> None:
    st.button(label, on_click=attempt, args=(action, *arguments), **options)


def close_dialog() -> None:
    session.current().dialog = None


def lasting_key(key: str, default: object = None) -> str:
    """Gives a key whose widget's value outlasts a time off the page."""
    values = st.session_state.setdefault("kept-widgets", {})
    if key in st.session_state:
        values[key] = st.session_state[key]
    else:
        st.session_state[key] = values.get(key, default)
    return key
