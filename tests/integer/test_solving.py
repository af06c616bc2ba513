"""Branch and bound, and cuts: known trees and cuts, SciPy's answers, and the checker."""

import json
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from click.testing import CliRunner
from integer.problems import NAMES, seeded
from scipy.optimize import LinearConstraint, milp

import sagitta
from sagitta import formats
from sagitta.cli import main
from sagitta.engine.method import ManualChoice
from sagitta.engine.record import RecordOptions
from sagitta.engine.solver import solve_problem
from sagitta.methods.cuts.loop import USUAL_CUTS
from sagitta.methods.integer.telling import subrun_of
from sagitta.methods.registry import configure
from sagitta.model.problem import Constraint
from sagitta.verify.integer import Bound, integer_flaw

# In the order of solving: the parent from 1, the branch, the value, and the fate's first letters.
TREES = {
    ("A", "depth"): "0 - 165/4 br; 1 x1<=3 39 inc; 1 x1>=4 41 br; 3 x2<=1 365/9 br; "
    "4 x1<=4 37 bo; 4 x1>=5 40 inc; 3 x2>=2 - inf",
    ("A", "best"): "0 - 165/4 br; 1 x1<=3 39 inc; 1 x1>=4 41 br; 3 x2<=1 365/9 br; "
    "3 x2>=2 - inf; 4 x1<=4 37 bo; 4 x1>=5 40 inc",
    ("B", "depth"): "0 - 95/4 br; 1 x1<=3 23 inc; 1 x1>=4 70/3 br; 3 x2<=0 45/2 bo; 3 x2>=1 - inf",
    ("B", "best"): "0 - 95/4 br; 1 x1<=3 23 inc; 1 x1>=4 70/3 br; 3 x2<=0 45/2 bo; 3 x2>=1 - inf",
    ("C", "depth"): "0 - 133/2 br; 1 x1<=4 184/3 br; 2 x2<=3 58 inc; 2 x2>=4 - inf; 1 x1>=5 35 bo",
    ("C", "best"): "0 - 133/2 br; 1 x1<=4 184/3 br; 1 x1>=5 35 inc; 2 x2<=3 58 inc; 2 x2>=4 - inf",
    ("D", "depth"): "0 - 59/7 br; 1 x1<=2 15/2 br; 2 x2<=0 6 br; 3 x1<=1 4 inc; 3 x1>=2 - inf; "
    "2 x2>=1 7 inc; 1 x1>=3 - inf",
    ("D", "best"): "0 - 59/7 br; 1 x1<=2 15/2 br; 1 x1>=3 - inf; 2 x2<=0 6 bo; 2 x2>=1 7 inc",
    ("E", "depth"): "0 - 33/2 br; 1 x1<=0 9 inc; 1 x1>=1 81/5 br; 3 x2<=0 69/5 br; "
    "4 x3<=0 9 bo; 4 x3>=1 - inf; 3 x2>=1 16 br; 7 x4<=0 76/5 br; "
    "8 x3<=0 14 inc; 8 x3>=1 - inf; 7 x4>=1 - inf",
    ("E", "best"): "0 - 33/2 br; 1 x1<=0 9 inc; 1 x1>=1 81/5 br; 3 x2<=0 69/5 bo; "
    "3 x2>=1 16 br; 5 x4<=0 76/5 br; 5 x4>=1 - inf; 6 x3<=0 14 inc; "
    "6 x3>=1 - inf",
}
CUTS = {
    "A": [("x1", "3x1 + 2x2 <= 15", "40")],
    "B": [("x1", "3x1 + 2x2 <= 13", "23")],
    "C": [("x2", "x2 <= 3", "62"), ("x1", "x1 + x2 <= 7", "58")],
    "D": [("x1", "x1 <= 2", "15/2"), ("x2", "x1 - x2 <= 1", "7")],
    "E": [
        ("x7", "x1 + x2 + x3 + x4 <= 2", "29/2"),
        ("x2", "4x1 + 2x2 + 3x3 + x4 <= 6", "14"),
        ("x5", "2x1 + x3 + x4 <= 2", "14"),
    ],
}
SHORT = {"branched": "br", "incumbent": "inc", "bound": "bo", "infeasible": "inf"}
FURNITURE = "max 8x + 5y; x + y <= 6; 9x + 5y <= 45; x, y >= 0; x, y integer"
PARITY = "max x; 2x - 2y = 1; x, y >= 0; x, y integer"


