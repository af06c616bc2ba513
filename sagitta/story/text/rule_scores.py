"""What the rules with a memory, and a user's own, call their scores."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from sagitta.engine.moves import Choice
from sagitta.engine.rules.formula import is_formula
from sagitta.engine.rules.own import is_own
from sagitta.model.numbers import Number
from sagitta.story.schema import Table, TableRow
from sagitta.story.text import scores
from sagitta.story.text.scores import Namer
from sagitta.story.text.tree import Text, cell, say

MOST_SHOWN = 8


class RuleScore(NamedTuple):
    """A rule's score in words, whether the least or the largest wins, and what it remembers."""

    measure: str
    best: str = "largest"
    memory: str = ""


_SCORES = {
    "devex": RuleScore("squared gain over weight", memory="weight"),
    "random": RuleScore("number drawn"),
    "shadow-vertex": RuleScore("gain per loss in d", memory="loss in d"),
    "zadeh": RuleScore("count of times chosen", "least"),
    "cunningham": RuleScore("distance round from the last choice", "least"),
    "shortest": RuleScore("count of pivots to the end", "least"),
}


def rule_score(rule: str) -> RuleScore | None:
    """Describes a rule's score. None for a rule whose method has words of its own for it."""
    return RuleScore("score") if rule == "function" or is_own(rule) else _SCORES.get(rule)


def shown_score(choice: Choice, candidate: int) -> Number:
    """Gives a candidate's score as its rule states it."""
    described, value = rule_score(choice.rule), scores.score(choice, candidate)
    return -value if described and described.best == "largest" else value


def why_it_wins(choice: Choice, name: Namer) -> Text:
    """Says that the rule's pick has the best score."""
    described, best = rule_score(choice.rule), choice.favourite
    assert described is not None
    if (value := shown_score(choice, best)) == inf:
        return say("{v} ends the run, and so wins with no score", v=name(best))
    template = f"{{v}} has the {described.best} {described.measure}, {{value}}"
    tie = ", and is the first of those that tie" if len(choice.tied) > 1 else ""
    return say(template + tie, v=name(best), value=value)


def how_it_compares(choice: Choice, candidate: int, name: Namer) -> Text:
    """Says how a candidate's score compares with the best."""
    if candidate == choice.favourite:
        return [*why_it_wins(choice, name), "."]
    own = say("{v} has {value}, ", v=name(candidate), value=shown_score(choice, candidate))
    return [*own, "and " if candidate in choice.tied else "but ", *why_it_wins(choice, name), "."]


def memory_row(choice: Choice, shown: Sequence[int]) -> TableRow:
    """Gives what the rule has carried along for these candidates. For some, that is the score."""
    described = rule_score(choice.rule)
    assert described is not None
    if choice.memory is None:
        return {"cells": [[described.measure], *(cell(shown_score(choice, c)) for c in shown)]}
    values = (choice.memory[scores.place(choice, each)] for each in shown)
    return {"cells": [[described.memory], *map(cell, values)]}


def memory_table(choice: Choice, name: Namer) -> list[Table]:
    """Gives what a student cannot read off the numbers, yet needs to follow the rule."""
    if rule_score(choice.rule) is None or is_formula(choice.rule):
        return []
    shown = scores.best_few(choice, MOST_SHOWN)
    head = [[], *(cell(name(each)) for each in shown)]
    return [{"title": ["What the rule knows"], "head": head, "rows": [memory_row(choice, shown)]}]


def what_wins(rule: str) -> str:
    """Gives such words as "least count of times chosen". Empty where `rule_score` gives None."""
    if is_formula(rule):
        return f"largest {rule.strip()[1:].strip()}"
    described = rule_score(rule)
    return f"{described.best} {described.measure}" if described else ""
