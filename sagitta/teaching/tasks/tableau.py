"""A full tableau in fractions, as a student holds one: slips and all.

Part of generator 2, whose output never changes. That is why it makes its own pivots.
Its columns are the variables, the slacks by row, the artificial variables by row, and the values.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TypeAlias

from sagitta.methods.simplex.dictionary import Dictionary
from sagitta.methods.simplex.next_tableau import HUGE
from sagitta.model.numbers import as_fraction
from sagitta.teaching.tasks.conclusion import Outcome
from sagitta.teaching.tasks.pivot_rule import PivotRule, least
from sagitta.teaching.tasks.search import Datum, SmallProblem

Line: TypeAlias = tuple[Fraction, ...]


def less(line: Line, factor: Fraction, other: Line) -> Line:
    """Subtracts a multiple of one row from another."""
    return tuple(v - factor * w for v, w in zip(line, other, strict=True)) if factor else line


@dataclass(frozen=True)
class Tableau:
    """A small tableau in fractions, which may hold a student's slips."""

    small: SmallProblem
    basic: tuple[int, ...]
    rows: tuple[Line, ...]
    real: int  # how many columns are not artificial
    costs: Line = ()  # of its goal, a minimum, as given
    goal: Line = ()  # the reduced costs, and then minus the value
    in_phase_one: bool = False
    has_x0: bool = False  # as its last column: the one artificial variable of that start
    rule: PivotRule = field(default_factory=PivotRule, compare=False)
    # For each row, the column that held its 1 at first, and what the row was multiplied by.
    units: tuple[tuple[int, Fraction], ...] = field(default=(), compare=False)

    @classmethod
    def first(cls, small: SmallProblem, *, dual: bool = False, big_m: bool = False) -> Tableau:
        """Makes the first tableau. ≥ rows get artificial variables, or for `dual` are negated."""
        n, rows = len(small.c), small.rows
        slack = {j: n + k for k, j in enumerate(j for j, r in enumerate(rows) if r.relation != "=")}
        real, needy = (
            n + len(slack),
            [j for j, r in enumerate(rows) if r.relation != "<=" and not dual],
        )
        basic = tuple(real + needy.index(j) if j in needy else slack[j] for j in range(len(rows)))
        lines = []
        for j, (a, relation, b) in enumerate(rows):
            sign = -1 if dual and relation == ">=" else 1
            added = (
                1 if v == basic[j] else -(v == slack.get(j)) for v in range(n, real + len(needy))
            )
            lines.append(tuple(map(Fraction, (*(sign * v for v in a), *added, sign * b))))
        tableau = cls(small, basic, tuple(lines), real).with_units()
        if needy and not big_m:
            return replace(tableau.aiming_at((), 1), in_phase_one=True)
        return tableau.aiming_at(tableau.objective, HUGE)

    @classmethod
    def of(cls, small: SmallProblem, start: Dictionary, rule: PivotRule, *, big_m: bool) -> Tableau:
        """Makes the tableau from which the solver starts on a teacher's problem."""
        variables = start.variables
        rows = tuple(
            tuple(
                as_fraction(value)
                for value in (
                    *(1 if k == v else -rate for k, rate in enumerate(start.row(v))),
                    start.values()[v],
                )
            )
            for v in start.basic
        )
        real, has_x0 = sum(not each.is_artificial for each in variables), variables[-1].role == "x0"
        tableau = cls(small, tuple(start.basic), rows, real, has_x0=has_x0, rule=rule).with_units()
        if not has_x0 and max(tableau.basic) < real:
            return tableau.phase_two()
        if big_m:
            return tableau.aiming_at(tableau.objective, HUGE)
        return replace(tableau.aiming_at((), 1), in_phase_one=True)

    def with_units(self) -> Tableau:
        """Notes, in a first tableau, where B⁻¹ will stand."""
        factors = (
            next((v / a for v, a in zip(row, given.a, strict=False) if a), Fraction(1))
            for row, given in zip(self.rows, self.small.rows, strict=True)
        )
        return replace(self, units=tuple(zip(self.basic, factors, strict=True)))

    @property
    def objective(self) -> list[Datum]:
        return [-c if self.small.sense == "max" else c for c in self.small.c]

    def aiming_at(self, own: Sequence[Datum], artificial: int) -> Tableau:
        """Gives the tableau with these costs, and this cost on each artificial variable."""
        extra = len(self.rows[0]) - 1 - self.real
        constant = (1 if self.small.sense == "max" else -1) * self.small.constant if own else 0
        costs = tuple(
            map(Fraction, (*own, *[0] * (self.real - len(own)), *[artificial] * extra, constant))
        )
        return replace(self, costs=costs, goal=self.priced(costs, self.rows), in_phase_one=False)

    def phase_two(self) -> Tableau:
        """Gives the tableau with the problem's own objective."""
        return self.aiming_at(self.objective, 0)

    def priced(self, costs: Line, rows: Sequence[Line]) -> Line:
        """Eliminates the basic variables from a row of costs."""
        goal = costs
        for v, row in zip(self.basic, rows, strict=True):
            goal = less(goal, costs[v], row)
        return goal

    def row_of(self, variable: int) -> Line:
        """Gives a basic variable's row."""
        return self.rows[self.basic.index(variable)]

    def pivot(self, entering: int, leaving: int) -> Tableau:
        """Gives the tableau after a pivot."""
        old = self.row_of(leaving)
        new = tuple(v / old[entering] for v in old)
        rows = (
            new if v == leaving else less(row, row[entering], new)
            for v, row in zip(self.basic, self.rows, strict=True)
        )
        basic = tuple(entering if v == leaving else v for v in self.basic)
        return replace(
            self, basic=basic, rows=tuple(rows), goal=less(self.goal, self.goal[entering], new)
        )

    @property
    def nonbasic(self) -> list[int]:
        """Those that may enter."""
        return [v for v in range(self.real) if v not in self.basic]

    @property
    def values(self) -> dict[int, Fraction]:
        return {v: row[-1] for v, row in zip(self.basic, self.rows, strict=True)}

    @property
    def point(self) -> Line:
        return tuple(self.values.get(i, Fraction(0)) for i in range(len(self.small.c)))

    @property
    def value(self) -> Fraction:
        """The objective's, as the problem has it."""
        return self.goal[-1] if self.small.sense == "max" else -self.goal[-1]

    @property
    def prices(self) -> Line:
        """The shadow prices of the problem's rows, as an optimal tableau shows them."""
        sign = 1 if self.small.sense == "max" else -1
        return tuple(sign * factor * self.goal[v] for v, factor in self.units)

    @property
    def waits_for_x0(self) -> bool:
        """Whether x₀ has yet to enter, for the most negative variable."""
        is_out = self.has_x0 and self.in_phase_one and len(self.goal) - 2 not in self.basic
        return is_out and min(self.values.values()) < 0

    @property
    def is_feasible(self) -> bool:
        """Whether every artificial variable has done its work, and is 0."""
        artificial = (value for v, value in self.values.items() if v >= self.real)
        return not self.waits_for_x0 and not any(artificial)

    def improving(self) -> list[int]:
        """Lists the variables that the rule may bring in."""
        if self.waits_for_x0:
            return [len(self.goal) - 2]
        return self._first_choices({v: -self.goal[v] for v in self.nonbasic if self.goal[v] < 0})

    def _first_choices(self, gains: Mapping[int, Fraction]) -> list[int]:
        def edge2(v: int) -> Fraction:
            return 1 + sum((row[v] ** 2 for row in self.rows), Fraction(0))

        def step(v: int) -> Fraction | None:
            return min(self.ratios(v).values(), default=None)

        return self.rule.first_choices(self.basic, gains, edge2, step)

    def ratios(self, entering: int) -> dict[int, Fraction]:
        """Gives the ratio of each basic variable that falls as this one rises."""
        pairs = zip(self.basic, self.rows, strict=True)
        return {v: row[-1] / row[entering] for v, row in pairs if row[entering] > 0}

    def blocking(self, entering: int) -> list[int]:
        """Lists the variables that may leave.

        After a slip, a negative ratio may be taken or not.
        """
        if self.waits_for_x0:
            return least(self.values)
        ratios, x0 = self.ratios(entering), len(self.goal) - 2
        tests = (least(ratios), least({v: t for v, t in ratios.items() if t >= 0}))
        if self.has_x0 and x0 in tests[1]:  # or phase 1 would go on at 0
            return [x0]
        return sorted({v for t in tests for v in self.rule.second_choices(self.basic, entering, t)})

    def violated(self) -> list[int]:
        """Lists the basic variables that the rule may send out in a dual pivot."""
        return self._first_choices({v: -value for v, value in self.values.items() if value < 0})

    def dual_ratio_test(self, leaving: int) -> list[int]:
        """Lists the variables that may enter in a dual pivot."""
        row = self.row_of(leaving)
        tied = least({v: abs(self.goal[v] / row[v]) for v in self.nonbasic if row[v] < 0})
        return self.rule.second_choices(self.basic, leaving, tied)

    def pivots(self, *, dual: bool) -> list[tuple[int, int]]:
        """Lists the pivots that the rules allow, as (entering, leaving). Empty at the end."""
        if self.outcome(dual=dual):
            return []
        if self.in_phase_one and self.is_feasible:
            # An artificial variable that is basic at 0 makes way for any other in its row.
            stuck = (v for v in self.basic if v >= self.real)
            return [(v, out) for out in stuck for v in self.nonbasic if self.row_of(out)[v]]
        if dual:
            return [(v, out) for out in self.violated() for v in self.dual_ratio_test(out)]
        return [(v, out) for v in self.improving() for out in self.blocking(v)]

    def shows_no_optimum(self, *, dual: bool) -> bool:
        """Tells whether any row or column shows that there is no optimum."""
        if dual:
            return any(
                value < 0 and not self.dual_ratio_test(v) for v, value in self.values.items()
            )
        return any(self.goal[v] < 0 and not self.blocking(v) for v in self.nonbasic)

    def outcome(self, *, dual: bool) -> Outcome | None:
        """Gives how the problem ends here, or None while there is more to do."""
        if dual and (violated := self.violated()):
            return None if all(map(self.dual_ratio_test, violated)) else Outcome("infeasible")
        if self.waits_for_x0 or (self.in_phase_one and self.is_feasible):
            return None
        if not dual and (improving := self.improving()):
            return None if all(map(self.blocking, improving)) else Outcome("unbounded")
        if any(value for v, value in self.values.items() if v >= self.real):
            return Outcome("infeasible")
        verdict = "optimal" if all(self.goal[v] for v in self.nonbasic) else "multiple"
        return Outcome(verdict, self.point, self.value)
