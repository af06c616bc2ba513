"""The simplex method on the user's problem: a walk along the region's vertices."""

from collections.abc import Iterable

import numpy as np

from sagitta.arithmetic.numbers import Array
from sagitta.engine.moves import Choice, Move, Snapshot
from sagitta.engine.start import StartError, constraints_in_words
from sagitta.methods.simplex.dictionary import AUXILIARY_ROW, OBJECTIVE_ROW, Dictionary
from sagitta.methods.simplex.options import TableauOptions
from sagitta.methods.simplex.standard_form import standard_form
from sagitta.methods.simplex.starts import begin_at
from sagitta.methods.simplex.two_phase import TwoPhase
from sagitta.model.problem import Problem
from sagitta.verify.certificate import Certificate


class Simplex(TwoPhase):
    """The primal simplex method, in two phases."""

    def entries(self, problem: Problem) -> int:
        """Estimates the first dictionary's entries. A row that the origin breaks adds a column."""
        form = problem.normal_form
        surpluses = sum(
            b > 0 and not is_equation for b, is_equation in zip(form.b, form.equations, strict=True)
        )
        return problem.m * (problem.n + surpluses)

    def first_dictionary(self) -> Dictionary:
        """Gives the starting dictionary, and refuses a chosen start that is infeasible."""
        dictionary = self.starting_dictionary(feasible=self.chosen is None)
        if self.chosen:
            self.refuse_start(dictionary, self.infeasible_rows(dictionary))
        return dictionary

    def refuse_start(self, dictionary: Dictionary, wrong_rows: list[int]) -> None:
        """Refuses a chosen start at which variables are negative, and names them."""
        wrong = [dictionary.variables[dictionary.basic[row]] for row in wrong_rows]
        if wrong:
            mends = (
                ", or let phase 1 use a single x0"
                if not any(v.is_artificial for v in wrong)
                else ""
            )
            raise StartError(
                "the simplex method needs a feasible start, and this one violates "
                + constraints_in_words([v.constraint or 0 for v in wrong]),
                hint=f"Start there with dual simplex or Sagitta{mends}.",
            )

    def starting_dictionary(self, *, feasible: bool) -> Dictionary:
        """Gives the standard form, at the chosen start if there is one."""
        dictionary = standard_form(self.problem, self.numbers, self.settings, feasible=feasible)
        users = dictionary.variables[: len(self.c)]
        self.signs = self.numbers.array([-1 if v.negated else 1 for v in users])
        if self.chosen:
            begin_at(dictionary, self.chosen)
        if self.settings.start:
            dictionary.order_rows_by_code(self.settings.of(TableauOptions).row_order)
        return dictionary

    def infeasible_rows(self, dictionary: Dictionary) -> list[int]:
        """Lists the rows whose basic variable is below 0, or is artificial and is not 0."""
        values, variables = dictionary.table[:OBJECTIVE_ROW, -1], dictionary.variables
        return [
            row
            for row in np.flatnonzero(values).tolist()
            if (basic := variables[dictionary.basic[row]]).is_artificial
            or (values[row] < 0 and not basic.free)
        ]

    def working(self, basic: Iterable[int]) -> set[int]:
        """Gives the constraints that a basis holds tight."""
        variables = self.dictionary.variables
        return set(range(len(self.b))) - {variables[v].constraint for v in basic}

    def snapshot(self) -> Snapshot:
        """Gives the point, the multipliers and the dictionary as they stand."""
        return self.snapshot_at(self._point(), self._multipliers())

    def residuals(self) -> Array:
        """Gives aⱼᵀx − bⱼ for every j, read off the dictionary."""
        residuals, dictionary = self.numbers.zeros(len(self.b)), self.dictionary
        for number, value in zip(dictionary.basic, dictionary.table[:, -1], strict=False):
            variable = dictionary.variables[number]
            if variable.constraint is not None:
                # An inequality's artificial variable, with scale 0, is by how much it fails.
                scale = variable.scale or -1
                residuals[variable.constraint] = value if scale == 1 else value / scale
        return residuals

    def optimum(self) -> Move:
        """Gives the final move, with the proof of optimality."""
        proof = Certificate("optimal", self._point().tolist(), self._multipliers().tolist())
        return Move("optimal", certificate=proof)

    def no_feasible_point(self) -> Move:
        """Gives the final move when phase 1 fails, with the proof of infeasibility."""
        costs = self.dictionary.reduced_costs(AUXILIARY_ROW)
        costs = self.numbers.add(costs, -self.dictionary.costs[AUXILIARY_ROW])
        proof = Certificate("infeasible", weights=self._by_constraint(costs).tolist())
        return Move("infeasible", certificate=proof)

    def contradiction(self, variable: int) -> Certificate:
        """Proves infeasibility from the row of a basic variable that no pivot can mend."""
        weights = -self.dictionary.row(variable)
        weights[variable] += 1
        side = 1 if self.dictionary.values()[variable] < 0 else -1
        return Certificate("infeasible", weights=self._by_constraint(side * weights).tolist())

    def no_bound(self, choice: Choice, delta: Array, edge: Array) -> Move:
        """Gives the final move when no ratio limits the step, with the ray."""
        ray = edge[: len(self.c)] * self.signs
        proof = Certificate("unbounded", x=self._point().tolist(), ray=ray.tolist())
        return Move("unbounded", choice=choice, delta=delta, certificate=proof)

    def _point(self) -> Array:
        """Reads x off the dictionary."""
        return self.dictionary.values()[: len(self.c)] * self.signs

    def _multipliers(self) -> Array:
        """Reads the multipliers off the objective row."""
        return self._by_constraint(self.dictionary.reduced_costs(OBJECTIVE_ROW))

    def _by_constraint(self, costs: Array) -> Array:
        """Turns reduced costs, by variable, into multipliers, by constraint."""
        weights = self.numbers.zeros(len(self.b))
        for variable, cost in zip(self.dictionary.variables, costs, strict=True):
            if cost and variable.constraint is not None:
                weights[variable.constraint] += variable.scale * cost
            if cost and variable.equation:
                weights[variable.equation[0]] -= cost / variable.equation[1]
        return weights
