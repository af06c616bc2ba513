"""When a typed number counts as right. The browser gets the bounds."""

from __future__ import annotations

from fractions import Fraction
from typing import Literal

from sagitta.model.problem import Number
from sagitta.story.schema import Answer
from sagitta.story.text.numbers import plain_number

Verdict = Literal["right", "close", "wrong"]

# Nobody can type all of a float or a square root, so three correct digits are right.
ROUNDED = 5e-3
NOISE = 1e-12
# A decimal this near to a fraction is taken for a rounding of it.
CLOSE = 1e-2
LARGEST = 1e308


def answer(value: Number) -> Answer:
    """With `exact`, only that is right, and the rest of `near` is close. Without, all of it is."""
    value = plain_number(value)
    if not -LARGEST < value < LARGEST:  # nothing is near it
        return {"exact": None if isinstance(value, float) else str(value), "near": []}
    if isinstance(value, float):
        room = ROUNDED * abs(value) + NOISE
        return {"exact": None, "near": [value - room, value + room]}
    if value.denominator == 1:
        return {"exact": str(value), "near": []}
    ends = (float(value * (1 + side * Fraction(str(CLOSE)))) for side in (-1, 1))
    return {"exact": str(value), "near": sorted(ends)}


def judge(given: Fraction | float, value: Number) -> Verdict:
    expected = answer(value)
    exact, ends = expected["exact"], expected["near"]
    near = bool(ends) and -LARGEST < given < LARGEST and ends[0] <= float(given) <= ends[1]
    if exact is None:
        return "right" if near else "wrong"
    return "right" if given == Fraction(exact) else "close" if near else "wrong"
