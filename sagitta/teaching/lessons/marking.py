"""The answer to a lesson's question."""

from sagitta.model.numbers import as_fraction
from sagitta.story.text.numbers import plain_number
from sagitta.teaching.answers.marker import ParsedAnswer
from sagitta.teaching.lessons.attempt import Attempt
from sagitta.teaching.lessons.model import NumberQuestion
from sagitta.teaching.lessons.values import Value, pairs


def answer_to(question: NumberQuestion, attempt: Attempt) -> Value:
    """Works out a question's right answer."""
    return attempt.value(question.answer, "a number", "a vector")


def matches(given: Value, answer: Value) -> bool:
    """Tells whether a value would be marked right."""
    typed = (
        (ParsedAnswer(as_fraction(mine)), plain_number(true)) for mine, true in pairs(given, answer)
    )
    return all(mine.judge(true) == "right" for mine, true in typed)
