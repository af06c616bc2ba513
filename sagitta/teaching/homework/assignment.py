"""Who has which problems. It is all that marking needs, and stays with the teacher."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

from sagitta.formats.numbers import read_number
from sagitta.model.errors import InputError
from sagitta.model.notation import NOTATION_FLAGS, take_notation
from sagitta.stored import links
from sagitta.stored.records import Heading, structured
from sagitta.teaching.homework.roster import MOST_STUDENTS, Student
from sagitta.teaching.tasks.dice import number_from
from sagitta.teaching.tasks.registry import TASKS, Exercise, own_spec, spec_for, stored_exercise
from sagitta.teaching.tasks.search import SmallProblem
from sagitta.teaching.tasks.task import ExerciseSpec

FORMAT, VERSION = "sagitta-assignment", 2
FILENAME = "assignment.json"
T = TypeVar("T")


@dataclass(frozen=True)
class Paper:
    """One student's exercises in an assignment."""

    student: Student
    exercises: tuple[Exercise, ...]
    title: str

    @cached_property
    def code(self) -> str:
        """The code that ties a hand-in to its paper. It tells nothing that the student lacks."""
        words = [word for each in self.exercises for word in _words_for(each)]
        # Generated problems differ from week to week, and a teacher's need not.
        own = [self.title] if any(each.spec.is_own for each in self.exercises) else []
        return f"{number_from(self.student.identity, *words, *own):016x}"

    @property
    def stem(self) -> str:
        """The stem of its files' names."""
        name = re.sub(r"[\W_]+", "-", self.student.name).strip("-")[:40]
        return f"{name or 'student'}-{self.code[:6]}"

    @property
    def out_of(self) -> Fraction:
        return round(sum((each.worth for each in self.exercises), Fraction(0)), 2)

    def prefix(self, k: int) -> str:
        """Gives what the keys of one exercise's answers begin with, in a hand-in."""
        return f"{k + 1}/" if self.exercises[1:] else ""


def _words_for(exercise: Exercise) -> list[object]:
    """Lists what a code is made of. Stored assignments hold the hash of these very words."""
    spec, small = (
        exercise.spec,
        SmallProblem.of(exercise.problem, is_free=TASKS[exercise.spec.task].is_free),
    )
    rows = [f"Row(a={a}, relation={relation!r}, b={b})" for a, relation, b in small.rows]
    listed = f"({', '.join(rows)}{'' if rows[1:] else ','})"
    notation = sorted(spec.notation.flags().items())
    words: list[object] = [spec.task, spec.phase_one, notation, small.sense, small.c, listed]
    if spec.rules:
        words += [sorted(links.settings_keys(spec.rules).items()), small.signs, *spec.point]
    return words


@dataclass(frozen=True)
class Assignment:
    """A homework, with a paper for each student."""

    title: str
    seed: int
    papers: tuple[Paper, ...]
    # These two are of setting it, and are not stored.
    images: Mapping[str, str] = field(default_factory=dict, compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)

    @property
    def out_of(self) -> Fraction:
        return self.papers[0].out_of

    def by_present_stems(self, by_stem: Mapping[str, T]) -> dict[str, T]:
        """Brings a mapping's stems up to date, since a student's name may have been mended."""
        stems = {paper.stem for paper in self.papers}
        by_code = {stem.rpartition("-")[2]: stem for stem in stems}
        earlier = {
            by_code.get(stem.rpartition("-")[2], stem): each
            for stem, each in by_stem.items()
            if stem not in stems
        }
        return earlier | {stem: each for stem, each in by_stem.items() if stem in stems}

    def written(self) -> str:
        """Writes the teacher's JSON file. With one part, it has no lists of parts."""
        first, students = self.papers[0].exercises, []
        for paper in self.papers:
            parts = list(map(_stored_part, paper.exercises))
            own = {"parts": parts} if parts[1:] else parts[0]
            students.append(vars(paper.student) | {"code": paper.code} | own)
        briefs = [_stored_spec(each.spec) for each in first]
        head = {"format": FORMAT, "version": VERSION, "generator": first[0].task.generator}
        head |= {"title": self.title, "seed": self.seed}
        head |= {"briefs": briefs} if briefs[1:] else {"brief": briefs[0]}
        return json.dumps(head | {"students": students}, indent=1)


def _stored_spec(spec: ExerciseSpec) -> dict[str, Any]:
    stored = spec.asked | {"notation": spec.notation.flags()}
    stored |= {"rules": links.settings_keys(spec.rules)} if spec.rules else {}
    stored |= {"meanings": dict(spec.meanings)} if spec.meanings else {}
    return stored | ({"weight": str(spec.weight)} if spec.weight else {})


def _stored_part(exercise: Exercise) -> dict[str, Any]:
    more = {"story": exercise.spec.story, "at": list(map(str, exercise.spec.point))}
    return {"seed": exercise.seed, "problem": exercise.text} | {k: v for k, v in more.items() if v}


@dataclass(frozen=True)
class _StoredSpec:
    task: str
    variables: int
    shows: str
    steps: int
    phase_one: str
    notation: dict[str, str]
    options: str = ""
    rules: dict[str, str] | None = None
    meanings: dict[str, str] = field(default_factory=dict)
    weight: str = ""

    def spec(self) -> ExerciseSpec:
        if not self.notation.keys() <= set(NOTATION_FLAGS):
            raise InputError("unknown notation")
        notation = take_notation(dict(self.notation))
        if self.rules is None:
            sizes = self.variables, self.shows, self.steps, self.phase_one
            spec = spec_for(self.task, *sizes, notation, self.options)
        else:
            spec = own_spec(self.task, links.settings_from(self.rules), notation)
        weight = read_number(self.weight) if self.weight else None
        return replace(spec, meanings=tuple(self.meanings.items()), weight=weight)


@dataclass(frozen=True, kw_only=True)
class _StoredPart:
    seed: int = 0
    problem: str = ""
    story: str = ""
    at: list[str] = field(default_factory=list)

    def exercise(self, spec: ExerciseSpec) -> Exercise:
        spec = replace(spec, story=self.story, point=tuple(map(read_number, self.at)))
        return stored_exercise(self.seed, spec, self.problem)


@dataclass(frozen=True, kw_only=True)
class _StoredPaper(_StoredPart):
    name: str
    identity: str
    columns: dict[str, str]
    code: str
    parts: list[_StoredPart] = field(default_factory=list)


@dataclass(frozen=True)
class _Stored:
    title: str
    seed: int
    students: list[_StoredPaper]
    brief: _StoredSpec | None = None
    briefs: list[_StoredSpec] = field(default_factory=list)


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
        if heading and stored and (stored.brief or stored.briefs):
            specs = [each.spec() for each in ([stored.brief] if stored.brief else stored.briefs)]
            students = stored.students[:MOST_STUDENTS]
            papers = tuple(
                Paper(
                    Student(s.name, s.identity, s.columns),
                    tuple(map(_StoredPart.exercise, s.parts or [s], specs)),
                    stored.title,
                )
                for s in students
            )
            if papers and [paper.code for paper in papers] == [each.code for each in students]:
                return Assignment(stored.title, stored.seed, papers)
    raise InputError("the assignment's file is damaged", hint=hint)
