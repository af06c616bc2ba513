"""FLINT's fractions, which are quicker than Python's, and the way to and from them."""

from fractions import Fraction
from typing import Any, TypeAlias

from flint import fmpq

from sagitta.model.numbers import Number

Exact: TypeAlias = Any  # an fmpq, which has no type stubs


def exact(value: Number) -> Exact:
    """Converts a number to FLINT's. An irrational one becomes the nearest double."""
    ratio = value if isinstance(value, Fraction | int) else Fraction(float(value))
    return fmpq(ratio.numerator, ratio.denominator)


def fraction(value: Exact) -> Fraction:
    return Fraction(int(value.p), int(value.q))
