"""Exercises to practise on, homework for a class, and its marking."""

from __future__ import annotations

import streamlit as st

from sagitta.app.state.visitor import Visitor
from sagitta.app.tasks import FREE, PRACTICE_TITLES, TITLES, USUAL_TASK, TaskChoices, usual_keys
from sagitta.hosts.streamlit import free_exercises, homework, messages, session, tasks
from sagitta.hosts.streamlit.widgets import bound
from sagitta.model.errors import InputError
from sagitta.model.notation import Notation
from sagitta.teaching.tasks.registry import brief_for

PRACTISE, ASSIGN, MARK = "practise", "assign", "mark"
VIEWS = {PRACTISE: "Practise", ASSIGN: "Set homework", MARK: "Mark homework"}


def page() -> None:
    visitor = session.current()
    view = visitor.keys["view"] if visitor.keys.get("view") in VIEWS else PRACTISE
    bound(
        st.segmented_control,
        "Exercises",
        "exercises-view",
        view,
        lambda chosen: _turn_to(visitor, chosen),
        options=list(VIEWS),
        format_func=VIEWS.get,
        required=True,
        label_visibility="collapsed",
    )
    if view == MARK:
        return homework.marking()
    row = st.container(horizontal=True, key="exercise-controls")
    if view == PRACTISE and "task" not in visitor.keys:
        with row:
            _task_menu(visitor, None, view)
        return free_exercises.show(visitor, row)
    notation = visitor.notation or Notation()
    with st.container(key="progress-exercise-link"):
        try:
            choices = TaskChoices.read(visitor.keys, notation)
        except InputError as error:
            messages.error(error, "This link's exercise cannot be opened: ")
            choices = TaskChoices(brief_for(USUAL_TASK, notation=notation))
    with row:
        _task_menu(visitor, choices, view)
        tasks.controls(visitor, choices, counted=view == PRACTISE)
    if view == PRACTISE:
        tasks.practise(visitor, choices)
    else:
        homework.setting(choices)


def _turn_to(visitor: Visitor, view: str) -> None:
    keys = (
        usual_keys(visitor.keys, USUAL_TASK)
        if view == ASSIGN and "task" not in visitor.keys
        else {}
    )
    visitor.set_keys(keys | {"view": None if view == PRACTISE else view}, visit=True)


def _task_menu(visitor: Visitor, choices: TaskChoices | None, view: str) -> None:
    titles = PRACTICE_TITLES if view == PRACTISE else TITLES
    bound(
        st.selectbox,
        "Task",
        f"exercise-task-{view}",
        choices.brief.task if choices else FREE,
        lambda task: visitor.set_keys(usual_keys(visitor.keys, task)),
        options=list(titles),
        format_func=titles.get,
        width=220,
    )
