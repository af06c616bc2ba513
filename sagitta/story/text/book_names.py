"""What each book calls the variables that it adds. None takes a name of the user's."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

from sagitta import catalogue
from sagitta.engine.run import Run
from sagitta.model.duality import sign_constraints
from sagitta.model.problem import Problem
from sagitta.model.slacks import main_rows, slack_numbering
from sagitta.story.text.tree import Node, decimals_if, symbol, symbols_apart_from, variable

NUMBERED, BARRED = "xₙ₊ᵢ", "x̄"


class Variable(Protocol):
    """A column to be named. Its role is user, slack, artificial, x0 or multiplier."""

    @property
    def role(self) -> str: ...

    @property
    def index(self) -> int: ...

    @property
    def negated(self) -> bool: ...


@dataclass(frozen=True)
class _Slack:
    index: int
    role: str = "slack"
    negated: bool = False


class Scheme(NamedTuple):
    """The letters that a book uses for slacks, artificial variables and objectives."""

    slack: str = "s"
    surplus: str = "s"
    artificial: str = "t"
    objective: str = "z"
    auxiliary: str = "w"
    maximises_auxiliary: bool = False  # its letter stands for minus the artificial variables
    cost: str = ""  # the objective's letter in a minimum, where that differs


SCHEMES = {
    "plain": Scheme(),
    "hillier": Scheme(NUMBERED, NUMBERED, BARRED, "Z", "W"),
    "taha": Scheme(artificial="R", auxiliary="r"),
    "winston": Scheme(surplus="e", artificial="a"),
    "chvatal": Scheme(NUMBERED, NUMBERED, maximises_auxiliary=True),
    "vanderbei": Scheme("w", "w", objective="ζ", auxiliary="ξ", maximises_auxiliary=True),
    "bertsimas": Scheme(NUMBERED, NUMBERED, "y"),
    "cj-zj": Scheme("S", "S", "A", "Z", "W"),
    "finite": Scheme(artificial="a", objective="P", auxiliary="W", cost="C"),
}


class Names:
    """Names a problem's added variables and objectives, as a book does."""

    def __init__(
        self, problem: Problem, scheme: Scheme, *, on_dual: bool = False, first_slack: str = ""
    ) -> None:
        self.problem, self.scheme = problem, scheme
        self._taken = {name.rstrip("_0123456789") for name in problem.variables}
        # A problem of the catalogue is written as each book would write it.
        is_users = problem.objective_name and not catalogue.entry_of(problem)
        given = problem.objective_name if is_users else ""
        self._taken.add(given.rstrip("_0123456789"))
        self._stem, self._numbers = slack_numbering(problem, first_slack)
        self._multiplier = self._free(symbol("y") + "λμπ") if on_dual else ""
        self._slack = self._free(scheme.slack, "σsS")
        same = scheme.surplus == scheme.slack
        self._surplus = self._slack if same else self._free(scheme.surplus, "εeE")
        self._artificial = self._free(
            "t" if on_dual and scheme.artificial == BARRED else scheme.artificial, "τtaAα"
        )
        own = scheme.cost if scheme.cost and problem.sense == "min" else scheme.objective
        self.objective = variable(given) if given else self._node(self._free(own, "ζzZf"))
        self.auxiliary = self._node(self._free(scheme.auxiliary, "ωwWg"))
        self.huge = self._free("MKLN")
        self._row = "Row" if "R" in self._taken else "R"

    def _free(self, wanted: str, others: str = "") -> str:
        """Takes the first letter that no one has. With none left, it gets a star."""
        if wanted in (NUMBERED, BARRED):
            return wanted
        letter = next((each for each in wanted + others if each not in self._taken), wanted[0])
        while letter in self._taken:
            letter += "*"
        self._taken.add(letter)
        return letter

    @staticmethod
    def _node(letter: str, index: int | None = None) -> Node:
        """Writes a letter with its subscript."""
        base = ("i" if len(letter.replace("\u0304", "")) == 1 else "name", letter)
        return base if index is None else ("sub", base, ("n", str(index)))

    def row(self, number: int) -> Node:
        """Names a row of the tableau."""
        return self._node(self._row, number)

    def of(self, column: Variable) -> Node:
        """Names a variable of the standard form."""
        j = column.index
        if column.role == "user":
            own = variable(self.problem.variables[j])
            return ("row", own, ("o", "′")) if column.negated else own
        if column.role == "multiplier":
            return self._node(self._multiplier, j + 1)
        if column.role == "x0":
            clash = {f"{self._stem}0", f"{self._stem}_0"} & set(self.problem.variables)
            return self._node(self._stem + ("*" if clash else ""), 0)
        letter = self._artificial
        if column.role == "slack":
            letter = self._surplus if self.is_surplus(j) else self._slack
        if letter not in (NUMBERED, BARRED):
            return self._node(letter, j + 1)
        return self._node(self._stem + ("\u0304" if letter == BARRED else ""), self._number(column))

    def _number(self, column: Variable) -> int:
        """Gives the subscript of an added variable."""
        j = column.index
        is_extra = column.role == "artificial" and not self.problem.normal_form.equations[j]
        place = len(self._places) + self._extras[j] if is_extra else self._places[j]
        return self._numbers[place - 1]

    def in_order(self, variables: Sequence[Variable], numbers: Iterable[int]) -> list[int]:
        """Sorts variables by number, or by name where slacks and artificials count on together."""
        if self._artificial != BARRED:
            return sorted(numbers)

        def place(v: int) -> tuple[int, int]:
            is_added = variables[v].role in ("slack", "artificial")
            return (
                (1, self._number(variables[v]))
                if is_added
                else (2 * (variables[v].role == "x0"), v)
            )

        return sorted(numbers, key=place)

    def basic(self, working: Iterable[int]) -> list[Node]:
        """Names the variables that are basic while these constraints are tight."""
        problem, held, signs = self.problem, set(working), sign_constraints(self.problem)
        own = [
            variable(name) for i, name in enumerate(problem.variables) if signs.get(i) not in held
        ]
        rows = (j for j in self._places if j not in held and not problem.normal_form.equations[j])
        return own + [self.of(_Slack(j)) for j in rows]

    def is_surplus(self, j: int) -> bool:
        """Tells whether the row reads ≥ once its right-hand side is positive."""
        return bool(self.problem.normal_form.b[j] > 0)

    @cached_property
    def _places(self) -> dict[int, int]:
        """Each constraint's place among the tableau's rows."""
        return {j: place for place, j in enumerate(main_rows(self.problem), 1)}

    @cached_property
    def _extras(self) -> dict[int, int]:
        """The numbers of artificial variables whose rows have used theirs on a surplus."""
        equations = self.problem.normal_form.equations
        rows = (j for j in self._places if not equations[j] and self.is_surplus(j))
        return {j: place for place, j in enumerate(rows, 1)}


def names_in(run: Run, *, on_dual: bool = False) -> Names:
    """Gives the names in a run's book."""
    scheme = SCHEMES[run.notation.names]
    return Names(
        run.problem, scheme, on_dual=on_dual, first_slack=run.settings.value("first_slack")
    )


@contextmanager
def symbols_for(problem: Problem, book: str = "plain") -> Iterator[None]:
    """Writes, within a block, in letters that nothing else has, and in decimals if the user did."""
    objective = problem.objective_name or SCHEMES[book].objective
    with symbols_apart_from([*problem.variables, objective]), decimals_if(problem.has_decimals):
        yield
