"""A number from a form, in any equal form, and whether it is the one expected."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from sagitta import formats
from sagitta.methods.simplex.next_tableau import HUGE
from sagitta.methods.simplex.written.with_m import with_m, written
from sagitta.model.errors import InputError
from sagitta.story.text import Node
from sagitta.teaching.typed import read_answer, read_entries, unlabelled

_LONGEST = 60
_SUM = re.compile(r"[-+*/().\d\sM−–×·]+")
_DECIMALS = re.compile(r"[.,](\d{2,})")
_ENDLESS = re.compile(r"[-+−–]?\s*(∞|inf|infinity|infinite|none|no limit|1e\+?30)", re.IGNORECASE)


class Given(NamedTuple):
    value: Fraction | None  # None where nothing can be read. M stands as HUGE.
    room: Fraction = Fraction(0)  # by which a decimal may have been rounded

    def fits(self, expected: Fraction) -> bool:
        return self.value is not None and max(map(abs, _parts(self.value - expected))) <= self.room

    def among(self, options: Iterable[Fraction]) -> Fraction | None:
        return next(filter(self.fits, options), None)

    def times(self, sign: int) -> Given:
        return self._replace(value=self.value and sign * self.value)


def _parts(value: Fraction) -> tuple[Fraction, Fraction]:
    """The rest, and the multiple of M."""
    m = (value / HUGE).limit_denominator(10**15)
    return value - m * HUGE, m


def given(text: str, *, blank_is_zero: bool = False) -> Given:
    """Of 23/4 = 5.75, the first counts."""
    if not (text := unlabelled(text)) or len(text) > _LONGEST:
        return Given(Fraction(0) if blank_is_zero and not text else None)
    text = re.split("[=≈]", text)[0].strip()
    places = max(map(len, _DECIMALS.findall(text)), default=0)
    room = Fraction(1, 2 * 10**places) if places else Fraction(0)
    text = text.replace(",", ".")
    with suppress(InputError):
        return Given(read_answer(text), room)
    if _SUM.fullmatch(text := " ".join(text.upper().split())):
        with suppress(InputError):
            problem = formats.read_text(f"min {text} + 0 M").problem
            if problem.variables == ("M",):
                return Given(problem.constant + problem.objective[0] * HUGE, room)
    return Given(None)


def given_point(record: Mapping[str, str], n: int) -> list[Given]:
    """From the fields x1, x2 and so on. Beside one that is filled, an empty one is 0."""
    texts = [record.get(f"x{i + 1}", "") for i in range(n)]
    return [given(text, blank_is_zero=any(map(str.strip, texts))) for text in texts]


def given_vector(text: str, size: int) -> Sequence[Given]:
    """A lone 0 stands for a vector of them."""
    if given(text).value == 0 or not size:
        return [Given(Fraction(0))] * size
    try:
        return read_entries(text, size, given)
    except InputError:
        return [Given(None)] * size


def all_fit(typed: Sequence[Given], expected: Iterable[Fraction]) -> bool:
    return all(each.fits(value) for each, value in zip(typed, expected, strict=True))


def as_typed(typed: Sequence[Given], expected: Iterable[Fraction]) -> tuple[Fraction, ...]:
    """The student's own numbers, to go on from. What is rounded or unreadable is as expected."""
    pairs = zip(typed, expected, strict=True)
    return tuple(v if each.value is None or each.fits(v) else each.value for each, v in pairs)


def is_endless(text: str) -> bool:
    return bool(_ENDLESS.fullmatch(unlabelled(text)))


def with_its_m(value: Fraction) -> Node:
    return written(with_m(*_parts(value), "M"))
