"""Choosing a textbook problem, and practising on it."""

from __future__ import annotations

from functools import partial
from typing import Any

import streamlit as st

from sagitta.app import tasks
from sagitta.app.exercises import RANGES
from sagitta.app.jobs.queue import JobRequest
from sagitta.app.state.visitor import HOME, Visitor
from sagitta.app.tasks import TaskChoices
from sagitta.hosts.streamlit import components, downloads, jobs, playback
from sagitta.hosts.streamlit.widgets import bound, button
from sagitta.model.notation import BOOKS, notation_of
from sagitta.story.wording import formulas
from sagitta.teaching.homework import practice
from sagitta.teaching.tasks.registry import TASKS, Exercise, make, takes_a_start


def controls(visitor: Visitor, choices: TaskChoices, *, counted: bool) -> None:
    def change(name: str, value: object) -> None:
        nonlocal choices  # several widgets may change in one run
        choices = choices.changed(name, value)
        visitor.set_keys(choices.keys())

    def control(label: str, name: str, width: int, **more: Any) -> None:
        widget: Any = st.selectbox if "options" in more else st.number_input
        if "options" not in more:
            more["min_value"], more["max_value"] = RANGES[name]
        value = getattr(choices.brief if "options" in more else choices, name)
        bound(
            widget, label, f"task-{name}-choice", value, partial(change, name), width=width, **more
        )

    brief, offers, kind = choices.brief, choices.offers, TASKS[choices.brief.task]
    control("Seed", "seed", 150, help="The same seed and choices give the same problems.")
    if takes_a_start(brief.task):
        starts = tasks.START_TITLES
        control("Start", "phase_one", 170, options=list(starts), format_func=starts.get)
    control("Variables", "variables", 90, options=sorted(offers[brief.shows].steps))
    hint = "\n".join(f"- **{name}**: {offer.meaning}" for name, offer in offers.items())
    control("Shows", "shows", 150, options=list(offers), help=hint)
    control(
        kind.counts.split()[0].capitalize(),
        "steps",
        100,
        options=sorted(offers[brief.shows].steps[brief.variables]),
    )
    if kind.has_tableaux:
        bound(
            st.selectbox,
            "Book",
            "task-book",
            brief.notation.book,
            lambda book: visitor.set_notation(notation_of(book)),
            options=list(BOOKS),
            format_func=lambda book: BOOKS[book].title,
            width=190,
        )
    if counted:
        control(
            "Sheets", "count", 130, help="How many different ones to download, from this seed on."
        )


def example(choices: TaskChoices) -> Exercise | None:
    wanted = (choices.seed, choices.brief)
    found: Exercise | None = jobs.wait_for(
        "exercise", JobRequest.calling(wanted, make, *wanted, quick=True, winds_up=False)
    )
    return found


def state(exercise: Exercise, title: str, *, in_full: bool) -> None:
    components.typeset("task", tasks.in_words(exercise, title, in_full=in_full))


def practise(visitor: Visitor, choices: TaskChoices) -> None:
    if (exercise := example(choices)) is None:
        return
    task, files, title = (
        exercise.task,
        tasks.downloads(exercise, choices),
        f"Exercise {choices.seed}",
    )
    link = tasks.link_to(exercise, choices.seed, visitor.bench)
    with st.container(horizontal=True, vertical_alignment="center"):
        button("Open in the stepper", visitor.open, link, HOME)
        downloads.buttons("sheets", files, icon=":material/download:")
    with st.container(key="progress-delivery"):
        downloads.deliver("sheets", files)
    problem, work = st.columns((1, 5) if task.rules else (1, 2), gap="medium")
    with problem:
        state(exercise, title, in_full=not task.rules)
    with work:
        if task.rules:
            playback.play_embedded(
                "task-player",
                exercise.problem,
                [task.rules],
                practice.FIRST_VIEW,
                notation=choices.brief.notation,
                graphical=task.is_graphical,
            )
            return
        components.typeset("task-form", practice.on_paper(exercise))
        if st.toggle("Show the answer", key=f"answer-{hash(choices)}"):
            components.typeset("task-key", [formulas("", task.key())])
