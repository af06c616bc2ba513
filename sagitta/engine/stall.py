"""Tells when a float run has gone on too long without progress."""

from sagitta.engine.moves import Move
from sagitta.model.problem import Problem

# The guard's enter and tie rules, by its cause. Bland's rules end any cycle, but they crawl and
# they take small pivots, so they are no cure for a stall.
SAFE_RULES = {"cycle": ("least-index", "first"), "stall": ("steepest-edge", "most-obtuse")}
LEAST_PATIENCE = 100
# A second stall ends the run, so the guard's rules get this many times as long.
SECOND_CHANCE = 30


class StallMeter:
    """Counts idle iterations, less those that gain. Degenerate steps can wander without cycling."""

    def __init__(self, problem: Problem, *, active: bool) -> None:
        self._patience = LEAST_PATIENCE + (problem.n + problem.m) // 10
        self._active, self._idle = active, 0

    def note(self, *, gain: bool) -> None:
        self._idle = max(0, self._idle - 1) if gain else self._idle + 1

    def start_after(self, move: Move) -> None:
        """Starts counting anew after the guard, or a ray."""
        self._idle = 0
        if move.cause == "stall":
            self._patience *= SECOND_CHANCE

    def stalled(self) -> bool:
        return self._active and self._idle > self._patience
