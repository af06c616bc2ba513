"""A script written for SciPy's linprog runs unchanged on sagitta.optimize.linprog."""

import doctest

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

import sagitta
from sagitta.optimize import linprog


def seeded(seed):
    """With real-valued data an optimum, and so each marginal, is unique."""
    dice = np.random.default_rng(seed)
    n, inequalities, equations = dice.integers(2, 7), dice.integers(1, 6), dice.integers(0, 2)
    sides = [(0, None), (-2, 3), (None, 4), (None, None), (1, np.inf)]
    arguments = {"c": dice.normal(size=n), "bounds": [sides[k] for k in dice.integers(0, 5, n)]}
    arguments |= {
        "A_ub": dice.normal(size=(inequalities, n)),
        "b_ub": dice.normal(size=inequalities),
    }
    if equations:
        arguments |= {"A_eq": scipy.sparse.csr_array(dice.normal(size=(1, n))), "b_eq": [1]}
    return arguments


@pytest.mark.parametrize("seed", range(80))
def test_the_result_is_scipys(seed):
    theirs = scipy.optimize.linprog(**seeded(seed), options={"presolve": False})
    ours = linprog(**seeded(seed), options={"presolve": False})
    assert isinstance(ours, scipy.optimize.OptimizeResult) and set(theirs) <= set(ours)
    assert (ours.status, ours.success) == (theirs.status, theirs.success)
    for key in ("x", "fun", "slack", "con"):
        assert ours[key] == pytest.approx(theirs[key], abs=1e-7)
    for part in ("ineqlin", "eqlin", "lower", "upper"):
        for key in ("residual", "marginals"):
            assert ours[part][key] == pytest.approx(theirs[part][key], abs=1e-7)


def test_the_seeds_hold_every_verdict():
    assert {linprog(**seeded(seed)).status for seed in range(80)} == {0, 2, 3}


@pytest.mark.parametrize("method", ["highs", "HiGHS-ds", "revised simplex", "simplex"])
def test_positional_arguments_methods_and_callbacks(method):
    seen = []
    result = linprog([-3, -2], [[1, 1], [1, 0]], [4, 3], None, None, (0, None), method, seen.append)
    assert (result.fun, result.run.objective, result.x.dtype) == (-11, -11, float)
    assert [step.nit for step in seen] == list(range(1, result.nit + 1))
    assert list(seen[-1].x) == [3, 1] and "success: True" in repr(result)


def test_computed_floats_are_not_held_to_their_last_digit():
    flows = {"c": [1, 1, 1], "A_eq": [*np.eye(3), [1, 1, 1]], "b_eq": [1 / 3] * 3 + [1]}
    assert linprog(**flows, arithmetic="exact").run.status == "infeasible"
    result = linprog(**flows)
    assert (result.status, result.fun) == (0, pytest.approx(1))
    assert "tolerance" in result.message


def test_limits_and_refusals():
    assert linprog([-3, -2], [[1, 1], [1, 0]], [4, 3], options={"maxiter": 1}).status == 1
    assert linprog([1], bounds=(2, 1)).status == 2
    with pytest.raises(ValueError, match="integrality"):
        linprog([1], integrality=[2])
    with pytest.raises(ValueError, match="method"):
        linprog([1], method="newton")


@pytest.mark.parametrize("option", ["maxiter", "time_limit"])
def test_a_limit_of_zero_is_a_limit(option):
    result = linprog([-3, -2], [[1, 1], [1, 0]], [4, 3], options={option: 0})
    assert (result.status, result.nit) == (1, 0)
    for no_limit in (None, np.inf):
        assert linprog([-3, -2], [[1, 1], [1, 0]], [4, 3], options={option: no_limit}).fun == -11


@pytest.mark.parametrize("arithmetic", ["exact", "float", "sparse"])
@pytest.mark.parametrize(
    "arguments",
    [
        {"bounds": (0, 1e30)},
        {"bounds": (0, 10**20)},
        {"bounds": (0, 1e10)},
        {"bounds": [(0, 1), (-1e30, 1e30)]},
        {"bounds": (np.inf, None)},
        {"bounds": (None, -np.inf)},
        {"A_ub": [[1, 0]], "b_ub": [1e30]},
        {"A_ub": [[1, 1], [1, 2]], "b_ub": [1e30, 4], "bounds": (0, 1e30)},
    ],
)
def test_what_scipy_takes_for_infinite(arguments, arithmetic):
    theirs = scipy.optimize.linprog([-1, 1], **arguments)
    ours = linprog([-1, 1], **arguments, arithmetic=arithmetic)
    assert ours.status == theirs.status
    for key in ("x", "fun", "slack"):
        assert ours[key] == pytest.approx(theirs[key])
    assert ours.ineqlin.marginals == pytest.approx(theirs.ineqlin.marginals)


def test_the_example_in_the_docstring():
    outcome = doctest.testmod(sagitta.optimize)
    assert outcome.attempted and not outcome.failed
