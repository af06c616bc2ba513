"""Starts, tie rules and the dual simplex method, against worked values and each other."""

import random
from fractions import Fraction
from itertools import combinations, pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from known import ANSWERS, PIVOTING, TRAPS
from small_problems import problems, rule_sets, with_typed_slacks
from textbook import RADIATION, TYPED_SLACKS, WYNDOR, WYNDORS_DUAL

import sagitta
from sagitta import formats
from sagitta.model.duality import dual_of
from sagitta.model.notation import BOOKS
from sagitta.model.problem import Constraint, Problem, terms_of
from sagitta.story.detail import with_detail
from sagitta.story.player_data import player_data_for

WAYS = [
    {"method": "simplex", "phase_one": "big-m"},
    {"method": "simplex", "phase_one": "x0"},
    {"method": "simplex", "ties": "lexicographic"},
    {"method": "dual"},
    {"method": "dual", "ties": "lexicographic", "enter": "steepest-edge"},
]
CYCLING = """max 10a - 57b - 9c - 24d
a/2 - 11b/2 - 5c/2 + 9d <= 0; a/2 - 3b/2 - c/2 + d <= 0; a <= 1; a, b, c, d >= 0"""


def swaps(run):
    bases = [run.state(step).basic for step in range(run.iterations + 1)]
    return [((set(b) - set(a)).pop(), (set(a) - set(b)).pop()) for a, b in pairwise(bases)]


def test_the_dual_simplex_method_on_wyndors_dual():
    run = sagitta.solve(WYNDORS_DUAL, method="dual")
    assert (swaps(run), run.objective) == ([("y₂", "s₂"), ("y₃", "s₁")], 36)


def test_one_dual_pivot_after_a_constraint_is_added():
    for start in ({"start": "2,3"}, {"basis": "s1,x2,x1,s6"}, {"basis": ["x₁", "x_2", "x3", "x6"]}):
        run = sagitta.solve(f"{WYNDOR}; x1 + x2 <= 7", method="dual", **start)
        assert (run.iterations, run.objective, run.x) == (1, 33, {"x1": 1, "x2": 6})
        assert run.steps[0] == sagitta.Step("dual-pivot", 6, (3,))


def test_big_m_keeps_its_symbol():
    run = sagitta.solve(RADIATION, method="simplex", phase_one="big-m")
    assert (run.iterations, run.objective) == (3, Fraction(21, 4))
    assert run.x == {"x1": Fraction(15, 2), "x2": Fraction(9, 2)}
    first = run.state(0)
    assert [str(v) for v in (*first.tableau[-1, :2], *first.M[0, :2])] == [
        "-2/5",
        "-1/2",
        "11/10",
        "9/10",
    ]
    # No number could stand for M here.
    steep = "min 1e200 x; 1e-200 x >= 1; x >= 0"
    assert sagitta.solve(steep, method="simplex", phase_one="big-m").objective == 10**400


def test_x0_enters_for_the_most_negative_and_leaves_on_a_tie():
    text = "max x1 - x2 + x3; 2x1 - x2 + 2x3 <= 4; 2x1 - 3x2 + x3 <= -5; -x1 + x2 - 2x3 <= -1"
    run = sagitta.solve(
        f"{text}; x1, x2, x3 >= 0", method="simplex", phase_one="x0", book="chvatal"
    )
    assert swaps(run)[:3] == [("x₀", "x₅"), ("x₂", "x₆"), ("x₃", "x₀")]
    assert run.objective == Fraction(3, 5)
    tied = sagitta.solve("min x; x >= 2; x <= 2; x >= 0", method="simplex", phase_one="x0")
    assert swaps(tied) == [("x₀", "s₁"), ("x", "x₀")]


def test_the_lexicographic_rule_needs_no_guard():
    assert sagitta.solve(CYCLING, method="simplex", guard=False).status == "cycle"
    assert (
        sagitta.solve(CYCLING, method="simplex", ties="lexicographic", guard=False).objective == 1
    )
    dual = formats.write_text(dual_of(sagitta.load(CYCLING)))
    assert sagitta.solve(dual, method="dual", ties="lexicographic", guard=False).objective == 1


@settings(max_examples=300)
@given(problems(), st.sampled_from(["simplex", "dual", "simplex-on-dual"]))
def test_the_lexicographic_rule_never_cycles(problem, method):
    assert sagitta.solve(problem, method=method, ties="lexicographic", guard=False).certified


