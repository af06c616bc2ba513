"""The user's problem, its normal form (P), and the way back.

    (P)  minimise cᵀx  subject to  aⱼᵀx ≥ bⱼ (or = bⱼ),  j = 1..m,  x free

Indices count from 0 in code, and from 1 wherever a user sees them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias

from sagitta.model.errors import InputError, IntegerVariablesError, escaped
from sagitta.model.numbers import Number

Terms: TypeAlias = tuple[tuple[int, Number], ...]
Relation: TypeAlias = Literal["<=", ">=", "="]
Sense: TypeAlias = Literal["min", "max"]
TYPED = "typed"  # the name of a problem that came with none


def title_for(name: str) -> str:
    return "Your problem" if name == TYPED else name


def terms_of(coefficients: Mapping[int, Number] | Iterable[Number]) -> Terms:
    """Gives the non-zero (variable, coefficient) pairs of a row, by variable."""
    pairs = coefficients.items() if isinstance(coefficients, Mapping) else enumerate(coefficients)
    return tuple(sorted((i, value) for i, value in pairs if value))


@dataclass(frozen=True, slots=True)
class Constraint:
    """One row as the user gave it. Bounds are constraints like any other."""

    terms: Terms
    relation: Relation
    rhs: Number
    name: str = ""

    @property
    def sign(self) -> int:
        """What the row is multiplied by to read ≥ or =."""
        return -1 if self.relation == "<=" else 1

    def left_side(self, x: Sequence[Number]) -> Number:
        return sum(value * x[i] for i, value in self.terms)


@dataclass(frozen=True)
class Problem:
    """A linear or integer program in the user's names, signs and order.

    A variable with no bound is free.
    """

    variables: tuple[str, ...]
    objective: tuple[Number, ...]
    constraints: tuple[Constraint, ...]
    sense: Sense = "min"
    constant: Number = Fraction(0)
    name: str = field(default="problem", compare=False)
    objective_name: str = field(default="", compare=False)  # the user's own, such as profit or z
    has_decimals: bool = field(default=False, compare=False)  # its data were given so: 0.5, not 1/2
    # Why exact arithmetic would mislead, where the data are only a rounding of the real problem.
    float_only: str = field(default="", compare=False)
    # What was assumed in reading it from a text or a file.
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)
    integers: tuple[int, ...] = ()  # the variables that must be whole. A binary has bounds too.

    def __post_init__(self) -> None:
        if not self.variables:
            raise InputError("the problem has no variables")
        if len(set(self.variables)) != len(self.variables):
            raise InputError("two variables have the same name")
        if len(self.objective) != len(self.variables):
            raise InputError("the objective needs one coefficient for each variable")

    @property
    def n(self) -> int:
        return len(self.variables)

    @property
    def m(self) -> int:
        return len(self.constraints)

    @property
    def sign(self) -> int:
        """What the objective is multiplied by to be minimised."""
        return -1 if self.sense == "max" else 1

    @property
    def numbers(self) -> Iterator[Number]:
        """Every cost, coefficient and right-hand side."""
        yield from self.objective
        for row in self.constraints:
            yield from (row.rhs, *(value for _, value in row.terms))

    @cached_property
    def is_rational(self) -> bool:
        return all(isinstance(value, Fraction | int) for value in self.numbers)

    @cached_property
    def normal_form(self) -> NormalForm:
        return NormalForm(
            c=tuple(self.sign * value for value in self.objective),
            rows=tuple(
                row.terms if row.sign > 0 else tuple((i, -value) for i, value in row.terms)
                for row in self.constraints
            ),
            b=tuple(row.rhs if row.sign > 0 else -row.rhs for row in self.constraints),
            equations=tuple(row.relation == "=" for row in self.constraints),
        )

    def in_order(self, names: Sequence[str]) -> Problem:
        """Gives the same problem, with these variables first, in this order."""
        shared = [name for name in names if name in self.variables]
        variables = tuple(dict.fromkeys([*shared, *self.variables]))
        place = [variables.index(name) for name in self.variables]
        rows = (
            replace(row, terms=terms_of({place[i]: value for i, value in row.terms}))
            for row in self.constraints
        )
        costs = tuple(self.objective[self.variables.index(name)] for name in variables)
        ordered = replace(self, variables=variables, objective=costs, constraints=tuple(rows))
        return ordered.with_integers(self.integer_names)

    @property
    def integer_names(self) -> tuple[str, ...]:
        return tuple(self.variables[i] for i in self.integers)

    def with_integers(self, names: Iterable[str]) -> Problem:
        """Gives the same problem, in which just those of these variables that it has are whole."""
        whole = set(names)
        return replace(self, integers=tuple(i for i, v in enumerate(self.variables) if v in whole))

    def relaxed(self) -> Problem:
        """Gives the relaxation, in which no variable need be whole, with a note that says so."""
        if not self.integers:
            return self
        note = f"This is the relaxation: {self._integers_in_words} may take fractional values."
        return replace(self, integers=(), notes=(*self.notes, note))

    def require_continuous(self, what: str) -> None:
        """Refuses an integer program, for something that only a linear program has."""
        if self.integers:
            raise IntegerVariablesError(
                f"the problem has integer variables ({self._integers_in_words}), and {what} is "
                "for linear programs",
                hint="Solve its relaxation instead, in which they may take fractional values.",
            )

    @property
    def _integers_in_words(self) -> str:
        names = [escaped(name[:40]) for name in self.integer_names[:8]]
        more = len(self.integers) - len(names)
        return ", ".join(names) + (f" and {more:,} more" if more else "")

    def value_at(self, x: Sequence[Number]) -> Number:
        """Gives the objective in the user's sense, with its constant."""
        return sum((c * v for c, v in zip(self.objective, x, strict=True) if c), self.constant)

    def shadow_price(self, j: int, multiplier: Number) -> Number:
        """Turns a multiplier of (P) into the objective's rate with the user's right side."""
        return self.sign * self.constraints[j].sign * multiplier


@dataclass(frozen=True)
class NormalForm:
    """The data of (P). rows[j] is aⱼ."""

    c: tuple[Number, ...]
    rows: tuple[Terms, ...]
    b: tuple[Number, ...]
    equations: tuple[bool, ...]

    def normal(self, j: int) -> list[Number]:
        dense: list[Number] = [Fraction(0)] * len(self.c)
        for i, value in self.rows[j]:
            dense[i] = value
        return dense
