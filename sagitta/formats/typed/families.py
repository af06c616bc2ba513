"""The problem's variables by stem: x1, x2 and x3 are the family x."""

import re
from collections.abc import Iterable, Iterator
from itertools import product, takewhile
from math import prod
from typing import TypeAlias

from sagitta.formats.draft import check_written_out, past_limit
from sagitta.formats.linear import Linear
from sagitta.formats.reading import OffsetError, at, listed
from sagitta.formats.typed.names import INDEXED, NUMBERED, index_pattern
from sagitta.formats.typed.parts import HEADING, NAMES, Quantifier, Tokens, has, name_of
from sagitta.formats.typed.quantifiers import names_between
from sagitta.formats.typed.tokens import start
from sagitta.model import limits

Side: TypeAlias = list[Linear | float]

_MEMBER = re.compile(r"(\D+?)([0-9]{1,9}(?:_[0-9]{1,9})*)")


class Families:
    """The indexed variables of a text, by their stems."""

    def __init__(self, objective: Tokens, others: list[tuple[Tokens, Quantifier | None]]) -> None:
        self.names: dict[str, None] = {}
        self.members: dict[str, dict[tuple[int, ...], str]] = {}
        # A name that stands in a sum is a variable, whatever it looks like.
        self.in_sums: set[str] = set()
        self.written_out = 0
        for tokens, quantifier in [(objective, None), *others]:
            names = [name_of(token) for token in tokens if token.type in NAMES]
            subject = list(takewhile(lambda token: token.type != "IN", tokens))  # not the + of R+
            if tokens is objective or has(subject, {"PLUS", "QUOTED"}):
                self.in_sums.update(names)
            if names and HEADING.fullmatch(tokens[0]):
                names = names[1:]
            with at(start(tokens[0])):
                self.add(
                    n for n in names if not (quantifier and index_pattern(n, "".join(quantifier)))
                )
                for dotted in _dotted(tokens):
                    self.spend(len(dotted))
                    self.add(dotted)
        for name in [name for name in self.names if self.meant_by(name, True)]:
            del self.names[name]

    def add(self, names: Iterable[str]) -> None:
        """Records the names that have an index."""
        for name in names:
            if name not in self.names and (match := _MEMBER.fullmatch(name)):
                indices = tuple(map(int, match[2].split("_")))
                self.members.setdefault(match[1], {}).setdefault(indices, name)
            self.names[name] = None
        if len(self.names) > limits.VARIABLES + 100:  # a few names are no variables
            raise past_limit(limits.VARIABLES, "variables")

    def spend(self, terms: int) -> None:
        """Counts terms that are written out, and refuses too many."""
        self.written_out += terms
        check_written_out(self.written_out)

    def _members(self, stem: str) -> dict[tuple[int, ...], str]:
        """Gives a stem's variables, by index."""
        return self.members.get(stem) or self.members.get(stem.swapcase(), {})

    def _family(self, stem: str) -> list[str]:
        """Lists a stem's variables, in order."""
        return [name for _, name in sorted(self._members(stem).items())]

    def _indexed(self, stem: str, count: int) -> dict[tuple[int, ...], str]:
        """Gives a family by so many indices, where x12 may be x₁₂ or x₁,₂."""
        members = self._members(stem).items()
        split = (
            (k if len(k) == count else tuple(map(int, str(k[0]))), name) for k, name in members
        )
        return {k: name for k, name in split if len(k) == count}

    def meant_by(self, name: str | None, is_sign: bool) -> list[str]:
        """Gives x1, x2, … for an x_i, or for the x of x ≥ 0, that is no variable itself."""
        if name is None or name in self.in_sums:
            return []
        if is_sign and len(name) == 1:
            return self._family(name)
        if is_sign and (listing := _MEMBER.fullmatch(name)) and "_" in listing[2]:  # x_{1,2} ≥ 0
            family = self.members.get(listing[1], {})
            members = [family.get((int(k),), "") for k in listing[2].split("_")]
            return members if all(members) else []
        return self._family(match[1]) if (match := INDEXED.fullmatch(name)) else []

    def last_for(self, name: str | None) -> str | None:
        """Gives the x4 that x_n stands for in x1, …, x_n."""
        family = self.meant_by(name, False)
        return family[-1] if family else name

    def instances(
        self, sides: list[Side], quantifier: Quantifier | None, offset: int
    ) -> Iterator[list[Side]]:
        """Gives the sides once for each value of the indices."""
        names = {
            n for side in sides for item in side if isinstance(item, Linear) for n in item.terms
        }
        patterns = {
            name: pattern
            for name in sorted(names - self.names.keys())
            if quantifier and (pattern := index_pattern(name, "".join(quantifier)))
        }
        if not quantifier or not patterns:
            yield sides
            return
        known = {name: self._indexed(stem, len(parts)) for name, (stem, parts) in patterns.items()}
        ranges = {}
        for letter, given in quantifier.items():
            places = (
                (n, parts.index(letter)) for n, (_, parts) in patterns.items() if letter in parts
            )
            used = sorted({indices[place] for n, place in places for indices in known[n]})
            ranges[letter] = [k for k in used if k >= given] if isinstance(given, int) else given
        if not all(ranges.values()):
            raise OffsetError(
                f"no variable of the problem has the form {listed(list(patterns))}",
                offset,
                "Give the range, as in: for i = 1, ..., 4",
            )
        self.spend(prod(map(len, ranges.values())) * len(names))
        for values in product(*ranges.values()):
            value, renamed = dict(zip(ranges, values, strict=True)), {}
            for name, (stem, parts) in patterns.items():
                indices = tuple(value[part] if part in value else int(part) for part in parts)
                new = stem + "".join(map(str, indices)) if len(ranges) == 1 else ""
                renamed[name] = known[name].get(indices, new)
            if all(renamed.values()):  # not every pair of indices need have a variable
                yield [[_with_names_replaced(item, renamed) for item in side] for side in sides]


def _with_names_replaced(item: Linear | float, names: dict[str, str]) -> Linear | float:
    """Renames the variables in an expression."""
    if not isinstance(item, Linear):
        return item
    result = Linear({}, item.constant)
    for name, coefficient in item.terms.items():
        result.add_term(names.get(name, name), coefficient)
    return result


def _dotted(tokens: Tokens) -> Iterator[list[str]]:
    """Gives the variables that only the dots of a sum mention."""
    for i, token in enumerate(tokens[2:-2], 2):
        if token.type == "DOTS" and tokens[i - 1].type == "PLUS":
            earlier = name_of(tokens[i - 4]) if i >= 4 else None
            first, last = name_of(tokens[i - 2]), name_of(tokens[i + 2])
            if NUMBERED.fullmatch(last):
                yield names_between(earlier, first, last, start(token))
