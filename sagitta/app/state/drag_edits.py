"""The changes that a hand makes in a 2D picture. player/js/drag/snapping.js finds their numbers."""

from dataclasses import replace
from fractions import Fraction

from sagitta.formats import read_number
from sagitta.model.problem import Constraint, Problem, Relation, terms_of
from sagitta.player.schema import DragEdit

MOST_CONSTRAINTS = 30
START_IS_LOST = "The chosen start does not suit the changed problem, so the run has its usual one."


def can_edit(problem: Problem) -> bool:
    entries = (value for row in problem.constraints for _, value in row.terms)
    small = problem.n == 2 and problem.m <= MOST_CONSTRAINTS
    return small and not problem.float_only and all(isinstance(v, Fraction) for v in entries)


def edited(problem: Problem, edit: DragEdit) -> Problem:
    """Applies a change made in the picture."""
    rows = list(problem.constraints)
    if "objective" in edit:
        return replace(problem, objective=tuple(map(read_number, edit["objective"])))
    if "add" in edit:
        relation: Relation = "<=" if edit["relation"] == "<=" else ">="
        rows.append(
            Constraint(terms_of(map(read_number, edit["add"])), relation, read_number(edit["b"]))
        )
    elif "remove" in edit:
        del rows[edit["remove"] - 1]
    else:
        rows[edit["move"] - 1] = replace(rows[edit["move"] - 1], rhs=read_number(edit["b"]))
    return replace(problem, constraints=tuple(rows))
