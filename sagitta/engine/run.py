"""The result of a solve, in the user's names, signs and sense."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from functools import cached_property
from math import isfinite
from typing import Any

import numpy as np

from sagitta.engine import sensitivity
from sagitta.engine.method import Settings
from sagitta.engine.record import Event, is_iteration
from sagitta.engine.result import Result
from sagitta.model.notation import Notation
from sagitta.model.numbers import Number
from sagitta.verify.integer import IntegerCertificate

JSON_VERSION = 1


@dataclass(frozen=True, slots=True)
class Step:
    """One iteration: the constraints that become active and inactive, from 1.

    The simplex methods also name the variables that enter and leave their basis.
    """

    kind: str
    entering: int | None
    leaving: tuple[int, ...]
    entering_variable: str | None = field(default=None, compare=False)
    leaving_variable: str | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        shown = fields(self)[: 5 if self.entering_variable else 3]
        return f"Step({', '.join(f'{f.name}={getattr(self, f.name)!r}' for f in shown)})"


@dataclass(frozen=True, repr=False)
class Run(Result):
    """A finished solve, with its steps and its sensitivity."""

    notes: tuple[str, ...] = ()
    notation: Notation = field(default_factory=Notation)  # in which it is told
    # The settings of a first attempt that failed, where this run is a retry.
    retried_from: Settings | None = field(default=None, compare=False)

    @property
    def reduced_costs(self) -> dict[str, Number] | None:
        """For each variable, the objective's rate of change with the bound that it rests on."""
        if not self.has_prices:
            return None
        return dict(zip(self.problem.variables, sensitivity.reduced_costs(self), strict=True))

    @property
    def ranges(self) -> dict[str, Any] | None:
        """Where each shadow price holds, and where x stays optimal. None too past a size limit."""
        found = self.sensitivity_ranges
        return None if found is None else sensitivity.ranges_by_name(self, found)

    @cached_property
    def sensitivity_ranges(self) -> sensitivity.Ranges | None:
        with np.errstate(all="ignore"):
            return sensitivity.ranges(self) if self.has_prices else None

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        return tuple(_step_of(event) for event in self.record.events if event.counts)

    @cached_property
    def feasibility_steps(self) -> tuple[Step, ...]:
        """The run with c = 0 that follows a ray."""
        events = self.record.events
        return tuple(_step_of(e) for e in events if e.feasibility_run and is_iteration(e.kind))

    @property
    def subruns(self) -> dict[int, Run]:
        """The runs that this one's events stand for, by event."""
        return {event: run for event, run in self.record.subruns.items() if isinstance(run, Run)}

    @property
    def iterations(self) -> int:
        return sum(event.counts for event in self.record.events)

    @property
    def count_in_words(self) -> str:
        """Its iterations in the method's own word, such as "7 nodes"."""
        count = self.iterations
        return f"{count:,} {self.settings.method.traits.unit}{'' if count == 1 else 's'}"

    @property
    def guard_cause(self) -> str | None:
        """Why the guard took over from the rules: "cycle" or "stall". None if it did not."""
        return next((event.cause for event in self.record.events if event.kind == "guard"), None)

    @property
    def rule_failed(self) -> bool:
        """Whether floats failed under the rule asked for, so that its own count is not known."""
        asked = self.retried_from or self.settings
        return asked.enter_rule != self.settings.enter_rule or self.record.events[-1].taken_over

    def to_dict(self) -> dict[str, Any]:
        """Gives what `sagitta solve --json` prints."""
        return {
            "version": JSON_VERSION,
            "problem": self.problem.name,
            "method": self.settings.method.name,
            "options": self.settings.value("options"),
            "enter": self.settings.enter_rule or None,
            "arithmetic": self.arithmetic,
            "retried_from": self.retried_from and _rules_json(self.retried_from),
            "status": self.status,
            "objective": self._jsonable(self.objective),
            "x": self._jsonable(self.x),
            "iterations": self.iterations,
            "certified": self.certified,
            "checked": self.checked,
            "steps": [_step_json(_step_of(e)) for e in self.record.events if e.counts],
            "feasibility_steps": [_step_json(step) for step in self.feasibility_steps],
            "guard_fired": self.guard_cause is not None,
            "guard_cause": self.guard_cause,
            "certificate": self._certificate_json(),
            "shadow_prices": self._jsonable(self.shadow_prices),
            "reduced_costs": self._jsonable(self.reduced_costs),
            "ranges": self._jsonable(self.ranges),
            **(self.record.account.to_dict() if self.record.account else {}),
            "notes": list(self.notes),
        }

    def _certificate_json(self) -> dict[str, Any] | None:
        proof = self.certificate
        if proof is None:
            return None
        parts = {
            "x": self.x,
            "weights": None if proof.status == "unbounded" else list(proof.weights),
            "ray": dict(zip(self.problem.variables, proof.ray, strict=False)) or None,
        }
        found = {name: self._jsonable(part) for name, part in parts.items() if part is not None}
        if isinstance(proof, IntegerCertificate):
            found.pop("weights", None)
            found |= proof.to_dict(self.problem)
        return found

    def _jsonable(self, value: Any) -> Any:
        if isinstance(value, dict):
            return {name: self._jsonable(entry) for name, entry in value.items()}
        if isinstance(value, list):
            return [self._jsonable(entry) for entry in value]
        if isinstance(value, bool):
            return value
        if value is None or (isinstance(value, float) and not isfinite(value)):
            return None
        return str(value) if self.arithmetic == "exact" else float(value) + 0.0

    def __repr__(self) -> str:
        objective = "" if self.objective is None else f", objective {self.objective}"
        count = f"{self.iterations} {self.settings.method.traits.unit}s"
        return f"<Run of {self.problem.name}: {self.status}{objective}, {count}>"


def _rules_json(settings: Settings) -> dict[str, str]:
    return {
        "options": settings.value("options"),
        "enter": settings.enter_rule,
        "arithmetic": settings.arithmetic,
    }


def _step_of(event: Event) -> Step:
    entering = None if event.entering is None else event.entering + 1
    return Step(event.kind, entering, tuple(q + 1 for q in event.leaving))


def _step_json(step: Step) -> dict[str, Any]:
    return {"kind": step.kind, "entering": step.entering, "leaving": list(step.leaving)}
