"""Any text to a problem: the limit on its size, then the reader for its format."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from sagitta.formats.detect import format_of
from sagitta.formats.draft import ProblemDraft
from sagitta.formats.reading import (
    RELATION,
    OffsetError,
    Reading,
    blank,
    locating,
    place,
    with_plain_breaks,
)
from sagitta.formats.saved import read_json
from sagitta.formats.solvers.foreign import refuse_foreign, without_programs
from sagitta.formats.solvers.mps import read_mps
from sagitta.formats.tables.grid import delimiter_of, likeliest_delimiter, rows_of
from sagitta.formats.tables.reader import read_table
from sagitta.model import limits
from sagitta.model.errors import InputError

_DIALECTS = {
    "ampl": "AMPL",
    "cplex": "CPLEX LP",
    "lindo": "LINDO",
    "lingo": "LINGO",
    "lp_solve": "lp_solve",
    "pulp": "PuLP",
}
_ROW_OF_CELLS = re.compile(r"(?m)^[^\W\d][\w ]{0,60}(?:[,;\t] ?[0-9.]{1,20}){3,200}\s*$")
_SIGN = "[-+−–—=*]"
_RUN_OF_SIGNS = re.compile(rf"(?<!{_SIGN})(?<!{_SIGN} ){_SIGN}(?: ?{_SIGN}){{{limits.SIGNS}}}")


def check_length(text: str) -> None:
    """Refuses a text past the limit on length."""
    if len(text) > limits.TEXT_CHARACTERS:
        raise InputError(
            f"the text is longer than {limits.TEXT_CHARACTERS:,} characters, which is the limit",
            line=1,
            column=1,
            hint="Bring a large problem as an MPS or LP file.",
            code="limit",
        )


def read_any_text(text: str, name: str, ending: str = "", *, lenient: bool = False) -> Reading:
    """Reads a problem from text, in whichever format it is."""
    text = text.removeprefix("\ufeff")
    has_programs = False
    if "```" in text:  # a fence that came along from a chat or a web page
        has_programs = (rest := without_programs(text)) != text
        text = re.sub(r"(?m)^```\w*", blank, rest)
    with locating(text):
        format = format_of(with_plain_breaks(text), ending)
        if format == "json":
            return read_json(text, name)
        if format != "table":
            text = with_plain_breaks(text)
        if format == "mps":
            return read_mps(text).finish(name)
        if format != "table" and (signs := _RUN_OF_SIGNS.search(text)):
            cause = f"more than {limits.SIGNS:,} signs stand in a row, which is the limit"
            raise OffsetError(cause, signs.start(), "Remove them.", code="limit")
        refuse_foreign(text)
        if format == "table" or (format == "typed" and _may_be_cells(text, ending)):
            draft = _table_or_typed(text)
        elif format == "typed":
            draft = _typed(text)
        else:
            draft = _dialect_or_typed(text, format, ending)
        if has_programs:
            draft.note("The program is left out, and only the formulas around it are read.")
        return draft.finish(name, text, lenient=lenient)


def _may_be_cells(text: str, ending: str) -> bool:
    """Tells whether a text may be a table, though it has no column of relations."""
    if ending in ("csv", "tsv"):
        return True
    return not RELATION.search(text) and bool(_ROW_OF_CELLS.search(text))


def _typed(text: str) -> ProblemDraft:
    """Reads typed notation."""
    from sagitta.formats.typed.reader import read_typed

    check_length(text)
    draft = read_typed(text)
    if letter := re.search(r"[=≥≤]\s*([oO])\s*(?:[;,.]|$)", text, re.MULTILINE):
        draft.note(f"The letter {letter[1]} is read as a variable. For zero, type the digit 0.")
    return draft


def _table_or_typed(text: str) -> ProblemDraft:
    """Reads a table, or else typed text, which may look like one or be saved as CSV."""
    delimiter = delimiter_of(text) or likeliest_delimiter(text)
    try:
        return read_table(rows_of(text, delimiter), delimiter)
    except InputError as error:
        with suppress(InputError):
            if error.code != "limit":
                return _typed(text)
        raise


def _dialect_or_typed(text: str, format: str, ending: str) -> ProblemDraft:
    """Reads a solver's dialect, or else typed text that borrows its `max:` or `END`."""
    from sagitta.formats.solvers import ampl, cplex, lindo, lingo, lp_solve, pulp
    from sagitta.formats.solvers.parsing import NotThisFormatError

    readers: dict[str, Callable[[str], ProblemDraft]] = {
        "ampl": ampl.read_ampl,
        "cplex": partial(cplex.read_cplex, is_file=ending == "lp"),
        "lindo": lindo.read_lindo,
        "lingo": lingo.read_lingo,
        "lp_solve": partial(lp_solve.read_lp_solve, is_file=ending == "lp"),
        "pulp": pulp.read_pulp,
    }
    try:
        return readers[format](text)
    except NotThisFormatError as error:
        is_lingo = format == "lingo" and ("!" in text or "@" in text)
        if is_lingo or ending in ("lng", "lingo", "mod"):
            raise  # typed notation would read its comments and its signs otherwise
        try:
            draft = _typed(text)
        except InputError as typed_error:
            # The reader that got further, or that knows a reason, has the better message.
            is_reasoned = typed_error.code in ("not-linear", "division-by-zero", "limit")
            is_further = getattr(typed_error, "offset", 0) > error.offset + 1
            is_its_own = typed_error.code == "strict" or format == "ampl"
            raise (
                typed_error if (is_reasoned or is_further) and not is_its_own else error
            ) from None
        draft.note(
            f"Line {place(text, error.offset)[0]} is not {_DIALECTS[format]} text, so all is read "
            "as typed notation, where a variable with no bound is free."
        )
        return draft
