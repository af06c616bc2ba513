"""Puts the marks into a course system's own export of its grades, and changes nothing else."""

import codecs
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from hashlib import sha256
from typing import Any, NamedTuple

from sagitta.formats.cells import inert
from sagitta.formats.files import decoding_of
from sagitta.formats.reading import shown
from sagitta.formats.tables.delimiters import best_delimiter, split_line
from sagitta.model.errors import InputError
from sagitta.teaching.homework import roster
from sagitta.teaching.homework.assignment import Paper
from sagitta.teaching.homework.class_list import ids_of, spelling
from sagitta.teaching.homework.gradebook import Gradebook, number_in
from sagitta.teaching.homework.record import written_mark
from sagitta.teaching.homework.roster import Student
from sagitta.teaching.homework.roster_lines import entries_of
from sagitta.teaching.homework.roster_words import KNOWN, heading

_MOST_TITLE_LINES = 12
_NO_MARK = ("", "-")
_DECIMAL = re.compile(r"-?[0-9]{1,15}(?:[.,][0-9]+)?")
_LAST_COLUMN = "endoflineindicator"  # Brightspace's
_POINTS_ROW = ("pointspossible", "points")  # Canvas's and Classroom's
# Moodle's grading worksheet has the maximum after the grade, under headings in the site's language.
_MAXIMUM_GRADE = (
    *("maximumgrade", "bestwertung", "notemaximale", "notemaximum", "calificacionmaxima"),
    *("notamaxima", "valutazionemassima", "votomassimo", "maximumcijfer"),
)
# What each system puts around an item's name in its heading.
_AROUND_A_NAME = re.compile(
    r"(?s)(?P<name>.*?)(?: \((?:[0-9]+|[Rr]eal)\)| Points Grade(?: <.*)?| (?:\[.*)?\|[0-9]+)?"
)
_STATED_POINTS = re.compile(r"(?:MaxPoints:|Total Pts: (?:up to )?)([0-9.]*[0-9])")
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf_8",
    codecs.BOM_UTF16_LE: "utf_16_le",
    codecs.BOM_UTF16_BE: "utf_16_be",
}


class Upload(NamedTuple):
    """The export with the marks in it, and what the teacher should know of that."""

    data: bytes
    notes: list[str]
    kept: frozenset[tuple[str, str]] = frozenset()  # by student, each cell that stays as it was


@dataclass
class _Row:
    line: int
    cells: list[str]  # as they are written, quotation marks and all
    ending: str

    def text(self, k: int) -> str:
        cell = self.cells[k].strip() if k < len(self.cells) else ""
        return cell[1:-1].replace('""', '"').strip() if cell.startswith('"') else cell

    @property
    def texts(self) -> list[str]:
        return list(map(self.text, range(len(self.cells))))

    @property
    def values(self) -> frozenset[tuple[int, float | str]]:
        """What its cells say, by column, however a spreadsheet has saved them."""
        return frozenset(
            (k, float(text.replace(",", ".")) if _DECIMAL.fullmatch(text) else text)
            for k, text in enumerate(self.texts)
            if text not in _NO_MARK
        )


class _Export:
    """A table that is written back byte for byte, but for the cells that are set."""

    def __init__(self, data: bytes) -> None:
        if len(data) > roster.MOST_BYTES:
            raise InputError(f"an export has at most {roster.MOST_BYTES:,} bytes", code="limit")
        if data.startswith(b"PK\x03\x04"):
            raise InputError("the export is a workbook", hint="Download the grades as CSV.")
        decoding = decoding_of(data)
        self._mark = next((mark for mark in _BYTE_ORDER_MARKS if data.startswith(mark)), b"")
        self._encoding = _BYTE_ORDER_MARKS.get(self._mark, decoding.encoding)
        self.text = str(decoding).removeprefix("\ufeff")
        top = self.text.splitlines()[:_MOST_TITLE_LINES]

        def known(line: str, mark: str) -> int:
            return sum(heading(cell) in KNOWN for cell in split_line(line, mark))

        delimiter = best_delimiter(lambda mark: max((known(line, mark) for line in top), default=0))
        if delimiter is None:
            raise InputError(
                "no heading says which column holds the students",
                hint="Give the file that the course system exports from its gradebook.",
            )
        self.delimiter, self.rows = delimiter, list(_rows(self.text, delimiter))
        self.head = max(
            self.rows[:_MOST_TITLE_LINES],
            key=lambda row: sum(heading(t) in KNOWN for t in row.texts),
        )
        self.body = [row for row in self.rows if row.line > self.head.line and any(row.texts)]

    def put(self, row: _Row, k: int, text: str) -> None:
        """Sets a cell, in quotation marks if the row has them everywhere or the text needs them."""
        row.cells += [""] * (k + 1 - len(row.cells))
        is_quoted = all(cell.startswith('"') for j, cell in enumerate(row.cells) if j != k)
        needs_quotes = is_quoted or any(sign in text for sign in f'"\n{self.delimiter}')
        row.cells[k] = '"' + text.replace('"', '""') + '"' if needs_quotes else text

    def add_column(self, k: int, title: str) -> None:
        for row in (self.head, *self.body):
            row.cells += [""] * (k - len(row.cells))
            row.cells.insert(k, "")
            self.put(row, k, title if row is self.head else "")

    def written(self) -> bytes:
        text = "".join(self.delimiter.join(row.cells) + row.ending for row in self.rows)
        return self._mark + text.encode(self._encoding, errors="replace")


