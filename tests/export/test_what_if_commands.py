"""`corners`, `what-if`, and the exports of the graphical method and the sensitivity report."""

import csv
import json

import pytest
from click.testing import CliRunner
from export.printing import HOW_TO_GET_TEX, has_tex, printed_text
from textbook import WYNDOR

from sagitta import formats
from sagitta.cli import main

NAMED = WYNDOR.replace("2x2 <= 12", "wood: 2x2 <= 12")


def sagitta(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def test_corners_as_json_and_as_a_table():
    corners = json.loads(sagitta("corners", WYNDOR, "--json").stdout)["corners"]
    assert (len(corners), sum(each["feasible"] for each in corners)) == (8, 5)
    first = {"x": {"x1": "4", "x2": "6"}, "tight": [1, 2], "feasible": False, "objective": "42"}
    assert corners[0] == first | {"degenerate": False}
    assert "Basic solutions: 8. Feasible: 5." in sagitta("corners", WYNDOR).stdout


@pytest.mark.parametrize("which", ["2", "wood"])
def test_a_right_hand_sides_pieces(which):
    assert json.loads(sagitta("what-if", NAMED, "--rhs", which, "--json").stdout)["pieces"] == [
        {"from": None, "to": "0", "status": "infeasible"},
        {"from": "0", "to": "6", "status": "optimal", "intercept": "12", "slope": "5/2"},
        {"from": "6", "to": "18", "status": "optimal", "intercept": "18", "slope": "3/2"},
        {"from": "18", "to": None, "status": "optimal", "intercept": "45", "slope": "0"},
    ]


def test_the_sentence_is_in_the_problems_words():
    for flags in ([], ["--rhs", "wood"]):
        last = sagitta("what-if", NAMED, *flags).stdout.splitlines()[-1]
        assert last == "One more unit of wood is worth 3/2, up to 18."
    last = sagitta("what-if", NAMED, "--cost", "x1").stdout.splitlines()[-1]
    assert last == "This plan is best while a unit of x₁ earns from 0 to 15/2."


def test_a_price_that_holds_for_less_than_a_unit_says_so():
    text = "max 5x+4y+3z; a: 2x+3y+z<=5; 4x+y+2z<=11; 3x+4y+2z<=8; x,y,z>=0"
    for flags in ([], ["--rhs", "a"]):
        assert (
            "More of a is worth 1 a unit, but only up to 16/3."
            in sagitta("what-if", text, *flags).stdout
        )


def test_at_a_breakpoint_the_sentence_has_both_prices():
    text = "max 3x+9y; a: x+4y<=8; x+2y<=4; x,y>=0"
    told = sagitta("what-if", text, "--rhs", "a", "--book", "vanderbei").stdout
    assert "w₁" in told and told.splitlines()[-1] == (
        "One more unit of a makes no difference, nor does any further one. "
        "Less of it loses 3/2 a unit, down to 4."
    )
    told = sagitta("what-if", "min x+3y; a: x+y>=2; x<=2; x,y>=0", "--rhs", "a").stdout
    assert "and so does every further one. Less of it saves 1 a unit, down to 0." in told
    assert "One more unit of a costs 3," in told


def test_a_degenerate_optimum_has_a_reduced_cost_on_each_side():
    lines = sagitta("what-if", "max 3x+9y; x+4y<=8; x+2y<=4; x,y>=0").stdout.splitlines()
    assert "reduced cost, up" in lines[1] and lines[2].split()[:4] == ["x", "0", "−3/2", "0"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([NAMED, "--rhs", "9"], "from 1 to 5, and are called wood"),
        ([NAMED, "--cost", "x9"], "There are x1 and x2"),
        ([NAMED, "--rhs", "1", "--cost", "x1"], "only one number"),
        (["max x; x >= 0"], "needs an optimum"),
    ],
)
def test_a_bad_request_is_explained(arguments, words):
    result = sagitta("what-if", *arguments)
    assert result.exit_code == 2 and words in result.stderr


def test_the_report_as_csv_keeps_names_as_text(tmp_path):
    problem = tmp_path / "plant.json"
    problem.write_text(
        formats.write_json(formats.read_text(NAMED).problem).text.replace("wood", "@wood")
    )
    assert sagitta("export", problem, "--sensitivity", "-o", tmp_path / "r.csv").exit_code == 0
    rows = list(csv.reader((tmp_path / "r.csv").read_text().splitlines()))
    assert rows[1] == ["1", "x1", "2", "0", "3", "4.5", "3", "0", "0"]
    assert ["2", "'@wood", "12", "1.5", "12", "6", "6", "0", "1.5", "1.5"] in rows


@pytest.mark.parametrize(
    ("problem", "flags", "words"),
    [
        (NAMED, ["--graphical"], "One more unit of wood is worth"),
        (NAMED, ["--graphical", "--beamer"], "The level line"),
        (NAMED, ["--sensitivity"], "allowable increase"),
        ("max x + y; x + y <= 2; x - y >= 3; x, y >= 0", ["--graphical"], "The region is empty"),
        ("max x + y; x - y <= 2; x, y >= 0", ["--graphical"], "There is no maximum"),
        ("min x + y; x + y >= 2", ["--graphical"], "no corner"),
        ("shrink-3d", ["--graphical"], "The level plane"),
    ],
)
def test_worked_solutions_compile(need, tmp_path, problem, flags, words):
    need(has_tex(), HOW_TO_GET_TEX)
    assert sagitta("export", problem, *flags, "-o", tmp_path / "out.tex").exit_code == 0
    assert words in " ".join(printed_text((tmp_path / "out.tex").read_text(), tmp_path).split())


def test_no_one_plan_is_called_best_where_a_cost_ties_several():
    said = sagitta(
        "what-if", "max x + y; x + y <= 4; 0 <= x <= 3; 0 <= y <= 3", "--cost", "y"
    ).stdout
    assert "Several plans tie here. One of them is best while a unit of y earns 1 or more." in said
