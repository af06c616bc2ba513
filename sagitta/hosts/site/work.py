"""Does tasks where there are no processes or threads: one at a time, and at once."""

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from typing import Any, cast

from sagitta.app.jobs.cache import cache
from sagitta.app.jobs.queue import InPlace, JobRequest
from sagitta.app.screens.stepper import NEEDS_THE_APP
from sagitta.engine.progress import Progress, StoppedError, unwatched
from sagitta.model.errors import InputError

_COMPILED = ("scipy", "numba", "highspy")


class Work:
    def __init__(self, progress: Progress = unwatched, *, is_ahead: bool = False) -> None:
        self._progress, self.is_ahead = progress, is_ahead
        self._stopped: dict[Hashable, Any] = {}  # with what was done by then, if anything
        self.was_stopped = False

    def compute(self, stage: str, task: JobRequest | None) -> Any:
        """Gives a job's result, from the cache or at once. A stopped job stays stopped."""
        if task is None:
            return None
        if task.key not in self._stopped:
            if (known := cache.get(task.key)) is not None:
                return known
            result, reason = self._run(task)
            if not reason:
                cache.put(task.key, result)
                return result
            self._stopped = {task.key: result}
        self.was_stopped = True
        return self._stopped[task.key]

    def forget_stopped(self) -> None:
        self._stopped = {}

    def _run(self, task: JobRequest) -> tuple[Any, str | None]:
        reason = None

        def progress(words: str, share: float | None) -> str | None:
            nonlocal reason
            if (reason := reason or self._progress(words, share)) and not task.winds_up:
                raise StoppedError
            return reason

        try:
            with in_the_browser():
                return task.work(cast(Any, InPlace()), progress), reason
        except (StoppedError, InputError):
            if not reason:
                raise
            return None, reason


@contextmanager
def in_the_browser() -> Iterator[None]:
    """Turns a missing compiled library, or a lack of memory, into a refusal."""
    try:
        yield
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] not in _COMPILED:
            raise
        raise InputError(
            "this run is in floating point, which needs the Sagitta app",
            hint="In the browser, Sagitta computes in exact numbers only.",
            code=NEEDS_THE_APP,
        ) from None
    except MemoryError:
        raise InputError(
            "this needs more memory than the browser gives", hint="Use the Sagitta app for it."
        ) from None
