import re

import pytest
from sympy import Matrix, Rational, Symbol, eye, parse_expr

import sagitta
from sagitta.story.player_data import player_data_for
from sagitta.story.text.tree import plain

PLAIN = str.maketrans("₁₂₃−", "123-")
CUBE = "max 4a + 2b + c; a <= 5; 4a + b <= 25; 8a + 4b + c <= 125; a, b, c >= 0"
CYCLING = """max 10a - 57b - 9c - 24d
a/2 - 11b/2 - 5c/2 + 9d <= 0; a/2 - 3b/2 - c/2 + d <= 0; a <= 1; a, b, c, d >= 0"""


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize(
    ("rule", "pivots"), [("dantzig", 7), ("least-index", 5), ("greatest-improvement", 1)]
)
def test_the_cube(rule, pivots, arithmetic):
    run = sagitta.solve(CUBE, method="simplex", enter=rule, arithmetic=arithmetic)
    assert (run.iterations, run.objective) == (pivots, 125)


@pytest.mark.parametrize("n", range(1, 9))
def test_dantzig_visits_every_vertex(n):
    assert sagitta.solve(f"klee-minty-cube:n={n}", method="simplex").iterations == 2**n - 1


def test_a_cycle_of_six_and_two_ways_out():
    run = sagitta.solve(CYCLING, method="simplex", guard=False)
    assert (run.status, run.iterations, run.certified) == ("cycle", 6, False)
    assert sagitta.solve(CYCLING, method="simplex", enter="least-index", guard=False).objective == 1
    guarded = sagitta.solve(CYCLING, method="simplex")
    assert guarded.objective == 1
    assert guarded.to_dict()["guard_fired"]


@pytest.mark.parametrize(
    ("method", "rule"), [("simplex", "normalised"), ("sagitta", "greatest-improvement")]
)
def test_a_missing_rule_is_refused_by_name(method, rule):
    with pytest.raises(sagitta.InputError, match=rule):
        sagitta.solve("km03", method=method, enter=rule)


def afresh(problem, names):
    """B⁻¹[A | I | b] and z − c by SymPy, for max cᵀx, Ax ≤ b, x ≥ 0 and these basic variables."""
    rows = [row for row in problem.constraints if row.relation == "<="]
    a = Matrix([[dict(row.terms).get(i, 0) for i in range(problem.n)] for row in rows])
    whole = a.row_join(eye(len(rows))).row_join(Matrix([row.rhs for row in rows]))
    costs = Matrix([[*problem.objective, *[0] * (len(rows) + 1)]])
    columns = [*problem.variables, *(f"s{'₁₂₃'[j]}" for j in range(len(rows)))]
    basis = [columns.index(name) for name in names]
    body = whole[:, basis].inv() * whole
    return columns, body.col_join(costs[:, basis] * body - costs)


@pytest.mark.parametrize("rule", ["dantzig", "least-index", "steepest-edge"])
@pytest.mark.parametrize("text", [CUBE, CYCLING])
def test_every_entry_of_every_tableau_and_dictionary(text, rule):
    def entry(cell):
        return Rational(plain(cell).replace("−", "-"))

    run = sagitta.solve(text, method="simplex", enter=rule)
    for frame in player_data_for([run], every_layout=True)["stories"][0]["frames"]:
        dictionary, tableau = frame["state"][0], frame["layouts"]["tableau"]["state"][0]
        basic = [plain(row["cells"][0]) for row in tableau["rows"][:-1]]
        columns, expected = afresh(run.problem, basic)
        assert [plain(name) for name in tableau["head"][1 : len(columns) + 1]] == columns
        shown = [row["cells"][1 : len(columns) + 2] for row in tableau["rows"]]
        assert Matrix([[entry(cell) for cell in row] for row in shown]) == expected
        symbols = Matrix([Symbol(name.translate(PLAIN)) for name in columns])
        nonbasic = [k for k, name in enumerate(columns) if name not in basic]
        for k, row in enumerate(dictionary["rows"]):
            written = " ".join(map(plain, row["cells"][1 : len(nonbasic) + 2])).translate(PLAIN)
            found = parse_expr(re.sub(r"(\d) ([a-z])", r"\1*\2", written))
            assert found == expected[k, -1] - sum(expected[k, j] * symbols[j] for j in nonbasic)
