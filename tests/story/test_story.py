"""Every run can be told, and what is told agrees with the run."""

import json
from math import cos, sin, tau

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from known import LINEAR, LINEAR_FAMILIES, PIVOTING
from small_problems import problems, rule_sets, with_typed_slacks

import sagitta
from sagitta.engine.method import ManualChoice
from sagitta.engine.record import RecordOptions
from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure
from sagitta.story.detail import window
from sagitta.story.player_data import player_data_for
from sagitta.story.text.tree import plain, quantity


def frames_of(problem, **rules):
    return player_data_for([sagitta.solve(problem, **rules)], questions=True)["stories"][0][
        "frames"
    ]


def assert_well_told(run):
    show = player_data_for([run], questions=True, every_layout=True)
    json.dumps(show, allow_nan=False, check_circular=False)
    (story,) = show["stories"]
    frames = story["frames"]
    assert len(frames) == 1 + sum(map(int, story["beats"]))
    for frame in frames:
        assert plain(frame["reason"]).strip()
        assert len(frame["roles"]) == run.problem.m
        assert all(line < len(story["pseudocode"]) for line in frame["lines"])
        for question in frame.get("afresh", frame).get("questions", []):
            verdicts = [option["verdict"] for option in question.get("options", [])]
            assert "options" not in question or verdicts.count("right") == 1
    if run.arithmetic == "exact" and run.problem.m and run.certified:
        proofs = ["both optimal" in plain(frame["duality"][0]["note"]) for frame in frames]
        assert any(proofs) == proofs[-1] == (run.status == "optimal")
    if stage := show["stage"]:
        marks = [m for frame in frames for m in frame["marks"] if m["shape"] == "arrow"]
        for point in [*story["path"], *(point for mark in marks for point in mark["points"])]:
            assert all(lo <= v <= hi for v, (lo, hi) in zip(point, stage["box"], strict=True))
        assert not any(m["style"] == "optimal" for frame in frames[:-1] for m in frame["marks"])


@pytest.mark.sweep
@pytest.mark.parametrize("method", PIVOTING)
@pytest.mark.parametrize("name", [*LINEAR, *LINEAR_FAMILIES])
def test_the_catalogue(name, method):
    assert_well_told(run := sagitta.solve(name, method=method))
    if run.arithmetic != "float":
        assert_well_told(sagitta.solve(name, method=method, arithmetic="float"))


@pytest.mark.sweep
@settings(max_examples=400)
@given(problems(), rule_sets(), st.sampled_from(["exact", "float"]), st.booleans())
def test_small_degenerate_problems(problem, rules, arithmetic, guard):
    assert_well_told(sagitta.solve(problem, arithmetic=arithmetic, guard=guard, **rules))


@pytest.mark.sweep
@settings(max_examples=400)
@given(with_typed_slacks(), rule_sets(), st.sampled_from(["exact", "float"]), st.data())
def test_typed_slacks_and_chosen_starts(problem, rules, arithmetic, data):
    start = data.draw(st.lists(st.integers(1, problem.m + 1), max_size=problem.n, unique=True))
    try:
        run = sagitta.solve(problem, arithmetic=arithmetic, start=start, **rules)
    except sagitta.InputError:
        run = sagitta.solve(problem, arithmetic=arithmetic, **rules)
    assert_well_told(run)


@pytest.mark.parametrize(
    ("problem", "rules"),
    [
        ("cycle-3d", {}),
        ("cycle-3d", {"guard": False}),
        ("km03", {"limit": 0}),
        ("meszaros-1", {"arithmetic": "float", "tolerance": 1e-3}),
        ("max x + y; x <= 1e200; y <= 1e-200", {}),
        ("powell:m=500", {}),
        ("andrus:n=70", {}),
    ],
)
def test_unusual_runs(problem, rules):
    assert_well_told(sagitta.solve(problem, **rules))


def test_km03_shrinks_and_ends_on_a_whole_edge():
    frames = frames_of("km03", options="snnns")
    assert frames[5]["roles"] == "illviiie"
    assert "shrinks from 2 to 1" in plain(frames[6]["reason"])
    (edge,) = (mark for mark in frames[-1]["marks"] if mark["style"] == "optimal")
    assert sorted(edge["points"]) == [pytest.approx([1 / 17, 198 / 85]), pytest.approx([1 / 3, 2])]


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("min x; x >= 0; y >= 0; x + y <= 1", "bounded"),
        ("min x; x >= 0; y >= 0", "unbounded"),
        ("min x + y; x >= 1; x <= 0", "empty"),
        ("min x; x + y = 1; x, y >= 0", "a segment"),
        ("min x; x + y = 1; x >= 0", "a half-line"),
        ("min x; x + y <= 0; x, y >= 0", "one point"),
        ("min x; x + y + z = 1; x, y, z >= 0", "flat and bounded"),
        ("min x; x + y + z = 1; x = y; x, y, z >= 0", "a segment"),
        ("min x; x + y + z <= 0; x, y, z >= 0", "one point"),
        ("min x; 1 <= x <= 2", "a segment"),
    ],
)
def test_the_shape_of_the_region(text, shape):
    assert player_data_for([sagitta.solve(text)])["stage"]["shape"] == f"The region is {shape}"


