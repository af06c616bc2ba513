"""The functions that scripts and notebooks call."""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from math import inf, isfinite
from numbers import Integral, Rational, Real
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from sagitta import catalogue
from sagitta.engine import run as engine
from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure
from sagitta.model import limits
from sagitta.model.errors import InputError
from sagitta.model.problem import Constraint, Problem, Relation, terms_of
from sagitta.model.settings import DEFAULT_LIMIT


class Run(engine.Run):
    """The result of a solve. As the last line of a notebook's cell, it shows as the player.

    >>> run = solve("max 3x + 2y; x + y <= 4; x <= 3; x, y >= 0")
    >>> run
    <Run of typed: optimal, objective 11, 2 iterations>
    >>> run.x
    {'x': Fraction(3, 1), 'y': Fraction(1, 1)}
    >>> run.steps[0]
    Step(kind='add', entering=1, leaving=())
    >>> run.to_dict()["shadow_prices"]
    ['2', '1', '0', '0']
    """

    def figure(self, step: int | None = None) -> Any:
        """The picture after a step, by default the last, as a Plotly figure in 2D or 3D.

        >>> figure = solve("max 3x + 2y; x + y <= 4; x <= 3; x, y >= 0").figure(1)
        >>> figure.update_traces(line_color="black", selector={"meta": "working"}).layout.title.text
        'Descent phase · Iteration 1 · add: the effect'
        """
        from sagitta.export.figure import plotly_figure
        from sagitta.story.detail import window
        from sagitta.story.show import tell

        step = self._checked(step)
        show = tell([self], window(self.problem, step))
        (story,) = show["stories"]
        frame = next(frame for frame in story["frames"] if frame["position"] == 2 * step)
        return plotly_figure(show["stage"], story, frame)

    def state(self, step: int | None = None) -> Any:
        """x, y, d and A_B after a step, and the tableau if the method has one.

        They are SymPy matrices if the run is exact, and otherwise NumPy arrays.

        >>> state = solve("max 3x + 2y; x + y <= 4; x <= 3; x, y >= 0").state(1)
        >>> state.working, state.d.T
        ([1], Matrix([[1/2, -1/2]]))
        """
        from sagitta.export.matrices import state_at

        return state_at(self, self._checked(step))

    def _checked(self, step: int | None) -> int:
        """Steps count as in the player: 0 is the start, and the verdict is the last."""
        last = len(self.record.events)
        if step is not None and not (isinstance(step, Integral) and 0 <= step <= last):
            raise InputError(f"there is no step {step!r}", hint=f"The steps go from 0 to {last}.")
        return last if step is None else int(step)

    def _repr_html_(self) -> str:
        from sagitta.export.html import notebook_html

        return notebook_html(self)


def solve(
    problem: str | PathLike[str] | Problem,
    *,
    method: str = "sagitta",
    options: str = "tnnnt",
    enter: str | None = None,
    arithmetic: str = "auto",
    point: str = "min-norm",
    ties: str = "all",
    drop: str = "most-negative",
    guard: bool = True,
    limit: int = DEFAULT_LIMIT,
    tolerance: float | None = None,
    ordering: str = "colmmd",
    scaling: str = "noscale",
) -> Run:
    """Solves typed text, a catalogue name, a file given as a Path, or a Problem.

    >>> solve("max 3x + 2y; x + y <= 4; x <= 3; x, y >= 0").objective
    Fraction(11, 1)
    >>> solve("max 3x + 2y; x + y <= 4; x <= 3; x, y >= 0", method="simplex").steps[0].kind
    'pivot'
    """
    settings = configure(
        method, options, enter=enter, arithmetic=arithmetic, point=point, ties=ties, drop=drop,
        guard=guard, limit=limit, tolerance=tolerance, ordering=ordering, scaling=scaling,
    )  # fmt: skip
    run = solve_problem(load(problem), settings)
    return Run(run.problem, run.settings, run.record, run.notes)


