"""The classic rules against counts from an independent exact simplex, and a user's own rules."""

import random
from itertools import count
from math import sqrt
from statistics import fmean, stdev

import pytest

import sagitta
from sagitta import InputError
from sagitta.export.html import page_html
from sagitta.methods.registry import METHODS, configure
from sagitta.stored import links
from sagitta.story.detail import with_detail
from sagitta.story.player_data import player_data_for
from sagitta.story.text.transcript import transcript
from sagitta.story.text.tree import plain

ON_THE_CUBE = {
    "dantzig": ((7, 15, 31, 63, 127, 255), "1243154"),
    "bland": ((5, 9, 15, 25, 41, 67), "12354"),
    "greatest-improvement": ((1,) * 6, "3"),
    "steepest-edge": ((1,) * 6, "3"),
    "devex": ((5, 9, 11, 15, 19, 25), "12354"),
    "shadow-vertex": ((7, 15, 31, 63, 127, 255), "1243154"),
    "zadeh": ((5, 7, 9, 11, 13, 15), "12354"),
    "cunningham": ((5, 9, 13, 19, 23, 31), "12354"),
    "shortest": ((1,) * 6, "3"),
}
SIGNS = "x1, x2, x3, x4 >= 0"
BAZARAA = (
    "min -3/4 x1 + 20x2 - 1/2 x3 + 6x4; 1/4 x1 - 8x2 - x3 + 9x4 <= 0;"
    f"1/2 x1 - 12x2 - 1/2 x3 + 3x4 <= 0; x3 <= 1; {SIGNS}"
)
KUHN_IN_TWO_ROWS = (
    "min -2x1 - 3x2 + x3 + 12x4; -2x1 - 9x2 + x3 + 9x4 <= 0;"
    f"1/3 x1 + x2 - 1/3 x3 - 2x4 <= 0; {SIGNS}"
)
FOR_STEEPEST_EDGE = (
    "max x1 + 1.75x2 - 12.25x3 - 0.5x4; 0.4x1 + 0.2x2 - 1.4x3 - 0.2x4 <= 0;"
    f"-7.8x1 - 1.4x2 + 7.8x3 + 0.4x4 <= 0; -20x2 + 156x3 + 8x4 <= 1; {SIGNS}"
)
CYCLE = None
# Pivots with ties by index, row, pivot and lexicographically; under Bland; the cycle's variables.
CYCLING = [
    ("beale", "dantzig", (CYCLE, CYCLE, 2, 2), 6, "123456"),
    (BAZARAA, "dantzig", (CYCLE, CYCLE, 2, 2), 6, "123456"),
    ("chvatal-primal", "dantzig", (CYCLE, CYCLE, CYCLE, 2), 7, "123456"),
    ("kuhn", "dantzig", (3, CYCLE, CYCLE, 3), 2, "214365"),
    (KUHN_IN_TWO_ROWS, "dantzig", (2, CYCLE, CYCLE, 2), 1, "214365"),
    ("marshall-suurballe", "dantzig", (CYCLE, CYCLE, 3, 2), 7, "123456"),
    ("hall-mckinnon-primal", "dantzig", (2, 2, CYCLE, 2), 2, "123456"),
    (FOR_STEEPEST_EDGE, "steepest-edge", (2, 2, CYCLE, 2), 2, "123456"),
]


def simplex(problem, enter, **more):
    return sagitta.solve(problem, method="simplex", enter=enter, **more)


def entering(run):
    return "".join(str(event.winners[0] + 1) for event in run.record.events if event.counts)


@pytest.mark.parametrize("rule", ON_THE_CUBE)
def test_counts_on_the_cube(rule):
    runs = [simplex(f"klee-minty-cube:n={n}", rule) for n in range(3, 9)]
    assert (tuple(run.iterations for run in runs), entering(runs[0])) == ON_THE_CUBE[rule]
    assert [run.objective for run in runs] == [5**n for n in range(3, 9)]


@pytest.mark.parametrize(("n", "expected"), [(3, 37 / 12), (4, 1387 / 324), (6, 7.0882)])
def test_random_edge_meets_its_expectation(n, expected):
    problem = sagitta.load(f"klee-minty-cube:n={n}")
    counts = [simplex(problem, "random", rule_seed=seed).iterations for seed in range(250)]
    assert abs(fmean(counts) - expected) < 3 * stdev(counts) / sqrt(len(counts)) < 1
    assert simplex(problem, "random").iterations == counts[1]


