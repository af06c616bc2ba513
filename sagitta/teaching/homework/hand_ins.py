"""What students hand in, one file at a time or as the archive that a course page gives."""

import html
import io
import json
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256
from typing import NamedTuple

from sagitta.formats.files import decoded
from sagitta.formats.numbers import read_number
from sagitta.model.errors import InputError
from sagitta.stored.records import Heading, structured
from sagitta.teaching.homework.senders import SUBMISSION
from sagitta.teaching.homework.signatures import is_worksheet
from sagitta.teaching.tasks.task import MOST_RECORDS, Answers

FORMAT, VERSION = "sagitta-hand-in", 1
MOST_BYTES = 300_000
MOST_FILES, MOST_ARCHIVE_BYTES = 5_000, 200_000_000
MOST_OWN_FILES, MOST_OWN_ARCHIVE_BYTES = 500, 25_000_000  # of a student's own archive
_FEWEST_TO_COMPARE = 4  # numbers other than 0. Fewer may well be the same by chance.
_ZIP = b"PK\x03\x04"


class File(NamedTuple):
    """A file that was handed in, or why it could not be read."""

    name: str
    data: bytes
    trouble: str = ""  # why it could not be got at
    archive: str = ""  # that the teacher gave, if it came out of one
    handed_in_as: str = ""  # its path in that archive or folder, which a course page knows it by


class HandIn(NamedTuple):
    """A student's saved answers."""

    code: str
    name: str  # as the file has it, to tell whose a foreign one is
    saved: str  # as ISO 8601 writes it, or empty
    answers: Answers

    @property
    def is_empty(self) -> bool:
        """Whether nothing was filled in."""
        records = (record for part in self.answers.values() for record in part)
        return not any(text.strip() for r in records for key, text in r.items() if key != "kind")

    @property
    def fingerprint(self) -> str:
        """A hash that is equal for equal answers, however written. Empty for very few."""
        numbers, parts = 0, []
        for part, records in sorted(self.answers.items()):
            for record in records:
                values = {key: _value(text) for key, text in sorted(record.items())}
                if given := {key: value for key, value in values.items() if value not in ("", "0")}:
                    numbers += sum(any(map(str.isdigit, value)) for value in given.values())
                    parts.append((part, given))
        if numbers < _FEWEST_TO_COMPARE:
            return ""
        return sha256(json.dumps(parts).encode()).hexdigest()[:10]


def _value(text: str) -> str:
    """Gives an answer in one spelling, to compare it by."""
    with suppress(InputError):
        return str(read_number(text))
    return "".join(text.split()).casefold()


def unpacked(file: File) -> Iterator[File]:
    """Yields an archive's files, with those of archives in it, or any other file as it is."""
    if not is_archive(file.name) or not file.data.startswith(_ZIP):
        yield file
        return
    for member in members(file):
        waiting, unpacked_bytes = [member], 0
        path = member.name.removeprefix(f"{file.name}/")
        # A course page's archive holds many students, and a student's own is known by its name.
        known_as = file.handed_in_as if SUBMISSION.search(file.handed_in_as) else path
        while waiting:
            if not (is_archive((each := waiting.pop()).name) and each.data.startswith(_ZIP)):
                yield each._replace(archive=file.name, handed_in_as=known_as)
                continue
            for inner in members(each):
                # With a toll for each file, this ends even for an archive that holds itself.
                unpacked_bytes += len(inner.data) + MOST_OWN_ARCHIVE_BYTES // MOST_OWN_FILES
                if unpacked_bytes > 2 * MOST_OWN_ARCHIVE_BYTES:
                    yield File(each.name, b"", "the archive holds too much to be searched")
                    break
                waiting.append(inner)


def is_archive(name: str) -> bool:
    """Tells whether a file is a zip by its ending, since a Word file is a zip archive too."""
    return name.lower().endswith(".zip")


