"""Work that may be long: tried in place, then moved to a worker that can be cancelled."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from contextlib import suppress
from time import sleep, thread_time
from typing import IO, Any, TypeVar, cast

import psutil
import streamlit as st

from sagitta.model.errors import InputError

Result = TypeVar("Result")

IN_PLACE_SECONDS = 0.3
BUDGET_SECONDS = 60
GRACE_SECONDS = 45  # to wind up after the budget, before the worker is ended
WORKER_BYTES = 2_000_000_000
MOST_WORKERS = 4
CACHED_RESULTS = 300
CACHED_BYTES = 64_000_000


class Cache:
    """Shared by all visitors. What it holds is never changed, and is keyed by its whole input."""

    def __init__(self) -> None:
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Any:
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def put(self, key: Hashable, value: Any) -> None:
        size = len(pickle.dumps(value))
        if size > CACHED_BYTES:
            return
        with self._lock:
            self._entries[key] = value, size
            while (
                len(self._entries) > CACHED_RESULTS
                or sum(size for _, size in self._entries.values()) > CACHED_BYTES
            ):
                self._entries.popitem(last=False)


cache = Cache()
_free_workers = threading.Semaphore(MOST_WORKERS)


class _TooSlowError(Exception):
    pass


class Job(threading.Thread):
    def __init__(self, key: Hashable, function: Callable[..., Any], arguments: tuple) -> None:
        super().__init__(daemon=True)
        self.key, self._request = key, pickle.dumps((function, arguments, BUDGET_SECONDS))
        self.progress = ("Starting", 0.0)
        self.outcome: tuple[str, Any] = (
            "refused",
            "the work was stopped, since it needs more time or memory than one visitor may use. "
            "Try float arithmetic, or the command line, which has no such limit",
        )
        self.cancelled = self.abandoned = False

    def result(self) -> Any:
        kind, value = self.outcome
        if kind == "refused":
            raise InputError(value)
        return value

    def cancel(self) -> None:
        self.cancelled = True

    def run(self) -> None:
        one_thread = dict.fromkeys(
            ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1"
        )
        command = [sys.executable, "-P", "-m", "sagitta.ui.worker"]
        path = {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
        pipe = subprocess.PIPE
        with (
            _free_workers,
            subprocess.Popen(
                command, stdin=pipe, stdout=pipe, env=os.environ | one_thread | path
            ) as worker,
        ):
            threading.Thread(target=self._supervise, args=(worker,), daemon=True).start()
            with suppress(EOFError, pickle.UnpicklingError):
                while (message := pickle.load(cast(IO[bytes], worker.stdout)))[0] == "progress":
                    self.progress = message[1:]
                self.outcome = message
            worker.kill()
        if self.outcome[0] == "complete" and self.key is not None:
            cache.put(self.key, self.outcome[1])

    def _supervise(self, worker: subprocess.Popen[bytes]) -> None:
        requests = cast(IO[bytes], worker.stdin)
        with suppress(psutil.Error, OSError, ValueError):
            process = psutil.Process(worker.pid)
            process.nice(getattr(psutil, "IDLE_PRIORITY_CLASS", 19))
            requests.write(self._request)
            requests.flush()
            for _ in range(10 * (BUDGET_SECONDS + GRACE_SECONDS)):
                if self.abandoned or process.memory_info().rss > WORKER_BYTES:
                    break
                if self.cancelled:
                    requests.close()
                sleep(0.1)
        worker.kill()


def compute(
    slot: str, key: Hashable, function: Callable[..., Result], *arguments: Any, quick: bool = True
) -> Result:
    """`function(*arguments, progress)`, which must be importable. It may raise InputError.

    `progress(words, share or None)` reports progress, and returns a reason once the work should stop.
    A visitor has one job in each slot. `quick=False` skips the attempt in the server's process.
    """
    key = (function.__qualname__, key)
    job: Job | None = st.session_state.get(f"job-{slot}")
    if job is not None and job.key != key:
        job.abandoned, job = True, None
        del st.session_state[f"job-{slot}"]
    with st.container(key=f"progress-{slot}"):
        if job is None:
            result = cache.get(key)
            if result is None and quick and (result := _in_place(function, arguments)) is not None:
                cache.put(key, result)
            if result is not None:
                return cast(Result, result)
            job = st.session_state[f"job-{slot}"] = Job(key, function, arguments)
            job.start()
        if job.is_alive():
            _wait_for(job, slot)
    return cast(Result, job.result())


def in_worker(function: Callable[..., Result], *arguments: Any) -> Result:
    """Like `compute`, for a thread that has no page to show progress on. Nothing is cached."""
    job = Job(None, function, arguments)
    job.run()
    return cast(Result, job.result())


def _in_place(function: Callable[..., Result], arguments: tuple) -> Result | None:
    deadline = thread_time() + IN_PLACE_SECONDS

    def progress(words: str, share: float | None) -> None:
        if thread_time() > deadline:
            raise _TooSlowError

    try:
        return function(*arguments, progress)
    except _TooSlowError:
        return None


def _wait_for(job: Job, slot: str) -> None:
    holder = st.empty()
    with holder.container(horizontal=True, vertical_alignment="center"):
        bar = st.empty()
        st.button("Cancel", key=f"cancel-{slot}", on_click=job.cancel, help="Keeps what is done")
    while job.is_alive():
        words, share = job.progress
        bar.progress(min(share, 1.0), "Winding up…" if job.cancelled else f"{words}…")
        job.join(0.25)
    holder.empty()


def offer_to_finish(slot: str) -> None:
    """Says so if the slot's job was cancelled or ran out of time, and offers to start it again."""
    job: Job | None = st.session_state.get(f"job-{slot}")
    if job is not None and job.outcome[0] == "cut short":
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("This was stopped before it was done.", width="content")
            st.button("Start again", on_click=st.session_state.pop, args=(f"job-{slot}",))
