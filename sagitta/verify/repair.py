"""Goes on in exact numbers from where floats ended. The checker judges what it finds.

The basis is square. Where the floats' working set is not, some variables are held at their values.
Dual simplex pivots reach the region, and then primal ones the optimum.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import isfinite, lcm, log2

from flint import fmpq

from sagitta.model.problem import NormalForm, Problem, Terms
from sagitta.verify.certificate import Certificate
from sagitta.verify.equations import Allowance, Exact, Row, independent, solved

# After this many pivots in a row with no gain, least indices keep the pivots from cycling.
_PATIENCE = 30


@dataclass(frozen=True)
class Repair:
    certificate: Certificate
    pivots: int


def repaired(
    problem: Problem,
    working: Sequence[int],
    x: Sequence[float],
    claim: Certificate | None,
    allowance: Allowance,
) -> Repair:
    """The true verdict, which need not be the claim's. Needs rational data."""
    form = problem.normal_form
    used = [j for j, weight in enumerate(claim.weights if claim else ()) if weight]
    no_costs = replace(form, c=(Fraction(0),) * problem.n)
    if claim and claim.status == "infeasible":  # its few constraints are enough
        few = _Basis(_only(no_costs, used), range(len(used)), x, allowance)
        if weights := few.farkas():
            spread = dict(zip(used, weights, strict=True))
            weights = [spread.get(j, Fraction(0)) for j in range(problem.m)]
            return Repair(Certificate("infeasible", weights=weights), few.pivots)
    basis = _Basis(form, dict.fromkeys([*used, *working]), x, allowance)
    if weights := basis.farkas():
        return Repair(Certificate("infeasible", weights=weights), basis.pivots)
    if claim and claim.status == "unbounded" and (ray := _ray_near(form, claim.ray, allowance)):
        return Repair(Certificate("unbounded", _fractions(basis.x), ray=ray), basis.pivots)
    return Repair(basis.optimised(), basis.pivots)


def _only(form: NormalForm, rows: Sequence[int]) -> NormalForm:
    return NormalForm(
        form.c,
        tuple(form.rows[j] for j in rows),
        tuple(form.b[j] for j in rows),
        tuple(form.equations[j] for j in rows),
    )


def _ray_near(
    form: NormalForm, ray: Sequence[float], allowance: Allowance
) -> list[Fraction] | None:
    """A point of the recession cone at which the objective gains at least half as much."""
    near = [_decimal(value) for value in ray]
    gain = -sum(c * d for c, d in zip(form.c, near, strict=True))
    if gain <= 0:
        return None
    descent = tuple((i, -c) for i, c in enumerate(form.c) if c)
    zeros = (Fraction(0),) * len(form.b)
    rows, b, equations = (*form.rows, descent), (*zeros, gain / 2), (*form.equations, False)
    terms = ([value * near[i] for i, value in row if near[i]] for row in form.rows)
    along = [j for j, row in enumerate(terms) if abs(sum(row)) * 10**9 <= sum(map(abs, row))]
    basis = _Basis(NormalForm((Fraction(0),) * len(ray), rows, b, equations), along, ray, allowance)
    return None if basis.farkas() else _fractions(basis.x)


