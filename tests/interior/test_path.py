"""The interior-point method: its path, its endings and its frames.

Its answers on the catalogue and the traps are tested with those of the other methods.
"""

import json
from math import exp, log
from statistics import fmean

import highspy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from known import LINEAR
from small_problems import problems

import sagitta
from sagitta.export.files import ENDINGS, SLIDES, export
from sagitta.methods.interior.centre import central_point
from sagitta.story.player_data import player_data_for
from sagitta.story.text.transcript import transcript
from sagitta.story.text.tree import plain

DIRECTIONS = ("newton", "mehrotra", "affine")
EDGE = "max x + y; x + y <= 4; x <= 3; x, y >= 0"


def inside(problem, **rules):
    return sagitta.solve(problem, method="interior", **rules)


def points(run):
    return np.array([list(each["x"].values()) for each in run.to_dict()["iterates"]])


def told(run):
    return "\n".join(transcript(run))


def test_the_workshops_centre_and_two_points_of_its_path():
    run = inside("workshop")
    path = run.record.account
    assert points(run)[0] == pytest.approx([1.824, 2.277], abs=5e-4)
    for mu, point in ((100, [2.6027, 3.2398]), (10, [3.6087, 5.8092])):
        u = central_point(path.form, path.iterates[0].u, mu)
        assert path.form.x_at(u) == pytest.approx(point, abs=5e-5)
    assert (run.to_dict()["objective"], run.checked) == ("340", "exactly")


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_iterates_stay_inside_and_the_gap_bounds_the_objective(direction):
    run = inside("workshop", direction=direction)
    rows, iterates = run.problem.constraints, run.to_dict()["iterates"]
    assert len(iterates) == run.iterations + 1 and iterates[-1]["gap"] < 1e-5
    for x, each in zip(points(run), iterates, strict=True):
        assert all(row.sign * (row.left_side(x) - row.rhs) > 0 for row in rows)
        assert each["gap"] == pytest.approx(5 * each["mu"])
        assert direction == "affine" or 0 < 340 - run.problem.value_at(x) <= each["gap"] + 1e-9


def test_the_products_draw_together():
    spreads = [
        each.products.max() / each.products.min()
        for each in inside("workshop").record.account.iterates
    ]
    assert spreads[0] > 1.5 and spreads[-1] < 1.001


def test_on_an_optimal_edge_the_path_ends_at_its_analytic_centre():
    # On x + y = 4, log x + log(4 − x) + log(3 − x) is greatest where 3x² − 14x + 12 = 0.
    x = (7 - 13**0.5) / 3
    run = inside(EDGE)
    assert points(run)[-1] == pytest.approx([x, 4 - x], abs=1e-5)
    assert "ends at their analytic centre, (1.1315, 2.8685)" in told(run)
    assert list(sagitta.solve(EDGE).x.values()) == [2, 2]
    assert list(sagitta.solve(EDGE, method="simplex").x.values()) == [3, 1]
    assert "their analytic centre" not in told(inside("workshop"))


def test_powells_polygon_is_hard_only_from_near_the_boundary():
    runs = [
        inside(f"powell:m={m}", arithmetic="float", start_at=at)
        for m in (31, 499)
        for at in ("", (0.6, 0.79))
    ]
    small, near_small, large, near_large = (run.iterations for run in runs)
    assert max(small, large) <= 11 and 2 * small < near_small < near_large
    assert all(run.record.account.ending == "converged" for run in runs)


@pytest.mark.parametrize(
    ("text", "status", "words"),
    [
        ("max x; x + y = 4; x, y >= 0", "optimal", "analytic centre, (2, 2)"),
        ("min x + y; x - y <= 1; y - x <= 1; x + 2y >= -3", "optimal", "region is unbounded"),
        ("max x; x + y <= 2; x + y >= 2; x, y >= 0", "optimal", "starts infeasible"),
        ("min y; y >= 0; x >= 0; x + y >= 1", "optimal", "optimal points go on without end"),
        ("min 0x; x >= 0; x <= 2", "optimal", "objective is constant"),
        ("max x; x = 1", "optimal", "no room to move"),
        ("max x + y; x - y <= 1; x, y >= 0", "unbounded", "never meet a constraint"),
        ("max x + y; x <= 1", "unbounded", "along a line"),
        ("max x; x + y <= 1; x + y >= 2; x, y >= 0", "infeasible", "multipliers grow"),
        ("max x; x + y = 1; x + y = 2", "infeasible", "contradict"),
        ("max a + b + c + d; a + 2b + 3c + 4d <= 9; a, b, c, d >= 0", "optimal", "as solvers do"),
    ],
)
def test_each_kind_of_problem_ends_rightly_and_says_why(text, status, words):
    run = inside(text)
    assert (run.status, run.checked) == (status, "exactly") and words in told(run)
    assert not [note for note in run.notes if "Floats" in note]


def test_where_floats_fail_it_says_what_failed():
    run = inside("stojkovic-2", direction="mehrotra", limit=1000)
    huge = inside("max x; x <= 1e300; x >= 0; 1e-300 x >= -1e300")
    assert run.objective == sagitta.solve("stojkovic-2").objective and huge.objective == 10**300
    assert any(note.startswith("Floats failed: a number passed") for note in huge.notes)


