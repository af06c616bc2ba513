"""What every task has: what is asked for, a form, a key, and marks."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple, NotRequired, TypeAlias, TypedDict

from sagitta.engine.method import Settings
from sagitta.methods.registry import configure
from sagitta.model.errors import InputError
from sagitta.model.notation import Notation
from sagitta.model.numbers import as_fraction
from sagitta.model.problem import Problem
from sagitta.story.schema import Table
from sagitta.story.text.tree import Node, Text
from sagitta.teaching.tasks import stories
from sagitta.teaching.tasks.dice import Dice, number_from
from sagitta.teaching.tasks.search import Shape, SmallProblem, search

FieldValues: TypeAlias = Mapping[str, str]  # what is typed or picked in each field
Answers: TypeAlias = Mapping[str, Sequence[FieldValues]]  # by part
Steps: TypeAlias = Mapping[int, Sequence[int]]  # by the number of variables, the usual one first


@dataclass(frozen=True)
class ExerciseSpec:
    """What a teacher asks for. `registry.spec_for` fills in and checks one."""

    task: str
    variables: int
    shows: str
    steps: int  # 0 where the seed picks the number
    phase_one: str = ""
    notation: Notation = field(default_factory=Notation)
    options: str = ""  # the Sagitta method's letters. Without, those that suit the steps.


class Part(TypedDict):
    """A part of a form. It holds nothing that depends on the solution."""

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
    """Makes a menu of `options`, or else a box, `size` wide, for at most so many numbers."""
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
    """Adds up the marks lost."""
    return sum(item.lost for item in items)


def judged(step: str, comment: Text, *, right: bool) -> Item:
    """Makes an item that is worth one mark, with its comment if it is wrong."""
    return Item(step, int(not right), comment if not right else [])


def not_done(step: str, worth: int) -> Item:
    """Makes an item that loses its marks for not being done."""
    return Item(step, worth, ["Not done."], is_missing=True)


def only(answers: Answers, part: str) -> FieldValues:
    """Gives the answers to a part that does not repeat."""
    return next(iter(answers.get(part, ())), {})


def filled(answers: Answers, part: str) -> list[FieldValues]:
    """Lists the repeats of a part that have anything filled in."""
    return [each for each in answers.get(part, ()) if any(map(str.strip, each.values()))]


class Offer(NamedTuple):
    """One thing that a problem can show."""

    meaning: str
    steps: Steps


class Task(ABC):
    """A kind of exercise. The class finds problems, and an instance sets and marks one."""

    title: ClassVar[str]
    counts: ClassVar[str]  # what its steps are
    generator: ClassVar[int] = 2
    is_free: ClassVar[bool] = False  # or else the last n constraints are x ≥ 0
    is_graphical: ClassVar[bool] = False
    has_tableaux: ClassVar[bool] = False

    def __init__(self, problem: Problem, spec: ExerciseSpec) -> None:
        self.problem, self.spec = problem, spec

    @classmethod
    @abstractmethod
    def offers(cls, phase_one: str) -> Mapping[str, Offer]: ...

    @classmethod
    def check(cls, variables: int, shows: str, steps: int | None, options: str | None) -> None:
        """Refuses, with the reason, what no search could find."""
        if options:
            raise InputError("--options is only for the Sagitta method in free variables")

    @classmethod
    def find(
        cls, seed: int, spec: ExerciseSpec, between_draws: Callable[[], None]
    ) -> tuple[ExerciseSpec, Problem]:
        """Searches for a seed's problem. Gives the spec too, with what the seed has picked."""
        asked = (spec.task, spec.variables, spec.shows, spec.steps, spec.phase_one)
        dice = Dice(number_from(seed, *asked))
        small = search(
            cls.shape(spec, dice.between),
            lambda each: cls.gap(each, spec) or cls.is_unsightly(each, spec),
            dice,
            between_draws,
        )
        if small is None:
            raise InputError(f"no such problem was found for seed {seed}", hint="Try another seed.")
        story = stories.story_for(small, dice)
        return spec, small.problem("exercise", story.resources if story else ())

    @classmethod
    def suits(cls, problem: Problem, spec: ExerciseSpec) -> bool:
        """Tells whether a stored problem is one that this task can set and mark."""
        is_whole = all(abs(v) < 1000 and as_fraction(v).denominator == 1 for v in problem.numbers)
        if problem.n != spec.variables or not problem.n < problem.m < 10 or not is_whole:
            return False
        small = SmallProblem.of(problem, is_free=cls.is_free)
        return small.problem("").normal_form == problem.normal_form and not cls.gap(small, spec)

    @classmethod
    def shape(cls, spec: ExerciseSpec, between: Callable[[int, int], int]) -> Shape:
        """Gives what `find` draws its problems from."""
        raise NotImplementedError

    @classmethod
    @abstractmethod
    def gap(cls, small: SmallProblem, spec: ExerciseSpec) -> int:
        """Measures how far a problem is from being what was asked for. 0 if it is."""

    @classmethod
    def is_unsightly(cls, small: SmallProblem, spec: ExerciseSpec) -> bool:
        """Tells whether a book would not set a problem, though it could be worked and marked."""
        return False

    @property
    def rules(self) -> Settings | None:
        """The settings of the run that a player shows for it, if one does."""
        return None

    @property
    def rules_of_key(self) -> Settings:
        """The rules of the run that `--json` gives as the answer."""
        return self.rules or configure()

    @abstractmethod
    def instructions(self) -> list[Text]: ...

    @abstractmethod
    def form(self) -> list[Part]: ...

    @abstractmethod
    def key(self) -> list[Text]:
        """Gives the solution in a few lines, for the teacher."""

    @property
    @abstractmethod
    def out_of(self) -> int: ...

    @abstractmethod
    def mark(self, answers: Answers) -> list[Item]: ...
