"""Students who fill in a form from what the real solver shows, and know nothing of the marker."""

import json
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import sympy
from textbook import value

import sagitta
from sagitta.engine.corners import basic_solutions
from sagitta.engine.method import ManualChoice
from sagitta.engine.solver import solve_problem
from sagitta.export.matrices import state_at
from sagitta.methods.registry import configure
from sagitta.model.duality import dual_of, signs_of
from sagitta.model.slacks import main_rows
from sagitta.story.detail import detail_of
from sagitta.story.player_data import player_data_for
from sagitta.story.text.tree import cell, plain
from sagitta.teaching.answers.marker import with_its_m
from sagitta.teaching.tasks.pivoting import paths
from sagitta.teaching.tasks.tableau_form import GOAL


def conclusion(exercise):
    run = sagitta.solve(exercise.task.problem)
    if run.status != "optimal":
        return [{"verdict": run.status}]
    is_multiple = exercise.spec.shows == "multiple"
    found = {f"x{i}": str(v) for i, v in enumerate(run.x.values(), 1)}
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
    head = list(map(plain, table["head"]))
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
            if entry and (name == "RHS" or (name in columns and not is_prices)):
                record[f"{key}:{'b' if name == 'RHS' else columns.index(name)}"] = str(value(entry))
    return record


