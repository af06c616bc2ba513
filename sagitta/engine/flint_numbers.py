"""FLINT's fractions for an exact run whose steps nobody watches. They are several times quicker."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpq

from sagitta.arithmetic.numbers import Array, ExactNumbers
from sagitta.verify.certificate import Certificate
from sagitta.verify.rationals import fraction

_ZERO = fmpq(0)
_each_to_flint = np.frompyfunc(
    lambda value: value if type(value) is fmpq else fmpq(value.numerator, value.denominator), 1, 1
)


class FlintNumbers(ExactNumbers):
    """Exact numbers for rational data."""

    def array(self, values: Any) -> Array:
        return _each_to_flint(np.array(values, dtype=object))

    def zeros(self, shape: int | tuple[int, int]) -> Array:
        return np.full(shape, _ZERO, dtype=object)


def as_python(value: Any) -> Any:
    """Gives a whole number, or one of FLINT's, as a Fraction. Any other stays as it is."""
    if type(value) is fmpq:
        return fraction(value)
    return Fraction(value) if isinstance(value, int) else value


def in_fractions(proof: Certificate) -> Certificate:
    """Gives a certificate in Python's own numbers."""
    parts = {"x": proof.x, "weights": proof.weights, "ray": proof.ray}
    return replace(proof, **{k: list(map(as_python, v)) for k, v in parts.items() if v})  # type: ignore[arg-type]
