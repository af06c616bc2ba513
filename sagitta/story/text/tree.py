"""Sentences with formulas, as a tree that the player, LaTeX and the terminal each render.

A Text is a list of strings, ("b", words) for bold, ("c", j) for constraint j's badge, counting
from 1, and ("m", *atoms) for a formula. The atoms are:

    ("i", letter)   ("o", operator)   ("n", digits)   ("name", the user's own text)
    ("sub", base, index)   ("sup", base, power)   ("row", *atoms)
    ("q", fraction, decimal, rounded): a quantity. `fraction` is "−3/2", or None where there is no
    short exact form; `rounded` says whether the decimal is inexact.
    ("times", quantity, letter): a positive multiple of a letter, such as 3M/2 or 1.5M.

Only our own templates are parsed. User text enters as a value, and so stays text.
"""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Context, Decimal, Inexact
from functools import cache, lru_cache
from typing import Any, TypeAlias

from sagitta.model.numbers import Number
from sagitta.story.text.numbers import LONGEST_FRACTION, as_text, decimal_numeral, plain_number

Node: TypeAlias = tuple[Any, ...]  # its kind, and then its parts
Text: TypeAlias = list[str | Node]

SHOWN_ENTRIES = 8
LONGEST_IN_A_LABEL = 6
_SHORT_DECIMAL = 10**8  # which its denominator divides
_SUBSCRIPTS = str.maketrans("0123456789jqpi", "₀₁₂₃₄₅₆₇₈₉ⱼqₚᵢ")
_POWERS = {"ᵀ": "T", "²": "2", "⁻¹": "−1"}
_symbols: ContextVar[dict[str, str] | None] = ContextVar("symbols", default=None)
_prefers_decimals = ContextVar("prefers_decimals", default=False)
_RELATIONS = "=≈<>≤≥≠←"


@contextmanager
def symbols_apart_from(variables: Iterable[str]) -> Iterator[None]:
    """Makes the method's x and y take other letters, within a block, if the user has those."""
    names = set(variables)
    stems = {name.rstrip("_0123456789") for name in names}
    clashes = {"x": ("P", "Q", "ξ")} if "x" in names else {}
    clashes |= {"y": ("λ", "μ", "π")} if "y" in stems else {}
    token = _symbols.set(
        {own: next((s for s in others if s not in stems), own) for own, others in clashes.items()}
    )
    try:
        yield
    finally:
        _symbols.reset(token)


@contextmanager
def decimals_if(wanted: bool) -> Iterator[None]:
    """Writes each number that has a short exact decimal as that, within a block."""
    token = _prefers_decimals.set(wanted)
    try:
        yield
    finally:
        _prefers_decimals.reset(token)


def symbol(letter: str) -> str:
    """Gives the letter that stands for one of the method's own."""
    return (_symbols.get() or {}).get(letter, letter)


def say(template: str, **values: Any) -> Text:
    """Fills in a template such as "{j} has $a_{k}ᵀd = {slope}$"."""
    text: Text = []
    for is_math, tokens in _parsed(template):
        if is_math:
            text.append(("m", *_atoms(tokens, values)))
            continue
        for token in tokens:
            value = values[token[1:-1]] if token.startswith("{") else token
            if isinstance(value, list):
                text.extend(value)
            elif isinstance(value, str) or (isinstance(value, tuple) and value[0] in ("b", "c")):
                text.append(value)
            else:
                text.append(("m", _atom(value)))
    return text


@cache
def _parsed(template: str) -> tuple[tuple[bool, list[str]], ...]:
    """Splits a sentence's template into its prose and its formulas, as tokens."""
    return tuple(
        (bool(k % 2), re.findall(r"\{\w+\}|\d+|⁻¹|\S" if k % 2 else r"\{\w+\}|[^{]+", part))
        for k, part in enumerate(template.split("$"))
    )


def _atoms(tokens: Sequence[str], values: dict[str, Any]) -> list[Node]:
    """Turns a formula's tokens into atoms, with the values filled in."""
    atoms: list[Node] = []
    subscript = False
    for token in tokens:
        if token == "_":
            subscript = True
        elif token in _POWERS:
            atoms.append(("sup", atoms.pop(), ("n", _POWERS[token])))
        else:
            if token.startswith("{"):
                atom = _atom(values[token[1:-1]])
            else:
                atom = ("n" if token.isdigit() else "i" if token.isalpha() else "o", symbol(token))
            atoms.append(("sub", atoms.pop(), atom) if subscript else atom)
            subscript = False
    return atoms


