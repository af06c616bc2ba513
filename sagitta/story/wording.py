"""What a method must say about itself to be played. One subclass for each kind of method."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, NamedTuple

from sagitta.arithmetic.numbers import Array
from sagitta.engine.moves import Move, Snapshot
from sagitta.engine.record import Detail, Event, is_iteration
from sagitta.engine.run import Run
from sagitta.model.numbers import Number
from sagitta.story.schema import Shadow, Strip, StripRow, Table
from sagitta.story.text.tree import Node, Text, badge, indexed, linear, say, vector


@dataclass(frozen=True)
class Beat:
    """The words and tables of one beat of a step."""

    title: str
    reason: Text
    lines: tuple[int, ...] = ()
    tables: list[Table] = field(default_factory=list)
    plain: Text = field(default_factory=list, kw_only=True)  # the reason with no formula
    state: list[Table] | None = None  # in place of `Wording.state`, where it knows how that arose


class Scores(NamedTuple):
    """How a rule rates some candidates, and by what measure."""

    measure: Text
    values: list[Number | Node]


class Wording(ABC):
    """A run's sentences and tables. A method with no working set needs only the abstract ones."""

    pseudocode: Sequence[tuple[int, Text]] = ()
    phases: Mapping[str, str] = MappingProxyType({})  # the title of each
    verdicts_after_choice: tuple[str, ...] = ()  # those that it finds halfway through an iteration
    layouts: tuple[str, ...] = ()  # in which this run can be written

    def __init__(self, run: Run) -> None:
        self.run, self.problem, self.layout = run, run.problem, run.notation.layout

    @abstractmethod
    def start(self, state: Snapshot) -> Beat: ...

    def choice(self, detail: Detail) -> Beat:
        """Explains why this move is made. Only for moves that have a choice."""
        raise NotImplementedError

    def scores_of(self, detail: Detail, candidates: Sequence[int]) -> Scores | None:
        """Gives the rule's scores of some candidates of this move's choice.

        None if no rule chose.
        """
        return None

    @abstractmethod
    def effect(self, detail: Detail) -> Beat:
        """Explains what an iteration, a ray or the guard has done."""

    @abstractmethod
    def why_it_ends(self, detail: Detail, status: str) -> Beat:
        """Gives the method's own reason for a verdict. The certificate is told after it."""

    def state(self, state: Snapshot, move: Move | None = None) -> list[Table]:
        """Gives the tables of a state, with a coming move marked in them."""
        return [formulas("", self.position_lines(state))]

    def setting_up_checks(self) -> str:
        """Gives the SymPy lines that state the problem."""
        return ""

    def check(self, state: Snapshot, move: Move | None) -> str:
        """Gives the SymPy lines that go on to work out a state and its coming choice."""
        return ""

    def matrices(self, state: Snapshot) -> dict[str, Any]:
        """Gives the method's own numbers at a state, as lists and arrays, for `Run.state`."""
        return {}

    def strip(self) -> Strip:
        """Gives the strip that shows the basis over time: here, the working constraints."""
        record = self.run.record
        assert record.start is not None
        changes = [([] if e.entering is None else [e.entering], e.leaving) for e in record.events]
        rows: list[StripRow] = [
            {"label": str(j + 1), "constraint": j + 1, "spans": spans}
            for j, spans in spans_in_basis(record.start.working, changes).items()
        ]
        return {"title": "The basis over time", "rows": rows, "sized": True}

    def shadow(self) -> Shadow | None:
        """Gives the shadow that the run's rule follows, if it follows one."""
        return None

    def pivots(self) -> dict[int, tuple[Node, Node]]:
        """Names the entering and the leaving variable by event, if the basis is of variables."""
        return {}

    def has_choice_beat(self, event: Event) -> bool:
        """Tells whether an event has a beat for its choice, before its effect."""
        is_own_verdict = event.kind in self.verdicts_after_choice and not event.taken_over
        chooses = self.run.settings.method.traits.has_working_set
        return (chooses and is_iteration(event.kind)) or is_own_verdict

    def name(self, state: Snapshot, candidate: int) -> Node:
        """Gives what a choice's candidate is called."""
        return badge(candidate)

    def constraint_of(self, state: Snapshot, candidate: int) -> int | None:
        """Gives the constraint that stands for a candidate in the picture, if one does."""
        return candidate

    def point(self, state: Snapshot) -> Node:
        """Writes a state's point."""
        return vector(state.x)

    def value(self, state: Snapshot) -> Number:
        """Gives a state's objective value."""
        return self.problem.value_at(list(state.x))

    def position_lines(self, state: Snapshot) -> list[Text]:
        """Gives the line that shows x and the objective."""
        return [say("$x = {x}$,  objective {f}", x=self.point(state), f=self.value(state))]


def spans_in_basis(
    first: Iterable[int], changes: Sequence[tuple[Iterable[int], Iterable[int]]]
) -> dict[int, list[list[int]]]:
    """Gives each member's spans of steps, from those that join and leave at each step."""
    spans = {member: [[0, len(changes)]] for member in first}
    for step, (joining, leaving) in enumerate(changes, 1):
        for member in leaving:
            spans[member][-1][1] = step - 1
        for member in joining:
            spans.setdefault(member, []).append([step, len(changes)])
    return dict(sorted(spans.items()))


def when_it_came_up(move: Move) -> str:
    """Says when a repeated basis first came up."""
    return "at the start" if not move.repeats else f"after step {move.repeats:,}"


def combination(working: tuple[int, ...], weights: Array) -> Node:
    """Writes Σ weight·aⱼ, by index."""
    pairs = sorted(zip(working, weights, strict=True))
    return linear(((weight, indexed("a", j)) for j, weight in pairs), most=4)


def formulas(title: str, lines: list[Text]) -> Table:
    """Makes a table of one formula a line."""
    return {"title": [title] if title else [], "head": [], "rows": [{"cells": [x]} for x in lines]}


def plural(count: int, one: str, many: str) -> str:
    """Picks the singular or the plural word."""
    return one if count == 1 else many
