"""A table's cells with their places, from delimited text."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise

from sagitta.formats.tables import words
from sagitta.formats.tables.delimiters import best_delimiter
from sagitta.model import limits
from sagitta.model.errors import InputError

# A cell of a Markdown table that is bold, code or a formula.
_MARKED = re.compile(r"^\s*(\*\*|[$`])(.+)\1\s*$")


@dataclass(frozen=True, slots=True)
class Cell:
    """A cell's text and its place, and its formula if it has one."""

    text: str
    line: int
    column: int
    is_number: bool = False  # stored as one in a workbook, so its point is a decimal point
    formula: str = ""

    def error(self, cause: str, hint: str, code: str = "") -> InputError:
        """Makes an error at this cell."""
        return InputError(cause, line=self.line, column=self.column, hint=hint, code=code)


# The cells that are not empty, by column.
CellRow = dict[int, Cell]


def too_many_cells() -> InputError:
    """Makes the error for a table past the limit on cells."""
    return InputError(
        f"the table has more than {limits.TABLE_CELLS:,} cells, which is the limit",
        hint="Save a large problem as MPS, which leaves out the zeros.",
        code="limit",
    )


def cleaned(text: str) -> str:
    """Strips a cell's blanks and its leading apostrophe."""
    return text.strip(" \t\r\n\u00a0\u200b\ufeff").removeprefix("'").strip()


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Yields a CSV text's records, each with its line."""
    stream = io.StringIO(text, newline="")
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for record in reader:
            yield line, [_MARKED.sub(r"\2", f) for f in record] if delimiter == "|" else record
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            "this line cannot be split into cells", line=line, hint="Close its quotation marks."
        ) from None


def delimiter_of(text: str) -> str | None:
    """Finds the delimiter under which the text is a table: a relation between numbers."""
    return best_delimiter(lambda mark: _score(text, mark) if mark in text else 0)


def _score(text: str, delimiter: str) -> int:
    """Counts the lines that look like constraints under a delimiter."""
    score = 0
    try:
        for _, record in islice(_records(text[:400_000], delimiter), 2000):
            cells = [cell for cell in map(cleaned, record) if cell]
            if cells and cells[0].startswith("\\ "):  # a comment in an LP file
                continue
            if "+" in cells:  # typed text, set out with tabs
                return 0
            score += cells[-2:] == ["relation", "rhs"]
            for before, cell in pairwise(cells):
                is_relation = words.relation_in(cell) or words.RELATION_AND_NUMBER.fullmatch(cell)
                if is_relation and words.NUMBER.fullmatch(before):
                    score += 1
                elif words.relation_in(cell) and words.relation_in(before):  # a row of relations
                    score += not cell.isalpha()
            if cells[1:] and re.fullmatch("m(ax|in)", cells[0], re.IGNORECASE):
                score += all(words.NUMBER.fullmatch(cell) for cell in cells[1:]) and len(cells) > 2
    except InputError:
        pass
    return score


def likeliest_delimiter(text: str) -> str:
    """Gives the delimiter that a text has most of."""
    return best_delimiter(text[:100_000].count) or ","


def rows_of(text: str, delimiter: str) -> list[CellRow]:
    """Splits a text into rows of filled cells."""
    if text.count(delimiter) > limits.TABLE_CELLS:
        raise too_many_cells()
    rows = []
    for line, record in _records(text, delimiter):
        cells = ((k, cleaned(field)) for k, field in enumerate(record, 1) if field)
        row = {k: Cell(field, line, k) for k, field in cells if field.strip("-–—:")}
        if row and not (line == 1 and record[0].lower().startswith("sep=")):
            rows.append(row)
    return rows
