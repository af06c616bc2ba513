"""Many variables in few words: `x1, …, x4`, `x_i ≥ 0 for all i`, `x_ij ≤ 1, i = 1..4; j = 1, 2`."""

import re

from lark import Token

from sagitta.formats.reading import OffsetError
from sagitta.formats.typed.names import NUMBERED, index_pattern
from sagitta.formats.typed.parts import Quantifier, Tokens, name_of
from sagitta.formats.typed.tokens import end, start
from sagitta.model import limits

INDEX_LETTERS = ("i", "j", "k", "t", "n")
_LONGEST_CLAUSE = 200  # tokens
_RANGE = (
    r"(?P<first>\d{1,9})(?:,(?P<second>\d{1,9}))?"
    r"(?:,?(?:\.{2,}|[…⋯]),?|:|to|a|-|–)(?P<last>\d{1,9}|[nmN])"
)
_INDEX = re.compile(
    rf"""(?P<low>\d{{1,9}})(?:<=|≤)(?P<letter>[a-z])(?:<=|≤)(?P<high>\d{{1,9}}|[nmN])
    |(?P<letters>[a-z](?:,[a-z])*?)(?:(?:=|∈|in)(?:{_RANGE}|(?P<list>\d{{1,9}}(?:,\d{{1,9}})*)|[A-Z])|$|(?=[;∀]))""",
    re.VERBOSE,
)


def with_clauses(tokens: Tokens) -> tuple[Tokens, dict[int, Quantifier]]:
    """Puts one token in place of each index clause, and gives by offset what each says."""
    kept: Tokens = []
    clauses: dict[int, Quantifier] = {}
    names: list[str] = []  # of the statement so far
    i = 0
    while i < len(tokens):
        token, before = tokens[i], [each.type for each in kept[-2:]]
        is_index = any(each in INDEX_LETTERS for each in tokens[i : i + 3 : 2])
        is_apart = before[-1:] in (["COMMA"], ["OPEN"], ["SEMICOLON"], ["NEWLINE"])
        may_begin = token.type == "FOR" or (
            is_index and (is_apart or before == ["RELATION", "NUMBER"])
        )
        if may_begin and names and (found := _clause(tokens[i : i + _LONGEST_CLAUSE], names[-50:])):
            while kept[-1].type in ("COMMA", "OPEN", "SEMICOLON", "NEWLINE"):
                kept.pop()
            i += found[0]
            kept.append(Token("CLAUSE", "…", start(token), end_pos=end(tokens[i - 1])))
            clauses[start(token)], names = found[1], []
            continue
        if before[-1:] in (["NEWLINE"], ["SEMICOLON"]) and token.type != "NEWLINE":
            names = []
        names += [name_of(token)] if token.type == "NAME" else []
        kept.append(token)
        i += 1
    return kept, clauses


def _clause(tokens: Tokens, names: list[str]) -> tuple[int, Quantifier] | None:
    """Gives the length of the longest clause that the tokens begin with, and what it says."""
    line = next((i for i, token in enumerate(tokens) if token.type == "NEWLINE"), len(tokens))
    stops = [
        i for i in range(1, line) if tokens[i] in (";", ",", "(", ".") or tokens[i].type == "AND"
    ]
    for size in (line, *stops[::-1][:4]):
        spelled = "".join(";" if t.type in ("FOR", "AND") else t for t in tokens[:size])
        indices = _indices(re.sub(r"[(){}\[\]]", "", spelled).rstrip(".,"), start(tokens[0]))
        patterns = [index_pattern(name, "".join(indices)) for name in names] if indices else []
        used = {part for pattern in patterns if pattern for part in pattern[1]}
        is_marked = tokens[0].type == "FOR" or "=" in tokens[:size] or len(spelled) > 3
        if indices and is_marked and used >= indices.keys():
            return size, indices
    return None


def _indices(words: str, offset: int) -> Quantifier:
    """Reads index ranges. Gives nothing unless the words are all such."""
    found: Quantifier = {}
    while words := words.lstrip(",;"):
        if not (match := _INDEX.match(words)):
            return {}
        first, last = match["low"] or match["first"], match["high"] or match["last"]
        values: range | tuple[int, ...] | int = int(first or 0)
        if match["list"]:
            values = tuple(map(int, match["list"].split(",")))
        elif last and last.isdigit():
            step = int(match["second"]) - int(first) if match["second"] else 1
            values = _index_range(int(first), int(last), step, offset)
        found |= dict.fromkeys((match["letter"] or match["letters"]).split(","), values)
        words = words[match.end() :]
    return found


def _index_range(first: int, last: int, step: int, offset: int) -> range:
    """Gives the values of an index, and refuses a range that is empty or too long."""
    if step < 1 or last < first or (last - first) % step:
        raise OffsetError(
            "this range does not count up to its last index", offset, "Write it like: x1, ..., x4"
        )
    if (last - first) // step >= limits.VARIABLES:
        raise OffsetError(
            f"this range has more than {limits.VARIABLES:,} variables, which is the limit",
            offset,
            "Use a smaller problem.",
            code="limit",
        )
    return range(first, last + 1, step)


def names_between(earlier: str | None, first: str | None, last: str | None, at: int) -> list[str]:
    """Gives what the dots stand for in `earlier, first, …, last`."""
    before, low, high = (NUMBERED.fullmatch(name or "") for name in (earlier, first, last))
    if not low or not high or low[1] != high[1]:
        raise OffsetError(
            "dots must stand between two numbered variables of one name",
            at,
            "Write it like x1, ..., x4, or write every term out.",
        )
    step = int(low[2]) - int(before[2]) if before and before[1] == low[1] else 1
    width = len(low[2]) if low[2].startswith("0") else 0
    return [
        f"{low[1]}{k:0{width}}" for k in _index_range(int(low[2]), int(high[2]), step, at)[1:-1]
    ]
