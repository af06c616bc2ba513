"""One problem, one method, step by step."""

from __future__ import annotations

from typing import Any

import streamlit as st

from sagitta.app import hand_edits
from sagitta.app.visitor import Visitor
from sagitta.methods.registry import METHODS, offered, truly_named
from sagitta.model.errors import InputError
from sagitta.story.picture.live import live_model
from sagitta.ui import float_check, going_on, messages, picker, playback, session, sharing
from sagitta.ui.book import book_menu
from sagitta.ui.editor import editor
from sagitta.ui.rules import RulesForm
from sagitta.ui.widgets import bound, button

HEIGHT = "calc(100vh - 7.6rem)"
_GRAPHICAL = "graphical"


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

    more: dict[str, Any] = {
        "canUndo": bench.history.can_undo,
        "canRedo": bench.history.can_redo,
        "steers": True,
        "preface": visitor.preface,
        "startsOn": list(bench.link.settings.start),
        "hasStart": bench.link.settings.has_start,
    }
    if visitor.is_graphical:
        more["methods"] = [
            [m.name, m.title, m.traits.walks_vertices]
            for m in offered()
            if not m.traits.wide_tables
        ]
    elif hand_edits.can_edit(bench.subject.problem) and not bench.link.dual:
        more["editable"] = live_model(bench.subject.problem)
    with main, st.container(key="stage"):
        try:
            runs = playback.play_main(visitor, [bench.link.settings], HEIGHT, **more)
        except InputError as error:
            messages.error(error)
            if visitor.is_graphical:
                method = bench.link.settings.method
                button(f"Use {method.title}", visitor.set_method, method)
            elif error.code == "start":
                button("Start as usual", bench.set_rules, bench.link.settings.portable)
            elif bench.link.settings.detours:
                button("Forget the choices made by hand", bench.set_detours, ())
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
    own, *others = offered()
    titles = {own.name: own.title, _GRAPHICAL: "Graphical", **{m.name: m.title for m in others}}
    bound(
        st.selectbox,
        "Method",
        "rules-method",
        _GRAPHICAL
        if visitor.is_graphical
        else truly_named(visitor.bench.link.settings.method).name,
        lambda name: visitor.set_method(METHODS.get(name)),
        options=list(titles),
        format_func=titles.get,
        label_visibility="collapsed",
        width=190,
    )
