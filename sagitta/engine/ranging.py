"""The ranges over which an optimal basis stays optimal."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sagitta.arithmetic.workspace import Workspace
from sagitta.engine.result import Result
from sagitta.model.numbers import Number

# How far a number may move down and up. None is without end.
Leeway = tuple[Number | None, Number | None]


@dataclass(frozen=True)
class Ranging:
    """Each change is taken alone, in the user's signs."""

    right_sides: list[Leeway]
    costs: list[Leeway]


def ranging(run: Result, space: Workspace, residuals: Sequence[Number]) -> Ranging:
    """Finds the ranges of the optimal working set that `space` holds."""
    assert run.certificate is not None
    problem, equations = run.problem, run.problem.normal_form.equations
    units = ([int(i == k) for k in range(problem.n)] for i in range(problem.n))
    projections = [space.project(space.numbers.array(unit)) for unit in units]
    members, y = space.members.tolist(), run.certificate.weights
    places = {j: place for place, j in enumerate(members)}
    others = [j for j in range(problem.m) if j not in places]

    costs: list[Leeway] = []
    for rates, miss in projections:
        pairs = zip(members, rates, strict=True)
        staying = ((y[j], problem.sign * rate, False) for j, rate in pairs if not equations[j])
        costs.append(_leeway(staying) if miss is None else (0, 0))

    right_sides: list[Leeway] = []
    for j, row in enumerate(problem.constraints):
        if j not in places:
            right_sides.append(_leeway([(residuals[j], -row.sign, equations[j])]))
            continue
        shift = space.numbers.array([rates[places[j]] for rates, _ in projections])
        slopes = space.slopes(shift)
        right_sides.append(
            _leeway((residuals[k], row.sign * slopes[k], equations[k]) for k in others if slopes[k])
        )
    return Ranging(right_sides, costs)


def _leeway(conditions: Iterable[tuple[Number, Number, bool]]) -> Leeway:
    """Gives the t for which every value + t·rate stays ≥ 0, or stays 0 where the flag is set."""
    down, up = [], []
    for value, rate, fixed in conditions:
        if rate > 0 or (fixed and rate):
            down.append(value / abs(rate))
        if rate < 0 or (fixed and rate):
            up.append(value / abs(rate))
    return min(down, default=None), min(up, default=None)
