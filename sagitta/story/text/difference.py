"""The step at which runs on one problem first differ."""

from collections.abc import Sequence
from itertools import zip_longest

from sagitta.engine.record import Event, is_iteration
from sagitta.engine.run import Run


def first_difference(runs: Sequence[Run]) -> int | None:
    """Finds the first event at which the runs do not all exchange the same constraints."""
    for index, events in enumerate(zip_longest(*(run.record.events for run in runs))):
        if len({event and outline(event, runs) for event in events}) > 1:
            return index
    return None


def outline(event: Event, runs: Sequence[Run]) -> object:
    """Gives what must be equal for runs to agree at an event."""
    (method, *others) = {run.settings.method for run in runs}
    swap = event.winners if method.traits.layouts and not others else ()
    return event.entering, event.leaving, swap, "" if is_iteration(event.kind) else event.kind
