"""The pictures of problems above three variables."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil, copysign, floor, log

from sagitta.export.picture.axes import TICK_TYPE
from sagitta.export.picture.pens import GRID, INK, SOFT, area_pen, line_pen
from sagitta.export.picture.plane import Box
from sagitta.export.picture.sheet import Sheet, text_width
from sagitta.story.picture.composition import IN_PLAY
from sagitta.story.schema import ROLES, Products
from sagitta.story.text.numbers import short, ticks

LOGARITHMIC_FROM = 60  # the ratio of the tallest bar to the shortest
MOST_POINTS = 600
_MEASURES = {
    "objective": "Objective, by step",
    "violation": "Worst violation",
    "size": "Basis size",
    "bound": "The best bound, by step",
}


def _title(sheet: Sheet, title: str, top: float) -> None:
    """Writes a chart's title."""
    sheet.label(title, [(text_width(title, 0.85) / 2 + 0.01, top + 0.6)], "soft", 0.85)


def draw_residuals(sheet: Sheet, bars: Sequence[Sequence[float]], roles: str) -> None:
    """Draws a bar for each (constraint, residual)."""
    sizes = [abs(value) for _, value in bars if value] or [1.0]
    least = min(sizes)
    squeezed = max(sizes) > LOGARITHMIC_FROM * least
    _title(sheet, "Residuals: below 0 is violated" + (" (log scale)" if squeezed else ""), 0)
    heights = [
        copysign(log(abs(v)) - log(least) + log(1 + least / abs(v)) if v else 0, v)
        if squeezed
        else v / max(sizes)
        for _, v in bars
    ]
    low, high = min([0.0, *heights]), max([0.0, *heights])
    top, bottom = 2.3, sheet.height - 3.1

    def level(height: float) -> float:
        return top + (bottom - top) * ((high - height) / (high - low) if high > low else 0.5)

    slot = min((sheet.width - 1) / max(len(bars), 1), 4)
    first = (sheet.width - slot * (len(bars) - 1)) / 2
    sheet.line([(0, level(0)), (sheet.width, level(0))], SOFT)
    for k, height in enumerate(heights):
        x, ends = first + k * slot, sorted((level(0), level(height)))
        sheet.reserve(Box(x - 0.34 * slot, ends[0], x + 0.34 * slot, ends[1]))
    order = sorted(range(len(bars)), key=lambda k: ROLES[roles[int(bars[k][0]) - 1]] not in IN_PLAY)
    for k in order:  # those in play get their labels first
        number, value, x, end = int(bars[k][0]), bars[k][1], first + slot * k, level(heights[k])
        role = ROLES[roles[number - 1]]
        pen = area_pen(role)
        bar = Box(x - 0.34 * slot, end, x + 0.34 * slot, level(0))
        sheet.area(bar.corners, replace(pen, width=min(pen.width, 0.2 * slot)))
        sheet.drawn.add((role, "area"))
        sheet.label(short(value, 3), [(x, end + (0.7 if value < 0 else -0.7))], "soft", TICK_TYPE)
        foot = [(x, sheet.height - 0.9)]
        if slot > 1.8:
            sheet.badge(number, foot, role)
        else:
            sheet.label(str(number), foot, pen.colour, TICK_TYPE)


def draw_measures(sheet: Sheet, measures: dict[str, list[float]], step: int) -> None:
    """Plots the whole run against its steps, with a dot at this one."""
    third = sheet.height / len(measures)
    for k, key in enumerate(measures):
        _title(sheet, _MEASURES[key], k * third)
        area = Box(3.6, k * third + 1.7, sheet.width - 1, (k + 1) * third - 1.4)
        _curve(sheet, area, measures[key], step)


def _curve(sheet: Sheet, area: Box, values: Sequence[float], step: int) -> None:
    """Plots one measure against the steps."""
    low, high, last = min(values), max(values), len(values) - 1

    def across(k: float) -> float:
        return area.left + (area.right - area.left) * k / max(last, 1)

    def level(value: float) -> float:
        share = (value / 2 - low / 2) / (high / 2 - low / 2) if high / 2 > low / 2 else 0.5
        return area.bottom - (area.bottom - area.top) * share

    for value in ticks(low, high, 3):
        sheet.line([(area.left, level(value)), (area.right, level(value))], GRID)
        place = (area.left - 0.2 - text_width(short(value), TICK_TYPE) / 2, level(value))
        sheet.label(short(value), [place], "soft", TICK_TYPE)
    for k in ticks(0, last, min(6, last)):
        sheet.label(short(k), [(across(k), area.bottom + 0.75)], "soft", TICK_TYPE)
    shown = [*range(0, last, ceil(len(values) / MOST_POINTS)), last]
    sheet.line([(across(k), level(values[k])) for k in shown], INK)
    sheet.dot((across(step), level(values[step])), "working")


def draw_products(sheet: Sheet, products: Products, step: int) -> None:
    """Plots the gap, and each slack times its multiplier, on a log scale up to a step."""
    _title(sheet, "The gap, and under it each slack times its multiplier", 0)
    series = [products["gap"], *products["lines"]]
    if not products["gap"]:
        return
    low, high = floor(min(map(min, series))), ceil(max(products["gap"]) + 1e-9)
    area, last = Box(3.4, 1.9, sheet.width - 1, sheet.height - 1.5), len(products["gap"]) - 1

    def place(k: float, log10: float) -> tuple[float, float]:
        x = area.left + (area.right - area.left) * k / max(last, 1)
        return x, area.bottom - (area.bottom - area.top) * (log10 - low) / (high - low)

    for power in range(low, high + 1, ceil((high - low) / 6)):
        sheet.line([place(0, power), place(max(last, 1), power)], GRID)
        sheet.label(short(10.0**power), [(1.7, place(0, power)[1])], "soft", TICK_TYPE)
    for k in ticks(0, last, min(6, last) or 1):
        sheet.label(short(k), [(place(k, low)[0], area.bottom + 0.75)], "soft", TICK_TYPE)
    for values, style in zip(series, ["path"] + ["barrier"] * len(series), strict=False):
        spots = [place(k, value) for k, value in enumerate(values[: step + 1])]
        sheet.line(spots, line_pen(style))
        sheet.dot(spots[-1], line_pen(style).colour, 0.2)
