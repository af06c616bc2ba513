"""Where A and R have their non-zeros under each ordering: the picture of a large run."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from sagitta.arithmetic.float_form import FloatForm
from sagitta.arithmetic.numbers import Array
from sagitta.arithmetic.sparse.orderings import factor_structure, order
from sagitta.model.problem import NormalForm


@dataclass(frozen=True)
class Pattern:
    shape: tuple[int, int]
    rows: Array
    columns: Array


def pattern_of_a(form: NormalForm, ordering: str) -> Pattern:
    """A has a row for each variable and a column for each constraint."""
    data = FloatForm.of(form)
    variables, constraints = order(data.normals, ordering)
    rows = np.argsort(variables)[data.normals.indices]
    return Pattern((len(form.c), len(form.b)), rows, np.argsort(constraints)[data.holders()])


def pattern_of_r(form: NormalForm, members: Iterable[int], ordering: str) -> Pattern:
    """The Cholesky factor of A_BᵀA_B, with the members in the order fixed for all constraints."""
    normals = FloatForm.of(form).normals
    constraints = order(normals, ordering)[1]
    working = constraints[np.isin(constraints, list(members))]
    structure = factor_structure(normals, working)
    assert structure is not None
    starts, columns = structure
    diagonal = np.arange(len(working))
    rows = np.append(diagonal, np.repeat(diagonal, np.diff(starts)))
    return Pattern((len(working), len(working)), rows, np.append(diagonal, columns))
