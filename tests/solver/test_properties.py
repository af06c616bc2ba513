"""On small degenerate problems, under all options, a run ends and its certificate holds."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from small_problems import problems, rule_sets

from sagitta.api import load, solve
from sagitta.engine.record import VERDICTS
from sagitta.verify.certificate import Certificate, flaw
from sagitta.verify.highs import ask_highs


@pytest.mark.sweep
@settings(max_examples=1500)
@given(problems(), rule_sets())
def test_exact_runs_end_in_a_proof(problem, rules):
    run = solve(problem, arithmetic="exact", **rules)
    assert run.status in VERDICTS
    assert flaw(problem, run.certificate, exact=True) is None
    opinion = ask_highs(problem)
    if run.status == opinion.status == "optimal":
        assert float(run.objective) == pytest.approx(opinion.objective, abs=1e-7)


@pytest.mark.sweep
@settings(max_examples=500)
@given(problems(), rule_sets(), st.sampled_from(["float", "sparse"]))
def test_float_runs_agree_with_exact_ones(problem, rules, arithmetic):
    arithmetic = arithmetic if rules["method"] == "sagitta" else "float"
    exact, rounded = solve(problem, **rules), solve(problem, arithmetic=arithmetic, **rules)
    assert rounded.status == exact.status
    if exact.status == "optimal":
        assert rounded.objective == pytest.approx(float(exact.objective), abs=1e-9)


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize(
    ("proof", "fault"),
    [
        (Certificate("optimal", (3, 1), (2, 1, 0, 0)), None),
        (Certificate("optimal", (4, 0), (2, 1, 0, 0)), "violates constraint 2"),
        (Certificate("optimal", (3, 0), (2, 1, 0, 0)), "differs from the bound"),
        (Certificate("optimal", (3, 1), (2, 2, 0, 0)), "do not add up"),
        (Certificate("optimal", (3, 0), (0, 3, 0, -2)), "negative weight"),
        (Certificate("optimal", (3, 1)), "incomplete"),
        (Certificate("infeasible", weights=(0, 1, 1, 0)), "do not contradict"),
        (Certificate("unbounded", (0, 0), ray=(1, 0)), "leaves constraint 1"),
        (Certificate("unbounded", (0, 0), ray=(0, Fraction(0))), "does not improve"),
    ],
)
def test_the_checker_names_each_flaw(proof, fault, exact):
    found = flaw(load("max 3x + 2y; x + y <= 4; x <= 3; x, y >= 0"), proof, exact=exact)
    assert found is None if fault is None else fault in found
