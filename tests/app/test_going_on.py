"""From an optimum, any change is followed by a method that suits, to the right answer."""

from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from small_problems import problems, rule_sets, with_typed_slacks
from textbook import TYPED_SLACKS, WYNDOR

import sagitta
from sagitta.app.state import reoptimise
from sagitta.app.state.corner_starts import corner_starts
from sagitta.app.state.editor import EditorState
from sagitta.engine.record import RecordOptions
from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure
from sagitta.model.notation import notation_of
from sagitta.model.slacks import main_rows
from sagitta.stored.links import Link, rules_from, rules_key
from sagitta.story.text.tree import plain


def watched(problem, rules):
    return solve_problem(problem, rules, RecordOptions(measures=True))


@st.composite
def changes(draw, problem):
    number = st.integers(-3, 3).map(str)
    kind = draw(st.sampled_from(["constraint", "variable", "number"]))
    if kind == "constraint":
        left = " ".join(f"{int(draw(number)):+} {name}" for name in problem.variables)
        return reoptimise.with_constraint(
            problem, f"{left} {draw(st.sampled_from(['<=', '>=', '=']))} {draw(number)}"
        )
    if kind == "variable":
        return reoptimise.with_variable(
            problem, "new", draw(number), {j: draw(number) for j in main_rows(problem)}
        )
    j, i = (draw(st.sampled_from([None, *range(size)])) for size in (problem.m, problem.n))
    return reoptimise.with_number(
        problem, j, i, str(reoptimise.number_at(problem, j, i) + draw(st.sampled_from([-2, 1])))
    )


@pytest.mark.sweep
@settings(max_examples=700)
@given(st.one_of(problems(3), with_typed_slacks()), rule_sets(), st.data())
def test_going_on_ends_as_a_fresh_solve_does(problem, rules, data):
    run = watched(problem, configure(**rules))
    assume(run.status == "optimal")
    change = data.draw(changes(problem))
    onward = solve_problem(change.problem, reoptimise.rules_to_go_on(run, change, run.settings))
    fresh = sagitta.solve(change.problem)
    assert (onward.status, onward.objective) == (fresh.status, fresh.objective)


@pytest.mark.parametrize(
    ("method", "place", "then"),
    [
        ("sagitta", (1, None), "sagitta"),
        ("simplex", (1, None), "dual"),
        ("simplex", (None, 0), "simplex"),
        ("dual", (None, 0), "simplex"),
        ("simplex", (2, 0), "dual"),
        ("simplex-on-dual", (1, None), "simplex-on-dual"),
    ],
)
def test_the_method_that_suits(method, place, then):
    run = watched(sagitta.load(WYNDOR), configure(method))
    onward = reoptimise.rules_to_go_on(
        run, reoptimise.with_number(run.problem, *place, "20"), run.settings
    )
    assert (onward.method.name, onward.start) == (then, (2, 3))


@pytest.mark.parametrize("method", ["sagitta", "simplex", "dual"])
def test_a_basis_that_turns_singular_gives_way_to_the_usual_start(method):
    run = watched(sagitta.load(WYNDOR), configure(method))
    change = reoptimise.with_number(run.problem, 2, 0, "0")
    rules = reoptimise.rules_to_go_on(run, change, run.settings)
    assert rules == run.settings
    assert plain(reoptimise.preface(run, change, rules)) == (
        "[3] is now 2 x₂ ≤ 18. The old basis no longer fixes a corner, so this starts afresh."
    )


def basic_variables(problem, rules, book, step=None):
    run = solve_problem(problem, rules)
    return sagitta.Run(problem, rules, run.record, notation=notation_of(book)).state(step).basic


