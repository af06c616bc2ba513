"""The problem's variables by stem: x1, x2 and x3 are the family x."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import TypeAlias

from sagitta.formats.draft import check_written_out, past_limit
from sagitta.formats.linear import Linear
from sagitta.formats.reading import OffsetError, at, listed
from sagitta.formats.typed.names import INDEXED, NUMBERED
from sagitta.formats.typed.parts import HEADING, NAMES, Quantifier, Tokens, has, name_of
from sagitta.formats.typed.quantifiers import names_between, stem_of
from sagitta.formats.typed.tokens import start
from sagitta.model import limits

Side: TypeAlias = list[Linear | float]

_MEMBER = re.compile(r"(\D+?)([0-9]{1,9}(?:_[0-9]{1,9})*)")


class Families:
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
                self.add(n for n in names if not (quantifier and stem_of(n, quantifier.index)))
                for dotted in _dotted(tokens):
                    self.spend(len(dotted))
                    self.add(dotted)
        for name in [name for name in self.names if self.meant_by(name, True)]:
            del self.names[name]

    def add(self, names: Iterable[str]) -> None:
        for name in names:
            if name not in self.names and (match := _MEMBER.fullmatch(name)):
                indices = tuple(map(int, match[2].split("_")))
                self.members.setdefault(match[1], {}).setdefault(indices, name)
            self.names[name] = None
        if len(self.names) > limits.VARIABLES + 100:  # a few names are no variables
            raise past_limit(limits.VARIABLES, "variables")

    def spend(self, terms: int) -> None:
        self.written_out += terms
        check_written_out(self.written_out)

    def _family(self, stem: str) -> list[str]:
        return [name for _, name in sorted(self.members.get(stem, {}).items())]

    def meant_by(self, name: str | None, is_sign: bool) -> list[str]:
        """x1, x2, … for an x_i, or for the x of x ≥ 0, that is no variable itself."""
        if name is None or name in self.in_sums:
            return []
        if is_sign and len(name) == 1:
            return self._family(name) or self._family(name.lower())
        if is_sign and (listing := _MEMBER.fullmatch(name)) and "_" in listing[2]:  # x_{1,2} ≥ 0
            family = self.members.get(listing[1], {})
            members = [family.get((int(k),), "") for k in listing[2].split("_")]
            return members if all(members) else []
        return self._family(match[1]) if (match := INDEXED.fullmatch(name)) else []

    def last_for(self, name: str | None) -> str | None:
        """The x4 that x_n stands for in x1, …, x_n."""
        family = self.meant_by(name, False)
        return family[-1] if family else name

    def instances(
        self, sides: list[Side], quantifier: Quantifier | None, offset: int
    ) -> Iterator[list[Side]]:
        """The sides once for each value of the index."""
        names = {
            n for side in sides for item in side if isinstance(item, Linear) for n in item.terms
        }
        stems = {
            name: stem
            for name in sorted(names)
            if quantifier and name not in self.names and (stem := stem_of(name, quantifier.index))
        }
        if not quantifier or not stems:
            yield sides
            return
        known = sorted({k[0] for stem in stems.values() for k in self.members.get(stem, ())})
        values = quantifier.values or [k for k in known if k >= quantifier.first]
        if not values:
            raise OffsetError(
                f"no variable of the problem has the form {listed(list(stems))}",
                offset,
                "Give the range, as in: for i = 1, ..., 4",
            )
        self.spend(len(values) * len(names))
        for k in values:
            renamed = {n: self.members.get(s, {}).get((k,), f"{s}{k}") for n, s in stems.items()}
            yield [[_renamed(item, renamed) for item in side] for side in sides]


def _renamed(item: Linear | float, names: dict[str, str]) -> Linear | float:
    if not isinstance(item, Linear):
        return item
    result = Linear({}, item.constant)
    for name, coefficient in item.terms.items():
        result.add_term(names.get(name, name), coefficient)
    return result


def _dotted(tokens: Tokens) -> Iterator[list[str]]:
    """The variables that only the dots of a sum mention."""
    for i, token in enumerate(tokens[2:-2], 2):
        if token.type == "DOTS" and tokens[i - 1].type == "PLUS":
            earlier = name_of(tokens[i - 4]) if i >= 4 else None
            first, last = name_of(tokens[i - 2]), name_of(tokens[i + 2])
            if NUMBERED.fullmatch(last):
                yield names_between(earlier, first, last, start(token))
