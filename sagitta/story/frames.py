"""A run's detail as frames: two beats for each choice, one for anything else."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from sagitta.engine.moves import Move, Snapshot
from sagitta.engine.record import Detail, is_iteration
from sagitta.engine.run import Run
from sagitta.story import checking, duality_tables
from sagitta.story.endings import ending, support
from sagitta.story.geometry.clipping import floats
from sagitta.story.model import Frame, Mark, Points, Table
from sagitta.story.picture.cone import Cones
from sagitta.story.picture.framing import Framing
from sagitta.story.picture.lens import Lens
from sagitta.story.picture.marks import drawn
from sagitta.story.picture.scene import Scene
from sagitta.story.picture.stage import StageLayout
from sagitta.story.states import flat_name, violated
from sagitta.story.text import symbol
from sagitta.story.wording import Beat, formulas, wording_for

MOST_BARS = 120
MOST_VOICES = 3


def _caption(n: int, size: int) -> str:
    if not size:
        return f"With no working constraint, {symbol('x')} may move in all space"
    verb = "constraint holds on" if size == 1 else "constraints meet in"
    return f"The working {verb} {flat_name(n, size)}"


def _change(move: Move) -> dict[str, list[int]]:
    entering = [] if move.entering is None else [move.entering + 1]
    return {"in": entering, "out": [q + 1 for q in move.leaving]}


class Framer:
    def __init__(
        self, run: Run, layout: StageLayout | None, *, questions: bool, bars: bool = True
    ) -> None:
        self.run, self.problem, self.layout = run, run.problem, layout
        self.wording, self._bars = wording_for(run), bars
        self.scene = Scene(layout, run) if layout else None
        self.cones = Cones(run.problem) if layout else None
        self.path: Points = []
        self.arrivals: list[int] = []
        self._framing = Framing(layout) if layout else None
        self._lens: Lens | None = None  # of the step at hand
        self._latest: tuple[Snapshot, Table] | None = None
        self.checks = checking.is_offered(run.problem)
        self.traits, examiner = run.settings.method.traits, run.settings.method.examiner
        self._examiner = examiner(self.wording, self.scene, self.cones) if questions else None

    def frames(self) -> Iterator[Frame]:
        events, details = self.run.record.events, self.run.record.details
        counted = np.cumsum([event.counts for event in events])
        if 0 in details:
            start = details[0].before
            yield self._resting(0, self.wording.start(start), start)
        for index, detail in details.items():
            event, position = events[index], 2 * index + 2
            self._lens = self._framing.of_step(detail) if self._framing else None
            lead = self.wording.phases[detail.before.phase] + " · "
            if event.feasibility_run:
                lead = "Run with c = 0 · "
            elif event.counts:
                lead += f"Iteration {counted[index]} · "
            if self.wording.has_choice_beat(event):
                yield self._choice(position - 1, lead, detail)
            if index == len(events) - 1:
                yield self._last(position, detail)
            elif event.kind == "ray":
                yield self._ray(position, detail)
            else:
                beat = self.wording.effect(detail)
                frame = self._resting(position, beat, detail.after)
                if is_iteration(event.kind):
                    frame |= {
                        "title": lead + beat.title,
                        "beat": "the effect",
                        "change": _change(detail.move),
                    }
                yield frame

    def _choice(self, position: int, lead: str, detail: Detail) -> Frame:
        beat, move = self.wording.choice(detail), detail.move
        frame = self._frame(position, beat, detail.before, move, move)
        frame |= {"title": lead + beat.title, "beat": "the choice", "change": _change(move)}
        self._draw(frame, lambda scene: scene.of_choice(detail))
        if self.checks:
            frame["check"] = self.wording.check(detail.before, move)
        return frame

    def _resting(self, position: int, beat: Beat, state: Snapshot) -> Frame:
        """A frame between two moves, where the next one can be asked about."""
        coming = self.run.record.details.get(position // 2)
        frame = self._frame(position, beat, state, None, coming.move if coming else None)
        self._draw(frame, lambda scene: scene.at_rest(state))
        if self._examiner and coming and not self.run.record.events[position // 2].taken_over:
            frame["questions"] = self._examiner.questions(position // 2, coming)
        return frame

    def _ray(self, position: int, detail: Detail) -> Frame:
        """It shows the state that found the ray, and asks about the first move after it."""
        beat = self.wording.effect(detail)
        frame = self._frame(position, beat, detail.before, None, None)
        self._draw(frame, lambda scene: scene.of_ray(detail.before))
        if self._examiner:
            frame["afresh"] = self._resting(position, beat, detail.after)
        return frame

    def _last(self, position: int, detail: Detail) -> Frame:
        beat = ending(self.wording, detail, self.layout.region if self.layout else None)
        frame = self._frame(position, beat, detail.before, None, None)
        taken_over = self.run.record.events[-1].taken_over
        frame["duality"] += (
            [] if taken_over else duality_tables.sensitivity(self.run, detail.before)
        )
        if self.run.status == "infeasible":
            conflict = set(support(self.run))
            frame["roles"] = "".join("c" if j in conflict else "i" for j in range(self.problem.m))
            frame["bare"] = True
            if self.layout:
                frame["caption"] = "No point satisfies them all"
            if self.cones and not self.traits.walks_vertices and not taken_over:
                frame["cone"] = self.cones.cone(detail.before, detail.move)
        if self.run.status == "unbounded" and detail.before.feasibility_run:
            self._leave_the_run_with_c_zero(frame, detail.before)
        if self._framing:
            self._lens = self._framing.of_end(
                detail.before.x.astype(float), self._optimal_corners()
            )
        self._draw(frame, lambda scene: scene.of_end(detail.before))
        return frame

    def _optimal_corners(self) -> list[np.ndarray]:
        if not (self.layout and self.run.status == "optimal" and (used := support(self.run))):
            return []
        _, bounded, corners = self.layout.region.extent_of_face(used)
        return [np.array(floats(corner)) for corner in corners] * bounded

    def _draw(self, frame: Frame, marks: Callable[[Scene], list[Mark]]) -> None:
        if not (self.scene and self.layout):
            return
        frame["marks"] = marks(self.scene)
        wanted = "cwelov" + "t" * self.traits.walks_vertices  # a degenerate vertex matters there
        frame["voices"] = "".join(role for role in wanted if role in frame["roles"])[:MOST_VOICES]
        if self._lens:
            close = marks(Scene(self.layout, self.run, self._lens))
            frame["close"] = {"view": self.layout.view(self._lens), "marks": close}

    def _leave_the_run_with_c_zero(self, frame: Frame, state: Snapshot) -> None:
        """The verdict is about the real c, so of that run only its point is shown."""
        assert self.run.certificate is not None
        frame["state"] = [formulas("", self.wording.position_lines(state))]
        frame["roles"], frame["bare"] = frame["roles"].replace("w", "t"), True
        if self.cones:
            frame["cone"] = self.cones.ray(self.run.certificate.ray)
            frame["caption"] = "The ray starts at a feasible point"

    def _frame(
        self, position: int, beat: Beat, state: Snapshot, move: Move | None, coming: Move | None
    ) -> Frame:
        """`move` is shown as being made. `coming` only tells which constraints oppose d."""
        if self._latest is None or self._latest[0] is not state:  # two beats share each state
            self._latest = state, duality_tables.slackness(self.problem, state)
        slackness = self._latest[1]
        frame: Frame = {
            "position": position,
            "title": beat.title,
            "reason": beat.reason,
            "lines": list(beat.lines),
            "roles": self._roles(state, move, coming),
            "tables": beat.tables,
            "state": self.wording.state(state, move),
            "duality": [slackness],
        }
        if self.checks and move is None:
            frame["check"] = self.wording.check(state, None)
        if self.scene and self.cones:
            if self.path[-1:] != (point := drawn([state.x])):
                self.path += point
                self.arrivals.append(position // 2)
            frame["walked"] = len(self.path)
            frame["cone"] = self.cones.cone(state, move)
            frame["caption"] = _caption(self.problem.n, len(state.working))
        elif self._bars and self.problem.m <= MOST_BARS:
            multipliers = sorted(zip(state.working, state.y, strict=True))
            frame["bars"] = {
                "residuals": [[j + 1, float(r)] for j, r in enumerate(state.residuals)],
                "multipliers": [[j + 1, float(y)] for j, y in multipliers],
            }
        return frame

    def _roles(self, state: Snapshot, move: Move | None, coming: Move | None) -> str:
        roles = np.full(self.problem.m, "i")
        roles[state.residuals == 0] = "t"
        if state.phase != "descent":
            roles[violated(state, self.problem.normal_form.equations)] = "v"
        elif coming and coming.kind == "add" and coming.choice:
            roles[coming.choice.candidates] = "o"
        roles[list(state.working)] = "w"
        if move:
            roles[list(move.leaving)] = "l"
            if move.entering is not None:
                roles[move.entering] = "e"
            elif move.kind == "infeasible" and move.choice:
                roles[move.choice.winner] = "e"
        return "".join(roles)
