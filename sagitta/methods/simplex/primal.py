"""The simplex method on the user's problem: a walk along the region's vertices.

Variables are numbered as in textbooks: the user's, then a slack for each inequality, then the
artificial ones. A constraint x ≥ 0 or x ≤ 0 needs no slack, since the variable itself is one.
"""

from __future__ import annotations

from collections.abc import Iterable

from sagitta.arithmetic.numbers import Array
from sagitta.engine.moves import Choice, Move, Snapshot
from sagitta.methods.simplex.dictionary import ARTIFICIAL_ROW, OBJECTIVE_ROW, Dictionary, Variable
from sagitta.methods.simplex.two_phase import TwoPhase
from sagitta.model.problem import Problem
from sagitta.verify.certificate import Certificate


class Simplex(TwoPhase):
    def entries(self, problem: Problem) -> int:
        """A row that the origin breaks brings a surplus variable, and so a column."""
        form = problem.normal_form
        surpluses = sum(
            b > 0 and not is_equation for b, is_equation in zip(form.b, form.equations, strict=True)
        )
        return problem.m * (problem.n + surpluses)

    def first_dictionary(self) -> Dictionary:
        form, n = self.form, len(self.c)
        variables = self._user_variables()
        sign_rows = {v.constraint for v in variables}
        rows = [j for j in range(len(self.b)) if j not in sign_rows]
        slack = {}
        for j in rows:
            if not form.equations[j]:
                slack[j] = len(variables)
                variables.append(Variable("slack", j, constraint=j))
        nonbasic = [*range(n), *(v for j, v in slack.items() if self.b[j] > 0)]
        table = self.numbers.zeros((len(rows) + 2, len(nonbasic) + 1))
        self.signs = self.numbers.array([-1 if v.negated else 1 for v in variables[:n]])
        table[OBJECTIVE_ROW, :n] = self.c * self.signs
        basic, column_of = [], {variable: k for k, variable in enumerate(nonbasic)}
        for place, j in enumerate(rows):
            side = -1 if self.b[j] > 0 else 1  # so that the row starts non-negative
            columns, values = self.normal(j)
            table[place, columns] = side * values * self.signs[columns]
            table[place, -1] = -side * self.b[j]
            if j in slack and side > 0:
                basic.append(slack[j])
                continue
            if j in slack:
                table[place, column_of[slack[j]]] += 1
            basic.append(len(variables))
            variables.append(
                Variable("artificial", j, constraint=j, scale=0 if j in slack else side)
            )
        return Dictionary(tuple(variables), basic, nonbasic, table, self.numbers)

    def _user_variables(self) -> list[Variable]:
        variables = [Variable("user", i, free=True) for i in range(len(self.c))]
        for j, row in enumerate(self.form.rows):
            if len(row) == 1 and not self.b[j] and not self.form.equations[j]:
                i = row[0][0]
                if variables[i].free:
                    (entry,) = self.normal(j)[1]
                    variables[i] = Variable("user", i, False, bool(entry < 0), j, 1 / abs(entry))
        return variables

    def working(self, basic: Iterable[int]) -> set[int]:
        variables = self.dictionary.variables
        return set(range(len(self.b))) - {variables[v].constraint for v in basic}

    def snapshot(self) -> Snapshot:
        return self.snapshot_at(self._point(), self._multipliers())

    def residuals(self) -> Array:
        residuals, dictionary = self.numbers.zeros(len(self.b)), self.dictionary
        for number, value in zip(dictionary.basic, dictionary.table[:, -1], strict=False):
            variable = dictionary.variables[number]
            if variable.constraint is not None:
                # An inequality's artificial variable, with scale 0, is by how much it fails.
                scale = variable.scale or -1
                residuals[variable.constraint] = value if scale == 1 else value / scale
        return residuals

    def optimum(self) -> Move:
        proof = Certificate("optimal", self._point().tolist(), self._multipliers().tolist())
        return Move("optimal", certificate=proof)

    def no_feasible_point(self) -> Move:
        costs = self.dictionary.reduced_costs(ARTIFICIAL_ROW)
        costs = self.numbers.add(costs, -self.numbers.array(self.artificial.astype(int).tolist()))
        proof = Certificate("infeasible", weights=self._by_constraint(costs).tolist())
        return Move("infeasible", certificate=proof)

    def no_bound(self, choice: Choice, delta: Array, edge: Array) -> Move:
        ray = edge[: len(self.c)] * self.signs
        proof = Certificate("unbounded", x=self._point().tolist(), ray=ray.tolist())
        return Move("unbounded", choice=choice, delta=delta, certificate=proof)

    def _point(self) -> Array:
        return self.dictionary.values()[: len(self.c)] * self.signs

    def _multipliers(self) -> Array:
        return self._by_constraint(self.dictionary.reduced_costs(OBJECTIVE_ROW))

    def _by_constraint(self, costs: Array) -> Array:
        weights = self.numbers.zeros(len(self.b))
        for variable, cost in zip(self.dictionary.variables, costs, strict=True):
            if cost and variable.constraint is not None:
                weights[variable.constraint] += variable.scale * cost
        return weights
