"""The built-in lessons: every claim is run, and every lesson has the parts that it should."""

import re

import pytest

from sagitta.teaching.lessons import course, marking
from sagitta.teaching.lessons.attempt import FORMULA, Attempt
from sagitta.teaching.lessons.model import (
    ChoiceQuestion,
    Choose,
    Editor,
    NumberQuestion,
    Passage,
    Player,
)
from sagitta.teaching.lessons.writing import in_words

FILES = course.files_in(course.built_in_folder())
each_lesson = pytest.mark.parametrize("file", FILES, ids=lambda file: file.path.stem)


def blocks(file, kind):
    return [block for block in file.lesson.blocks if isinstance(block, kind)]


def prose(file):
    text = " ".join(block.text for block in blocks(file, Passage))
    return " ".join(re.sub(FORMULA, "", text).lower().split())


def test_the_course_has_twelve_lessons_in_order():
    assert [file.path.name[:2] for file in FILES] == [f"{k:02}" for k in range(1, 13)]


@each_lesson
def test_every_claim_holds_under_every_choice(file):
    assert file.lesson.claims
    assert [str(mistake) for mistake in file.mistakes(file.path.name)] == []


@each_lesson
def test_a_lesson_shows_asks_and_lets_the_student_change_something(file):
    assert len(blocks(file, Player)) >= 2
    assert blocks(file, ChoiceQuestion)
    assert blocks(file, NumberQuestion)
    assert blocks(file, Choose | Editor)


@each_lesson
def test_every_right_option_rests_on_a_claim(file):
    options = [option for question in blocks(file, ChoiceQuestion) for option in question.options]
    assert [option.label for option in options if option.right and not option.when] == []


@each_lesson
def test_the_answer_as_it_is_shown_is_marked_right(file):
    attempt = Attempt(file.lesson)
    for question in blocks(file, NumberQuestion):
        shown = in_words(marking.answer_to(question, attempt))
        assert marking.mark(question, attempt, shown).verdict == "right"


@each_lesson
def test_each_term_is_defined_in_the_text_and_not_used_in_an_earlier_lesson(file):
    earlier = " ".join(prose(other) for other in FILES[: FILES.index(file)])
    assert file.lesson.terms
    for term in map(str.lower, file.lesson.terms):
        assert f"**{term}" in prose(file)
        assert not re.search(rf"\b{re.escape(term)}\b", earlier)
