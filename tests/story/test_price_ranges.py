"""Every price, reduced cost and range that is shown, held against solving again at its ends."""

import csv
import io
import random
from dataclasses import replace
from fractions import Fraction
from math import inf

import pytest

import sagitta
from sagitta.engine import sensitivity
from sagitta.engine.parametric import Parameter, pieces
from sagitta.export.tables import report_csv
from sagitta.model.problem import Constraint, Problem, terms_of
from sagitta.story.tables import sensitivity_report
from sagitta.story.text.tree import plain
from sagitta.story.what_if import sentence_at, what_ifs
from sagitta.teaching.lessons.facts import OF_RUN

SQUARE = "max x + y; x <= 1; y <= 1; x + y <= 2; x, y >= 0"
HAIR, FAR = Fraction(1, 1000), 50


def degenerate_run(seed, **rules):
    """Most constraints pass through one point, and the objective is made of their normals."""
    dice = random.Random(seed)
    n = dice.randint(2, 3)
    point = [dice.choice([0, 0, 1, 2]) for _ in range(n)]
    rows, costs = [], [0] * n
    for _ in range(n + 2):
        a = [dice.randint(-1, 3) for _ in range(n)]
        relation, gap = dice.choice([("<=", 0), ("<=", 0), (">=", 0), ("=", 0), ("<=", 2)])
        b = sum(u * v for u, v in zip(a, point, strict=True)) + gap
        rows.append(Constraint(terms_of(map(Fraction, a)), relation, Fraction(b)))
        weight = 0 if gap else dice.randint(0, 2) * (-1 if relation == ">=" else 1)
        costs = [c + weight * v for c, v in zip(costs, a, strict=True)]
    for i in range(n):
        a, relation = dice.choice([(1, ">="), (1, ">="), (2, ">="), (-1, "<=")])
        rows.append(Constraint(((i, Fraction(a)),), relation, Fraction(0)))
        costs[i] -= 0 if point[i] else dice.randint(0, 2)
    sense, sign = dice.choice([("max", 1), ("min", -1)])
    names, objective = tuple("xyz"[:n]), tuple(Fraction(sign * c) for c in costs)
    method = ("sagitta", "simplex", "dual", "simplex-on-dual")[seed % 4]
    return sagitta.solve(Problem(names, objective, tuple(rows), sense), method=method, **rules)


def holds(run, kind, k, rate, step):
    """Whether the optimum changes by rate · step. With no rate, whether there is none."""
    problem = run.problem
    rows, costs = list(problem.constraints), list(problem.objective)
    if kind == "rhs":
        rows[k] = replace(rows[k], rhs=rows[k].rhs + step)
    else:
        costs[k] += step
    best = sagitta.solve(
        replace(problem, constraints=tuple(rows), objective=tuple(costs))
    ).objective
    if best is None or rate is None:
        return best is rate
    return float(best) == pytest.approx(float(run.objective + rate * step), abs=1e-9)


def check_side(run, kind, k, rate, way, room, *, is_whole=True):
    if room is None:
        assert holds(run, kind, k, rate, way * FAR)
        return
    room = Fraction(room).limit_denominator(10**6)
    assert not room or holds(run, kind, k, rate, way * room)
    if is_whole:
        assert not holds(run, kind, k, rate, way * (room + HAIR))


def check_ranges(run):
    found, whole = run.ranges, {"is_whole": not run.ranges["one_basis"]}
    for j, (price, each) in enumerate(zip(run.shadow_prices, found["rhs"], strict=True)):
        for way, room, own, end in (
            (-1, each["decrease"], each["price_below"], each["price_below_from"]),
            (1, each["increase"], each["price_above"], each["price_above_to"]),
        ):
            check_side(run, "rhs", j, price, way, room, **whole)
            if own is not None:
                reach = None if end is None else abs(end - each["now"])
                assert reach != 0
                check_side(run, "rhs", j, own, way, reach, **whole)
            elif not found["one_basis"]:
                assert holds(run, "rhs", j, None, way * HAIR)
    for i, (name, each) in enumerate(found["costs"].items()):
        check_side(run, "cost", i, run.x[name], -1, each["decrease"], **whole)
        check_side(run, "cost", i, run.x[name], 1, each["increase"], **whole)


def csv_tables(run):
    tables = report_csv(run).text.lstrip("\ufeff").replace("\r", "").split("\n\n")
    return [list(csv.DictReader(io.StringIO(each))) for each in tables]


