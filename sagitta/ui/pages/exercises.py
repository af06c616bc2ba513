"""Exercises from a seed: read one, work it in the player, and take a set away."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from urllib.parse import urlencode

import streamlit as st

from sagitta.engine.progress import Progress
from sagitta.formats import links
from sagitta.model.errors import InputError
from sagitta.model.settings import Settings
from sagitta.story import names
from sagitta.story.statement import statement
from sagitta.story.wording import formulas
from sagitta.teaching.exercises import (
    KINDS,
    MOST_EXERCISES,
    MOST_SEED,
    Exercise,
    Request,
    make,
    make_set,
    sheets,
    wording,
)
from sagitta.ui import components, jobs, messages, playback, session, shell

ANY = "any"
RULES = (ANY, "tnnnt", "snnns", "tnsnt", "snsns")
_RANGES = {"seed": (0, MOST_SEED), "variables": (2, 3), "count": (1, MOST_EXERCISES)}


@dataclass(frozen=True)
class Choices:
    """Named as in the address bar, where the visitor's place already has `options` and `step`."""

    seed: int = 1
    variables: int = 2
    shows: str = "optimal"
    steps: str = ANY
    rules: str = ANY
    count: int = 1

    def request(self) -> Request:
        steps = None if self.steps == ANY else int(self.steps)
        return Request(self.variables, self.shows, steps, None if self.rules == ANY else self.rules)


@dataclass(frozen=True)
class Downloads:
    count: int
    html: str
    tex: str
    your_turn: str


def page() -> None:
    if "exercise-choices" not in st.session_state:
        st.session_state["exercise-choices"] = _linked(st.query_params.to_dict())
    choices = st.session_state["exercise-choices"] = _controls(st.session_state["exercise-choices"])
    place = links.to_query(session.current().place)
    own = urlencode({key: value for key, value in vars(choices).items() if value != ANY})
    components.keep_address(f"{own}&{place}" if place else own)

    request = choices.request()
    exercise = jobs.compute("exercise", (choices.seed, request), make, choices.seed, request)
    actions = st.container(horizontal=True, vertical_alignment="center")
    problem, player = st.columns((1, 5))
    with problem:
        components.typeset("exercise", [statement(exercise.problem, f"Exercise {exercise.seed}")])
    with player:
        panes = [_settings(exercise)]
        playback.play("exercise-player", exercise.problem, panes, start={"turn": True})
    with actions.popover(wording.rules_title(exercise.options)), st.container(width=640):
        components.typeset("exercise-rules", [formulas("", wording.rules(exercise.options))])
    with actions:  # last, so that the player does not wait for a long set
        _actions(exercise, choices)


def _settings(exercise: Exercise) -> Settings:
    return Settings(options=exercise.options)


def _linked(query: Mapping[str, str]) -> Choices:
    """A link's choices. With a bad one, says so and starts from the defaults."""
    try:
        numbers = {key: _whole(key, query[key]) for key in _RANGES if key in query}
        words = {key: query[key] for key in ("shows", "steps", "rules") if key in query}
        if words.get("steps", ANY) != ANY:
            words["steps"] = str(_whole("steps", words["steps"]))
        choices = Choices(**numbers, **words)  # type: ignore[arg-type]
        choices.request()
    except InputError as error:
        messages.error(error, "This link's exercise cannot be opened: ")
        return Choices()
    return choices


def _whole(key: str, text: str) -> int:
    low, high = _RANGES.get(key, (0, 99))
    if not (re.fullmatch("[0-9]{1,15}", text) and low <= int(text) <= high):
        raise InputError(f"“{key}” must be a whole number from {low} to {high:,}")
    return int(text)


def _controls(last: Choices) -> Choices:
    """Streamlit forgets a widget while another page is shown, so each starts from `last`."""
    state = st.session_state
    for name, value in vars(last).items():
        state.setdefault(f"exercise-{name}-choice", value)
    columns = st.columns((3, 2, 4, 3, 4, 3))
    seed = columns[0].number_input(
        "Seed",
        *_RANGES["seed"],
        key="exercise-seed-choice",
        help="The same seed and choices give the same problem, on any machine.",
    )
    variables = columns[1].selectbox("Variables", (2, 3), key="exercise-variables-choice")
    shows = columns[2].selectbox(
        "Shows",
        tuple(KINDS),
        key="exercise-shows-choice",
        help="\n".join(f"- **{name}**: {kind.meaning}" for name, kind in KINDS.items()),
    )
    lengths = [ANY, *map(str, KINDS[shows].lengths[variables].offered)]
    if state["exercise-steps-choice"] not in lengths:
        state["exercise-steps-choice"] = ANY
    steps = columns[3].selectbox("Steps", lengths, key="exercise-steps-choice")
    offered = tuple(dict.fromkeys((*RULES, state["exercise-rules-choice"])))
    rules = columns[4].selectbox(
        "Rules",
        offered,
        format_func=_rules_name,
        key="exercise-rules-choice",
        help="Rules that start with t divide each score by the normal's length, and s does not.",
    )
    count = columns[5].number_input(
        "Sheets",
        *_RANGES["count"],
        key="exercise-count-choice",
        help="How many different exercises to download, from this seed on.",
    )
    return Choices(int(seed), variables, shows, steps, rules, int(count))


def _rules_name(options: str) -> str:
    return "any that suit" if options == ANY else names.run_name(Settings(options=options))


def downloads(seed: int, request: Request, count: int, progress: Progress) -> Downloads:
    exercises = make_set(seed, request, count, progress)
    pages: list[wording.Handout] = []
    for exercise in exercises:
        progress("Writing the answer key", len(pages) / len(exercises))
        pages += sheets.handouts([exercise])
    html, tex = sheets.sheets_html(pages), sheets.sheets_tex(pages)
    return Downloads(len(pages), html, tex, sheets.your_turn_html(exercises[0]))


def _actions(exercise: Exercise, choices: Choices) -> None:
    if st.button("Open in the stepper"):
        visitor = session.current()
        place = visitor.elsewhere(exercise.problem.name, exercise.text)
        visitor.open(replace(place, settings=_settings(exercise)))
        shell.go_to("stepper")
    wanted = (exercise.seed, exercise.request, choices.count)
    files = jobs.compute("exercise-sheets", wanted, downloads, *wanted, quick=choices.count < 4)
    if files.count < choices.count:
        messages.note(f"The work was stopped after {files.count} sheets.", "warning")
    what = "Sheet and key" if files.count == 1 else f"{files.count} sheets and key"
    stem = f"{choices.shows}-{exercise.seed}"
    buttons = (
        (f"{what}: HTML", files.html, f"exercises-{stem}.html", "text/html"),
        ("LaTeX", files.tex, f"exercises-{stem}.tex", "application/x-tex"),
        ("Your turn, offline", files.your_turn, f"your-turn-{stem}.html", "text/html"),
    )
    for label, text, name, mime in buttons:
        st.download_button(label, text, name, mime, on_click="ignore", icon=":material/download:")
