"""Many variables in few words: `x1, …, x4`, `x_i ≥ 0 for all i`, `x_j ≤ 1, j = 1..4`."""

from __future__ import annotations

import re

from sagitta.formats.reading import OffsetError, shown
from sagitta.formats.typed.names import NUMBERED
from sagitta.formats.typed.parts import Quantifier, Tokens, name_of
from sagitta.formats.typed.tokens import end, retyped, start
from sagitta.model import limits

INDEX_LETTERS = ("i", "j", "k", "t", "n")
_RANGE = re.compile(r"(\d+)(?:,(\d+))?(?:,?(?:\.{2,}|[…⋯]),?|:|to|a|-|–)(\d+|[nmN])")


def stem_of(name: str, index: str) -> str | None:
    """x, for x_i or xi."""
    return name[: -len(index)].rstrip("_") or None if name.endswith(index) else None


def quantified(lines: list[Tokens], text: str) -> list[tuple[Tokens, Quantifier | None]]:
    """Each line with its quantifier, which may also stand alone on the next."""
    result: list[tuple[Tokens, Quantifier | None]] = []
    for line in lines:
        if result and not result[-1][1] and line[0].value in INDEX_LETTERS:
            above = result[-1][0]
            head, quantifier = _take_quantifier([*above, retyped(line[0], "COMMA"), *line], text)
            if quantifier and len(head) <= len(above):
                result[-1] = (head, quantifier)
                continue
        result.append(_take_quantifier(line, text))
    return result


def _take_quantifier(line: Tokens, text: str) -> tuple[Tokens, Quantifier | None]:
    """The line without its closing “for all i” or “i = 1, …, 4”, and what that says."""
    indices: set[str] = set()
    for i, token in enumerate(line):
        if token.type == "NAME" and token.value not in INDEX_LETTERS:
            name = name_of(token)
            indices.add(name.partition("_")[2].replace("_", "") or name[1:])
        is_marked = token.type == "FOR"
        before = [t.type for t in line[max(i - 2, 0) : i]]
        may_begin = (
            is_marked or before[-1:] in (["COMMA"], ["OPEN"]) or before == ["RELATION", "NUMBER"]
        )
        if i > 2 and may_begin and len(line) - i < 200:
            tail = line[i + is_marked :]
            if found := _quantifier(tail, is_marked, indices):
                head = line[:i]
                while head and head[-1].type in ("COMMA", "OPEN"):
                    head.pop()
                # Several indices can only mean the whole family, as x_ij does by itself.
                return head, found if len(found.index) == 1 else None
            if is_marked and not any(t.type in ("CLOSE", "COLON") for t in tail):
                raise OffsetError(
                    f"{shown(text[start(token) : end(line[-1])])} is not a range of indices",
                    start(token),
                    "Write it like: x_i >= 0 for i = 1, ..., 4",
                )
    return line, None


def _quantifier(tail: Tokens, is_marked: bool, indices: set[str]) -> Quantifier | None:
    if not tail or tail[0].type not in ("NAME", "NUMBER"):
        return None
    words = re.sub(r"[(){}\[\]]", "", "".join(tail)).rstrip(".,")
    if is_marked and re.fullmatch("[ijk](,[ijk]){1,2}", words):
        index = words.replace(",", "")
        return Quantifier(index) if index in indices else None
    between = re.fullmatch(r"(\d+)(?:<=|≤)([a-z])(?:<=|≤)(\d+|[nmN])", words)
    if between:
        words = f"{between[2]}={between[1]}:{between[3]}"
    match = re.fullmatch(r"([a-z])(?:(?:=|∈|in)(.{1,400}))?", words)
    if not match or match[1] not in indices or not (is_marked or match[1] in INDEX_LETTERS):
        return None
    index, values = match.groups()
    if values is None or re.fullmatch("[A-Z]", values):
        return Quantifier(index) if is_marked else None
    if re.fullmatch(r"\d{1,9}(,\d{1,9})*", values):
        return Quantifier(index, tuple(map(int, values.split(","))))
    if not (span := _RANGE.fullmatch(values)):
        return None
    if not span[3].isdigit():
        return Quantifier(index, None, int(span[1]))
    step = int(span[2]) - int(span[1]) if span[2] else 1
    return Quantifier(index, tuple(_span(int(span[1]), int(span[3]), step, start(tail[0]))))


def _span(first: int, last: int, step: int, offset: int) -> range:
    if step < 1 or last < first or (last - first) % step:
        raise OffsetError(
            "this range does not count up to its last index", offset, "Write it like: x1, ..., x4"
        )
    if (last - first) // step >= limits.VARIABLES:
        raise OffsetError(
            f"this range has more than {limits.VARIABLES:,} variables, which is the limit",
            offset,
            "Use a smaller problem.",
            code="limit",
        )
    return range(first, last + 1, step)


def names_between(earlier: str | None, first: str | None, last: str | None, at: int) -> list[str]:
    """What the dots stand for in `earlier, first, …, last`."""
    before, low, high = (NUMBERED.fullmatch(name or "") for name in (earlier, first, last))
    if not low or not high or low[1] != high[1]:
        raise OffsetError(
            "dots must stand between two numbered variables of one name",
            at,
            "Write it like x1, ..., x4, or write every term out.",
        )
    step = int(low[2]) - int(before[2]) if before and before[1] == low[1] else 1
    width = len(low[2]) if low[2].startswith("0") else 0
    return [f"{low[1]}{k:0{width}}" for k in _span(int(low[2]), int(high[2]), step, at)[1:-1]]
