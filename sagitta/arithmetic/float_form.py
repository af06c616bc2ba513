"""The data of (P), rounded to floats once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, starmap
from operator import truediv
from typing import cast

import numpy as np
from scipy.sparse import csr_array

from sagitta.arithmetic.numbers import Array
from sagitta.model.numbers import Number
from sagitta.model.problem import NormalForm


@dataclass(frozen=True)
class FloatForm:
    """A problem's normal form in floats, with sparse normals."""

    c: Array
    normals: csr_array  # row j is aⱼ
    b: Array

    @classmethod
    def of(cls, form: NormalForm) -> FloatForm:
        """Rounds a normal form to floats."""
        entries = (
            _rounded([value for row in form.rows for _, value in row]),
            np.array([i for row in form.rows for i, _ in row], dtype=np.int32),
            np.array(list(accumulate(map(len, form.rows), initial=0)), dtype=np.int32),
        )
        normals = csr_array(entries, shape=(len(form.b), len(form.c)))
        return cls(_rounded(form.c), normals, _rounded(form.b))

    def constraint_of_entries(self) -> Array:
        """Gives the constraint of each stored entry."""
        return np.repeat(np.arange(len(self.b)), np.diff(self.normals.indptr))

    def squared_norms(self) -> Array:
        """Gives ‖aⱼ‖² for every j."""
        with np.errstate(over="ignore"):  # the workspaces look for an infinite one
            return np.bincount(
                self.constraint_of_entries(), self.normals.data**2, len(self.b)
            ).astype(float)

    def normal(self, j: int) -> Array:
        """Gives aⱼ as a dense array."""
        entries = slice(self.normals.indptr[j], self.normals.indptr[j + 1])
        dense = np.zeros(len(self.c))
        dense[self.normals.indices[entries]] = self.normals.data[entries]
        return dense


def _rounded(values: Sequence[Number]) -> Array:
    """Rounds values to an array of floats."""
    if set(map(type, values)) != {Fraction}:
        return np.array(values, dtype=float)
    # float() takes three times as long.
    ratios = map(Fraction.as_integer_ratio, cast(Sequence[Fraction], values))
    return np.fromiter(starmap(truediv, ratios), float, len(values))
