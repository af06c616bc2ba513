"""Every task on a teacher's own problem, against the real solver."""

import random
import re
from dataclasses import replace
from fractions import Fraction

import pytest
from homework.cheats import mark_of, mean_shares
from homework.students import off_by, perfect, with_a_slip

import sagitta
from sagitta.methods.registry import configure
from sagitta.model.notation import BOOKS, notation_of
from sagitta.story.text.tree import plain
from sagitta.teaching import forms
from sagitta.teaching.homework.parts import Homework, HomeworkPart
from sagitta.teaching.homework.roster import read_roster
from sagitta.teaching.homework.setting import assign
from sagitta.teaching.tasks.registry import TASKS, own_exercise, own_spec

FOUR = """max 12a + 9b + 15c + 10d
clay: 2a + b + 3c + 2d <= 48
kiln: a + 2b + 2c + d <= 36
glaze: 3a + 2b + c + 4d <= 60
a, b, c, d >= 0"""
LARGEST = """max 5a + 4b + 6c + 3d + 7e + 2f + 8g + h
2a + b + 3c + d + 4e + f + 5g + h <= 60; a + 2b + c + 3d + e + 2f + g + 4h <= 50
3a + b + 2c + d + 2e + f + 3g + h <= 55; a + b + c + d + e + f + g + h <= 24
a + c + e + g <= 15; 2b + 3d + f + 2g <= 31; a, b, c, d, e, f, g, h >= 0"""
ODD = {
    "four": FOUR,
    "largest": LARGEST,
    "decimals": "max profit = 2.5 buns + 1.2 cakes + 7; buns >= 0;"
    " 0.5 buns + cakes <= 9; buns - cakes <= 3; cakes >= 0",
    "mixed": "min 2x + 3y; x + y >= 6; x - 2y = 0; -x - y >= -20; x, y >= 0",
    "negative": "max x + 2y; -x - y <= -2; x + 3y <= 9; x - y <= 3; x, y >= 0",
    "signs": "max 2u - v; u + v <= 4; u - 2v <= 9; u >= -3; v <= 0",
    "bound": "min 3x + y; x >= 2; x + y >= 5; y <= 2x; y >= 0",
    "slacks": "max 3x + 2y; x + y + s = 4; 2x + y + t = 6; x, y, s, t >= 0",
}
CUBE = """max 8a + 4b + 2c + d; a <= 5; 4a + b <= 25; 8a + 4b + c <= 125
16a + 8b + 4c + d <= 625; a, b, c, d >= 0"""
WHOLE = "max 8x + 5y; 2x + 3y <= 17; 9x + 5y <= 46; x, y >= 0; x, y integer"
DIET = "min 4x + 5y + 3z; 2x + y + z >= 10; x + 3y + z >= 12; x + y + z <= 20; x, y, z >= 0"


def own(task, text, book="winston", **rules):
    settings = configure(TASKS[task].method or "sagitta", **rules)
    return own_exercise(sagitta.load(text), own_spec(task, settings, notation_of(book)))


def lost(exercise, answers):
    return {item.step: item.lost for item in exercise.task.mark(answers) if item.lost}


@pytest.mark.parametrize("name", ODD)
@pytest.mark.parametrize(
    "task", [task for task in TASKS if task not in ("dual", "free", "branch", "cuts")]
)
def test_the_solvers_work_gets_full_marks_and_no_work_none(task, name):
    if task == "graphical" and sagitta.load(ODD[name]).n != 2:
        with pytest.raises(sagitta.InputError, match="needs 2 variables"):
            own(task, ODD[name])
        return
    exercise = own(task, ODD[name])
    assert lost(exercise, perfect(exercise)) == {}
    assert mark_of(exercise.task, {}) == 0
    assert forms.to_practise(exercise)["key"]


@pytest.mark.parametrize("book", BOOKS)
@pytest.mark.parametrize("start", ["two-phase", "big-m", "x0"])
def test_each_start_in_each_book(book, start):
    exercise = own("simplex", ODD["negative"], book, phase_one=start)
    assert lost(exercise, perfect(exercise)) == {}


@pytest.mark.parametrize(
    "rules",
    [
        *({"enter": rule} for rule in ("bland", "steepest-edge", "greatest-improvement", "devex")),
        *({"enter": rule} for rule in ("zadeh", "cunningham", "shortest", "=step")),
        {"ties": "lexicographic"},
        {"basis": "b,s1,s3"},
    ],
    ids=str,
)
def test_the_teachers_rule_is_the_one_that_counts(rules):
    exercise, usual = own("simplex", FOUR, **rules), own("simplex", FOUR)
    assert lost(exercise, perfect(exercise)) == {}
    steps = [sagitta.solve(FOUR, method="simplex", **each).steps for each in (rules, {})]
    assert bool(lost(exercise, perfect(usual))) == (steps[0] != steps[1])


