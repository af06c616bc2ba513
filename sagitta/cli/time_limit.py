"""A time budget that every phase of a command obeys, and a first Ctrl-C that keeps the steps."""

import _thread
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread
from time import monotonic

import click

from sagitta.engine.progress import StoppedError
from sagitta.model.errors import InputError

# Work that has not stopped by itself this long after it was asked to is interrupted.
GRACE_SECONDS = 1.0


class TimeLimit:
    """Stops a command when its time runs out, or on Ctrl-C."""

    def __init__(self, seconds: float | None) -> None:
        self.seconds = seconds
        self._began = self._shown = monotonic()
        self._cancelled = self._is_due = False

    def reason(self) -> str | None:
        """Says why the work should stop, or gives None."""
        if self.seconds is not None and monotonic() - self._began > self.seconds:
            return f"the time budget of {self.seconds:g} seconds ran out"
        return "it was cancelled" if self._cancelled else None

    def stop(self, events: int) -> str | None:
        """Tells a run whether to stop, and shows progress on a terminal."""
        if monotonic() - self._shown > 0.5 and sys.stderr.isatty():
            self._shown = monotonic()
            click.echo(f"\r{events:,} steps. Ctrl-C stops and keeps them.", err=True, nl=False)
        return self.reason()

    @contextmanager
    def spent_on(self, work: str) -> Iterator[None]:
        """Runs a block of work under the limit, and names that work if it is cut short."""
        over, shown = Event(), self._shown
        previous = signal.signal(signal.SIGINT, self._interrupt)
        watchman = Thread(target=self._keep_watch, args=(over,), daemon=True)
        watchman.start()
        try:
            try:
                yield
            finally:
                self._is_due = False
                over.set()
                watchman.join()
        except StoppedError:
            raise InputError(f"{self.reason()} while {work}", code="limit") from None
        finally:
            signal.signal(signal.SIGINT, previous)
            if self._shown > shown:
                click.echo(err=True)

    def _keep_watch(self, over: Event) -> None:
        """Interrupts the main thread once the limit has passed and been ignored."""
        while not over.wait(0.1):
            if self.reason() and not over.wait(GRACE_SECONDS):
                self._is_due = True
                _thread.interrupt_main()

    def _interrupt(self, *_: object) -> None:
        """Handles an interrupt: the first Ctrl-C asks to stop, and the second stops at once."""
        if self._is_due:
            self._is_due = False
            raise StoppedError
        if self._cancelled:
            raise KeyboardInterrupt
        self._cancelled = True
