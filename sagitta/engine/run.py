"""The result of a solve, in the user's names, signs and sense."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from math import isfinite
from typing import Any

import numpy as np

from sagitta.engine import sensitivity
from sagitta.engine.record import VERDICTS, Event, Record, is_iteration
from sagitta.model.notation import Notation
from sagitta.model.problem import Number, Problem
from sagitta.model.settings import Settings
from sagitta.verify.certificate import Certificate

JSON_VERSION = 1


@dataclass(frozen=True, slots=True)
class Step:
    """One iteration. Constraints count from 1, in the user's order."""

    kind: str
    entering: int | None
    leaving: tuple[int, ...]


@dataclass(frozen=True, repr=False)
class Run:
    problem: Problem
    # As they were used: with the arithmetic that `auto` chose, so they repeat this very run.
    settings: Settings
    record: Record = field(compare=False)
    notes: tuple[str, ...] = ()
    notation: Notation = field(default_factory=Notation)  # in which it is told
    # The settings of a first attempt that failed, where this run is a retry.
    retried_from: Settings | None = field(default=None, compare=False)

    @property
    def status(self) -> str:
        return self.record.status

    @property
    def arithmetic(self) -> str:
        return self.settings.arithmetic

    @property
    def certificate(self) -> Certificate | None:
        return self.record.certificate

    @property
    def certified(self) -> bool:
        """A verdict that fails the checker never gets here: it becomes a numerical failure."""
        return self.status in VERDICTS

    @property
    def checked(self) -> str | None:
        """How the verdict holds: "exactly", or only "to a tolerance". None without a verdict."""
        if not self.certified:
            return None
        return "exactly" if self.record.proved else "to a tolerance"

    @property
    def objective(self) -> Number | None:
        if self.status != "optimal" or self.certificate is None:
            return None
        value = self.problem.value_at(self.certificate.x)
        return value if self.arithmetic == "exact" else float(value)

    @property
    def x(self) -> dict[str, Number] | None:
        """The optimum, or the feasible point from which an unbounded problem's ray starts."""
        if self.certificate is None or not self.certificate.x:
            return None
        return dict(zip(self.problem.variables, self.certificate.x, strict=True))

    @property
    def shadow_prices(self) -> list[Number] | None:
        """For each constraint, the objective's rate of change with its right-hand side.

        They solve the dual together. At a degenerate optimum, one may hold only as its right-hand
        side falls, or only as it rises: `ranges` says where.
        """
        if self.status != "optimal" or self.certificate is None:
            return None
        return [self.problem.shadow_price(j, y) + 0 for j, y in enumerate(self.certificate.weights)]

    @property
    def reduced_costs(self) -> dict[str, Number] | None:
        """For each variable, the objective's rate of change with the bound that it rests on."""
        if self.status != "optimal":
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
            return sensitivity.ranges(self) if self.status == "optimal" else None

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        return tuple(_step(event) for event in self.record.events if event.counts)

    @cached_property
    def feasibility_steps(self) -> tuple[Step, ...]:
        """The run with c = 0 that follows a ray."""
        events = self.record.events
        return tuple(_step(e) for e in events if e.feasibility_run and is_iteration(e.kind))

    @property
    def iterations(self) -> int:
        return len(self.steps)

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
        """What `sagitta solve --json` prints."""
        return {
            "version": JSON_VERSION,
            "problem": self.problem.name,
            "method": self.settings.method.name,
            "options": self.settings.options,
            "enter": self.settings.enter_rule,
            "arithmetic": self.arithmetic,
            "retried_from": self.retried_from and _rules_json(self.retried_from),
            "status": self.status,
            "objective": self._json(self.objective),
            "x": self._json(self.x),
            "iterations": self.iterations,
            "certified": self.certified,
            "checked": self.checked,
            "steps": [_step_json(step) for step in self.steps],
            "feasibility_steps": [_step_json(step) for step in self.feasibility_steps],
            "guard_fired": self.guard_cause is not None,
            "guard_cause": self.guard_cause,
            "certificate": self._certificate_json(),
            "shadow_prices": self._json(self.shadow_prices),
            "reduced_costs": self._json(self.reduced_costs),
            "ranges": self._json(self.ranges),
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
        return {name: self._json(part) for name, part in parts.items() if part is not None}

    def _json(self, value: Any) -> Any:
        if isinstance(value, dict):
            return {name: self._json(entry) for name, entry in value.items()}
        if isinstance(value, list):
            return [self._json(entry) for entry in value]
        if isinstance(value, bool):
            return value
        if value is None or (isinstance(value, float) and not isfinite(value)):
            return None
        return str(value) if self.arithmetic == "exact" else float(value) + 0.0

    def __repr__(self) -> str:
        objective = "" if self.objective is None else f", objective {self.objective}"
        return (
            f"<Run of {self.problem.name}: {self.status}{objective}, {self.iterations} iterations>"
        )


def _rules_json(settings: Settings) -> dict[str, str]:
    return {
        "options": settings.options,
        "enter": settings.enter_rule,
        "arithmetic": settings.arithmetic,
    }


def _step(event: Event) -> Step:
    entering = None if event.entering is None else event.entering + 1
    return Step(event.kind, entering, tuple(q + 1 for q in event.leaving))


def _step_json(step: Step) -> dict[str, Any]:
    return {"kind": step.kind, "entering": step.entering, "leaving": list(step.leaving)}
