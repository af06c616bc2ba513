"""The interior-point method in words and tables."""

from typing import Any

import numpy as np

from sagitta.engine.moves import Move, Snapshot
from sagitta.engine.record import Detail
from sagitta.engine.run import Run
from sagitta.methods.interior.loop import FAILURES
from sagitta.methods.interior.path import Path
from sagitta.methods.interior.steps import Iterate
from sagitta.story.schema import Table, TableRow
from sagitta.story.text.tree import Text, badge, badges, cell, say, vector
from sagitta.story.wording import Beat, Wording, formulas, plural

_MOST_ROWS = 8
_STARTS = {
    "centre": "The run starts at the analytic centre, {x}, where the product of all the slacks is "
    "greatest. The central path leads from there to an optimum.",
    "unbounded": "The region is unbounded, so it has no analytic centre. The run starts well "
    "inside it, at {x}.",
    "chosen": "The run starts at the chosen point, {x}. The nearer that is to the boundary, the "
    "shorter the first steps must be.",
    "no-interior": "No point satisfies every inequality with room to spare. So the run starts "
    "infeasible, at {x}, with positive slacks that do not fit it yet.",
    "no-picture": "The run starts infeasible, at {x}, as solvers do. It has positive slacks that "
    "need not fit that point yet, and each step mends a share of the misfit.",
}
_ENDINGS = {
    "converged": "The gap has all but closed, and no iterate is ever exactly optimal.",
    "constant": "The objective is constant, so every feasible point is optimal.",
    "level-ray": "The optimal points go on without end, so there is no central path: the barrier "
    "pushes the iterates along them.",
    "ray": "The next step would improve the objective and never meet a constraint.",
    "diverged": "The iterates are running off without end.",
    "infeasible": "The multipliers grow without end, while the slacks still do not fit.",
    "equations": "The equations seem to contradict each other, so there is nothing to iterate on.",
    "line": "The objective changes along a line that no constraint crosses.",
    "point": "The constraints leave no room to move, so there is nothing to iterate on.",
}
_TITLES = {
    "newton": "Newton step",
    "mehrotra": "predictor and corrector",
    "affine": "affine scaling",
}


