"""A lesson's Markdown as LaTeX.

Maths goes through only if it is made of known, harmless commands.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, takewhile

from markdown_it.token import Token

from sagitta.export.latex.characters import MATH_SIGNS, escaped
from sagitta.teaching.lessons.text.markup import tokens_of

_COMMANDS = {
    *re.findall("[A-Za-z]+", " ".join(MATH_SIGNS.values())),
    *("frac", "tfrac", "dfrac", "sqrt", "text", "mathbf", "mathrm", "mathsf", "bar", "hat", "top"),
    *("leq", "geq", "neq", "min", "max", "dots", "cdots", "quad", "qquad", "to", "left", "right"),
    *("phantom", "hline"),
}
_ENVIRONMENT = re.compile(r"\\(begin|end)\{(array|aligned|cases|[pb]?matrix)\}")
_MARKUP = {
    "paragraph_close": "\\par\n",
    "heading_open": "\\textbf{",
    "heading_close": "}\\par\n",
    "strong_open": "\\textbf{",
    "strong_close": "}",
    "em_open": "\\emph{",
    "em_close": "}",
    "bullet_list_open": "\\begin{itemize}\n",
    "bullet_list_close": "\\end{itemize}\n",
    "ordered_list_open": "\\begin{enumerate}\n",
    "ordered_list_close": "\\end{enumerate}\n",
    "list_item_open": "\\item{} ",
    "softbreak": " ",
    "hardbreak": " ",
    "thead_close": "\\hline\n",
    "table_close": "\\end{tabular}\\par\n",
}


def as_latex(markdown: str) -> str:
    """Writes Markdown as LaTeX."""
    return "".join(_pieces(tokens_of(markdown)))


def _pieces(tokens: Sequence[Token]) -> Iterator[str]:
    for k, token in enumerate(tokens):
        if token.type in _MARKUP:
            yield _MARKUP[token.type]
        elif token.type == "table_open":
            head = takewhile(lambda each: each.type != "tr_close", tokens[k:])
            yield f"\\begin{{tabular}}{{{'l' * sum(each.type == 'th_open' for each in head)}}}\n"
        elif token.type in ("th_close", "td_close"):
            yield " \\\\\n" if tokens[k + 1].type == "tr_close" else " & "
        elif token.type.startswith("math"):
            yield _maths(token.content.strip(), display=token.type != "math_inline")
        elif token.type == "image":
            yield escaped(f"[A picture is in the form: {token.content}]")
        elif token.children:
            yield from _pieces(token.children)
        else:
            yield "\\par\n".join(map(escaped, token.content.split("\n")))


def _maths(latex: str, *, display: bool) -> str:
    """Writes a formula, or where it might do more than that, its source as text."""
    latex = "".join(f"{MATH_SIGNS[sign]} " if sign in MATH_SIGNS else sign for sign in latex)
    rest = re.sub(
        r"\\[\\,;! {}%$]", "", _ENVIRONMENT.sub(lambda m: "{" if m[1] == "begin" else "}", latex)
    )
    depths = list(accumulate({"{": 1, "}": -1}.get(sign, 0) for sign in rest)) or [0]
    is_harmless = (
        set(re.findall(r"\\([A-Za-z]*)", rest)) <= _COMMANDS
        and rest.isascii()
        and not re.search(r"[%#$]|\^\^" if _ENVIRONMENT.search(latex) else r"[%#$&]|\^\^", rest)
        and min(depths) >= 0 == depths[-1]
    )
    if not is_harmless:
        return escaped(latex)
    latex = " ".join(latex.split())
    return f"\\[{latex}\\]" if display else f"${latex or '{}'}$"
