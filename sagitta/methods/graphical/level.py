"""The level line or plane: sliding it, and where it leaves the region."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np

from sagitta.engine.run import Run
from sagitta.methods.graphical.building import dot
from sagitta.methods.graphical.drawing import Drawing, best_value
from sagitta.methods.graphical.steps import Step
from sagitta.model.numbers import Number
from sagitta.story.geometry.clipping import HalfSpace, floats, section
from sagitta.story.picture.live import live_model
from sagitta.story.picture.marks import figure, labels, mark
from sagitta.story.picture.stage import ARROW
from sagitta.story.questions import blanks, option
from sagitta.story.schema import Mark, Question
from sagitta.story.tables import statement
from sagitta.story.text import objective
from sagitta.story.text.endings import support, verdict
from sagitta.story.text.names import STATUSES
from sagitta.story.text.numbers import ticks
from sagitta.story.text.tree import Text, badges, cell, listing, quantity, say, vector
from sagitta.story.wording import plural
from sagitta.verify.rationals import exact


class Levels:
    """The objective's level lines, and the steps that slide them."""

    def __init__(self, drawing: Drawing, run: Run) -> None:
        self.drawing, self.run, self.problem = drawing, run, drawing.problem
        self.flat = "line" if self.problem.n == 2 else "plane"
        self.word = objective.in_a_sentence(self.problem)
        self.best = None if drawing.region.empty else best_value(self.problem)
        self._best_word = "maximum" if self.problem.sense == "max" else "minimum"

    def marks_at(self, value: Number, style: str = "sliding") -> list[Mark]:
        """Gives the marks of one level line. js/drag/level.js redraws those with the id `level`."""
        problem, layout = self.problem, self.drawing.layout
        plane = HalfSpace(
            list(map(exact, problem.objective)), exact(value) - exact(problem.constant)
        )
        named = labels(quantity(value), objective.before_a_value(self.problem))
        return figure(style, section(layout.box, [plane]).vertices, id="level", **named)

    def _arrow(self, value: Number) -> Mark:
        """Gives the arrow towards better values, near the level's end and clear of the region."""
        layout, problem = self.drawing.layout, self.problem
        flat = self.drawing.in_sight(problem.objective, value - problem.constant)
        points = np.array(flat or [layout.middle])
        x = 0.6 * max(points, key=lambda p: p[-1]) + 0.4 * points.mean(axis=0)
        tip = x + layout.lens.sized(layout.steepest(layout.lens), 0.45 * ARROW)
        return mark("arrow", "descent", [x, tip], label="better", id="better")

    def sliding(self, region: Step) -> Step:
        """Makes the step in which the level line can be slid."""
        problem, layout, corners = self.problem, self.drawing.layout, self.drawing.corners
        other = replace(problem, sense="min" if problem.sense == "max" else "max")
        worst = best_value(other)
        in_sight = [
            float(problem.value_at(list(p)))
            for p in product(*zip(layout.low, layout.high, strict=True))
        ]
        start = self._first_level(min(in_sight), max(in_sight), worst)
        reason = say(
            f"The points that give {{f}} one value form a {self.flat}. Another value gives a "
            f"parallel one. Slide it towards {'more' if problem.sense == 'max' else 'less'}, "
            "for as long as it meets the region.",
            f=statement.objective(problem),
        )
        level = {
            "model": live_model(problem),
            "word": self.word,
            "flat": self.flat,
            "start": str(start),
            "range": [min(in_sight), max(in_sight)],
            "stops": sorted(
                {
                    str(v)
                    for v in (*(c.objective for c in corners), self.best, worst)
                    if v is not None
                }
            ),
            "best": None if self.best is None else str(self.best),
            "worst": None if worst is None else str(worst),
        }
        marks = [*region.marks, *self.marks_at(start), self._arrow(start)]
        return Step(f"The level {self.flat}", reason, region.roles, marks, more={"level": level})

    def _first_level(self, low: float, high: float, worst: Fraction | None) -> Fraction:
        """Picks a round value whose level crosses the region with some way to go."""
        sign, best = self.problem.sign, self.best
        ends = [float(v) for v in (best, worst) if v is not None]
        if len(ends) < 2:
            far = high if (best is None) == (sign < 0) else low
            ends = [*ends, far] if ends else [low, high]
        middle = sum(ends) / 2
        rounded = min(ticks(min(ends), max(ends), 5) or [middle], key=lambda v: abs(v - middle))
        return best if best is not None and best == worst else Fraction(f"{rounded:.6g}")

    def question(self) -> list[Question]:
        """Asks where the level leaves the region. Any corner of an optimal edge is right too."""
        drawing, options, outcome = self.drawing, [], self._outcome()
        many = self.best is not None and self._face()[0] > 0
        for each in drawing.corners:
            template = "At {p} the objective is {v}" + (
                "." if each.objective == self.best else ", and the " + self.flat + " can slide on."
            )
            why = say(template, p=vector(each.x), v=each.objective)
            why += (
                [" It is not the only such point. ", *outcome]
                if many and each.objective == self.best
                else []
            )
            answer = option(cell(vector(each.x)), why, right=each.objective == self.best)
            options.append(answer | {"marks": self.marks_at(each.objective, "level")})
        options.append(
            option(
                [f"Along a whole edge{' or face' if self.problem.n == 3 else ''}"],
                outcome if many else ["It does not end along one."],
                right=many,
            )
        )
        options.append(
            option(
                ["Never"],
                outcome if self.best is None else ["Slide it further: it does leave."],
                right=self.best is None,
            )
        )
        hint: Text = [
            f"Slide the {self.flat} the way the arrow points, and watch where it last touches."
        ]
        asked: list[Question] = [
            {
                "topic": "the optimum",
                "prompt": [f"Where does the level {self.flat} leave the region?"],
                "hints": [hint, outcome],
                "options": options,
            }
        ]
        if self.best is not None:
            hint = ["Put that point into the objective."]
            asked += blanks(
                "the optimal value",
                [f"What is the {self._best_word}?"],
                hint,
                [(statement.objective(self.problem), self.best)],
            )
        return asked

    def _face(self) -> tuple[int, bool]:
        """Gives the dimension of the set of optimal points, and whether it is bounded."""
        region = self.drawing.region
        if used := support(self.run):
            return region.extent_of_face(used)[:2]
        return region.dimension, region.bounded

    def _outcome(self) -> Text:
        """Says where the level leaves the region, or that it never does."""
        flat, region = self.flat, self.drawing.region
        if self.best is None:
            return [
                f"However far the {flat} slides, it still meets the region. "
                f"There is no {self._best_word}."
            ]
        if not any(self.problem.objective):
            return say(
                "The objective is {v} everywhere, so every feasible point is optimal.", v=self.best
            )
        assert self.run.certificate is not None
        best = [each for each in self.drawing.corners if each.objective == self.best]
        (dimension, bounded), points = self._face(), [vector(each.x) for each in best]
        if not best:
            where = say(
                "all along the boundary through {x}, which has no corner",
                x=vector(self.run.certificate.x),
            )
        elif not dimension:
            where = say(
                "at the corner {x}, where {tight} meet", x=points[0], tight=badges(best[0].tight)
            )
        elif dimension == 1 and bounded:
            where = say(
                "along the whole edge from {p} to {q}, which is parallel to it",
                p=points[0],
                q=points[1],
            )
        else:
            face = ("the whole " if bounded else "the endless ") + (
                "edge" if dimension == 1 else "face"
            )
            where = say(
                f"along {face} with the {plural(len(best), 'corner', 'corners')} {{all}}",
                all=listing(points),
            )
        text = say(
            f"The {flat} leaves the region {{where}}. The {self._best_word} is {{v}}.",
            where=where,
            v=self.best,
        )
        return text + (
            [" The region is unbounded, but not in a way that improves the objective."]
            if not region.bounded
            else []
        )

    def end(self, last: Step) -> Step:
        """Makes the final step.

        `last` is the finished region, or the constraint that emptied it.
        """
        run, drawing = self.run, self.drawing
        assert run.certificate is not None
        reason, table = verdict(run, None)
        if run.status == "infeasible":
            used = support(run)
            roles = drawing.roles(range(self.problem.m), dict.fromkeys(used, "c"))
            return Step(
                STATUSES[run.status], ["The region is empty. ", *reason], roles, [], [table]
            )
        marks = drawing.marks_of(drawing.region)
        if self.best is None:
            x, ray = (np.array(floats(v)) for v in (run.certificate.x, run.certificate.ray))
            tip = x + drawing.layout.lens.sized(ray, 1.4 * ARROW)
            marks.append(mark("arrow", "ray", [x, tip], label="no end"))
            ends = sorted(float(self.problem.value_at(list(p))) for p in (x, tip))
            rounds = (Fraction(f"{v:.6g}") for v in ticks(ends[0], ends[1], 3)[:4])
            levels = (self.marks_at(v, "level") for v in rounds)
            marks += [
                each | {"id": f"level-{k}"} for k, found in enumerate(levels) for each in found
            ]
        elif any(self.problem.objective):
            face = drawing.region.face_on(drawing.layout.box, support(run))
            marks += figure("optimal", face, id="optimal") + self.marks_at(self.best)
        marks += [
            dot("point" if each.objective == self.best else "corner", each.x)
            for each in drawing.corners
        ]
        return Step(STATUSES[run.status], self._outcome(), last.roles, marks, [table])
