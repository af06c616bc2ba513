"""The Sagitta method on a problem in x ≥ 0, under rules that need no square root."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, permutations

from sagitta.methods.registry import configure
from sagitta.model.problem import Relation
from sagitta.model.settings import Settings
from sagitta.story.schema import TableRow
from sagitta.story.text.tree import Text, badge, badges, listing, say, vector
from sagitta.teaching.answers.marker import (
    ParsedAnswer,
    all_fit,
    as_rounded,
    as_typed,
    given_vector,
)
from sagitta.teaching.exercises import wording
from sagitta.teaching.exercises.kinds import AS_WRITTEN, KINDS
from sagitta.teaching.exercises.rehearsal import LONGEST_SQUARE, pseudoinverse
from sagitta.teaching.exercises.search import Candidate, Goal, gap_of
from sagitta.teaching.tasks import conclusion
from sagitta.teaching.tasks.conclusion import Outcome
from sagitta.teaching.tasks.model import (
    Answers,
    ExerciseSpec,
    Item,
    Offer,
    Part,
    Record,
    Steps,
    Task,
    blank,
    filled,
    judged,
    marks_lost,
    not_done,
)
from sagitta.teaching.tasks.search import HOPELESS, Shape, SmallProblem, dot
from sagitta.teaching.tasks.tableau import Line, least

NUMBERS_WORTH = 2
STEP_WORTH = 2 + NUMBERS_WORTH
_NOTHING_TO_GO_BY = "There is no work of your own to choose it from."
_VERDICTS = {
    "optimal": "has an optimum",
    "unbounded": "is unbounded",
    "infeasible": "is infeasible",
}


def normal_form(draft: SmallProblem) -> Candidate:
    n, sign = len(draft.c), {"max": -1, "<=": -1}
    rows = [[sign.get(relation, 1) * v for v in (*a, b)] for a, relation, b in draft.rows]
    rows += [[int(k == i) for k in range(n + 1)] for i in range(n)]
    c = tuple(sign.get(draft.sense, 1) * v for v in draft.c)
    return Candidate(c, tuple(tuple(row[:-1]) for row in rows), tuple(row[-1] for row in rows))


@dataclass(frozen=True)
class State:
    """A working set, with the numbers that it has or that a student gave it."""

    form: Candidate
    working: tuple[int, ...]
    y: Line
    d: Line
    x: Line

    @classmethod
    def of(cls, form: Candidate, working: tuple[int, ...]) -> State | None:
        """None where the normals are dependent."""
        inverse, scale = pseudoinverse(tuple(form.normals[q] for q in working))
        if not scale:
            return None
        y = tuple(dot(row, form.c) / scale for row in inverse)
        x = tuple(
            dot((form.b[q] for q in working), (row[i] for row in inverse)) / scale
            for i in range(len(form.c))
        )
        state = cls(form, working, y, (), x)
        return replace(state, d=state.miss(y, form.c))

    def miss(self, weights: Line, target: Sequence[int]) -> Line:
        normals = [self.form.normals[q] for q in self.working]
        return tuple(dot(weights, (a[i] for a in normals)) - v for i, v in enumerate(target))

    def entering(self) -> list[int]:
        form, others = self.form, [j for j in range(len(self.form.b)) if j not in self.working]
        scores = {
            j: dot(form.normals[j], self.d)
            if any(self.d)
            else dot(form.normals[j], self.x) - form.b[j]
            for j in others
        }
        return least({j: score for j, score in scores.items() if score < 0})

    def leaving(self, p: int | None) -> list[int] | None:
        """Those that tie to leave as p enters. None where one must, and none can."""
        if p is None:
            return least({q: y for q, y in zip(self.working, self.y, strict=True) if y < 0}) or None
        inverse, scale = pseudoinverse(tuple(self.form.normals[q] for q in self.working))
        delta = tuple(dot(row, self.form.normals[p]) / scale for row in inverse)
        if any(self.miss(delta, self.form.normals[p])):
            return []
        return (
            least({q: y / v for q, y, v in zip(self.working, self.y, delta, strict=True) if v > 0})
            or None
        )

    def after(self, p: int | None, leaving: Sequence[int]) -> State | None:
        kept = {*self.working, *([] if p is None else [p])} - set(leaving)
        return State.of(self.form, tuple(sorted(kept)))

    def outcome(self, draft: SmallProblem) -> Outcome | None:
        if entering := self.entering():
            return Outcome("infeasible") if any(self.leaving(p) is None for p in entering) else None
        if any(self.d):
            return Outcome("unbounded")
        return None if self.leaving(None) else Outcome("optimal", self.x, dot(draft.c, self.x))


class WorkingSet(Task):
    title, counts = "Sagitta method", "steps"

    @classmethod
    def offers(cls, phase_one: str) -> Mapping[str, Offer]:
        steps: dict[str, Steps] = {
            "optimal": {2: (3, 2, 4), 3: (4, 3, 5)},
            "shrink": {2: (3, 4), 3: (4,)},
            "infeasible": {2: (3, 2), 3: (3, 4)},
        }
        return {shows: Offer(KINDS[shows].meaning, each) for shows, each in steps.items()}

    @classmethod
    def shape(cls, brief: ExerciseSpec, between: Callable[[int, int], int]) -> Shape:
        relations: list[Relation] = ["<=", "<=", ">=" if brief.shows == "infeasible" else "<="]
        pool = (0, 1, 1, 2, 2, 3, 4) if brief.variables == 2 else (0, 0, 1, 1, 1, 2)
        return Shape("max", brief.variables, relations, pool, range(2, 16), range(1, 7))

    @classmethod
    def gap(cls, draft: SmallProblem, brief: ExerciseSpec) -> int:
        if any(dot(row.a, row.a) > LONGEST_SQUARE for row in draft.rows):
            return HOPELESS
        return gap_of(
            normal_form(draft), Goal(brief.variables, brief.shows, brief.steps, AS_WRITTEN)
        )

    @property
    def rules(self) -> Settings:
        return configure(options=AS_WRITTEN)

    @cached_property
    def draft(self) -> SmallProblem:
        return SmallProblem.of(self.problem)

    @cached_property
    def path(self) -> list[State]:
        state, path = State.of(normal_form(self.draft), ()), []
        while state:
            path.append(state)
            p = next(iter(state.entering()), None)
            leaving = state.leaving(p)
            is_over = leaving is None or (p is None and any(state.d))
            state = None if is_over else state.after(p, (leaving or [])[: 1 if p is None else None])
        return path

    @property
    def truth(self) -> Outcome:
        outcome = self.path[-1].outcome(self.draft)
        assert outcome is not None
        return outcome

    def instructions(self) -> list[Text]:
        lead = "Solve the problem by the Sagitta method, with these rules. Any tied choice will do."
        return [[lead], *wording.rules(AS_WRITTEN)]

    def form(self) -> list[Part]:
        numbers = {str(j): str(j) for j in range(1, self.problem.m + 1)}
        row: TableRow = {
            "cells": [
                [blank("enters", "Enters", numbers | {"none": "none"})],
                [blank("leaves", "Leave")],
                *([blank(key, key, size=13, entries=self.problem.m)] for key in "ydx"),
            ]
        }
        prompt = say(
            "A row for each step, with $y$, $d$ and $x$ after it. Write a vector "
            "as 1/2, −3, and $y$ with an entry for each working constraint."
        )
        head: list[Text] = [["enters"], ["leave"], *(say(f"${key}$") for key in "ydx")]
        steps: Part = {
            "key": "steps",
            "title": "Your work",
            "prompt": prompt,
            "table": {"title": [], "head": head, "rows": [row]},
            "repeats": "step",
        }
        return [steps, conclusion.part(self.problem.n, _VERDICTS)]

    def key(self) -> list[Text]:
        lines = []
        for before, after in pairwise(self.path):
            joined, left = (
                set(after.working) - set(before.working),
                set(before.working) - set(after.working),
            )
            move = [
                *badges(joined),
                *[" in"] * bool(joined),
                *[", "] * bool(joined and left),
                *badges(left),
                *[" out"] * bool(left),
            ]
            lines.append(
                move
                + say(
                    ": $y = {y}$, $d = {d}$, $x = {x}$.",
                    y=vector(after.y),
                    d=vector(after.d),
                    x=vector(after.x),
                )
            )
        return [*lines, self.truth.words]

    @property
    def out_of(self) -> int:
        return STEP_WORTH * (len(self.path) - 1) + conclusion.WORTH

    def mark(self, answers: Answers) -> list[Item]:
        items: list[Item] = []
        readings = [self.path[0]]
        worked: list[bool] = []
        for record in filled(answers, "steps"):
            step = f"Step {len(worked) + 1}"
            p = {str(j + 1): j for j in range(self.problem.m)}.get(record.get("enters", ""))
            leaving = [
                int(number) - 1 for number in re.findall("[0-9]{1,4}", record.get("leaves", ""))
            ]
            before = readings[0]
            after = before.after(p, leaving)
            if (
                not after
                or after == before
                or p in before.working
                or not set(leaving) <= set(before.working)
            ):
                items.append(
                    Item(
                        step,
                        0,
                        [
                            "That gives no new working set with independent normals. "
                            "The work is not followed from here on."
                        ],
                    )
                )
                break
            enters, leaves = self._choices(step, readings, p, leaving)
            # The first choice is made from the problem itself.
            has_grounds = worked[-1] if worked else not enters.lost
            item, own = self._numbers(step, record, after, is_under_way=any(worked[-1:]))
            if not (has_grounds or own):
                enters, leaves = (
                    each if each.lost else Item(each.step, 1, [_NOTHING_TO_GO_BY])
                    for each in (enters, leaves)
                )
            items += [enters, leaves, item]
            readings = [after, own] if own else [after]
            worked.append(own is not None)
        done = len(worked)
        ends = [end for each in readings if (end := each.outcome(self.draft))]
        reached = readings[0].outcome(self.draft) if all(worked) else None
        missing = conclusion.missing_steps(len(self.path) - 1, done, self.truth, reached)
        missing = missing or int(not (ends or marks_lost(items)))
        parts = (("which enters", 1), ("which leaves", 1), ("y, d and x", NUMBERS_WORTH))
        items += [
            not_done(f"Step {done + k + 1}: {part}", worth)
            for k in range(missing)
            for part, worth in parts
        ]
        own_ends = ends if any(worked[-1:]) and not missing else []
        return items + conclusion.mark(answers, self.draft, self.truth, own_ends)

    def _choices(
        self, step: str, readings: list[State], p: int | None, leaving: list[int]
    ) -> list[Item]:
        def either(constraints: Sequence[int] | None, last: str) -> Text:
            return listing(list(map(badge, constraints or ())), last=last) or ["none"]

        entering, tied = (
            [each.entering() for each in readings],
            [each.leaving(p) for each in readings],
        )
        enters = any(p in each or (p is None and not each) for each in entering)
        leaves = any(
            each is not None and set(leaving) <= set(each) and bool(leaving) == bool(each)
            for each in tied
        )
        return [
            judged(
                f"{step}: which enters",
                ["By the rule: ", *either(entering[-1], " or "), "."],
                right=enters,
            ),
            judged(
                f"{step}: which leaves",
                ["By the rule: ", *either(tied[-1], " and "), "."],
                right=leaves,
            ),
        ]

    def _numbers(
        self, step: str, record: Record, true: State, *, is_under_way: bool
    ) -> tuple[Item, State | None]:
        """Marks y, d and x, and gives the student's own. None if they are not worked."""
        step = f"{step}: y, d and x"
        if not any(record.get(key, "").strip() for key in "ydx"):
            return not_done(step, NUMBERS_WORTH), None
        y = self._multipliers(record.get("y", ""), true)
        d, x = (given_vector(record.get(key, ""), self.problem.n) for key in "dx")
        own_y = (as_typed(y, true.y), as_rounded(y, true.y))
        own_d = (true.miss(each, true.form.c) for each in own_y if any(each))
        checks = {"y": (y, [true.y]), "d": (d, [true.d, *own_d]), "x": (x, [true.x])}
        wrong = [
            key
            for key, (typed, options) in checks.items()
            if not any(all_fit(typed, each) for each in options)
        ]
        comment = [
            p for key in wrong for p in say(f"${key} = {{v}}$. ", v=vector(getattr(true, key)))
        ]
        # Zeros are the same for a whole class, so only the other numbers show work.
        fits = [
            e.fits(v) for e, v in zip((*y, *d, *x), (*true.y, *true.d, *true.x), strict=True) if v
        ]
        is_worked = (
            any(key not in wrong and any(getattr(true, key)) for key in checks)
            or 2 * sum(fits) >= len(fits)
            or (is_under_way and len(wrong) == 1)
        )
        if not is_worked:
            lead = "Too little of it comes from your problem, so nothing is followed from it. "
            return Item(step, NUMBERS_WORTH, [lead, *comment]), None
        own = replace(true, y=own_y[0], d=as_typed(d, true.d), x=as_typed(x, true.x))
        return Item(step, min(len(wrong), NUMBERS_WORTH), comment), own

    def _multipliers(self, text: str, true: State) -> Sequence[ParsedAnswer]:
        """y in the working set's order. It may be typed in any, or with a 0 for the others."""
        y = given_vector(text, len(true.y), self.problem.m)
        if len(y) > len(true.y):
            y = [y[q] for q in true.working]
        return next((order for order in permutations(y) if all_fit(order, true.y)), y)
