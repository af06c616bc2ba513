"""The reader and the marker of answers. tests/js/answers.test.js has the same table."""

import json
import random
from fractions import Fraction
from pathlib import Path

import pytest

from sagitta import player
from sagitta.methods.simplex.next_tableau import HUGE
from sagitta.model.errors import InputError
from sagitta.teaching.answers.marker import read_answer
from sagitta.teaching.answers.reader import is_endless, read_entry, split_vector

CASES = json.loads((Path(__file__).parent / "cases.json").read_text(encoding="utf-8"))
WITH_M = {"M": 1000}


def read(text, letters):
    try:
        return str(read_entry(text, letters))
    except InputError as error:
        return str(error)


def check_the_table(call):
    """`call` gives a function's result for each list of arguments."""
    for name, letters in (("numbers", {}), ("numbers", WITH_M), ("with M as 1000", WITH_M)):
        texts = [text for text, _ in CASES[name]]
        values = call("read", [[text, letters] for text in texts])
        assert dict(zip(texts, values, strict=True)) == dict(CASES[name])
    messages = call("read", [[text, {}] for text, _ in CASES["refused"]])
    for (text, words), message in zip(CASES["refused"], messages, strict=True):
        assert words in message, text
    split = call("splitVector", [[text, *sizes] for text, sizes, _ in CASES["vectors"]])
    assert split == [entries for *_, entries in CASES["vectors"]]
    endless = call("isEndless", [[text] for text, _ in CASES["endless"]])
    assert endless == [verdict for _, verdict in CASES["endless"]]


def in_python(name, cases):
    function = {"read": read, "splitVector": split_vector, "isEndless": is_endless}[name]
    return [function(*each) for each in cases]


def test_python_passes_the_table():
    check_the_table(in_python)


def test_javascript_agrees_on_scribbles(page):
    def in_javascript(name, cases):
        script = f"""cases => {{
            {player.script("quiz/answer")};
            const read = (...typed) => readEntry(...typed).fault ?? spelt(readFraction(...typed));
            return cases.map((each) => {name}(...each));
        }}"""
        return page.evaluate(script, cases)

    dice = random.Random(1)
    pieces = [*"0112359  ,,..//--+*()$%M½=';−", "100", "000", "x =", ", ", "e1 "]
    texts = ["".join(dice.choices(pieces, k=dice.randint(1, 7))) for _ in range(4000)]
    for name, more in (("read", [{}]), ("read", [WITH_M]), ("splitVector", [2, 3])):
        cases = [[text, *more] for text in texts]
        results = zip(texts, in_python(name, cases), in_javascript(name, cases), strict=True)
        assert [each for each in results if each[1] != each[2]] == []


@pytest.mark.parametrize(("text", "value"), [("1,500", 1.5), ("(5)", 5)])
def test_where_nobody_can_be_asked_a_doubt_is_settled(text, value):
    assert read_entry(text, asks=False) == value


@pytest.mark.parametrize(("typed", "answer", "verdict"), CASES["verdicts"])
def test_the_marker_passes_the_table(typed, answer, verdict):
    value = answer["value"]
    expected = (
        Fraction(value) + HUGE * Fraction(answer.get("m", 0)) if isinstance(value, str) else value
    )
    assert read_answer(typed).judge(expected) == verdict
    if isinstance(value, str):
        assert read_answer(typed).fits(expected) == (verdict in ("right", "rounded"))
