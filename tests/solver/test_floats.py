"""Floats follow the exact path where they can, and never give a wrong verdict where they cannot."""

import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from known import LINEAR, PIVOTING
from small_problems import problems, rule_sets

import sagitta
from sagitta.experiments.tables import EXPERIMENTS
from sagitta.model.problem import Constraint
from sagitta.model.settings import SCALINGS
from sagitta.verify.certificate import Certificate, flaw
from sagitta.verify.repair import Repair

FLOATS = ("float", "sparse")
WAYS = [
    *({"method": m, "arithmetic": "float"} for m in PIVOTING),
    {"arithmetic": "sparse"},
]
GOLDFARB = [case.problems[0] for case in EXPERIMENTS["6"].cases(True)]
TOUCHY = ("meszaros-1", "meszaros-2", "stojkovic-1", "stojkovic-2")


def assert_right_or_owned_up(run, status):
    assert run.status == status or (run.status == "numerical-failure" and run.notes)


@pytest.mark.parametrize("name", [*LINEAR, *GOLDFARB, *(f"powell:m={m}" for m in range(3, 61))])
def test_default_floats_take_the_exact_path(name):
    exact = sagitta.solve(name, arithmetic="exact")
    for arithmetic in FLOATS:
        run = sagitta.solve(name, arithmetic=arithmetic)
        assert (run.status, run.steps) == (exact.status, exact.steps)


@pytest.mark.sweep
@pytest.mark.parametrize("name", LINEAR)
def test_other_options_give_the_right_verdict(name):
    status = sagitta.solve(name).status
    letters = ("snnns", "bnsnt", "ansss", "pnnst")
    for options, arithmetic, scaling in product(letters, FLOATS, SCALINGS):
        run = sagitta.solve(name, options=options, arithmetic=arithmetic, scaling=scaling)
        assert run.status == status, (options, arithmetic, scaling, run.notes)


@pytest.mark.parametrize("name", TOUCHY)
@pytest.mark.parametrize("way", WAYS, ids=str)
def test_a_chosen_tolerance_is_kept_and_never_misleads(name, way):
    for tolerance in (0, 1e-16, 1e-12, 1e-8, 1e-6, 5e-5, 1e-2, 0.9):
        run = sagitta.solve(name, tolerance=tolerance, **way)
        assert_right_or_owned_up(run, "optimal")
        assert (run.settings.tolerance, run.arithmetic) == (tolerance, way["arithmetic"])


@pytest.mark.parametrize("name", TOUCHY)
def test_the_articles_loosest_tolerance_visibly_goes_wrong(name):
    run = sagitta.solve(name, arithmetic="float", tolerance=5e-5)
    assert run.status == "numerical-failure" or run.steps != sagitta.solve(name).steps


NEARLY = {
    "min x; x >= 1 + {e}; x <= 1": "infeasible",
    "min x; x >= 1 - {e}; x <= 1": "optimal",
    "min x + y; x + 3y >= 1; x - y >= 1; x + y <= 1 - {e}": "infeasible",
    "min x + y; x + 3y >= 1; x - y >= 1; x + y <= 1 + {e}": "optimal",
    "min x + y; x + y + {e} y >= 0": "unbounded",
    "min x; x + y >= 1; x + y + {e} y <= 0": "optimal",
    "min y; x + y = 1; x + y = 1 + {e}": "infeasible",
    "max x; x - y <= 1; y - x + {e} x <= 0": "optimal",
}


@pytest.mark.sweep
@pytest.mark.parametrize("way", WAYS, ids=str)
@pytest.mark.parametrize(("text", "status"), NEARLY.items())
def test_a_hair_from_another_verdict(text, status, way):
    for power, tolerance in product((6, 9, 10, 12, 14, 16, 30), (None, 1e-6)):
        problem = sagitta.load(text.format(e=f"{Fraction(1, 10**power)}"))
        assert sagitta.solve(problem).status == status
        run = sagitta.solve(problem, tolerance=tolerance, **way)
        assert_right_or_owned_up(run, status)
        assert run.checked == "exactly" or tolerance


def test_a_narrow_contradiction_in_a_large_problem():
    problem = sagitta.load("andrus:n=60")
    cut = Constraint(((59, Fraction(2)),), ">=", 2 + Fraction(1, 10**10))
    run = sagitta.solve(replace(problem, constraints=(*problem.constraints, cut)))
    assert (run.arithmetic, run.status) == ("sparse", "infeasible")


