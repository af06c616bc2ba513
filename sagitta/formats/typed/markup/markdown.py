"""Markdown as plain text of the same length, so that messages point into the user's text."""

import html
import re

from sagitta.formats.keywords import pattern
from sagitta.formats.reading import RELATION, blank
from sagitta.formats.typed.tokens import QUOTED

_GOAL = re.compile(rf"(?<![^\W_]){pattern('max', 'min')}(?![^\W_z])", re.IGNORECASE)
_SECTION = re.compile(rf"(?<!\w){pattern('subject to', 's.t.')}(?!\w)", re.IGNORECASE)
_HEADING = re.compile(r"(?m)^[ \t]*+(#{1,6})[ \t]([^\n\r]*+)")
_RULE = re.compile(r"(?m)^[ \t]*+(?:(?:[-*_][ \t]*+){3,}+|={3,}+[ \t]*+)(?=\r?$)")
_TABLE_RULE = re.compile(r"(?m)^(?=[^\n]*?\|)(?=[^\n]*?-)[-|: \t]{3,}+(?=\r?$)")
# 10**3 and 2*x*3 are arithmetic.
_EMPHASIS = re.compile(
    rf"""{QUOTED}
    |(?:(?<![\w)*])|(?=\*\*[^\W\d]))(?P<bold>\*\*\*?)(?=[^\s*])[^\n]{{1,400}}?(?<![\s*])(?P=bold)(?![0-9(])
    |(?<![\w\\}}])(?P<line>__?)(?=[^\W\d_])[^\n_]{{1,200}}+(?<!\s)(?P=line)(?![\w{{])
    |(?<![*/])(?P<star>\*)(?=[^\W\d])[^\n*+<>=-]{{1,200}}+(?<!\s)\*(?![*/]|\ *+[0-9(]|[^\W\d])""",
    re.VERBOSE,
)
_MARKUP = re.compile(
    rf"""(?m)(?P<kept>{QUOTED}|\\\\)
    |<sub>(?P<index>\w{{1,9}})</sub>|(?P<break><br\ ?/?>)|</?(?:b|i|em|strong|p|code)>
    |(?P<entity>&(?:[lg][te]|leq|geq|nbsp|minus|times|emsp|ensp|\#[0-9]{{3,5}});)
    |^(?>(?:[ \t]*+>(?=[ \t]*+\r?$|\ [^=]))+)|\\(?=[_*.+-])""",
    re.VERBOSE,
)
# Copying from a chat takes the backslashes from \[ and \].
_DISPLAY = re.compile(r"(?m)^( *+)\[(\r?\n(?>(?:(?! *+[\[\]]\r?$)[^\n]*+\n)*) *+)\](?=\r?$)")
_WORDS = re.compile(r"[^\W\d_]{2}[\w ./'’%$€£-]*+")


def without_markdown(text: str) -> str:
    """Blanks out Markdown, all but the bullets: see bullets.py."""
    text = _DISPLAY.sub(r"\1 \2 ", _MARKUP.sub(_without_html, text))
    text = _without_headings(text)
    if _TABLE_RULE.search(text):
        text = _without_tables(text)
    return _EMPHASIS.sub(_without_emphasis, _RULE.sub(blank, text))


def _without_html(match: re.Match[str]) -> str:
    """Blanks out an HTML tag, or decodes an entity."""
    if match["kept"]:
        return match[0]
    if match["entity"]:
        return html.unescape(match[0]).rjust(len(match[0]))
    kept = f"_{match['index']}" if match["index"] else ";" if match["break"] else ""
    return kept.rjust(len(match[0]))


def _without_emphasis(match: re.Match[str]) -> str:
    """Blanks out the marks of bold or italic text."""
    mark = match["bold"] or match["line"] or match["star"]
    if not mark:
        return match[0]
    inside, gap = match[0][len(mark) : -len(mark)], " " * len(mark)
    return gap + _EMPHASIS.sub(_without_emphasis, inside) + gap


def _without_headings(text: str) -> str:
    """Blanks out the # of the headings that the problem needs: its goal, and “subject to”."""
    if not _HEADING.search(text):
        return text
    lacks_goal = not _GOAL.search(re.sub(r"(?:#|//)[^\n\r]*+", "", text))
    goals = [found.start() for found in _HEADING.finditer(text) if _GOAL.search(found[2])]
    if not lacks_goal or not goals:
        return text

    def opened(match: re.Match[str]) -> str:
        is_needed = match.start() == goals[-1] or _SECTION.search(match[2])
        return match[0].replace("#", " ", len(match[1])) if is_needed else match[0]

    return _HEADING.sub(opened, text)


def _without_tables(text: str) -> str:
    """Blanks out the bars and rules of Markdown tables."""
    lines = text.split("\n")
    in_table = False
    for k, line in enumerate(lines):
        if _TABLE_RULE.fullmatch(line.rstrip("\r")):
            in_table, lines[k] = True, " " * len(line)
            header = lines[k - 1] if k else ""
            is_formula = RELATION.search(header) or re.search(r"\+|[0-9][^\W\d]", header)
            lines[k - 1] = _table_row(header) if is_formula else " " * len(header)
        elif in_table := in_table and ("|" in line or not line.strip()):
            lines[k] = _table_row(line)
    return "\n".join(lines)


def _table_row(line: str) -> str:
    """Turns a table's row into a formula, with the words in an outer cell as its label."""
    cells = line.split("|")
    joints = [" "] * len(cells)  # each stands after its cell
    texts = {k: text for k, cell in enumerate(cells) if (text := cell.strip(" \t\r$*`"))}
    filled = list(texts)
    if len(filled) > 1:
        first, second, before, last = (texts[filled[k]] for k in (0, 1, -2, -1))
        is_whole = bool(RELATION.search(second, 2))
        is_name = _WORDS.fullmatch(first) and (is_whole or second[0].isalnum())
        if is_name or (is_whole and first.isalnum()):
            joints[filled[0]] = ":"
        is_closed = RELATION.search("".join(cells[: filled[-1]])) and before[-1].isalnum()
        if (
            is_closed
            and not RELATION.fullmatch(before)
            and _WORDS.fullmatch(last.lstrip("0123456789., "))
        ):
            cells[filled[-1]] = cells[filled[-1]].replace("\r", " ")
            if filled[-1] < len(cells) - 1:
                joints[filled[-1] - 1 : filled[-1] + 1] = "()"
    return "".join(cell + joint for cell, joint in zip(cells, joints, strict=True))[:-1]
