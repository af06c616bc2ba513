"""The lines of a roster that name a student, whether it is a table or a list."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

from sagitta.formats.reading import shown
from sagitta.formats.tables.delimiters import DELIMITERS, best_delimiter, split_line
from sagitta.model.errors import InputError
from sagitta.teaching.homework import roster_words as words
from sagitta.teaching.homework.roster_words import EMAIL, heading

_MOST_TITLE_LINES, _MOST_COLUMNS, _LONGEST_LINE = 12, 1_000, 50_000
_ADDRESSEE = re.compile(rf'\s*+("[^"]*+"|[^<>@;"]*+)\s*+<({EMAIL.pattern})>|\s*+({EMAIL.pattern})')
_SHORT_NUMBER = re.compile(rf'"?([0-9]{{1,4}})"? *[{DELIMITERS}]')
_NUMBERING = re.compile(r"(?:[-*•]|[0-9]{1,3}[.)])\s+")


class RosterEntry(NamedTuple):
    """A student as one line of the roster gives them."""

    line: int
    name: str
    id: str
    columns: dict[str, str]


class _Record(NamedTuple):
    line: int
    cells: list[str]


def entries_of(text: str, notes: list[str]) -> Iterator[RosterEntry]:
    """Gives a roster's students, and adds a note for each line that is left out."""
    lines = text.split("\n")
    headings = cache(partial(_headings, lines))
    if (delimiter := best_delimiter(lambda mark: headings(mark)[0])) is None:
        return _from_a_list(lines, notes)
    above = headings(delimiter)[1]
    if any(map(str.strip, lines[:above])):
        notes.append(f"What stands above the headings, on line {above + 1}, is left out.")
    return _Table([""] * above + lines[above:], delimiter).entries(notes)


def _cells(line: str, delimiter: str) -> list[str]:
    """Splits a line into tidy cells."""
    return list(map(_tidy, split_line(line, delimiter)))


def _tidy(cell: str) -> str:
    """Removes a cell's control characters and extra spaces."""
    cell = re.sub("[\x00-\x1f\x7f-\x9f\u200b\ufeff]", " ", unicodedata.normalize("NFC", cell))
    return " ".join(cell.split())


def _is_like_an_id(cell: str) -> bool:
    """Tells whether a cell looks like a student number or an address."""
    return " " not in cell and bool(re.search("[0-9@]", cell))


def _left_out(line: int, text: str) -> str:
    """Writes the note that a line is taken to be no student."""
    return f"Line {line}, {shown(text)}, is taken to be no student."


def _headings(lines: Sequence[str], mark: str) -> tuple[float, int]:
    """Gives how well the likeliest row of headings is recognised under a delimiter, and its place.

    Failing known headings, that is a first line of words over a column of numbers or addresses.
    """
    found: list[tuple[float, int]] = [(0, 0)]
    for k, line in enumerate(lines[:_MOST_TITLE_LINES]):
        headings = (
            [] if EMAIL.search(line[:_LONGEST_LINE]) else list(map(heading, _cells(line, mark)))
        )
        known = words.KNOWN.intersection(headings)
        if len(known) > 1 or (
            known and not _may_be_a_name(lines, k, mark, headings.index(min(known)))
        ):
            found.append((len(known) - k / 100, k))  # of equals, the first
    filled = [k for k, line in enumerate(lines) if line.strip(DELIMITERS + " ")]
    head, *rows = [_cells(lines[k], mark) for k in filled[:20]] or [[]]
    for k, title in enumerate(head if head[1:] and not any(map(EMAIL.search, head)) else ()):
        below = [row[k] for row in rows if any(row[k : k + 1])]
        is_of_ids = 2 * len(below) > len(rows) and all(map(_is_like_an_id, below))
        if title and is_of_ids and not _is_like_an_id(title):
            found.append((0.5, filled[0]))
    return max(found)


