"""A reason uses the field's words, and the user's own name for the objective."""

import csv
import io
import json
import re

import pytest
from playing import click, open_player, press, show, words
from playwright.sync_api import expect

import sagitta
from sagitta import catalogue, formats
from sagitta.export.files import export
from sagitta.export.html import page_html
from sagitta.story.player_data import player_data_for
from sagitta.story.text.transcript import transcript
from sagitta.story.text.tree import plain

ROWS = "; x + y <= 4; x <= 3; x, y >= 0"
SMALL = [name for name, example in catalogue.examples().items() if example.problem.n <= 3]


def shown(*runs):
    return json.dumps(player_data_for(runs, questions=True), ensure_ascii=False)


def frames_of(problem, **flags):
    return player_data_for([sagitta.solve(problem, **flags)])["stories"][0]["frames"]


@pytest.mark.parametrize("method", ["sagitta", "simplex", "graphical"])
@pytest.mark.parametrize(
    ("goal", "label"),
    [
        ("max 3x + 2y", "objective 11"),
        ("max revenue = 3x + 2y", "revenue 11"),
        ("Maximise revenue: 3x + 2y", "revenue 11"),
        ("max Z = 3x + 2y", "Z = 11"),
        ("min cost = -3x - 2y", "cost −11"),
    ],
)
def test_the_objective_has_its_own_name(method, goal, label):
    data = shown(sagitta.solve(goal + ROWS, method=method))
    assert f'"label": "{label}"' in data
    assert "profit" not in data


def test_the_name_is_in_the_tableau_and_outlasts_writing():
    run = sagitta.solve("max revenue = 3x + 2y" + ROWS, method="simplex", book="hillier")
    assert "revenue = 11" in "\n".join(transcript(run))
    for ending in (".txt", ".json"):
        again = formats.read_bytes(export([run], ending).text.encode(), f"a{ending}").problem
        assert again.objective_name == "revenue"


@pytest.mark.parametrize(("goal", "book"), [("max ", "finite"), ("max P = ", "plain")])
def test_the_point_and_the_objective_have_two_letters(goal, book):
    run = sagitta.solve(f"{goal}3x + 2y{ROWS}", method="simplex", book=book)
    assert "Q = (3, 1) and P = 11" in "\n".join(transcript(run))


@pytest.mark.parametrize("method", ["simplex", "dual"])
def test_simplex_speaks_of_variables(method):
    for name in ("workshop", "km03", "no-feasible-point"):
        data = shown(sagitta.solve(name, method=method))
        assert not re.findall("working set|lets go|holds [xP]", data)


def test_a_pivot_names_its_variables():
    run = sagitta.solve("workshop", method="simplex")
    pivots = [("tables", "s1"), ("chairs", "s2")]
    assert [(step.entering_variable, step.leaving_variable) for step in run.steps] == pivots
    rows = list(csv.DictReader(io.StringIO(export([run], ".csv").text)))
    assert [(row["entering variable"], row["leaving variable"]) for row in rows[1:3]] == pivots
    other = sagitta.solve("workshop")
    assert other.steps[0].entering_variable is None
    fork = player_data_for([other, run])["fork"]["reason"]
    assert "B makes tables basic in place of s₁" in plain(fork)


def test_sagitta_names_the_null_space_and_says_why_x_jumps():
    start, _, first, *_ = (plain(frame["reason"]) for frame in frames_of("workshop"))
    assert "steepest descent" in start and "active, or held with equality" in start
    assert "does not move along d: it jumps to" in first and "nearest the origin" in first
    assert "The null space, the moves that keep it active, is a line" in first
    assert "x stays at (0, 0)" in plain(frames_of("min x1 + 2x2; x1, x2 >= 0")[2]["reason"])


@pytest.mark.sweep
@pytest.mark.parametrize("name", SMALL)
def test_what_the_first_level_says_is_so(name):
    run = sagitta.solve(name)
    for frame in (each for each in frames_of(name) if "plain" in each):
        said, (step, is_choice) = plain(frame["plain"]), divmod(frame["position"], 2)
        assert not re.search("[=/‖ᵀ]", said)
        if step and not is_choice:
            before, after = run.state(step - 1), run.state(step)
            assert ("stays" in said) == (before.x == after.x)
            if "nearest the origin" in said:
                assert after.A_B.row_join(after.x).rank() == after.A_B.rank()


def test_a_term_opens_in_place(page, tmp_path):
    path = tmp_path / "run.html"
    path.write_text(page_html([sagitta.solve("workshop")], {"position": 2}), encoding="utf-8")
    open_player(page, path.as_uri())
    click(page, "null space")
    meaning = page.locator(".sg-meaning")
    expect(meaning).to_contain_text("All the moves that keep every active constraint active")
    expect(meaning).to_be_in_viewport(ratio=1)
    press(page, "ArrowRight")
    expect(meaning).to_be_empty()
    show(page, "Picture")
    expect(words(page)).not_to_contain_text("=")
