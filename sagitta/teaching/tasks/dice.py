"""Random integers that are the same on every machine: SplitMix64 (Steele, Lea and Flood, 2014).

Part of generator 1, whose output never changes.
"""

from collections.abc import Sequence
from hashlib import sha256
from typing import TypeVar

Item = TypeVar("Item")

_MASK = 2**64 - 1


class Dice:
    """A seeded random generator that gives the same numbers everywhere."""

    def __init__(self, state: int) -> None:
        self._state = state & _MASK

    def word(self) -> int:
        """Draws the next 64 bits."""
        self._state = z = (self._state + 0x9E3779B97F4A7C15) & _MASK
        z = ((z ^ (z >> 30)) * 0xBF58476D1CE4E5B9) & _MASK
        z = ((z ^ (z >> 27)) * 0x94D049BB133111EB) & _MASK
        return z ^ (z >> 31)

    def between(self, low: int, high: int) -> int:
        """Draws a whole number, both ends included. The bias is below 10⁻¹⁶ for these ranges."""
        return low + self.word() % (high - low + 1)

    def pick(self, items: Sequence[Item]) -> Item:
        """Draws one of the items."""
        return items[self.between(0, len(items) - 1)]


def number_from(*parts: object) -> int:
    """Hashes some parts into a 64-bit number."""
    return int.from_bytes(sha256("/".join(map(str, parts)).encode(errors="replace")).digest()[:8])
