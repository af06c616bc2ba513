"""Iterations against size, for a family and some rules."""

from __future__ import annotations

from dataclasses import replace
from urllib.parse import urlencode

import plotly.graph_objects as go
import streamlit as st

from sagitta import catalogue
from sagitta.engine import sweeps
from sagitta.engine.solver import LEAST_SPARSE_VARIABLES
from sagitta.formats import links
from sagitta.model.settings import Settings
from sagitta.story.names import run_name
from sagitta.ui import charts, components, jobs
from sagitta.ui.session import Session

_RULES = {run_name(settings): settings for settings in sweeps.every_rule(Settings())}
# For each family: the largest size to start with, and the rules that tell its story.
_STARTS = {
    "klee-minty": (9, (Settings(options="tnnns"), Settings())),
    "klee-minty-cube": (9, (Settings(method="simplex"), Settings())),
    "powell": (64, (Settings(), Settings(options="bnnnt"))),
    "clausen": (9, (Settings(options="tnnns"), Settings())),
}
_USUAL_START = (10, (Settings(), Settings(method="dual-simplex")))
_MOST_RULES = len(charts.COLOURS)


def growth_view(visitor: Session) -> None:
    link, (shown, _, arguments) = st.query_params, visitor.place.problem.partition(":")
    shown = shown if visitor.place.text is None else ""
    first = next(
        name for name in (link.get("family"), shown, "klee-minty") if name in catalogue.FAMILIES
    )
    st.session_state.setdefault("growth-family", first)
    st.session_state.setdefault("growth-log", link.get("log") == "1")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Family", list(catalogue.FAMILIES), key="growth-family", width=200)
        family = catalogue.FAMILIES[name]
        size = family.parameters[0]
        _begin(name, size.most)
        largest = st.number_input(
            f"Largest {size.name}", 3, size.most, key=f"growth-size-{name}", width=140
        )
        chosen = st.multiselect(
            "Rules",
            list(_RULES),
            key=f"growth-rules-{name}",
            max_selections=_MOST_RULES,
            format_func=_spelt_out,
        )
        logarithmic = st.toggle("Log scale", key="growth-log")
    others = family.read(arguments if shown == name else "")
    own = {
        "view": "growth",
        "family": name,
        "size": largest,
        "rules": "~".join(chosen),
        "log": int(logarithmic),
    }
    components.keep_address(
        f"{links.to_query(replace(visitor.place, view={})) or ''}&{urlencode(own)}"
    )
    fixed = ", ".join(
        f"{key} = {value}"
        for key, value in others.items()
        if key != size.name and value is not None
    )
    st.markdown(family.watch + f" The family's other parameters are {fixed}." * bool(fixed))

    rules = [_RULES[rule] for rule in chosen]
    request = (family.spec(others), largest, tuple(rules))
    quick = largest < LEAST_SPARSE_VARIABLES
    counts = jobs.compute(
        "growth", request, sweeps.growth, name, others, largest, rules, quick=quick
    )
    jobs.offer_to_finish("growth")
    if not any(counts):
        return
    figure = go.Figure()
    for k, (rule, found) in enumerate(zip(chosen, counts, strict=True)):
        figure.add_scatter(
            x=list(found), y=list(found.values()), name=_spelt_out(rule), **charts.series_style(k)
        )
    figure.update_layout(
        height=480, xaxis_title=size.name, yaxis_title="iterations", showlegend=True
    )
    figure.update_yaxes(type="log" if logarithmic else "linear", rangemode="tozero")
    charts.show(figure)
    st.caption("A run that was cancelled, ran out of time or ended without a verdict has no point.")


def _spelt_out(rule: str) -> str:
    return run_name(_RULES[rule], spelt_out=True)


def _begin(name: str, most: int) -> None:
    """A family's first size and rules: those of the link, if it is about this family."""
    largest, settings = _STARTS.get(name, _USUAL_START)
    rules = [run_name(rule) for rule in settings]
    link = st.query_params
    if link.get("family") == name:
        size = link.get("size", "")
        largest = int(size) if size.isdecimal() and len(size) < 6 else largest
        rules = [rule for rule in link.get("rules", "").split("~") if rule in _RULES] or rules
    st.session_state.setdefault(f"growth-size-{name}", min(max(largest, 3), most))
    st.session_state.setdefault(f"growth-rules-{name}", list(dict.fromkeys(rules))[:_MOST_RULES])
