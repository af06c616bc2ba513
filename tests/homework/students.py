"""Students who fill in a form from what the real solver shows, and know nothing of the marker."""

import json
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from textbook import value

import sagitta
from sagitta.engine.corners import basic_solutions
from sagitta.engine.method import ManualChoice
from sagitta.engine.solver import solve_problem
from sagitta.export.matrices import state_at
from sagitta.model.duality import dual_of
from sagitta.story.detail import detail_of
from sagitta.story.player_data import player_data_for
from sagitta.story.text.tree import cell, plain
from sagitta.teaching.answers.marker import with_its_m
from sagitta.teaching.tasks.pivoting import paths
from sagitta.teaching.tasks.tableau_form import GOAL


def conclusion(exercise):
    run = sagitta.solve(exercise.problem)
    if run.status != "optimal":
        return [{"verdict": run.status}]
    is_multiple = exercise.spec.shows == "multiple"
    found = {name: str(v) for name, v in run.x.items()}
    return [
        found | {"verdict": "multiple" if is_multiple else "optimal", "value": str(run.objective)}
    ]


def with_the_other_tie(exercise):
    """The run in which the first tie goes the other way."""
    run = solve_problem(exercise.problem, exercise.task.rules)
    for event in range(len(run.record.events)):
        move = detail_of(run, event).move
        for stage, choice in enumerate((move.choice, move.ratio)):
            if choice and len(choice.tied) > 1:
                other = next(v for v in choice.tied if v != choice.winner)
                return solve_problem(
                    run.problem,
                    replace(run.settings, manual_choices=(ManualChoice(event, stage, other),)),
                )
    raise AssertionError("there is no tie")


def _cells(table, columns):
    """The player's table, by the form's keys."""
    record, is_dictionary = {}, table["style"] == "dictionary"
    head = ["b" if each == ["RHS"] else plain(each) for each in table["head"]]
    body = [row for row in table["rows"] if row["style"] not in ("objective", "ratios")]
    goal_row = [row for row in table["rows"] if row["style"] == "objective"]
    for key, row in (*enumerate(body), *(("z", each) for each in goal_row)):
        cells = row["cells"][: table.get("aside")]
        if is_dictionary:
            terms = sum(map(value, cells[2:]))
            record[f"{key}:b"] = str(value(cells[1]))
            record |= {
                f"{key}:{columns.index(v.name)}": str(terms.coeff(v))
                for v in getattr(terms, "free_symbols", ())
                if v.name != "M"
            }
            continue
        is_prices = plain(cells[1]).startswith("Zⱼ")
        for name, entry in zip(head, cells, strict=False):
            if entry and (name == "b" or (name in columns and not is_prices)):
                record[f"{key}:{'b' if name == 'b' else columns.index(name)}"] = str(value(entry))
    return record


def tableaux(exercise, run=None):
    run = replace(
        run or solve_problem(exercise.problem, exercise.task.rules),
        notation=exercise.spec.notation,
    )
    columns, records = state_at(run, 0).columns, []
    for frame in player_data_for([run])["stories"][0]["frames"]:
        if frame["position"] and frame.get("beat") != "the effect":
            continue
        record, *later = (_cells(each, columns) for each in frame["state"] if "shows" in each)
        if step := frame["position"] // 2:
            before, after = (set(state_at(run, k).basic) for k in (step - 1, step))
            record |= {
                "enters": str(columns.index(*after - before)),
                "leaves": str(columns.index(*before - after)),
            }
        records += [record, *(each | {"kind": "phase-2"} for each in later)]
    return {"tableaux": records, "conclusion": conclusion(exercise)}


def graphical(exercise):
    problem, lines = exercise.problem, {}
    for j, row in enumerate(problem.constraints[:-2], 1):
        lines |= {f"{j}:x{i + 1}": str(row.rhs / a) for i, a in row.terms} | {
            f"{j}:side": row.relation
        }
    corners = [
        {"x1": str(each.x[0]), "x2": str(each.x[1]), "objective": str(each.objective)}
        for each in basic_solutions(problem)
        if each.feasible
    ]
    return {"lines": [lines], "corners": corners, "conclusion": conclusion(exercise)}


def duality(exercise):
    dual, n = dual_of(exercise.problem), exercise.problem.n
    record = {"goal:relation": dual.sense} | dict.fromkeys(dual.variables, "free")
    record |= {f"goal:{y}": str(c) for y, c in zip(dual.variables, dual.objective, strict=True)}
    for k, row in enumerate(dual.constraints[:n], 1):
        record |= {f"{k}:{dual.variables[j]}": str(a) for j, a in row.terms}
        record |= {f"{k}:relation": row.relation, f"{k}:b": str(row.rhs)}
    return {
        "dual": [
            record | {dual.variables[row.terms[0][0]]: row.relation for row in dual.constraints[n:]}
        ]
    }


