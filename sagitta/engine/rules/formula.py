"""A pivoting rule that is typed, such as =gain*step. It is parsed, and never run as code."""

import operator
import re
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from sagitta.model.errors import InputError

MOST_CHARACTERS, MOST_DEPTH, MOST_EXPONENT, MOST_BITS = 200, 30, 100, 100_000
# Takes a candidate, whose attributes are the formula's names.
Score = Callable[[Any], Any]
_TOKEN = re.compile(r"\d+\.?\d*|\.\d+|[^\W\d]\w*|\*\*|\S")
_SPELLINGS = {"**": "^", "−": "-", "×": "*", "·": "*", "÷": "/", ";": ","}
_SUMS = {"+": operator.add, "-": operator.sub}
_PRODUCTS = {"*": operator.mul, "/": operator.truediv}
_FUNCTIONS: dict[str, Callable[..., Any]] = {"min": min, "max": max, "abs": abs}


class PowerError(ArithmeticError):
    """A power that is not whole, or that would be too large. Its text says which."""


class _Token(NamedTuple):
    text: str  # empty at the end
    column: int


def is_formula(rule: object) -> bool:
    return isinstance(rule, str) and rule.lstrip().startswith("=")


@lru_cache(maxsize=128)
def read_formula(text: str, names: tuple[str, ...]) -> Score:
    """Reads a formula in these names, and refuses a slip with its column."""
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"a formula has at most {MOST_CHARACTERS} characters", code="limit")
    tokens = [
        _Token(_SPELLINGS.get(found[0], found[0].lower()), found.start() + 1)
        for found in _TOKEN.finditer(text)
    ]
    return _Parser([*tokens[1:], _Token("", len(text) + 1)], names).whole()


def _power(base: Any, exponent: Any) -> Any:
    """Raises a number to a whole power, within the limits."""
    if exponent != int(exponent):
        raise PowerError("an exponent must be a whole number")
    if abs(whole := int(exponent)) > MOST_EXPONENT:
        raise PowerError(f"an exponent must be from −{MOST_EXPONENT} to {MOST_EXPONENT}")
    result = 1 + 0 * base
    for _ in range(abs(whole)):  # which is all that Powell's irrational numbers can do
        result = result * base
        if not isinstance(result, float) and _bits_of(result) > MOST_BITS:
            raise PowerError("a power is too large")
    return result if whole >= 0 else 1 / result


def _bits_of(value: Any) -> int:
    if isinstance(value, Fraction):
        return value.numerator.bit_length() + value.denominator.bit_length()
    return 3 * len(repr(value))


def _applied(function: Callable[..., Any], parts: Sequence[Score]) -> Score:
    return lambda candidate: function(*[part(candidate) for part in parts])


class _Parser:
    """Turns tokens into a function, by recursive descent."""

    def __init__(self, tokens: list[_Token], names: tuple[str, ...]) -> None:
        self._tokens, self._names = tokens, names
        self._place = self._depth = self._names_read = 0

    @property
    def _next(self) -> str:
        return self._tokens[self._place].text

    def _take(self) -> str:
        self._place += 1
        return self._tokens[self._place - 1].text

    def _slip(self, cause: str, hint: str = "", back: int = 0) -> InputError:
        column = self._tokens[self._place - back].column
        return InputError(f"in the formula, {cause}", line=1, column=column, hint=hint)

    def whole(self) -> Score:
        score = self._sum()
        if self._next == ")":
            raise self._slip("this bracket closes none")
        if self._next:
            raise self._slip(f"an operator is missing before {self._next!r}", "A product needs *.")
        return score

    def _sum(self) -> Score:
        score = self._product()
        while self._next in _SUMS:
            score = _applied(_SUMS[self._take()], (score, self._product()))
        return score

    def _product(self) -> Score:
        score = self._signed()
        while self._next in _PRODUCTS:
            score = _applied(_PRODUCTS[self._take()], (score, self._signed()))
        return score

    def _signed(self) -> Score:
        """Reads a power with any signs before it. As in mathematics, −a^2 is −(a^2)."""
        self._depth += 1
        if self._depth > MOST_DEPTH:
            raise self._slip(f"brackets, signs and powers are nested more than {MOST_DEPTH} deep")
        if self._next in _SUMS:
            sign = operator.neg if self._take() == "-" else lambda value: value
            score = _applied(sign, (self._signed(),))
        else:
            score = self._atom()
            if self._next == "^":
                self._take()
                score = _applied(_power, (score, self._exponent()))
        self._depth -= 1
        return score

    def _exponent(self) -> Score:
        """Reads an exponent. One with no name in it is checked at once."""
        start, names_before = self._place, self._names_read
        exponent = self._signed()
        try:
            if self._names_read == names_before:
                _power(Fraction(1), exponent(None))
        except ArithmeticError as error:
            cause = str(error) if isinstance(error, PowerError) else "this divides by zero"
            hint = "To compare by a square root, square the rest."
            raise self._slip(cause, hint, self._place - start) from None
        return exponent

    def _atom(self) -> Score:
        token = self._next
        if not (token[:1].isalnum() or token[:1] in ("(", "_") or re.match(r"\.\d", token)):
            found = f"{token!r} stands" if token else "the end comes"
            raise self._slip(f"{found} where a number or a name should")
        self._take()
        if token == "(":
            return self._closed(self._sum())
        if re.fullmatch(r"[0-9.]+", token):
            number = Fraction(token)
            return lambda _: number
        if token in _FUNCTIONS:
            return self._call(token)
        if token not in self._names:
            close = get_close_matches(token, self._names, n=1)
            hint = f"Did you mean {close[0]}?" if close else f"Use {', '.join(self._names)}."
            raise self._slip(f"there is no name {token[:30]!r}", hint, 1)
        self._names_read += 1
        return operator.attrgetter(token)

    def _call(self, name: str) -> Score:
        if self._next != "(":
            raise self._slip(f"{name} needs brackets")
        parts: list[Score] = []
        while self._next == ("," if parts else "("):
            self._take()
            parts.append(self._sum())
        if (len(parts) == 1) != (name == "abs"):
            raise self._slip(f"{name} takes {'one number' if name == 'abs' else 'two or more'}")
        return self._closed(_applied(_FUNCTIONS[name], parts))

    def _closed(self, score: Score) -> Score:
        if self._next != ")":
            raise self._slip("a bracket is not closed, or an operator is missing")
        self._take()
        return score
