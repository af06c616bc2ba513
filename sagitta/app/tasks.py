"""Which task a visitor has chosen, and the jobs behind its sheets, its homework and its marking."""

from __future__ import annotations

import io
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from hashlib import sha256
from typing import Any, NamedTuple

from sagitta.app.exercises import whole
from sagitta.app.jobs.downloads import Download
from sagitta.app.jobs.queue import JobRequest
from sagitta.app.state.editor import EditorState
from sagitta.engine.progress import Progress
from sagitta.formats import Written
from sagitta.model.errors import InputError
from sagitta.model.notation import Notation
from sagitta.stored.links import Link
from sagitta.story.schema import Table
from sagitta.story.tables.statement import statement
from sagitta.story.text.names import PHASE_ONES
from sagitta.story.wording import formulas
from sagitta.teaching.homework import files, hand_ins, practice
from sagitta.teaching.homework.assignment import FILENAME, assign, read_assignment
from sagitta.teaching.homework.gradebook import Gradebook, Missed
from sagitta.teaching.homework.hand_ins import File
from sagitta.teaching.homework.marking import mark_class
from sagitta.teaching.homework.roster import MOST_BYTES, Roster
from sagitta.teaching.tasks.model import ExerciseSpec, Offer
from sagitta.teaching.tasks.registry import (
    STARTS,
    TASKS,
    Exercise,
    brief_for,
    make_set,
    takes_a_start,
)

USUAL_TASK = "simplex"
FREE = "free"  # the exercises of a link with no task
TITLES = {name: kind.title for name, kind in TASKS.items()}
PRACTICE_TITLES = TITLES | {FREE: "Sagitta, free variables"}
START_TITLES = {"": "From the origin"} | {name: PHASE_ONES[name].name for name in STARTS}
_QUICK_SHEETS = 3


@dataclass(frozen=True)
class TaskChoices:
    brief: ExerciseSpec
    seed: int = 1
    count: int = 1

    @classmethod
    def read(cls, keys: Mapping[str, str], notation: Notation) -> TaskChoices:
        """The visitor's link has `phase-one` for its own run, so here that is `origin`."""
        numbers = {
            key: whole(key, keys[key])
            for key in ("seed", "count", "variables", "steps")
            if key in keys
        }
        sizes = numbers.pop("variables", None), keys.get("shows"), numbers.pop("steps", None)
        return cls(
            brief_for(keys.get("task", USUAL_TASK), *sizes, keys.get("origin"), notation), **numbers
        )

    def keys(self) -> dict[str, str | None]:
        own = {
            key: str(getattr(self.brief, key)) for key in ("task", "variables", "shows", "steps")
        }
        return {
            **own,
            "origin": self.brief.phase_one or None,
            "seed": str(self.seed),
            "count": str(self.count),
            "rules": None,
        }

    @property
    def offers(self) -> Mapping[str, Offer]:
        return TASKS[self.brief.task].offers(self.brief.phase_one)

    def changed(self, name: str, value: Any) -> TaskChoices:
        """What no longer fits goes back to the usual."""
        if name in ("seed", "count"):
            return replace(self, **{name: value})
        wanted = vars(self.brief) | {name: value}
        task, start = wanted["task"], wanted["phase_one"] * takes_a_start(wanted["task"])
        offers = TASKS[task].offers(start)
        shows = wanted["shows"] if wanted["shows"] in offers else next(iter(offers))
        variables = wanted["variables"] if wanted["variables"] in offers[shows].steps else None
        brief = brief_for(task, variables, shows, None, start, self.brief.notation)
        fits = wanted["steps"] in offers[shows].steps[brief.variables] and name not in (
            "task",
            "phase_one",
        )
        return replace(self, brief=replace(brief, steps=wanted["steps"]) if fits else brief)


def usual_keys(keys: Mapping[str, str], task: str) -> dict[str, str | None]:
    """For another task. The seed and the count mean the same in all."""
    usual = TaskChoices(brief_for(USUAL_TASK if task == FREE else task)).keys()
    kept = {key: keys.get(key) for key in ("seed", "count")}
    return (dict.fromkeys(usual) if task == FREE else usual) | kept


def link_to(exercise: Exercise, seed: int, bench: EditorState) -> Link:
    task, link = exercise.task, bench.elsewhere(f"exercise-{seed}", exercise.text)
    view = {"graphical": "1"} if task.is_graphical else {}
    return replace(link, settings=task.rules or link.settings, view=view)


