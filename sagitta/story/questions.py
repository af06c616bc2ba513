"""Your turn: each choice of a run as a question, with a reason for every answer."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from sys import float_info

from sagitta.engine.moves import Choice
from sagitta.engine.record import Detail
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem
from sagitta.story.schema import Answer, Blank, Option, Question
from sagitta.story.text import scores
from sagitta.story.text.numbers import plain_number
from sagitta.story.text.tree import Node, Text, say, variable

MOST_OPTIONS = 40
MOST_BLANKS = 6


class Examiner(ABC):
    """Asks Your turn's questions about a run."""

    @abstractmethod
    def questions(self, event: int, detail: Detail) -> list[Question]:
        """Lists what to ask before this event is shown: nothing where it holds no choice."""


def answer(value: Number) -> Answer:
    """Gives a number as the browser's marker takes it."""
    value = plain_number(value)
    return {
        "value": max(-float_info.max, min(value, float_info.max))
        if isinstance(value, float)
        else str(value)
    }


def option(label: Text, why: Text, *, right: bool) -> Option:
    """Makes an answer that is right or wrong, with its reason."""
    return {"label": label, "verdict": "right" if right else "wrong", "why": why}


def offered(choice: Choice | None, everyone: Iterable[int]) -> list[int]:
    """Picks the answers to offer: all, or the best candidates and a sample of the others."""
    others = list(everyone)
    if len(others) <= MOST_OPTIONS:
        return sorted(others)
    best = scores.best_few(choice, MOST_OPTIONS // 2) if choice else []
    return sorted({*best, *others[:: 2 * len(others) // MOST_OPTIONS + 1]})


def judged(
    choice: Choice, candidate: int, label: Text, why: Text, event: int, stage: int
) -> Option:
    """Makes a candidate into an answer. A legal one not taken carries its choice by hand."""
    if candidate in choice.tied:
        verdict = "right" if candidate == choice.favourite else "tied"
    else:
        verdict = "wrong" if choice.forced else "legal"
    answer: Option = {"label": label, "verdict": verdict, "why": why}
    if verdict != "wrong" and candidate != choice.winner:
        answer["manualChoice"] = (event, stage, candidate)
    return answer


def blanks(
    topic: str,
    prompt: Text,
    hint: Text,
    pairs: Sequence[tuple[Node, Number]],
    label: str = "${v} =$",
) -> list[Question]:
    """Makes a question that asks for numbers, unless they are too many to work by hand."""
    if not 0 < len(pairs) <= MOST_BLANKS:
        return []
    fields: list[Blank] = [
        {"label": say(label, v=name), "answer": answer(value)} for name, value in pairs
    ]
    first = say("The first is {value}.", value=pairs[0][1])
    return [{"topic": topic, "prompt": prompt, "hints": [hint, first], "blanks": fields}]


def new_point(
    problem: Problem, detail: Detail, hint: Text, lead: Sequence[str | Node] = ()
) -> list[Question]:
    """Asks where x is after the step. `lead` recalls the choices that it makes."""
    pairs = [(variable(name), v) for name, v in zip(problem.variables, detail.after.x, strict=True)]
    return blanks("the new point", [*lead, *say("Where is $x$ after this step?")], hint, pairs)
