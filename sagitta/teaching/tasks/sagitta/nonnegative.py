"""The Sagitta method on a problem in x ≥ 0, under rules that need no square root."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from sagitta.engine.method import Settings
from sagitta.engine.start import chosen_start
from sagitta.methods.registry import configure
from sagitta.methods.sagitta.options import SagittaOptions
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem, Relation
from sagitta.story.schema import TableRow
from sagitta.story.text.tree import Text, badge, badges, listing, say, vector
from sagitta.teaching.answers.marker import (
    ParsedAnswer,
    all_fit,
    as_rounded,
    as_typed,
    read_vector,
)
from sagitta.teaching.tasks import conclusion
from sagitta.teaching.tasks.conclusion import Outcome
from sagitta.teaching.tasks.restating import Restated, as_given, without_equations
from sagitta.teaching.tasks.sagitta import rules_text
from sagitta.teaching.tasks.sagitta.free_search import Target, gap_of
from sagitta.teaching.tasks.sagitta.integer_run import LONGEST_SQUARE
from sagitta.teaching.tasks.sagitta.kinds import AS_WRITTEN, KINDS
from sagitta.teaching.tasks.sagitta.state import WorkingState, normal_form
from sagitta.teaching.tasks.search import HOPELESS, Shape, SmallProblem, dot
from sagitta.teaching.tasks.task import (
    MOST_STEPS,
    SOME_OPTIMUM,
    Answers,
    Difficulty,
    ExerciseSpec,
    Fault,
    FieldValues,
    Item,
    Offer,
    Part,
    Steps,
    Task,
    blank,
    is_filled,
    judged,
    largest_denominator,
    marks_lost,
    not_done,
)

NUMBERS_WORTH = 2
STEP_WORTH = 2 + NUMBERS_WORTH
_NOTHING_TO_GO_BY = "There is no work of your own to choose it from."
_REASONS = {
    "enters": "The rule picks another. Score each candidate again.",
    "leaves": "See the rules for when any leave, and which.",
    "y": "The multipliers solve $A_BᵀA_B y = A_Bᵀc$, for your working set.",
    "d": "It is $A_B y − c$.",
    "x": "It is the point on all working constraints that is nearest the origin.",
}


def _fault(field: str) -> Fault:
    return Fault("steps", [field], say(_REASONS[field]))


class SagittaTask(Task):
    """The task of solving a problem with x ≥ 0 by the Sagitta method."""

    title, counts = "Sagitta method", "steps"
    method = "sagitta"

    def __init__(self, problem: Problem, spec: ExerciseSpec) -> None:
        super().__init__(problem, spec)
        self.is_free = self.is_free or spec.is_own

    @classmethod
    def restate(cls, problem: Problem) -> Restated:
        return without_equations(as_given(problem))

    @property
    def verdicts(self) -> Mapping[str, str]:
        return SOME_OPTIMUM

    def difficulty(self) -> Difficulty:
        rules, own = self.rules, self.rules.of(SagittaOptions)
        by_letters = SagittaOptions.from_flags({"options": own.options})
        if own != by_letters or rules.enter_rule != own.enter_rule:
            raise InputError(
                "a sheet can state only those rules of the Sagitta method that its letters set",
                hint="Use --options, without --enter, --point, --drop or a formula.",
            )
        numbers = (v for state in self.path for v in (*state.y, *state.d, *state.x))
        return Difficulty(self.truth.verdict, len(self.path), largest_denominator(numbers))

    def hints(self) -> list[Text]:
        return [
            say("Write each constraint as $aᵀx ≥ b$ first, and the objective as a minimum."),
            say("While $d ≠ 0$, a constraint that opposes $d$ is added."),
            say("Once $d = 0$, a constraint that $x$ violates enters, and others may leave."),
            say("A point that violates nothing is optimal if no multiplier is negative."),
        ]

    @classmethod
    def offers(cls, phase_one: str) -> Mapping[str, Offer]:
        steps: dict[str, Steps] = {
            "optimal": {2: (3, 2, 4), 3: (4, 3, 5)},
            "shrink": {2: (3, 4), 3: (4,)},
            "infeasible": {2: (3, 2), 3: (3, 4)},
        }
        return {shows: Offer(KINDS[shows].meaning, each) for shows, each in steps.items()}

    @classmethod
    def shape(cls, spec: ExerciseSpec, between: Callable[[int, int], int]) -> Shape:
        relations: list[Relation] = ["<=", "<=", ">=" if spec.shows == "infeasible" else "<="]
        pool = (0, 1, 1, 2, 2, 3, 4) if spec.variables == 2 else (0, 0, 1, 1, 1, 2)
        return Shape("max", spec.variables, relations, pool, range(2, 16), range(1, 7))

    @classmethod
    def gap(cls, small: SmallProblem, spec: ExerciseSpec) -> int:
        if any(dot(row.a, row.a) > LONGEST_SQUARE for row in small.rows):
            return HOPELESS
        return gap_of(
            normal_form(small), Target(spec.variables, spec.shows, spec.steps, AS_WRITTEN)
        )

    @property
    def rules(self) -> Settings:
        return self.own_rules if self.spec.is_own else configure(options=self.letters)

    @property
    def letters(self) -> str:
        return AS_WRITTEN

    @cached_property
    def path(self) -> list[WorkingState]:
        """The true states, from the start."""
        path = [WorkingState.start(normal_form(self.small), self.rules.of(SagittaOptions))]
        start = chosen_start(self.problem, self.rules)
        for j in start.working if start else ():
            path[0] = path[0].after(j, ()) or path[0]
        while len(path) <= MOST_STEPS + 1:
            state = path[-1].ready
            p = next(iter(state.entering()), None)
            leaving = state.leaving(p)
            if leaving is None or not (
                after := state.after(p, leaving[: 1 if p is None else None])
            ):
                return path
            path.append(after)
        raise InputError(
            f"under these rules it takes more than {MOST_STEPS} steps, which is the limit",
            hint="Choose a later start, or other rules.",
            code="limit",
        )

    @property
    def truth(self) -> Outcome:
        outcome = self.path[-1].ready.outcome(self.small)
        assert outcome is not None
        return outcome

    def instructions(self) -> list[Text]:
        lead = "Solve the problem by the Sagitta method, with these rules. Any tied choice will do."
        start = self.path[0].working
        begin = say(" Start with {all} in the working set.", all=badges(start)) if start else []
        return [[lead, *begin], *rules_text.rules(self.rules.value("options"))]

    def form(self) -> list[Part]:
        numbers = {str(j): str(j) for j in range(1, self.problem.m + 1)}
        blanks = [blank("enters", "Enters", numbers | {"none": "none"}), blank("leaves", "Leave")]
        blanks += [blank(key, key, size=13, entries=self.problem.m) for key in "ydx"]
        row: TableRow = {"cells": [[each] for each in blanks]}
        prompt = say(
            "A row for each step, with $y$, $d$ and $x$ after it. Write a vector "
            "as 1/2, −3, and $y$ with an entry for each working constraint."
        )
        prompt += say(" A ray takes no row.") if self.is_free else []
        head: list[Text] = [["enters"], ["leave"], *(say(f"${key}$") for key in "ydx")]
        steps: Part = {
            "key": "steps",
            "title": "Your work",
            "prompt": prompt,
            "table": {"title": [], "head": head, "rows": [row]},
            "repeats": "step",
        }
        return [steps, conclusion.part(self)]

    def key(self) -> list[Text]:
        lines = []
        for before, after in pairwise(self.path):
            if before.finds_a_ray:
                lines.append(say("$d$ is a ray. Begin again with $c = 0$."))
                before = before.ready
            joined, left = (
                set(after.working) - set(before.working),
                set(before.working) - set(after.working),
            )
            move = [
                *badges(joined),
                *([" in"] if joined else []),
                *([", "] if joined and left else []),
                *badges(left),
                *([" out"] if left else []),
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
        for index, record in enumerate(answers.get("steps", ())):
            if not is_filled(record):
                continue
            step = f"Step {len(worked) + 1}"
            p = {str(j + 1): j for j in range(self.problem.m)}.get(record.get("enters", ""))
            leaving = [
                int(number) - 1 for number in re.findall("[0-9]{1,4}", record.get("leaves", ""))
            ]
            readings = [each.ready for each in readings] if self.is_free else readings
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
            items += [
                each._replace(faults=[fault._replace(record=index) for fault in each.faults])
                for each in (enters, leaves, item)
            ]
            readings = [after, own] if own else [after]
            worked.append(own is not None)
        done = len(worked)
        ends = [end for each in readings if (end := each.outcome(self.small))]
        reached = readings[0].outcome(self.small) if all(worked) else None
        missing = conclusion.missing_steps(len(self.path) - 1, done, self.truth, reached)
        missing = missing or int(not (ends or marks_lost(items)))
        parts = (("which enters", 1), ("which leaves", 1), ("y, d and x", NUMBERS_WORTH))
        items += [
            not_done(f"Step {done + k + 1}: {part}", worth)
            for k in range(missing)
            for part, worth in parts
        ]
        own_ends = ends if any(worked[-1:]) and not missing else []
        return items + conclusion.mark(answers, self, self.truth, own_ends)

    def _choices(
        self, step: str, readings: list[WorkingState], p: int | None, leaving: list[int]
    ) -> list[Item]:
        """Marks one step's entering and leaving constraints."""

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
                _fault("enters"),
                right=enters,
            ),
            judged(
                f"{step}: which leaves",
                ["By the rule: ", *either(tied[-1], " and "), "."],
                _fault("leaves"),
                right=leaves,
            ),
        ]

    def _numbers(
        self, step: str, record: FieldValues, true: WorkingState, *, is_under_way: bool
    ) -> tuple[Item, WorkingState | None]:
        """Marks y, d and x, and gives the student's own. None if they are not worked."""
        step = f"{step}: y, d and x"
        if not any(record.get(key, "").strip() for key in "ydx"):
            return not_done(step, NUMBERS_WORTH), None
        y = self._multipliers(record.get("y", ""), true)
        d, x = (read_vector(record.get(key, ""), self.problem.n) for key in "dx")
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
        faults = list(map(_fault, wrong))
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
            return Item(step, NUMBERS_WORTH, [lead, *comment], faults=faults), None
        own = replace(true, y=own_y[0], d=as_typed(d, true.d), x=as_typed(x, true.x))
        return Item(step, min(len(wrong), NUMBERS_WORTH), comment, faults=faults), own

    def _multipliers(self, text: str, true: WorkingState) -> Sequence[ParsedAnswer]:
        """Reads y in the working set's order. It may be typed in any, or with 0 for the others."""
        y = read_vector(text, len(true.y), self.problem.m)
        if len(y) > len(true.y):
            y = [y[q] for q in true.working]
        left, ordered = list(y), []
        for value in true.y:
            if (found := next((each for each in left if each.fits(value)), None)) is None:
                return y
            left.remove(found)
            ordered.append(found)
        return ordered
