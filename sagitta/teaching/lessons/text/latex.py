"""Rewrites LaTeX that teachers use into LaTeX that latex2mathml reads rightly."""

import re
from collections.abc import Callable

_ALIGNED = "aligned|align|split|alignedat|alignat|gathered|gather"


def _as_array(match: re.Match[str]) -> str:
    """Rewrites an aligned environment as an array."""
    widest = max(row.count("&") for row in match[2].split(r"\\"))
    columns = "rl" * (widest // 2 + 1) if widest or "gather" not in match[1] else "c"
    return rf"\begin{{array}}{{{columns}}}{match[2]}\end{{array}}"


def _maths_out_of_text(match: re.Match[str]) -> str:
    """Moves the maths inside a text command out of it."""
    parts = enumerate(match[1].split("$"))
    return "".join(f"{{{part}}}" if k % 2 else rf"\text{{{part}}}" for k, part in parts if part)


_REWRITES: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r"\\\\\[\s*-?[\d.]+\s*[a-z]{2}\s*\]", r"\\\\"),
    (
        rf"\\begin\{{({_ALIGNED})\*?\}}(?:(?<=at\}})\{{\d+\}}|(?<=at\*\}})\{{\d+\}})?(.*?)\\end\{{\1\*?\}}",
        _as_array,
    ),
    (r"\\begin\{(\w*matrix)\}.*?\\end\{\1\}", r"{\g<0>}"),  # or a power joins its brackets
    (r"\{dcases\}", "{cases}"),
    (r"(?<!\\)&(?=\s*\\end\b)", "&{}"),  # or its row is dropped
    (r"\\text\{([^{}]*(?<!\\)\$[^{}]*)\}", _maths_out_of_text),
    (r"(?<!\\)\\([RNZ])(?![a-zA-Z])", r"\\mathbb{\1}"),
    (r"\\arg(max|min)(?![a-zA-Z])", r"\\operatorname{arg\1}"),
    (r"\\tag\{([^{}]*)\}", r"\\qquad\\text{(\1)}"),
    (r"\\(nonumber|notag)(?![a-zA-Z])", ""),
    (r"(?<=\d)\{,\}(?=\d)", r"\\text{,}"),
)


def plainer(latex: str) -> str:
    """Rewrites the LaTeX that the MathML converter lacks into LaTeX that it has."""
    for pattern, replacement in _REWRITES:
        latex = re.sub(pattern, replacement, latex, flags=re.DOTALL)
    return latex
