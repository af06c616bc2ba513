"""A user's own pivoting rule: a formula, a Python function, or the choices that a function made."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any

from sagitta.arithmetic.numbers import Array
from sagitta.engine.flint_numbers import as_python
from sagitta.engine.rules.formula import is_formula, read_formula
from sagitta.model.errors import InputError

RECORDED = "recorded-"
NAMES_OF_EVERY_RULE = ("index", "entered")
# How to work out each of a formula's names, for all candidates at once. None is an endless step.
Measures = Mapping[str, Callable[[], Array | list[int]]]


class FunctionRule(str):
    """A Python function as a rule. Once it has run, its text lists the choices that it made."""

    __slots__ = ("function", "scores", "winners")
    function: Callable[[Any], Any] | None
    scores: list[list[Any]]  # of each choice
    winners: list[int]

    @classmethod
    def of(cls, function: Callable[[Any], Any]) -> FunctionRule:
        rule = cls(RECORDED)
        rule.function, rule.scores, rule.winners = function, [], []
        return rule

    def recorded(self) -> FunctionRule:
        """Gives the rule that makes the same choices again, with no call to the function."""
        rule = FunctionRule(RECORDED + ".".join(str(winner + 1) for winner in self.winners))
        rule.function, rule.scores, rule.winners = None, self.scores, self.winners
        return rule


def is_own(rule: object) -> bool:
    """Tells whether a rule is the user's, and not one of ours."""
    return is_formula(rule) or (isinstance(rule, str) and rule.startswith(RECORDED))


def check_own(rule: str, names: tuple[str, ...]) -> None:
    """Refuses a formula with a slip, or recorded choices that cannot be read."""
    if is_formula(rule):
        read_formula(rule, (*NAMES_OF_EVERY_RULE, *names))
    else:
        recorded_winners(rule)


def recorded_winners(rule: str) -> list[int]:
    """Lists the candidates that a function chose, counting from 0."""
    numbers = list(filter(None, rule.removeprefix(RECORDED).split(".")))
    if not all(re.fullmatch("[0-9]{1,9}", number) for number in numbers):
        raise InputError(f"recorded choices are numbers with points between, not {rule[:40]!r}")
    return [int(number) - 1 for number in numbers]


class FunctionError(Exception):
    """Carries what a user's function raised past the solver's own handlers, as its cause."""


class EndlessStepError(Exception):
    """Stops the scoring of an edge without end, whose step has been asked for."""


class Candidate:
    """What a rule can know of one candidate. Each attribute is worked out when it is first read."""

    def __init__(self, measures: Measures, known: dict[str, Any], place: int) -> None:
        self._measures, self._known, self._place = measures, known, place

    def __getattr__(self, name: str) -> Any:
        if name not in self._known:
            if name not in self._measures:
                raise AttributeError(f"a candidate has {', '.join(self._measures)}, and no {name}")
            self._known[name] = self._measures[name]()
        if (value := self._known[name][self._place]) is None:
            raise EndlessStepError
        return as_python(value)

    def __dir__(self) -> list[str]:
        return list(self._measures)

    def __repr__(self) -> str:
        return f"<Candidate {self.index}>"