@pytest.mark.parametrize("rules", [{}, {"enter": "bland"}, {"enter": "steepest-edge"}], ids=str)
@pytest.mark.parametrize("text", [DIET, ODD["mixed"]])
def test_the_dual_simplex_method(text, rules):
    exercise = own("dual", text, **rules)
    assert lost(exercise, perfect(exercise)) == {}


def test_sagitta_from_a_start_under_other_letters():
    exercise = own("sagitta", "km02", options="snnns", start="1")
    assert lost(exercise, perfect(exercise)) == {}
    assert "Start with [1]" in plain(exercise.words[0])


def test_blands_rule_settles_a_tie_that_is_otherwise_free():
    text = "max 2x + y; x + y <= 4; 2x <= 8; y <= 3; x, y >= 0"
    free, bland = own("simplex", text), own("simplex", text, enter="bland")
    assert free.task.path[0].blocking(0) == [2, 3] and bland.task.path[0].blocking(0) == [2]


def test_a_free_variable_is_split_and_the_student_is_told():
    words = plain(own("simplex", ODD["signs"]).words[0])
    assert "u may be negative, it is written u′ − u′′" in words and "written −v′" in words


def test_any_optimal_corner_is_right_in_the_sensitivity_task():
    exercise = own("sensitivity", "max x + y; x + y <= 4; x <= 3; y <= 3; x, y >= 0")
    for x in ((3, 1), (1, 3)):
        report = {"x1": str(x[0]), "x2": str(x[1])}
        assert "The optimal point" not in lost(exercise, {"report": [report]})


@pytest.mark.parametrize(
    ("point", "verdict"),
    [((0, 0, 0, 0), "not-optimal"), ((1, 1, 1, 1), "not-optimal"), ((30, 0, 0, 0), "infeasible")],
)
def test_the_teachers_own_point(point, verdict):
    spec = own_spec("slackness", point=tuple(map(Fraction, point)))
    exercise = own_exercise(sagitta.load(FOUR), spec)
    answers = perfect(exercise)
    assert answers["conclusion"] == [{"verdict": verdict}] and lost(exercise, answers) == {}
    assert lost(exercise, answers | {"conclusion": [{"verdict": "optimal"}]}) == {"The verdict": 2}


@pytest.mark.parametrize(
    ("task", "text", "rules", "words"),
    [
        ("simplex", "beale", {}, "cycle"),
        ("simplex", CUBE, {}, "more than 12 pivots"),
        ("simplex", FOUR, {"enter": "random"}, "random"),
        ("simplex", "random:n=9,m=3", {}, "at most 8 variables"),
        ("dual", FOUR, {}, "starts where no variable would improve"),
        ("sagitta", FOUR, {"enter": "steepest-edge"}, "letters"),
        ("tableau", "max x + y; x - y <= 1; x, y >= 0", {}, "is unbounded"),
        ("duality", "max x; x >= 0", {}, "nothing to do"),
        ("duality", "powell:m=7", {}, "fractions"),
    ],
)
def test_what_cannot_be_set_is_refused_with_the_reason(task, text, rules, words):
    with pytest.raises(sagitta.InputError, match=words):
        own(task, text, **rules)


@pytest.mark.sweep
@pytest.mark.parametrize("start", ["two-phase", "big-m", "x0"])
def test_on_seeded_problems_the_key_has_the_solvers_ending(start):
    dice, seen = random.Random(start), set()
    for _ in range(120):
        rows = [
            f"{dice.randint(-2, 3)}x + {dice.randint(1, 3)}y + {dice.randint(-1, 2)}z "
            f"{dice.choice(['<=', '<=', '>=', '='])} {dice.randint(-2, 6)}"
            for _ in range(3)
        ]
        text = f"max {dice.randint(-1, 4)}x + 2y + z; {'; '.join(rows)}; x, y, z >= 0"
        try:
            task = own("simplex", text, phase_one=start).task
        except sagitta.InputError as error:
            assert start != "two-phase", f"{text}: {error}"
            continue
        run = sagitta.solve(text)
        assert (task.truth.verdict, task.truth.value) == (run.status, run.objective or 0), text
        assert lost_by_its_own_key(task) == 0, text
        seen.add(run.status)
    assert len(seen) == 3


def lost_by_its_own_key(task):
    return task.out_of - mark_of(task, with_a_slip(task, 0, 0, 0, lambda value: value))


def variants_of(task, text, count=8, story="", **rules):
    spec = replace(own(task, text, **rules).spec, story=story)
    roster = read_roster("\n".join(f"Student {k}" for k in range(count)))
    assignment = assign(roster, Homework((HomeworkPart(spec, text),)), 1, variants=True)
    return [paper.exercises[0] for paper in assignment.papers], assignment.notes


