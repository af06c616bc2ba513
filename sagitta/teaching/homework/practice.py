"""Exercises for no one in particular: their sheets, their keys, and a player to work one in."""

from collections.abc import Sequence
from dataclasses import replace

from sagitta.engine.solver import solve_problem
from sagitta.export.html import page_html
from sagitta.formats import Written
from sagitta.model.errors import InputError
from sagitta.player.schema import StartView
from sagitta.teaching.homework import papers
from sagitta.teaching.homework.papers import Page
from sagitta.teaching.tasks.registry import Exercise

FIRST_VIEW: StartView = {"turn": "numbers", "hide": ["cone", "code", "strip"]}


def _pages(exercises: Sequence[Exercise]) -> list[Page]:
    """Makes the exercises' pages. A sheet has its number, and only the key has the seed."""
    return [
        Page(
            each.task.title + (f", sheet {k}" if exercises[1:] else ""),
            "",
            each,
            f"seed {each.seed}",
        )
        for k, each in enumerate(exercises, 1)
    ]


def sheets(exercises: Sequence[Exercise], ending: str) -> Written:
    """Writes exercises as sheets, in LaTeX or HTML."""
    pages = _pages(exercises)
    return papers.sheets_tex(pages) if ending == ".tex" else Written(papers.sheets_html(pages))


def keys(exercises: Sequence[Exercise], ending: str) -> Written:
    """Writes the exercises' keys, in LaTeX or HTML."""
    title, pages = exercises[0].task.title, _pages(exercises)
    return (
        papers.keys_tex(title, pages)
        if ending == ".tex"
        else Written(papers.keys_html(title, pages))
    )


def your_turn_html(exercise: Exercise) -> str:
    """Writes an exercise as a Your turn page."""
    task = exercise.task
    if task.rules is None:
        raise InputError(
            f"the {exercise.spec.task} task has no Your turn",
            hint="`sagitta assign` gives a form to fill in.",
        )
    problem = replace(exercise.problem, name=task.title)
    run = replace(solve_problem(problem, task.rules), notation=exercise.spec.notation)
    return page_html([run], FIRST_VIEW)
