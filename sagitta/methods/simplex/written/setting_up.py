"""The standard form being made, as a table of equations with what was done to each."""

from sagitta.engine.moves import Snapshot
from sagitta.methods.simplex.dictionary import Dictionary
from sagitta.methods.simplex.written.goals import ObjectiveRow
from sagitta.methods.simplex.written.view import size_for
from sagitta.methods.simplex.written.with_m import written_sum
from sagitta.methods.simplex.written.writer import TableauWriter
from sagitta.model.problem import Problem
from sagitta.model.slacks import main_rows, typed_slacks
from sagitta.story.schema import Table, TableRow
from sagitta.story.text.tree import Node, Text, badge, listing, say, term, variable
from sagitta.story.wording import plural


def standard_form_table(
    problem: Problem, writer: TableauWriter, state: Snapshot, *, on_dual: bool
) -> Table:
    """Makes the table of the problem in standard form, with what was done to each row."""
    first: Dictionary = state.dictionary.as_written
    basic, size = set(state.dictionary.basic), size_for(first)
    shown = [v for v in range(len(first.variables)) if v in basic or writer.shows(state, v)]
    names = {v: writer.names.of(first.variables[v]) for v in shown}
    goals = dict.fromkeys([writer.objective, *([writer.goal(state)] if writer.phase_one else [])])
    rows = [
        _objective_line(goal, first, names, is_apart=goal is not writer.objective) for goal in goals
    ]
    constraints, typed = main_rows(problem), typed_slacks(problem)
    listed = first.basic[: size.rows]
    for place, own in enumerate(listed):
        entries = -first.row(own)
        entries[own] += 1
        left = written_sum([(entries[v], names[v]) for v in shown if entries[v]], size.columns)
        equation = say("${left} = {b}$", left=left, b=first.table[place, -1])
        if on_dual:
            rows.append({"cells": [[], equation]})
            continue
        j, done = constraints[place], []
        for i, given in problem.constraints[j].terms[:1]:
            factor = entries[i] / given * (-1 if first.variables[i].negated else 1)
            done += [say("times {k}", k=factor)] if abs(factor - 1) > 1e-9 else []
        if not problem.normal_form.equations[j]:
            done.append(["surplus" if first.variables[own].is_artificial else "slack"])
        elif j in typed and own == typed[j].variable:
            done.append(say("own slack, bounded by {k}", k=badge(typed[j].sign_constraint)))
        done += [["artificial"]] if first.variables[own].is_artificial and own in shown else []
        remark = [part for each in done for part in (", ", *each)][1:]
        equation += ["  (", *remark, ")"] if remark else []
        rows.append({"cells": [[badge(j)], equation], "constraint": j + 1})
    note: Text = (
        [f"The first {len(listed)} of {len(first.basic):,} rows. "] if listed != first.basic else []
    )
    note += _signs(problem, first, names)
    return {
        "title": ["Standard form"],
        "head": [],
        "rows": rows,
        "style": "statement",
        "note": note,
    }


def _objective_line(
    goal: ObjectiveRow, first: Dictionary, names: dict[int, Node], *, is_apart: bool
) -> TableRow:
    """Makes the standard form's line for an objective."""
    costs = [(cost, name) for v, name in names.items() if (cost := goal.cost(first, v))]
    constant = term(goal.offset, None, first=False) if goal.offset else []
    right = ("row", written_sum(costs, size_for(first).columns), *constant)
    equation = say("${z} = {right}$", z=goal.name, right=right) + (
        ["  (phase 1)"] if is_apart else []
    )
    return {"cells": [[goal.word], equation], "style": "objective"}


def _signs(problem: Problem, first: Dictionary, names: dict[int, Node]) -> Text:
    """Says which variables are free or were negated."""
    note: Text = []
    for v, column in [(v, c) for v, c in enumerate(first.variables) if c.negated][:3]:
        own = variable(problem.variables[column.index])
        note += say("${new} = −{own}$, since ${own} ≤ 0$. ", new=names[v], own=own)
    if any(first.variables[v].is_artificial for v in names):
        note += ["An artificial variable must end at 0. "]
    if not (free := [names[v] for v, column in enumerate(first.variables) if column.free]):
        return [*note, "No variable may end below 0."]
    verb = plural(len(free), "has no bound at 0. It is", "have no bound at 0. They are")
    template = "{free} " + verb + " kept whole, not split in two. No other may end below 0."
    return note + say(template, free=listing(free, most=4))
