"""The dictionary that the simplex methods pivot on."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from sagitta.arithmetic.numbers import Array, Numbers
from sagitta.model.numbers import Number

OBJECTIVE_ROW = -2  # z, minimised
AUXILIARY_ROW = -1  # what phase 1 minimises, such as the sum of the artificial variables
_GOAL_ROWS = (OBJECTIVE_ROW, AUXILIARY_ROW)


@dataclass(frozen=True)
class Variable:
    """A column of the standard form.

    role: user, slack, artificial, x0 or multiplier. `index` is that of the user's variable, of the
    constraint, or of the row that the variable stands for.
    """

    role: str
    index: int
    free: bool = False
    negated: bool = False  # a user's variable x ≤ 0 stands here as −x ≥ 0
    constraint: int | None = None  # the constraint that belongs to this variable
    scale: Number = 1  # in `simplex`, the variable is scale times that constraint's residual
    # Of a slack that the user typed: its equation, and its coefficient there.
    equation: tuple[int, Number] | None = None

    @property
    def code(self) -> str:
        """Names it in a link, whatever the book: u1 is the user's first, and s3 a slack."""
        return f"{self.role[0]}{self.index + 1}"

    @property
    def is_artificial(self) -> bool:
        """Whether it is there only to give a first basis."""
        return self.role in ("artificial", "x0")


@dataclass
class Dictionary:
    """Each row reads: basic variable = table[row, -1] + Σ table[row, k] · nonbasic[k]."""

    variables: tuple[Variable, ...]
    basic: list[int]
    nonbasic: list[int]
    table: Array
    numbers: Numbers
    # The first basis as the equations were written. Their columns hold B⁻¹ ever after.
    units: tuple[int, ...] = ()
    costs: dict[int, Array] = field(default_factory=dict)  # of each goal's row, by variable
    # The basis to which the lexicographic rule refers: that before the present run of pivots.
    reference: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        if not self.costs:
            self.units = self.reference = tuple(self.basic)
            self.costs = {row: self.reduced_costs(row) for row in _GOAL_ROWS}

    def copy(self) -> Dictionary:
        """Gives a copy that can be pivoted apart from this one."""
        return replace(
            self, basic=[*self.basic], nonbasic=[*self.nonbasic], table=self.table.copy()
        )

    def values(self) -> Array:
        """Gives the value of every variable."""
        values = self.numbers.zeros(len(self.variables))
        values[self.basic] = self.table[:OBJECTIVE_ROW, -1]
        return values

    def reduced_costs(self, row: int) -> Array:
        """Gives every variable's coefficient in an objective row."""
        costs = self.numbers.zeros(len(self.variables))
        costs[self.nonbasic] = self.table[row, :-1]
        return costs

    def set_auxiliary(self, costs: Array) -> None:
        """Gives phase 1 its goal, with the basic variables eliminated from it."""
        self.costs = self.costs | {AUXILIARY_ROW: costs}
        weights = costs[self.basic]
        rows = np.flatnonzero(weights)
        self.table[AUXILIARY_ROW] = np.append(costs[self.nonbasic], self.numbers.zeros(1))
        self.table[AUXILIARY_ROW] += (weights[rows, None] * self.table[rows]).sum(axis=0)

    def append(self, variable: Variable, column: Array) -> None:
        """Adds a nonbasic variable, with which the basic ones grow as `column` says.

        It costs nothing itself, but the objective moves with those basic variables.
        """
        self.nonbasic.append(len(self.variables))
        self.variables += (variable,)
        rates = [(self.costs[row][self.basic] * column).sum() for row in _GOAL_ROWS]
        self.table = np.insert(self.table, -1, np.append(column, self.numbers.array(rates)), axis=1)
        self.costs = {row: np.append(c, self.numbers.zeros(1)) for row, c in self.costs.items()}

    def equations(self) -> Array:
        """Gives the tableau's rows: a column for every variable, and then the values."""
        rows = self.numbers.zeros((len(self.basic), len(self.variables) + 1))
        rows[:, self.nonbasic] = -self.table[:OBJECTIVE_ROW, :-1]
        rows[range(len(self.basic)), self.basic] += 1
        rows[:, -1] = self.table[:OBJECTIVE_ROW, -1]
        return rows

    def column(self, variable: int) -> Array:
        """Gives how fast each basic variable grows with a nonbasic one."""
        return self.table[:OBJECTIVE_ROW, self.nonbasic.index(variable)]

    def row(self, variable: int) -> Array:
        """Gives how fast a basic variable grows with each of the nonbasic ones, by variable."""
        rates = self.numbers.zeros(len(self.variables))
        rates[self.nonbasic] = self.table[self.basic.index(variable), :-1]
        return rates

    def edge(self, variable: int, direction: int) -> Array:
        """Gives how fast every variable changes as a nonbasic one moves up (1) or down (−1)."""
        rates = self.numbers.zeros(len(self.variables))
        rates[self.basic] = self.column(variable)
        rates[variable] += 1
        return direction * rates

    def pivot(self, entering: int, leaving: int) -> None:
        """Exchanges a nonbasic variable for a basic one, in place."""
        table, row, column = self.table, self.basic.index(leaving), self.nonbasic.index(entering)
        solved = -table[row] / table[row, column]
        solved[column] = 1 / table[row, column]
        factors = table[:, column].copy()
        table[:, column] = self.numbers.zeros(len(table))
        rows, columns = np.flatnonzero(factors), np.flatnonzero(solved)
        block = np.ix_(rows, columns)
        table[block] = self.numbers.add(table[block], np.outer(factors[rows], solved[columns]))
        table[row] = solved
        self.basic[row], self.nonbasic[column] = entering, leaving

    def partner(self, variable: int, among: Iterable[int]) -> int | None:
        """Finds the first of these with which a variable can change places, basic for nonbasic."""
        others = list(among)
        rates = self.row(variable) if variable in self.basic else self.edge(variable, 1)
        sizes = abs(rates[others])
        least = self.numbers.least_pivot * sizes.max(initial=0)
        return next((v for v, size in zip(others, sizes, strict=True) if size > least), None)

    def order_rows(self, first: Sequence[int]) -> None:
        """Puts the rows of these basic variables first."""
        places = {variable: row for row, variable in enumerate(self.basic)}
        self.basic = list(dict.fromkeys([*first, *self.basic]))
        self.table[:OBJECTIVE_ROW] = self.table[[places[variable] for variable in self.basic]]

    def order_rows_by_code(self, codes: Sequence[str]) -> None:
        """Puts the rows in the order of these variables' codes."""
        basic = {self.variables[v].code: v for v in self.basic}
        self.order_rows([basic[code] for code in codes if code in basic])

    @cached_property
    def as_written(self) -> Dictionary:
        """The same equations in their first basis. Only for a dictionary that stays as it is."""
        if tuple(self.basic) == self.units:
            return self
        first, units = self.copy(), set(self.units)
        for variable in units - set(self.basic):
            leaving = first.partner(variable, (v for v in first.basic if v not in units))
            assert leaving is not None
            first.pivot(variable, leaving)
        first.order_rows(self.units)
        return first