@pytest.mark.sweep
@pytest.mark.parametrize("task", [task for task in TASKS if task not in ("model", "free")])
def test_variants_are_the_same_work_and_copying_earns_little(task):
    two = "max 5x + 4y; 6x + 4y <= 24; x + 2y <= 6; 3x - 2y <= 9; x, y >= 0"
    text = {"dual": DIET, "graphical": two, "sagitta": two, "branch": WHOLE, "cuts": WHOLE}.get(
        task, FOUR
    )
    exercises, notes = variants_of(task, text)
    assert not notes and len({each.problem for each in exercises}) == len(exercises)
    assert {each.task.difficulty()[:2] for each in exercises} == {
        own(task, text).task.difficulty()[:2]
    }
    papers = [(each.task, perfect(each)) for each in exercises]
    assert all(mark_of(task, answers) == task.out_of for task, answers in papers)
    assert {name: share for name, share in mean_shares(papers).items() if share >= 0.3} == {}


def test_a_variants_story_has_its_numbers():
    text = "max (30 - 12)x + 20y; 2x + 3y <= 1200; x <= 0.4(x + y); x, y >= 0"
    story = (
        "## Part 3\nx sells for 30 and costs 12, y earns 20. They take 2 and 3 of 1,200 "
        "hours. x is at most 40%."
    )
    exercises, notes = variants_of("model", text, 4, story)
    assert not notes and len({each.spec.story for each in exercises}) == 4
    for each in exercises:
        told = re.findall("[0-9,]*[0-9]", each.spec.story)
        part, price, cost, gain, a, b, hours, share = (v.replace(",", "") for v in told)
        retyped = (
            f"max ({price} - {cost})x + {gain}y; {a}x + {b}y <= {hours}; x <= 0.4(x + y); x, y >= 0"
        )
        assert (part, share) == ("3", "40") and sagitta.load(retyped) == each.problem


def test_where_no_variant_is_found_it_says_so():
    text = "max 3x + 5y; x + y <= 40; x <= 20; x, y >= 0"
    exercises, (note,) = variants_of(
        "model", text, 2, "They earn 3 and 5. Of 40 hours, half may go to x."
    )
    assert "has 20, which the story does not state" in note and "Everyone" in note
    assert {each.problem for each in exercises} == {sagitta.load(text)}
    _, (note,) = variants_of("simplex", "max x + y; x + y <= 2; x, y >= 0", 6)
    assert "No variant was found" in note and "Student 5" in note and "Student 0" not in note


@pytest.mark.parametrize(
    "task", [task for task in TASKS if task not in ("model", "dual", "free", "graphical")]
)
def test_check_marks_each_wrong_entry_and_gives_a_reason(task):
    exercise = own(task, WHOLE if TASKS[task].is_integer else FOUR)
    answers = perfect(exercise)
    assert forms.checked(exercise, answers)["isRight"]
    assert forms.checked(exercise, {})["faults"] == [] and forms.checked(exercise, {})["toDo"]
    part, (record, *_) = next(iter(answers.items()))
    numbers = (
        key
        for key, text in record.items()
        if re.fullmatch("-?[1-9][0-9/]*", text) and key != "source"
    )
    field = next(numbers)
    record[field] = "2" if field == "enters" else off_by(record[field])
    reply = forms.checked(exercise, answers)
    first = reply["faults"][0]
    assert not reply["isRight"] and (first["part"], list(first["fields"])) == (part, [field])
    assert len(plain(first["reason"])) > 20


def test_a_wrong_cells_reason_has_the_numbers_that_give_it():
    exercise = own("simplex", FOUR)
    answers = perfect(exercise)
    answers["tableaux"][1]["1:b"] = "5"
    (fault, *_) = forms.checked(exercise, answers)["faults"]
    assert plain(fault["reason"]).endswith(
        "old entry, 36, subtract 2 times the new pivot row's 16."
    )


@pytest.mark.parametrize(
    ("story", "varies"),
    [
        ("Is making 30 tables and 40 chairs optimal?", False),
        ("Are 40 chairs, with 240 hours and 30 tables, the best plan?", False),
        ("Is this plan optimal, with 240 hours?", True),
    ],
)
def test_a_story_that_gives_the_point_is_not_made_false(story, varies):
    text = "max 7x + 5y; 4x + 3y <= 240; 2x + y <= 100; x, y >= 0"
    spec = own_spec("slackness", story=story, point=(Fraction(30), Fraction(40)))
    homework = Homework((HomeworkPart(spec, text),))
    assignment = assign(read_roster("Ada\nBo"), homework, 1, variants=True)
    assert ("gives the point" in " ".join(assignment.notes)) != varies
    assert (assignment.papers[0].exercises[0].problem != sagitta.load(text)) == varies
