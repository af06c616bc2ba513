"""What a teacher asks for, and why some of it cannot be had."""

from collections.abc import Sequence
from dataclasses import dataclass

from sagitta.methods.sagitta.options import SagittaOptions
from sagitta.methods.sagitta.rules import ADD_RULES
from sagitta.model.errors import InputError
from sagitta.teaching.tasks.sagitta.kinds import AS_WRITTEN, KINDS, NORMALISED, Lengths

_UNNORMALISED = f"Use an add rule that does not normalise, as in {AS_WRITTEN}, or 3 variables."
_IN_THE_PLANE = {
    "shrink": "in two variables a shrink needs a normal parallel to c, and a normalised add rule "
    "takes that one first, so it is never violated later",
    "restart": "in two variables a normalised add rule first takes the normal nearest to c, so "
    "no multiplier is ever negative and there is no restart",
    "deficient": "in two variables a deficient optimum needs a normal parallel to c, and a "
    "normalised add rule takes that one first, so the run has 1 step",
}


@dataclass(frozen=True)
class Request:
    """What is asked of the generator, which chooses what is None. Refuses the impossible."""

    variables: int = 2
    shows: str = "optimal"
    steps: int | None = None
    options: str | None = None

    def __post_init__(self) -> None:
        if self.steps is not None and self.steps not in self.lengths.offered:
            raise InputError(self._why_not(self.steps), hint=self._lengths_hint())
        if self.options is None:
            return
        if SagittaOptions.from_flags({"options": self.options}).relsag and self.shows == "restart":
            raise InputError(
                "RelSag drops a negative multiplier at once, so it never restarts",
                hint="Use SpaSag, whose third letter is n.",
            )
        if self._ends_at_once() and (self.shows != "deficient" or self.steps not in (None, 1)):
            raise InputError(_IN_THE_PLANE[self.shows], hint=_UNNORMALISED)

    @property
    def lengths(self) -> Lengths:
        return KINDS[self.shows].lengths[self.variables]

    @property
    def possible_steps(self) -> Sequence[int]:
        if self.steps is not None:
            return (self.steps,)
        return (1,) if self._ends_at_once() else self.lengths.usual

    def options_for(self, steps: int) -> str:
        """Gives the letters with which an exercise of so many steps is made."""
        return self.options or (NORMALISED if steps in self.lengths.normalised else AS_WRITTEN)

    def _ends_at_once(self) -> bool:
        """Tells whether these rules solve any such problem in one step."""
        normalised = (
            self.options is not None
            and ADD_RULES[SagittaOptions.from_flags({"options": self.options}).add].normalised
        )
        return normalised and self.variables == 2 and self.shows in _IN_THE_PLANE

    def _why_not(self, steps: int) -> str:
        """Says why no exercise has so many steps."""
        lead = f"no “{self.shows}” exercise in {self.variables} variables has {steps} step"
        lead += "s" if steps != 1 else ""
        if steps > self.lengths.offered[-1]:
            return f"{lead}: so long a run is too rare among problems that can be worked by hand"
        return f"{lead}: {KINDS[self.shows].needs}"

    def _lengths_hint(self) -> str:
        """Says which numbers of steps can be asked for."""
        *first, last = self.lengths.offered
        return f"Ask for {', '.join(map(str, first))} or {last} steps."
