"""The sensitivity report as Excel's Solver lays it out, and its lines as sentences."""

from math import inf

from sagitta.engine.run import Run
from sagitta.engine.sensitivity import Range, Ranges, Side, is_bound, slacks, two_sided_bounds
from sagitta.model.duality import sign_constraints
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem
from sagitta.model.slacks import main_rows
from sagitta.story.schema import Frame, Table, TableRow
from sagitta.story.tables.statement import constraint
from sagitta.story.text.tree import Text, badge, cell, say, variable

SHOWN_ROWS = 200
MOST_VARIABLES = 60  # for a report that comes unasked, with a run's last step
_ALLOWED: list[Text] = [["allowable increase"], ["allowable decrease"]]


def report(run: Run, most_rows: int = SHOWN_ROWS) -> list[Table]:
    """Makes the sensitivity report's tables. None without an optimum, or past the limit."""
    if (found := run.sensitivity_ranges) is None:
        return []
    constraints = [_constraints(run, found, most_rows)] if main_rows(run.problem) else []
    return [_variables(run, found, most_rows), *constraints]


def _constraints(run: Run, found: Ranges, most_rows: int) -> Table:
    """Makes the report's table of constraints, with their prices and ranges."""
    problem, prices = run.problem, run.shadow_prices or []
    slack, listed = slacks(run), main_rows(problem)
    shown = sorted(sorted(listed, key=lambda j: (not prices[j], bool(slack[j])))[:most_rows])
    two_sided = found.is_whole and any(found.right_sides[j].is_breakpoint for j in shown)
    rows: list[TableRow] = []
    for j in shown:
        row, each = problem.constraints[j], found.right_sides[j]
        name: Text = [badge(j), " ", *([row.name] if row.name else cell(constraint(problem, j)))]
        if two_sided:
            worth = [_slope(each.up), _slope(each.down)]
            limits = [cell(each.now), cell(each.up.room), cell(each.down.room)]
        else:
            worth, limits = [cell(each.rate)], _limits(each)
        used = cell(each.now + row.sign * slack[j])
        cells = [name, used, cell(slack[j]), *worth, *limits]
        rows.append({"cells": cells, "constraint": j + 1, "vary": f"rhs:{j + 1}"})
    worths: list[Text] = (
        [["price, going up"], ["price, going down"]] if two_sided else [["shadow price"]]
    )
    note: Text = ["A price holds within its range, while nothing else changes."]
    if two_sided:
        note = [
            "The optimum is degenerate: one price holds over the allowable increase, and another "
            "over the decrease."
        ]
    if two_sided and any(
        None in (found.right_sides[j].up.slope, found.right_sides[j].down.slope) for j in shown
    ):
        note += [" “Infeasible” says that any move that way leaves no feasible point."]
    if found.is_whole and not all(each.increase and each.decrease for each in found.costs):
        note += [
            " With several optimal points, a price may hold past the end of one basis's range."
        ]
    if not found.is_whole:
        note += [" These ranges are those of one optimal basis, and another may reach further."]
    if len(shown) < len(listed):
        note += [f" Shown: {len(shown)} of {len(listed):,} constraints, the tight ones first."]
    return {
        "title": ["Constraints"],
        "head": [[], ["final value"], ["slack"], *worths, ["R.H. side"], *_ALLOWED],
        "rows": rows,
        "style": "report",
        "note": note,
    }


def _variables(run: Run, found: Ranges, most_rows: int) -> Table:
    """Makes the report's table of variables, with their reduced costs and ranges."""
    assert run.x is not None and run.reduced_costs is not None
    problem, prices, signs = run.problem, run.shadow_prices or [], sign_constraints(run.problem)
    columns = zip(run.x.items(), run.reduced_costs.values(), found.costs, strict=True)
    bounds = two_sided_bounds(problem, found) if found.is_whole else {}

    def reduced_cost(i: int, one: Number) -> list[Text]:
        both = list(map(_slope, bounds[i])) if i in bounds else [cell(one)] * 2
        return both[: 1 + bool(bounds)]

    rows: list[TableRow] = [
        {
            "cells": [cell(variable(name)), cell(x), *reduced_cost(i - 1, reduced), *_limits(each)],
            "vary": f"cost:{i}",
        }
        for i, ((name, x), reduced, each) in enumerate(columns, 1)
        if i <= most_rows
    ]
    note: Text = ["Within a coefficient's range this point stays optimal."]
    if any(is_bound(problem, j, signs) and prices[j] for j in main_rows(problem)):
        note += [" A bound's price is also its variable's reduced cost."]
    note += [f" Shown: {most_rows} of {problem.n:,} variables."] if problem.n > most_rows else []
    costs: list[Text] = (
        [["reduced cost, up"], ["reduced cost, down"]] if bounds else [["reduced cost"]]
    )
    if bounds:
        note += [" A reduced cost differs as its variable's bound goes up or down."]
    return {
        "title": ["Variables"],
        "head": [[], ["final value"], *costs, ["objective coefficient"], *_ALLOWED],
        "rows": rows,
        "style": "report",
        "note": note,
    }


