"""What each frame draws on the stage: the flat, the directions, the point and the proof."""

from __future__ import annotations

import numpy as np

from sagitta.engine.moves import Snapshot
from sagitta.engine.record import Detail
from sagitta.engine.run import Run
from sagitta.story.endings import support
from sagitta.story.model import Mark, Points
from sagitta.story.stage import StageLayout

RIGHT_ANGLE = 0.1  # of an arrow


def shape(points: Points, style: str, label: str = "") -> list[Mark]:
    """A point, a segment or a polygon, as a list of none or one mark."""
    if not points:
        return []
    if len(points) > 2:
        return [{"shape": "area", "style": style, "points": points, "label": label}]
    if len(points) == 2:
        return [{"shape": "line", "style": style, "points": points, "label": label}]
    return [{"shape": "dot", "style": style, "points": points, "label": label}]


def arrow(points: Points, style: str, label: str = "") -> Mark:
    return {"shape": "arrow", "style": style, "points": points, "label": label}


class Scene:
    def __init__(self, layout: StageLayout, run: Run) -> None:
        self.layout, self.run = layout, run
        self.region, self.drawn = layout.region, layout.drawn
        self._walks = run.settings.method.traits.walks_vertices
        self._flats: dict[tuple[int, ...], list[Mark]] = {}

    def marks(self, state: Snapshot) -> list[Mark]:
        layout, x = self.layout, state.x.astype(float)
        marks = list(self._flat(tuple(sorted(state.working))))
        if layout.downhill.any() and not state.feasibility_run:
            marks += shape(self.drawn(layout.level_set(state.x)), "level") * (layout.n > 1)
            marks += self._directions(x, state.d.astype(float))
        return [*marks, *shape(self.drawn([x]), "point", "x")]

    def _flat(self, working: tuple[int, ...]) -> list[Mark]:
        if working not in self._flats:
            points = self.region.flat(self.layout.box, working) if working else []
            # A single point is x itself, and a single plane is drawn as its constraint.
            self._flats[working] = shape(self.drawn(points), "flat") * (len(points) == 2)
        return self._flats[working]

    def _directions(self, x: np.ndarray, d: np.ndarray) -> list[Mark]:
        downhill = self.layout.downhill
        stretch = self.layout.stretch(downhill, d)
        tip, foot = x + stretch * downhill, x + stretch * d
        if not d.any():
            return [arrow(self.drawn([x, tip]), "descent", "−c")]
        if np.allclose(d, downhill, rtol=1e-9, atol=0):
            return [arrow(self.drawn([x, tip]), "direction", "d = −c")]
        marks = [
            arrow(self.drawn([x, tip]), "descent", "−c"),
            *shape(self.drawn([tip, foot]), "guide"),
        ]
        visible = self.layout.visible(d)
        if visible > stretch:
            marks.append(arrow(self.drawn([x, x + visible * d]), "direction", "d, enlarged"))
        else:
            marks.append(arrow(self.drawn([x, foot]), "direction", "d"))
        back, up = x - foot, tip - foot
        side = RIGHT_ANGLE * np.linalg.norm(tip - x)
        if not self.layout.distorted and min(np.linalg.norm(back), np.linalg.norm(up)) > side:
            back, up = (side * v / np.linalg.norm(v) for v in (back, up))
            corner = self.drawn([foot + back, foot + back + up, foot + up])
            marks.append({"shape": "line", "style": "right-angle", "points": corner})
        return marks

    def coming_edge(self, detail: Detail) -> list[Mark]:
        """The edge that the simplex method is about to walk."""
        ends = self.drawn([detail.before.x, detail.after.x])
        walks = self._walks and ends[0] != ends[1]
        return [arrow(ends, "edge")] * walks

    def normal_at(self, state: Snapshot, j: int) -> list[Mark]:
        """A constraint's normal, drawn from x for comparison with d."""
        x, normal = state.x.astype(float), self.region.halves[j].approximate[:-1]
        tip = x + 0.6 * self.layout.stretch(normal) * normal
        return [arrow(self.drawn([x, tip]), "wrong", "a" + subscript(j))] * bool(normal.any())

    def proof(self, state: Snapshot) -> list[Mark]:
        """The last frame: the optimal face, the ray, or the gap between opposed constraints."""
        certificate, used, box = self.run.certificate, support(self.run), self.layout.box
        if certificate is None:
            return self.marks(state)
        if certificate.status == "optimal":
            face = self.drawn(self.region.face_on(box, used)) if used else []
            return shape(face, "optimal", "optimal") + self.marks(state)
        point = shape(self.drawn([state.x]), "point", "x")
        if certificate.status == "unbounded":
            x, ray = np.array(certificate.x, dtype=float), np.array(certificate.ray, dtype=float)
            tip = x + 2 * self.layout.stretch(ray) * ray
            return [arrow(self.drawn([x, tip]), "ray", "ray d"), *point]
        return self._all_but_one(used) + point

    def _all_but_one(self, used: list[int]) -> list[Mark]:
        """Where all but one of the conflicting constraints hold: it lies outside the last."""
        assert self.run.certificate is not None
        weights = self.run.certificate.weights
        last = self.run.record.details[max(self.run.record.details)].move.choice
        odd = last.winner if last and not self._walks else used[-1]
        rest = [j for j in used if j != odd]
        halves = [
            self.region.halves[j] if weights[j] > 0 else self.region.halves[j].flipped()
            for j in rest
        ]
        label = "satisfies " + ", ".join(str(j + 1) for j in rest)
        pieces = [self.drawn(piece) for piece in self.region.cell(self.layout.box, halves)]
        return [m for k, piece in enumerate(pieces) for m in shape(piece, "cell", label * (k == 0))]


def subscript(j: int) -> str:
    return str(j + 1).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
