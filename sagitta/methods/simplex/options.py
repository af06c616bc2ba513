"""The options of the simplex methods."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from sagitta.engine.options import Options, option
from sagitta.model.errors import InputError
from sagitta.model.settings import listed


@dataclass(frozen=True)
class TableauOptions(Options):
    """The options of any method that pivots on a tableau."""

    slacks: str = option(
        "own",
        "ignored",
        called="use of slacks",
        help="Whether slack variables that you typed are a start.",
    )
    # An equation with right side 0 is negated only in the runs of links that were made so.
    zero_rhs: str = option("kept", "negated", called="treatment of a right side of 0")
    # A run that goes on from an optimum keeps its tableau's look. `row_order` has that tableau's
    # basic variables as `Variable.code` gives them, and `first_slack` is its xₙ₊₁, such as x3.
    row_order: tuple[str, ...] = ()
    first_slack: str = ""

    def __post_init__(self) -> None:
        super().__post_init__()
        if not re.fullmatch(r"([A-Za-z][1-9][0-9]{0,6})?", self.first_slack):
            raise InputError(f"a first slack is named like x3, not {self.first_slack[:30]!r}")

    @classmethod
    def from_flags(cls, flags: Mapping[str, Any]) -> Self:
        """Reads the options from flags, the order of the rows included."""
        return super().from_flags({**flags, "row_order": listed(flags.get("row_order"))})

    def for_other_rules(self) -> Self:
        """Drops what only an old link's choices by hand needed."""
        return replace(self, zero_rhs="kept")

    def for_another_problem(self) -> Self:
        """Drops the order of the rows and the slacks' names, which belong to one problem."""
        return replace(self, row_order=(), first_slack="")


@dataclass(frozen=True)
class SimplexOptions(TableauOptions):
    """The options of the primal simplex method."""

    phase_one: str = option(
        "two-phase",
        "big-m",
        "x0",
        called="phase 1",
        help="How simplex starts from an infeasible origin.",
    )
