"""The last part of a form: how the problem ends."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from sagitta.story.text.tree import Text, cell, indexed, say, vector
from sagitta.teaching.answers.marker import (
    all_fit,
    as_rounded,
    as_typed,
    read_answer,
    read_answers,
    with_its_m,
)
from sagitta.teaching.tasks.search import SmallProblem, dot
from sagitta.teaching.tasks.task import (
    Answers,
    Item,
    Part,
    blank,
    filled,
    judged,
    marks_lost,
    not_done,
    only,
)

WORTH = 3
VERDICTS = {
    "optimal": "has one optimal point",
    "multiple": "has many optimal points",
    "unbounded": "is unbounded",
    "infeasible": "is infeasible",
}
_STEP = "The conclusion"
_NO_GROUNDS = "A verdict counts only with the work or the numbers that show it."


class Outcome(NamedTuple):
    """How a problem ends: its verdict, and any optimal point and value."""

    verdict: str
    x: tuple[Fraction, ...] = ()
    value: Fraction = Fraction(0)

    @property
    def words(self) -> Text:
        if not self.x:
            return [f"The problem {VERDICTS[self.verdict]}."]
        others = ", among other points" if self.verdict == "multiple" else ""
        return say(
            "The optimum is {v}, at {x}" + others + ".", v=with_its_m(self.value), x=vector(self.x)
        )


def part(n: int, verdicts: dict[str, str] = VERDICTS) -> Part:
    """Makes the part of a form that asks for the conclusion."""
    point = [
        p
        for i in range(n)
        for p in (*say("  ${x} =$ ", x=indexed("x", i)), blank(f"x{i + 1}", f"x{i + 1}"))
    ]
    rows: list[list[Text]] = [
        [["The problem"], [blank("verdict", "Verdict", verdicts)]],
        [["An optimal point"], point],
        [["The optimal value"], [blank("value", "Optimal value")]],
    ]
    return {
        "key": "conclusion",
        "title": "Conclusion",
        "prompt": ["With no optimum, leave the point and the value empty."],
        "table": {
            "title": [],
            "head": [],
            "rows": [{"cells": cells} for cells in rows],
            "style": "form",
        },
    }


def mark(
    answers: Answers, small: SmallProblem, truth: Outcome, own: Sequence[Outcome]
) -> list[Item]:
    """Marks it against the truth and the ends of the student's `own` work. The kindest counts."""
    if not filled(answers, "conclusion"):
        return [not_done(_STEP, WORTH)]
    marked = [_against(answers, small, each, truth, has_work=bool(own)) for each in (truth, *own)]
    return min(marked, key=marks_lost)


def _against(
    answers: Answers, small: SmallProblem, outcome: Outcome, truth: Outcome, *, has_work: bool
) -> list[Item]:
    """Marks a conclusion against one outcome."""
    record = only(answers, "conclusion")
    lead: Text = [] if outcome == truth else ["From your numbers: "]

    def verdict(worth: int, words: Text, *, has_grounds: bool) -> Item:
        # A whole class has the same verdict, so by itself it shows no work.
        step = f"{_STEP}: the verdict"
        if record.get("verdict") != outcome.verdict:
            return Item(step, worth, lead + words)
        return Item(step, 0, []) if has_grounds else Item(step, worth, [_NO_GROUNDS])

    if not outcome.x:
        return [verdict(WORTH, outcome.words, has_grounds=has_work)]
    typed = read_answers(record, "x", len(small.c))
    x = as_typed(typed, outcome.x)
    is_read = all(each.value is not None for each in typed)
    is_optimal = bool(truth.x) and is_read and small.holds_at(x) and dot(small.c, x) == truth.value
    has_point = is_optimal or all_fit(typed, outcome.x)
    values = [outcome.value]
    if is_read and any(x) and (has_work or has_point):
        values += [dot(small.c, x), dot(small.c, as_rounded(typed, x))]
    has_value = read_answer(record.get("value", "")).among(values) is not None
    return [
        verdict(
            1,
            [f"The problem {VERDICTS[outcome.verdict]}."],
            has_grounds=has_work or has_point or has_value,
        ),
        judged(
            f"{_STEP}: the point", lead + say("It is {x}.", x=vector(outcome.x)), right=has_point
        ),
        judged(
            f"{_STEP}: the value",
            [*lead, "It is ", *cell(with_its_m(outcome.value)), "."],
            right=has_value,
        ),
    ]


def missing_steps(needed: int, done: int, truth: Outcome, reached: Outcome | None) -> int:
    """Counts the steps that were not made. `reached` is the true end of the student's own."""
    if reached and (reached.verdict, reached.value) == (truth.verdict, truth.value):
        return 0
    return max(needed - done, 0)
