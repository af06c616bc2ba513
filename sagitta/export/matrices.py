"""A run's numbers at one step, as SymPy matrices where the run is exact."""

from typing import Any

import numpy as np
from sympy import Matrix, Rational, sympify

from sagitta.engine.run import Run
from sagitta.model.numbers import Number, exact_value
from sagitta.story.detail import detail_of
from sagitta.story.method import wording_for
from sagitta.story.text.book_names import symbols_for


class StateMatrices(dict[str, Any]):
    """A step's matrices, by name. Its keys are attributes too, as in SciPy's results."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


def state_at(run: Run, step: int) -> StateMatrices:
    """Gives a step's matrices: SymPy's for an exact run, and NumPy's for floats."""
    with symbols_for(run.problem, run.notation.names):
        wording = wording_for(run)  # first, since it refuses a method that has no basis
        detail = detail_of(run, max(step, 1) - 1)
        state = detail.after if step else detail.before
        own = wording.matrices(state)
    form = run.problem.normal_form
    order = np.argsort(np.array(state.working, dtype=int))
    working = sorted(state.working)
    normals = np.array([form.normal(j) for j in working], dtype=object).reshape(-1, run.problem.n)
    parts = {"x": state.x, "y": state.y[order], "d": state.d, "A_B": normals.T} | own
    convert = _exact if run.arithmetic == "exact" else lambda array: array.astype(float)
    converted = {k: convert(v) if isinstance(v, np.ndarray) else v for k, v in parts.items()}
    return StateMatrices(working=[j + 1 for j in working], **converted)


def _exact(array: np.ndarray) -> Matrix:
    """Turns an array of exact numbers into a SymPy matrix."""
    rows, columns = array.shape if array.ndim == 2 else (len(array), 1)
    return Matrix(rows, columns, [_number(value) for value in array.flat])


def _number(value: Number) -> Any:
    """Turns an exact number into SymPy's."""
    if (exact := exact_value(value)) is not None:
        return Rational(exact.numerator, exact.denominator)
    return sympify(str(value))  # a sum of cosines, which we wrote ourselves
