"""Who has which problem. It is all that marking needs, and stays with the teacher."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sagitta.engine.progress import Progress, unwatched
from sagitta.model.errors import InputError
from sagitta.model.notation import notation_of
from sagitta.stored import upgrade
from sagitta.teaching.exercises import MOST_SEED
from sagitta.teaching.homework.roster import MOST_STUDENTS, Roster, Student
from sagitta.teaching.tasks.model import ExerciseSpec
from sagitta.teaching.tasks.registry import (
    GENERATOR,
    TASKS,
    Exercise,
    brief_for,
    check_seed,
    make_different,
    number_from,
)
from sagitta.teaching.tasks.search import SmallProblem

FORMAT, VERSION = "sagitta-assignment", 1
FILENAME = "assignment.json"
LONGEST_TITLE = 100


@dataclass(frozen=True)
class Paper:
    student: Student
    exercise: Exercise

    @cached_property
    def code(self) -> str:
        """Ties a hand-in to its paper. It is made of what the student knows anyway, and no seed."""
        brief = self.exercise.brief
        parts = (
            self.student.identity,
            brief.task,
            brief.phase_one,
            sorted(brief.notation.flags().items()),
        )
        draft = SmallProblem.of(self.exercise.problem)
        # Stored assignments hold the hash of these very words, whatever the classes are called.
        rows = [f"Row(a={a}, relation={relation!r}, b={b})" for a, relation, b in draft.rows]
        listed = f"({', '.join(rows)}{'' if rows[1:] else ','})"
        return f"{number_from(*parts, draft.sense, draft.c, listed):016x}"

    @property
    def stem(self) -> str:
        """Of its files' names."""
        name = re.sub(r"[\W_]+", "-", self.student.name).strip("-")[:40]
        return f"{name or 'student'}-{self.code[:6]}"


@dataclass(frozen=True)
class Assignment:
    title: str
    seed: int
    brief: ExerciseSpec
    papers: tuple[Paper, ...]

    def written(self) -> str:
        brief = vars(self.brief) | {"notation": self.brief.notation.flags()}
        students = [
            vars(paper.student)
            | {"code": paper.code, "seed": paper.exercise.seed, "problem": paper.exercise.text}
            for paper in self.papers
        ]
        head = {"format": FORMAT, "version": VERSION, "generator": GENERATOR}
        return json.dumps(
            head | {"title": self.title, "seed": self.seed, "brief": brief, "students": students},
            indent=1,
        )


def assign(
    roster: Roster, brief: ExerciseSpec, seed: int, title: str = "", progress: Progress = unwatched
) -> Assignment:
    """A student's problem depends on who they are, so one who joins late changes no other's."""
    check_seed(seed)
    if len(title) > LONGEST_TITLE:
        raise InputError(f"a title has at most {LONGEST_TITLE} characters")
    title = " ".join(title.split())
    own = [title] if title else []  # so that last week's hand-in is not this week's
    seeds = [number_from(seed, *own, each.identity) % MOST_SEED for each in roster.students]
    papers = map(Paper, roster.students, make_different(seeds, brief, progress))
    return Assignment(title or TASKS[brief.task].title, seed, brief, tuple(papers))


def read_assignment(data: bytes) -> Assignment:
    hint = f"Give the {FILENAME} that `assign` wrote, unchanged."
    try:
        stored = json.loads(data)
        if stored["format"] != FORMAT:
            raise InputError("this is no assignment", hint=hint)
        if stored["version"] > VERSION:
            raise InputError(
                f"the assignment is in format version {stored['version']}, "
                f"and this Sagitta reads up to {VERSION}",
                hint="Upgrade Sagitta.",
            )
        brief = brief_for(
            **stored["brief"] | {"notation": notation_of(**stored["brief"]["notation"])}
        )
        papers = tuple(_paper(each, brief) for each in stored["students"][:MOST_STUDENTS])
        return Assignment(str(stored["title"]), int(stored["seed"]), brief, papers)
    except (
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        ArithmeticError,
        RecursionError,
    ) as error:
        if isinstance(error, InputError) and error.hint in (hint, "Upgrade Sagitta."):
            raise
        raise InputError("the assignment's file is damaged", hint=hint) from None


def _paper(stored: dict[str, Any], brief: ExerciseSpec) -> Paper:
    columns = {str(key): str(value) for key, value in stored["columns"].items()}
    student = Student(str(stored["name"]), str(stored["identity"]), columns)
    problem = upgrade.read_text(stored["problem"], name="exercise").problem
    paper, draft = (
        Paper(student, Exercise(int(stored["seed"]), brief, problem)),
        SmallProblem.of(problem),
    )
    is_ours = (
        problem.n == brief.variables
        and problem.m < 10
        and draft.problem("").normal_form == problem.normal_form
    )
    if paper.code != stored["code"] or not is_ours or TASKS[brief.task].gap(draft, brief):
        raise ValueError("the problem is not the one that was set")
    return paper
