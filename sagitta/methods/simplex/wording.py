"""Both simplex methods in words and tables."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from types import MappingProxyType
from typing import Any

import numpy as np

from sagitta.engine.moves import Choice, Move, Snapshot
from sagitta.engine.record import Detail
from sagitta.engine.run import Run
from sagitta.methods.simplex import checking
from sagitta.methods.simplex.notations import Dictionaries
from sagitta.model.problem import Number
from sagitta.story import scores
from sagitta.story.model import Row, Strip, StripRow, Table
from sagitta.story.states import is_degenerate
from sagitta.story.text import Node, Text, badge, cell, listing, plain, say
from sagitta.story.wording import Beat, Scores, Wording, formulas, plural, stays, when_it_came_up

START, PHASE_1, NO_POINT, TIDY, PHASE_2, ENTER, OPTIMAL, LEAVE, NO_BOUND, PIVOT = range(10)
_PRIMAL = (
    (0, "start at the origin, with slack variables"),
    (0, "phase 1: minimise the artificials' sum"),
    (1, "if it stays above 0: infeasible"),
    (1, "pivot artificials out, free variables in"),
    (0, "phase 2: the objective. In both phases:"),
    (1, "pick a variable that improves it"),
    (2, "if there is none: optimal"),
    (1, "the first basic variable to reach 0 leaves"),
    (2, "if there is none: unbounded"),
    (1, "pivot, and repeat"),
)
_DUAL = (
    (0, "write $Σ y_j a_j = c$ with $n$ artificials"),
    (0, "phase 1: minimise the artificials' sum"),
    (1, "if it stays above 0: there is a ray"),
    (1, "pivot artificials out, free variables in"),
    (0, "phase 2: maximise $bᵀy$. In both phases:"),
    (1, "pick a $y_p$ that improves it"),
    (2, "if there is none: optimal"),
    (1, "the first basic variable to reach 0 leaves"),
    (2, "if there is none: infeasible"),
    (1, "pivot, and repeat"),
)
GAINS = {
    "dantzig": "gain per unit",
    "least-index": "gain per unit",
    "normalised": "gain per length of normal",
    "steepest-edge": "gain per length of edge",
    "greatest-improvement": "gain over the pivot",
}


def gain(choice: Choice, candidate: int) -> Number:
    return -scores.score(choice, candidate)


class SimplexWording(Wording):
    phases = MappingProxyType({"phase-1": "Phase 1", "phase-2": "Phase 2"})
    verdict_after_choice = "unbounded"
    on_dual = False

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.dictionaries = Dictionaries(run.problem, on_dual=self.on_dual)
        self.pseudocode = [(k, say(line)) for k, line in (_DUAL if self.on_dual else _PRIMAL)]

    def name(self, state: Snapshot, candidate: int) -> Node:
        assert state.dictionary is not None
        return self.dictionaries.name(state.dictionary, candidate)

    def start(self, state: Snapshot) -> Beat:
        assert state.dictionary is not None
        variables = state.dictionary.variables

        def those(role: str = "", *, free: bool = False, negated: bool = False) -> Text:
            found = (
                k for k, v in enumerate(variables)
                if v.role == role or (free and v.free) or (negated and v.negated)
            )  # fmt: skip
            return listing([self.name(state, k) for k in found], most=4)

        goal = self.dictionaries.goal(state)
        if self.on_dual:
            reason = say(
                "This method works on the dual: it looks for multipliers $y ≥ 0$ with "
                "$Σ y_j a_j = c$. Its basis always has $n = {n}$ members, so it starts with the "
                "artificial variables {t}.",
                n=self.problem.n,
                t=those("artificial"),
            )
            return Beat("Start", reason, (START,))
        reason = ["Each slack variable measures the room left in its constraint. "]
        if state.phase == "phase-1":
            reason += say(
                "The origin is infeasible, so phase 1 makes up the shortfall with artificial "
                "variables, {t}, and drives their sum {w} to 0.",
                t=those("artificial"),
                w=goal,
            )
        else:
            reason += ["The origin is feasible, so there is no need for phase 1."]
        if free := those(free=True):
            reason += say(" Free variables, here {v}, never leave the basis once in it.", v=free)
        if negated := those(negated=True):
            reason += say(" A prime, as in {v}, is minus a variable that is at most 0.", v=negated)
        return Beat("Start", reason, (START,))

    def choice(self, detail: Detail) -> Beat:
        before, move, _ = detail
        assert move.choice is not None
        name = partial(self.name, before)
        entering = name(move.choice.winner)
        if move.kind in ("drive-out", "free"):
            assert move.ratio is not None
            template = (
                "The artificial variable {out} is 0 but still basic. It swaps with {into}."
                if move.kind == "drive-out"
                else "{into} is free, and at a vertex every free variable is basic. It enters in "
                "place of {out}, without making the objective worse."
            )
            reason = say(template, into=entering, out=name(move.ratio.winner))
            return Beat("pivot", reason, (TIDY,), [])
        choice, count = move.choice, len(move.choice.candidates)
        reason = say(
            "{group} " + plural(count, "improves", "each improve") + " {goal}. ",
            group=listing([name(v) for v in choice.candidates.tolist()]),
            goal=self.dictionaries.goal(before),
        )
        if count > 1 and choice.winner == choice.favourite:
            best = "the least index" if choice.rule == "least-index" else "the largest {kind}, {g}"
            values = {"v": entering, "kind": GAINS[choice.rule], "g": gain(choice, choice.winner)}
            reason += say("{v} has " + best + ", and enters.", **values)
        else:
            reason += say("{v} enters.", v=entering)
        reason += scores.tie_or_detour(choice, name)
        if move.ratio is None:
            reason += [" No basic variable falls to 0 as it moves, so nothing stops it."]
        else:
            reason += say(
                " After a step of {t}, {out} is the first to reach 0, and leaves.",
                t=scores.score(move.ratio, move.ratio.winner),
                out=name(move.ratio.winner),
            ) + scores.tie_or_detour(move.ratio, name)
        if move.leaving and move.entering is not None and not self.on_dual:
            ends = {"q": badge(move.leaving[0]), "p": badge(move.entering)}
            reason += say(" In the picture, $x$ lets go of {q} and meets {p}.", **ends)
        lines = (PHASE_1 if before.phase == "phase-1" else PHASE_2, ENTER, LEAVE)
        return Beat("pivot", reason, lines, [self._candidates(before, choice)])

    def scores_of(self, detail: Detail, candidates: Sequence[int]) -> Scores | None:
        choice = detail.move.choice
        if choice is None or detail.move.kind in ("drive-out", "free"):
            return None
        return Scores([f"its {GAINS[choice.rule]}"], [gain(choice, v) for v in candidates])

    def setting_up_checks(self) -> str:
        return checking.setting_up(self.run)

    def check(self, state: Snapshot, move: Move | None) -> str:
        return checking.check(self.run, state, move)

    def matrices(self, state: Snapshot) -> dict[str, Any]:
        dictionary = state.dictionary
        names = [plain(cell(self.name(state, v))) for v in range(len(dictionary.variables))]
        *rates, value = self.dictionaries.goal_row(state)
        goal = dictionary.numbers.zeros(len(names) + 1)
        goal[dictionary.nonbasic], goal[-1] = [-rate for rate in rates], value
        return {
            "tableau": np.vstack([dictionary.equations(), goal]),
            "columns": names,
            "basic": [names[v] for v in dictionary.basic],
        }

    def strip(self) -> Strip:
        start = self.run.record.start
        assert start is not None
        first, changes = start.dictionary.basic, []
        basic = set(first)
        for event in self.run.record.events:
            after = set(first) if event.kind == "ray" else basic ^ set(event.winners)
            changes.append((after - basic, basic - after))
            basic = after
        rows: list[StripRow] = []
        for v, spans in stays(first, changes).items():
            j = start.dictionary.variables[v].constraint
            label = plain(cell(self.name(start, v)))
            rows.append(
                {"label": label, "constraint": None if j is None else j + 1, "spans": spans}
            )
        return {"title": "The basic variables over time", "rows": rows, "sized": False}

    def _candidates(self, state: Snapshot, choice: Choice) -> Table:
        shown = scores.best_few(choice)
        gains = [cell(gain(choice, v)) for v in shown]
        row: Row = {"cells": [[GAINS[choice.rule]], *gains]}
        head = [[], *(cell(self.name(state, v)) for v in shown)]
        column = shown.index(choice.winner) + 1
        note = scores.omitted(choice)
        return {"title": [], "head": head, "rows": [row], "column": column, "note": note}

    def effect(self, detail: Detail) -> Beat:
        before, move, after = detail
        reason: Text
        if move.cause == "stall":
            reason = [
                "The run has stalled: many pivots have brought no progress. From here on the "
                "steepest edge enters, and of a tie the largest pivot leaves."
            ]
            return Beat("The guard steps in", reason)
        if move.kind == "guard":
            reason = [
                f"This basis also stood {when_it_came_up(move)}: degenerate pivots have led in a "
                "circle. From here on the least index enters, which is Bland's rule and cannot "
                "cycle."
            ]
            return Beat("The guard steps in", reason)
        if move.kind == "ray":
            reason = say(
                "{w} cannot reach 0, so no $y ≥ 0$ makes $c$: the problem has a ray along which "
                "the objective improves without end. The method runs again with $c = 0$, to see "
                "whether any point is feasible.",
                w=self.dictionaries.goal(before),
            )
            return Beat("A ray", reason, (NO_POINT,))
        assert move.choice is not None and move.ratio is not None
        values = {
            "into": self.name(before, move.choice.winner),
            "out": self.name(before, move.ratio.winner),
            "x": self.point(after),
            "goal": self.dictionaries.goal(after),
            "value": self.dictionaries.goal_row(after)[-1],
        }
        reason = say("{into} is now basic, and {out} is 0. ", **values)
        if is_degenerate(move):
            unmoved = "$y$" if self.on_dual else "$x$"
            reason += say("{lead}", lead=("b", "The pivot is degenerate: "))
            reason += say(
                "the basis changes, but " + unmoved + " and ${goal} = {value}$ do not.", **values
            )
            if self.on_dual:
                reason += [
                    " Sagitta needs no pivot to fill its basis with multipliers that are 0."
                ] * (move.kind == "drive-out")
        else:
            if before.phase != after.phase:
                reason += ["The artificial variables are all 0, so phase 1 is over. "]
            reason += say("$x = {x}$ and ${goal} = {value}$.", **values)
            if move.entering is not None and not self.on_dual:
                reason += say(" The edge ends at constraint {j}.", j=badge(move.entering))
        title = "degenerate pivot" if is_degenerate(move) else "pivot"
        tables = self.dictionaries.before(before, move)
        return Beat(title, reason, (PIVOT if move.kind == "pivot" else TIDY,), tables)

    def why_it_ends(self, detail: Detail, status: str) -> Beat:
        goal = self.dictionaries.goal(detail.before)
        if status == "optimal":
            return Beat(
                "",
                say(
                    "No {kind} improves {z}. ",
                    z=goal,
                    kind="multiplier" if self.on_dual else "variable",
                ),
                (OPTIMAL,),
            )
        if detail.move.choice is not None:
            return Beat("", [], (NO_BOUND,))
        if status == "unbounded":
            return Beat("", say("The run with $c = 0$ has found a feasible point. "), (NO_POINT,))
        value = self.dictionaries.goal_row(detail.before)[-1]
        return Beat("", say("Phase 1 cannot bring {w} below {v}. ", w=goal, v=value), (NO_POINT,))

    def state(self, state: Snapshot, move: Move | None = None) -> list[Table]:
        return [
            *self.dictionaries.now(state, move),
            formulas("", self.position_lines(state)),
        ]


class OnDualWording(SimplexWording):
    verdict_after_choice = "infeasible"
    on_dual = True