def _rows(text: str, delimiter: str) -> Iterator[_Row]:
    mark = re.escape(delimiter)
    cell = re.compile(rf'( *"[^"]*(?:""[^"]*)*" *|[^{mark}\r\n]*)({mark}|\r\n|\r|\n|\Z)')
    line, cells = 1, []
    for match in cell.finditer(text):
        cells.append(match[1])
        if match[2] != delimiter:
            yield _Row(line, cells, match[2])
            line += 1 + len(re.findall(r"\r\n|\r|\n", "".join(cells)))
            cells = []


class _Entry(NamedTuple):
    """A student's cell in the homework's column, and the mark for it."""

    name: str
    row: _Row
    there: str
    mark: Fraction
    is_foreign: bool  # the cell holds something that was never this gradebook's mark


def with_marks(data: bytes, gradebook: Gradebook, title: str) -> Upload:
    """Adds a column of that name to an export, or fills the one that it has for this homework.

    What was entered in the course system itself, such as an excuse, stays.
    """
    export = _Export(data)
    rows, width = _students_rows(export, gradebook.assignment.papers), len(export.head.cells)
    if not rows:
        raise InputError("none of the class is in this export", hint="Is it another course's?")
    column, maximum = _column_for(export, title, gradebook.assignment.out_of)
    its_heading, new = shown(export.head.text(column)), len(export.head.cells) > width
    entries, absent, scaled = [], [], ""
    for paper in gradebook.assignment.papers:
        if (mark := gradebook.mark_of(paper)) is None:
            continue
        if (row := rows.get(paper.code)) is None:
            absent.append(paper.student.name)
            continue
        scale, there = (maximum(row) or paper.out_of) / paper.out_of, row.text(column)
        ours = {round(m * scale, 2) for m in (mark, *gradebook.earlier_marks.get(paper.code, ()))}
        is_foreign = there not in _NO_MARK and number_in(there) not in ours
        entries.append(_Entry(paper.student.name, row, there, round(mark * scale, 2), is_foreign))
        scaled = f", scaled to its maximum, {written_mark(maximum(row))}" if scale != 1 else scaled
    if _are_of_another_homework(entries, gradebook):
        raise InputError(
            f"its column {its_heading} has other marks, and may be another homework's",
            hint="Name a new one with --column, or empty that one.",
        )
    notes = [f"The marks go into the export's {'new ' * new}column {its_heading}{scaled}."]
    has_commas = any(re.fullmatch("[0-9]+,[0-9]{1,2}", t) for row in export.body for t in row.texts)
    for name, row, there, mark, is_foreign in entries:
        if is_foreign:
            notes.append(
                f"In the export, {name} keeps {shown(there)}. The gradebook has "
                f"{written_mark(mark)}: to take that, empty the cell."
            )
        elif number_in(there) != mark:
            export.put(row, column, written_mark(mark, "," if has_commas else "."))
            if there not in _NO_MARK:
                notes.append(
                    f"In the export, {name} had {there}, and now has {written_mark(mark)}."
                )
    notes += [f"Not in the export, so without a mark there: {'; '.join(absent)}."] if absent else []
    kept = frozenset((each.name, each.there) for each in entries if each.is_foreign)
    return Upload(export.written(), notes, kept)


def _are_of_another_homework(entries: Sequence[_Entry], gradebook: Gradebook) -> bool:
    """Tells whether a column has other marks before any were given, or else mostly others."""
    others = [each.is_foreign for each in entries if number_in(each.there) is not None]
    if not any(gradebook.earlier_marks.values()):
        return any(others)
    return sum(others) > max(2, len(others) / 2)


def is_upload(data: bytes, gradebook: Gradebook, title: str | None = None) -> bool:
    """Tells whether a file is an export of this class, with the column of this title if given."""
    with suppress(InputError):
        export = _Export(data)
        width = len(export.head.cells)
        if title is not None:
            _column_for(export, title, gradebook.assignment.out_of)
        has_column = len(export.head.cells) == width
        return has_column and bool(_students_rows(export, gradebook.assignment.papers))
    return False


