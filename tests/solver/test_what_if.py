"""Pieces, ranges and corners, against worked values, fresh solves and plain enumeration."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from small_problems import problems, rule_sets
from sympy import Matrix
from textbook import WYNDOR

import sagitta
from sagitta.engine.corners import basic_solutions
from sagitta.engine.parametric import Parameter, pieces
from sagitta.story.what_if import piece_at
from sagitta.verify.budget import Budget

HAIR = Fraction(1, 1000)
DEGENERATE = "max x + y; a: x <= 1; b: y <= 1; c: x + y <= 2; x, y >= 0"


def moved(problem, parameter, t):
    kind, k = parameter
    if kind == "cost":
        return replace(problem, objective=(*problem.objective[:k], t, *problem.objective[k + 1 :]))
    rows = list(problem.constraints)
    rows[k] = replace(rows[k], rhs=t)
    return replace(problem, constraints=tuple(rows))


def outline(text, parameter):
    found = (piece.whole for piece in pieces(sagitta.load(text), parameter))
    return [(each.end, each.line or each.status) for each in found]


def test_wyndors_worked_values():
    half = Fraction(1, 2)
    assert outline(WYNDOR, Parameter("rhs", 1)) == [
        (0, "infeasible"), (6, (12, 5 * half)), (18, (18, 3 * half)), (None, (45, 0)),
    ]  # fmt: skip
    costs = outline(WYNDOR, Parameter("cost", 0))
    assert costs == [(0, (30, 0)), (15 * half, (30, 2)), (None, (15, 4))]
    solutions = basic_solutions(sagitta.load(WYNDOR))
    assert (len(solutions), sum(each.feasible for each in solutions)) == (8, 5)


@pytest.mark.sweep
@settings(max_examples=700)
@given(problems(3), st.data())
def test_pieces_agree_with_fresh_solves(problem, data):
    choices = [*(("rhs", j) for j in range(problem.m)), *(("cost", i) for i in range(problem.n))]
    parameter = Parameter(*data.draw(st.sampled_from(choices)))
    found = pieces(problem, parameter)
    wholes = [piece.whole for piece in found]
    assert wholes[0].start is wholes[-1].end is None
    assert all(
        a.end == b.start and (a.status, a.line) != (b.status, b.line) for a, b in pairwise(wholes)
    )
    ends = sorted({s.end for piece in found for s in piece.stretches} - {None}) or [Fraction(0)]
    between = [(a + b) / 2 for a, b in pairwise(ends)]
    for t in {
        ends[0] - 99,
        ends[-1] + 99,
        *between,
        *(e + k * HAIR for e in ends for k in (-1, 0, 1)),
    }:
        changed, piece = moved(problem, parameter, t), piece_at(found, t)
        fresh = sagitta.solve(changed)
        assert piece.whole.status == fresh.status
        for each in piece.stretches if piece.whole.line else ():
            assert each.line[0] + each.line[1] * t == fresh.objective
            if (each.start is None or each.start <= t) and (each.end is None or t <= each.end):
                x = [p + q * t for p, q in each.x]
                excess = [row.sign * (row.left_side(x) - row.rhs) for row in changed.constraints]
                assert changed.value_at(x) == fresh.objective and min(excess, default=0) >= 0
                assert not any(excess[j] for j in each.working)


def test_too_much_work_is_refused():
    with pytest.raises(sagitta.InputError, match="too long") as error:
        pieces(sagitta.load("powell:m=100"), Parameter("cost", 0), budget=Budget(0.002))
    assert error.value.code == "limit"


@pytest.mark.sweep
@settings(max_examples=400)
@given(problems(3))
def test_corners_agree_with_a_plain_enumeration(problem):
    form, expected = problem.normal_form, {}
    for rows in combinations(range(problem.m), problem.n):
        square = Matrix([form.normal(j) for j in rows])
        if square.det():
            x = tuple(
                Fraction(int(v.p), int(v.q))
                for v in square.solve(Matrix([form.b[j] for j in rows]))
            )
            r = [row.sign * (row.left_side(x) - row.rhs) for row in problem.constraints]
            if not any(r[j] for j in range(problem.m) if form.equations[j]):
                tight = tuple(j for j in range(problem.m) if not r[j])
                expected[x] = tight, min(r) >= 0, problem.value_at(x)
    found = basic_solutions(problem)
    assert len(found) == len(expected)
    assert {each.x: (each.tight, each.feasible, each.objective) for each in found} == expected


def test_too_many_corners_are_refused_with_the_limit():
    with pytest.raises(sagitta.InputError, match=r"124,750 ways.*limit is 20,000"):
        basic_solutions(sagitta.load("powell:m=500"))


@pytest.mark.sweep
@settings(max_examples=350)
@given(problems(3), rule_sets())
def test_a_range_ends_where_its_price_or_its_point_stops_holding(problem, rules):
    run = sagitta.solve(problem, **rules)
    assume(run.status == "optimal")

    def best(kind, k, t):
        return sagitta.solve(moved(problem, Parameter(kind, k), t)).objective

    for j, each in enumerate(run.ranges["rhs"]):
        now, shown = each["now"], run.shadow_prices[j]
        for side, price, end in (
            (-1, each["price_below"], each["price_below_from"]),
            (1, each["price_above"], each["price_above_to"]),
            (-1, shown, each["from"]),
            (1, shown, each["to"]),
        ):
            step = side * 99 if end is None else end - now
            if price is None:
                assert (step, best("rhs", j, now + side * HAIR)) == (0, None)
                continue
            assert best("rhs", j, now + step) == run.objective + step * price
            further = step + side * HAIR
            assert (best("rhs", j, now + further) == run.objective + further * price) == (
                end is None
            )
    for i, (name, each) in enumerate(run.ranges["costs"].items()):
        for side, room in ((-1, each["decrease"]), (1, each["increase"])):
            step = side * (99 if room is None else room)
            for by, holds in ((step, True), (step + side * HAIR, room is None)):
                assert (
                    best("cost", i, each["now"] + by) == run.objective + by * run.x[name]
                ) == holds


def test_the_report_of_a_textbook_problem():
    text = "max 60d + 30t + 20c; 8d + 6t + c <= 48; 4d + 2t + 1.5c <= 20; 2d + 1.5t + 0.5c <= 8"
    run = sagitta.solve(f"{text}; d, t, c >= 0")
    assert run.reduced_costs == {"d": 0, "t": -5, "c": 0}
    costs = {name: (each["from"], each["to"]) for name, each in run.ranges["costs"].items()}
    assert costs == {"d": (56, 80), "t": (None, 35), "c": (15, Fraction(45, 2))}
    sides = [(each["slack"], each["increase"], each["decrease"]) for each in run.ranges["rhs"][:3]]
    assert sides == [(24, None, 24), (0, 4, 4), (0, 2, Fraction(4, 3))]
    assert run.to_dict()["ranges"]["costs"]["c"]["to"] == "45/2"
    floats = sagitta.solve(f"{text}; d, t, c >= 0", arithmetic="float").to_dict()
    assert floats["ranges"]["costs"]["c"] == pytest.approx(
        {"now": 20, "from": 15, "to": 22.5, "decrease": 5, "increase": 2.5}
    )


def test_bounds_show_as_reduced_costs():
    assert sagitta.solve(
        "max 3x + 2y - z; x + y + z <= 4; x <= 3; z >= 1/2; y >= 0"
    ).reduced_costs == {"x": 1, "y": 0, "z": -3}
    assert sagitta.solve("max 3x + 2y; x + y <= 4; plant: x <= 3; y >= 0").reduced_costs["x"] == 0


@pytest.mark.parametrize("method", ["sagitta", "simplex", "dual"])
def test_a_degenerate_optimum_has_a_price_on_each_side(method):
    sides = sagitta.solve(DEGENERATE, method=method).ranges["rhs"][:3]
    assert [(each["price_below"], each["price_above"]) for each in sides] == [(1, 0)] * 3


@pytest.mark.parametrize(
    ("name", "arithmetic"),
    [("powell:m=7", "exact"), ("powell:m=499", "float"), ("quandt-kuhn:n=250,seed=1", "float")],
)
def test_beyond_exact_work_the_ranges_are_those_of_one_basis(name, arithmetic):
    run = sagitta.solve(name, arithmetic=arithmetic)
    assert not run.sensitivity_ranges.is_whole
    j = next(j for j, price in enumerate(run.shadow_prices) if price)
    each = run.ranges["rhs"][j]
    step = Fraction(float(each["increase"] or 1)) / 2
    changed = moved(run.problem, Parameter("rhs", j), Fraction(float(each["now"])) + step)
    expected = float(run.objective) + float(step) * float(each["price_above"])
    assert sagitta.solve(changed, arithmetic="float").objective == pytest.approx(expected)
