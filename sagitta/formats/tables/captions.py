"""The words that a sheet puts beside a cell, as the name of a variable or a constraint."""

from collections.abc import Sequence

from sagitta.formats.tables import words
from sagitta.formats.tables.book import Address, Book
from sagitta.formats.tables.grid import Cell
from sagitta.formats.tables.layout import is_number
from sagitta.formats.tables.values import name_in
from sagitta.model import limits

LEFT, UP = (0, -1), (-1, 0)
_FARTHEST = 200


def is_text(cell: Cell) -> bool:
    """Tells whether a cell holds words, and no number or relation."""
    return not is_number(cell) and not words.relation_in(cell.text) and cell.text != cell.formula


def caption(book: Book, address: Address, way: tuple[int, int]) -> str:
    """Finds the nearest words in a direction from a cell."""
    for _ in range(_FARTHEST):
        address = address.moved(*way)
        if min(address.line, address.column) < 1:
            break
        if (cell := book.at(address)) and is_text(cell):
            return name_in(cell)[: limits.NAME_CHARACTERS // 2].rstrip(":")
    return ""


def variable_names(book: Book, cells: Sequence[Address]) -> dict[Address, str]:
    """Names the decision cells by their column's or row's captions, or else by address."""
    above, beside = ([caption(book, cell, way) for cell in cells] for way in (UP, LEFT))
    both = [f"{row} {column}".strip() for row, column in zip(beside, above, strict=True)]
    for names in (above, beside, both, list(map(str, cells))):
        if all(names) and len(set(names)) == len(cells):
            return dict(zip(cells, names, strict=True))
    return {cell: f"{cell.sheet}!{cell}" for cell in cells}
