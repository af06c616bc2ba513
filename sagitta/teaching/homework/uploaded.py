"""The marks that have gone into uploads, by which a course system's cell is known for Sagitta's."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass

from sagitta.stored.records import structured
from sagitta.teaching.homework.course_export import checksum_of
from sagitta.teaching.homework.gradebook import Gradebook, number_in

FILENAME, FORMAT, VERSION = "uploaded.json", "sagitta-uploaded", 1


@dataclass(frozen=True)
class _Stored:
    format: str
    version: int
    marks: dict[str, list[str]]  # by the stem of a student's paper
    checksum: str = ""  # of the last upload


def _read(data: bytes) -> _Stored | None:
    with suppress(ValueError, RecursionError):
        stored = structured(json.loads(data), _Stored)
        return stored if stored and (stored.format, stored.version) == (FORMAT, VERSION) else None
    return None


def is_record(data: bytes) -> bool:
    """Tells whether a file is such a record."""
    return _read(data) is not None


def recall(gradebook: Gradebook, data: bytes) -> None:
    """Adds a record's marks to the gradebook's earlier ones."""
    marks = gradebook.assignment.by_present_stems(stored.marks if (stored := _read(data)) else {})
    for paper in gradebook.assignment.papers:
        found = map(number_in, marks.get(paper.stem, ()))
        gradebook.earlier_marks.setdefault(paper.code, set()).update(
            mark for mark in found if mark is not None
        )


def is_last_upload(upload: bytes, record: bytes) -> bool:
    """Tells whether an upload still says what it did when a record was written."""
    return (stored := _read(record)) is not None and stored.checksum == checksum_of(upload)


def written(gradebook: Gradebook, upload: bytes) -> str:
    """Writes the record of a gradebook's marks, present and earlier, and of their upload."""
    marks = {}
    for paper in gradebook.assignment.papers:
        ever = {gradebook.mark_of(paper), *gradebook.earlier_marks.get(paper.code, ())}
        marks[paper.stem] = sorted(str(mark) for mark in ever if mark is not None)
    stored = _Stored(FORMAT, VERSION, marks, checksum_of(upload))
    return json.dumps(asdict(stored), indent=1) + "\n"
