"""What every task has: what is asked for, a form, a key, and marks."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple, NotRequired, TypeAlias, TypedDict

from sagitta.model.notation import Notation
from sagitta.model.problem import Problem
from sagitta.model.settings import Settings
from sagitta.story.schema import Table
from sagitta.story.text.tree import Node, Text
from sagitta.teaching.tasks.search import Shape, SmallProblem

Record: TypeAlias = Mapping[str, str]  # what is typed or picked in each field
Answers: TypeAlias = Mapping[str, Sequence[Record]]  # by part
Steps: TypeAlias = Mapping[int, Sequence[int]]  # by the number of variables, the usual one first


@dataclass(frozen=True)
class ExerciseSpec:
    """What a teacher asks for. `registry.brief_for` fills in and checks one."""

    task: str
    variables: int
    shows: str
    steps: int
    phase_one: str = ""
    notation: Notation = field(default_factory=Notation)


class Part(TypedDict):
    """Of a form. It holds nothing that depends on the solution."""

    key: str
    title: str
    prompt: Text
    table: Table  # with `blank` nodes
    repeats: NotRequired[str]  # what its one row is, where a student adds as many as are needed
    tableaux: NotRequired[
        dict[str, Any]
    ]  # the screen shows these instead: see worksheet-tableaux.js


def blank(
    key: str, label: str, options: Mapping[str, str] | None = None, size: int = 4, entries: int = 1
) -> Node:
    """A menu of `options`, or else a box, `size` wide, for at most so many numbers."""
    menu = list((options or {}).items())
    return (
        "blank",
        {"key": key, "label": label, "options": menu, "size": size, "entries": entries},
    )


class Item(NamedTuple):
    """One thing that is marked."""

    step: str
    lost: int
    comment: Text  # where marks are lost
    is_missing: bool = False


def marks_lost(items: Iterable[Item]) -> int:
    return sum(item.lost for item in items)


def judged(step: str, comment: Text, *, right: bool) -> Item:
    return Item(step, int(not right), comment * (not right))


def not_done(step: str, worth: int) -> Item:
    return Item(step, worth, ["Not done."], is_missing=True)


def only(answers: Answers, part: str) -> Record:
    return next(iter(answers.get(part, ())), {})


def filled(answers: Answers, part: str) -> list[Record]:
    return [each for each in answers.get(part, ()) if any(map(str.strip, each.values()))]


class Offer(NamedTuple):
    """One thing that a problem can show."""

    meaning: str
    steps: Steps


class Task(ABC):
    """The class finds problems, and an instance is the task on one of them.

    What `shape`, `gap` and `is_unsightly` do is part of generator 2, whose output never changes.
    """

    title: ClassVar[str]
    counts: ClassVar[str]  # what its steps are
    is_graphical: ClassVar[bool] = False
    has_tableaux: ClassVar[bool] = False

    def __init__(self, problem: Problem, brief: ExerciseSpec) -> None:
        self.problem, self.brief = problem, brief

    @classmethod
    @abstractmethod
    def offers(cls, phase_one: str) -> Mapping[str, Offer]: ...

    @classmethod
    @abstractmethod
    def shape(cls, brief: ExerciseSpec, between: Callable[[int, int], int]) -> Shape: ...

    @classmethod
    @abstractmethod
    def gap(cls, draft: SmallProblem, brief: ExerciseSpec) -> int:
        """How far it is from being the problem. 0 if it is."""

    @classmethod
    def is_unsightly(cls, draft: SmallProblem, brief: ExerciseSpec) -> bool:
        """Of one with no gap: it could be worked and marked, but a book would not set it."""
        return False

    @property
    def rules(self) -> Settings | None:
        """Of the run that a player shows for it, if one does."""
        return None

    @abstractmethod
    def instructions(self) -> list[Text]: ...

    @abstractmethod
    def form(self) -> list[Part]: ...

    @abstractmethod
    def key(self) -> list[Text]:
        """A few lines, for the teacher."""

    @property
    @abstractmethod
    def out_of(self) -> int: ...

    @abstractmethod
    def mark(self, answers: Answers) -> list[Item]: ...
