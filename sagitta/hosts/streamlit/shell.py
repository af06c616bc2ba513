"""What every page shares: the look, the navigation and the last line of defence."""

import sys
from collections.abc import Callable
from functools import cache, partial
from importlib import import_module
from pathlib import Path

import streamlit as st

from sagitta import player
from sagitta.app.screens.pages import PAGES, TAGLINE, page_notices
from sagitta.app.state.visitor import HOME
from sagitta.hosts.streamlit import components, session
from sagitta.hosts.streamlit.screen import StreamlitScreen
from sagitta.hosts.streamlit.widgets import log_fault
from sagitta.model.errors import InputError


@cache
def _style() -> str:
    own = Path(__file__).with_name("app.css").read_text(encoding="utf-8")
    return f"<style>{player.stylesheet(player.PAGE_SHEETS)}{own}</style>"


def _later(module: str, function: str) -> Callable[..., None]:
    """Gives a function whose module is imported at its first call, since some are slow to load."""
    return lambda *given: getattr(import_module(f"sagitta.{module}"), function)(*given)


_PAGES = {
    HOME: _later("app.screens.stepper", "stepper_page"),
    "compare": _later("app.screens.compare", "compare_page"),
    "lessons": _later("hosts.streamlit.lessons_page", "lessons_page"),
    "exercises": _later("app.screens.exercises", "exercises_page"),
    "experiments": _later("hosts.streamlit.experiments_page", "experiments_page"),
}
_OWN_VIEWS = {
    "exact-check": _later("hosts.streamlit.float_check", "offer"),
    "assign": _later("hosts.streamlit.homework", "setting"),
    "mark": _later("hosts.streamlit.homework", "marking"),
}


def _draw(name: str) -> None:
    screen = StreamlitScreen(session.current(), _OWN_VIEWS)
    with st.container(key="trouble"):
        page_notices(screen)
    try:
        _PAGES[name](screen)
    except InputError as error:
        screen.refusal(error)
    except Exception:
        screen.note(log_fault(f"The {name} page"), "error")


def main() -> None:
    sys.set_int_max_str_digits(0)  # the readers bound the digits; exact answers may be longer
    st.set_page_config(page_icon=player.ICON.read_text(), layout="wide")
    st.html(_style())
    st.logo(str(player.LOGO))
    st.html(f'<p class="sagitta-tagline">{TAGLINE}</p>')
    pages = [
        st.Page(partial(_draw, name), title=title, url_path=name, default=name == HOME)
        for name, title in PAGES.items()
    ]
    chosen = st.navigation(pages, position="top")
    st.set_page_config(page_title=f"{chosen.title} · Sagitta")
    visitor = session.current(chosen.url_path or HOME)
    visitor.be_on(chosen.url_path or HOME)
    components.keep_tab(visitor)
    if (
        not visitor.heading_for
    ):  # or the browser turns the page, so that Back finds this one as it was
        chosen.run()