@pytest.mark.parametrize("book", ["plain", "hillier", "winston"])
@pytest.mark.parametrize("method", ["simplex", "dual", "simplex-on-dual"])
@pytest.mark.parametrize(
    "change",
    [
        lambda problem: reoptimise.with_constraint(problem, "x1 + x2 <= 7"),
        lambda problem: reoptimise.with_constraint(problem, "x1 + x2 = 7"),
        lambda problem: reoptimise.with_number(problem, 1, None, "$13"),
        lambda problem: reoptimise.with_number(problem, None, 0, "9"),
        lambda problem: reoptimise.with_variable(problem, "x6", "4", {0: "2", 1: "3"}),
        lambda problem: reoptimise.with_variable(problem, "doors", "4", {0: "2"}),
    ],
)
def test_rows_keep_their_order_and_slacks_their_names(change, method, book):
    run = replace(watched(sagitta.load(WYNDOR), configure(method)), notation=notation_of(book))
    changed = change(run.problem)
    rules = reoptimise.rules_to_go_on(run, changed, run.settings)
    assert rules_from(rules_key(rules)) == rules
    before = basic_variables(run.problem, run.settings, book)
    after = basic_variables(changed.problem, rules, book, 0)
    if method == "simplex-on-dual" and rules.method.name == "simplex":
        assert len(after) == 3  # the tableau is now the problem's own, and no longer its dual's
    else:
        assert after[: len(before)] == before


def test_a_new_variable_cannot_take_a_slacks_name():
    run = replace(watched(sagitta.load(WYNDOR), configure("dual")), notation=notation_of("hillier"))
    with pytest.raises(sagitta.InputError, match="x3 is a slack variable"):
        reoptimise.rules_to_go_on(
            run, reoptimise.with_variable(run.problem, "x3", "1", {}), run.settings
        )


def test_a_start_stays_with_its_problem():
    editor = EditorState()
    editor.open(Link("typed", f"# Wyndor\n{WYNDOR}", settings=configure("simplex")))
    run = watched(editor.loaded.problem, editor.link.settings)
    change = reoptimise.with_constraint(run.problem, "extra: x1 + x2 <= 7")
    editor.go_on(
        change.problem, reoptimise.rules_to_go_on(run, change, run.settings), of_the_dual=False
    )
    assert (
        "# Wyndor" in editor.text
        and "extra" in editor.text
        and editor.link.settings.start == (2, 3)
    )
    assert not editor.elsewhere("km03").settings.start
    editor.undo()
    assert editor.link.settings == configure("simplex")
    editor.start_at([1, 3])
    editor.undo()
    assert not editor.link.settings.start


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "type the constraint"),
        ("x1 + q <= 1", "no variable q"),
        ("x1 x2 <= 1", "linear"),
        ("x1 +", "."),
    ],
)
def test_a_bad_constraint_is_explained(text, words):
    with pytest.raises(sagitta.InputError, match=words):
        reoptimise.with_constraint(sagitta.load(WYNDOR), text)


@pytest.mark.parametrize("text", [WYNDOR, TYPED_SLACKS, "powell:m=40", "shrink-3d"])
def test_each_corner_that_is_offered_starts_there(text):
    problem = sagitta.load(text)
    corners = corner_starts(problem, configure("dual"))
    feasible = sum(corner["feasible"] for corner in corners)
    assert (len(corners), feasible) == {
        WYNDOR: (8, 5),
        TYPED_SLACKS: (8, 5),
        "powell:m=40": (40, 40),
    }.get(text, (len(corners), feasible or None))
    for corner in corners[:10]:
        x = sagitta.solve(problem, method="dual", start=corner["of"], arithmetic="float").state(0).x
        assert x[: len(corner["point"])] == pytest.approx(corner["point"], abs=1e-8)


def test_an_added_equation_that_repeats_an_active_constraint_starts_afresh():
    run = watched(sagitta.load("min x; x >= 0"), configure("simplex"))
    change = reoptimise.with_constraint(run.problem, "x = 0")
    onward = reoptimise.rules_to_go_on(run, change, run.settings)
    assert solve_problem(change.problem, onward).objective == 0
