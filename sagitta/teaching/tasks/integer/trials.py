"""Tries a drawn problem by branch and bound or by cuts, under the usual rules.

Part of generator 2, whose output never changes. That is why it makes its own pivots. A search tries
hundreds of problems, so the tableaux hold FLINT's fractions, which are several times quicker.
"""

from dataclasses import replace
from fractions import Fraction
from math import floor

from flint import fmpq

from sagitta.teaching.tasks.search import SmallProblem
from sagitta.teaching.tasks.tableau import Line, Tableau


def fractional_part(value: Fraction) -> Fraction:
    return value - floor(value)


def source_row(optimum: Tableau) -> Line:
    """Gives the first row whose value has the largest fractional part."""
    return max(optimum.rows, key=lambda row: fractional_part(row[-1]))


def rounds_of_cuts(small: SmallProblem, most_cuts: int) -> list[Tableau]:
    """Lists the optimal tableau before and after each cut. Empty if it takes too many."""
    rounds = [_first_optimum(small)]
    while any(map(fractional_part, rounds[-1].point)):
        if len(rounds) > most_cuts:
            return []
        cut = tuple(-fractional_part(value) for value in source_row(rounds[-1]))
        rounds.append(_with_row(rounds[-1], cut))
    return rounds


def feasible_nodes(small: SmallProblem, most_nodes: int) -> tuple[list[Tableau], int]:
    """Gives the optima of a tree's nodes, and counts all its nodes. Empty if it has too many."""
    waiting, optima, count = [_first_optimum(small)], [], 0
    incumbent = None
    while waiting:
        node, count = waiting.pop(), count + 1
        if count > most_nodes:
            return [], 0
        if node.violated():
            continue
        optima.append(node)
        if incumbent is not None and node.value <= incumbent:
            continue
        if fractional := [i for i, value in enumerate(node.point) if fractional_part(value)]:
            waiting += _children(node, fractional[0])
        else:
            incumbent = node.value
    return optima, count


def _children(node: Tableau, variable: int) -> list[Tableau]:
    """Solves the branch up, and the branch down."""
    *entries, value = node.row_of(variable)
    entries[variable] -= 1
    up = (*entries, fractional_part(value) - 1)
    down = (*(-entry for entry in entries), -fractional_part(value))
    return [_with_row(node, up), _with_row(node, down)]


def _first_optimum(small: SmallProblem) -> Tableau:
    """Solves the relaxation, which is a maximum with positive numbers and only ≤ rows."""
    n, m = len(small.c), len(small.rows)
    rows = tuple(
        tuple(map(fmpq, (*a, *(int(k == j) for k in range(m)), b)))
        for j, (a, _, b) in enumerate(small.rows)
    )
    goal = tuple(map(fmpq, (*(-c for c in small.c), *[0] * (m + 1))))
    tableau = Tableau(small, tuple(range(n, n + m)), rows, n + m, goal=goal)
    while improving := tableau.improving():
        tableau = tableau.pivot(improving[0], tableau.blocking(improving[0])[0])
    return tableau


def _with_row(optimum: Tableau, row: Line) -> Tableau:
    """Adds a row with a new slack, and makes dual pivots until it is optimal or infeasible."""

    def widened(line: Line, entry: int = 0) -> Line:
        return (*line[:-1], fmpq(entry), line[-1])

    tableau = replace(
        optimum,
        basic=(*optimum.basic, optimum.real),
        rows=(*map(widened, optimum.rows), widened(row, 1)),
        real=optimum.real + 1,
        goal=widened(optimum.goal),
    )
    while (leaving := tableau.violated()) and (entering := tableau.dual_ratio_test(leaving[0])):
        tableau = tableau.pivot(entering[0], leaving[0])
    return tableau