def tree_of(run):
    return "; ".join(
        f"{0 if n['parent'] is None else n['parent'] + 1} {(n['branch'] or '-').replace(' ', '')} "
        f"{n['objective'] or '-'} {SHORT[n['fate']]}"
        for n in run.to_dict()["nodes"]
    )


@pytest.mark.parametrize("by", ["dual", "sagitta"])
@pytest.mark.parametrize(("letter", "search"), TREES)
def test_the_known_trees(letter, search, by):
    run = sagitta.solve(NAMES[letter], search=search, nodes_by=by)
    assert tree_of(run) == TREES[letter, search] and run.checked == "exactly"


@pytest.mark.parametrize(
    ("search", "counts"), [("depth", [7, 3, 5, 7, 11]), ("best", [7, 3, 5, 5, 9])]
)
def test_rounded_bounds_save_nodes_only_in_b(search, counts):
    runs = [sagitta.solve(name, search=search, bound="rounded") for name in NAMES.values()]
    assert [run.iterations for run in runs] == counts and all(run.certified for run in runs)


def test_bounds_are_not_rounded_where_the_objective_need_not_be_whole():
    run = sagitta.solve(
        "max 5x + 4.5y; x + y <= 5; 10x + 6y <= 45; x, y >= 0; x, y integer", bound="rounded"
    )
    assert run.objective == 24 and "not rounded" in run.notes[0]


def test_the_first_child_the_variable_and_a_choice_by_hand():
    def branches(run):
        return [node["branch"] for node in run.to_dict()["nodes"][1:3]]

    assert branches(sagitta.solve(FURNITURE, first_child="up")) == ["x >= 4", "y >= 2"]
    last = sagitta.solve(FURNITURE, branch_on="last")
    by_hand = solve_problem(
        last.problem, configure("branch", manual_choices=(ManualChoice(1, 0, 1),))
    )
    assert branches(last)[0] == branches(by_hand)[0] == "y <= 2" and by_hand.objective == 40


@pytest.mark.parametrize("letter", CUTS)
def test_the_known_cuts(letter):
    run = sagitta.solve(NAMES[letter], method="cuts")
    assert [tuple(cut.values()) for cut in run.to_dict()["cuts"]] == CUTS[letter]
    assert run.checked == "exactly" and run.iterations == len(CUTS[letter])


def test_fractional_data_are_scaled_first_and_mixed_problems_refused():
    run = sagitta.solve(FURNITURE.replace("9x + 5y <= 45", "0.9x + 0.5y <= 4.5"), method="cuts")
    assert run.to_dict()["cuts"][0]["cut"] == "3x + 2y <= 15" and "2 by 10" in run.notes[0]
    with pytest.raises(sagitta.InputError, match="y is not"):
        sagitta.solve(FURNITURE.replace("x, y integer", "x integer"), method="cuts")


def scipys_answer(problem):
    form, whole = problem.normal_form, np.isin(range(problem.n), problem.integers)
    b = np.array(form.b, dtype=float)
    normals = np.array([form.normal(j) for j in range(problem.m)], dtype=float)
    rows = LinearConstraint(normals, b, np.where(form.equations, b, np.inf))

    def solved(c):
        options = {"mip_rel_gap": 0}
        return milp(
            c, constraints=rows, integrality=whole, bounds=(-np.inf, np.inf), options=options
        )

    if solved(np.zeros(problem.n)).status == 2:
        return "infeasible", None
    found = solved(np.array(form.c, dtype=float))
    return ("optimal", problem.sign * found.fun) if found.status == 0 else ("unbounded", None)


