"""A method's record, and the settings that decide a run of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple, TypeVar

from sagitta.engine.moves import Search
from sagitta.engine.options import Options
from sagitta.engine.rules.own import check_own, is_own
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.model.settings import ArithmeticSettings

TIES = ("all", "first", "most-obtuse")  # which every method takes
DEFAULT_LIMIT = 100_000
Own = TypeVar("Own", bound=Options)


class Name(NamedTuple):
    """What people see of a rule: its name, and a line of help."""

    name: str
    help: str


class Remedy(NamedTuple):
    """A change of settings that may get floats past a failure, with the words for it."""

    changes: Mapping[str, Any]
    words: str
    is_first: bool = False  # tried first and then kept, or else once other tolerances have failed


@dataclass(frozen=True)
class Traits:
    """What a method is like. The player gets these as they are."""

    has_working_set: bool = True
    by_drawing: bool = False  # it has no rules, and no iterations to compare
    walks_vertices: bool = False  # x moves along the region's edges
    layouts: tuple[str, ...] = ()  # of its own table of numbers
    has_slacks: bool = False  # its basis is of the problem's variables and their slacks
    needs: str = ""  # what it is made to start from: a "feasible" or a "dual-feasible" basis
    wide_tables: bool = False  # that table has a column for every constraint
    lettered: bool = False  # the article's five letters set its rules
    is_integer: bool = False  # it finds whole numbers, by solving relaxations
    unit: str = "iteration"  # what it counts

    @property
    def takes_a_basis(self) -> bool:
        """Whether its settings may name a start. Drawing keeps one for the next method."""
        return self.has_working_set or self.by_drawing


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Method:
    """What it takes to run a method. `PlayableMethod` adds what it takes to show it."""

    name: str  # in flags and links
    title: str
    about: str
    search: Callable[[Problem, Settings], Search]
    traits: Traits
    options: type[Options] = Options
    enter_rules: Mapping[str, Name] = field(default_factory=dict)
    tie_rules: Mapping[str, Name] = field(default_factory=dict)
    # What a user's own enter rule may read of a candidate, each with its meaning.
    measures: Mapping[str, str] = field(default_factory=dict)
    arithmetics: tuple[str, ...] = ("exact", "float")
    remedies: Callable[[Settings], Iterable[Remedy]] | None = None
    limit: int = DEFAULT_LIMIT  # where the settings ask for no other

    # A record that has been to a worker and back is still the same method.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Method) and other.name == self.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return f"<Method {self.name}>"


@dataclass(frozen=True)
class ManualChoice:
    """A choice made by hand. Stage 0 is an event's first choice, stage 1 its ratio test."""

    event: int
    stage: int
    winner: int


