"""LINDO text: MAX … ST … END, then FREE, SLB, SUB, GIN and INT."""

import re
from itertools import islice

from sagitta.formats.detect import TITLE
from sagitta.formats.draft import ProblemDraft
from sagitta.formats.numbers import read_decimal
from sagitta.formats.reading import at, shown
from sagitta.formats.solvers.parsing import NotThisFormatError, uncommented
from sagitta.formats.solvers.remarks import Remarks
from sagitta.formats.solvers.rows import LETTER_E, Rows
from sagitta.model.errors import InputError

_GOAL = re.compile(r"\s*+(max|min)(?:imi[sz]e)?(?![\w:])", re.IGNORECASE)
_SUCH_THAT = re.compile(r"(?<!\S)(?:subject\s+to|such\s+that|s\.t\.|st)(?!\S)", re.IGNORECASE)
_END = re.compile(r"(?<!\S)end(?!\S)", re.IGNORECASE)
_COMMAND = re.compile(
    r"(free|gin|inte(?:ger)?|int)\s++(\S++)|(slb|sub)\s++(\S++)\s++(\S++)|(?:go|leave)(?!\S)|\S++",
    re.IGNORECASE,
)

_EXPONENT = re.compile(
    rf"""(?P<right>[<>=][-+\s]*+)?(?<![\w.])[0-9.]++e(?=(?P<sign>[-+])?[0-9]++
    (?P<name>\ *+(?!{_SUCH_THAT.pattern})[^\W\d])?)""",
    re.IGNORECASE | re.VERBOSE,
)


def read_lindo(text: str) -> ProblemDraft:
    """Reads LINDO text."""
    draft = ProblemDraft("lindo", nonnegative=True)
    draft.note("This is LINDO text, so every variable is ≥ 0 unless declared free.")
    text = uncommented(text, rf"![^\r\n]*+|{TITLE}", draft)
    goal, such_that = _GOAL.match(text), _SUCH_THAT.search(text)
    if not goal or not such_that:
        raise NotThisFormatError(
            "LINDO text needs MAX or MIN first, and ST before the rows", 0, "Add what is missing."
        )
    end = _END.search(text, such_that.end())
    draft.sense = "max" if goal[1].lower() == "max" else "min"
    body = _with_letters_e(text[: end.start() if end else len(text)])
    rows = Rows(body, draft, Remarks(""), is_file=False)
    rows.read("objective", range(goal.end(), such_that.start()))
    rows.read("rows", range(such_that.end(), end.start() if end else len(text)))
    for command in _COMMAND.finditer(text, end.end() if end else len(text)):
        if command.lastindex:
            with at(command.start()):
                _obey(command, rows, text)
        elif command[0].lower() not in ("go", "leave"):
            raise NotThisFormatError(
                f"{shown(command[0])} is not expected after END",
                command.start(),
                "Use FREE x, SLB x 1 or SUB x 9 there.",
            )
    draft.skip_repeated_signs()
    return draft


def _with_letters_e(text: str) -> str:
    """Marks where 3E1 is three times E1: not as a right-hand side or before another name."""
    has_e = re.search(r"(?i)(?<![\w.])e(?!\w)", text)

    def marked(match: re.Match[str]) -> str:
        is_number = match["right"] or (match["name"] and not (has_e and match["sign"]))
        return match[0] if is_number else match[0].translate(LETTER_E)

    return _EXPONENT.sub(marked, text)


def _obey(command: re.Match[str], rows: Rows, text: str) -> None:
    """Applies a command after END, such as FREE or GIN."""
    draft = rows.draft
    word, target = (command[1] or command[3]).upper(), command[2] or command[4]
    if re.fullmatch("[0-9]{1,9}", target) and word[0] in "GI":  # the first so many variables
        names = list(islice(draft.variables, int(target)))
    elif target.upper() in rows.spellings:
        names = [rows.spellings[target.upper()]]
    else:
        raise InputError(f"there is no variable {shown(target)}", hint="Check its spelling.")
    for name in names:
        if word == "FREE":
            draft.lower[name] = draft.upper[name] = None
        elif word in ("SLB", "SUB"):
            draft.bound(name, ">=" if word == "SLB" else "<=", read_decimal(command[5]))
        else:
            draft.make_integer(name, binary=word != "GIN")