def _may_be_a_name(lines: Sequence[str], k: int, mark: str, column: int) -> bool:
    """Tells whether a line's one known heading is rather part of a name, as in “One, Student”."""
    cells = _cells(lines[k], mark)
    below = next((_cells(line, mark) for line in lines[k + 1 :] if line.strip()), [])
    if cells[1:] and below[column : column + 1] == [cells[column]]:
        return True
    is_a_surname = cells[0] == "Student" and not heading(cells[-1]).startswith(words.OTHERS)
    is_with_a_comma = len(cells) == 2 and ", " in lines[k] and (column == 1 or is_a_surname)
    if any(map(str.strip, lines[:k])):
        return is_with_a_comma or heading(cells[column]) not in words.WHOLE_NAME
    return is_with_a_comma and not any(map(_is_like_an_id, (*cells, *below)))


def _no_names(line: int) -> InputError:
    """Makes the error for a table with no column of names."""
    return InputError(
        "no heading says which column has the names",
        line=line,
        hint="Head it “Name”, or use “First name” and “Last name”.",
    )


def _several_names(line: int) -> InputError:
    """Makes the error for students who stand side by side."""
    return InputError(
        "this line has several names, or columns with no heading",
        line=line,
        hint="Give one name a line, or head one column of names “Name”.",
    )


def _records(lines: list[str], delimiter: str) -> Iterator[_Record]:
    """Refuses a quotation mark that would swallow the students below it."""
    stream = io.StringIO("\n".join(lines))
    reader, line, width = csv.reader(stream, delimiter=delimiter, skipinitialspace=True), 1, 0
    try:
        for record in reader:
            if reader.line_num > line:
                own = lines[line - 1 : reader.line_num]
                next(csv.reader(own, delimiter=delimiter, skipinitialspace=True, strict=True))
                if width and sum(each.count(delimiter) >= width - 1 for each in own) > 1:
                    raise csv.Error
            elif reader.line_num == len(lines) - 1 and record and "\n" in record[-1]:
                raise csv.Error
            if any(cells := list(map(_tidy, record[:_MOST_COLUMNS]))):
                width = width or len(cells)
                yield _Record(line, cells)
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            "this line cannot be split into cells", line=line, hint="Close its quotation marks."
        ) from None


