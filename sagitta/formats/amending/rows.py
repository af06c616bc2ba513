"""A problem's rows by their variables' names, so that those of two problems can be compared."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from fractions import Fraction

from sagitta.model.numbers import as_fraction
from sagitta.model.problem import Problem


@dataclass(frozen=True)
class NamedRow:
    """A constraint, or the objective with its sense as the relation and its constant as `rhs`."""

    terms: frozenset[tuple[str, Fraction]]
    relation: str
    rhs: Fraction
    name: str = ""

    def value(self, variable: str | None) -> Fraction:
        """Gives a coefficient, or for None the right-hand side."""
        return self.rhs if variable is None else dict(self.terms).get(variable, Fraction(0))

    def with_value(self, variable: str | None, value: Fraction) -> NamedRow:
        """Gives the row with one coefficient, or for None the right-hand side, changed."""
        if variable is None:
            return replace(self, rhs=value)
        terms = dict(self.terms) | {variable: value}
        return replace(self, terms=frozenset(term for term in terms.items() if term[1]))


def named_rows(problem: Problem) -> list[NamedRow]:
    """Lists a problem's rows, the objective first, so that each stands at its number."""
    rows = [
        (tuple(enumerate(problem.objective)), problem.sense, problem.constant, ""),
        *((row.terms, row.relation, row.rhs, row.name) for row in problem.constraints),
    ]
    return [
        NamedRow(
            frozenset((problem.variables[i], as_fraction(value)) for i, value in terms if value),
            relation,
            as_fraction(rhs),
            name,
        )
        for terms, relation, rhs, name in rows
    ]


def paired(old: Sequence[NamedRow], new: Sequence[NamedRow]) -> Iterator[tuple[int | None, ...]]:
    """Pairs each old row's number with that of the row in its place. None: added or removed."""
    if len(old) == len(new):
        yield from ((k, k) for k in range(len(old)))
        return
    yield 0, 0
    matcher = SequenceMatcher(None, old[1:], new[1:], autojunk=False)
    for _, i, old_stop, j, new_stop in matcher.get_opcodes():
        for k in range(1, max(old_stop - i, new_stop - j) + 1):
            yield i + k if i + k <= old_stop else None, j + k if j + k <= new_stop else None
