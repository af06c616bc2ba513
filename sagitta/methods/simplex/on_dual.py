"""The article's touchstone: the primal simplex method on (D), from an artificial square basis.

The reduced cost of yⱼ is the residual rⱼ, and those of the artificial variables give x.
"""

from collections.abc import Iterable
from functools import cached_property

from sagitta.arithmetic.numbers import Array
from sagitta.engine.moves import Choice, Move, Snapshot
from sagitta.engine.rules.own import Measures
from sagitta.engine.start import StartError, constraints_in_words
from sagitta.methods.simplex.dictionary import AUXILIARY_ROW, OBJECTIVE_ROW, Dictionary
from sagitta.methods.simplex.options import TableauOptions
from sagitta.methods.simplex.standard_form import dual_form
from sagitta.methods.simplex.two_phase import TwoPhase
from sagitta.model.problem import Problem
from sagitta.verify.certificate import Certificate


class SimplexOnDual(TwoPhase):
    """The simplex method, run on the dual: its variables are the multipliers."""

    def entries(self, problem: Problem) -> int:
        """Estimates how many entries the first dictionary has."""
        return problem.m * problem.n

    def first_dictionary(self) -> Dictionary:
        """Gives the dual's dictionary, with its artificial variables or the chosen start basic."""
        self.signs = self.numbers.array([-1 if value < 0 else 1 for value in self.c])
        dictionary = dual_form(self.form, self.c, self.numbers)
        if self.chosen and self.ray is None:
            self._begin_at(dictionary, self.chosen.working)
            dictionary.order_rows_by_code(self.settings.of(TableauOptions).row_order)
        return dictionary

    def _begin_at(self, dictionary: Dictionary, working: tuple[int, ...]) -> None:
        """Pivots the chosen constraints' multipliers into the basis, or refuses the start."""
        m = len(self.b)
        equations = (j for j in range(m) if self.form.equations[j])
        for j in dict.fromkeys([*working, *equations]):
            if (
                leaving := dictionary.partner(j, (v for v in dictionary.basic if v >= m))
            ) is not None:
                dictionary.pivot(j, leaving)
        y = dictionary.values()
        negative = [j for j in range(m) if y[j] < 0 and not self.form.equations[j]]
        if y[m:].any() or negative:
            fault = (
                "their normals cannot make c"
                if y[m:].any()
                else f"{constraints_in_words(negative)} would have y < 0"
            )
            raise StartError(
                f"this method needs multipliers y ≥ 0 at its start, and on "
                f"{constraints_in_words(working)} there are none: {fault}",
                hint="The Sagitta method can start there.",
            )

    def _weights(self, candidates: Array, row: int) -> tuple[Array | int, Array | None]:
        """Gives the factors and squared norms by which the rule weighs the candidates."""
        if self.rule == "normalised":
            return 1, self._squared_norms[candidates]
        return super()._weights(candidates, row)

    def _measures(self, candidates: Array, gains: Array, row: int) -> Measures:
        own = super()._measures(candidates, gains, row)
        return {**own, "norm2": lambda: self._squared_norms[candidates]}

    @cached_property
    def _squared_norms(self) -> Array:
        return self.squared_norms(range(len(self.b)))

    def apply(self, move: Move) -> None:
        """Makes the move. After a ray, starts again with c = 0 to look for a feasible point."""
        super().apply(move)
        if move.kind == "ray":
            costs = self.dictionary.reduced_costs(AUXILIARY_ROW)[len(self.b) :]
            self.ray = self.signs * self.numbers.add(costs, -abs(self.signs))
            self.c = self.numbers.zeros(len(self.c))
            self.start()

    def working(self, basic: Iterable[int]) -> set[int]:
        """Gives the constraints whose multipliers are basic."""
        m = len(self.b)
        return {v for v in basic if v < m}

    def snapshot(self) -> Snapshot:
        """Gives the point, the multipliers and the dictionary as they stand."""
        return self.snapshot_at(self._point(), self.dictionary.values())

    def residuals(self) -> Array:
        """Gives aⱼᵀx − bⱼ for every j, which are the dual's reduced costs."""
        return self.dictionary.reduced_costs(OBJECTIVE_ROW)[: len(self.b)]

    def optimum(self) -> Move:
        """Gives the final move: optimal, or unbounded if a ray was found before."""
        x = self._point().tolist()
        if self.ray is None:
            proof = Certificate("optimal", x, self.dictionary.values()[: len(self.b)].tolist())
        else:
            proof = Certificate("unbounded", x=x, ray=self.ray.tolist())
        return Move(proof.status, certificate=proof)

    def no_feasible_point(self) -> Move:
        """Gives the move for an infeasible dual, which shows a ray of the problem."""
        return Move("ray", leaving=tuple(sorted(self.working(self.dictionary.basic))))

    def no_bound(self, choice: Choice, delta: Array, edge: Array) -> Move:
        """Gives the final move for an unbounded dual, which shows the problem infeasible."""
        proof = Certificate("infeasible", weights=edge[: len(self.b)].tolist())
        return Move(
            "infeasible", choice=choice, delta=delta, certificate=proof, refused=choice.winner
        )

    def _point(self) -> Array:
        """Reads x off the artificial variables' reduced costs."""
        return self.signs * self.dictionary.reduced_costs(OBJECTIVE_ROW)[len(self.b) :]
