"""A style of story/picture/styles.py, as the paint for one shape."""

from dataclasses import dataclass

from sagitta.story.picture.styles import COLOURS as _THEMES
from sagitta.story.picture.styles import PLAIN, STYLES, Style

COLOURS = {name: light for name, (light, _) in _THEMES.items()}


@dataclass(frozen=True, slots=True)
class Pen:
    """How a line and a fill are drawn, in em. A width or a fill of 0 draws none."""

    colour: str
    width: float = 0.1
    dashes: tuple[float, ...] = ()
    opacity: float = 1.0
    fill: float = 0.0
    round: bool = False


def style_of(name: str) -> Style:
    """Gives the style with this name, or the plain one."""
    return STYLES.get(name, PLAIN)


def line_pen(name: str, strength: float = 1) -> Pen:
    """Gives the pen for a style's lines."""
    style = style_of(name)
    return Pen(style.colour, style.width, style.dashes, style.opacity * strength, 0, style.round)


def area_pen(name: str, strength: float = 1, light: float = 1) -> Pen:
    """Gives the pen for a style's areas."""
    style = style_of(name)
    fill = round(style.fill * strength * light, 2)
    return Pen(style.colour, style.edge, style.dashes, style.opacity * strength, fill, style.round)


INK, SOFT, GRID = line_pen("descent"), line_pen("axis"), line_pen("grid")
