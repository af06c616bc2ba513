"""The jobs that make exercises and their sheets, set homework, and mark it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from sagitta.app.jobs.downloads import Download
from sagitta.app.jobs.queue import JobRequest
from sagitta.app.state.exercise_choices import ExerciseChoices
from sagitta.engine.progress import Progress
from sagitta.formats import Written
from sagitta.model.errors import InputError
from sagitta.teaching.homework import files, hand_ins, practice, roster
from sagitta.teaching.homework.assignment import FILENAME, read_assignment
from sagitta.teaching.homework.course_export import Upload, with_marks
from sagitta.teaching.homework.gradebook import Gradebook, Missed
from sagitta.teaching.homework.hand_ins import File
from sagitta.teaching.homework.marking import mark_class
from sagitta.teaching.homework.parts import Homework, homework_from
from sagitta.teaching.homework.roster import Roster
from sagitta.teaching.homework.setting import assign
from sagitta.teaching.lessons import course
from sagitta.teaching.tasks.registry import Exercise, make, make_set
from sagitta.teaching.tasks.task import ExerciseSpec

_QUICK_SHEETS = 3


def exercise_request(choices: ExerciseChoices) -> JobRequest:
    """Gives the job that makes the chosen exercise."""
    wanted = (choices.seed, choices.spec)
    return JobRequest.calling(wanted, make, *wanted, quick=True, winds_up=False)


def exercise_downloads(exercise: Exercise, choices: ExerciseChoices) -> list[Download]:
    """Lists the files of an exercise, and of the set that begins with it."""
    count, task = choices.count, choices.spec.task

    def of(what: str, ending: str, label: str) -> Download:
        wanted = (exercise, choices.spec, count, what, ending)
        job = JobRequest.calling(
            wanted, practice_file, *wanted, quick=count <= _QUICK_SHEETS, winds_up=False
        )
        return Download(what + ending, label, f"{task}-{what}{ending}", job)

    sheets, keys = ("Sheet", "Key") if count == 1 else (f"{count} sheets", "Keys")
    listed = [
        of("sheets", ".html", sheets),
        of("key", ".html", keys),
        of("sheets", ".tex", f"{sheets} in LaTeX"),
        of("key", ".tex", f"{keys} in LaTeX"),
    ]
    if exercise.task.rules:
        job = JobRequest.calling(exercise, your_turn_file, exercise, quick=True)
        listed.append(Download("your-turn", "Your turn, offline", f"{task}-your-turn.html", job))
    return listed


def practice_file(
    first: Exercise, spec: ExerciseSpec, count: int, what: str, ending: str, progress: Progress
) -> Written:
    """Writes the sheets or the keys of a set."""
    made = [first, *make_set(first.seed, spec, count, progress)[1:]] if count > 1 else [first]
    written = (practice.keys if what == "key" else practice.sheets)(made, ending)
    if len(made) < count:
        return replace(written, notes=(f"The time ran out after {len(made)} of {count} sheets.",))
    return written


def your_turn_file(exercise: Exercise, progress: Progress) -> Written:
    return Written(practice.your_turn_html(exercise))


class Archive(NamedTuple):
    """Delivered as a Written is."""

    text: bytes
    notes: tuple[str, ...] = ()


def homework_download(
    students: Roster, homework: Homework, seed: int, *, variants: bool
) -> Download:
    wanted = (students, homework, seed, variants)
    job = JobRequest.calling(wanted, homework_file, *wanted, quick=False, winds_up=False)
    stem = re.sub(r"\W+", "-", homework.title.lower()).strip("-")[:60]
    name = f"{stem or f'homework-{homework.parts[0].spec.task}-{seed}'}.zip"
    return Download("homework", "Make the homework", name, job)


def homework_file(
    students: Roster, homework: Homework, seed: int, variants: bool, progress: Progress
) -> Archive:
    assignment = assign(students, homework, seed, variants, progress)
    return Archive(files.zipped(dict(files.of_assignment(assignment, progress))), assignment.notes)


def sheet_request(name: str, data: bytes) -> JobRequest:
    """Gives the job that reads and checks a teacher's sheet."""
    return JobRequest.calling((name, data), read_sheet, name, data, quick=False, winds_up=False)


def read_sheet(name: str, data: bytes, progress: Progress) -> Homework:
    return homework_from(course.lesson_file(Path(name), data), has_folder=False)


class Marked(NamedTuple):
    title: str
    summary: str
    troubles: Sequence[str]
    notes: Sequence[str]
    missed: Sequence[Missed]
    rows: list[dict[str, object]]
    gradebook: str
    feedback: bytes
    upload: bytes


def marking_request(assignment: File, handed_in: Sequence[File], export: File | None) -> JobRequest:
    given = (assignment, *handed_in, export)
    key = tuple(file and (file.name, sha256(file.data).digest()) for file in given)
    return JobRequest.calling(
        key, mark_uploads, assignment, handed_in, export, quick=False, winds_up=False
    )


def mark_uploads(
    source: File, handed_in: Sequence[File], export: File | None, progress: Progress
) -> Marked:
    assignment = read_assignment(_assignment_in(source.data))
    book = Gradebook.blank(assignment)
    done = mark_class(
        book, (each for file in handed_in for each in hand_ins.unpacked(file)), progress
    )
    try:
        upload = with_marks(export.data, book, assignment.title) if export else Upload(b"", [])
    except InputError as error:
        upload = Upload(b"", [f"The marks cannot go into the export: {error.cause}."])
    return Marked(
        assignment.title,
        book.summary,
        done.troubles,
        [*upload.notes, *done.notes],
        book.missed,
        book.for_display,
        book.as_csv(),
        files.feedback_zip(done.results, files.of_feedback(done.results)),
        upload.data,
    )


def _assignment_in(data: bytes) -> bytes:
    """Gives assignment.json, from the file itself or from the archive that the page made."""
    if not data.startswith(b"PK"):
        return data
    for member in hand_ins.members(File("", data), roster.MOST_BYTES):
        if member.name.endswith(f"/{FILENAME}") and not member.trouble:
            return member.data
    raise InputError(
        f"no {FILENAME} can be read from this archive", hint="The hand-ins go in the other box."
    )
