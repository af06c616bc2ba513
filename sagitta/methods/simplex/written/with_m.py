"""Numbers such as −11M/10 + 2/5, where M is larger than anything that it meets."""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

from sagitta.model.numbers import Number
from sagitta.story.text.tree import Node, linear, quantity, term


@dataclass(frozen=True)
class WithM:
    """A number plus a multiple of M."""

    rest: Number
    m: Number  # never 0
    letter: str

    def __add__(self, number: Number) -> WithM:
        return WithM(self.rest + number, self.m, self.letter)

    def __mul__(self, factor: Number) -> Number:
        return with_m(self.rest * factor, self.m * factor, self.letter)

    __rmul__ = __mul__

    def __neg__(self) -> Number:
        return self * -1

    def __gt__(self, zero: int) -> bool:
        return bool(self.m > 0)


def with_m(rest: Number, m: Number, letter: str) -> Number:
    """Gives rest + m·M, or just the rest if m is 0."""
    # A tableau's entries add, scale and compare with 0, which WithM does.
    return cast(Number, WithM(rest, m, letter)) if m else rest


def difference(first: Number, second: Number) -> Number:
    """Subtracts two numbers, either of which may hold M."""
    if isinstance(first, WithM) and isinstance(second, WithM):
        return with_m(first.rest - second.rest, first.m - second.m, first.letter)
    return -second + first if isinstance(second, WithM) else first + -second


def written(value: Number) -> Node:
    """Writes a number that may hold M."""
    if isinstance(value, WithM):
        multiple = ("times", quantity(abs(value.m)), ("i", value.letter))
        return linear([(1 if value.m > 0 else -1, multiple), (value.rest, None)])
    return quantity(value)


def written_term(value: Number, symbol: Node, *, first: bool = False) -> list[Node]:
    """Writes a term of a sum, whose coefficient may hold M."""
    if not isinstance(value, WithM):
        return term(value, symbol, first=first)
    if not value.rest:
        sign = 1 if value.m > 0 else -1
        return term(sign, ("row", written(value * sign), symbol), first=first)
    return term(1, ("row", ("o", "("), written(value), ("o", ")"), symbol), first=first)


def written_sum(terms: list[tuple[Number, Node]], most: int) -> Node:
    """Writes a sum of at most so many terms, whose coefficients may hold M."""
    shown = [(value, symbol) for value, symbol in terms if value]
    atoms = [
        atom
        for k, (value, symbol) in enumerate(shown[:most])
        for atom in written_term(value, symbol, first=not k)
    ]
    atoms += [("o", "+"), ("o", "…")] if len(shown) > most else []
    return ("row", *(atoms or [("n", "0")]))
