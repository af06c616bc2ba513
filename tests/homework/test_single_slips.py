"""One slip in a hand-in costs one mark, also where a teacher's problem is very small."""

from fractions import Fraction

import pytest
from homework import cheats
from homework.students import off_by, perfect
from homework.test_fair_marks import cost
from homework.test_own_problems import lost, own

import sagitta
from sagitta.story.text.tree import plain
from sagitta.teaching.tasks.registry import own_exercise, own_spec

SIGNS = "; x1, x2 >= 0"
DIET = "min 2x1 + 3x2; x1 + x2 >= 6; x1 + 2x2 >= 8" + SIGNS
PLANT = "max 3x1 + 5x2; x1 <= 4; 2x2 <= 12; 3x1 + 2x2 <= 18" + SIGNS
WHOLE = "max 8x1 + 5x2; x1 + x2 <= 6; 9x1 + 5x2 <= 45; x1, x2 integer" + SIGNS
SHOP = "max 50t + 40j; cloth: 2t + 3j <= 1000; hours: 1.125t + j <= 2500; t, j >= 0"


def negated(record, *leads):
    return {k: f"-({v})" if k.startswith(leads) else v for k, v in record.items()}


@pytest.mark.parametrize("task", ["simplex", "dual"])
def test_tableaux_of_zeros_earn_nothing(task):
    exercise = own(task, DIET)
    assert cheats.mark_of(exercise.task, cheats.filled_with(lambda: "0", perfect(exercise))) == 0


def test_a_first_tableau_with_a_classmates_right_hand_sides_is_not_followed():
    theirs = perfect(own("simplex", DIET.replace("6", "7").replace("8", "9")))
    assert cheats.mark_of(own("simplex", DIET).task, theirs) == 0


def test_any_wrong_pick_or_number_in_a_tree_costs_once():
    exercise = own("branch", WHOLE)
    answers, tried = perfect(exercise), 0
    for k, node in enumerate(answers["nodes"]):
        slips = [{"x": ", ".join(node["x"].split(", ")[::-1])}] if node.get("x") else []
        if k:
            slips += [{"parent": ""}, {"parent": str(k + 1)}, {"variable": ""}]
            slips += [{"relation": "<=" if node["relation"] == ">=" else ">="}]
            slips += [{"variable": str(3 - int(node["variable"]))}]
        else:
            slips += [{"x": "4, 2"}]
        for slip in (each for each in slips if node | each != node):
            nodes = [each | slip if each is node else each for each in answers["nodes"]]
            assert cost(exercise, answers | {"nodes": nodes}) == 1, (k, slip)
            tried += 1
    assert tried > 30


def test_a_slip_in_the_only_value_of_a_final_tableau_costs_once():
    exercise = own("tableau", "max 5x1 + 2x2; x1 + x2 <= 8; 2x1 + x2 <= 10" + SIGNS)
    answers = perfect(exercise)
    (cells,), (report,) = answers["tableau"], answers["report"]
    cells |= {"1:b": off_by(cells["1:b"]), "z:b": off_by(cells["z:b"], 5)}
    report["x1"] = cells["1:b"]
    assert lost(exercise, answers) == {"The missing value": 1}


@pytest.mark.parametrize(
    ("task", "leads"),
    [
        ("tableau", ["price"]),
        ("tableau", ["z:"]),
        ("tableau", ["z:", "price"]),
        ("sensitivity", ["price"]),
    ],
)
def test_signs_that_are_turned_throughout_are_one_named_slip(task, leads):
    exercise = own(task, PLANT)
    answers = {part: [negated(each[0], *leads)] for part, each in perfect(exercise).items()}
    (slip,) = (item for item in exercise.task.mark(answers) if item.lost)
    assert slip.lost == 1 and "wrong sign throughout" in plain(slip.comment)


def test_slacks_that_are_all_0_may_be_left_empty():
    spec = own_spec("slackness", point=(Fraction(4), Fraction(2)))
    exercise = own_exercise(sagitta.load(DIET), spec)
    answers = perfect(exercise)
    answers["rows"][0] |= {"slack1": "", "slack2": ""}
    assert lost(exercise, answers) == {}


@pytest.mark.parametrize(
    ("right", "typed", "marks"),
    [
        ("1000", "1,000", {}),
        ("1000", "1.000", {}),
        ("1.125t", "1,125t", {}),
        ("50t", "50T", {}),
        ("max 50t", "Max T = 50t", {}),
        ("1000", "1,100", {"The constraint on cloth": 2}),
        (">= 0", "<= 0", {"The signs": 1}),
    ],
)
@pytest.mark.parametrize("between", ["; ", "\n"])
def test_a_model_is_read_by_its_own_numbers_and_names(right, typed, marks, between):
    text = SHOP.replace(right, typed).replace("; ", between)
    assert lost(own("model", SHOP), {"model": [{"text": text}]}) == marks


@pytest.mark.parametrize("task", ["graphical", "simplex"])
@pytest.mark.parametrize(("right", "copied"), [("2x1 + 3", "2.5x1 + 3"), ("3x2", "3.5x2")])
def test_a_cost_that_is_copied_wrongly_costs_once(task, right, copied):
    assert cost(own(task, DIET), perfect(own(task, DIET.replace(right, copied)))) == 1


def test_two_right_hand_sides_of_three_that_are_copied_wrongly_cost_two():
    copied = PLANT.replace("<= 4", "<= 5").replace("18", "19")
    assert cost(own("simplex", PLANT), perfect(own("simplex", copied))) == 2


def test_a_wrong_bound_on_an_infeasible_node_is_named():
    exercise = own("branch", "max 3x1 + x2; 3x1 + 5x2 <= 7; 5x1 + x2 <= 8; x1, x2 integer" + SIGNS)
    answers = perfect(exercise)
    *_, node = (each for each in answers["nodes"] if each["fate"] == "infeasible")
    node["bound"] = off_by(node["bound"], -1)
    (slip,) = (item for item in exercise.task.mark(answers) if item.lost)
    assert slip.lost == 1 and "Round the parent's value" in plain(slip.comment)


@pytest.mark.parametrize(
    "start",
    ["Maximize P\nP = 3p + 2q", "Maximize P, where P = 3p + 2q", "max P = 3p + 2q", "max 3P + 2q"],
)
@pytest.mark.parametrize("row", ["9p + 8q <= 80", "1,125p + q <= 10"])
def test_a_model_may_name_its_objective_like_a_variable_and_scale_a_row(start, row):
    exercise = own("model", "max 3p + 2q; 9p + 8q <= 80; p, q >= 0")
    assert lost(exercise, {"model": [{"text": f"{start}\n{row}\np, q >= 0"}]}) == {}
