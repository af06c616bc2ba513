"""The rules' comparisons as compiled loops. They decide as FloatNumbers does, only sooner."""

from __future__ import annotations

from math import inf, sqrt

import numpy as np

from sagitta.arithmetic.numbers import TIE_BAND, Array, FloatNumbers
from sagitta.arithmetic.sparse.compiled import Flags, Floats, Indices, helper, kernel


class CompiledNumbers(FloatNumbers):
    """Comparisons in floats, by compiled loops."""

    def __init__(self, tolerance: float | None, m: int) -> None:
        super().__init__(tolerance)
        self._indices, self._floats = np.empty(m, np.int64), np.empty(m)
        self._places = np.full(m, -1, np.int64)

    def winners(self, candidates: Array, values: Array, squares: Array | None) -> Array:
        if squares is None:
            count = _least(candidates, values, self._indices)
        else:
            count = _least_over_root(candidates, values, squares, self._floats, self._indices)
        return self._indices[:count].copy()

    def wrong_side(self, values: Array, equations: Array) -> tuple[Array, Array]:
        count = _wrong_side(values, equations, self._indices, self._floats)
        return self._indices[:count].copy(), self._floats[:count].copy()

    def ratios(
        self, members: Array, y: Array, delta: Array, equations: Array
    ) -> tuple[Array, Array]:
        count = _ratios(members, y, delta, equations, self._places, self._indices, self._floats)
        return self._indices[:count].copy(), self._floats[:count].copy()


@helper
def _ties(candidates: Indices, scores: Floats, tied: Indices) -> int:
    """Writes the candidates that tie for the least score into `tied`, and counts them."""
    best = inf
    for k in range(len(candidates)):
        if scores[k] < best:
            best = scores[k]
    limit, count = best + TIE_BAND * abs(best) if best > -inf else best, 0
    for k in range(len(candidates)):
        if scores[k] <= limit:
            tied[count] = candidates[k]
            count += 1
    return count


@kernel
def _least(candidates: Indices, scores: Floats, tied: Indices) -> int:
    """Finds the candidates that tie for the least score."""
    return _ties(candidates, scores, tied)


@kernel
def _least_over_root(
    candidates: Indices, values: Floats, squares: Floats, scores: Floats, tied: Indices
) -> int:
    """Finds the candidates that tie for the least value/√square."""
    for k in range(len(values)):
        scores[k] = values[k] / sqrt(squares[k])
    return _ties(candidates, scores, tied)


@kernel
def _wrong_side(values: Floats, equations: Flags, candidates: Indices, scores: Floats) -> int:
    """Writes out the violated constraints and their scores, and counts them."""
    count = 0
    for j in range(len(values)):
        candidates[np.uint64(count)], scores[np.uint64(count)] = j, -abs(values[j])
        count += (values[j] < 0) | (equations[j] & (values[j] > 0))
    return count


@kernel
def _ratios(
    members: Indices,
    y: Floats,
    delta: Floats,
    equations: Flags,
    places: Indices,
    candidates: Indices,
    ratios: Floats,
) -> int:
    """Writes out the ratio test's candidates, sorted. `places` comes and leaves as all −1."""
    for k in range(len(members)):
        places[members[k]] = k if (delta[k] > 0) & (not equations[members[k]]) else -1
    count = 0
    for q in range(len(places)):
        if places[q] >= 0:
            candidates[count], ratios[count] = q, y[places[q]] / delta[places[q]]
            places[q] = -1
            count += 1
    return count
