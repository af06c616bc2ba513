"""What the marks and the views must be, whoever draws them."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from known import LINEAR
from small_problems import problems, rule_sets

import sagitta
from sagitta.model.slacks import main_rows
from sagitta.story.picture.composition import picture_of
from sagitta.story.picture.marks import outline
from sagitta.story.picture.viewpoint import screen_basis
from sagitta.story.player_data import player_data_for
from sagitta.story.text.tree import plain

DRAWN = [name for name, example in LINEAR.items() if example.problem.n <= 3]
HARD = ["powell:m=61", "powell:m=499", "goldfarb", "klee-minty-cube", "klee-minty", "clausen"]
WYNDOR = "max 3x + 5y; x <= 4; 2y <= 12; 3x + 2y <= 18; x, y >= 0"


def told(problem, **rules):
    run = sagitta.solve(problem, **rules)
    show = player_data_for([run])
    return run, show["stage"], show["stories"][0]


def on_screen(stage, view, points):
    """In heights of a picture that is 1.2 times as wide."""
    basis = screen_basis(*stage["angles"])[:2] if stage["angles"] else np.eye(2)
    seen = (np.array(points) - view["centre"]) @ (basis @ view["matrix"]).T
    return seen / max(view["size"][0] / 1.2, view["size"][1])


def assert_a_roof(run, stage, story):
    """Each face lies on its own plane, and under every other face."""
    form = run.problem.normal_form
    for frame in story["frames"][:-1:]:
        working = [j for j, role in enumerate(frame["roles"]) if role in "wl"]
        faces = [
            m for m in frame["marks"] if m["style"] in ("working", "leaving") and "constraint" in m
        ]
        assert sorted(face["constraint"] - 1 for face in faces) == working
        for face in faces:
            points = np.array(outline(face))
            for j in working:
                normal = np.array(form.normal(j), dtype=float)
                room = (points @ normal - float(form.b[j])) / np.linalg.norm(normal)
                slack = 1e-3 * np.ptp(points, axis=0).max()
                if j + 1 == face["constraint"]:
                    assert abs(room).max() <= slack
                elif not form.equations[j]:
                    assert room.min() >= -slack


@pytest.mark.parametrize("name", DRAWN)
def test_the_working_set_is_one_roof(name):
    assert_a_roof(*told(name))


@pytest.mark.sweep
@settings(max_examples=120)
@given(problems(3).filter(lambda problem: problem.n > 1), rule_sets())
def test_the_roof_of_small_degenerate_problems(problem, rules):
    assert_a_roof(*told(problem, **rules))


def test_a_lid_a_tent_a_peak_and_a_tent():
    run, _, story = told("roof-3d")
    assert [(step.entering, step.leaving) for step in run.steps] == [
        (4, ()),
        (3, ()),
        (1, ()),
        (2, (3, 4)),
    ]
    resting = [frame["marks"] for frame in story["frames"][2:9:2]]
    spreads = [
        [m["spread"] for m in marks if m["style"] == "working" and "spread" in m]
        for marks in resting
    ]
    assert spreads[0] == pytest.approx([np.pi], abs=1e-3)
    assert spreads[1] == spreads[3] == pytest.approx([np.pi / 2] * 2, abs=1e-3)
    assert len(spreads[2]) == 3 and max(spreads[2]) < np.pi / 2
    rooms = [[m["shape"] for m in marks if m["style"] == "flat"] for marks in resting]
    assert rooms == [["sector"], ["line"], [], ["line"]]


@pytest.mark.sweep
@pytest.mark.parametrize("method", ["sagitta", "simplex"])
@pytest.mark.parametrize("name", [*HARD, "km02", "km03", "cycle-3d", "shrink-3d", "restart-3d"])
def test_no_move_is_smaller_than_a_thumbnail(name, method):
    _, stage, story = told(name, method=method)
    for frame in story["frames"]:
        picture = picture_of(stage, story, frame)
        for move in (mark for mark in picture.marks if mark["style"] == "edge"):
            ends = on_screen(stage, picture.view, move["points"])
            assert np.linalg.norm(ends[1] - ends[0]) > (0.06 if stage["angles"] else 0.12)
            assert picture.view["fills"] or (abs(ends) < [0.6, 0.5]).all()
        assert len(set(picture.roles) - {"idle", "violated"}) <= 3  # those are always marked


@pytest.mark.parametrize(("name", "options"), [("powell:m=499", "tnnnt"), ("km03", "snnns")])
def test_lines_that_nearly_coincide_are_drawn_apart(name, options):
    _, stage, story = told(name, options=options)
    for frame in (frame for frame in story["frames"] if "e" in frame["roles"]):
        view = picture_of(stage, story, frame).view
        lines = {
            role: [
                np.diff(on_screen(stage, view, b["points"]), axis=0)[0]
                for b, r in zip(stage["boundaries"], frame["roles"], strict=True)
                if r in role
            ]
            for role in ("e", "wl")
        }
        for held in lines["wl"]:
            cosine = (
                abs(held @ lines["e"][0]) / np.linalg.norm(held) / np.linalg.norm(lines["e"][0])
            )
            assert np.degrees(np.arccos(min(cosine, 1))) > 10


def test_the_seven_pivots_on_the_cube_are_seen_apart():
    _, stage, story = told("klee-minty-cube", method="simplex")
    stops = on_screen(stage, stage["view"], story["path"])
    assert story["arrivals"] == list(range(8))
    assert min(np.linalg.norm(p - q) for k, p in enumerate(stops) for q in stops[:k]) > 0.06
    assert all(np.linalg.norm(p - q) > 0.06 for p, q in pairwise(stops))


def test_a_maximum_is_told_in_the_users_terms():
    _, stage, story = told(WYNDOR)
    last = story["frames"][-1]
    labels = {mark["style"]: mark.get("label") for mark in last["marks"]}
    assert (labels["descent"], labels["level"], labels["point"]) == (
        "uphill",
        "objective 36",
        "P = (2, 6)",
    )
    rows = [[plain(cell) for cell in row["cells"]] for row in last["tables"][0]["rows"]]
    assert rows == [
        ["[2]", "3/2", "2 y ≤ 12"],
        ["[3]", "1", "3 x + 2 y ≤ 18"],
        ["sum", "", "3 x + 5 y ≤ 36"],
    ]
    assert stage["boundaries"][2]["caption"] == "3x + 2y ≤ 18"


@pytest.mark.parametrize("method", ["sagitta", "simplex-on-dual"])
def test_the_methods_x_and_y_give_way_to_the_users(method):
    def letters(text):
        frames = told(text, method=method)[2]["frames"]
        words = repr([(frame["reason"], frame["cone"]["caption"]) for frame in frames])
        return {letter for letter in "xyPλ" if f"('i', '{letter}')" in words}

    assert letters("max 3a + 5b; a <= 4; b <= 6; 3a + 2b <= 18; a, b >= 0") == {"x", "y"}
    assert letters(WYNDOR) == {"P", "λ"}


def test_under_simplex_the_strip_has_the_basic_variables():
    strip = told(WYNDOR, method="simplex")[2]["strip"]
    spans = {row["label"]: row["spans"] for row in strip["rows"]}
    assert spans == {"x": [[2, 3]], "y": [[1, 3]], "s₁": [[0, 3]], "s₂": [[0, 0]], "s₃": [[0, 1]]}
    assert not strip["sized"]


@pytest.mark.parametrize("method", ["sagitta", "simplex", "simplex-on-dual"])
@pytest.mark.parametrize("name", ["unbounded-2d", "unbounded-3d"])
def test_a_ray_is_drawn_where_it_is_found_and_at_the_end(name, method):
    frames = told(name, method=method)[2]["frames"]
    assert sum(any(mark["style"] == "ray" for mark in frame["marks"]) for frame in frames) == 2


@pytest.mark.parametrize("guard", [True, False])
def test_a_cycle_says_when_its_working_set_came_up(guard):
    run, _, story = told("cycle-3d", guard=guard)
    again = next(k for k, kind in enumerate(story["kinds"]) if kind in ("guard", "cycle"))
    first = next(k for k in range(again) if run.state(k).working == run.state(again).working)
    frame = next(frame for frame in story["frames"] if frame["position"] == 2 * again + 2)
    assert f"also stood after step {first}," in plain(frame["reason"])


@pytest.mark.parametrize("name", ["chvatal-180", "powell:m=300", "andrus:n=35"])
def test_a_table_of_prices_is_whole_or_says_that_it_is_not(name):
    run, _, story = told(name)
    last, listed = story["frames"][-1], main_rows(run.problem)
    (slackness,), (costs, prices) = last["duality"], last["prices"]["tables"]
    for table, count in ((slackness, run.problem.m), (prices, len(listed))):
        assert len(table["rows"]) == count or f"of {count} constraints" in plain(table["note"])
    priced = {j for j, price in enumerate(run.shadow_prices, 1) if price and j - 1 in listed}
    assert priced <= {row["constraint"] for row in prices["rows"]}
    assert len(costs["rows"]) == run.problem.n