def test_a_price_that_only_holds_going_down_has_no_allowable_increase():
    run = sagitta.solve(SQUARE)
    assert run.shadow_prices[2] == 1
    assert run.to_dict()["ranges"]["rhs"][2] == {
        **{"now": "2", "from": "0", "to": "2", "decrease": "2", "increase": "0", "slack": "0"},
        **{"price_below": "1", "price_below_from": "0"},
        **{"price_above": "0", "price_above_to": None},
    }
    row = csv_tables(run)[1][2]
    assert [row[key] for key in ("shadow price", "allowable increase")] == ["1", "0"]
    assert [row[key] for key in ("price going up", "increase at price going up")] == ["0", "1E+30"]
    assert (OF_RUN["increase"](run)[3], OF_RUN["decrease"](run)[3]) == (0, 2)
    cells = sensitivity_report.report(run)[1]["rows"][2]["cells"]
    assert [plain(each) for each in cells[3:]] == ["0", "1", "2", "∞", "2"]


@pytest.mark.sweep
@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize("one_basis", [False, True])
def test_each_price_and_point_holds_to_the_ends_of_its_range(arithmetic, one_basis, monkeypatch):
    if one_basis:
        monkeypatch.setattr(sensitivity, "EXACT_SECONDS", 0)
    runs = [degenerate_run(seed, arithmetic=arithmetic) for seed in range(16)]
    for run in runs:
        assert run.ranges["one_basis"] == one_basis
        check_ranges(run)
    sides = [each for run in runs for each in run.ranges["rhs"]]
    assert sum(each["price_below"] != each["price_above"] for each in sides) > len(runs)


@pytest.mark.sweep
def test_reduced_costs_are_what_moving_a_variables_bound_does():
    differing = 0
    for run in map(degenerate_run, range(40)):
        first = run.problem.m - run.problem.n
        if any(len(row.terms) == 1 for row in run.problem.constraints[:first]):
            continue  # a second bound
        for i, row in enumerate(csv_tables(run)[0]):
            ((_, a),) = run.problem.constraints[first + i].terms
            sides = {1: row["reduced cost going up"], -1: row["reduced cost going down"]}
            differing += sides[1] != sides[-1]
            for way, cell in sides.items():
                rate = None if cell == "infeasible" else float(cell) / a
                assert holds(run, "rhs", first + i, rate, a * way * HAIR)
    assert differing > 10


def test_the_headline_of_one_basis_states_no_price_that_has_no_room(monkeypatch):
    monkeypatch.setattr(sensitivity, "EXACT_SECONDS", 0)
    assert "worth" not in plain(sensitivity_report.headline(sagitta.solve(SQUARE)))


DEMAND = "max 40x + 30y; x + y <= 10; order: y >= 2; x, y >= 0"


@pytest.mark.parametrize(
    ("text", "t", "said"),
    [
        (DEMAND, 2, "One more unit of order loses 10, up to 10."),
        (DEMAND, Fraction(19, 2), "More of order loses 10 a unit, but only up to 10."),
        (
            DEMAND,
            10,
            "Any more of order leaves no feasible point. Less of it is worth 10 a unit, down to 0.",
        ),
        (
            DEMAND,
            0,
            "One more unit of order loses 10, up to 10. "
            "Less of it makes no difference, however much less.",
        ),
        (DEMAND, 11, "While it is more than 10, the problem is infeasible."),
        (
            "max x; x <= 4; a: x <= 3; x >= 0",
            0,
            "One more unit of a is worth 1, up to 4. Any less of it leaves no feasible point.",
        ),
        ("max x; x = 4; a: 2x = 8", 8, "Only this value has an optimum."),
        ("max y; x = 4; a: 2x = 8", 8, "Only this value is feasible."),
        ("max y; x >= 4; a: x <= 8", 4, "While it is 4 or more, the problem is unbounded."),
    ],
)
def test_what_if_says_what_holds_on_each_side(text, t, said):
    run, row = sagitta.solve(text), Parameter("rhs", 1)
    assert plain(sentence_at(run.problem, row, pieces(run.problem, row), t)) == said
    curve = what_ifs(run, "rhs:2")["curves"]["rhs:2"]
    if str(t) in curve["ends"]:
        assert plain(curve["breakpoints"][curve["ends"].index(str(t))]) == said


def test_a_plan_that_is_best_for_one_cost_only_says_so():
    problem = sagitta.load(SQUARE)
    assert plain(sensitivity_report.plan_stays(problem, 0, 1, 1)).endswith("earns exactly 1.")
    assert plain(sensitivity_report.plan_stays(problem, 0, 1, inf)).endswith("earns 1 or more.")