class _Basis:
    """n independent rows. Row m + i holds variable i, and once it has left it never returns."""

    def __init__(
        self, form: NormalForm, wanted: Iterable[int], near: Sequence[float], allowance: Allowance
    ) -> None:
        self.m, self.n, self.allowance = len(form.b), len(form.c), allowance
        self.entries = sum(map(len, form.rows))
        allowance.spend_on(5 * self.entries, self.m + self.n, 0)
        whole = [_whole(terms, b) for terms, b in zip(form.rows, form.b, strict=True)]
        whole += [_whole(((i, Fraction(1)),), _decimal(v)) for i, v in enumerate(near)]
        self.rows, self.b, self.scales = zip(*whole, strict=True)
        self.equations = form.equations
        self.c = [fmpq(*value.as_integer_ratio()) for value in form.c]
        wanted = list(wanted)
        pivots = independent([self.rows[j] for j in wanted], allowance)
        held = sorted(set(range(self.n)).difference(pivots.values()))
        self.members = [wanted[k] for k in sorted(pivots)] + [self.m + i for i in held]
        self.x = self._solve([self.b[j] for j in self.members])
        self.pivots = self._idle = 0

    def farkas(self) -> list[Fraction] | None:
        """Pivots into the region. Only if there is none does it give weights, which say so."""
        y: list[Exact] = []
        while broken := self._broken():
            p = min(broken) if self._idle > _PATIENCE else self._farthest(broken)
            side = 1 if broken[p] < 0 else -1
            delta = self._combination([side * self.rows[p].get(i, 0) for i in range(self.n)])
            # As if the costs were a little other, so that these multipliers are feasible.
            y = y or [
                fmpq(0) if j >= self.m else max(value, fmpq(0))
                for j, value in zip(self.members, self._combination(self.c), strict=True)
            ]
            ratios = {
                k: y[k] / delta[k]
                for k, j in enumerate(self.members)
                if (delta[k] if j >= self.m else delta[k] > 0 and not self.equations[j])
            }
            if not ratios:
                pairs = zip(self.members, delta, strict=True)
                weights = {j: -value for j, value in pairs} | {p: fmpq(side)}
                return self._weights({j: value / self.scales[p] for j, value in weights.items()})
            k = min(ratios, key=lambda k: (ratios[k], self.members[k] < self.m, self.members[k]))
            y = [value - ratios[k] * rate for value, rate in zip(y, delta, strict=True)]
            y[k] = ratios[k]
            self._pivot(k, p, gains=bool(ratios[k]))
        return None

    def optimised(self) -> Certificate:
        """From a point of the region, along its edges."""
        self._idle = 0
        while True:
            y = self._combination(self.c)
            wrong = {
                k: value
                for k, (j, value) in enumerate(zip(self.members, y, strict=True))
                if (value if j >= self.m else value < 0 and not self.equations[j])
            }
            if not wrong:
                weights = self._weights(dict(zip(self.members, y, strict=True)))
                return Certificate("optimal", _fractions(self.x), weights)
            if self._idle > _PATIENCE:
                k = min(wrong, key=lambda k: (self.members[k] < self.m, self.members[k]))
            else:
                k = max(wrong, key=lambda k: abs(wrong[k]) * self._length(self.members[k]))
            edge = self._solve([(q == k) * (1 if wrong[k] < 0 else -1) for q in range(self.n)])
            slopes, residuals = self._products(edge, with_rhs=False), self._products(self.x)
            blocking = [j for j, s in enumerate(slopes) if s < 0 or (s and self.equations[j])]
            if not blocking:
                return Certificate("unbounded", _fractions(self.x), ray=_fractions(edge))
            p = min(blocking, key=lambda j: fmpq(residuals[j], abs(slopes[j])))
            self._pivot(k, p, gains=bool(residuals[p]))

    def _pivot(self, k: int, p: int, *, gains: bool) -> None:
        self.allowance.open_reserve()  # the floats' basis is wrong, so their verdict may be too
        self._idle = 0 if gains or self.members[k] >= self.m else self._idle + 1
        self.members[k] = p
        self.x = self._solve([self.b[j] for j in self.members])
        self.pivots += 1

    def _broken(self) -> dict[int, int]:
        residuals = enumerate(self._products(self.x))
        return {j: r for j, r in residuals if r < 0 or (r and self.equations[j])}

    def _farthest(self, broken: dict[int, int]) -> int:
        return max(broken, key=lambda j: log2(abs(broken[j])) - log2(self._length(j) or 1))

    def _length(self, j: int) -> int:
        return max(map(abs, self.rows[j].values()), default=0)

    def _products(self, vector: list[Exact], *, with_rhs: bool = True) -> list[int]:
        """Each row's residual or slope, times a common positive number."""
        common = lcm(*(int(value.q) for value in vector))
        self.allowance.spend_on(self.entries + self.m, self.n, common.bit_length())
        whole = [int(value.p) * (common // int(value.q)) for value in vector]
        return [
            sum(value * whole[i] for i, value in self.rows[j].items())
            - with_rhs * self.b[j] * common
            for j in range(self.m)
        ]

    def _solve(self, rhs: Sequence[Exact]) -> list[Exact]:
        return solved([self.rows[j] for j in self.members], rhs, self.allowance)

    def _combination(self, target: Sequence[Exact]) -> list[Exact]:
        """The weights with which the members add up to the target."""
        if not any(target):
            return [fmpq(0)] * self.n
        columns: list[dict[int, int]] = [{} for _ in range(self.n)]
        for k, j in enumerate(self.members):
            for i, value in self.rows[j].items():
                columns[i][k] = value
        return solved(columns, target, self.allowance)

    def _weights(self, weights: dict[int, Exact]) -> list[Fraction]:
        return _fractions([weights.get(j, fmpq(0)) * self.scales[j] for j in range(self.m)])


def _whole(terms: Terms, rhs: Fraction) -> tuple[Row, int, int]:
    """The row and its right-hand side in whole numbers, and the factor that made them so."""
    scale = lcm(rhs.denominator, *(value.denominator for _, value in terms))
    row = {i: value.numerator * (scale // value.denominator) for i, value in terms if value}
    return row, rhs.numerator * (scale // rhs.denominator), scale


def _decimal(value: float) -> Fraction:
    """Short, since 0.1 is more likely meant than the double nearest to it."""
    return Fraction(f"{value:.15g}") if isfinite(value) else Fraction(0)


def _fractions(values: Iterable[Exact]) -> list[Fraction]:
    return [Fraction(int(value.p), int(value.q)) for value in values]
