"""Sparse systems in whole numbers. What is triangular is peeled off, and FLINT takes the rest."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mat, fmpz_mat, nmod_mat

from sagitta.verify.budget import Budget
from sagitta.verify.rationals import Exact

SparseRow: TypeAlias = Mapping[int, int]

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


def solved(rows: Sequence[SparseRow], rhs: Sequence[Exact], budget: Budget) -> list[Exact]:
    """Solves rows·x = rhs. The rows are independent, and as many as the columns."""
    early, core, columns, late = _peeled(rows)
    x = [fmpq(0)] * len(rows)

    def rest(k: int) -> Exact:
        return rhs[k] - sum(value * x[i] for i, value in rows[k].items() if x[i])

    def substitute(pairs: Sequence[tuple[int, int]]) -> None:
        for k, i in pairs:
            x[i] = fmpq(rest(k)) / rows[k][i]
            if len(rows[k]) > 1:
                budget.spend(len(rows[k]) * (1e-6 + 4e-9 * x[i].height_bits()))

    substitute(early)
    if core:
        lengths = [sum(abs(v) for v in rows[k].values()).bit_length() for k in core]
        bits, size = sum(lengths), len(core)
        budget.spend(size**2 * (6e-7 + 6e-11 * bits * (1 + max(lengths) / 60)))
        budget.spend_on(0, size, bits)
        matrix = fmpz_mat([[rows[k].get(i, 0) for i in columns] for k in core])
        answer = fmpq_mat(matrix).solve(fmpq_mat(size, 1, [rest(k) for k in core]))
        for i, value in zip(columns, answer.entries(), strict=True):
            x[i] = value
    substitute(late[::-1])
    return x


_Pairs = list[tuple[int, int]]


def _peeled(rows: Sequence[SparseRow]) -> tuple[_Pairs, list[int], list[int], _Pairs]:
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
