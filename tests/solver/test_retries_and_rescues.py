"""A run that was retried, or that the guard rescued, never passes for a plain one."""

import json
from dataclasses import replace

import pytest
from click.testing import CliRunner

import sagitta
from sagitta.cli import main
from sagitta.engine import solver
from sagitta.engine.progress import unwatched
from sagitta.engine.race import race
from sagitta.engine.record import RecordOptions
from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure
from sagitta.story.player_data import player_data_for
from sagitta.story.tables.comparison import summary
from sagitta.story.text.tree import plain

CUBE = "klee-minty-cube:n=3"
IN_FLOATS = ["--method", "simplex", "--arithmetic", "float"]


def compared(*arguments):
    return CliRunner().invoke(main, ["compare", *arguments]).stdout.splitlines()


@pytest.fixture
def dantzig_fails(monkeypatch):
    """Floats break down under Dantzig's rule, as they do only on problems too large for a test."""
    checked = solver._drive_and_check

    def failing(problem, settings, watch):
        if settings.enter_rule != "dantzig":
            return checked(problem, settings, watch)
        record, _ = checked(problem, replace(settings, limit=1), watch)
        record.events[-1] = record.events[-1]._replace(kind="numerical-failure")
        return record, None

    monkeypatch.setattr(solver, "_drive_and_check", failing)


def test_a_retry_is_listed_under_the_rule_that_made_it(dantzig_fails):
    (row,) = [line for line in compared(CUBE, *IN_FLOATS) if "dantzig" in line]
    assert row.split()[:4] == ["simplex", "steepest-edge", "optimal", "1"]
    assert "after dantzig failed" in row
    first = json.loads(compared(CUBE, *IN_FLOATS, "--json")[0])
    assert (first["enter"], first["retried_from"]["enter"]) == ("steepest-edge", "dantzig")


def test_a_rule_that_failed_gets_no_count(dantzig_fails):
    rules = [configure("simplex", arithmetic="float", enter=e) for e in ("dantzig", "least-index")]
    ((failed, other),) = race([CUBE], rules, unwatched).outcomes
    assert (failed.status, other.status) == ("numerical-failure", "optimal")
    assert not failed.has_count and other.has_count


def test_a_retry_of_the_same_rule_is_marked():
    problem = sagitta.load("klee-minty:n=12,mu=10,mode=-3")
    rules = [configure(arithmetic=each) for each in ("float", "exact")]
    assert [each.is_retry for each in race([problem], rules, unwatched).outcomes[0]] == [
        True,
        False,
    ]


def test_a_rescued_run_says_so_wherever_its_count_stands():
    runs = [sagitta.solve("cycle-2d", options=letters) for letters in ("snnns", "tnnnt")]
    assert [run.to_dict()["guard_cause"] for run in runs] == ["cycle", None]
    assert [story["rescue"] for story in player_data_for(runs)["stories"]] == [
        "cycled, rescued",
        "",
    ]
    measured = [
        solve_problem(run.problem, run.settings, RecordOptions(measures=True)) for run in runs
    ]
    cells = [plain(cell) for row in summary(measured)["rows"] for cell in row["cells"]]
    assert {"7 (cycled, rescued)", "2"} <= set(cells)
    (found,) = race([runs[0].problem], [run.settings for run in runs], unwatched).outcomes
    assert [each.guard_cause for each in found] == ["cycle", None]
    rows = [line for line in compared("cycle-2d", "--method", "sagitta") if "optimal" in line]
    assert all(("cycled, rescued" in row) == ("dantzig" in row) for row in rows) and rows