@pytest.mark.parametrize(("problem", "rule", "counts", "bland", "cycle"), CYCLING)
def test_the_cycling_examples(problem, rule, counts, bland, cycle):
    ties = ("first", "first-row", "largest-pivot", "lexicographic")
    for tie, pivots in zip(ties, counts, strict=True):
        run = simplex(problem, rule, ties=tie, guard=False)
        if pivots is CYCLE:
            assert (run.status, entering(run), run.record.degenerate) == ("cycle", cycle, 6)
        else:
            assert run.certified and run.iterations == pivots
    assert simplex(problem, "bland", ties="largest-pivot", guard=False).iterations == bland
    for other in ON_THE_CUBE:
        assert simplex(problem, other, ties="lexicographic", guard=False).certified


@pytest.mark.parametrize("rule", ["zadeh", "cunningham", "=-entered"])
@pytest.mark.parametrize("problem", ["beale", "chvatal-primal", "marshall-suurballe"])
def test_the_guard_catches_a_rule_whose_memory_never_repeats(problem, rule):
    bare, guarded = (simplex(problem, rule, guard=guard) for guard in (False, True))
    assert (bare.status, bare.iterations) == ("cycle", 6)
    assert (guarded.status, guarded.guard_cause) == ("optimal", "cycle")


def test_half_of_blands_rule_is_not_enough():
    run = simplex(FOR_STEEPEST_EDGE, "least-index", ties="largest-pivot", guard=False)
    assert run.status == "cycle"


def test_no_rule_beats_the_shortest_path_which_has_a_limit():
    for seed in range(1, 9):
        counts = [simplex(f"random:n=5,m=5,seed={seed}", rule).iterations for rule in ON_THE_CUBE]
        assert min(counts) == counts[-1]
    with pytest.raises(InputError, match="at most 3,000 bases"):
        simplex("klee-minty-cube:n=13", "shortest", arithmetic="float")


def seeded(seed):
    """A small problem with every kind of row, which may be infeasible or unbounded."""
    draw = random.Random(seed)

    def row():
        return " ".join(f"{draw.randint(-3, 6):+} x{i}" for i in range(4))

    relations = draw.choices(["<=", ">=", "="], [12, 4, 1], k=5)
    rows = "; ".join(f"{row()} {relation} {draw.randint(0, 12)}" for relation in relations)
    return sagitta.load(f"max {row()}; {rows}; x0, x1, x2 >= 0" + "; x3 >= 0" * (seed % 3 > 0))


PROBLEMS = [seeded(seed) for seed in range(24)]
OF_GAINS = [
    ("dantzig", "=gain", lambda c: c.gain),
    ("steepest-edge", "=gain^2/edge2", lambda c: c.gain**2 / c.edge2),
    ("greatest-improvement", "=gain*step", lambda c: c.gain * c.step),
    ("least-index", "=-index", lambda c: -c.index),
    ("zadeh", "=-entered", lambda c: -c.entered),
]
OF_VIOLATIONS = [
    ("dantzig", "=violation", lambda c: c.violation),
    ("normalised", "=violation^2/norm2", lambda c: c.violation**2 / c.norm2),
    ("steepest-edge", "=violation^2/edge2", lambda c: c.violation**2 / c.edge2),
    *OF_GAINS[3:],
]
TWINS = [
    *(
        ({"method": method}, *twin)
        for method in ("simplex", "simplex-on-dual")
        for twin in OF_GAINS
    ),
    *(({"method": "simplex", "phase_one": "x0"}, *twin) for twin in OF_GAINS),
    *(({"method": "simplex", "phase_one": "big-m"}, *twin) for twin in OF_GAINS[:3]),
    *(({"method": method}, *twin) for method in ("sagitta", "dual") for twin in OF_VIOLATIONS),
]


@pytest.mark.parametrize(("flags", "rule", "formula", "function"), TWINS)
def test_a_formula_or_a_function_takes_the_steps_of_its_twin(flags, rule, formula, function):
    if rule not in METHODS[flags["method"]].enter_rules:
        rule = formula  # the method has no such rule of its own, so the two must agree
    for problem in PROBLEMS:
        ours, *others = (
            sagitta.solve(problem, enter=each, **flags) for each in (rule, formula, function)
        )
        assert ours.certified
        assert [run.record.events for run in others] == [ours.record.events] * 2


def test_an_add_rule_takes_the_steps_of_its_twin():
    for problem in PROBLEMS:
        for letters, own in (
            ("tnnnt", "=slope^2/norm2"),
            ("snnnt", "=slope"),
            ("snnnt", lambda c: c.slope),
        ):
            assert (
                sagitta.solve(problem, add=own).steps
                == sagitta.solve(problem, options=letters).steps
            )


