from fractions import Fraction

import pytest
from known import PIVOTING

import sagitta
from sagitta.arithmetic.numbers import DEFAULT_TOLERANCE
from sagitta.engine.method import ManualChoice
from sagitta.engine.progress import unwatched
from sagitta.engine.solver import FALLBACK_TOLERANCES, solve_problem
from sagitta.methods.registry import configure
from sagitta.story.exact_check import solve_and_check
from sagitta.story.text.difference import first_difference
from sagitta.story.text.tree import plain


def check(problem, **rules):
    return solve_and_check(sagitta.load(problem), configure(arithmetic="float", **rules), unwatched)


@pytest.mark.parametrize("method", PIVOTING)
def test_a_good_run_has_small_errors_that_are_really_measured(method):
    report = check("km02", method=method)
    assert (report.difference, report.basis_is_optimal) == (None, True)
    rounded, exact = report.rounded.x.values(), report.exact.x.values()
    gap = max(abs(Fraction(a) - b) for a, b in zip(rounded, exact, strict=True))
    assert 0 < report.errors[-1].x == float(gap) < 1e-14
    assert report.highs.objective == pytest.approx(-458 / 185)


def test_a_tolerance_is_named_as_the_cause():
    report = check("meszaros-1", tolerance=1e-6)
    assert (report.cause, report.basis_is_optimal) == ("tolerance", False)
    assert report.rounded.status == "numerical-failure"


@pytest.mark.parametrize("tolerance", [None, 0])
def test_small_pivots_are_named_where_no_tolerance_would_help(tolerance):
    report = check("stojkovic-1", method="dual", tolerance=tolerance)
    assert (report.difference, report.cause) == (1, "small-pivot")
    assert "tolerance" not in plain(report.path)


def test_a_tolerance_of_zero_takes_nothing_for_zero():
    report = check("meszaros-2", tolerance=0)
    assert "lets rounding errors through" in plain(report.path)
    assert "for 0" not in plain(report.path)


def test_a_near_tie_is_named_as_the_cause():
    report = check("min x + 1.00000000000000001 y; x, y >= 0")
    assert (report.difference, report.cause, report.basis_is_optimal) == (0, "tie", True)


@pytest.mark.sweep
@pytest.mark.parametrize("tolerance", [0, 1e-15, 1e-8, 1e-5, 1e-3, 0.1])
@pytest.mark.parametrize("method", PIVOTING)
@pytest.mark.parametrize(
    "name", ["meszaros-2", "stojkovic-1", "stojkovic-2", "hall-mckinnon-3", "gmw-cycle"]
)
def test_every_way_of_going_wrong_is_explained(name, method, tolerance):
    report = check(name, method=method, tolerance=tolerance)
    assert report.rounded.status in (report.exact.status, "numerical-failure", "limit")
    assert (report.difference is None) == (not report.cause)
    assert plain(report.path)
    assert plain(report.basis)
    removed = {
        "tolerance": [{"tolerance": t} for t in (DEFAULT_TOLERANCE, *FALLBACK_TOLERANCES)],
        "small-pivot": [{"least_pivot": 0}],
    }
    if report.cause in removed:
        problem, settings = report.rounded.problem, report.rounded.settings
        trials = (solve_problem(problem, settings.replacing(**c)) for c in removed[report.cause])
        later = (first_difference([trial, report.exact]) for trial in trials)
        assert any(event is None or event > report.difference for event in later)


def test_an_optimum_that_lost_the_small_costs_is_no_answer():
    report = check("meszaros-2", tolerance=1e-6)
    assert (report.rounded.status, report.exact.objective) == (
        "numerical-failure",
        Fraction("-1e-5"),
    )


def test_both_runs_follow_a_choice_made_by_hand():
    settings = configure(arithmetic="float", manual_choices=(ManualChoice(0, 0, 2),))
    check = solve_and_check(sagitta.load("km03"), settings, unwatched)
    assert check.exact.steps == check.rounded.steps != sagitta.solve("km03").steps
