"""The dictionary that both simplex methods pivot on."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from sagitta.arithmetic.numbers import Array, Numbers
from sagitta.model.problem import Number

OBJECTIVE_ROW = -2  # z, minimised
ARTIFICIAL_ROW = -1  # w, the sum of the artificial variables


@dataclass(frozen=True)
class Variable:
    """A column of the standard form.

    role: user, slack, artificial or multiplier. `index` is that of the user's variable, of the
    constraint, or of the row that the variable stands for.
    """

    role: str
    index: int
    free: bool = False
    negated: bool = False  # a user's variable x ≤ 0 stands here as −x ≥ 0
    constraint: int | None = None  # the constraint that belongs to this variable
    scale: Number = 1  # in `simplex`, the variable is scale times that constraint's residual


@dataclass
class Dictionary:
    """Each row reads: basic variable = table[row, -1] + Σ table[row, k] · nonbasic[k]."""

    variables: tuple[Variable, ...]
    basic: list[int]
    nonbasic: list[int]
    table: Array
    numbers: Numbers

    def copy(self) -> Dictionary:
        return replace(
            self, basic=[*self.basic], nonbasic=[*self.nonbasic], table=self.table.copy()
        )

    def values(self) -> Array:
        """The value of every variable."""
        values = self.numbers.zeros(len(self.variables))
        values[self.basic] = self.table[:OBJECTIVE_ROW, -1]
        return values

    def reduced_costs(self, row: int) -> Array:
        costs = self.numbers.zeros(len(self.variables))
        costs[self.nonbasic] = self.table[row, :-1]
        return costs

    def equations(self) -> Array:
        """The tableau's rows: a column for every variable, and then the values."""
        rows = self.numbers.zeros((len(self.basic), len(self.variables) + 1))
        rows[:, self.nonbasic] = -self.table[:OBJECTIVE_ROW, :-1]
        rows[range(len(self.basic)), self.basic] += 1
        rows[:, -1] = self.table[:OBJECTIVE_ROW, -1]
        return rows

    def column(self, variable: int) -> Array:
        """How fast each basic variable grows with a nonbasic one."""
        return self.table[:OBJECTIVE_ROW, self.nonbasic.index(variable)]

    def edge(self, variable: int, direction: int) -> Array:
        """How fast every variable changes as a nonbasic one moves up (1) or down (−1)."""
        rates = self.numbers.zeros(len(self.variables))
        rates[self.basic] = self.column(variable)
        rates[variable] += 1
        return direction * rates

    def pivot(self, entering: int, leaving: int) -> None:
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