def integer_points(problem):
    box = (
        product(range(-3, 13), repeat=problem.n)
        if problem.n < 4
        else product(range(-1, 3), repeat=problem.n)
    )
    points, form = np.array(list(box)), problem.normal_form
    normals = np.array([form.normal(j) for j in range(problem.m)], dtype=float)
    excess = points @ normals.T - np.array(form.b, dtype=float)
    return points[((excess >= 0) & ((excess == 0) | ~np.array(form.equations))).all(axis=1)]


@pytest.mark.parametrize(
    "first", [0, *(pytest.param(first, marks=pytest.mark.sweep) for first in range(50, 500, 50))]
)
def test_seeded_problems_end_as_scipy_says(first):
    verdicts = set()
    for seed in range(first, first + 50):
        problem = seeded(seed)
        status, value = scipys_answer(problem)
        rules = [{}, {"search": "best", "bound": "rounded", "branch_on": "most-fractional"}]
        rules += [{"nodes_by": "sagitta", "first_child": "up"}] * (seed % 5 == 0)
        rules += [{"method": "cuts"}] * (len(problem.integers) == problem.n)
        for flags in rules:
            run = sagitta.solve(problem, **flags)
            assert (run.status, run.checked) == (status, "exactly"), (seed, flags)
            assert value is None or float(run.objective) == pytest.approx(value, abs=1e-5)
            for cut, _ in run.record.account.roundings if "method" in flags else ():
                points = integer_points(problem).tolist()
                assert all(cut.sign * (cut.left_side(x) - cut.rhs) >= 0 for x in points)
        verdicts.add(status)
    assert {"optimal", "infeasible"} <= verdicts


def test_gomorys_own_rule_ends_a_long_run():
    run = sagitta.solve("random-integer:n=4,m=4,seed=3", method="cuts")
    assert run.iterations > USUAL_CUTS and run.record.account.rounds[-1].is_lexicographic
    assert run.objective == sagitta.solve("random-integer:n=4,m=4,seed=3").objective


@pytest.mark.parametrize("method", ["branch", "cuts"])
def test_unbounded_needs_an_integer_point_and_a_whole_ray(method):
    run = sagitta.solve("max x + y; 3x - 5y = 1; x, y >= 0; x, y integer", method=method)
    (x, y), (dx, dy) = run.certificate.x, run.certificate.ray
    assert run.status == "unbounded" and 3 * x - 5 * y == 1 and 3 * dx == 5 * dy > 0
    assert all(value.denominator == 1 for value in (x, y, dx, dy))


def test_an_unbounded_relaxation_with_no_integer_point_is_never_called_unbounded():
    assert sagitta.solve(PARITY, limit=50).status == "limit"
    assert sagitta.solve(PARITY, method="cuts").status == "infeasible"
    assert sagitta.solve("max y; 2x = 1; y >= 0; x, y integer").status == "infeasible"


def test_at_a_limit_it_gives_the_incumbent_and_the_gap():
    run = sagitta.solve(FURNITURE, limit=3)
    found = run.to_dict()
    assert (run.status, run.objective, run.certified) == ("limit", None, False)
    assert (found["incumbent"]["objective"], found["bound"], found["gap"]) == ("39", "41", "2")
    assert (
        "limit of 3 nodes" in run.notes[0]
        and "x = 3, y = 3" in run.notes[1]
        and "gap is 2" in run.notes[1]
    )
    watch = RecordOptions(stop=lambda events: "time is up" if events > 3 else None)
    assert "gap is 2" in solve_problem(run.problem, configure("branch"), watch).notes[1]


def test_a_large_model_is_refused_at_once():
    problem = sagitta.load("random:n=101,m=2")
    with pytest.raises(sagitta.InputError, match="teaching tool"):
        sagitta.solve(replace(problem, integers=(0,)))


@pytest.mark.parametrize(("by", "kind"), [("dual", "dual-pivot"), ("sagitta", "exchange")])
def test_a_node_is_solved_again_from_its_parents_basis(by, kind):
    again = subrun_of(sagitta.solve(FURNITURE, nodes_by=by), 2)
    assert again.settings.start == (1, 2) or again.settings.start == (2, 1)
    assert [(step.kind, step.entering) for step in again.steps] == [
        (kind, 5)
    ] and again.objective == 41


