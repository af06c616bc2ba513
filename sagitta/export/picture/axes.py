"""Axes, ticks and their names, for a line, a plane and a box."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from math import ceil, dist, floor, isfinite, log10

from sagitta.export.picture.pens import GRID, SOFT, Pen
from sagitta.export.picture.plane import Spot, between, middle, moved
from sagitta.export.picture.sheet import Sheet, text_width
from sagitta.export.picture.view import View
from sagitta.story.model import Stage
from sagitta.story.numbers import short

TICK_TYPE = 0.75
NAME_TYPE = 0.95
LONGEST_NAME = 14
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_WALL = Pen("rule", 0.07)


def ticks(low: float, high: float, about: float) -> list[float]:
    """Round values: multiples of 1, 2 or 5 times a power of ten."""
    rough = (high - low) / about
    if not isfinite(rough) or rough <= 1e-12 * max(abs(low), abs(high), 1e-280):
        return [low]
    power = 10.0 ** floor(log10(rough))
    step = next(k * power for k in (1, 2, 5, 10) if k * power >= 0.8 * rough)
    return [k * step for k in range(ceil(low / step), floor(high / step) + 1)]


def axis_name(name: str) -> str:
    if match := re.fullmatch(r"([A-Za-z])_?([0-9]{1,6})", name):
        return match[1] + match[2].translate(_SUBSCRIPTS)
    return name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…"


def plane_axes(sheet: Sheet, stage: Stage, view: View) -> None:
    left, top, right, bottom = view.area
    (x0, y0), (x1, y1) = view.point((left, bottom)), view.point((right, top))
    origin_x, origin_y = view.spot([0, 0])
    is_line = stage["dimension"] == 1
    row = origin_y + 1.9 if is_line else bottom + 0.75
    names = [axis_name(name) for name in stage["axes"]]
    widths = [text_width(name, NAME_TYPE) for name in names]
    sheet.label(names[0], [(right - widths[0] / 2, row)], "soft", NAME_TYPE, italic=True)
    grid = []
    for value in ticks(x0, x1, (right - left) / 4):
        x = view.spot([value, 0])[0]
        grid.append([(x, origin_y), (x, row - 0.6)] if is_line else [(x, top), (x, bottom)])
        sheet.label(short(value), [(x, row)], "soft", TICK_TYPE)
    if not is_line:
        corner = (max(left - 1, widths[1] / 2 + 0.05), top + 0.6)
        sheet.label(names[1], [corner], "soft", NAME_TYPE, italic=True)
        sheet.keep_clear(corner, 1.2)
        for value in ticks(y0, y1, (bottom - top) / 4):
            y, half = view.spot([0, value])[1], text_width(short(value), TICK_TYPE) / 2
            grid.append([(left, y), (right, y)])
            sheet.label(
                short(value), [(max(left - 0.15 - half, half + 0.01), y)], "soft", TICK_TYPE
            )
    sheet.lines(grid, GRID)
    upright = [[(origin_x, top), (origin_x, bottom)]] * (not is_line)
    if is_line:
        sheet.avoid((left, origin_y), (right, origin_y))
    with sheet.within(view.area):
        sheet.lines([[(left, origin_y), (right, origin_y)], *upright], SOFT)


def box_axes(sheet: Sheet, stage: Stage, view: View) -> Callable[[], None]:
    """Draws the far walls. Call the result to label them, once all else has its place."""
    box = stage["box"]
    near = [int(view.facing([k == i for k in range(3)]) > 0) for i in range(3)]
    far = [box[i][1 - near[i]] for i in range(3)]
    centre = view.spot([(low + high) / 2 for low, high in box])

    def along(corner: Sequence[float], axis: int, value: float) -> Spot:
        return view.spot([value if k == axis else v for k, v in enumerate(corner)])

    scales = []
    for axis, (low, high) in enumerate(box):
        values = ticks(low, high, 4)
        outer = [[*far[:k], box[k][near[k]], *far[k + 1 :]] for k in range(3) if k != axis]
        sheet.lines(([along(far, axis, v), along(c, axis, v)] for c in outer for v in values), GRID)
        edges = [(along(c, axis, low), along(c, axis, high)) for c in (*outer, far)]
        sheet.lines(edges, _WALL)
        # The ticks go on the lowest edge of the outline, or for the upright axis the leftmost.
        first, second = middle(edges[0]), middle(edges[1])
        pick = int(first[0] > second[0] if axis == 2 else first[1] < second[1])
        marks = {short(value): along(outer[pick], axis, value) for value in values}
        scales.append((axis_name(stage["axes"][axis]), edges[pick], marks))

    def label() -> None:
        for name, (p, q), marks in scales:
            length = dist(p, q) or 1
            out = ((q[1] - p[1]) / length, (p[0] - q[0]) / length)
            if out[0] * (p[0] - centre[0]) + out[1] * (p[1] - centre[1]) < 0:
                out = (-out[0], -out[1])
            shares = (0.5, 0.35, 0.65, 0.2, 0.8)
            places = [moved(between(p, q, t), out, gap) for gap in (2.1, 1.2, -1) for t in shares]
            sheet.label(name, places, "soft", NAME_TYPE, italic=True)
            for text, spot in marks.items():
                sheet.label(text, [moved(spot, out, 0.85)], "soft", TICK_TYPE)

    return label
