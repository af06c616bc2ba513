"""Text for a terminal or a pipe that may not have the signs of mathematics."""

import codecs
import re
import sys
import unicodedata

_SIGNS = {
    "−": "-", "–": "-", "—": "-", "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "∞": "inf", "…": "...",
    "·": "*", "×": "*", "→": "->", "←": "<-", "‖": "||", "√": "sqrt", "✓": "OK:", "ᵀ": "^T",
    "∈": "in", "∑": "sum", "Σ": "sum", "“": '"', "”": '"', "’": "'", "±": "+/-", "⁺": "^+",
    "\u0304": "bar", "′": "'",
}  # fmt: skip
_POWER = re.compile("[⁻⁰¹²³⁴-⁹]+")


def spell_out_missing_signs() -> None:
    """Makes the terminal spell out any sign that its encoding lacks."""
    codecs.register_error("sagitta", _spelled)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="sagitta")


def printable(line: str) -> str:
    """Replaces control characters, so that a name from a file cannot steer the terminal."""
    line = "".join(sign if sign.isprintable() else "?" for sign in line)
    if "⁴".encode(sys.stdout.encoding or "utf-8", "ignore"):
        return line
    return _POWER.sub(lambda power: "^" + "".join(map(_ascii, power[0])), line)


def _spelled(error: UnicodeError) -> tuple[str, int]:
    """Gives the ASCII spelling of the text that could not be encoded."""
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_ascii, error.object[error.start : error.end])), error.end


def _ascii(sign: str) -> str:
    """Spells one sign in ASCII."""
    if sign in _SIGNS or sign.isascii():
        return _SIGNS.get(sign, sign)
    if greek := re.fullmatch(r"GREEK \w+ LETTER (\w+)", unicodedata.name(sign, "")):
        return greek[1].lower().replace("lamda", "lambda")
    base = unicodedata.normalize("NFKD", sign)[0]
    return "?" if base == sign else _ascii(base)
