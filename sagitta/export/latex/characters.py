"""Any text as ASCII that LaTeX prints and never obeys, in the fonts that every TeX has."""

import re
import unicodedata
from functools import cache

from pylatexenc.latexencode import unicode_to_latex

CODE_WIDTH = 5  # in letters, of a character that is written as its code

MATH_SIGNS = {
    "−": "-", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "×": r"\times",
    "·": r"\cdot", "±": r"\pm", "÷": r"\div", "∞": r"\infty", "‖": r"\Vert", "√": r"\surd",
    "∅": r"\emptyset", "←": r"\leftarrow", "→": r"\rightarrow", "↔": r"\leftrightarrow",
    "⇒": r"\Rightarrow", "∈": r"\in", "∉": r"\notin", "∪": r"\cup", "∩": r"\cap", "⊥": r"\perp",
    "∑": r"\sum", "∇": r"\nabla", "∂": r"\partial", "…": r"\ldots", "′": "{}'", "°": r"{}^\circ",
    "✓": r"\checkmark", "•": r"\bullet", "<": "<", ">": ">", "|": "|", "ς": r"\varsigma",
    "λ": r"\lambda", "Λ": r"\Lambda", "ο": "o", "£": r"\mathsterling",
}  # fmt: skip
_GREEK = {sign: unicodedata.name(sign).split()[-1].lower() for sign in "αβγδεζηθικμνξπρστυφχψω"}
MATH_SIGNS |= {sign: f"\\{name}" for sign, name in _GREEK.items()}
MATH_SIGNS |= {sign: f"\\{_GREEK[sign.lower()].title()}" for sign in "ΓΔΘΞΠΣΥΦΨΩ"}

# Braces part the signs that would join into a ligature, or be read as an option of \\.
_TEXT_SIGNS = {
    "\\": r"\ensuremath{\backslash}", "{": r"\ensuremath{\{}", "}": r"\ensuremath{\}}",
    "$": r"\textup{\char36}", "&": r"\&", "#": r"\#", "%": r"\%", "_": r"\texttt{\char95}",
    "^": r"\texttt{\char94}", "~": r"\texttt{\char126}", '"': r"\texttt{\char34}",
    "`": r"\texttt{\char18}", "-": "-{}", "'": "'{}", "[": "{[}", "]": "{]}", "*": "{*}",
    "–": "--{}", "—": "---{}", "“": "``", "”": "''", "‘": "{}`", "’": "'{}", "¿": "?`", "¡": "!`",
    "€": "EUR", "\xa0": "~",
}  # fmt: skip
_TEXT_SIGNS |= dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True))
_IN_EVERY_FONT = re.compile(
    r"(\\(?:[`'^~=.\"]|(?:[uvHrcdbijoOlL]|ss|ae|AE|oe|OE|aa|AA)\b)|[A-Za-z{} ])+"
)
_IN_T1_FONTS = re.compile(r"(\\(?:k|dj|DJ|dh|DH|th|TH|ng|NG)\b|[A-Za-z{} ])+")
_CODE = r"\allowbreak{{\tiny\upshape[U+{:04X}]}}"


def escaped(text: str) -> str:
    """Escapes text for LaTeX."""
    return "".join(map(_sign, unicodedata.normalize("NFC", text)))


def shortened(name: str, letters: int) -> str:
    """Shortens a name to about so many letters. TeX fails on a box that is metres wide."""
    for k, sign in enumerate(name):
        letters -= CODE_WIDTH if "U+" in _sign(sign) else 1
        if letters < 0:
            return name[:k] + "…"
    return name


def has_codes(source: str) -> bool:
    """Tells whether LaTeX source holds a character that had to be written as its code."""
    return re.search(r"\\upshape\[U\+", source) is not None


@cache
def _sign(sign: str) -> str:
    """Writes one character for LaTeX, or its code if TeX has no such sign."""
    if sign in _TEXT_SIGNS:
        return _TEXT_SIGNS[sign]
    if sign in MATH_SIGNS:
        return rf"\ensuremath{{{MATH_SIGNS[sign]}}}"
    if sign.isspace():
        return " "
    if sign.isascii() and sign.isprintable():
        return sign
    if unicodedata.name(sign, "").startswith("LATIN") and (letter := _latin_letter(sign)):
        return letter
    kind, plain = unicodedata.decomposition(sign), unicodedata.normalize("NFKC", sign)
    if kind.startswith("<sub>"):
        return rf"\textsubscript{{{escaped(plain)}}}"
    if kind.startswith("<super>"):
        return rf"\textsuperscript{{{escaped(plain)}}}"
    if plain != sign and len(plain) <= 3:
        return escaped(plain.replace("\u2044", "/"))
    return _CODE.format(ord(sign))


def _latin_letter(sign: str) -> str:
    """Gives the commands for an accented letter, unless they need a package of their own."""
    source = unicode_to_latex(sign, unknown_char_warning=False)
    if _IN_T1_FONTS.fullmatch(source) and "\\" in source:
        return f"\\sgletter{{{source}}}"
    return source if _IN_EVERY_FONT.fullmatch(source) else ""
