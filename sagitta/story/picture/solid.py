"""The marks that never change: the region, and in 3D its edges, the axes and the floor."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from sagitta.story.geometry.clipping import Point, floats
from sagitta.story.geometry.region import Face, Region
from sagitta.story.picture.lens import Lens, unit
from sagitta.story.picture.marks import drawn, figure, mark
from sagitta.story.schema import Mark
from sagitta.story.text.numbers import short, ticks

DISC = 0.09  # of the picture


def region_marks(region: Region, faces: Sequence[Face]) -> list[Mark]:
    """Draws the feasible region."""
    if region.dimension < min(region.n, 2) or region.n == 1:
        thin = max((face.vertices for face in faces), key=len, default=[])
        return figure("thin-region", thin)
    if region.n == 2:
        return figure("region", faces[0].vertices) if faces else []
    marks, seen = [], set()
    edges: dict[frozenset[Point], list[Face]] = {}
    for face in faces:
        if len(face.vertices) < 3 or frozenset(face.vertices) in seen:
            continue  # it only touches the region, or repeats another
        seen.add(frozenset(face.vertices))
        number = None if face.constraint is None else face.constraint + 1
        normals = _normals([face]) if region.dimension == 3 else []  # a flat region has no back
        style = "solid" if number else "open"
        marks += figure(style, face.vertices, normals=normals, constraint=number)
        for ends in pairwise([*face.vertices, face.vertices[0]]):
            edges.setdefault(frozenset(ends), []).append(face)
    for corners, sides in edges.items():
        if all(face.constraint is not None for face in sides):
            normals = _normals(sides) if region.dimension == 3 else []
            marks += figure("rim", sorted(corners), normals=normals)
    return marks


def plane_marks(region: Region, lens: Lens, near: np.ndarray) -> list[Mark]:
    """Draws each plane as a small disc near a point, where there is no solid to show them."""
    marks = []
    for j, half in enumerate(region.halves):
        if region.has_boundary[j]:
            normal, offset = half.approximate[:-1], half.approximate[-1]
            towards = lens.inverse @ lens.normal(normal)
            foot = near - (normal @ near + offset) / (normal @ towards) * towards
            arms = DISC * np.linalg.svd([lens.normal(normal)])[2][1:] @ lens.inverse.T
            marks.append(
                mark("sector", "idle", [foot, *(foot + arms)], spread=3.1416, constraint=j + 1)
            )
    return marks


def axis_marks(low: np.ndarray, high: np.ndarray, names: Sequence[str]) -> list[Mark]:
    """Draws three axes through the origin, and a grid on the floor that the first two span."""
    marks, axes = [], np.eye(3)
    for i, name in enumerate(names):
        ends = [low[i] * axes[i], high[i] * axes[i]]
        marks.append(mark("arrow", "axis", ends, label=name))
        for value in ticks(low[i], 0.93 * high[i], 4):
            if value:
                marks.append(mark("dot", "tick", [value * axes[i]], label=short(value)))
            if value and i < 2:
                across = [value * axes[i] + end[1 - i] * axes[1 - i] for end in (low, high)]
                marks.append(mark("line", "grid", across))
    return marks


def _normals(faces: Sequence[Face]) -> list[list[float]]:
    """Gives the faces' unit normals."""
    normals = (unit(np.array(floats(f.boundary.normal))) for f in faces if f.boundary)
    return drawn(normals)