def tableaux(exercise, run=None):
    run = replace(
        run or solve_problem(exercise.task.problem, exercise.task.rules),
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
    problem, lines = exercise.task.problem, {}
    for j in main_rows(problem):
        row = problem.constraints[j]
        lines |= {f"{j + 1}:x{i + 1}": str(row.rhs / a) for i, a in row.terms}
        probe = (0, 0) if row.rhs else (0, -1)  # the origin's side, or else below
        if not row.rhs:
            lines[f"{j + 1}:x2"] = str(-row.left_side((1, 0)) / row.left_side((0, 1)))
        side = "<=" if row.sign * (row.left_side(probe) - row.rhs) > 0 else ">="
        lines[f"{j + 1}:side"] = "=" if row.relation == "=" else side
    corners = [
        {"x1": str(each.x[0]), "x2": str(each.x[1]), "objective": str(each.objective)}
        for each in basic_solutions(problem)
        if each.feasible
    ]
    return {"lines": [lines], "corners": corners, "conclusion": conclusion(exercise)}


def duality(exercise):
    dual, n = dual_of(exercise.task.problem), exercise.problem.n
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
    task = exercise.task
    run, (j, i) = sagitta.solve(task.problem, method="simplex"), task.asked
    rows = list(run.problem.constraints)
    rows[j] = replace(rows[j], rhs=rows[j].rhs + (task.change or 0))
    record = {
        **{f"x{k}": v for k, v in enumerate(run.x.values(), 1)},
        "value": run.objective,
        "forecast": sagitta.solve(replace(run.problem, constraints=tuple(rows))).objective,
    }
    record |= {f"price{k + 1}": run.shadow_prices[k] for k in main_rows(run.problem)}
    name = run.problem.variables[i]
    for key, found in (("rhs", run.ranges["rhs"][j]), ("cost", run.ranges["costs"][name])):
        record |= {
            f"{key}:{end}": "inf" if found[end] is None else found[end] for end in ("from", "to")
        }
    return {"report": [{key: str(v) for key, v in record.items()}]}


def working_set(exercise, **rules):
    run = solve_problem(exercise.task.problem, exercise.task.rules.replacing(**rules))
    run = sagitta.solve(run.problem, **run.settings.flags())
    steps = []
    for k, event in enumerate(run.record.events[:-1], 1):
        if event.kind != "ray":
            enters = "none" if event.entering is None else str(event.entering + 1)
            steps.append(
                {"enters": enters, "leaves": " and ".join(str(q + 1) for q in event.leaving)}
                | {key: ", ".join(map(str, run.state(k)[key])) for key in "ydx"}
            )
    return {"steps": steps, "conclusion": conclusion(exercise)}


def model(exercise):
    return {"model": [{"text": exercise.text}]}


def final_tableau(exercise):
    """From the player's last tableau, in which every artificial column is kept."""
    problem, asked = exercise.task.problem, exercise.task.form()[0]["table"]
    notation = replace(exercise.spec.notation, layout="tableau", margin="none", artificials="kept")
    run = solve_problem(problem, configure("simplex"))
    spec = replace(exercise.spec, notation=notation)
    cells = tableaux(replace(exercise, spec=spec), run)["tableaux"][-1]
    blanks = [n[1]["key"] for r in asked["rows"] for c in r["cells"] for n in c if n[0] == "blank"]
    first = state_at(replace(run, notation=notation), 0)
    units = [first.columns.index(name) for name in first.basic]
    report = {f"x{i}": str(v) for i, v in enumerate(run.x.values(), 1)}
    report |= {f"price{j + 1}": str(run.shadow_prices[j]) for j in range(len(units))}
    inverse = {
        f"{k}:{j}": cells[f"{k}:{v}"] for k in range(len(units)) for j, v in enumerate(units)
    }
    return {
        "tableau": [{key: cells[key] for key in blanks}],
        "report": [report],
        "inverse": [inverse],
    }


def slackness(exercise):
    """Solves the equations for y in SymPy."""
    problem, x = exercise.task.problem, exercise.task.point
    rows = [problem.constraints[j] for j in main_rows(problem)]
    slacks = [abs(row.left_side(x) - row.rhs) for row in rows]
    record = {f"slack{j}": str(slack) for j, slack in enumerate(slacks, 1)}
    excesses = [(r.sign * (r.left_side(x) - r.rhs), r.relation) for r in problem.constraints]
    if any(e < 0 or (e and relation == "=") for e, relation in excesses):
        return {"rows": [record], "conclusion": [{"verdict": "infeasible"}]}
    best, ys = sagitta.solve(problem), sympy.symbols(f"y:{len(rows)}")
    sides = [
        sum(y * dict(r.terms).get(i, 0) for y, r in zip(ys, rows, strict=True))
        for i in range(problem.n)
    ]
    equations = [y for y, slack in zip(ys, slacks, strict=True) if slack]
    equations += [
        sides[i] - problem.objective[i]
        for i in range(problem.n)
        if x[i] or not signs_of(problem)[i]
    ]
    is_best = problem.value_at(x) == best.objective
    found = [best.shadow_prices] if is_best else sympy.linsolve(equations or [0 * ys[0]], ys)
    answers = {
        "rows": [record],
        "conclusion": [{"verdict": "optimal" if is_best else "not-optimal"}],
    }
    for solution in found:
        y = {
            y: sympy.sympify(v).subs(dict.fromkeys(ys, 0))
            for y, v in zip(ys, solution, strict=False)
        }
        record |= {f"y{j}": str(v) for j, v in enumerate(y.values(), 1)}
        answers["columns"] = [
            {f"left{i}": str(sympy.sympify(s).subs(y)) for i, s in enumerate(sides, 1)}
        ]
    return answers


def branching(exercise, **rules):
    """From the JSON of the solver's own tree."""
    problem = exercise.task.problem
    run, records = sagitta.solve(problem, **exercise.task.rules.flags() | rules), []
    for node in run.to_dict()["nodes"]:
        record = {"fate": node["fate"]}
        if node["x"]:
            record |= {"x": ", ".join(node["x"].values()), "value": node["objective"]}
        if node["branch"]:
            name, relation, bound = node["branch"].split()
            record |= {"parent": str(node["parent"] + 1), "relation": relation, "bound": bound}
            record["variable"] = str(problem.variables.index(name) + 1)
        records.append(record)
    best = {f"x{i}": str(v) for i, v in enumerate(run.x.values(), 1)}
    return {"nodes": records, "conclusion": [best | {"value": str(run.objective)}]}


def cutting(exercise):
    """From the tableau that the form shows, and the JSON of the solver's first cut."""
    problem, given = exercise.task.problem, exercise.task.form()[0]["table"]
    rows = [[Fraction(str(value(cell))) for cell in row["cells"][1:-1]] for row in given["rows"]]
    k = max(range(len(rows)), key=lambda k: rows[k][-1] % 1)
    record = {"source": str(k + 1), "f": str(rows[k][-1] % 1)}
    record |= {f"f{c}": str(entry % 1) for c, entry in enumerate(rows[k][:-1], 1)}
    cut = sagitta.solve(problem, method="cuts", limit=1).to_dict()["cuts"][0]["cut"]
    (row,) = (
        sagitta.load(f"min {' + '.join(problem.variables)}; {cut}")
        .in_order(problem.variables)
        .constraints
    )
    record |= {f"a{i + 1}": str(a) for i, a in row.terms} | {
        "relation": row.relation,
        "b": str(row.rhs),
    }
    after = sagitta.solve(replace(problem, constraints=(*problem.constraints, row)), relax=True)
    point = {f"x{i}": str(v) for i, v in enumerate(after.x.values(), 1)}
    return {"cut": [record], "after": [point | {"value": str(after.objective)}]}


def perfect(exercise):
    solvers = {
        "model": model,
        "tableau": final_tableau,
        "slackness": slackness,
        "simplex": tableaux,
        "dual": tableaux,
        "graphical": graphical,
        "duality": duality,
        "sensitivity": sensitivity,
        "sagitta": working_set,
        "free": working_set,
        "branch": branching,
        "cuts": cutting,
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
    ending = {f"x{i}": str(v) for i, v in enumerate(end.x, 1)} | {
        "verdict": end.among(task.verdicts).verdict
    }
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
