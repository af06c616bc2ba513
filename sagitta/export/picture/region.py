"""A picture of the region: its marks, the constraints' numbers, the tray and the overview."""

from collections.abc import Sequence
from math import copysign, dist

from sagitta.export.picture.axes import plane_axes
from sagitta.export.picture.marks import draw_marks, label_marks
from sagitta.export.picture.pens import Pen, style_of
from sagitta.export.picture.plane import (
    Box,
    Spot,
    between,
    clip_polygon,
    clip_segment,
    middle,
    moved,
)
from sagitta.export.picture.sheet import Label, Sheet, text_width
from sagitta.export.picture.view import Projection
from sagitta.story.picture.composition import IN_PLAY, Picture, tray_of
from sagitta.story.picture.marks import outline
from sagitta.story.schema import ROLES, Frame, Mark, Stage

TRAY_HEIGHT = 1.9
OVERVIEW = 6.5
_ENDS = (0.06, 0.94, 0.14, 0.86, 0.22, 0.78, 0.3, 0.7, 0.4, 0.6, 0.5)
_OUTWARDS = (0.55, 0.7, 0.4, 0.85, 0.28)
_CAPTIONS = (0.0, -0.001, 0.06, -0.06, 0.13, -0.13, 0.22, -0.22, 0.33, 0.45, 0.6)


def picture_area(sheet: Sheet, dimension: int, top: float = 0.1) -> Box:
    """Gives the part of a sheet that the picture takes, inside the axes' margins."""
    if dimension == 3:
        return Box(0.1, top, sheet.width - 0.1, sheet.height - 0.1)
    return Box(0.5 if dimension == 1 else 2.5, top, sheet.width - 0.1, sheet.height - 1.5)


def draw_picture(
    sheet: Sheet, stage: Stage, picture: Picture, top: float = 0.1, overview: Sequence[Mark] = ()
) -> None:
    """Draws a picture: the axes, the marks, the constraints' numbers and the labels."""
    view = Projection(picture.view, stage["angles"], picture_area(sheet, stage["dimension"], top))
    if not view.solid:
        plane_axes(sheet, stage, view)
    tags = {j: each for j, each in picture.tags().items() if _shows(view, each)}
    loud = {j: each for j, each in tags.items() if picture.roles[j - 1] in IN_PLAY}
    faint = [each for each in picture.marks if each["style"] in ("axis", "tick")]
    named = [each for each in picture.marks if each["style"] not in ("axis", "tick")]
    with sheet.within(view.area):
        draw_marks(sheet, view, picture.marks)
        if overview:
            _overview(sheet, stage, view.area, overview)
        order = {"arrow": 0, "dot": 1, "step": 2}
        first = sorted((m for m in named if m["shape"] in order), key=lambda m: order[m["shape"]])
        label_marks(sheet, view, first)
        places = {
            j: _tag(sheet, view, stage, j, picture.roles[j - 1], tags[j]) for j in loud | tags
        }
        label_marks(sheet, view, [each for each in named if each["shape"] not in order])
        for j, place in places.items():
            if place and not view.solid and (picture.roles[j - 1] != "idle" or not overview):
                _caption(sheet, view, stage, j, picture.roles[j - 1], place)
        label_marks(sheet, view, sorted(faint, key=lambda mark: mark["style"]))


def draw_tray(sheet: Sheet, frame: Frame, title: str, slots: int) -> None:
    """Draws a slot for each variable, the working constraints in them, and the step's changes."""
    members, changes = tray_of(frame)
    y, left = TRAY_HEIGHT / 2 - 0.1, 0.2

    def write(text: str, colour: str, size: float) -> float:
        box = Box(left, y - 0.5, left + text_width(text, size), y + 0.5)
        sheet.write(Label(text, box, colour, size, flush=True))
        return box.right + 0.15

    left = write(title, "soft", 0.85) + 0.2
    for k in range(slots):
        j = members[k] if k < len(members) else None
        left = sheet.badge_from(left, y, j, ROLES[frame["roles"][j - 1]] if j else "idle") + 0.2
    for sign, j, role in changes:
        left += 0.5
        left = write(sign, style_of(role).colour, 1.1)
        left = sheet.badge_from(left, y, j, role)


