"""LaTeX as MathML that needs no maths font, and that can break over lines."""

import re
from collections.abc import Iterator
from functools import lru_cache
from html import escape, unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from sagitta.teaching.lessons.text.latex import plainer

# Any other could link, load or place something.
_ATTRIBUTES = {
    *("accent", "class", "columnalign", "form", "linethickness", "mathcolor", "mathvariant"),
    *("maxsize", "minsize", "stretchy"),
}
_FENCES = {"()": "round", "[]": "square", "||": "straight"}
_RELATIONS = set("=<>≤≥≠≈⇒⟹→")
_BEFORE_A_SIGN = _RELATIONS | set("([{,\xa0·⋅")  # after these, + or − is a number's own
_LONG = 14  # signs on one side of a relation, past which a line may also break before + and −
_SHORT = 2  # no line ends on so few
_UNREAD = re.compile(r"\\[a-zA-Z]|&$")


@lru_cache(maxsize=4096)
def mathml(latex: str, *, display: bool = False) -> str:
    """Renders LaTeX as MathML. What cannot be read is shown as it was written, in red."""
    try:
        row = convert_to_element(plainer(latex))[0]
    except Exception:  # the library has many kinds, and lets others through
        row = None
    if row is None or (any(_UNREAD.match(e.text or "") for e in row.iter() if e.tag != "mtext")):
        return f'<code class="sg-bad-maths">{escape(latex)}</code>'
    for element in row.iter():
        element.attrib.pop("class", None)
    for element in list(row.iter()):
        _restyle(element)
    pieces = (
        f"<math>{''.join(map(_markup, piece))}</math>"
        + ("<br>" if _is_newline(piece[-1]) else "<wbr>")
        for piece in _pieces(list(row))
        if piece
    )
    kind, inside = "formula" if display else "maths", "".join(pieces).removesuffix("<wbr>")
    return f'<span class="sg-{kind}">{inside}</span>'


def _is_newline(element: Element) -> bool:
    """Tells whether an element is a line break."""
    return element.get("linebreak") == "newline"


def _sign(element: Element) -> str:
    """Gives the text of an element that has no children."""
    return "" if len(element) else unescape(element.text or "")


def _pieces(elements: list[Element]) -> Iterator[list[Element]]:
    """Cuts a formula where a line may break: at relations and wide spaces outside brackets."""
    piece: list[Element] = []
    depth = 0
    for element in elements:
        sign = _sign(element)
        length = sum(1 for each in piece for part in each.iter() if part.text)
        is_break = sign in _RELATIONS or (length > _LONG and sign in ("+", "−"))
        if is_break and length > _SHORT and not depth:
            yield piece
            piece = []
            element.set("form", "infix")
        piece.append(element)
        depth += (sign in ("(", "[", "{")) - (sign in (")", "]", "}"))
        if _is_newline(element) or (not depth and element.get("width") in ("1em", "2em")):
            yield piece
            piece = []
    yield piece


def _mark(element: Element, look: str) -> None:
    """Adds a CSS class to an element."""
    element.set("class", f"{element.get('class', '')} sg-{look}".strip())


def _restyle(element: Element) -> None:
    """Leaves to player/css/maths.css what browsers do not draw, or not in a text font."""
    text = _sign(element)
    if text == ".":
        element.tag = "mn"
    elif element.tag == "mi" and len(text) == 1 and not text.isalpha():
        element.tag = "mo"
    elif element.tag == "mi" and len(text) == 1 and "mathvariant" not in element.attrib:
        if text.islower() or text.isascii():
            _mark(element, "italic")
    elif element.tag == "menclose":
        element.tag = "mrow"
        _mark(element, "boxed" if element.get("notation") == "box" else "struck")
    elif element.tag == "msup" and _sign(element[-1]) in ("′", "″"):
        element.tag = "mrow"
    elif element.tag == "mtable":
        _rule(element)
    if text and text in "()[]{}|‖" and not {"fence", "minsize"} & element.attrib.keys():
        element.set("stretchy", "false")
    _fence_tables(element)
    for before, each in zip([None, *element], element, strict=False):
        is_first = before is None or before.tag == "mspace" or _sign(before) in _BEFORE_A_SIGN
        if is_first and _sign(each) in ("+", "−"):
            each.set("form", "prefix")


def _rule(table: Element) -> None:
    """Marks the cells of an array that have a rule beside them."""
    across, down = (table.get(name, "").split() for name in ("rowlines", "columnlines"))
    for j, row in enumerate(table):
        for i, cell in enumerate(row):
            for lines, k, look in ((across, j, "ruled-below"), (down, i, "ruled-after")):
                if lines[k : k + 1] not in ([], ["none"]):
                    _mark(cell, look)


def _fence_tables(parent: Element) -> None:
    """Has CSS draw the brackets round a matrix, since a text font's do not stretch."""
    for left, table, right in zip(parent[:], parent[1:], parent[2:], strict=False):
        if table.tag == "mtable" and (fence := _FENCES.get(_sign(left) + _sign(right))):
            _mark(table, fence)
            for bracket in (left, right):  # an empty row keeps its place in a script
                bracket.tag, bracket.text = "mrow", ""


def _markup(element: Element) -> str:
    """Writes an element, with only the attributes that are safe."""
    wanted = _ATTRIBUTES | ({"width"} if element.tag == "mspace" else set())
    kept = (
        f' {name}="{escape(value)}"' for name, value in element.attrib.items() if name in wanted
    )
    inside = escape(_sign(element)) + "".join(map(_markup, element))
    return f"<{element.tag}{''.join(kept)}>{inside}</{element.tag}>"
