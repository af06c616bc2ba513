"""The last part of a form: how the problem ends."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from sagitta.story.text import Text, cell, indexed, say, vector
from sagitta.teaching.tasks.given import all_fit, as_typed, given, given_point, with_its_m
from sagitta.teaching.tasks.model import (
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
from sagitta.teaching.tasks.search import Draft, dot

WORTH = 3
VERDICTS = {
    "optimal": "has one optimal point",
    "multiple": "has many optimal points",
    "unbounded": "is unbounded",
    "infeasible": "is infeasible",
}
_STEP = "The conclusion"


class Outcome(NamedTuple):
    verdict: str
    x: tuple[Fraction, ...] = ()
    value: Fraction = Fraction(0)

    @property
    def words(self) -> Text:
        if not self.x:
            return [f"The problem {VERDICTS[self.verdict]}."]
        others = ", among other points" * (self.verdict == "multiple")
        return say(
            "The optimum is {v}, at {x}" + others + ".", v=with_its_m(self.value), x=vector(self.x)
        )


def part(n: int, verdicts: dict[str, str] = VERDICTS) -> Part:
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


def mark(answers: Answers, draft: Draft, truth: Outcome, own: Sequence[Outcome]) -> list[Item]:
    """`own` are those that follow from the student's numbers. The kindest counts."""
    if not filled(answers, "conclusion"):
        return [not_done(_STEP, WORTH)]
    marked = [_against(answers, draft, each, truth, has_work=bool(own)) for each in (truth, *own)]
    return min(marked, key=marks_lost)


def _against(
    answers: Answers, draft: Draft, outcome: Outcome, truth: Outcome, *, has_work: bool
) -> list[Item]:
    record = only(answers, "conclusion")
    agrees, lead = (
        record.get("verdict") == outcome.verdict,
        ["From your numbers: "] * (outcome != truth),
    )
    if not outcome.x:
        return [
            Item(
                f"{_STEP}: the verdict", WORTH * (not agrees), (lead + outcome.words) * (not agrees)
            )
        ]
    typed = given_point(record, len(draft.c))
    x, value = as_typed(typed, outcome.x), given(record.get("value", ""))
    is_read = all(each.value is not None for each in typed)
    is_optimal = bool(truth.x) and is_read and draft.holds_at(x) and dot(draft.c, x) == truth.value
    values = [outcome.value, *[dot(draft.c, x)] * (is_read and has_work)]
    return [
        judged(
            f"{_STEP}: the verdict",
            [*lead, f"The problem {VERDICTS[outcome.verdict]}."],
            right=agrees,
        ),
        judged(
            f"{_STEP}: the point",
            lead + say("It is {x}.", x=vector(outcome.x)),
            right=is_optimal or all_fit(typed, outcome.x),
        ),
        judged(
            f"{_STEP}: the value",
            [*lead, "It is ", *cell(with_its_m(outcome.value)), "."],
            right=value.among(values) is not None,
        ),
    ]


def missing_steps(needed: int, done: int, slips: int, *, has_ended: bool) -> int:
    """How many are lost in full. A tie, or one slip, may bring the end sooner at no more cost."""
    if has_ended and (not slips or (slips == 1 and done)):
        return 0
    return max(needed - done, 0)
