"""A run's detail as frames: two beats for each choice, one for anything else."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, cast

import numpy as np

from sagitta.engine.moves import Move, Snapshot
from sagitta.engine.record import Detail, is_iteration
from sagitta.engine.run import Run
from sagitta.story import sympy_lines
from sagitta.story.method import playable, wording_for
from sagitta.story.picture.illustrator import Illustrator
from sagitta.story.picture.stage import StageLayout
from sagitta.story.schema import Frame, Table
from sagitta.story.states import change_of, roles_at
from sagitta.story.tables import duality
from sagitta.story.tables.sensitivity_report import add_report
from sagitta.story.text.endings import ending, support
from sagitta.story.text.rule_scores import rule_score, shown_score
from sagitta.story.text.scores import best_few
from sagitta.story.text.tree import brief, quantity
from sagitta.story.wording import Beat, Wording, formulas

MOST_BARS = 120

Tell = Callable[[Wording], Beat]


class Framer:
    """Turns a run's events into the player's frames."""

    def __init__(
        self,
        run: Run,
        layout: StageLayout | None,
        *,
        questions: bool,
        bars: bool = True,
        every_layout: bool = False,
    ) -> None:
        self.run, self.problem, self.layout = run, run.problem, layout
        self.wording, self._bars = wording_for(run), bars
        self.pictures = Illustrator(run, layout) if layout else None
        self._latest: tuple[Snapshot, Table] | None = None
        self._has_working_set = run.settings.method.traits.has_working_set
        self.checks = self._has_working_set and sympy_lines.is_offered(run.problem)
        others = [name for name in self.wording.layouts if name != self.wording.layout]
        self.wordings = [self.wording] + [
            wording_for(replace(run, notation=replace(run.notation, layout=name)))
            for name in (others if every_layout else [])
        ]
        drawn = (self.pictures.scene, self.pictures.cones) if self.pictures else (None, None)
        method = playable(run.settings.method)
        self.adornment = method.adornment(run, layout) if method.adornment else None
        examiner = method.examiner
        self._examiners = {
            each: examiner(each, *drawn) for each in self.wordings if questions and examiner
        }

    def frames(self) -> Iterator[Frame]:
        """Yields the frames of the events held in full: start, choices, effects and end."""
        events, details = self.run.record.events, self.run.record.details
        counted = np.cumsum([event.counts for event in events])
        if 0 in details:
            start = details[0].before
            frame = self._resting(0, lambda wording: wording.start(start), start)
            yield self._drawn(frame, Illustrator.start)
        for index, detail in details.items():
            event, position = events[index], 2 * index + 2
            if self.pictures:
                self.pictures.turn_to(index)
            phase = self.wording.phases.get(detail.before.phase, "")
            lead = f"{phase} · " if phase else ""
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
                yield self._effect(position, detail, lead if is_iteration(event.kind) else "")

    def _choice(self, position: int, lead: str, detail: Detail) -> Frame:
        """Makes the frame that shows a choice being made."""
        move = detail.move
        frame = self._frame(position, lambda w: w.choice(detail), detail.before, move, move)
        frame |= {"title": lead + frame["title"], "beat": "the choice", "change": change_of(move)}
        if self.pictures and move.choice and rule_score(move.choice.rule):
            constraints = {
                c: self.wording.constraint_of(detail.before, c) for c in best_few(move.choice)
            }
            frame["scores"] = {
                str(j + 1): self._score_label(detail, candidate)
                for candidate, j in constraints.items()
                if j is not None
            }
        return self._drawn(frame, Illustrator.choice)

    def _score_label(self, detail: Detail, candidate: int) -> str:
        """Writes a score. A variable's is named, since it stands on the line that x would leave."""
        assert detail.move.choice is not None
        value = brief(quantity(shown_score(detail.move.choice, candidate)))
        if not self.run.settings.method.traits.has_slacks:
            return f"score {value}"
        return f"{brief(self.wording.name(detail.before, candidate))} scores {value}"

    def _effect(self, position: int, detail: Detail, lead: str = "") -> Frame:
        """Makes the frame that shows what a move did. An iteration has a `lead` to its title."""
        frame = self._resting(position, lambda wording: wording.effect(detail), detail.after)
        if lead:
            frame["title"] = lead + frame["title"]
            frame |= {"beat": "the effect"} if self._has_working_set else {}
            frame["change"] = change_of(detail.move)
        return self._drawn(frame, Illustrator.effect)

    def _resting(self, position: int, tell: Tell, state: Snapshot) -> Frame:
        """Makes a frame between two moves, where the next one can be asked about."""
        event = position // 2
        coming = self.run.record.details.get(event)
        frame = self._frame(position, tell, state, None, coming.move if coming else None)
        if coming and not self.run.record.events[event].taken_over:
            for wording, examiner in self._examiners.items():
                self._own_part(frame, wording)["questions"] = examiner.questions(event, coming)
        return frame

    def _ray(self, position: int, detail: Detail) -> Frame:
        """Makes the frame in which a ray is found. It asks about the first move after that."""
        frame = self._frame(position, lambda w: w.effect(detail), detail.before, None, None)
        self._drawn(frame, Illustrator.ray)
        if self._examiners:
            frame["afresh"] = self._effect(position, detail)
        return frame

    def _last(self, position: int, detail: Detail) -> Frame:
        """Makes the frame of the verdict."""
        state, layout = detail.before, self.layout
        region = layout.region if layout and not layout.projection.slacks else None
        leaves_c_zero = self.run.status == "unbounded" and state.feasibility_run

        def tell(wording: Wording) -> Beat:
            beat = ending(wording, detail, region)
            # The verdict is about the real c, so of the run with c = 0 only its point is shown.
            point = [formulas("", wording.position_lines(state))]
            return replace(beat, state=point) if leaves_c_zero else beat

        frame = self._frame(position, tell, state, None, None)
        add_report(frame, self.run)
        if self.run.status == "infeasible":
            conflict = set(support(self.run))
            frame["roles"] = "".join("c" if j in conflict else "i" for j in range(self.problem.m))
            frame["bare"] = True
        if leaves_c_zero:
            frame["roles"], frame["bare"] = frame["roles"].replace("w", "t"), True
        return self._drawn(frame, Illustrator.end)

    def _drawn(self, frame: Frame, draw: Callable[[Illustrator, Frame], None]) -> Frame:
        """Adds the picture to a frame, if the problem can be drawn."""
        if self.pictures:
            draw(self.pictures, frame)
        if self.adornment:
            self.adornment.add_to_frame(frame)
        return frame

    def _own_part(self, frame: Frame, wording: Wording) -> dict[str, Any]:
        """Gives the part of a frame that holds one layout's words and tables."""
        if wording is self.wording:
            return cast(dict[str, Any], frame)
        return frame.setdefault("layouts", {}).setdefault(wording.layout, {})

    def _frame(
        self, position: int, tell: Tell, state: Snapshot, move: Move | None, coming: Move | None
    ) -> Frame:
        """Makes a frame, with `move` being made. `coming` tells which constraints oppose d."""
        if self._latest is None or self._latest[0] is not state:  # two beats share each state
            self._latest = state, duality.slackness(self.problem, state)
        beats = [tell(wording) for wording in self.wordings]
        frame: Frame = {
            "position": position,
            "title": beats[0].title,
            "reason": [],
            "lines": list(beats[0].lines),
            "roles": roles_at(self.problem, state, move, coming),
            "tables": [],
            "state": [],
            "duality": [self._latest[1]] if self._has_working_set else [],
        }
        for wording, beat in zip(self.wordings, beats, strict=True):
            numbers = wording.state(state, move) if beat.state is None else beat.state
            self._own_part(frame, wording).update(
                reason=beat.reason, tables=beat.tables, state=numbers
            )
        if beats[0].plain:
            frame["plain"] = beats[0].plain
        if self.checks:
            frame["check"] = self.wording.check(state, move)
        if not self.pictures and self._bars and self.problem.m <= MOST_BARS:
            multipliers = sorted(zip(state.working, state.y, strict=True))
            frame["bars"] = {
                "residuals": [[j + 1, float(r)] for j, r in enumerate(state.residuals)],
                "multipliers": [[j + 1, float(y)] for j, y in multipliers],
            }
        return frame
