"""The tests that SciPy runs on each of its own methods, from the installed SciPy."""

import warnings

import pytest

from sagitta.optimize import linprog

with warnings.catch_warnings(action="ignore", category=pytest.PytestUnknownMarkWarning):
    from scipy.optimize.tests import test_linprog as theirs

COMMON = [name for name in vars(theirs.LinprogCommonTests) if name.startswith("test_")]


@pytest.mark.sweep
@pytest.mark.parametrize("name", COMMON)
def test_it_passes_without_presolve(name, monkeypatch):
    monkeypatch.setattr(theirs, "linprog", linprog)
    tests = theirs.LinprogCommonTests()
    tests.method, tests.options = "highs-ipm", {"presolve": False}
    getattr(tests, name)()
