"""Iterations against size, for a family and some rules."""

from dataclasses import replace
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from sagitta import catalogue
from sagitta.app.jobs.queue import JobRequest
from sagitta.app.screens.screen import Screen
from sagitta.app.state.growth import MOST_RULES, Growth, offered_rules
from sagitta.app.state.visitor import Visitor
from sagitta.engine import sweeps
from sagitta.engine.solver import LEAST_SPARSE_VARIABLES
from sagitta.hosts.streamlit import charts, jobs
from sagitta.hosts.streamlit.widgets import bound
from sagitta.story.method import plain_name
from sagitta.story.text.names import RESCUES


def growth_view(screen: Screen) -> None:
    visitor = screen.visitor
    link, known = visitor.editor.link, offered_rules()
    shown = link.problem if link.text is None else ""
    growth = Growth.read(visitor.keys, shown)
    family, titles = (
        catalogue.FAMILIES[growth.family],
        {key: plain_name(rule) for key, rule in known.items()},
    )
    size = family.parameters[0]
    _controls(visitor, growth, titles)
    name, _, arguments = shown.partition(":")
    others = family.read(arguments if name == family.name else "")
    fixed = ", ".join(
        f"{key} = {value}"
        for key, value in others.items()
        if key != size.name and value is not None
    )
    st.markdown(family.watch + (f" The family's other parameters are {fixed}." if fixed else ""))

    rules = tuple(known[key] for key in growth.rules)
    task = JobRequest.calling(
        (family.spec(others), growth.size, rules),
        sweeps.growth,
        *(family.name, others, growth.size, rules),
        quick=growth.size < LEAST_SPARSE_VARIABLES,
    )
    counts = jobs.wait_for("growth", task)
    if counts is None:
        return
    if not any(counts):
        screen.note("No run reached a verdict." if rules else "Pick a rule to plot.")
        return
    figure = go.Figure()
    for k, (key, found) in enumerate(zip(growth.rules, counts, strict=True)):
        iterations = [each.iterations for each in found.values()]
        figure.add_scatter(x=list(found), y=iterations, name=titles[key], **charts.series_style(k))
    _ring_rescued_runs(figure, counts)
    figure.update_layout(
        height=480,
        xaxis_title=size.name,
        yaxis_title="iterations",
        showlegend=True,
        legend={"orientation": "h", "yanchor": "bottom", "y": 1.02, "x": 0},  # to fit a phone
    )
    figure.update_yaxes(type="log" if growth.logarithmic else "linear", rangemode="tozero")
    charts.show(figure)
    st.caption("A run that was cancelled, ran out of time or failed under its rule has no point.")


def _ring_rescued_runs(figure: go.Figure, counts: list[dict[int, sweeps.Outcome]]) -> None:
    for (cause, words), symbol in zip(RESCUES.items(), ("circle-open", "square-open"), strict=True):
        runs = [pair for found in counts for pair in found.items() if pair[1].guard_cause == cause]
        if runs:
            figure.add_scatter(
                x=[size for size, _ in runs],
                y=[outcome.iterations for _, outcome in runs],
                name=f"{words} by the guard",
                mode="markers",
                marker={"symbol": symbol, "size": 16, "color": "#888", "line": {"width": 2}},
            )


def _controls(visitor: Visitor, growth: Growth, titles: dict[str, str]) -> None:
    def change(**changes: Any) -> None:
        visitor.set_keys(replace(growth, **changes).keys())

    size = catalogue.FAMILIES[growth.family].parameters[0]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        bound(
            st.selectbox,
            "Family",
            "growth-family",
            growth.family,
            lambda name: visitor.set_keys({"family": name, "size": None, "rules": None}),
            options=list(catalogue.FAMILIES),
            width=200,
        )
        bound(
            st.number_input,
            f"Largest {size.name}",
            f"growth-size-{growth.family}",
            growth.size,
            lambda largest: change(size=largest),
            min_value=3,
            max_value=size.most,
            width=140,
        )
        bound(
            st.multiselect,
            "Rules",
            "growth-rules",
            list(growth.rules),
            lambda rules: change(rules=tuple(rules)),
            options=list(titles),
            width=620,
            max_selections=MOST_RULES,
            format_func=titles.__getitem__,
        )
        bound(
            st.toggle,
            "Log scale",
            "growth-log",
            growth.logarithmic,
            lambda on: change(logarithmic=on),
        )
