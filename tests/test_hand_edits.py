from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sagitta
from sagitta.app.hand_edits import corners, edited, simplest_between

BOX = "x <= 4; 3y <= 10; x + y <= 5; x, y >= 0"


def after(tool, start, end, **more):
    gesture = {"tool": tool, "start": start, "end": end, "grain": [0.1, 0.1], **more}
    return edited(sagitta.load(f"max 2x + y; {BOX}"), gesture)


@given(
    st.fractions(-9, 9, max_denominator=500), st.fractions(Fraction(1, 60), 1, max_denominator=60)
)
def test_no_simpler_fraction_fits(low, width):
    found = simplest_between(low, low + width)
    assert low <= found <= low + width
    assert all((low + width) * q // 1 < low * q for q in range(1, found.denominator))


@pytest.mark.parametrize(
    ("gesture", "expected"),
    [
        (
            {"tool": "move", "end": (3.02, 2.5), "constraint": 3},
            f"max 2x + y; {BOX.replace('5', '11/2')}",
        ),
        (
            {"tool": "move", "end": (4, 3.3), "constraint": 3, "corner": [1, 2]},
            f"max 2x + y; {BOX.replace('5', '22/3')}",
        ),
        ({"tool": "objective", "end": (-1.01, 3)}, f"max -x + 3y; {BOX}"),
        ({"tool": "objective", "end": (0.01, 3)}, f"max 0x + 3y; {BOX}"),
        ({"tool": "add", "start": (-1, 2.02), "end": (3, -2)}, f"max 2x + y; {BOX}; x + y >= 1"),
        ({"tool": "remove", "end": (0, 0), "constraint": 1}, f"max 2x + y; {BOX[8:]}"),
    ],
)
def test_a_gesture_gives_simple_numbers(gesture, expected):
    assert after(**{"start": (0, 0)} | gesture) == sagitta.load(expected)


def test_a_corner_knows_which_line_hides_it():
    found = {tuple(c["of"]): c["broken"] for c in corners(sagitta.load(f"max x; {BOX}"))}
    assert (found[1, 3], found[1, 2]) == ([], [3])
