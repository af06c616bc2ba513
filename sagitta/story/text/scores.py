"""A Choice in words and as a table: the candidates, their scores and the winner."""

from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from math import inf, isqrt, sqrt

import numpy as np

from sagitta.arithmetic.numbers import Array
from sagitta.engine.moves import Choice
from sagitta.model.numbers import Number
from sagitta.story.text.tree import Node, Text, listing, say

SHOWN_CANDIDATES = 5
Namer = Callable[[int], Node]


def place(choice: Choice, candidate: int) -> int:
    """Gives a candidate's place in a choice's arrays."""
    return int(choice.candidates.searchsorted(candidate))


def score(choice: Choice, candidate: int) -> Number:
    """Gives a candidate's score, exact wherever its square root is."""
    k = place(choice, candidate)
    if choice.squares is None:
        return choice.values[k]
    square = choice.squares[k]
    if not square:
        return -inf
    if square == 1:
        return choice.values[k]
    if isinstance(square, Fraction):
        root = Fraction(isqrt(square.numerator), isqrt(square.denominator))
        if root * root == square:
            return choice.values[k] / root
        if isinstance(value := choice.values[k], Fraction):
            return _over_root(value, square)
    return float(choice.values[k]) / sqrt(square)


def _over_root(value: Fraction, square: Fraction) -> Number:
    """Gives value/√square as a float, or past their range as a fraction as near."""
    top, bottom = (Decimal(v.numerator) / v.denominator for v in (value, square))
    quotient = top / bottom.sqrt()
    return float(quotient) if abs(quotient.adjusted()) < 300 else Fraction(quotient)


def ranked(choice: Choice) -> list[int]:
    """Lists the candidates, best first."""
    if choice.rule == "least-index":
        return list(choice.candidates.tolist())
    order = choice.candidates[_keys(choice).argsort(kind="stable")].tolist()
    return list(dict.fromkeys([*choice.tied, *order]))


def _keys(choice: Choice) -> Array:
    """Gives numbers in the order of the scores: floats where they can hold them, for speed."""
    with suppress(OverflowError):
        values = choice.values.astype(float)
        squares = np.ones(len(values)) if choice.squares is None else choice.squares.astype(float)
        if choice.values.dtype == float or min(squares.min(), abs(values).min()) > 1e-150:
            return values / (squares**0.5).clip(1e-300)
    return np.array([score(choice, candidate) for candidate in choice.candidates], dtype=object)


def best_few(choice: Choice, most: int = SHOWN_CANDIDATES) -> list[int]:
    """Lists the winner and the best other candidates, by index."""
    return sorted(list(dict.fromkeys([choice.winner, *ranked(choice)]))[:most])


def omitted(choice: Choice) -> Text:
    """Says how many candidates are not shown."""
    hidden = len(choice.candidates) - SHOWN_CANDIDATES
    return [f"and {hidden:,} more that score no better"] if hidden > 0 else []


def tie_or_manual_choice(choice: Choice, name: Namer) -> Text:
    """Says how a tie was broken, or that the choice was made by hand."""
    if choice.winner != choice.favourite:
        return say(
            " This choice was made by hand: the rule would take {j}.", j=name(choice.favourite)
        )
    others = [name(j) for j in choice.tied if j != choice.winner]
    if not others:
        return []
    breaker = "the largest $δ$" if choice.rule == "most-obtuse" else "the least index"
    return say(" It ties with {others}, and " + breaker + " wins.", others=listing(others))