def changed(sequence, k, **changes):
    return [each._replace(**changes) if j == k else each for j, each in enumerate(sequence)]


def test_the_checker_finds_each_fault_in_a_tree():
    run = sagitta.solve(FURNITURE)
    proof, tree = run.certificate, run.certificate.tree
    spoilt = {
        "is not whole": replace(proof, x=(Fraction(9, 2), Fraction(0))),
        "violates constraint 2": replace(proof, x=(Fraction(6), Fraction(0))),
        "its bound is better": replace(proof, x=(Fraction(3), Fraction(3))),
        "leave out some integers": replace(proof, tree=changed(tree, 2, branch=Bound(0, ">=", 5))),
        "node 3 leave out": replace(proof, tree=tree[:-1]),
        "nothing closes it": replace(proof, tree=tree[:1]),
        "not on its path": replace(proof, tree=changed(tree, 1, bounds=(Bound(0, "<=", 2),))),
        "its relaxation is feasible": replace(proof, status="infeasible"),
        "do not add up": replace(
            proof, tree=changed(tree, 6, proof=replace(tree[6].proof, weights=[1] * 6))
        ),
    }
    assert integer_flaw(run.problem, proof) is None
    for words, each in spoilt.items():
        assert words in integer_flaw(run.problem, each)
    assert "leave out" in integer_flaw(replace(run.problem, integers=(0,)), proof)


def test_the_checker_finds_each_fault_in_a_cut_or_a_ray():
    run = sagitta.solve(FURNITURE, method="cuts")
    ((cut, weights),), proof = run.certificate.cuts, run.certificate
    halved = Constraint(tuple((i, v / 2) for i, v in cut.terms), "<=", Fraction(7))
    spoilt = {
        "rounds too far": {"cut": replace(cut, rhs=cut.rhs - 1)},
        "not the sum": {"weights": [2 * w for w in weights]},
        "negative weight": {"weights": [-w for w in weights]},
        "need not be whole": {"cut": halved, "weights": [w / 2 for w in weights]},
    }
    for words, change in spoilt.items():
        assert words in integer_flaw(
            run.problem, replace(proof, cuts=changed(proof.cuts, 0, **change))
        )
    endless = sagitta.solve("max x; x >= 0; x integer")
    assert "not whole" in integer_flaw(
        endless.problem, replace(endless.certificate, ray=[Fraction(1, 2)])
    )


@pytest.mark.parametrize("seed", range(12))
def test_every_writer_keeps_integrality(seed):
    problem = seeded(seed)
    writers = {
        "mps": formats.write_mps,
        "lp": formats.write_lp,
        "json": formats.write_json,
        "csv": formats.write_csv,
    }
    texts = {ending: write(problem).text for ending, write in writers.items()}
    for ending, text in (texts | {"txt": formats.write_text(problem)}).items():
        assert formats.read_bytes(text.encode(), f"model.{ending}").problem == problem, ending
    assert json.loads(texts["json"])["version"] == 2
    assert formats.problem_to_dict(problem.relaxed())["version"] == 1


def test_the_command_line():
    def run(*words):
        return CliRunner().invoke(main, words)

    assert "optimal after 7 nodes (exact, certificate checked)" in run("solve", FURNITURE).output
    assert "165/4" in run("solve", FURNITURE, "--relax").output
    assert "165/4" in run("solve", NAMES["A"], "--relax", "--method", "simplex").output
    assert json.loads(run("solve", FURNITURE, "--json").stdout)["shadow_prices"] is None
    assert "Gomory" not in (table := run("compare", FURNITURE).output) and "cuts or nodes" in table
    for words in (("solve", "--method", "simplex"), ("corners",), ("what-if", "--rhs", "1")):
        refused = run(words[0], FURNITURE, *words[1:])
        assert refused.exit_code == 2 and "--relax" in refused.output and "(x, y)" in refused.output


def test_linprog_takes_integrality_and_arrays_give_it():
    found = sagitta.optimize.linprog(**sagitta.load(FURNITURE).arrays())
    assert (found.fun, found.x.tolist(), found.mip_node_count) == (-40, [5, 0], 7)
