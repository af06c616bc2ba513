"""Choosing a problem from the catalogue, and a family's parameters."""

from __future__ import annotations

from functools import partial

import streamlit as st

from sagitta import catalogue
from sagitta.app.screens import gallery, menus
from sagitta.app.state.visitor import Visitor
from sagitta.hosts.streamlit import components
from sagitta.hosts.streamlit.widgets import bound, button, close_dialog


def pick_problem(visitor: Visitor) -> None:
    labels, chosen = menus.problems(visitor.bench)
    bound(
        st.selectbox,
        "Problem",
        "problem",
        chosen,
        partial(menus.pick_problem, visitor),
        options=list(labels),
        format_func=labels.get,
        label_visibility="collapsed",
        width=300,
    )
    button("Gallery", setattr, visitor, "dialog", ("gallery", None), key="once-gallery")
    if visitor.dialog == ("gallery", None):
        _gallery(visitor)
    if family := catalogue.FAMILIES.get(chosen):
        _parameters(visitor, family)


@st.dialog("Pick a problem", width="large", on_dismiss=close_dialog)
def _gallery(visitor: Visitor) -> None:
    if visitor.dialog is None:  # a pick runs only the dialog again
        st.rerun()
    with st.spinner("Drawing the problems…"):
        groups = gallery.groups()
    components.gallery(groups, partial(menus.pick_card, visitor))


def _parameters(visitor: Visitor, family: catalogue.Family) -> None:
    parameters = menus.parameters(visitor.bench, family)
    size, _, value = parameters[0]
    with st.popover(f"{size} = {value}", help="The family's parameters", key="parameters"):
        for name, label, value in parameters:
            change = partial(menus.set_parameter, visitor, family, name)
            bound(st.text_input, label, f"parameter-{name}", value, change)


def about(visitor: Visitor) -> None:
    st.html(menus.about(visitor.bench))


def dual_switch(visitor: Visitor) -> None:
    bound(st.toggle, "Solve the dual", "dual", visitor.bench.link.dual, visitor.bench.set_dual)
