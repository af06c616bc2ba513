"""Writing the dual. Any equal form is right: a row scaled, rows in another order, −y for y."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property
from itertools import permutations, product
from typing import NamedTuple

from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure
from sagitta.model.duality import dual_of
from sagitta.model.numbers import Number, as_fraction
from sagitta.model.problem import Problem, Relation, Sense
from sagitta.story.schema import TableRow
from sagitta.story.tables.statement import SIGNS, constraint, objective
from sagitta.story.text.tree import Text, cell, commas, indexed, linear, listing, say
from sagitta.teaching.answers.marker import read_answer
from sagitta.teaching.tasks.search import Shape, SmallProblem
from sagitta.teaching.tasks.task import (
    Answers,
    ExerciseSpec,
    FieldValues,
    Item,
    Offer,
    Part,
    Task,
    blank,
    judged,
    marks_lost,
    not_done,
    only,
)

LINE_WORTH = 2
_NOT_THEIR_DUAL = "Too little of this dual comes from your problem for a sign to count."
_SIGNS = {">=": "≥ 0", "<=": "≤ 0", "free": "is free"}
_TURNED = {">=": "<=", "<=": ">=", "min": "max", "max": "min"}


class Line(NamedTuple):
    """The objective or a constraint, marked."""

    item: Item
    found: list[bool]  # for each true number but 0: is it there?


def _turned(word: str, factor: Fraction | int) -> str:
    """Gives a relation or a sense, turned round if the factor is negative."""
    return _TURNED.get(word, word) if factor < 0 else word


class Duality(Task):
    """The task of writing a problem's dual."""

    title, counts = "Writing the dual", "constraints"

    @classmethod
    def offers(cls, phase_one: str) -> Mapping[str, Offer]:
        return {
            "mixed": Offer("rows with ≤, ≥ and =", {3: (3, 4), 2: (3, 4)}),
            "symmetric": Offer(
                "a maximum with ≤ rows, or a minimum with ≥ rows", {3: (3, 2, 4), 2: (3, 2, 4)}
            ),
        }

    @classmethod
    def shape(cls, spec: ExerciseSpec, between: Callable[[int, int], int]) -> Shape:
        is_maximum = between(0, 1)
        relations: list[Relation] = ["<=" if is_maximum else ">="] * spec.steps
        if spec.shows == "symmetric":
            return Shape("max" if is_maximum else "min", spec.variables, relations)
        odd: list[Relation] = ["=", ">=" if is_maximum else "<="]
        del relations[-2:]
        for relation in odd:
            relations.insert(between(0, len(relations)), relation)
        return Shape(
            "max" if is_maximum else "min",
            spec.variables,
            relations,
            (-3, -2, -1, 0, 1, 1, 2, 3, 4, 5),
        )

    @classmethod
    def gap(cls, small: SmallProblem, spec: ExerciseSpec) -> int:
        """Counts the repeated numbers, which would hide a mix-up of rows with columns."""
        sides = [row.b for row in small.rows]
        return len(small.c) + len(sides) - len({*small.c, *sides})

    @classmethod
    def is_unsightly(cls, small: SmallProblem, spec: ExerciseSpec) -> bool:
        """Tells whether it lacks an optimum, which a student may go on to compare."""
        return solve_problem(small.problem(""), configure()).status != "optimal"

    @cached_property
    def dual(self) -> Problem:
        return dual_of(self.problem)

    def instructions(self) -> list[Text]:
        words = (
            "Write the dual of this problem, with one variable $y_j$ for each of its first {m} "
            "constraints. The rest are signs, and get none. An empty coefficient counts as 0."
        )
        return [say(words, m=self.dual.n)]

    def form(self) -> list[Part]:
        size = self.dual.n

        def terms(key: str, name: str) -> list[Text]:
            return [
                [
                    "+ " if j else "",
                    blank(f"{key}:y{j + 1}", f"{name}, y{j + 1}", size=3),
                    *cell(indexed("y", j)),
                ]
                for j in range(size)
            ]

        rows: list[TableRow] = [
            {
                "cells": [
                    [blank("goal:relation", "Min or max", {"min": "min", "max": "max"})],
                    *terms("goal", "Objective"),
                    [],
                    [],
                ]
            }
        ]
        for k in range(1, self.problem.n + 1):
            right: list[Text] = [
                [blank(f"{k}:relation", f"Row {k}, relation", SIGNS)],
                [blank(f"{k}:b", f"Row {k}, right side", size=3)],
            ]
            rows.append(
                {"cells": [["subject to"] if k == 1 else [], *terms(str(k), f"Row {k}"), *right]}
            )
        signs = [
            [*cell(indexed("y", j)), " ", blank(f"y{j + 1}", f"Sign of y{j + 1}", _SIGNS)]
            for j in range(size)
        ]
        rows.append({"cells": [[], *signs, [], []]})
        return [
            {
                "key": "dual",
                "title": "The dual",
                "prompt": [],
                "table": {"title": [], "head": [], "rows": rows, "style": "form"},
            }
        ]

    def key(self) -> list[Text]:
        dual = self.dual
        free = [indexed("y", j) for j, sign in enumerate(self._signs) if sign == "free"]
        last = say(", and {all} free", all=commas(free)) if free else []
        return [
            say(f"{dual.sense} {{f}}", f=objective(dual)),
            commas([constraint(dual, j) for j in range(dual.m)], dual.m) + last,
        ]

    @property
    def _signs(self) -> list[str]:
        signs = {row.terms[0][0]: row.relation for row in self.dual.constraints[self.problem.n :]}
        return [signs.get(j, "free") for j in range(self.dual.n)]

    @property
    def out_of(self) -> int:
        return LINE_WORTH * (1 + self.problem.n) + self.dual.n

    def mark(self, answers: Answers) -> list[Item]:
        record = only(answers, "dual")
        items = self._best_reading(record)
        if marks_lost(items) <= 1:
            return items
        goal, *rest = self._mirror._best_reading(record)
        if goal.lost == LINE_WORTH:
            return items
        own, other = ("minimum", "maximum")[:: self.problem.sign]
        words = f"The dual is written by the rules for a {other}, but the problem is a {own}. "
        slip = Item(goal.step, goal.lost + 1, [words, *goal.comment])
        return min(items, [slip, *rest], key=marks_lost)

    @cached_property
    def _mirror(self) -> Duality:
        """The task with min and max mixed up, which is one slip however many signs it turns."""
        sense: Sense = "max" if self.problem.sense == "min" else "min"
        return Duality(replace(self.problem, sense=sense), self.spec)

    def _best_reading(self, record: FieldValues) -> list[Item]:
        """Marks the dual with the signs of y that suit the student's coefficients best."""
        begun = {field.partition(":")[2] for field, text in record.items() if text.strip()}
        ways = ((1, -1) if f"y{j + 1}" in begun else (1,) for j in range(self.dual.n))
        flips, items = min(
            ((each, self._as(record, each)) for each in product(*ways)),
            key=lambda pair: marks_lost(pair[1]),
        )
        turned = [indexed("y", j) for j, flip in enumerate(flips) if flip < 0]
        note = (
            say(" For {all} you have minus what the key has.", all=listing(turned))
            if turned
            else []
        )
        return [
            item._replace(comment=item.comment + note) if item.lost and item.comment else item
            for item in items
        ]

    def _as(self, record: FieldValues, flips: Sequence[int]) -> list[Item]:
        """Marks the dual, with −y for y where `flips` says so."""
        dual, n = self.dual, self.problem.n
        costs = [flip * c for flip, c in zip(flips, dual.objective, strict=True)]
        goal = self._line(record, "goal", "The objective", costs, dual.sense)

        @cache
        def row(key: int, i: int) -> Line:
            true = dual.constraints[i]
            numbers = [
                *(flip * dict(true.terms).get(j, 0) for j, flip in enumerate(flips)),
                true.rhs,
            ]
            return self._line(
                record, str(key), f"The constraint for x{i + 1}", numbers, true.relation
            )

        orders = (
            [row(key, i) for i, key in enumerate(keys)] for keys in permutations(range(1, n + 1))
        )
        lines = [goal, *min(orders, key=lambda rows: marks_lost(each.item for each in rows))]
        found = [each for line in lines for each in line.found]
        # Signs and relations are much the same for a whole class, so the numbers must show work.
        is_own = all(goal.found) or 2 * sum(found) > len(found)
        items = [
            item._replace(lost=LINE_WORTH) if item.lost and not is_own else item
            for item, _ in lines
        ]
        for j, (sign, flip) in enumerate(zip(self._signs, flips, strict=True)):
            step, true = f"The sign of y{j + 1}", _turned(sign, flip)
            comment = [*cell(indexed("y", j)), f" {_SIGNS[true]}."]
            item = judged(step, comment, right=record.get(f"y{j + 1}") == true)
            items.append(item if item.lost or is_own else Item(step, 1, [_NOT_THEIR_DUAL]))
        return items

    def _line(
        self, record: FieldValues, key: str, step: str, wanted: Sequence[Number], relation: str
    ) -> Line:
        """Marks the dual's objective or one of its constraints."""
        numbers = list(map(as_fraction, wanted))
        fields = [*(f"y{j + 1}" for j in range(self.dual.n)), "b"][: len(numbers)]
        texts = [record.get(f"{key}:{field}", "") for field in fields]
        if not any(map(str.strip, texts)):
            return Line(not_done(step, LINE_WORTH), [False for v in numbers if v])
        pairs = list(
            zip((read_answer(text, blank_is_zero=True) for text in texts), numbers, strict=True)
        )
        factors = {Fraction(1), Fraction(-1)}
        factors |= {typed.value / v for typed, v in pairs if v and typed.value and key != "goal"}

        def slips(k: Fraction) -> int:
            is_turned = record.get(f"{key}:relation") != _turned(relation, k)
            return sum(not typed.fits(k * v) for typed, v in pairs) + is_turned

        k = min(sorted(factors, key=lambda k: (abs(k) != 1, k < 0, k)), key=slips)
        left = linear((k * v, indexed("y", j)) for j, v in enumerate(numbers[: self.dual.n]))
        word = _turned(relation, k)
        line = (
            say(f"{word} {{left}}", left=left)
            if key == "goal"
            else say(f"${{left}} {SIGNS[word]} {{b}}$", left=left, b=k * numbers[-1])
        )
        comment = ["To match the rest of your dual, it should be ", *line, "."]
        # Any one number fits a row of some scale, so a scale is trusted only if all of them fit.
        scale = k if all(typed.fits(k * v) for typed, v in pairs) else 1
        found = [typed.among([scale * v, -scale * v]) is not None for typed, v in pairs if v]
        return Line(Item(step, min(slips(k), LINE_WORTH), comment if slips(k) else []), found)
