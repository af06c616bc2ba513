"""Sheets as SVG, in presentation attributes alone, which slide programs read too."""

import re
from collections.abc import Sequence
from html import escape
from math import ceil, degrees

from sagitta.export.picture.pens import COLOURS, Pen
from sagitta.export.picture.sheet import Label, Path, Pill, Shape, Sheet

EM = 16  # pixels
COLUMNS = 2
MARGIN = 0.6
_FONTS = "'Source Sans 3', 'Segoe UI', Helvetica, Arial, sans-serif"


def svg_markup(sheets: Sequence[Sheet], description: str) -> str:
    """Writes sheets as one SVG file. Several are set in two columns."""
    across = max(sheet.width for sheet in sheets) + 2 * MARGIN
    down = max(sheet.height for sheet in sheets) + 2 * MARGIN
    width = _pixels(across * min(len(sheets), COLUMNS))
    height = _pixels(down * ceil(len(sheets) / COLUMNS))
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" role="img" font-family="{_FONTS}" '
        'stroke-linejoin="round">',
        f"<title>{_text(description)}</title>",
        f'<rect width="{width}" height="{height}" fill="#FFFFFF"/>',
    ]
    for k, sheet in enumerate(sheets):
        row, column = divmod(k, COLUMNS)
        corner = f"{_pixels(column * across + MARGIN)} {_pixels(row * down + MARGIN)}"
        lines += [f'<g transform="translate({corner})">', *map(_element, sheet.shapes), "</g>"]
    return "\n".join([*lines, "</svg>\n"])


def themed_svg(sheet: Sheet) -> str:
    """Writes a sheet as SVG that takes its colours from the player's stylesheet."""
    names = {value: name for name, value in COLOURS.items()}
    shapes = re.sub(
        "#([0-9A-F]{6})", lambda m: f"var(--{names[m[1]]})", "".join(map(_element, sheet.shapes))
    )
    box = f"0 0 {_pixels(sheet.width)} {_pixels(sheet.height)}"
    return f'<svg viewBox="{box}" stroke-linejoin="round" aria-hidden="true">{shapes}</svg>'


def _pixels(length: float) -> str:
    """Writes a length in pixels."""
    return f"{round(length * EM, 1) + 0.0:g}"


def _text(text: str) -> str:
    """Escapes text for XML, which has no way to write most control characters."""
    return escape("".join(sign if sign.isprintable() else "\ufffd" for sign in text))


def _stroke(pen: Pen) -> str:
    """Writes a pen's stroke attributes."""
    if not pen.width:
        return ""
    dashes = " ".join(map(_pixels, pen.dashes))
    return (
        f' stroke="#{COLOURS[pen.colour]}" stroke-width="{_pixels(pen.width)}"'
        + (f' stroke-dasharray="{dashes}"' if dashes else "")
        + (f' stroke-opacity="{pen.opacity:g}"' if pen.opacity < 1 else "")
        + (' stroke-linecap="round"' if pen.round else "")
    )


def _element(shape: Shape) -> str:
    """Writes one shape as an SVG element."""
    if isinstance(shape, Path):
        return _path(shape)
    return _pill(shape) if isinstance(shape, Pill) else _label(shape)


def _path(path: Path) -> str:
    """Writes a path element."""
    pieces = ("L".join(f"{_pixels(x)} {_pixels(y)}" for x, y in piece) for piece in path.pieces)
    data, pen = "".join(f"M{piece}{'Z' if path.closed else ''}" for piece in pieces), path.pen
    fill = f'"#{COLOURS[pen.colour]}" fill-opacity="{pen.fill:g}"' if pen.fill else '"none"'
    return f'<path d="{data}" fill={fill}{_stroke(pen)}/>'


def _pill(pill: Pill) -> str:
    """Writes a rounded rect element."""
    left, top, right, bottom = pill.box
    return (
        f'<rect x="{_pixels(left)}" y="{_pixels(top)}" width="{_pixels(right - left)}" '
        f'height="{_pixels(bottom - top)}" rx="{_pixels((bottom - top) / 2)}" '
        f'fill="#{COLOURS[pill.colour]}"{_stroke(pill.edge)}/>'
    )


def _label(label: Label) -> str:
    """Writes a text element."""
    left, top, right, bottom = label.box
    x, baseline = left if label.flush else (left + right) / 2, (top + bottom) / 2 + label.size / 3
    more = (' text-anchor="middle"' if not label.flush else "") + (
        ' font-style="italic"' if label.italic else ""
    )
    if label.angle:
        centre = f"{_pixels(x)} {_pixels((top + bottom) / 2)}"
        more += f' transform="rotate({degrees(label.angle):.1f} {centre})"'
    return (
        f'<text x="{_pixels(x)}" y="{_pixels(baseline)}" font-size="{_pixels(label.size)}" '
        f'fill="#{COLOURS[label.colour]}"{more}>{_text(label.text)}</text>'
    )
