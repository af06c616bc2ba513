"""Choosing a problem from the catalogue, and a family's parameters."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, partial
from html import escape

import streamlit as st

from sagitta import catalogue
from sagitta.app import gallery
from sagitta.app.visitor import Visitor
from sagitta.model.problem import TYPED, title_for
from sagitta.ui import components
from sagitta.ui.widgets import bound, button, close_dialog

_OWN = "\0own"


@cache
def _labels() -> dict[str, str]:
    return {entry.name: f"{entry.title}  ({entry.name})" for entry in gallery.entries()}


def pick_problem(visitor: Visitor) -> None:
    link = visitor.bench.link
    own = link.text is not None
    yours = title_for(link.problem) + "  (yours)" * (link.problem != TYPED)
    labels = ({_OWN: yours} if own else {}) | _labels()
    chosen = _OWN if own else link.problem.partition(":")[0]

    def change(name: str) -> None:
        if name != _OWN:
            _pick(visitor, name)

    bound(
        st.selectbox,
        "Problem",
        "problem",
        chosen,
        change,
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


def _pick(visitor: Visitor, name: str) -> None:
    visitor.dialog = None
    visitor.pick(visitor.bench.elsewhere(gallery.first_member(name)))


@st.dialog("Pick a problem", width="large", on_dismiss=close_dialog)
def _gallery(visitor: Visitor) -> None:
    if visitor.dialog is None:  # a pick runs only the dialog again
        st.rerun()
    with st.spinner("Drawing the problems…"):
        groups = gallery.groups()
    components.gallery(groups, partial(_pick, visitor))


def _parameters(visitor: Visitor, family: catalogue.Family) -> None:
    values = family.read(visitor.bench.link.problem.partition(":")[2])

    def change(name: str, text: str) -> None:
        spec = family.spec(
            values | {name: text.strip().replace(",", ".").replace("−", "-") or None}
        )
        visitor.pick(replace(visitor.bench.elsewhere(spec), dual=visitor.bench.link.dual))

    size = family.parameters[0].name
    with st.popover(f"{size} = {values[size]}", help="The family's parameters", key="parameters"):
        for parameter in family.parameters:
            label = f"{parameter.name}, from {float(parameter.least):g} to {parameter.most}"
            value = values[parameter.name]
            shown = "" if value is None else str(value)
            bound(
                st.text_input,
                label,
                f"parameter-{parameter.name}",
                shown,
                partial(change, parameter.name),
            )


def about(visitor: Visitor) -> None:
    """One line on the problem: what to watch for, and where it is from."""
    link, reading = visitor.bench.link, visitor.bench.subject.reading
    if link.text is None:
        entry = catalogue.describe(link.problem)
        watch, source = entry.watch, f"{entry.source}."
    else:
        n, m = reading.problem.n, reading.problem.m
        watch = f"Your problem. Variables: {n:,}. Constraints: {m:,}."
        free = ", ".join(reading.undeclared_free[:6])
        source = f"With no lower bound, and so free: {free}." if free else ""
    if link.dual:
        watch = "This is the dual, whose variables are the shadow prices of the problem as given."
    line = f"{escape(watch)} <span>{escape(source)}</span>"
    whole = escape(f"{watch} {source}")  # the line is cut where the window is narrow
    st.html(f'<p class="sagitta-about" title="{whole}">{line}</p>')


def dual_switch(visitor: Visitor) -> None:
    bound(st.toggle, "Solve the dual", "dual", visitor.bench.link.dual, visitor.bench.set_dual)