@pytest.mark.parametrize("method", ["simplex", "sagitta", "dual", "simplex-on-dual"])
def test_every_rule_reaches_the_verdict_and_is_told_with_its_questions(method):
    for rule in (*METHODS[method].enter_rules, "=index - 2*entered"):
        for k, problem in enumerate(
            [sagitta.load("shrink-3d"), sagitta.load("beale"), *PROBLEMS[:6]]
        ):
            run, usual = sagitta.solve(problem, method=method, enter=rule), sagitta.solve(problem)
            assert (run.status, run.objective) == (usual.status, usual.objective)
            in_floats = sagitta.solve(problem, method=method, enter=rule, arithmetic="float")
            assert in_floats.status == usual.status
            if k < 3:
                (story,) = player_data_for([run], questions=True)["stories"]
                assert story["iterations"] == run.iterations and story["frames"][-1]["reason"]


def test_a_function_with_state_is_recorded_and_never_called_again():
    calls, chance = count(), random.Random(4)
    run = simplex("klee-minty-cube:n=4", lambda c: next(calls) * chance.random())
    made = next(calls)
    moves = [each.move for each in with_detail(run, range(99)).record.details.values()]
    assert "".join(str(move.choice.winner + 1) for move in moves[:-1]) == entering(run)
    assert "has the largest score" in "\n".join(transcript(run)) and page_html([run])
    replayed = links.settings_from(links.settings_keys(run.settings))
    assert simplex("klee-minty-cube:n=4", replayed.enter).steps == run.steps
    assert next(calls) == made + 1


@pytest.mark.parametrize("kind", [KeyError, ZeroDivisionError, OverflowError, InputError])
@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_an_exception_in_a_function_reaches_its_author(kind, arithmetic):
    error = kind("mine")

    def rule(candidate):
        raise error

    with pytest.raises(kind) as caught:
        simplex("workshop", rule, arithmetic=arithmetic)
    assert caught.value is error and error.__context__ is None


@pytest.mark.parametrize(
    ("formula", "words", "column"),
    [
        ("=gian", "no name 'gian'", 2),
        ("=gain step", "operator is missing", 7),
        ("=gain*(step", "not closed", 12),
        ("=gain^0.5", "whole number", 7),
        ("=9^9^9", "exponent must be from", 4),
        ("=__import__('os')", "no name", 2),
        ("=gain.real", "operator is missing", 6),
        ("=", "the end comes", 2),
        ("=violation", "no name", 2),
        ("=" + "(" * 40 + "1" + ")" * 40, "nested", 32),
        ("=" + "1+" * 150 + "1", "at most 200", None),
        ("=gain/(index-2)", "step 1, for variable 2: it divides by zero", None),
        ("=((gain^99)^99)^99", "too large", None),
    ],
)
def test_a_slip_in_a_formula_is_located(formula, words, column):
    with pytest.raises(InputError, match=words) as caught:
        simplex("workshop", formula)
    assert caught.value.column == column


def test_a_formula_goes_in_a_link_and_its_scores_on_the_picture():
    run = simplex("workshop", "=max(gain, 1/2) + step")
    link = links.Link("workshop", settings=run.settings, panes=(run.settings, run.settings))
    assert links.from_parameters(links.to_parameters(link)) == link
    frame = player_data_for([run])["stories"][0]["frames"][1]
    gains, rows = run.problem.objective, run.problem.constraints[:3]
    steps = [min(r.rhs / dict(r.terms)[i] for r in rows if i in dict(r.terms)) for i in (0, 1)]
    assert frame["scores"] == {
        "4": f"tables scores {gains[0] + steps[0]}",
        "5": f"chairs scores {gains[1] + steps[1]}",
    }


def test_a_tie_of_scores_is_told():
    frame = player_data_for([simplex("workshop", "zadeh")])["stories"][0]["frames"][1]
    assert "0, and is the first of those that tie" in plain(frame["reason"])


@pytest.mark.parametrize(("typed", "column"), [("=gain*stp", 7), ("gain*stp", 6), (" gain*stp", 7)])
def test_a_slip_in_the_box_is_at_its_column_there(typed, column):
    rules = configure("simplex")
    (box,) = (each for each in rules.method.rulebook.controls(rules) if each.group == "own")
    with pytest.raises(sagitta.InputError) as refusal:
        box.choose(typed)
    assert refusal.value.column == column


@pytest.mark.parametrize("problem", ["klee-minty-cube:n=4", "random", "wyndor", "unbounded-2d"])
def test_shadow_vertex_follows_the_outline_of_its_shadow(problem):
    run = simplex(problem, "shadow-vertex")
    shadow = player_data_for([run])["stories"][0]["shadow"]
    assert len(shadow["outline"]) > 2 and shadow["path"][0][0] == 0
    if run.status == "optimal":
        assert all(point in shadow["outline"] for point in shadow["path"])
        assert shadow["path"][-1][1] == pytest.approx(run.objective)
