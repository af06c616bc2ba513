"""Numbers from 1e-300 to 1e300, through every story and export: an answer or a clear refusal."""

import json
import re
from dataclasses import replace
from fractions import Fraction

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st
from small_problems import problems, rule_sets

import sagitta
from sagitta.cli import main
from sagitta.export.files import export
from sagitta.story.player_data import player_data_for
from sagitta.story.text.transcript import transcript

pytestmark = pytest.mark.filterwarnings("error")
NOT_A_NUMBER = re.compile(r"\b(inf|nan|Infinity|NaN)\b")
POWERS = [0, 0, 0, 15, -15, 150, -150, 160, -170, 299, -300]


@st.composite
def wide_problems(draw):
    problem = draw(problems(4))

    def wide(value):
        return value * Fraction(10) ** draw(st.sampled_from(POWERS))

    rows = tuple(
        replace(row, terms=tuple((i, wide(v)) for i, v in row.terms), rhs=wide(row.rhs))
        for row in problem.constraints
    )
    return replace(problem, objective=tuple(map(wide, problem.objective)), constraints=rows)


def unless_refused(tell_it):
    try:
        return tell_it()
    except sagitta.InputError as error:
        assert error.code == "unchartable"
        return ""


def assert_told_soundly(run):
    json.dumps(run.to_dict(), allow_nan=False)
    assert not NOT_A_NUMBER.search("\n".join(transcript(run)))
    for ending in (".csv", ".json"):
        assert not NOT_A_NUMBER.search(export([run], ending).text)
    json.dumps(unless_refused(lambda: player_data_for([run], questions=True)), allow_nan=False)
    for ending in (".svg", ".tex"):
        assert not NOT_A_NUMBER.search(unless_refused(lambda e=ending: export([run], e).text))


@pytest.mark.sweep
@settings(max_examples=200)
@given(wide_problems(), rule_sets(), st.sampled_from(["auto", "float", "sparse"]))
def test_every_story_and_export(problem, rules, arithmetic):
    arithmetic = arithmetic if rules["method"] == "sagitta" or arithmetic == "auto" else "float"
    assert_told_soundly(sagitta.solve(problem, arithmetic=arithmetic, **rules))


@pytest.mark.sweep
@settings(max_examples=40)
@given(wide_problems())
def test_comparisons_figures_and_notebooks(problem):
    runs = [sagitta.solve(problem), sagitta.solve(problem, method="simplex", arithmetic="float")]
    json.dumps(unless_refused(lambda: player_data_for(runs)), allow_nan=False)
    for run in runs:
        unless_refused(run.figure)
        run.state()
        assert run.status.replace("-", " ") in run._repr_html_().lower()


@pytest.mark.parametrize(
    ("text", "arithmetic", "status"),
    [
        ("max x; 1e160x<=1", "auto", "optimal"),
        ("max x; 1e-170x+1e-170y<=1; y>=0", "auto", "optimal"),
        ("min 1e-300x; 1e150x<=-1e15", "sparse", "unbounded"),
    ],
)
def test_these_are_told_and_drawn(text, arithmetic, status):
    flags = ["solve", text, "--steps", "--arithmetic", arithmetic]
    result = CliRunner().invoke(main, flags, catch_exceptions=False)
    assert f"typed: {status}" in result.stdout and "Certificate" in result.stdout
    run = sagitta.solve(text, arithmetic=arithmetic)
    assert_told_soundly(run)
    assert export([run], ".html").text
