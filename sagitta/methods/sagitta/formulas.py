"""The formulas that Sagitta's rules score by, and a table of their candidates."""

from sagitta.engine.moves import Choice
from sagitta.story.schema import Table, TableRow
from sagitta.story.text.numbers import plain_number
from sagitta.story.text.rule_scores import rule_score, shown_score
from sagitta.story.text.scores import Namer, best_few, omitted, place, score
from sagitta.story.text.tree import Node, Text, cell, formula, quantity

# For each rule: the raw value, and what it is divided by where it has squares.
_FORMULAS = {
    "add-d": "a_{j}ᵀd",
    "add-c": "−a_{j}ᵀc",
    "add-both": "a_{j}ᵀ(d − c)",
    "most-negative": "y_{j}",
    "lawson-hanson": "t_{j}",
}


def raw_formula(choice: Choice, j: int | None = None) -> Node:
    """Gives the formula of a candidate's score, before any weighting."""
    return formula(_FORMULAS.get(choice.rule, "r_{j}"), j=("i", "j") if j is None else j + 1)


def score_formula(choice: Choice, j: int | None = None) -> Node:
    """Gives the formula of a candidate's score, with its weighting."""
    raw, index = raw_formula(choice, j), ("i", "j") if j is None else j + 1
    if choice.squares is None:
        return raw
    divisor = "√(1 + ‖δ‖²)" if choice.rule == "steepest-edge" else "‖a_{j}‖"
    return formula("{raw}/{divisor}", raw=raw, divisor=formula(divisor, j=index))


def candidates_table(choice: Choice, title: Text, name: Namer) -> Table:
    """Makes the table of the candidates and their scores."""
    if described := rule_score(choice.rule):
        own: list[TableRow] = [
            {
                "cells": [[name(j)], cell(shown_score(choice, j))],
                "constraint": j + 1,
                "style": "winner" if j == choice.winner else "",
            }
            for j in best_few(choice)
        ]
        return {
            "title": title,
            "head": [[], [described.measure]],
            "rows": own,
            "note": omitted(choice),
        }
    head = [[], cell(raw_formula(choice))]
    if choice.squares is not None:
        # Dividing by 1, as for Powell's unit normals, needs no column of its own.
        plain = all(
            1 - 1e-12 < plain_number(choice.squares[place(choice, j)]) < 1 + 1e-12
            for j in best_few(choice)
        )
        head[2 - plain :] = [cell(score_formula(choice))]
    rows: list[TableRow] = []
    for j in best_few(choice):
        values = [choice.values[place(choice, j)], score(choice, j)][3 - len(head) :]
        cells = [cell(name(j)), *(cell(quantity(v)) for v in values)]
        rows.append(
            {"cells": cells, "constraint": j + 1, "style": "winner" if j == choice.winner else ""}
        )
    return {"title": title, "head": head, "rows": rows, "note": omitted(choice)}
