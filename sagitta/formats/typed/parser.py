"""The grammar at work: from one statement's tokens to linear expressions."""

import re
import unicodedata
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import Any, TypeAlias

from lark import Lark, Token, Transformer, UnexpectedToken, v_args
from lark.lexer import Lexer

from sagitta.formats.linear import ONE, Linear
from sagitta.formats.numbers import read_decimal, read_number
from sagitta.formats.reading import OffsetError, at
from sagitta.formats.typed.mistakes import check_neighbours, unexpected
from sagitta.formats.typed.parts import NAMES, SIGNS, Tokens, has, name_of
from sagitta.formats.typed.quantifiers import names_between
from sagitta.formats.typed.tokens import SUPERSCRIPTS, retyped, start
from sagitta.model.problem import Relation

# An expression, the token for “…” or “all variables”, or an infinity.
Item: TypeAlias = Linear | Token | float

_DIGITS = str.maketrans(SUPERSCRIPTS + "⁻", "0123456789-")


def number_value(spelling: str) -> Fraction:
    """Reads a number token."""
    if spelling.isascii() and spelling.isdigit():
        return read_decimal(spelling)
    if "⁄" in spelling:
        spelling = unicodedata.normalize("NFKC", spelling)
    return read_number(spelling)


@v_args(inline=True)
class _Evaluate(Transformer[Token, Any]):
    """Runs as each rule is reduced, so no tree is built and nothing recurses."""

    def chain(self, *parts: Any) -> list[Any]:
        return list(parts)

    def side(self, *items: Item) -> list[Item]:
        return list(items)

    def expression(self, value: Linear) -> Linear:
        return value

    def infinity(self, *tokens: Token) -> float:
        return float("-inf" if tokens[0].type == "MINUS" else "inf")

    def variable(self, token: Token) -> Linear:
        return Linear({name_of(token): ONE})

    def number(self, token: Token, percent: Token | None = None) -> Linear:
        with at(start(token)):
            value = Linear({}, number_value(token.value))
            return value.scaled(ONE / 100) if percent else value

    def add(self, left: Linear, sign: Token, right: Linear) -> Linear:
        with at(start(sign)):
            return left.add(right, 1 if sign.type == "PLUS" else -1)

    def add_range(self, left: Linear, _: Token, dots: Token, __: Token, last: Linear) -> Linear:
        """Adds the terms that dots stand for, as in x1 + … + x5."""
        recent = reversed(left.terms)
        first, earlier = next(recent, None), next(recent, None)
        names = names_between(earlier, first, last.variable, start(dots))
        if any(left.terms[name] != 1 for name in (first, earlier) if name):
            raise OffsetError(
                "the dots do not say what the missing coefficients are",
                start(dots),
                "Write every term out.",
            )
        with at(start(dots)):
            return left.add(Linear(dict.fromkeys(names, ONE))).add(last)

    def signed(self, sign: Token, value: Linear) -> Linear:
        return value if sign.type == "PLUS" else value.scaled(-ONE)

    def times(self, left: Linear, sign: Token, right: Linear) -> Linear:
        with at(start(sign)):
            return left.times(right)

    def beside(self, left: Linear, right: Linear) -> Linear:
        return left.times(right)

    def over(self, left: Linear, sign: Token, right: Linear) -> Linear:
        with at(start(sign)):
            return left.over(right)

    def fraction(self, sign: Token, top: Linear, bottom: Linear) -> Linear:
        return self.over(top, sign, bottom)

    def raised(self, base: Linear, sign: Token, exponent: Linear) -> Linear:
        with at(start(sign)):
            return base.power(exponent)

    def superscript(self, base: Linear, digits: Token) -> Linear:
        with at(start(digits)):
            return base.power(Linear({}, read_decimal(digits.translate(_DIGITS))))


class _Given(Lexer):
    """Lark wants a lexer, though `parse` feeds it the tokens."""

    def __init__(self, _configuration: Any) -> None:
        pass

    def lex(self, *_: Any) -> Iterator[Token]:
        return iter(())


@cache
def _grammar() -> Lark:
    """Loads the grammar of typed formulas."""
    return Lark.open(
        "grammar.lark",
        rel_to=__file__,
        parser="lalr",
        lexer=_Given,
        start=["chain", "side", "expression"],
        transformer=_Evaluate(),
        maybe_placeholders=False,
    )


def parse(tokens: Tokens, rule: str) -> Any:
    """Parses a "chain" into [side, relation, …], a "side" into Items, or an "expression"."""
    tokens = list(_regular(tokens))
    check_neighbours(tokens)
    parser = _grammar().parse_interactive("", start=rule)
    i = 0
    try:
        for i, token in enumerate(tokens):
            is_punctuation = token.type in ("OPEN", "CLOSE", "COMMA")
            with at(start(tokens[i - 1] if i else token)):
                parser.feed_token(retyped(token, "_" + token.type) if is_punctuation else token)
        with at(start(tokens[i])):
            i += 1
            return parser.feed_eof()
    except UnexpectedToken:
        raise unexpected(tokens, i) from None


def _regular(tokens: Tokens) -> Iterator[Token]:
    """Rewrites x1 … x4 as x1, …, x4, and x < ∞ as x ≤ ∞."""
    for i, token in enumerate(tokens):
        if token.type == "ALL" and has(tokens[i + 1 : i + 2], NAMES):  # all xi ≥ 0
            continue
        is_list = token.type == "DOTS" and 0 < i < len(tokens) - 1
        if is_list and tokens[i - 1].type not in SIGNS | {"COMMA"}:
            yield retyped(token, "COMMA")
        is_open_end = token.type == "STRICT" and has(tokens[max(i - 1, 0) : i + 3], {"INFINITY"})
        yield retyped(token, "RELATION") if is_open_end else token
        if is_list and tokens[i + 1].type in NAMES:
            yield retyped(token, "COMMA")


def relation_of(token: Token) -> Relation:
    """Reads a relation's token as <=, >= or =."""
    if re.search("[<≤⩽≦＜\uf0a3]", token):
        return "<="
    return ">=" if re.search("[>≥⩾≧＞\uf0b3]", token) else "="
