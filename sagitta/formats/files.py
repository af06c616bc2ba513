"""A file's bytes to a problem: compression, workbooks and encodings."""

import gzip
import io
import re
import zlib
from contextlib import suppress
from dataclasses import replace

from charset_normalizer import CharsetMatch, from_bytes

from sagitta.formats.reading import Reading
from sagitta.formats.text import read_any_text
from sagitta.model import limits
from sagitta.model.errors import InputError

_ZIP = b"PK\x03\x04"
_ENCODINGS = {"utf_8": 0, "utf_32": 0, "utf_16": 0, "cp1252": 1, "utf_16_le": 2, "utf_16_be": 2}
_UNMARKED = ("utf_16_le", "utf_16_be")
_OTHER_KINDS = {
    b"\xd0\xcf\x11\xe0": ("an old or a password-protected Office file", "Save it as .xlsx or CSV."),
    b"%PDF": ("a PDF file", "Copy the problem from it and paste it as text."),
    b"{\\rtf": ("a rich-text file", "Save it as plain text."),
    b"BZh9": ("compressed with bzip2", "Unpack it first, or use gzip."),
    b"\xfd7zXZ": ("compressed with xz", "Unpack it first, or use gzip."),
}


def read_file(data: bytes, filename: str, sheet: str | None = None) -> Reading:
    """Reads a problem from a file's bytes, in any format."""
    base = re.sub(r"(?i)\.gz$", "", re.split(r"[/\\]", filename)[-1])
    stem, _, ending = base.rpartition(".") if "." in base[1:] else (base, "", "")
    name = "stdin" if filename == "-" else stem
    try:
        data = unpacked(data)
        if not data:
            raise InputError("the file is empty", hint="Save the problem in it first.")
        if data.startswith(_ZIP):
            from sagitta.formats.tables.workbook import read_workbook

            return read_workbook(data, sheet).finish(name)
        if sheet is not None:
            raise InputError("only a workbook has sheets to pick from", hint="Name no sheet.")
        reading = read_any_text(decoded(data), name, ending.lower())
    except InputError as error:
        error.source = filename
        raise
    return replace(reading, problem=replace(reading.problem, name=name))


def sheets_to_pick(data: bytes) -> list[str]:
    """Lists the sheets with a model, if the file is a workbook with several."""
    with suppress(InputError):  # which reading the file tells
        if (data := unpacked(data)).startswith(_ZIP):
            from sagitta.formats.tables.workbook import model_sheets

            return titles if (titles := model_sheets(data))[1:] else []
    return []


def unpacked(data: bytes) -> bytes:
    """Unpacks gzipped bytes, and refuses a file past the size limit."""
    after = ""
    if data.startswith(b"\x1f\x8b") and len(data) <= limits.FILE_BYTES:
        try:
            with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
                data, after = stream.read(limits.FILE_BYTES + 1), " once unpacked"
        except (OSError, EOFError, zlib.error):
            raise InputError(
                "the gzip file is damaged or cut short", hint="Pack it again."
            ) from None
    if len(data) > limits.FILE_BYTES:
        raise InputError(
            f"the file has more than {limits.FILE_BYTES:,} bytes{after}, which is the limit",
            hint="Use a smaller problem.",
            code="limit",
        )
    return data


def decoded(data: bytes) -> str:
    """Gives a text file's text."""
    return str(decoding_of(data)).rstrip("\0\x1a")


def decoding_of(data: bytes) -> CharsetMatch:
    """Finds a text file's encoding."""
    for start, (kind, hint) in _OTHER_KINDS.items():
        if data.startswith(start):
            raise InputError(f"this file is {kind}", hint=hint)
    # Any bytes read as UTF-16 with no mark, and real text in it has zeros: in its commas at least.
    has_zeros = data.count(0) > max(1, len(data) / 40)
    tried = [name for name in _ENCODINGS if has_zeros or name not in _UNMARKED]
    matches = from_bytes(data, cp_isolation=tried, threshold=100, preemptive_behaviour=False)
    # By its own ranking, the library takes “4×x − 2·y” in UTF-8 for Windows-1252.
    for match in sorted(matches, key=_unlikeliness):
        if not re.search("[\0-\x08]", str(match).rstrip("\0\x1a")):
            return match
    raise InputError(
        "this file is not text in UTF-8, UTF-16 or Windows-1252",
        hint="Bring typed text, MPS, LP, JSON, CSV or xlsx.",
    )


def _unlikeliness(match: CharsetMatch) -> tuple[int, int]:
    """Ranks a possible decoding, the likeliest first."""
    return _ENCODINGS[match.encoding], -sum(map(str.isascii, str(match)[:200]))
