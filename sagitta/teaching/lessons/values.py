"""What a lesson's formulas work with, and their arithmetic and comparisons.

A value is a number, a vector (a tuple), a set of constraints, a word, true or false, or Maths.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import isclose, isfinite
from typing import Any, TypeAlias

from sagitta.formats.numbers import bounded
from sagitta.model.errors import InputError

Value: TypeAlias = Any

NEARLY = 1e-3
LARGEST_POWER = 400
_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_RELATIONS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    "~": lambda left, right: isclose(left, right, rel_tol=NEARLY, abs_tol=1e-12),
}


@dataclass(frozen=True)
class Maths:
    """LaTeX to be shown on lines of its own."""

    latex: str


def kind_of(value: Value) -> str:
    """Names a value's kind, such as "a vector"."""
    kinds = {
        bool: "a claim",
        tuple: "a vector",
        frozenset: "a set",
        str: "a word",
        Maths: "a display",
    }
    return kinds.get(type(value), "a number")


def expect(value: Value, *kinds: str) -> Value:
    """Gives a value, and refuses one that is of none of these kinds."""
    if kind_of(value) not in kinds:
        raise InputError(f"expected {' or '.join(kinds)} here, not {kind_of(value)}")
    return value


def whole(value: Value, what: str, least: int, most: int) -> int:
    """Gives a value that must be a whole number in a range."""
    if expect(value, "a number") != int(value) or not least <= value <= most:
        raise InputError(f"{what} must be a whole number from {least} to {most}, not {value}")
    return int(value)


def calculate(sign: str, left: Value, right: Value) -> Value:
    """Applies an arithmetic sign to numbers or vectors."""
    if isinstance(left, tuple) or isinstance(right, tuple):
        both = isinstance(left, tuple) and isinstance(right, tuple)
        if sign == "^" or both != (sign in "+-"):
            hint = "Add vectors, scale them by numbers, or use dot(u, v)."
            raise InputError(f"cannot work out {kind_of(left)} {sign} {kind_of(right)}", hint=hint)
        return tuple(calculate(sign, *pair) for pair in pairs(left, right))
    left, right = expect(left, "a number"), expect(right, "a number")
    try:
        if sign == "^":
            result = left ** whole(right, "a power", -LARGEST_POWER, LARGEST_POWER)
        else:
            result = _OPERATIONS[sign](left, right)
    except ZeroDivisionError:
        raise InputError("division by zero") from None
    except OverflowError:
        result = float("inf")
    if isinstance(result, float) and not isfinite(result):
        raise InputError("a number is too large")
    return bounded(result) if isinstance(result, Fraction) else result


def compare(relation: str, left: Value, right: Value) -> bool:
    """Tells whether a relation holds, for vectors in every entry. Unlike things are a mistake."""
    if relation == "!=":
        return not compare("=", left, right)
    if relation == "in":
        return expect(left, "a number") in expect(right, "a set")
    if isinstance(left, str | frozenset):
        if relation != "=":
            raise InputError(f"{kind_of(left)} can be compared only by = and !=")
        return left == expect(right, kind_of(left))
    return all(_RELATIONS[relation](*pair) for pair in pairs(left, right))


def pairs(left: Value, right: Value) -> list[tuple[Value, Value]]:
    """Pairs entries, where a number stands for as many of itself as are needed."""
    sides = [expect(side, "a number", "a vector") for side in (left, right)]
    sizes = {len(side) for side in sides if isinstance(side, tuple)} or {1}
    if len(sizes) > 1:
        raise InputError(f"one vector has {len(left)} entries and the other {len(right)}")
    size = sizes.pop()
    return list(zip(*(s if isinstance(s, tuple) else (s,) * size for s in sides), strict=True))


def dot(left: Value, right: Value) -> Value:
    """Gives the dot product of two vectors."""
    return sum(u * v for u, v in pairs(expect(left, "a vector"), expect(right, "a vector")))


def _entries(value: Value) -> Value:
    """Gives the entries of a vector or a set, and refuses an empty one."""
    if not expect(value, "a vector", "a set"):
        raise InputError("the set is empty")
    return value


def _decimal(value: Value) -> Value:
    """Rounds a number or a vector to four digits."""
    if isinstance(expect(value, "a number", "a vector"), tuple):
        return tuple(map(_decimal, value))
    return float(f"{float(value):.4g}")


# Each with its number of arguments.
FUNCTIONS: dict[str, tuple[int, Callable[..., Value]]] = {
    "abs": (1, lambda value: abs(expect(value, "a number"))),
    "decimal": (1, _decimal),
    "dot": (2, dot),
    "max": (1, lambda value: max(_entries(value))),
    "min": (1, lambda value: min(_entries(value))),
    "size": (1, lambda value: Fraction(len(expect(value, "a vector", "a set")))),
}