def _atom(value: Any) -> Node:
    """Gives a value as an atom of a formula."""
    return value if isinstance(value, tuple) else quantity(value)


def cell(value: Any) -> Text:
    """Makes one number, formula or badge into a whole Text."""
    return [value] if isinstance(value, tuple) and value[0] == "c" else [("m", _atom(value))]


def formula(template: str, **values: Any) -> Node:
    """Makes one atom from a template, for use inside another formula."""
    return ("row", *say(f"${template}$", **values)[0][1:])


def quantity(value: Number) -> Node:
    """Makes the atom for a number, with its exact and its decimal form."""
    value = plain_number(value)
    if isinstance(value, float):
        return _rounded(value)
    atom = _exact(value.numerator, value.denominator)
    is_short = value.denominator > 1 and _SHORT_DECIMAL % value.denominator == 0
    return ("q", None, *atom[2:]) if is_short and _prefers_decimals.get() and not atom[3] else atom


@lru_cache(maxsize=4096)
def _rounded(value: float) -> Node:
    """Makes the atom for a float."""
    if not abs(value) < sys.float_info.max:  # which stands for any overflow
        return ("q", None, "−∞" if value < 0 else "∞", False)
    return ("q", None, decimal_numeral(value, 5), float(f"{value:.4e}") != float(f"{value:.12e}"))


@lru_cache(maxsize=4096)
def _exact(top: int, bottom: int) -> Node:
    """Makes the atom for a fraction."""
    context = Context(prec=10)
    close = context.divide(Decimal(top), Decimal(bottom))
    rounded = context.flags[Inexact]
    fraction = None
    if max(abs(top), bottom) < LONGEST_FRACTION:
        fraction = (str(top) if bottom == 1 else f"{top}/{bottom}").replace("-", "−")
    return ("q", fraction, decimal_numeral(close, 4 if rounded else 10), bool(rounded))


def badge(j: int) -> Node:
    """Makes the circled number of constraint j, counting from 0."""
    return ("c", int(j) + 1)


@lru_cache(maxsize=1024)
def variable(name: str) -> Node:
    """Writes a user's variable: x1 and x_1 get a subscript, and a longer name stays as it is."""
    if match := re.fullmatch(r"([A-Za-z])_?(\d{1,6})?", name, re.ASCII):
        if match[2]:
            return ("sub", ("i", match[1]), ("n", match[2]))
        if len(name) == 1:
            return ("i", name)
    return ("name", name)


def indexed(letter: str, j: int) -> Node:
    """Writes a symbol such as a₃, for j counting from 0."""
    return ("sub", ("i", symbol(letter)), ("n", str(j + 1)))


def vector(values: Sequence[Number] | Any, most: int = SHOWN_ENTRIES) -> Node:
    """Writes a vector, shortened where it is long."""
    entries = [quantity(value) for value in values[:most]]
    entries += [("o", "…")] if len(values) > most else []
    separated = [atom for entry in entries for atom in (("o", ","), entry)][1:]
    return ("row", ("o", "("), *separated, ("o", ")"))


def term(coefficient: Number, symbol: Node | None, *, first: bool) -> list[Node]:
    """Writes a term of a sum, with its sign."""
    negative = coefficient < 0
    size = -coefficient if negative else coefficient
    sign = [("o", "−")] if negative else [] if first else [("o", "+")]
    if symbol is None:
        return [*sign, quantity(size)]
    return [*sign, symbol] if size == 1 else [*sign, quantity(size), symbol]


def linear(terms: Iterable[tuple[Number, Node | None]], most: int = SHOWN_ENTRIES) -> Node:
    """Writes a sum such as 3x − y + 2, without its zero terms."""
    shown = [(value, symbol) for value, symbol in terms if value]
    atoms = [a for k, pair in enumerate(shown[:most]) for a in term(*pair, first=k == 0)]
    atoms += [("o", "+"), ("o", "…")] if len(shown) > most else []
    return ("row", *(atoms or [("n", "0")]))


def listing(items: Sequence[Node], most: int = 5, last: str = " and ") -> Text:
    """Lists items as "A, B and C", shortened where there are many."""
    parts = [cell(item) for item in items[:most]]
    parts += [[f"{len(items) - most} more"]] if len(items) > most else []
    text: Text = []
    for k, part in enumerate(parts):
        text += ([last if k == len(parts) - 1 else ", "] if k else []) + part
    return text


