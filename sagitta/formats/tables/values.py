"""The numbers and names in a table's cells."""

import json
import re
from fractions import Fraction

from sagitta.formats.draft import ProblemDraft
from sagitta.formats.numbers import MAYBE_THOUSANDS, ambiguous_thousands, read_decimal, read_number
from sagitta.formats.tables import words
from sagitta.formats.tables.grid import Cell, CellRow
from sagitta.model.errors import InputError


class Numbers:
    """Reads 1,000 or 1.000 by the decimal mark that the table's other numbers show."""

    def __init__(self, rows: list[CellRow], delimiter: str, draft: ProblemDraft) -> None:
        self.draft = draft
        self.known: dict[str, Fraction] = {}
        marks = set()
        for text in {cell.text for row in rows for cell in row.values() if not cell.is_number}:
            digits = _digits(text)
            if words.NUMBER.fullmatch(text) and not MAYBE_THOUSANDS.fullmatch(digits):
                last = re.search(r"([.,])[0-9]+$", digits)
                if last and digits.count(last[1]) == 1:
                    marks.add(last[1])
        self.mark = next(iter(marks)) if len(marks) == 1 else ""
        # Spreadsheets save with semicolons where the comma is the decimal mark.
        self.doubts_points = not self.mark and (delimiter == ";" or bool(marks))

    def of(self, cell: Cell) -> Fraction:
        """Reads a cell's number."""
        try:
            if cell.is_number:
                return self._stored(cell.text)
            if cell.text not in self.known:
                self.known[cell.text] = self._typed(cell.text)
            return self.known[cell.text]
        except InputError as error:
            if words.DATE.fullmatch(cell.text):
                raise cell.error(
                    f"{cell.text} is a date: the spreadsheet may have made it from a fraction",
                    "Type a fraction as =1/2, or as a decimal.",
                ) from None
            raise cell.error(error.cause, error.hint, error.code) from None

    def _typed(self, text: str) -> Fraction:
        """Reads a number that was typed, with the table's decimal mark."""
        digits, mark = _digits(text), self.mark
        if not mark and re.match(r"[-(]*[$£][0-9]+,[0-9]{3}\b", text):
            mark = "."
        elif MAYBE_THOUSANDS.fullmatch(digits):
            if self.doubts_points:
                raise ambiguous_thousands(digits)
            if self.mark and self.mark != digits[-4]:
                self.draft.note(f"In numbers like {digits}, “{digits[-4]}” separates thousands.")
        if text.startswith("(") and text.endswith(")"):  # an accountant's minus
            text = "-" + text[1:-1]
        return read_number(text, decimal_mark=mark)

    def _stored(self, text: str) -> Fraction:
        """Reads a workbook's double, good to 15 digits: =1/3 and =0.1+0.2 are put right."""
        value = read_decimal(text)
        if len(text) < 16 or value.denominator == 1:
            return value
        shown = read_decimal(f"{float(text):.15g}")
        simple = value.limit_denominator(10_000)
        if simple == shown or abs(simple - value) > abs(value) / 10**14 or abs(value) > 10**4:
            return shown
        self.draft.note(f"{text} is read as {simple}.")
        return simple


def _digits(text: str) -> str:
    """Strips a number's signs, brackets and currency."""
    return text.strip("+-−()%$€£ \u00a0")


def name_in(cell: Cell) -> str:
    """Reads a cell as a name. One in double quotes is a JSON string, kept to the letter."""
    if cell.text.startswith('"'):
        try:
            name = str(json.loads(cell.text))
            name.encode()
            return name
        except ValueError:
            pass
    return " ".join(cell.text.split())
