"""A full tableau in fractions, as a student holds one: slips and all.

Part of generator 2, whose output never changes. That is why it does not call the solver.
Its columns are the variables, the slacks by row, the artificial variables by row, and the values.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeAlias

from sagitta.methods.simplex.next_tableau import HUGE
from sagitta.teaching.tasks.conclusion import Outcome
from sagitta.teaching.tasks.search import SmallProblem

Line: TypeAlias = tuple[Fraction, ...]


def less(line: Line, factor: Fraction, other: Line) -> Line:
    """Subtracts a multiple of one row from another."""
    return tuple(v - factor * w for v, w in zip(line, other, strict=True)) if factor else line


def least(scores: Mapping[int, Fraction]) -> list[int]:
    """Lists the keys that tie for the least score."""
    best = min(scores.values(), default=None)
    return sorted(v for v, score in scores.items() if score == best)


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
        tableau = cls(small, basic, tuple(lines), real)
        if needy and not big_m:
            return replace(tableau.aiming_at((), 1), in_phase_one=True)
        return tableau.aiming_at(tableau.objective, HUGE)

    @property
    def objective(self) -> list[int]:
        return [-c if self.small.sense == "max" else c for c in self.small.c]

    def aiming_at(self, own: Sequence[int], artificial: int) -> Tableau:
        """Gives the tableau with these costs, and this cost on each artificial variable."""
        extra = len(self.rows[0]) - 1 - self.real
        costs = tuple(
            map(Fraction, (*own, *[0] * (self.real - len(own)), *[artificial] * extra, 0))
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

    def improving(self) -> list[int]:
        """Lists the variables that Dantzig's rule may bring in."""
        return least({v: self.goal[v] for v in self.nonbasic if self.goal[v] < 0})

    def blocking(self, entering: int) -> list[int]:
        """Lists the variables that may leave.

        After a slip, a negative ratio may be taken or not.
        """
        pairs = zip(self.basic, self.rows, strict=True)
        ratios = {v: row[-1] / row[entering] for v, row in pairs if row[entering] > 0}
        return sorted({*least(ratios), *least({v: t for v, t in ratios.items() if t >= 0})})

    def violated(self) -> list[int]:
        """Lists the basic variables that tie for most negative."""
        return least({v: value for v, value in self.values.items() if value < 0})

    def dual_ratio_test(self, leaving: int) -> list[int]:
        """Lists the variables that may enter in a dual pivot."""
        row = self.row_of(leaving)
        return least({v: abs(self.goal[v] / row[v]) for v in self.nonbasic if row[v] < 0})

    def pivots(self, *, dual: bool) -> list[tuple[int, int]]:
        """Lists the pivots that the rules allow, as (entering, leaving). Empty at the end."""
        if self.outcome(dual=dual):
            return []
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
        if not dual and (improving := self.improving()):
            return None if all(map(self.blocking, improving)) else Outcome("unbounded")
        if any(value for v, value in self.values.items() if v >= self.real):
            return Outcome("infeasible")
        if self.in_phase_one:
            return None
        verdict = "optimal" if all(self.goal[v] for v in self.nonbasic) else "multiple"
        return Outcome(verdict, self.point, self.value)
