"""The barrier −Σ log sⱼ: its minimum, the central path, and points to start from."""

import numpy as np

from sagitta.arithmetic.numbers import Array
from sagitta.methods.interior.form import Form
from sagitta.methods.interior.steps import Iterate, primal_dual, room

_MOST_STEPS = 80
_INSIDE = 1e-9  # the least slack of an interior point, as a share of the terms that it is a sum of


class Centring:
    """Finds points inside one problem, and counts the Newton steps that this takes."""

    def __init__(self, form: Form) -> None:
        self.form, self.steps = form, 0

    def is_inside(self, u: Array, form: Form | None = None) -> bool:
        form = form or self.form
        terms = abs(form.normals) @ abs(u) + abs(form.sides) + form.unit
        return bool((form.slacks(u) > _INSIDE * terms).all())

    def inside(self, form: Form) -> Array | None:
        """Finds an interior point, by path following with no objective. None if there is none."""
        now = outside(form := form.without_costs())
        for _ in range(_MOST_STEPS):
            if self.is_inside(now.u, form):
                return now.u
            if not now.s.min() > _INSIDE**2 * form.unit:
                break
            now, self.steps = primal_dual(form, now, "newton"), self.steps + 1
        return None

    def least(self, form: Form, u: Array, mu: float = np.inf) -> Array | None:
        """Minimises gᵀu/μ − Σ log sⱼ from an interior point. None if it has no minimum."""
        for _ in range(_MOST_STEPS):
            s = form.slacks(u)
            if not s.min() > 0:
                break
            du = form.solver(s**-2)(form.normals.T @ (1 / s) - form.costs / mu)
            ds, self.steps = form.normals @ du, self.steps + 1
            if (decrement := np.linalg.norm(ds / s)) < 1e-5:
                return np.asarray(u + du)
            if ds.min() >= 0 and form.costs @ du / mu <= 0:
                break
            # The damped step always gains, and a longer one is taken where that gains more.
            shares = np.array([1 / (1 + decrement), *(min(1, k * room(s, ds)) for k in (0.5, 0.9))])
            values = shares * (form.costs @ du) / mu - np.log(s + shares[:, None] * ds).sum(axis=1)
            u = u + shares[values.argmin()] * du
        return None

    def start(self) -> tuple[Array | None, str]:
        """Gives a point deep inside, and what it is: centre, unbounded or no-interior."""
        form = self.form
        if (u := self.inside(form)) is None:
            return None, "no-interior"
        if (centre := self.least(form, u)) is not None:
            return centre, "centre"
        for radius in (2 * form.size, 20 * form.size, 2 * abs(u).max() + form.size):
            boxed = form.within(radius)
            if (near := self.inside(boxed)) is not None and (
                near := self.least(boxed, near)
            ) is not None:
                return near, "unbounded"
        return u, "unbounded"


def with_multipliers(form: Form, u: Array) -> Iterate:
    """Gives an interior point multipliers with nearly equal products, feasible ones if it can."""
    s = form.slacks(u)
    solve = form.solver(s**-2)
    of_costs, of_centring = (
        form.normals @ solve(v) / s for v in (form.costs, form.normals.T @ (1 / s))
    )
    mu = 2 * abs(of_costs).max() or 1.0
    products = mu * (1 - of_centring) + of_costs
    return Iterate(u, s, (products if products.min() > mu / 10 else mu) / s)


def outside(form: Form) -> Iterate:
    """Gives Mehrotra's start: by least squares, with slacks and multipliers made positive."""
    solve = form.solver(np.ones(form.shape[0]))
    u = solve(form.normals.T @ form.sides)
    s, y = form.slacks(u), form.normals @ solve(form.costs)
    s = s + max(-1.5 * s.min(), 1e-3 * form.unit)
    y = y + max(-1.5 * y.min(), 1e-3 * abs(form.costs).max() or 1.0)
    return Iterate(u, s + s @ y / (2 * y.sum()), y + s @ y / (2 * s.sum()))


def central_point(form: Form, u: Array, mu: float) -> Array | None:
    """Gives the central path's point for μ, from an interior point that is not far from it."""
    return Centring(form).least(form, u, mu)


def path_slope(form: Form, u: Array, mu: float) -> Array:
    """Gives how fast a point of the central path moves with ln μ."""
    return form.solver(form.slacks(u) ** -2)(form.costs) / mu
