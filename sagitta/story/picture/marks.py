"""Making marks. story/schema.py describes them."""

from collections.abc import Iterable
from math import cos, sin
from typing import Any

from sagitta.model.numbers import Number
from sagitta.story.schema import Mark, Points
from sagitta.story.text.tree import Node, brief

ARC_POINTS = 32


def drawn(points: Iterable[Iterable[Number]]) -> Points:
    """Gives points as a renderer takes them: floats, with a number line along y = 0."""
    rounded = [[float(f"{float(value):.10g}") for value in point] for point in points]
    return [point + ([0.0] if len(point) == 1 else []) for point in rounded]


def mark(shape: str, style: str, points: Iterable[Iterable[Number]], **more: Any) -> Mark:
    """Makes a mark, leaving out its empty extras."""
    extras = {key: value for key, value in more.items() if value}
    return {"shape": shape, "style": style, "points": drawn(points), **extras}  # type: ignore[typeddict-item]


def figure(style: str, points: Iterable[Iterable[Number]], **more: Any) -> list[Mark]:
    """Makes a point, a segment or a polygon, as a list of none or one mark."""
    if not (corners := list(points)):
        return []
    return [mark({1: "dot", 2: "line"}.get(len(corners), "area"), style, corners, **more)]


def outline(each: Mark) -> Points:
    """Gives a mark's points, with a sector's arc written out."""
    if each["shape"] != "sector":
        return each["points"]
    (centre, middle, side), spread = each["points"], each.get("spread", 0)
    turns = (spread * (2 * k / ARC_POINTS - 1) for k in range(ARC_POINTS + 1))
    arc = [
        [
            c + (m - c) * cos(t) + (s - c) * sin(t)
            for c, m, s in zip(centre, middle, side, strict=True)
        ]
        for t in turns
    ]
    return arc if spread > 3.14 else [centre, *arc]


def subscript(j: int) -> str:
    """Writes constraint j's number as a subscript."""
    return str(j + 1).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


def labels(atom: Node, lead: str = "") -> dict[str, str]:
    """Gives a mark's label, and its form in decimals if that differs."""
    exact, rounded = (lead + brief(atom, decimals=each) for each in (False, True))
    return {"label": exact} if exact == rounded else {"label": exact, "rounded": rounded}
