"""The Exercises page: a problem from a seed to practise on, and homework for a class."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import htpy
from markupsafe import Markup

from sagitta.app.jobs.cache import fingerprint
from sagitta.app.jobs.homework import exercise_downloads, exercise_request
from sagitta.app.screens.rules_menu import BOOK_TITLES
from sagitta.app.screens.screen import Screen
from sagitta.app.state.exercise_choices import ANY, LIMITS, ExerciseChoices
from sagitta.app.state.visitor import HOME, Visitor
from sagitta.methods.registry import configure
from sagitta.model.errors import InputError
from sagitta.model.notation import BOOKS, notation_of
from sagitta.stored import links, upgrade
from sagitta.story.method import plain_name
from sagitta.story.text.names import PHASE_ONES
from sagitta.story.wording import formulas
from sagitta.teaching import forms
from sagitta.teaching.lessons.text.markup import as_html
from sagitta.teaching.tasks.registry import (
    FREE,
    MOST_SEED,
    STARTS,
    TASKS,
    Exercise,
    spec_for,
    takes_a_start,
)
from sagitta.teaching.tasks.task import HOMEWORK_BOOK

PRACTISE, ASSIGN, MARK = "practise", "assign", "mark"
VIEWS = {PRACTISE: "Practise", ASSIGN: "Set homework", MARK: "Mark homework"}
_USUAL_HOMEWORK = "simplex"
NEW, STEPPER, SHEET = SOURCES = {
    "new": "A new one for each student",
    "stepper": "The one on the stepper",
    "sheet": "Those of my own sheet",
}
_TOPICS = {
    "model": "Turn a story into variables, an objective and constraints.",
    "graphical": "Draw the feasible region, and find its best corner.",
    "simplex": "Go from corner to corner by algebra, and make each choice yourself.",
    "duality": "Write the second problem, which puts a price on each constraint.",
    "sensitivity": "Find what one more unit of a supply is worth, and for how many units.",
    "tableau": "Complete a last tableau, and read the answer and the prices from it.",
    "slackness": "Test a given point with the dual, without solving the problem.",
    "dual": "Go from corner to corner outside the region, until one is feasible.",
    "sagitta": "Reach the optimum from outside the region, one constraint at a time.",
    FREE: "The same, where variables may be negative.",
    "branch": "Find the best point in whole numbers, by a tree of linear programs.",
    "cuts": "Slice a fractional corner off, with a constraint that you read from the tableau.",
}
_USUAL_RULES = ("tnnnt", "snnns", "tnsnt", "snsns")


def exercises_page(screen: Screen) -> None:
    visitor = screen.visitor
    with screen.region("views"):
        view = screen.view_switch(
            VIEWS, "Setting and marking homework need the Sagitta app. Here you can practise."
        )
    if view == MARK:
        return screen.own_views[MARK](screen)
    if view == PRACTISE and not visitor.keys.keys() - {"view"}:
        return _topics(screen)
    if view == ASSIGN and "task" not in visitor.keys:
        visitor.set_keys({"task": _first_task(visitor), "notation": HOMEWORK_BOOK})
        screen.update_address()
    keys = upgrade.exercise_keys(visitor.keys)
    # A link that names no notation keeps the plain one.
    notation = visitor.notation or notation_of(
        keys["notation"] if keys.get("notation") in BOOKS else None
    )
    exercise, is_sound = None, True
    with screen.region("notice"):
        try:
            choices = ExerciseChoices.read(keys, notation)
            exercise = choices.carried(keys["exercise"]) if "exercise" in keys else None
        except InputError as error:
            screen.note(f"This link's exercise cannot be opened: {error}", "error")
            task = keys["task"] if keys["task"] in TASKS else FREE
            choices, is_sound = ExerciseChoices(spec_for(task, notation=notation)), False
    with screen.region("bar"):
        if view == ASSIGN:
            source = _homework_controls(screen, choices)
        else:
            _practice_controls(screen, choices)
    if view == ASSIGN:
        return screen.own_views[ASSIGN](screen, choices, source)
    with screen.region("about"):
        is_new = exercise is None
        exercise = (
            screen.compute("exercise", exercise_request(choices) if is_new else None) or exercise
        )
    if exercise and is_new and is_sound:
        before = visitor.keys
        visitor.set_keys(choices.keys() | {"exercise": choices.carrying(exercise)})
        if visitor.keys != before:
            screen.update_address()
    if exercise:
        _practice_view(screen, exercise, choices)


def _first_task(visitor: Visitor) -> str:
    """Gives the task that Set homework starts with. From the stepper, it is that method's."""
    link = visitor.editor.link
    fitting = (
        name
        for name, kind in TASKS.items()
        if kind.method == link.settings.method.name or (kind.is_graphical and link.is_graphical)
    )
    return (
        next(fitting, _USUAL_HOMEWORK) if visitor.keys.get("source") == STEPPER else _USUAL_HOMEWORK
    )


def _homework_controls(screen: Screen, choices: ExerciseChoices) -> str:
    """Draws where the problems come from and what is done with them. Gives the former."""
    visitor = screen.visitor
    source = visitor.keys["source"] if visitor.keys.get("source") in SOURCES else NEW
    screen.select(
        "source",
        "Problem",
        SOURCES,
        source,
        lambda chosen: visitor.set_keys({"source": chosen}),
        width=240,
    )
    if source != SHEET:
        _choice_controls(screen, choices, for_a_class=True, is_generated=source == NEW)
    return source


