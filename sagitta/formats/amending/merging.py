"""Two sets of changes to one text, put together."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher

_WORDS = r"[\d.]+|\w+|\n|[^\S\n]+|[<>]=|."
_MOST_WORDS = 2_000  # of changed lines that are compared word by word


def merged(base: str, typed: str, edited: str) -> str:
    """Merges into `typed` what `edited` changed in `base`, unless both changed the same words."""
    own = list(_changes(base, typed))
    others = [
        (start, end, new)
        for start, end, new in _changes(base, edited)
        if not any(start < own_end and own_start < end for own_start, own_end, _ in own)
    ]
    pieces, position = [], 0
    for start, end, new in sorted([*own, *others], key=lambda change: change[:2]):
        pieces += [base[position:start], new]
        position = end
    return "".join(pieces) + base[position:]


def _changes(old: str, new: str) -> Iterator[tuple[int, int, str]]:
    """Yields the stretches of `old` that differ, each with what stands for it in `new`."""
    for start, end, lines in _differences(old.splitlines(True), new.splitlines(True), 0):
        before, after = re.findall(_WORDS, old[start:end]), re.findall(_WORDS, lines)
        if len(before) + len(after) > _MOST_WORDS:
            yield start, end, lines
        else:
            yield from _differences(before, after, start)


def _differences(old: list[str], new: list[str], start: int) -> Iterator[tuple[int, int, str]]:
    """Yields the stretches in which two lists of pieces differ."""
    for kind, i, old_stop, j, new_stop in SequenceMatcher(None, old, new).get_opcodes():
        end = start + sum(map(len, old[i:old_stop]))
        if kind != "equal":
            yield start, end, "".join(new[j:new_stop])
        start = end
