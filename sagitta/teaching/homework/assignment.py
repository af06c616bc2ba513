"""Who has which problem. It is all that marking needs, and stays with the teacher."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from sagitta.engine.progress import Progress, unwatched
from sagitta.model.errors import InputError
from sagitta.model.notation import NOTATION_FLAGS, take_notation
from sagitta.stored.records import Heading, structured
from sagitta.teaching.homework.roster import MOST_STUDENTS, Roster, Student
from sagitta.teaching.tasks.dice import number_from
from sagitta.teaching.tasks.registry import (
    MOST_SEED,
    TASKS,
    Exercise,
    check_seed,
    make,
    make_different,
    spec_for,
    stored_exercise,
)
from sagitta.teaching.tasks.search import SmallProblem
from sagitta.teaching.tasks.task import ExerciseSpec

FORMAT, VERSION = "sagitta-assignment", 1
FILENAME = "assignment.json"
LONGEST_TITLE = 100


@dataclass(frozen=True)
class Paper:
    """One student's problem in an assignment."""

    student: Student
    exercise: Exercise

    @cached_property
    def code(self) -> str:
        """The code that ties a hand-in to its paper. It tells nothing that the student lacks."""
        spec = self.exercise.spec
        parts = (
            self.student.identity,
            spec.task,
            spec.phase_one,
            sorted(spec.notation.flags().items()),
        )
        small = SmallProblem.of(self.exercise.problem, is_free=self.exercise.task.is_free)
        # Stored assignments hold the hash of these very words, whatever the classes are called.
        rows = [f"Row(a={a}, relation={relation!r}, b={b})" for a, relation, b in small.rows]
        listed = f"({', '.join(rows)}{'' if rows[1:] else ','})"
        return f"{number_from(*parts, small.sense, small.c, listed):016x}"

    @property
    def stem(self) -> str:
        """The stem of its files' names."""
        name = re.sub(r"[\W_]+", "-", self.student.name).strip("-")[:40]
        return f"{name or 'student'}-{self.code[:6]}"


@dataclass(frozen=True)
class Assignment:
    """A task, with a problem for each student."""

    title: str
    seed: int
    spec: ExerciseSpec
    papers: tuple[Paper, ...]

    def written(self) -> str:
        """Writes the assignment as the teacher's JSON file."""
        spec = vars(self.spec) | {"notation": self.spec.notation.flags()}
        students = [
            vars(paper.student)
            | {"code": paper.code, "seed": paper.exercise.seed, "problem": paper.exercise.text}
            for paper in self.papers
        ]
        head = {"format": FORMAT, "version": VERSION, "generator": TASKS[self.spec.task].generator}
        return json.dumps(
            head | {"title": self.title, "seed": self.seed, "brief": spec, "students": students},
            indent=1,
        )


def assign(
    roster: Roster, spec: ExerciseSpec, seed: int, title: str = "", progress: Progress = unwatched
) -> Assignment:
    """Gives each student a problem by who they are, so one who joins late changes no other's."""
    check_seed(seed)
    if len(title) > LONGEST_TITLE:
        raise InputError(f"a title has at most {LONGEST_TITLE} characters")
    title = " ".join(title.split())
    own = [title] if title else []  # so that last week's hand-in is not this week's
    seeds = [number_from(seed, *own, each.identity) % MOST_SEED for each in roster.students]
    if not spec.steps:  # a class has one number of steps
        spec = replace(spec, steps=make(seed, spec, progress).spec.steps)
    papers = map(Paper, roster.students, make_different(seeds, spec, progress))
    return Assignment(title or TASKS[spec.task].title, seed, spec, tuple(papers))


@dataclass(frozen=True)
class _StoredSpec:
    task: str
    variables: int
    shows: str
    steps: int
    phase_one: str
    notation: dict[str, str]
    options: str = ""


@dataclass(frozen=True)
class _StoredPaper:
    name: str
    identity: str
    columns: dict[str, str]
    code: str
    seed: int
    problem: str


@dataclass(frozen=True)
class _Stored:
    title: str
    seed: int
    brief: _StoredSpec
    students: list[_StoredPaper]


def read_assignment(data: bytes) -> Assignment:
    """Reads what `Assignment.written` gave, and refuses a file that has been changed."""
    hint = f"Give the {FILENAME} that `assign` wrote, unchanged."
    heading, stored = structured(data, Heading), structured(data, _Stored)
    if heading and heading.format != FORMAT:
        raise InputError("this is no assignment", hint=hint)
    if heading and heading.version > VERSION:
        raise InputError(
            f"the assignment is in format version {heading.version}, "
            f"and this Sagitta reads up to {VERSION}",
            hint="Upgrade Sagitta.",
        )
    with suppress(InputError):
        if heading and stored and stored.brief.notation.keys() <= set(NOTATION_FLAGS):
            asked: dict[str, Any] = vars(stored.brief) | {
                "notation": take_notation(dict(stored.brief.notation))
            }
            spec, students = spec_for(**asked), stored.students[:MOST_STUDENTS]
            papers = tuple(
                Paper(
                    Student(s.name, s.identity, s.columns), stored_exercise(s.seed, spec, s.problem)
                )
                for s in students
            )
            if papers and [paper.code for paper in papers] == [each.code for each in students]:
                return Assignment(stored.title, stored.seed, spec, papers)
    raise InputError("the assignment's file is damaged", hint=hint)
