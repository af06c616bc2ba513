"""A lesson as it was written: nothing here has been solved yet."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from sagitta.model.errors import InputError


class Passage(NamedTuple):
    """Some of the lesson's text, and the line on which it starts."""

    text: str
    line: int


@dataclass(frozen=True)
class NamedRun:
    """A `run` block: a problem and rules, each of which may hold {{choices}}."""

    problem: Passage
    rules: Mapping[str, Passage]
    line: int


@dataclass(frozen=True)
class Choose:
    """A `choose` block: a menu whose pick other blocks may use."""

    name: str
    label: str
    options: Mapping[str, str]  # each value's label; the first is the default
    line: int


@dataclass(frozen=True)
class Player:
    """A `player` block: the runs to show, at a step and in a view."""

    runs: tuple[str, ...]
    step: Passage
    view: Mapping[str, str]
    line: int


@dataclass(frozen=True)
class Aim:
    """What a student is to bring about in an editor, and a run that shows it can be done."""

    claim: Passage
    solution: Passage
    done: Passage
    change: Passage | None = None  # all that may be changed, if not everything


@dataclass(frozen=True)
class Editor:
    """An `edit` block: a player whose problem the student may change."""

    player: Player
    aim: Aim | None
    line: int


@dataclass(frozen=True)
class Option:
    """An answer to pick, with its feedback."""

    label: Passage
    feedback: Passage
    right: bool
    when: Passage | None  # a claim that holds if and only if the option is right


@dataclass(frozen=True)
class ChoiceQuestion:
    """A question with answers to pick from."""

    prompt: Passage
    options: tuple[Option, ...]
    line: int


@dataclass(frozen=True)
class NumberQuestion:
    """A question whose answer is a number or a vector."""

    prompt: Passage
    answer: Passage
    right: Passage
    hint: Passage
    slips: tuple[tuple[Passage, Passage], ...]  # a likely wrong answer, and what to say to it
    line: int


@dataclass(frozen=True)
class TaskBlock:
    """A `task` block: a form to work, on a run's problem or on one that is generated."""

    task: str
    run: str | None
    fields: Mapping[str, Passage]
    line: int


Block: TypeAlias = Passage | Choose | Player | Editor | ChoiceQuestion | NumberQuestion | TaskBlock


class Fence(NamedTuple):
    """A fenced block of any kind, with the lines of its two fences."""

    kind: str
    first: int
    last: int


@dataclass
class Lesson:
    """A lesson as read from its file. It is shared by all visitors, and never changed."""

    version: int = 1
    title: str = ""
    goal: str = ""
    blocks: list[Block] = field(default_factory=list)
    runs: dict[str, NamedRun] = field(default_factory=dict)
    choices: dict[str, Choose] = field(default_factory=dict)
    claims: list[Passage] = field(default_factory=list)
    terms: dict[str, Passage] = field(default_factory=dict)
    mistakes: list[InputError] = field(default_factory=list)  # those that reading alone finds
    lines: list[Passage] = field(default_factory=list)  # the whole file
    fences: list[Fence] = field(default_factory=list)


class LessonError(InputError):
    """A mistake whose line is a line of the lesson, not of a problem or formula within it."""


@contextmanager
def at_line(line: int) -> Iterator[None]:
    """Places errors from text that starts on this line of the lesson."""
    try:
        yield
    except LessonError:
        raise
    except InputError as error:
        raise LessonError(error.cause, line=line + (error.line or 1) - 1, hint=error.hint) from None
