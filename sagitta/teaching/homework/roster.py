"""Who is in the class: a CSV as Moodle or Canvas saves it, or a list of names."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from sagitta.formats.files import decoded
from sagitta.formats.reading import shown
from sagitta.model.errors import InputError

MOST_STUDENTS = 500
MOST_BYTES = 5_000_000
LONGEST_CELL = 200
_DELIMITERS = ",;\t"
# Headings, without case, accents or spaces. Moodle writes them in its user's language.
_WHOLE = (
    "student",
    "fullname",
    "name",
    "studentname",
    "vollstandigername",
    "nomcomplet",
    "nombrecompleto",
    "names",
    "students",
)
_FIRST = ("firstname", "givenname", "forename", "vorname", "prenom", "nombre", "voornaam", "nome")
_LAST = (
    "lastname",
    "surname",
    "familyname",
    "nachname",
    "nom",
    "nomdefamille",
    "apellidos",
    "apellido",
    "achternaam",
    "cognome",
    "sobrenome",
)
_IDS = (
    "identifier",
    "id",
    "idnumber",
    "studentid",
    "studentnumber",
    "sisuserid",
    "sisloginid",
    "username",
    "loginid",
    "emailaddress",
    "email",
    "emailadresse",
    "adressedecourriel",
    "direcciondecorreo",
    "matrikelnummer",
)
_ALSO_KEPT = ("integrationid", "section")  # Canvas wants them back
_KNOWN = frozenset((*_WHOLE, *_FIRST, *_LAST, *_IDS))
_NO_STUDENTS = ("", "pointspossible", "studenttest", "teststudent", "total")
_MOST_TITLE_LINES = 12


@dataclass(frozen=True)
class Student:
    name: str
    identity: str  # unique, and the same in a later roster of this class
    columns: dict[str, str] = field(hash=False)  # what the gradebook gives back


@dataclass(frozen=True)
class Roster:
    students: tuple[Student, ...]
    notes: tuple[str, ...]


def read_roster(data: bytes | str) -> Roster:
    if len(data) > MOST_BYTES:
        raise InputError(f"a roster has at most {MOST_BYTES:,} bytes", code="limit")
    hint = "Save it as CSV, or give one name a line."
    if isinstance(data, bytes) and data.startswith(b"PK\x03\x04"):
        raise InputError("the roster is a workbook or an archive", hint=hint)
    try:
        text = decoded(data) if isinstance(data, bytes) else data
    except InputError as error:
        raise InputError(error.cause, hint=hint) from None
    text = re.sub(r"\r\n?", "\n", text).removeprefix("\ufeff")
    text = re.sub(r'\A"?sep=."?\n', "\n", text)
    notes: list[str] = []
    students: list[Student] = []
    seen = Counter[str]()
    for line, name, number, columns in _from_a_table(text, notes) or _from_a_list(text):
        if max(map(len, (name, *columns.values()))) > LONGEST_CELL:
            raise InputError(f"a name or an id is longer than {LONGEST_CELL} characters", line=line)
        identity = (number or name).casefold()
        if (
            seen[identity]
            and any((s.identity, s.columns) == (identity, columns) for s in students)
            and number
        ):
            notes.append(f"Line {line} repeats {shown(name)}, who gets one problem.")
            continue
        if seen[identity]:
            notes.append(
                f"Line {line}: there is another {shown(number or name)}. Each gets a problem."
            )
            name += f" ({seen[identity] + 1})" * (not number)
        seen[identity] += 1
        students.append(
            Student(name, identity + f" #{seen[identity]}" * (seen[identity] > 1), columns)
        )
        if len(students) > MOST_STUDENTS:
            raise InputError(
                f"a roster has at most {MOST_STUDENTS} students", line=line, code="limit"
            )
    if not students:
        raise InputError("the roster names no student", hint=hint)
    return Roster(_told_apart(students), tuple(notes))


def _told_apart(students: list[Student]) -> tuple[Student, ...]:
    """Marks follow a file, so namesakes must not get each other's."""
    names = Counter(each.name.casefold() for each in students)
    return tuple(
        replace(each, name=f"{each.name} ({each.identity})")
        if names[each.name.casefold()] > 1
        else each
        for each in students
    )


