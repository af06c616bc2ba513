"""The sensitivity report as Excel's Solver lays it out, and its lines as sentences."""

from __future__ import annotations

from math import inf

from sagitta.engine.run import Run
from sagitta.engine.sensitivity import Range, is_bound, slacks
from sagitta.model.duality import sign_constraints
from sagitta.model.problem import Number, Problem
from sagitta.model.slacks import main_rows
from sagitta.story.model import Frame, Row, Table
from sagitta.story.statement import constraint
from sagitta.story.text import Text, badge, cell, say, variable

SHOWN_ROWS = 200
MOST_VARIABLES = 60  # for a report that comes unasked, with a run's last step
_ALLOWED: list[Text] = [["allowable increase"], ["allowable decrease"]]


def report(run: Run, most_rows: int = SHOWN_ROWS) -> list[Table]:
    """The variables, and then the constraints. Nothing without an optimum, or past the limit."""
    if (found := run.sensitivity_ranges) is None or run.x is None or run.reduced_costs is None:
        return []
    problem, prices, signs = run.problem, run.shadow_prices or [], sign_constraints(run.problem)
    slack, listed = slacks(run), main_rows(problem)
    shown = sorted(sorted(listed, key=lambda j: (not prices[j], bool(slack[j])))[:most_rows])
    two_sided = any(found.right_sides[j].has_two_slopes for j in shown)
    rows: list[Row] = []
    for j in shown:
        row, each = problem.constraints[j], found.right_sides[j]
        name: Text = [badge(j), " ", *([row.name] if row.name else cell(constraint(problem, j)))]
        sides = (each.up, each.down) if two_sided else (each.up,)
        worth = [["infeasible"] if side.slope is None else cell(side.slope) for side in sides]
        used = cell(each.now + row.sign * slack[j])
        cells = [name, used, cell(slack[j]), *worth, *_limits(each)]
        rows.append({"cells": cells, "constraint": j + 1, "vary": f"rhs:{j + 1}"})
    worths: list[Text] = (
        [["price, going up"], ["price, going down"]] if two_sided else [["shadow price"]]
    )
    note: Text = ["A price holds within its range, while nothing else changes."]
    if two_sided:
        note = [
            "The optimum is degenerate, so a price differs on the two sides of where it stands."
        ]
    if not found.is_whole:
        note += [" These ranges are those of one optimal basis, and another may reach further."]
    if len(shown) < len(listed):
        note += [f" Shown: {len(shown)} of {len(listed):,} constraints, the tight ones first."]
    constraints: Table = {
        "title": ["Constraints"],
        "head": [[], ["final value"], ["slack"], *worths, ["R.H. side"], *_ALLOWED],
        "rows": rows,
        "style": "report",
        "note": note,
    }
    columns = zip(run.x.items(), run.reduced_costs.values(), found.costs, strict=True)
    rows = [
        {
            "cells": [cell(variable(name)), cell(x), cell(reduced), *_limits(each)],
            "vary": f"cost:{i}",
        }
        for i, ((name, x), reduced, each) in enumerate(columns, 1)
        if i <= most_rows
    ]
    note = ["Within a coefficient's range this point stays optimal."]
    if any(is_bound(problem, j, signs) and prices[j] for j in listed):
        note += [" A bound's price is also its variable's reduced cost."]
    note += [f" Shown: {most_rows} of {problem.n:,} variables."] * (problem.n > most_rows)
    variables: Table = {
        "title": ["Variables"],
        "head": [[], ["final value"], ["reduced cost"], ["objective coefficient"], *_ALLOWED],
        "rows": rows,
        "style": "report",
        "note": note,
    }
    return [variables, constraints] if listed else [variables]


def _limits(each: Range) -> list[Text]:
    return [cell(each.now), cell(each.up.room), cell(each.down.room)]


def resource(problem: Problem, j: int) -> Text:
    """What a right-hand side is a number of units of."""
    name = problem.constraints[j].name
    return [name] if name else say("the right-hand side of {j}", j=badge(j))


def one_more(problem: Problem, j: int, price: Number, end: Number) -> Text:
    """`end` is how far the price holds."""
    verb = "is worth" if problem.sense == "max" else "saves"
    if price * problem.sign > 0:
        verb = "loses" if problem.sense == "max" else "costs"
    worth = say(verb + " {p}", p=abs(price)) if price else ["makes no difference"]
    limit = [", without limit."] if end == inf else say(", up to {end}.", end=end)
    return ["One more unit of ", *resource(problem, j), " ", *worth, *limit]


def plan_stays(problem: Problem, i: int, start: Number, end: Number) -> Text:
    verb = "earns" if problem.sense == "max" else "costs"
    span = "from {start} to {end}"
    if inf in (-start, end):
        span = (
            "anything at all"
            if -start == end
            else "{start} or more"
            if end == inf
            else "{end} or less"
        )
    template = "The same plan is best while a unit of {x} " + f"{verb} {span}."
    return say(template, x=variable(problem.variables[i]), start=start, end=end)


def headline(run: Run) -> Text:
    """On the constraint that is worth the most."""
    found, problem = run.sensitivity_ranges, run.problem
    if found is None:
        return []
    rising = {j: slope for j in main_rows(problem) if (slope := found.right_sides[j].up.slope)}
    if not rising:
        each = found.costs[0]
        ends = [
            side * inf if room == inf else each.now + side * room
            for side, room in ((-1, each.down.room), (1, each.up.room))
        ]
        return plan_stays(problem, 0, *ends)
    j = max(rising, key=lambda j: abs(rising[j]))
    each = found.right_sides[j]
    return one_more(problem, j, rising[j], inf if each.up.room == inf else each.now + each.up.room)


def add_report(last: Frame, run: Run) -> None:
    if run.problem.n <= MOST_VARIABLES and (tables := report(run)):
        last["prices"] = {"headline": headline(run), "tables": tables}
