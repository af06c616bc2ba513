"""The answer to a lesson's question."""

from __future__ import annotations

from sagitta.story.marking import judge
from sagitta.teaching.lessons.attempt import Attempt
from sagitta.teaching.lessons.model import NumberQuestion
from sagitta.teaching.lessons.values import Value, pairs


def answer_to(question: NumberQuestion, attempt: Attempt) -> Value:
    return attempt.value(question.answer, "a number", "a vector")


def matches(given: Value, answer: Value) -> bool:
    return all(judge(mine, true) == "right" for mine, true in pairs(given, answer))
