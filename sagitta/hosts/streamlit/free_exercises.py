"""Sagitta exercises in free variables: read one, work it in the player, and take a set away."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from sagitta.app import exercises
from sagitta.app.exercises import RANGES, Choices
from sagitta.app.jobs.queue import JobRequest
from sagitta.app.state.visitor import HOME, Visitor
from sagitta.hosts.streamlit import components, downloads, jobs, messages, playback
from sagitta.hosts.streamlit.widgets import bound, button
from sagitta.methods.registry import configure
from sagitta.model.errors import InputError
from sagitta.story.tables.statement import statement
from sagitta.story.wording import formulas
from sagitta.teaching.exercises import KINDS, Exercise, make, wording


def show(visitor: Visitor, row: DeltaGenerator) -> None:
    """Its controls go in `row`."""
    with st.container(key="progress-exercise-link"):
        try:
            choices = Choices.read(visitor.keys)
        except InputError as error:
            messages.error(error, "This link's exercise cannot be opened: ")
            choices = Choices()
    with row:
        _controls(visitor, choices)
    wanted = (choices.seed, choices.request())
    exercise = jobs.wait_for("exercise", JobRequest.calling(wanted, make, *wanted, quick=True))
    if exercise is not None:
        _show(visitor, exercise, choices)


def _show(visitor: Visitor, exercise: Exercise, choices: Choices) -> None:
    settings, files = configure(options=exercise.options), exercises.downloads(exercise, choices)
    link = visitor.bench.elsewhere(exercise.problem.name, exercise.text)
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.popover(wording.rules_title(exercise.options)), st.container(width=640):
            components.typeset("exercise-rules", [formulas("", wording.rules(exercise.options))])
        button("Open in the stepper", visitor.open, replace(link, settings=settings), HOME)
        downloads.buttons("sheets", files, icon=":material/download:")
    with st.container(key="progress-delivery"):
        downloads.deliver("sheets", files)
    problem, player = st.columns((1, 5))
    with problem:
        components.typeset("exercise", [statement(exercise.problem, f"Exercise {exercise.seed}")])
    with player:
        playback.play_embedded("exercise", exercise.problem, [settings], {"turn": True})


def _controls(visitor: Visitor, choices: Choices) -> None:
    def change(name: str, value: object) -> None:
        nonlocal choices  # several widgets may change in one run
        choices = choices.changed(name, value)
        visitor.set_keys(choices.keys())

    def control(widget: Any, label: str, name: str, **options: Any) -> None:
        if name in RANGES and "options" not in options:
            options["min_value"], options["max_value"] = RANGES[name]
        value = getattr(choices, name)
        bound(widget, label, f"exercise-{name}-choice", value, partial(change, name), **options)

    seed, variables, shows, steps, rules, count = (
        st.container(width=w) for w in (150, 90, 160, 100, 190, 140)
    )
    hint = "The same seed and choices give the same problem, on any machine."
    control(seed.number_input, "Seed", "seed", help=hint)
    control(variables.selectbox, "Variables", "variables", options=(2, 3))
    hint = "\n".join(f"- **{name}**: {kind.meaning}" for name, kind in KINDS.items())
    control(shows.selectbox, "Shows", "shows", options=tuple(KINDS), help=hint)
    control(
        steps.selectbox,
        "Steps",
        "steps",
        options=list(dict.fromkeys((*choices.lengths, choices.steps))),
    )
    hint = "Rules that start with t divide each score by the normal's length, and s does not."
    offered = choices.rule_names
    control(
        rules.selectbox, "Rules", "rules", options=list(offered), format_func=offered.get, help=hint
    )
    hint = "How many different exercises to download, from this seed on."
    control(count.number_input, "Sheets", "count", help=hint)
