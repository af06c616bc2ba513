"""Sparse systems in whole numbers. What is triangular is peeled off, and FLINT takes the rest."""

from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mat, fmpz_mat, nmod_mat

from sagitta.verify.budget import Budget
from sagitta.verify.rationals import Exact

SparseRow: TypeAlias = Mapping[int, int]

_ZERO = fmpq(0)
_PRIME = 2_147_483_629  # it must fit a machine word, which in a browser has 32 bits


def independent(rows: Sequence[SparseRow], budget: Budget) -> dict[int, int]:
    """Gives as many independent rows as there are, each with a column to solve it for.

    Rows that are independent modulo a prime are independent.
    """
    early, core, columns, late = _peeled(rows)
    pivots = dict(early + late)
    if core and columns:
        budget.spend(len(core) * len(columns) * (4e-7 + 1e-9 * min(len(core), len(columns))))
        entries = [[rows[k].get(i, 0) % _PRIME for i in columns] for k in core]
        matrix = nmod_mat(entries, _PRIME)
        own_rows, own_columns = _pivot_columns(matrix.transpose()), _pivot_columns(matrix)
        pivots |= {core[k]: columns[i] for k, i in zip(own_rows, own_columns, strict=True)}
    return pivots


def _pivot_columns(matrix: Any) -> list[int]:
    echelon, rank = matrix.rref()
    columns, column = [], 0
    for k in range(rank):
        while not int(echelon[k, column]):
            column += 1
        columns.append(column)
    return columns


class System:
    """A square system of independent rows, peeled once for any number of right-hand sides."""

    def __init__(self, rows: Sequence[SparseRow]) -> None:
        self._rows = rows
        # Most rows of a dense problem's basis are bounds, and are set aside the quick way.
        bounds = {next(iter(row)): k for k, row in enumerate(rows) if len(row) == 1}
        others = [k for k, row in enumerate(rows) if len(row) > 1]
        early, core, self._columns, late = _peeled([rows[k].keys() - bounds.keys() for k in others])
        self._early = [*((k, i) for i, k in bounds.items()), *((others[k], i) for k, i in early)]
        self._core, self._late = [others[k] for k in core], [(others[k], i) for k, i in late]
        self._lengths = [sum(map(abs, rows[k].values())).bit_length() for k in self._core]

    def solve(self, rhs: Sequence[Exact], budget: Budget) -> list[Exact]:
        """Solves rows·x = rhs."""
        rows, x = self._rows, dict[int, Exact]()  # only the entries that are not 0

        def rest(k: int) -> Exact:
            if len(rows[k]) == 1:
                return rhs[k]
            return rhs[k] - sum(rows[k][i] * x[i] for i in rows[k].keys() & x.keys())

        def substitute(pairs: Sequence[tuple[int, int]]) -> None:
            for k, i in pairs:
                if value := rest(k):
                    x[i] = fmpq(value) / rows[k][i]
                    _spend_on_a_row(budget, rows[k], x[i])

        substitute(self._early)
        found = self._solve_core([rest(k) for k in self._core], budget)
        x.update((i, value) for i, value in zip(self._columns, found, strict=True) if value)
        substitute(self._late[::-1])
        return [x.get(i, _ZERO) for i in range(len(rows))]

    def solve_transposed(self, rhs: Sequence[Exact], budget: Budget) -> list[Exact]:
        """Solves yᵀ·rows = rhs. The same pivots serve, in the opposite order."""
        rows, left, y = self._rows, list(rhs), [_ZERO] * len(self._rows)

        def settle(k: int, weight: Exact) -> None:
            y[k] = weight
            if weight and len(rows[k]) > 1:
                _spend_on_a_row(budget, rows[k], weight)
                for i, value in rows[k].items():
                    left[i] -= value * weight

        for k, i in self._late:
            settle(k, fmpq(left[i]) / rows[k][i])
        found = self._solve_core([left[i] for i in self._columns], budget, transposed=True)
        if found:
            budget.spend(2e-7 * len(found) * len(rows))
            taken = fmpq_mat(1, len(found), found) * self._core_rows
            left = [value - part for value, part in zip(left, taken.entries(), strict=True)]
        for k, weight in zip(self._core, found, strict=True):
            y[k] = weight
        for k, i in self._early[::-1]:
            settle(k, fmpq(left[i]) / rows[k][i])
        return y

    @cached_property
    def _matrix(self) -> Any:
        rows = (self._rows[k] for k in self._core)
        return fmpq_mat(fmpz_mat([[row.get(i, 0) for i in self._columns] for row in rows]))

    @cached_property
    def _core_rows(self) -> Any:
        places = range(len(self._rows))
        return fmpz_mat([[self._rows[k].get(i, 0) for i in places] for k in self._core])

    def _solve_core(
        self, rhs: list[Exact], budget: Budget, *, transposed: bool = False
    ) -> list[Exact]:
        if not (size := len(rhs)):
            return []
        bits = sum(self._lengths)
        budget.spend(size**2 * (6e-7 + 6e-11 * bits * (1 + max(self._lengths) / 60)))
        budget.spend_on(0, size, bits)
        matrix = self._matrix.transpose() if transposed else self._matrix
        return list(matrix.solve(fmpq_mat(size, 1, rhs)).entries())


def _spend_on_a_row(budget: Budget, row: SparseRow, value: Exact) -> None:
    if len(row) > 1:
        budget.spend(len(row) * (1e-6 + 4e-9 * value.height_bits()))


_Pairs = list[tuple[int, int]]


def _peeled(rows: Sequence[Collection[int]]) -> tuple[_Pairs, list[int], list[int], _Pairs]:
    """Splits a system into rows with one open column, a core, and columns with one open row."""
    holders: dict[int, set[int]] = {}
    for k, row in enumerate(rows):
        for i in row:
            holders.setdefault(i, set()).add(k)
    open_rows = {k: set(row) for k, row in enumerate(rows)}
    early: _Pairs = []
    late: _Pairs = []
    waiting = [k for k in reversed(open_rows) if len(open_rows[k]) == 1]
    while waiting:
        if len(open_rows[k := waiting.pop()]) == 1:
            early.append((k, i := open_rows[k].pop()))
            for other in holders.pop(i) - {k}:
                open_rows[other].remove(i)
                waiting += [other] if len(open_rows[other]) == 1 else []
    waiting = [i for i in holders if len(holders[i]) == 1]
    while waiting:
        if len(holders[i := waiting.pop()]) == 1:
            late.append((k := holders[i].pop(), i))
            for other in open_rows.pop(k) - {i}:
                holders[other].remove(k)
                waiting += [other] if len(holders[other]) == 1 else []
    core = [k for k, columns in open_rows.items() if columns]
    return early, core, sorted(i for i in holders if holders[i]), late
