"""Letter 4, the scalings, and runs that repeat, retry or stop."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from known import PIVOTING
from small_problems import problems, rule_sets

import sagitta
from sagitta.arithmetic.float_form import FloatForm
from sagitta.engine.record import RecordOptions
from sagitta.engine.rules.scoring import is_scored_here
from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure
from sagitta.model.settings import SCALINGS

EVERYTHING = RecordOptions(range(10**6), measures=True)
RETRIED = "klee-minty:n=12,mu=10,mode=-3"


@pytest.mark.sweep
@settings(max_examples=300)
@given(problems(), rule_sets(("sagitta",)))
def test_exact_updating_formulae_give_the_very_same_numbers(problem, rules):
    letters = rules.pop("options")
    recomputed, carried = (
        solve_problem(problem, configure(options=letters[:3] + k + letters[4], **rules), EVERYTHING)
        for k in "ns"
    )
    assert carried.record.events == recomputed.record.events
    for k, (_, _, after) in carried.record.details.items():
        for name in ("x", "y", "d", "residuals"):
            assert [*getattr(after, name)] == [*getattr(recomputed.record.details[k].after, name)]


@pytest.mark.sweep
@settings(max_examples=400)
@given(problems(), rule_sets(("sagitta",)), st.sampled_from(["float", "sparse"]), st.data())
def test_onlookers_see_the_problems_own_units(problem, rules, arithmetic, data):
    scaling = data.draw(st.sampled_from(SCALINGS))
    run = solve_problem(problem, configure(arithmetic=arithmetic, scaling=scaling, **rules))
    watched = solve_problem(problem, run.settings, EVERYTHING)
    assert (watched.record.events, run.status) == (run.record.events, sagitta.solve(problem).status)
    form = FloatForm.of(problem.normal_form)
    normals = form.normals.toarray()
    for before, move, _ in watched.record.details.values():
        working = normals[list(before.working)]
        assert before.residuals == pytest.approx(normals @ before.x - form.b, abs=1e-8)
        assert working @ before.d == pytest.approx(0, abs=1e-8)
        if before.phase == "feasibility" and not before.feasibility_run:
            assert before.y @ working == pytest.approx(form.c, abs=1e-8)
        if choice := move.choice:
            assert_least_score_wins(choice)
        if move.kind == "exchange":
            if not is_scored_here(choice.rule):
                assert choice.values == pytest.approx(-abs(before.residuals[choice.candidates]))
            side = -np.sign(before.residuals[move.entering])
            assert move.delta @ working == pytest.approx(side * normals[move.entering], abs=1e-8)
            places = [before.working.index(q) for q in move.ratio.candidates]
            assert move.ratio.values == pytest.approx(before.y[places] / move.delta[places])


def assert_least_score_wins(choice):
    squares = np.ones(len(choice.values)) if choice.squares is None else choice.squares
    if choice.rule != "least-index" and squares.all():
        scores = choice.values / np.sqrt(squares)
        assert scores[choice.candidates == choice.winner] == pytest.approx(scores.min())


def test_txtbook_makes_the_plain_rules_the_normalised_ones():
    name = "klee-minty:n=5,mu=10,mode=-3"
    plain = sagitta.solve(name, options="snnns", arithmetic="float")
    scaled = sagitta.solve(name, options="snnns", arithmetic="float", scaling="txtbook")
    assert scaled.steps == sagitta.solve(name).steps != plain.steps


@pytest.mark.parametrize("arithmetic", ["float", "sparse"])
def test_a_retry_is_told_and_its_settings_repeat_it(arithmetic):
    run = sagitta.solve(RETRIED, arithmetic=arithmetic)
    assert run.status == "optimal" and "The run was repeated" in run.notes[0]
    again = solve_problem(run.problem, run.settings, EVERYTHING)
    assert (again.record.events, again.certificate) == (run.record.events, run.certificate)


def test_a_stop_in_a_retry_ends_the_run():
    problem, floats = sagitta.load(RETRIED), configure(arithmetic="float")
    first = solve_problem(problem, replace(floats, tolerance=1e-12))
    calls = []

    def stop(events):
        calls.append(events)
        return "time is up" if len(calls) > len(first.record.events) + 2 else None

    run = solve_problem(problem, floats, RecordOptions(stop=stop))
    assert (run.status, run.notes[0]) == ("limit", "No verdict: time is up.")
    assert calls == [*range(len(first.record.events)), 0, 1, 2]


@pytest.mark.parametrize("way", [{"arithmetic": "sparse"}, *({"method": m} for m in PIVOTING)])
def test_an_overflow_can_be_watched(way):
    problem = sagitta.load(
        "max 1e200 x + y; 1e200 x + 1e-200 y <= 1e-100; 1e-200 y <= 1e200; x >= 0"
    )
    run = solve_problem(problem, configure(**{"arithmetic": "float", **way}), EVERYTHING)
    assert run.status in ("optimal", "numerical-failure")
    assert all(np.isfinite(detail.after.x).all() for detail in run.record.details.values())


@pytest.mark.parametrize(
    ("name", "arithmetic"),
    [
        ("km03", "exact"), ("andrus:n=30", "float"), ("andrus:n=40", "sparse"),
        ("powell:m=499", "float"), ("chen:m=600,n=40,density=0.9", "float"),
    ],
)  # fmt: skip
def test_auto(name, arithmetic):
    assert sagitta.solve(name, limit=1).arithmetic == arithmetic


def test_auto_turns_to_exact_numbers_when_floats_fail():
    bounds = "; ".join(f"z{i} >= 0" for i in range(25))
    text = f"min x; x + y >= 1; x + y + 1e-30 y <= 0; {bounds}"
    assert "Floats failed" in sagitta.solve(text, arithmetic="float").notes[0]
    run = sagitta.solve(text)
    assert (run.status, run.arithmetic) == ("optimal", "exact")
    assert run.notes[0].endswith("in exact numbers.")
