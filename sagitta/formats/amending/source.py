"""A text with its reading: where its rows and terms stand, and how it spells things."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from sagitta.formats.amending.rows import NamedRow, named_rows
from sagitta.formats.numbers import GLYPHS, MINUS_SIGNS, read_number, write_number
from sagitta.formats.reading import Reading, Span
from sagitta.formats.typed.names import canonical
from sagitta.formats.typed.writer import spellings
from sagitta.model.errors import InputError

RELATION = re.compile(r"[<>]=|=[<>]|[≤≥⩽⩾≦≧]|\\[lg]eq?(?:slant|q)?(?![A-Za-z])|==?|[<>]")
_FRACTION = r"\\[dt]?frac\{(\d+)\}\{(\d+)\}"
_NAME = r"""(?:"[^"\n]*"|\\(?:text|math)\w*\{[^{}]*\}
    |\\?[^\W\d](?:_\{[^{}]*\}|\w)*(?:\[[\w, ]*\]|\(\d+\))?['’′]*)"""
_TERM = rf"""(?:(?P<sign>[-+{MINUS_SIGNS}])(?P<pad>[\s&$€£]*+))?
    (?:(?P<number>{_FRACTION}|\d*[{GLYPHS}]|\.?\d+(?:MARK\d+)*(?:[eE][-+]?\d+)?(?:/\d+)?%?)
        (?:(?P<gap>[ \t]*+(?:[*×·⋅]|\\cdot|\\times|\\,)?[ \t]*+)(?={_NAME}))?)?
    (?P<name>{_NAME})?"""
# A comma between digits is part of a number, or stands between two.
_TERMS = [re.compile(_TERM.replace("MARK", mark), re.VERBOSE) for mark in (r"[.,]", r"\.")]
_LIKELIEST_LINES = 40
_WITH_SEMICOLONS = ("ampl", "lingo", "lp_solve")


@dataclass(frozen=True)
class Term:
    """A number, a variable or both, with the sign before it."""

    match: re.Match[str]
    variable: str | None
    is_first: bool  # of its sum, and so needs no plus sign

    @property
    def values(self) -> set[Fraction]:
        """What its signed number may mean."""
        number = re.sub(_FRACTION, r"\1/\2", self.match["number"] or "1")
        sign = 1 if self.match["sign"] in (None, "+") else -1
        found = set()
        for mark in ".,":
            with suppress(InputError):
                found.add(sign * read_number(number, decimal_mark=mark))
        return found


@dataclass(frozen=True)
class Source:
    """A problem's text and its reading, with the means to find its rows and copy its style."""

    text: str
    reading: Reading

    @cached_property
    def rows(self) -> list[NamedRow]:
        return named_rows(self.reading.problem)

    @cached_property
    def _variables(self) -> dict[str, str]:
        names = self.reading.problem.variables
        return {name.upper(): name for name in names} | {name: name for name in names}

    def replaced(self, start: int, end: int, new: str) -> str:
        """Gives the text with one stretch replaced."""
        return self.text[:start] + new + self.text[end:]

    def line_around(self, start: int, end: int) -> tuple[int, int]:
        """Gives where the lines that hold a stretch begin and end, without the last break."""
        last = re.compile(r"[^\r\n]*").match(self.text, end)
        return self.text.rfind("\n", 0, start) + 1, last.end() if last else end

    def span_of(self, k: int) -> Span | None:
        """Gives the formula that gives row `k`, if the reader knows it."""
        spans = self.reading.spans
        if not k:
            return spans[0] if spans else None
        return next((span for span in spans if k - 1 in span.rows), None)

    def places_of(self, k: int) -> Iterator[tuple[int, int]]:
        """Yields where row `k` may be written: its formula, then the lines most like it."""
        if span := self.span_of(k):
            yield span.start, span.end
        row = self.rows[k]
        words = {row.name, row.relation, *(name for name, _ in row.terms)}
        words |= {write_number(abs(value)) for value in (row.rhs, *dict(row.terms).values())}

        def likeness(line: re.Match[str]) -> float:
            found = set(re.findall(r"[\d.]+|m(?:ax|in)|\w+|[<>]?=", line[0]))
            return len(found & words) / len(found | words)

        pattern = (
            r"[^\r\n]+" if self.reading.format not in _WITH_SEMICOLONS else r"[^\s;][^\r\n;]*;?"
        )
        lines = sorted(re.finditer(pattern, self.text), key=likeness, reverse=True)
        yield from (line.span() for line in lines[:_LIKELIEST_LINES])

    def terms(self, start: int, end: int, *, with_commas: bool = True) -> list[Term]:
        """Finds the terms in a stretch. `with_commas` takes 1,5 for one number."""
        terms: list[Term] = []
        for match in _TERMS[not with_commas].finditer(self.text, start, end):
            name = canonical(re.sub(r'^\\\w+\{|^\\|"', "", match["name"] or ""))
            variable = self._variables.get(name) or self._variables.get(name.upper())
            if variable or match["number"]:
                between = self.text[terms[-1].match.end() if terms else start : match.start()]
                follows = between.rstrip().endswith(")") or (
                    terms and not between.strip(" \t\r\n&")
                )
                terms.append(Term(match, variable, not follows))
        return terms

    @cached_property
    def _spellings(self) -> dict[str, str]:
        names = self.reading.problem.variables
        spelled = dict(zip(names, spellings(names), strict=True))
        for span in self.reading.spans[1::-1]:
            terms = self.terms(span.start, span.end)
            spelled |= {term.variable: term.match["name"] for term in terms if term.variable}
        return spelled

    def name(self, variable: str) -> str:
        """Spells a variable as this text does, such as x_{1}."""
        known = self.reading.problem.variables
        return self._spellings.get(variable) or spellings([*known, variable])[-1]

    def number(self, size: Fraction) -> str:
        """Writes a number as this text would."""
        written = write_number(size)
        if self.reading.format == "latex":
            return re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", written)
        return written

    def relation(self, relation: str) -> str:
        """Writes <=, >= or = as this text writes such signs."""
        if relation != "=" and (latex := re.search(r"\\[lg](eq?)(?![A-Za-z])", self.text)):
            return ("\\l" if relation == "<=" else "\\g") + latex[1]
        if relation != "=" and re.search("[≤≥⩽⩾≦≧]", self.text):
            return "≤" if relation == "<=" else "≥"
        return relation

    def product(self, size: Fraction, name: str) -> str:
        """Writes a variable, as it is spelled, with its unsigned coefficient."""
        if size == 1:
            return name
        number = self.number(size)
        if times := re.search(r"\d( ?\* ?)[^\W\d]", self.text):
            return number + times[1] + name
        is_short = re.fullmatch(r"[^\W\d_eE][\d_{}₀-₉]*", name) and "/" not in number
        return number + name if is_short else f"{number} {name}"
