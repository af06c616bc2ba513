"""Two to four runs on one problem, every rule at once, and growth with size."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import streamlit as st

from sagitta.formats.links import MOST_PANES
from sagitta.model.settings import Settings
from sagitta.story.comparison import PANES
from sagitta.ui import float_check, picker, playback, session, sharing
from sagitta.ui.growth import growth_view
from sagitta.ui.heat_map import heat_map_view
from sagitta.ui.rules import RulesForm
from sagitta.ui.session import Session

VIEWS = {"panes": "Panes", "rules": "Every rule", "growth": "Growth"}
_CYCLING = Settings(options="tnnns", ties="first")
READY_MADE = {
    "With and without normalising": ("km03", (Settings(), Settings(options="snnns"))),
    "Klee–Minty's cube": (
        "klee-minty-cube:n=3",
        (Settings(method="simplex"), Settings(method="simplex", enter="steepest-edge")),
    ),
    "Klee–Minty's dual": ("klee-minty:n=3,mu=10,mode=-3", (Settings(), Settings(options="tnnns"))),
    "Basic or least-norm point": ("chvatal", (replace(_CYCLING, point="basic"), _CYCLING)),
    "RelSag or SpaSag": ("restart-3d", (Settings(options="tnsnt"), Settings())),
    "Sagitta or simplex": ("klee-minty-cube:n=3", (Settings(), Settings(method="simplex"))),
    "Deficient or square basis": ("shrink-3d", (Settings(), Settings(method="dual-simplex"))),
}
_NEXT_PANES = (
    Settings(method="simplex"),
    Settings(method="dual-simplex"),
    Settings(options="tnsnt"),
    Settings(),
)


def page() -> None:
    visitor = session.current()
    linked = st.query_params.get("view")
    st.session_state.setdefault("compare-view", linked if linked in VIEWS else "panes")
    bar = st.container(horizontal=True, vertical_alignment="center", key="bar")
    with bar:
        view = st.segmented_control(
            "View",
            list(VIEWS),
            format_func=VIEWS.__getitem__,
            required=True,
            key="compare-view",
            label_visibility="collapsed",
        )
        if view != "growth":
            picker.pick_problem(visitor)
    if view == "rules":
        picker.about(visitor)
        heat_map_view(visitor)
    elif view == "growth":
        growth_view(visitor)
    else:
        _panes(visitor, bar)


def _panes(visitor: Session, bar: st.delta_generator.DeltaGenerator) -> None:
    place = visitor.place
    with bar:
        for k in range(len(place.panes)):
            _pane_menu(visitor, k)
        if len(place.panes) < MOST_PANES:
            added = next(pane for pane in _NEXT_PANES if pane not in place.panes)
            st.button("Add a pane", on_click=lambda: visitor.change(panes=(*place.panes, added)))
    with st.container(horizontal=True, vertical_alignment="center", key="ready-made"):
        st.markdown("Ready-made:", width="content")
        for label, (name, panes) in READY_MADE.items():
            opened = replace(visitor.elsewhere(name), panes=panes)
            st.button(label, type="tertiary", on_click=visitor.open, args=(opened,))
    runs = playback.play(
        "comparison",
        visitor.subject.problem,
        place.panes,
        start=place.start(),
        height="calc(100vh - 8rem)",
        embedded=False,
        identity=visitor.subject.identity,
        extras=sharing.player_extras(place),
        on_event=sharing.note_request,
    )
    with bar:
        for k, run in enumerate(runs):
            float_check.offer(
                visitor, run, partial(_set_pane, visitor, k), f"check-{k}", f"Check {PANES[k]}"
            )
    sharing.offer(visitor, runs)


def _set_pane(visitor: Session, k: int, *settings: Settings) -> None:
    """With no settings, removes the pane."""
    panes = visitor.place.panes
    visitor.change(panes=(*panes[:k], *settings, *panes[k + 1 :]))


def _pane_menu(visitor: Session, k: int) -> None:
    menu = st.popover(f"Pane {PANES[k]}", key=f"pane-{k}-open", on_change="rerun")
    if not menu.open:
        return
    form = RulesForm(f"pane-{k}", visitor.place.panes[k], partial(_set_pane, visitor, k))
    with menu:
        with st.container(horizontal=True):
            form.method(label_visibility="collapsed", width=200)
            if len(visitor.place.panes) > 2:
                st.button(
                    "Remove this pane", key=f"remove-{k}", on_click=_set_pane, args=(visitor, k)
                )
        form.rules()
