"""Which exercise a visitor has chosen, as the keys of a link."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from sagitta.model.errors import InputError
from sagitta.model.notation import Notation
from sagitta.stored import links
from sagitta.teaching import forms
from sagitta.teaching.tasks.registry import (
    FREE,
    MOST_EXERCISES,
    MOST_SEED,
    Exercise,
    make,
    spec_for,
    stored_exercise,
)
from sagitta.teaching.tasks.task import ExerciseSpec

ANY = "any"
LIMITS = {"seed": (0, MOST_SEED), "count": (1, MOST_EXERCISES)}
_LONGEST_PROBLEM = 2_000
# What gives way, in turn, when one choice no longer fits the others.
_GIVING_WAY = (
    "",
    "steps",
    "steps options",
    "steps variables",
    "steps shows",
    "steps options shows variables",
)


@dataclass(frozen=True)
class ExerciseChoices:
    spec: ExerciseSpec
    seed: int = 1
    count: int = 1

    @classmethod
    def read(cls, keys: Mapping[str, str], notation: Notation) -> ExerciseChoices:
        """Reads a link's keys. Its own run has `phase-one` and `options`, so these differ."""
        given = {key: text for key, text in keys.items() if text != ANY}
        numbers = {
            key: links.whole_number(key, given[key], *LIMITS.get(key, (0, 99)))
            for key in ("seed", "count", "variables", "steps")
            if key in given
        }
        task, sizes = (
            given["task"],
            (numbers.pop("variables", None), given.get("shows"), numbers.pop("steps", None)),
        )
        options = given.get("rules") if task == FREE else None
        return cls(spec_for(task, *sizes, given.get("origin"), notation, options), **numbers)

    def keys(self) -> dict[str, str | None]:
        """Writes them. None removes a key."""
        spec = self.spec
        return {
            "task": spec.task,
            "seed": str(self.seed),
            "variables": str(spec.variables),
            "shows": spec.shows,
            "steps": str(spec.steps) if spec.steps else None,
            "origin": spec.phase_one or None,
            "rules": spec.options or None,
            "count": str(self.count),
        }

    def changed(self, name: str, value: Any) -> ExerciseChoices:
        """Changes one choice. Others that no longer fit go back to the usual."""
        if name in LIMITS:
            return replace(self, **{name: value})
        if name == "task":
            return replace(self, spec=spec_for(value, notation=self.spec.notation))
        wanted: dict[str, Any] = (
            self.spec.asked | {name: value} | ({"steps": None} if name == "phase_one" else {})
        )
        for names in _GIVING_WAY:
            asked: dict[str, Any] = wanted | dict.fromkeys(set(names.split()) - {name})
            with suppress(InputError):
                spec = spec_for(**asked)
                if getattr(spec, name) == value and (
                    name != "options" or spec.shows == self.spec.shows
                ):
                    return replace(self, spec=spec)
        return replace(self, spec=spec_for(**wanted))  # which says why not

    def carrying(self, exercise: Exercise) -> str | None:
        """Packs the problem for the key `exercise`, so that the link needs no generator."""
        if exercise.task.hides_its_problem:  # which would be its answer
            return None
        return links.packed(f"{self._choices_text}\n{exercise.spec.steps}\n{exercise.text}")

    def carried(self, packed: str) -> Exercise | None:
        """Gives the exercise that a link carries, unless its other keys have changed since."""
        identity, steps, text = (links.unpacked(packed, _LONGEST_PROBLEM) + "\n\n").split("\n", 2)
        if identity != self._choices_text:
            return None
        spec = replace(self.spec, steps=links.whole_number("steps", steps, 1))
        return stored_exercise(self.seed, spec, text)

    @property
    def _choices_text(self) -> str:
        return " ".join(value or "-" for key, value in self.keys().items() if key != "count")


def check_practice(request: Mapping[str, Any]) -> dict[str, Any]:
    """Answers the Check of a form: `typed` has the answers, and `exercise` the keys of its link."""
    keys = {str(key): str(value) for key, value in request["exercise"].items()}
    choices = ExerciseChoices.read(keys, links.Link(view=keys).notation)
    exercise = choices.carried(keys["exercise"]) if "exercise" in keys else None
    return forms.checked(exercise or make(choices.seed, choices.spec), request["typed"])
