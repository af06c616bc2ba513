"""Exact arithmetic on SymPy's DomainMatrix. Each step solves afresh: there is no error to avoid."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from sympy import QQ
from sympy.polys.domains.field import Field
from sympy.polys.matrices import DomainMatrix

from sagitta.arithmetic.numbers import Array, ExactNumbers, Numbers
from sagitta.model.algebraic import Algebraic
from sagitta.model.problem import NormalForm, Number


class _Cosines(Field):
    """Lets DomainMatrix hold Algebraics and Fractions side by side, as they are."""

    dtype = object
    zero = Fraction(0)
    one = Fraction(1)
    rep = "cosines"

    def __init__(self) -> None:
        """Domain's own constructor only raises."""


class ExactWorkspace:
    def __init__(self, form: NormalForm) -> None:
        self.form = form
        self.numbers: Numbers = ExactNumbers()
        self.members: Array = np.zeros(0, dtype=int)
        self.trouble = ""
        self.c = self.numbers.array(form.c)
        self.b = self.numbers.array(form.b)
        self.squared_norms = self.numbers.array([sum(v * v for _, v in row) for row in form.rows])
        entries = (*form.c, *form.b, *(v for row in form.rows for _, v in row))
        self._domain = _Cosines() if any(isinstance(v, Algebraic) for v in entries) else QQ
        self._rows = DomainMatrix.from_dod(
            {j: {i: self._enter(v) for i, v in row} for j, row in enumerate(form.rows)},
            (len(form.rows), len(form.c)),
            self._domain,
        )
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
            column = self._gram_inverse * (self._working * self._column(v))
            y, miss = self._array(column), self._array(self._working.transpose() * column) - v
        return y, miss if miss.any() else None

    def express(self, j: int) -> tuple[Array, Array | None]:
        return self.project(self.numbers.array(self.form.normal(j)))

    def combination(self, j: int) -> Array | None:
        delta, miss = self.express(j)
        return delta if miss is None else None

    def point(self) -> Array:
        if not len(self.members):
            return self.numbers.zeros(len(self.c))
        z = self._gram_inverse * self._column(self.b[self.members])
        return self._array(self._working.transpose() * z)

    def basic_point(self) -> Array:
        x = self.numbers.zeros(len(self.c))
        if len(self.members):
            echelon, pivots = self._working.hstack(self._column(self.b[self.members])).rref()
            x[list(pivots)] = self._array(echelon[:, len(x) :])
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
        return self._array(self._rows.matmul(self._column(v).to_sparse()))

    def _factor(self) -> None:
        if len(self.members):
            self._working = self._rows.extract(self.members.tolist(), range(len(self.c))).to_dense()
            gram = self._working * self._working.transpose()
            self._gram_inverse = DomainMatrix.from_rep(gram.rep.inv())

    def _enter(self, value: Number) -> Any:
        return QQ(value.numerator, value.denominator) if self._domain is QQ else value

    def _column(self, values: Sequence[Number] | Array) -> DomainMatrix:
        return DomainMatrix([[self._enter(v)] for v in values], (len(values), 1), self._domain)

    def _array(self, column: DomainMatrix) -> Array:
        values = column.to_list_flat()
        if self._domain is QQ:
            values = [Fraction(int(v.numerator), int(v.denominator)) for v in values]
        return np.array(values, dtype=object)
