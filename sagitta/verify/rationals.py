"""FLINT's fractions, which are quicker than Python's, and the way to and from them."""

from fractions import Fraction
from typing import Any, TypeAlias

from flint import fmpq

from sagitta.model.numbers import Number

Exact: TypeAlias = Any  # an fmpq, which has no type stubs


def rational(value: Number) -> Fraction | int:
    """Gives a number as a fraction. An irrational one becomes the nearest double."""
    return value if isinstance(value, Fraction | int) else Fraction(float(value))


def exact(value: Number) -> Exact:
    """Converts a number to FLINT's."""
    ratio = rational(value)
    return fmpq(ratio.numerator, ratio.denominator)


def fraction(value: Exact) -> Fraction:
    return Fraction(int(value.p), int(value.q))
