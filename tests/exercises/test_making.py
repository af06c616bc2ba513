import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from homework.students import perfect
from homework.test_tasks import lost

import sagitta
from sagitta import formats
from sagitta.app.state.exercise_choices import ExerciseChoices
from sagitta.model.errors import InputError
from sagitta.story.detail import with_detail
from sagitta.teaching.tasks.dice import Dice
from sagitta.teaching.tasks.registry import make, make_set, spec_for
from sagitta.teaching.tasks.sagitta import free_search
from sagitta.teaching.tasks.sagitta.kinds import KINDS

EVERY_KIND = [(n, shows) for shows in KINDS for n in (2, 3)]
# These lines must never change: teachers hand out seeds.
GOLDEN = Path(__file__).with_name("generator1.jsonl").read_text().splitlines()


def free(variables=2, shows="optimal", steps=None, options=None):
    return spec_for("free", variables, shows, steps, options=options)


def solved(exercise):
    """From its text alone, as a student would get it."""
    run = sagitta.solve(
        exercise.text, options=exercise.task.rules.value("options"), arithmetic="exact"
    )
    return with_detail(run, range(len(run.record.events)))


def things_shown(run):
    details = list(run.record.details.values())
    end, n, shown = details[-1].before, run.problem.n, {run.status}
    if run.status != "optimal":
        return shown
    zero_ratio = any(d.move.ratio and d.move.ratio.winning_value == 0 for d in details)
    tests = {
        "shrink": any(len(step.leaving) > 1 for step in run.steps),
        "restart": any(step.kind == "restart" for step in run.steps),
        "deficient": len(end.working) < n,
        "degenerate": zero_ratio and list(end.residuals).count(0) > n,
    }
    return shown | {name for name, holds in tests.items() if holds}


def test_the_dice_are_splitmix64():
    dice = Dice(1234567)
    assert [dice.word(), dice.word()] == [6457827717110365317, 3203168211198807973]


@pytest.mark.sweep
@pytest.mark.parametrize("line", GOLDEN, ids=lambda line: line[:75])
def test_a_seed_gives_the_problem_that_it_always_gave(line):
    golden = json.loads(line)
    exercise = make(golden["seed"], free(**golden["request"]))
    assert exercise.problem == formats.read_text(golden["text"]).problem
    assert exercise.task.rules.value("options") == golden["options"]


@pytest.mark.sweep
@pytest.mark.parametrize(("n", "shows"), EVERY_KIND)
def test_exercises_show_what_was_asked_in_small_numbers(n, shows):
    exercises = make_set(500, free(n, shows), 10)
    for exercise in exercises:
        run = solved(exercise)
        assert shows in things_shown(run) and run.certified and run.problem.n == n
        form = run.problem.normal_form
        assert all(form.rows) and len(set(form.rows)) == len(form.rows) and any(form.c)
        data = [*form.c, *form.b, *(value for row in form.rows for _, value in row)]
        assert all(value.denominator == 1 and abs(value) <= 15 for value in data)
        for _, move, after in run.record.details.values():
            delta = () if move.delta is None else move.delta
            for value in map(Fraction, (*after.x, *after.y, *after.d, *delta)):
                assert value.denominator <= 17 and abs(value.numerator) <= 60
    assert len({frozenset(e.problem.normal_form.rows) for e in exercises}) == 10
    assert len({e.problem.normal_form.c for e in exercises}) > 4


@pytest.mark.sweep
@pytest.mark.parametrize(("n", "shows"), EVERY_KIND)
def test_every_offered_number_of_steps_can_be_had(n, shows):
    for steps in KINDS[shows].lengths[n].offered:
        run = solved(make(3, free(n, shows, steps)))
        assert len(run.steps) + len(run.feasibility_steps) == steps
        assert shows in things_shown(run)


@pytest.mark.parametrize("options", [f"{a}n{v}n{e}" for a in "tsbapo" for v in "ns" for e in "ts"])
def test_the_rules_asked_for_are_the_rules_used(options):
    exercise = make(1, free(3, "optimal", 6, options))
    assert exercise.task.rules.value("options") == options and solved(exercise).iterations == 6


def test_each_exercise_of_a_set_can_be_made_alone():
    request = free(2, "shrink")
    assert make_set(7, request, 3)[2].problem == make(9, request).problem


def test_a_stopped_set_keeps_what_was_made():
    made = make_set(1, free(), 10, lambda words, share: "cancelled" if share > 0.25 else None)
    assert [exercise.seed for exercise in made] == [1, 2, 3]
    with pytest.raises(InputError, match="cancelled"):
        make_set(1, free(), 10, lambda words, share: "cancelled")


@pytest.mark.parametrize(
    ("asked", "reason"),
    [
        ({"shows": "restart", "options": "tnnnt"}, "normalised add rule"),
        ({"shows": "shrink", "options": "pnnns"}, "normalised add rule"),
        ({"shows": "deficient", "options": "bnnnt", "steps": 3}, "has 1 step"),
        ({"shows": "restart", "variables": 3, "options": "snsns"}, "never restarts"),
        ({"shows": "shrink", "steps": 2}, "two constraints must come in"),
        ({"steps": 30}, "too rare.*or 7 steps"),
        ({"variables": 4}, "variables cannot be.*2 or 3"),
        ({"shows": "cycle"}, "shows cannot be"),
        ({"options": "fast"}, "five letters"),
    ],
)
def test_an_impossible_request_is_refused_before_any_search(asked, reason):
    with pytest.raises(InputError, match=reason):
        free(**asked)


@pytest.mark.parametrize("shows", ["shrink", "restart", "deficient"])
def test_what_is_refused_in_the_plane_is_not_found_by_searching_either(monkeypatch, shows):
    monkeypatch.setattr(free_search, "MOST_DRAWS", 15)
    assert free_search.search(free_search.Target(2, shows, 4, "snnns"), Dice(1), lambda: None)
    assert not free_search.search(free_search.Target(2, shows, 4, "tnnnt"), Dice(1), lambda: None)


def test_a_search_that_finds_nothing_says_so(monkeypatch):
    monkeypatch.setattr(free_search, "MOST_DRAWS", 3)
    with pytest.raises(InputError, match="impossible or very rare"):
        make(1, free(3, "shrink", 3, "tnnnt"))


@pytest.mark.sweep
@pytest.mark.parametrize("options", ["tnnnt", "snnns", "bnsnt", "onsns", "pnnns", "annnt"])
@pytest.mark.parametrize("shows", ["optimal", "degenerate", "infeasible", "unbounded"])
def test_the_solvers_own_work_gets_full_marks_under_any_rules(shows, options):
    exercise = make(2, free(3, shows, 5, options))
    assert len(exercise.task.path) == 6 and lost(exercise, perfect(exercise)) == {}


def test_a_link_carries_its_problem(monkeypatch):
    choices = ExerciseChoices(free(2, "shrink"), seed=6)
    exercise = make(6, choices.spec)
    packed = choices.carrying(exercise)
    monkeypatch.setattr(free_search, "MOST_DRAWS", 0)
    assert choices.carried(packed) == exercise
    assert choices.changed("seed", 7).carried(packed) is None
    for text in (
        "max x1 + x2; x1 <= 1",
        exercise.text.replace("=", "= 0.5 +", 1),
        "max x1 + x2; 0x1 <= 1; x1 <= 2; x2 <= 3",
    ):
        with pytest.raises(InputError, match="not one that the free task sets"):
            choices.carried(choices.carrying(replace(exercise, problem=sagitta.load(text))))
