"""The shadow of the region that the shadow vertex rule follows, and the path along its outline."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction

from sagitta.engine.run import Run
from sagitta.model.numbers import Number
from sagitta.model.problem import Constraint, Problem, terms_of
from sagitta.story.detail import SMALL_PROBLEM, window, with_detail
from sagitta.story.picture.marks import drawn
from sagitta.story.schema import Shadow
from sagitta.verify.budget import Budget, TooMuchWorkError
from sagitta.verify.exact_basis import ExactBasis
from sagitta.verify.rationals import exact, fraction, rational

_MOST_SECONDS = 1.0
Point = tuple[Fraction, Fraction]
Affine = tuple[list[Fraction], Fraction]  # a coefficient for each variable, and a constant


def shadow_of(run: Run) -> Shadow | None:
    """Casts the region on the plane of −dᵀx and the objective. None before it has a vertex."""
    problem = run.problem
    if problem.m * problem.n > SMALL_PROBLEM:
        return None
    details = with_detail(run, window(problem)).record.details
    pivots = (k for k, each in details.items() if each.move.kind in ("pivot", "unbounded"))
    first = next((k for k in pivots if details[k].before.phase == "phase-2"), None)
    if first is None:
        return None
    dictionary, form = details[first].before.dictionary, problem.normal_form
    across, constant = [Fraction(0)] * problem.n, Fraction(0)
    for variable in (dictionary.variables[v] for v in dictionary.nonbasic):
        if variable.constraint is not None and not variable.is_artificial:
            scale = Fraction(rational(variable.scale))
            constant -= scale * rational(form.b[variable.constraint])
            for i, value in form.rows[variable.constraint]:
                across[i] += scale * rational(value)
    upwards = [Fraction(rational(c)) for c in problem.objective]
    axes = ((across, constant), (upwards, Fraction(rational(problem.constant))))
    states = [details[first].before, *(each.after for k, each in details.items() if k >= first)]
    path = [_cast(axes, list(state.x)) for state in states]
    try:
        outline = _outline(problem, axes) or _outline(_cut_off(problem, axes, path), axes)
    except TooMuchWorkError:
        outline = []
    return {"first": first, "path": drawn(path), "outline": drawn(outline)}


def _cast(axes: Sequence[Affine], x: Sequence[Number]) -> Point:
    across, up = (
        sum((a * rational(v) for a, v in zip(row, x, strict=True)), constant)
        for row, constant in axes
    )
    return across, up


def _cut_off(problem: Problem, axes: Sequence[Affine], path: Sequence[Point]) -> Problem:
    """Bounds a region whose shadow has no end, a little beyond the path."""
    rows = list(problem.constraints)
    for (row, constant), values in zip(axes, zip(*path, strict=True), strict=True):
        room = (max(values) - min(values)) / 2 or 1
        rows.append(Constraint(terms_of(row), ">=", min(values) - room - constant))
        rows.append(Constraint(terms_of(row), "<=", max(values) + room - constant))
    return replace(problem, constraints=tuple(rows))


class _EndlessError(Exception):
    """The shadow has no end in some direction."""


def _outline(problem: Problem, axes: Sequence[Affine]) -> list[Point]:
    """Lists the shadow's corners in turn. Empty if it has no end."""
    basis = ExactBasis(problem.normal_form, (), Budget(_MOST_SECONDS))
    if basis.reach_region():
        return []

    def farthest(across: Fraction, up: Fraction) -> Point:
        basis.c = [exact(-across * a - up * b) for a, b in zip(axes[0][0], axes[1][0], strict=True)]
        if basis.optimise():
            raise _EndlessError
        return _cast(axes, list(map(fraction, basis.x)))

    try:
        ends = [farthest(Fraction(a), Fraction(b)) for a, b in ((1, 0), (0, 1), (-1, 0), (0, -1))]
        sides = zip(ends, [*ends[1:], ends[0]], strict=True)
        return [corner for p, q in sides for corner in _corners(p, q, farthest)] or ends[:1]
    except _EndlessError:
        return []


def _corners(p: Point, q: Point, farthest: Callable[[Fraction, Fraction], Point]) -> list[Point]:
    """Lists the corners from p, anticlockwise, up to q: whatever lies beyond a chord is one."""
    corners, ahead = [p], [q] if p != q else []
    while ahead:
        p, q = corners[-1], ahead[-1]
        normal = q[1] - p[1], p[0] - q[0]
        beyond = farthest(*normal)
        if normal[0] * (beyond[0] - p[0]) + normal[1] * (beyond[1] - p[1]) > 0:
            ahead.append(beyond)
        else:
            corners.append(ahead.pop())
    return corners[:-1]