@pytest.mark.parametrize(
    ("point", "words"),
    [
        ("9,9", "does not satisfy constraint 1"),
        ("0,1", "lies on constraint 4"),
        ("1", "needs 2"),
        ("a,b", "no point"),
    ],
)
def test_a_start_that_is_not_inside_is_refused(point, words):
    with pytest.raises(sagitta.InputError, match=words) as error:
        inside("workshop", start_at=point)
    assert error.value.code == "start"


def test_a_chosen_start_is_the_first_iterate():
    assert points(inside("workshop", start_at="(1/2, 5)"))[0] == pytest.approx([0.5, 5])


@pytest.mark.sweep
@settings(max_examples=200)
@given(problems(), st.sampled_from(DIRECTIONS))
def test_any_small_problem_ends_as_sagitta_does_and_is_told(problem, direction):
    run, usual = inside(problem, direction=direction), sagitta.solve(problem)
    assert (run.status, run.objective, run.checked) == (usual.status, usual.objective, "exactly")
    show = player_data_for([run])
    json.dumps([show, run.to_dict()], allow_nan=False)
    assert all(plain(frame["reason"]).strip() for frame in show["stories"][0]["frames"])


def highs_iterations(problem):
    form, solver = problem.normal_form, highspy.Highs()
    options = {"output_flag": False, "solver": "ipm", "presolve": "off"}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    # Signs are bounds, as a user of HiGHS would give them.
    arrays = sagitta.load(problem).arrays()
    for cost, (low, high) in zip(form.c, arrays["bounds"], strict=True):
        solver.addCol(
            float(cost),
            -np.inf if low is None else low,
            np.inf if high is None else high,
            0,
            [],
            [],
        )
    for kind in ("ub", "eq"):
        for row, b in zip(arrays[f"A_{kind}"], arrays[f"b_{kind}"], strict=True):
            used = np.flatnonzero(row)
            solver.addRow(b if kind == "eq" else -np.inf, b, len(used), used, row[used])
    solver.run()
    return solver.getInfo().ipm_iteration_count


def test_mehrotras_method_takes_at_most_twice_the_iterations_of_highs():
    names = [*LINEAR, *(f"klee-minty-cube:n={n}" for n in range(2, 9))]
    pairs = [
        (inside(name, direction="mehrotra").iterations, highs_iterations(sagitta.load(name)))
        for name in names
    ]
    ratio = exp(fmean(log(max(ours, 1) / max(theirs, 1)) for ours, theirs in pairs))
    print(f"{ratio:.2f} over {len(pairs)} problems")
    assert ratio <= 2


def test_dikins_ellipse_lies_in_the_region():
    run = inside("workshop", direction="affine")
    frames = player_data_for([run])["stories"][0]["frames"]
    for frame in frames[1:4]:
        ((centre, a, b),) = (
            np.array(m["points"]) for m in frame["marks"] if m["style"] == "ellipse"
        )
        rim = [
            centre + np.cos(t) * (a - centre) + np.sin(t) * (b - centre)
            for t in np.linspace(0, 7, 200)
        ]
        slacks = [
            row.sign * (row.left_side(x) - row.rhs) for x in rim for row in run.problem.constraints
        ]
        assert min(slacks) > -1e-7


def test_a_level_curve_keeps_the_barrier_constant():
    run = inside("workshop")
    curves = [
        m["points"]
        for m in player_data_for([run])["stories"][0]["marks"]
        if m["style"] == "barrier"
    ]
    for curve in curves[:3]:
        values = [
            sum(log(r.sign * (r.left_side(x) - r.rhs)) for r in run.problem.constraints)
            for x in curve
        ]
        assert max(values) - min(values) < 1e-3
    assert len(curves) == 5


@pytest.mark.parametrize("name", ["workshop", "roof-3d", "lp4", "max x; x <= 2; x >= 0"])
def test_every_file_can_be_written(name):
    for direction in ("mehrotra", "affine"):
        run = inside(name, direction=direction)
        assert all(export([run], ending).text for ending in (*ENDINGS, SLIDES, "-sensitivity.csv"))
    assert run.figure(1).data if run.problem.n in (2, 3) else run.state(1)


def test_a_comparison_says_that_iterations_differ_and_counts_arithmetic():
    show = player_data_for(
        [sagitta.solve("workshop", method=m) for m in ("sagitta", "simplex", "interior")]
    )
    rows = {plain(row["cells"][0]): row["cells"][1:] for row in show["summary"]["rows"]}
    assert "multiplications are counted" in plain(show["fork"]["reason"])
    assert rows["Multiplications, about"][1] == [str(2 * 4 * 3)]  # two pivots on a 4 × 3 tableau
    race = sagitta.compare(
        "random:n=5,m=5,seed=1..3", {m: {"method": m} for m in ("simplex", "interior")}
    )
    work = race.table.groupby("rule")["multiplications"].mean()
    assert work["interior"] > 5 * work["simplex"]
