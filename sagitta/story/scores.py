"""A Choice in words and as a table: the candidates, their scores and the winner."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from math import inf, isqrt, sqrt

from sagitta.engine.moves import Choice
from sagitta.model.problem import Number
from sagitta.story.model import Row, Table
from sagitta.story.text import Node, Text, cell, formula, listing, quantity, say

SHOWN_CANDIDATES = 5
Namer = Callable[[int], Node]

# For each of Sagitta's rules: the raw value, and what it is divided by where it has squares.
_FORMULAS = {
    "add-s": "a_{j}ᵀd",
    "add-t": "a_{j}ᵀd",
    "add-a": "−a_{j}ᵀc",
    "add-b": "−a_{j}ᵀc",
    "add-o": "a_{j}ᵀ(d − c)",
    "add-p": "a_{j}ᵀ(d − c)",
    "most-negative": "y_{j}",
    "lawson-hanson": "t_{j}",
}


def raw_formula(choice: Choice, j: int | None = None) -> Node:
    return formula(_FORMULAS.get(choice.rule, "r_{j}"), j=("i", "j") if j is None else j + 1)


def score_formula(choice: Choice, j: int | None = None) -> Node:
    raw, index = raw_formula(choice, j), ("i", "j") if j is None else j + 1
    if choice.squares is None:
        return raw
    divisor = "√(1 + ‖δ‖²)" if choice.rule == "steepest-edge" else "‖a_{j}‖"
    return formula("{raw}/{divisor}", raw=raw, divisor=formula(divisor, j=index))


def place(choice: Choice, candidate: int) -> int:
    return int(choice.candidates.searchsorted(candidate))


def score(choice: Choice, candidate: int) -> Number:
    """Exact wherever the square root is."""
    k = place(choice, candidate)
    if choice.squares is None:
        return choice.values[k]
    square = choice.squares[k]
    if not square:
        return -inf
    if isinstance(square, Fraction):
        root = Fraction(isqrt(square.numerator), isqrt(square.denominator))
        if root * root == square:
            return choice.values[k] / root
    return float(choice.values[k]) / sqrt(square)


def ranked(choice: Choice) -> list[int]:
    """The candidates, best first."""
    if choice.rule == "least-index":
        return list(choice.candidates.tolist())
    keys = choice.values.astype(float)
    if choice.squares is not None:
        keys = keys / (choice.squares.astype(float) ** 0.5).clip(1e-300)
    order = choice.candidates[keys.argsort(kind="stable")].tolist()
    return list(dict.fromkeys([*choice.tied, *order]))


def best_few(choice: Choice, most: int = SHOWN_CANDIDATES) -> list[int]:
    return sorted(list(dict.fromkeys([choice.winner, *ranked(choice)]))[:most])


def omitted(choice: Choice) -> Text:
    hidden = len(choice.candidates) - SHOWN_CANDIDATES
    return [f"and {hidden:,} more that score no better"] if hidden > 0 else []


def candidates_table(choice: Choice, title: Text, name: Namer) -> Table:
    head = [[], cell(raw_formula(choice))]
    if choice.squares is not None:
        # Dividing by 1, as for Powell's unit normals, needs no column of its own.
        plain = all(
            abs(float(choice.squares[place(choice, j)]) - 1) < 1e-12 for j in best_few(choice)
        )
        head[2 - plain :] = [cell(score_formula(choice))]
    rows: list[Row] = []
    for j in best_few(choice):
        values = [choice.values[place(choice, j)], score(choice, j)][3 - len(head) :]
        cells = [cell(name(j)), *(cell(quantity(v)) for v in values)]
        rows.append({"cells": cells, "constraint": j + 1, "style": "winner" * (j == choice.winner)})
    return {"title": title, "head": head, "rows": rows, "note": omitted(choice)}


def tie_or_detour(choice: Choice, name: Namer) -> Text:
    """What there is to add about how the winner won."""
    if choice.winner != choice.favourite:
        return say(
            " This choice was made by hand: the rule would take {j}.", j=name(choice.favourite)
        )
    others = [name(j) for j in choice.tied if j != choice.winner]
    if not others:
        return []
    breaker = "the largest $δ$" if choice.rule == "most-obtuse" else "the least index"
    return say(" It ties with {others}, and " + breaker + " wins.", others=listing(others))
