"""Judges a typed number against the one expected.

player/js/quiz/marker.js is its twin in the browser, and both pass tests/answers/cases.json.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from sagitta.methods.simplex.next_tableau import HUGE
from sagitta.methods.simplex.written.with_m import with_m, written
from sagitta.model.errors import InputError
from sagitta.story.text.tree import Node
from sagitta.teaching.answers.reader import read_entry, split_vector, unlabelled

_LONGEST = 60
# A decimal of two places or more is right if it is right to two, whatever digits follow.
_ROUNDED = re.compile(r"[^=≈]*([.,]\d\d|\d[eE][-−]\d)")
ROUNDING = Fraction(1, 200)
# Nobody can type all of a float or a square root, so three correct digits are right.
_FLOAT_SHARE, _FLOAT_NOISE = Fraction(1, 200), Fraction(1, 10**12)
_CLOSE_SHARE = Fraction(1, 100)

# A screen asks again for what is rounded or close. A hand-in cannot, so there rounded is right.
Verdict = Literal["right", "rounded", "close", "wrong", "unreadable"]


class ParsedAnswer(NamedTuple):
    """A number that a student typed, and how far rounding may have moved it."""

    value: Fraction | None  # None where nothing can be read. M stands as HUGE.
    room: Fraction = Fraction(0)  # by which a decimal may have been rounded

    def judge(self, expected: Fraction | float) -> Verdict:
        """Gives the verdict on this answer. A float stands for a number with no exact form."""
        if self.value is None:
            return "unreadable"
        if self.value == expected:
            return "right"
        miss = self.value - Fraction(expected)
        if isinstance(expected, float):
            is_near = abs(miss) <= _FLOAT_SHARE * abs(Fraction(expected)) + _FLOAT_NOISE
            return "right" if is_near else "wrong"
        if self.room and max(map(abs, _parts(miss))) <= self.room:
            return "rounded"
        is_close = expected.denominator > 1 and abs(miss) <= _CLOSE_SHARE * abs(expected)
        return "close" if is_close and not _parts(expected)[1] else "wrong"

    def fits(self, expected: Fraction) -> bool:
        """Tells whether it is right in a hand-in."""
        return self.value == expected or bool(self.room and self.judge(expected) == "rounded")

    def among(self, options: Iterable[Fraction]) -> Fraction | None:
        """Finds the first of these values that the answer fits."""
        return next(filter(self.fits, options), None)

    def times(self, sign: int) -> ParsedAnswer:
        """Gives the answer times a sign."""
        return self._replace(value=self.value and sign * self.value)


def _parts(value: Fraction) -> tuple[Fraction, Fraction]:
    """Splits a value into its rest and its multiple of M."""
    m = (value / HUGE).limit_denominator(10**15)
    return value - m * HUGE, m


def read_answer(text: str, *, blank_is_zero: bool = False) -> ParsedAnswer:
    """Reads the number in a box, which may have a multiple of M in it."""
    if not (text := unlabelled(text)) or len(text) > _LONGEST:
        return ParsedAnswer(Fraction(0) if blank_is_zero and not text else None)
    try:
        value = read_entry(text, {"M": 0}, asks=False)
        if "m" in text.lower():
            m, twice = (read_entry(text, {"M": k}, asks=False) - value for k in (1, 2))
            if twice != 2 * m:
                return ParsedAnswer(None)
            value += m.limit_denominator(10**9) * HUGE  # so that _parts finds it again
    except InputError:
        return ParsedAnswer(None)
    return ParsedAnswer(value, ROUNDING if _ROUNDED.match(text) else Fraction(0))


def read_answers(record: Mapping[str, str], name: str, n: int) -> list[ParsedAnswer]:
    """Reads fields such as x1, x2 and so on. Beside one that is filled, an empty one is 0."""
    texts = [record.get(f"{name}{i + 1}", "") for i in range(n)]
    return [read_answer(text, blank_is_zero=any(map(str.strip, texts))) for text in texts]


def read_vector(text: str, size: int, *other_sizes: int) -> Sequence[ParsedAnswer]:
    """Reads the entries in a box. A lone 0, or an empty box, is a vector of zeros."""
    if read_answer(text, blank_is_zero=True).value == 0 or not size:
        return [ParsedAnswer(Fraction(0))] * size
    entries = split_vector(text, size, *other_sizes)
    return list(map(read_answer, entries)) if entries else [ParsedAnswer(None)] * size


def all_fit(typed: Sequence[ParsedAnswer], expected: Iterable[Fraction]) -> bool:
    """Tells whether each answer fits its expected value."""
    return all(each.fits(value) for each, value in zip(typed, expected, strict=True))


def as_typed(typed: Sequence[ParsedAnswer], expected: Iterable[Fraction]) -> tuple[Fraction, ...]:
    """Gives the student's numbers to go on from. What is rounded or unreadable is as expected."""
    pairs = zip(typed, expected, strict=True)
    return tuple(v if each.value is None or each.fits(v) else each.value for each, v in pairs)


def as_rounded(typed: Sequence[ParsedAnswer], expected: Iterable[Fraction]) -> tuple[Fraction, ...]:
    """Gives the student's numbers, rounding and all. What is unreadable is as expected."""
    return as_typed([each._replace(room=Fraction(0)) for each in typed], expected)


def with_its_m(value: Fraction) -> Node:
    """Writes a value with its multiple of M."""
    return written(with_m(*_parts(value), "M"))
