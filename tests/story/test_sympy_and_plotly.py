"""`run.state`, `run.figure` and the lines of “Check this step”, which are run here."""

import numpy as np
import plotly.graph_objects as go
import pytest
import sympy
from hypothesis import given, settings
from known import LINEAR, PIVOTING
from small_problems import problems, rule_sets
from textbook import RADIATION, SIGNS, TYPED_SLACKS

import sagitta
from sagitta.story.detail import with_detail
from sagitta.story.picture.composition import picture_of
from sagitta.story.player_data import player_data_for
from sagitta.story.text import scores
from sagitta.story.text.rule_scores import rule_score

SMALL = [name for name, example in LINEAR.items() if example.problem.n <= 4]


def same(found, expected):
    return np.allclose(
        *(np.array(v, dtype=object).astype(float).ravel() for v in (found, expected))
    )


def same_scores(found, choice, first):
    expected = {j + first: scores.score(choice, j) for j in choice.candidates.tolist()}
    finite = [j for j, value in expected.items() if abs(value) != np.inf]
    return found.keys() == expected.keys() and same(
        [found[j] for j in finite], [expected[j] for j in finite]
    )


def assert_checks_agree(run):
    story = player_data_for([run])["stories"][0]
    details = with_detail(run, range(len(story["kinds"]))).record.details
    for frame in story["frames"]:
        names, step = {}, frame["position"] // 2
        exec(f"{story['check']}\n{frame['check']}", names)
        ray = frame["position"] and not frame["position"] % 2 and story["kinds"][step - 1] == "ray"
        state = run.state(step - bool(ray))
        move = details[step].move if frame["position"] % 2 else None
        if "tableau" in state:
            assert same(names["tableau"], state.tableau[:-1, :])
            if move and move.kind in ("pivot", "dual-pivot"):
                assert same_scores(names["ratios"], move.ratio, 0)
            continue
        assert all(same(names[key], state[key]) for key in "xyd")
        if move and rule_score(move.choice.rule):  # a rule's memory cannot be worked out again
            assert names["scores"].keys() == {j + 1 for j in move.choice.candidates.tolist()}
        elif move and move.choice.rule != "lawson-hanson":
            assert same_scores(names["scores"], move.choice, 1)
        if move and move.ratio:
            assert same_scores(names["ratios"], move.ratio, 1)


@pytest.mark.sweep
@pytest.mark.parametrize("method", PIVOTING)
@pytest.mark.parametrize("name", [*SMALL, "powell:m=7"])
def test_the_lines_of_sympy_recompute_each_step(name, method):
    assert_checks_agree(sagitta.solve(name, method=method))


@pytest.mark.sweep
@settings(max_examples=120)
@given(problems(3), rule_sets())
def test_the_same_under_any_rules(problem, rules):
    assert_checks_agree(sagitta.solve(problem, **rules))


def test_no_name_of_the_users_gets_into_the_code():
    story = player_data_for([sagitta.solve('max "import os"; hazard: "import os" <= 1')])[
        "stories"
    ][0]
    code = story["check"] + "".join(frame["check"] for frame in story["frames"])
    assert "import os" not in code and "hazard" not in code


def test_a_state_is_sympy_where_the_run_is_exact():
    run = sagitta.solve("roof-3d")
    state = run.state(2)
    assert state.working == [3, 4] and state.x == sympy.Matrix([-1, -1, 3])
    assert state.A_B * state.y - sympy.Matrix([0, 0, -1]) == state["d"]
    assert run.state(0).A_B.shape == (3, 0) and run.state().x[2] == sympy.Rational(8, 3)
    assert sagitta.solve("powell:m=7").state(1).x.has(sympy.cos)
    assert sagitta.solve("roof-3d", arithmetic="float").state(2).x == pytest.approx([-1, -1, 3])
    simplex = sagitta.solve("workshop", method="simplex").state()
    assert simplex.tableau[-1, :] == sympy.Matrix([[0, 0, 5, 25, 0, 340]])
    assert simplex.basic == ["tables", "chairs", "s₃"]
    for step in (-1, 6, 1.5):
        with pytest.raises(sagitta.InputError, match="from 0 to 5"):
            run.state(step)


@pytest.mark.parametrize(
    "name", ["workshop", "roof-3d", "no-feasible-point", "unbounded-2d", "min x; x >= 1"]
)
def test_a_figure_has_the_players_marks_and_key(name):
    run = sagitta.solve(name)
    show = player_data_for([run])
    story = show["stories"][0]
    for frame in (frame for frame in story["frames"] if not frame["position"] % 2):
        figure = run.figure(frame["position"] // 2)
        picture = picture_of(show["stage"], story, frame, close=False)
        styles = {mark["style"] for mark in picture.marks} - {"axis", "tick", "grid"}
        styles |= {picture.roles[j - 1] for j in picture.tags()}
        assert isinstance(figure, go.Figure) and {trace.meta for trace in figure.data} == styles
        key = {trace.name for trace in figure.data if trace.showlegend}
        assert key == {words for style, words in story["key"].items() if style in styles}
    point = next(trace for trace in run.figure().data if trace.meta == "point")
    assert point.x == pytest.approx([float(run.state().x[0])])


@pytest.mark.parametrize(("name", "kind"), [("lp4", "bar"), ("andrus:n=150", "scatter")])
def test_more_variables_give_a_chart(name, kind):
    assert {trace.type for trace in sagitta.solve(name).figure().data} == {kind}


@pytest.mark.parametrize("start", ["big-m", "x0"])
@pytest.mark.parametrize("problem", [RADIATION, SIGNS, TYPED_SLACKS, "no-feasible-point"])
def test_the_lines_of_sympy_follow_every_start(problem, start):
    assert_checks_agree(sagitta.solve(problem, method="simplex", phase_one=start))
