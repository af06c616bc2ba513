"""A problem's exact numbers, for a player that redraws its region under the hand."""

from sagitta.model.problem import Problem
from sagitta.story.schema import LiveModel
from sagitta.story.text import objective
from sagitta.story.text.tree import cell, plain, variable
from sagitta.verify.rationals import exact

MOST_ROWS = {2: 500, 3: 40}  # by the number of variables


def live_model(problem: Problem) -> LiveModel:
    """Gives a problem's exact numbers, for js/drag/live.js to redraw it under the hand."""
    return {
        "names": [plain(cell(variable(name))) for name in problem.variables],
        "sense": problem.sense,
        "lead": objective.before_a_value(problem),
        "objective": [str(exact(value)) for value in problem.objective],
        "constant": str(exact(problem.constant)),
        "rows": [
            {
                "a": [str(exact(dict(row.terms).get(i, 0))) for i in range(problem.n)],
                "relation": row.relation,
                "b": str(exact(row.rhs)),
            }
            for row in problem.constraints
        ],
    }
