"""Starts worker processes of the lowest priority, since Python's threads share one lock.

They are plain subprocesses: `multiprocessing` would start each by importing the main script, which
in the app is the app.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from typing import Any

from sagitta.engine.progress import Progress

LOWEST_PRIORITY = 19
_ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL")}
Worker = subprocess.Popen[bytes]


class WorkerError(RuntimeError):
    """A worker ended before it had answered."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """Leaving its `with` block ends the workers. Any thread may call `close` before that."""

    def __init__(self, size: int) -> None:
        self.workers = [_start_worker() for _ in range(size)]

    def __enter__(self) -> Pool:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()
        for worker in self.workers:
            worker.wait()
            for pipe in filter(None, (worker.stdin, worker.stdout)):
                with suppress(OSError):
                    pipe.close()

    def close(self) -> None:
        for worker in self.workers:
            worker.kill()

    def most_memory(self) -> int:
        """Gives the bytes of the worker that holds most.

        On Windows a virtual environment's Python is a launcher, and its child does the work.
        """
        import psutil

        try:
            started = [psutil.Process(worker.pid) for worker in self.workers]
            children = [child for each in started for child in each.children(recursive=True)]
            return int(max(each.memory_info().rss for each in started + children))
        except psutil.Error:
            return 0

    def call(self, function: Callable[..., Any], arguments: tuple, progress: Progress) -> Any:
        """Calls `function(*arguments, progress)` in the first worker. It must be importable."""
        return _call_in_worker(self.workers[0], function, arguments, progress)

    def each(
        self, function: Callable[[Any], Any], items: Sequence[Any]
    ) -> Iterator[tuple[int, Any]]:
        """Gives each item's index and result, as the workers finish them."""
        waiting = deque(enumerate(items))
        finished: SimpleQueue[tuple[int, Any] | Exception] = SimpleQueue()

        def feed(worker: Worker) -> None:
            with suppress(IndexError):  # nothing is left
                while True:
                    index, item = waiting.popleft()
                    try:
                        finished.put((index, _call_in_worker(worker, function, (item,), None)))
                    except WorkerError:
                        return finished.put(WorkerError(f"a worker process ended on {item}"))
                    except Exception as error:
                        return finished.put(error)

        for worker in self.workers:
            Thread(target=feed, args=(worker,), daemon=True).start()
        for _ in items:
            if isinstance(result := finished.get(), Exception):
                raise result
            yield result


def _start_worker() -> Worker:
    worker = subprocess.Popen(
        [sys.executable, "-P", "-m", "sagitta.app.jobs.worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        process_group=0 if os.name == "posix" else None,  # Ctrl-C is for the parent
        creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),
    )
    if hasattr(os, "setpriority"):
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, worker.pid, LOWEST_PRIORITY)
    return worker


def _call_in_worker(
    worker: Worker, function: Callable[..., Any], arguments: tuple, progress: Progress | None
) -> Any:
    kind, *message = _send_and_receive(worker, (function, arguments, progress is not None))
    while progress and kind == "progress":
        kind, *message = _send_and_receive(worker, progress(*message))
    if kind == "error":
        raise message[0]
    return message[0]


def _send_and_receive(worker: Worker, request: object) -> Any:
    assert worker.stdin is not None and worker.stdout is not None
    try:
        pickle.dump(request, worker.stdin)
        worker.stdin.flush()
        return pickle.load(worker.stdout)
    except (OSError, EOFError, ValueError, pickle.UnpicklingError):
        raise WorkerError("a worker process ended before it had answered") from None