def load(problem: str | PathLike[str] | Problem, *, relax: bool = False) -> Problem:
    """Reads a problem without solving it. A string is never taken for a file's name.

    >>> problem = load("max 3x + 2y; x + y <= 4; x <= 3; x, y >= 0")
    >>> problem.sense, problem.variables, problem.m
    ('max', ('x', 'y'), 4)
    >>> try:
    ...     load("max 3x + 2y; x * y <= 4")
    ... except InputError as error:
    ...     error.code, error.line, error.column
    ('not-linear', 1, 16)
    """
    if isinstance(problem, Problem):
        return problem
    if isinstance(problem, str):
        if catalogue.is_name(problem) or re.fullmatch(r"[\w-]+", problem):
            return catalogue.load(problem)
        from sagitta.formats import read_text

        return read_text(problem, relax=relax).problem
    if not isinstance(problem, PathLike):
        raise InputError(f"a problem is text, a name, a Path or a Problem, not {type(problem)}")
    from sagitta.formats import read_bytes

    return read_bytes(file_bytes(Path(problem)), str(problem), relax=relax).problem


def file_bytes(path: Path) -> bytes:
    """Reads one byte past the limit at most, so that the reader can refuse a larger file."""
    try:
        with path.open("rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    **settings: Any,
) -> Run:
    """Minimises cᵀx subject to A_ub x ≤ b_ub, A_eq x = b_eq and the bounds, as SciPy does.

    A float stands for the decimal that it prints as, so 0.1 is 1/10. Further keywords are those
    of `solve`.

    >>> linprog([-3, -2], A_ub=[[1, 1], [1, 0]], b_ub=[4, 3]).x
    {'x1': Fraction(3, 1), 'x2': Fraction(1, 1)}
    """
    costs = _vector(c, "c")
    n = len(costs)
    constraints = (
        *_rows(A_ub, b_ub, "<=", "ub", n),
        *_rows(A_eq, b_eq, "=", "eq", n),
        *_bounds(bounds, n),
    )
    names = tuple(f"x{i + 1}" for i in range(n))
    return solve(Problem(names, tuple(costs), constraints, name="linprog"), **settings)


def _exact(value: Any, where: str) -> Fraction:
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, Real | Decimal) and isfinite(value):
        return Fraction(str(value))
    raise InputError(f"{where} must hold finite numbers, not {value!r}")


def _vector(values: Any, where: str) -> list[Fraction]:
    array = np.array([] if values is None else values, dtype=object).squeeze()
    if array.ndim > 1:
        raise InputError(f"{where} must have one dimension, not {array.ndim}")
    return [_exact(value, where) for value in array.reshape(-1)]


def _rows(matrix: Any, rhs: Any, relation: Relation, suffix: str, n: int) -> Iterator[Constraint]:
    where, b = f"A_{suffix}", _vector(rhs, f"b_{suffix}")
    sparse = hasattr(matrix, "tolil")
    matrix = matrix.tolil() if sparse else np.array([] if matrix is None else matrix, dtype=object)
    if matrix.shape != (len(b), n) and (b or matrix.shape[:1] != (0,)):
        raise InputError(
            f"{where} has shape {matrix.shape}, but b_{suffix} and c call for {(len(b), n)}"
        )
    for j, value in enumerate(b):
        pairs = zip(matrix.rows[j], matrix.data[j], strict=True) if sparse else enumerate(matrix[j])
        yield Constraint(terms_of({i: _exact(v, where) for i, v in pairs}), relation, value)


def _bounds(bounds: Any, n: int) -> Iterator[Constraint]:
    if hasattr(bounds, "lb"):
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    pairs = np.array((0, None) if bounds is None or not np.size(bounds) else bounds, dtype=object)
    if pairs.shape not in ((2,), (1, 2), (n, 2)):
        raise InputError(f"bounds must be one (lower, upper) pair, or {n} of them")
    for i, (lower, upper) in enumerate(np.broadcast_to(pairs, (n, 2))):
        sides: tuple[tuple[Any, Relation, float], ...] = ((lower, ">=", -inf), (upper, "<=", inf))
        for value, relation, unbounded in sides:
            if value is not None and value == value and value != unbounded:  # NaN: no bound
                yield Constraint(((i, Fraction(1)),), relation, _exact(value, "bounds"))
