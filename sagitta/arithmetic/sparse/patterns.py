"""Where A and R have their non-zeros under each ordering: the picture of a large run."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from sagitta.arithmetic.numbers import Array
from sagitta.arithmetic.sparse.structure import factor_structure
from sagitta.model.problem import NormalForm


@dataclass(frozen=True)
class Pattern:
    """Where a sparse matrix has its non-zero entries."""

    shape: tuple[int, int]
    rows: Array
    columns: Array


def pattern_of_a(form: NormalForm, ordering: str) -> Pattern:
    """Gives the pattern of A: a row for each variable, and a column for each constraint."""
    variables, constraints = _order(form, ordering)
    starts, indices = _entries(form)
    holders = np.repeat(np.arange(len(form.b)), np.diff(starts))
    rows, columns = np.argsort(variables)[indices], np.argsort(constraints)[holders]
    return Pattern((len(form.c), len(form.b)), rows, columns)


def pattern_of_r(form: NormalForm, members: Iterable[int], ordering: str) -> Pattern:
    """Gives the pattern of the Cholesky factor of A_BᵀA_B, in the constraints' fixed order."""
    constraints = _order(form, ordering)[1]
    working = constraints[np.isin(constraints, list(members))]
    structure = factor_structure(*_entries(form), working)
    assert structure is not None
    starts, columns = structure
    diagonal = np.arange(len(working))
    rows = np.append(diagonal, np.repeat(diagonal, np.diff(starts)))
    return Pattern((len(working), len(working)), rows, np.append(diagonal, columns))


def _entries(form: NormalForm) -> tuple[list[int], list[int]]:
    """Gives the normals' row starts and column indices."""
    starts = list(accumulate(map(len, form.rows), initial=0))
    return starts, [i for row in form.rows for i, _ in row]


def _order(form: NormalForm, ordering: str) -> tuple[Array, Array]:
    """Orders the variables and the constraints. The order as given needs no SciPy."""
    if ordering == "natural":
        return np.arange(len(form.c)), np.arange(len(form.b))
    from sagitta.arithmetic.float_form import FloatForm
    from sagitta.arithmetic.sparse.orderings import order

    return order(FloatForm.of(form).normals, ordering)