@pytest.mark.parametrize(
    ("ties", "leaving"),
    [("first", "s₂"), ("first-row", "t₁"), ("artificial-first", "t₁"), ("lexicographic", "s₃")],
)
def test_each_tie_rule(ties, leaving):
    text = "max x + y; x - y = 2; 2x + y <= 4; 3x + y <= 6; x, y >= 0"
    assert swaps(sagitta.solve(text, method="simplex", ties=ties))[0] == ("x", leaving)


def test_a_tie_rule_that_a_method_lacks_is_refused():
    with pytest.raises(sagitta.InputError, match="no tie rule 'lexicographic'"):
        sagitta.solve("km03", ties="lexicographic")


@pytest.mark.parametrize("way", WAYS, ids=str)
@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_every_start_gives_every_known_answer(way, arithmetic):
    cases = [*ANSWERS.items(), *((trap["text"], trap) for trap in TRAPS)]
    for name, answer in cases:
        problem = sagitta.load(name)
        run = sagitta.solve(
            problem, arithmetic="float" if problem.float_only else arithmetic, **way
        )
        assert run.status == answer["status"], name
        about = answer.get("objective_about") or answer["objective"]
        if about is None:
            assert run.objective is None, name
        elif "objective_about" in answer or run.arithmetic != "exact":
            slack = 1e-3 if name.startswith("stojkovic") else 1e-9
            assert run.objective == pytest.approx(float(Fraction(about)), 1e-7, slack), name
        else:
            assert run.objective == Fraction(about), name


def test_typed_slacks_are_the_start_and_leave_the_picture():
    run, plain = (sagitta.solve(text, method="simplex") for text in (TYPED_SLACKS, WYNDOR))
    assert run.state(0).columns == ["x₁", "x₂", "s₁", "s₂", "s₃"]
    assert (swaps(run), run.shadow_prices[:3]) == (swaps(plain), plain.shadow_prices[:3])
    show, plain_show = player_data_for([run]), player_data_for([plain])
    assert show["stage"]["axes"] == ["x₁", "x₂"]
    assert (
        show["stories"][0]["path"] == plain_show["stories"][0]["path"] == [[0, 0], [0, 6], [2, 6]]
    )
    assert [b["caption"] for b in show["stage"]["boundaries"][5:]] == [
        "x₁ ≤ 4",
        "2x₂ ≤ 12",
        "3x₁ + 2x₂ ≤ 18",
    ]
    assert (
        "simplex methods draw it in 2" in player_data_for([sagitta.solve(TYPED_SLACKS)])["undrawn"]
    )
    assert (
        len(sagitta.solve(TYPED_SLACKS, method="simplex", slacks="ignored").state(0).columns) == 8
    )


@settings(max_examples=400)
@given(with_typed_slacks(), rule_sets(), st.sampled_from(["exact", "float"]))
def test_typed_slacks_change_no_answer(problem, rules, arithmetic):
    run, usual = sagitta.solve(problem, arithmetic=arithmetic, **rules), sagitta.solve(problem)
    assert run.status == usual.status
    assert run.objective == pytest.approx(usual.objective) and not run.record.refuted


@pytest.mark.sweep
@settings(max_examples=1200)
@given(st.one_of(problems(), with_typed_slacks()), rule_sets(), st.data())
def test_a_chosen_start_is_used_or_explained(problem, rules, data):
    numbers = st.lists(
        st.integers(1, max(1, problem.m)), min_size=1, max_size=problem.n, unique=True
    )
    names = [*problem.variables, *(f"s{j + 1}" for j in range(problem.m))]
    start = data.draw(
        st.fixed_dictionaries({"start": numbers})
        | st.fixed_dictionaries(
            {"basis": st.lists(st.sampled_from(names), min_size=1, max_size=4, unique=True)}
        )
    )
    try:
        run = sagitta.solve(
            problem, arithmetic=data.draw(st.sampled_from(["exact", "float"])), **rules, **start
        )
    except sagitta.InputError as error:
        assert error.code == "start"
        return
    usual = sagitta.solve(problem)
    assert (run.status, run.record.refuted) == (usual.status, "")
    assert run.objective == pytest.approx(usual.objective)
    assert set(start.get("start", ())) <= set(run.state(0).working)


