"""The options of the interior-point method."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Self

from sagitta.engine.options import Options, option
from sagitta.model.errors import InputError

_NUMBER = r"[-+]?(?:\d{1,20}(?:\.\d{0,20})?|\.\d{1,20})(?:[eE][-+]?\d{1,2}|/[1-9]\d{0,20})?"


@dataclass(frozen=True)
class InteriorOptions(Options):
    """Which steps are taken, and from where."""

    direction: str = option(
        "newton",
        "mehrotra",
        "affine",
        called="direction",
        help="The interior method's step: path following, predictor and corrector, or Dikin's.",
    )
    start_at: str = ""  # the point's entries, with commas between

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.start_at and not all(
            re.fullmatch(_NUMBER, each) for each in self.start_at.split(",")
        ):
            raise InputError(
                f"{self.start_at[:40]!r} is no point to start at",
                hint="Write it as in 0.6, 0.79.",
                code="start",
            )

    @classmethod
    def from_flags(cls, flags: Mapping[str, Any]) -> Self:
        """Reads the options from flags, with the point as text or as a list."""
        given = flags.get("start_at", "")
        text = (
            given if isinstance(given, str) else "" if given is None else ",".join(map(str, given))
        )
        entries = re.split(r"[\s,;]+", text.replace("−", "-").strip(" ()[]"))
        return super().from_flags({**flags, "start_at": ",".join(entries)})

    @classmethod
    def offered(cls) -> dict[str, tuple[tuple[str, ...], str]]:
        inside = "The point inside at which the interior method starts, such as 0.6,0.79."
        return super().offered() | {"start_at": ((), inside)}

    @property
    def point(self) -> list[float]:
        return [float(Fraction(each)) for each in filter(None, self.start_at.split(","))]

    def for_another_problem(self) -> Self:
        return replace(self, start_at="")
