"""The two tasks on integer programs, beyond what every task is tested for."""

from copy import deepcopy

import pytest
from homework import students
from homework.test_own_problems import lost, own
from integer.problems import NAMES, seeded

import sagitta
from sagitta import formats


def on(task, problem):
    return own(task, formats.write_text(sagitta.load(problem)))


@pytest.mark.parametrize("name", NAMES.values())
@pytest.mark.parametrize(
    "rules",
    [{"search": "best"}, {"first_child": "up", "branch_on": "last"}, {"bound": "rounded"}],
    ids=str,
)
def test_any_right_tree_earns_full_marks(name, rules):
    exercise = on("branch", name)
    assert lost(exercise, students.branching(exercise, **rules)) == {}


def test_pruning_too_soon_does_not_stand_in_for_the_rest_of_the_tree():
    exercise = on("branch", NAMES["A"])
    answers = students.perfect(exercise)
    answers["nodes"][2:] = [answers["nodes"][2] | {"fate": "bound"}]
    answers["conclusion"] = [{"x1": "3", "x2": "3", "value": "39"}]
    assert lost(exercise, answers) == {"Subproblem 3": 1, "The rest of the tree": 8}


def test_each_wrong_fate_costs_one_mark():
    exercise = on("branch", NAMES["B"])
    right = students.perfect(exercise)
    for k, record in enumerate(right["nodes"][:4]):
        for fate in {"branched", "incumbent", "infeasible"} - {record["fate"]}:
            answers = deepcopy(right)
            answers["nodes"][k]["fate"] = fate
            assert lost(exercise, answers) == {f"Subproblem {k + 1}": 1}


def test_a_cut_may_be_scaled_or_turned_round_and_another_row_costs_once():
    exercise = on("cuts", NAMES["A"])
    answers = students.perfect(exercise)
    answers["cut"][0] |= {"a1": "-6", "a2": "-4", "relation": ">=", "b": "-30"}
    assert lost(exercise, answers) == {}
    other = {"source": "1", "f1": "1/4", "f2": "3/4", "f": "1/4"}
    other |= {"a1": "7", "a2": "4", "relation": "<=", "b": "35"}
    after = {"x1": "11/3", "x2": "7/3", "value": "41"}
    assert lost(exercise, {"cut": [other], "after": [after]}) == {"The source row": 1}


@pytest.mark.parametrize("task", ["branch", "cuts"])
def test_odd_problems_are_marked_rightly_or_refused_with_a_reason(task):
    marked = 0
    for problem in map(seeded, range(60)):
        try:
            exercise = on(task, problem)
        except sagitta.InputError:
            continue
        assert lost(exercise, students.perfect(exercise)) == {}, problem.name
        marked += 1
    assert marked > 10


def test_a_task_and_a_problem_of_the_other_kind():
    with pytest.raises(sagitta.InputError, match="needs integer variables"):
        on("branch", "workshop")
    with pytest.raises(sagitta.InputError, match="simplex task is for linear programs"):
        on("simplex", NAMES["A"])


@pytest.mark.parametrize(
    ("task", "part", "fields", "step"),
    [
        ("branch", "conclusion", None, "The conclusion"),
        ("cuts", "cut", ["source"], "The source row"),
    ],
)
def test_a_right_answer_with_no_work_is_told_why_it_earns_nothing(task, part, fields, step):
    exercise = on(task, NAMES["A"])
    (right,) = students.perfect(exercise)[part]
    items = exercise.task.mark({part: [{key: right[key] for key in fields or right}]})
    (item,) = (each for each in items if each.step == step)
    assert item.lost and "counts only with" in item.comment[0]
