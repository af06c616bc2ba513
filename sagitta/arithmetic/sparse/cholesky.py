"""Compiled kernels for R, the sparse Cholesky factor of A_BᵀA_B. Q is never formed.

R has a row and a column, its *place*, for every constraint, in a pattern fixed before the run.
Those of constraints outside B hold zeros. A row's first entry right of the diagonal names its
parent, and a change at one place touches only the rows on the path from there to the root.
"""

from __future__ import annotations

from math import sqrt
from typing import Any

import numpy as np

from sagitta.arithmetic.sparse.compiled import Factor, Floats, Indices, helper, kernel


def empty_factor(starts: Indices, columns: Indices) -> Factor:
    """Allocates a Cholesky factor of zeros, with the given structure."""
    m = len(starts) - 1
    slots = np.argsort(columns, kind="stable")
    return Factor(
        starts.astype(np.uint32),
        columns.astype(np.uint32),
        np.zeros(len(columns)),
        np.zeros(m),
        np.zeros(m),
        np.append(0, np.bincount(columns, minlength=m).cumsum()).astype(np.uint32),
        slots.astype(np.uint32),
        np.repeat(np.arange(m, dtype=np.uint32), np.diff(starts))[slots],
        np.zeros(m),
        np.zeros(m, dtype=np.uint32),
    )


@helper
def _parent(r: Factor, i: int) -> Any:
    """Gives row i's parent in the elimination tree, or −1."""
    return np.int64(r.columns[r.starts[i]]) if r.starts[i] < r.starts[i + 1] else -1


@helper
def _set_diagonal(r: Factor, i: int, value: float) -> None:
    """Sets a diagonal entry of R, and its reciprocal."""
    r.diagonal[i], r.reciprocals[i] = value, 1 / value


@helper
def _rotate(r: Factor, i: int, row: Floats, cosine: float, sine: float) -> None:
    """Applies a plane rotation to row i of R and a working row."""
    columns, values = r.columns, r.values
    for slot in range(r.starts[i], r.starts[i + 1]):
        upper, lower = values[slot], row[columns[slot]]
        values[slot] = cosine * upper + sine * lower
        row[columns[slot]] = cosine * lower - sine * upper


@helper
def _absorb(r: Factor, i: int, row: Floats) -> tuple[float, float]:
    """Clears row[i] by a rotation with R's row i, and gives its cosine and sine."""
    length = sqrt(r.diagonal[i] ** 2 + row[i] ** 2)
    if length == 0:  # too small to square
        row[i] = 0
        return 1.0, 0.0
    cosine, sine = r.diagonal[i] / length, row[i] / length
    _set_diagonal(r, i, length)
    row[i] = 0
    _rotate(r, i, row, cosine, sine)
    return cosine, sine


@helper
def forward(r: Factor, v: Floats) -> None:
    """Solves by forward substitution, in place: v ← R⁻ᵀv."""
    starts, columns, values, reciprocals = r.starts, r.columns, r.values, r.reciprocals
    for i in range(len(v)):
        if v[i] != 0:
            entry = v[i] * reciprocals[i]
            v[i] = entry
            for slot in range(starts[i], starts[i + 1]):
                v[columns[slot]] -= values[slot] * entry


@helper
def backward(r: Factor, v: Floats) -> None:
    """Solves by back substitution, in place: v ← R⁻¹v."""
    starts, columns, values, reciprocals = r.starts, r.columns, r.values, r.reciprocals
    for back in range(len(v)):
        i = np.uint64(len(v) - 1 - back)
        if reciprocals[i] != 0:
            entry = v[i]
            for slot in range(starts[i], starts[i + np.uint64(1)]):
                entry -= values[slot] * v[columns[slot]]
            v[i] = entry * reciprocals[i]


@kernel
def update(r: Factor, place: int, column: Floats, height: float) -> None:
    """Adds a constraint a, given R⁻ᵀA_Bᵀa and a's distance from the span of A_B.

    Those two would be its column if it came last. Givens rotations move it up to its place.
    """
    for above in range(r.column_starts[place], r.column_starts[place + 1]):
        r.values[r.column_slots[above]] = column[r.column_rows[above]]
    path, length = r.path, 0
    i = _parent(r, place)
    while i >= 0:
        if column[i] != 0:
            path[length] = i
            length += 1
        i = _parent(r, i)
    row = r.work
    row[:] = 0
    for k in range(length - 1, -1, -1):
        i = path[k]
        longer = sqrt(height**2 + column[i] ** 2)
        cosine, sine, height = height / longer, column[i] / longer, longer
        row[i] = sine * r.diagonal[i]
        _set_diagonal(r, i, cosine * r.diagonal[i])
        _rotate(r, i, row, cosine, -sine)
    _set_diagonal(r, place, height)
    for slot in range(r.starts[place], r.starts[place + 1]):
        r.values[slot] = row[r.columns[slot]]


@kernel
def downdate(r: Factor, place: int, column: Floats) -> float:
    """Removes a constraint: its column goes, and Givens rotations fold its row into those below.

    `column`, some R⁻ᵀA_Bᵀa, is rotated along. Returns what a gains in squared distance from the
    span, so that in an exchange `update` needs no new solve.
    """
    for k in range(r.column_starts[place], r.column_starts[place + 1]):
        r.values[r.column_slots[k]] = 0
    row = r.work
    row[:] = 0
    for slot in range(r.starts[place], r.starts[place + 1]):
        row[r.columns[slot]], r.values[slot] = r.values[slot], 0
    r.diagonal[place] = r.reciprocals[place] = 0
    rest, column[place] = column[place], 0
    i = _parent(r, place)
    while i >= 0:
        if row[i] != 0:
            cosine, sine = _absorb(r, i, row)
            column[i], rest = cosine * column[i] + sine * rest, cosine * rest - sine * column[i]
        i = _parent(r, i)
    return rest**2


@kernel
def refactor(r: Factor, starts: Indices, places: Indices, values: Floats) -> None:
    """Computes R afresh, by rotating in each row of A_B. A row's places ascend."""
    r.values[:] = 0
    r.diagonal[:] = 0
    r.reciprocals[:] = 0
    row = r.work
    row[:] = 0
    for variable in range(len(starts) - 1):
        i = -1
        for k in range(starts[variable + 1] - 1, starts[variable] - 1, -1):
            i = places[k]
            row[i] = values[k]
        while i >= 0:
            if row[i] != 0:
                _absorb(r, i, row)
            i = _parent(r, i)
