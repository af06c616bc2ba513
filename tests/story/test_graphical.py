"""The graphical method's steps and ends, and the report in words."""

import json

import pytest
from hypothesis import assume, given, settings
from small_problems import problems
from textbook import WYNDOR

import sagitta
from sagitta.methods.graphical.drawing import Drawing, with_only
from sagitta.story.player_data import player_data_for
from sagitta.story.tables import sensitivity_report
from sagitta.story.text.tree import plain
from sagitta.story.what_if import what_ifs


def frames_of(problem):
    show = player_data_for([sagitta.solve(problem, method="graphical")], questions=True)
    json.dumps(show, allow_nan=False)
    return show["stories"][0]["frames"]


def told(problem):
    return {frame["title"]: plain(frame["reason"]) for frame in frames_of(problem)}


def test_wyndor_step_by_step():
    steps = told(WYNDOR)
    assert list(steps) == [
        "Start", "The signs", "Constraint 1", "Constraint 2", "Constraint 3", "The region",
        "The level line", "Corners", "Optimal",
    ]  # fmt: skip
    assert "meets the axes at (6, 0) and (0, 9)" in steps["Constraint 3"]
    assert "(0, 0) gives 0 ≤ 18, which is true" in steps["Constraint 3"]
    assert "There are 8, and 5 are feasible" in steps["Corners"]
    assert "at the corner (2, 6), where [2] and [3] meet. The maximum is 36." in steps["Optimal"]
    rows = [
        [plain(cell) for cell in row["cells"]] for row in frames_of(WYNDOR)[-2]["tables"][0]["rows"]
    ]
    assert ["C", "(2, 6)", "[2], [3]", "x₁, x₂, s₁", "36", "feasible"] in rows
    assert ["G", "(4, 6)", "[1], [2]", "x₁, x₂, s₃", "42", "violates [3]"] in rows


@pytest.mark.parametrize(
    ("text", "title", "words"),
    [
        ("max x + y; x + y <= 4; x <= 3; x, y >= 0", "Optimal", "whole edge from (0, 4) to (3, 1)"),
        (
            "max x; x + y <= 1; x + y >= 2; x <= 9; x, y >= 0",
            "Infeasible",
            "[1] and [2] contradict",
        ),
        ("max x + y; x - y <= 1; x, y >= 0", "Unbounded", "However far the line slides"),
        (
            "min x + 2y; x + y >= 2; x, y >= 0",
            "Optimal",
            "minimum is 2. The region is unbounded, but",
        ),
        ("min y; x + y >= 2; x, y >= 0", "Optimal", "the endless edge with the corner (2, 0)"),
        ("max x + y; 1 <= x + y <= 2", "Optimal", "which has no corner. The maximum is 2"),
        ("max x; 1 <= x + y <= 2", "The region", "no corner, since it holds a whole line"),
        ("max x; 1 <= x + y <= 2", "Unbounded", "There is no maximum"),
        ("max 0x + 5; x + y <= 2; x, y >= 0", "Optimal", "is 5 everywhere"),
        ("max x; x + y = 2; x, y >= 0", "Constraint 1", "only the line itself"),
        ("max x; x - 2y <= 0; y <= 3; x, y >= 0", "Constraint 1", "is false, so the other side"),
        (
            "max x + y + z; x + y + z <= 1; x, y, z >= 0",
            "Optimal",
            "plane leaves the region along the whole face",
        ),
        (
            "max x; x <= 2; 2x <= 4; y <= 1; x + y <= 3; x, y >= 0",
            "The region",
            "[2] and [4] are redundant",
        ),
        ("max x; x <= 2; y <= 1; x + y <= 3; x, y >= 0", "Constraint 3", "It cuts nothing off"),
    ],
)
def test_every_kind_of_end(text, title, words):
    assert words in told(text)[title]


def test_a_degenerate_corner_is_listed_once():
    (table,) = frames_of("max x; x <= 2; y <= 1; x + y <= 3; x, y >= 0")[-2]["tables"]
    (row,) = (row for row in table["rows"] if plain(row["cells"][1]) == "(2, 1)")
    assert [plain(row["cells"][k]) for k in (2, 5)] == [
        "[1], [2], [3]",
        "feasible; degenerate, 3 bases",
    ]