def commas(items: Sequence[Node], most: int = SHOWN_ENTRIES) -> Text:
    """Lists items with commas, for a table's cell."""
    return listing(items, most, last=", ")


def badges(constraints: Iterable[int]) -> Text:
    """Lists constraints by their circled numbers."""
    return listing([badge(j) for j in sorted(constraints)])


def flattened(atoms: Iterable[Node]) -> list[Node]:
    """Gives the atoms with every top-level row opened up."""
    return [a for atom in atoms for a in (flattened(atom[1:]) if atom[0] == "row" else [atom])]


def shown(atom: Node, *, decimals: bool = False) -> tuple[str, bool]:
    """Gives how a quantity is written, and whether that is rounded."""
    return (atom[2], atom[3]) if decimals or atom[1] is None else (atom[1], False)


def multiple_parts(atom: Node, *, decimals: bool = False) -> tuple[str, str]:
    """Gives what stands before the letter of a multiple, and under it. Either may be empty."""
    top, _, bottom = shown(atom[1], decimals=decimals)[0].partition("/")
    return "" if top == "1" else top, bottom


def plain(text: Text, *, decimals: bool = False) -> str:
    """Writes a Text as plain text, for a terminal."""
    return "".join(
        node if isinstance(node, str)
        else f"[{node[1]}]" if node[0] == "c"
        else node[1] if node[0] == "b"
        else _plain_row(map(_in_decimals, node[1:]) if decimals else node[1:])
        for node in text
    )  # fmt: skip


def _in_decimals(atom: Node) -> Node:
    """Gives an atom with its fractions as decimals."""
    if atom[0] in ("row", "times"):
        return (atom[0], *map(_in_decimals, atom[1:]))
    return ("q", None, *atom[2:]) if atom[0] == "q" else atom


def brief(atom: Node, *, decimals: bool = False) -> str:
    """Writes a label for a picture. With a long fraction all are decimals, and 3 x is 3x."""

    atoms = flattened([atom])
    numbers = [each for each in atoms if each[0] == "q"]
    long = any(each[1] is None or len(each[1]) > LONGEST_IN_A_LABEL for each in numbers)
    has_terms = any(each[0] in ("i", "sub", "name") for each in atoms[1:])

    def as_decimal(each: Node) -> bool:  # 6/5 x would read as 6/(5x)
        return decimals or long or (has_terms and not each[3] and len(each[2]) < LONGEST_IN_A_LABEL)

    atoms = [("q", None, *a[2:]) if a[0] == "q" and as_decimal(a) else a for a in atoms]
    return re.sub(r"(?<![/\d])(\d[\d.]*) (?=[A-Za-z](?![A-Za-z_]))", r"\1", _plain_row(atoms))


def _plain_row(row: Iterable[Node]) -> str:
    """Writes a row of atoms as plain text."""
    atoms, out = flattened(row), ""
    for k, atom in enumerate(atoms):
        before = atoms[k - 1] if k else ("o", "(")
        after = atoms[k + 1] if k + 1 < len(atoms) else ("o", "")
        written = _plain_atom(atom)
        if atom == ("o", "=") and after[0] == "q" and shown(after)[1]:
            written = "≈"
        binary = before[0] != "o" or before[1] in ")‖…′"
        if atom[0] == "o" and (written in _RELATIONS or (written in "+−" and binary)):
            written = f" {written} "
        elif atom == ("o", ",") or (atom[0] == "q" and after[0] != "o"):
            written += " "
        out += written
    return out.strip()


def _plain_atom(atom: Node) -> str:
    """Writes one atom as plain text."""
    kind = atom[0]
    if kind == "q":
        return as_text(shown(atom)[0])
    if kind == "times":
        top, bottom = multiple_parts(atom)
        return as_text(top) + _plain_atom(atom[2]) + (f"/{bottom}" if bottom else "")
    if kind == "row":
        return _plain_row(atom[1:])
    if kind == "sub":
        index = _plain_atom(atom[2])
        lowered = index.translate(_SUBSCRIPTS)
        return _plain_atom(atom[1]) + (f"_{index}" if lowered == index else lowered)
    if kind == "sup":
        return _plain_atom(atom[1]) + next(sign for sign, p in _POWERS.items() if p == atom[2][1])
    return str(atom[1])
