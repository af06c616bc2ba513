"""What is on the tableau at one beat: which rows, columns and goals, and which pivot."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

from sagitta.engine.moves import Choice
from sagitta.methods.simplex.dictionary import Dictionary
from sagitta.methods.simplex.written.goals import ObjectiveRow
from sagitta.model.numbers import Number


class Size(NamedTuple):
    """How much of a tableau is shown. The columns include the basic ones."""

    rows: int
    columns: int
    decimal_columns: int  # decimals are wider than fractions


def size_for(dictionary: Dictionary) -> Size:
    """Says how much of a dictionary is shown. One far too large is only sampled, and kept small."""
    whole, rows = Size(16, 28, 20), len(dictionary.basic)
    if rows <= whole.rows and len(dictionary.variables) <= 2 * whole.columns:
        return whole
    rows = min(rows, 9)
    return Size(rows, rows + 8, rows + 4)


Line: TypeAlias = int | ObjectiveRow  # a row by its place, or an objective
Column: TypeAlias = int | None  # a variable, or the right-hand side


@dataclass(frozen=True)
class TableauView:
    """The part of a tableau that is shown, with its pivot marked."""

    dictionary: Dictionary
    first: Dictionary  # of its run
    goal: ObjectiveRow
    rows: tuple[int, ...]
    columns: tuple[int, ...]  # basic ones too
    is_whole: bool
    entering: int | None = None
    leaving: int | None = None
    ratio: Choice | None = None  # among the rows or the columns
    before: TableauView | None = None  # just after a pivot: the tableau on which it was chosen
    is_first: bool = False  # of its phase

    @cached_property
    def places(self) -> dict[int | None, int]:
        """The place of each nonbasic variable in the dictionary's table."""
        return {None: -1} | {v: place for place, v in enumerate(self.dictionary.nonbasic)}

    @property
    def nonbasic(self) -> list[int]:
        """The nonbasic variables that are shown."""
        return [v for v in self.columns if v in self.places]

    @property
    def pivot_row(self) -> int:
        """The row of the leaving variable."""
        assert self.leaving is not None
        return self.dictionary.basic.index(self.leaving)

    def coefficient(self, line: Line, column: Column) -> Number:
        """Gives an entry of a line read as 0 = value + Σ entry · variable, its own being −1."""
        place = self.places.get(column)
        if isinstance(line, ObjectiveRow):
            return 0 if place is None else line.at(self.dictionary, place)
        if place is None:
            return -int(self.dictionary.basic[line] == column)
        return self.dictionary.table[line, place]

    def then(self, dictionary: Dictionary) -> TableauView:
        """Gives the view of the same rows and columns, once the pivot is made."""
        plain = replace(self, entering=None, leaving=None, ratio=None)
        return replace(plain, dictionary=dictionary, before=self)


def cropped(items: Sequence[int], needed: Sequence[int], most: int) -> list[int]:
    """Keeps at most so many items: those needed, and the first's neighbours, lest it stand out."""
    if len(items) <= most:
        return list(items)
    places = [items.index(each) for each in needed if each in items]
    first = min(places[0] // most * most if places else 0, len(items) - most)
    kept = list(dict.fromkeys([*places, *range(first, first + most)]))[:most]
    return [items[place] for place in sorted(kept)]
