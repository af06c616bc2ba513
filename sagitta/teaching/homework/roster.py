"""Who is in the class: a CSV as Moodle or Canvas saves it, or a list of names."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from sagitta.formats.files import decoded
from sagitta.formats.reading import shown
from sagitta.model.errors import InputError
from sagitta.teaching.homework.roster_lines import RosterEntry, entries_of

MOST_STUDENTS = 500
MOST_BYTES = 5_000_000
LONGEST_CELL = 200
_MOST_LINES = 10 * MOST_STUDENTS


@dataclass(frozen=True)
class Student:
    """A student's name, what identifies them, and their cells in the roster."""

    name: str
    identity: str  # unique, and the same in a later roster of this class
    columns: dict[str, str] = field(hash=False)  # what the gradebook gives back


@dataclass(frozen=True)
class Roster:
    """A class's students, and the notes on reading them."""

    students: tuple[Student, ...]
    notes: tuple[str, ...]

    def as_known_in(self, earlier: Sequence[Student]) -> Roster:
        """Gives the roster in which whoever was known by name alone keeps that identity."""
        identities = {each.identity for each in self.students}
        by_name: dict[frozenset[str], list[str]] = {}
        for each in earlier:
            if each.identity not in identities and _words(each.identity) == _words(each.name):
                by_name.setdefault(_words(each.name), []).append(each.identity)
        known = {each.identity for each in earlier}
        students = (
            replace(each, identity=found.pop(0))
            if each.identity not in known and (found := by_name.get(_words(each.name)))
            else each
            for each in self.students
        )
        return Roster(tuple(students), self.notes)


def _words(name: str) -> frozenset[str]:
    """Gives a name's words of letters, without what tells namesakes apart."""
    return frozenset(re.findall(r"\b[^\W\d]+\b", name.partition(" (")[0].casefold()))


def read_roster(data: bytes | str) -> Roster:
    """Reads a class's students from a table or a list of names."""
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
    if len(re.findall(r"(?m)^[^\w\n]*+\w", text)) > _MOST_LINES:
        raise InputError(f"a roster has at most {MOST_STUDENTS} students", code="limit")
    notes: list[str] = []
    students: list[Student] = []
    seen: dict[str, list[RosterEntry]] = {}
    for entry in entries_of(text, notes):
        line, name = entry.line, entry.name
        if max(map(len, (name, *entry.columns.values()))) > LONGEST_CELL:
            raise InputError(f"a name or an id is longer than {LONGEST_CELL} characters", line=line)
        identity = (entry.id or name).casefold()
        alike = seen.setdefault(identity, [])
        if entry.id and any(_is_the_same(entry, other) for other in alike):
            notes.append(f"Line {line} repeats {shown(name)}, who gets one problem.")
            continue
        if alike:
            notes.append(
                f"Line {line}: there is another {shown(entry.id or name)}. Each gets a problem."
            )
            identity += f" #{len(alike) + 1}"
            name += "" if entry.id else f" ({len(alike) + 1})"
        alike.append(entry)
        students.append(Student(name, identity, entry.columns))
        if len(students) > MOST_STUDENTS:
            raise InputError(
                f"a roster has at most {MOST_STUDENTS} students", line=line, code="limit"
            )
    if not students:
        raise InputError("the roster names no student", hint=hint)
    return Roster(_told_apart(students), tuple(notes))


def _is_the_same(entry: RosterEntry, other: RosterEntry) -> bool:
    """Tells whether two lines are one student, listed for two sections."""
    return all(
        value.casefold() == other.columns.get(key, "").casefold()
        for key, value in entry.columns.items()
        if value and key.casefold() != "section"
    )


def _told_apart(students: list[Student]) -> tuple[Student, ...]:
    """Marks follow a file, so namesakes must not get each other's."""
    names = Counter(each.name.casefold() for each in students)
    return tuple(
        replace(each, name=f"{each.name} ({each.identity})")
        if names[each.name.casefold()] > 1
        else each
        for each in students
    )
