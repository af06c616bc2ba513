"""Texts in which a formula may have been rewritten, added or removed, the likeliest first."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from sagitta.formats.amending.comments import comment_start, comments_in
from sagitta.formats.amending.rows import NamedRow
from sagitta.formats.amending.source import Source
from sagitta.formats.typed.writer import spelled, spellings

_HEADING = re.compile(r"(?i).*?(?:\bs\.\s?t\.|\b(?:st|subject to|such that)\b)[ \t]*[:}]*")
_SEPARATOR = r"[ \t]*(?:[,;]|\band\b|\\\\)(?:[ \t]|\\q?quad\b|\\[,; ])*"


def with_rows(source: Source, k: int, rows: Sequence[NamedRow]) -> Iterator[str]:
    """Yields texts with these rows in place of row `k`. A formula of several is written out."""
    span = source.span_of(k)
    if span and k:
        before, after = (
            source.rows[span.rows.start + 1 : k],
            source.rows[k + 1 : span.rows.stop + 1],
        )
        rows = [*before, *rows, *after]
    if not rows:
        comments = comments_in(source.text, source.reading)
        yield from (text for text in _without(source, k) if all(c in text for c in comments))
    elif span:
        unnamed = [replace(row, name="") for row in rows]
        first, last = source.line_around(span.start, span.end)
        joint = "; " if ";" in source.text[first:last] else ", "
        if any(row.name for row in rows[1:]) and not source.text[first : span.start].strip():
            joint = "\n" + source.text[first : span.start]
        # A label stays where it is, before or after. So may a “for i = 1, 2”, or it may have to go.
        for end in (span.end, _end_of_formulas(source, span.start, span.end)):
            for each in ([unnamed[0], *rows[1:]], [*rows[:-1], unnamed[-1]], rows):
                written = joint.join(_written(source, row) for row in each)
                yield source.replaced(span.start, end, written)
    elif len(rows[0].terms) == 1:  # a bound that the format implies, until it is stated
        bound = _written(source, rows[0])
        for line in list(re.finditer(r"\S[^\r\n]*", source.text))[:-4:-1]:
            for addition in (bound, f"Bounds\n {bound}"):
                yield from islice(_after(source, *line.span(), addition), 1)


def with_row_after(source: Source, k: int, row: NamedRow) -> Iterator[str]:
    """Yields texts with a new row after row `k`."""
    span = source.span_of(k)
    if span and k and k != span.rows.stop:
        yield from with_rows(source, k, [source.rows[k], row])
        return
    for start, end in islice(source.places_of(k), 4):
        yield from _after(source, start, end, _written(source, row))


def with_declaration(source: Source, variables: Sequence[str]) -> Iterator[str]:
    """Yields texts with a line that lists the variables in their order."""
    declaration = f"variables {', '.join(spellings(variables))}"
    spans = source.reading.spans
    for start, end, rows in spans[1:]:
        if not rows and re.match(r"(?i)var(iable)?s?\b", source.text[start:end]):
            yield source.replaced(start, end, declaration)
    if spans:
        start, end, _ = max(spans, key=lambda span: span.end)
        yield from _after(source, start, end, declaration)


def _written(source: Source, row: NamedRow) -> str:
    """Writes a row in the text's own style."""
    order = {name: i for i, name in enumerate(source.reading.problem.variables)}
    terms = sorted(row.terms, key=lambda term: (order.get(term[0], len(order)), term[0]))
    parts = [(value < 0, source.product(abs(value), source.name(name))) for name, value in terms]
    is_objective, right = row.relation in ("min", "max"), source.number(abs(row.rhs))
    if not parts:
        parts.append((False, f"0 {source.name(next(iter(order)))}"))
    if is_objective and row.rhs:
        parts.append((row.rhs < 0, right))
    left = " ".join(f"{'-' if is_minus else '+'} {part}" for is_minus, part in parts)
    left = left[2:] if left[0] == "+" else "-" + left[2:]
    if is_objective:
        return left
    label = f"{spelled(row.name)}: " if row.name else ""
    return f"{label}{left} {source.relation(row.relation)} {'-' if row.rhs < 0 else ''}{right}"


def _end_of_formulas(source: Source, start: int, end: int) -> int:
    """Gives the end of a line, short of its comment and its closing marks."""
    rest = source.text[end : source.line_around(start, end)[1]]
    rest = rest[: comment_start(rest, source.reading.format)]
    return end + len(re.sub(r"(?:[\s$;.]|\\[\\)\]])*$", "", rest))


def _after(source: Source, start: int, end: int, formula: str) -> Iterator[str]:
    """Yields texts with a formula added: on a line like the one before, or on that line."""
    text = source.text
    first, last = source.line_around(start, end)
    head, tail = text[first:start], text[end:last]
    newline = "\r\n" if "\r\n" in text else "\n"
    indent = re.split(r"\S", text[first:last])[0]
    is_last = not any(end <= span.start < last and span.rows for span in source.reading.spans)
    if is_last and "\n" in text.strip():
        if "&" in head:
            yield source.replaced(end, end, f" \\\\{newline}{indent}& {formula}")
        opening = "".join(re.findall(r"^\s*[-*•] |\$|\\[(\[]", head)).lstrip()
        closing = "".join(re.findall(r"\$|\\[)\]]|\\\\$", tail))
        closing += ";" if ";" in (tail or text[start:end]) else ""
        for line in (opening + formula + closing, formula):
            yield source.replaced(last, last, newline + indent + line)
    for joint in (", ", "; ") if source.reading.format == "latex" else ("; ", ", "):
        yield source.replaced(end, end, joint + formula)


def _without(source: Source, k: int) -> Iterator[str]:
    """Yields texts without row `k` and its label. A heading and a comment stay."""
    text, name = source.text, re.escape(source.rows[k].name)
    for start, end in islice(source.places_of(k), 8):
        first, last = source.line_around(start, end)
        others = (span for span in source.reading.spans if span[:2] != (start, end))
        if not any(first < span.end and span.start < last for span in others):
            heading = _HEADING.match(text, first, start if start > first else end)
            comment = text[first:last][comment_start(text[first:last], source.reading.format) :]
            if heading and re.search(r"\$|\\", text[first:last]):
                yield source.replaced(start, end, "")
            elif kept := " ".join(filter(None, (heading and heading[0].rstrip(), comment))):
                yield source.replaced(first, last, kept)
            elif not re.search(r"\\(begin|end)\b", text[first:last]):
                yield text[:first] + re.sub(r"^\r?\n", "", text[last:])
        before, after = text[:start], text[end:]
        if name:
            before = re.sub(rf'"?{name}"?[ \t]*[:)][ \t]*\Z', "", before)
            after = re.sub(rf"\A[ \t]*\({name}\)", "", after)
        if text[start:end].endswith(";"):
            yield before + after
        if separator := re.match(_SEPARATOR, after):
            yield before + after[separator.end() :]
        yield re.sub(rf"{_SEPARATOR}\Z", "", before) + after
        for span in source.reading.spans[1:]:  # whatever word joins it to its neighbour
            if first <= span.end < start:
                yield source.replaced(span.end, end, "")
            elif end < span.start < last:
                yield source.replaced(start, span.start, "")
