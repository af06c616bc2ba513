"""What every method says about itself, as data: its state, its choices and its moves."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np

from sagitta.arithmetic.numbers import Array, Breakdown, Numbers
from sagitta.arithmetic.workspace import OVERFLOW
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem
from sagitta.verify.certificate import Certificate


@dataclass(slots=True)
class Choice:
    """Candidates in index order, each scored values/√squares. The least score wins."""

    rule: str
    candidates: Array
    values: Array
    squares: Array | None
    best: Array  # the candidates that tie for the least score
    favourite: int  # the rule's own pick
    winner: int  # differs from it after a detour
    forced: bool = False  # only the tied candidates are legal, as in a ratio test
    finer: Array | None = None  # where the values are multiples of a huge M: what is added to them
    memory: Array | None = None  # what the rule has carried along for each candidate

    @classmethod
    def least(
        cls,
        rule: str,
        candidates: Array,
        values: Array,
        numbers: Numbers,
        squares: Array | None = None,
        *,
        forced: bool = False,
    ) -> Choice:
        """Makes the choice that the least score wins."""
        by_index = rule == "least-index"
        best = candidates[:1] if by_index else numbers.winners(candidates, values, squares)
        if not len(best):
            raise Breakdown(OVERFLOW)
        first = best.item(0)
        return cls(rule, candidates, values, squares, best, first, first, forced)

    @property
    def tied(self) -> tuple[int, ...]:
        return tuple(self.best.tolist())

    @property
    def winning_value(self) -> Number:
        return self.values[self.candidates.searchsorted(self.winner)]

    @property
    def legal(self) -> tuple[int, ...]:
        return self.tied if self.forced else tuple(self.candidates.tolist())

    def favouring_largest(self, pivots: Array, numbers: Numbers) -> Choice:
        """Breaks a ratio test's tie by the pivots of the tied candidates."""
        largest = Choice.least(self.rule, self.best, -pivots, numbers).winner
        return replace(self, favourite=largest, winner=largest)

    def won_by(self, winner: int) -> Choice:
        return replace(self, winner=winner)


# Given a choice with the rule's winner, returns it with the winner that the run is to follow.
Chooser = Callable[[Choice], Choice]


def by_rule(choice: Choice) -> Choice:
    """Follows the rule's own pick."""
    return choice


class Account(Protocol):
    """What a method keeps of a run beyond its events, such as its tree. It grows as they do."""

    def to_dict(self) -> dict[str, Any]:
        """Gives the keys that it adds to the run's JSON."""

    def unfinished(self) -> str:
        """Says how far the run has come, where it ends with no verdict."""


class Subrun(Protocol):
    """A whole run that one move stands for. `Run.subruns` gives them."""

    @property
    def status(self) -> str: ...


@dataclass(slots=True)
class Move:
    """One event of a run. `entering` and `leaving` are constraints, in every method."""

    kind: str
    entering: int | None = None
    leaving: tuple[int, ...] = ()
    choice: Choice | None = None
    ratio: Choice | None = None
    # Sagitta: A_B δ = ±aₚ, over the working set. The simplex methods: each basic variable's rate
    # of decrease, by row.
    delta: Array | None = None
    certificate: Certificate | None = None
    # Why the guard fired. After a "cycle" the rules are least-index and first. After a "stall",
    # which only floats know, they are steepest-edge and most-obtuse (the largest pivot).
    cause: str = ""
    repeats: int | None = None  # at a cycle: the step after which the same basis first stood
    # The violated constraint that cannot be brought in, where that shows the problem infeasible.
    refused: int | None = None
    subrun: Subrun | None = None

    @property
    def is_degenerate(self) -> bool:
        """Whether its winning ratio is 0."""
        return self.ratio is not None and not self.ratio.winning_value


@dataclass(frozen=True)
class Snapshot:
    """The state between two moves, in the terms of (P). y follows the order of `working`."""

    phase: str
    working: tuple[int, ...]
    x: Array
    y: Array
    d: Array
    residuals: Array
    # True in the run with c = 0 that follows a ray.
    feasibility_run: bool = False
    dictionary: Any = None  # where the method keeps one, with its numbers as `table`
    is_far: bool = False  # it has run off, so a picture need not make room for it
    has_no_point: bool = False  # as at an infeasible node: x only stands in

    @classmethod
    def of_point(cls, problem: Problem, x: Sequence[Number], phase: str = "") -> Snapshot:
        """Makes the state of a method that has no working set."""
        point = np.array(x, dtype=float if isinstance(x[0], float) else object)
        residuals = [row.sign * (row.left_side(x) - row.rhs) for row in problem.constraints]
        return cls(phase, (), point, point[:0], 0 * point, np.array(residuals, dtype=point.dtype))


class Search(ABC):
    """A method under way. The driver asks it for a move, applies the move, and asks again."""

    remarks: Sequence[str] = ()  # on its start, for the run's notes
    account: Account | None = None

    @abstractmethod
    def decide(self, choose: Chooser) -> Move:
        """Gives the next move. One with a certificate ends the run."""

    @abstractmethod
    def snapshot(self) -> Snapshot: ...

    def apply(self, move: Move) -> None:
        """Makes a move that `decide` or `escape` gave."""
        raise NotImplementedError

    def position(self) -> Hashable | None:
        """Gives what, met twice, means a cycle. None where a repeat would prove nothing."""
        return None

    def stalled(self) -> bool:
        """Tells whether a float run has gone on too long without progress."""
        return False

    def trouble(self) -> str:
        """Says why floats can carry the run no further, or nothing if they can."""
        return ""

    def escape(self, cause: str) -> Move:
        """Gives the guard's move out of a cycle or a stall."""
        raise NotImplementedError
