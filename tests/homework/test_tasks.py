"""Each task's problems, keys and marks, against the real solver."""

import json
import re
from copy import deepcopy
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise, product
from pathlib import Path

import pytest
from homework import students
from homework.students import off_by, perfect
from hypothesis import given, settings
from hypothesis import strategies as st

import sagitta
from sagitta.engine.method import ManualChoice
from sagitta.engine.solver import solve_problem
from sagitta.model.notation import BOOKS, notation_of
from sagitta.story.text.tree import plain
from sagitta.teaching.answers.marker import read_answer as read
from sagitta.teaching.tasks.registry import STARTS, TASKS, make, spec_for, takes_a_start

SPECS = [
    spec_for(task, n, shows, steps, start)
    for task, kind in TASKS.items()
    if kind.generator == 2
    for start in ("", *STARTS * takes_a_start(task))
    for shows, offer in kind.offers(start).items()
    for n, counts in offer.steps.items()
    for steps in counts
]
PINNED = Path(__file__).parent / "samples" / "generator2.json"


def name_of(spec):
    return "-".join(map(str, filter(None, list(vars(spec).values())[:5])))


@cache
def exercise_for(task, shows=None, start=None, seed=1, variables=None):
    return make(seed, spec_for(task, variables, shows, None, start))


def lost(exercise, answers):
    return {item.step: item.lost for item in exercise.task.mark(answers) if item.lost}


@pytest.mark.sweep
@pytest.mark.parametrize("spec", SPECS, ids=name_of)
def test_a_problem_is_as_asked_and_a_fresh_solve_gets_full_marks(spec):
    exercise = make(1, spec)
    task, problem = exercise.task, exercise.problem
    assert exercise.text == json.loads(PINNED.read_text())[name_of(spec)]
    assert problem.n == spec.variables
    if spec.shows == "signs":
        assert " <= 0\n" in exercise.text
    else:
        assert all(v >= 0 for v in (sagitta.solve(problem).x or {}).values())
    assert all(
        abs(v) <= 40 and v.denominator == 1
        for row in problem.constraints
        for v in (row.rhs, *dict(row.terms).values())
    )
    if task.rules:
        run = solve_problem(problem, task.rules)
        assert run.status == (
            spec.shows if spec.shows in ("unbounded", "infeasible") else "optimal"
        )
        assert spec.steps == (problem.m - 2 if task.is_graphical else run.iterations)
        assert run.objective is None or f"The optimum is {run.objective}".replace(
            "-", "−"
        ) in plain(task.key()[-1])
    assert lost(exercise, perfect(exercise)) == {}
    assert sum(lost(exercise, {}).values()) == task.out_of


@pytest.mark.sweep
@pytest.mark.parametrize("book", BOOKS)
@pytest.mark.parametrize(
    ("task", "start"), [("simplex", None), *(("simplex", s) for s in STARTS), ("dual", None)]
)
def test_the_players_own_tableaux_are_right_in_every_book(book, task, start):
    for seed in (1, 2, 3):
        exercise = exercise_for(task, start=start, seed=seed)
        exercise = replace(exercise, spec=replace(exercise.spec, notation=notation_of(book)))
        assert lost(exercise, perfect(exercise)) == {}


@pytest.mark.parametrize(
    ("task", "shows"), [("simplex", "tie"), ("simplex", "degenerate"), ("dual", "tie")]
)
@pytest.mark.parametrize("seed", range(4))
def test_the_other_side_of_a_tie_is_right(task, shows, seed):
    exercise = exercise_for(task, shows, seed=seed)
    other = students.tableaux(exercise, students.with_the_other_tie(exercise))
    assert other != perfect(exercise) and lost(exercise, other) == {}


def test_one_of_a_tie_may_leave_the_working_set():
    exercise = exercise_for("sagitta", "shrink")
    other = students.working_set(exercise, ties="first")
    assert other != perfect(exercise) and lost(exercise, other) == {}


@pytest.mark.sweep
@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("task", "start"),
    [("simplex", None), *(("simplex", s) for s in STARTS), ("dual", None), ("graphical", None)],
)
def test_a_slip_that_is_carried_to_the_end_costs_once(task, start, seed):
    exercise = exercise_for(task, start=start, seed=seed)
    answers = students.carrying_a_slip(exercise)
    assert answers["conclusion"] != perfect(exercise)["conclusion"]
    assert sum(lost(exercise, answers).values()) == 1


@pytest.mark.parametrize("task", [task for task in TASKS if task != "model"])  # which is one text
def test_any_one_wrong_number_costs_one_mark(task):
    exercise = exercise_for(task)
    right, tried = perfect(exercise), 0
    for part, records in right.items():
        for k, record in enumerate(records):
            for key, text in record.items():
                first, comma, rest = text.partition(",")
                if (
                    key not in ("enters", "leaves", "parent", "variable", "source")
                    and read(first).value is not None
                ):
                    answers = deepcopy(right)
                    answers[part][k][key] = off_by(first, 17) + comma + rest
                    assert sum(lost(exercise, answers).values()) == 1, (part, k, key)
                    tried += 1
    assert tried > 8


