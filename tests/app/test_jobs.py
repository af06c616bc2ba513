import inspect
import os
import sys
from importlib import import_module
from operator import call

import pytest

from sagitta import InputError, load
from sagitta.app.jobs.cache import Cache
from sagitta.app.jobs.playback import solve_and_pack
from sagitta.app.jobs.pool import Pool
from sagitta.app.jobs.queue import JobRequest, Queue
from sagitta.app.jobs.slots import JobSlots
from sagitta.engine.progress import unwatched
from sagitta.methods.registry import configure
from sagitta.model.notation import Notation

ENDLESS = ("klee-minty:n=25", configure(options="tnnns", arithmetic="exact", limit=10**9))


@pytest.mark.parametrize(("bound", "kept"), [({"most_results": 3}, 3), ({"most_bytes": 2500}, 2)])
def test_the_cache_is_bounded(bound, kept):
    cache = Cache(**bound)
    for key in range(10):
        cache.put(key, bytes(1000))
    assert [key for key in range(10) if cache.get(key)] == list(range(10 - kept, 10))


def solving(problem, settings, *, kept=True, job_slots=None, **more):
    arguments = (load(problem), [settings], range(5), False, Notation())
    task = JobRequest.calling((problem, settings), solve_and_pack, *arguments, quick=False, **more)
    return (job_slots or JobSlots()).ticket("slot", task, (lambda: True) if kept else None)


def finished(ticket):
    ticket.job.join(90)
    return ticket


def under_way(ticket):
    while not ticket.job.words.startswith("Solving"):
        assert ticket.pending
        ticket.attend()
        ticket.job.join(0.05)
    return ticket


@pytest.mark.sweep
def test_a_job_past_its_budget_keeps_its_steps(monkeypatch):
    monkeypatch.setattr("sagitta.app.jobs.queue.BUDGET_SECONDS", 1)
    ticket = finished(solving(*ENDLESS))
    (run,) = ticket.result().runs
    assert (ticket.state, run.status) == ("cut short", "limit")
    assert "time budget" in run.record.reason


@pytest.mark.sweep
def test_a_workers_refusal_comes_back_as_words():
    ticket = finished(solving("powell:m=499", configure(arithmetic="exact")))
    with pytest.raises(InputError, match="exact only up to"):
        ticket.result()


@pytest.mark.sweep
def test_work_that_nobody_waits_for_ends_and_the_queue_moves_up(monkeypatch):
    monkeypatch.setattr("sagitta.app.jobs.queue.PATIENCE_SECONDS", 2)
    queue = Queue(1)
    left = under_way(solving(*ENDLESS, kept=False, queue=queue))
    second, third = (solving(name, configure(limit=77), queue=queue) for name in ("km02", "km03"))
    assert "yours is next" in second.job.status and "number 2 in the queue" in third.job.status
    assert finished(third).state == second.state == "complete"
    assert left.state == "dropped"


def test_a_queued_job_can_be_cancelled_and_started_again():
    queue = Queue(1)
    long = under_way(solving(*ENDLESS, queue=queue))
    waiting = solving("km03", configure(limit=78), queue=queue)
    waiting.cancel()
    assert (finished(waiting).state, waiting.result(), long.state) == ("cancelled", None, "running")
    waiting.start()
    long.cancel()
    assert finished(waiting).result().runs[0].status == "optimal"
    assert long.result().runs[0].record.reason == "it was cancelled"


def test_another_task_in_the_slot_ends_the_first():
    job_slots = JobSlots()
    first = under_way(solving(*ENDLESS, job_slots=job_slots))
    solving("km02", configure(limit=79), job_slots=job_slots).cancel()
    assert finished(first).state == "dropped"


def threads(progress):
    import threading

    progress("Looking", None)
    return threading.active_count()


def test_no_thread_of_a_worker_waits_on_its_input_while_libraries_load(tmp_path, monkeypatch):
    (tmp_path / "probe.py").write_text(inspect.getsource(threads))
    monkeypatch.syspath_prepend(tmp_path)
    with Pool(1) as pool:
        assert pool.call(import_module("probe").threads, (), unwatched) == 1


@pytest.mark.skipif(os.name == "nt", reason="the stand-in for the launcher is a script with #!")
def test_memory_is_measured_behind_a_launcher(tmp_path, monkeypatch):
    launcher = tmp_path / "python"
    launcher.write_text(f'#!/bin/sh\n"{sys.executable}" "$@"\nexit\n')
    launcher.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(launcher))
    with Pool(1) as pool:
        ((_, parent),) = pool.each(call, [os.getppid])
        assert parent == pool.workers[0].pid
        assert pool.most_memory() > 10e6  # a shell holds a fifth of that
