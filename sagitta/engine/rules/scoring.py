"""The rules that any method can choose by: Zadeh's, Cunningham's, chance, and a user's own."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import isfinite
from numbers import Real
from random import Random
from typing import Any

import numpy as np

from sagitta.arithmetic.numbers import Array, Numbers
from sagitta.engine.moves import Choice
from sagitta.engine.rules.formula import PowerError, is_formula, read_formula
from sagitta.engine.rules.own import (
    Candidate,
    EndlessStepError,
    FunctionError,
    FunctionRule,
    Measures,
    is_own,
    recorded_winners,
)
from sagitta.model.errors import InputError

WITH_MEMORY = ("random", "zadeh", "cunningham")


def is_scored_here(rule: str) -> bool:
    return rule in WITH_MEMORY or is_own(rule)


class Scoring:
    """One run's memory of its choices, and the scores that follow from it.

    Only `note` changes that memory, so a choice may be worked out twice.
    """

    def __init__(self, numbers: Numbers, seed: int, size: int, noun: str) -> None:
        """`size` is how many candidates there could be, and `noun` what one is called."""
        self._numbers, self._seed, self._size, self._noun = numbers, seed, size, noun
        self._entered: Counter[int] = Counter()
        self._uses: Counter[int] = Counter()  # of each rule that is a user's, by its identity
        self._last, self._steps = -1, 0
        self._rule_at_hand: str | None = None  # the function that this step has asked
        self._uses_at_hand = 0

    def note(self, entering: int | None) -> None:
        """Notes a step, and the candidate that it has brought in, if any."""
        self._steps += 1
        if entering is not None:
            self._entered[entering] += 1
            self._last = entering
        if self._rule_at_hand is not None:
            self._uses[id(self._rule_at_hand)] += self._uses_at_hand
        self._rule_at_hand = None

    def choice(self, rule: str, candidates: Array, measures: Measures) -> Choice:
        """Chooses by one of these rules. `measures` are the names that a user's rule may read."""
        listed = candidates.tolist()
        if rule == "zadeh":
            values = [self._entered[each] for each in listed]
        elif rule == "cunningham":
            values = [(each - self._last - 1) % self._size + 1 for each in listed]
        elif rule == "random":
            draw = Random(f"{self._seed} {self._steps}").random  # the same in every Python
            values = (-1 - np.argsort([draw() for _ in listed])).tolist()
        else:
            return self._own_choice(rule, candidates, measures)
        return Choice.least(rule, candidates, self._numbers.array(values), self._numbers)

    def tie_break(self, rule: str, tied: Array, measures: Measures) -> Choice:
        """Has a user's rule choose again among the candidates of its tie, with finer measures."""
        if is_formula(rule):
            return self._own_choice(rule, tied, measures)
        use = self._uses[id(rule)] + 1
        self._uses[id(rule)] = use  # for this one choice, which is recorded like any other
        choice = self._own_choice(rule, tied, measures)
        self._uses[id(rule)], self._uses_at_hand = use - 1, 2
        return choice

    def _own_choice(self, rule: str, candidates: Array, measures: Measures) -> Choice:
        """Chooses the greatest of a user's scores. A candidate with none wins."""
        measures = {
            "index": lambda: (candidates + 1).tolist(),
            "entered": lambda: [self._entered[each] for each in candidates.tolist()],
            **measures,
        }
        if is_formula(rule):
            return self._greatest(rule, candidates, self._by_formula(rule, candidates, measures))
        self._rule_at_hand, self._uses_at_hand, use = rule, 1, self._uses[id(rule)]
        if isinstance(rule, FunctionRule) and rule.function:
            if not use:  # a run that is tried again starts its record afresh
                rule.scores, rule.winners = [], []
            rule.scores[use:] = [self._by_function(rule.function, candidates, measures)]
            choice = self._greatest(rule, candidates, rule.scores[use])
            rule.winners[use:] = [choice.winner]
            return choice
        return self._as_recorded(rule, use, candidates)

    def _as_recorded(self, rule: str, use: int, candidates: Array) -> Choice:
        """Makes a function's choice again. In a link only its winners are left, which score 1."""
        winners = rule.winners if isinstance(rule, FunctionRule) else recorded_winners(rule)
        if use >= len(winners) or winners[use] not in candidates:
            raise InputError(
                f"the choices of a Python rule do not fit step {self._steps + 1} of this run",
                hint="They belong to one problem and one path. Pick another rule.",
                code="recorded",
            )
        if isinstance(rule, FunctionRule):
            return self._greatest(rule, candidates, rule.scores[use])
        return self._greatest(rule, candidates, (candidates == winners[use]).astype(int).tolist())

    def _greatest(self, rule: str, candidates: Array, scores: Sequence[Any]) -> Choice:
        values = self._numbers.array([-1 if score is None else -score for score in scores])
        scored = [int(score is not None) for score in scores]  # a square of 0 scores −∞
        squares = None if all(scored) else self._numbers.array(scored)
        name = rule if is_formula(rule) else "function"
        return Choice.least(name, candidates, values, self._numbers, squares)

    def _by_formula(self, rule: str, candidates: Array, measures: Measures) -> list[Any]:
        formula, scores = read_formula(rule, tuple(measures)), []
        for number, candidate in zip(candidates, _each(measures, len(candidates)), strict=True):
            try:
                with np.errstate(all="raise", under="ignore"):
                    scores.append(_scored(formula, candidate))
            except ArithmeticError as error:
                is_zero = isinstance(error, ZeroDivisionError) or "divide" in str(error)
                fault = "it divides by zero" if is_zero else "a number is too large"
                raise InputError(
                    f"the formula fails at step {self._steps + 1}, for {self._noun} {number + 1}: "
                    f"{error if isinstance(error, PowerError) else fault}",
                    code="formula",
                ) from None
        return scores

    def _by_function(self, function: Any, candidates: Array, measures: Measures) -> list[Any]:
        try:
            scores = [_scored(function, each) for each in _each(measures, len(candidates))]
        except Exception as error:
            raise FunctionError from error
        for place, score in enumerate(scores):
            if isinstance(score, Real | np.bool_) and not isinstance(score, Fraction):
                if not isinstance(score, int) and not isfinite(score):
                    raise InputError(f"a rule's score must be finite, and one is {score}")
                scores[place] = Fraction(score if isinstance(score, int) else float(score))
            elif score is not None and not hasattr(score, "__neg__"):
                raise InputError(f"a rule must return a number, not {type(score).__name__}")
        return scores


def _each(measures: Measures, count: int) -> list[Candidate]:
    known: dict[str, Any] = {}
    return [Candidate(measures, known, place) for place in range(count)]


def _scored(rule: Any, candidate: Candidate) -> Any:
    """Gives a candidate's score, or None for one that ends the run and can have none."""
    try:
        if (score := rule(candidate)) is None:
            raise InputError("a rule must return a number, not None")
    except EndlessStepError:
        return None
    except (ZeroDivisionError, FloatingPointError):
        if getattr(candidate, "norm2", 1):
            raise
        return None  # a violated row of zeros
    return score
