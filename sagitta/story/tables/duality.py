"""Complementary slackness at any step."""

from sagitta.engine.moves import Snapshot
from sagitta.model.duality import dual_letter, sign_constraints
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem
from sagitta.story.schema import Table, TableRow
from sagitta.story.states import negatives, violated
from sagitta.story.text.tree import Text, badge, cell, say, variable
from sagitta.verify.certificate import FLOAT_SLACK

SHOWN_ROWS = 30


def _shown(problem: Problem, state: Snapshot, most: int) -> list[int]:
    """Picks the constraints to list: all if they fit, and otherwise the working ones first."""
    first = [*sorted(state.working)[:most], *range(min(problem.m, 2 * most))]
    return sorted(list(dict.fromkeys(first))[:most])


def _left_out(problem: Problem, shown: int) -> Text:
    """Says how many constraints are shown, if not all."""
    if shown >= problem.m:
        return []
    return [f" Shown: {shown} of {problem.m:,} constraints, the active ones first."]


def _price(problem: Problem, j: int, y: Number, signs: dict[int, int]) -> Text:
    """Writes a constraint's dual variable, or for a sign constraint the dual's slack."""
    if j in signs.values():
        return say("dual slack {v}", v=y * abs(problem.constraints[j].terms[0][1]))
    return say(
        "${name} = {v}$",
        name=variable(f"{dual_letter(problem)}{j + 1}"),
        v=problem.shadow_price(j, y),
    )


def slackness(problem: Problem, state: Snapshot) -> Table:
    """Makes the table of complementary slackness at a state."""
    y, signs = dict(zip(state.working, state.y, strict=True)), sign_constraints(problem)
    equations = problem.normal_form.equations
    broken, negative = violated(state, equations), negatives(state, equations)
    rows: list[TableRow] = []
    for j in _shown(problem, state, SHOWN_ROWS if problem.m <= SHOWN_ROWS else SHOWN_ROWS // 2):
        slack, price = state.residuals[j], y.get(j, 0)
        fault = "breaks the dual" if j in negative else "violated" if j in broken else ""
        cells: list[Text] = [[badge(j)], cell(slack), _price(problem, j, price, signs), [fault]]
        rows.append({"cells": cells, "constraint": j + 1})
    missing = []
    if broken:
        missing.append("the point is not feasible")
    if state.feasibility_run:
        missing.append("these prices belong to the run with c = 0")
    elif not _makes_c(problem, state):
        missing.append("the prices do not satisfy the dual's rows")
    elif negative:
        missing.append("a price or a dual slack has the wrong sign for the dual")
    note = "In each row the slack or the price is 0. " + (
        f"That proves nothing yet: {' and '.join(missing)}."
        if missing
        else "With both problems feasible, that proves both optimal."
    )
    if not rows:
        note = "With no constraints there are no prices, and no dual."
    head: list[Text] = [[], ["slack"], ["its price"], []]
    return {
        "title": ["Complementary slackness"],
        "head": head,
        "rows": rows,
        "note": [note, *_left_out(problem, len(rows))],
    }


def _makes_c(problem: Problem, state: Snapshot) -> bool:
    """Tells whether Σ yⱼaⱼ = c, which is what the dual's rows say."""
    exact = state.y.dtype == object
    sums = [[-value if exact else -float(value)] for value in problem.normal_form.c]
    for j, y in zip(state.working, state.y, strict=True):
        for i, value in problem.normal_form.rows[j] if y else ():
            sums[i].append(y * value)
    if exact:
        return not any(map(sum, sums))
    return all(abs(sum(terms)) <= FLOAT_SLACK * sum(map(abs, terms)) for terms in sums)
