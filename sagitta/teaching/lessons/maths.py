"""LaTeX as MathML that needs no maths font, and that can break over lines."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from html import escape, unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

# Any other could link, load or style something.
_ATTRIBUTES = ("accent", "columnalign", "form", "linethickness", "mathvariant", "stretchy", "width")
_FENCES = {"()": "round", "[]": "square", "||": "straight", "{": "cases"}
_RELATIONS = set("=<>≤≥≠≈⇒⟹→")
_LONG = 14  # signs on one side of a relation, past which a line may also break before + and −
_SHORT = 2  # no line ends on so few
_EMPTY_CELL = re.compile(r"(?<!\\)&(?=\s*\\end\b)")  # for which the library would drop its row
_ALIGNED = re.compile(r"\\begin\{(aligned|gathered|align\*?)\}(.*?)\\end\{\1\}", re.DOTALL)


@lru_cache(maxsize=4096)
def mathml(latex: str, *, display: bool = False) -> str:
    """What cannot be read is shown as it was written, in red."""
    try:
        row = convert_to_element(_EMPTY_CELL.sub("&{}", _ALIGNED.sub(_as_array, latex)))[0]
    except Exception:  # the library has many kinds, and lets others through
        row = None
    if row is None or any(re.match(r"\\[a-zA-Z]", each.text or "") for each in row.iter()):
        return f'<code class="sg-bad-maths">{escape(latex)}</code>'
    pieces = "<wbr>".join(f"<math>{''.join(_markup(piece))}</math>" for piece in _pieces(list(row)))
    return f'<span class="sg-{"formula" if display else "maths"}">{pieces}</span>'


def _as_array(match: re.Match[str]) -> str:
    columns = "c" if match[1] == "gathered" else "rl" * (match[2].count("&") // 2 + 1)
    return rf"\begin{{array}}{{{columns}}}{match[2]}\end{{array}}"


def _sign(element: Element) -> str:
    return "" if len(element) else unescape(element.text or "")


def _pieces(elements: list[Element]) -> Iterator[list[Element]]:
    """Cut at relations and wide spaces outside brackets. A sign that begins a piece stays infix."""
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
        if not depth and element.tag == "mspace" and element.get("width") in ("1em", "2em"):
            yield piece
            piece = []
    yield piece


def _markup(elements: list[Element]) -> Iterator[str]:
    """Brackets around a table are left to the stylesheet, since a text font's do not stretch."""
    signs = ["", *map(_sign, elements), ""]
    spoken = [
        sign if each.tag != "mspace" else ","
        for sign, each in zip(signs[1:], elements, strict=False)
    ]
    fenced: dict[int, str] = {}
    for k in (k for k, element in enumerate(elements) if element.tag == "mtable"):
        if fence := _FENCES.get(signs[k] + signs[k + 2]):
            fenced |= {k - 1: "", k: fence} | ({k + 1: ""} if signs[k + 2] else {})
    for k, element in enumerate(elements):
        if fenced.get(k) == "":
            continue
        tag, text = element.tag, _sign(element)
        kept = {name: element.attrib[name] for name in _ATTRIBUTES if name in element.attrib}
        if k in fenced:
            kept["class"] = f"sg-{fenced[k]}"
        elif tag == "mi" and len(text) == 1 and "mathvariant" not in kept:
            tag = "mi" if text.isalpha() or text == "." else "mo"
            kept |= {"class": "sg-italic"} if text.islower() or text.isascii() else {}
        elif text == ".":
            tag = "mn"
        if (
            tag == "mo"
            and text in ("+", "−")
            and (not k or _opens(spoken[k - 1]))
            and "form" not in kept
        ):
            kept["form"] = "prefix"
        if tag == "mo" and text in "()[]{}|‖" and element.get("fence") != "true":
            kept["stretchy"] = "false"
        attributes = "".join(f' {name}="{escape(value)}"' for name, value in kept.items())
        yield f"<{tag}{attributes}>{escape(text)}{''.join(_markup(list(element)))}</{tag}>"


def _opens(before: str) -> bool:
    """Whether a + or − after this is a number's own sign."""
    return before in _RELATIONS or before in ("(", "[", "{", ",", "\xa0", "·", "⋅")
