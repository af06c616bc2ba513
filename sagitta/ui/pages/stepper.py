"""One problem, one method, step by step."""

from __future__ import annotations

from typing import Any

import streamlit as st

from sagitta.app import hand_edits
from sagitta.app.visitor import Visitor
from sagitta.model.errors import InputError
from sagitta.ui import float_check, going_on, messages, picker, playback, session, sharing
from sagitta.ui.book import book_menu
from sagitta.ui.editor import editor
from sagitta.ui.rules import RulesForm
from sagitta.ui.widgets import bound, button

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

    more: dict[str, Any] = {
        "canUndo": bench.history.can_undo,
        "canRedo": bench.history.can_redo,
        "steers": True,
        "startsOn": list(bench.link.settings.start),
        "hasStart": bench.link.settings.has_start,
    }
    if hand_edits.can_edit(bench.subject.problem) and not bench.link.dual:
        more["corners"] = hand_edits.corners(bench.subject.problem)
    with main, st.container(key="stage"):
        try:
            runs = playback.play_main(visitor, [bench.link.settings], HEIGHT, **more)
        except InputError as error:
            messages.error(error)
            if error.code == "start":
                button("Start as usual", bench.set_rules, bench.link.settings.portable)
            elif bench.link.settings.detours:
                button("Forget the choices made by hand", bench.set_detours, ())
            return
    with bar:
        for run in runs:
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
    form.method(label_visibility="collapsed", width=190)
    rules = st.popover("Rules", key="rules-open", on_change="rerun")
    if rules.open:
        with rules:
            form.rules()
    book_menu(visitor, [settings], lambda _, rules: visitor.bench.set_rules(rules))
    picker.dual_switch(visitor)
