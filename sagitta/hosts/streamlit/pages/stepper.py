"""One problem, one method, step by step."""

from __future__ import annotations

import streamlit as st

from sagitta.app.screens import menus
from sagitta.app.state.visitor import Visitor
from sagitta.hosts.streamlit import (
    float_check,
    going_on,
    messages,
    picker,
    playback,
    session,
    sharing,
)
from sagitta.hosts.streamlit.book import book_menu
from sagitta.hosts.streamlit.editor import editor
from sagitta.hosts.streamlit.rules import RulesForm
from sagitta.hosts.streamlit.widgets import bound, button
from sagitta.methods.registry import METHODS
from sagitta.model.errors import InputError

HEIGHT = "calc(100vh - 7.6rem)"


def page() -> None:
    visitor = session.current()
    bench = visitor.bench
    bar = st.container(horizontal=True, vertical_alignment="center", key="bar")
    with bar:
        _choices(visitor)
    picker.about(visitor)
    side, main = st.columns([27, 73])
    with side, st.container(key="editor" if visitor.editing else "editor-closed"):
        if visitor.editing:
            editor(visitor)
        else:
            st.empty()

    with main, st.container(key="stage"):
        try:
            runs = playback.play_main(
                visitor, [bench.link.settings], HEIGHT, **menus.steering(visitor)
            )
        except InputError as error:
            messages.error(error)
            if way_out := menus.way_out(visitor, error):
                button(*way_out)
            return
    with bar:
        for run in () if visitor.is_graphical else runs:
            float_check.offer(visitor, run, bench.set_rules, "check", "Check exactly")
    sharing.offer(visitor, runs)
    for run in runs:
        going_on.offer(visitor, run)


def _choices(visitor: Visitor) -> None:
    settings = visitor.bench.link.settings
    form = RulesForm("rules", settings, visitor.bench.set_rules)
    picker.pick_problem(visitor)
    bound(
        st.toggle,
        "Your problem",
        "editing",
        visitor.editing,
        lambda on: setattr(visitor, "editing", on),
        help="Type a problem, edit this one, or open a file",
    )
    _method(visitor)
    if not visitor.is_graphical:
        rules = st.popover("Rules", key="rules-open", on_change="rerun")
        if rules.open:
            with rules:
                form.rules()
        book_menu(visitor, [settings], lambda _, rules: visitor.bench.set_rules(rules))
    picker.dual_switch(visitor)


def _method(visitor: Visitor) -> None:
    titles, chosen = menus.methods(visitor)
    bound(
        st.selectbox,
        "Method",
        "rules-method",
        chosen,
        lambda name: visitor.set_method(METHODS.get(name)),
        options=list(titles),
        format_func=titles.get,
        label_visibility="collapsed",
        width=190,
    )
