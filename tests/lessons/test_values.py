"""Computed values and marking, against numbers worked out by hand."""

from pathlib import Path

import pytest
from lesson_marking import mark

from sagitta.teaching.lessons import facts
from sagitta.teaching.lessons.attempt import Attempt
from sagitta.teaching.lessons.model import Passage
from sagitta.teaching.lessons.reader import read_lesson

RUNS = """---
version: 1
title: Values
goal: Read them.
---
```run s
problem: min -3x1 - 2x2; -x1 - x2 >= -5; -2x1 - x2 >= -8; -x2 >= -4
```
```run dual
problem: max 3x + 2y; x + y <= 4; x <= 3; x, y >= 0
dual: yes
```
```run polygon
problem: powell:m=6
```
"""


def shown(text):
    return Attempt(read_lesson(RUNS)).markdown(Passage(text, 1))


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("s.iterations", "3"),
        ("s.steps", "4"),
        ("s.optimum", "−13"),
        ("s.d at 0", "(3, 2)"),
        ("s.d at 1", "(−1/5, 2/5)"),
        ("s.opposing at 0", "1, 2 and 3"),
        ("decimal(s.score[2] at 1)", "−3.578"),
        ("s.y at 2", "(0, 3/2, 1/2)"),
        ("s.r at (5, 5)", "(−5, −7, −1)"),
        ("s.violated", "none"),
        ("s.kind at 3", "exchange"),
        ("s.leaving at 3", "3"),
        ("s.delta at 3", "(0, 1/2, 1/2)"),
        ("s.ratio[2] at 3", "3"),
        ("s.objective at 2 + 1", "−13"),
        ("s.basis at (s.steps - 2) = {2, 3}", "yes"),
        ("1 < 2 < 2", "no"),
        ("1 = 2 if 3 = 4", "yes"),
        ("-2^2 + 6 / 4 * 2", "−1"),
        ("decimal(1 / 3000000)", "3.333·10⁻⁷"),
        ("dual.optimum", "11"),
        ("decimal(polygon.optimum)", "−1.155"),
    ],
)
def test_a_formula_in_words(formula, words):
    assert shown("{{" + formula + "}}") == words


def test_between_dollars_a_value_is_latex_and_in_code_it_is_left_alone():
    assert shown(r"\$ {{1/2}} $a_{{{s.m}}} {{-1/2}}$ `{{s.x}}`") == (
        r"\$ 1/2 $a_{3} -\tfrac{1}{2}$ `{{s.x}}`"
    )


def test_a_number_at_the_start_of_a_line_does_not_start_a_list():
    assert shown("It takes\n{{s.iterations}}. That is {{s.m}}.") == "It takes\n3\\. That is 3."


def test_the_manual_lists_every_value():
    manual = (Path(__file__).parents[2] / "docs" / "lessons.md").read_text(encoding="utf-8")
    assert [n for n in facts.NAMES if f"`{n}`" not in manual and f"`{n}[" not in manual] == []


def marked(page, answer, typed):
    block = (
        f"```question\nWhat?\nanswer: {answer}\nwrong -({answer}): Sign.\nhint: H.\nright: R.\n```"
    )
    lesson = read_lesson(RUNS + block)
    return mark(page, lesson.blocks[0], Attempt(lesson), typed)


@pytest.mark.parametrize("typed", ["3/2", "1.5", "1,5", " 6 / 4 ", "1½", "15e-1"])
def test_any_equal_form_is_right(page, typed):
    assert marked(page, "s.y[2] at 2", typed) == ("right", "R.")


@pytest.mark.parametrize("typed", ["(−1/5, 2/5)", "-0.2,0.4", "[-0,2; 0,4]", "-1/5 2/5"])
def test_a_vector_may_be_typed_in_several_ways(page, typed):
    assert marked(page, "s.d at 1", typed).verdict == "right"


def test_wrong_answers_get_their_own_feedback(page):
    assert marked(page, "1/3", "-1/3") == ("wrong", "Sign.")
    assert marked(page, "1/3", "7") == ("wrong", "H.")
    assert marked(page, "1/3", "0.333").verdict == "close"
    assert marked(page, "polygon.optimum", "-1.155").verdict == "right"


@pytest.mark.parametrize(("answer", "typed"), [("1", "one"), ("1", ""), ("s.x", "1, 2, 3")])
def test_what_is_no_answer_is_not_marked(page, answer, typed):
    assert marked(page, answer, typed).verdict == "unreadable"


def test_money_shares_and_thousands_are_read_and_a_doubtful_comma_is_asked_about(page):
    for answer, typed in (("2401/2", "$1 200.50"), ("3/20", "15%"), ("1200000", "1'200'000")):
        assert marked(page, answer, typed).verdict == "right"
    assert marked(page, "1200", "1,200") == (
        "unreadable",
        "“1,200” can be read in two ways. Write 1200 or 1.200.",
    )
