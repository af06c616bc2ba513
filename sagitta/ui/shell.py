"""What every page shares: the look, the navigation and the last line of defence."""

from __future__ import annotations

import logging
import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path

import streamlit as st

from sagitta import player
from sagitta.model.errors import InputError
from sagitta.ui import messages, session, sharing

PAGES = {
    "stepper": "Stepper",
    "compare": "Compare",
    "lessons": "Lessons",
    "exercises": "Exercises",
    "experiments": "Experiments",
}


@cache
def _style() -> str:
    own = Path(__file__).with_name("app.css").read_text(encoding="utf-8")
    return f"<style>{player.stylesheet()}{own}</style>"


def _runner(name: str) -> Callable[[], None]:
    def run() -> None:
        try:
            import_module(f"sagitta.ui.pages.{name}").page()
        except InputError as error:
            messages.error(error)
        except Exception:
            logging.getLogger("sagitta").exception("The %s page failed", name)
            messages.note(
                "Sagitta could not show this. That is our fault, not yours, and what you typed "
                "is kept. Try other rules or another problem; the server's log has the details.",
                "error",
            )

    return run


def page(name: str) -> st.Page:
    return st.Page(_runner(name), title=PAGES[name], url_path=name, default=name == "stepper")


def go_to(name: str) -> None:
    """Switches page. The visitor's problem and rules go along."""
    st.switch_page(page(name))


def main() -> None:
    sys.set_int_max_str_digits(0)  # the readers bound the digits; exact answers may be longer
    st.set_page_config(page_icon=Path(__file__).with_name("icon.svg").read_text(), layout="wide")
    st.html(_style())
    visitor = session.current()
    chosen = st.navigation([page(name) for name in PAGES], position="top")
    st.set_page_config(page_title=f"{chosen.title} · Sagitta")
    with st.container(key="trouble"):
        if visitor.trouble:
            messages.error(visitor.trouble)
            visitor.trouble = None
        sharing.warn_of_size(visitor)
    chosen.run()
