"""Single numbers, and Sagitta's own JSON."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest

from sagitta.formats import problem_from_dict, problem_to_dict, read_number, read_text
from sagitta.formats.files import decoded
from sagitta.model.errors import InputError

PROBLEM = read_text("max x/3; wood: x <= 4", name="shop").problem


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[(" 3 ", "3"), ("−2,5", "-5/2"), ("- 1 / 3", "-1/3"), ("1 1/2", "3/2"), ("-1½", "-3/2")],
        *[("¾", "3/4"), (".5", "1/2"), ("+2.", "2"), ("1,5E-1", "3/20"), ("15%", "3/20")],
        *[("1.250", "5/4"), ("$1,200.50", "2401/2"), ("1 000", "1000"), ("0,125", "1/8")],
    ],
)
def test_a_number_as_people_type_it(text, value):
    assert read_number(text) == Fraction(value)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "x",
        "1,000",
        "1/0",
        "1 2",
        "1.2.3",
        "10²",
        "nan",
        "inf",
        "1_0",
        "--1",
        "1e999",
        "9" * 999,
    ],
    ids=lambda text: text[:9],
)
def test_not_a_number(text):
    with pytest.raises(InputError):
        read_number(text)


def test_the_name_and_the_reason_for_floats_are_kept():
    back = problem_from_dict(problem_to_dict(replace(PROBLEM, float_only="rounded")))
    assert (back, back.name, back.float_only) == (PROBLEM, "shop", "rounded")


def test_a_saved_run_reads_as_its_model():
    run = {"version": 1, "objective": 1e308, "model": problem_to_dict(PROBLEM)}
    assert read_text(json.dumps(run)).problem == PROBLEM


def test_json_numbers_stay_exact():
    text = json.dumps(problem_to_dict(PROBLEM) | {"constant": 0.1})
    assert read_text(text).problem.constant == Fraction(1, 10)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 3}, "Upgrade"),
        ({"integers": ["nobody"]}, "a list of names"),
        ({"format": "other"}, "no problem"),
        ({"sense": "up"}, "sense"),
        ({"variables": ["x", "x"]}, "same name"),
        ({"variables": [1]}, "string"),
        ({"objective": []}, "one number for each"),
        ({"objective": [float("nan")]}, "number"),
        ({"constant": True}, "number"),
        ({"constraints": [{"terms": {"w": 1}, "relation": "=", "rhs": 1}]}, "unknown variable"),
        ({"constraints": [{"terms": {"x": 1}, "relation": "<", "rhs": 1}]}, "relation"),
    ],
)
def test_bad_json(change, cause):
    with pytest.raises(InputError, match=cause):
        read_text(json.dumps(problem_to_dict(PROBLEM) | change))


def test_broken_json_is_located():
    with pytest.raises(InputError, match="not valid JSON") as caught:
        read_text('{"format":\n  oops}')
    assert (caught.value.line, caught.value.column) == (2, 3)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_with_no_mark_and_few_latin_letters(encoding):
    text = "Фамилия,Имя\nИванова,Анна\n"
    assert decoded(text.encode(encoding)) == text