class InteriorWording(Wording):
    """Tells an interior-point run. Iterate k is the state after event k − 1."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        assert isinstance(run.record.account, Path)
        self.path = run.record.account
        self._places = {id(detail.after): k + 1 for k, detail in run.record.details.items()}
        is_affine = self.path.direction == "affine"
        lines = [
            (0, "Start with positive slacks."),
            (0, "While the gap is open:"),
            (1, "find the ellipse's best point" if is_affine else "aim at a smaller μ"),
            (
                1,
                "step that way, and stay inside"
                if is_affine
                else "take Newton's step, and stay inside",
            ),
            (0, "Cross over to a working set."),
            (0, "Finish by exact steps." if run.arithmetic == "exact" else "Finish from there."),
        ]
        self.pseudocode = [(indent, [line]) for indent, line in lines]

    def start(self, state: Snapshot) -> Beat:
        if not self.path.iterates:
            return Beat("Start", [self._why_it_stops()], (0,))
        return Beat("Start", say(_STARTS[self.path.start], x=self.point(state)), (0,))

    def effect(self, detail: Detail) -> Beat:
        if detail.move.kind == "crossover":
            return self._crossover()
        now = self.path.iterates[self._places[id(detail.after)]]
        step, direction = now.step, self.path.direction
        assert step is not None
        values: dict[str, Any] = {
            "mu": _rough(step.target),
            "gap": _rough(now.gap),
            "share": f"{step.share:.0%}",
        }
        if direction == "affine":
            aim = plain = (
                "Dikin's ellipse around the last point is the largest of its shape that is sure to "
                "fit. The step heads for its best point, and goes two thirds of the way to "
                "the boundary."
            )
        else:
            cut = " It is taken in full."
            if step.share < 1:
                cut = " Only {share} of it is taken, so that every slack stays positive."
                cut = cut.replace("Only {share}", "Almost none") if step.share < 0.005 else cut
                cut = cut.replace("Only {share}", "Almost all") if step.share > 0.995 else cut
            aim = (
                "Newton's step aims at the central path, where each slack times its "
                "multiplier is $μ = {mu}$."
            )
            plain = "The step aims at a point further along the central path." + cut
            if direction == "mehrotra":
                aim = (
                    "The predictor aims straight at the optimum. How far it gets sets the aim, "
                    "$μ = {mu}$, and the corrector allows for the curve."
                )
            if step.only_centres:
                aim = plain = (
                    "The gap has all but closed, but the point was still moving. So this step "
                    "keeps $μ$ as it is, and only returns to the central path."
                )
                cut = ""
            aim += cut
        reason = say(aim + " The gap is now {gap}.", **values)
        return Beat(_TITLES[direction], reason, (2, 3), plain=say(plain, **values))

    def _why_it_stops(self) -> str:
        ending = self.path.ending
        return _ENDINGS.get(ending) or f"Floats can go no further: {FAILURES[ending]}."

    def _crossover(self) -> Beat:
        finish = self.path.finish
        assert finish is not None
        reason: Text = [self._why_it_stops(), " "] if self.path.iterates else []
        start = [j - 1 for j in finish.settings.start]
        numbers = "in exact numbers" if finish.arithmetic == "exact" else "in floats"
        count, title = finish.iterations, finish.settings.method.title
        work = plural(count, "one more iteration", f"{count or 'no'} more iterations")
        if start and self.path.ending != "converged":
            reason += say("From {all} as its working set, ", all=badges(start))
            reason += [f"the {title} method decides, {numbers}, and needs {work}."]
        elif start:
            slacks = plural(
                len(start),
                "slack of {all} is vanishing. With it",
                "slacks of {all} are vanishing. With them",
            )
            reason += say(f"The {slacks} as its working set, ", all=badges(start))
            reason += [f"the {title} method finishes {numbers}, and needs {work}."]
        else:
            reason += [f"So the {title} method decides, {numbers}, in {finish.count_in_words}."]
        return Beat("Crossover", reason, (4, 5))

    def why_it_ends(self, detail: Detail, status: str) -> Beat:
        path, form = self.path, self.path.form
        is_central = path.direction == "newton" and path.ending == "converged" and path.iterates[1:]
        if not (is_central and form and path.finish and self.run.certificate):
            return Beat("", [], (5,))
        last = path.iterates[-1]
        moved = abs(path.x_of(last) - np.array(self.run.certificate.x, dtype=float)).max()
        has_face = len(path.finish.settings.start) < self.problem.n
        if not has_face or moved <= 1e-4 * abs(path.x_of(last)).max() or not path.is_at_rest:
            return Beat("", [], (5,))
        words = (
            "Many points are optimal, and the central path ends at their analytic centre, {x}. "
            "The finish takes one that has an exact form. "
        )
        return Beat("", say(words, x=vector(np.round(path.x_of(last), 6) + 0.0)), (5,))

    def state(self, state: Snapshot, move: Move | None = None) -> list[Table]:
        """Gives the point, and for an iterate each slack with its multiplier."""
        k, lines = self._places.get(id(state), 0), self.position_lines(state)
        if k >= len(self.path.iterates):
            return [formulas("", lines)]
        now = self.path.iterates[k]
        lines.append(
            say("gap {gap},  mean product $μ = {mu}$", gap=_rough(now.gap), mu=_rough(now.mu))
        )
        return [formulas("", lines), self._products(now)]

    def value(self, state: Snapshot) -> Any:
        if state.x.dtype == object:
            return super().value(state)
        return float(
            np.array(self.problem.objective, dtype=float) @ state.x + float(self.problem.constant)
        )

    def _products(self, now: Iterate) -> Table:
        form = self.path.form
        assert form is not None
        rows: list[TableRow] = []
        for k in sorted(np.argsort(now.s, kind="stable")[:_MOST_ROWS]):
            j, length = int(form.rows[k]), form.lengths[k]
            numbers = (now.s[k] * length, now.y[k] / length, now.s[k] * now.y[k])
            rows.append(
                {"cells": [[badge(j)], *(cell(_rough(v)) for v in numbers)], "constraint": j + 1}
            )
        head: list[Text] = [[], ["slack"], ["multiplier"], ["product"]]
        table: Table = {"title": [], "head": head, "rows": rows, "shows": "now"}
        notes = [] if self.path.fits(now) else ["These slacks do not fit the point yet."]
        if len(now.s) > _MOST_ROWS:
            notes.append(f"The {_MOST_ROWS} nearest of {len(now.s):,} constraints.")
        if notes:
            table["note"] = [" ".join(notes)]
        return table


def _rough(value: float) -> float:
    """Rounds to the few digits that show how products compare."""
    return float(f"{value:.3g}")
