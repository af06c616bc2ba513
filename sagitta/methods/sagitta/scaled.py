"""The Sagitta method on a scaled copy of the problem, reported in the problem's own units.

The copy has sⱼ·D aⱼ and sⱼ·bⱼ for constraint j, and γ·D c for the costs, with D diagonal.
"""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from sagitta.arithmetic.float_form import FloatForm
from sagitta.arithmetic.numbers import Array
from sagitta.engine.method import Settings
from sagitta.engine.moves import Choice, Chooser, Move, Search, Snapshot
from sagitta.engine.rules.scoring import is_scored_here
from sagitta.methods.sagitta.loop import Sagitta
from sagitta.model.numbers import Number
from sagitta.model.problem import Constraint, Problem
from sagitta.verify.certificate import Certificate


def scales(data: FloatForm, scaling: str) -> tuple[Array, Array, float]:
    """Gives the scale factors of the constraints, of the variables and of the costs."""
    holders, sizes = data.constraint_of_entries(), abs(data.normals.data)
    rows, variables = np.zeros(len(data.b)), np.zeros(len(data.c))
    if scaling == "txtbook":
        np.hypot.at(rows, holders, sizes)
        return _inverse(rows), variables + 1, float(_inverse(np.hypot.reduce(abs(data.c))))
    np.maximum.at(rows, holders, sizes)
    np.maximum.at(variables, data.normals.indices, sizes * _inverse(rows)[holders])
    return _inverse(rows), _inverse(variables), 1.0


def _inverse(sizes: Array) -> Array:
    """Gives 1/size, or 1 where the size is 0."""
    return 1 / np.where(sizes > 0, sizes, 1)


class ScaledSagitta(Search):
    """Runs Sagitta on a scaled problem, and reports it in the problem's own units."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        form = problem.normal_form
        data = FloatForm.of(form)
        self._rows, self._variables, self._cost = scales(data, settings.scaling)
        starts, indices = data.normals.indptr, data.normals.indices
        values = (
            data.normals.data * self._rows[data.constraint_of_entries()] * self._variables[indices]
        )
        terms = tuple(zip(indices.tolist(), values.tolist(), strict=True))
        constraints = tuple(
            Constraint(terms[starts[j] : starts[j + 1]], "=" if form.equations[j] else ">=", b)
            for j, b in enumerate((data.b * self._rows).tolist())
        )
        costs = tuple((data.c * self._variables * self._cost).tolist())
        self._inner = Sagitta(Problem(problem.variables, costs, constraints), settings)

    def decide(self, choose: Chooser) -> Move:
        """Decides on the scaled problem, and gives the move in the problem's own units."""
        move = self._inner.decide(choose)
        entering = 1.0
        if move.choice:
            entering = self._rows[move.choice.winner]
            move.choice = self._unscaled(move.choice)
        if move.ratio:
            move.ratio = replace(move.ratio, values=move.ratio.values * entering / self._cost)
        if move.delta is not None:
            move.delta = move.delta * self._rows[self._inner.members] / entering
        if proof := move.certificate:
            unit = entering if proof.status == "infeasible" else self._cost
            move.certificate = Certificate(
                proof.status,
                _times(proof.x, self._variables),
                _times(proof.weights, self._rows / unit),
                _times(proof.ray, self._variables / self._cost),
            )
        return move

    def snapshot(self) -> Snapshot:
        """Gives the state in the problem's own units."""
        scaled = self._inner.snapshot()
        return replace(
            scaled,
            x=scaled.x * self._variables,
            y=scaled.y * self._rows[self._inner.members] / self._cost,
            d=scaled.d * self._variables / self._cost,
            residuals=scaled.residuals / self._rows,
        )

    def _unscaled(self, choice: Choice) -> Choice:
        """Gives a choice in the problem's own units, with its scores in the same order."""
        if choice.rule in ("lawson-hanson", "function") or is_scored_here(choice.rule):
            return choice
        rows = self._rows[choice.candidates]
        factors = rows if choice.rule == "most-negative" else 1 / rows
        holds_c = choice.rule == "most-negative" or choice.rule.startswith("add-")
        values = choice.values * factors / (self._cost if holds_c else 1)
        if choice.rule == "least-index":
            return replace(choice, values=values)
        squares = factors**2 * (1 if choice.squares is None else choice.squares)
        return replace(choice, values=values, squares=squares)

    def apply(self, move: Move) -> None:
        self._inner.apply(move)

    def position(self) -> Hashable | None:
        return self._inner.position()

    def stalled(self) -> bool:
        return self._inner.stalled()

    def trouble(self) -> str:
        return self._inner.trouble()

    def escape(self, cause: str) -> Move:
        return self._inner.escape(cause)


def _times(values: Sequence[Number], factors: Array) -> Sequence[float]:
    """Multiplies values by factors, entry by entry."""
    return (np.array(values) * factors).tolist() if values else ()
