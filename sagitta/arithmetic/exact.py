"""Exact arithmetic. Each step solves afresh: there is no error to avoid."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from sagitta.arithmetic.exact_matrices import Algebraics, Rationals
from sagitta.arithmetic.numbers import Array, ExactNumbers, Numbers
from sagitta.model.algebraic import Algebraic
from sagitta.model.numbers import Number
from sagitta.model.problem import NormalForm


class ExactWorkspace:
    """A working set in exact numbers, kept with the inverse of its Gram matrix."""

    def __init__(self, form: NormalForm) -> None:
        self.form = form
        self.numbers: Numbers = ExactNumbers()
        self.members: Array = np.zeros(0, dtype=int)
        self.trouble = ""
        self.c = self.numbers.array(form.c)
        self.b = self.numbers.array(form.b)
        self.squared_norms = self.numbers.array([sum(v * v for _, v in row) for row in form.rows])
        entries = (*form.c, *form.b, *(v for row in form.rows for _, v in row))
        self._field = (
            Algebraics() if any(isinstance(v, Algebraic) for v in entries) else Rationals()
        )
        self._rows = [{i: self._field.entry(v) for i, v in row} for row in form.rows]
        self._factor()

    def add(self, j: int) -> None:
        self.members = np.append(self.members, j)
        self._factor()

    def drop(self, j: int) -> None:
        self.members = self.members[self.members != j]
        self._factor()

    def project(self, v: Array) -> tuple[Array, Array | None]:
        y, miss = self.numbers.zeros(0), -v
        if len(self.members):
            column = self._weights(self._field.product(self._working, self._column(v)))
            y, miss = self._array(column), self._combined(column) - v
        return y, miss if miss.any() else None

    def express(self, j: int) -> tuple[Array, Array | None]:
        return self.project(self.numbers.array(self.form.normal(j)))

    def combination(self, j: int) -> Array | None:
        delta, miss = self.express(j)
        return delta if miss is None else None

    def point(self) -> Array:
        if not len(self.members):
            return self.numbers.zeros(len(self.c))
        return self._combined(self._weights(self._column(self.b[self.members])))

    def basic_point(self) -> Array:
        x = self.numbers.zeros(len(self.c))
        if len(self.members):
            field = self._field
            system = [[*self._normal(j), field.entry(self.b[j])] for j in self.members]
            rows = field.echelon(field.matrix(system))
            pivots = [next(i for i, value in enumerate(row) if value) for row in rows]
            x[pivots] = field.array(row[-1] for row in rows)
        return x

    def slopes(self, d: Array) -> Array:
        slopes = self._products(d)
        slopes[self.members] = Fraction(0)
        return slopes

    def residuals(self, x: Array) -> Array:
        return self._products(x) - self.b

    def edge_weights(self, candidates: Array) -> Array:
        edges = (self.express(j)[0] for j in candidates)
        return self.numbers.array([1 + sum(edge * edge) for edge in edges])

    def _products(self, v: Array) -> Array:
        """Gives aⱼᵀv for every j."""
        given = {i: self._field.entry(value) for i, value in enumerate(v) if value}
        return self._field.array(
            sum(value * given[i] for i, value in row.items() if i in given) for row in self._rows
        )

    def _factor(self) -> None:
        """Inverts the Gram matrix of the working normals."""
        if len(self.members):
            field = self._field
            self._working = field.matrix([self._normal(j) for j in self.members])
            self._gram_inverse = field.inverse(
                field.product(self._working, self._working.transpose())
            )

    def _normal(self, j: int) -> list[Any]:
        """Gives aⱼ as a dense list."""
        return [self._rows[j].get(i, 0) for i in range(len(self.c))]

    def _weights(self, column: Any) -> Any:
        """Multiplies a column by the inverse of the Gram matrix."""
        return self._field.product(self._gram_inverse, column)

    def _combined(self, weights: Any) -> Array:
        """Adds up the working normals with these weights."""
        return self._array(self._field.product(self._working.transpose(), weights))

    def _column(self, values: Sequence[Number] | Array) -> Any:
        """Makes a column matrix of values."""
        return self._field.matrix([[self._field.entry(v)] for v in values])

    def _array(self, column: Any) -> Array:
        """Turns a column matrix into an array."""
        return self._field.array(value for (value,) in column.tolist())
