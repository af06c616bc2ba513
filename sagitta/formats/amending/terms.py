"""Texts in which one number, sign or name of a row may have been changed, the likeliest first."""

import re
from collections.abc import Iterator
from fractions import Fraction

from sagitta.formats.amending.source import RELATION, Source, Term
from sagitta.formats.draft import FLIPPED
from sagitta.formats.typed.writer import spelled

_OTHER_SENSE = str.maketrans("aáxiínAÁXIÍN", "iínaáxIÍNAÁX")


def with_value(source: Source, k: int, variable: str | None, new: Fraction) -> Iterator[str]:
    """Yields texts with a coefficient of row `k` changed, or with no variable its right side."""
    old = source.rows[k].value(variable)
    for start, end in source.places_of(k):
        terms = source.terms(start, end)
        parted = source.terms(start, end, with_commas=False)
        own = [term for term in (*terms, *parted) if term.variable == variable]
        # In a table or a matrix, a coefficient stands apart from its variable.
        bare = [term for term in (*terms, *parted) if variable and not term.variable]
        if source.reading.format == "mps":
            bare += [term for term in terms if term.match["number"]]
        for term in (*own, *bare):
            for side in (1, -1):  # it may be written on the other side of the relation
                if side * old in term.values:
                    if term.variable and not new:
                        yield from _without(source, term, terms)
                    yield from _renumbered(source, term, side * new)
        if variable and not old:
            yield from _with_term(source, terms, variable, new)
        if not old and source.reading.format == "table":
            for cell in re.compile(r"(?<=[,;\t])(?=[,;\t]|$)").finditer(source.text, start, end):
                yield source.replaced(cell.start(), cell.end(), str(new))


def with_variable(source: Source, variable: str) -> Iterator[str]:
    """Yields texts with a new variable, at no cost."""
    for start, end in source.places_of(0):
        yield from _with_term(source, source.terms(start, end), variable, Fraction(0))


def with_relation(source: Source, k: int, relation: str) -> Iterator[str]:
    """Yields texts with a constraint's relation, or the objective's sense, changed."""
    if not k:
        for word in re.finditer("(?i)(?<=m)(?:[aá]x|[ií]n)", source.text):
            yield source.replaced(*word.span(), word[0].translate(_OTHER_SENSE))
        return
    for start, end in source.places_of(k):
        for sign in RELATION.finditer(source.text, start, end):
            for each in (relation, FLIPPED[relation]):
                written = source.relation(each)
                if written[-1].isalpha() and source.text[sign.end() : sign.end() + 1].isalpha():
                    written += " "
                yield source.replaced(*sign.span(), written)


def with_name(source: Source, k: int, name: str) -> Iterator[str]:
    """Yields texts with row `k` renamed."""
    old, new = source.rows[k].name, spelled(name) if name else ""
    for start, end in source.places_of(k):
        if not old:
            yield source.replaced(start, start, f"{new}: ")
            continue
        word = f'"?{re.escape(old)}"?'
        label = word if name else rf"[ \t]*\({word}\)|[*_(]*{word}[*_]*[ \t]*[:)][*_]*[ \t]*"
        for found in re.compile(label).finditer(source.text, *source.line_around(start, end)):
            yield source.replaced(*found.span(), name)
            yield source.replaced(*found.span(), new)


def _renumbered(source: Source, term: Term, value: Fraction) -> Iterator[str]:
    """Yields texts with a term's number changed."""
    match = term.match
    sign, pad = match["sign"] or "", match["pad"] or ""
    if value < 0:
        lead = ("-" if sign in ("", "+") else sign) + pad
    elif sign == "+" or (sign and not term.is_first):
        lead = "+" + pad
    else:
        lead = ""
    if term.variable and (abs(value) == 1 or not match["number"]):
        end, body = match.end(), source.product(abs(value), match["name"])
    else:
        end, body = match.end("number"), source.number(abs(value))
        if "/" in body and term.variable and not match["gap"]:
            body += " "
    marks = ",." if "," in (match["number"] or "") else ".,"
    for mark in marks:
        yield source.replaced(match.start(), end, lead + body.replace(".", mark))


def _without(source: Source, term: Term, terms: list[Term]) -> Iterator[str]:
    """Yields texts with a term removed."""
    start, end = term.match.span()
    if not term.is_first:
        yield source.text[:start].rstrip(" \t") + source.text[end:]
    elif (after := next((t for t in terms if t.match.start() >= end), None)) and not after.is_first:
        is_plus = after.match["sign"] == "+"
        yield source.replaced(start, after.match.end("pad") if is_plus else after.match.start(), "")


def _with_term(source: Source, terms: list[Term], variable: str, value: Fraction) -> Iterator[str]:
    """Yields texts with a term added, in the order of the variables if that can be."""
    order = {name: i for i, name in enumerate(source.reading.problem.variables)}
    place = order.get(variable, len(order))
    named = [(order[term.variable], term.match) for term in terms if term.variable]
    product = source.product(abs(value), source.name(variable))
    for is_minus in (value < 0, value > 0):
        for i, match in sorted(named, key=lambda each: (each[0] > place, abs(each[0] - place))):
            start, end = match.span()
            if i > place and not match["sign"]:
                yield source.replaced(start, start, f"{'-' if is_minus else ''}{product} + ")
            else:
                yield source.replaced(end, end, f" {'-' if is_minus else '+'} {product}")
