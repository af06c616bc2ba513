"""One step of each interior-point method, from an iterate to the next.

Path following aims at the point of the central path where each slack times its multiplier is a
tenth of their present mean μ, or more after a short step. Mehrotra's method first predicts how far
a step with no centring would get, and chooses that share from it. Dikin's affine scaling has no
multipliers of its own.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sagitta.arithmetic.numbers import Array
from sagitta.methods.interior.form import Form

CENTRING, MOST_CENTRING = 0.1, 0.3
TO_THE_BOUNDARY = {"newton": 0.99, "mehrotra": 0.995, "affine": 2 / 3}


@dataclass(frozen=True, eq=False)
class Iterate:
    """A point with its slacks and multipliers, and the step that led to it."""

    u: Array
    s: Array
    y: Array
    step: Step | None = None

    @property
    def products(self) -> Array:
        return np.asarray(abs(self.s * self.y))

    @property
    def gap(self) -> float:
        return float(self.products.sum())

    @property
    def mu(self) -> float:
        return self.gap / max(len(self.s), 1)

    @property
    def is_finite(self) -> bool:
        """Whether no number has overflowed, and no slack has fallen to 0."""
        return bool(np.isfinite([*self.u, self.gap]).all() and self.s.min() > 0)


@dataclass(frozen=True, eq=False)
class Step:
    whole: Array  # the move of u, had it been taken in full
    share: float  # of that, which was taken
    dual_share: float = 1.0
    target: float = 0.0  # the μ that was aimed at
    predicted: Array | None = None  # Mehrotra's predictor, as far as it could go
    only_centres: bool = False  # μ stays as it is


def room(values: Array, rates: Array) -> float:
    """Gives how far positive values can move at these rates before one is 0."""
    return float((values[rates < 0] / -rates[rates < 0]).min(initial=np.inf))


def _centring(now: Iterate) -> float:
    """Gives the share of μ to aim at. After a short step, getting back to the path comes first."""
    taken = min(now.step.share, now.step.dual_share) if now.step else 1.0
    return max(CENTRING, MOST_CENTRING * (1 - taken) ** 2)


def primal_dual(form: Form, now: Iterate, direction: str, *, only_centres: bool = False) -> Iterate:
    """Takes Newton's step for Gu − s = h, Gᵀy = g and sⱼyⱼ = the target."""
    g, (u, s, y) = form.normals, (now.u, now.s, now.y)
    solve = form.solver(y / s)
    primal, dual = s - form.slacks(u), form.costs - g.T @ y

    def newton(wanted: Array) -> tuple[Array, Array, Array]:
        du = solve(g.T @ ((wanted + y * primal) / s) - dual)
        ds = g @ du - primal
        return du, ds, (wanted - y * ds) / s

    target, correction, predicted = (1 if only_centres else _centring(now)) * now.mu, 0 * s, None
    if direction == "mehrotra":
        du, ds, dy = newton(-s * y)
        a, b = min(1.0, room(s, ds)), min(1.0, room(y, dy))
        target = now.mu * min(1.0, float((s + a * ds) @ (y + b * dy)) / now.gap) ** 3
        correction, predicted = ds * dy, a * du
    du, ds, dy = newton(target - s * y - correction)
    a, b = (min(1.0, TO_THE_BOUNDARY[direction] * room(*pair)) for pair in ((s, ds), (y, dy)))
    step = Step(du, a, b, target, predicted, only_centres)
    return Iterate(u + a * du, s + a * ds, y + b * dy, step)


def dikins_move(form: Form, s: Array) -> tuple[Array, Array]:
    """Gives the move to the best point of Dikin's ellipsoid, and the multipliers it implies."""
    du = -form.solver(s**-2)(form.costs)
    relative = form.normals @ du / s
    return du / (np.linalg.norm(relative) or 1), -relative / s


def affine(form: Form, now: Iterate) -> Iterate:
    """Moves towards the ellipsoid's best point, two thirds of the way to the boundary."""
    du = dikins_move(form, now.s)[0]
    ds = form.normals @ du
    share = TO_THE_BOUNDARY["affine"] * room(now.s, ds)
    share = share if np.isfinite(share) else 1.0  # along a ray, which ends the run
    s = now.s + share * ds
    return Iterate(now.u + share * du, s, dikins_move(form, s)[1], Step(du, share))


def multiplications(form: Form, solves: int = 1) -> int:
    """Estimates a step's work with dense matrices: GᵀDG, its Cholesky factor, and each solve."""
    m, k = form.shape
    return m * k * (k + 1) // 2 + k**3 // 6 + 2 * m * k + solves * (2 * m * k + k * k)
