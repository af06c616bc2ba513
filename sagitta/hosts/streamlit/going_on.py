"""The dialog that changes a solved problem, and goes on from its optimum."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import streamlit as st

from sagitta.app.state import reoptimise
from sagitta.app.state.reoptimise import MOST_FIELDS, MOST_OPTIONS, Change
from sagitta.app.state.visitor import Visitor
from sagitta.engine.run import Run
from sagitta.formats.typed.writer import spellings
from sagitta.hosts.streamlit import components, messages
from sagitta.hosts.streamlit.widgets import close_dialog
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.model.slacks import main_rows
from sagitta.story.tables.statement import statement

Form = tuple[Callable[[], Change], str]  # what makes the change, and what it keeps


def offer(visitor: Visitor, run: Run) -> None:
    """Shows the dialog if the player has asked for it."""
    if visitor.dialog == ("go-on", None) and run.status == "optimal":
        _dialog(visitor, run)


@st.dialog("Change the problem, and go on from its optimum", width="large", on_dismiss=close_dialog)
def _dialog(visitor: Visitor, run: Run) -> None:
    if visitor.dialog is None:  # the second click of a pair
        st.rerun()
    left, right = st.columns([3, 2])
    with right:
        components.typeset("go-on-problem", [statement(run.problem)])
    with left, components.keeping_drafts(f"go-on-{visitor.bench.subject.identity}"):
        way = st.segmented_control(
            "Change",
            list(_FORMS),
            default=next(iter(_FORMS)),
            required=True,
            label_visibility="collapsed",
        )
        place = _place(run.problem) if _FORMS[way] is _number else ()
        with st.form("go-on", border=False):
            make, keeps = _FORMS[way](run.problem, *place)
            st.caption(reoptimise.in_words(run.settings.method, keeps))
            if not st.form_submit_button("Go on", type="primary"):
                return
        try:
            change = make()
            with visitor.lock:
                visitor.go_on(run, change)
        except InputError as error:
            messages.error(error)
            return
    st.rerun()


def _constraint(problem: Problem) -> Form:
    example = " + ".join(spellings(problem.variables[:2]))
    text = st.text_input("The new constraint", placeholder=f"such as {example} <= 7")
    return partial(reoptimise.with_constraint, problem, text), reoptimise.DUAL_FEASIBLE


def _variable(problem: Problem) -> Form:
    first, second = st.columns(2)
    name = first.text_input("Its name", help="The new variable is at least 0.")
    cost = second.text_input("Its coefficient in the objective", placeholder="0")
    rows, column = main_rows(problem), {}
    with st.container(horizontal=True):
        for j in rows[:MOST_FIELDS]:
            column[j] = st.text_input(f"In constraint {j + 1}", placeholder="0", width=130)
    if len(rows) > MOST_FIELDS:
        st.caption("In the other constraints it is 0.")
    return partial(reoptimise.with_variable, problem, name, cost, column), reoptimise.FEASIBLE


def _place(problem: Problem) -> tuple[int | None, int | None]:
    first, second = st.columns(2)
    rows = range(-1, min(problem.m, MOST_OPTIONS))
    j = first.selectbox(
        "In", rows, index=min(1, problem.m), format_func=partial(reoptimise.row_title, problem)
    )
    i = second.selectbox(
        "Change",
        range(-(j >= 0), min(problem.n, MOST_OPTIONS)),
        format_func=partial(reoptimise.column_title, problem),
    )
    return None if j < 0 else j, None if i < 0 else i


def _number(problem: Problem, j: int | None, i: int | None) -> Form:
    now = reoptimise.number_at(problem, j, i)
    typed = st.text_input("Its new value", placeholder=f"now {now}", key="go-on-value")
    return partial(reoptimise.with_number, problem, j, i, typed), reoptimise.keeps(j, i)


_FORMS: dict[str, Callable[..., Form]] = {
    "Add a constraint": _constraint,
    "Add a variable": _variable,
    "Change a number": _number,
}
