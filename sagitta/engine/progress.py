"""Work that reports its progress, and can be asked to stop."""

from collections.abc import Callable

# Takes words and the share that is done, if known. Returns a reason once the work should stop.
Progress = Callable[[str, float | None], str | None]


class StoppedError(BaseException):
    """Thrown into work that was asked to stop and has not come to a place where it looks."""


def unwatched(words: str, share: float | None) -> None:
    """Ignores progress."""


def by_steps(
    progress: Progress, words: str, share: float | None = None
) -> Callable[[int], str | None]:
    """Turns `progress` into the `stop` of RecordOptions."""
    return lambda events: progress(f"{words}: {events:,} steps", share)
