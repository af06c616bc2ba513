"""A gesture in the picture gives simple numbers. The player finds them, and Python applies them."""

from fractions import Fraction

import pytest

import sagitta
from sagitta import player
from sagitta.app.state.drag_edits import edited
from sagitta.story.picture.live import live_model

BOX = "x <= 4; 3y <= 10; x + y <= 5; x, y >= 0"
PROBLEM = sagitta.load(f"max 2x + y; {BOX}")
FAR = [[-1e5, 1e5]] * 2


def in_the_player(page, expression, given):
    return page.evaluate(
        f"given => {{ {player.script('drag/snapping')}; return {expression}; }}", given
    )


def test_no_simpler_fraction_fits(page):
    lows = (Fraction(k * 37 % 8999 - 4500, k % 499 + 1) for k in range(300))
    spans = [(low, low + Fraction(k % 59 + 1, 60)) for k, low in enumerate(lows)]
    found = in_the_player(
        page,
        "given.map(span => spelt(simplestBetween(...span.map(exactly))))",
        [list(map(str, span)) for span in spans],
    )
    for (low, high), simplest in zip(spans, map(Fraction, found), strict=True):
        assert low <= simplest <= high
        assert all(high * q // 1 < low * q for q in range(1, simplest.denominator))


@pytest.mark.parametrize(
    ("gesture", "expected"),
    [
        (
            {"tool": "move", "end": (3.02, 2.5), "constraint": 3},
            f"max 2x + y; {BOX.replace('5', '11/2')}",
        ),
        (
            {"tool": "move", "end": (4, 3.3), "constraint": 3, "corner": ["4", "10/3"]},
            f"max 2x + y; {BOX.replace('5', '22/3')}",
        ),
        ({"tool": "objective", "end": (-1.01, 3)}, f"max -x + 3y; {BOX}"),
        ({"tool": "objective", "end": (0.01, 3)}, f"max 0x + 3y; {BOX}"),
        ({"tool": "add", "start": (-1, 2.02), "end": (3, -2)}, f"max 2x + y; {BOX}; x + y >= 1"),
        ({"tool": "remove", "end": (0, 0), "constraint": 1}, f"max 2x + y; {BOX[8:]}"),
    ],
)
def test_a_gesture_gives_simple_numbers(page, gesture, expected):
    gesture = {"start": (0, 0), "grain": [0.1, 0.1], "box": FAR} | gesture
    script = """JSON.parse(JSON.stringify(
        edited(readModel(given.model),
            {...given.gesture, corner: given.gesture.corner?.map(exactly)}),
        (key, value) => typeof value?.[0] === "bigint" ? spelt(value) : value))"""
    given = {"model": live_model(PROBLEM), "gesture": gesture}
    assert in_the_player(page, script, given) == live_model(sagitta.load(expected))


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        ({"move": 3, "b": "22/3"}, f"max 2x + y; {BOX.replace('5', '22/3')}"),
        ({"objective": ["-1", "0"]}, f"max -x + 0y; {BOX}"),
        ({"add": ["1", "-1"], "relation": ">=", "b": "1"}, f"max 2x + y; {BOX}; x - y >= 1"),
        ({"remove": 1}, f"max 2x + y; {BOX[8:]}"),
    ],
)
def test_its_numbers_go_into_the_problem(edit, expected):
    assert edited(PROBLEM, edit) == sagitta.load(expected)


def test_a_line_snaps_to_the_corners_that_it_hides(page):
    script = f"cornersWithout(readModel(given), 2, {FAR}).map(corner => corner.map(spelt))"
    corners = in_the_player(page, script, live_model(PROBLEM))
    assert sorted(corners) == [["0", "0"], ["0", "10/3"], ["4", "0"], ["4", "10/3"]]


def test_the_optimum_under_the_hand_is_the_solvers(page):
    def row(k):
        a, b, c = ((k * prime) % 7 - 3 for prime in (k // 7 + 1, k // 5 + 2, k // 3 + 5))
        return f"{a}x {b:+}y {('<=', '>=', '<=', '<=', '=')[k % 11 % 5]} {c}"

    texts = [
        f"{('min', 'max')[k % 2]} {k % 5 - 2}x {k % 3 - 1:+}y; "
        + "; ".join(row(k * 13 + j * 17) for j in range(k % 6))
        for k in range(400)
    ]
    runs = list(map(sagitta.solve, texts))
    script = f"""given.map(m => solvedInThePlane(readModel(m), {FAR}))
        .map(o => o.value ? spelt(o.value) : o.status)"""
    found = in_the_player(page, script, [live_model(run.problem) for run in runs])
    for text, run, outcome in zip(texts, runs, found, strict=True):
        assert outcome.split()[0] in (str(run.objective), run.status), text
    assert len({run.status for run in runs}) == 3
