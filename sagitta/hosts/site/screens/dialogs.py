"""The dialogs that a player asks for: Share, and going on from an optimum."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from sagitta.app.jobs.downloads import Shared
from sagitta.app.state import reoptimise
from sagitta.engine.run import Run
from sagitta.formats.typed.writer import spellings
from sagitta.hosts.site.screens.form import (
    box,
    caption,
    choices,
    labelled,
    note,
    tabs,
    tag,
    typeset,
)
from sagitta.hosts.site.screens.screen import Screen
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.model.slacks import main_rows
from sagitta.stored import links
from sagitta.story.tables.statement import statement

Typed = Mapping[str, str]


def offer(screen: Screen, runs: Sequence[Run]) -> None:
    kind, view = screen.visitor.dialog or ("", {})
    if kind == "share" and runs:
        _share(screen, runs, view)
    elif kind == "go-on" and runs and runs[0].status == "optimal":
        _go_on(screen, runs[0])


def _share(screen: Screen, runs: Sequence[Run], view: Mapping[str, str]) -> None:
    bench = screen.visitor.bench
    link = replace(bench.link, view=view)
    shared, query = Shared(link, bench.subject, runs), links.to_query(link)
    too_long = (
        "It is too large for a link. This file holds the same state: open it under “Your problem”."
    )
    screen.add(
        "dialog",
        tag("h2", "Share"),
        tag("p", "<strong>A link</strong> to this problem, these rules and this step"),
        tag("code", data_link=query) if query else note(too_long, "warning"),
        box("row", screen.files([shared.state()])),
        tag("p", "<strong>The run.</strong> The picture, as SVG or PNG, is in the View menu."),
        box("row", screen.files(shared.of_the_run())),
        tag("p", "<strong>The problem</strong>"),
        box("row", screen.files(shared.of_the_problem())),
    )


def _go_on(screen: Screen, run: Run) -> None:
    problem = run.problem

    def way(
        key: str, make: Callable[[Problem, Typed], reoptimise.Change], keeps: str, *parts: str
    ) -> str:
        def go_on(typed: Typed) -> None:
            screen.visitor.go_on(run, make(problem, typed))

        words = caption(reoptimise.in_words(run.settings.method, keeps)) if keeps else ""
        return screen.fields(key, "Go on", go_on, *parts, words)

    example = f"such as {' + '.join(spellings(problem.variables[:2]))} <= 7"
    column = (
        _field(f"in-{j}", f"In constraint {j + 1}", "0")
        for j in main_rows(problem)[: reoptimise.MOST_FIELDS]
    )
    rows, columns = (
        {k: title(problem, k) for k in range(-1, min(size, reoptimise.MOST_OPTIONS))}
        for title, size in ((reoptimise.row_title, problem.m), (reoptimise.column_title, problem.n))
    )
    ways = {
        "Add a constraint": way(
            "add-constraint",
            lambda problem, typed: reoptimise.with_constraint(problem, typed["text"]),
            reoptimise.DUAL_FEASIBLE,
            _field("text", "The new constraint", example),
        ),
        "Add a variable": way(
            "add-variable",
            _with_variable,
            reoptimise.FEASIBLE,
            box(
                "row", _field("name", "Its name"), _field("cost", "In the objective", "0"), *column
            ),
        ),
        "Change a number": way(
            "change-number",
            _with_number,
            "",
            labelled("In", choices(rows, 0, name="row")),
            labelled("Change", choices(columns, -1, name="column")),
            _field("value", "Its new value"),
        ),
    }
    screen.add(
        "dialog",
        tag("h2", "Change the problem, and go on from its optimum"),
        box("columns", tabs("go-on", ways), typeset([statement(problem)])),
    )


def _field(name: str, label: str, example: str = "") -> str:
    return labelled(label, tag("input", type="text", name=name, placeholder=example))


def _with_variable(problem: Problem, typed: Typed) -> reoptimise.Change:
    column = {int(key[3:]): text for key, text in typed.items() if key.startswith("in-")}
    return reoptimise.with_variable(problem, typed["name"], typed["cost"], column)


def _with_number(problem: Problem, typed: Typed) -> reoptimise.Change:
    j, i = (None if (k := int(typed[key])) < 0 else k for key in ("row", "column"))
    if j is None and i is None:
        raise InputError("the objective has no right-hand side", hint="Pick a coefficient.")
    return reoptimise.with_number(problem, j, i, typed["value"])