@dataclass(frozen=True, kw_only=True)
class Settings(ArithmeticSettings):
    """Everything that decides a run besides the problem. `registry.configure` makes these."""

    method: Method
    # One record for each kind, so that a change of method and back loses no option.
    records: tuple[Options, ...]
    enter: str | None = None
    ties: str = TIES[0]
    rule_seed: int = 1
    guard: bool = True
    limit: int = DEFAULT_LIMIT
    start: tuple[int, ...] = ()  # the constraints that are working at the start, from 1
    basis: tuple[str, ...] = ()  # the same, by the names of the basic variables
    manual_choices: tuple[ManualChoice, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        method = self.method

        def refusal(what: str, rule: str, rules: Iterable[str]) -> InputError:
            hint = f"Its rules are {', '.join(rules)}." if rules else ""
            return InputError(f"the {method.name} method has no {what} {rule!r}", hint=hint)

        if self.enter and is_own(self.enter) and method.measures:
            check_own(self.enter, tuple(method.measures))
        elif self.enter is not None and self.enter not in tuple(method.enter_rules):
            raise refusal("enter rule", self.enter, method.enter_rules)
        if self.ties not in (*TIES, *method.tie_rules):
            raise refusal("tie rule", self.ties, method.tie_rules)
        if self.start and self.basis:
            raise InputError("the start is given twice", hint="Give its constraints or its basis.")
        if self.has_start and not method.traits.takes_a_basis:
            raise InputError(f"the {method.name} method starts from no basis", code="start")
        if self.arithmetic not in ("auto", *method.arithmetics):
            raise InputError(
                f"the {method.name} method has no {self.arithmetic} arithmetic",
                hint=f"Use {' or '.join(method.arithmetics)}.",
            )
        if not isinstance(self.rule_seed, int) or not 0 <= self.rule_seed < 10**12:
            raise InputError(f"the rule's seed must be a whole number, not {self.rule_seed!r}")
        if not isinstance(self.limit, int) or self.limit < 0:
            raise InputError(f"the limit must be a whole number, 0 or more, not {self.limit!r}")

    def of(self, kind: type[Own]) -> Own:
        """Gives the options record of this kind."""
        return next(record for record in self.records if isinstance(record, kind))

    def value(self, name: str) -> Any:
        """Gives a setting, or any method's option, by its name."""
        return next(getattr(each, name) for each in (self, *self.records) if hasattr(each, name))

    @property
    def enter_rule(self) -> str:
        """The enter rule in force. Empty for a method that has none."""
        implied = self.of(self.method.options).enter_rule if self.method.enter_rules else None
        return self.enter or implied or next(iter(self.method.enter_rules), "")

    @property
    def most_iterations(self) -> int:
        """The limit in force."""
        return self.method.limit if self.limit == DEFAULT_LIMIT else self.limit

    @property
    def spelt_out(self) -> Settings:
        """The same, with Bland's rule as its two halves."""
        return replace(self, enter="least-index", ties="first") if self.enter == "bland" else self

    @property
    def by_rule(self) -> Settings:
        """The same, with no choice made by hand."""
        return replace(self, manual_choices=())

    @property
    def has_start(self) -> bool:
        return bool(self.start or self.basis)

    @property
    def portable(self) -> Settings:
        """What can go with the user to another problem."""
        records = tuple(record.for_another_problem() for record in self.records)
        return replace(self, records=records).changed(start=(), basis=())

    def replacing(self, **changes: Any) -> Settings:
        """Gives a copy with other settings or options, and the same choices made by hand."""
        records = tuple(
            replace(record, **{key: changes[key] for key in keys})
            if (keys := vars(record).keys() & changes)
            else record
            for record in self.records
        )
        options = {key for record in records for key in vars(record)}
        return replace(self, records=records, **{k: changes[k] for k in changes.keys() - options})

    def changed(self, **changes: Any) -> Settings:
        """Gives a copy with other rules, and so without the choices made by hand."""
        records = tuple(record.for_other_rules() for record in self.records)
        return replace(self, records=records, manual_choices=()).replacing(**changes)

    def with_method(self, method: Method) -> Settings:
        """Gives the same for another method, with what it cannot take changed to what it can."""
        arithmetic = (
            self.arithmetic if self.arithmetic in ("auto", *method.arithmetics) else "float"
        )
        has_floats = "float" in method.arithmetics and not method.traits.by_drawing
        return (self if method.traits.takes_a_basis else self.changed(start=(), basis=())).changed(
            method=method,
            enter=None,
            arithmetic=arithmetic if has_floats else "auto",
            ties=self.ties if self.ties in (*TIES, *method.tie_rules) else TIES[0],
        )

    def usual_for(self, method: Method, arithmetic: str) -> Settings:
        """Gives another method's default settings, for a run inside this one."""
        records = tuple(type(record)() for record in self.records)
        return Settings(method=method, records=records, arithmetic=arithmetic)

    def flags(self) -> dict[str, Any]:
        """Gives the method, and whatever differs from its default, as `configure` takes them."""
        found: dict[str, Any] = {"method": self.method.name}
        for record in self.records:
            usual = type(record)().flags()
            found |= {key: value for key, value in record.flags().items() if value != usual[key]}
        shared = (each for each in fields(self) if each.name in SHARED_FLAGS)
        return found | {f.name: v for f in shared if (v := getattr(self, f.name)) != f.default}


SHARED_FLAGS = tuple(
    each.name
    for each in fields(Settings)
    if each.name not in ("method", "records", "least_pivot", "is_watched")
)