def test_one_wrong_factor_costs_once_and_two_slips_cost_two():
    exercise = replace(
        exercise_for("simplex"), spec=spec_for("simplex", notation=notation_of("taha"))
    )
    answers = perfect(exercise)
    last = answers["tableaux"][-1]
    row = next(k for k in "012" if last[f"{k}:{last['enters']}"] == "1")
    other = next(k for k in "012" if k != row)
    for v in "01234b":
        last[f"{other}:{v}"] = off_by(last[f"{other}:{v}"], 3 * Fraction(last[f"{row}:{v}"]))
    assert lost(exercise, answers) == {"Pivot 2: the new tableau": 1}
    last["z:b"] = "1000"
    assert lost(exercise, answers) == {"Pivot 2: the new tableau": 2}


def test_a_tableau_that_only_looks_optimal_earns_no_pivots():
    exercise = exercise_for("simplex")
    answers = {
        "tableaux": [{"0:0": "5"}],
        "conclusion": [{"verdict": "multiple", "x1": "0", "x2": "0", "value": "0"}],
    }
    assert sum(lost(exercise, answers).values()) >= exercise.task.out_of - 1
    assert (
        sum(lost(exercise, {"conclusion": students.conclusion(exercise)}).values())
        == exercise.task.out_of - 3
    )


def test_a_pivot_against_the_rule_costs_once():
    exercise = exercise_for("simplex")
    run = solve_problem(exercise.problem, exercise.task.rules)
    other = next(v for v in (0, 1) if v != run.record.events[0].winners[0])
    detoured = solve_problem(
        run.problem, replace(run.settings, manual_choices=(ManualChoice(0, 0, other),))
    )
    assert lost(exercise, students.tableaux(exercise, detoured)) == {"Pivot 1: which enters": 1}


def in_book(exercise, book):
    return replace(exercise, spec=replace(exercise.spec, notation=notation_of(book)))


@pytest.mark.parametrize("places", [2, 3, 4])
@pytest.mark.parametrize("seed", range(8))
def test_work_may_go_on_from_rounded_decimals(seed, places):
    exercise = in_book(exercise_for("simplex", seed=seed, variables=3), "taha")
    answers, columns = perfect(exercise), [*"012345b"]
    for old, new in pairwise(answers["tableaux"]):
        into = new["enters"]
        lead = next(k for k in "012" if new[f"{k}:{into}"] == "1")
        row = {
            v: round(float(old[f"{lead}:{v}"]) / float(old[f"{lead}:{into}"]), places)
            for v in columns
        }
        for k, v in product("012z", columns):
            worked = float(old[f"{k}:{v}"]) - float(old[f"{k}:{into}"]) * row[v]
            new[f"{k}:{v}"] = f"{row[v] if k == lead else round(worked, places) + 0:g}"
    assert lost(exercise, answers) == {}


@pytest.mark.parametrize("start", [None, *STARTS])
@pytest.mark.parametrize("turned", ["z:b", "z:[0-9]", "z:."])
def test_another_books_signs_cost_once(start, turned):
    exercise = in_book(exercise_for("simplex", start=start), "taha")
    answers = perfect(exercise)
    for record in answers["tableaux"]:
        record |= {key: f"-({text})" for key, text in record.items() if re.fullmatch(turned, key)}
    assert sum(lost(exercise, answers).values()) == 1


def test_no_mark_comes_from_empty_tableaux_or_a_skipped_phase_1():
    exercise = exercise_for("simplex")
    guessed = [{key: r[key] for key in r if ":" not in key} for r in perfect(exercise)["tableaux"]]
    origin = [{"x1": "0", "x2": "0", "value": "0"}]
    assert (
        sum(lost(exercise, {"tableaux": guessed, "conclusion": origin}).values())
        == exercise.task.out_of
    )
    exercise = exercise_for("simplex", start="two-phase")
    records = perfect(exercise)["tableaux"]
    skipping = {"tableaux": [records[0], records[0] | {"kind": "phase-2"}, *records[1:]]}
    assert sum(lost(exercise, skipping).values()) == exercise.task.out_of - 2


def test_students_own_ways_of_writing_are_right():
    exercise = exercise_for("graphical")
    answers = perfect(exercise)
    for record in (*answers["corners"], *answers["conclusion"]):
        record |= {key: "" for key, text in record.items() if text == "0" and key != "objective"}
    (lines,) = answers["lines"]
    forms = {"x1": "({}, 0)", "x2": "0; {}"}
    lines |= {key: forms[key[2:]].format(text) for key, text in lines.items() if key[2:] in forms}
    assert lost(exercise, answers) == {}
    exercise = exercise_for("sagitta")
    answers, run = perfect(exercise), sagitta.solve(exercise.problem, options="snnns")
    for k, record in enumerate(answers["steps"], 1):
        y = dict(zip(run.state(k).working, run.state(k).y, strict=True))
        record["y"] = ", ".join(str(y.get(j + 1, 0)) for j in range(exercise.problem.m))
    assert lost(exercise, answers) == {}
    assert read("-3.33M + 2.67").fits(read("8/3 - 10M/3").value) and read("23/4 = 5.75").fits(
        Fraction(23, 4)
    )


