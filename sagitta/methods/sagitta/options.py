"""The Sagitta method's own options."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from sagitta.engine.options import Options, option
from sagitta.engine.rules.own import check_own, is_own
from sagitta.methods.sagitta import letters
from sagitta.model.settings import require

ADD_NAMES = tuple(
    f"{how}-to-{what}" for what in ("d", "c", "both") for how in ("obtuse", "opposed")
)
ADD_MEASURES = {
    "slope": "how fast d runs into it, −aᵀd",
    "slope_c": "the same for −c, aᵀc",
    "norm2": "its squared normal, ‖a‖²",
}
_ADD_HELP = f"Sagitta's add rule: one of {', '.join(ADD_NAMES)}, or a formula such as =slope."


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

    def __post_init__(self) -> None:
        super().__post_init__()
        if is_own(self.add):
            check_own(self.add, tuple(ADD_MEASURES))
        else:
            require("add rule", self.add, ADD_NAMES)

    @classmethod
    def from_flags(cls, flags: Mapping[str, Any]) -> Self:
        """Reads the options from flags, the five letters included."""
        spelt = letters.read(flags.get("options", letters.DEFAULT))
        return super().from_flags({**flags, **spelt, "add": flags.get("add") or spelt["add"]})

    def flags(self) -> dict[str, Any]:
        """Gives the flags that would set these options."""
        add = self.add if is_own(self.add) else None  # the letters say any other
        return {"options": self.options, "add": add, "point": self.point, "drop": self.drop}

    @classmethod
    def offered(cls) -> dict[str, tuple[tuple[str, ...], str]]:
        """Lists the flags on offer, each with its values and help."""
        return {
            "options": ((), "The article's letters."),
            "add": ((), _ADD_HELP),
            **super().offered(),
        }

    @property
    def options(self) -> str:
        """The five letters."""
        return letters.spell(vars(self) | ({"add": ADD_NAMES[0]} if is_own(self.add) else {}))

    @property
    def relsag(self) -> bool:
        """Whether a constraint is dropped as soon as its multiplier is negative."""
        return self.variant == "relsag"

    @property
    def enter_rule(self) -> str:
        """The enter rule that the letters imply."""
        return "normalised" if self.weighting == "normalised" else "dantzig"
