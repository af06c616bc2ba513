"""One visitor's jobs: at most one in each slot, which is a place on a page."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from sagitta.app.jobs.cache import cache
from sagitta.app.jobs.queue import Job, JobRequest, JobState

IN_PLACE_SECONDS = 0.3


class _TooSlowError(Exception):
    pass


@dataclass(eq=False)
class Ticket:
    """A visitor's claim on a result."""

    task: JobRequest
    job: Job | None = None
    known: Any = None  # the finished result, where there is one from before the job
    keeper: Callable[[], bool] | None = None
    withdrawn: bool = False

    @property
    def state(self) -> JobState:
        if self.withdrawn:
            return "cancelled"
        return self.job.state if self.job else "complete"

    @property
    def pending(self) -> bool:
        return self.state in ("queued", "running")

    @property
    def stopped(self) -> bool:
        return self.state in ("cut short", "cancelled", "dropped")

    def result(self) -> Any:
        """Gives the result, or None while there is none.

        Raises InputError if the work was refused.
        """
        job = self.job
        if job and self.state == "failed" and job.error:
            raise job.error
        return job.value if job and self.state in ("complete", "cut short") else self.known

    def attend(self) -> None:
        if self.job and self.pending:
            self.job.attend(self, self.keeper)

    def cancel(self) -> None:
        if self.job and self.pending:
            self.withdrawn = not self.job.leave(self, cancel=True)

    def start(self) -> None:
        """Submits the job, or runs it again. A finished result stays until the new one is there."""
        if self.job and self.pending:
            return
        if self.job and self.state == "complete":
            self.known = self.job.value
        self.job, self.withdrawn = self.task.queue.submit(self.task), False
        self.attend()


class JobSlots:
    def __init__(self) -> None:
        self._tickets: dict[str, Ticket] = {}

    def ticket(
        self, slot: str, task: JobRequest, keeper: Callable[[], bool] | None = None
    ) -> Ticket:
        """Starts the task unless its result is at hand. Another task in that slot is given up."""
        ticket = self._tickets.get(slot)
        if ticket is None or ticket.task.key != task.key or ticket.state == "dropped":
            self.clear(slot)
            known = cache.get(task.key)
            ticket = Ticket(
                task, known=_try_in_this_process(task) if known is None else known, keeper=keeper
            )
            self._tickets[slot] = ticket
            if ticket.known is None:
                ticket.start()
        ticket.attend()
        return ticket

    def holds(self, slot: str) -> bool:
        return slot in self._tickets

    def clear(self, slot: str) -> None:
        ticket = self._tickets.pop(slot, None)
        if ticket and ticket.job and ticket.pending:
            ticket.job.leave(ticket, cancel=False)


def _try_in_this_process(task: JobRequest) -> Any:
    if task.here is None:
        return None
    deadline = time.thread_time() + IN_PLACE_SECONDS

    def progress(words: str, share: float | None) -> None:
        if time.thread_time() > deadline:
            raise _TooSlowError

    try:
        result = task.here(progress)
    except _TooSlowError:
        return None
    cache.put(task.key, result)
    return result
