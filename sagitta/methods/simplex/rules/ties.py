"""The rules that settle a tie in a ratio test."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sagitta.arithmetic.numbers import Array
from sagitta.engine.moves import Choice
from sagitta.methods.simplex.dictionary import Dictionary


class Decision(NamedTuple):
    """How the lexicographic rule broke a tie: the deciding column, its quotients, the winner."""

    variable: int
    quotients: dict[int, object]
    winner: int


def with_tie_broken(ratio: Choice, dictionary: Dictionary, chosen: int) -> Choice:
    """Breaks a tie in a ratio test by the tie rule. `chosen` has won the first choice."""
    tied, variables, rule = ratio.tied, dictionary.variables, ratio.rule
    if len(tied) == 1:
        return ratio
    winner = tied[0]
    if variables[tied[-1]].role == "x0":  # or phase 1 would go on at 0
        winner, rule = tied[-1], "artificial-first"
    elif rule == "artificial-first":
        winner = next((v for v in tied if variables[v].is_artificial), winner)
        rule = rule if variables[winner].is_artificial else "first"
    elif rule == "first-row":
        winner = min(tied, key=dictionary.basic.index)
    elif rule in ("most-obtuse", "largest-pivot"):
        return ratio.favouring_largest(
            abs(_row_or_column(dictionary, chosen)[ratio.best]), dictionary.numbers
        )
    elif rule == "lexicographic" and (decision := lexicographic(dictionary, chosen, tied)):
        winner = decision.winner
    return replace(ratio, rule=rule, favourite=winner, winner=winner)


def lexicographic(dictionary: Dictionary, chosen: int, tied: Iterable[int]) -> Decision | None:
    """Repeats the ratio test with each column of B⁻¹ for the right-hand side, until one is left.

    Among tied columns it is the same on the dual: the rows of the variables that were nonbasic.
    """
    left, pivots = np.array(list(tied)), abs(_row_or_column(dictionary, chosen))
    among_rows, basic = chosen in dictionary.nonbasic, set(dictionary.basic)
    others = sorted(set(range(len(pivots))) - set(dictionary.reference))
    for variable in dictionary.reference if among_rows else others:
        if (variable in basic) == among_rows:
            entries = dictionary.numbers.array((left == variable).astype(int).tolist())
        else:
            entries = _row_or_column(dictionary, variable)[left] * (-1 if among_rows else 1)
        quotients = entries / pivots[left]
        least = left[dictionary.numbers.least(quotients)]
        if len(least) == 1:
            return Decision(
                variable, dict(zip(left.tolist(), quotients, strict=True)), int(least[0])
            )
        left = least
    return None


def _row_or_column(dictionary: Dictionary, variable: int) -> Array:
    """Gives a basic variable's row, or a nonbasic one's column, by variable."""
    is_basic = variable in dictionary.basic
    return dictionary.row(variable) if is_basic else dictionary.edge(variable, 1)
