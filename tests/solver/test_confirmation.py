"""Float verdicts are confirmed, or overturned, in exact numbers. Any other says so."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from small_problems import problems

import sagitta
from sagitta.engine import checking
from sagitta.methods.registry import with_iterations
from sagitta.model.problem import Constraint, Problem, terms_of
from sagitta.story.player_data import player_data_for
from sagitta.story.text.transcript import transcript
from sagitta.story.text.tree import plain
from sagitta.verify.budget import Budget
from sagitta.verify.certificate import flaw
from sagitta.verify.repair import repaired

THIRD = "min x1 + ... + x{n}; 3x1 >= 1; x1 <= 0.333333333333; all variables >= 0"


def problem_of(costs, rows):
    names = tuple(f"x{i + 1}" for i in range(len(costs)))
    constraints = (Constraint(terms_of(map(Fraction, a)), r, Fraction(b)) for a, r, b in rows)
    return Problem(names, tuple(map(Fraction, costs)), tuple(constraints))


def planted(dice, n, number):
    """Rows that a known point satisfies, a third of them tightly, and x ≥ 0."""
    point = [Fraction(dice.randint(0, 9), dice.choice([1, 3, 7])) for _ in range(n)]
    share = dice.choice([4 / n, 0.2, 1])
    rows = []
    for _ in range(dice.randint(n // 2, n)):
        a = [number() * (dice.random() < share) for _ in range(n)]
        rows.append(
            (a, ">=", sum(map(Fraction.__mul__, point, a)) - dice.choice([0, 1, 5]) * bool(rows))
        )
    return point, rows + [([i == k for i in range(n)], ">=", 0) for k in range(n)]


def nearly_infeasible(seed):
    """A sum of tight rows, turned round and moved by a hair to one side or the other."""
    dice = Random(seed)
    n = dice.choice([21, 25, 31, 40, 60, 100, 200])
    point, rows = planted(dice, n, lambda: dice.randint(-9, 9))
    tight = [(a, b) for a, _, b in rows if sum(map(Fraction.__mul__, point, a)) == b]
    chosen = dice.sample(tight, dice.randint(1, len(tight)))
    gap = Fraction(dice.choice([-1, 1]), 10 ** dice.randint(9, 25))
    total = [sum(a[i] for a, _ in chosen) for i in range(n)]
    rows.append((total, "<=", sum(b for _, b in chosen) + gap))
    costs = [dice.randint(1, 9) for _ in range(n)]
    return problem_of(costs, rows), "optimal" if gap > 0 else "infeasible"


def big_m(seed):
    dice = Random(seed)
    n, big = dice.randint(61, 90), 10 ** dice.randint(6, 12)
    _, rows = planted(dice, n, lambda: dice.randint(-9, 9) * dice.choice([1, 1, 1, big]))
    return problem_of([dice.randint(1, 9) * dice.choice([1, 1, big]) for _ in range(n)], rows)


@pytest.mark.parametrize("method", with_iterations())
@pytest.mark.parametrize("n", [20, 21, 200])
def test_a_third_rounded_down_is_infeasible_at_any_size(n, method):
    run = sagitta.solve(THIRD.format(n=n), method=method)
    assert (run.status, run.to_dict()["checked"]) == ("infeasible", "exactly")
    assert "Write 1/3 for 0.333333333333" in run.notes[-1]


@pytest.mark.parametrize("method", with_iterations())
def test_a_chain_of_31_variables_that_fails_by_2e_11(method):
    chain = "; ".join(f"x{i + 1} - x{i} >= 0" for i in range(30))
    run = sagitta.solve(f"min x0; x0 >= 1 + 2e-11; {chain}; x30 <= 1", method=method)
    assert (run.status, run.checked) == ("infeasible", "exactly")


@pytest.mark.sweep
@pytest.mark.parametrize("seed", range(24))
def test_nearly_infeasible_problems_get_the_right_verdict(seed):
    problem, status = nearly_infeasible(seed)
    run = sagitta.solve(problem)
    assert (run.status, run.checked) == (status, "exactly")


@pytest.mark.parametrize("seed", range(10))
def test_problems_with_big_m_are_finished(seed):
    run = sagitta.solve(big_m(seed))
    assert (run.status, run.checked) == ("optimal", "exactly")


@settings(max_examples=600)
@given(problems(), st.data())
def test_exact_pivots_reach_the_verdict_from_any_start(problem, data):
    working = data.draw(st.permutations(range(problem.m)))[: data.draw(st.integers(0, 5))]
    x = [float(data.draw(st.integers(-2, 2))) for _ in problem.variables]
    found = repaired(problem, working, x, None, Budget(1))
    assert flaw(problem, found.certificate, exact=True) is None


@pytest.mark.parametrize("method", with_iterations())
@pytest.mark.parametrize(
    "text", ["min x + y; x >= 1 + 1e-20; x <= 1; y >= 0", "max x; x - y <= 1; y - x + 1e-20x <= 0"]
)
def test_the_story_says_that_exact_numbers_took_over(text, method):
    run = sagitta.solve(text, arithmetic="float", method=method)
    assert run.status == sagitta.solve(text).status
    last = player_data_for([run], questions=True)["stories"][0]["frames"][-1]
    assert ("In exact numbers" in plain(last["reason"])) == run.record.events[-1].taken_over
    assert "Checked exactly" in "\n".join(transcript(run))


def test_a_verdict_that_is_not_confirmed_says_so(monkeypatch):
    rounded = sagitta.solve(replace(sagitta.load("km03"), float_only="rounded"))
    monkeypatch.setattr(checking, "CONFIRMING_SECONDS", 0)
    for run, why in ((rounded, "data"), (sagitta.solve("andrus:n=30"), "too long")):
        assert run.to_dict()["checked"] == "to a tolerance"
        assert "only to a relative tolerance" in run.notes[0] and why in run.notes[0]
        words = "\n".join(transcript(run))
        assert "only to a tolerance" in words and "✓" not in words


@pytest.mark.parametrize(
    ("rows", "advice"),
    [
        ("x + y + z = 100; x, y, z = 33.3333333333", "100/3 for 33.3333333333"),
        ("x + y + z = 1; x, y, z <= 0.33", "1/3 for 0.33"),
        ("0.667x >= 2; x = 3; 0.667x + 0y + 0z <= 2", "2/3 for 0.667"),
        ("x >= 1.41421356238; x <= 1.41421356237; y, z >= 0", "by a hair"),
        ("x + y + z = 2; x, y, z <= 0.33", None),
        ("x + y + z = 1; x, y, z <= 0.25", None),
    ],
)
def test_infeasible_only_by_rounding(rows, advice):
    run = sagitta.solve(f"min x + y + z; {rows}")
    assert run.status == "infeasible"
    assert advice in run.notes[0] if advice else run.notes == run.problem.notes
