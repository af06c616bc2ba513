"""Models against their reference: equal ones are accepted, and a witness tells others apart."""

import json
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from homework.cheats import mark_of
from homework.test_class import run
from scipy.optimize import linprog

import sagitta
from sagitta.formats import write_text
from sagitta.model.problem import Constraint, terms_of
from sagitta.story.text.tree import plain
from sagitta.teaching import forms
from sagitta.teaching.tasks.modelling.comparison import Comparison
from sagitta.teaching.tasks.modelling.stories import STORIES
from sagitta.teaching.tasks.registry import make, own_exercise, own_spec, spec_for

CLOTH = "max 50t + 40j; cotton: t + 1.5j <= 750; polyester: 2t + j <= 1000; t, j >= 0"
TAILOR = own_exercise(
    sagitta.load(CLOTH), own_spec("model", meanings=(("t", "trousers"), ("j", "jackets")))
)
TURNED = {"<=": ">=", ">=": "<=", "=": "="}


def typed(text):
    return {"model": [{"text": text}]}


def told(text, exercise=TAILOR):
    items = exercise.task.mark(typed(text))
    return {
        item.step: (item.lost, plain(item.comment)) for item in items if item.comment or item.lost
    }


def allows(problem, x):
    excesses = [(r.sign * (r.left_side(x) - r.rhs), r.relation) for r in problem.constraints]
    return all(e == 0 or (e > 0 and relation != "=") for e, relation in excesses)


def story(seed):
    return make(seed, spec_for("model"))


def test_the_stories_keep_their_numbers_from_release_to_release():
    pinned = json.loads((Path(__file__).parent / "samples/generator3.json").read_text("utf-8"))
    made = {e.spec.shows: [e.spec.story, e.text] for e in map(story, range(1, 13))}
    assert made == pinned and list(made) == list(STORIES)
    assert {sagitta.solve(text).status for _, text in made.values()} == {"optimal"}


def in_another_form(problem, dice):
    """Scales, turns, repeats and shuffles rows, adds an implied one, and scales the objective."""
    rows = []
    for row in problem.constraints:
        k = Fraction(dice.choice([-3, -1, 2, 5]), dice.choice([1, 2]))
        relation = TURNED[row.relation] if k < 0 else row.relation
        scaled = Constraint(tuple((i, k * v) for i, v in row.terms), relation, k * row.rhs)
        both = [replace(scaled, relation=each) for each in ("<=", ">=")]
        rows += both if relation == "=" else [scaled] * dice.randint(1, 2)
    form = problem.normal_form
    summed = [u + v for u, v in zip(form.normal(0), form.normal(1), strict=True)]
    rows.append(Constraint(terms_of(summed), ">=", form.b[0] + form.b[1] - 1))
    dice.shuffle(rows)
    costs = [-3 * c for c in problem.objective]
    for j in (j for j, is_equation in enumerate(form.equations) if is_equation):
        costs = [c + 2 * a for c, a in zip(costs, form.normal(j), strict=True)]
    sense = "min" if problem.sense == "max" else "max"
    return replace(
        problem, objective=tuple(costs), constraints=tuple(rows), sense=sense, constant=Fraction(7)
    )


@pytest.mark.parametrize("seed", range(1, 13))
def test_an_equal_model_in_another_form_is_right(seed):
    exercise = story(seed)
    other = in_another_form(exercise.problem, random.Random(seed))
    assert Comparison(exercise.problem, other).is_equivalent
    assert mark_of(exercise.task, typed(write_text(other))) == exercise.task.out_of


def with_a_mistake(problem, dice):
    rows, j = list(problem.constraints), dice.randrange(problem.m)
    row, (i, a) = rows[j], dice.choice(rows[j].terms)
    rows[j : j + 1] = dice.choice(
        [
            [],
            [replace(row, rhs=row.rhs + dice.choice([-2, 3]))],
            [replace(row, relation=dice.choice([r for r in TURNED if r != row.relation]))],
            [replace(row, terms=terms_of(dict(row.terms) | {i: a * dice.choice([-1, 2, 0])}))],
        ]
    )
    return replace(problem, constraints=tuple(rows))


def has_the_same_region(one, other):
    """By HiGHS, in floats: neither region reaches past any constraint of the other."""

    def is_within(inner, outer):
        form, own = outer.normal_form, inner.normal_form
        sides = [(j, way) for j in range(inner.m) for way in (1, -1)[: 1 + own.equations[j]]]
        a = [[-way * float(v) for v in own.normal(j)] for j, way in sides]
        b = [-way * float(own.b[j]) for j, way in sides]
        halves = [(j, way) for j in range(outer.m) for way in (1, -1)[: 1 + form.equations[j]]]
        for j, way in halves:
            costs = [way * float(v) for v in form.normal(j)]
            found = linprog(costs, a, b, bounds=(-1e7, 1e7))
            if found.status == 0 and found.fun < way * float(form.b[j]) - 1e-6:
                return False
        return True

    return is_within(one, other) and is_within(other, one)


