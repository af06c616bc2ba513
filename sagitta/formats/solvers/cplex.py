"""CPLEX LP text, which Gurobi, HiGHS, GLPK and PuLP write too."""

import re
from itertools import pairwise

from sagitta.formats.draft import ProblemDraft
from sagitta.formats.reading import OffsetError
from sagitta.formats.solvers.parsing import (
    NotThisFormatError,
    check_exponents,
    note_empty_ranges,
    uncommented,
)
from sagitta.formats.solvers.remarks import Remarks
from sagitta.formats.solvers.rows import Rows

# A keyword opens a line, and is not a row's name or the variable of a bound.
_SECTION = re.compile(
    r"""(?:\A|(?<=[\r\n]))[ \t]*+(?:
    (?P<objective>(?:max|min)(?:imi[sz]e|imum)?)
    |(?P<rows>subject[ \t]+to|such[ \t]+that|s\.t\.?|st\.?|lazy[ \t]+constraints)
        (?:[ \t]*:(?=[ \t]*[\r\n]))?
    |(?P<bounds>bounds?)
    |(?P<integers>gen(?:erals?)?|int(?:egers?)?)
    |(?P<binaries>bin(?:ary|aries)?)
    |(?P<discrete>semi(?:s|-continuous)?|sos)
    |(?P<end>end)
    )(?!\S)(?![ \t]*+(?:[:<>=]|free\b))""",
    re.IGNORECASE | re.VERBOSE,
)


def _with_sections_apart(text: str) -> str:
    """Puts each section's keyword on a line of its own."""
    if not any(header.lastgroup == "rows" for header in _SECTION.finditer(text)):
        text = re.sub(r"(?i)[ \t](?=(?:subject +to|such +that|s\.t\.|st)\s)", "\n", text, count=1)
    last = r"[<>=][ \t]*+[-+]?(?:[0-9.]++(?:e[-+]?[0-9]++)?|inf\w*+)|\bfree"
    keyword = r"(?:bounds?|gen(?:erals?)?|bin(?:ary|aries)?|integers?)(?!\S)"
    return re.sub(rf"(?i)({last})[ \t](?=[ \t]*+{keyword})|[ \t](?=end\s*+\Z)", "\\1\n", text)


def read_cplex(text: str, *, is_file: bool = False) -> ProblemDraft:
    """Reads CPLEX LP format."""
    draft, remarks = ProblemDraft("cplex", nonnegative=True), Remarks(text)
    draft.note("This is CPLEX LP text, so every variable is ≥ 0 unless its bounds say otherwise.")
    text = uncommented(text, r"\\\*(?:[^\\]*?\*\\)|\\[^\r\n]*+", draft)
    rows = Rows(text, draft, remarks, is_file=is_file)
    headers = list(_SECTION.finditer(_with_sections_apart(text)))
    if not headers or headers[0].lastgroup != "objective" or text[: headers[0].start()].strip():
        raise NotThisFormatError(
            "missing objective: an LP file starts with Maximize or Minimize",
            len(text) - len(text.lstrip()),
            "Put one of them on the first line.",
        )
    for header, following in pairwise([*headers, None]):
        assert header is not None
        kind = header.lastgroup or ""
        offset = header.start(kind)
        span = range(header.end(), following.start() if following else len(text))
        if kind == "objective" and header is not headers[0]:
            raise OffsetError("the problem has two objectives", offset, "Remove one.")
        if kind == "objective":
            draft.sense = "max" if header[kind].lower().startswith("max") else "min"
        if kind in ("objective", "rows", "bounds"):
            rows.read(kind, span)
        elif kind in ("integers", "binaries"):
            for name in rows.read("names", span):
                draft.make_integer(name, binary=kind == "binaries")
        elif kind == "discrete" and text[span.start : span.stop].strip():
            raise OffsetError(
                f"not linear: a {header[kind]} section", offset, "Remove it.", code="not-linear"
            )
        elif kind == "end" and text[span.start :].strip():
            raise NotThisFormatError("there is text after End", span.start, "Move it before End.")
    if headers[-1].lastgroup != "end":
        draft.note("The text has no closing End: check that it is whole.")
    check_exponents(rows.exponents, draft)
    note_empty_ranges(draft)
    remarks.restore_names(draft)
    return draft
