"""Exact numbers in Q(2cos(2π/N)), the field that holds a regular polygon's coordinates."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache, total_ordering
from typing import Any

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz_poly


@lru_cache(maxsize=64)
def _minimal_polynomial(order: int) -> Any:
    return fmpq_poly(fmpz_poly.cos_minpoly(order))


@total_ordering
class Algebraic:
    """A polynomial in θ = 2cos(2π/order), ordered as a real number.

    SymPy's own algebraic numbers are not ordered numerically (it calls √2 − 2 positive), so signs
    are decided here: an exact test for zero, then intervals that narrow until they exclude it.
    """

    __slots__ = ("_float", "order", "polynomial")

    def __init__(self, order: int, polynomial: Any) -> None:
        self.order = order
        self.polynomial = polynomial
        self._float: float | None = None

    @classmethod
    def cosines(cls, order: int) -> list[Algebraic]:
        """Gives cos(2πk/order) for k = 0..order − 1, by the Chebyshev recurrence."""
        theta = cls(order, fmpq_poly([0, 1]) % _minimal_polynomial(order))
        values = [cls(order, fmpq_poly([1])), theta / 2]
        while len(values) <= order // 2:
            values.append(theta * values[-1] - values[-2])
        return [values[min(k, order - k)] for k in range(order)]

    def rational(self) -> Fraction | None:
        if self.polynomial.degree() > 0:
            return None
        return Fraction(int(self.polynomial[0].p), int(self.polynomial[0].q))

    def __add__(self, other: Any) -> Any:
        if isinstance(other, float):
            return float(self) + other
        return Algebraic(self.order, self.polynomial + _polynomial(other))

    def __sub__(self, other: Any) -> Algebraic:
        return self + -other

    def __rsub__(self, other: Any) -> Algebraic:
        return -self + other

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, float):  # a float run's results meet the exact data in its story
            return float(self) * other
        product = self.polynomial * _polynomial(other)
        return Algebraic(self.order, product % _minimal_polynomial(self.order))

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Algebraic:
        return self * Algebraic(self.order, _polynomial(other)) ** -1

    def __rtruediv__(self, other: Any) -> Algebraic:
        return self**-1 * other

    def __pow__(self, exponent: int) -> Algebraic:
        modulus = _minimal_polynomial(self.order)
        base = self.polynomial
        if exponent < 0:
            if not self:
                raise ZeroDivisionError
            base = base.xgcd(modulus)[1]
        return Algebraic(self.order, base ** abs(exponent) % modulus)

    def __neg__(self) -> Algebraic:
        return Algebraic(self.order, -self.polynomial)

    def __abs__(self) -> Algebraic:
        return -self if self < 0 else self

    def __bool__(self) -> bool:
        return not self.polynomial.is_zero()

    def __eq__(self, other: Any) -> bool:
        if isinstance(other, Algebraic):
            # The same polynomial in another θ is another number, unless it is a constant.
            same_theta = self.order == other.order or self.polynomial.degree() < 1
            return same_theta and bool(self.polynomial == other.polynomial)
        return hasattr(other, "denominator") and bool(self.polynomial == _polynomial(other))

    def __hash__(self) -> int:
        rational = self.rational()
        return hash((self.order, str(self.polynomial)) if rational is None else rational)

    def __lt__(self, other: Any) -> bool:
        mine, theirs = float(self), float(other)
        if isinstance(other, float) or abs(mine - theirs) > 1e-12 * abs(mine):
            return mine < theirs
        return float(self - other) < 0

    def __float__(self) -> float:
        bits = 128 + 2 * max(self.polynomial.degree(), 0)
        while self._float is None:
            with ctx.workprec(bits):
                theta = 2 * arb.cos_pi_fmpq(fmpq(2, self.order))
                value = arb_poly(self.polynomial.coeffs())(theta)
                if not self or value.rel_accuracy_bits() > 60:
                    self._float = float(value.mid())
            bits *= 2
        return self._float

    def __str__(self) -> str:
        """Gives a sum of cosines, in a spelling that computer algebra systems read."""
        rest, terms = self.polynomial, []
        while (k := rest.degree()) > 0:
            weight = 2 * rest[k]
            rest -= weight * fmpq_poly(fmpz_poly.chebyshev_t(k))(fmpq_poly([0, fmpq(1, 2)]))
            turn = Fraction(2 * k, self.order)
            angle = f"{turn.numerator}*pi/{turn.denominator}".removeprefix("1*")
            terms.append(f"{weight}*cos({angle})".removeprefix("1*"))
        if not terms or rest[0] != 0:
            terms.append(str(rest[0]))
        return " + ".join(reversed(terms)).replace("+ -", "- ")

    __repr__ = __str__

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self.order, [(int(c.p), int(c.q)) for c in self.polynomial.coeffs()])


def _restore(order: int, coefficients: list[tuple[int, int]]) -> Algebraic:
    return Algebraic(order, fmpq_poly([fmpq(p, q) for p, q in coefficients]))


def _polynomial(value: Any) -> Any:
    if isinstance(value, Algebraic):
        return value.polynomial
    return fmpq_poly([fmpq(int(value.numerator), int(value.denominator))])
