"""A teacher's pivoting rule, as it applies to a student's tableau and as a sheet states it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from math import inf
from typing import NamedTuple

from sagitta.engine.method import TIES, Settings
from sagitta.engine.solver import solve_problem
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.story.detail import detail_of
from sagitta.teaching.tasks.task import MOST_STEPS

# The rules that need only the tableau at hand, so that a slip can be followed through them.
_PRIMAL = {
    "dantzig": "The variable that improves the objective fastest enters",
    "least-index": "Of the variables that improve the objective, the one of least index enters",
    "steepest-edge": "The variable with the greatest gain squared, over 1 plus the sum of its "
    "column's squares, enters",
    "greatest-improvement": "The variable whose pivot improves the objective most enters",
}
_DUAL = {
    "dantzig": "The most negative basic variable leaves",
    "least-index": "Of the negative basic variables, the one of least index leaves",
}


def least(scores: Mapping[int, Fraction | float]) -> list[int]:
    """Lists the keys that tie for the least score."""
    best = min(scores.values(), default=None)
    return sorted(v for v, score in scores.items() if score == best)


class Recorded(NamedTuple):
    """What the solver chose at one basis."""

    first: int
    second: int | None


@dataclass(frozen=True)
class PivotRule:
    """How a pivot's two choices are made. A rule with a memory is known only along its own run."""

    name: str = "dantzig"
    ties: str = TIES[0]
    is_dual: bool = False
    recorded: Mapping[frozenset[int], Recorded] = field(default_factory=dict)

    @classmethod
    def of(cls, problem: Problem, settings: Settings, *, is_dual: bool) -> PivotRule:
        """Gives the rule that some settings name."""
        settings = settings.spelt_out
        rule = cls(settings.enter_rule, settings.ties, is_dual)
        if rule.name == "random":
            raise InputError("no student can follow a random rule", hint="Choose another.")
        if rule.is_by_hand and rule.ties in (TIES[0], "first"):
            return rule
        run = solve_problem(problem, settings.replacing(limit=MOST_STEPS + 1))
        details = (detail_of(run, event) for event in range(len(run.record.events)))
        recorded = {
            frozenset(before.dictionary.basic): Recorded(
                move.choice.winner, move.ratio.winner if move.ratio else None
            )
            for before, move, _ in details
            if move.choice
        }
        return cls(rule.name, rule.ties, is_dual, recorded)

    @property
    def is_by_hand(self) -> bool:
        return self.name in (_DUAL if self.is_dual else _PRIMAL)

    def first_choices(
        self,
        basis: tuple[int, ...],
        gains: Mapping[int, Fraction],
        edge2: Callable[[int], Fraction],
        step: Callable[[int], Fraction | None],
    ) -> list[int]:
        """Lists the candidates that the rule allows. In a dual pivot, a gain is a violation."""
        if self.name == "dantzig":
            return least({v: -gain for v, gain in gains.items()})
        if self.name == "least-index":
            return sorted(gains)[:1]
        if not self.is_by_hand:
            known = self.recorded.get(frozenset(basis))
            return [known.first] if known and known.first in gains else sorted(gains)
        if self.name == "steepest-edge":
            return least({v: -gain * gain / edge2(v) for v, gain in gains.items()})
        return least(
            {v: -inf if (t := step(v)) is None else -gain * t for v, gain in gains.items()}
        )

    def second_choices(self, basis: tuple[int, ...], first: int, tied: list[int]) -> list[int]:
        """Lists those of a ratio test's winners that the tie rule allows."""
        if self.ties == "first":
            return tied[:1]
        known = self.recorded.get(frozenset(basis))
        if self.ties == TIES[0] or not known or known.first != first:
            return tied
        return [v for v in tied if v == known.second] or tied

    def in_words(self, settings: Settings) -> str:
        """States the rule for a student."""
        method, verb = settings.method, "leaves" if self.is_dual else "enters"
        if self.is_by_hand:
            first = (_DUAL if self.is_dual else _PRIMAL)[self.name]
        elif self.name in method.enter_rules:
            name, meaning = method.enter_rules[self.name]
            first = f"The rule {name} says which {verb}. {meaning.rstrip('.')}"
        else:
            used = (f"{k} is {v}" for k, v in method.measures.items() if k in self.name)
            first = "; ".join([f"The variable with the greatest {self.name[1:]} {verb}", *used])
        first += "" if self.is_by_hand else ". Of those that tie, the least index wins"
        second = (
            "Of the variables that would raise it, the one with the least ratio of cost to entry, "
            "in size, enters."
            if self.is_dual
            else "The least ratio leaves."
        )
        ties = f"Settle {'a' if self.is_by_hand else 'any other'} tie as you like."
        if self.ties in method.tie_rules:
            name, meaning = method.tie_rules[self.ties]
            ties = f"A tie in the ratio test goes by the rule {name}. {meaning}"
        if self.ties == "first":
            ties = "A tie in the ratio test goes to the least index."
        by_index = self.name == "least-index" or not self.is_by_hand or self.ties == "first"
        lead = "Use Bland's rule. " if settings.enter == "bland" else ""
        order = " The problem's own variables count first, and then the slacks." if by_index else ""
        return f"{lead}{first}. {second} {ties}{order}"
