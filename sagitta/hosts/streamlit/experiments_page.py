"""The article's tables, rerun: its figures, ours, and whether they agree."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from sagitta.app.jobs.cache import cache
from sagitta.app.jobs.experiments import table_task
from sagitta.app.screens.screen import Screen
from sagitta.experiments import chart, report
from sagitta.experiments.tables import EXPERIMENTS
from sagitta.hosts.streamlit import charts, jobs

SIZES = {"": "Quick sizes", "1": "Full sizes"}
DIFFERS = "background-color: rgba(240, 170, 0, 0.28); font-weight: bold"


def experiments_page(screen: Screen) -> None:
    visitor = screen.visitor
    name = visitor.keys["table"] if visitor.keys.get("table") in EXPERIMENTS else "powell"
    experiment, full = EXPERIMENTS[name], visitor.keys.get("full") == "1"
    bar = st.container(horizontal=True, vertical_alignment="center")
    with bar:
        _controls(screen, name, full)
    st.markdown(experiment.about)
    task, slot = table_task(experiment, full), f"table-{name}" if full else "table"
    unasked = full and not visitor.job_slots.holds(slot) and cache.get(task.key) is None
    if unasked and not bar.button("Run", type="primary", key="once-run"):
        runs = len(report.trials_of(experiment, full))
        screen.note(f"The article's sizes take {runs:,} runs, which go on while this tab is open.")
        return
    ticket = jobs.watch(slot, task, lasting=full)
    if ticket.state in ("complete", "failed"):
        bar.button("Run again", on_click=ticket.start, key="once-rerun")
    if (outcomes := ticket.result()) is not None:
        _results(bar, report.rows_of(experiment, full, outcomes))


def _controls(screen: Screen, name: str, full: bool) -> None:
    def pick(table: str) -> None:
        screen.visitor.set_keys({"table": table}, visit=True)

    def resize(chosen: str) -> None:
        screen.visitor.set_keys({"full": chosen or None})

    titles = {name: each.title for name, each in EXPERIMENTS.items()}
    screen.select(
        "experiments-table", "Experiment", titles, name, pick, width=350, is_labelled=False
    )
    screen.segments("experiments-full", "Sizes", SIZES, "1" if full else "", resize)


def _results(bar: Any, rows: list[report.ReportRow]) -> None:
    bar.download_button(
        "Download CSV",
        partial(report.to_csv, rows),
        f"sagitta-table-{rows[0].experiment.name}.csv",
        "text/csv",
        on_click="ignore",
    )
    differing = any(row.agrees is False for row in rows)
    only = differing and bar.toggle("Only differences")
    bar.markdown(f"**{report.summary(rows)}**")
    charts.show(chart.figure(rows, charts.COLOURS))
    listed = [
        (row, record | {"stepper": row.link})
        for row, record in zip(rows, report.sortable(report.shown(rows)), strict=True)
        if not only or row.agrees is False
    ]
    table = pd.DataFrame([record for _, record in listed])
    styled = table.style.format(_written, na_rep="", subset=table.select_dtypes("number").columns)
    styled.apply(
        lambda line: [DIFFERS if listed[line.name][0].agrees is False else ""] * len(line), axis=1
    )
    reasons = report.reasons(rows)
    height = min(325 - 30 * len(reasons), 38 + 28 * len(listed))  # to fit a small screen
    link = st.column_config.LinkColumn(display_text="step through")
    st.dataframe(
        styled,
        height=height,
        row_height=28,
        hide_index=True,
        column_config={"stepper": link},
        placeholder="",
    )
    if reasons:
        st.markdown("  \n".join(f":small[({k}) {why}]" for k, why in enumerate(reasons, 1)))


def _written(value: float) -> str:
    """Writes a number. Beside a gap, a table holds whole numbers as floats."""
    return report.cell(int(value) if value % 1 == 0 and abs(value) < 1e15 else float(value))
