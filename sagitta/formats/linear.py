"""Linear expressions, and the refusal of every operation that would leave them."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction

from sagitta.formats.numbers import bounded
from sagitta.formats.reading import listed
from sagitta.model import limits
from sagitta.model.errors import InputError

ZERO, ONE = Fraction(0), Fraction(1)


@dataclass(slots=True)
class Linear:
    """Σ terms[name]·name + constant. A name stays when its coefficient is 0: it was mentioned."""

    terms: dict[str, Fraction] = field(default_factory=dict)
    constant: Fraction = ZERO
    # How often its terms were multiplied: a long sum times many factors would take quadratic time.
    scalings: int = field(default=0, compare=False)

    @property
    def variable(self) -> str | None:
        """The name, where the expression is a name and nothing else."""
        if len(self.terms) == 1 and not self.constant:
            [(name, coefficient)] = self.terms.items()
            return name if coefficient == 1 else None
        return None

    def copy(self) -> Linear:
        return Linear(dict(self.terms), self.constant)

    def add_term(self, name: str, coefficient: Fraction) -> None:
        """Adds a multiple of a variable, in place."""
        known = self.terms.get(name)
        self.terms[name] = coefficient if known is None else bounded(known + coefficient)

    def add(self, other: Linear, sign: int = 1) -> Linear:
        """Adds another sum in place, so that a long sum takes linear time."""
        for name, coefficient in other.terms.items():
            self.add_term(name, coefficient if sign > 0 else -coefficient)
        if other.constant:
            self.constant = bounded(self.constant + sign * other.constant)
        return self

    def scaled(self, factor: Fraction) -> Linear:
        """Multiplies by a number."""
        if self.scalings > 2 * limits.NESTING and len(self.terms) > 1:
            raise InputError(
                f"a sum has more than {2 * limits.NESTING} factors, which is the limit",
                hint="Multiply the numbers first.",
                code="limit",
            )
        terms = {name: bounded(value * factor) for name, value in self.terms.items()}
        return Linear(terms, self.constant and bounded(self.constant * factor), self.scalings + 1)

    def times(self, other: Linear) -> Linear:
        """Multiplies by another sum, and refuses a product of variables."""
        if self.terms and other.terms:
            names = listed([next(iter(self.terms)), next(iter(other.terms))])
            raise InputError(
                f"not linear: product of two variables ({names})",
                hint="Multiply variables by numbers only. Is a +, a comma or a colon missing?",
                code="not-linear",
            )
        return self.scaled(other.constant) if self.terms else other.scaled(self.constant)

    def over(self, other: Linear) -> Linear:
        """Divides by a number, and refuses a variable or 0."""
        if other.terms:
            raise InputError(
                f"not linear: division by a variable ({listed(list(other.terms))})",
                hint="If the denominator is positive, multiply both sides by it.",
                code="not-linear",
            )
        if not other.constant:
            raise InputError(
                "division by zero", hint="Change the denominator.", code="division-by-zero"
            )
        return self.scaled(1 / other.constant)

    def power(self, other: Linear) -> Linear:
        """Raises a number to a whole power, and refuses a variable."""
        if self.terms or other.terms:
            kind = "power of a variable" if self.terms else "a variable in an exponent"
            raise InputError(
                f"not linear: {kind} ({listed(list(self.terms or other.terms))})",
                hint="A linear program has no powers. For an index, write x2 or x_2.",
                code="not-linear",
            )
        base, exponent = self.constant, other.constant
        if exponent.denominator != 1:
            raise InputError("an exponent must be a whole number", hint="Write a decimal instead.")
        bits = max(abs(base.numerator), base.denominator).bit_length()
        if bits * abs(exponent) > 8 * limits.DIGITS:
            raise InputError(
                f"this power is past the limit of {limits.DIGITS} digits",
                hint="Change the units so that the numbers are nearer to 1.",
                code="limit",
            )
        if not base and exponent < 0:
            raise InputError(
                "division by zero", hint="Change the base or the exponent.", code="division-by-zero"
            )
        return Linear({}, bounded(base ** int(exponent)))