def _topics(screen: Screen) -> None:
    """Draws the choice that a student meets first."""
    visitor = screen.visitor
    with screen.region("about"):
        screen.html(htpy.h3["What do you want to practise?"])
        for task, words in _TOPICS.items():
            with screen.row(f"topic-{task}"):
                choose = partial(
                    visitor.set_keys, {"task": task, "notation": HOMEWORK_BOOK}, visit=True
                )
                screen.button(f"topic-{task}", TASKS[task].title, choose)
                screen.html(htpy.span[words])


def _practice_controls(screen: Screen, choices: ExerciseChoices) -> None:
    """Draws the topic and the way to another problem."""
    visitor, titles = screen.visitor, {task: TASKS[task].title for task in _TOPICS}

    def change(name: str, value: object) -> None:
        visitor.set_keys(choices.changed(name, value).keys(), visit=True)

    topic = partial(change, "task")
    screen.select(
        "exercise-task", "Topic", titles, choices.spec.task, topic, width=210, is_labelled=False
    )
    screen.button(
        "another", "Another problem", partial(change, "seed", choices.seed % MOST_SEED + 1)
    )


def state_exercise(screen: Screen, exercise: Exercise, title: str) -> None:
    """Shows a teacher what a student is asked."""
    task = exercise.task
    screen.html(htpy.div[htpy.strong[title], Markup(as_html(exercise.spec.story))])
    tables = [task.statement | {"title": []}] if task.statement else []
    screen.typeset(
        "asked",
        [
            *tables,
            formulas("", exercise.words[: 1 + len(exercise.words) - len(task.instructions())]),
        ],
    )


def _choice_controls(
    screen: Screen, choices: ExerciseChoices, *, for_a_class: bool, is_generated: bool = True
) -> None:
    """Draws what a teacher can set: of a class's homework, or of sheets to practise on."""
    visitor, spec, kind = screen.visitor, choices.spec, TASKS[choices.spec.task]
    offers = kind.offers(spec.phase_one)

    def change(name: str, value: object) -> None:
        nonlocal choices  # several controls may change in one run
        choices = choices.changed(name, value)
        visitor.set_keys(choices.keys())

    def select(
        name: str, label: str, options: Mapping[Any, str], width: int, help: str = ""
    ) -> None:
        now, action = getattr(spec, name), partial(change, name)
        screen.select(f"exercise-{name}", label, options, now, action, width=width, help=help)

    def number(name: str, label: str, help: str) -> None:
        now, action = getattr(choices, name), partial(change, name)
        screen.number(name, label, now, action, LIMITS[name], width=140, help=help)

    if for_a_class:
        select("task", "Task", {name: each.title for name, each in TASKS.items()}, 210)
    if kind.has_tableaux:
        screen.select("book", "Book", BOOK_TITLES, spec.notation.book, visitor.set_book, width=190)
    if not is_generated:
        return
    number("seed", "Seed", "The same seed and choices give the same problems, on any machine.")
    if takes_a_start(spec.task):
        select(
            "phase_one",
            "Start",
            {"": "From the origin"} | {s: PHASE_ONES[s].name for s in STARTS},
            170,
        )
    lengths = offers[spec.shows].steps
    if spec.variables:
        select("variables", "Variables", {n: str(n) for n in sorted(lengths)}, 90)
    meanings = "\n".join(f"- **{name}**: {offer.meaning}" for name, offer in offers.items())
    select("shows", "Shows", {name: name for name in offers}, 150, meanings)
    steps = {count: str(count) for count in sorted(lengths[spec.variables])}
    if spec.variables:
        label = kind.counts.split()[0].capitalize()
        select("steps", label, {0: ANY} | steps if kind.is_free else steps, 100)
    if kind.is_free:
        names = {
            each: plain_name(configure(options=each))
            for each in filter(None, (*_USUAL_RULES, spec.options))
        }
        select("options", "Rules", {"": "any that suit"} | names, 300)
    if not for_a_class:
        number("count", "Sheets", "How many different ones to download, from this seed on.")


def _practice_view(screen: Screen, exercise: Exercise, choices: ExerciseChoices) -> None:
    visitor, task, files = screen.visitor, exercise.task, exercise_downloads(exercise, choices)
    link = visitor.editor.elsewhere(f"exercise-{choices.seed}", exercise.text)
    book = {"book": choices.spec.notation.book} | links.notation_keys(choices.spec.notation)
    view = {"turn": "numbers", **(book if task.has_tableaux else {})} if task.rules else {}
    link = replace(link, settings=task.rules or link.settings, view=view)
    is_open = False

    def for_teachers() -> None:
        nonlocal is_open
        is_open = True
        with screen.row("settings"):
            _choice_controls(screen, choices, for_a_class=False)
        with screen.row():
            screen.download_buttons("sheets", files)
        screen.deliver("sheets", files)  # here, since the menu covers the page

    with screen.region("bar"):
        if not task.hides_its_problem:
            screen.button("open", "Open in the stepper", partial(visitor.open, link, HOME))
        screen.menu("settings", "Settings and sheets", for_teachers)
    with screen.region("about"):
        if not is_open:
            screen.deliver("sheets", files)
    keys = choices.keys() | {"exercise": choices.carrying(exercise)} | book
    with screen.region("paper"):
        screen.task_form(
            forms.to_practise(exercise)
            | {
                "heading": f"Exercise {choices.seed}",
                "name": fingerprint(
                    exercise.text, exercise.spec.task, exercise.spec.phase_one, book
                )[:16],
                "exercise": {key: value for key, value in keys.items() if value},
            }
        )
