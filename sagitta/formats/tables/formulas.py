"""Formulas as linear expressions in the decision cells. Any other is refused by its cell."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from functools import cache, reduce
from typing import Any, TypeAlias

from lark import Lark, LarkError, Token, Tree

from sagitta.formats.draft import past_limit
from sagitta.formats.linear import ONE, Linear
from sagitta.formats.numbers import read_decimal
from sagitta.formats.reading import shown
from sagitta.formats.tables import words
from sagitta.formats.tables.book import Address, Book
from sagitta.formats.tables.grid import Cell
from sagitta.formats.tables.values import Numbers
from sagitta.model import limits
from sagitta.model.errors import InputError

# A block of values. A cell of words stays as it is: a sum passes over it.
Block: TypeAlias = list[list[Linear | Cell]]

_HINT = "Use references, numbers, + − * /, SUM and SUMPRODUCT."
_HIDES_ITS_CELLS = re.compile(r"(?i)\b(?:INDIRECT|OFFSET)\(")
_OPERATIONS: dict[str, Callable[[Linear, Linear], Linear]] = {
    "add": lambda a, b: a.copy().add(b),
    "subtract": lambda a, b: a.copy().add(b, -1),
    "multiply": lambda a, b: a.copy().times(b.copy()),
    "divide": lambda a, b: a.copy().over(b),
    "raised": Linear.power,
}


@cache
def _grammar() -> Lark:
    """Loads the grammar of spreadsheet formulas."""
    return Lark.open("formula.lark", rel_to=__file__, parser="lalr")


@contextmanager
def blaming(address: Address) -> Iterator[None]:
    """Names a cell in the errors that leave the block."""
    try:
        yield
    except InputError as error:
        if error.cause.startswith("cell ") or error.code == "limit":
            raise
        raise address.error(error.cause, error.hint, error.code) from None


class Formulas:
    """Works out a sheet's formulas as linear expressions in the decision cells."""

    def __init__(self, book: Book, decisions: Mapping[Address, str], numbers: Numbers) -> None:
        self.book, self.numbers = book, numbers
        self.values = {address: Linear({name: ONE}) for address, name in decisions.items()}
        self._terms = 0

    def of(self, address: Address) -> Linear:
        """Works through the cells that it needs first, since a chain of them may be very long."""
        waiting, opened = [address], set()
        while waiting:
            top = waiting[-1]
            if top in self.values or not (formula := self.book.formula(top)):
                waiting.pop()
                continue
            with blaming(top):
                used = [a for area in self.book.areas_in(formula, top.sheet) for a in area]
                missing = [a for a in used if a not in self.values and self.book.formula(a)]
                if not missing:
                    self.values[top] = self._cell(top, formula, used)
                elif top in opened:
                    raise InputError("this formula refers to itself", hint="Break the circle.")
            opened.add(top)
            waiting += missing
        with blaming(address):
            return self._number(self._entry(address))

    def block(self, formula: str, sheet: str) -> list[Linear]:
        """Works out a formula that stands in no cell, such as a side of Solver's constraint."""
        for area in self.book.areas_in(formula, sheet):
            for address in area:
                if self.book.formula(address):
                    self.of(address)
        return [self._number(entry) for row in self._evaluated(formula, sheet) for entry in row]

    def _cell(self, address: Address, formula: str, used: list[Address]) -> Linear:
        """Works out one cell's formula."""
        try:
            block = self._evaluated(formula, address.sheet)
            if len(block) * len(block[0]) > 1:
                raise InputError("an array formula over several cells is not read", hint=_HINT)
            return self._number(block[0][0])
        except InputError as error:
            decides = any(self.values[a].terms for a in used if a in self.values)
            if decides or error.code == "limit" or _HIDES_ITS_CELLS.search(formula):
                raise
            return Linear({}, self._saved(address, error))

    def _saved(self, address: Address, error: InputError) -> Fraction:
        """Gives the value that the spreadsheet saved, for a formula of the data alone."""
        cell = self.book.at(address)
        cells = (c for sheet in self.book.sheets for _, c in self.book.cells(sheet))
        if (
            cell
            and cell.is_number
            and any(c.formula and c.is_number and c.text != "0" for c in cells)
        ):
            return self.numbers.of(cell)
        raise InputError(
            f"{error.cause}, and the formula has no saved value",
            hint="Open the workbook in a spreadsheet program and save it again.",
        )

    def _evaluated(self, formula: str, sheet: str) -> Block:
        """Parses a formula, and gives its block of values."""
        try:
            tree = _grammar().parse(formula.removeprefix("="))
        except LarkError:
            raise _not_read(f"the formula {shown(formula)}") from None
        blocks: dict[int, Block] = {}
        for node in tree.iter_subtrees():  # from the leaves up
            parts = [blocks.pop(id(c)) if isinstance(c, Tree) else c for c in node.children]
            blocks[id(node)] = block = self._node(str(node.data), parts, sheet)
            self._terms += sum(len(e.terms) for row in block for e in row if isinstance(e, Linear))
            if self._terms > 10 * limits.COEFFICIENTS:
                raise past_limit(limits.COEFFICIENTS, "coefficients")
        return blocks[id(tree)]

    def _node(self, kind: str, parts: list[Any], sheet: str) -> Block:
        """Works out one node of a formula."""
        match kind:
            case "number":
                return [[Linear({}, read_decimal(parts[0].value))]]
            case "reference":
                return [list(map(self._entry, row)) for row in self.book.area(parts[0], sheet)]
            case "negate" | "percent":
                factor = Linear({}, -ONE if kind == "negate" else ONE / 100)
                return self._each("multiply", parts[0], [[factor]])
            case "call":
                return [[self._call(parts[0], parts[1:])]]
        return self._each(kind, *parts)

    def _call(self, function: Token, blocks: list[Block]) -> Linear:
        """Works out SUM or SUMPRODUCT, and refuses any other function."""
        name = function[:-1].upper()
        if name not in ("SUM", "SUMPRODUCT"):
            raise _not_read(f"the function {name[:40]}")
        blocks = [[[_or_zero(e) for e in row] for row in block] for block in blocks]
        if name == "SUMPRODUCT":
            if len({(len(block), len(block[0])) for block in blocks}) > 1:
                raise InputError("SUMPRODUCT's blocks differ in size", hint="Make them the same.")
            blocks = [reduce(lambda a, b: self._each("multiply", a, b), blocks)]
        entries = (self._number(entry) for block in blocks for row in block for entry in row)
        return reduce(Linear.add, entries, Linear())

    def _each(self, kind: str, left: Block, right: Block) -> Block:
        """Applies an operator to two blocks, entry by entry."""
        if len(left) * len(left[0]) == 1:
            left = [left[0] * len(right[0])] * len(right)
        if len(right) * len(right[0]) == 1:
            right = [right[0] * len(left[0])] * len(left)
        if (len(left), len(left[0])) != (len(right), len(right[0])):
            raise InputError("two blocks of this formula differ in size", hint=_HINT)
        operation, number = _OPERATIONS[kind], self._number
        return [
            [operation(number(a), number(b)) for a, b in zip(*rows, strict=True)]
            for rows in zip(left, right, strict=True)
        ]

    def _entry(self, address: Address) -> Linear | Cell:
        """Gives what a cell stands for in a formula."""
        if address in self.values:
            return self.values[address]
        if (cell := self.book.at(address)) is None:
            return Linear()
        is_meant = cell.is_number or cell.text[0] == "#" or words.DATE.fullmatch(cell.text)
        if not is_meant and not words.NUMBER.fullmatch(cell.text):
            return cell
        with blaming(address):
            return Linear({}, self.numbers.of(cell))

    def _number(self, entry: Linear | Cell) -> Linear:
        """Gives an entry as a linear expression, and refuses text."""
        return entry if isinstance(entry, Linear) else Linear({}, self.numbers.of(entry))


def _or_zero(entry: Linear | Cell) -> Linear | Cell:
    """Gives an entry's expression, or 0 for text, as SUM does."""
    return entry if isinstance(entry, Linear) else Linear()


def _not_read(what: str) -> InputError:
    """Makes the error for a part of a formula that is not read."""
    return InputError(f"{what} is not read", hint=_HINT, code="formula")
