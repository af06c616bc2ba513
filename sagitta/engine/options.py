"""The base of each method's record of its own options."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self

from sagitta.model.settings import require


def option(default: str, *others: str, called: str, help: str = "") -> Any:
    """Declares a field of an options record, with its values. With `help`, it is a flag."""
    return field(
        default=default, metadata={"values": (default, *others), "called": called, "help": help}
    )


@dataclass(frozen=True)
class Options:
    """The options that only one method has. As it stands, it has none."""

    def __post_init__(self) -> None:
        for each in fields(self):
            if about := each.metadata:
                require(about["called"], getattr(self, each.name), about["values"])

    @classmethod
    def from_flags(cls, flags: Mapping[str, Any]) -> Self:
        """Makes the record from those of the flags that are its own."""
        return cls(**{f.name: flags[f.name] for f in fields(cls) if f.name in flags})

    def flags(self) -> dict[str, Any]:
        """Gives every option as `from_flags` takes it."""
        return dict(vars(self))

    @classmethod
    def offered(cls) -> dict[str, tuple[tuple[str, ...], str]]:
        """Gives the values and the help of each flag. With no values, it is typed."""
        listed = (each for each in fields(cls) if each.metadata.get("help"))
        return {f.name: (f.metadata["values"], f.metadata["help"]) for f in listed}

    @property
    def enter_rule(self) -> str | None:
        """The enter rule that these options imply, if any."""
        return None

    def for_other_rules(self) -> Self:
        """Drops what belongs to one path of the method."""
        return self

    def for_another_problem(self) -> Self:
        """Drops what belongs to one problem."""
        return self
