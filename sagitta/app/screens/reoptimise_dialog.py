"""The dialog that changes a solved problem, and goes on from its optimum."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from sagitta.app.screens.screen import Field, Screen
from sagitta.app.state import reoptimise
from sagitta.engine.run import Run
from sagitta.formats.typed.writer import spellings
from sagitta.model.problem import Problem
from sagitta.model.slacks import main_rows
from sagitta.story.tables.statement import brief_constraint, statement

WAYS = {"constraint": "Add a constraint", "variable": "Add a variable", "number": "Change a number"}
MOST_FIELDS, MOST_OPTIONS = 24, 2_000
Typed = Mapping[str, str]


class ChangeForm(NamedTuple):
    fields: list[Field]
    change: Callable[[Typed], reoptimise.Change]
    keeps: str  # what is sure to be still true of the optimal basis


def reoptimise_dialog(screen: Screen, run: Run) -> None:
    """Shows the dialog if the player has asked for it."""
    visitor, problem = screen.visitor, run.problem
    kind, picks = visitor.dialog or ("", {})  # what has been picked in it
    if kind != "go-on" or run.status != "optimal":
        return

    def draw() -> None:
        left, right = screen.columns(3, 2)
        with right:
            screen.typeset("go-on-problem", [statement(problem)])
        with left:
            way = picks.get("way", "constraint")
            screen.segments("go-on-way", "Change", WAYS, way, partial(picks.__setitem__, "way"))
            if way == "number":
                form = _number_form(screen, problem, picks)
            else:
                form = (
                    _variable_form(screen, problem)
                    if way == "variable"
                    else _constraint_form(problem)
                )
            screen.caption(reoptimise.why_that_method(run.settings.method, form.keeps))
            screen.form(
                f"go-on-{way}",
                "Go on",
                form.fields,
                lambda typed: visitor.go_on(run, form.change(typed)),
            )

    screen.dialog("Change the problem, and go on from its optimum", draw, is_wide=True)


def _constraint_form(problem: Problem) -> ChangeForm:
    example = f"such as {' + '.join(spellings(problem.variables[:2]))} <= 7"
    return ChangeForm(
        [Field("text", "The new constraint", example)],
        lambda typed: reoptimise.with_constraint(problem, typed["text"]),
        reoptimise.DUAL_FEASIBLE,
    )


def _variable_form(screen: Screen, problem: Problem) -> ChangeForm:
    rows = main_rows(problem)

    def change(typed: Typed) -> reoptimise.Change:
        column = {j: typed[f"in-{j}"] for j in rows[:MOST_FIELDS]}
        return reoptimise.with_variable(problem, typed["name"], typed["cost"], column)

    others = " In the constraints that are not listed it is 0." if rows[MOST_FIELDS:] else ""
    screen.caption(f"The new variable is at least 0.{others}")
    fields = [Field("name", "Its name"), Field("cost", "In the objective", "0")]
    fields += [Field(f"in-{j}", f"In constraint {j + 1}", "0") for j in rows[:MOST_FIELDS]]
    return ChangeForm(fields, change, reoptimise.FEASIBLE)


def _number_form(screen: Screen, problem: Problem, picks: dict[str, Any]) -> ChangeForm:
    """Draws the lists that pick a number. None is the objective, or the right-hand side."""
    rows: dict[int | None, str] = {None: "the objective"}
    for k, row in enumerate(problem.constraints[:MOST_OPTIONS]):
        rows[k] = f"{k + 1}: {row.name or brief_constraint(problem, k)}"
    j = picks.get("row", 0 if problem.m else None)
    columns: dict[int | None, str] = {} if j is None else {None: "the right-hand side"}
    columns |= {
        k: f"the coefficient of {name}" for k, name in enumerate(problem.variables[:MOST_OPTIONS])
    }
    i = picks.get("column") if picks.get("column") in columns else next(iter(columns))
    first, second = screen.columns(1, 1)
    with first:
        screen.select("go-on-row", "In", rows, j, partial(picks.__setitem__, "row"))
    with second:
        screen.select("go-on-column", "Change", columns, i, partial(picks.__setitem__, "column"))
    return ChangeForm(
        [Field("value", "Its new value", f"now {reoptimise.number_at(problem, j, i)}")],
        lambda typed: reoptimise.with_number(problem, j, i, typed["value"]),
        reoptimise.keeps(j, i),
    )
