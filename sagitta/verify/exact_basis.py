"""A square basis in exact numbers, and the pivots that take it to a verdict.

It confirms float runs, and follows an optimum as a right-hand side or a cost changes.
"""

from collections.abc import Iterable, Sequence
from copy import copy
from math import gcd, lcm, log2
from typing import Any, Self

from flint import fmpq, fmpq_mat, fmpz_mat

from sagitta.model.numbers import Number
from sagitta.model.problem import NormalForm, Terms
from sagitta.verify.budget import Budget
from sagitta.verify.equations import SparseRow, System, independent
from sagitta.verify.rationals import Exact, exact, rational

# After this many pivots in a row with no gain, least indices keep the pivots from cycling.
_PATIENCE = 30
_ZERO = fmpq(0)
# A basis that is asked for more solves than this, as in ranging, is inverted once.
_SOLVES_BEFORE_INVERTING = 6
_LEAST_DENSE = 1000  # entries, from which FLINT multiplies a full matrix more quickly
_STEP_SECONDS = 2e-4  # what a pivot costs beyond its arithmetic


class ExactBasis:
    """n independent rows, and the point x on them.

    Row m + i holds variable i at its value in `near`. It is a member only where `wanted` has too
    few, and once it has left it never returns. Rows are kept in whole numbers, each times its
    scale.
    """

    def __init__(
        self, form: NormalForm, wanted: Iterable[int], budget: Budget, near: Sequence[Number] = ()
    ) -> None:
        self.m, self.n, self.budget = len(form.b), len(form.c), budget
        self._entries = sum(map(len, form.rows))
        budget.spend_on(5 * self._entries, self.m + self.n, 0)
        whole = [_whole(terms, b) for terms, b in zip(form.rows, form.b, strict=True)]
        whole += [_whole(((i, 1),), value) for i, value in enumerate(near or [0] * self.n)]
        self._rows, self._b, self._scales = map(list, zip(*whole, strict=True))
        self._unit = 1  # what the right-hand sides are over
        self._dense = None
        if _LEAST_DENSE < self.m * self.n < 4 * self._entries:
            rows = self._rows[: self.m]
            self._dense = fmpz_mat([[row.get(i, 0) for i in range(self.n)] for row in rows])
        self.equations, self.c = form.equations, list(map(exact, form.c))
        wanted = list(wanted)
        pivots = independent([self._rows[j] for j in wanted], budget)
        held = sorted(set(range(self.n)).difference(pivots.values()))
        self.members = [wanted[k] for k in sorted(pivots)] + [self.m + i for i in held]
        self.pivots = self._idle = 0
        self._start_anew()

    @classmethod
    def at_a_corner(cls, form: NormalForm, wanted: Iterable[int], budget: Budget) -> Self:
        """Makes a basis that holds a variable only where no constraint can."""
        basis = cls(form, wanted, budget)
        for place in [k for k, j in enumerate(basis.members) if j >= basis.m]:
            pairs = zip(basis.residuals(), basis.slopes(basis.edge(place)), strict=True)
            if crossings := [(abs(r / s), j) for j, (r, s) in enumerate(pairs) if s]:
                basis.exchange(min(crossings)[1], place)
        return basis

    def copy(self) -> Self:
        """Gives a basis that can pivot on by itself."""
        return copy(self)  # its lists are replaced, never changed

    @property
    def x(self) -> list[Exact]:
        if "x" not in self._point:
            self._point["x"] = self._solve([fmpq(self._b[j], self._unit) for j in self.members])
        return self._point["x"]

    @property
    def working(self) -> tuple[int, ...]:
        return tuple(sorted(j for j in self.members if j < self.m))

    def rhs(self, j: int) -> Exact:
        return fmpq(self._b[j], self._scales[j] * self._unit)

    def set_rhs(self, j: int, value: Exact) -> None:
        """Changes a right-hand side. The rows stay as they are, and so what is known of them."""
        scaled, old = value * self._scales[j], self._unit
        others = gcd(old, *self._b[:j], *self._b[j + 1 :])  # what only row j has needed
        self._unit = lcm(old // others, int(scaled.q))
        self._b = [b * self._unit // old for b in self._b]
        self._b[j] = int(scaled * self._unit)
        self._point: dict[str, list[Exact]] = {}

    def set_cost(self, i: int, value: Exact) -> None:
        self.c = [*self.c[:i], value, *self.c[i + 1 :]]

    def may_leave(self, place: int) -> bool:
        """Tells whether the member at this place is an inequality."""
        return self.members[place] < self.m and not self.equations[self.members[place]]

    def residuals(self) -> list[Exact]:
        """Gives aⱼᵀx − bⱼ for each constraint."""
        if "residuals" not in self._point:
            self._point["residuals"] = self._unscaled(*self._products(self.x, with_rhs=True))
        return self._point["residuals"]

    def slopes(self, direction: Sequence[Exact]) -> list[Exact]:
        """Gives each constraint's rate of change along a direction."""
        return self._unscaled(*self._products(direction, with_rhs=False))

    def edge(self, place: int) -> list[Exact]:
        """Gives the direction that raises one member's residual by 1, and keeps the others at 0."""
        scale = self._scales[self.members[place]]
        if self._known.get("edge", (None,))[0] != place:
            rates = self._solve([scale if k == place else 0 for k in range(self.n)])
            self._known["edge"] = place, rates
        return self._known["edge"][1]

    def combination(self, target: Sequence[Exact]) -> list[Exact]:
        """Gives the weights with which the members' normals add up to the target."""
        weights = self._solve(target, transposed=True) if any(target) else [fmpq(0)] * self.n
        return [weight * self._scales[j] for j, weight in zip(self.members, weights, strict=True)]

    def multipliers(self) -> list[Exact]:
        return self.combination(self.c)

    def exchange(self, entering: int, place: int) -> None:
        """Puts a constraint in the place of a member."""
        self.budget.open_reserve()  # the floats' basis is wrong, so their verdict may be too
        self.budget.spend(_STEP_SECONDS)
        self.members = [*self.members[:place], entering, *self.members[place + 1 :]]
        self.pivots += 1
        self._start_anew()

    def dual_ratio_test(
        self, p: int, side: int, y: Sequence[Exact]
    ) -> tuple[int | None, list[Exact]]:
        """Gives the place that p takes, if any, and `side` · aₚ in terms of the members."""
        normal = [fmpq(side * self._rows[p].get(i, 0), self._scales[p]) for i in range(self.n)]
        delta = self.combination(normal)
        ratios = [
            (y[k] / delta[k], j < self.m, j, k)
            for k, j in enumerate(self.members)
            if (delta[k] if j >= self.m else delta[k] > 0 and self.may_leave(k))
        ]
        return min(ratios)[-1] if ratios else None, delta

    def primal_ratio_test(self, direction: Sequence[Exact]) -> int | None:
        """Gives the first constraint that stops x along a direction, if any."""
        slopes, residuals = (
            self._products(v, with_rhs=v is self.x)[0] for v in (direction, self.x)
        )
        blocking = [j for j, s in enumerate(slopes) if s < 0 or (s and self.equations[j])]
        return min(blocking, key=lambda j: fmpq(residuals[j], abs(slopes[j])), default=None)

    def reach_region(self) -> dict[int, Exact] | None:
        """Pivots into the region. Only if there is none does it give weights, which say so."""
        y: list[Exact] = []
        self._idle = 0
        while broken := self._broken():
            p = min(broken) if self._idle > _PATIENCE else self._farthest(broken)
            side = 1 if broken[p] < 0 else -1
            # As if the costs were a little other, so that these multipliers are feasible.
            y = y or [
                fmpq(0) if j >= self.m else max(value, fmpq(0))
                for j, value in zip(self.members, self.multipliers(), strict=True)
            ]
            place, delta = self.dual_ratio_test(p, side, y)
            if place is None:
                return {j: -d for j, d in zip(self.members, delta, strict=True)} | {p: fmpq(side)}
            step = y[place] / delta[place]
            y = [step if k == place else y[k] - step * delta[k] for k in range(self.n)]
            self._idle = 0 if step or self.members[place] >= self.m else self._idle + 1
            self.exchange(p, place)
        return None

    def optimise(self) -> list[Exact] | None:
        """Pivots along the region's edges. Only if there is no optimum does it give a ray."""
        self._idle = 0
        while True:
            y, members = self.multipliers(), self.members
            wrong = [
                k
                for k, j in enumerate(members)
                if (y[k] if j >= self.m else y[k] < 0 and self.may_leave(k))
            ]
            if not wrong:
                return None
            if self._idle > _PATIENCE:
                place = min((members[k] < self.m, members[k], k) for k in wrong)[-1]
            else:
                place = -max(
                    (abs(y[k]) * self._largest_entry(members[k]) / self._scales[members[k]], -k)
                    for k in wrong
                )[1]
            direction = [rate if y[place] < 0 else -rate for rate in self.edge(place)]
            if (p := self.primal_ratio_test(direction)) is None:
                return direction
            before = self.x
            self.exchange(p, place)
            self._idle = 0 if self.x != before or members[place] >= self.m else self._idle + 1

    def _start_anew(self) -> None:
        """Forgets what was known of the last basis."""
        self._known: dict[str, Any] = {"solves": 0}  # shared with copies until they pivot
        self._point = {}  # and these until a right-hand side moves

    def _solve(self, rhs: Sequence[Exact], *, transposed: bool = False) -> list[Exact]:
        """Solves a system in the members' whole-number rows."""
        rows, known, n = [self._rows[j] for j in self.members], self._known, self.n
        known["solves"] += 1
        if known["solves"] == max(_SOLVES_BEFORE_INVERTING, n // 8) and 3 < n <= 200:
            self.budget.spend(n**3 * 3e-7)
            known["inverse"] = fmpq_mat([[row.get(i, 0) for i in range(n)] for row in rows]).inv()
        if (inverse := known.get("inverse")) is not None:
            self.budget.spend(n**2 * 1e-7)
            found = fmpq_mat(1, n, rhs) * inverse if transposed else inverse * fmpq_mat(n, 1, rhs)
            return list(found.entries())
        if "system" not in known:
            known["system"] = System(rows)
        return (known["system"].solve_transposed if transposed else known["system"].solve)(
            rhs, self.budget
        )

    def _products(self, vector: Sequence[Exact], *, with_rhs: bool) -> tuple[list[int], int]:
        """Gives each whole-number row's residual or slope, as numerators and their denominator."""
        common = lcm(self._unit, *{int(value.q) for value in vector})
        self.budget.spend_on(self._entries + self.m, self.n, common.bit_length())
        share = common // self._unit if with_rhs else 0
        whole = [int(value.p) * (common // int(value.q)) if value else 0 for value in vector]
        sums: Iterable[int]
        if self._dense is None:
            sums = (sum(a * whole[i] for i, a in row.items()) for row in self._rows[: self.m])
        else:
            sums = map(int, (self._dense * fmpz_mat(self.n, 1, whole)).entries())
        return [s - b * share for s, b in zip(sums, self._b, strict=False)], common

    def _unscaled(self, numerators: Sequence[int], common: int) -> list[Exact]:
        return [
            fmpq(top, common * scale) if top else _ZERO
            for top, scale in zip(numerators, self._scales, strict=False)
        ]

    def _broken(self) -> dict[int, int]:
        """Gives the violated constraints, with the numerators of their residuals."""
        residuals = enumerate(self._products(self.x, with_rhs=True)[0])
        return {j: r for j, r in residuals if r < 0 or (r and self.equations[j])}

    def _farthest(self, broken: dict[int, int]) -> int:
        return max(broken, key=lambda j: log2(abs(broken[j])) - log2(self._largest_entry(j) or 1))

    def _largest_entry(self, j: int) -> int:
        return max(map(abs, self._rows[j].values()), default=0)


def _whole(terms: Terms, rhs: Number) -> tuple[SparseRow, int, int]:
    """Gives a row and its right-hand side in whole numbers, and the factor that made them so."""
    b, *values = map(rational, (rhs, *(a for _, a in terms)))
    scale = lcm(b.denominator, *(value.denominator for value in values))
    row = {
        i: a.numerator * (scale // a.denominator)
        for (i, _), a in zip(terms, values, strict=True)
        if a
    }
    return row, b.numerator * (scale // b.denominator), scale
