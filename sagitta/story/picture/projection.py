"""A problem typed with its slack variables, seen in the variables that remain.

Constraints keep their numbers. The line of an equation with a slack is where that slack is 0, so it
goes under the number of the slack's own bound, and the equation itself is not drawn.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from sagitta.engine.method import Settings
from sagitta.engine.moves import Snapshot
from sagitta.engine.record import Detail
from sagitta.engine.run import Run
from sagitta.model.problem import Constraint, Problem
from sagitta.model.slacks import TypedSlack, typed_slacks
from sagitta.verify.certificate import Certificate

MOST_DIMENSIONS = 3


def drawable_slacks(problem: Problem) -> dict[int, TypedSlack]:
    """Gives the typed slacks to leave out, if that makes a picture possible or plainer."""
    slacks = typed_slacks(problem) if problem.n >= MOST_DIMENSIONS else {}
    return slacks if 0 < problem.n - len(slacks) <= MOST_DIMENSIONS else {}


class Projection:
    """A problem and its runs with the typed slacks left out, so that they can be drawn."""

    def __init__(self, problem: Problem, rules: Sequence[Settings]) -> None:
        # Another method leaves the equations, and so has no place in such a picture.
        keeps_to_them = bool(rules) and all(each.method.traits.has_slacks for each in rules)
        self.slacks = drawable_slacks(problem) if keeps_to_them else {}
        gone = {slack.variable for slack in self.slacks.values()}
        self.kept = [i for i in range(problem.n) if i not in gone]
        self._whole = problem
        self.problem = self._reduced(problem) if self.slacks else problem

    @classmethod
    def whole(cls, problem: Problem) -> Projection:
        """Gives the projection that leaves nothing out."""
        return cls(problem, [])

    def _reduced(self, problem: Problem) -> Problem:
        """Gives the problem without its typed slacks."""
        places = {i: place for place, i in enumerate(self.kept)}
        rows = [
            replace(row, terms=tuple((places[i], v) for i, v in row.terms if i in places))
            for row in problem.constraints
        ]
        for j, (_, coefficient, k) in self.slacks.items():
            rows[k] = replace(rows[j], relation="<=" if coefficient > 0 else ">=")
            rows[j] = Constraint((), ">=", Fraction(0))
        return replace(
            problem,
            variables=tuple(problem.variables[i] for i in self.kept),
            objective=tuple(problem.objective[i] for i in self.kept),
            constraints=tuple(rows),
        )

    def _scale(self, slack: TypedSlack) -> Any:
        """Gives the drawn row's residual, for each unit of that of the slack's bound."""
        return abs(slack.coefficient) / self._whole.normal_form.rows[slack.sign_constraint][0][1]

    def state(self, state: Snapshot) -> Snapshot:
        """Gives a state in the variables that are drawn."""
        if not self.slacks:
            return state
        residuals, y = state.residuals.copy(), dict(zip(state.working, state.y, strict=True))
        for j, slack in self.slacks.items():
            k, side = slack.sign_constraint, 1 if slack.coefficient > 0 else -1
            residuals[k] = residuals[k] * self._scale(slack) - side * residuals[j]
            residuals[j] *= 0
            if y.pop(j, None) is None:
                y.pop(k, None)
            elif k in y:
                y[k] /= self._scale(slack)
        multipliers = state.y[: len(y)].copy()
        multipliers[:] = list(y.values())
        x, d = state.x[self.kept], state.d[self.kept]
        return replace(state, working=tuple(y), x=x, y=multipliers, d=d, residuals=residuals)

    def detail(self, detail: Detail) -> Detail:
        """Gives an event in the variables that are drawn."""
        if not self.slacks:
            return detail
        before, move, after = self.state(detail.before), detail.move, self.state(detail.after)
        refused = move.refused
        move = replace(
            move,
            entering=min(set(after.working) - set(before.working), default=None),
            leaving=tuple(sorted(set(before.working) - set(after.working))),
            certificate=self._certificate(move.certificate),
            refused=self.slacks[refused].sign_constraint
            if refused in self.slacks and refused is not None
            else refused,
        )
        return Detail(before, move, after)

    def run(self, run: Run) -> Run:
        """Gives a run in the variables that are drawn."""
        if not self.slacks:
            return run
        record = replace(
            run.record,
            details={event: self.detail(each) for event, each in run.record.details.items()},
            certificate=self._certificate(run.certificate),
        )
        return replace(run, problem=self.problem, record=record)

    def _certificate(self, proof: Certificate | None) -> Certificate | None:
        """Gives a certificate in the variables that are drawn."""
        if proof is None:
            return None
        weights = list(proof.weights)
        for j, slack in self.slacks.items() if weights else ():
            weights[j] *= 0
            weights[slack.sign_constraint] /= self._scale(slack)
        x, ray = ([part[i] for i in self.kept] if part else () for part in (proof.x, proof.ray))
        return Certificate(proof.status, x, weights, ray)
