"""Tells a list's dashes from minus signs, and refuses to guess where nothing settles it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from sagitta.formats.draft import ProblemDraft
from sagitta.formats.keywords import pattern
from sagitta.formats.reading import OffsetError, place

_MARK = r"(?P<mark>[-–—+*•]|[0-9]{1,3}[.)])(?:[ \t]++|(?=\$[^$\n]*+\$))"
_LINE = re.compile(rf"(?m)^[ \t]*+(?:{_MARK})?(?P<body>[^\n\r]*+)")
_NEVER_A_LIST = re.compile(
    r"\$\$.*?(?:\$\$|\Z)|\\\[.*?(?:\\\]|\Z)|\\begin(?:.*\\end\{\w+\*?\}|.*)|/\*.*?(?:\*/|\Z)",
    re.DOTALL,
)
_INEQUALITY = re.compile(r"<|(?<!-)>|[≤≥⩽⩾≦≧]|\\[lg]eq?(?!f)")
_RELATION = re.compile(rf"=|{_INEQUALITY.pattern}")
_SUM = re.compile(r"[\w)}][ \t$]*+[-+−][ \t$]*+(?:[0-9(\\]|[^\W\d]\w?(?![^\W\d]))|\+")
_KEYWORD = pattern("max", "min", "subject to", "s.t.", "heading", "constraints", "all")
_DECLARATION = pattern("free", "nonnegative", "nonpositive", "integer", "binary")
_GOAL = re.compile(rf"(?<![^\W_]){pattern('max', 'min')}(?!\w)", re.IGNORECASE)
_BARE_GOAL = re.compile(rf"{_GOAL.pattern}(?:[\w ]*+:)?$", re.IGNORECASE)
_NAMES = r"[^\W\d][\w{}\\]*+(?>(?:[ \t]*+,[ \t]*+[\w{}\\.…]++)*)"
# What no minus sign precedes: a formula's own mark, a keyword, a label, a sign, words, a list.
_ITEM = re.compile(
    rf"""[`+\-−]|\$(?![0-9.,]++[^$]*+$)|\\\(|\\max|\\min|{_KEYWORD}(?!\w)(?![ \t]*+[-+])
    |[^\W\d][\w \t()'’]*+:(?!=)|[^\W\d][\w'’]*+[ \t]++(?:[^\W\d_]|\$|\\\()|[^\W\d][\w{{}}]*+[ \t]*+,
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
    """A line of the text, with its bullet if it has one."""

    offset: int  # of its mark
    mark: str
    body: str
    paragraph: int
    is_row: bool
    is_item: bool  # its mark can only be a bullet

    @property
    def is_dashed(self) -> bool:
        return self.mark in ("-", "–", "—")


def without_bullets(text: str, draft: ProblemDraft) -> str:
    """Blanks out the bullets, and refuses a dash that may be a bullet or a minus sign."""
    lines = list(_lines(text))
    bullets, doubtful = _sorted(lines)
    # One dash alone is more likely a minus, unless the text has other lists.
    rows = [line for line in doubtful if line.is_row]
    if len(rows) > 1 or (doubtful and any(line.mark not in "+-–—" for line in lines)):
        raise OffsetError(
            "the dash that begins this line is ambiguous: it may be a bullet or a minus sign",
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
    """Gives the text with its doubtful dashes as bullets, and as minus signs.

    `plain` has no Markdown.
    """
    doubtful = _sorted(list(_lines(plain)))[1]
    spans = [
        (line.offset, len(re.split(r"[^-–— \t]", text[line.offset :][:80])[0])) for line in doubtful
    ]
    bullets, minus = (_replaced(text, [(*span, new) for span in spans]) for new in ("", "-"))
    return bullets, minus


def _replaced(text: str, changes: list[tuple[int, int, str]]) -> str:
    """Makes replacements at offsets in a text."""
    pieces, position = [], 0
    for offset, length, new in sorted(changes):
        pieces += [text[position:offset], new]
        position = offset + length
    return "".join(pieces) + text[position:]


def _lines(text: str) -> Iterator[_Line]:
    """Gives the lines that begin a statement, outside displayed formulas."""
    if not re.search(rf"(?m)^[ \t]*+{_MARK}", text):
        return
    text = _NEVER_A_LIST.sub(lambda match: "$" + "…" * (len(match[0]) - 1), text)
    # What the lines so far leave open: nothing, a bare "goal", an "objective", or a "sum".
    state, previous, item_indent = "", "", None
    paragraph = run = 0  # `run` counts the rows on lines that follow each other
    for match in _LINE.finditer(text):
        body, mark = re.split("#|//", match["body"])[0].rstrip(), match["mark"] or ""
        if not body:
            if not match["body"]:  # in double-spaced text a blank line parts nothing
                paragraph, run = paragraph + (run > 1), 0
            continue
        indent, compares = match.start("mark") - match.start(), bool(_RELATION.search(body))
        is_nested = item_indent is not None and indent > item_indent and state != "sum"
        is_named = state == "goal" and re.match(r"\w++ *+=", body)  # - Z = 3x + 2y
        is_item = bool(mark and (_ITEM.match(body) or is_nested or is_named or mark in "*•"))
        if not is_nested:
            item_indent = indent if is_item and not compares and state != "sum" else None
        is_latex_row = any(line.endswith("\\\\") for line in (body, previous))
        is_objective = state == "goal" and not _INEQUALITY.search(body)
        goes_on = mark and (state == "sum" or (state == "objective" and not compares))
        previous = body
        if not is_item and (goes_on or is_latex_row):
            state = "" if compares else state
            continue
        has_goal = bool(_GOAL.search(body)) and not _INEQUALITY.search(body)
        is_row = compares and not has_goal and not is_objective
        paragraph, run = (paragraph, run + 1) if is_row else (paragraph + 1, 0)
        if is_row or is_item or is_objective:
            yield _Line(
                match.start("mark"), mark, body, paragraph if is_row else -1, is_row, is_item
            )
        if has_goal or is_objective:
            state = "goal" if _BARE_GOAL.search(body) else "objective"
        else:
            state = "sum" if _SUM.search(body) and not compares and body[-1] != ":" else ""


def _sorted(lines: list[_Line]) -> tuple[list[_Line], list[_Line]]:
    """Gives the lines whose marks are bullets, and those whose dashes may be."""
    items = [line for line in lines if line.is_item]
    dashed = [line for line in lines if line.is_dashed and not line.is_item]
    # Nobody writes − x ≥ 0.
    signs = [line for line in dashed if _SIGN_LINE.match(line.body)]
    listed = [line for line in (*items, *signs) if line.is_dashed]
    # A bound with no dash says little, but a sum with none shows that the rows are no list.
    plain = {x.paragraph for x in lines if x.is_row and not x.is_dashed and _SUM.search(x.body)}
    mixed = plain.intersection(line.paragraph for line in listed if line.is_row)
    in_lists = [line for line in dashed if line.paragraph not in plain]
    doubtful = [line for line in dashed if line.paragraph in mixed]
    if any(line.paragraph not in plain for line in listed):
        return items + in_lists, doubtful
    return items, in_lists + doubtful