def _shows(view: Projection, mark: Mark) -> bool:
    """Tells whether a mark is drawn from this viewpoint."""
    return bool(style_of(mark["style"]).behind) or not view.is_behind(mark)


def _overview(sheet: Sheet, stage: Stage, area: Box, marks: Sequence[Mark]) -> None:
    """Draws the small whole picture in a close-up's corner."""
    box = Box(area.right - OVERVIEW, area.top, area.right, area.top + OVERVIEW)
    sheet.area(box.corners, Pen("paper", 0, fill=1))
    with sheet.within(box), sheet.aside():
        draw_marks(sheet, Projection(stage["view"], stage["angles"], box), marks)
    sheet.area(box.corners, Pen("soft", 0.05))
    sheet.keep_clear(between(box[:2], box[2:], 0.5), OVERVIEW)


def _places(view: Projection, mark: Mark, dimension: int) -> list[Spot]:
    """Lists where a constraint's number may sit."""
    spots = view.spots(outline(mark))
    if mark["shape"] == "sector":
        centre, arc = view.spot(mark["points"][0]), spots[-33:]
        return [between(centre, arc[k], t) for t in (1, 0.7) for k in (16, 10, 22, 5, 27)]
    if mark["shape"] == "area":
        corners = clip_polygon(spots, view.area)
        return [between(corner, middle(corners), t) for t in (1, 0.6, 0.3) for corner in corners]
    if not (seen := clip_segment(spots[0], spots[1], view.area)):
        return []
    if "anchor" in mark:
        x = view.spot(mark["anchor"])
        far = max(seen, key=lambda end: dist(end, x))
        return [between(x, far, t) for t in _OUTWARDS]
    return [seen[1]] if dimension == 1 else [between(*seen, t) for t in _ENDS]


def _tag(
    sheet: Sheet, view: Projection, stage: Stage, j: int, role: str, mark: Mark
) -> Spot | None:
    """Draws a constraint's number, and in the plane a pointer to its feasible side."""
    places = [p for p in _places(view, mark, stage["dimension"]) if view.area.holds(p)]
    centre = sheet.badge(j, places, role, behind=view.is_behind(mark)) if places else None
    boundary = stage["boundaries"][j - 1]
    speaks = role != "idle" or stage["dimension"] == 1
    if centre and speaks and not view.solid and not boundary["equation"]:
        tip = moved(centre, view.side(boundary["normal"]), 1.45)
        sheet.arrow(centre, tip, Pen(style_of(role).colour, 0.08), 0.5)
        sheet.avoid(centre, tip)
        sheet.tags_point = True
    return centre


def _caption(sheet: Sheet, view: Projection, stage: Stage, j: int, role: str, tag: Spot) -> None:
    """Writes a constraint's name or equation along its line."""
    boundary, style = stage["boundaries"][j - 1], style_of(role)
    if not (text := boundary["caption"]):
        return
    if stage["dimension"] != 2:
        sheet.label_near(text, tag, 0, style.colour, 0.76, gap=0.45, near=True)
    elif seen := clip_segment(
        view.spot(boundary["points"][0]), view.spot(boundary["points"][1]), view.area
    ):
        start, reach = dist(seen[0], tag) / (dist(*seen) or 1), text_width(text, style.size) / 2 + 1
        inwards = 1 if start < 0.5 else -1
        shares = [
            start + inwards * (copysign(reach, more) / (dist(*seen) or 1) + more)
            for more in _CAPTIONS
        ]
        sheet.label_along(
            text, seen, shares, style.colour, style.size, view.side(boundary["normal"])
        )
