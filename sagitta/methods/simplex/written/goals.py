"""An objective as it is shown. The dictionary always minimises, and a book need not."""

from dataclasses import dataclass

from sagitta.methods.simplex.dictionary import AUXILIARY_ROW, Dictionary
from sagitta.methods.simplex.written.with_m import with_m
from sagitta.model.numbers import Number
from sagitta.story.text.tree import Node, linear


@dataclass(frozen=True)
class ObjectiveRow:
    """The row of an objective, the problem's or phase 1's, and how the book signs it."""

    row: int  # of the dictionary
    letter: Node
    own_sign: int  # 1 if the letter is to be minimised, and −1 if maximised
    sign: int  # the same for what is shown, which is the letter or minus it
    constant: Number = 0  # of the letter
    huge: str = ""  # the letter M, if that many times the auxiliary row is added

    @property
    def turned(self) -> int:
        """The sign before the objective's letter: −1 where minus the letter is shown."""
        return self.sign * self.own_sign

    @property
    def name(self) -> Node:
        """The objective's letter, with its sign."""
        return linear([(self.turned, self.letter)])

    @property
    def word(self) -> str:
        """The direction, "min" or "max"."""
        return "min" if self.sign > 0 else "max"

    @property
    def offset(self) -> Number:
        """The objective's constant, as it is shown."""
        return self.turned * self.constant

    def at(self, dictionary: Dictionary, place: int) -> Number:
        """Gives the coefficient of a nonbasic variable, by its place. At −1, the value."""
        own, m = dictionary.table[self.row, place], dictionary.table[AUXILIARY_ROW, place]
        return self._shown(own, m) + (self.offset if place == -1 else 0)

    def cost(self, dictionary: Dictionary, variable: int) -> Number:
        """Gives a variable's cost as it was given, before any variable was eliminated."""
        costs = dictionary.costs
        return self._shown(costs[self.row][variable], costs[AUXILIARY_ROW][variable])

    def _shown(self, own: Number, m: Number) -> Number:
        """Gives an entry with the book's sign and its multiple of M."""
        return with_m(self.sign * own, self.sign * m if self.huge else 0, self.huge)
