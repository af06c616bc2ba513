"""The statements of LINGO and AMPL, whose expressions the typed notation's grammar reads."""

import json
import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import pairwise

from lark import Token

from sagitta.formats.draft import FLIPPED, ProblemDraft
from sagitta.formats.linear import Linear
from sagitta.formats.reading import OffsetError, at, shown
from sagitta.formats.solvers.foreign import not_read
from sagitta.formats.solvers.parsing import NotThisFormatError, note_bare_relation, relation_of
from sagitta.formats.typed.parser import parse
from sagitta.formats.typed.tokens import too_deep
from sagitta.model import limits

NAME = r"[^\W\d]\w*+"
_TOKEN = re.compile(
    rf"""(?P<NUMBER>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?)|(?P<NAME>{NAME})
    |(?P<RELATION>[<>]=?|=[<>=]?|[≤≥])|(?P<PLUS>\+)|(?P<MINUS>[-−])|(?P<POWER>\^|\*\*)|(?P<TIMES>\*)
    |(?P<OVER>/)|(?P<OPEN>\()|(?P<CLOSE>\))|(?P<OTHER>\S)""",
    re.VERBOSE,
)
_FUNCTION = re.compile(r"abs|sqrt?|exp|log|log10|sin|cos|tan|m(?:ax|in)|floor|ceil|round|if")


def statements(text: str) -> Iterator[range]:
    """Yields where each statement stands, without its semicolon and the blanks around it."""
    for match in re.finditer(r"[^;\s][^;]*+", text):
        yield range(match.start(), match.start() + len(match[0].rstrip()))


class Algebra:
    """Reads a modelling language's formulas. `meaning` gives a name's value at an offset."""

    def __init__(
        self, text: str, draft: ProblemDraft, language: str, meaning: Callable[[str, int], Linear]
    ):
        self.text, self.draft, self.language, self.meaning = text, draft, language, meaning

    def expression(self, span: range) -> Linear:
        """Reads a stretch of text as a linear expression."""
        if not (tokens := list(self._tokens(span))):
            raise OffsetError("something is missing here", span.start, "Write a number or a sum.")
        value: Linear = parse(tokens, "expression")
        return value

    def number(self, span: range) -> Fraction:
        """Reads a stretch of text as a number."""
        value = self.expression(span)
        if value.terms:
            raise OffsetError("only a number can stand here", span.start, "Make it a constraint.")
        return value.constant

    def constraint(self, span: range, name: str) -> None:
        """Reads a stretch of text as a constraint, and adds it."""
        tokens = list(self._tokens(span))
        signs = [token for token in tokens if token.type == "RELATION"]
        relations = [relation_of(sign.replace("≤", "<").replace("≥", ">")) for sign in signs]
        if not signs:
            raise NotThisFormatError(
                f"{shown(self.text[span.start : span.stop])} is not a constraint: "
                "it has no <=, >= or =",
                span.start,
                "Add the relation and the right-hand side.",
            )
        if len(signs) > 1 and (
            self.language == "LINGO" or relations not in (["<="] * 2, [">="] * 2)
        ):
            raise NotThisFormatError(
                "this constraint has a second relation",
                signs[1].start_pos,
                "Is a semicolon missing before it?",
            )
        note_bare_relation(signs[0], self.draft)
        sides = [side[0] for side in parse(tokens, "chain")[::2]]
        if relations == [">="] * 2:  # the lower bound comes first
            sides, relations = sides[::-1], [FLIPPED[relation] for relation in relations]
        with at(span.start):
            for (left, right), relation in zip(pairwise(sides), relations, strict=True):
                self.draft.compare(left, relation, right, name)

    def _tokens(self, span: range) -> Iterator[Token]:
        """Yields a stretch's tokens, for the typed notation's parser."""
        depth, previous = 0, ""
        for match in _TOKEN.finditer(self.text, span.start, span.stop):
            kind, word, offset = match.lastgroup or "", match[0], match.start()
            depth += (kind == "OPEN") - (kind == "CLOSE")
            if depth > limits.NESTING:
                raise too_deep(offset)
            after = self.text[match.end() : match.end() + 9].lstrip()[:1]
            if word == "@" or (kind == "NAME" and after == "(" and _FUNCTION.fullmatch(word)):
                function = re.compile(r"@?\w*").match(self.text, offset)
                raise OffsetError(
                    f"not linear: the function {function and function[0]}",
                    offset,
                    "Use only sums of numbers times variables.",
                    code="not-linear",
                )
            if kind == "NAME" and after and after in "([{":
                raise not_read(f"an indexed {self.language} model", offset, self.language)
            if kind == "OTHER" or kind == previous in ("NAME", "NUMBER"):
                raise NotThisFormatError(
                    f"{shown(word)} is not expected here", offset, "Is a sign or a ; missing?"
                )
            with at(offset):
                parts = self._spelled(word, offset) if kind == "NAME" else [(kind, word)]
            yield from (Token(*part, offset, end_pos=match.end()) for part in parts)
            previous = kind

    def _spelled(self, word: str, offset: int) -> list[tuple[str, str]]:
        """Gives the tokens for what a name stands for."""
        value = self.meaning(word, offset)
        if value.variable is not None:
            return [("QUOTED", json.dumps(value.variable))]
        sign = [("MINUS", "-")] if value.constant < 0 else []
        return [("OPEN", "("), *sign, ("NUMBER", str(abs(value.constant))), ("CLOSE", ")")]