def test_a_dual_in_another_form_is_right():
    exercise = exercise_for("duality")
    (record,) = perfect(exercise)["dual"]
    turned = {"<=": ">=", ">=": "<=", "min": "max", "max": "min"}

    def negated(key, text):
        return turned.get(text, text) if read(text).value is None else str(-Fraction(text))

    for touched in (("goal:", ""), ("1:", ""), ("", "y1"), ("", "y2")):
        other = {
            k: negated(k, t) if k.startswith(touched[0]) and k.endswith(touched[1]) else t
            for k, t in record.items()
        }
        assert other != record and lost(exercise, {"dual": [other]}) == {}
    swapped = {{"1": "2", "2": "1"}.get(k[0], k[0]) + k[1:]: t for k, t in record.items()}
    assert lost(exercise, {"dual": [swapped]}) == {}
    assert lost(
        exercise, {"dual": [record | {"goal:relation": turned[record["goal:relation"]]}]}
    ) == {"The objective": 1}


@pytest.mark.parametrize("seed", range(6))
def test_a_dual_by_the_rules_of_the_other_sense_is_one_slip(seed):
    exercise = exercise_for("duality", seed=seed)
    other = "max" if exercise.problem.sense == "min" else "min"
    answers = perfect(replace(exercise, problem=replace(exercise.problem, sense=other)))
    (slip,) = (item for item in exercise.task.mark(answers) if item.lost)
    assert slip.lost == 1 and f"rules for a {other}imum" in plain(slip.comment)


def test_signs_with_no_coefficients_are_not_read_as_turned():
    exercise = exercise_for("duality")
    (record,) = perfect(exercise)["dual"]
    name = next(key for key, text in record.items() if key[0] == "y" and text == "<=")
    others = {key: text for key, text in record.items() if not key.endswith(name)}
    assert f"The sign of {name}" in lost(exercise, {"dual": [others | {name: ">="}]})
    assert f"The sign of {name}" not in lost(exercise, {"dual": [others | {name: "<="}]})


@pytest.mark.parametrize("seed", range(12))
def test_a_plain_problem_shows_nothing_that_was_not_asked_for(seed):
    assert sagitta.solve(exercise_for("duality", seed=seed).problem).status == "optimal"
    problem = exercise_for("dual", seed=seed).problem
    x = list(sagitta.solve(problem).x.values())
    tight = [row for row in problem.constraints if sum(v * x[i] for i, v in row.terms) == row.rhs]
    assert len(tight) == problem.n


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("-5/3", True), ("−10/6", True), ("-1 2/3", True), ("(1 - 6)/3", True), ("t = -5/3", True),
        ("-1.67", True), ("-1,667", True), ("-1.7", False), ("-1.66", False), ("5/3", False),
        ("1/0", False), ("__import__('os')", False), ("9e999", False),
        ("", False), ("-5/3 + M", False),
    ],
)  # fmt: skip
def test_equal_forms(typed, verdict):
    assert read(typed).fits(Fraction(-5, 3)) == verdict


@pytest.mark.sweep
@settings(max_examples=200)
@given(
    st.sampled_from([*((task, None) for task in TASKS), *(("simplex", s) for s in STARTS)]),
    st.data(),
)
def test_any_scribbling_gets_marks_and_words(kind, data):
    exercise = exercise_for(kind[0], start=kind[1])
    answers = deepcopy(cached_perfect(exercise))
    scribbles = st.sampled_from(
        ["", "0", "1", "2", "4", "-1", "7/3", "M", "x", "1, 2", "99", "inf", "phase-2", "<="]
    )
    for _ in range(data.draw(st.integers(1, 12))):
        records = answers[data.draw(st.sampled_from(sorted(answers)))]
        record = records[data.draw(st.integers(0, len(records) - 1))]
        record[data.draw(st.sampled_from([*record, "kind"]))] = data.draw(scribbles)
        records += [dict(record)] * (data.draw(st.integers(0, 9)) == 0)
    for item in exercise.task.mark(answers):
        assert item.lost >= 0 and (plain(item.comment) or not item.lost)


cached_perfect = cache(perfect)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("graphical", 3), "variables cannot be “3”.*Use 2"),
        (("simplex", 2, "restart"), "Use degenerate, multiple"),
        (("simplex", 2, "optimal", 9), "pivots cannot be “9”.*Use 1, 2 or 3"),
        (("dual", 2, None, None, "big-m"), "has no phase 1"),
    ],
)
def test_what_cannot_be_had_is_explained(arguments, words):
    with pytest.raises(sagitta.InputError, match=words):
        spec_for(*arguments)


@pytest.mark.parametrize("seed", range(2, 12))
def test_one_wrong_y_costs_one_mark_also_where_every_constraint_is_tight(seed):
    exercise = exercise_for("slackness", seed=seed)
    for key, text in perfect(exercise)["rows"][0].items():
        answers = perfect(exercise)
        answers["rows"][0][key] = off_by(text, 17)
        assert sum(lost(exercise, answers).values()) == 1, key
