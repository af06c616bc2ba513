"""Floating point on a dense factorisation A_B = QR that is updated at each step."""

import numpy as np
from scipy.linalg import lapack, qr_delete

from sagitta.arithmetic.echelon import basic_point
from sagitta.arithmetic.float_form import FloatForm
from sagitta.arithmetic.numbers import SPREAD, Array, FloatNumbers, Numbers
from sagitta.arithmetic.workspace import DEPENDENT, OVERFLOW, BackEndError
from sagitta.model.problem import NormalForm
from sagitta.model.settings import ArithmeticSettings

LARGEST_Q = 30_000_000
EPSILON = float(np.finfo(float).eps)


class DenseWorkspace:
    """A working set in dense floats, kept as a QR factorisation in buffers of the final size."""

    def __init__(self, form: NormalForm, settings: ArithmeticSettings) -> None:
        n, most = len(form.c), min(len(form.c), len(form.b))
        if n * most > LARGEST_Q:
            raise BackEndError(
                f"float arithmetic would need a dense factor of more than {LARGEST_Q:,} entries",
                hint="Only sparse arithmetic takes such a size, and only if R stays sparse.",
            )
        self._floats = FloatNumbers(settings.tolerance)
        self.numbers: Numbers = self._floats
        self.members: Array = np.zeros(0, dtype=int)
        self._data = FloatForm.of(form)
        self.c, self._b = self._data.c, self._data.b
        self.squared_norms = self._data.squared_norms()
        self.trouble = "" if np.isfinite(self.squared_norms).all() else OVERFLOW
        self._lengths = np.sqrt(self.squared_norms)
        self._rows, self._row_sizes = self._data.normals, abs(self._data.normals)
        self._columns, self._column_sizes = self._rows.T, self._row_sizes.T
        self._q = np.zeros((n, most), order="F")
        self._r = np.zeros((most, most), order="F")

    def add(self, j: int) -> None:
        """Adds a column to the QR factors. Gram–Schmidt twice keeps Q orthogonal."""
        k = len(self.members)
        q, rest, column = self._q[:, :k], self._data.normal(j), np.zeros(k)
        for _ in range(2):
            part = rest @ q
            rest, column = rest - q @ part, column + part
        length = np.linalg.norm(rest)
        if k == len(self._r) or not length > EPSILON**2 * self._lengths[j]:
            self.trouble = self.trouble or DEPENDENT
            return
        self._q[:, k], self._r[:k, k], self._r[k, :k] = rest / length, column, 0
        self._r[k, k] = length
        self.members = np.append(self.members, j)

    def drop(self, j: int) -> None:
        """Removes a column from the QR factors."""
        k, kept = len(self.members), self.members != j
        q, r = self._q[:, :k], self._r[:k, :k]
        q, r = qr_delete(q, r, int(kept.argmin()), 1, "col", overwrite_qr=True, check_finite=False)
        if not (np.may_share_memory(q, self._q) and np.may_share_memory(r, self._r)):
            self._q[:, : k - 1], self._r[: k - 1, : k - 1] = q[:, : k - 1], r[: k - 1]
        self.members = self.members[kept]

    def project(self, v: Array) -> tuple[Array, Array | None]:
        """Solves A_B y ≈ v by least squares, and gives what it misses by."""
        q = self._q[:, : len(self.members)]
        y = self._solve(v @ q)
        miss = self._columns @ self._spread(y) - v
        inside = miss @ q
        y -= self._solve(inside)
        sizes = self._column_sizes @ self._spread(abs(y)) + abs(v)
        floor = SPREAD * sizes.max()
        y = self._floats.clean(y, floor / self._lengths[self.members])
        if len(self.members) == len(v):
            return y, None
        miss -= q @ inside
        if not self._floats.clean(miss, sizes + floor).any():
            return y, None
        return y, self._floats.clean(miss, SPREAD * (sizes + abs(miss).max()))

    def express(self, j: int) -> tuple[Array, Array | None]:
        return self.project(self._data.normal(j))

    def combination(self, j: int) -> Array | None:
        delta, miss = self.express(j)
        return delta if miss is None else None

    def point(self) -> Array:
        q, x = self._q[:, : len(self.members)], np.zeros(len(self.c))
        for _ in range(2):
            x += q @ self._solve((self._b - self._rows @ x)[self.members], transposed=True)
        return self._floats.clean(x, SPREAD * abs(x).max())

    def basic_point(self) -> Array:
        if len(self.members) == len(self.c):
            return self.point()
        return basic_point(self._data, self.members, self._floats)

    def slopes(self, d: Array) -> Array:
        return self._outside(self._rows @ d, self._row_sizes @ abs(d), d)

    def residuals(self, x: Array) -> Array:
        return self._outside(self._rows @ x - self._b, self._row_sizes @ abs(x) + abs(self._b), x)

    def edge_weights(self, candidates: Array) -> Array:
        parts = self._rows[candidates] @ self._q[:, : len(self.members)]
        return 1 + (self._solve(parts.T) ** 2).sum(axis=0)

    def _outside(self, products: Array, sizes: Array, vector: Array) -> Array:
        """Clears the products of the working constraints, and rounding errors."""
        products[self.members] = 0
        return self._floats.clean(products, sizes)

    def _spread(self, values: Array) -> Array:
        """Spreads values of the working constraints over all constraints."""
        by_constraint = np.zeros(len(self._b))
        by_constraint[self.members] = values
        return by_constraint

    def _solve(self, v: Array, *, transposed: bool = False) -> Array:
        """Solves a system in R, or in its transpose."""
        if not len(v):
            return v
        # Whole columns of the buffer, which LAPACK takes without a copy.
        return lapack.dtrtrs(self._r[:, : len(v)], v, trans=int(transposed))[0]
