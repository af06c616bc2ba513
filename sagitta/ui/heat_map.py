"""Every rule at once: a heat map whose cells are buttons, so the keyboard can pick one too."""

from __future__ import annotations

from dataclasses import replace
from math import log1p

import streamlit as st

from sagitta.engine import sweeps
from sagitta.engine.record import VERDICTS
from sagitta.engine.solver import exact_is_quick
from sagitta.formats import links
from sagitta.model.settings import ADD_LETTERS, ENTER_RULES, Settings
from sagitta.story import names
from sagitta.ui import components, jobs, shell
from sagitta.ui.session import Session

_ENDS = {"cycle": "cycle", "limit": "–", "numerical-failure": "fails"}
Outcomes = dict[Settings, tuple[str, int]]


def heat_map_view(visitor: Session) -> None:
    base, problem = visitor.place.settings, visitor.subject.problem
    components.keep_address(f"{links.to_query(replace(visitor.place, view={})) or ''}&view=rules")
    rules = sweeps.every_rule(base)
    request = (visitor.subject.identity, tuple(rules))
    quick = exact_is_quick(problem) and base.arithmetic != "sparse"
    found = jobs.compute("rules", request, sweeps.outcomes, problem, rules, quick=quick)
    jobs.offer_to_finish("rules")
    outcomes = dict(zip(rules, found, strict=True))
    _colour(found)
    st.markdown(
        "**Iterations under every rule.** The darker a cell, the more it takes. Pick one to step "
        "through its run. Ties, point and arithmetic are those of the Stepper."
    )
    with st.container(key="heat-map"):
        *variants, simplex = st.columns([5, 5, 3], gap="medium")
        enters = ENTER_RULES["sagitta"]
        for column, variant in zip(variants, "ns", strict=True):
            with column:
                _head(
                    names.VARIANTS[variant].name, [names.ENTER_RULES[rule].name for rule in enters]
                )
                for add in ADD_LETTERS:
                    cells = [sweeps.with_rules(base, add, enter, variant) for enter in enters]
                    _row(visitor, names.ADD_RULES[add].name, cells, outcomes)
        with simplex:
            methods = ("simplex", "dual-simplex")
            _head("Enter rule", [names.METHODS[method].name for method in methods])
            by_rule = {(settings.method, settings.enter): settings for settings in rules}
            for rule in ENTER_RULES["dual-simplex"]:
                _row(
                    visitor,
                    names.ENTER_RULES[rule].name,
                    [by_rule.get((m, rule)) for m in methods],
                    outcomes,
                )
    st.caption(
        "For SpaSag and RelSag, rows are add rules and columns are enter rules. "
        "A dash is a run that was stopped early."
    )


def _head(title: str, labels: list[str]) -> None:
    first, *rest = st.columns(
        [1.6] + [1] * len(labels), gap="xxsmall", vertical_alignment="bottom", wrap=False
    )
    first.markdown(f"**{title}**")
    for column, label in zip(rest, labels, strict=True):
        column.markdown(label, text_alignment="center")


def _row(
    visitor: Session, label: str, cells: list[Settings | None] | list[Settings], outcomes: Outcomes
) -> None:
    first, *rest = st.columns(
        [1.6] + [1] * len(cells), gap="xxsmall", vertical_alignment="center", wrap=False
    )
    first.markdown(label)
    for column, settings in zip(rest, cells, strict=True):
        if settings is not None:
            status, iterations = outcomes[settings]
            key = f"cell-{list(outcomes).index(settings)}"
            if column.button(_ENDS.get(status, f"{iterations:,}"), key=key, width="stretch"):
                visitor.change(settings=settings)
                shell.go_to("stepper")


def _colour(found: list[tuple[str, int]]) -> None:
    heats = [log1p(iterations) for status, iterations in found if status in VERDICTS]
    least, most = min(heats, default=0), max(heats, default=0)
    rules = []
    for k, (status, iterations) in enumerate(found):
        if status in VERDICTS:
            heat = (log1p(iterations) - least) / ((most - least) or 1)
            ink = "#fff" if heat > 0.66 else "#000"
            paint = f"background: hsl({44 - 34 * heat:.0f} 90% {92 - 62 * heat:.0f}%); color: {ink}"
            rules.append(f".st-key-cell-{k} button {{ {paint} !important; }}")
    st.html(f"<style>{''.join(rules)}</style>")
