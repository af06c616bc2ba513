"""The Exercises page: a problem from a seed, to work in the player or on paper."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from sagitta.app import exercises, tasks
from sagitta.app.jobs.cache import fingerprint
from sagitta.app.jobs.queue import JobRequest
from sagitta.app.state.visitor import HOME
from sagitta.app.tasks import FREE, TaskChoices
from sagitta.hosts.site.screens.form import box, menu, note, refusal, tag, typeset
from sagitta.hosts.site.screens.screen import Screen
from sagitta.methods.registry import configure
from sagitta.model.errors import InputError
from sagitta.model.notation import BOOKS, Notation, notation_of
from sagitta.model.problem import Problem
from sagitta.model.settings import Settings
from sagitta.stored.links import Link
from sagitta.story.tables.statement import statement
from sagitta.story.wording import formulas
from sagitta.teaching import exercises as free
from sagitta.teaching.answers.reader import read_entry
from sagitta.teaching.exercises import wording
from sagitta.teaching.homework import practice
from sagitta.teaching.tasks import registry

Choices = TaskChoices | exercises.Choices


def page(screen: Screen) -> None:
    visitor = screen.visitor
    if visitor.keys.get("view") in ("assign", "mark"):
        words = "Setting and marking homework need the Sagitta app. Here you can practise."
        screen.add("trouble", note(words))
    screen.add(
        "bar",
        screen.select(
            "task",
            "Task",
            tasks.PRACTICE_TITLES,
            visitor.keys.get("task", FREE),
            lambda task: visitor.set_keys(tasks.usual_keys(visitor.keys, task)),
        ),
    )
    try:
        (_textbook if "task" in visitor.keys else _free)(screen)
    except InputError as error:
        screen.add("trouble", refusal(error))


def _controls(screen: Screen, choices: Choices, held: object, menus: Mapping[str, Any]) -> None:
    """`menus` has a label and the options for each of the values that `held` has."""

    def change(name: str, value: object) -> None:
        screen.visitor.set_keys(choices.changed(name, value).keys())

    def number(name: str, label: str) -> str:
        def typed(text: str) -> None:
            change(name, exercises.whole(name, str(read_entry(text))))

        return screen.text(name, label, str(getattr(choices, name)), typed)

    selects = (
        screen.select(
            name,
            label,
            options if isinstance(options, dict) else {each: str(each) for each in options},
            getattr(held, name),
            partial(change, name),
        )
        for name, (label, options) in menus.items()
    )
    screen.add("bar", number("seed", "Seed"), *selects, number("count", "Sheets"))


def _textbook(screen: Screen) -> None:
    visitor = screen.visitor
    choices = TaskChoices.read(visitor.keys, visitor.notation or Notation())
    brief, kind = choices.brief, registry.TASKS[choices.brief.task]
    lengths = choices.offers[brief.shows].steps
    menus = {
        "phase_one": ("Start", tasks.START_TITLES),
        "variables": ("Variables", sorted(lengths)),
        "shows": ("Shows", list(choices.offers)),
        "steps": (kind.counts.split()[0].capitalize(), sorted(lengths[brief.variables])),
    }
    if not registry.takes_a_start(brief.task):
        del menus["phase_one"]
    _controls(screen, choices, brief, menus)
    if kind.has_tableaux:
        books = {name: each.title for name, each in BOOKS.items()}
        screen.add(
            "bar",
            screen.select(
                "book",
                "Book",
                books,
                brief.notation.book,
                lambda name: visitor.set_notation(notation_of(name)),
            ),
        )
    wanted = (choices.seed, brief)
    making = JobRequest.calling(wanted, registry.make, *wanted, quick=True, winds_up=False)
    if (exercise := screen.work.compute("exercise", making)) is None:
        return
    task, link = exercise.task, tasks.link_to(exercise, choices.seed, visitor.bench)
    _offer(screen, link, screen.files(tasks.downloads(exercise, choices)))
    title = f"Exercise {choices.seed}"
    screen.add("side", typeset(tasks.in_words(exercise, title, in_full=not task.rules)))
    if task.rules:
        _play(
            screen,
            exercise.problem,
            task.rules,
            practice.FIRST_VIEW,
            brief.notation,
            task.is_graphical,
        )
        return
    key = tag("summary", "Show the answer") + typeset([formulas("", task.key())])
    screen.add("paper", typeset(practice.on_paper(exercise)), tag("details", key))


def _free(screen: Screen) -> None:
    choices = exercises.Choices.read(screen.visitor.keys)
    menus = {
        "variables": ("Variables", (2, 3)),
        "shows": ("Shows", list(free.KINDS)),
        "steps": ("Steps", [*choices.lengths, choices.steps]),
        "rules": ("Rules", choices.rule_names),
    }
    _controls(screen, choices, choices, menus)
    wanted = (choices.seed, choices.request())
    making = JobRequest.calling(wanted, free.make, *wanted, quick=True, winds_up=False)
    if (exercise := screen.work.compute("exercise", making)) is None:
        return
    settings, problem = configure(options=exercise.options), exercise.problem
    rules = typeset([formulas("", wording.rules(exercise.options))])
    _offer(
        screen,
        replace(screen.visitor.bench.elsewhere(problem.name, exercise.text), settings=settings),
        menu("rules", wording.rules_title(exercise.options), rules),
        screen.files(exercises.downloads(exercise, choices)),
    )
    screen.add("side", typeset([statement(problem, f"Exercise {exercise.seed}")]))
    _play(screen, problem, settings, {"turn": True})


def _offer(screen: Screen, link: Link, *more: str) -> None:
    onward = screen.button("open", "Open in the stepper", partial(screen.visitor.open, link, HOME))
    screen.add("about", box("row", onward, *more))


def _play(
    screen: Screen,
    problem: Problem,
    rules: Settings,
    start: Mapping[str, Any],
    notation: Notation | None = None,
    graphical: bool = False,
) -> None:
    talk = screen.talk(screen.visitor.keys.get("task", FREE))
    talk.turn_to(
        problem, fingerprint(problem), [rules], start, notation=notation, graphical=graphical
    )
    screen.hear = talk.hear
    screen.play(talk, {"embedded": True})
