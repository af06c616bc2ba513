"""Marks a typed answer: a number or a vector, in any equal form."""

from __future__ import annotations

from typing import NamedTuple

from sagitta.story.marking import Verdict, judge
from sagitta.teaching.lessons.attempt import Attempt
from sagitta.teaching.lessons.model import NumberQuestion
from sagitta.teaching.lessons.values import Value, pairs
from sagitta.teaching.typed import read_answer, read_entries


class Mark(NamedTuple):
    verdict: Verdict
    feedback: str  # Markdown


def answer_to(question: NumberQuestion, attempt: Attempt) -> Value:
    return attempt.value(question.answer, "a number", "a vector")


def mark(question: NumberQuestion, attempt: Attempt, text: str) -> Mark:
    """Raises InputError where the text is not a number, or not as many as were asked for."""
    answer = answer_to(question, attempt)
    given = (
        read_entries(text, len(answer), read_answer)
        if isinstance(answer, tuple)
        else read_answer(text)
    )
    if matches(given, answer):
        return Mark("right", attempt.markdown(question.right))
    for slip, feedback in question.slips:
        if matches(given, attempt.value(slip)):
            return Mark("wrong", attempt.markdown(feedback))
    if "wrong" not in _verdicts(given, answer):
        return Mark("close", "Give the exact value: a fraction such as 2/3 will do.")
    return Mark("wrong", attempt.markdown(question.hint))


def matches(given: Value, answer: Value) -> bool:
    return _verdicts(given, answer) == {"right"}


def _verdicts(given: Value, answer: Value) -> set[Verdict]:
    return {judge(mine, true) for mine, true in pairs(given, answer)}
