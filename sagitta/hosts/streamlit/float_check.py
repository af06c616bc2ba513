"""The exact check of a float run, as a dialog."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from math import inf

import plotly.graph_objects as go
import streamlit as st

from sagitta.app.jobs.queue import JobRequest
from sagitta.app.jobs.size import quick_exactly
from sagitta.app.screens.screen import Screen
from sagitta.engine.method import Settings
from sagitta.engine.run import Run
from sagitta.formats.numbers import write_decimal
from sagitta.hosts.streamlit import charts, components, jobs
from sagitta.hosts.streamlit.widgets import button
from sagitta.model.errors import InputError
from sagitta.model.numbers import Number, as_fraction
from sagitta.story.exact_check import Check, solve_and_check
from sagitta.story.schema import Table, TableRow
from sagitta.story.text.names import STATUSES, count_of
from sagitta.story.text.numbers import as_text, decimal_numeral, short
from sagitta.story.text.tree import say

TOLERANCES = (None, 0.0, *(float(f"1e-{power}") for power in range(16, 0, -1)))


def offer(screen: Screen, run: Run, keep: Callable[[Settings], None], key: str, label: str) -> None:
    """Draws the Check exactly button, and its dialog once that is pressed."""
    visitor = screen.visitor
    hint = "Repeat this run in exact arithmetic"
    button(label, setattr, visitor, "dialog", (key, None), key=key, help=hint)
    if visitor.dialog == (key, None):
        draw = partial(_dialog, screen, run, keep)
        screen.dialog("The floats, checked exactly", draw, is_wide=True)


def _dialog(screen: Screen, run: Run, keep: Callable[[Settings], None]) -> None:
    visitor = screen.visitor
    options = sorted({*TOLERANCES, run.settings.tolerance}, key=lambda t: -1 if t is None else t)
    chosen = st.select_slider(
        "Tolerance: a number this small beside the terms that were summed for it counts as 0",
        range(len(options)),
        options.index(run.settings.tolerance),
        format_func=lambda k: "automatic" if (t := options[k]) is None else short(t),
    )
    settings, problem = run.settings, run.problem
    if options[chosen] != settings.tolerance:
        keep(settings := settings.changed(tolerance=options[chosen]))
    quick = quick_exactly(problem, settings)
    request = (visitor.editor.loaded.identity, settings)
    try:
        task = JobRequest.calling(request, solve_and_check, problem, settings, quick=quick)
        report: Check | None = jobs.watch("check", task).result()
    except InputError as error:
        screen.refusal(error)
        return
    if report is None:
        return
    left, right = st.columns(2)
    with left:
        components.typeset("check-path", text=report.path)
        components.typeset("check-basis", [_answers_table(report)], report.basis)
        for note in report.rounded.notes:
            screen.note(note)
        if st.button("Step through both, side by side", type="primary"):
            visitor.editor.set_panes((report.rounded.settings, report.exact.settings))
            visitor.show("compare", report.view)
            st.rerun()
    with right:
        _error_chart(screen, report)


def _answers_table(report: Check) -> Table:
    def row(name: str, status: str, objective: Number | None, iterations: str) -> TableRow:
        value = "–"
        if objective is not None and abs(objective) < inf:
            value = as_text(decimal_numeral(Decimal(write_decimal(as_fraction(objective), 17)), 15))
        return {"cells": [[name], [STATUSES.get(status, status)], [value], [iterations]]}

    runs = {"Floats": report.rounded, "Exact": report.exact}
    rows = [row(name, run.status, run.objective, count_of(run)) for name, run in runs.items()]
    rows.append(row("HiGHS", report.highs.status, report.highs.objective, "–"))
    note = (
        say("Exactly, the objective is {f}.", f=report.exact.objective)
        if report.exact.objective
        else []
    )
    return {
        "title": [],
        "head": [[], ["verdict"], ["objective"], ["iterations"]],
        "rows": rows,
        "note": note,
    }


def _error_chart(screen: Screen, report: Check) -> None:
    names = ("x", "y", "objective")
    if not any(getattr(error, name) for error in report.errors for name in names):
        screen.note("At every step that was followed, x, y and the objective have no error at all.")
        return
    figure = go.Figure()
    for k, name in enumerate(names):
        values = [getattr(error, name) or None for error in report.errors]
        steps = [error.step for error in report.errors]
        figure.add_scatter(x=steps, y=values, name=name, **charts.series_style(k))
    figure.update_layout(height=340, xaxis_title="step", yaxis_title="absolute error")
    figure.update_yaxes(type="log", exponentformat="power")
    figure.update_xaxes(dtick=-(-len(report.errors) // 12))
    charts.show(figure)
    st.caption("Against the exact values for the same working set. A missing point has no error.")
