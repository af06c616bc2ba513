"""What is kept of a run: every event, and full detail under a byte budget."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from math import nan
from typing import Any, NamedTuple

import numpy as np

from sagitta.engine.moves import Account, Move, Snapshot, Subrun
from sagitta.model.problem import Problem
from sagitta.verify.certificate import Certificate

VERDICTS = ("optimal", "infeasible", "unbounded")
_NO_ITERATIONS = frozenset(
    {
        "ray",
        "guard",
        "branch",
        "prune",
        "solve",
        "crossover",
        *VERDICTS,
        "cycle",
        "limit",
        "numerical-failure",
    }
)
_EXACT_NUMBER_BYTES = 120


def is_iteration(kind: str) -> bool:
    """Tells whether an event of this kind is an iteration. A method names its own kinds."""
    return kind not in _NO_ITERATIONS


class Event(NamedTuple):
    """An iteration, a step between two such as a ray, or the end, whose kind is the status."""

    kind: str
    entering: int | None
    leaving: tuple[int, ...]
    feasibility_run: bool
    winners: tuple[int, ...] = ()  # of a choice and its ratio test, in the method's own numbering
    cause: str = ""  # for which the guard fired: cycle or stall
    taken_over: bool = False  # a verdict that exact pivots reached, from the floats' last basis

    @property
    def counts(self) -> bool:
        """Whether it is an iteration of the run itself, and not of the one with c = 0."""
        return is_iteration(self.kind) and not self.feasibility_run


class Detail(NamedTuple):
    before: Snapshot
    move: Move
    after: Snapshot


class Measure(NamedTuple):
    """NaN where exact numbers are past the range of floats."""

    objective: float
    violation: float
    size: int


@dataclass(frozen=True)
class RecordOptions:
    """What an onlooker wants of a run. Only `stop` can change its outcome."""

    details: range = range(0)  # the events to keep in full, while they fit `detail_bytes`
    detail_bytes: int = 30_000_000
    measures: bool = False
    # Called with the number of events so far. A reason, if returned, ends the run as `limit`.
    stop: Callable[[int], str | None] | None = None
    end: bool = False  # keep the last state


@dataclass
class Record:
    events: list[Event] = field(default_factory=list)
    details: dict[int, Detail] = field(default_factory=dict)
    measures: list[Measure] = field(default_factory=list)  # the start, then after each event
    subruns: dict[int, Subrun] = field(default_factory=dict)  # by event
    start: Snapshot | None = None
    end: Snapshot | None = None
    account: Account | None = None
    certificate: Certificate | None = None
    remarks: Sequence[str] = ()  # the method's own
    reason: str = ""  # why the run ended without a verdict
    refuted: str = ""  # the verdict that failed its check, if one did
    last_basis: tuple[Sequence[int], Sequence[float]] = ((), ())  # of a float run, with its x
    proved: bool = False  # the verdict has a certificate in exact numbers
    unrounded: Certificate | None = None  # where exact numbers took over from floats
    degenerate: int = 0  # the iterations whose ratio test gave 0
    proving_seconds: float = 0  # of processor time, which a float run spent in exact numbers

    @property
    def status(self) -> str:
        return self.events[-1].kind

    def refute(self, reason: str) -> None:
        """Turns the verdict into a numerical failure."""
        self.refuted, self.reason, self.certificate = self.status, reason, None
        self.events[-1] = self.events[-1]._replace(kind="numerical-failure")

    def take_over(self, certificate: Certificate, exact: Certificate) -> None:
        """Turns the numerical failure into the verdict that exact numbers gave."""
        self.reason, self.certificate, self.proved = "", certificate, True
        self.unrounded = exact
        self.events[-1] = self.events[-1]._replace(kind=certificate.status, taken_over=True)


class Recorder:
    def __init__(
        self, problem: Problem, recording: RecordOptions, look: Callable[[], Snapshot]
    ) -> None:
        self.record = Record()
        self.feasibility_run = False
        self._problem, self._recording, self._snapshot = problem, recording, look
        self._bytes_left = recording.detail_bytes
        self._latest = self._look() if recording.details or recording.measures else None
        self.record.start = self._latest
        if recording.measures:
            self._costs = np.array(problem.objective, dtype=float)
            self._equations = np.array(problem.normal_form.equations, dtype=bool)
            self._record_measures()

    def note(self, move: Move) -> None:
        """Records a move that has just been applied."""
        index = len(self.record.events)
        winners = (move.choice.winner, move.ratio.winner) if move.choice and move.ratio else ()
        self.record.events.append(
            Event(move.kind, move.entering, move.leaving, self.feasibility_run, winners, move.cause)
        )
        self.record.degenerate += self.record.events[-1].counts and move.is_degenerate
        if move.subrun:
            self.record.subruns[index] = move.subrun
        self.feasibility_run |= move.kind == "ray"
        if self._latest is None:
            return  # no one is watching
        details = self._recording.details if self._bytes_left > 0 else range(0)
        if self._recording.measures or index in details or index + 1 in details:
            before, self._latest = self._latest, self._look()
            if index in details:
                self.record.details[index] = Detail(before, move, self._latest)
                self._bytes_left -= _estimated_bytes(self._latest)
            if self._recording.measures:
                self._record_measures()

    def _look(self) -> Snapshot:
        """Takes a snapshot, in finite numbers even if the run is about to fail by overflow."""
        seen = self._snapshot()
        vectors = {"x": seen.x, "y": seen.y, "d": seen.d, "residuals": seen.residuals}
        if seen.x.dtype == object or all(np.isfinite(v).all() for v in vectors.values()):
            return seen
        finite: dict[str, Any] = {name: np.nan_to_num(v) for name, v in vectors.items()}
        return replace(seen, **finite)

    def _record_measures(self) -> None:
        assert self._latest is not None
        try:
            residuals = self._latest.residuals.astype(float)
            violation = max(-residuals.min(initial=0), residuals[self._equations].max(initial=0))
            objective = self._costs @ self._latest.x.astype(float) + float(self._problem.constant)
        except OverflowError:  # exact numbers can still be told in words
            objective = violation = nan
        size = len(self._latest.working)
        self.record.measures.append(Measure(float(objective), float(violation) + 0.0, size))


def _estimated_bytes(snapshot: Snapshot) -> int:
    count = 4 * len(snapshot.x) + 3 * len(snapshot.residuals)
    if snapshot.dictionary is not None:
        count += snapshot.dictionary.table.size
    return count * (_EXACT_NUMBER_BYTES if snapshot.x.dtype == object else 8)
