"""Names and numbers before or after a statement: `wood:`, `2)`, `(a)`, `(carpentry hours)`."""

import re
from itertools import dropwhile, pairwise

from sagitta.formats.reading import OffsetError, shown
from sagitta.formats.typed.parts import (
    DECLARATIONS,
    GOALS,
    HEADING,
    NAMES,
    RELATIONS,
    SIGNS,
    Tokens,
    has,
    name_of,
    spelling,
)
from sagitta.formats.typed.tokens import end, start

_BULLETS = set("•◦▪●‣·*⎧⎨⎩⎪\uf0b7")
_NUMBERING = re.compile(r"[0-9.]+[a-z]?|[a-z]|[ivx]+|[IVX]+")


def _label(tokens: Tokens, text: str) -> str:
    """Gives a label's words. Mere numbering gives none: constraints are counted anyway."""
    if len(tokens) == 1 and tokens[0].type == "QUOTED":
        return name_of(tokens[0])
    words = spelling(tokens, text) if tokens else ""
    return "" if re.fullmatch(r"[0-9.]+", words) else words


def leading_label(tokens: Tokens, text: str, variables: set[str]) -> tuple[str, Tokens]:
    """Splits off a label that begins a statement."""
    tokens = list(dropwhile(lambda token: token.value in _BULLETS, tokens))
    number, tokens = _leading_number(tokens, text, variables)
    for i, token in enumerate(tokens):
        if token.type in RELATIONS or token.type == "PLUS":
            break
        if token.type == "COLON":
            label, rest = tokens[:i], tokens[i + 1 :]
            if has(label, GOALS) and not is_constraint(rest, is_named=len(label) > 1):
                break
            is_heading = len(label) == 1 and (
                has(label, DECLARATIONS) or HEADING.fullmatch(label[0])
            )
            is_declared = bool(rest) and all(t.type in DECLARATIONS for t in rest)
            if is_declared or (is_heading and not has(rest, RELATIONS)):  # y: free, or free: y
                return "", label + rest
            if rest and "\n" in text[end(token) : start(rest[0])]:  # a heading over a list
                rest = _leading_number(rest, text, variables)[1]
            return _label(label, text), rest
    return number, tokens


def is_constraint(tokens: Tokens, *, is_named: bool) -> bool:
    """Tells the constraint `max hours: x ≤ 4` from the objective `max: z = x, x ≤ 4`."""
    for i, token in enumerate(tokens):
        if token.type == "COMMA":
            break
        if token.type in RELATIONS:
            return token.value != "=" or (is_named and not has(tokens[i:], NAMES))
    return False


def _leading_number(tokens: Tokens, text: str, variables: set[str]) -> tuple[str, Tokens]:
    """Splits a row's number, such as “1)”, from its formula."""
    kinds = [token.type for token in tokens[:4]]
    if len(tokens) > 2 and kinds[0] in ("NAME", "NUMBER"):
        if tokens[1].value == ")":
            return "" if _NUMBERING.fullmatch(tokens[0]) else tokens[0].value, tokens[2:]
        if kinds[1] == "STOP" and end(tokens[1]) < start(tokens[2]):
            return "", tokens[2:]
    close = next((i for i, token in enumerate(tokens[:12]) if token.type == "CLOSE"), 0)
    if kinds[:1] != ["OPEN"] or close < 2 or close + 1 == len(tokens):
        return "", tokens
    inside, after = tokens[1:close], tokens[close + 1]
    if end(tokens[close]) == start(after) and after.type != "COLON":
        return "", tokens
    if after.type in RELATIONS | {"TIMES", "OVER", "POWER"}:
        return "", tokens
    is_number = len(inside) == 1 and inside[0].isdigit()
    is_words = inside[0].type == "NAME" and all(t.type in ("NAME", "NUMBER") for t in inside)
    if is_words and len(inside) == 1 and after.type in SIGNS and name_of(inside[0]) in variables:
        return "", tokens
    if is_number or is_words:
        label = _label(inside, text)
        return "" if _NUMBERING.fullmatch(label) else label, tokens[close + 1 + (after == ":") :]
    return "", tokens


def trailing_label(tokens: Tokens, text: str, variables: set[str]) -> tuple[str, Tokens]:
    """Splits off a last parenthesis that is a label, and not a sum of variables."""
    while tokens and tokens[-1].type == "STOP":
        tokens = tokens[:-1]
    if not tokens or tokens[-1].type != "CLOSE":
        return "", tokens
    depth = 0
    for i in range(len(tokens) - 1, -1, -1):
        depth += (tokens[i].type == "CLOSE") - (tokens[i].type == "OPEN")
        if not depth:
            break
    inside, rest = tokens[i + 1 : -1], tokens[:i]
    if depth or tokens[i].value == "{":
        return "", tokens
    if not inside:  # ($), since a currency sign is no token
        return "", rest
    if len(inside) == 1 and inside[0].type in GOALS | DECLARATIONS:
        return "", tokens
    if not rest:
        return ("", tokens) if has(inside, RELATIONS | DECLARATIONS | {"PLUS"}) else ("", [])
    before = rest[-1]
    if before.type == "DOTS":  # x + y ≤ 4 ... (1)
        return _label(inside, text), rest[:-1]
    if before.type not in NAMES | DECLARATIONS | {"NUMBER", "CLOSE", "STOP"}:
        return "", tokens
    is_prose = any(a.type == "NAME" and b.type in ("NAME", "NUMBER") for a, b in pairwise(inside))
    names = [name_of(token) for token in inside if token.type in NAMES]
    if not is_prose:
        if end(before) == start(tokens[i]) and (not names or has(inside, SIGNS)):
            return "", tokens
        if not names and len(inside) > 1 and not _NUMBERING.fullmatch("".join(inside)):
            return "", tokens
        is_right_side = len(rest) > 1 and rest[-2].type in RELATIONS
        are_letters = bool(names) and all(len(name.rstrip("0123456789")) == 1 for name in names)
        is_factor = has(inside, SIGNS) or not (is_right_side or has(rest, RELATIONS))
        if are_letters and is_factor and before.type == "NUMBER":
            return "", tokens
        if variables.intersection(names):
            if len(inside) == 1 and before.type == "NUMBER" and end(before) < start(tokens[i]):
                raise OffsetError(
                    f"{shown(inside[0])} is ambiguous here: it may be a label or a factor",
                    start(tokens[i]),
                    "Put a label first, with a colon, or write * before a factor.",
                )
            return "", tokens
    return _label(inside, text), rest
