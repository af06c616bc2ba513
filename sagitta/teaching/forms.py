"""An exercise as a form for the browser, and the reply to its Check.

player/js/worksheet/ draws both.
"""

from collections.abc import Mapping
from typing import Any

from sagitta.export.picture.svg import themed_svg
from sagitta.stored.records import structured
from sagitta.teaching.lessons.text.markup import as_html
from sagitta.teaching.tasks.registry import Exercise
from sagitta.teaching.tasks.task import MOST_RECORDS, is_begun, is_left_blank, marks_lost


def form_of(exercise: Exercise, prefix: str = "") -> dict[str, Any]:
    """Gives a form, with nothing of its solution. The prefix keeps its answers from another's."""
    return {
        "story": as_html(exercise.spec.story),
        "words": exercise.words,
        "statement": exercise.task.statement,
        "parts": [part | {"key": prefix + part["key"]} for part in exercise.task.form()],
        "mostRecords": MOST_RECORDS,
    }


def to_practise(exercise: Exercise) -> dict[str, Any]:
    """Gives a form with its hints and its key."""
    return form_of(exercise) | {"hints": exercise.task.hints(), "key": exercise.task.key()}


def checked(exercise: Exercise, typed: Mapping[str, Any]) -> dict[str, Any]:
    """Marks work in progress: each wrong entry with its reason, and the next thing to do."""
    given = structured(typed, dict[str, list[dict[str, str]]]) or {}
    answers = {part: records[:MOST_RECORDS] for part, records in given.items()}
    task, items = exercise.task, exercise.task.mark(answers)
    faults, notes, to_do = [], [], []
    for item in (each for each in items if each.lost or each.comment):
        if item.is_missing or is_left_blank(item, answers):
            to_do.append(item.step)
        elif item.faults:
            faults += [fault._asdict() for fault in item.faults if is_begun(fault, answers)]
        else:
            notes.append({"step": item.step, "words": item.comment})
    picture = task.picture(answers) if marks_lost(items) else None
    return {
        "isRight": not marks_lost(items),
        "faults": faults,
        "notes": notes,
        "toDo": next(iter(to_do), ""),  # all of them would tell how long the work is
        "picture": themed_svg(picture) if picture else "",
    }