@pytest.mark.parametrize("n", range(10, 16))
@pytest.mark.parametrize("mode", [-3, 3, -1, 4])
def test_wide_klee_minty_cubes(n, mode):
    name = f"klee-minty:n={n},mu=10,mode={mode}"
    optimum = float(sagitta.solve(name).objective)
    for arithmetic in FLOATS:
        assert sagitta.solve(name, arithmetic=arithmetic).objective == pytest.approx(optimum)
        for tolerance in (1e-8, 1e-12):
            run = sagitta.solve(name, arithmetic=arithmetic, tolerance=tolerance)
            assert_right_or_owned_up(run, "optimal")


@st.composite
def wild_problems(draw):
    problem = draw(problems(3))
    powers = st.sampled_from([0, 0, 0, 8, -8, 17, 150, -170, 200, -200, 299])

    def wild(value):
        return value * Fraction(10) ** draw(powers)

    rows = tuple(
        replace(row, terms=tuple((i, wild(v)) for i, v in row.terms), rhs=wild(row.rhs))
        for row in problem.constraints
    )
    return replace(problem, objective=tuple(map(wild, problem.objective)), constraints=rows)


@pytest.mark.sweep
@pytest.mark.filterwarnings("error")
@settings(max_examples=600)
@given(
    wild_problems(),
    rule_sets(),
    st.sampled_from(FLOATS),
    st.sampled_from(SCALINGS),
    st.sampled_from([None, None, 0, 1e-3]),
)
def test_wild_numbers(problem, rules, arithmetic, scaling, tolerance):
    arithmetic = arithmetic if rules["method"] == "sagitta" else "float"
    run = sagitta.solve(
        problem, arithmetic=arithmetic, scaling=scaling, tolerance=tolerance, **rules
    )
    assert_right_or_owned_up(run, sagitta.solve(problem).status)


@pytest.mark.parametrize("size", [1e200, 1e-200])
def test_the_check_is_not_fooled_by_sums_out_of_range(size):
    problem = replace(sagitta.load(f"min 0x; {size} x <= 0"), float_only="rounded")
    assert "range of floats" in flaw(problem, Certificate("optimal", [size], [0.0]), exact=False)


def test_a_number_beyond_floats_is_refused():
    with pytest.raises(sagitta.InputError, match="too large for floats"):
        sagitta.optimize.linprog([10**400], arithmetic="float")


def test_small_problems_need_no_compiler():
    script = (
        "import sys, sagitta, sagitta.arithmetic.sparse.patterns\n"
        "for a in ('exact', 'float'): sagitta.solve('km03', arithmetic=a)\n"
        "sagitta.solve('powell:m=499'); sagitta.solve('andrus:n=30')\n"
        "print('numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


@pytest.mark.parametrize(
    ("text", "proof"),
    [
        # Feasible at (1, 1). The large weights cancel, and drown the third.
        ("min 0x; x - y >= 0; y - x >= 0; x >= 1", Certificate("infeasible", (), [1e18, 1e18, 1])),
        # Infeasible. So far out, both rows seem tight.
        ("min 0x; x - y >= 1; y - x >= 1", Certificate("optimal", [1e18, 1e18], [0, 0])),
        # Bounded. The ray's large entries drown the one that leaves the region.
        (
            "min z; z + x - y >= 0; y - x >= 0",
            Certificate("unbounded", [0] * 3, (), [-1, 1e18, 1e18]),
        ),
        # Unbounded. The large multipliers cancel, and drown the cost.
        ("min x; x - y >= 0; y - x >= 0", Certificate("optimal", [0, 0], [1e18, 1e18])),
    ],
)
def test_huge_numbers_that_cancel_prove_nothing(text, proof):
    # Marked as rounded data, so that the float check stands alone, as it does on a large problem.
    assert flaw(replace(sagitta.load(text), float_only="rounded"), proof, exact=False)


@pytest.mark.parametrize("way", WAYS, ids=str)
@pytest.mark.parametrize("gap", ["1e-6", "1e-8", "1e-9", "1e-10"])
def test_a_looser_retry_does_not_hide_a_long_narrow_contradiction(gap, way):
    chain = "; ".join(f"x{i + 1} - x{i} >= 0" for i in range(30))
    run = sagitta.solve(f"min x0; x0 >= 1 + {gap}; {chain}; x30 <= 1", **way)
    assert (run.status, run.checked) == ("infeasible", "exactly")


def test_what_the_repair_finds_is_checked_again(monkeypatch):
    wrong = Certificate("optimal", [Fraction(1)], [Fraction(2)])
    monkeypatch.setattr("sagitta.engine.checking.repaired", lambda *_: Repair(wrong, 0))
    assert sagitta.solve("min x; x >= 1", arithmetic="float").status == "numerical-failure"
