"""Two to four runs on one problem, every rule at once, and growth with size."""

from __future__ import annotations

from functools import partial

import streamlit as st

from sagitta.app.screens import menus
from sagitta.app.state.comparisons import READY_MADE, next_pane
from sagitta.app.state.editor import EditorState
from sagitta.app.state.visitor import Visitor
from sagitta.engine.start import StartError
from sagitta.hosts.streamlit import float_check, messages, picker, playback, session, sharing
from sagitta.hosts.streamlit.book import book_menu
from sagitta.hosts.streamlit.growth import growth_view
from sagitta.hosts.streamlit.heat_map import heat_map_view
from sagitta.hosts.streamlit.rules import RulesForm
from sagitta.hosts.streamlit.widgets import bound, button
from sagitta.stored.links import MOST_PANES
from sagitta.story.tables.comparison import PANES

VIEWS = {"panes": "Panes", "rules": "Every rule", "growth": "Growth"}


def page() -> None:
    visitor = session.current()
    view = visitor.keys["view"] if visitor.keys.get("view") in VIEWS else "panes"
    bar = st.container(horizontal=True, vertical_alignment="center", key="bar")
    with bar:
        bound(
            st.segmented_control,
            "View",
            "compare-view",
            view,
            lambda new: visitor.set_keys({"view": None if new == "panes" else new}, visit=True),
            options=list(VIEWS),
            format_func=VIEWS.__getitem__,
            required=True,
            label_visibility="collapsed",
        )
        if view != "growth":
            picker.pick_problem(visitor)
            if visitor.bench.link.dual:
                picker.dual_switch(visitor)
    if view == "rules":
        picker.about(visitor)
        heat_map_view(visitor)
    elif view == "growth":
        growth_view(visitor)
    else:
        _panes(visitor, bar)


def _panes(visitor: Visitor, bar: st.delta_generator.DeltaGenerator) -> None:
    bench = visitor.bench
    panes = bench.link.panes
    with bar:
        for k in range(len(panes)):
            _pane_menu(bench, k)
        if len(panes) < MOST_PANES:
            button("Add a pane", bench.set_panes, (*panes, next_pane(panes)), key="once-add-pane")
        book_menu(visitor, panes, bench.set_pane)
    with st.container(horizontal=True, vertical_alignment="center", key="ready-made"):
        st.markdown("Ready-made:", width="content")
        for label in READY_MADE:
            button(label, menus.pick_comparison, visitor, label, type="tertiary")
    with st.container(key="dual-note"):
        if bench.link.dual:
            picker.about(visitor)
    height = f"calc(100vh - {9.4 if bench.link.dual else 8}rem)"
    try:
        runs = playback.play_main(visitor, panes, height)
    except StartError as error:
        messages.error(error)
        button("Start as usual", bench.set_panes, tuple(pane.portable for pane in panes))
        return
    with bar:
        for k, run in enumerate(runs):
            keep = partial(bench.set_pane, k)
            float_check.offer(visitor, run, keep, f"check-{k}", f"Check {PANES[k]}")
    sharing.offer(visitor, runs)


def _pane_menu(bench: EditorState, k: int) -> None:
    menu = st.popover(f"Pane {PANES[k]}", key=f"pane-{k}-open", on_change="rerun")
    if not menu.open:
        return
    form = RulesForm(f"pane-{k}", bench.link.panes[k], partial(bench.set_pane, k))
    with menu:
        with st.container(horizontal=True):
            form.method(label_visibility="collapsed", width=200)
            if len(bench.link.panes) > 2:
                button("Remove this pane", bench.set_pane, k, key=f"once-remove-{k}")
        form.rules()
