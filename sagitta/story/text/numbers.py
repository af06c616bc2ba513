"""How numbers are written for people. A *numeral* is the form between: −3/2, 0.25 or 1.5e−8."""

from decimal import Context, Decimal
from fractions import Fraction
from math import ceil, floor, isfinite, log10

from sagitta.model.numbers import Number, exact_value

LONGEST_FRACTION = 10**12
_SUPERSCRIPTS = str.maketrans("−0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def plain_number(value: Number) -> Fraction | float:
    """Gives a solver's number as a plain one: exact, unless it is irrational or a float already."""
    exact = None if isinstance(value, float) else exact_value(value)
    return float(value) + 0.0 if exact is None else exact


def decimal_numeral(value: Decimal | float, digits: int, longest: int = 10) -> str:
    """Writes a number in decimals. Whole numbers of up to `longest` digits are written in full."""
    if not (value := Decimal(value)):
        return "0"
    size = Context(prec=digits).plus(value).adjusted()
    ordinary = -5 < size < longest
    value = value.normalize(Context(prec=max(digits, size + 1) if ordinary else digits))
    return format(value, "f" if ordinary else "e").replace("e+", "e").replace("-", "−")


def as_text(numeral: str) -> str:
    """Writes a numeral as plain text, such as 1.5·10⁻⁸."""
    sign, factor, power = _scientific(numeral)
    if not power:
        return numeral
    return f"{sign}{factor}{'·' if factor else ''}10{power.translate(_SUPERSCRIPTS)}"


def as_latex(numeral: str, fraction: str = "\\frac") -> str:
    """Writes a numeral as LaTeX."""
    sign, size, power = _scientific(numeral)
    if power:
        size = (f"{size}{{\\cdot}}" if size else "") + f"10^{{{power}}}"
    elif "/" in size:
        size = "{}{{{}}}{{{}}}".format(fraction, *size.split("/"))
    return (sign + size).replace("−", "-").replace("∞", "\\infty")


def short(value: float, digits: int = 6) -> str:
    """Writes a float for an axis or a bar, as js/core/numbers.js does while the user zooms."""
    return as_text(decimal_numeral(value, digits, longest=6))


def ticks(low: float, high: float, about: float) -> list[float]:
    """Gives an axis's round values: multiples of 1, 2 or 5 times a power of ten."""
    rough = (high - low) / about
    if not isfinite(rough) or rough <= 1e-12 * max(abs(low), abs(high), 1e-280):
        return [low]
    power = 10.0 ** floor(log10(rough))
    step = next(k * power for k in (1, 2, 5, 10) if k * power >= 0.999 * rough)
    return [k * step for k in range(ceil(low / step), floor(high / step) + 1)]


def _scientific(numeral: str) -> tuple[str, str, str]:
    """Splits a numeral into sign, factor and power of ten. A factor of 1 is left out."""
    size, _, power = numeral.removeprefix("−").partition("e")
    return (
        ("−" if numeral.startswith("−") else ""),
        "" if power and size == "1" else size,
        power,
    )
