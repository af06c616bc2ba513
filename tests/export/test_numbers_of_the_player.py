"""The exports write an axis and a badge as the player does. tests/js passes the same table."""

import json
from pathlib import Path

import pytest

from sagitta.export.picture.sheet import _badge_size
from sagitta.story.text.numbers import short, ticks

CASES = json.loads((Path(__file__).parents[1] / "js/numbers.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(("value", "digits", "text"), CASES["short"])
def test_numbers(value, digits, text):
    assert short(value, digits) == text


@pytest.mark.parametrize(("low", "high", "count", "values"), CASES["ticks"])
def test_ticks(low, high, count, values):
    assert ticks(low, high, count) == values


@pytest.mark.parametrize(("number", "role", "size"), CASES["badges"])
def test_badges(number, role, size):
    assert _badge_size(number, role) == pytest.approx(size)
