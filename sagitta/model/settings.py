"""Everything that decides a run besides the problem, and the name that people see for each."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, fields

from sagitta.model.errors import InputError

METHODS = ("sagitta", "simplex", "dual-simplex")
ARITHMETICS = ("auto", "exact", "float", "sparse")
POINTS = ("min-norm", "basic")
TIES = ("all", "first", "most-obtuse")
DROPS = ("most-negative", "lawson-hanson")
ORDERINGS = ("colmmd", "dmperm")
SCALINGS = ("noscale", "txtbook", "cplex92")
ADD_LETTERS = "tsbapo"
ENTER_RULES = {
    "sagitta": ("normalised", "dantzig", "steepest-edge", "least-index"),
    "simplex": ("dantzig", "least-index", "steepest-edge", "greatest-improvement"),
    "dual-simplex": (
        "dantzig",
        "normalised",
        "least-index",
        "steepest-edge",
        "greatest-improvement",
    ),
}
DEFAULT_LIMIT = 100_000
_LETTERS = (
    ("the add rule", ADD_LETTERS),
    ("reporting", "ns"),
    ("the variant", "ns"),
    ("updating", "ns"),
    ("the enter rule", "ts"),
)


@dataclass(frozen=True)
class Detour:
    """A choice made by hand. Stage 0 is an event's first choice, stage 1 its ratio test."""

    event: int
    stage: int
    winner: int


@dataclass(frozen=True)
class Settings:
    method: str = "sagitta"
    options: str = "tnnnt"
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
    detours: tuple[Detour, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        _require("method", self.method, METHODS)
        _require("arithmetic", self.arithmetic, ARITHMETICS)
        _require("point", self.point, POINTS)
        _require("tie rule", self.ties, TIES)
        _require("drop rule", self.drop, DROPS)
        _require("ordering", self.ordering, ORDERINGS)
        _require("scaling", self.scaling, SCALINGS)
        _check_letters(self.options)
        if self.enter is not None and self.enter not in ENTER_RULES[self.method]:
            raise InputError(
                f"the {self.method} method has no enter rule {self.enter!r}",
                hint=f"Its rules are {', '.join(ENTER_RULES[self.method])}.",
            )
        if self.method != "sagitta" and self.arithmetic == "sparse":
            raise InputError(
                f"the {self.method} method has no sparse arithmetic", hint="Use exact or float."
            )
        if not isinstance(self.limit, int) or self.limit < 0:
            raise InputError(f"the limit must be a whole number, 0 or more, not {self.limit!r}")
        tolerance = self.tolerance
        if tolerance is not None and not (
            isinstance(tolerance, int | float) and 0 <= tolerance < 1
        ):
            raise InputError(f"the tolerance must be at least 0 and below 1, not {tolerance!r}")

    @property
    def add_letter(self) -> str:
        return self.options[0]

    @property
    def reports_steps(self) -> bool:
        return self.options[1] == "s"

    @property
    def relsag(self) -> bool:
        return self.options[2] == "s"

    @property
    def updating(self) -> bool:
        return self.options[3] == "s"

    @property
    def normalised_removals(self) -> bool:
        return self.options[4] == "t"

    @property
    def enter_rule(self) -> str:
        by_letter = self.method == "sagitta" and self.normalised_removals
        return self.enter or ("normalised" if by_letter else "dantzig")

    def changed(self) -> dict[str, object]:
        """The settings that differ from their defaults."""
        values = {f.name: (getattr(self, f.name), f.default) for f in fields(self)}
        return {name: value for name, (value, default) in values.items() if value != default}


def _require(what: str, value: str, allowed: Iterable[str]) -> None:
    if value not in allowed:
        raise InputError(f"there is no {what} {value!r}", hint=f"Use one of {', '.join(allowed)}.")


def _check_letters(options: str) -> None:
    if not isinstance(options, str) or len(options) != len(_LETTERS):
        raise InputError(f"the options are five letters, such as tnnnt, not {options!r}")
    for place, (letter, (meaning, allowed)) in enumerate(zip(options, _LETTERS, strict=True), 1):
        if letter not in allowed:
            raise InputError(
                f"letter {place} of {options!r} sets {meaning} and cannot be {letter!r}",
                hint=f"Use one of {', '.join(allowed)}.",
            )
