"""What a run of cuts keeps: each relaxation that it solved, with its tableau and its cut."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple

from sagitta.engine.moves import Choice
from sagitta.methods.integer.relaxations import Point, Solved, without_objective
from sagitta.methods.simplex.dictionary import Variable
from sagitta.model.problem import Constraint, Problem
from sagitta.model.slacks import main_rows, slack_numbering
from sagitta.verify.integer import Rounding


class Row(NamedTuple):
    """A tableau's row: the basic variable, plus each entry times a nonbasic one, is the value."""

    basic: Variable | None  # None for the objective, as a maximum with whole coefficients
    entries: tuple[Fraction, ...]
    value: Fraction


@dataclass
class Round:
    """A relaxation at its optimum, and then the cut that is made there."""

    solved: Solved
    x: Point  # empty if it is infeasible
    value: Fraction | None
    nonbasic: tuple[Variable, ...] = ()
    rows: tuple[Row, ...] = ()  # from the top down, and last the objective's
    is_lexicographic: bool = False
    choice: Choice | None = None  # of the source, by its place among the rows
    rounding: Rounding | None = None

    @property
    def source(self) -> Row:
        assert self.choice is not None
        return self.rows[self.choice.winner]


@dataclass
class Rounds:
    """The relaxations in the order of solving."""

    problem: Problem  # with its rows scaled to whole numbers
    rounds: list[Round] = field(default_factory=list)
    ray: Point = ()  # of an unbounded first relaxation, after which any integer point will do

    @property
    def roundings(self) -> list[Rounding]:
        return [each.rounding for each in self.rounds if each.rounding]

    def relaxation(self, cuts: int) -> Problem:
        """Gives the linear program with so many cuts."""
        rows = (*self.problem.constraints, *(each.cut for each in self.roundings[:cuts]))
        relaxed = replace(self.problem, constraints=rows, integers=(), notes=())
        return without_objective(relaxed) if self.ray else relaxed

    def to_dict(self) -> dict[str, Any]:
        """Gives each cut, with the relaxation's value once it is added."""
        last = self.relaxation(len(self.rounds))
        stem, numbers = slack_numbering(last)
        slacks = {j: f"{stem}{k}" for j, k in zip(main_rows(last), numbers, strict=False)}

        def name(basic: Variable | None) -> str:
            if basic is None:
                return "objective"
            return last.variables[basic.index] if basic.role == "user" else slacks[basic.index]

        values = [*(each.value for each in self.rounds[1:]), None]
        cuts = [
            {
                "source": name(each.source.basic),
                "cut": _typed(last, each.rounding.cut),
                "objective": None if value is None else str(value),
            }
            for each, value in zip(self.rounds, values, strict=False)
            if each.rounding
        ]
        return {"cuts": cuts}

    def unfinished(self) -> str:
        """Gives the bound. Cuts have no incumbent, since their first integer point is optimal."""
        value = self.rounds[-1].value if self.rounds else None
        limit = "" if value is None else f" None is better than {value}."
        return f"No integer point has been found.{limit}"


def _typed(problem: Problem, cut: Constraint) -> str:
    """Writes a cut as it would be typed."""
    words = ""
    for i, value in cut.terms:
        name = problem.variables[i]
        gap = "" if len(name.rstrip("0123456789")) == 1 and name[0] not in "eE" else " "
        size = "" if abs(value) == 1 else f"{abs(value)}{gap}"
        words += f" {'-' if value < 0 else '+'} {size}{name}"
    left = words[3:] if words.startswith(" +") else f"-{words[3:]}" if words else "0"
    return f"{left} {cut.relation} {cut.rhs}"
