"""A reason uses the field's words, and the user's own name for the objective."""

import csv
import io
import json
import re
from dataclasses import replace

import pytest
from known import LINEAR
from playing import open_player, press, show, words
from playwright.sync_api import expect

import sagitta
from sagitta import catalogue, formats
from sagitta.app.screens import gallery
from sagitta.export.files import export
from sagitta.export.html import page_html
from sagitta.model.duality import dual_of
from sagitta.story.player_data import player_data_for
from sagitta.story.text.transcript import transcript
from sagitta.story.text.tree import plain

ROWS = "; x + y <= 4; x <= 3; x, y >= 0"
SMALL = [name for name, example in LINEAR.items() if example.problem.n <= 3]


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
    words(page).get_by_role("button", name="null space").click()
    meaning = page.locator(".sg-meaning")
    expect(meaning).to_contain_text("All the moves that keep every active constraint active")
    expect(meaning).to_be_in_viewport(ratio=1)
    press(page, "ArrowRight")
    expect(meaning).to_be_empty()
    show(page, "Picture")
    expect(words(page)).not_to_contain_text("=")


def told(problem, **flags):
    return "\n".join(transcript(sagitta.solve(problem, **flags)))


def test_m_comes_first_and_stands_above_the_bar():
    text = "min 2x + y; 2x + y >= 4; x + y >= 3; x, y >= 0"
    flags = {"method": "simplex", "phase_one": "big-m", "layout": "tableau"}
    assert re.search(r"\bM/2 − 1\b", told(text, **flags)) and "1/2 M" not in told(text, **flags)
    assert "0.5M − 1" in told(text, **flags, decimals=True)
    assert "\\frac{M}{2}-1" in export([sagitta.solve(text, **flags)], ".tex").text


@pytest.mark.parametrize("layout", ["tableau", "dictionary"])
def test_the_last_tableau_of_phase_1_stands_apart_from_the_first_of_phase_2(layout):
    run = sagitta.solve("radiation", method="simplex", book="taha", layout=layout)
    frames = player_data_for([run])["stories"][0]["frames"]
    (frame,) = (each for each in frames if "phase 1 is over" in plain(each["reason"]))
    last, first, _ = frame["state"]
    assert (last["title"], first["title"]) == (
        [f"Last {layout} of phase 1"],
        [f"First {layout} of phase 2"],
    )
    goals = [
        [plain(row["cells"][0])[0] for row in table["rows"] if row["style"] == "objective"]
        for table in (last, first)
    ]
    assert goals == [["r"], ["z"]]


@pytest.mark.parametrize(
    ("typed", "shown", "written"),
    [
        ("0.125x + 2.5y <= 0.75", "0.125 x + 2.5 y ≤ 0.75", "0.125x + 2.5y <= 0.75"),
        ("0,125x + y <= 2", "0.125 x + y ≤ 2", "0.125x + y <= 2"),
        ("1/3 x + 0.125y <= 2", "1/3 x + 0.125 y ≤ 2", "1/3 x + 0.125y <= 2"),
        ("1/8 x + y <= 2  # as in 3.1", "1/8 x + y ≤ 2", "1/8 x + y <= 2"),
    ],
)
def test_data_come_back_as_they_were_typed(typed, shown, written):
    problem = formats.read_text(f"max x + y\n{typed}\nx, y >= 0").problem
    saved = formats.read_text(formats.write_json(problem).text).problem
    for each in (problem, saved):
        assert shown in told(each, method="simplex") and written in formats.write_text(each)
    assert dual_of(problem).has_decimals == problem.has_decimals


def test_the_dual_keeps_its_problems_need_of_floats():
    problem = replace(catalogue.load("km02"), float_only="why")
    assert (dual_of(problem).float_only, dual_of(problem).objective_name) == ("why", "")


def test_the_articles_shorthand_stays_out_of_the_stepper():
    shorthand = re.compile(r"SpaSag|RelSag|\b[a-z][nu][ns][nl][st]\b")
    assert shorthand.search("snnns") and shorthand.search("tnsnt")
    for name, options in (("restart-3d", "bnsnt"), ("restart-3d", "bnnnt"), ("cycle-3d", "snnns")):
        show = player_data_for([sagitta.solve(name, options=options)], questions=True)
        assert not shorthand.search(json.dumps(show))
    assert not [each for each in gallery.entries() if shorthand.search(each.title + each.watch)]


def test_your_turn_says_how_an_equation_is_scored():
    run = sagitta.solve("min x + y; x - 2y = -4; x >= 0; y >= 0")
    frames = player_data_for([run], questions=True)["stories"][0]["frames"]
    asked = [q for f in frames for q in f.get("questions", []) if q["topic"] == "which enters"]
    assert "An equation can fail on either side" in plain(asked[0]["prompt"])


def test_the_graphical_method_has_steps_and_no_pivots():
    assert [
        step.entering_variable for step in sagitta.solve("workshop", method="graphical").steps
    ] == []


def test_a_pivot_with_a_ratio_of_0_is_not_said_to_move_the_point():
    run = sagitta.solve("max 2x + y; x - y <= 0; x + y <= 4; x, y >= 0", method="simplex")
    frames = player_data_for([run])["stories"][0]["frames"]
    first, second = (plain(frames[k]["reason"]) for k in (1, 3))
    assert "stays where it is" in first and "moves along an edge" not in first
    assert "moves along an edge" in second
