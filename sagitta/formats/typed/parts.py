"""Classes of tokens, and the value of a name."""

import json
import re
from collections.abc import Container, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from lark import Token

from sagitta.formats.reading import OffsetError
from sagitta.formats.typed.names import canonical

Tokens: TypeAlias = list[Token]

GOALS = {"MAX", "MIN"}
SIGNS = {"PLUS", "MINUS"}
NAMES = {"NAME", "QUOTED"}
RELATIONS = {"RELATION", "STRICT", "UNEQUAL"}
DECLARATIONS = {"FREE", "NONNEGATIVE", "NONPOSITIVE", "INTEGER", "BINARY", "CONTINUOUS"}
# Any of these makes a statement whole.
COMPLETE = RELATIONS | DECLARATIONS | {"IN"}
HEADING = re.compile("variables?|vars?", re.IGNORECASE)


# Each index's values. One number stands for all that the problem uses, from that one on.
Quantifier: TypeAlias = dict[str, Sequence[int] | int]


@dataclass
class Statement:
    """One formula, with its label and its index clause."""

    tokens: Tokens
    label: str = ""
    quantifier: Quantifier | None = None


def has(tokens: Tokens, kinds: Container[str]) -> bool:
    """Tells whether any token is of one of these kinds."""
    return any(token.type in kinds for token in tokens)


def is_objective(tokens: Tokens) -> bool:
    """Tells whether a statement says max or min."""
    return has(tokens, GOALS)


def spelling(tokens: Tokens, text: str) -> str:
    """Gives the text of some tokens, as typed."""
    return " ".join(text[tokens[0].start_pos : tokens[-1].end_pos].split())


def name_of(token: Token) -> str:
    """Gives a name's canonical spelling. A quoted one is kept to the letter."""
    if token.type != "QUOTED":
        return canonical(token.value)
    try:
        name: str = json.loads(token.value, strict=False)
        name.encode()
    except ValueError:
        raise OffsetError(
            "this quoted name has a backslash that escapes nothing",
            token.start_pos,
            "Write \\\\ for a backslash.",
        ) from None
    return name
