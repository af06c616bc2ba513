"""From lines as typed to lines that each hold whole statements."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from lark import Token

from sagitta.formats.draft import Draft
from sagitta.formats.keywords import means
from sagitta.formats.reading import OffsetError, shown
from sagitta.formats.typed.labels import leading_label
from sagitta.formats.typed.parts import (
    COMPLETE,
    DECLARATIONS,
    GOALS,
    HEADING,
    RELATIONS,
    SIGNS,
    Tokens,
    has,
    is_objective,
)
from sagitta.formats.typed.quantifiers import INDEX_LETTERS
from sagitta.formats.typed.tokens import end, retyped, start

_UNFINISHED = SIGNS | {"TIMES", "OVER", "COLON", "ARROW", "OPEN"}
_DESCRIPTION = re.compile(
    r"(?:\w++ ++)?[^\W\d][\w{}]{0,12}+ *+(?:=|:|be\b) *+"
    r"(?P<words>[^\W\d_]{2,}+(?: [^\W\d_]{2}[^<>=≤≥]*+)?)[ .,]*+"
)
_FORMULA = COMPLETE | GOALS | {"PLUS", "NUMBER"}


def logical_lines(tokens: Tokens, text: str, variables: set[str], draft: Draft) -> list[Tokens]:
    terms = {b.value for a, b in pairwise(tokens) if a.type in SIGNS | GOALS | {"NUMBER"}}
    uses = Counter(token.value for token in tokens if token.type == "NAME")
    lines = [
        [] if _describes(line, uses, terms, text, draft) else _with_label_apart(line, uses, text)
        for line in _lines(tokens)
    ]
    lines = _without_headings(_without_titles(lines, text, draft), tokens, text, draft)
    joined = [bare for line in _joined(lines, text, variables) if (bare := _unwrapped(line))]
    _check_numbering(joined)
    return joined


def _describes(line: Tokens, uses: Counter[str], terms: set[str], text: str, draft: Draft) -> bool:
    """Whether a line only says what variables stand for: `x = tables made a week`."""
    if not 2 < len(line) < 99 or has(line, DECLARATIONS | GOALS | {"PLUS", "TIMES"}):
        return False
    said = text[start(line[0]) : end(line[-1])]
    for part in re.split(r"(?:,| and) (?=\S{1,13} ?=)", said):
        if not (found := _DESCRIPTION.fullmatch(part)):
            return False
        words = re.findall(r"\w+", found["words"])
        if words[-1] in terms or (len(words) == 1 and (uses[words[0]] > 1 or len(words[0]) < 4)):
            return False
    draft.note(f"{shown(said)} is taken to describe a variable, and is left out.")
    return True


def _with_label_apart(line: Tokens, uses: Counter[str], text: str) -> Tokens:
    """`Wood – x + y ≤ 4`, where nothing else mentions Wood."""
    if [token.type for token in line[:2]] != ["NAME", "MINUS"] or uses[line[0]] > 1:
        return line
    is_word = len(line[0]) > 2 and line[0].isalpha()
    is_spaced = text[start(line[1]) - 1 : end(line[1]) + 1] == f" {line[1]} "
    is_row = any(token.type == "RELATION" and token != "=" for token in line)
    if not (is_spaced and is_row and (is_word or re.fullmatch("[RC][0-9]+", line[0]))):
        return line
    if line[1] in ("–", "—"):
        return [line[0], retyped(line[1], "COLON"), *line[2:]]
    if line[1] == "-" and line[0][0].isupper():
        raise OffsetError(
            f"{shown(line[0])} is ambiguous: it may be a label, or a variable used only here",
            start(line[0]),
            "Write a colon after a label, or no space after a minus.",
        )
    return line


def _unwrapped(line: Tokens) -> Tokens:
    """Without the braces that gather a system, or the parentheses in `x ≥ 0 (integer)`."""
    if line[0].type in GOALS and line[1:2] == ["{"] and has(line, RELATIONS):  # max {x | x ≤ 1}
        line = [line[0], *(retyped(t, "COLON") if t == "|" else t for t in line[2:])]
    if line[0] == "{" and has(line, RELATIONS) and "}" not in line[:-1]:
        line = line[1:]
    if line[-1] == "}" and sum((t == "}") - (t == "{") for t in line) > 0:
        line = line[:-1]
    if line[-1:] == [")"]:
        i = max((i for i, token in enumerate(line) if token == "("), default=0)
        if line[i] == "(" and has(line[i:], {"INTEGER", "BINARY"}):
            comma = [retyped(line[i], "COMMA")] if has(line[:i], RELATIONS) else []
            return [*line[:i], *comma, *line[i + 1 : -1]]
    return line


def _check_numbering(lines: list[Tokens]) -> None:
    """In `(2) x ≤ 3` the 2 is a label only among others that count up."""
    numbered = [
        line
        for line in lines
        if len(line) > 3
        and line[0] == "("
        and line[2] == ")"
        and re.fullmatch("[0-9]{1,9}", line[1])
    ]
    numbers = [int(line[1]) for line in numbered]
    if numbers == [1] or (len(numbers) > 1 and all(a < b for a, b in pairwise(numbers))):
        return
    for line in numbered:
        if line[3].type == "NAME" and end(line[2]) < start(line[3]) and line[1] != "1":
            raise OffsetError(
                f"({line[1]}) is ambiguous: it may number the line or multiply {shown(line[3])}",
                start(line[0]),
                f"Write {line[1]}) for a label, or leave out the parentheses for a coefficient.",
            )


def _lines(tokens: Tokens) -> Iterator[Tokens]:
    """The tokens between line breaks. A semicolon or “subject to” leaves an empty line: a wall."""
    line: Tokens = []
    in_remark = has_formula = False
    for token, following in pairwise([*tokens, Token("NEWLINE", "")]):
        if token.type in ("OPEN", "CLOSE", "NEWLINE"):
            in_remark = token.type == "OPEN" and bool(line)
        has_formula = bool(line) and has_formula
        # Among plain words, “with” or “constraints” is part of a label or a title.
        is_keyword = token.type in ("SUCH_THAT", "END") and (
            has_formula or not line or "." in token
        )
        # “for x, y ≥ 0” names no index.
        is_keyword |= token.type == "FOR" and not line and following.value not in INDEX_LETTERS
        is_wall = (is_keyword or token.type == "SEMICOLON") and not in_remark
        has_formula = has_formula or token.type in _FORMULA
        if is_wall or token.type == "NEWLINE":
            if line:
                yield line
            if is_wall:
                yield []
            line = []
        elif not line and (token.type in ("COLON", "STOP", "AND") or _is_and(token, following)):
            continue
        elif (
            following.type not in DECLARATIONS or line[-1:] in ([], [","]) or not means(token, "is")
        ):
            line.append(token)
    if line:
        yield line


def _is_and(token: Token, following: Token) -> bool:
    return len(token) > 1 and following.type in ("NEWLINE", "NAME") and means(token, "and")


def _without_titles(lines: list[Tokens], text: str, draft: Draft) -> list[Tokens]:
    """Leave out the lines of plain words that come before everything else."""
    for i, line in enumerate(lines):
        if line and (
            has(line, COMPLETE | GOALS | {"PLUS", "ARROW"})
            or line[0].type != "NAME"
            or (len(line) > 1 and HEADING.fullmatch(line[0]))
            or any(later[0].type in COMPLETE | SIGNS for later in lines[i + 1 : i + 2] if later)
        ):
            return lines[i:]
        if line:
            draft.note(f"{shown(text[start(line[0]) : end(line[-1])])} is taken as a title.")
    return []


def _without_headings(lines: list[Tokens], tokens: Tokens, text: str, draft: Draft) -> list[Tokens]:
    """Leave out the lines of words that say nothing of a variable."""
    headings = [k for k, line in enumerate(lines) if line and _is_words(line)]
    if not headings:
        return lines
    near = (pair for pair in pairwise(tokens) if has(list(pair), _FORMULA | {"MINUS", "COMMA"}))
    used = {token.value for pair in near for token in pair if token.type == "NAME"}
    for k in headings:
        below = next((line for line in lines[k + 1 : k + 9] if line), [])
        is_apart = len(lines[k]) > 2 or has(below, COMPLETE | GOALS)
        if is_apart and used.isdisjoint(lines[k]):
            words = text[start(lines[k][0]) : end(lines[k][-1])]
            draft.note(f"{shown(words)} is taken as a heading or a remark, and is left out.")
            lines[k] = []
    return lines


def _is_words(line: Tokens) -> bool:
    kinds = {token.type for token in line}
    if not kinds <= {"NAME", "SUCH_THAT", "AND", "IN", "FOR", "STOP", "OTHER"}:
        return False
    return len(line[0]) > 2 and line[0].isalpha() and not any(map(HEADING.fullmatch, line))


def _joined(lines: list[Tokens], text: str, variables: set[str]) -> Iterator[Tokens]:
    """Join each statement that runs over several lines."""
    current: Tokens = []
    complete = objective = False
    for line, following in pairwise([*lines, []]):
        states = has(line, COMPLETE) or bool(following and following[0].type in RELATIONS)
        if current and line and _continues(current, complete, objective, line, states):
            current += line
            complete = complete or has(line, COMPLETE)
            objective = objective or has(line, GOALS)
            continue
        if current:
            yield current
        current = list(line)
        bare = leading_label(current, text, variables)[1]
        complete, objective = has(bare, COMPLETE), is_objective(bare)
    if current:
        yield current


def _continues(
    current: Tokens, complete: bool, objective: bool, line: Tokens, states: bool
) -> bool:
    """`states` says whether the new line has, or is followed by, a relation of its own."""
    last, first = current[-1].type, line[0].type
    if last in SIGNS and len(current) > 1 and current[-2].value in "ℝℤ_^":
        return False
    if last in _UNFINISHED or first in RELATIONS | {"ARROW", "FOR"}:
        return True
    if last in GOALS:
        return len(current) == 1 or current[-2].type == "COLON"
    if last in RELATIONS:
        return not has(line, COMPLETE)
    if last in ("COMMA", "AND"):
        return not complete and not objective
    if first == "PLUS" and complete and not objective and not states:
        raise OffsetError(
            "this line may continue the constraint above it or begin a new one",
            start(line[0]),
            "To continue a line, end it with its + or −.",
        )
    return first in SIGNS and (not states if objective else not complete)
