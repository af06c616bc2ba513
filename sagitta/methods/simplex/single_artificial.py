"""The start with one artificial variable, x₀, which relaxes every row at once."""

from dataclasses import replace

import numpy as np

from sagitta.arithmetic.numbers import Array
from sagitta.engine.moves import Choice, Chooser, Move, Snapshot
from sagitta.methods.simplex.dictionary import Dictionary, Variable
from sagitta.methods.simplex.primal import Simplex
from sagitta.methods.simplex.standard_form import normal
from sagitta.methods.simplex.starts import solve_equations


class SingleArtificial(Simplex):
    """The simplex method with one artificial variable, x₀, for phase 1."""

    def first_dictionary(self) -> Dictionary:
        """Gives the dictionary with a column for x₀, if the start is infeasible."""
        dictionary = self.starting_dictionary(feasible=False)
        variables = dictionary.variables
        if self.chosen:  # x₀ mends inequalities only
            rows = self.infeasible_rows(dictionary)
            self.refuse_start(
                dictionary, [r for r in rows if variables[dictionary.basic[r]].is_artificial]
            )
        real = (k for k, v in enumerate(variables) if not v.is_artificial)
        solve_equations(dictionary, sorted(real, key=lambda k: not variables[k].free))
        lifted = [not (variables[v].free or variables[v].is_artificial) for v in dictionary.basic]
        if self.infeasible_rows(dictionary):
            dictionary.append(Variable("x0", -1), self.numbers.array(list(map(int, lifted))))
        return dictionary

    def auxiliary_costs(self) -> Array:
        """Gives phase 1's costs: 1 for x₀."""
        return self.numbers.array([int(v.role == "x0") for v in self.dictionary.variables])

    def in_phase_one(self) -> bool:
        """Tells whether x₀ is positive, or has yet to enter."""
        return bool(self._still_negative()) or super().in_phase_one()

    def _still_negative(self) -> list[int]:
        """Lists the rows that wait for x₀ to enter. After that, only rounding goes below 0."""
        dictionary = self.dictionary
        waits = dictionary.variables[-1].role == "x0" and not self._has_entered
        return self.infeasible_rows(dictionary) if waits else []

    def start(self) -> None:
        """Sets up the first dictionary."""
        self._has_entered = False
        super().start()

    def apply(self, move: Move) -> None:
        """Makes the move, and notes whether x₀ has entered."""
        self._has_entered |= move.kind == "x0"
        super().apply(move)

    def _next_move(self, choose: Chooser) -> Move:
        """Brings x₀ in for the most negative variable, and after that pivots as usual."""
        if not (rows := self._still_negative()):
            return super()._next_move(choose)
        dictionary, x0 = self.dictionary, len(self.dictionary.variables) - 1
        wrong = np.sort([dictionary.basic[row] for row in rows])
        if self.artificial[wrong[-1]]:  # an equation that no variable is left in
            return Move("infeasible", certificate=self.contradiction(int(wrong[-1])))
        entering = choose(self._only(x0))
        lowest = Choice.least("first", wrong, dictionary.values()[wrong], self.numbers, forced=True)
        return self._pivot("x0", entering, choose(lowest), -dictionary.column(x0))

    def snapshot(self) -> Snapshot:
        """Gives the state, with the problem's own residuals while x₀ relaxes the rows."""
        state, variables = super().snapshot(), self.dictionary.variables
        if variables[-1].role != "x0" or len(variables) - 1 not in self.dictionary.basic:
            return state
        normals = (normal(self.form, j, self.numbers) for j in range(len(self.b)))
        sides = self.numbers.array([(a * state.x[columns]).sum() for columns, a in normals])
        bounds = {v.constraint for v in variables if v.role == "user"}
        kept = [k for k, j in enumerate(state.working) if j in bounds]
        return replace(
            state,
            working=tuple(state.working[k] for k in kept),
            y=state.y[kept],
            residuals=self.numbers.add(sides, -self.b),
        )
