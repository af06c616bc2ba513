"""Reads the number or vector that someone types into a box or a form.

player/js/quiz/answer.js is its twin in the browser, and both pass tests/answers/cases.json.
"""

import re
import unicodedata
from collections.abc import Mapping
from fractions import Fraction

from sagitta.formats.numbers import GLYPHS, MINUS_SIGNS, bounded, read_number
from sagitta.formats.reading import shown
from sagitta.model import limits
from sagitta.model.errors import InputError

LONGEST = 2 * limits.DIGITS + 20
MOST_BRACKETS = 20
_SIGNS = str.maketrans(
    dict.fromkeys(MINUS_SIGNS, "-") | dict.fromkeys("⁄∕÷", "/") | dict.fromkeys("×·⋅", "*")
)
# Such as “t =”, “x₁ =”, “z* =” or “(y2, y3) =”, or the sign alone.
_LABEL = re.compile(rf"\s*(\(?[^\W\d_{GLYPHS}][\w*′'(), ]{{0,40}})?[=≈]")
_MIXED = r"[0-9]+ (?![0-9]{3} ?/ ?[0-9]{1,2}(?![0-9]))[1-9][0-9]* ?/ ?[0-9]+(?![0-9.,])"
_NUMERAL = r"(?:[1-9][0-9]{0,2}(?:[ '’][0-9]{3}(?![0-9]))+|[0-9.,])[0-9.,]*(?:e[-+]?[0-9]+)?"
_TOKEN = re.compile(rf"{_MIXED}|{_NUMERAL}|[^ $€£]")
_MAYBE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_MAYBE_NEGATIVE = re.compile(r"\([ $€£]*([0-9][0-9.,]*)[ $€£]*\)")
_ENDLESS = re.compile(
    r"[-+]? ?(∞|oo|inf|\\?infty|infinity|infinite|none|no limit|unlimited|unbounded|1e\+?30)"
)
_BRACKETED = re.compile(r"[(\[{⟨<](.*)[)\]}⟩>](?: ?\^?[Ttᵀ'′])?")
# Semicolons, or commas with a space, leave the bare comma free to mark decimals.
_SEPARATORS = (";", r",\s", ",", r"\s+")
_FAULTS = {
    "invalid": ("is not a number", "Write it like 3, -2.5 or 1/3."),
    "division-by-zero": ("divides by zero", ""),
    "limit": ("is too large, too small or too long", ""),
}

Letters = Mapping[str, int]  # each stands for a number


def read_entry(text: str, letters: Letters | None = None, *, asks: bool = True) -> Fraction:
    """Reads 3/2, 1,5, 1 1/2, $1100, 15%, (1 + 2)/2, t = 1.5, or with `letters` 3 − M/2."""
    if len(text) > LONGEST or text.count("(") > MOST_BRACKETS:
        raise InputError(f"{shown(text)} is too long for a number", code="limit")
    plain = _plain(text)
    if asks and (match := _MAYBE_NEGATIVE.fullmatch(plain)):
        raise _doubt(text.strip(), f"-{match[1]}", match[1], "invalid")
    tokens = _TOKEN.findall(plain)
    for k, token in enumerate(tokens):
        if _MAYBE_THOUSANDS.fullmatch(token):
            tokens[k] = token.replace(",", ".")
            if asks:
                raise _doubt(token, token.replace(",", ""), tokens[k], "thousands")
    try:
        return bounded(_Sum(tokens, letters or {}).up_to(""))
    except ZeroDivisionError:
        code = "division-by-zero"
    except InputError as error:
        code = error.code if error.code in _FAULTS else "invalid"
    fault, hint = _FAULTS[code]
    raise InputError(f"{shown(text.strip())} {fault}", hint=hint, code=code)


def unlabelled(text: str) -> str:
    """Removes a label such as “t =”."""
    label = _LABEL.match(text)
    return text[label.end() if label else 0 :].strip()


def is_endless(text: str) -> bool:
    """Tells whether it is a word for a range's missing end, such as ∞ or “no limit”."""
    return bool(_ENDLESS.fullmatch(_plain(text)))


def split_vector(text: str, *sizes: int) -> list[str] | None:
    """Splits a vector into its entries, or gives None if it has none of these sizes."""
    inside = text.strip() if len(re.findall("[=≈]", text)) > 1 else unlabelled(text)
    bracketed = _BRACKETED.fullmatch(inside)
    splits = [
        [entry.strip() for entry in re.split(separator, each.strip())]
        for each in ([bracketed[1], inside] if bracketed else [inside])
        for separator in _SEPARATORS
    ]
    fitting = [entries for entries in splits if len(entries) in sizes]
    readable = [entries for entries in fitting if all(map(_is_number, entries))]
    return next(iter(readable or fitting), None)


def _is_number(text: str) -> bool:
    """Tells whether a text reads as a number."""
    try:
        read_entry(text, asks=False)
    except InputError:
        return False
    return True


def _plain(text: str) -> str:
    """Gives the text in lower case and ordinary signs, with no label and no second form."""
    text = re.split("[=≈]", unlabelled(text))[0]
    text = re.sub(rf"([0-9]*)\s*([{GLYPHS}])", lambda m: f"{m[1] or 0} {m[2]}", text)
    text = re.sub("[⁰¹²³⁴-⁹₀-₉]", "^", text)  # or 10² would turn into 102
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS).lower()
    return " ".join(text.split()).removesuffix("...")


def _doubt(text: str, first: str, second: str, code: str) -> InputError:
    """Makes the error for a number with two readings."""
    cause = f"{shown(text)} can be read in two ways"
    return InputError(cause, hint=f"Write {first} or {second}.", code=code)


class _Sum:
    """Works out tokens from left to right, so 1/4M is a quarter of M."""

    def __init__(self, tokens: list[str], letters: Letters) -> None:
        self.rest = ["", *reversed(tokens)]
        self.letters = {name.lower(): value for name, value in letters.items()}

    def up_to(self, end: str) -> Fraction:
        """Works out a sum, up to an ending token."""
        value = self._product()
        while self.rest[-1] in ("+", "-"):
            value += self._sign() * self._product()
        if self.rest.pop() != end:
            raise InputError("something follows the number")
        return value

    def _product(self) -> Fraction:
        """Works out a product or a quotient."""
        value = self._sign() * self._factor()
        while True:
            ahead = self.rest[-1]
            if ahead in ("*", "/"):
                self.rest.pop()
                factor = self._sign() * self._factor()
                value = value * factor if ahead == "*" else value / factor
            elif ahead in self.letters or (ahead == "(" and self.letters):
                value *= self._factor()
            else:
                return value

    def _sign(self) -> int:
        """Takes a sign, if one comes next."""
        if self.rest[-1] not in ("+", "-"):
            return 1
        return -1 if self.rest.pop() == "-" else 1

    def _factor(self) -> Fraction:
        """Works out a number, a letter or a bracket."""
        token = self.rest.pop()
        if token == "(":
            value = self.up_to(")")
        elif token in self.letters:
            value = Fraction(self.letters[token])
        elif token.endswith(","):
            raise InputError("a comma ends an entry of a vector")
        else:
            value = read_number(token)
        if self.rest[-1] == "%":
            self.rest.pop()
            value /= 100
        return value
