"""Compiled kernels for the corrected seminormal equations, and for products with A.

They judge what is zero as the dense back end does.
"""

from __future__ import annotations

import numpy as np

from sagitta.arithmetic.numbers import SPREAD
from sagitta.arithmetic.sparse.cholesky import backward, forward
from sagitta.arithmetic.sparse.compiled import (
    Factor,
    Flags,
    Floats,
    Indices,
    Normals,
    helper,
    kernel,
)

# One refinement is the rule. A correction above this, beside the solution, calls for another.
SETTLED = 1e-9
MOST_REFINEMENTS = 5
_ONE = np.uint64(1)


@helper
def _entries(a: Normals, j: int) -> range:
    """Gives the slots that hold the entries of aⱼ."""
    return range(a.starts[np.uint64(j)], a.starts[np.uint64(j) + _ONE])


@helper
def _dot(a: Normals, j: int, v: Floats) -> float:
    """Gives aⱼᵀv."""
    total = 0.0
    for slot in _entries(a, j):
        total += a.values[slot] * v[a.variables[slot]]
    return total


@helper
def _largest(v: Floats) -> float:
    """Gives the largest absolute entry."""
    even = odd = 0.0  # two chains, which the processor follows at once
    for i in range(1, len(v), 2):
        even, odd = max(even, abs(v[i - 1])), max(odd, abs(v[i]))
    return max(even, odd, abs(v[-1]))


@helper
def _clean_miss(miss: Floats, sizes: Floats, tolerance: float, floor: float) -> float:
    """Returns the squared norm, which is 0 if no entry stands out from the rounding errors."""
    stands_out = False
    for i in range(len(miss)):
        stands_out |= not abs(miss[i]) <= tolerance * (sizes[i] + floor)
    if not stands_out:
        return 0.0
    square, largest = 0.0, _largest(miss)
    for i in range(len(miss)):
        square += miss[i] ** 2
        miss[i] = 0 if abs(miss[i]) <= tolerance * SPREAD * (sizes[i] + largest) else miss[i]
    return square


@helper
def _half_solve(a: Normals, r: Factor, members: Indices, j: int, column: Floats) -> None:
    """Solves for column ← R⁻ᵀA_Bᵀaⱼ."""
    a.work[:] = 0
    for slot in _entries(a, j):
        a.work[a.variables[slot]] = a.values[slot]
    column[:] = 0
    for q in members:
        column[a.places[np.uint64(q)]] = _dot(a, q, a.work)
    forward(r, column)


@kernel
def least_squares(
    a: Normals,
    r: Factor,
    members: Indices,
    v: Floats,
    tolerance: float,
    y: Floats,
    miss: Floats,
    column: Floats,
) -> tuple[float, float, float]:
    """Solves RᵀR y = A_Bᵀv, with refinement. Also miss ← A_B y − v and column ← R⁻ᵀA_Bᵀv."""
    step, sizes = r.work, a.work
    for i in range(len(miss)):
        miss[i], sizes[i] = -v[i], abs(v[i])
    y[:], step[:], column[:] = 0, 0, 0
    scale = drift = correction = 0.0
    for refinement in range(MOST_REFINEMENTS + 1):
        gradient = 0.0
        for k in range(len(members)):
            j = np.uint64(members[k])
            entry = -_dot(a, members[k], miss)
            step[a.places[j]] = entry
            if abs(entry) > gradient * a.lengths[j]:
                gradient = abs(entry) / a.lengths[j]
        if refinement and gradient == 0:
            correction = 0.0
            break
        forward(r, step)
        for place in range(len(step)):
            column[place] += step[place]
        backward(r, step)
        correction = 0.0
        for k in range(len(members)):
            j = np.uint64(members[k])
            change = step[a.places[j]]
            if change != 0:
                y[k] += change
                correction = max(correction, abs(change) * a.lengths[j])
                for slot in _entries(a, members[k]):
                    term = change * a.values[slot]
                    miss[a.variables[slot]] += term
                    sizes[a.variables[slot]] += abs(term)
        if refinement == 0:
            scale = _largest(sizes)
        elif refinement == 1:
            drift = gradient
        if refinement and not correction > SETTLED * scale:
            break
    floor = SPREAD * scale
    for k in range(len(members)):
        y[k] = 0 if abs(y[k]) * a.lengths[np.uint64(members[k])] <= tolerance * floor else y[k]
    square = 0.0 if len(members) == len(miss) else _clean_miss(miss, sizes, tolerance, floor)
    scale = scale if scale else 1.0
    return square, drift / scale, correction / scale


@kernel
def write_normal(a: Normals, j: int, zeros: Floats) -> None:
    """Writes aⱼ into a dense vector of zeros."""
    for slot in _entries(a, j):
        zeros[a.variables[slot]] = a.values[slot]


@kernel
def part_in_span(a: Normals, r: Factor, members: Indices, j: int, column: Floats) -> float:
    """Gives the squared norm of aⱼ's projection on the span of A_B. column ← R⁻ᵀA_Bᵀaⱼ."""
    _half_solve(a, r, members, j, column)
    square = 0.0
    for entry in column:
        if entry != 0:
            square += entry**2
    return square


@kernel
def edge_weights(
    a: Normals, r: Factor, members: Indices, candidates: Indices, ones: Floats
) -> None:
    """Adds ‖A_B⁺aⱼ‖² to each candidate's entry of `ones`."""
    for k in range(len(candidates)):
        _half_solve(a, r, members, candidates[k], r.work)
        backward(r, r.work)
        for entry in r.work:
            ones[k] += entry**2


@kernel
def least_norm(
    a: Normals, r: Factor, members: Indices, b: Floats, tolerance: float, x: Floats
) -> None:
    """Finds the x of least norm with A_Bᵀx = b_B, with refinement."""
    step, change = r.work, a.work
    x[:], step[:] = 0, 0
    largest = 0.0
    for refinement in range(MOST_REFINEMENTS + 1):
        solved = True
        for j in members:
            entry = b[np.uint64(j)] - (_dot(a, j, x) if refinement else 0.0)
            step[a.places[np.uint64(j)]] = entry
            solved &= entry == 0
        if solved:
            break
        forward(r, step)
        backward(r, step)
        change[:] = 0
        for j in members:
            z = step[a.places[np.uint64(j)]]
            if z != 0:
                for slot in _entries(a, j):
                    change[a.variables[slot]] += z * a.values[slot]
        for i in range(len(x)):
            x[i] += change[i]
        largest = largest if refinement else _largest(x)
        if refinement and not _largest(change) > SETTLED * largest:
            break
    for i in range(len(x)):
        x[i] = 0 if abs(x[i]) <= tolerance * SPREAD * largest else x[i]


@kernel
def products(
    a: Normals, outside: Flags, v: Floats, b: Floats, tolerance: float, result: Floats
) -> None:
    """Writes aⱼᵀv − bⱼ for each j that `outside` marks, and 0 for the rest."""
    for j in range(len(b)):
        total = size = 0.0
        if outside[j]:
            total, size = -b[j], abs(b[j])
            for slot in _entries(a, j):
                term = a.values[slot] * v[a.variables[slot]]
                total, size = total + term, size + abs(term)
        result[j] = 0 if abs(total) <= tolerance * size else total
