"""What every task has: what is asked for, a form, a key, and marks."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, NotRequired, TypeAlias, TypedDict

from sagitta.engine.method import Settings
from sagitta.engine.solver import solve_problem
from sagitta.engine.start import chosen_start
from sagitta.export.picture.sheet import Sheet
from sagitta.methods.registry import configure
from sagitta.model.errors import InputError
from sagitta.model.notation import Notation
from sagitta.model.numbers import as_fraction
from sagitta.model.problem import Problem
from sagitta.story.schema import Table
from sagitta.story.tables.statement import statement
from sagitta.story.text.tree import Node, Text, badge, say, variable
from sagitta.teaching.answers.marker import ParsedAnswer
from sagitta.teaching.tasks import stories
from sagitta.teaching.tasks.dice import Dice, number_from
from sagitta.teaching.tasks.restating import Restated, as_given, with_signs_last
from sagitta.teaching.tasks.search import Shape, SmallProblem, search

FieldValues: TypeAlias = Mapping[str, str]  # what is typed or picked in each field
Answers: TypeAlias = Mapping[str, Sequence[FieldValues]]  # by part
Steps: TypeAlias = Mapping[int, Sequence[int]]  # by the number of variables, the usual one first
VERDICTS = {
    "optimal": "has one optimal point",
    "multiple": "has many optimal points",
    "unbounded": "is unbounded",
    "infeasible": "is infeasible",
}
SOME_OPTIMUM = {"optimal": "has an optimum"} | {k: VERDICTS[k] for k in ("unbounded", "infeasible")}
HOMEWORK_BOOK = "winston"  # whose tableaux the simplex lessons teach
NOT_DONE = "Not done."
MOST_RECORDS = 30  # in one part of a form
EXACTLY = configure("simplex", arithmetic="exact")
MOST_STEPS = 12  # that a teacher's problem may take


@dataclass(frozen=True)
class ExerciseSpec:
    """What a teacher asks for. `registry.spec_for` checks one for a problem that is generated."""

    task: str
    variables: int
    shows: str
    steps: int  # 0 where the seed picks the number
    phase_one: str = ""
    notation: Notation = field(default_factory=Notation)
    options: str = ""  # the Sagitta method's letters. Without, those that suit the steps.
    rules: Settings | None = None  # the teacher's, where the problem is their own
    story: str = ""  # in Markdown
    meanings: tuple[tuple[str, str], ...] = ()  # what each variable of a model counts
    point: tuple[Fraction, ...] = ()  # that is to be tested
    weight: Fraction | None = None  # the marks that it is worth, if not its own

    @property
    def is_own(self) -> bool:
        """Whether the problem is the teacher's, and not generated."""
        return self.rules is not None

    @property
    def asked(self) -> dict[str, Any]:
        """The keywords of `spec_for` that give it."""
        names = ("task", "variables", "shows", "steps", "phase_one", "notation", "options")
        return {name: getattr(self, name) for name in names}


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


class Fault(NamedTuple):
    """Entries of a form that are wrong, with a reason that does not give the answer away."""

    part: str
    fields: Sequence[str]
    reason: Text
    record: int = 0


class Item(NamedTuple):
    """One thing that is marked."""

    step: str
    lost: int
    comment: Text  # where marks are lost
    is_missing: bool = False
    faults: Sequence[Fault] = ()


def marks_lost(items: Iterable[Item]) -> int:
    """Adds up the marks lost."""
    return sum(item.lost for item in items)


def judged(step: str, comment: Text, *faults: Fault, right: bool) -> Item:
    """Makes an item that is worth one mark, with its comment and its faults if it is wrong."""
    return Item(step, 0, []) if right else Item(step, 1, comment, faults=faults)


def counted(step: str, worth: int, comment: Text, fault: Fault) -> Item:
    """Makes an item that loses a mark for each wrong field, up to what it is worth."""
    lost = min(len(fault.fields), worth)
    return Item(step, lost, comment, faults=[fault]) if lost else Item(step, 0, [])


def form_part(key: str, title: str, rows: Iterable[list[Text]], prompt: Text | None = None) -> Part:
    """Makes a part of a form from rows of words and blanks."""
    table: Table = {
        "title": [],
        "head": [],
        "rows": [{"cells": cells} for cells in rows],
        "style": "form",
    }
    return {"key": key, "title": title, "prompt": prompt or [], "table": table}


def labelled(lead: Text, field: Node) -> Node:
    """Gives a box with words before it, which stay on its line."""
    return ("blank", field[1] | {"lead": lead})


def point_blanks(names: Sequence[str]) -> Text:
    """Makes a box for each variable. Their fields are x1, x2 and so on, whatever the names."""
    return [
        labelled(say("${x} =$ ", x=variable(name)), blank(f"x{i}", name))
        for i, name in enumerate(names, 1)
    ]


def price_blanks(count: int) -> Text:
    """Makes a box for each constraint's shadow price."""
    return [
        labelled([badge(j), " "], blank(f"price{j + 1}", f"Price {j + 1}")) for j in range(count)
    ]