def test_axes_are_equal_unless_the_data_forbid_it():
    stages = [
        player_data_for([sagitta.solve(name)])["stage"]
        for name in ("km03", "klee-minty-cube:n=3", "goldfarb")
    ]
    assert [
        (stage["distorted"], len({row[i] for i, row in enumerate(stage["view"]["matrix"])}))
        for stage in stages
    ] == [
        (False, 1),
        (True, 3),
        (True, 3),
    ]


def test_a_wrong_answer_is_told_why_in_the_problems_numbers():
    which = frames_of("km03", options="snnns")[0]["questions"][1]
    (wrong,) = (option for option in which["options"] if option["constraint"] == 7)
    assert plain(wrong["why"]) == "Constraint [7] does not oppose d: a₇ᵀd = 1 > 0."
    assert wrong["marks"]


@pytest.mark.sweep
@settings(max_examples=150)
@given(problems(), rule_sets(), st.data())
def test_any_legal_choice_can_be_followed(problem, rules, data):
    by_rule = sagitta.solve(problem, **rules)
    frames = player_data_for([by_rule], questions=True)["stories"][0]["frames"]
    questions = [q for frame in frames for q in frame.get("questions", [])]
    manual_choices = [
        o["manualChoice"] for q in questions for o in q.get("options", []) if "manualChoice" in o
    ]
    if manual_choices:
        detour = ManualChoice(*data.draw(st.sampled_from(manual_choices)))
        run = solve_problem(problem, configure(**rules, manual_choices=(detour,)))
        assert (run.status, run.objective) == (by_rule.status, by_rule.objective)
        assert run.record.events[: detour.event] == by_rule.record.events[: detour.event]
        assert_well_told(run)


def test_a_long_run_is_told_in_windows_that_agree():
    run = sagitta.solve("klee-minty:n=9", options="tnnns")
    early, late = (
        player_data_for([run], window(run.problem, step))["stories"][0] for step in (0, 280)
    )
    shared = {frame["position"]: frame for frame in early["frames"]}
    both = [frame for frame in late["frames"] if frame["position"] in shared]
    assert both
    assert all(frame == shared[frame["position"]] for frame in both)


def test_a_run_that_was_cut_short_is_told_as_far_as_it_went():
    watch = RecordOptions(stop=lambda events: "it was cancelled" if events == 2 else None)
    run = solve_problem(sagitta.load("km03"), configure(options="snnns"), watch)
    (story,) = player_data_for([run])["stories"]
    assert story["kinds"] == ["add", "add", "limit"]
    assert "it was cancelled" in plain(story["frames"][-1]["reason"])


def test_a_comparison_explains_its_first_difference_with_both_rules_scores():
    show = player_data_for([sagitta.solve("km03"), sagitta.solve("km03", options="snnns")])
    assert show["fork"]["position"] == 1
    assert "aⱼᵀd is −3 for [3], −61/25 for [8]" in plain(show["fork"]["reason"])
    assert "fork" not in player_data_for(
        [sagitta.solve("km03"), sagitta.solve("km03", options="bnnnt")]
    )


def test_numbers_past_the_range_of_floats_are_solved_but_not_drawn():
    run = sagitta.solve("max 1e300 x + y; 1e-300 x <= 1e300; y <= 1")
    assert run.objective == 10**900 + 1
    with pytest.raises(sagitta.InputError, match="too large to draw"):
        player_data_for([run])


def test_one_polygons_numbers_never_stand_in_for_anothers():
    for m in (25, 7, 9, 25):
        run = sagitta.solve(f"powell:m={m}")
        for k, row in enumerate(run.problem.constraints, 1):
            shown = [float(quantity(value)[2].replace("−", "-")) for _, value in row.terms]
            true = [value for value in (cos(tau * k / m), sin(tau * k / m)) if abs(value) > 1e-9]
            assert shown == pytest.approx(true, rel=1e-4)


def test_an_unbounded_end_does_not_show_the_run_with_c_zero_as_the_problem():
    last = frames_of("max x + y + z; x - y <= 1; y - z <= 2; x, y, z >= 0")[-1]
    texts = [cell for table in last["state"] for row in table["rows"] for cell in row["cells"]]
    assert not any("c = " in plain(text) for text in [*texts, last["cone"]["caption"]])
    assert "c" in [mark.get("label") for mark in last["cone"]["marks"]]