@pytest.mark.sweep
@pytest.mark.parametrize("seed", range(1, 25))
def test_a_planted_mistake_has_a_witness_that_just_one_model_allows(seed):
    exercise, dice, witnesses = story(seed), random.Random(seed), 0
    for _ in range(8):
        answer = with_a_mistake(exercise.problem, dice)
        witness = Comparison(exercise.problem, answer).witness
        mark = mark_of(exercise.task, typed(write_text(answer)))
        if witness is None:
            assert has_the_same_region(exercise.problem, answer) and mark == exercise.task.out_of
            continue
        witnesses += 1
        by_answer = witness.allowed_by == "answer"
        assert (allows(answer, witness.x), allows(exercise.problem, witness.x)) == (
            by_answer,
            not by_answer,
        )
        other = exercise.problem if by_answer else answer
        assert not allows(
            replace(other, constraints=(other.constraints[witness.breaks],)), witness.x
        )
        assert 1 <= exercise.task.out_of - mark <= 3, write_text(answer)
    assert witnesses


@pytest.mark.parametrize("seed", range(1, 13))
def test_a_wrong_objective_has_two_plans_that_it_ranks_wrongly(seed):
    problem = story(seed).problem
    answer = replace(problem, objective=(3 * problem.objective[0], *problem.objective[1:]))
    models = Comparison(problem, answer)
    better, worse = models.misranked
    assert models.witness is None and allows(problem, better) and allows(problem, worse)
    gains = [
        each.sign * (each.value_at(worse) - each.value_at(better)) for each in (problem, answer)
    ]
    assert gains[0] >= 0 >= gains[1] and any(gains)


def test_the_feedback_is_a_plan_in_the_storys_words():
    assert told("max 50t + 40j\nt + 1.5j <= 750\nt, j >= 0") == {
        "The constraint on polyester": (
            2,
            "Your model allows 700 trousers and 0 jackets, which needs too much polyester.",
        )
    }
    (lost, words), *others = told(CLOTH.replace("1000", "900")).values()
    assert (lost, others) == (2, []) and words.startswith("The story allows 500 trousers and 0")
    assert list(told(CLOTH + "; j <= 100")) == ["A constraint too many"]
    assert told(CLOTH.replace("; t, j >= 0", "")).keys() == {"The signs"}
    assert told(CLOTH.replace("max", "min"))["The objective"][0] == 1
    assert "better than" in told(CLOTH.replace("40j", "45j"))["The objective"][1]


def test_in_two_variables_the_plan_is_drawn():
    reply = forms.checked(TAILOR, typed("max 50t + 40j\nt + 1.5j <= 750\nt, j >= 0"))
    assert "(700, 0)" in reply["picture"] and not forms.checked(TAILOR, typed(CLOTH))["picture"]


@pytest.mark.parametrize(
    "text",
    [
        "Maximise P = 50T + 40J\nsubject to\n2T + 3J ≤ 1500\nJ ≤ 1000 − 2T\nT ≥ 0, J ≥ 0",
        "min -5t - 4j\n1) t + 1,5 j <= 750\n2) 2t + j <= 1000\nall variables >= 0",
        CLOTH + "\nt, j integer",
    ],
)
def test_a_model_as_students_type_it(text):
    assert mark_of(TAILOR.task, typed(text)) == TAILOR.task.out_of == 7


def test_a_line_that_cannot_be_read_costs_only_itself():
    lines = CLOTH.split("; ")
    for line, words in (
        ("2t +* j <= 1000", "Line 3: “*”"),
        ("2t + k <= 1000", "Line 3: “k” is not"),
    ):
        found = told("\n".join([*lines[:2], line, lines[3]]))
        assert found.keys() == {"Left out", "The constraint on polyester"}
        assert found["Left out"][1].startswith(words)
    assert told("\n".join(lines[1:])) == {"The objective": (2, "Not done.")}


@pytest.mark.sweep
def test_a_classmates_model_earns_little():
    for name in STORIES:
        exercises = [make(seed, spec_for("model", shows=name)) for seed in range(6)]
        pairs = [(a.task, b.text) for a in exercises for b in exercises if a != b]
        shares = [mark_of(task, typed(text)) / task.out_of for task, text in pairs]
        assert sum(shares) / len(shares) < 0.3, name


def test_check_model_on_the_command_line(tmp_path):
    def verdict(answer):
        return json.loads(run("check-model", CLOTH, answer, "--json").stdout)

    assert verdict("min -5t - 4j; 2t + 3j <= 1500; 2t + j <= 1000; t, j >= 0") == {
        "equivalent": True,
        "witness": None,
    }
    assert verdict(CLOTH.replace("1000", "1100")) == {
        "equivalent": False,
        "witness": {"x": {"t": "550", "j": "0"}, "allowed_by": "answer", "breaks": "polyester"},
    }
    other = verdict(CLOTH.replace("50t", "10t"))
    assert (other["equivalent"], other["witness"], len(other["plans"])) == (False, None, 2)
    result = run("check-model", CLOTH, "max z; z <= 1")
    assert result.exit_code == 2 and "“z” is not one of the variables" in result.stderr
    assert "the answer" in run("check-model", CLOTH, "max t; t <=").stderr


@pytest.mark.parametrize(
    "text",
    [
        "max 50 trousers + 40 jacket; trousers + 1.5 jacket <= 750; 2 trousers + jacket <= 1000",
        "max 50t + 40j\nt + 1.5j <= 750 metres\n2t + j <= 1000 m ",
    ],
)
def test_a_variables_meaning_and_a_unit_are_understood(text):
    assert told(f"{text}\nall variables >= 0") == {}


def test_a_variable_on_the_right_is_no_unit():
    cloth = "max 50t + 40j; t + 1.5j <= 750; 2t + j <= 1000; t, j >= 0\n"
    assert told(cloth + "t <= 2 j") == told(cloth + "t - 2j <= 0") != told(cloth + "t <= 2")
