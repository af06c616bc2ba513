"""Copied or invented work earns little, a slip costs once, and a right answer loses nothing."""

import re
from fractions import Fraction
from itertools import product

import pytest
from homework import cheats, students
from homework.students import perfect
from homework.test_tasks import exercise_for, in_book, lost

from sagitta.story.text.tree import plain
from sagitta.teaching.answers.marker import read_answer
from sagitta.teaching.tasks.registry import STARTS, TASKS

KINDS = [*((task, None) for task in TASKS), *(("simplex", start) for start in STARTS)]


def cost(exercise, answers):
    return sum(lost(exercise, answers).values())


@pytest.mark.sweep
@pytest.mark.parametrize(("task", "start"), KINDS)
def test_copied_or_invented_work_averages_under_30_percent(task, start):
    exercises = [exercise_for(task, start=start, seed=seed) for seed in range(1, 5)]
    shares = cheats.mean_shares([(each.task, perfect(each)) for each in exercises])
    assert len(shares) >= 6 and max(shares.values()) < 0.3, shares


@pytest.mark.parametrize("seed", range(1, 5))
def test_work_that_follows_from_invented_intercepts_earns_little(seed):
    exercise = exercise_for("graphical", seed=seed)
    (lines,), (c1, c2) = perfect(exercise)["lines"], exercise.problem.objective
    corners = [
        {"x1": str(x), "x2": str(y), "objective": str(c1 * x + c2 * y)}
        for x, y in ((0, 0), (1, 0), (0, 1))
    ]
    best = max(corners, key=lambda corner: int(corner["objective"]))
    answers = {
        "lines": [{key: text if key.endswith("side") else "1" for key, text in lines.items()}],
        "corners": corners,
        "conclusion": [best | {"verdict": "optimal", "value": best["objective"]}],
    }
    assert cost(exercise, answers) > 0.7 * exercise.task.out_of


@pytest.mark.parametrize("seed", range(1, 5))
def test_a_dropped_sign_does_not_stand_in_for_pivots(seed):
    exercise = exercise_for("simplex", seed=seed, variables=3)
    task = exercise.task
    honest = {"tableaux": perfect(exercise)["tableaux"][:2]}
    stopped = [
        students.with_a_slip(task, 1, -1, column, abs)
        for column, entry in enumerate(task.path[1].goal[:-1])
        if entry < 0
    ]
    assert stopped
    for answers in stopped:
        assert cost(exercise, answers) >= (
            cost(exercise, honest) if len(answers["tableaux"]) == 2 else 1
        )


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("task", "start"), [kind for kind in KINDS if kind[0] in ("simplex", "dual")]
)
def test_a_slip_in_any_cell_costs_once_if_the_work_goes_on_as_far(task, start):
    exercise = exercise_for(task, start=start)
    path, tried = exercise.task.path, 0
    for index, row in product(range(len(path)), range(len(path[0].rows) + 1)):
        for column in (*path[index].nonbasic, -1):
            answers = students.with_a_slip(
                exercise.task, index, row, column, lambda entry: entry + Fraction(1, 7)
            )
            if answers and len(answers["tableaux"]) == len(path):
                assert cost(exercise, answers) <= 1, (index, row, column)
                tried += cost(exercise, answers)
    assert tried > 10


@pytest.mark.parametrize(
    ("typed", "same"),
    [
        ("6 1/4 - 1/4M", "25/4 - M/4"),
        ("-1/4M + 6,25", "25/4 - M/4"),
        ("3.3333333333333335", "10/3"),
        ("0.30000000000000004", "3/10"),
        ("$1100", "1100"),
    ],
)
def test_a_right_number_is_right_however_it_is_written(typed, same):
    assert read_answer(typed).fits(read_answer(same).value)
    assert not read_answer(typed).fits(read_answer(same).value + Fraction(1, 50))


def in_decimals(answers, write):
    def rewritten(key, text):
        if key in cheats.MENUS or not re.fullmatch(r"[-\d/, ]+", text):
            return text
        return ", ".join(write(float(Fraction(entry))) for entry in text.split(","))

    return {
        part: [{key: rewritten(key, text) for key, text in record.items()} for record in records]
        for part, records in answers.items()
    }


@pytest.mark.parametrize("task", TASKS)
@pytest.mark.parametrize(
    "write",
    [repr, "{:.2f}".format, lambda v: f"{v:.2f}".replace(".", ",")],
    ids=["floats", "two places", "decimal commas"],
)
def test_a_whole_hand_in_may_be_in_decimals(task, write):
    for seed in (1, 2, 3):
        exercise = exercise_for(task, seed=seed)
        assert lost(exercise, in_decimals(perfect(exercise), write)) == {}


@pytest.mark.parametrize("seed", range(1, 9))
def test_a_conclusion_may_be_copied_from_accepted_decimals(seed):
    exercise = in_book(exercise_for("simplex", seed=seed, variables=3), "taha")
    answers = in_decimals(perfect(exercise), "{:.2f}".format)
    last, (conclusion,) = answers["tableaux"][-1], answers["conclusion"]
    # The last digit of work in decimals may be one off.
    last["z:b"] = conclusion["value"] = f"{float(last['z:b']) + 0.0051:.3f}"
    assert lost(exercise, answers) == {}


@pytest.mark.parametrize("seed", range(1, 4))
def test_a_tableaus_signs_in_a_dictionary_are_one_named_slip(seed):
    exercise = exercise_for("simplex", seed=seed)
    answers = perfect(in_book(exercise, "taha"))
    (slip,) = (item for item in in_book(exercise, "chvatal").task.mark(answers) if item.lost)
    assert slip.lost == 1 and "These are a tableau's signs" in plain(slip.comment)


def test_an_empty_price_is_0():
    exercise = exercise_for("sensitivity")
    (report,) = perfect(exercise)["report"]
    zeros = {key: "" for key, text in report.items() if key.startswith("price") and text == "0"}
    assert zeros and lost(exercise, {"report": [report | zeros]}) == {}