def _slope(side: Side) -> Text:
    """Writes the price on one side of a breakpoint."""
    return ["infeasible"] if side.slope is None else cell(side.slope)


def _limits(each: Range) -> list[Text]:
    """Writes a number's value, and its allowable increase and decrease."""
    return [cell(each.now), cell(each.increase), cell(each.decrease)]


def resource(problem: Problem, j: int) -> Text:
    """Names what a right-hand side is a number of units of."""
    name = problem.constraints[j].name
    return [name] if name else say("the right-hand side of {j}", j=badge(j))


def _verb(problem: Problem, change: Number) -> str:
    """Gives the verb for a change in the optimum: is worth, loses, saves or costs."""
    if change * problem.sign > 0:
        return "loses" if problem.sense == "max" else "costs"
    return "is worth" if problem.sense == "max" else "saves"


def _worth(problem: Problem, change: Number) -> Text:
    """Says what a change in the optimum amounts to."""
    return (
        say(_verb(problem, change) + " {p}", p=abs(change)) if change else ["makes no difference"]
    )


def going_down(problem: Problem, price: Number, start: Number) -> Text:
    """Says what less of a resource is worth, after a sentence that names it."""
    rate = [" a unit"] if price else []
    limit = [", however much less."] if start == -inf else say(", down to {start}.", start=start)
    return [" Less of it ", *_worth(problem, -price), *rate, *limit]


def one_more(problem: Problem, j: int, price: Number, end: Number, *, is_near: bool) -> Text:
    """Says what one more unit is worth, up to `end`. If `is_near`, that is under a unit away."""
    verb, worth = _verb(problem, price), _worth(problem, price)
    if is_near:
        rate = [" a unit"] if price else []
        return [
            "More of ",
            *resource(problem, j),
            " ",
            *worth,
            *rate,
            *say(", but only up to {end}.", end=end),
        ]
    further = (
        "nor does any" if not price else f"and so {'is' if verb == 'is worth' else 'does'} every"
    )
    limit = [f", {further} further one."] if end == inf else say(", up to {end}.", end=end)
    return ["One more unit of ", *resource(problem, j), " ", *worth, *limit]


def plan_stays(
    problem: Problem, i: int, start: Number, end: Number, *, is_tied: bool = False
) -> Text:
    """Says between which costs the optimal plan, or one of some that tie, stays the same."""
    verb = "earns" if problem.sense == "max" else "costs"
    span = "exactly {end}" if start == end else "from {start} to {end}"
    if inf in (-start, end):
        span = (
            "anything at all"
            if -start == end
            else "{start} or more"
            if end == inf
            else "{end} or less"
        )
    plan = "Several plans tie here. One of them" if is_tied else "This plan"
    template = f"{plan} is best while a unit of {{x}} {verb} {span}."
    return say(template, x=variable(problem.variables[i]), start=start, end=end)


def headline(run: Run) -> Text:
    """Says what the constraint that is worth the most is worth."""
    found, problem = run.sensitivity_ranges, run.problem
    if found is None:
        return []
    rising = {j: slope for j in main_rows(problem) if (slope := found.right_sides[j].up.slope)}
    if not rising:
        each = found.costs[0]
        ends = [
            side * inf if room == inf else each.now + side * room
            for side, room in ((-1, each.decrease), (1, each.increase))
        ]
        return plan_stays(problem, 0, *ends)
    j = max(rising, key=lambda j: abs(rising[j]))
    each = found.right_sides[j]
    end = inf if each.up.room == inf else each.now + each.up.room
    return one_more(problem, j, rising[j], end, is_near=each.up.room < 1)


def add_report(last: Frame, run: Run) -> None:
    """Adds the sensitivity report to a run's last frame."""
    if run.problem.n <= MOST_VARIABLES and (tables := report(run)):
        last["prices"] = {"headline": headline(run), "tables": tables}
