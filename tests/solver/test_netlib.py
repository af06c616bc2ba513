"""Real models, with the answers that HiGHS gives."""

import csv
from functools import cache

import pytest
from known import SHARED, needs_shared

import sagitta
from sagitta.engine.record import RecordOptions
from sagitta.engine.solver import solve_problem

NETLIB = SHARED / "inputs/netlib"
TABLE = (NETLIB / "expected.tsv").read_text().splitlines() if NETLIB.is_dir() else []
EXPECTED = {row["name"]: row for row in csv.DictReader(TABLE, delimiter="\t")}
pytestmark = needs_shared


@cache
def model(name):
    return sagitta.load(NETLIB / f"{name}.mps")


def assert_expected(name, run):
    assert run.status == EXPECTED[name]["status"]
    if run.status == "optimal":
        assert run.objective == pytest.approx(float(EXPECTED[name]["objective"]), rel=1e-7)


@pytest.mark.sweep
@pytest.mark.parametrize("arithmetic", ["float", "sparse"])
@pytest.mark.parametrize("name", EXPECTED or ["absent"])
def test_default_settings(name, arithmetic):
    run = sagitta.solve(model(name), arithmetic=arithmetic)
    assert_expected(name, run)
    assert run.arithmetic == arithmetic or "dense floats" in run.notes[0]


@pytest.mark.sweep
@pytest.mark.parametrize("name", ["afiro", "adlittle", "kb2", "sc105", "klein1", "woodinfe"])
@pytest.mark.parametrize(
    "settings",
    [
        {"ordering": "dmperm"}, {"scaling": "txtbook"}, {"scaling": "cplex92"},
        {"options": "tnnst"}, {"options": "tnnst", "arithmetic": "float"}, {"options": "tnsnt"},
        {"enter": "steepest-edge"}, {"point": "basic"}, {"method": "simplex"},
        {"method": "simplex-on-dual"},
    ],
    ids=str,
)  # fmt: skip
def test_other_settings(name, settings):
    assert_expected(name, sagitta.solve(model(name), **settings))


@pytest.mark.sweep
@pytest.mark.parametrize("arithmetic", ["float", "sparse"])
def test_the_guard_ends_a_stall(arithmetic):
    run = sagitta.solve(model("klein1"), arithmetic=arithmetic)
    (guard,) = (k for k, event in enumerate(run.record.events) if event.kind == "guard")
    details = solve_problem(
        run.problem, run.settings, RecordOptions(range(guard, guard + 2))
    ).record.details
    assert details[guard].move.cause == "stall"
    assert details[guard + 1].move.choice.rule == "steepest-edge"
    unguarded = sagitta.solve(run.problem, arithmetic=arithmetic, guard=False, limit=1500)
    assert (run.status, unguarded.certified) == ("infeasible", False)


@pytest.mark.sweep
@pytest.mark.parametrize("options", ["tnnnt", "tnnst"])
@pytest.mark.parametrize("arithmetic", ["float", "sparse"])
@pytest.mark.parametrize("name", ["boeing2", "klein1", "brandy"])
def test_watching_changes_nothing(name, arithmetic, options):
    run = sagitta.solve(model(name), arithmetic=arithmetic, options=options)
    watched = solve_problem(run.problem, run.settings, RecordOptions(range(10**6), measures=True))
    assert (watched.record.events, watched.certificate) == (run.record.events, run.certificate)
