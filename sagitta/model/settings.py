"""Everything that decides a run besides the problem."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any

from sagitta.model import letters
from sagitta.model.errors import InputError

if TYPE_CHECKING:
    from sagitta.engine.method import Method

ARITHMETICS = ("auto", "exact", "float", "sparse")
POINTS = ("min-norm", "basic")
TIES = ("all", "first", "most-obtuse")
ROW_TIES = ("first-row", "lexicographic", "artificial-first")  # for the methods that name them
PHASE_ONES = ("two-phase", "big-m", "x0")
SLACKS = ("own", "ignored")
ZERO_RHS = ("kept", "negated")
DROPS = ("most-negative", "lawson-hanson")
ORDERINGS = ("colmmd", "dmperm")
SCALINGS = ("noscale", "txtbook", "cplex92")
DEFAULT_LIMIT = 100_000


@dataclass(frozen=True)
class ManualChoice:
    """A choice made by hand. Stage 0 is an event's first choice, stage 1 its ratio test."""

    event: int
    stage: int
    winner: int


@dataclass(frozen=True)
class Settings:
    """`methods.registry.configure` makes these from the flags that users give."""

    method: Method
    add: str = "obtuse-to-d"
    report: str = "end"
    variant: str = "spasag"
    residuals: str = "recompute"
    weighting: str = "normalised"  # of removals, and of the enter rule unless that is named
    enter: str | None = None
    arithmetic: str = "auto"
    point: str = "min-norm"
    ties: str = "all"
    drop: str = "most-negative"
    guard: bool = True
    limit: int = DEFAULT_LIMIT
    tolerance: float | None = None
    ordering: str = "colmmd"
    scaling: str = "noscale"
    phase_one: str = "two-phase"
    slacks: str = "own"  # whether slack variables that the user typed are a start
    start: tuple[int, ...] = ()  # the constraints that are working at the start, from 1
    basis: tuple[str, ...] = ()  # the same, by the names of the basic variables
    detours: tuple[ManualChoice, ...] = ()
    # An equation with right side 0. It is negated only in the runs of links that were made so.
    zero_rhs: str = "kept"
    # A run that goes on from an optimum keeps its tableau's look. `row_order` has that tableau's
    # basic variables as `Variable.code` gives them, and `first_slack` is its xₙ₊₁, such as x3.
    row_order: tuple[str, ...] = ()
    first_slack: str = ""
    # Where any pivot of a row would do, a float one must be more than this share of the largest.
    least_pivot: float = 0.01

    def __post_init__(self) -> None:
        method = self.method
        require("arithmetic", self.arithmetic, ARITHMETICS)
        require("point", self.point, POINTS)
        require("tie rule", self.ties, (*TIES, *ROW_TIES))
        require("phase 1", self.phase_one, PHASE_ONES)
        require("use of slacks", self.slacks, SLACKS)
        require("treatment of a right side of 0", self.zero_rhs, ZERO_RHS)
        if not re.fullmatch(r"([A-Za-z][1-9][0-9]{0,6})?", self.first_slack):
            raise InputError(f"a first slack is named like x3, not {self.first_slack[:30]!r}")
        require("drop rule", self.drop, DROPS)
        require("ordering", self.ordering, ORDERINGS)
        require("scaling", self.scaling, SCALINGS)
        for letter in letters.LETTERS:
            require(letter.setting, getattr(self, letter.setting), letter.values.values())
        if self.enter is not None and self.enter not in tuple(method.enter_rules):
            raise InputError(
                f"the {method.name} method has no enter rule {self.enter!r}",
                hint=f"Its rules are {', '.join(method.enter_rules)}.",
            )
        if self.ties not in (*TIES, *method.tie_rules):
            raise InputError(
                f"the {method.name} method has no tie rule {self.ties!r}",
                hint=f"Its rules are {', '.join(method.tie_rules)}.",
            )
        if self.start and self.basis:
            raise InputError("the start is given twice", hint="Give its constraints or its basis.")
        if self.arithmetic not in ("auto", *method.arithmetics):
            raise InputError(
                f"the {method.name} method has no {self.arithmetic} arithmetic",
                hint=f"Use {' or '.join(method.arithmetics)}.",
            )
        if not isinstance(self.limit, int) or self.limit < 0:
            raise InputError(f"the limit must be a whole number, 0 or more, not {self.limit!r}")
        tolerance = self.tolerance
        if tolerance is not None and not (
            isinstance(tolerance, int | float) and 0 <= tolerance < 1
        ):
            raise InputError(f"the tolerance must be at least 0 and below 1, not {tolerance!r}")

    @property
    def options(self) -> str:
        return letters.spell(vars(self))

    @property
    def relsag(self) -> bool:
        return self.variant == "relsag"

    @property
    def enter_rule(self) -> str:
        return self.enter or self.method.rulebook.default_enter_rule(self)

    @property
    def by_rule(self) -> Settings:
        """The same, with no choice made by hand."""
        return replace(self, detours=())

    @property
    def has_start(self) -> bool:
        return bool(self.start or self.basis)

    @property
    def portable(self) -> Settings:
        """What can go with the user to another problem."""
        return self.changed(start=(), basis=(), row_order=(), first_slack="")

    def changed(self, **changes: Any) -> Settings:
        """Other rules take another path, so choices by hand are forgotten."""
        return replace(self, detours=(), zero_rhs="kept", **changes)

    def with_method(self, method: Method) -> Settings:
        """What the other method cannot take falls back to what it can."""
        fits = self.arithmetic in ("auto", *method.arithmetics)
        return self.changed(
            method=method,
            enter=None,
            arithmetic=self.arithmetic if fits else "float",
            ties=self.ties if self.ties in (*TIES, *method.tie_rules) else TIES[0],
        )

    def flags(self) -> dict[str, Any]:
        """The method, and whatever differs from its default, as users name them."""
        options = {} if self.options == letters.DEFAULT else {"options": self.options}
        plain = ((f, getattr(self, f.name)) for f in fields(self) if f.name in _PLAIN_FLAGS)
        others = {f.name: value for f, value in plain if value != f.default}
        return {"method": self.method.name} | options | others


_PLAIN_FLAGS = tuple(
    f.name
    for f in fields(Settings)
    if f.name not in ("method", "least_pivot", *(letter.setting for letter in letters.LETTERS))
)
# A link holds these, but users do not set them.
LINK_FLAGS = ("zero_rhs", "row_order", "first_slack")
FLAGS = ("method", "options", *(flag for flag in _PLAIN_FLAGS if flag not in LINK_FLAGS))


def require(what: str, value: str, allowed: Iterable[str]) -> None:
    if value not in (allowed := tuple(allowed)):
        raise InputError(f"there is no {what} {value!r}", hint=f"Use one of {', '.join(allowed)}.")


def listed(given: object) -> tuple[str, ...]:
    """The items of "x1, s2" or of a list. A comma inside brackets is part of a name."""
    if isinstance(given, str):
        given = re.findall(r"(?:\[[^\[\]]*\]|\([^()]*\)|[^,;])+", given)
    elif not isinstance(given, Iterable):
        given = () if given is None else (given,)
    return tuple(filter(None, (str(item).strip() for item in given)))


def constraint_numbers(given: object) -> tuple[int, ...]:
    numbers = [number for item in listed(given) for number in item.split()]
    for number in numbers:
        if not re.fullmatch(r"[0-9]{1,9}", number):
            raise InputError(
                f"a start lists constraints by number, and {number[:30]!r} is no such number",
                hint="Write them as in 2,5. Variables, as in x1,s2, go in the basis instead.",
                code="start",
            )
    return tuple(map(int, numbers))
