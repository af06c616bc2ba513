"""What is ambiguous, not linear or past a limit gets a place, a cause and a way out."""

import gzip

import pytest

from sagitta.formats import read_bytes, read_text, write_text
from sagitta.model import limits
from sagitta.model.errors import InputError


def refusal(text):
    with pytest.raises(InputError) as caught:
        read_text(text)
    assert caught.value.hint
    return caught.value


@pytest.mark.parametrize(
    ("line", "column", "cause"),
    [
        ("x + y <= 1,000", 10, "ambiguous"),
        ("2,5x + y <= 1.000", 13, "ambiguous"),
        ("2e1 + e1 <= 4", 1, "ambiguous"),
        ("e1 <= 2e1", 7, "ambiguous"),
        ("2e+3x + e <= 4", 1, "ambiguous"),
        ("x + y <= 40 hours", 13, "ambiguous"),
        ("x + y <= 40 thousand hours", 13, "two words"),
        ("x + y <= 40 -- wood", 16, "ambiguous"),
        ("(2) x <= 3", 1, "ambiguous"),
        ("x, y = 0,1", 8, "ambiguous"),
        ("sujeto a x <= 1.500", 15, "ambiguous"),
        ("x + y <= 40 (x)", 13, "ambiguous"),
        ("x + y <= 4 x <= 3", 12, "ambiguous"),
        ("x + y <= 1 00", 12, "two numbers"),
        ("1 1/2 x <= 3", 3, "two numbers"),
        (r"2\frac{1}{2}x \le 3", 1, "ambiguous"),
        ("3x 1 <= 4", 4, "sign is missing"),
        ("xy <= 4", 1, "product"),
        ("x y <= 4", 3, "product"),
        ("x(y + 1) <= 4", 8, "product"),
        ("x1 + x2 + x_1x_2 <= 4", 11, "product"),
        ("x² <= 4", 2, "power"),
        ("x**2 <= 4", 2, "power"),
        ("2^x <= 4", 2, "exponent"),
        ("1/x <= 4", 2, "division by a variable"),
        ("x/(2 - 2) <= 4", 2, "division by zero"),
        ("abs(x) <= 4", 1, "absolute value"),
        ("sqrt(2) x <= 4", 1, "function"),
        ("log(x) <= 4", 1, "function"),
        ("max(x, y) <= 4", 1, "not linear"),
        ("x != 4", 3, "not equal"),
        ("x ≠ 4", 3, "not equal"),
        ("x > 0", 3, "strict"),
        ("x ∈ (0, 4]", 5, "strict"),
        ("1 <= x >= 0", 8, "same way"),
        ("min x - y", 1, "two objectives"),
        ("x + y", 1, "no <=, >= or ="),
        ("x + <= 4", 5, "not expected"),
        ("2(x + y <= 4", 2, "never closed"),
        ("x + y) <= 4", 6, "closes nothing"),
        ("x + y <= 4 +", 13, "missing"),
        ("x @ y <= 4", 3, "not expected"),
        ("x + y, x <= 4", 1, "comma"),
        ("x, ..., y >= 0", 4, "dots"),
        ("x1, ... >= 0", 5, "dots"),
        ("x1 + 2x2 + ... + x5 <= 3", 12, "coefficients"),
        ("x + min <= 4", 5, "keyword"),
        ("x y z <= 4", 3, "product"),
        (r"\input{x} \le 4", 1, "LaTeX command"),
        (r"\sum_i x_i \le 4", 4, "∑"),
        ("x <= -inf", 1, "infinite"),
        ("x <= 4 /* open", 8, "never closed"),
        ("x <= 4 or y <= 4", 8, "either"),
    ],
)
def test_a_bad_line_is_located(line, column, cause):
    error = refusal(f"max x + y\n{line}")
    assert cause in error.cause
    assert (error.line, error.column) == (2, column)


def test_dashes_before_every_row_may_be_bullets():
    assert "ambiguous" in refusal("max x + y\ns.t.\n- x + y <= 4\n- x + 2y <= 5").cause


@pytest.mark.parametrize(
    "words",
    ["x integer", "int x", "x ∈ ℤ", "x ∈ {0, 1}", "x binary", "x in {0, 1, ..., 5}", "x entera",
     "x >= 0 and integer", "x >= 0, integer", "x >= 0 integer", r"x \in \mathbb{Z}_+", "x ∈ N",
     "x >= 0 (integer)", "x = 0 or 1"],
)  # fmt: skip
def test_integer_variables_are_named_and_can_be_relaxed(words):
    text = f"max x + y\nx + y <= 4\n{words}"
    assert read_text(text).problem.integer_names == ("x",)
    assert "relaxation" in read_text(text, relax=True).notes[-1]


def test_a_relaxed_binary_lies_between_0_and_1():
    relaxed = read_text("max x; x binary", relax=True).problem
    assert write_text(relaxed) == "max x\nsubject to\n  x >= 0\n  x <= 1\n"


@pytest.mark.parametrize(
    "text",
    [
        "max 1e999999999 x",
        "max 1e-999999999 x",
        "max x; x <= " + "9" * 100_000,
        "max " + "(" * 10_000 + "x" + ")" * 10_000,
        "\\max " + "{" * 10_000 + "x" + "}" * 10_000,
        "max " + "1e200*" * 1000 + "x",
        "max 9^999999999 x",
        "max ((9^99)^99)^99 x",
        "max " + " + ".join(f"x/{k}" for k in range(10**6, 10**6 + 500)),
        "max x1; x1, ..., x999999999 >= 0",
        "max x1; x_i >= 0 for i = 1..999999999",
        "max x1\n" + "x1, ..., x19999 >= 0\n" * 1000,
        "max x1\n" + "x1 + ... + x19999 >= 0\n" * 1000,
        "max " + "x" * 1000,
        "max " + "-" * 200_000 + "x",
        "max: " + "- " * 200_000 + "x;",
        "max (x + y)" + "*1" * 1000,
        "max x\n" + "x <= 1\n" * 60_000,
        "max " + "+".join(f"x{k}" for k in range(30_000)),
        "max x" + " " * limits.TEXT_CHARACTERS,
        '{"a":' * 10_000,
        "max: 1e999999999 x;",
        "Maximize\n 1e999999999 x\nSubject To\n c: x <= 1\nEnd",
        "ROWS\n N c\nCOLUMNS\n x c 1e999999999\nENDATA",
        ",x,,\nmax,1e999999999,,\n,1,<=,4",
    ],
    ids=lambda text: text[:24],
)
def test_limits(text):
    assert "limit" in refusal(text).cause


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(b" " * (limits.FILE_BYTES + 1), 1), "once unpacked"),
        (gzip.compress(b"max x" * 100)[:-12], "damaged"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\1", "not text"),
        (b"PK\x03\x04 broken", "damaged"),
        (b"", "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named(data, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read_bytes(data, "upload.txt")
    assert caught.value.source == "upload.txt"
