"""The cone of normals: the working normals, c and the entering normal, each drawn at length 1."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from sagitta.engine.moves import Move, Snapshot
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem
from sagitta.story.picture.lens import unit
from sagitta.story.picture.marks import figure, mark, subscript
from sagitta.story.schema import Cone, Mark
from sagitta.story.states import negatives
from sagitta.story.text.tree import Text, badge, badges, indexed, say

_MOST_NORMALS = 8
_C_LENGTH = 0.72  # shorter than a normal, so that it shows when it lies along one


class Cones:
    """Draws the cone of the working normals, and where c lies beside it."""

    def __init__(self, problem: Problem, letter: str = "a") -> None:
        self.problem, self.form, self.letter = problem, problem.normal_form, letter
        self.origin = np.zeros(problem.n)

    def _normal(self, j: int, state: Snapshot) -> np.ndarray:
        """Gives a unit normal. An equation's points whichever way its multiplier needs."""
        normal = unit(np.array(self.form.normal(j), dtype=float))
        if self.form.equations[j]:
            weight = state.y[state.working.index(j)] if j in state.working else -state.residuals[j]
            return -normal if weight < 0 else normal
        return normal

    def spanned(self, constraints: Sequence[int], state: Snapshot, style: str) -> list[Mark]:
        """Draws the non-negative combinations of these normals."""
        normals = {j: self._normal(j, state) for j in sorted(constraints)}
        if len(normals) == 1:
            return figure(style, [self.origin, 1.15 * normals[constraints[0]]])
        marks = []
        for (j, first), (k, second) in combinations(normals.items(), 2):
            middle, side = unit(first + second), unit(second - first)
            spread = round(float(np.arccos(np.clip(first @ second, -1, 1))) / 2, 4)
            name = style if self.problem.n == 2 else f"{style}-{j}-{k}"
            points = [self.origin, 0.92 * middle, 0.92 * side]
            marks.append(mark("sector", style, points, spread=spread, id=name))
        return marks

    def cone(self, state: Snapshot, move: Move | None = None) -> Cone:
        """Draws a state's cone. With a move, its entering and leaving normals are shown too."""
        entering = None if not move else move.entering if move.refused is None else move.refused
        leaving = move.leaving if move else ()
        marks = self.spanned(state.working, state, "cone")
        if entering is not None and leaving:
            kept = [j for j in state.working if j not in leaving]
            marks += self.spanned([*kept, entering], state, "new-cone")
        for j in [*state.working, *([] if entering is None else [entering])]:
            style = "entering" if j == entering else "leaving" if j in leaving else "working"
            if self.form.rows[j]:
                ends, name = [self.origin, self._normal(j, state)], self.letter + subscript(j)
                marks.append(mark("arrow", style, ends, label=name, id=name, about=j + 1))
        c = np.array(self.form.c, dtype=float)
        has_c = bool(c.any()) and not state.feasibility_run
        if has_c:
            stretch = _C_LENGTH / np.linalg.norm(c)
            marks.append(mark("arrow", "descent", [self.origin, stretch * c], label="c", id="c"))
            if state.d.any() and state.working:
                within = c + state.d.astype(float)
                marks.append(mark("line", "guide", [self.origin, 1.3 * unit(within)], id="span"))
                ends = [stretch * c, stretch * within]
                marks.append(mark("arrow", "direction", ends, label="d", id="d"))
        return {"marks": marks, "caption": self._caption(state, move, entering, has_c=has_c)}

    def ray(self, ray: Sequence[Number]) -> Cone:
        """Draws why the problem is unbounded: a direction that parts c from every normal."""
        normals = list(range(self.problem.m))[:_MOST_NORMALS]
        arrows = [(self.form.normal(j), 1.0, "idle", self.letter + subscript(j)) for j in normals]
        arrows += [(list(self.form.c), _C_LENGTH, "descent", "c"), (list(ray), 1.0, "ray", "d")]
        marks = [
            mark("arrow", style, [self.origin, size * unit(np.array(v, dtype=float))], label=name)
            for v, size, style, name in arrows
            if any(v)
        ]
        caption = say("$d$ is within 90° of every normal, but more than 90° from $c$.")
        return {"marks": marks, "caption": caption}

    def _caption(
        self, state: Snapshot, move: Move | None, entering: int | None, *, has_c: bool
    ) -> Text:
        """Says what the cone shows."""
        negative = negatives(state, self.form.equations)
        if move and entering is not None and move.kind == "infeasible":
            return say(
                "$−{a}$ lies in the cone, so the normals cancel.", a=indexed(self.letter, entering)
            )
        if not has_c:
            return say("$c = 0$ is the tip of every cone, so every multiplier is 0.")
        if move and entering is not None and move.kind == "exchange":
            values = {"p": badge(entering), "q": badges(move.leaving)}
            if negative:
                return say("{p} takes the place of {q}. The span still holds $c$.", **values)
            if len(move.leaving) > 1:
                return say("With {p}, $c$ can do without {q}: the cone gets thinner.", **values)
            return say("With {p} in place of {q}, the new cone (dashed) still holds $c$.", **values)
        if state.phase == "phase-1":
            return say("Until $x$ is feasible, the working normals need not make $c$.")
        if not state.working:
            return say("The aim: normals whose cone holds $c$.")
        if state.d.any():
            return say("$c$ is outside the span of the normals. It misses by $d$.")
        if negative:
            return say("$c$ is outside the cone: {q} would need $y < 0$.", q=badges(negative))
        size = len(state.working)
        if size < self.problem.n:
            count = "one normal" if size == 1 else f"{size} normals"
            return say("$c$ lies in the cone of just {count}: no more are needed.", count=count)
        return say("$c$ is in the cone, so $y ≥ 0$: no move that obeys these lowers $cᵀx$.")
