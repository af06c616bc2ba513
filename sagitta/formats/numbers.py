"""Numbers from text and back, exactly and within the limits."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache

from sagitta.formats.keywords import NUMERALS
from sagitta.formats.reading import shown
from sagitta.model import limits
from sagitta.model.errors import InputError
from sagitta.model.numbers import Number, as_fraction, exact_value
from sagitta.model.problem import Problem

GLYPHS = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
MINUS_SIGNS = "−–—‐‑‒﹣－"
# 1,000 is a thousand to some and one to others.
MAYBE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eEdD]([+-]?)([0-9]+))?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ’])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,]([0-9]+))?")
_MIXED = re.compile(r"([0-9]+) ([0-9]+/[0-9]+)")
_SIGNS = str.maketrans(dict.fromkeys(MINUS_SIGNS, "-") | {"⁄": "/", "∕": "/"})
_TOO_LONG = 10**limits.DIGITS
_LARGEST = 10**limits.EXPONENT


def _too_long() -> InputError:
    """Makes the error for a number with too many digits."""
    return InputError(
        f"a number has more than {limits.DIGITS} digits, which is the limit",
        hint="Round it.",
        code="limit",
    )


def _out_of_range() -> InputError:
    """Makes the error for a number that is too large or too small."""
    return InputError(
        f"a number is too large or too small: the limit on exponents is ±{limits.EXPONENT}",
        hint="Change the units so that the numbers are nearer to 1.",
        code="limit",
    )


def bounded(value: Fraction) -> Fraction:
    """Gives the value, and refuses one past the limits on digits or size."""
    top, bottom = abs(value.numerator), value.denominator
    if top > _LARGEST or bottom > _LARGEST:
        if top > bottom * _LARGEST or bottom > top * _LARGEST:
            raise _out_of_range()
        if top >= _TOO_LONG or bottom >= _TOO_LONG:
            raise _too_long()
    return value


@lru_cache(maxsize=4096)
def read_decimal(text: str) -> Fraction:
    """Reads a number as programs write it: a decimal point, and perhaps an exponent."""
    if len(text) > limits.DIGITS + 10 and text.lstrip("+-.")[:1].isdigit():
        raise _too_long()
    match = _DECIMAL.fullmatch(text)
    if not match:
        raise InputError(f"{shown(text)} is not a number", hint="Write it like 3, -2.5 or 1e3.")
    sign, whole, decimals, exponent_sign, exponent = match.groups("")
    if int(exponent or 0) > limits.EXPONENT + limits.DIGITS:
        raise _out_of_range()
    shift = int(exponent_sign + (exponent or "0")) - len(decimals)
    digits = int(sign + whole + decimals)
    return bounded(Fraction(digits * 10**shift) if shift >= 0 else Fraction(digits, 10**-shift))


def read_number(text: str, *, decimal_mark: str = "") -> Fraction:
    """Reads one number as people type it: 3, −2,5, 1/3, 1½, 2e3, 15%, $1,200.50."""
    if len(text) > 2 * limits.DIGITS + 20:
        raise _too_long()
    plain = re.sub(f"(?=[{GLYPHS}])", " ", text)
    if not re.search("[⁰¹²³⁴-⁹]", plain):  # or 10² would turn into 102
        plain = unicodedata.normalize("NFKC", plain)
    plain = " ".join(plain.translate(_SIGNS).split())
    match = re.fullmatch(r"([$€£] ?)?([+-]?) ?[$€£]? ?(.*?) ?(%|[$€£])?", plain)
    assert match is not None
    body = re.sub(" ?/ ?", "/", match[3])
    whole = Fraction(0)
    if mixed := _MIXED.fullmatch(body):
        whole, body = read_decimal(mixed[1]), mixed[2]
    top, slash, bottom = body.partition("/")
    if not re.fullmatch(r"[0-9.,][0-9.,' ’]*([eE][+-]?[0-9]+)?(/-?[0-9.,]+([eE][+-]?\d+)?)?", body):
        raise InputError(f"{shown(text)} is not a number", hint="Write it like 3, -2.5 or 1/3.")
    value = _unsigned(top, decimal_mark)
    if slash:
        divisor = _unsigned(bottom, decimal_mark)
        if not divisor:
            raise InputError(
                "division by zero", hint="Change the denominator.", code="division-by-zero"
            )
        value /= divisor
    value = (whole + value) / (100 if match[4] == "%" else 1)
    return bounded(-value if match[2] == "-" else value)


def values_in(text: str, *, with_words: bool = True) -> set[Fraction]:
    """Gives all that the numbers in some words may stand for. 30% may be 0.3, 0.7, 3 or 7."""
    values: set[Fraction] = set()
    for digits, percent in re.findall(
        r"(?<![^\W\d]|_)([0-9]{1,15}(?:[.,][0-9]{1,15}){0,5})( ?[%％])?", text
    ):
        for mark in ".,":
            with suppress(InputError):
                value = read_number(digits, decimal_mark=mark)
                shares = [value / 100, 1 - value / 100, value / 10, 10 - value / 10]
                values.update([value, *shares] if percent else [value])
    words = re.findall(r"[a-z]+", text.lower()) if with_words else []
    return values | {Fraction(NUMERALS[word]) for word in words if word in NUMERALS}


def _unsigned(text: str, decimal_mark: str) -> Fraction:
    """Reads digits with their decimal and thousands marks."""
    if MAYBE_THOUSANDS.fullmatch(text):
        mark = text[-4]
        if mark == "," and not decimal_mark:
            raise ambiguous_thousands(text)
        return read_decimal(text.replace(mark, "." if mark == (decimal_mark or ".") else ""))
    if grouped := _GROUPED.fullmatch(text):
        return read_decimal(text.replace(grouped[1], "").replace(",", "."))
    if not _DECIMAL.fullmatch(text.replace(",", ".")):
        raise InputError(f"{shown(text)} is not a number", hint="Write it like 3, -2.5 or 1/3.")
    return read_decimal(text.replace(",", "."))


def ambiguous_thousands(text: str) -> InputError:
    """Makes the error for a number such as 1,500, which has two readings."""
    small = write_number(read_decimal(text.replace(",", ".")))
    small += "0" if MAYBE_THOUSANDS.fullmatch(small) else ""
    return InputError(
        f"{text} is ambiguous: “{text[-4]}” may separate thousands or mark the decimals",
        hint=f"Write {text[:-4]}{text[-3:]} or {small}.",
        code="thousands",
    )


def write_decimal(value: Fraction, digits: int = limits.DIGITS) -> str:
    """Writes so many significant digits, with an exponent only where that is much shorter."""
    context = Context(prec=digits)
    decimal = context.normalize(context.divide(Decimal(value.numerator), value.denominator))
    plain, scientific = f"{decimal:f}", f"{decimal:e}".replace("e+", "e")
    return plain if len(plain) <= len(scientific) + 9 else scientific


def is_decimal(value: Fraction) -> bool:
    """Tells whether a decimal within the limit on digits holds the value exactly."""
    return value.denominator == 1 or (
        pow(10, limits.DIGITS // 2, value.denominator) == 0
        and value.numerator.bit_length() < limits.DIGITS
    )


def write_number(value: Number, *, decimals: bool = False) -> str:
    """Writes an integer, a decimal or a fraction, whichever reads best, with no exponent."""
    fraction = as_fraction(value)
    if fraction.denominator > 1 and is_decimal(fraction):
        decimal = f"{Decimal(write_decimal(fraction)):f}"
        if decimals or len(decimal) <= len(str(fraction)) + 1 or fraction.denominator % 25 == 0:
            return decimal
    return str(fraction)


def numbers_of(problem: Problem) -> Iterator[Number]:
    """Yields every number in a problem."""
    yield problem.constant
    yield from problem.objective
    for row in problem.constraints:
        yield row.rhs
        yield from (value for _, value in row.terms)


def is_rational(problem: Problem) -> bool:
    """Tells whether all of a problem's numbers are rational."""
    return all(exact_value(value) is not None for value in numbers_of(problem))


def rounding_notes(problem: Problem) -> tuple[str, ...]:
    """Gives the note for a problem that no file can hold exactly."""
    return () if is_rational(problem) else ("Irrational numbers are rounded to decimals.",)


def is_in_decimals(problem: Problem, text: str) -> bool:
    """Tells whether a problem's text gives some number as a decimal, and not as a fraction."""
    broken = (abs(v) for v in numbers_of(problem) if isinstance(v, Fraction) and v.denominator > 1)
    if "/" not in text:
        return any(map(is_decimal, broken))
    typed = re.findall(r"(?<!\d)\d{0,15}[.,]\d{1,15}", text)
    return not {Fraction(each.replace(",", ".")) for each in typed}.isdisjoint(broken)
