"""What each frame draws on the stage: the roof, the directions, the point and the proof."""

import numpy as np

from sagitta.engine.moves import Snapshot
from sagitta.engine.record import Detail
from sagitta.engine.run import Run
from sagitta.story.geometry.clipping import floats, section
from sagitta.story.picture.lens import Lens, Vector
from sagitta.story.picture.marks import drawn, figure, labels, mark, subscript
from sagitta.story.picture.roof import FAR, Roof
from sagitta.story.picture.stage import ARROW, StageLayout, ray_at
from sagitta.story.schema import Mark
from sagitta.story.states import violated
from sagitta.story.text import objective
from sagitta.story.text.endings import support
from sagitta.story.text.tree import formula, quantity, symbol, vector

RIGHT_ANGLE = 0.1  # of an arrow
SHORTEST_ARROW = 0.3  # of an arrow: a shorter d is drawn longer


class Scene:
    """One run's marks, sized for one lens."""

    def __init__(self, layout: StageLayout, run: Run, lens: Lens | None = None) -> None:
        self.layout, self.run, self.lens = layout, run, lens or layout.lens
        self.region, self.problem = layout.region, run.problem
        self._walks = run.settings.method.traits.walks_vertices
        self._gain = objective.way_up(run.problem) if run.problem.sense == "max" else "−c"

    def at_rest(self, state: Snapshot) -> list[Mark]:
        """Draws a state between two moves."""
        return [*self._roof(state), *self._around_x(state)]

    def of_choice(self, detail: Detail) -> list[Mark]:
        """Draws a choice. What enters is drawn as the face that it will be."""
        before, move, after = detail
        marks = self._roof(before, move.leaving)
        if move.entering in after.working and move.entering is not None and self.layout.n == 3:
            marks += self._faces(
                after, self._roof_at(after.x, after.working), {move.entering: "entering"}
            )
        elif move.refused is not None:
            marks += self._disc(before, move.refused, "entering")
        ends = [before.x.astype(float), after.x.astype(float)]
        if self.lens.length(ends[1] - ends[0]) > 1e-9:
            marks.append(mark("arrow", "edge", ends, id="edge"))
        if move.kind == "unbounded" and move.certificate:
            marks += self._ray(ends[0], np.array(floats(move.certificate.ray)))
        return marks + self._around_x(before)

    def of_ray(self, state: Snapshot) -> list[Mark]:
        """Draws the moment at which nothing is found to stop the descent."""
        if (ray := ray_at(self.run, state)) is None:
            return self.at_rest(state)
        return [*self._roof(state), *self._ray(state.x.astype(float), ray), *self._point(state)]

    def of_end(self, state: Snapshot) -> list[Mark]:
        """Draws the optimal face, the ray, or the gap between opposed constraints."""
        proof, used = self.run.certificate, support(self.run)
        if proof is None:
            return self.at_rest(state)
        if proof.status == "optimal":
            face = self.region.face_on(self.layout.box, used) if used else []
            return figure("optimal", face, label="optimal", id="optimal") + self.at_rest(state)
        if proof.status == "unbounded":
            return self._ray(*(np.array(floats(v)) for v in (proof.x, proof.ray))) + self._point(
                state
            )
        if self.layout.n < 3:
            return self._all_but_one(used) + self._point(state)
        roof = self._roof_at(state.x, tuple(j for j in used if j in state.working))
        discs = [
            each for j in used if j not in roof.normals for each in self._disc(state, j, "conflict")
        ]
        return [*(roof.face(j, "conflict") for j in roof.normals), *discs, *self._point(state)]

    def normal_at(self, state: Snapshot, j: int) -> list[Mark]:
        """Draws a constraint's normal from x, for comparison with d."""
        x, normal = state.x.astype(float), self.layout.normal(j)
        ends = [x, x + self.lens.sized(normal, 0.6 * ARROW)]
        return [mark("arrow", "wrong", ends, label="a" + subscript(j))] if normal.any() else []

    def overshoot(self, x: np.ndarray, too_far: np.ndarray) -> list[Mark]:
        """Draws a step that passes the first constraint in its way."""
        ends = [point[self.layout.projection.kept] for point in (x, too_far)]
        return figure("wrong", ends) + figure("wrong", ends[1:], label="too far")

    def _roof_at(self, x: np.ndarray, working: tuple[int, ...]) -> Roof:
        """Gives the working constraints' faces around a point."""
        x = x.astype(float)
        return Roof(
            self.layout, self.lens, x, working, self.layout.roof_radius(self.lens, x, self.run)
        )

    def _roof(self, state: Snapshot, leaving: tuple[int, ...] = ()) -> list[Mark]:
        """Draws the working constraints around x, with those that leave marked."""
        if self.layout.n == 1 or not self.run.settings.method.traits.has_working_set:
            return []
        roof = self._roof_at(state.x, state.working)
        styles = {j: "leaving" if j in leaving else "working" for j in state.working}
        faces = self._faces(state, roof, styles)
        if self._walks:
            return faces
        gone = {f"ridge-{min(j, k)}-{max(j, k)}" for j in leaving for k in state.working}
        return [
            *faces,
            *(each for each in roof.frame() if each.get("id") not in gone),
            *roof.room(),
        ]

    def _faces(self, state: Snapshot, roof: Roof, styles: dict[int, str]) -> list[Mark]:
        """Draws constraints' faces. On a walk over a solid, they are the region's own."""
        solid = self._walks and self.region.dimension == 3 and self.region.bounded
        solid = solid and not violated(state, self.problem.normal_form.equations)

        def face(j: int, style: str) -> Mark:
            facet = self.layout.facets.get(j, [])
            if not solid or len(facet) < 3:
                return roof.face(j, style)
            normals = drawn([self.layout.normal(j)])
            return mark("area", style, facet, normals=normals, constraint=j + 1, id=f"facet-{j}")

        return [face(j, style) for j, style in styles.items()]

    def _disc(self, state: Snapshot, j: int, style: str) -> list[Mark]:
        """Draws, in 3D, the part of a plane that is nearest to x."""
        normal, x = self.layout.normal(j), state.x.astype(float)
        if self.layout.n < 3 or not normal.any():
            return []
        towards = self.lens.inverse @ self.lens.normal(normal)
        foot = x - float(state.residuals[j]) / (normal @ towards) * towards
        return [self._roof_at(foot, (j,)).face(j, style)]

    def _around_x(self, state: Snapshot) -> list[Mark]:
        """Draws x, with its level line and the directions −c and d."""
        x, marks = state.x.astype(float), []
        if self.layout.downhill.any() and not state.feasibility_run:
            marks = self._level(state) + self._directions(x, state.d.astype(float))
        if self.layout.n == 3 and x[2] and self.lens is self.layout.lens:
            marks.append(mark("line", "guide", [x, [*x[:2], 0]], id="drop"))
            marks.append(mark("dot", "tick", [[*x[:2], 0]], id="foot"))
        return marks + self._point(state)

    def _point(self, state: Snapshot) -> list[Mark]:
        """Draws x, labelled with its coordinates."""
        place = vector(state.x) if self.layout.n > 1 else quantity(state.x[0])
        named = labels(formula("x = {place}", place=place))
        if len(named["label"]) > 44:
            named = {"label": symbol("x")}
        return [mark("dot", "point", [state.x], id="x", **named)]

    def _level(self, state: Snapshot) -> list[Mark]:
        """Draws the objective's level line through x, in 2D."""
        if self.layout.n != 2:
            return []
        x, c = state.x.astype(float), self.layout.downhill
        along = self.lens.sized(np.array([-c[1], c[0]]), FAR)
        word = objective.before_a_value(self.problem)
        named = labels(quantity(self.problem.value_at(list(state.x))), word)
        return [mark("line", "level", [x - along, x + along], id="level", **named)]

    def _directions(self, x: Vector, d: Vector) -> list[Mark]:
        """Draws −c, and d as its projection on the directions that are still free."""
        lens, downhill = self.lens, self.layout.downhill
        tip = x + lens.sized(downhill, ARROW)
        descent = mark("arrow", "descent", [x, tip], label=self._gain, id="descent")
        if not d.any() and lens.keeps_angles:
            return [descent]
        if not d.any():  # −c itself would not look at right angles to the level sets
            tip = x + ARROW * self.layout.steepest(lens)
            label = self._gain if self.problem.sense == "max" else "downhill"
            return [mark("arrow", "descent", [x, tip], label=label, id="descent")]
        if np.allclose(d, downhill, rtol=1e-9, atol=0):
            label = "d = −c" if self.problem.sense == "min" else f"d: {self._gain}"
            return [mark("arrow", "direction", [x, tip], label=label, id="d")]
        foot = x + d * (ARROW / lens.length(downhill))
        if not SHORTEST_ARROW <= lens.length(foot - x) / ARROW <= 1.2:
            ends = [x, x + lens.sized(d, 0.75 * ARROW)]
            label = "d, not to scale" if lens.length(foot - x) < ARROW else "d"
            return [descent, mark("arrow", "direction", ends, label=label, id="d")]
        marks = [descent, mark("line", "guide", [tip, foot], id="shadow")]
        marks.append(mark("arrow", "direction", [x, foot], label="d", id="d"))
        if lens.keeps_angles and lens.length(tip - foot) > RIGHT_ANGLE * ARROW:
            back, up = (lens.sized(v - foot, RIGHT_ANGLE * ARROW) for v in (x, tip))
            corner = [foot + back, foot + back + up, foot + up]
            marks.append(mark("line", "right-angle", corner, id="right-angle"))
        return marks

    def _ray(self, x: Vector, ray: Vector) -> list[Mark]:
        """Draws a ray from x."""
        tip, far = (x + self.lens.sized(ray, length) for length in (1.8 * ARROW, FAR))
        return [
            mark("line", "onward", [tip, far], id="onward"),
            mark("arrow", "ray", [x, tip], label="ray d: no end", id="d"),
        ]

    def _all_but_one(self, used: list[int]) -> list[Mark]:
        """Draws where all but one of the conflicting constraints hold, outside the last."""
        assert self.run.certificate is not None
        weights, halves = self.run.certificate.weights, self.region.halves
        refused = self.run.record.details[max(self.run.record.details)].move.refused
        odd = used[-1] if refused is None else refused
        rest = [j for j in used if j != odd]
        sides = [halves[j] if weights[j] > 0 else halves[j].flipped() for j in rest]
        label = "satisfies " + ", ".join(str(j + 1) for j in rest)
        return (
            figure("cell", section(self.layout.box, (), sides).vertices, label=label)
            if rest
            else []
        )
