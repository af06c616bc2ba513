"""The Sagitta method's rules. Each returns a Choice, or None where it has no candidate."""

from typing import NamedTuple

import numpy as np

from sagitta.arithmetic.numbers import Array
from sagitta.engine.moves import Choice
from sagitta.engine.rules.own import is_own
from sagitta.engine.rules.scoring import is_scored_here
from sagitta.methods.sagitta.state import SagittaState


class AddRule(NamedTuple):
    """An add rule: the vector that normals are scored against, and whether by unit normals."""

    against: str  # d, c for −c, or both for d − c
    normalised: bool


ADD_RULES = {
    "obtuse-to-d": AddRule("d", normalised=True),
    "opposed-to-d": AddRule("d", normalised=False),
    "obtuse-to-c": AddRule("c", normalised=True),
    "opposed-to-c": AddRule("c", normalised=False),
    "obtuse-to-both": AddRule("both", normalised=True),
    "opposed-to-both": AddRule("both", normalised=False),
}


def add(state: SagittaState) -> Choice | None:
    """Chooses among the constraints that oppose d: the least aⱼᵀg, where the add rule names g."""
    slopes = state.space.slopes(state.d)
    opposing, values = state.numbers.wrong_side(slopes, state.equations)
    if not len(opposing):
        return None
    if is_own(state.options.add):
        signs = np.where(slopes[opposing] > 0, -1, 1)  # an equation is scored from either side
        measures = {
            "slope": lambda: -values,
            "slope_c": lambda: state.space.slopes(state.c)[opposing] * signs,
            "norm2": lambda: state.space.squared_norms[opposing],
        }
        return state.scoring.choice(state.options.add, opposing, measures)
    against, normalised = ADD_RULES[state.options.add]
    if against != "d":
        values = state.space.slopes(-state.c if against == "c" else state.d - state.c)[opposing]
        values[slopes[opposing] > 0] *= -1  # such an equation is scored as −aⱼ
    squares = state.space.squared_norms[opposing] if normalised else None
    return Choice.least(f"add-{against}", opposing, values, state.numbers, squares)


def enter(state: SagittaState) -> Choice | None:
    """Chooses among the violated constraints: the least residual, weighted as the rule says."""
    violated, values = state.numbers.wrong_side(state.locate()[1], state.equations)
    if not len(violated):
        return None
    rule, squares = state.enter_rule, None
    if is_scored_here(rule):
        measures = {
            "violation": lambda: -values,
            "norm2": lambda: state.space.squared_norms[violated],
            "edge2": lambda: state.space.edge_weights(violated),
        }
        return state.scoring.choice(rule, violated, measures)
    if rule == "normalised":
        squares = state.space.squared_norms[violated]
    elif rule == "steepest-edge":
        squares = state.space.edge_weights(violated)
    return Choice.least(rule, violated, values, state.numbers, squares)


def most_negative(state: SagittaState) -> Choice | None:
    """Chooses among the negative multipliers: the least, weighted as the settings say."""
    if not state.negative.any():
        return None
    candidates, places = _in_index_order(state, state.negative)
    squares = (
        state.space.squared_norms[candidates] if state.options.weighting == "normalised" else None
    )
    return Choice.least("most-negative", candidates, state.y[places], state.numbers, squares)


def drop(state: SagittaState) -> Choice | None:
    """Chooses the constraint that RelSag drops when a multiplier estimate is negative."""
    if state.options.drop == "most-negative" or not state.negative.any():
        return most_negative(state)
    candidates, places = _in_index_order(state, state.negative)
    last = state.last_y[candidates]
    reaches_zero = last / (last - state.y[places])
    return Choice.least("lawson-hanson", candidates, reaches_zero, state.numbers, forced=True)


def ratio_test(state: SagittaState, delta: Array) -> Choice | None:
    """Chooses among the working inequalities with δ_q > 0: the least y_q/δ_q."""
    candidates, ratios = state.numbers.ratios(state.members, state.y, delta, state.equations)
    if not len(candidates):
        return None
    choice = Choice.least(state.settings.ties, candidates, ratios, state.numbers, forced=True)
    if state.settings.ties != "most-obtuse" or len(choice.best) == 1:
        return choice
    return choice.favouring_largest(state.by_constraint(delta)[choice.best], state.numbers)


def _in_index_order(state: SagittaState, mask: Array) -> tuple[Array, Array]:
    """Gives the masked working constraints by index, and their places in the working set."""
    places = np.flatnonzero(mask)
    places = places[np.argsort(state.members[places])]
    return state.members[places], places
