"""The dual simplex method: the costs stay optimal, and each pivot mends one basic variable.

An equation's artificial variable must be 0, so it is mended from either side and never returns.
Costs with the wrong sign are turned round until the point is feasible. Primal pivots do the rest.
"""

import numpy as np

from sagitta.arithmetic.numbers import Array
from sagitta.engine.moves import Choice, Chooser, Move
from sagitta.engine.rules.own import Measures
from sagitta.engine.rules.scoring import is_scored_here
from sagitta.methods.simplex.dictionary import AUXILIARY_ROW, OBJECTIVE_ROW, Dictionary
from sagitta.methods.simplex.primal import Simplex
from sagitta.model.problem import Problem

DUAL_PIVOT = "dual-pivot"
NOT_DUAL_FEASIBLE = (
    "The chosen start is not dual feasible: a reduced cost has the wrong sign. So dual pivots "
    "only reach the region, and primal pivots then find the optimum."
)


class DualSimplex(Simplex):
    """The dual simplex method: keeps the reduced costs optimal, and pivots towards feasibility."""

    def entries(self, problem: Problem) -> int:
        """Estimates how many entries the first dictionary has."""
        return problem.m * problem.n

    def first_dictionary(self) -> Dictionary:
        """Gives the standard form with its slacks basic, feasible or not."""
        return self.starting_dictionary(feasible=False)

    def start(self) -> None:
        """Sets up the first dictionary, and the stage that it calls for."""
        super().start()
        self._choose_stage()
        if self.chosen and self._stage == "stand-in":
            self.remarks = [NOT_DUAL_FEASIBLE]

    def _next_move(self, choose: Chooser) -> Move:
        """Chooses the leaving variable and then the entering one, as textbooks do."""
        if self._stage == "free" and (move := self._bring_free_variable_in()):
            return move
        violated = self._leaving_choice()
        if violated is None:
            return super()._next_move(choose) if self._is_dual_infeasible() else self.optimum()
        choice = choose(violated)
        mending = self._dual_ratio_test(choice.winner)
        if mending is None:
            refused = self.dictionary.variables[choice.winner].constraint
            proof = self.contradiction(choice.winner)
            return Move("infeasible", choice=choice, certificate=proof, refused=refused)
        ratio = choose(mending)
        return self._pivot(DUAL_PIVOT, choice, ratio, -self.dictionary.column(ratio.winner))

    def apply(self, move: Move) -> None:
        """Makes the move, and goes on to the next stage once the free variables are basic."""
        super().apply(move)
        if self._stage == "free":
            self._choose_stage()

    def phase(self) -> str:
        """Names the phase that the run is in."""
        if self._stage != "stand-in":
            return self._stage
        return "phase-1" if self.infeasible_rows(self.dictionary) else "phase-2"

    def in_phase_one(self) -> bool:
        return False  # by the time of a primal pivot, every artificial variable is 0

    def _choose_stage(self) -> None:
        """Decides between bringing in free variables, stand-in costs and dual pivots."""
        self._stage = (
            "free"
            if self._bring_free_variable_in()
            else "stand-in"
            if self._is_dual_infeasible()
            else "dual"
        )
        if self._stage == "stand-in":
            costs = abs(self.dictionary.reduced_costs(OBJECTIVE_ROW))
            costs[self.free | self.artificial] *= 0
            self.dictionary.set_auxiliary(costs)

    def _is_dual_infeasible(self) -> bool:
        """Tells whether any reduced cost has the wrong sign."""
        return len(self._improvers(self.dictionary.reduced_costs(OBJECTIVE_ROW))) > 0

    def _bring_free_variable_in(self) -> Move | None:
        """Gives the pivot that makes a free variable basic, or None if all are."""
        dictionary = self.dictionary
        costs = dictionary.reduced_costs(OBJECTIVE_ROW)
        bounded = [v for v in dictionary.basic if not self.free[v]]
        for variable in sorted(v for v in dictionary.nonbasic if self.free[v]):
            wrong = dictionary.edge(variable, 1) * costs[variable] < 0
            order = sorted(bounded, key=lambda v: (not self.artificial[v], wrong[v], v))
            if (leaving := dictionary.partner(variable, order)) is not None:
                return self._swap("free", variable, dictionary.basic.index(leaving))
        return None

    def _leaving_choice(self) -> Choice | None:
        """Chooses among the basic variables that are out of bounds, as the rule weighs them."""
        dictionary = self.dictionary
        rows = sorted(self.infeasible_rows(dictionary), key=dictionary.basic.__getitem__)
        if not rows:
            return None
        candidates, entries = np.array([dictionary.basic[row] for row in rows]), dictionary.table

        def squared_rows() -> Array:
            return self.numbers.array(1 + (entries[rows, :-1] * entries[rows, :-1]).sum(axis=1))

        def squared_normals() -> Array:
            variables = [dictionary.variables[v] for v in candidates.tolist()]
            scales = self.numbers.array([v.scale * v.scale for v in variables])
            return scales * self.squared_norms(v.constraint or 0 for v in variables)

        violations = abs(entries[rows, -1])
        if is_scored_here(self.rule):
            measures = {
                "violation": lambda: violations,
                "norm2": squared_normals,
                "edge2": squared_rows,
            }
            return self.scoring.choice(self.rule, candidates, measures)
        weights = {"steepest-edge": squared_rows, "normalised": squared_normals}.get(self.rule)
        squares = weights() if weights else None
        return Choice.least(self.rule, candidates, -violations, self.numbers, squares)

    def _measures(self, candidates: Array, gains: Array, row: int) -> Measures:
        """Gives the same names for a primal pivot, where a gain is the dual's violation."""
        return {
            "violation": lambda: gains,
            "norm2": lambda: self.numbers.array([1] * len(candidates)),
            "edge2": lambda: self._squared_edges(candidates),
        }

    def _dual_ratio_test(self, leaving: int) -> Choice | None:
        """Chooses the entering variable: the least cost for each unit that it mends."""
        dictionary = self.dictionary
        rates = dictionary.row(leaving) * (1 if dictionary.values()[leaving] < 0 else -1)
        candidates = self._improvers(-rates)
        row = AUXILIARY_ROW if self._stage == "stand-in" else OBJECTIVE_ROW
        costs = dictionary.reduced_costs(row)[candidates]
        if costs.dtype == float:
            costs = np.maximum(costs, 0)  # rounding can leave one just below 0
        return self._least_ratio(leaving, candidates, costs / abs(rates[candidates]))
