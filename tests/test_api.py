import doctest
from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

import sagitta
from sagitta import formats


def test_the_public_names():
    assert sagitta.__all__ == ["InputError", "Problem", "Run", "Step", "compare", "load", "solve"]


def test_results_are_in_the_users_names_signs_and_sense():
    run = sagitta.solve("max 3 desks + 2 chairs + 1; desks + chairs <= 4; desks <= 3; chairs >= 0")
    assert (run.status, run.objective, run.x) == ("optimal", 12, {"desks": 3, "chairs": 1})
    assert run.shadow_prices == [2, 1, 0]
    assert run.steps[0] == sagitta.Step("add", 1, ())


def test_a_path_is_a_file_and_a_string_never_is(tmp_path):
    path = tmp_path / "small.txt"
    path.write_text("min x; x >= 1/3")
    assert sagitta.solve(path).objective == Fraction(1, 3)
    with pytest.raises(sagitta.InputError):
        sagitta.solve(str(path))


def test_the_run_with_c_zero_is_counted_apart():
    run = sagitta.solve("max x + y; y = 1; x >= 2")
    assert (run.status, run.iterations, len(run.feasibility_steps)) == ("unbounded", 1, 2)


@pytest.mark.parametrize(
    "arguments",
    [
        {
            "c": [-1, 4],
            "A_ub": [[-3, 1], [1, 2]],
            "b_ub": [6, 4],
            "bounds": [(None, None), (-3, None)],
        },
        {"c": np.array([1.5, 0.1]), "A_eq": np.ones((1, 2)), "b_eq": [2]},
        {"c": [-1, -1], "A_ub": scipy.sparse.csr_array([[1, 2]]), "b_ub": 4, "bounds": (0, 3)},
        {"c": [1, -1], "bounds": np.array([[-2, np.inf], [-np.inf, 5]])},
        {"c": [1, 2], "bounds": None},
    ],
)
def test_linprog_takes_scipys_arguments(arguments):
    theirs, ours = scipy.optimize.linprog(**arguments), sagitta.optimize.linprog(**arguments).run
    assert [float(v) for v in ours.x.values()] == pytest.approx(list(theirs.x))
    assert float(ours.objective) == pytest.approx(theirs.fun)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"c": [1, 2], "A_ub": [[1]], "b_ub": [1]}, "A_ub has shape"),
        ({"c": [1, 2], "A_ub": [[1, 2]]}, "A_ub has shape"),
        ({"c": [1, float("nan")]}, "finite"),
        ({"c": [1, 2], "bounds": [(0, 1)] * 3}, "bounds"),
        ({"c": []}, "no variables"),
    ],
)
def test_linprog_refuses_clearly(arguments, message):
    with pytest.raises(sagitta.InputError, match=message):
        sagitta.optimize.linprog(**arguments)


def test_the_letter_o_for_zero_is_pointed_out():
    assert "For zero" in formats.read_text("max x + y; x + y <= 4; x, y >= o").notes[0]


def test_the_examples_in_the_docstrings():
    outcome = doctest.testmod(sagitta.api)
    assert outcome.attempted and not outcome.failed


def test_a_retried_run_names_the_rules_that_failed():
    run = sagitta.solve("stojkovic-1", method="simplex", arithmetic="float")
    failed = {"options": "tnnnt", "enter": "dantzig", "arithmetic": "float"}
    assert run.to_dict()["retried_from"] == failed
