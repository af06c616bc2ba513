"""The last part of a form: how the problem ends."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from sagitta.story.text.tree import Text, cell, say, vector
from sagitta.teaching.answers.marker import (
    all_fit,
    as_rounded,
    as_typed,
    read_answer,
    read_answers,
    with_its_m,
)
from sagitta.teaching.tasks.task import (
    SOME_OPTIMUM,
    VERDICTS,
    Answers,
    Fault,
    Item,
    Part,
    Task,
    blank,
    filled,
    form_part,
    judged,
    marks_lost,
    not_done,
    only,
    point_blanks,
    wrong_fields,
)

WORTH = 3
_STEP = "The conclusion"
_NO_GROUNDS = "A verdict counts only with the work or the numbers that show it."
_OF_VERDICT = "Your work does not end so. See why no further step can be made."
_OF_POINT = "Read the point from where your work ends. A variable that is not listed there is 0."


class Outcome(NamedTuple):
    """How a problem ends: its verdict, and any optimal point and value."""

    verdict: str
    x: tuple[Fraction, ...] = ()
    value: Fraction = Fraction(0)

    def among(self, verdicts: Mapping[str, str]) -> Outcome:
        """Gives it with a verdict that the form offers."""
        return self if self.verdict in verdicts else self._replace(verdict="optimal")

    @property
    def words(self) -> Text:
        if not self.x:
            return [f"The problem {VERDICTS[self.verdict]}."]
        others = ", among other points" if self.verdict == "multiple" else ""
        return say(
            "The optimum is {v}, at {x}" + others + ".", v=with_its_m(self.value), x=vector(self.x)
        )


def part(task: Task) -> Part:
    """Makes the part of a form that asks for the conclusion."""
    rows: list[list[Text]] = [
        [["The problem"], [blank("verdict", "Verdict", task.verdicts)]],
        [["An optimal point"], point_blanks(task.problem.variables)],
        [["The optimal value"], [blank("value", "Optimal value")]],
    ]
    prompt: Text = ["With no optimum, leave the point and the value empty."]
    return form_part("conclusion", "Conclusion", rows, prompt)


def mark(answers: Answers, task: Task, truth: Outcome, own: Sequence[Outcome]) -> list[Item]:
    """Marks it against the truth and the ends of the student's `own` work. The kindest counts."""
    if not filled(answers, "conclusion"):
        return [not_done(_STEP, WORTH)]
    outcomes = (each.among(task.verdicts) for each in (truth, *own))
    marked = [_against(answers, task, each, truth, has_work=bool(own)) for each in outcomes]
    return min(marked, key=marks_lost)


def _against(
    answers: Answers, task: Task, outcome: Outcome, truth: Outcome, *, has_work: bool
) -> list[Item]:
    """Marks a conclusion against one outcome."""
    record, small = only(answers, "conclusion"), task.small
    lead: Text = [] if outcome == truth else ["From your numbers: "]

    def verdict(worth: int, words: Text, *, has_grounds: bool) -> Item:
        # A whole class has the same verdict, so by itself it shows no work.
        step = f"{_STEP}: the verdict"
        if record.get("verdict") != outcome.verdict:
            return Item(step, worth, lead + words, faults=[_fault(["verdict"], _OF_VERDICT)])
        return Item(step, 0, []) if has_grounds else Item(step, worth, [_NO_GROUNDS])

    if not outcome.x:
        return [verdict(WORTH, outcome.words, has_grounds=has_work)]
    typed = read_answers(record, "x", len(small.c))
    x = as_typed(typed, outcome.x)
    is_read = all(each.value is not None for each in typed)
    is_optimal = (
        bool(truth.x) and is_read and small.holds_at(x) and small.value_at(x) == truth.value
    )
    has_point = is_optimal or all_fit(typed, outcome.x)
    values = [outcome.value]
    if is_read and any(x) and (has_work or has_point):
        values += [small.value_at(x), small.value_at(as_rounded(typed, x))]
    has_value = read_answer(record.get("value", "")).among(values) is not None
    return [
        verdict(
            1,
            [f"The problem {task.verdicts[outcome.verdict]}."],
            has_grounds=has_work or has_point or has_value,
        ),
        judged(
            f"{_STEP}: the point",
            lead + say("It is {x}.", x=vector(outcome.x)),
            _fault(wrong_fields("x", typed, outcome.x), _OF_POINT),
            right=has_point,
        ),
        judged(
            f"{_STEP}: the value",
            [*lead, "It is ", *cell(with_its_m(outcome.value)), "."],
            _fault(["value"], "Put your point into the objective, as the problem states it."),
            right=has_value,
        ),
    ]


def _fault(fields: Sequence[str], reason: str) -> Fault:
    return Fault("conclusion", fields, [reason])


def missing_steps(needed: int, done: int, truth: Outcome, reached: Outcome | None) -> int:
    """Counts the steps that were not made. `reached` is the true end of the student's own."""
    ends = [each.among(SOME_OPTIMUM)._replace(x=()) for each in (reached, truth) if each]
    if ends[1:] == ends[:1]:
        return 0
    return max(needed - done, 0)
