"""Runs any method to its end: the limit, the guard and choices made by hand."""

from __future__ import annotations

from collections.abc import Callable, Hashable

import numpy as np

from sagitta.arithmetic.numbers import Breakdown
from sagitta.engine.moves import Choice, Chooser, Move, Search
from sagitta.engine.record import ITERATIONS, Record, Recorder, Watch
from sagitta.methods.sagitta.loop import Sagitta
from sagitta.methods.simplex.on_dual import DualSimplex
from sagitta.methods.simplex.primal import Simplex
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.model.settings import Settings

SEARCHES: dict[str, Callable[[Problem, Settings], Search]] = {
    "sagitta": Sagitta,
    "simplex": Simplex,
    "dual-simplex": DualSimplex,
}


def drive(problem: Problem, settings: Settings, watch: Watch) -> Record:
    """The settings must name an arithmetic other than `auto`."""
    with np.errstate(all="ignore"):  # overflow is met as a verdict that fails, or as a Breakdown
        search = _search(problem, settings)
        recorder = Recorder(problem, watch, search.snapshot)
        try:
            last, recorder.record.reason = _run(search, settings, watch, recorder)
        except Breakdown as error:
            last, recorder.record.reason = Move("numerical-failure"), str(error)
        recorder.note(last)
    recorder.record.certificate = last.certificate
    return recorder.record


def _search(problem: Problem, settings: Settings) -> Search:
    floats = settings.arithmetic != "exact"
    if settings.method == "sagitta" and floats and settings.scaling != "noscale":
        from sagitta.methods.sagitta.scaled import ScaledSagitta

        return ScaledSagitta(problem, settings)
    return SEARCHES[settings.method](problem, settings)


def _run(search: Search, settings: Settings, watch: Watch, recorder: Recorder) -> tuple[Move, str]:
    """The last move, and the reason if it is no verdict."""
    events = recorder.record.events
    seen: set[Hashable] = set()
    met: set[str] = set()  # the causes for which the guard has fired
    iterations = 0
    while True:
        if watch.stop and (reason := watch.stop(len(events))):
            return Move("limit"), reason
        if trouble := search.trouble():
            raise Breakdown(trouble)
        position = search.position()
        if position is not None and position in seen:
            if not settings.guard:
                return Move("cycle"), "the same working set came up twice, and the guard is off"
            move = _guard(search, "cycle", met)
        elif settings.guard and search.stalled():
            move = _guard(search, "stall", met)
        else:
            seen.add(position)
            move = search.decide(_chooser(settings, len(events)) if settings.detours else _by_rule)
        if move.certificate is not None:
            return move, ""
        if move.kind in ITERATIONS:
            if iterations >= settings.limit:
                return Move("limit"), f"the limit of {settings.limit:,} iterations was reached"
            iterations += 1
        else:
            seen.clear()
        if move.kind == "ray":
            iterations = 0  # the run with c = 0 is counted apart
            met.clear()
        elif settings.detours and _by_hand(move):
            seen.clear()  # a repeat after a choice by hand is no cycle of the rule's
            met.clear()
        search.apply(move)
        recorder.note(move)


def _guard(search: Search, cause: str, met: set[str]) -> Move:
    if cause in met:
        raise Breakdown(f"rounding errors made even the guard's rules {cause}")
    met.add(cause)
    return search.escape(cause)


def _by_rule(choice: Choice) -> Choice:
    return choice


def _by_hand(move: Move) -> bool:
    return any(c and c.winner != c.favourite for c in (move.choice, move.ratio))


def _chooser(settings: Settings, event: int) -> Chooser:
    """Follows the rule, except where a detour names this event."""
    winners = {d.stage: d.winner for d in settings.detours if d.event == event}
    stages = iter((0, 1))

    def choose(choice: Choice) -> Choice:
        winner = winners.get(next(stages))
        if winner is None:
            return choice
        if winner not in choice.legal:
            raise InputError(f"the choice made by hand at step {event + 1} is not a legal one")
        return choice.won_by(winner)

    return choose