@pytest.mark.parametrize(
    ("method", "start", "words"),
    [
        ("sagitta", {"start": "1,4"}, "constraints 1 and 4 are parallel"),
        (
            "dual",
            {"start": "1,2,3"},
            "constraint 3 is a combination of those of constraints 1 and 2",
        ),
        ("sagitta", {"start": "2,9"}, "constraint 9, which the problem does not have"),
        ("sagitta", {"start": "2,2"}, "constraint 2 twice"),
        ("sagitta", {"start": "x1"}, "'x1' is no such number"),
        ("simplex", {"start": "1,2"}, "needs a feasible start, and this one violates constraint 3"),
        ("simplex", {"start": "2"}, "constraint 2 does not make one. Name 1 more"),
        ("simplex", {"basis": "x2,s2,s3"}, "is singular"),
        ("simplex", {"basis": "x1,s2"}, "here 3, and this one has 2"),
        (
            "simplex",
            {"basis": "x1,s2,q"},
            "'q', which is no variable here. There are x1, x2, s1, s2 and s3",
        ),
        ("simplex", {"basis": "x1,s2,x4"}, "s2 twice"),
        ("simplex-on-dual", {"start": "4,5"}, "constraints 4 and 5 would have y < 0"),
        ("simplex-on-dual", {"start": "1"}, "cannot make c"),
    ],
)
def test_a_bad_start_is_explained(method, start, words):
    with pytest.raises(sagitta.InputError, match=words) as error:
        sagitta.solve(WYNDOR, method=method, **start)
    assert error.value.code == "start"


def test_starts_that_need_more_work_say_so():
    run = sagitta.solve(WYNDOR, method="dual", start="1,2")
    assert (run.iterations, run.notes) == (1, ())
    run = sagitta.solve(WYNDOR, method="dual", start="3,4")
    assert run.objective == 36 and not run.notes
    run = sagitta.solve(WYNDOR, method="dual", start="3,5")
    assert run.objective == 36 and "not dual feasible" in run.notes[0]
    assert (
        sagitta.solve(WYNDOR, method="simplex", start="1,2", phase_one="x0").steps[0].kind == "x0"
    )
    assert sagitta.solve(WYNDOR, start=[2], arithmetic="sparse").state(0).working == [2]


def seeded(seed):
    dice = random.Random(seed)
    n, whole = dice.randint(2, 4), lambda low, high: Fraction(dice.randint(low, high))
    rows = [
        Constraint(
            terms_of([whole(-9, 30) for _ in range(n)]),
            dice.choice([">=", ">=", "<="]),
            whole(1, 60),
        )
        for _ in range(dice.randint(3, 5))
    ]
    rows += [
        Constraint(((i, Fraction(1)),), ">=", Fraction(0)) for i in range(n) if dice.random() < 0.8
    ]
    return Problem(
        tuple(f"x{i + 1}" for i in range(n)), tuple(whole(1, 40) for _ in range(n)), tuple(rows)
    )


@pytest.mark.sweep
@pytest.mark.parametrize("enter", ["dantzig", "normalised", "steepest-edge"])
def test_dual_and_sagitta_make_the_same_exchanges(enter):
    compared = []
    for problem in map(seeded, range(40)):
        for start in list(combinations(range(1, problem.m + 1), problem.n))[::-3][:6]:
            try:
                dual = sagitta.solve(problem, method="dual", start=start, enter=enter)
            except sagitta.InputError:
                continue
            own = sagitta.solve(problem, options="snnns", ties="first", start=start, enter=enter)
            moves = [d.move for d in with_detail(own, range(99)).record.details.values()]
            if dual.notes or any(c and len(c.tied) > 1 for m in moves for c in (m.choice, m.ratio)):
                continue
            exchanges = [[(s.entering, s.leaving) for s in run.steps] for run in (dual, own)]
            assert (dual.status, exchanges[0]) == (own.status, exchanges[1])
            compared.append(dual.iterations)
    assert len(compared) > 40 and sum(compared) > 60


@pytest.mark.parametrize("method", PIVOTING)
def test_a_book_changes_no_pivot(method):
    usual = sagitta.solve(RADIATION, method=method).to_dict()
    assert all(sagitta.solve(RADIATION, method=method, book=b).to_dict() == usual for b in BOOKS)
