"""The stated cause of a first difference, held against the two runs."""

from dataclasses import replace

import numpy as np
import pytest
from known import LINEAR

import sagitta
from sagitta.engine.progress import unwatched
from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure
from sagitta.story.detail import detail_of
from sagitta.story.exact_check import solve_and_check
from sagitta.story.tables.comparison import fork
from sagitta.story.text.difference import first_difference
from sagitta.story.text.tree import plain

CYCLING = {"options": "tnnns", "ties": "first"}
# Pairs that differ in one setting, with the causes that it can be.
PAIRS = [
    ({}, {"guard": False}, {"guard"}),
    ({}, {"limit": 2}, {"stopped"}),
    ({}, {"options": "snnnt"}, {"rule"}),
    ({}, {"options": "bnnnt"}, {"rule"}),
    ({}, {"options": "tnnns"}, {"rule"}),
    ({}, {"options": "tnsnt"}, {"variant"}),
    ({}, {"ties": "first"}, {"tie-rule"}),
    ({"ties": "first"}, {"ties": "most-obtuse"}, {"tie-rule"}),
    ({"options": "tnsnt"}, {"options": "tnsnt", "drop": "lawson-hanson"}, {"rule"}),
    (CYCLING, CYCLING | {"point": "basic"}, {"point"}),
    (CYCLING | {"point": "basic"}, CYCLING | {"point": "basic", "guard": False}, {"guard"}),
    ({"method": "simplex"}, {"method": "simplex", "enter": "least-index"}, {"rule"}),
    ({"method": "simplex"}, {"method": "simplex", "guard": False}, {"guard"}),
    ({}, {"method": "simplex-on-dual"}, {"methods"}),
    ({}, {"arithmetic": "float", "tolerance": 0.1}, {"tolerance", "tie"}),
]


def holds(cause, runs, event):
    a, b = (detail_of(run, event) for run in runs)
    kinds = {run.record.events[event].kind for run in runs}
    checks = {
        "guard": lambda: kinds == {"guard", "cycle"},
        "stopped": lambda: "limit" in kinds,
        "rule": lambda: (
            a.move.choice.winner != b.move.choice.winner
            and np.array_equal(a.move.choice.candidates, b.move.choice.candidates)
        ),
        "variant": lambda: "drop" in kinds and (a.before.y < 0).any(),
        "tie-rule": lambda: a.move.entering == b.move.entering and len(a.move.ratio.tied) > 1,
        "point": lambda: (a.before.x != b.before.x).any(),
        "methods": lambda: runs[0].settings.method != runs[1].settings.method,
        "tie": lambda: any(
            c and len(c.tied) > 1 for m in (a.move, b.move) for c in (m.choice, m.ratio)
        ),
    }
    if cause == "tolerance":  # with the usual one, the floats get past this event
        usual = solve_problem(runs[1].problem, replace(runs[1].settings, tolerance=None))
        later = first_difference([runs[0], usual])
        return later is None or later > event
    return checks[cause]()


@pytest.mark.sweep
@pytest.mark.parametrize("name", LINEAR)
def test_the_stated_cause_is_true(name):
    for first, second, causes in PAIRS:
        runs = [sagitta.solve(name, **rules) for rules in (first, second)]
        if parting := fork(runs):
            assert parting.cause in causes, (second, plain(parting.reason))
            assert holds(parting.cause, runs, parting.event), (second, plain(parting.reason))


def test_the_guard_is_named_and_no_tie_is_blamed():
    parting = fork([sagitta.solve("cycle-3d"), sagitta.solve("cycle-3d", guard=False)])
    assert parting.cause == "guard" and "tie" not in plain(parting.reason)


def test_a_loose_tolerance_is_named_and_rounding_is_not_blamed():
    settings = configure(arithmetic="float", tolerance=0.1)
    check = solve_and_check(sagitta.load("chvatal-180"), settings, unwatched)
    assert check.cause == "tolerance" and "rounding" not in plain(check.path)
    assert check.view == {"step": str(check.difference + 1), "beat": "choice"}


def test_a_difference_at_the_end_opens_there():
    problem = sagitta.load("min x; x >= 1; x >= 1 + 1e-9")
    check = solve_and_check(problem, configure(arithmetic="float", tolerance=1e-6), unwatched)
    assert check.view["step"] == str(check.difference + 1)
    limited = solve_and_check(sagitta.load("km02"), configure(arithmetic="float"), unwatched)
    assert limited.view == {}
    ends = [sagitta.solve("cycle-3d", guard=guard) for guard in (True, False)]
    at_the_end = replace(check, rounded=ends[0], exact=ends[1], difference=first_difference(ends))
    assert "beat" not in at_the_end.view  # neither the guard nor an end has a choice
