"""Work in worker processes: it waits its turn, can be cancelled, and ends if nobody wants it."""

from __future__ import annotations

import logging
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from threading import Event, Lock, Thread
from time import monotonic, sleep
from typing import Any, Literal

from sagitta.app.jobs.cache import cache
from sagitta.app.jobs.pool import Pool, WorkerError
from sagitta.engine.progress import Progress
from sagitta.model.errors import InputError

BUDGET_SECONDS = 60
GRACE_SECONDS = 45  # to wind up after the budget, before the worker is ended
PATIENCE_SECONDS = 4  # without anyone asking after a job
WORKER_BYTES = 2_000_000_000
_TICK = 0.1

# `cut short` keeps what was done. `dropped` is for a job that nobody wanted any more.
JobState = Literal["queued", "running", "complete", "cut short", "cancelled", "dropped", "failed"]


class Queue:
    """First come, first served, with so many jobs at a time."""

    def __init__(self, width: int) -> None:
        self.width = width
        self._jobs: list[Job] = []
        self._lock = Lock()

    def submit(self, task: JobRequest) -> Job:
        with self._lock:
            twins = (job for job in self._jobs if job.task.key == task.key and not job.is_ending)
            if task.shared and (twin := next(twins, None)):
                return twin
            self._jobs.append(job := Job(task))
        job.start()
        return job

    def place_of(self, job: Job) -> int:
        """Gives 1 for the next job to start, and 0 or less once it may."""
        with self._lock:
            return self._jobs.index(job) + 1 - self.width if job in self._jobs else 0

    def remove(self, job: Job) -> None:
        with self._lock:
            self._jobs.remove(job)


SOLVES = Queue(4)


@dataclass(frozen=True)
class JobRequest:
    """A job to be done, with how to queue, time and cancel it."""

    key: Hashable  # stands for the whole input
    work: Callable[[Pool, Progress], Any]
    here: Callable[[Progress], Any] | None = None  # to try first, in the caller's own process
    queue: Queue = SOLVES
    workers: int = 1
    timed: bool = True
    winds_up: bool = True  # when cancelled, it gives what it has done
    shared: bool = False  # by all who ask for it meanwhile

    @classmethod
    def calling(
        cls, key: Hashable, function: Callable[..., Any], *arguments: Any, quick: bool, **more: Any
    ) -> JobRequest:
        """Makes a request for `function(*arguments, progress)`.

        A `quick` one may need no worker.
        """
        return cls(
            (function.__qualname__, key),
            lambda pool, progress: pool.call(function, arguments, progress),
            (lambda progress: function(*arguments, progress)) if quick else None,
            **more,
        )


class Job(Thread):
    def __init__(self, task: JobRequest) -> None:
        super().__init__(daemon=True)
        self.task = task
        self.state: JobState = "queued"
        self.words, self.share = "Starting", 0.0
        self.value: Any = None
        self.error: InputError | None = None
        self.reason = ""  # why it is to stop, or was stopped
        self._ending: JobState | None = None
        self._began: float | None = None
        self._asked: dict[Hashable, float] = {}
        self._keepers: dict[Hashable, Callable[[], bool]] = {}
        self._wanted_at = monotonic()

    @property
    def is_ending(self) -> bool:
        return bool(self._ending or self.reason)

    @property
    def place(self) -> int:
        return self.task.queue.place_of(self)

    @property
    def status(self) -> str:
        if self.is_ending:
            return "Winding up…"
        if self.state == "queued" and (place := self.place) > 0:
            turn = "yours is next" if place == 1 else f"yours is number {place} in the queue"
            return f"The server is busy with other work: {turn}."
        return f"{self.words}…"

    def attend(self, asker: Hashable, keeper: Callable[[], bool] | None = None) -> None:
        """Keeps the job alive. It must be repeated, unless `keeper` says that the job is wanted."""
        self._asked[asker] = self._wanted_at = monotonic()
        if keeper:
            self._keepers[asker] = keeper

    def leave(self, asker: Hashable, *, cancel: bool) -> bool:
        """Says whether that stops the job, which goes on for anyone else who waits."""
        self._asked.pop(asker, None)
        self._keepers.pop(asker, None)
        if self._has_keeper() or any(
            monotonic() - t < PATIENCE_SECONDS for t in [*self._asked.values()]
        ):
            return False
        if cancel and self.task.winds_up and self.state == "running":
            self.reason = "it was cancelled"
        else:
            self._ending = "cancelled" if cancel else "dropped"
        return True

    def run(self) -> None:
        try:
            while self.place > 0 and not self._should_end():
                sleep(_TICK)
            self.state = self._ending or self._work_in_pool()
        except Exception:
            logging.getLogger("sagitta").exception("A job failed")
            self.error = InputError("the work could not be run. The server's log has the cause")
            self.state = "failed"
        finally:
            self.task.queue.remove(self)

    def _work_in_pool(self) -> JobState:
        self.state, over = "running", Event()
        try:
            with Pool(self.task.workers) as pool:
                Thread(target=self._end_pool_if_due, args=(pool, over), daemon=True).start()
                self.value = self.task.work(pool, self._note_progress)
        except InputError as error:
            self.error = error
            return "cancelled" if self.reason else "failed"
        except WorkerError:
            self.error = InputError(
                "the work was stopped, since it needs more time or memory than one visitor may use",
                hint="Try float arithmetic, or the command line, which has no such limit.",
                code="limit",
            )
            return self._ending or "failed"
        finally:
            over.set()
        if self.reason:
            return "cut short"
        cache.put(self.task.key, self.value)
        return "complete"

    def _note_progress(self, words: str, share: float | None) -> str | None:
        self._began = self._began or monotonic()
        spent = (monotonic() - self._began) / BUDGET_SECONDS
        self.words, self.share = words, min(spent if share is None else share, 1)
        if self.task.timed and spent > 1 and not self.reason:
            self.reason = f"the time budget of {BUDGET_SECONDS:g} seconds ran out"
        return self.reason or None

    def _end_pool_if_due(self, pool: Pool, over: Event) -> None:
        deadline = monotonic() + BUDGET_SECONDS + GRACE_SECONDS
        while not over.wait(_TICK):
            late = self.task.timed and monotonic() > deadline
            if self._should_end() or late or pool.most_memory() > WORKER_BYTES:
                pool.close()

    def _has_keeper(self) -> bool:
        return any(keeper() for keeper in [*self._keepers.values()])

    def _should_end(self) -> bool:
        if self._has_keeper():
            self._wanted_at = monotonic()
        if monotonic() - self._wanted_at > PATIENCE_SECONDS:
            self._ending = self._ending or "dropped"
        return self._ending is not None


class InPlace:
    """Stands in for a pool of workers."""

    def call(self, function: Callable[..., Any], given: Sequence[Any], progress: Progress) -> Any:
        return function(*given, progress)
