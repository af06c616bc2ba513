"""Marks a typed answer: a number or a vector, in any equal form."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import NamedTuple

from sagitta.formats import read_number
from sagitta.model.errors import InputError
from sagitta.story.marking import Verdict, judge
from sagitta.teaching.lessons.attempt import Attempt
from sagitta.teaching.lessons.model import NumberQuestion
from sagitta.teaching.lessons.values import Value, pairs


class Mark(NamedTuple):
    verdict: Verdict
    feedback: str  # Markdown


def answer_to(question: NumberQuestion, attempt: Attempt) -> Value:
    return attempt.value(question.answer, "a number", "a vector")


def mark(question: NumberQuestion, attempt: Attempt, text: str) -> Mark:
    """Raises InputError where the text is not a number, or not as many as were asked for."""
    answer = answer_to(question, attempt)
    given = _read_vector(text, len(answer)) if isinstance(answer, tuple) else _read_number(text)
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


def _read_number(text: str) -> Fraction:
    if not text.strip():
        raise InputError("type an answer first")
    return read_number(text)


def _read_vector(text: str, size: int) -> tuple[Fraction, ...]:
    inside = text.strip().strip("()[]").strip()
    # Semicolons, or commas with a space, leave the bare comma free to mark decimals.
    for separator in (";", r",\s+", ",", r"\s+"):
        if len(entries := re.split(separator, inside)) == size:
            return tuple(map(_read_number, entries))
    example = ", ".join(str(k + 1) for k in range(size))
    raise InputError(f"the answer has {size} entries", hint=f"Write it like ({example}).")
