"""The basic point in floats, by Gaussian elimination on rows that stay sparse."""

from math import hypot

import numpy as np

from sagitta.arithmetic.float_form import FloatForm
from sagitta.arithmetic.numbers import Array, FloatNumbers

FloatRow = dict[int, float]


def basic_point(data: FloatForm, members: Array, numbers: FloatNumbers) -> Array:
    """Gives the solution of A_Bᵀx = b_B whose non-pivot variables are 0."""
    n = len(data.c)
    # Rows by their leading variable. The right-hand side is the entry n, so x[n] = −1.
    waiting: list[list[FloatRow]] = [[] for _ in range(n + 1)]
    for j in members:
        entries = slice(data.normals.indptr[j], data.normals.indptr[j + 1])
        values = data.normals.data[entries]
        length = hypot(*values)
        pairs = zip(data.normals.indices[entries].tolist(), (values / length).tolist(), strict=True)
        row = {i: value for i, value in pairs if value} | {n: float(data.b[j] / length)}
        waiting[min(row)].append(row)
    pivots = []
    for i, rows in enumerate(waiting[:n]):
        if rows:
            pivot = max(rows, key=lambda row: abs(row[i]))
            pivots.append((i, pivot))
            for row in rows:
                if row is not pivot:
                    _eliminate(row, pivot, i, numbers.tolerance)
                    waiting[min(row, default=n)].append(row)
    x = [0.0] * n + [-1.0]
    for i, row in reversed(pivots):
        terms = [value * x[k] for k, value in row.items()]
        if abs(sum(terms)) > numbers.tolerance * sum(map(abs, terms)):
            x[i] = -sum(terms) / row[i]
    return np.array(x[:n])


def _eliminate(row: FloatRow, pivot: FloatRow, i: int, tolerance: float) -> None:
    """Subtracts a multiple of the pivot row, to clear column i of a row."""
    factor = row[i] / pivot[i]
    for k, value in pivot.items():
        old = row.pop(k, 0.0)
        if k != i and abs(old - factor * value) > tolerance * abs(old):
            row[k] = old - factor * value
