"""Formulas among words: the words are left out only where the formulas say the same."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner
from formats.spelling import one_line

import sagitta
from sagitta.cli import main
from sagitta.formats import read_text
from sagitta.stored import upgrade

ANSWERS = re.split("<!--.*-->", Path(__file__).with_name("answers_in_prose.md").read_text("utf-8"))
MEANT = read_text("max 40x + 30y; 2x + y <= 100; x + y <= 80; x, y >= 0").problem
START = "max 3x + 2y\nx + y <= 4\n"


@pytest.mark.parametrize("text", ANSWERS[1:], ids=lambda text: text.split()[1])
def test_an_answer_in_prose_is_read_as_its_formulas(text):
    problem = read_text(text).problem
    unnamed = tuple(replace(row, name="") for row in problem.constraints)
    assert replace(problem, variables=("x", "y"), constraints=unnamed) == MEANT


@pytest.mark.parametrize(
    "text",
    [
        *(
            START + rest
            for rest in [
                "x must be at most 3\nx, y >= 0",
                "x must be at most 4\nx + y <= 4\nx, y >= 0",
                "At least 2 chairs must be made\n2x + y <= 10\nx, y >= 0",
                "x, y >= 0\nAt least 4 chairs must be made",
                "We must make more tables than chairs\n2x + y <= 10",
                "x, y >= 0\nMake twice as many tables as chairs.",
                "At least ten chairs are needed.\n2x + y <= 9",
                "Demand for chairs: 40\nx, y >= 0",
                "Labour: 100 hours available\nx, y >= 0",
                "x, y >= 0\nOnly whole tables can be made.",
                "y equals x",
                "x - y >= -3\nWe must make twice as many chairs as tables.",
                "y = half of x",
                "x = 2 times y",
                "x <= 40 percent of total",
                "x <= 2 times the chairs",
                "If x >= 1 then y <= 2",
                "If we make tables, $x \\ge 2$.",
                "half of x <= 3",
                "x, y >= 0\nFor example, x = 3 is feasible.",
                "Negative amounts make no sense here.",
                "x, y >= 0\nx is not integer",
                "x is bigger\nx, y >= 0",
                "Chairs cannot exceed tables.\nx, y >= 0",
                "x <= 3 and at least 1 chair",
                "x <= 3 thousand units",
                "x, y >= 0\nmax 3x + 2y\nx + y <= 5\nx, y >= 0",
                "x, y >= 0\nThe demand for y is 3.",
                "Storage (at most 3 tables)\nx, y >= 0",
                "Labour hours:\nx, y >= 0\nThe wood used, 2x + y, cannot exceed 7.",
                "Y <= 3",
                "x, y >= 0\ny can be at most 30% of the total.",
                "x >= 0\ny must be positive",
                "Wood: 2x + y must not exceed 6\nx, y >= 0",
            ]
        ),
        "We have at most 7 tables.\nmax 3x + 2y\nx + y <= 4\n",
        "Maximize profit.\nR = 5x + 4y\nC = 2x + y\nx + y <= 4",
        "x = litres of maximum strength\nZ = 3x + 2y\nx + y <= 4",
        "max 3x//2 + y\nx + y <= 4",
    ],
)
def test_words_that_may_be_the_only_statement_of_something_are_refused(text):
    with pytest.raises(sagitta.InputError) as caught:
        read_text(text)
    assert caught.value.line and caught.value.hint


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("x_{i1} + x_{i2} <= 5, i = 1, 2", "x11 + x12 <= 5; x21 + x22 <= 5"),
        ("x_ij <= 2, i = 1; j = 1, 2", "x11 <= 2; x12 <= 2"),
        ("x_ij <= 2 for i = 1..2 and j = 2", "x12 <= 2; x22 <= 2"),
        ("x_ij <= 2 (i, j ∈ {2})", "x22 <= 2"),
        ("x11 <= 40 machine hours", "x11 <= 40"),
        ("x11 >= 40 % (x11 + x12)\nx21 <= 5 % wood", "0.6x11 - 0.4x12 >= 0; x21 <= 5"),
        ("x11 and x22 must be non-negative", "x11 >= 0; x22 >= 0"),
        ("x11 <= 1,500\nx12 <= 0.5", "x11 <= 1500; x12 <= 0.5"),
    ],
)
def test_meanings(text, meaning):
    rows = one_line(read_text(f"max x11 + x12 + x21 + x22\n{text}")).split("; ")[1:]
    assert "; ".join(row for row in rows if "free" not in row) == meaning


@pytest.mark.parametrize(
    ("rest", "row"),
    [("X <= 3", '"X" <= 3'), ("x <= 7//2", "x <= 7"), ("x <= 40 % (1)", "x <= 0.4")],
)
def test_a_stored_text_that_is_now_refused_opens_as_it_did_with_a_note(rest, row):
    reading = upgrade.read_text(START + rest, name="in a link")
    assert row in one_line(reading) and reading.notes[-1].startswith("Line 3")


def test_the_readers_notes_reach_the_run_and_its_json():
    text = "Diet\nmin x\nx >= 2"
    assert "Diet" in sagitta.solve(text).notes[0]
    assert "Diet" in CliRunner().invoke(main, ["solve", text, "--json"]).stdout


SIGNED = START + "x, y >= 0\n"
PLAIN = "max 3x + 2y; x + y <= 4; x >= 0; y >= 0"


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        *(
            (SIGNED + answer, PLAIN)
            for answer in (
                "Ans: x = 4, y = 0",
                "Ergebnis: x = 4",
                "Example: x = 4, y = 0",
                "At the optimum:\nx = 4\ny = 0",
                "### Step 2: Find intercepts\nx + y = 4",
                "### Step 2: Convert to standard form\nx + y + s1 = 4",
                "All variables are continuous.",
            )
        ),
        ("Maximize Z = 3x + 2y subject to x + y ≤ 4 x, y ≥ 0", PLAIN),
        ("max 3x + 2y\nx + y <= 8/2 x and y >= 0", PLAIN),
        ("max 3x + 2y\nx + y \\le 4 \\quad x, y \\ge 0", PLAIN),
        ("max 3x + 2y\nx + y <= 4\nx >= 0, all other variables >= 0", PLAIN),
        ("max x + y\ny <= 4   x, y >= 0", "max x + y; y <= 4; x >= 0; y >= 0"),
        ("max x + y\ny <= 4 x, x, y >= 0", "max x + y; -4x + y <= 0; x >= 0; y >= 0"),
        ("max x1 + x2\nall xi >= 0", "max x1 + x2; x1 >= 0; x2 >= 0"),
        ("max x1 + x2\nx2 free, the others >= 0", "max x1 + x2; x1 >= 0; x2 free"),
        ("max x\nx <= 4\ncheck: x = 1\nx >= 0", 'max x; x <= 4; "check": x = 1; x >= 0'),
        (SIGNED + '"Result": x = 1', PLAIN + '; "Result": x = 1'),
        (SIGNED + "Balance\nx - y = 1", PLAIN + "; x - y = 1"),
        (
            SIGNED + "Supply:\n1. x <= 3\nDemand:\n(2) y <= 5",
            PLAIN + "; Supply: x <= 3; Demand: y <= 5",
        ),
        ("max 3x + 2y\n📌 Constraints:\nx + y <= 4 ✅\nx, y >= 0", PLAIN),
        ("Let x ≥ 0 be the tonnes of ore.\nmin 4x\n2x >= 8", "min 4x; x >= 0; 2x >= 8"),
        ("Continuous model\nmax 3x + 2y\nx + y <= 4\nCheck\nx, y >= 0", PLAIN),
        ("Integer program\n" + SIGNED + "Integer constraints:\ny integer", PLAIN + "; y integer"),
        (SIGNED + "For the supply:\nC1: x <= 3", PLAIN + "; C1: x <= 3"),
        (SIGNED + "x integer, y continuous", PLAIN + "; x integer"),
        (START + "x, y >= 0 [integer]", PLAIN + "; x, y integer"),
        (SIGNED + "x >= 25% of (x + y)", PLAIN + "; 0.75x - 0.25y >= 0"),
        (SIGNED + "x <= 8 × 60 = 480", PLAIN + "; x <= 480"),
        (SIGNED + "8:00-12:00: x >= 1", PLAIN + '; "8:00-12:00": x >= 1'),
        (SIGNED + "Shift at 8:30 am: x >= 1", PLAIN + '; "Shift at 8:30 am": x >= 1'),
        (SIGNED + "At (0, 4): Z = 8", PLAIN),
        ("max 5x - 2x + 2y = 3x + 2y\nx + y <= 4\nx, y >= 0", PLAIN),
        ("Let x be integer.\n" + SIGNED, PLAIN + "; x integer"),
        ("x = buses hired (integer)\n" + SIGNED, PLAIN + "; x integer"),
        ("Let x, y be non-negative integers.\n" + START, PLAIN + "; x, y integer"),
        ("Let x, y be continuous and non-negative.\n" + START, PLAIN),
        (
            "\\begin{aligned}\n\\max 3x + 2y \\\nx + y \\le 4 \\\nx, y \\ge 0\n\\end{aligned}",
            PLAIN,
        ),
        (START + "x and y are all non-negative", PLAIN),
        (START + "x, y real\nall variables >= 0", PLAIN),
        (START + "x and y cannot be negative.", PLAIN),
        (START + "x and y must be integers and cannot be negative.", PLAIN + "; x, y integer"),
        ("Let x and y be non-negative integers.\n" + START, PLAIN + "; x, y integer"),
        ("x = chairs (non-negative)\ny = desks (non-negative)\n" + START, PLAIN),
        (
            "x = chairs (integer, non-negative)\ny = glue (non-negative)\n" + START,
            PLAIN + "; x integer",
        ),
        (SIGNED + "The variables need not be integers.", PLAIN),
        (SIGNED + "(b) Solve it again when x and y are integers.", PLAIN),
        *(
            (text, PLAIN + "; y >= 0; y <= 1; y integer")
            for text in (
                SIGNED + "y must be either 0 or 1.",
                "y is a 0-1 variable.\n" + SIGNED,
                "Let y be 0 if it is shut, 1 if it is open\n" + SIGNED,
                "Let y be binary.\n" + SIGNED + "y integer",
            )
        ),
        ("LP relaxation of the integer program\n" + SIGNED, PLAIN),
        (START + "x, y >= 0 — non-negativity", PLAIN),
        (START + "x, y ≥ 0 are the sign restrictions", PLAIN),
        (SIGNED + "the bound is x <= 3", PLAIN + "; x <= 3"),
        (SIGNED + "x <= 3 hours of labor", PLAIN + "; x <= 3"),
        (SIGNED + "Labor → x <= 3", PLAIN + "; Labor: x <= 3"),
        (SIGNED + "x <= 3 (wood) (2)", PLAIN + "; wood: x <= 3"),
        ("[\nmax 3x + 2y\n]\nS.T.C.\n[\nx + y <= 4\n]\nx, y >= 0", PLAIN),
        (SIGNED + "|a|b|c|\n|-|-|-|\n| Wood | x <= 3 | 3 tons of it |", PLAIN + "; Wood: x <= 3"),
        ("min x\nx <= 4\nNon-negativity constraints", "min x; x <= 4; x >= 0"),
        ("min x\n-x >= -4\nNon-negativity constraints", "min x; -x >= -4; x >= 0"),
        (SIGNED + "1:30 x <= 60", PLAIN + "; 30x <= 60"),
        ("max 3x + 2y\nx + y <= 4 → hours of labour\nx, y >= 0 <- non-negativity", PLAIN),
        ("x = units of A (x ≥ 0)\nmax 3x\n2x <= 8", "max 3x; x >= 0; 2x <= 8"),
        (SIGNED + "In Python:\n```python\nc = [-3, -2]\nres = linprog(c, A, b)\n```", PLAIN),
        (SIGNED + "Labour\tx + 3y <= $9,000", PLAIN + "; Labour: x + 3y <= 9000"),
    ],
)
def test_what_is_pasted_after_and_among_the_rows(text, meaning):
    assert one_line(read_text(text)) == meaning


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("y <= 4 x, y >= 0", "may end a constraint"),
        ("x <= 12.000 €", "thousands"),
        ("x <= 8 × 60 = 470", "differ"),
        ("x <= 3 → and at most 2 on Sundays", "no formula seems to say"),
        ("x <= 3\nInteger constraints: x, y >= 0", "speaks of integers"),
        *(
            (f"x, y >= 0\n{later}", "may be no constraint")
            for later in (
                "Therefore:\nx = 4, y = 0",
                "The best is at\nx = 4\ny = 0",
                "Step 2: Convert the inequalities to equations\nx + y = 4",
                "If demand is limited, you could add:\ny <= 1",
                "b) Now add the constraint\nx <= 1",
                "Z = 12",
                "2(2) + 0 = 4",
                "\nx = 4\ny = 0",
            )
        ),
        ("all variables >= 0\ny free", "all are given a sign"),
        ("x, y >= 0\nThe difference x - y must be non-negative.", "no formula seems"),
        ("All variables are positive", "no formula seems"),
        ("Non-negativity and integrality: x, y >= 0", "speaks of integers"),
    ],
)
def test_a_doubt_refuses_a_new_text_and_is_a_note_on_a_stored_one(rest, cause):
    with pytest.raises(sagitta.InputError, match=cause):
        read_text(START + rest)
    assert cause in " ".join(upgrade.read_text(START + rest, name="in a link").notes)


def test_the_objectives_own_label_is_not_said_to_be_left_out():
    (note,) = read_text("Bakery\nmaximize profit: 3x\nx <= 1").notes
    assert note.endswith("left out: “Bakery”.")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (START + "x >= 1 → y >= 2", "ambiguous|not expected"),
        ("To maximize it:\n```\nlinprog(c, A, b)  # x <= 3\n```", "linprog program"),
    ],
)
def test_an_implication_and_a_program_alone_are_still_refused(text, cause):
    with pytest.raises(sagitta.InputError, match=cause):
        read_text(text)


def test_a_sentence_that_declares_is_not_said_to_be_left_out():
    reading = read_text("y = 1 if the plant opens, and 0 otherwise\nmax 3x + y\n0 <= x <= 4y")
    assert one_line(reading).endswith("y >= 0; y <= 1; y integer")
    assert "is read as y binary" in reading.notes[-1] and "left out" not in str(reading.notes)


def test_a_heading_that_calls_for_integers_is_not_passed_over():
    with pytest.raises(sagitta.InputError, match="like “x, y integer”"):
        read_text("Formulate the ILP\n" + SIGNED)


def test_a_cell_edit_keeps_the_words_that_declare_an_integer():
    text = "Let x be integer.\n" + SIGNED
    wanted = read_text(edited := text.replace("4", "5")).problem
    assert sagitta.formats.amend_text(text, read_text(text), wanted) == edited


@pytest.mark.parametrize(
    "sentence",
    [
        "Let x be non-negative and y be free.",
        "The variable x is non-negative and y is unrestricted",
        "y must be non-negative, and x can take any value",
        "All variables are non-negative and y is unrestricted",
        "Let x be integer and y be binary.",
        "Let x be the output and y the loss (non-positive).",
        "x must be non-negative but y may be negative.",
        "y may be negative.\nx, y >= 0",
        "Neither x nor y can be negative.",
        "x must be an integer between 1 and 7.\nx integer",
        "x = at most 7 buses (integer)",
        "Let y be 1 if it is small, 2 if it is large, and 0 otherwise",
        "Show that x is an integer at every vertex.",
        "The number y has to be a whole number too.\nLet x be integer.",
        "Let x be continuous and y be integer.",
        "x can be fractional but y is an integer",
    ],
)
def test_what_is_said_of_one_variable_is_not_taken_for_another(sentence):
    with pytest.raises(sagitta.InputError, match="line 1"):
        read_text(f"{sentence}\n{START}")
