"""Carries a change to a problem into the user's own text, and leaves the rest of it alone.

The change is made a number, a sign or a row at a time. For each, small edits are proposed, and
the first is taken that reads back rightly. So no edit needs to know a format's grammar.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from sagitta.formats import dash_readings, read_text, text_of
from sagitta.formats.amending import formulas, terms
from sagitta.formats.amending.comments import as_comments, comments_in
from sagitta.formats.amending.rows import NamedRow, named_rows, paired
from sagitta.formats.amending.source import Source
from sagitta.formats.reading import Reading
from sagitta.formats.typed.writer import write_text
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem

_MOST_READINGS, _FEWEST_READINGS = 2_000, 6
_CHARACTERS_TO_READ = 1_500_000
_TRIES = 40  # of each way to make one change
_FEW_NUMBERS = 8  # with more changes than this, a row is written again

# Texts to try, and the rows that they should give.
Proposal = tuple[Iterable[str], list[NamedRow]]


def amend_text(text: str, reading: Reading, problem: Problem) -> str:
    """Edits the text to read as `problem`. If no edit serves, it is written anew."""
    text = text.replace("\ufeff", "")
    if reading.doubts_dashes:
        text = dash_readings(text)[1]
    # An edit may leave it in doubt whether dashes are bullets.
    for each in dict.fromkeys((text, re.sub(r"(?m)^([ \t]*)[-–] ", r"\1• ", text))):
        source = _read(each)
        is_same = source and source.rows == named_rows(reading.problem)
        if source and is_same and (amended := _Editor(len(text)).amend(source, problem)):
            return amended.text
    written = write_text(problem, reading.undeclared_free)
    texts = [as_comments(comments_in(text, reading)) + written]
    if reading.format in ("typed", "latex", "table"):  # words may stand anywhere in these
        texts.insert(0, written + as_comments(["Before the edit:", *text.splitlines()]))
    return _first_to_read_as(problem, texts) or written


def with_comment(text: str, comment: str) -> str:
    """Adds a comment to the line of the last constraint, if the text then reads the same."""
    if not (source := _read(text)) or not (span := source.span_of(len(source.rows) - 1)):
        return text
    end = source.line_around(span.start, span.end)[1]
    commented = source.replaced(end, end, f"  # {comment}")
    return _first_to_read_as(source.reading.problem, [commented]) or text


def text_of_file(data: bytes, reading: Reading) -> str:
    """Gives what an editor shows for a file: its own text, or typed notation and its comments."""
    written = write_text(reading.problem)
    try:
        text = "".join(f"{line}\n" for line in text_of(data).splitlines())
    except InputError:  # a workbook
        return written
    comments = comments_in(text, reading)
    texts = [as_comments(comments) + written] if comments else []
    if reading.format in ("typed", "latex") or (comments and reading.format != "mps"):
        texts.insert(0, text)  # which may read otherwise without its file's ending
    return _first_to_read_as(reading.problem, texts) or written


def _first_to_read_as(problem: Problem, texts: list[str]) -> str | None:
    """Finds the first of these texts that reads as the problem."""
    sources = filter(None, map(_read, texts))
    return next((source.text for source in sources if source.reading.problem == problem), None)


def _read(text: str) -> Source | None:
    """Reads a text, or gives None if it cannot be read."""
    try:
        return Source(text, read_text(text, name="", lenient=True))
    except InputError:
        return None


class _Editor:
    """Tries edits, within a number of readings that falls as the text grows."""

    def __init__(self, length: int) -> None:
        share = _CHARACTERS_TO_READ // max(length, 1)
        self.readings_left = min(max(share, _FEWEST_READINGS), _MOST_READINGS)

    def amend(self, source: Source, problem: Problem) -> Source | None:
        """Edits the text one row at a time until it reads as the problem, or gives None."""
        wanted = named_rows(problem)
        only_widens = source.rows == wanted and bool(source.reading.spans)
        known = set(source.reading.problem.variables)
        for name in (name for name in problem.variables if name not in known):
            widened = self._readings(terms.with_variable(source, name))
            source = next((s for s in widened if name in s.reading.problem.variables), source)
        if only_widens and source.reading.problem.variables == problem.variables:
            return source
        while source.rows != wanted:
            fitting = (
                each
                for texts, rows in _proposals(source, wanted)
                for each in self._readings(texts)
                if each.rows == rows
            )
            if (nearer := next(fitting, None)) is None:
                return None
            source = nearer
        if source.reading.problem.variables == problem.variables:
            return source
        declared = self._readings(formulas.with_declaration(source, problem.variables))
        return next((each for each in declared if each.reading.problem == problem), None)

    def _readings(self, texts: Iterable[str]) -> Iterator[Source]:
        """Reads proposed texts, for as long as the budget of readings lasts."""
        tried: set[str] = set()
        for text in texts:
            if self.readings_left <= 0 or len(tried) == _TRIES:
                return
            if text not in tried:
                tried.add(text)
                self.readings_left -= 1
                if source := _read(text):
                    yield source


def _proposals(source: Source, wanted: list[NamedRow]) -> Iterator[Proposal]:
    """Yields ways to mend the first row that differs, the smallest first."""
    rows, k = source.rows, 0
    for old, new in paired(rows, wanted):
        k = k if old is None else old
        if new is None:
            yield formulas.with_rows(source, k, []), rows[:k] + rows[k + 1 :]
        elif old is None:
            added = [*rows[: k + 1], wanted[new], *rows[k + 1 :]]
            yield formulas.with_row_after(source, k, wanted[new]), added
        elif rows[k] != wanted[new]:
            for texts, row in _changes(source, k, wanted[new]):
                yield texts, [*rows[:k], row, *rows[k + 1 :]]
        else:
            continue
        return


def _changes(source: Source, k: int, new: NamedRow) -> Iterator[tuple[Iterable[str], NamedRow]]:
    """Yields ways to turn row k into a new one, each with the row that it should give."""
    old = source.rows[k]
    changed: list[str | None] = [*sorted({name for name, _ in old.terms ^ new.terms})]
    changed += [None] if old.rhs != new.rhs else []
    if old.relation != new.relation:
        yield terms.with_relation(source, k, new.relation), replace(old, relation=new.relation)
    elif old.name != new.name:
        yield terms.with_name(source, k, new.name), replace(old, name=new.name)
    elif len(changed) <= _FEW_NUMBERS or not source.span_of(k):
        # A term is added before another goes, so that the sum is never empty.
        variable = min(changed, key=lambda name: not new.value(name))
        value = new.value(variable)
        yield terms.with_value(source, k, variable, value), old.with_value(variable, value)
    yield formulas.with_rows(source, k, [new]), new
