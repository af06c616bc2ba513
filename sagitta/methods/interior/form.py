"""The problem as Newton's method takes it: min gᵀu subject to Gu − s = h and s ≥ 0, in floats.

The equations are solved first, and so is any direction in which no constraint changes. What is
left of x is u, and G has independent columns. Rows and columns are scaled, which moves neither
the central path nor a Newton step.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sagitta.arithmetic.numbers import Array
from sagitta.model.problem import Problem

_RANK = 1e-11  # below this share of the largest, a singular value is 0


@dataclass(frozen=True, eq=False)
class Form:
    normals: Array  # G
    sides: Array  # h
    costs: Array  # g
    origin: Array  # x is origin + frame · u
    frame: Array
    rows: Array  # the constraint that each row of G stands for
    lengths: Array  # by which each has been divided
    flaw: str = ""  # what leaves nothing to iterate on: equations, line or point

    @classmethod
    def of(cls, problem: Problem) -> Form:
        """Raises OverflowError for a number that floats cannot hold."""
        given, n = problem.normal_form, problem.n
        a, b, c = (
            dense_normals(problem),
            np.array(given.b, dtype=float),
            np.array(given.c, dtype=float),
        )
        is_equation = np.array(given.equations, dtype=bool)
        sizes = _largest(a, 1)
        columns = _largest(a / sizes[:, None], 0)
        origin, frame, flaw = np.zeros(n), np.diag(1 / columns), ""
        if is_equation.any():
            held, sides = (a / sizes[:, None])[is_equation] @ frame, (b / sizes)[is_equation]
            solution = np.linalg.lstsq(held, sides, rcond=_RANK)[0]
            if abs(held @ solution - sides).max() > 1e-8 * abs(sides).max():
                flaw = "equations"
            origin, frame = frame @ solution, frame @ _spaces(held)[1]
        normals = a @ frame
        is_moved = _largest(normals, 1, 0) > _RANK * _largest(a / columns, 1)
        rows = np.flatnonzero(is_moved & ~is_equation)
        lengths = np.linalg.norm(normals[rows], axis=1)
        if not lengths.all():
            raise OverflowError
        seen, unseen = _spaces(normals[rows] / lengths[:, None])
        noise = _RANK * 100 * abs(c / columns).max()
        if unseen.size:
            flaw = flaw or ("line" if abs(c @ frame @ unseen).max() > noise else "")
            frame = frame @ seen
        costs = np.where(abs(c @ frame).max(initial=0) > noise, c @ frame, 0.0)
        flaw = flaw or ("" if frame.size else "point")
        sides = (b - a @ origin)[rows] / lengths
        return cls(
            a[rows] @ frame / lengths[:, None], sides, costs, origin, frame, rows, lengths, flaw
        )

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of slacks and of variables."""
        return len(self.sides), len(self.costs)

    @cached_property
    def size(self) -> float:
        """About how far the constraints lie from the origin."""
        return float(abs(self.sides).max(initial=0)) or 1.0

    @cached_property
    def unit(self) -> float:
        """A length that is small for this problem."""
        return float(min(abs(self.sides[abs(self.sides) > 1e-9 * self.size]), default=self.size))

    def x_at(self, u: Array) -> Array:
        return np.asarray(self.origin + self.frame @ u)

    def slacks(self, u: Array) -> Array:
        return np.asarray(self.normals @ u - self.sides)

    def solver(self, weights: Array) -> Solver:
        return Solver(np.asarray(np.linalg.qr(np.sqrt(weights)[:, None] * self.normals, "r")))

    def without_costs(self) -> Form:
        return replace(self, costs=0 * self.costs)

    def within(self, radius: float) -> Form:
        """Gives the same with a box around the origin."""
        k = self.shape[1]
        normals = np.vstack([self.normals, np.eye(k), -np.eye(k)])
        return replace(self, normals=normals, sides=np.append(self.sides, [-radius] * 2 * k))


@dataclass(frozen=True, eq=False)
class Solver:
    """Solves Gᵀ diag(weights) G v = r. R is from a QR factorisation, which loses fewer digits."""

    factor: Array

    def __call__(self, right: Array) -> Array:
        return np.asarray(np.linalg.solve(self.factor, np.linalg.solve(self.factor.T, right)))


def dense_normals(problem: Problem) -> Array:
    normals = np.zeros((problem.m, problem.n))
    for j, row in enumerate(problem.normal_form.rows):
        normals[j, [i for i, _ in row]] = [float(value) for _, value in row]
    return normals


def _largest(matrix: Array, axis: int, otherwise: float = 1) -> Array:
    """Gives the largest size in each row or column."""
    largest = abs(matrix).max(axis=axis, initial=0)
    return np.asarray(np.where(largest, largest, otherwise))


def _spaces(matrix: Array) -> tuple[Array, Array]:
    """Gives orthonormal bases of a matrix's row space and its null space, as columns."""
    if not matrix.size:
        return np.zeros((matrix.shape[1], 0)), np.eye(matrix.shape[1])
    _, values, right = np.linalg.svd(np.linalg.qr(matrix, mode="r"))
    rank = int((values > _RANK * values[0]).sum())
    return right[:rank].T, right[rank:].T
