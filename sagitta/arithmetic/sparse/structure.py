"""Where the Cholesky factor R can have entries."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sagitta.arithmetic.numbers import Array


def factor_structure(
    starts: Sequence[int], indices: Sequence[int], constraints: Array, most: float = np.inf
) -> tuple[Array, Array] | None:
    """Finds where R may be non-zero right of its diagonal, as row starts and columns."""
    holders: list[list[int]] = [[] for _ in range(max(indices, default=-1) + 1)]
    for place, j in enumerate(constraints.tolist()):
        for i in indices[starts[j] : starts[j + 1]]:
            holders[i].append(place)
    rows: list[set[int]] = [set() for _ in constraints]
    for places in filter(None, holders):
        rows[places[0]].update(places)
    row_starts, columns = [0], list[int]()
    for place, row in enumerate(rows):
        row.discard(place)
        if later := sorted(row):
            rows[later[0]] |= row  # elimination hands what is left of a row to its parent
            columns += later
            row.clear()
        if len(columns) > most:
            return None
        row_starts.append(len(columns))
    return np.array(row_starts), np.array(columns, dtype=int)