@pytest.mark.sweep
@settings(max_examples=250)
@given(problems(3))
def test_any_small_problem_is_told_and_ends_as_the_solver_does(problem):
    assume(problem.n > 1)
    frames, run, drawing = frames_of(problem), sagitta.solve(problem), Drawing(problem)
    assert frames[-1]["title"].lower() == run.status
    assert run.objective is None or f" {run.objective}".replace("-", "−") in plain(
        frames[-1]["reason"]
    )
    for frame in frames:
        assert plain(frame["reason"]) and len(frame["roles"]) == problem.m
        for question in frame.get("questions", []):
            assert "blanks" in question or "right" in [
                each["verdict"] for each in question["options"]
            ]
    needed = set(range(problem.m)) - set(drawing.redundant)
    if run.status != "infeasible":
        assert sagitta.solve(with_only(problem, needed)).objective == run.objective
        assert set(drawing.region_of(needed).corners) == set(drawing.region.corners)
        assert not any(drawing.is_implied(j, needed - {j}) for j in needed)
    json.dumps(what_ifs(run), allow_nan=False)


@pytest.mark.parametrize(
    ("name", "words"),
    [("lp4", "has 4"), ("max x; x <= 1", "has 1"), ("powell:m=17", "up to 16 constraints")],
)
def test_its_limits_are_stated(name, words):
    with pytest.raises(sagitta.InputError, match=words):
        frames_of(name)


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        (
            "max 3x + 5y; x <= 4; wood: 2y <= 12; 3x + 2y <= 18; x, y >= 0",
            "One more unit of wood is worth 3/2, up to 18.",
        ),
        (
            "min 2x + 3y; protein: x + y >= 4; x, y >= 0",
            "One more unit of protein costs 2, and so does every further one.",
        ),
        (
            "min 2x + 3y; x + y >= 4; stock: x <= 1; y <= 3; x, y >= 0",
            "One more unit of stock saves 1, up to 4.",
        ),
        (
            "min 2x + 3y; x + y <= 4; x, y >= 0",
            "This plan is best while a unit of x costs 0 or more.",
        ),
    ],
)
def test_one_sentence_in_the_problems_words(text, sentence):
    assert plain(sensitivity_report.headline(sagitta.solve(text))) == sentence


def test_the_report_goes_by_name_and_shows_both_sides():
    variables, constraints = sensitivity_report.report(sagitta.solve("workshop"))
    assert [plain(cell) for cell in variables["rows"][0]["cells"]] == [
        "tables",
        "4",
        "0",
        "40",
        "50",
        "10",
    ]
    assert [plain(cell) for cell in constraints["rows"][0]["cells"]] == [
        "[1] wood",
        "18",
        "0",
        "5",
        "18",
        "12",
        "4",
    ]
    _, constraints = sensitivity_report.report(
        sagitta.solve("max x + y; x <= 1; y <= 1; both: x + y = 2; x, y >= 0")
    )
    assert [plain(cell) for cell in constraints["rows"][2]["cells"]][:5] == [
        "[3] both",
        "2",
        "0",
        "infeasible",
        "1",
    ]


def test_a_corner_of_an_optimal_edge_is_right_and_the_edge_is_named():
    frames = frames_of("max 2x + 4y; x + 2y <= 5; x + y <= 4; x, y >= 0")
    asked = next(each for each in frames if each["title"] == "The level line")["questions"][0]
    right = [plain(each["why"]) for each in asked["options"] if each["verdict"] != "wrong"]
    assert len(right) == 3 and all("whole edge from (0, 5/2) to (3, 1)" in why for why in right)


def test_typed_slacks_are_named_as_what_to_leave_out():
    with pytest.raises(sagitta.InputError, match="Leave out s and t"):
        frames_of("max 3x + 2y; x + y + s = 4; x + 3y + t = 6; x, y, s, t >= 0")
