import pytest

from sagitta import load
from sagitta.app.telling import solve_and_tell
from sagitta.model.settings import Settings
from sagitta.ui import jobs


@pytest.mark.parametrize(
    ("bound", "value", "kept"), [("CACHED_RESULTS", 3, 3), ("CACHED_BYTES", 2500, 2)]
)
def test_the_cache_is_bounded(monkeypatch, bound, value, kept):
    monkeypatch.setattr(jobs, bound, value)
    cache = jobs.Cache()
    for key in range(10):
        cache.put(key, bytes(1000))
    assert [key for key in range(10) if cache.get(key)] == list(range(10 - kept, 10))


def finished(problem, settings):
    job = jobs.Job("key", solve_and_tell, (load(problem), [settings], range(5), False))
    job.run()
    return job.outcome


def test_a_job_past_its_budget_keeps_its_steps(monkeypatch):
    monkeypatch.setattr(jobs, "BUDGET_SECONDS", 1)
    kind, told = finished("klee-minty:n=25", Settings(options="tnnns", arithmetic="exact"))
    assert (kind, told.runs[0].status) == ("cut short", "limit")
    assert "time budget" in told.runs[0].record.reason


def test_a_workers_refusal_comes_back_as_words():
    kind, words = finished("powell:m=499", Settings(arithmetic="exact"))
    assert kind == "refused"
    assert "exact only up to" in words
