"""The tree of branch and bound. player/js/integer/tree.js draws the same on the screen."""

from sagitta.export.picture.pens import SOFT, Pen
from sagitta.export.picture.plane import Box, Spot
from sagitta.export.picture.sheet import Label, Sheet, text_width
from sagitta.story.schema import TreeView

ACROSS, DOWN, TYPE = 7.4, 4.3, 0.85  # a box's room, and its type, in em
_BOX = (6.9, 2.3)
_COLOURS = {"incumbent": "gold", "open": "tight", "infeasible": "conflict", "branched": "ink"}


def tree_sheet(tree: TreeView, width: float, *, has_words: bool = True) -> Sheet:
    """Draws a tree, smaller where it would be wider than `width`."""
    across, down = tree["size"]
    scale = min(1.0, width / (across * ACROSS), 1 if has_words else 0.66 * width / (down * DOWN))
    top = 1.8 * bool(tree["note"] and has_words)
    sheet = Sheet(width, top + down * DOWN * scale if has_words else 0.66 * width)
    left = (width - across * ACROSS * scale) / 2

    def centre(place: list[float], lower: float = 0) -> Spot:
        x, y = (place[0] + 0.5) * ACROSS, (place[1] + 0.35) * DOWN + lower
        return left + x * scale, top + y * scale

    def write(text: str, at: Spot, colour: str, size: float, room: float = ACROSS) -> None:
        size = scale * min(size, room / text_width(text, 1))
        box = Box.around(at, text_width(text, size), 1.1 * size)
        if has_words:
            sheet.area(box.corners, Pen("paper", 0, fill=float(colour == "entering")))
            sheet.write(Label(text, box, colour, size))

    boxes, half = tree["boxes"], _BOX[1] / 2
    for box in (each for each in boxes if "under" in each):
        sheet.line([centre(box["under"], half), centre(box["at"], -half)], SOFT)
    for box in boxes:
        colour, at = _COLOURS.get(box["fate"], "idle"), box["at"]
        dashes = (0.3, 0.2) if box["fate"] == "unsolved" else ()
        pen = Pen(
            colour, 0.16 if box.get("now") else 0.06, dashes, fill=0.3 if colour == "gold" else 0.05
        )
        sheet.area(Box.around(centre(at), _BOX[0] * scale, _BOX[1] * scale).corners, pen)
        for k, line in enumerate(box["lines"]):
            write(line, centre(at, k - (len(box["lines"]) - 1) / 2), "ink", TYPE, _BOX[0] - 0.3)
        if note := box.get("note"):
            write(note, centre(at, half + 0.5), "soft", 0.72)
        if branch := box.get("branch"):
            middle = (2 * at[0] + box.get("under", at)[0]) / 3
            write(branch, centre([middle, at[1]], -half - 0.65), "entering", 0.75, ACROSS * 0.64)
    if top:
        sheet.label(tree["note"], [(text_width(tree["note"], 0.75) / 2 + 0.01, 0.55)], "soft", 0.75)
    return sheet
