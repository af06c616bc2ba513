"""The article's touchstone: the primal simplex method on (D), from an artificial square basis.

Its variables are the multipliers y₁..yₘ, then one artificial variable for each row of Σ yⱼaⱼ = c.
The reduced cost of yⱼ is the residual rⱼ, and those of the artificial variables give x.
"""

from __future__ import annotations

from collections.abc import Iterable

from sagitta.arithmetic.numbers import Array
from sagitta.engine.moves import Choice, Move, Snapshot
from sagitta.methods.simplex.dictionary import ARTIFICIAL_ROW, OBJECTIVE_ROW, Dictionary, Variable
from sagitta.methods.simplex.two_phase import TwoPhase
from sagitta.model.problem import Problem
from sagitta.verify.certificate import Certificate


class DualSimplex(TwoPhase):
    def entries(self, problem: Problem) -> int:
        return problem.m * problem.n

    def first_dictionary(self) -> Dictionary:
        m, n = len(self.b), len(self.c)
        variables = [
            *(Variable("multiplier", j, self.form.equations[j], constraint=j) for j in range(m)),
            *(Variable("artificial", i) for i in range(n)),
        ]
        self.signs = self.numbers.array([-1 if value < 0 else 1 for value in self.c])
        table = self.numbers.zeros((n + 2, m + 1))
        for j in range(m):
            rows, values = self.normal(j)
            table[rows, j] = -values * self.signs[rows]
        table[:n, m] = abs(self.c)
        table[OBJECTIVE_ROW, :m] = -self.b
        return Dictionary(tuple(variables), [*range(m, m + n)], [*range(m)], table, self.numbers)

    def apply(self, move: Move) -> None:
        super().apply(move)
        if move.kind == "ray":
            costs = self.dictionary.reduced_costs(ARTIFICIAL_ROW)[len(self.b) :]
            self.ray = self.signs * self.numbers.add(costs, -abs(self.signs))
            self.c = self.numbers.zeros(len(self.c))
            self.start()

    def working(self, basic: Iterable[int]) -> set[int]:
        m = len(self.b)
        return {v for v in basic if v < m}

    def snapshot(self) -> Snapshot:
        return self.snapshot_at(self._point(), self.dictionary.values())

    def residuals(self) -> Array:
        return self.dictionary.reduced_costs(OBJECTIVE_ROW)[: len(self.b)]

    def optimum(self) -> Move:
        x = self._point().tolist()
        if self.ray is None:
            proof = Certificate("optimal", x, self.dictionary.values()[: len(self.b)].tolist())
        else:
            proof = Certificate("unbounded", x=x, ray=self.ray.tolist())
        return Move(proof.status, certificate=proof)

    def no_feasible_point(self) -> Move:
        return Move("ray", leaving=tuple(sorted(self.working(self.dictionary.basic))))

    def no_bound(self, choice: Choice, delta: Array, edge: Array) -> Move:
        proof = Certificate("infeasible", weights=edge[: len(self.b)].tolist())
        return Move("infeasible", choice=choice, delta=delta, certificate=proof)

    def _point(self) -> Array:
        return self.signs * self.dictionary.reduced_costs(OBJECTIVE_ROW)[len(self.b) :]
