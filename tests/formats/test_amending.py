import re
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from small_problems import problems

from sagitta import formats
from sagitta.app.state.coefficient_cells import from_cells, to_cells, with_new_variable

TEXT = """# Our workshop
maximize profit = 3x + 2y   # in euros
s.t. wood: x + y <= 4  // weekly
     x <= 3
"""


def amended(text, wanted):
    return formats.amend_text(text, formats.read_text(text), formats.read_text(wanted).problem)


@pytest.mark.parametrize(
    ("wanted", "expected"),
    [
        ("max 3x + 2y; wood: x + y <= 4; x <= 7", TEXT.replace("x <= 3", "x <= 7")),
        ("max 5x + 2y; wood: x + y <= 4; x <= 3", TEXT.replace("3x", "5x")),
        ("max 3x + 2y; wood: x + 2y <= 4; x <= 3", TEXT.replace("x + y", "x + 2y")),
        ("max 3x + 2y; wood: x + y <= 4", TEXT.replace("     x <= 3\n", "")),
        ("max 3x + 2y; wood: x + y <= 4; x <= 3; y <= 1", TEXT + "     y <= 1\n"),
    ],
)
def test_only_what_changed_is_written_again(wanted, expected):
    assert amended(TEXT, wanted) == expected


def test_one_of_several_bounds():
    text = amended("max x + y; x + y <= 4; x, y >= 0", "max x + y; x + y <= 4; x >= 0; y >= 1")
    assert text == "max x + y; x + y <= 4; x >= 0; y >= 1"


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        "# Our workshop\nmax 3x\n + 2y\nx + y\n <= 4",
        "/* Our workshop */\nmax: 3x + 2y;\nc1: x + y <= 4;\n",
        "\\ Our workshop\nMaximize\n obj: 3 x + 2 y\nSubject To\n c1: x + y <= 4\nEnd\n",
    ],
)
def test_comments_and_the_warning_outlive_any_edit(text):
    reading = formats.read_text(text)
    old = reading.problem
    first = replace(old.constraints[0], rhs=Fraction(9))
    widened = replace(old, variables=(*old.variables, "z"), objective=(*old.objective, Fraction(0)))
    for problem in (replace(old, constraints=(first, *old.constraints[1:])), widened):
        new = formats.amend_text(text, reading, problem)
        assert "Our workshop" in new
        assert formats.read_text(new).problem == problem
        assert set(reading.undeclared_free) <= set(formats.read_text(new).undeclared_free)


@pytest.mark.sweep
@given(problems(3), problems(3), st.booleans())
def test_the_amended_text_reads_as_the_new_problem(old, new, one_line):
    text = formats.write_text(old)
    text = text.strip().replace("\n", "; ") if one_line else text
    assert formats.read_text(formats.amend_text(text, formats.read_text(text), new)).problem == new


def with_cell(problem, row, column, value):
    """Row 0 is the objective, and a column is a key of `to_cells`. With no column, the row goes."""
    cells = to_cells(problem)
    if column is None:
        del cells[row]
    elif row == len(cells):
        cells.append({"v0": "1", column: value})
    else:
        cells[row][column] = value
    return from_cells(problem, cells)


SHEET = """Workshop
x = tables made
y = chairs made
max 3x + 2y # euros
s.t. wood: x + y
   <= 4 # planks
  2x +
 y <= 7 (labour)
all variables >= 0
Part (b)
What is the best plan?"""
ALIGNED = r"""\begin{align*}
\max \quad & 3x_1 + x_2 \\ % profit
\text{s.t.} \quad & x_1 + 3x_2 \leq 30 \\
& 2x_1 \leq 24 \\
& x_1, x_2 \geq 0
\end{align*}"""
CHAT = "**Maximize** $Z = 8P + 5Q$\n\n- **Kiln:** $P + Q \\le 9$\n- $P, Q \\ge 0$\n\nPart (b)"
MATRICES = "A = [1, 2; 3, 2]  # use\nb = [4, 6]\nc = [5, 4]\nmax c^T x\nAx <= b\nx >= 0"
BULLETS = "Maximize 8u + 3v subject to:\n- u + v <= 13\n- 4u + v <= 28\n- u >= 0, v >= 0\n"
CPLEX = "\\ Ours\nMaximize\n obj: 3 x + 2 y\nSubject To\n a: x + y <= 4 \\ wood\n b: x <= 4\nEnd\n"
LINGO = "MODEL:\nMAX = 9*A + B;\n!timber; 4*A + B <= 32;\nEND"
TABLE = "name,x,y,,rhs\nmax,3,2,,\nwood,1,2,<=,4\nhours,1,,<=,3\n"