def checksum_of(data: bytes) -> str:
    """Gives a checksum of what an export says."""
    rows = sorted(repr(sorted(row.values)) for row in _Export(data).rows if any(row.texts))
    return sha256(repr(rows).encode()).hexdigest()


def first_lost(old: bytes, new: bytes) -> tuple[int, str] | None:
    """Finds a cell of one export, with its line, that another lacks. Rows may be in any order."""
    kept = {row.values for row in _Export(new).rows}
    for row in _Export(old).rows:
        if (own := row.values) not in kept and (lost := min((own - k for k in kept), key=len)):
            return row.line, row.text(min(k for k, _ in lost))
    return None


def _column_for(
    export: _Export, title: str, out_of: Fraction
) -> tuple[int, Callable[[_Row], Fraction | None]]:
    """Finds or adds the homework's column. Also gives the most that a row's cell there can be."""
    texts = export.head.texts
    headings = list(map(heading, texts))
    if last := next((k for k, each in enumerate(headings) if each in _MAXIMUM_GRADE), 0):
        return last - 1, lambda row: number_in(row.text(last))
    points = [
        row for row in export.body[:3] if any(heading(t) in _POINTS_ROW for t in row.texts[:3])
    ]
    named = [k for k, text in enumerate(texts) if headings[k] not in KNOWN and _names(text, title)]
    named = [k for k in named if texts[k] == title] or named
    if named[1:]:
        first, second, *_ = (shown(texts[k]) for k in named)
        raise InputError(
            f"both {first} and {second} may be the homework's column",
            hint="Give the whole heading with --column.",
        )
    if named:
        k = named[0]
        stated = _STATED_POINTS.search(texts[k])
        most = stated[1] if stated else points[0].text(k) if points else ""
        return k, partial(_for_any_row, number_in(most))
    is_brightspace = _LAST_COLUMN in headings
    k = headings.index(_LAST_COLUMN) if is_brightspace else len(texts)
    export.add_column(k, inert(title) + (" Points Grade" if is_brightspace else ""))
    for row in points:
        export.put(row, k, written_mark(out_of))
    return k, partial(_for_any_row, out_of)


def _names(text: str, title: str) -> bool:
    """Tells whether a heading names this title. Signs count only between digits, as in 1.1."""
    name = _AROUND_A_NAME.fullmatch(text.removeprefix("'"))
    assert name is not None
    wanted, *forms = (
        (heading(each), re.findall("[0-9]+", each))
        for each in (title, text, name["name"], name["name"].partition(": ")[2])
    )
    return wanted in forms


def _for_any_row(maximum: Fraction | None, row: _Row) -> Fraction | None:
    return maximum


def _students_rows(export: _Export, papers: Sequence[Paper]) -> dict[str, _Row]:
    """Finds each student's row: by an id under the same heading, by any other, and last by name."""
    by_line = {row.line: row for row in export.body}
    entries = [e for e in entries_of(re.sub(r"\r\n?", "\n", export.text), []) if e.line in by_line]
    listed = {entry.line: Student(entry.name, entry.id, entry.columns) for entry in entries}
    wanted, found = {paper.code: paper.student for paper in papers}, {}

    def under_headings(student: Student) -> set[object]:
        ids = ids_of(student)
        return {(heading(key), spelling(v)) for key, v in student.columns.items() if v in ids}

    def telling(student: Student) -> set[object]:
        # A short number is one system's own, and may be someone else's in another.
        return {spelling(v) for v in ids_of(student) if len(v) > 4}

    def name(student: Student) -> set[object]:
        return {spelling(student.name)}

    for keys_of in (under_headings, telling, name):
        lines, codes = _unshared(listed, keys_of), _unshared(wanted, keys_of)
        for key, code in codes.items():
            if (
                code in wanted
                and lines.get(key) in listed
                and not _differ(wanted[code], listed[lines[key]])
            ):
                found[code] = by_line[lines[key]]
                del wanted[code], listed[lines[key]]
    return found


def _unshared(
    students: Mapping[Any, Student], keys_of: Callable[[Student], set[object]]
) -> dict[object, Any]:
    """Maps each key that only one of some students has to that one."""
    keys = {place: keys_of(student) for place, student in students.items()}
    counts = Counter(key for own in keys.values() for key in own)
    return {key: place for place, own in keys.items() for key in own if counts[key] == 1}


def _differ(one: Student, other: Student) -> bool:
    """Tells whether two have ids of the same kinds, and none of those agree."""
    ids = [
        {heading(k): spelling(v) for k, v in s.columns.items() if v in ids_of(s)}
        for s in (one, other)
    ]
    shared = ids[0].keys() & ids[1].keys()
    return bool(shared) and all(ids[0][key] != ids[1][key] for key in shared)
