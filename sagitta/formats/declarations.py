"""The signs and integers that a sentence speaks of, and whether it plainly declares them."""

import re

from sagitta.formats.keywords import means, mentions, pattern
from sagitta.formats.typed.names import canonical

WHOLE = ("integer", "binary")
_CHOICE = rf"(?:=|be|equals)\ ?[01],?\ {pattern('condition')}\ .{{1,200}}?\b[01](?![.,]?\w)"
_KIND = re.compile(
    rf"""(?ix)(?P<choice>{_CHOICE})|\b(?:
    (?P<nonnegative>{pattern("nonnegative", "not negative")})
    |(?P<nonpositive>{pattern("nonpositive")})
    |(?P<integer>{pattern("integer")})|(?P<binary>{pattern("binary")}|(?:either\ )?0\ or\ 1|0[-/]1)
    )\b"""
)
_IDLE = re.compile(rf"(?i)\b(?:{pattern('signs')}|an?)\b")
_LONGEST = 400


def kinds_in(said: str) -> set[str]:
    """Finds nonnegative, nonpositive, integer and binary in a sentence."""
    found = (match.lastgroup or "" for match in _KIND.finditer(said[:_LONGEST]))
    return {"binary" if kind == "choice" else kind for kind in found}


def declared_by(said: str, names: set[str]) -> list[str]:
    """Lists the variables of which a sentence says its kinds, and nothing more.

    It is like “Let x be integer”, “x = buses (integer)”, or “x = 1 if it opens, and 0 otherwise”.
    """
    if len(said) > _LONGEST or not (first := _KIND.search(said)):
        return []
    lead, rest = said[: first.start()], said[first.start() :]
    words = [
        word for word in re.findall(r"\w+", lead) if canonical(word) in names or not _joins(word)
    ]
    shape = "".join("v" if canonical(word) in names else "w" for word in words)
    if "w" in shape.strip("w"):  # as in “x is this, and y is that”
        return []
    if first["choice"]:
        is_plain = only_fills(lead, names) and not re.search(r"[2-9],? if\b", rest)
    else:
        is_definition = lead.endswith("(") and not mentions(lead, "condition", "negation")
        is_plain = (is_definition or only_fills(lead, names)) and only_fills(rest, set())
        is_plain &= names.isdisjoint(map(canonical, re.findall(r"\w+", rest)))
    return sorted(names & set(map(canonical, words))) if is_plain else []


def _joins(word: str) -> bool:
    return word == "and" or means(word, "and")


def only_fills(said: str, names: set[str]) -> bool:
    """Tells whether a text has only these variables, their kinds and words that link them."""
    rest = _IDLE.sub("", _KIND.sub("", said))
    if re.search(r"\w *[-+−*/] *\w", rest):
        return False
    if kinds_in(said).isdisjoint(WHOLE):
        rest = re.sub(rf"(?i)\b(?:{pattern('continuous')}|real)\b", "", rest)
    words = (word for word in re.findall(r"\w+", rest) if canonical(word) not in names)
    return all(means(word, "filler", "is", "and", "let") for word in words)