class _Table:
    """The reader of a roster with headings."""

    def __init__(self, lines: list[str], delimiter: str) -> None:
        self.lines = lines
        (self.line, self.head), *rows = _records(lines, delimiter)
        while not self.head[-1]:
            self.head.pop()
        self.headings = list(map(heading, self.head))
        parts = self._places(words.FIRST_NAME)[:1]
        parts += (self._places(words.LAST_NAME) or self._places(words.WHOLE_NAME))[:1]
        self.naming = parts if len(parts) == 2 else self._places(words.WHOLE_NAME)[:1] or parts
        self.naming += self._places(words.SECOND_SURNAME)[:1]
        if any(self.headings.count(self.headings[k]) > 1 for k in self.naming):
            raise _several_names(self.line)
        self.ids = self._places(words.IDS)
        # Two lists that are joined have their headings twice.
        width = len(self.head)
        self.rows = [self._aligned(row) for row in rows if row.cells[:width] != self.head]
        self.ids += self._ids_by_content()
        self.naming = self.naming or self._names_by_content()

    def _places(self, names: Sequence[str]) -> list[int]:
        """Gives the columns that have these headings."""
        return [self.headings.index(name) for name in names if name in self.headings]

    def _aligned(self, row: _Record) -> _Record:
        """Puts a row's cells under their headings, even if a name's comma is not quoted."""
        line, cells = row.line, row.cells + [""] * (len(self.head) + 1 - len(row.cells))
        if not any(cells[len(self.head) :]) or not self.naming:
            return _Record(line, cells)
        k = max(self.naming)
        while any(cells[len(self.head) :]) and not _is_like_an_id(cells[k + 1]):
            joined = f"{cells[k]}, {cells[k + 1]}"
            if len(self.head) > 1 and joined not in self.lines[line - 1]:
                break
            cells = [*cells[:k], joined, *cells[k + 2 :], ""]
        shifted = (cells[j] for j in self.ids if j > k and cells[j])
        if any(cells[len(self.head) :]) and not all(map(_is_like_an_id, shifted)):
            raise InputError(
                "this line has more cells than there are headings",
                line=line,
                hint="Put a name that has a comma in quotation marks.",
            )
        return _Record(line, cells)

    def _column(self, k: int) -> list[str]:
        """Lists a column's filled cells."""
        return [row.cells[k] for row in self.rows if row.cells[k]]

    def _unexplained(self) -> list[int]:
        """Lists the columns that most students fill, and whose headings are not known."""
        places = (k for k in range(len(self.head) + 1) if k not in (*self.naming, *self.ids))
        return [k for k in places if 2 * len(self._column(k)) > len(self.rows)]

    def _ids_by_content(self) -> list[int]:
        """Finds the columns of email addresses, or else of student numbers, under any heading."""
        columns = {k: self._column(k) for k in self._unexplained()}
        distinct = {k: cells for k, cells in columns.items() if 2 * len(set(cells)) > len(cells)}
        emails = [k for k, cells in distinct.items() if all(map(EMAIL.fullmatch, cells))]
        numbers = [k for k, c in distinct.items() if all(map(words.LONG_NUMBER.fullmatch, c))]
        return emails[:1] + ([] if self.ids else numbers[:1])

    def _names_by_content(self) -> list[int]:
        """Finds the column of names by its content."""
        columns = {k: self._column(k) for k in self._unexplained()}
        worded = [
            k
            for k, cells in columns.items()
            if not any(_is_like_an_id(cell) or cell[0].isdigit() for cell in cells)
        ]
        if self._places(words.IDS):  # which can do for names
            return [k for k in worded if all(" " in cell for cell in columns[k])][:1]
        if len(worded) != 1:
            raise _no_names(self.line)
        return worded

    def entries(self, notes: list[str]) -> Iterator[RosterEntry]:
        """Yields the students, and notes the lines that are none."""
        kept = sorted({*self.naming, *self.ids, *self._places(words.ALSO_KEPT)})
        titles = {k: "".join(self.head[k : k + 1]) or f"Column {k + 1}" for k in kept}
        have_begun = False
        for line, cells in self.rows:
            id_ = self._id(line, cells)
            name = " ".join(filter(None, (cells[k] for k in self.naming))) or id_
            if not name and "Posting" in "".join(cells):  # Canvas
                continue
            if not name:
                notes.append(f"Line {line} has no name, and is left out.")
            elif self._is_student(name, id_, cells) and (have_begun or not self._is_subhead(cells)):
                have_begun = True
                yield RosterEntry(line, name, id_, {titles[k]: cells[k] for k in kept})
            elif heading(name):
                notes.append(_left_out(line, name))

    def _id(self, line: int, cells: list[str]) -> str:
        """Gives a row's id, and refuses one that a spreadsheet has rounded."""
        ids = [cells[k] for k in self.ids if heading(cells[k]) not in words.NO_ID]
        if ids and words.ROUNDED_NUMBER.fullmatch(ids[0]):
            raise InputError(
                f"a spreadsheet has rounded this id to {ids[0]}",
                line=line,
                hint="Give the file as it was downloaded, or format the column as text.",
            )
        return ids[0] if ids else ""

    def _is_student(self, name: str, id_: str, cells: list[str]) -> bool:
        """Tells whether a row is a student, and no teacher, test student or remark."""
        roles = (cells[k] for k in self._places(words.ROLES))
        if any(map(words.NO_STUDENT.fullmatch, roles)) or words.says_no_student(name):
            return False
        is_remark = words.is_no_name(name) and (id_ in ("", name) or id_.isdecimal())
        is_surname = id_.isdecimal() and id_ != name and int(id_[:9]) > len(self.rows)
        is_surname &= "total" not in heading(name)  # a spreadsheet may sum the ids
        return not (words.is_test_student(name) or (is_remark and not is_surname))

    def _is_subhead(self, cells: list[str]) -> bool:
        """Tells whether a row is figures just under the headings, as Classroom's dates are."""
        if len(self.naming) < 2 or not any(map(self._column, self.ids)):
            return False
        lacks_all = not any(cells[k] for k in (*self.ids, max(self.naming)))
        return lacks_all and any(map(str.isdigit, "".join(cells[1:])))


