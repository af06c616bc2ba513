"""A lesson's Markdown as HTML. HTML within it stays text."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.renderer import RendererHTML
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from sagitta.teaching.lessons.text.maths import mathml

_CODE_BLOCK = re.compile(r"(?ms)^(```+|~~~+) *(?:text|python|sh|matlab|r|julia|latex)\b.*?^\1")
_INSIDE = r"(?>\\[^][()]|[^\\$\n]|\n(?![ \t]*\n))+"
_BRACKETED = re.compile(
    r"(?s)(?P<ticks>`+).*?(?P=ticks)|\\[\\$]|\$\$[^$]*\$\$|\$[^$]*\$"
    rf"|\\\[(?P<display>{_INSIDE})\\\]|\\\((?P<inline>{_INSIDE})\\\)"
)


@cache
def _markdown() -> MarkdownIt:
    """Makes the Markdown renderer, with maths."""

    def maths(renderer: object, tokens: Sequence[Token], k: int, *rest: Any) -> str:
        return mathml(tokens[k].content.strip(), display=tokens[k].type != "math_inline")

    def image(renderer: Any, tokens: Sequence[Token], k: int, *rest: Any) -> str:
        # A host has no file at that address. js/lessons/lessons.js fills the image in.
        if is_local(str(tokens[k].attrs["src"])):
            tokens[k].attrs["data-image"] = tokens[k].attrs.pop("src")
        return str(RendererHTML.image(renderer, tokens, k, *rest))

    markdown = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
    dollarmath_plugin(markdown, allow_labels=False, double_inline=True)
    markdown.add_render_rule("image", image)
    for kind in ("math_inline", "math_inline_double", "math_block"):
        markdown.add_render_rule(kind, maths)
    return markdown


def as_html(text: str) -> str:
    """Renders Markdown as HTML."""
    return str(_markdown().render(text))


def as_line(text: str) -> str:
    """Renders a title or a label, which begins no list and no paragraph."""
    return str(_markdown().renderInline(text))


def tokens_of(text: str) -> list[Token]:
    """Parses Markdown."""
    return _markdown().parse(text)


def images_in(text: str) -> list[str]:
    """Lists the addresses of the images in a lesson, those in its blocks' feedback included."""
    unfenced = re.sub(r"(?m)^ *(?:(?:```|~~~).*)?", "", _CODE_BLOCK.sub("", text))
    tokens = (each for block in _markdown().parse(unfenced) for each in block.children or ())
    return [str(token.attrs["src"]) for token in tokens if token.type == "image"]


def is_local(address: str) -> bool:
    """Tells whether an image's address is a path from the lesson's folder."""
    return not re.match(r"(?i)data:|(https?:)?//", address)


def with_dollars(text: str) -> str:
    r"""Rewrites the maths in \[ … \] and \( … \) with dollars, on the same lines."""

    def piece(match: re.Match[str]) -> str:
        if match["display"]:
            return f"$${match['display']}$$"
        return f"${match['inline']}$" if match["inline"] else match[0]

    return _BRACKETED.sub(piece, text)
