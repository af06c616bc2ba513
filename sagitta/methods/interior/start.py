"""Where an interior-point run starts."""

from dataclasses import replace

import numpy as np

from sagitta.arithmetic.numbers import Array
from sagitta.engine.start import StartError
from sagitta.methods.interior import steps
from sagitta.methods.interior.centre import Centring, outside, with_multipliers
from sagitta.methods.interior.form import Form, dense_normals
from sagitta.methods.interior.options import InteriorOptions
from sagitta.methods.interior.path import Path
from sagitta.model.problem import Problem

PICTURED = 3  # variables, up to which a run starts inside


def begin(path: Path, options: InteriorOptions) -> None:
    """Gives a path its form and its first iterate, and its ending if it needs no step."""
    problem = path.problem
    path.form = form = Form.of(problem)
    path.ending, centring, u = form.flaw, Centring(form), None
    if options.start_at:
        u, path.start = _chosen(problem, centring, options.point), "chosen"
    elif form.flaw:
        return
    elif problem.n <= PICTURED or path.direction == "affine":
        u, path.start = centring.start()
    else:
        path.start = "no-picture"
    path.centring_steps = centring.steps
    if u is None and path.direction == "affine":
        path.direction = "newton"
    first = outside(form) if u is None else with_multipliers(form, u)
    if path.direction == "affine":
        first = replace(first, y=steps.dikins_move(form, first.s)[1])
    if not first.is_finite:
        raise OverflowError
    path.iterates.append(first)
    if u is not None and not form.costs.any():
        path.ending = "constant"


def _chosen(problem: Problem, centring: Centring, point: list[float]) -> Array:
    """Gives the user's start in the form's variables, and refuses one that is not inside."""
    form, n = centring.form, problem.n
    if len(point) != n:
        raise StartError(f"the point to start at needs {n} entries, not {len(point)}")
    given = problem.normal_form
    residuals = dense_normals(problem) @ point - np.array(given.b, dtype=float)
    for j, (residual, is_equation) in enumerate(zip(residuals, given.equations, strict=True)):
        if abs(residual) > 1e-9 * form.size if is_equation else j in form.rows and residual <= 0:
            cause = "does not satisfy" if is_equation or residual else "lies on"
            raise StartError(
                f"the point to start at {cause} constraint {j + 1}",
                hint="Choose one strictly inside.",
            )
    u = np.linalg.lstsq(form.frame, point - form.origin)[0]
    if form.flaw or not centring.is_inside(u):
        raise StartError("a run cannot start at that point", hint="Choose one further inside.")
    return u
