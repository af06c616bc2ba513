"""A sheet as a TikZ picture that needs no library and no definitions, so it can be copied out."""

from math import cos, degrees, sin

from sagitta.export.latex.characters import escaped
from sagitta.export.picture.pens import COLOURS, Pen
from sagitta.export.picture.plane import Spot, between, moved
from sagitta.export.picture.sheet import Label, Path, Pill, Shape, Sheet, text_width

EM = 9.2  # points
_FOOTNOTE_EM = 8.5
_POINTS_A_LINE = 8


def tikz_picture(sheet: Sheet) -> str:
    """Writes a sheet as a TikZ picture."""
    lines = [
        rf"\begin{{tikzpicture}}[x={EM}pt,y=-{EM}pt,line join=round,inner sep=0pt,baseline=-1em]",
        *(rf"\definecolor{{{name}}}{{HTML}}{{{COLOURS[name]}}}" for name in _colours(sheet)),
        rf"\useasboundingbox (0,0) rectangle {_at((sheet.width, sheet.height))};",
        *map(_command, sheet.shapes),
        r"\end{tikzpicture}",
    ]
    return "\n".join(lines)


def _colours(sheet: Sheet) -> list[str]:
    """Lists the colours that a sheet uses."""
    used = {s.pen.colour if isinstance(s, Path) else s.colour for s in sheet.shapes}
    return sorted(used | {s.edge.colour for s in sheet.shapes if isinstance(s, Pill)})


def _at(spot: Spot) -> str:
    """Writes a TikZ coordinate."""
    return f"({spot[0]:.2f},{spot[1]:.2f})"


def _length(em: float) -> str:
    """Writes a length in points."""
    return f"{round(em * EM, 2):g}pt"


def _options(pen: Pen) -> list[str]:
    """Lists a pen's TikZ options."""
    options = [f"fill={pen.colour}", f"fill opacity={pen.fill:g}"] if pen.fill else []
    if pen.width:
        pattern = " ".join(f"{('on', 'off')[k % 2]} {_length(v)}" for k, v in enumerate(pen.dashes))
        options += [f"draw={pen.colour}", f"line width={_length(pen.width)}"]
        options += [f"dash pattern={pattern}"] if pattern else []
        options += [f"draw opacity={pen.opacity:g}"] if pen.opacity < 1 else []
        options += ["line cap=round"] if pen.round else []
    return options


def _command(shape: Shape) -> str:
    """Writes one shape as a TikZ command."""
    if isinstance(shape, Path):
        return _path(shape)
    return _pill(shape) if isinstance(shape, Pill) else _label(shape)


def _path(path: Path) -> str:
    """Writes a path command."""
    words = []
    for piece in path.pieces:
        words += [_at(piece[0]), *(f"--{_at(spot)}" for spot in piece[1:])]
        words += ["--cycle"] if path.closed else []
    rows = ("".join(words[k : k + _POINTS_A_LINE]) for k in range(0, len(words), _POINTS_A_LINE))
    return rf"\path[{','.join(_options(path.pen))}] " + "\n  ".join(rows) + ";"


def _pill(pill: Pill) -> str:
    """Writes a rounded rectangle."""
    left, top, right, bottom = pill.box
    options, radius = ",".join([f"fill={pill.colour}", *_options(pill.edge)]), (bottom - top) / 2
    if right - left < 2.01 * radius:
        return rf"\path[{options}] {_at((left + radius, top + radius))} circle({_length(radius)});"
    corners = f"{_at((left, top))} rectangle {_at((right, bottom))}"
    return rf"\path[{options},rounded corners={_length(radius)}] {corners};"


def _label(label: Label) -> str:
    """Writes a node with a label's text."""
    left, top, right, bottom = label.box
    at = (left if label.flush else (left + right) / 2, (top + bottom) / 2 + label.size / 3)
    if label.angle:
        at = moved(
            between(label.box[:2], label.box[2:], 0.5),
            (-sin(label.angle), cos(label.angle)),
            label.size / 3,
        )
    shape = r"\itshape" if label.italic else r"\upshape"
    # Scaled, because Computer Modern comes in a few sizes only.
    options = (
        f"anchor=base{' west' if label.flush else ''},text={label.colour},scale={_scale(label):.2f}"
    )
    options += f",rotate={-degrees(label.angle):.1f}" if label.angle else ""
    return rf"\node[{options},font=\footnotesize{shape}] at {_at(at)} {{{escaped(label.text)}}};"


def _scale(label: Label) -> float:
    """Gives a label's scale, so that a character written as its code fits the same room."""
    codes = escaped(label.text).count("U+")
    natural = text_width(label.text, 1)
    return label.size * EM / _FOOTNOTE_EM * natural / (natural + 2.2 * codes)
