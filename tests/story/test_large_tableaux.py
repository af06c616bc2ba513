"""A tableau that fits is shown whole, and of a larger one the part that the next question needs."""

import random

import pytest

import sagitta
from sagitta.export.files import export
from sagitta.story.player_data import player_data_for
from sagitta.story.text.transcript import table_lines, transcript
from sagitta.story.text.tree import cell, plain, variable


def problem(rows, columns, sense="max"):
    draw = random.Random(rows * columns)

    def side():
        return " + ".join(f"{draw.randint(1, 9)} x{i + 1}" for i in range(columns))

    relation = "<=" if sense == "max" else ">="
    lines = [f"{side()} {relation} {draw.randint(40, 90)}" for _ in range(rows)]
    return "; ".join([f"{sense} {side()}", *lines, "all variables >= 0"])


@pytest.mark.parametrize("layout", ["dictionary", "tableau", "revised"])
@pytest.mark.parametrize(
    ("rows", "columns", "arithmetic"),
    [(3, 9, "exact"), (3, 9, "float"), (2, 20, "exact"), (12, 3, "exact")],
)
def test_one_that_fits_loses_nothing_in_the_terminal_or_latex(rows, columns, arithmetic, layout):
    run = sagitta.solve(
        problem(rows, columns), method="simplex", arithmetic=arithmetic, layout=layout
    )
    for text in ("\n".join(transcript(run)), export([run], ".tex").text):
        assert not any(words in text for words in ("Only part", "Only some", "The first 9"))
    tables = player_data_for([run])["stories"][0]["frames"][2]["state"]
    shown = "".join(line for table in tables for line in table_lines(table))
    assert all(plain(cell(variable(name))) in shown for name in run.problem.variables)


@pytest.mark.parametrize(("method", "sense"), [("simplex", "max"), ("dual", "min")])
@pytest.mark.parametrize(("rows", "columns"), [(3, 9), (3, 45), (22, 4), (20, 24)])
def test_every_variable_on_offer_is_in_sight_with_the_right_one(rows, columns, method, sense):
    run = sagitta.solve(problem(rows, columns, sense), method=method, layout="tableau")
    asked = 0
    for frame in player_data_for([run], questions=True)["stories"][0]["frames"]:
        for question in frame.get("questions", []):
            if "options" not in question:
                continue
            table = frame["state"][0]
            labels = [*table["head"], *(row["cells"][0] for row in table["rows"])]
            offered = [o for o in question["options"] if "constraint" in o]
            assert all(option["label"] in labels for option in offered)
            assert "right" in [option["verdict"] for option in question["options"]]
            asked += 1
    assert asked >= 3
