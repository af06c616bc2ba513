"""What readers and writers return, and how a reader points at a place in its text."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from sagitta.model.errors import InputError, escaped
from sagitta.model.problem import Problem

LINE_BREAK = re.compile(r"\r\n|[\n\r\x0b\x0c\x85\u2028\u2029]")

# In any notation. An arrow is none, nor is the = of “x = tables made”.
RELATION = re.compile(
    r"[<>]=|=[<>]|[≤≥⩽⩾≦≧]|\\[lg]eq?(?:slant|q)?(?![A-Za-z])"
    r"|(?:==?|<|(?<![-=])(?<!sub)(?<!<br)>)(?=[ \t$|]*+[-+−.]?[0-9])"
)


class Span(NamedTuple):
    """Where a formula stands in the text, without its label, and the constraints that it gives."""

    start: int
    end: int
    rows: range


@dataclass(frozen=True)
class Reading:
    """A problem, and what was assumed in reading it."""

    problem: Problem
    notes: tuple[str, ...] = ()
    # Variables that may be negative only because the text says nothing of their sign.
    undeclared_free: tuple[str, ...] = ()
    format: str = "typed"
    doubts_dashes: bool = False  # they were read as minus signs, and may be bullets
    # Of typed text. The objective's comes first.
    spans: tuple[Span, ...] = field(default=(), compare=False, repr=False)

    def relaxed(self) -> "Reading":
        """Gives the reading of the relaxation."""
        problem = self.problem.relaxed()
        return replace(self, problem=replace(problem, notes=()), notes=self.notes + problem.notes)

    @property
    def noted_problem(self) -> Problem:
        """The problem with the notes attached, for callers that get nothing else."""
        notes = self.notes
        if self.undeclared_free:
            names = listed(self.undeclared_free)
            notes += (f"No lower bound is given for {names}: free, so may be negative.",)
        return replace(self.problem, notes=notes)


@dataclass(frozen=True)
class Written:
    """A file's text, and what its format could not hold."""

    text: str
    notes: tuple[str, ...] = ()


class OffsetError(InputError):
    """An error at an offset in the text. `locating` gives it its line and column."""

    def __init__(self, cause: str, offset: int | None, hint: str = "", *, code: str = "") -> None:
        super().__init__(cause, hint=hint, code=code)
        self.offset = offset or 0


def place(text: str, offset: int) -> tuple[int, int]:
    """Gives the line and the column, both from 1, of an offset."""
    line, start = 1, 0
    for match in LINE_BREAK.finditer(text, 0, offset):
        line, start = line + 1, match.end()
    return line, offset - start + 1


@contextmanager
def locating(text: str) -> Iterator[None]:
    """Gives a line and a column to every error that leaves the block."""
    try:
        yield
    except OffsetError as error:
        line, column = place(text, error.offset)
        raise InputError(
            error.cause, line=line, column=column, hint=error.hint, code=error.code
        ) from None
    except InputError as error:
        error.line, error.column = error.line or 1, error.column or 1
        raise


@contextmanager
def at(offset: int | None) -> Iterator[None]:
    """Blames an offset for the errors in the block that have no place yet."""
    try:
        yield
    except InputError as error:
        if isinstance(error, OffsetError) or error.line is not None:
            raise
        raise OffsetError(error.cause, offset, error.hint, code=error.code) from None


def with_plain_breaks(text: str) -> str:
    """Replaces each rarer line break with a newline, keeping every offset."""
    return re.sub(r"\r(?!\n)|[\x0b\x0c\x85\u2028\u2029]", "\n", text)


def blank(match: re.Match[str]) -> str:
    """Gives spaces in place of a match, so that every offset stays."""
    return " " * len(match[0])


def shown(text: str) -> str:
    """Quotes a piece of the user's text, short and printable enough for a message."""
    short = text if len(text) <= 40 else text[:37] + "…"
    return f"“{escaped(short)}”"


def listed(names: Sequence[str], *, quoted: bool = False) -> str:
    """Lists the first few of some names, for a message."""
    few = ", ".join(
        name if name.isidentifier() and not quoted else shown(name) for name in names[:8]
    )
    return few + (f" and {len(names) - 8} more" if len(names) > 8 else "")
