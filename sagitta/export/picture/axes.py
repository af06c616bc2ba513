"""The grid, the ticks and the axes' names, for a line or a plane. In 3D they are marks."""

from sagitta.export.picture.pens import GRID, SOFT
from sagitta.export.picture.sheet import Sheet, text_width
from sagitta.export.picture.view import Projection
from sagitta.story.schema import Stage
from sagitta.story.text.numbers import short, ticks

TICK_TYPE = 0.75
NAME_TYPE = 0.95


def plane_axes(sheet: Sheet, stage: Stage, view: Projection) -> None:
    """Draws a plane's axes and ticks. A slanted view has no ticks, which would mislead."""
    left, top, right, bottom = area = view.area
    (x0, x1), (y0, y1) = (
        (min(v), max(v)) for v in zip(*map(view.point, area.corners), strict=True)
    )
    is_line = stage["dimension"] == 1
    level = view.spot([0, 0])[1]
    row, names = level + 1.9 if is_line else bottom + 0.75, stage["axes"]
    upright = {v: view.spots([[v, y0], [v, y1]]) for v in ticks(x0, x1, (right - left) / 4)}
    across = {v: view.spots([[x0, v], [x1, v]]) for v in ticks(y0, y1, (bottom - top) / 4)}
    if is_line:
        upright = {v: [(p[0], level), (p[0], row - 0.6)] for v, (p, _) in upright.items()}
        across = {0: view.spots([[x0, 0], [x1, 0]])}
        sheet.avoid((left, level), (right, level))
    with sheet.within(area):
        for lines in (upright, across):
            sheet.lines((line for value, line in lines.items() if value or is_line), GRID)
            sheet.lines((line for value, line in lines.items() if not value), SOFT)
    if view.slanted:
        return
    widths = [text_width(name, NAME_TYPE) for name in names]
    sheet.label(names[0], [(right - widths[0] / 2, row)], "soft", NAME_TYPE, italic=True)
    if not is_line:
        corner = (max(left - 1, widths[1] / 2 + 0.05), top + 0.6)
        sheet.label(names[1], [corner], "soft", NAME_TYPE, italic=True)
    for value, ((x, _), _) in upright.items():
        sheet.label(short(value), [(x, row)], "soft", TICK_TYPE)
    for value, ((_, y), _) in ({} if is_line else across).items():
        half = text_width(short(value), TICK_TYPE) / 2
        sheet.label(short(value), [(max(left - 0.15 - half, half + 0.01), y)], "soft", TICK_TYPE)
