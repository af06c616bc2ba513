"""Marks on a sheet: their shapes from the back to the front, and their labels."""

from collections.abc import Iterable, Sequence
from functools import partial
from math import atan2, dist

from sagitta.export.picture.pens import area_pen, line_pen, style_of
from sagitta.export.picture.plane import Spot, between, clip_polygon, clip_segment, middle
from sagitta.export.picture.sheet import Sheet
from sagitta.export.picture.view import Projection
from sagitta.story.picture.marks import outline
from sagitta.story.picture.styles import BEHIND
from sagitta.story.schema import Mark

_ALONG = (0.12, 0.88, 0.25, 0.75, 0.38, 0.62)


def draw_marks(sheet: Sheet, view: Projection, marks: Iterable[Mark]) -> None:
    """Draws marks in the order of their layers."""

    def layer(pair: tuple[Mark, bool]) -> int:
        return BEHIND if pair[1] else style_of(pair[0]["style"]).layer

    for mark, behind in sorted(((each, view.is_behind(each)) for each in marks), key=layer):
        if strength := style_of(mark["style"]).behind if behind else 1:
            before = len(sheet.shapes)
            _draw(sheet, view, mark, strength)
            if len(sheet.shapes) > before:
                sheet.drawn.add((mark["style"], mark["shape"]))


def _draw(sheet: Sheet, view: Projection, mark: Mark, strength: float) -> None:
    """Draws one mark."""
    name, shape, spots = mark["style"], mark["shape"], view.spots(outline(mark))
    style, pen = style_of(name), line_pen(name, strength)
    if shape in ("area", "sector"):
        sheet.area(spots, area_pen(name, strength, view.shade(mark) if style.shaded else 1))
    elif shape == "dot":
        sheet.dot(spots[0], style.colour, style.radius)
        sheet.keep_clear(spots[0], 2 * style.radius)
    elif shape == "arrow":
        sheet.arrow(spots[0], spots[-1], pen, 0.5 if name == "axis" else 0.8)
        sheet.keep_clear(spots[-1], 0.5)
    else:
        sheet.line(spots, pen)
    if shape == "step" and (seen := clip_segment(spots[0], spots[1], sheet.bounds)):
        sheet.dot(spots[0], style.colour, style.radius)
        if (length := dist(*seen)) > 1.3:
            sheet.head(seen[0], between(*seen, 0.5 + 0.4 / length), style.colour, 0.8)
    if len(spots) == 2 and shape != "dot" and name != "grid":
        sheet.avoid(spots[0], spots[1])


def label_marks(sheet: Sheet, view: Projection, marks: Sequence[Mark]) -> None:
    """Writes the marks' labels."""
    for mark in marks:
        if not mark.get("label"):
            continue
        style, shape, spots = style_of(mark["style"]), mark["shape"], view.spots(outline(mark))
        colour = style.lettering or style.colour
        if mark["style"] in ("level", "added") and shape == "line":
            if seen := clip_segment(spots[0], spots[1], sheet.bounds):
                sheet.label_along(mark["label"], seen, _ALONG, colour, style.size)
        elif place := _beside(sheet, shape, spots):
            near = mark["style"] == "tick" or shape == "step"
            label = (
                sheet.label_dot
                if shape == "dot" and not near
                else partial(sheet.label_near, near=near)
            )
            label(mark["label"], *place, colour, style.size, italic=style.italic)


def _beside(sheet: Sheet, shape: str, spots: list[Spot]) -> tuple[Spot, float] | None:
    """Gives where a label belongs, and the side to try first."""
    (x0, y0), (x1, y1) = spots[0], spots[-1]
    heading = atan2(y1 - y0, x1 - x0)
    if shape in ("arrow", "dot"):
        return (
            (spots[-1], heading if shape == "arrow" else -2.3)
            if sheet.bounds.holds(spots[-1])
            else None
        )
    seen = (
        clip_polygon(spots, sheet.bounds)
        if spots[2:]
        else clip_segment(spots[0], spots[1], sheet.bounds)
    )
    return (middle(seen), heading - 1.57) if seen else None
