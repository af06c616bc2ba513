"""An optimum, its shadow prices, two ranges, and a forecast from them."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import NamedTuple

from sagitta.story.text.tree import Text, badge, indexed, say, vector
from sagitta.teaching.answers.marker import (
    ParsedAnswer,
    all_fit,
    as_rounded,
    as_typed,
    read_answer,
    read_answers,
)
from sagitta.teaching.answers.reader import is_endless
from sagitta.teaching.tasks.conclusion import Outcome
from sagitta.teaching.tasks.pivoting import paths, pivots_along
from sagitta.teaching.tasks.search import HOPELESS, Shape, SmallProblem, awkward, dot
from sagitta.teaching.tasks.tableau import Tableau
from sagitta.teaching.tasks.task import (
    Answers,
    ExerciseSpec,
    Item,
    Offer,
    Part,
    Task,
    blank,
    judged,
    only,
)

MORE = 2  # units, in the forecast
_MOST_BASES = 40
_NO_GROUNDS = "Too few of the other answers are right for this one to count."
End = Fraction | None  # None is without limit


class Report(NamedTuple):
    """The answers at one basis, for the row and the variable that are asked about."""

    x: tuple[Fraction, ...]
    prices: tuple[Fraction, ...]
    right_side: tuple[End, End]
    cost: tuple[End, End]


def _reach(now: int, rooms: list[tuple[Fraction, Fraction]]) -> tuple[End, End]:
    """Gives the range of a number, from values that must stay at least 0 and their rates."""
    low = max((-room / rate for room, rate in rooms if rate > 0), default=None)
    high = min((-room / rate for room, rate in rooms if rate < 0), default=None)
    return None if low is None else now + low, None if high is None else now + high


def report_of(tableau: Tableau, j: int, i: int) -> Report:
    """Reads the prices, and the ranges of row j and cost i, off a tableau."""
    small, n, goal = tableau.small, len(tableau.small.c), tableau.goal
    rates = (
        tableau.row_of(i)
        if i in tableau.basic
        else [-Fraction(v == i) for v in range(tableau.real)]
    )
    return Report(
        tuple(tableau.values.get(k, Fraction(0)) for k in range(n)),
        goal[n:-1],
        _reach(small.rows[j].b, [(row[-1], row[n + j]) for row in tableau.rows]),
        _reach(small.c[i], [(goal[v], rates[v]) for v in tableau.nonbasic]),
    )


def _asked(last: Tableau) -> tuple[int, int]:
    """Picks the row and the variable to ask about: a row with a price, a product not made."""
    n = len(last.small.c)
    return next(v - n for v in last.nonbasic if v >= n), next(
        (v for v in last.nonbasic if v < n), 0
    )


def _every_basis(first: Tableau) -> Iterator[Tableau]:
    """Yields the tableaux of a problem's bases."""
    waiting, seen = [first], {frozenset(first.basic)}
    while waiting and len(seen) < _MOST_BASES:
        yield (tableau := waiting.pop())
        for into, out in ((a, b) for a in tableau.nonbasic for b in tableau.basic):
            if (
                tableau.row_of(out)[into]
                and (basis := frozenset(tableau.basic) ^ {into, out}) not in seen
            ):
                seen.add(basis)
                waiting.append(tableau.pivot(into, out))


def _written(ends: tuple[End, End]) -> Text:
    """Writes a range, with infinities where it has no end."""
    return say(
        "from {a} to {b}",
        a=-inf if ends[0] is None else ends[0],
        b=inf if ends[1] is None else ends[1],
    )


