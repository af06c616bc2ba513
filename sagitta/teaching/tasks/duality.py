"""Writing the dual. Any equal form is right: a row scaled, rows in another order, −y for y."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from itertools import groupby, permutations, product
from typing import NamedTuple

from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure
from sagitta.model.duality import dual_of, signs_of
from sagitta.model.numbers import Number, as_fraction
from sagitta.model.problem import Problem, Relation, Sense
from sagitta.story.schema import TableRow
from sagitta.story.tables.statement import SIGNS, constraint, objective
from sagitta.story.text.tree import (
    Text,
    badge,
    cell,
    commas,
    indexed,
    linear,
    listing,
    say,
    variable,
)
from sagitta.teaching.answers.marker import ParsedAnswer, all_fit, read_answer
from sagitta.teaching.tasks.search import Shape, SmallProblem
from sagitta.teaching.tasks.task import (
    Answers,
    Difficulty,
    ExerciseSpec,
    Fault,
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
_OF_A_SIGN = "It follows from the relation in {j}, and from whether the problem is a min or a max."
# By the first letter of a field: y, b or relation.
_OF_THE_OBJECTIVE = {
    "y": "The dual's costs are the problem's right-hand sides, in order.",
    "r": "The dual of a maximum is a minimum, and the other way round.",
}
_OF_A_ROW = {
    "y": "The coefficients are that variable's column in the problem, from the top down.",
    "b": "The right-hand side is that variable's coefficient in the objective.",
    "r": "The relation follows from that variable's sign. A free one gives an equation.",
}
_MOST_ORDERED = 4  # rows, for which every order is tried
_SIGNS = {">=": "≥ 0", "<=": "≤ 0", "free": "is free"}
_TURNED = {">=": "<=", "<=": ">=", "min": "max", "max": "min"}


class Line(NamedTuple):
    """The objective or a constraint, marked."""

    item: Item
    found: list[bool]  # for each true number but 0: is it there?


def _turned(word: str, factor: Fraction | int) -> str:
    """Gives a relation or a sense, turned round if the factor is negative."""
    return _TURNED.get(word, word) if factor < 0 else word


@lru_cache(maxsize=512)
def _read(text: str) -> ParsedAnswer:
    return read_answer(text, blank_is_zero=True)


def _best_order(row: Callable[[int, int], Line], n: int) -> list[Line]:
    """Gives each variable one of the student's rows, so that few marks are lost."""
    keys = list(range(1, n + 1))
    if n <= _MOST_ORDERED:
        orders = ([row(key, i) for i, key in enumerate(each)] for each in permutations(keys))
        return min(orders, key=lambda rows: marks_lost(each.item for each in rows))
    lines: dict[int, Line] = {}
    for most_lost, i in product(range(LINE_WORTH + 1), range(n)):
        nearest = sorted(keys, key=lambda key: key != i + 1) if i not in lines else []
        if key := next((key for key in nearest if row(key, i).item.lost <= most_lost), None):
            lines[i] = row(key, i)
            keys.remove(key)
    return [lines[i] for i in range(n)]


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
            "signs": Offer("a free and a nonpositive variable too", {3: (3, 4), 2: (3, 4)}),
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
        signs: list[int] = []
        if spec.shows == "signs":
            for sign in (0, -1, 1)[: spec.variables]:
                signs.insert(between(0, len(signs)), sign)
        return Shape(
            "max" if is_maximum else "min",
            spec.variables,
            relations,
            (-3, -2, -1, 0, 1, 1, 2, 3, 4, 5),
            signs=tuple(signs),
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
        dual = dual_of(self.problem)
        return replace(dual, variables=tuple(f"y{j + 1}" for j in range(dual.n)))

    def instructions(self) -> list[Text]:
        words = (
            "Write the dual of this problem, with one variable $y_j$ for each of its first {m} "
            "constraints. The rest are signs, and get none. An empty coefficient counts as 0."
        )
        free = [
            variable(name)
            for name, s in zip(self.problem.variables, signs_of(self.problem), strict=True)
            if not s
        ]
        note = say(" No sign is given for {all}.", all=listing(free, len(free))) if free else []
        return [say(words, m=self.dual.n) + note]

    def hints(self) -> list[Text]:
        usual, other = ("≤", "≥") if self.problem.sense == "max" else ("≥", "≤")
        return [
            ["The right-hand sides become the objective, and a maximum and a minimum swap."],
            ["Each variable's column becomes a constraint, with its cost on the right."],
            [f"Here a {usual} row gets y ≥ 0, a {other} row y ≤ 0, and an equation a free y."],
            [
                f"Here a variable x ≥ 0 gets a {other} constraint, x ≤ 0 a {usual} one, and a "
                "free variable an equation."
            ],
        ]

    def difficulty(self) -> Difficulty:
        return Difficulty(self.dual.n)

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
        ways = ((1, -1) if self._may_be_negated(record, j) else (1,) for j in range(self.dual.n))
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

    def _may_be_negated(self, record: FieldValues, j: int) -> bool:
        """Tells whether the student may have −y for the key's y, by their numbers in its column."""
        column = (self.dual.objective[j], *self.small.rows[j].a)
        keys = ("goal", *range(1, self.problem.n + 1))
        typed = [_read(record.get(f"{key}:y{j + 1}", "")) for key in keys]
        is_as_in_the_key = all_fit(typed, map(as_fraction, column))
        has_its_sign = record.get(f"y{j + 1}") == self._signs[j]
        return any(each.value for each in typed) and not (is_as_in_the_key and has_its_sign)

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
                record,
                str(key),
                f"The constraint for {self.problem.variables[i]}",
                numbers,
                true.relation,
            )

        lines = [goal, *_best_order(row, n)]
        found = [each for line in lines for each in line.found]
        # Signs and relations are much the same for a whole class, so the numbers must show work.
        is_own = all(goal.found) or (2 * sum(found) > len(found) and self._has_its_values(record))
        items = [
            item._replace(lost=LINE_WORTH) if item.lost and not is_own else item
            for item, _ in lines
        ]
        for j, (sign, flip) in enumerate(zip(self._signs, flips, strict=True)):
            step, true = f"The sign of y{j + 1}", _turned(sign, flip)
            comment = [*cell(indexed("y", j)), f" {_SIGNS[true]}."]
            fault = Fault("dual", [f"y{j + 1}"], say(_OF_A_SIGN, j=badge(j)))
            item = judged(step, comment, fault, right=record.get(f"y{j + 1}") == true)
            items.append(item if item.lost or is_own else Item(step, 1, [_NOT_THEIR_DUAL]))
        return items

    def _has_its_values(self, record: FieldValues) -> bool:
        """Tells whether half of the costs and right-hand sides are there, signs apart.

        Variants of one problem share many coefficients, and differ most in these.
        """
        fields = (field for field in record if field.startswith("goal:y") or field.endswith(":b"))
        typed = {abs(_read(record[field]).value or 0) for field in fields}
        values = [abs(v) for v in (*self.small.c, *(row.b for row in self.small.rows)) if v]
        return 2 * sum(v in typed for v in values) >= len(values)

    def _line(
        self, record: FieldValues, key: str, step: str, wanted: Sequence[Number], relation: str
    ) -> Line:
        """Marks the dual's objective or one of its constraints."""
        numbers = list(map(as_fraction, wanted))
        fields = [*(f"y{j + 1}" for j in range(self.dual.n)), "b"][: len(numbers)]
        texts = [record.get(f"{key}:{field}", "") for field in fields]
        if not any(map(str.strip, texts)):
            return Line(not_done(step, LINE_WORTH), [False for v in numbers if v])
        pairs = list(zip(map(_read, texts), numbers, strict=True))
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
        reasons = _OF_THE_OBJECTIVE if key == "goal" else _OF_A_ROW
        wrong = [f for f, (typed, v) in zip(fields, pairs, strict=True) if not typed.fits(k * v)]
        wrong += ["relation"] if record.get(f"{key}:relation") != word else []
        faults = [
            Fault("dual", [f"{key}:{f}" for f in same], [reasons[kind]])
            for kind, same in groupby(wrong, lambda field: field[0])
        ]
        lost = min(slips(k), LINE_WORTH)
        return Line(Item(step, lost, comment if lost else [], faults=faults), found)
