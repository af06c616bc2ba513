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
from sagitta.app.screens.menus import PAGES, TAGLINE
from sagitta.app.state.visitor import HOME
from sagitta.hosts.streamlit import components, messages, session, sharing
from sagitta.model.errors import OUR_FAULT, InputError


@cache
def _style() -> str:
    own = Path(__file__).with_name("app.css").read_text(encoding="utf-8")
    return f"<style>{player.stylesheet(player.PAGE_SHEETS)}{own}</style>"


def _runner(name: str) -> Callable[[], None]:
    def run() -> None:
        try:
            import_module(f"sagitta.hosts.streamlit.pages.{name}").page()
        except InputError as error:
            messages.error(error)
        except Exception:
            logging.getLogger("sagitta").exception("The %s page failed", name)
            messages.note(f"{OUR_FAULT} The server's log has the details.", "error")

    return run


def main() -> None:
    sys.set_int_max_str_digits(0)  # the readers bound the digits; exact answers may be longer
    st.set_page_config(page_icon=player.ICON.read_text(), layout="wide")
    st.html(_style())
    st.logo(str(player.LOGO))
    st.html(f'<p class="sagitta-tagline">{TAGLINE}</p>')
    pages = [
        st.Page(_runner(name), title=title, url_path=name, default=name == HOME)
        for name, title in PAGES.items()
    ]
    chosen = st.navigation(pages, position="top")
    st.set_page_config(page_title=f"{chosen.title} · Sagitta")
    visitor = session.current(chosen.url_path or HOME)
    visitor.be_on(chosen.url_path or HOME)
    components.keep_tab(visitor)
    if visitor.heading_for:  # the browser turns the page, so that Back finds this one as it was
        return
    with st.container(key="trouble"):
        if visitor.trouble:
            messages.error(visitor.trouble)
            visitor.trouble = None
        sharing.warn_of_size(visitor)
    chosen.run()