def in_words(exercise: Exercise, title: str, *, in_full: bool) -> list[Table]:
    words = [exercise.story, *exercise.task.instructions()[: 1 if in_full else 0]]
    return [statement(exercise.problem, title), formulas("", list(filter(None, words)))]


def downloads(exercise: Exercise, choices: TaskChoices) -> list[Download]:
    count, task = choices.count, choices.brief.task

    def of(what: str, ending: str, label: str) -> Download:
        wanted = (choices.seed, choices.brief, count, what, ending)
        job = JobRequest.calling(
            wanted, practice_file, *wanted, quick=count <= _QUICK_SHEETS, winds_up=False
        )
        return Download(what + ending, label, f"{task}-{what}{ending}", job)

    sheets, keys = ("Sheet", "Key") if count == 1 else (f"{count} sheets", "Keys")
    offline = JobRequest.calling(
        (choices.seed, choices.brief), your_turn_file, exercise, quick=True
    )
    return [
        of("sheets", ".html", sheets),
        of("key", ".html", keys),
        of("sheets", ".tex", f"{sheets} in LaTeX"),
        of("key", ".tex", f"{keys} in LaTeX"),
        *[Download("your-turn", "Your turn, offline", f"{task}-your-turn.html", offline)]
        * bool(exercise.task.rules),
    ]


def practice_file(
    seed: int, brief: ExerciseSpec, count: int, what: str, ending: str, progress: Progress
) -> Written:
    return (practice.keys if what == "key" else practice.sheets)(
        make_set(seed, brief, count, progress), ending
    )


def your_turn_file(exercise: Exercise, progress: Progress) -> Written:
    return Written(practice.your_turn_html(exercise))


class Archive(NamedTuple):
    """Delivered as a Written is."""

    text: bytes
    notes: tuple[str, ...] = ()


def homework(roster: Roster, choices: TaskChoices, title: str) -> Download:
    wanted = (roster, choices.brief, choices.seed, title)
    job = JobRequest.calling(wanted, homework_file, *wanted, quick=False, winds_up=False)
    return Download(
        "homework", "Make the homework", f"homework-{choices.brief.task}-{choices.seed}.zip", job
    )


def homework_file(
    roster: Roster, brief: ExerciseSpec, seed: int, title: str, progress: Progress
) -> Archive:
    return Archive(
        files.zipped(
            dict(files.of_assignment(assign(roster, brief, seed, title, progress), progress))
        )
    )


class Marked(NamedTuple):
    title: str
    summary: str
    troubles: Sequence[str]
    notes: Sequence[str]
    missed: Sequence[Missed]
    rows: list[dict[str, object]]
    gradebook: str
    feedback: bytes


def marking(assignment: File, handed_in: Sequence[File]) -> JobRequest:
    key = tuple((file.name, sha256(file.data).digest()) for file in (assignment, *handed_in))
    return JobRequest.calling(key, marked, assignment, handed_in, quick=False, winds_up=False)


def marked(source: File, handed_in: Sequence[File], progress: Progress) -> Marked:
    assignment = read_assignment(_assignment_in(source.data))
    book = Gradebook.blank(assignment)
    done = mark_class(
        book, (each for file in handed_in for each in hand_ins.unpacked(file)), progress
    )
    pages = dict(files.of_feedback(assignment, done.results))
    return Marked(
        assignment.title,
        book.summary,
        done.troubles,
        done.notes,
        book.missed,
        book.for_display,
        book.as_csv(),
        files.zipped({"missed.csv": book.missed_as_csv(), **pages}),
    )


def _assignment_in(data: bytes) -> bytes:
    """The file itself, or the archive that the page made."""
    if not zipfile.is_zipfile(io.BytesIO(data)):
        return data
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            name = next(name for name in archive.namelist() if name.rpartition("/")[2] == FILENAME)
            return archive.open(name).read(MOST_BYTES)
    except (
        StopIteration,
        zipfile.BadZipFile,
        RuntimeError,
        ValueError,
        OSError,
        EOFError,
        zlib.error,
    ):
        raise InputError(
            f"no {FILENAME} can be read from this archive", hint="The hand-ins go in the other box."
        ) from None
