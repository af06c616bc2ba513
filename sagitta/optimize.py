"""SciPy's `linprog`, call and result, solved by Sagitta."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from math import inf
from sys import maxsize
from time import monotonic
from typing import Any
from warnings import warn

import numpy as np

from sagitta.api import Run
from sagitta.engine.method import DEFAULT_LIMIT, Settings
from sagitta.engine.record import RecordOptions
from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure_for
from sagitta.model.errors import InputError
from sagitta.model.notation import take_notation
from sagitta.model.numbers import Number, as_fraction
from sagitta.model.problem import Problem

__all__ = ["linprog"]

_SCIPYS_METHODS = ("highs", "highs-ds", "highs-ipm", "interior-point", "revised simplex")
# The methods with which SciPy warns of `integrality`, and solves the relaxation.
_CONTINUOUS_ONLY = ("highs-ds", "highs-ipm", "interior-point", "revised simplex", "simplex")
_SCIPYS_OPTIONS = {
    *("maxiter", "time_limit", "disp", "presolve", "tol", "autoscale", "rr", "rr_method", "bland"),
    *("dual_feasibility_tolerance", "primal_feasibility_tolerance", "ipm_optimality_tolerance"),
    *("simplex_dual_edge_weight_strategy", "mip_rel_gap", "mip_max_nodes", "maxupdate", "mast"),
    *("pivot", "alpha0", "beta", "sparse", "lstsq", "sym_pos", "cholesky", "pc", "ip"),
    "permc_spec",
}
_ENDINGS = {
    "optimal": (0, "Optimization terminated successfully."),
    "limit": (1, "Iteration or time limit reached."),
    "cycle": (1, "The method cycled."),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
    "numerical-failure": (4, "Numerical difficulties encountered."),
}
_PARTS = ("ineqlin", "eqlin", "lower", "upper")
_NOISY = 10**12  # a float with a longer denominator than this was computed, not typed


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str = "highs",
    callback: Callable[[Any], object] | None = None,
    options: Mapping[str, Any] | str | None = None,
    x0: Any = None,
    integrality: Any = None,
    **flags: Any,
) -> Any:
    """Gives SciPy's `OptimizeResult`, in floats, with Sagitta's `Run` as its `run`.

    SciPy's names for a method mean the Sagitta method, except "simplex", or with `integrality`
    branch and bound. Of its `options`, `maxiter`, `mip_max_nodes`, `time_limit` and `disp` count.
    As in SciPy, a limit of 1e20 or more is none.
    Further keywords are those of `sagitta.solve`.

    >>> result = linprog([-3, -2], A_ub=[[1, 1], [1, 0]], b_ub=[4, 3])
    >>> result.status, result.fun, result.x, result.ineqlin.marginals
    (0, -11.0, array([3., 1.]), array([-2., -1.]))
    """
    from sagitta.formats.arrays import problem_and_counts

    name = str(method).lower()
    if np.any(integrality) and name in _CONTINUOUS_ONLY:
        _warn(f"The method {name!r} ignores integrality, so this solves the relaxation.")
        integrality = None
    if isinstance(options, str):  # the article's letters
        flags["options"], options = options, None
    options = {key: value for key, value in (options or {}).items() if value is not None}
    if unknown := options.keys() - _SCIPYS_OPTIONS:
        _warn(f"Unknown options: {', '.join(sorted(map(repr, unknown)))}.")
    flags.setdefault("limit", int(min(options.get("maxiter", DEFAULT_LIMIT), maxsize)))
    notation = take_notation(flags)
    problem, *counts = problem_and_counts(c, A_ub, b_ub, A_eq, b_eq, bounds)
    problem = replace(problem, integers=_integers(integrality, problem.n))
    if problem.integers and "mip_max_nodes" in options:
        flags["limit"] = options["mip_max_nodes"]
    settings = configure_for(problem, None if name in _SCIPYS_METHODS else name, **flags)
    run = replace(_solved(problem, settings, options.get("time_limit", inf)), notation=notation)
    if callback:
        _call_back(callback, run, counts)
    result = _scipy_result(run, counts)
    if options.get("disp"):
        print(result.message)
    return result


def _integers(integrality: Any, n: int) -> tuple[int, ...]:
    if not np.any(integrality):
        return ()
    if not np.isin(integrality, (0, 1)).all() or np.size(integrality) not in (1, n):
        raise InputError("integrality must be 0 or 1, for all variables or for each")
    return tuple(np.flatnonzero(np.broadcast_to(np.ravel(integrality), n)).tolist())


def _warn(message: str) -> None:
    from scipy.optimize import OptimizeWarning

    warn(message, OptimizeWarning, stacklevel=3)


def _solved(problem: Problem, settings: Settings, seconds: float) -> Run:
    """Solves, and again to a tolerance if computed floats miss an optimum only by rounding."""
    deadline = monotonic() + seconds
    watch = RecordOptions(
        stop=lambda _: "the time limit was reached" if monotonic() >= deadline else None
    )
    run = solve_problem(problem, settings, watch)
    is_noisy = any(as_fraction(v).denominator > _NOISY for v in problem.numbers)
    may_round = settings.arithmetic != "exact" and "float" in settings.method.arithmetics
    if run.status in ("infeasible", "unbounded") and is_noisy and may_round:
        rounded = replace(problem, float_only="its data are rounded floats")
        again = solve_problem(rounded, settings, watch)
        run = again if again.status == "optimal" else run
    return Run.of(run)


def _scipy_result(run: Run, counts: Sequence[int]) -> Any:
    from scipy.optimize import OptimizeResult

    status, message = _ENDINGS[run.status]
    result = OptimizeResult(
        message=" ".join([message, *run.notes]),
        success=status == 0,
        status=status,
        nit=run.iterations,
        crossover_nit=0,
        run=run,
    )
    if run.certificate is None or run.objective is None:
        empty = {part: OptimizeResult(residual=None, marginals=None) for part in _PARTS}
        return OptimizeResult(result, x=None, fun=None, slack=None, con=None, **empty)
    x, prices = run.certificate.x, run.shadow_prices or [0] * run.problem.m
    is_integer = bool(run.problem.integers)
    result |= _point_fields(run.problem, x, counts) | {
        "mip_node_count": run.iterations if is_integer else 0,
        "mip_dual_bound": float(run.objective) if is_integer else 0.0,
        "mip_gap": 0.0,
    }
    inequalities, rows = counts[0], sum(counts)
    result.ineqlin = OptimizeResult(residual=result.slack, marginals=_floats(prices[:inequalities]))
    result.eqlin = OptimizeResult(residual=result.con, marginals=_floats(prices[inequalities:rows]))
    for part in ("lower", "upper"):
        result[part] = OptimizeResult(residual=np.full(len(x), inf), marginals=np.zeros(len(x)))
    for row, price in zip(run.problem.constraints[rows:], prices[rows:], strict=True):
        side, i = result["lower" if row.relation == ">=" else "upper"], row.terms[0][0]
        side.residual[i], side.marginals[i] = row.sign * (x[i] - row.rhs), price
    return result


def _point_fields(problem: Problem, x: Sequence[Number], counts: Sequence[int]) -> dict[str, Any]:
    gaps = _floats([row.rhs - row.left_side(x) for row in problem.constraints[: sum(counts)]])
    slack, con = gaps[: counts[0]], gaps[counts[0] :]
    return {"x": _floats(x), "fun": float(problem.value_at(x)), "slack": slack, "con": con}


def _call_back(callback: Callable[[Any], object], run: Run, counts: Sequence[int]) -> None:
    """Calls the callback once for each iteration, after the solve."""
    from scipy.optimize import OptimizeResult

    from sagitta.story.detail import with_detail

    details = with_detail(run, range(len(run.record.events))).record.details
    states = (detail.after for k, detail in details.items() if run.record.events[k].counts)
    for nit, state in enumerate(states, 1):
        phase = 1 if (state.residuals < 0).any() else 2
        values = _point_fields(run.problem, state.x.tolist(), counts)
        values |= {"nit": nit, "phase": phase, "complete": run.certified and nit == run.iterations}
        callback(OptimizeResult(values, status=0, success=False, message=""))


def _floats(values: Sequence[Number]) -> Any:
    return np.array(values, dtype=float) + 0.0
