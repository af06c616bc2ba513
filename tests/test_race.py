"""`sagitta.compare`, the race behind it, and what a notebook shows."""

import json

import pytest
from known import ROOT
from scipy.optimize import linprog

import sagitta
from sagitta import InputError
from sagitta.catalogue import ranges
from sagitta.engine.progress import unwatched
from sagitta.engine.race import race
from sagitta.export.race import race_csv
from sagitta.methods.registry import configure

RULES = {
    "Dantzig": {"method": "simplex"},
    "Bland": {"method": "simplex", "enter": "bland"},
    "<b>mine": {"method": "simplex", "enter": lambda c: c.gain * c.step},
}


def test_the_table_has_a_row_for_each_run_with_cycles_apart():
    found = sagitta.compare(["beale", "klee-minty-cube:n=3..4"], RULES)
    table = found.table
    assert list(table) == ["problem", "rule", "status", "iterations", "degenerate", "cycled"]
    assert table["iterations"].tolist() == [run.iterations for run in found.runs]
    assert table["iterations"].tolist()[3:] == [7, 5, 1, 15, 9, 1]
    assert table["cycled"].tolist() == [True] + [False] * 8
    assert table["degenerate"].tolist()[:2] == [10, 4] and not table["degenerate"][3:].any()
    assert repr(found.worst("Dantzig")) == "<Comparison of Dantzig, Bland on beale>"
    assert "<b>mine" not in found._repr_html_() + found.figure().to_json()


def test_the_charts_count_wins_and_point_at_the_largest():
    found = sagitta.compare("random:n=4..6,m=5,seed=1..5", RULES)
    counts = found.table["iterations"].to_numpy().reshape(-1, 3)
    grid, cells = found.figure("wins").data
    for problem, winner, loser in cells.customdata:
        margins = counts[:, loser] - counts[:, winner]
        assert (grid.z[winner][loser], margins[problem]) == ((margins > 0).sum(), margins.max())
    assert found.figure().data[0].y == pytest.approx(counts[:, 0].reshape(3, 5).mean(axis=1))
    assert found.figure("spread").data[3].x == tuple(counts[:, 1])
    worst = found.worst("Bland")
    lost = worst.runs[0].iterations - worst.runs[1].iterations
    assert lost == (counts[:, 1] - counts.min(axis=1)).max() > 0
    assert "<iframe" in worst._repr_html_()


def test_a_rule_that_cannot_run_sits_out():
    rules = {"from outside": {"method": "simplex", "start": [2, 3]}, "usual": {}}
    found = sagitta.compare("max x + y; x + y <= 3; x <= 2; y <= 2; x, y >= 0", rules)
    assert found.table["status"].tolist() == ["refused", "optimal"] and found.runs[0] is None


def test_a_stopped_race_keeps_the_problems_that_it_has_done():
    names = ranges.members("random:n=3,m=3,seed=1..4")
    found = race(names, [configure()], lambda words, share: "stop" if share > 0.6 else None)
    assert found.problems == names[:2] and all(row[0].is_unaided for row in found.outcomes)


@pytest.mark.parametrize(
    ("problems", "words"),
    [
        ("random:seed=5..1", "ends before it starts"),
        ("random:seed=1...5", "no range"),
        ("random:n=1..999999999", "1,000 is the most"),
        ("random:n=499..501", "from 1 to 500"),
        ("random:sead=1..2", "no parameter 'sead'"),
        ([], "needs a problem"),
    ],
)
def test_bad_problems_are_refused(problems, words):
    with pytest.raises(InputError, match=words):
        sagitta.compare(problems, RULES)


def test_a_problem_gives_its_arrays_and_its_dual_and_shows_as_mathematics():
    problem = sagitta.load(
        "max 3x_a - y/2 + z; wood: x_a + y <= 4; x_a - z >= -1; y + z = 2; x_a >= 0; y <= 0; z <= 5"
    )
    optimum = sagitta.solve(problem).objective
    assert -linprog(**problem.arrays()).fun == pytest.approx(optimum)
    assert sagitta.solve(problem.dual()).objective == optimum
    assert sagitta.solve(problem).problem._repr_latex_().startswith("$$\\begin{array}")
    assert all(part in problem._repr_latex_() for part in ("\\max", "\\frac{1}{2}", "wood"))
    named = sagitta.load("workshop")
    assert named == sagitta.catalogue.load("workshop") != problem


def test_the_sensitivity_report_shows_as_tables():
    report = sagitta.solve("wyndor").ranges
    assert report["rhs"][1]["increase"] == 6
    assert report._repr_html_().count("<table>") == 2 and "<td>3/2</td>" in report._repr_html_()


def test_the_example_notebook_runs():
    notebook = json.loads((ROOT / "examples/your-own-rule.ipynb").read_text(encoding="utf-8"))
    names, shown = {}, []
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            *lines, last = cell["source"]
            exec("".join(lines), names)
            value = eval(last, names)
            shown.append(getattr(value, "_repr_latex_", None) or value._repr_html_)
    pages = [show() for show in shown]
    assert len(pages) == 7 and all(pages) and "<iframe" in pages[-2]
    mine, rival = names["worst"].runs
    assert mine.iterations > rival.iterations


def test_a_rules_label_is_no_formula_in_the_csv():
    results = race(["workshop"], [configure("simplex")], unwatched)
    assert ",'=gain*step,optimal," in race_csv(results, ["=gain*step"], unwatched).text
