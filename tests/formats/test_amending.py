from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from small_problems import problems

from sagitta import formats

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
def test_only_the_changed_statement_is_written_again(wanted, expected):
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


@given(problems(3), problems(3), st.booleans())
def test_the_amended_text_reads_as_the_new_problem(old, new, one_line):
    text = formats.write_text(old)
    text = text.strip().replace("\n", "; ") if one_line else text
    assert formats.read_text(formats.amend_text(text, formats.read_text(text), new)).problem == new
