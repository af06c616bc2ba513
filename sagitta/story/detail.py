"""Full detail of part of a run, computed again from its settings when it was not kept."""

from dataclasses import replace

import numpy as np

from sagitta.engine.driver import drive
from sagitta.engine.record import Detail, RecordOptions
from sagitta.engine.run import Run
from sagitta.model.problem import Problem

# The events that one player holds at a time. Most runs are shorter.
SMALL_WINDOW, LARGE_WINDOW = 300, 60
SMALL_PROBLEM = 400  # m·n


def window(problem: Problem, step: int = 0) -> range:
    """Gives the events to explain when the player is at this step. It looks a little way back."""
    size = SMALL_WINDOW if problem.m * problem.n <= SMALL_PROBLEM else LARGE_WINDOW
    stride = size * 2 // 3
    first = max(0, step - size // 6) // stride * stride
    return range(first, first + size)


def with_detail(run: Run, events: range) -> Run:
    """Gives the same run, holding those events in full and the measures of all."""
    record = run.record
    last = len(record.events) - 1
    wanted = range(min(events.start, last), min(events.stop, last + 1))
    if record.measures and all(index in record.details for index in wanted):
        details = {index: record.details[index] for index in wanted}
        return replace(run, record=replace(record, details=details))
    # A run that was cut short must be cut at the same place again.
    cut = last if record.status == "limit" else last + 1
    cut = min(cut, wanted.stop) if record.measures else cut
    watch = RecordOptions(
        wanted, 10**9, not record.measures, lambda count: "cut" if count >= cut else None
    )
    again = drive(run.problem, run.settings, watch)
    details = {index: again.details[index] for index in wanted}
    measures = record.measures or again.measures
    return replace(
        run, record=replace(record, details=details, measures=measures, start=again.start)
    )


def detail_of(run: Run, event: int) -> Detail:
    """Gives one event in full, replaying the run if it must."""
    return with_detail(run, range(event, event + 1)).record.details[event]


def with_start(run: Run) -> Run:
    """Gives the same run, holding its first state, without playing it again."""
    if run.record.start:
        return run
    with np.errstate(all="ignore"):  # as in the run itself
        start = run.settings.method.search(run.problem, run.settings.spelt_out).snapshot()
    return replace(run, record=replace(run.record, start=start))
