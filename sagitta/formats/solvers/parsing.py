"""What the readers of CPLEX LP, LINDO and lp_solve text share."""

import re
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import Any

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken

from sagitta.formats.draft import ProblemDraft
from sagitta.formats.reading import RELATION, OffsetError, blank, listed, shown
from sagitta.model.problem import Relation

_STARTS = {"rows": ["objective", "rows", "bounds", "names"], "lp_solve": ["start"]}


class NotThisFormatError(OffsetError):
    """The text does not fit the format's grammar. It may still be typed notation."""


@cache
def _grammar(name: str) -> Lark:
    """Loads one of the solvers' grammars."""
    return Lark.open(f"{name}.lark", rel_to=__file__, parser="lalr", start=_STARTS[name])


def parse(grammar: str, rule: str, text: str, span: range, meaning: object, hint: str) -> Any:
    """Parses text[span], and applies `meaning` to each rule as it is reduced, with no tree."""
    parser = _grammar(grammar).parse_interactive(text[span.start : span.stop], start=rule)
    # The grammar is shared between threads, so the actions go on this parse's own state.
    configuration = parser.parser_state.parse_conf
    configuration.callbacks = {
        key: _action(build, meaning) for key, build in configuration.callbacks.items()
    }
    offset = span.start
    try:
        for token in parser.iter_parse():
            offset = span.start + (token.end_pos or 0)
            token.start_pos = offset - len(token)
        return parser.feed_eof()
    except (UnexpectedCharacters, UnexpectedToken) as error:
        if isinstance(error, UnexpectedToken) and error.token.type == "$END":
            raise NotThisFormatError("something is missing here", offset, hint) from None
        gap = re.compile(r"\s*").match(text, offset)
        if isinstance(error, UnexpectedToken) and offset == error.token.start_pos + len(
            error.token
        ):
            offset = error.token.start_pos
        elif gap:
            offset = gap.end()
        raise _unexpected(text, offset, hint) from None


def _action(build: Any, meaning: object) -> Any:
    """Wraps a rule's builder so that `meaning` acts on its result."""

    def act(children: list[Any]) -> Any:
        node = build(children)
        method = getattr(meaning, str(getattr(node, "data", "")), None)
        return method(*node.children) if method else node

    return act


def _unexpected(text: str, offset: int, hint: str) -> OffsetError:
    """Makes the error for a word that the grammar does not expect."""
    word = (text[offset : offset + 40].split() or [""])[0]
    if word[:1] in ("[", "^"):
        return OffsetError("not linear: a quadratic term", offset, "Remove it.", code="not-linear")
    if text.startswith("->", offset - 1):
        return OffsetError(
            "not linear: an indicator constraint", offset, "Remove it.", code="not-linear"
        )
    return NotThisFormatError(f"{shown(word)} is not expected here", offset, hint)


def uncommented(text: str, comment: str, draft: ProblemDraft) -> str:
    """Blanks out a text's comments, so that every offset stays."""
    unread: list[int] = []

    def blanked(match: re.Match[str]) -> str:
        if match.lastgroup == "kept":
            return match[0]
        if (relation := RELATION.search(match[0])) and not match[0].startswith("\\ sagitta "):
            unread.append(match.start() + relation.start())
        return re.sub(r"[^\r\n]+", blank, match[0])

    plain = re.sub(comment, blanked, text)
    draft.note_unread(text, unread)
    return plain


def relation_of(token: str) -> Relation:
    """Reads a relation. In these formats < means ≤."""
    return "<=" if "<" in token else ">=" if ">" in token else "="


def note_bare_relation(token: str, draft: ProblemDraft) -> None:
    """Notes that < or > was read as ≤ or ≥."""
    if token in ("<", ">"):
        draft.note("In this format, < and > mean ≤ and ≥.")


def sign_of(tokens: Iterable[Any]) -> int:
    """Multiplies the signs among some tokens."""
    return -1 if sum(isinstance(token, Token) and token == "-" for token in tokens) % 2 else 1


def note_empty_ranges(draft: ProblemDraft) -> None:
    """Notes a negative upper bound on a variable whose lower bound stays 0."""
    names = [
        v for v, top in draft.upper.items() if (top or Fraction(0)) < 0 and v not in draft.lower
    ]
    if names:
        draft.note(f"{listed(names)} has a negative upper bound, and keeps its lower bound of 0.")


def check_exponents(numbers: Iterable[Token], draft: ProblemDraft) -> None:
    """Refuses a lone 2e1 where e1 is also a variable."""
    for number in numbers:
        match = re.fullmatch(r"(.+)([eE][0-9]+)", number)
        if match and match[2] in draft.variables:
            raise NotThisFormatError(
                f"{shown(number)} is ambiguous: it is a number, but {match[2]} is also a variable",
                number.start_pos,
                f"Write {match[1]} {match[2]} for the product, or the number in full.",
            )