def sensitivity(exercise):
    run = sagitta.solve(exercise.problem)
    j = next(j for j, price in enumerate(run.shadow_prices) if price)
    name = next((name for name, x in run.x.items() if not x), "x1")
    rows = list(run.problem.constraints)
    rows[j] = replace(rows[j], rhs=rows[j].rhs + 2)
    record = {
        **run.x,
        "value": run.objective,
        "forecast": sagitta.solve(replace(run.problem, constraints=tuple(rows))).objective,
    }
    record |= {f"price{k + 1}": run.shadow_prices[k] for k in range(3)}
    for key, found in (("rhs", run.ranges["rhs"][j]), ("cost", run.ranges["costs"][name])):
        record |= {
            f"{key}:{end}": "inf" if found[end] is None else found[end] for end in ("from", "to")
        }
    return {"report": [{key: str(v) for key, v in record.items()}]}


def working_set(exercise, **rules):
    run = sagitta.solve(exercise.problem, options=exercise.task.rules.value("options"), **rules)
    steps = []
    for k, event in enumerate(run.record.events[:-1], 1):
        if event.kind != "ray":
            enters = "none" if event.entering is None else str(event.entering + 1)
            steps.append(
                {"enters": enters, "leaves": " and ".join(str(q + 1) for q in event.leaving)}
                | {key: ", ".join(map(str, run.state(k)[key])) for key in "ydx"}
            )
    return {"steps": steps, "conclusion": conclusion(exercise)}


def perfect(exercise):
    solvers = {
        "simplex": tableaux,
        "dual": tableaux,
        "graphical": graphical,
        "duality": duality,
        "sensitivity": sensitivity,
        "sagitta": working_set,
        "free": working_set,
    }
    return solvers[exercise.spec.task](exercise)


def off_by(text, amount=1):
    return str(Fraction(text or 0) + amount)


def carrying_a_slip(exercise):
    """Copies one right-hand side wrongly, and then works that other problem faultlessly."""
    rows = list(exercise.problem.constraints)
    j = next(j for j, price in enumerate(sagitta.solve(exercise.problem).shadow_prices) if price)
    rows[j] = replace(rows[j], rhs=rows[j].rhs + Fraction(1, 7))
    return perfect(replace(exercise, problem=replace(exercise.problem, constraints=tuple(rows))))


def written(form, tableau):
    """A tableau's cells, in the form's signs."""
    lines = {**dict(enumerate(tableau.rows)), GOAL: tableau.goal}
    return {
        f"{'z' if k == GOAL else k}:{'b' if v == GOAL else v}": plain(
            cell(with_its_m(form.sign(tableau, k, v) * line[v]))
        )
        for k, line in lines.items()
        for v in (*range(len(line) - 1), GOAL)
    }


def with_a_slip(task, index, row, column, change):
    """Changes one cell of one tableau, and works on from it by the rules.

    None if that leads nowhere.
    """
    tableau = task.path[index]
    lines = [list(each) for each in (*tableau.rows, tableau.goal)]
    lines[row][column] = change(lines[row][column])
    tableau = replace(tableau, rows=tuple(map(tuple, lines[:-1])), goal=tuple(lines[-1]))
    path = [*task.path[:index], *next(paths(tableau, dual=task.dual))]
    if not (end := path[-1].outcome(dual=task.dual)):
        return None
    records = [written(task.writing, each) for each in path]
    for record, (before, after) in zip(records[1:], pairwise(path), strict=True):
        if before.basic == after.basic:
            record["kind"] = "phase-2"
        for out, into in zip(before.basic, after.basic, strict=True):
            if out != into:
                record |= {"enters": str(into), "leaves": str(out)}
    ending = {f"x{i}": str(v) for i, v in enumerate(end.x, 1)} | {"verdict": end.verdict}
    return {
        "tableaux": records,
        "conclusion": [ending | {"value": plain(cell(with_its_m(end.value)))}],
    }


def hand_in(paper, answers, **more):
    stored = {
        "format": "sagitta-hand-in",
        "version": 1,
        "code": paper.code,
        "name": paper.student.name,
    }
    return json.dumps(stored | {"saved": "2027-01-10T10:00:00.000Z", "answers": answers} | more)
