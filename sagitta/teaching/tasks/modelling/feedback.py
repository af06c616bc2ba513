"""Says, in a story's words, how a model differs from the reference, and draws that."""

from collections.abc import Mapping, Sequence

from sagitta.export.picture.figures import plans_figure
from sagitta.export.picture.sheet import Sheet
from sagitta.model.duality import sign_constraints
from sagitta.model.problem import Problem
from sagitta.story.picture.marks import labels, mark
from sagitta.story.picture.projection import Projection
from sagitta.story.picture.stage import StageLayout, can_draw
from sagitta.story.tables.statement import constraint
from sagitta.story.text.tree import Text, cell, decimals_if, say, variable, vector
from sagitta.teaching.tasks.modelling.comparison import Comparison, Witness
from sagitta.teaching.tasks.tableau import Line

_PICTURE_WIDTH = 22  # em
_MOST_WITH_ZEROS = 3  # variables


def plan_in_words(problem: Problem, meanings: Mapping[str, str], x: Line) -> Text:
    """Writes a plan as in “500 trousers and 100 jackets”."""
    pairs = list(zip(problem.variables, x, strict=True))
    named = [pair for pair in pairs if pair[1] or len(pairs) <= _MOST_WITH_ZEROS]
    with decimals_if(True):
        parts = [
            [*cell(v), f" {meanings[name]}"]
            if name in meanings
            else say("${x} = {v}$", x=variable(name), v=v)
            for name, v in named
        ]
    parts += [["nothing else" if named else "nothing at all"]] if named != pairs else []
    *first, last = parts
    return [
        *[node for part in first for node in (", ", *part)][1:],
        *([" and "] if first else []),
        *last,
    ]


def _what_is_wrong(problem: Problem, witness: Witness) -> str:
    """Says what a plan does to a constraint of the reference, without stating the constraint."""
    row = problem.constraints[witness.breaks]
    if witness.breaks in sign_constraints(problem).values():
        return "has an amount of the wrong sign"
    if not row.name:
        return "the story does not allow"
    if len(row.terms) > 1 and row.relation != "=" and all(v > 0 for _, v in row.terms):
        return ("needs too much " if row.relation == "<=" else "gives too little ") + row.name
    return f"breaks the condition on {row.name}"


def witness_in_words(models: Comparison, meanings: Mapping[str, str], witness: Witness) -> Text:
    """Tells of a plan that just one of two models allows."""
    plan = plan_in_words(models.reference, meanings, witness.x)
    if witness.allowed_by == "answer":
        return [
            "Your model allows ",
            *plan,
            f", which {_what_is_wrong(models.reference, witness)}.",
        ]
    with decimals_if(models.answer.has_decimals):
        row = constraint(models.answer, witness.breaks)
    return say("The story allows {plan}, but your {row} does not.", plan=plan, row=row)


def ranking_in_words(models: Comparison, meanings: Mapping[str, str]) -> Text:
    """Tells of two plans that the answer's objective values wrongly."""
    assert models.misranked is not None
    better, worse = models.misranked
    plans = [plan_in_words(models.reference, meanings, x) for x in (better, worse)]
    is_tie = models.reference.value_at(better) == models.reference.value_at(worse)
    with decimals_if(True):
        return say(
            "By the story, a plan of {first} is "
            + ("just as good as" if is_tie else "better than")
            + " one of {second}. But your objective gives them {u} and {v}, and you "
            + f"{models.answer.sense}imise it.",
            first=plans[0],
            second=plans[1],
            u=models.answer.value_at(better),
            v=models.answer.value_at(worse),
        )


def picture_of(answer: Problem, plans: Sequence[Line]) -> Sheet | None:
    """Draws a student's own region with some plans, if it has two variables."""
    if answer.n != 2 or not plans or not can_draw(answer):
        return None
    stage = StageLayout(Projection.whole(answer), [], [list(map(float, x)) for x in plans]).stage()
    dots = [mark("dot", "plan", [x], **labels(vector(x))) for x in plans]
    return plans_figure(stage, dots, _PICTURE_WIDTH)
