"""The settings of a run's arithmetic, and the checks that all settings share."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from sagitta.model.errors import InputError

ARITHMETICS = ("auto", "exact", "float", "sparse")
ORDERINGS = ("colmmd", "dmperm")
SCALINGS = ("noscale", "txtbook", "cplex92")


@dataclass(frozen=True, kw_only=True)
class ArithmeticSettings:
    """How the numbers of a run are computed."""

    arithmetic: str = "auto"
    tolerance: float | None = None
    ordering: str = "colmmd"
    scaling: str = "noscale"
    # Where any pivot of a row would do, a float one must be more than this share of the largest.
    least_pivot: float = 0.01
    is_watched: bool = True  # or else only the verdict's numbers are read

    def __post_init__(self) -> None:
        require("arithmetic", self.arithmetic, ARITHMETICS)
        require("ordering", self.ordering, ORDERINGS)
        require("scaling", self.scaling, SCALINGS)
        tolerance = self.tolerance
        is_number = isinstance(tolerance, int | float)
        if tolerance is not None and not (is_number and 0 <= tolerance < 1):
            raise InputError(f"the tolerance must be at least 0 and below 1, not {tolerance!r}")


def require(what: str, value: str, allowed: Iterable[str]) -> None:
    """Refuses a value that is not among those allowed."""
    if value not in (allowed := tuple(allowed)):
        raise InputError(f"there is no {what} {value!r}", hint=f"Use one of {', '.join(allowed)}.")


def listed(given: object) -> tuple[str, ...]:
    """Gives the items of "x1, s2" or of a list. A comma inside brackets is part of a name."""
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