def members(file: File, most_bytes: int = MOST_BYTES) -> Iterator[File]:
    """Yields an archive's files, reading no more of each than a hand-in can hold."""
    if len(file.data) > MOST_ARCHIVE_BYTES:
        yield File(file.name, b"", f"the archive has more than {MOST_ARCHIVE_BYTES:,} bytes")
        return
    try:
        archive = zipfile.ZipFile(io.BytesIO(file.data))
    except Exception:  # zipfile and each of its decompressors raise errors of their own
        yield File(file.name, b"", "the archive is damaged")
        return
    listed = [
        each
        for each in archive.infolist()
        if not (each.filename.endswith("/") or is_litter(each.filename))
    ]
    if not 0 < len(listed) <= MOST_FILES:
        count = f"more than {MOST_FILES:,}" if listed else "no"
        yield File(file.name, b"", f"the archive has {count} files")
        return
    for member in listed:
        name = f"{file.name}/{member.filename}"
        most = MOST_OWN_ARCHIVE_BYTES if is_archive(name) else most_bytes
        if is_archive(name) and member.file_size > most:
            yield File(name, b"", f"the archive has more than {most:,} bytes")
            continue
        try:
            with archive.open(member) as stream:
                data = stream.read(most + 1)
        except Exception:
            yield File(name, b"", "it cannot be unpacked")
        else:
            yield File(name, data)


def is_litter(path: str) -> bool:
    """Tells whether a path is what a system leaves in folders and archives."""
    return bool(re.search(r"(^|/)(__MACOSX/|\.[^/.]|Thumbs\.db$|desktop\.ini$)", path))


def code_in(data: bytes) -> str:
    """Finds the paper's code in a damaged file, if that much of it is left."""
    found = re.search(rb'"code": *"([0-9a-f]{16})"', data[:MOST_BYTES])
    return found[1].decode() if found else ""


def read_hand_in(file: File) -> HandIn:
    """Reads a hand-in, or says why the file is none."""
    if file.trouble:
        raise InputError(file.trouble)
    if is_worksheet(file.data):
        raise InputError(
            "it is the worksheet itself, which holds no answers",
            hint="Ask for the file that its Save button gives.",
        )
    if not file.data.strip():
        raise InputError("the file is empty")
    try:
        stored = _json_in(decoded(file.data)) if len(file.data) <= MOST_BYTES else None
    except (ValueError, RecursionError):
        stored = None
    if not isinstance(stored, dict) or stored.get("format") != FORMAT:
        if FORMAT.encode() in file.data[:2000]:
            raise InputError("it is damaged")
        raise InputError("it is no hand-in of Sagitta's", code="stray")
    if (heading := structured(stored, Heading)) and heading.version > VERSION:
        raise InputError(f"it is in a later format than version {VERSION}", hint="Upgrade Sagitta.")
    found = structured(stored, _Stored) if heading and heading.version == VERSION else None
    if not found or any(len(records) > MOST_RECORDS for records in found.answers.values()):
        raise InputError("it is damaged")
    saved = re.match(r"[0-9]{4}-[-0-9T:.Z]{5,25}", found.saved)
    return HandIn(found.code, found.name, saved[0] if saved else "", found.answers)


@dataclass(frozen=True)
class _Stored:
    code: str
    answers: dict[str, list[dict[str, str]]]
    name: str = ""
    saved: str = ""


def _json_in(text: str) -> object:
    """Finds the JSON in a file, even pasted among other words or into a course page."""
    with suppress(ValueError):
        return json.loads(text)
    if text.lstrip().startswith("<"):
        text = html.unescape(re.sub(r"<[^<>]*+>", "", text))
    text = " ".join(text.replace("“", '"').replace("”", '"').split())
    start = re.search(rf'\{{ ?("code": ?"\w*", ?)?"format": ?"{FORMAT}"', text)
    return json.JSONDecoder().raw_decode(text, start.start())[0] if start else None