Entry = tuple[int, str, str, dict[str, str]]  # line, name, id, columns


def _tidy(cell: str) -> str:
    return " ".join(
        re.sub("[\x00-\x1f\x7f\u200b]", " ", unicodedata.normalize("NFC", cell)).split()
    )


def _heading(cell: str) -> str:
    return re.sub(r"\(s\)|[\W_\u0300-\u036f]", "", unicodedata.normalize("NFKD", cell).casefold())


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader, line = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True), 1
    try:
        for record in reader:
            if reader.line_num > line and delimiter in "".join(
                c for c in record if c.count("\n") > 1
            ):
                raise csv.Error
            if any(cells := list(map(_tidy, record))):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            "this line cannot be split into cells", line=line, hint="Close its quotation marks."
        ) from None


def _heading_line(text: str) -> tuple[int, str, list[str]] | None:
    """Its place, its delimiter and its headings. Below a title, one alone may be a name."""
    lines = text.split("\n", _MOST_TITLE_LINES)[:_MOST_TITLE_LINES]
    for k, line in enumerate(lines):
        splits = (
            (
                mark,
                [_heading(cell) for cell in next(csv.reader([line[:20_000]], delimiter=mark), [])],
            )
            for mark in _DELIMITERS
        )
        delimiter, headings = max(splits, key=lambda pair: len(_KNOWN.intersection(pair[1])))
        if len(_KNOWN.intersection(headings)) > any(map(str.strip, lines[:k])):
            return k, delimiter, headings
    return None


def _from_a_table(text: str, notes: list[str]) -> Iterator[Entry] | None:
    """None unless one of the first lines has headings that are known."""
    if (found := _heading_line(text)) is None:
        return None
    above, delimiter, headings = found
    if any(map(str.strip, text.split("\n")[:above])):
        notes.append(f"What stands above the headings, on line {above + 1}, is left out.")

    def places(names: tuple[str, ...]) -> list[int]:
        return [headings.index(name) for name in names if name in headings]

    parts = places(_FIRST)[:1] + (places(_LAST) or places(_WHOLE))[:1]
    naming = (parts if len(parts) == 2 else places(_WHOLE)[:1] or parts) or places(_IDS)[:1]
    kept = sorted({*naming, *places(_IDS), *places(_ALSO_KEPT)})

    def entries() -> Iterator[Entry]:
        (_, head), *rows = _records("\n" * above + text.split("\n", above)[-1], delimiter)
        for line, record in rows:
            cells = record + [""] * len(head)
            number = next((cells[k] for k in places(_IDS) if cells[k]), "")
            name = " ".join(filter(None, (cells[k] for k in naming))) or number
            if _heading(name) not in _NO_STUDENTS:
                yield line, name, number, {head[k]: cells[k] for k in kept}
            elif not name and "Posting" not in "".join(cells):
                notes.append(f"Line {line} has no name, and is left out.")

    return entries()


def _from_a_list(text: str) -> Iterator[Entry]:
    """A comma belongs to the name, as in “Noether, Emmy”. An email address is an id."""
    lines = text.split("\n")
    first = next((each for each in lines if each.strip()), "")
    if "@" not in first and (
        max(map(first.count, _DELIMITERS)) > 2 or (re.search("[,;\t]", first) and "@" in text)
    ):
        raise InputError(
            "no heading says which column has the names",
            line=lines.index(first) + 1,
            hint="Head it “Name”, or use “First name” and “Last name”.",
        )
    for line, written in enumerate(lines, 1):
        email = re.search(
            r"[^\s,;<>\"]{1,100}@[^\s,;<>\"]{1,100}\.\w+", written[: 5 * LONGEST_CELL]
        )
        rest = written.replace(f"<{email[0]}>", "").replace(email[0], "") if email else written
        name = _tidy(rest).strip(",; ")
        if re.fullmatch(r'"[^"]*"([,; ]+"[^"]*")*', name):
            name = name.replace('"', "").strip(",; ")
        if email:
            yield line, name or email[0], email[0], {"Name": name, "Email": email[0]}
        elif _heading(name):
            yield line, name, "", {"Name": name}