def wrong_fields(
    name: str, typed: Sequence[ParsedAnswer], expected: Iterable[Fraction]
) -> list[str]:
    """Lists those of the fields name1, name2 and so on that are not as expected."""
    pairs = enumerate(zip(typed, expected, strict=True), 1)
    return [f"{name}{k}" for k, (each, value) in pairs if not each.fits(value)]


def with_signs_turned(items: list[Item], what: str) -> list[Item]:
    """Adds the one mark that it costs to have all of some answers with the wrong sign."""
    words: Text = [f"{what} the wrong sign throughout. That counts once."]
    return [*items, Item("The signs", 1, words, faults=[Fault("report", [], words)])]


def not_done(step: str, worth: int) -> Item:
    """Makes an item that loses its marks for not being done."""
    return Item(step, worth, [NOT_DONE], is_missing=True)


def only(answers: Answers, part: str) -> FieldValues:
    """Gives the answers to a part that does not repeat."""
    return next(iter(answers.get(part, ())), {})


def is_filled(record: FieldValues) -> bool:
    """Tells whether anything is filled in."""
    return any(map(str.strip, record.values()))


def is_begun(fault: Fault, answers: Answers) -> bool:
    """Tells whether anything is typed where a fault is. In a tableau, an empty cell is a 0."""
    record = dict(enumerate(answers.get(fault.part, ()))).get(fault.record, {})
    is_typed = any(record.get(field, "").strip() for field in fault.fields)
    has_zeros = fault.part in ("tableaux", "dual", "inverse") and is_filled(record)
    return is_typed or has_zeros or not fault.fields


def is_left_blank(item: Item, answers: Answers) -> bool:
    """Tells whether an item has faults only where nothing is typed."""
    return bool(item.faults) and not any(is_begun(fault, answers) for fault in item.faults)


def filled(answers: Answers, part: str) -> list[FieldValues]:
    """Lists the repeats of a part that have anything filled in."""
    return list(filter(is_filled, answers.get(part, ())))


class Difficulty(NamedTuple):
    """What a problem with other numbers must match, to be the same work."""

    ending: object
    steps: int = 0
    denominator: int = 1  # the largest that the work meets


def largest_denominator(values: Iterable[Fraction]) -> int:
    return max((value.denominator for value in values), default=1)


class Offer(NamedTuple):
    """One thing that a problem can show."""

    meaning: str
    steps: Steps


class Task(ABC):
    """A kind of exercise. The class finds problems, and an instance sets and marks one."""

    title: ClassVar[str]
    counts: ClassVar[str]  # what its steps are
    generator: ClassVar[int] = 2
    is_free: bool = False  # or else the signs of the variables are the last constraints
    is_graphical: ClassVar[bool] = False
    has_tableaux: ClassVar[bool] = False
    is_integer: ClassVar[bool] = False
    hides_its_problem: ClassVar[bool] = False
    method: ClassVar[str] = ""  # whose rules a teacher may set for it
    most_variables: ClassVar[int] = 8
    most_rows: ClassVar[int] = 8

    def __init__(self, problem: Problem, spec: ExerciseSpec) -> None:
        self.given, self.spec = problem, spec
        self.restated = self.restate(problem) if spec.is_own else as_given(problem)
        self.problem = self.restated.problem

    @classmethod
    def restate(cls, problem: Problem) -> Restated:
        """Puts a teacher's problem in the form that the task needs."""
        return with_signs_last(problem)

    @cached_property
    def small(self) -> SmallProblem:
        return SmallProblem.of(self.problem, is_free=self.is_free)

    @cached_property
    def own_rules(self) -> Settings:
        """The teacher's rules, with their start in the numbers of the problem as it is stated."""
        rules = self.spec.rules
        assert rules is not None
        if self.problem == self.given or not (start := chosen_start(self.given, rules)):
            return rules
        return rules.replacing(
            basis=(), start=tuple(self.restated.places[j] + 1 for j in start.working)
        )

    def difficulty(self) -> Difficulty:
        """Works the problem.

        Raises InputError, with the reason, if the task cannot be set on it.
        """
        return Difficulty(solve_problem(self.problem, EXACTLY).status)

    def spec_on(self, variant: Problem) -> ExerciseSpec:
        """Gives the same task's spec for the problem with other numbers."""
        return self.spec

    @property
    def statement(self) -> Table | None:
        """The problem as the student is shown it."""
        return None if self.hides_its_problem else statement(self.problem)

    @property
    def verdicts(self) -> Mapping[str, str]:
        """The ways to end that its form offers. Only a search can tell “many” at a glance."""
        return SOME_OPTIMUM if self.spec.is_own else VERDICTS

    def typed_text(self, answers: Answers) -> str:
        """Gives what was typed as free text, which feedback repeats."""
        return ""

    def picture(self, answers: Answers) -> Sheet | None:
        """Draws what is wrong with some answers, where a picture tells that."""
        return None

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
    def hints(self) -> list[Text]:
        """Says how to go about it, a little more with each hint."""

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
