"""Runs any method to its end: the limit, the guard and choices made by hand."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from sagitta.arithmetic.numbers import Breakdown
from sagitta.engine.method import Settings
from sagitta.engine.moves import Choice, Chooser, Move, Search, by_rule
from sagitta.engine.progress import StoppedError
from sagitta.engine.record import VERDICTS, Event, Record, Recorder, RecordOptions, is_iteration
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem


def drive(problem: Problem, settings: Settings, recording: RecordOptions) -> Record:
    """Runs a method to its end. The settings must name an arithmetic other than `auto`."""
    recorder = None
    try:
        with np.errstate(all="ignore"):  # overflow is met as a verdict that fails, or a Breakdown
            is_watched = bool(recording.details or recording.measures)
            asked = replace(settings.spelt_out, is_watched=is_watched)
            search = settings.method.search(problem, asked)
            recorder = Recorder(problem, recording, search.snapshot)
            return _run_and_record(search, settings, recording, recorder)
    except StoppedError:
        record = recorder.record if recorder else Record()
        reason = recording.stop and recording.stop(len(record.events))
        if not reason or recording.details:  # a step broken off halfway cannot be shown
            raise
        steps = [event for event in record.events if event.kind not in VERDICTS]
        return Record(
            [*steps, Event("limit", None, (), False)], reason=reason, account=record.account
        )


def _run_and_record(
    search: Search, settings: Settings, recording: RecordOptions, recorder: Recorder
) -> Record:
    record = recorder.record
    record.remarks, record.account = search.remarks, search.account
    try:
        last, record.reason = _iterate(search, settings, recording, recorder)
    except Breakdown as error:
        last, record.reason = Move("numerical-failure"), str(error)
    recorder.note(last)
    record.certificate = last.certificate
    record.end = search.snapshot() if recording.end else None
    if settings.arithmetic != "exact" and last.kind not in ("limit", "cycle"):
        state = search.snapshot()
        record.last_basis = state.working, state.x.tolist()
    return record


def _iterate(
    search: Search, settings: Settings, recording: RecordOptions, recorder: Recorder
) -> tuple[Move, str]:
    """Makes moves until the end. Gives the last, and the reason if it is no verdict."""
    events = recorder.record.events
    seen: dict[Hashable, int] = {}  # each position, and its step
    met: set[str] = set()  # the causes for which the guard has fired
    iterations = 0
    while True:
        if recording.stop and (reason := recording.stop(len(events))):
            return Move("limit"), reason
        if trouble := search.trouble():
            raise Breakdown(trouble)
        position = search.position()
        if position is not None and position in seen:
            if not settings.guard:
                return Move(
                    "cycle", repeats=seen[position]
                ), "the same working set came up twice, and the guard is off"
            move = _guard_move(search, "cycle", met)
            move.repeats = seen[position]
        elif settings.guard and search.stalled():
            move = _guard_move(search, "stall", met)
        else:
            seen[position] = len(events)
            move = search.decide(
                _chooser(settings, len(events)) if settings.manual_choices else by_rule
            )
        if move.certificate is not None:
            return move, ""
        if is_iteration(move.kind):
            if iterations >= (limit := settings.most_iterations):
                unit = settings.method.traits.unit
                return Move("limit"), f"the limit of {limit:,} {unit}s was reached"
            iterations += 1
        else:
            seen.clear()
        if move.kind == "ray":
            iterations = 0  # the run with c = 0 is counted apart
            met.clear()
        elif settings.manual_choices and _was_chosen_by_hand(move):
            seen.clear()  # a repeat after a choice by hand is no cycle of the rule's
            met.clear()
        search.apply(move)
        recorder.note(move)


def _guard_move(search: Search, cause: str, met: set[str]) -> Move:
    if cause in met:
        raise Breakdown(f"rounding errors made even the guard's rules {cause}")
    met.add(cause)
    return search.escape(cause)


def _was_chosen_by_hand(move: Move) -> bool:
    return any(c and c.winner != c.favourite for c in (move.choice, move.ratio))


def _chooser(settings: Settings, event: int) -> Chooser:
    """Follows the rule, except where a detour names this event."""
    winners = {d.stage: d.winner for d in settings.manual_choices if d.event == event}
    stages = iter((0, 1))

    def choose(choice: Choice) -> Choice:
        winner = winners.get(next(stages))
        if winner is None:
            return choice
        if winner not in choice.legal:
            raise InputError(
                f"the choice made by hand at step {event + 1} is not a legal one", code="detour"
            )
        return choice.won_by(winner)

    return choose
