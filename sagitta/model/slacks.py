"""Slack variables: those that the user has typed, and the numbers that books give to the others."""

import re
from collections import Counter
from itertools import count, islice
from typing import NamedTuple

from sagitta.model.duality import sign_constraints
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem


class TypedSlack(NamedTuple):
    variable: int
    coefficient: Number  # in its equation
    sign_constraint: int


def typed_slacks(problem: Problem) -> dict[int, TypedSlack]:
    """Finds each equation's last variable that is ≥ 0, costs nothing and is in no other row."""
    form = problem.normal_form
    if not any(form.equations):
        return {}
    signs, uses = sign_constraints(problem), Counter(i for row in form.rows for i, _ in row)
    return {
        j: TypedSlack(i, value, signs[i])
        for j, row in enumerate(form.rows)
        if form.equations[j]
        for i, value in row
        if uses[i] == 2 and not form.c[i] and i in signs and form.rows[signs[i]][0][1] > 0
    }


def main_rows(problem: Problem) -> list[int]:
    """Lists the rows of a tableau: all constraints but those that give a variable its sign."""
    return sorted(set(range(problem.m)) - set(sign_constraints(problem).values()))


def slack_numbering(problem: Problem, first: str = "") -> tuple[str, list[int]]:
    """Gives the x of xₙ₊ᵢ, and the numbers to give out, first to the rows' slacks.

    They go on from the user's own names, or from a `first` slack such as x3, passing over theirs.
    """
    found = [re.fullmatch(r"([A-Za-z])_?(\d{1,6})", name, re.ASCII) for name in problem.variables]
    stems = {match and match[1] for match in found}
    stem = first[:1] or (stems.pop() if len(stems) == 1 else None) or "x"
    taken = {int(match[2]) for match in found if match and match[1] == stem}
    free = (k for k in count(int(first[1:] or max([problem.n, *taken]) + 1)) if k not in taken)
    return stem, list(islice(free, 2 * problem.m + 1))
