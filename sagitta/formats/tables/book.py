"""A workbook's cells and names, and what a reference points to."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from openpyxl.utils import column_index_from_string, get_column_letter

from sagitta.formats.reading import shown
from sagitta.formats.tables.grid import Cell, CellRow, too_many_cells
from sagitta.model import limits
from sagitta.model.errors import InputError

_SHEET = r"(?:'((?>(?:[^']|'')+))'|([^\W\d][\w.]*+))!"
_CELL = r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})"
_AREA = re.compile(rf"(?:{_SHEET})?{_CELL}(?::{_CELL})?")
_REFERENCE = re.compile(
    rf'"[^"]*+"|(?<![\w.$])((?:{_SHEET})?(?:\$|[^\W\d])[\w.$]*+(?>(?::[\w$]++)?))(?!\()'
)


class Address(NamedTuple):
    """A cell's sheet, line and column."""

    sheet: str
    line: int
    column: int

    def __str__(self) -> str:
        return f"{get_column_letter(self.column)}{self.line}"

    def moved(self, lines: int, columns: int) -> Address:
        """Gives the address so many lines and columns away."""
        return Address(self.sheet, self.line + lines, self.column + columns)

    def error(self, cause: str, hint: str, code: str = "") -> InputError:
        """Makes an error that names this cell."""
        return InputError(
            f"cell {self}: {cause}", line=self.line, column=self.column, hint=hint, code=code
        )


Area = list[list[Address]]


@dataclass
class Book:
    """A workbook's cells and defined names."""

    sheets: dict[str, dict[int, CellRow]] = field(default_factory=dict)  # rows by their number
    visible: list[str] = field(default_factory=list)
    # By sheet and name, in lower case. A name of the whole workbook has the sheet "".
    names: dict[tuple[str, str], str] = field(default_factory=dict)
    _visited: int = 0

    def at(self, address: Address) -> Cell | None:
        """Gives the cell at an address, if it is filled."""
        return self.sheets.get(address.sheet, {}).get(address.line, {}).get(address.column)

    def cells(self, sheet: str) -> Iterator[tuple[Address, Cell]]:
        """Yields a sheet's filled cells, with their addresses."""
        for line, row in self.sheets[sheet].items():
            yield from ((Address(sheet, line, k), cell) for k, cell in row.items())

    def formula(self, address: Address) -> str:
        """Gives a cell's formula, if it has one."""
        return cell.formula if (cell := self.at(address)) else ""

    def named(self, name: str, sheet: str) -> str | None:
        """Gives what a defined name refers to, as seen from a sheet."""
        own, _, name = name.lower().rpartition("!")
        scopes = (own.strip("'") or sheet.lower(), "")
        return next((self.names[s, name] for s in scopes if (s, name) in self.names), None)

    def area(self, reference: str, sheet: str) -> Area:
        """Gives the addresses of a range, by row."""
        match = _AREA.fullmatch(self.named(reference, sheet) or reference)
        wanted = (match[1] or "").replace("''", "'") or match[2] or sheet if match else ""
        title = next((title for title in self.sheets if title.lower() == wanted.lower()), None)
        if not match or title is None:
            raise InputError(
                f"{shown(reference)} is not a cell or a block of cells of this workbook",
                hint="Refer to cells like B2 or B2:D2.",
            )
        left, right = sorted(column_index_from_string(c) for c in (match[3], match[5] or match[3]))
        top, bottom = sorted(int(line) for line in (match[4], match[6] or match[4]))
        self._visited += (bottom - top + 1) * (right - left + 1)
        if self._visited > 2 * limits.TABLE_CELLS:
            raise too_many_cells()
        columns = range(left, right + 1)
        return [[Address(title, line, k) for k in columns] for line in range(top, bottom + 1)]

    def areas_in(self, formula: str, sheet: str) -> Iterator[list[Address]]:
        """Yields every range that a formula refers to, whatever else it holds."""
        for match in _REFERENCE.finditer(formula):
            if match[1] and match[1].upper() not in ("TRUE", "FALSE"):
                yield [address for row in self.area(match[1], sheet) for address in row]
