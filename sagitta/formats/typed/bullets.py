"""Tells a list's dashes from minus signs, and refuses to guess where nothing settles it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from sagitta.formats.draft import Draft
from sagitta.formats.keywords import pattern
from sagitta.formats.reading import RELATION, OffsetError, place

_LINE = re.compile(r"(?m)^[ \t]*+(?:(?P<mark>[-–—+]|[0-9]{1,3}[.)])[ \t]++)?(?P<body>[^\n\r]*+)")
_NEVER_A_LIST = re.compile(r"\$\$.*?\$\$|\\\[.*?\\\]|\\begin.*\\end\{\w+\*?\}|/\*.*?\*/", re.DOTALL)
_KEYWORD = pattern("max", "min", "subject to", "s.t.", "heading", "constraints", "all")
_DECLARATION = pattern("free", "nonnegative", "nonpositive", "integer", "binary")
_GOAL = re.compile(rf"(?<![^\W_]){pattern('max', 'min')}(?!\w)", re.IGNORECASE)
_BARE_GOAL = re.compile(rf"{_GOAL.pattern}(?:[\w ]*+:)?$", re.IGNORECASE)
_NAMES = r"[^\W\d][\w{}\\]*+(?:[ \t]*+,[ \t]*+[\w{}\\.…]++)*+"
# What no minus sign precedes: a formula's own mark, a keyword, a label, a sign, words, a list.
_ITEM = re.compile(
    rf"""[`+\-−]|\$(?![0-9.,]++[^$]*+$)|\\\(|\\max|\\min|{_KEYWORD}(?!\w)(?![ \t]*+[-+])
    |[^\W\d][\w \t()'’]*+:(?!=)|[^\W\d_]{{2,}}+[ \t]++[^\W\d_]{{2}}|[^\W\d][\w{{}}]*+[ \t]*+,
    |(?:[^\W\d]\w*+[ \t]++){{1,9}}(?:{_DECLARATION}(?!\w)|∈|\\in\b)
    |\w++[ \t]*+=[ \t]*+[^\W\d_]{{3,}}+\ [^\W\d_]""",
    re.IGNORECASE | re.VERBOSE,
)
_SIGN_LINE = re.compile(
    rf"""[$`\ ]*+(?:{_NAMES}[ \t]*+(?:>=|≥|⩾|\\geq?)[ \t]*+0(?![0-9]|[.,][0-9]|[ \t]*+[-+])
    |0[ \t]*+(?:<=|≤|\\leq?)[ \t]*+{_NAMES}[$\ .]*+$)""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class _Line:
    offset: int  # of its mark
    mark: str
    body: str
    is_row: bool
    is_item: bool  # its mark can only be a bullet

    @property
    def is_dashed(self) -> bool:
        return self.mark in ("-", "–", "—")


def without_bullets(text: str, draft: Draft) -> str:
    lines = list(_lines(text))
    bullets, doubtful = _sorted(lines)
    if len(doubtful) > 1:
        raise OffsetError(
            "the dash before each constraint is ambiguous: it may be a bullet or a minus sign",
            doubtful[0].offset,
            "Remove the bullets, or write each minus with no space after it.",
            code="dashes",
        )
    for line in doubtful:
        draft.note(
            f"The dash that begins line {place(text, line.offset)[0]} is read as a minus sign. "
            "If it is a bullet, remove it."
        )
    if any(line.is_dashed for line in bullets):
        draft.note("The dashes that begin the lines are read as bullets, not as minus signs.")
    return _replaced(
        text, [(line.offset, len(line.mark), " " * len(line.mark)) for line in bullets]
    )


def both_readings(text: str, plain: str) -> tuple[str, str]:
    """The text with its doubtful dashes as bullets, and as minus signs. `plain` has no Markdown."""
    doubtful = _sorted(list(_lines(plain)))[1]
    spans = [
        (line.offset, len(re.split(r"[^-–— \t]", text[line.offset :][:80])[0])) for line in doubtful
    ]
    bullets, minus = (_replaced(text, [(*span, new) for span in spans]) for new in ("", "-"))
    return bullets, minus


def _replaced(text: str, changes: list[tuple[int, int, str]]) -> str:
    pieces, position = [], 0
    for offset, length, new in sorted(changes):
        pieces += [text[position:offset], new]
        position = offset + length
    return "".join(pieces) + text[position:]


def _lines(text: str) -> Iterator[_Line]:
    """Those that begin a statement, outside displayed formulas."""
    if not re.search(r"(?m)^[ \t]*+(?:[-–—+]|[0-9]{1,3}[.)])[ \t]", text):
        return
    text = _NEVER_A_LIST.sub(lambda match: "$" + "…" * (len(match[0]) - 1), text)
    previous = ""
    for match in _LINE.finditer(text):
        body, mark = re.split("#|//", match["body"])[0].rstrip(), match["mark"] or ""
        if not body:
            continue
        is_item = bool(mark and _ITEM.match(body))
        is_sum = bool(re.search(r"\w[ \t]*+[-+]", previous)) and previous[-1] != ":"
        goes_on = is_sum and not RELATION.search(previous) and not _GOAL.search(previous)
        is_latex_row = body.endswith("\\\\") or previous.endswith("\\\\")
        if not is_item and (goes_on or is_latex_row):
            previous = body if is_latex_row else previous + body
            continue
        is_row = bool(RELATION.search(body)) and not _GOAL.search(body)
        follows_goal = _BARE_GOAL.search(previous) and not re.search(r"[<>≤≥]|\\[lg]e", body)
        if is_row or is_item or not mark or follows_goal:
            yield _Line(match.start("mark"), mark, body, is_row and not follows_goal, is_item)
        previous = body


def _sorted(lines: list[_Line]) -> tuple[list[_Line], list[_Line]]:
    """The lines whose marks are bullets, and those whose dashes may be."""
    rows = [line for line in lines if line.is_row]
    signs = [line for line in rows if _SIGN_LINE.match(line.body)]
    items = [line for line in lines if line.is_item]
    dashed = [line for line in lines if line.is_dashed and not line.is_item]
    is_listed = any(line.is_dashed for line in (*items, *signs))
    own = set(rows).difference(signs)
    if all(line.is_dashed for line in own):
        if is_listed:
            return items + dashed, []
        return items, [line for line in dashed if line.is_row]
    # Beside rows with no dash it is a minus sign, unless other rows here are list items.
    is_mixed = any(line.is_dashed and line.is_row for line in items)
    return items, [line for line in dashed if line.is_row and is_mixed]
