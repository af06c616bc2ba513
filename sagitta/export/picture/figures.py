"""Whole figures: a picture with its key beneath."""

from collections.abc import Sequence
from math import ceil

from sagitta.export.picture.axes import plane_axes
from sagitta.export.picture.charts import draw_measures, draw_products, draw_residuals
from sagitta.export.picture.marks import draw_marks
from sagitta.export.picture.pens import GRID, SOFT, area_pen, line_pen, style_of
from sagitta.export.picture.plane import Box
from sagitta.export.picture.region import TRAY_HEIGHT, draw_picture, draw_tray, picture_area
from sagitta.export.picture.sheet import Label, Sheet, text_width
from sagitta.export.picture.tree import tree_sheet
from sagitta.export.picture.view import Projection
from sagitta.story.picture.composition import Picture, boundary_marks, overview_marks, picture_of
from sagitta.story.picture.marks import mark
from sagitta.story.picture.styles import AREAS
from sagitta.story.schema import Frame, Mark, Stage, Story
from sagitta.story.tables.comparison import PANES

KEY_TYPE = 0.8
MOST_SQUARES = 60
SAMPLE = 2.6  # the length of a line in the key
_SHAPES = {1: 0.42, 2: 0.86, 3: 0.92}  # height over width


def has_figure(stage: Stage | None, frame: Frame) -> bool:
    """Tells whether the figure says something of this step that it would not say of any other."""
    return stage is not None or "bars" in frame or "tree" in frame or "mu" in frame


