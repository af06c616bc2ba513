from contextlib import suppress
from time import monotonic

import psutil
import pytest
from playing import click
from playwright.sync_api import expect
from streamlit.testing.v1 import AppTest


@pytest.mark.sweep
def test_the_page_runs_a_table_and_shows_its_differences(monkeypatch):
    monkeypatch.setattr("sagitta.app.jobs.queue.PATIENCE_SECONDS", 120)  # AppTest has no timers
    app = AppTest.from_string(
        "from sagitta.hosts.streamlit import session, shell\n"
        "session.current('experiments'); shell._draw('experiments')"
    )
    app.query_params["table"] = "4"
    app.run(timeout=60)
    app.session_state["visitor"].job_slots._tickets["table"].job.join(120)
    app.run(timeout=60)
    assert not app.exception
    assert len(app.dataframe[0].value) == 16
    app.toggle[0].set_value(True).run(timeout=60)
    table = app.dataframe[0].value
    assert len(table) == 7
    assert table["stepper"][0] == "/?problem=stojkovic-1&options=snsns&arithmetic=exact"


def hold_a_new_worker(earlier):
    """Pauses it as it starts, or its job could be over before Cancel arrives."""
    deadline = monotonic() + 30
    while monotonic() < deadline:
        for child in set(psutil.Process().children(recursive=True)) - earlier:
            with suppress(psutil.Error):
                if "sagitta.app.jobs.worker" in child.cmdline():
                    child.suspend()
                    return child
    raise AssertionError("no worker was started")


def test_a_cancelled_rerun_keeps_the_finished_table(page, app):
    page.goto(f"{app}/experiments?table=5")
    summary = page.get_by_text("figures agree with the article's")
    expect(summary).to_be_visible(timeout=120_000)
    earlier = set(psutil.Process().children(recursive=True))
    click(page, "Run again")
    worker = hold_a_new_worker(earlier)
    click(page, "Cancel")
    expect(page.get_by_text("stopped before it was done")).to_be_visible()
    assert not worker.is_running()
    expect(summary).to_be_visible()
    click(page, "Start again")
    expect(page.get_by_role("button", name="Run again")).to_be_visible(timeout=120_000)
