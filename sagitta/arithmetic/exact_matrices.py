"""The few matrix operations of exact arithmetic, for fractions and for algebraic numbers."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat

from sagitta.arithmetic.numbers import Array
from sagitta.model.numbers import Number


class Rationals:
    """Matrices of fractions, by FLINT."""

    def entry(self, value: Any) -> Any:
        return fmpq(value.numerator, value.denominator)

    def array(self, entries: Iterable[Any]) -> Array:
        return np.array([Fraction(int(v.numerator), int(v.denominator)) for v in entries], object)

    def matrix(self, rows: Sequence[Sequence[Any]]) -> Any:
        return fmpq_mat(rows)

    def product(self, left: Any, right: Any) -> Any:
        return left * right

    def inverse(self, matrix: Any) -> Any:
        """Raises ZeroDivisionError if there is none."""
        return matrix.inv()

    def echelon(self, matrix: Any) -> list[list[Any]]:
        """Gives the rows of the reduced form."""
        return matrix.rref()[0].tolist()


class Algebraics(Rationals):
    """Algebraic numbers and fractions side by side, in arrays. FLINT has no such matrices."""

    def entry(self, value: Number) -> Any:
        return value

    def array(self, entries: Iterable[Any]) -> Array:
        return np.array([Fraction(v) if isinstance(v, int) else v for v in entries], object)

    def matrix(self, rows: Sequence[Sequence[Any]]) -> Any:
        return np.array([self.array(row) for row in rows], object)

    def product(self, left: Any, right: Any) -> Any:
        return left @ right

    def inverse(self, matrix: Any) -> Any:
        """Inverts a matrix by row reduction."""
        size = len(matrix)
        rows = self.echelon(np.hstack([matrix, self.matrix(np.eye(size, dtype=int).tolist())]))
        if not rows[-1][size - 1]:
            raise ZeroDivisionError("the matrix is singular")
        return self.matrix([row[size:] for row in rows])

    def echelon(self, matrix: Any) -> list[list[Any]]:
        """Gives the rows of the reduced row echelon form."""
        done: list[Array] = []
        rest = list(matrix)
        for column in range(matrix.shape[1]):
            if (k := next((k for k, row in enumerate(rest) if row[column]), None)) is None:
                continue
            pivot = rest[k] * (1 / rest.pop(k)[column])
            done, rest = (
                [row - pivot * row[column] if row[column] else row for row in rows]
                for rows in (done, rest)
            )
            done.append(pivot)
        return [list(row) for row in (*done, *rest)]