class Sensitivity(Task):
    """The task of finding prices and ranges at the optimum."""

    title, counts = "Sensitivity", "pivots to the optimum"

    @classmethod
    def offers(cls, phase_one: str) -> Mapping[str, Offer]:
        return {
            "optimal": Offer("the range of a product that is made", {2: (2,), 3: (3,)}),
            "unused": Offer(
                "the range of a product that is not worth making", {3: (2, 3), 2: (1,)}
            ),
        }

    @classmethod
    def shape(cls, spec: ExerciseSpec, between: Callable[[int, int], int]) -> Shape:
        return Shape("max", spec.variables, ["<="] * 3, right_sides=range(4, 41))

    @classmethod
    def gap(cls, small: SmallProblem, spec: ExerciseSpec) -> int:
        path, *tied = paths(Tableau.first(small), dual=False)
        last, outcome = path[-1], path[-1].outcome(dual=False)
        if tied or not outcome or outcome.verdict != "optimal" or not all(last.values.values()):
            return HOPELESS
        j, i = _asked(last)
        report = report_of(last, j, i)
        ends = [end for end in (*report.right_side, *report.cost) if end is not None]
        is_tight = (
            report.right_side[1] is not None and report.right_side[1] < small.rows[j].b + MORE
        )
        unmet = is_tight + abs(report.x.count(Fraction(0)) - (spec.shows == "unused"))
        hard = sum(awkward(v for row in (*t.rows, t.goal) for v in row) for t in path) + awkward(
            ends
        )
        return (
            3 * unmet
            + 2 * abs(pivots_along(path) - spec.steps)
            + hard
            + any(v.denominator > 1 for v in report.x)
        )

    @cached_property
    def last(self) -> Tableau:
        return next(paths(Tableau.first(SmallProblem.of(self.problem)), dual=False))[-1]

    @property
    def truth(self) -> Outcome:
        outcome = self.last.outcome(dual=False)
        assert outcome is not None
        return outcome

    def instructions(self) -> list[Text]:
        return [
            [
                "Solve the problem by any method, and answer from its optimal basis. "
                "For a range with no end, write ∞ or “inf”. Beside a price that is filled in, "
                "an empty one counts as 0."
            ]
        ]

    def form(self) -> list[Part]:
        (j, i), n, m = _asked(self.last), self.problem.n, len(self.last.rows)

        def ends(key: str, name: str) -> Text:
            return [
                "from ",
                blank(f"{key}:from", f"{name} from"),
                " to ",
                blank(f"{key}:to", f"{name} to"),
            ]

        rows: list[list[Text]] = [
            [
                ["The optimal point"],
                [
                    p
                    for k in range(n)
                    for p in (
                        *say("  ${x} =$ ", x=indexed("x", k)),
                        blank(f"x{k + 1}", f"x{k + 1}"),
                    )
                ],
            ],
            [["The optimal value"], [blank("value", "Optimal value")]],
            [
                ["The shadow prices"],
                [
                    p
                    for k in range(m)
                    for p in ("  ", badge(k), " ", blank(f"price{k + 1}", f"Price {k + 1}"))
                ],
            ],
            [
                say("The price of {j} holds for right-hand sides", j=badge(j)),
                ends("rhs", "Right-hand side"),
            ],
            [
                say("The point stays optimal for coefficients of {x}", x=indexed("x", i)),
                ends("cost", "Coefficient"),
            ],
            [
                say("The optimal value with {k} more units in {j}", k=MORE, j=badge(j)),
                [blank("forecast", "New value")],
            ],
        ]
        return [
            {
                "key": "report",
                "title": "Your answers",
                "prompt": [],
                "table": {
                    "title": [],
                    "head": [],
                    "rows": [{"cells": c} for c in rows],
                    "style": "form",
                },
            }
        ]

    def key(self) -> list[Text]:
        j, i = _asked(self.last)
        report = report_of(self.last, j, i)
        return [
            self.truth.words + say(" The prices are {y}.", y=vector(report.prices)),
            say(
                "The right-hand side of {j}: {ends}. ", j=badge(j), ends=_written(report.right_side)
            )
            + say("The coefficient of {x}: {ends}.", x=indexed("x", i), ends=_written(report.cost)),
            say("With {k} more units: {v}.", k=MORE, v=self.truth.value + MORE * report.prices[j]),
        ]

    @property
    def out_of(self) -> int:
        return 7 + len(self.last.rows)

    def mark(self, answers: Answers) -> list[Item]:
        """Marks the answers.

        After a wrong corner, that corner's prices and ranges are right too.
        """
        record, (j, i), truth = only(answers, "report"), _asked(self.last), self.truth
        typed = read_answers(record, "x", self.problem.n)
        true = report_of(self.last, j, i)
        others = (report_of(each, j, i) for each in _every_basis(self.last))
        reports = [true, *(each for each in others if any(each.x) and all_fit(typed, each.x))]
        items: list[Item] = []
        telling: list[Item] = []

        def add(step: str, comment: Text, *, right: bool, tells: bool) -> None:
            items.append(judged(step, comment, right=right))
            if tells:
                telling.append(items[-1])

        def number(
            step: str, answer: ParsedAnswer, options: list[Fraction], *, own: bool = False
        ) -> None:
            """With `own`, all options but the first follow from the student's other answers."""
            match = answer.among(options)
            tells = bool(match) and not (own and match != options[0])
            add(step, say("It is {v}.", v=options[0]), right=match is not None, tells=tells)

        has_point = all_fit(typed, truth.x)
        add("The optimal point", say("It is {x}.", x=vector(truth.x)), right=has_point, tells=True)
        value = read_answer(record.get("value", ""))
        points = [as_typed(typed, truth.x), as_rounded(typed, truth.x)]
        is_read = all(each.value is not None for each in typed)
        at_points = [dot(self.problem.objective, x) for x in points if is_read and any(x)]
        number("The optimal value", value, [truth.value, *at_points])
        prices = read_answers(record, "price", len(true.prices))
        for k, price in enumerate(prices):
            number(f"The shadow price of {k + 1}", price, [each.prices[k] for each in reports])
        for key, name, ranges in (
            ("rhs", "a right-hand side", [each.right_side for each in reports]),
            ("cost", "a coefficient", [each.cost for each in reports]),
        ):
            for side, word in enumerate(("from", "to")):
                text, ends = record.get(f"{key}:{word}", ""), [each[side] for each in ranges]
                end = read_answer(text).among(each for each in ends if each is not None)
                add(
                    f"The {('lower', 'upper')[side]} end for {name}",
                    ["The range is ", *_written(ranges[0]), "."],
                    right=end is not None or (None in ends and is_endless(text)),
                    tells=bool(end),
                )
        parts = [value, prices[j]], [truth.value, true.prices[j]]
        forecasts = [v + MORE * y for v, y in (parts[1], as_typed(*parts), as_rounded(*parts))]
        number(
            "The new optimal value", read_answer(record.get("forecast", "")), forecasts, own=True
        )
        # A price of 0, a range with no end and a sum of one's own numbers can be had with no work.
        if has_point or sum(not each.lost for each in telling) >= 2:
            return items
        return [
            each if each.lost or each in telling else Item(each.step, 1, [_NO_GROUNDS])
            for each in items
        ]
