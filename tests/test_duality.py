from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from small_problems import problems, rule_sets

import sagitta
from sagitta.arithmetic import workspace
from sagitta.engine.ranging import ranging
from sagitta.model.duality import dual_of, sign_constraints
from sagitta.story.detail import detail_of

WYNDOR = "max 3x1 + 5x2; x1 <= 4; 2x2 <= 12; 3x1 + 2x2 <= 18; x1, x2 >= 0"


def ranges(run):
    """Of the run's own last basis."""
    state = detail_of(run, len(run.record.events) - 1).before
    space = workspace(run.problem.normal_form, run.settings)
    for j in state.working:
        space.add(j)
    return ranging(run, space, list(state.residuals))


def test_the_textbook_dual_and_ranges():
    dual = "min 4y1 + 12y2 + 18y3; y1 + 3y3 >= 3; 2y2 + 2y3 >= 5; y1, y2, y3 >= 0"
    assert dual_of(sagitta.load(WYNDOR)) == sagitta.load(dual)
    found = ranges(sagitta.solve(WYNDOR))
    assert found.right_sides[:3] == [(2, None), (6, 6), (6, 6)]
    assert found.costs == [(3, 4.5), (3, None)]


@settings(max_examples=300)
@given(problems())
def test_strong_duality(problem):
    assume(len(sign_constraints(problem)) < problem.m)
    primal, dual = sagitta.solve(problem), sagitta.solve(dual_of(problem))
    assert primal.objective == dual.objective
    assert "infeasible" in (primal.status, dual.status) or primal.status == "optimal"


@pytest.mark.sweep
@settings(max_examples=200)
@given(problems(3), rule_sets())
def test_prices_and_the_optimum_hold_to_the_ends_of_their_ranges(problem, rules):
    run = sagitta.solve(problem, **rules)
    assume(run.status == "optimal")
    found = ranges(run)

    def moves(leeway):
        down, up = (100 if end is None else end for end in leeway)
        return -down, up

    for j, leeway in enumerate(found.right_sides):
        for move in moves(leeway):
            rows = list(problem.constraints)
            rows[j] = replace(rows[j], rhs=rows[j].rhs + move)
            moved = sagitta.solve(replace(problem, constraints=tuple(rows)))
            assert moved.objective == run.objective + move * run.shadow_prices[j]
    for i, leeway in enumerate(found.costs):
        for move in moves(leeway):
            costs = tuple(c + move * (k == i) for k, c in enumerate(problem.objective))
            changed = replace(problem, objective=costs)
            assert sagitta.solve(changed).objective == changed.value_at(list(run.x.values()))