@pytest.mark.parametrize(
    ("text", "cell", "old", "new"),
    [
        (SHEET, (0, "v1", "-1"), "+ 2y", "- y"),
        (SHEET, (0, "relation", "min"), "max", "min"),
        (SHEET, (0, "rhs", "5"), "2y", "2y + 5"),
        (SHEET, (1, "rhs", "22/3"), "<= 4", "<= 22/3"),
        (SHEET, (1, "v0", "0"), "x + y\n", "y\n"),
        (SHEET, (1, "name", "oak"), "wood", "oak"),
        (SHEET, (1, "name", ""), "wood: ", ""),
        (SHEET, (1, None, ""), "wood: x + y\n   <= 4 ", ""),
        (SHEET, (2, "v1", "5"), " y <= 7", " 5y <= 7"),
        (SHEET, (2, "relation", "≥"), "<= 7", ">= 7"),
        (SHEET, (2, None, ""), "  2x +\n y <= 7 (labour)\n", ""),
        (SHEET, (4, "rhs", "1"), "all variables >= 0", "x >= 0, y >= 1"),
        (SHEET, (5, "rhs", "3"), "Part", "x <= 3\nPart"),
        (ALIGNED, (0, "v1", "1/3"), "+ x_2", r"+ \frac{1}{3}x_2"),
        (ALIGNED, (2, "v1", "-4"), "2x_1", "2x_1 - 4x_2"),
        (ALIGNED, (2, None, ""), "& 2x_1 \\leq 24 \\\\\n", ""),
        (ALIGNED, (5, "rhs", "3"), "\\geq 0", "\\geq 0 \\\\\n& x_1 \\leq 3"),
        (CHAT, (1, "rhs", "10"), "9", "10"),
        (CHAT, (4, "rhs", "3"), "0$\n", "0$\n- $P \\le 3$\n"),
        (MATRICES, (2, "v1", "7"), "3, 2]", "3, 7]"),
        (MATRICES, (1, "rhs", "5"), "[4,", "[5,"),
        (BULLETS, (1, "rhs", "12"), "13", "12"),
        ("max x; 0 <= x <= 4; 4 >= 2x", (3, "rhs", "6"), "4 >=", "6 >="),
        ("max x + y; x <= 2y; y <= 2", (1, "v1", "-3"), "2y", "3y"),
        ("max 2,5x; 0,5x <= 4,5", (1, "rhs", "3.5"), "4,5", "3,5"),
        ("max x1 + x2\nx1 <= 1 (1)\nx2 <= 1 (2)", (2, "rhs", "2"), "1 (2)", "2 (2)"),
        ("max x\r\nx <= 1\r\nx >= 0\r\n", (1, None, ""), "x <= 1\r\n", ""),
        (CPLEX, (2, "rhs", "3"), "x <= 4", "x <= 3"),
        (CPLEX, (2, None, ""), " b: x <= 4\n", ""),
        (CPLEX, (3, "rhs", "1"), "End", " Bounds\n x >= 1\nEnd"),
        (LINGO, (1, "v1", "2"), "+ B <=", "+ 2*B <="),
        (LINGO, (1, None, ""), "4*A + B <= 32;", ""),
        (TABLE, (1, "v1", "5"), "1,2,<=", "1,5,<="),
        (TABLE, (2, "v1", "5"), "1,,<=", "1,5,<="),
    ],
)
def test_a_cell_changes_only_its_own_number_or_line(text, cell, old, new):
    reading = formats.read_text(text)
    assert text.count(old) == 1
    wanted = with_cell(reading.problem, *cell)
    assert formats.amend_text(text, reading, wanted) == text.replace(old, new)


def test_a_new_variable_comes_under_the_bound_on_all():
    reading = formats.read_text(SHEET)
    text = formats.amend_text(SHEET, reading, with_new_variable(reading.problem))
    assert text == SHEET.replace("2y", "2y + 0x3")


@pytest.mark.parametrize("text", [SHEET, ALIGNED, CHAT, MATRICES, BULLETS, CPLEX, LINGO, TABLE])
def test_no_edit_loses_a_word(text):
    reading = formats.read_text(text)
    words = set(re.findall("Work|made|euros|planks|Part|plan|profit|use|Ours|timber", text))
    for row in range(1, reading.problem.m + 1):
        for cell in (("relation", "="), ("v0", "-7"), ("rhs", "1"), ("name", "oak"), (None, "")):
            wanted = with_cell(reading.problem, row, *cell)
            new = formats.amend_text(text, reading, wanted)
            assert formats.read_text(new).problem == wanted
            assert [word for word in words if word not in new] == []


def test_a_named_row_keeps_a_line_of_its_own():
    text = "max x + y\nall variables >= 0\nextra: x + y <= 9\n"
    wider = formats.read_text("max x + y + w; x, y >= 0; extra: x + y <= 9; w >= 0").problem
    assert "\nextra: x + y <= 9\n" in formats.amend_text(text, formats.read_text(text), wider)