def _from_a_list(lines: list[str], notes: list[str]) -> Iterator[RosterEntry]:
    """Reads a name a line, as in “Noether, Emmy”. An address or a long number is an id."""
    filled = [(k, line) for k, line in enumerate(lines, 1) if line.strip(DELIMITERS + " ")]
    titles = _count_titles([text for _, text in filled[:20]])
    for place, (line, written) in enumerate(filled):
        if addressees := _addressees(written):
            yield from (_entry(line, each) for each in addressees)
            continue
        entry = _entry(line, written[:_LONGEST_LINE])
        commas = max(map(entry.name.count, DELIMITERS))
        is_crowded = place == 0 and commas > (2 if filled[1:] else 1) and "@" not in written
        if is_crowded or _is_of_groups(entry.name):
            raise _several_names(line)
        if words.says_no_student(entry.name) or (
            not entry.id
            and (words.is_no_name(entry.name) or written.startswith("#") or place < titles)
        ):
            notes += [_left_out(line, entry.name)] if heading(entry.name) else []
        else:
            yield entry


def _is_of_groups(text: str) -> bool:
    """Tells whether a line is like “Group 1, Group 2”, or “Team 1: Ana Ruiz, Bo Li”."""
    cells = re.split(f"[{DELIMITERS}:]", text)
    groups = [bool(words.GROUP.fullmatch(cell.strip())) for cell in cells]
    return groups[0] and (sum(groups) > 1 or (":" in text and len(cells) > 2))


def _count_titles(lines: Sequence[str]) -> int:
    """Counts a list's first lines that are titles, such as “MATH 301” or “Name Email”."""
    first, *others = [_entry(0, text[:_LONGEST_LINE]).columns["Name"] for text in lines] or [""]
    if first and all(heading(word) in words.KNOWN for word in first.split()):
        return int(bool(others))
    has_digits = [bool(re.search("[0-9]", name)) for name in (first, *others)]
    count = [*has_digits, False].index(False)
    pairs = zip(others[count:], has_digits[count + 1 :], strict=True)
    are_names = all(words.is_no_name(name) for name, is_odd in pairs if is_odd)
    return count if are_names and len(lines) - count > 1 else 0


def _addressees(line: str) -> list[str]:
    """Lists the students of a line that was copied from an email's header, if it was."""
    found, end = [], 0
    while match := _ADDRESSEE.match(line, end):
        found.append(match[0])
        end = match.end() + line.startswith((",", ";"), match.end())
    return found if found[1:] and not line[end:].strip() else []


def _entry(line: int, written: str) -> RosterEntry:
    """Reads one student's name and id from a line."""
    written, columns = written.strip(), {}
    if numbering := _NUMBERING.match(written):
        written = written[numbering.end() :]
    if "@" in written and (email := EMAIL.search(written)):
        columns["Email"] = email[0]
        written = re.sub(rf"[<(]?{re.escape(email[0])}[>)]?", "", written)
    cells = re.split(r'[\s,;|"()]+', written)
    if number := next(filter(words.LONG_NUMBER.fullmatch, cells), ""):
        columns["ID"] = number
        written = re.sub(rf"\(?{re.escape(number)}\)?", "", written)
    if short := _SHORT_NUMBER.match(written):
        written = written[short.end() :]
        if len(short[1]) > 2 and not number:  # or else it only counts the lines
            columns["ID"] = short[1]
    name = _tidy(written.replace('""', "")).strip(",;| ")
    if re.fullmatch(r'"[^"]*"([,; ]+"[^"]*")*', name) or name.count('"') == 1:
        name = name.replace('"', "").strip(",; ")
    id_ = next(iter(columns.values()), "")
    return RosterEntry(line, name or id_, id_, {"Name": name} | columns)