def frame_figure(stage: Stage | None, story: Story, frame: Frame, width: float) -> Sheet:
    """Draws a frame: the region, or the residuals, or for a large problem the run's curves."""
    if stage is None and "tree" in frame:
        return tree_sheet(frame["tree"], width)
    if stage is None and "products" in story:
        sheet = Sheet(width, 0.7 * width)
        draw_products(sheet, story["products"], frame["position"] // 2)
        return sheet
    if not has_figure(stage, frame):
        sheet = Sheet(width, 0.8 * width)
        draw_measures(sheet, story["measures"], frame["position"] // 2)
        return sheet
    if stage is None:
        sheet = Sheet(width, 0.55 * width)
        draw_residuals(sheet, frame["bars"]["residuals"], frame["roles"])
        return _with_key(sheet, key_of(sheet, story), [])
    sheet, picture = (
        Sheet(width, _SHAPES[stage["dimension"]] * width),
        picture_of(stage, story, frame),
    )
    if not frame.get("bare"):
        draw_tray(sheet, frame, story["tray"], stage["dimension"])
    overview = overview_marks(stage, story, frame) if "close" in frame else []
    draw_picture(sheet, stage, picture, TRAY_HEIGHT, overview)
    note = picture.view["note"]
    return _with_key(
        sheet, key_of(sheet, story), ([f"{note}."] if note else []) + _stage_notes(stage)
    )


def key_of(sheet: Sheet, story: Story) -> dict[str, str]:
    """Gives the key's entries for the styles that a sheet has drawn."""
    styles = {style for style, _ in sheet.drawn} | set(sheet.tagged.values())
    styles |= {"behind"} if sheet.tags_behind else set()
    styles |= {"pointer"} if sheet.tags_point else set()
    return {style: words for style, words in story["key"].items() if style in styles}


def paths_figure(stage: Stage, stories: Sequence[Story], width: float) -> Sheet:
    """Draws the paths of a comparison in one picture."""
    sheet, roles = (
        Sheet(width, _SHAPES[stage["dimension"]] * width),
        ["idle"] * len(stage["boundaries"]),
    )
    paths: list[Mark] = [
        {"shape": "line", "style": f"run-{k}", "points": story["path"]}
        for k, story in enumerate(stories)
    ]
    marks = [*stage["marks"], *boundary_marks(stage, roles, []), *paths]
    draw_picture(sheet, stage, Picture(stage["view"], marks, roles))
    key = key_of(sheet, stories[0]) | {f"run-{k}": f"path of {PANES[k]}" for k in range(len(paths))}
    return _with_key(sheet, key, _stage_notes(stage))


def plans_figure(stage: Stage, plans: Sequence[Mark], width: float) -> Sheet:
    """Draws a model's region in the plane, with some points."""
    sheet, roles = Sheet(width, _SHAPES[2] * width), ["idle"] * len(stage["boundaries"])
    lines = boundary_marks(stage, roles, [])
    unnumbered = [mark("line", "idle", each["points"]) for each in lines]
    draw_picture(
        sheet, stage, Picture(stage["view"], [*stage["marks"], *unnumbered, *plans], roles)
    )
    return _with_key(sheet, {"region": "allowed by your model"}, [])


def thumbnail(
    stage: Stage | None, story: Story, width: float, own: Sequence[Mark] | None = None
) -> Sheet:
    """Draws a small picture with no words: `own` marks, the region and path, or the basis."""
    sheet = Sheet(width, 0.66 * width)
    if stage is None and "tree" in story["frames"][-1]:
        return tree_sheet(story["frames"][-1]["tree"], width, has_words=False)
    if stage is None:
        rows, steps = story["strip"]["rows"], len(story["kinds"]) + 1
        down, across = (sheet.height - 1) / max(len(rows), 1), (width - 1) / steps
        for k, row in enumerate(rows):
            for first, last in row["spans"]:
                box = Box(
                    0.5 + first * across,
                    0.5 + k * down,
                    0.5 + (last + 1) * across,
                    0.5 + (k + 0.75) * down,
                )
                sheet.area(box.corners, area_pen("solid"))
        return sheet
    final = story["frames"][-1]
    lines = boundary_marks(stage, ["idle"] * len(stage["boundaries"]), [])
    ends = [
        each for each in final["marks"] if each["style"] in ("optimal", "ray", "conflict", "cell")
    ]
    marks = [*overview_marks(stage, story, final), *lines, *ends]
    if own is not None:
        marks = [*lines, *(each | {"label": ""} for each in own)]
    draw_marks(sheet, Projection(stage["view"], stage["angles"], sheet.bounds), marks)
    return sheet


def squared_paper(stage: Stage, width: float) -> Sheet:
    """Draws the axes of a plane, with a line at each whole number."""
    sheet = Sheet(width, 0.8 * width)
    view = Projection(stage["view"], [], picture_area(sheet, 2))
    left, top, right, bottom = view.area
    (x0, y0), (x1, y1) = view.point((left, bottom)), view.point((right, top))
    if max(x1 - x0, y1 - y0) < MOST_SQUARES:
        upright = [[[x, y0], [x, y1]] for x in range(ceil(x0), ceil(x1))]
        level = [[[x0, y], [x1, y]] for y in range(ceil(y0), ceil(y1))]
        sheet.lines(map(view.spots, upright + level), GRID)
    plane_axes(sheet, stage, view)
    return sheet


def with_caption(sheet: Sheet, lines: Sequence[str]) -> Sheet:
    """Adds lines of caption under a sheet."""
    for line in lines:
        size = min(0.95, (sheet.width - 0.3) / text_width(line, 1))
        sheet.extend(1.4)
        box = Box(0.3, sheet.height - 1.1, 0.3 + text_width(line, size), sheet.height)
        sheet.write(Label(line, box, "ink", size, flush=True))
    return sheet


def _stage_notes(stage: Stage) -> list[str]:
    """Gives the note on distorted angles, if they are."""
    return ["Axes are scaled apart: angles are distorted."] if stage["distorted"] else []


def _with_key(sheet: Sheet, key: dict[str, str], notes: Sequence[str]) -> Sheet:
    """Adds the key and the notes under a sheet."""
    left = sheet.width
    for style, words in [*key.items(), *(("", note) for note in notes)]:
        lead, width = SAMPLE + 0.3 if style else 0, text_width(words, KEY_TYPE)
        if left + lead + width > sheet.width:
            left = 0.3
            sheet.extend(1.2)
        y = sheet.height - 0.55
        if style in AREAS:
            pen = area_pen("region" if style == "solid" else style)
            sheet.area(Box(left, y - 0.35, left + SAMPLE, y + 0.35).corners, pen)
        elif style == "behind":
            sheet.badge_from(left + SAMPLE / 2, y, None, "point")
        elif style == "pointer":
            edge = sheet.badge_from(left, y, None, "point")
            sheet.arrow((edge, y), (left + SAMPLE, y), SOFT, 0.5)
        elif style in ("crossing", "lattice"):
            sheet.dot((left + SAMPLE - 0.4, y), style_of(style).colour, style_of(style).radius)
        elif style:
            sheet.line([(left + 0.2, y), (left + SAMPLE - 0.2, y)], line_pen(style))
        if style == "path":
            sheet.head((left, y), (left + 0.65 * SAMPLE, y), style_of(style).colour, 0.7)
        box = Box(left + lead, y - 0.5, left + lead + width, y + 0.5)
        sheet.write(Label(words, box, "soft", KEY_TYPE, flush=True))
        left = box.right + 0.7
    return sheet
