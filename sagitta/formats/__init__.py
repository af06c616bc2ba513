"""Problems from text and files, and back. docs/formats.md describes each format.

The readers are imported on first use, so that a command which reads nothing does not pay for them.
"""

from collections.abc import Sequence

from sagitta.formats.numbers import read_number
from sagitta.formats.reading import Reading, Written
from sagitta.formats.saved import problem_from_dict, problem_to_dict, write_json
from sagitta.formats.solvers.writers import write_lp, write_mps
from sagitta.model.problem import TYPED, Problem

__all__ = [
    "Reading",
    "Written",
    "add_nonnegativity",
    "amend_text",
    "dash_readings",
    "problem_from_dict",
    "problem_to_dict",
    "read_bytes",
    "read_number",
    "read_text",
    "sheets_to_pick",
    "text_of",
    "write_csv",
    "write_json",
    "write_lp",
    "write_mps",
    "write_text",
]


def read_text(
    text: str, *, name: str = TYPED, relax: bool = False, lenient: bool = False
) -> Reading:
    """Reads typed or pasted text in any format.

    With `relax`, integer variables become continuous. With `lenient`, a doubt is only a note.
    """
    from sagitta.formats.text import check_length, read_any_text

    check_length(text)
    reading = read_any_text(text, name, lenient=lenient)
    return reading.relaxed() if relax else reading


def dash_readings(text: str) -> tuple[str, str]:
    """Rewrites text that has doubtful dashes: once as bullets, and once as minus signs."""
    from sagitta.formats.typed import reader

    return reader.dash_readings(text)


def read_bytes(
    data: bytes, filename: str, *, relax: bool = False, sheet: str | None = None
) -> Reading:
    """Reads a problem from a file's content. The filename only names it, and is never opened."""
    from sagitta.formats.files import read_file

    reading = read_file(data, filename, sheet)
    return reading.relaxed() if relax else reading


def sheets_to_pick(data: bytes) -> list[str]:
    """Lists the sheets with a model, if the file is a workbook with several."""
    from sagitta.formats import files

    return files.sheets_to_pick(data)


def text_of(data: bytes) -> str:
    """Decodes a text file, unpacking it first if it is gzipped."""
    from sagitta.formats import files

    return files.decoded(files.unpacked(data))


def add_nonnegativity(text: str, names: Sequence[str]) -> str:
    """Adds a bound ≥ 0 on each of these variables to the text, and keeps everything else."""
    from sagitta.formats import nonnegativity

    return nonnegativity.add_nonnegativity(text, names)


def amend_text(text: str, reading: Reading, problem: Problem) -> str:
    """Changes the text that gave `reading` as little as will make it read as `problem`."""
    from sagitta.formats import amending

    return amending.amend_text(text, reading, problem)


def write_text(problem: Problem) -> str:
    """Writes typed notation, one constraint a line, that reads back to the same problem."""
    from sagitta.formats.typed import writer

    return writer.write_text(problem)


def write_csv(problem: Problem) -> Written:
    """Writes a problem as a table of coefficients."""
    from sagitta.formats.tables import writer

    return writer.write_csv(problem)
