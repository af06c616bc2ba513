"""Every rule at once: a heat map whose cells are buttons, so the keyboard can pick one too."""

from math import log1p

import streamlit as st

from sagitta.app.jobs.queue import JobRequest
from sagitta.app.jobs.size import quick_exactly
from sagitta.app.screens.screen import Screen
from sagitta.app.state.visitor import HOME, Visitor
from sagitta.engine import sweeps
from sagitta.engine.method import Settings
from sagitta.engine.record import VERDICTS
from sagitta.engine.sweeps import Outcome
from sagitta.hosts.streamlit import jobs
from sagitta.hosts.streamlit.widgets import button
from sagitta.methods.registry import METHODS
from sagitta.story.method import every_rule
from sagitta.story.rulebook import Variation

_ENDS = {"cycle": "cycle", "limit": "–", "numerical-failure": "fails", "start": "×"}
_RESCUED, _RETRIED = "↻", "†"
_VERBS = {"cycle": "cycled", "stall": "stalled"}


def heat_map_view(screen: Screen) -> None:
    visitor = screen.visitor
    base, loaded = visitor.editor.link.settings, visitor.editor.loaded
    variations = every_rule(base, METHODS.values())
    rules = tuple(each.settings for each in variations)
    quick = quick_exactly(loaded.problem, base)
    task = JobRequest.calling(
        (loaded.identity, rules), sweeps.outcomes, loaded.problem, rules, quick=quick
    )
    if (found := jobs.wait_for("rules", task)) is None:
        return
    _colour_cells(found)
    st.markdown(
        "**Iterations under every rule.** The darker a cell, the more it takes. Pick one to step "
        "through its run. The start, ties, point and arithmetic are those of the Stepper."
        + _key(found)
    )
    grids: dict[str, dict[int, Variation]] = {}
    for k, each in enumerate(variations):
        grids.setdefault(each.grid, {})[k] = each
    widths = [1 + len({each.column for each in cells.values()}) for cells in grids.values()]
    with st.container(key="heat-map"):
        for column, (title, cells) in zip(
            st.columns(widths, gap="medium"), grids.items(), strict=True
        ):
            with column:
                _grid(visitor, title, cells, found)
    st.caption(
        "Where a method has two kinds of rule, rows are add rules and columns are enter rules. "
        "A dash is a run that was stopped early."
        + (" A cross is a method that cannot use the chosen start." if base.has_start else "")
    )


def _cell_label(outcome: Outcome) -> str:
    if outcome.status in _ENDS:
        return _ENDS[outcome.status]
    rescued = f"{_RESCUED} " if outcome.guard_cause else ""
    return f"{rescued}{outcome.iterations:,}{_RETRIED if outcome.is_retry else ''}"


def _key(found: list[Outcome]) -> str:
    """Gives sentences on the marks that are in use."""
    words = ""
    if causes := {each.guard_cause for each in found} - {None}:
        verbs = " or ".join(v for c, v in _VERBS.items() if c in causes)
        words += f" **{_RESCUED} marks a run that {verbs}**, and was rescued by the guard's rules."
    if any(each.is_retry for each in found):
        words += f" {_RETRIED} marks a retry with another tolerance, scaling or arithmetic."
    return words


def _grid(visitor: Visitor, title: str, cells: dict[int, Variation], found: list[Outcome]) -> None:
    def step_through(settings: Settings) -> None:
        visitor.editor.set_rules(settings)
        visitor.show(HOME)

    headings = list(dict.fromkeys(each.column for each in cells.values()))
    widths = [1.6] + [1] * len(headings)
    first, *rest = st.columns(widths, gap="xxsmall", vertical_alignment="bottom", wrap=False)
    first.markdown(f"**{title}**")
    for column, heading in zip(rest, headings, strict=True):
        column.markdown(heading, text_alignment="center")
    for row in dict.fromkeys(each.row for each in cells.values()):
        first, *rest = st.columns(widths, gap="xxsmall", vertical_alignment="center", wrap=False)
        first.markdown(row)
        for k, each in cells.items():
            if each.row == row:
                with rest[headings.index(each.column)]:
                    label = _cell_label(found[k])
                    button(label, step_through, each.settings, key=f"cell-{k}", width="stretch")


def _colour_cells(found: list[Outcome]) -> None:
    heats = [log1p(each.iterations) for each in found if each.status in VERDICTS]
    least, most = min(heats, default=0), max(heats, default=0)
    rules = []
    for k, each in enumerate(found):
        if each.status in VERDICTS:
            heat = (log1p(each.iterations) - least) / ((most - least) or 1)
            ink = "#fff" if heat > 0.66 else "#000"
            paint = f"background: hsl({44 - 34 * heat:.0f} 90% {92 - 62 * heat:.0f}%); color: {ink}"
            rules.append(f".st-key-cell-{k} button {{ {paint} !important; }}")
    st.html(f"<style>{''.join(rules)}</style>")
