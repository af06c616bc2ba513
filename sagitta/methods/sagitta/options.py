"""The Sagitta method's own options."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from sagitta.engine.options import Options, option
from sagitta.methods.sagitta import letters


@dataclass(frozen=True)
class SagittaOptions(Options):
    """The Sagitta method's options. The first five are set together, by the article's letters."""

    add: str = "obtuse-to-d"
    report: str = "end"
    variant: str = "spasag"
    residuals: str = "recompute"
    weighting: str = "normalised"  # of removals, and of the enter rule unless that is named
    point: str = option(
        "min-norm", "basic", called="point", help="Which point on the working constraints is x."
    )
    drop: str = option(
        "most-negative", "lawson-hanson", called="drop rule", help="RelSag's drop rule."
    )

    @classmethod
    def from_flags(cls, flags: Mapping[str, Any]) -> Self:
        """Reads the options from flags, the five letters included."""
        return super().from_flags({**flags, **letters.read(flags.get("options", letters.DEFAULT))})

    def flags(self) -> dict[str, Any]:
        """Gives the flags that would set these options."""
        return {"options": self.options, "point": self.point, "drop": self.drop}

    @classmethod
    def offered(cls) -> dict[str, tuple[tuple[str, ...], str]]:
        """Lists the flags on offer, each with its values and help."""
        return {"options": ((), "The article's letters."), **super().offered()}

    @property
    def options(self) -> str:
        """The five letters."""
        return letters.spell(vars(self))

    @property
    def relsag(self) -> bool:
        """Whether a constraint is dropped as soon as its multiplier is negative."""
        return self.variant == "relsag"

    @property
    def enter_rule(self) -> str:
        """The enter rule that the letters imply."""
        return "normalised" if self.weighting == "normalised" else "dantzig"
