"""What students hand in, one file at a time or as the archive that a course page gives."""

from __future__ import annotations

import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import NamedTuple

from sagitta.formats.files import decoded
from sagitta.model.errors import InputError
from sagitta.teaching.tasks.model import Answers

FORMAT, VERSION = "sagitta-hand-in", 1
MOST_BYTES = 300_000
MOST_FILES, MOST_ARCHIVE_BYTES = 5_000, 200_000_000
MOST_RECORDS = 30  # in one part
_ZIP = b"PK\x03\x04"


class File(NamedTuple):
    name: str
    data: bytes
    trouble: str = ""  # why it could not be got at


class HandIn(NamedTuple):
    code: str
    name: str  # as the file has it, to tell whose a foreign one is
    saved: str
    answers: Answers


def unpacked(file: File) -> Iterator[File]:
    """An archive's files, or the file itself. No more of each is read than a hand-in can hold."""
    if not (file.data.startswith(_ZIP) and file.name.lower().endswith(".zip")):
        yield file
        return
    try:
        archive = zipfile.ZipFile(io.BytesIO(file.data))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        yield File(file.name, b"", "the archive is damaged")
        return
    members = [
        each for each in archive.infolist() if not (each.is_dir() or is_litter(each.filename))
    ]
    if len(members) > MOST_FILES:
        yield File(file.name, b"", f"the archive has more than {MOST_FILES:,} files")
        return
    for member in members:
        name = f"{file.name}/{member.filename}"
        try:
            with archive.open(member) as stream:
                yield File(name, stream.read(MOST_BYTES + 1))
        except (zipfile.BadZipFile, RuntimeError, ValueError, OSError, EOFError, zlib.error):
            yield File(name, b"", "it cannot be unpacked")


def is_litter(path: str) -> bool:
    """What a system leaves in folders and archives."""
    return bool(re.search(r"(^|/)(__MACOSX/|\.[^/.]|Thumbs\.db$|desktop\.ini$)", path))


def code_in(data: bytes) -> str:
    """Whose a damaged file was, if that much of it is left."""
    found = re.search(rb'"code": *"([0-9a-f]{16})"', data[:MOST_BYTES])
    return found[1].decode() if found else ""


def read_hand_in(file: File) -> HandIn:
    if file.trouble:
        raise InputError(file.trouble)
    if b"sagitta-worksheet" in file.data[:2000] and file.data.lstrip().startswith(b"<"):
        raise InputError(
            "it is the worksheet itself, which holds no answers",
            hint="Ask for the file that its Save button gives.",
        )
    if not file.data.strip():
        raise InputError("the file is empty")
    try:
        stored = json.loads(decoded(file.data)) if len(file.data) <= MOST_BYTES else None
    except (ValueError, RecursionError):
        stored = None
    if not isinstance(stored, dict) or stored.get("format") != FORMAT:
        raise InputError(
            "it is damaged"
            if FORMAT.encode() in file.data[:2000]
            else "it is no hand-in of Sagitta's"
        )
    version, answers = stored.get("version"), stored.get("answers")
    if isinstance(version, int) and version > VERSION:
        raise InputError(f"it is in a later format than version {VERSION}", hint="Upgrade Sagitta.")
    if version != VERSION or not (isinstance(stored.get("code"), str) and _are_answers(answers)):
        raise InputError("it is damaged")
    assert isinstance(answers, dict)
    texts = {
        part: [{key: str(value) for key, value in r.items()} for r in records]
        for part, records in answers.items()
    }
    return HandIn(stored["code"], str(stored.get("name", "")), str(stored.get("saved", "")), texts)


def _are_answers(answers: object) -> bool:
    def is_record(record: object) -> bool:
        return isinstance(record, dict) and all(
            isinstance(v, str | int | float) for v in record.values()
        )

    return isinstance(answers, dict) and all(
        isinstance(records, list) and len(records) <= MOST_RECORDS and all(map(is_record, records))
        for records in answers.values()
    )
