"""The pictures of one run's frames: the scene, its close-up, the cone and the path."""

from collections.abc import Callable

import numpy as np

from sagitta.engine.moves import Move, Snapshot
from sagitta.engine.record import Detail
from sagitta.engine.run import Run
from sagitta.story.geometry.clipping import floats
from sagitta.story.picture.cone import Cones
from sagitta.story.picture.framing import Framing
from sagitta.story.picture.lens import Lens
from sagitta.story.picture.marks import drawn
from sagitta.story.picture.scene import Scene
from sagitta.story.picture.stage import StageLayout
from sagitta.story.schema import Frame, Mark, Points
from sagitta.story.states import change_of, flat_name, roles_at, violated
from sagitta.story.text.book_names import SCHEMES
from sagitta.story.text.endings import support
from sagitta.story.text.tree import symbol

MOST_VOICES = 3


def _caption(n: int, size: int, *, has_slacks: bool) -> str:
    """Says in what the active constraints meet."""
    if not size:
        return f"With no active constraint, {symbol('x')} may move in all space"
    verb = "constraint holds on" if size == 1 else "constraints meet in"
    which = ("This" if size == 1 else "These") if has_slacks else "The active"
    return f"{which} {verb} {flat_name(n, size)}"


class Illustrator:
    """Adds pictures to frames that already have their words and their roles."""

    def __init__(self, run: Run, layout: StageLayout) -> None:
        self.run, self.layout = layout.projection.run(run), layout
        is_taken = (
            run.settings.method.traits.layouts and SCHEMES[run.notation.names].artificial == "a"
        )
        self.scene = Scene(layout, self.run)
        self.cones = Cones(layout.problem, "n" if is_taken else "a")
        self.path: Points = []
        self.arrivals: list[int] = []
        self._framing = Framing(layout)
        self._lens: Lens | None = None  # of the step at hand
        self._walks = run.settings.method.traits.walks_vertices

    def turn_to(self, event: int, *, close: bool = True) -> None:
        """Moves on to an event, and chooses its close-up."""
        self._detail: Detail = self.run.record.details[event]
        self._lens = self._framing.of_step(self._detail) if close else None

    def start(self, frame: Frame) -> None:
        """Draws the start."""
        self.turn_to(0, close=False)
        self._at_rest(frame, self._detail.before)

    def choice(self, frame: Frame) -> None:
        """Draws a choice being made."""
        self._place(frame, self._detail.before, self._detail.move)
        self._draw(frame, lambda scene: scene.of_choice(self._detail))

    def effect(self, frame: Frame) -> None:
        """Draws the state after a move."""
        self._at_rest(frame, self._detail.after)

    def ray(self, frame: Frame) -> None:
        """Draws the finding of a ray."""
        self._place(frame, self._detail.before, None)
        self._draw(frame, lambda scene: scene.of_ray(self._detail.before))

    def end(self, frame: Frame) -> None:
        """Draws the verdict."""
        (state, move, _), proof = self._detail, self.run.certificate
        self._place(frame, state, None)
        if self.run.status == "infeasible":
            frame["caption"] = "No point satisfies them all"
            if "cone" in frame and not self._walks and not self.run.record.events[-1].taken_over:
                frame["cone"] = self.cones.cone(state, move)
        if proof and proof.status == "unbounded" and state.feasibility_run:
            frame["cone"] = self.cones.ray(proof.ray)
            frame["caption"] = "The ray starts at a feasible point"
        self._lens = self._framing.of_end(state.x.astype(float), self._optimal_corners())
        self._draw(frame, lambda scene: scene.of_end(state))

    def _optimal_corners(self) -> list[np.ndarray]:
        """Lists the corners of the optimal face, if it is bounded."""
        if not (self.run.status == "optimal" and (used := support(self.run))):
            return []
        _, bounded, corners = self.layout.region.extent_of_face(used)
        return [np.array(floats(corner)) for corner in corners] if bounded else []

    def _at_rest(self, frame: Frame, state: Snapshot) -> None:
        """Draws a state between two moves."""
        self._place(frame, state, None)
        self._draw(frame, lambda scene: scene.at_rest(state))

    def _place(self, frame: Frame, state: Snapshot, move: Move | None) -> None:
        """Adds the point to the path, and the cone and the step's change to the frame."""
        if self.path[-1:] != (point := drawn([state.x])):
            self.path += point
            self.arrivals.append(frame["position"] // 2)
        frame["walked"] = len(self.path)
        if not self.run.settings.method.traits.has_working_set:
            frame["bare"] = True
            return
        if self.layout.n == 3:
            broken = violated(state, self.layout.problem.normal_form.equations)
            frame["violated"] = [j + 1 for j in broken]
        frame["cone"] = self.cones.cone(state, move)
        frame["caption"] = _caption(
            self.layout.n, len(state.working), has_slacks=self.run.settings.method.traits.has_slacks
        )
        if (slacks := self.layout.projection.slacks) and not frame.get("bare"):
            bounds = {slack.sign_constraint for slack in slacks.values()}
            seen = roles_at(self.layout.problem, state, move, None)
            frame["roles"] = "".join(
                seen[j] if j in bounds else "i" if j in slacks else role
                for j, role in enumerate(frame["roles"])
            )
        if slacks and "change" in frame:
            frame["change"] = change_of(self._detail.move)

    def _draw(self, frame: Frame, marks: Callable[[Scene], list[Mark]]) -> None:
        """Draws a frame's marks, and again for its close-up if it has one."""
        frame["marks"] = marks(self.scene)
        wanted = "cwelov" + ("t" if self._walks else "")  # a degenerate vertex matters there
        frame["voices"] = "".join(role for role in wanted if role in frame["roles"])[:MOST_VOICES]
        if "v" in frame["roles"] and "v" not in frame["voices"]:  # the reason names them
            frame["voices"] += "v"
        if self._lens:
            close = marks(Scene(self.layout, self.run, self._lens))
            frame["close"] = {"view": self.layout.view(self._lens), "marks": close}
