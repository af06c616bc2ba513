"""An optimum, its shadow prices, two ranges, and a forecast from them."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import NamedTuple

from sagitta.engine.solver import solve_problem
from sagitta.model.problem import Problem
from sagitta.story.text.tree import Text, badge, say, variable, vector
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
from sagitta.teaching.tasks.pivoting import hardest_in, optimal_tableau, paths, pivots_along
from sagitta.teaching.tasks.restating import PRIME, Restated, in_nonnegative_variables
from sagitta.teaching.tasks.search import HOPELESS, Datum, Shape, SmallProblem, awkward
from sagitta.teaching.tasks.tableau import Tableau
from sagitta.teaching.tasks.task import (
    EXACTLY,
    Answers,
    Difficulty,
    ExerciseSpec,
    Fault,
    Item,
    Offer,
    Part,
    Task,
    blank,
    form_part,
    judged,
    marks_lost,
    only,
    point_blanks,
    price_blanks,
    with_signs_turned,
    wrong_fields,
)

MORE = 2  # units, in the forecast
_MOST_BASES = 120
_CHANGES = (MORE, -MORE, 1, -1, Fraction(1, 10), Fraction(-1, 10))
_NO_GROUNDS = "Too few of the other answers are right for this one to count."
_OF_THE_POINT = "This is not the optimum. The later answers are judged at your own corner."
_OF_A_PRICE = "It is how much the optimal value changes with one more unit on that right-hand side."
_OF_A_RANGE = {
    "rhs": "Let the right-hand side move, and see when the first basic variable reaches 0.",
    "cost": "Let the coefficient move, and see when the first reduced cost changes its sign.",
}
End = Fraction | None  # None is without limit


class Report(NamedTuple):
    """The answers at one basis, for the row and the variable that are asked about."""

    x: tuple[Fraction, ...]
    prices: tuple[Fraction, ...]
    right_side: tuple[End, End]
    cost: tuple[End, End]


def _reach(now: Datum, rooms: list[tuple[Fraction, Fraction]]) -> tuple[End, End]:
    """Gives the range of a number, from values that must stay at least 0 and their rates."""
    low = max((-room / rate for room, rate in rooms if rate > 0), default=None)
    high = min((-room / rate for room, rate in rooms if rate < 0), default=None)
    return None if low is None else now + low, None if high is None else now + high


def report_of(tableau: Tableau, j: int, i: int) -> Report:
    """Reads the prices, and the ranges of row j and cost i, off a tableau."""
    small, sign = tableau.small, 1 if tableau.small.sense == "max" else -1
    rates = (
        tableau.row_of(i)
        if i in tableau.basic
        else [-Fraction(v == i) for v in range(tableau.real)]
    )
    unit, factor = tableau.units[j]
    rooms = [
        (row[-1], way * factor * row[unit])
        for v, row in zip(tableau.basic, tableau.rows, strict=True)
        for way in ((1,) if v < tableau.real else (1, -1))  # an artificial variable must stay 0
    ]
    return Report(
        tableau.point,
        tableau.prices,
        _reach(small.rows[j].b, rooms),
        _reach(small.c[i], [(tableau.goal[v], sign * rates[v]) for v in tableau.nonbasic]),
    )


def _asked(last: Tableau, names: Sequence[str] = ()) -> tuple[int, int]:
    """Picks the row and the variable to ask about: a row with a price, a product not made."""
    own = [i for i in range(len(last.small.c)) if not (names and names[i].endswith(PRIME))]
    return (
        next((j for j, price in enumerate(last.prices) if price), 0),
        min(own, key=lambda i: i in last.basic, default=0),
    )


def _every_basis(first: Tableau) -> Iterator[Tableau]:
    """Yields the tableaux of a problem's bases, the nearest first."""
    waiting, seen = deque([first]), {frozenset(first.basic)}
    while waiting:
        yield (tableau := waiting.popleft())
        for into, out in ((a, b) for a in tableau.nonbasic for b in tableau.basic):
            if (
                len(seen) < _MOST_BASES
                and tableau.row_of(out)[into]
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
        return optimal_tableau(self.problem)

    @classmethod
    def restate(cls, problem: Problem) -> Restated:
        return in_nonnegative_variables(problem)

    @property
    def asked(self) -> tuple[int, int]:
        return _asked(self.last, self.problem.variables)

    @cached_property
    def report(self) -> Report:
        """The true answers.

        A price or a point may outlast its basis, which only the solver sees.
        """
        (j, i), of_basis = self.asked, report_of(self.last, *self.asked)
        run = solve_problem(self.problem, EXACTLY) if self.spec.is_own else None
        if not (run and run.ranges and run.x and run.shadow_prices):
            return of_basis
        if (tuple(run.x.values()), run.shadow_prices[j]) != (of_basis.x, of_basis.prices[j]):
            return of_basis
        side, cost = run.ranges["rhs"][j], run.ranges["costs"][self.problem.variables[i]]
        return of_basis._replace(
            right_side=(side["from"], side["to"]), cost=(cost["from"], cost["to"])
        )

    @cached_property
    def change(self) -> Fraction | None:
        """The change of a right-hand side to ask about, within the range of its price."""
        (low, high), b = (
            report_of(self.last, *self.asked).right_side,
            self.small.rows[self.asked[0]].b,
        )
        within = (
            k for k in _CHANGES if (low is None or low <= b + k) and (high is None or b + k <= high)
        )
        return next(map(Fraction, within), None)

    def _changed(self) -> Text:
        change = self.change or 0
        words = "{k} " + ("more" if change > 0 else "less") + " on the right of {j}"
        return say(words, k=abs(change), j=badge(self.asked[0]))

    def difficulty(self) -> Difficulty:
        used = sum(v < self.problem.n for v in self.last.basic)
        return Difficulty("optimal", used, hardest_in([self.last]))

    def hints(self) -> list[Text]:
        return [
            ["Find the optimum first. A constraint with room to spare has the price 0."],
            ["The last tableau has each price in its objective row, under that row's slack."],
            ["That slack's column says how fast each basic variable changes with the supply."],
            ["Within its range, the optimal value changes by the price for each unit."],
        ]

    @property
    def truth(self) -> Outcome:
        outcome = self.last.outcome(dual=False)
        assert outcome is not None
        return outcome.among(self.verdicts)

    def instructions(self) -> list[Text]:
        return [
            [
                "Solve the problem by any method, and answer from its optimal basis. "
                "For a range with no end, write ∞ or “inf”. Beside a price that is filled in, "
                "an empty one counts as 0."
            ]
        ]

    def form(self) -> list[Part]:
        (j, i), names = self.asked, self.problem.variables

        def ends(key: str, name: str) -> Text:
            return [
                "from ",
                blank(f"{key}:from", f"{name} from"),
                " to ",
                blank(f"{key}:to", f"{name} to"),
            ]

        rows: list[list[Text]] = [
            [["The optimal point"], point_blanks(names)],
            [["The optimal value"], [blank("value", "Optimal value")]],
            [["The shadow prices"], price_blanks(len(self.last.rows))],
            [
                say("The price of {j} holds for right-hand sides", j=badge(j)),
                ends("rhs", "Right-hand side"),
            ],
            [
                say("The point stays optimal for coefficients of {x}", x=variable(names[i])),
                ends("cost", "Coefficient"),
            ],
        ]
        if self.change:
            rows.append(
                [["The optimal value with ", *self._changed()], [blank("forecast", "New value")]]
            )
        return [form_part("report", "Your answers", rows)]

    def key(self) -> list[Text]:
        j, i = self.asked
        report = self.report
        return [
            self.truth.words + say(" The prices are {y}.", y=vector(report.prices)),
            say(
                "The right-hand side of {j}: {ends}. ", j=badge(j), ends=_written(report.right_side)
            )
            + say(
                "The coefficient of {x}: {ends}.",
                x=variable(self.problem.variables[i]),
                ends=_written(report.cost),
            ),
            *(
                say(
                    "With {change}: {v}.",
                    change=self._changed(),
                    v=self.truth.value + k * report.prices[j],
                )
                for k in filter(None, [self.change])
            ),
        ]

    @property
    def out_of(self) -> int:
        return 6 + bool(self.change) + len(self.last.rows)

    def _reports_at(self, typed: Sequence[ParsedAnswer]) -> tuple[list[Report], bool]:
        """Gives the true report and those at the student's corner, and whether that is optimal."""
        last, asked = self.last, self.asked
        is_plain = all(last.values.values()) and all(last.goal[v] for v in last.nonbasic)
        if is_plain and all_fit(typed, last.point):
            return [self.report, report_of(last, *asked)], True
        there = [each for each in _every_basis(last) if all_fit(typed, each.point)]
        best = [t for t in there if t.value == last.value and min(t.values.values()) >= 0]
        first = next((each for each in best if not each.improving()), last)
        true = self.report if first.point == last.point else report_of(first, *asked)
        return [true, *(report_of(t, *asked) for t in there if any(t.point) or t in best)], bool(
            best
        )

    def mark(self, answers: Answers) -> list[Item]:
        """Marks the answers. Prices that all have the wrong sign are one slip."""
        items = self._marked(answers, 1)
        if marks_lost(items) <= 1:  # which is what the other sign would cost
            return items
        turned = with_signs_turned(self._marked(answers, -1), "The prices have")
        return min(items, turned, key=marks_lost)

    def _marked(self, answers: Answers, of_prices: int) -> list[Item]:
        """Marks the answers, with the prices multiplied by a sign.

        After a wrong corner, that corner's prices and ranges are right too.
        """
        record, j, truth = only(answers, "report"), self.asked[0], self.truth
        typed = read_answers(record, "x", self.problem.n)
        reports, has_point = self._reports_at(typed)
        true = reports[0]
        items: list[Item] = []
        telling: list[Item] = []

        def add(step: str, comment: Text, fault: Fault, *, right: bool, tells: bool) -> None:
            items.append(judged(step, comment, fault, right=right))
            if tells:
                telling.append(items[-1])

        def number(
            step: str,
            answer: ParsedAnswer,
            options: list[Fraction],
            fault: Fault,
            *,
            own: bool = False,
        ) -> None:
            """With `own`, all options but the first follow from the student's other answers."""
            match = answer.among(options)
            tells = bool(match) and not (own and match != options[0])
            add(step, say("It is {v}.", v=options[0]), fault, right=match is not None, tells=tells)

        of_point = Fault("report", wrong_fields("x", typed, true.x), [_OF_THE_POINT])
        add(
            "The optimal point",
            say("It is {x}.", x=vector(true.x)),
            of_point,
            right=has_point,
            tells=True,
        )
        value = read_answer(record.get("value", ""))
        points = [as_typed(typed, true.x), as_rounded(typed, true.x)]
        is_read = all(each.value is not None for each in typed)
        at_points = [self.small.value_at(x) for x in points if is_read and any(x)]
        of_value = Fault("report", ["value"], ["Put your point into the objective."])
        number("The optimal value", value, [truth.value, *at_points], of_value)
        prices = [each.times(of_prices) for each in read_answers(record, "price", len(true.prices))]
        for k, price in enumerate(prices):
            fault = Fault("report", [f"price{k + 1}"], [_OF_A_PRICE])
            number(
                f"The shadow price of {k + 1}", price, [each.prices[k] for each in reports], fault
            )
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
                    Fault("report", [f"{key}:{word}"], [_OF_A_RANGE[key]]),
                    right=end is not None or (None in ends and is_endless(text)),
                    tells=bool(end),
                )
        parts = [value, prices[j]], [truth.value, true.prices[j]]
        if change := self.change:
            forecasts = [
                v + sign * change * y
                for sign in (1, of_prices)
                for v, y in (parts[1], as_typed(*parts), as_rounded(*parts))
            ]
            fault = Fault("report", ["forecast"], ["Each unit changes the value by the price."])
            forecast = read_answer(record.get("forecast", ""))
            number("The new optimal value", forecast, forecasts, fault, own=True)
        # A price of 0, a range with no end and a sum of one's own numbers can be had with no work.
        if has_point or sum(not each.lost for each in telling) >= 2:
            return items
        return [
            each if each.lost or each in telling else Item(each.step, 1, [_NO_GROUNDS])
            for each in items
        ]
