"""A lesson's Markdown as HTML. HTML within it stays text."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from sagitta.teaching.lessons.maths import mathml


@cache
def _markdown() -> MarkdownIt:
    """Makes the Markdown renderer, with maths."""

    def maths(renderer: object, tokens: Sequence[Token], k: int, *rest: Any) -> str:
        return mathml(tokens[k].content.strip(), display=tokens[k].type != "math_inline")

    markdown = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
    dollarmath_plugin(markdown, allow_labels=False, double_inline=True)
    for kind in ("math_inline", "math_inline_double", "math_block"):
        markdown.add_render_rule(kind, maths)
    return markdown


def as_html(text: str) -> str:
    """Renders Markdown as HTML."""
    return str(_markdown().render(text))


def as_line(text: str) -> str:
    """Renders a title or a label, which begins no list and no paragraph."""
    return str(_markdown().renderInline(text))


def pictures_in(text: str) -> list[str]:
    """Lists the addresses of the images in some Markdown."""
    return re.findall(r'<img src="(?!data:)([^"]*)"', as_html(text))
