"""The simplex method in words and tables."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from sagitta.arithmetic.numbers import ExactNumbers
from sagitta.engine.moves import Choice, Move, Snapshot
from sagitta.engine.record import Detail
from sagitta.engine.run import Run
from sagitta.methods.simplex import checking, pseudocode
from sagitta.methods.simplex.dictionary import AUXILIARY_ROW, OBJECTIVE_ROW, Dictionary
from sagitta.methods.simplex.pseudocode import (
    ENTER,
    LEAVE,
    NO_BOUND,
    NO_POINT,
    OPTIMAL,
    PHASE_1,
    PHASE_2,
    PIVOT,
    START,
    TIDY,
)
from sagitta.methods.simplex.standard_form import standard_form
from sagitta.methods.simplex.ties import lexicographic
from sagitta.methods.simplex.two_phase import HOUSEKEEPING, swapped
from sagitta.methods.simplex.written.board import SHOWN_ROWS
from sagitta.methods.simplex.written.scribe import Scribe
from sagitta.methods.simplex.written.setting_up import standard_form_table
from sagitta.methods.simplex.written.with_m import with_m, written
from sagitta.model.problem import Number
from sagitta.model.slacks import typed_slacks
from sagitta.story import scores
from sagitta.story.model import Row, Strip, StripRow, Table
from sagitta.story.states import is_degenerate
from sagitta.story.text import Node, Text, badge, badges, cell, listing, plain, say
from sagitta.story.wording import Beat, Scores, Wording, formulas, plural, stays, when_it_came_up

GAINS = {
    "dantzig": "gain per unit",
    "least-index": "gain per unit",
    "normalised": "gain per length of normal",
    "steepest-edge": "gain per length of edge",
    "greatest-improvement": "gain over the pivot",
}
_TIE_BREAKERS = {
    "first-row": "the first row",
    "artificial-first": "an artificial variable",
    "most-obtuse": "the largest pivot",
}
_SWAPS = {
    "drive-out": "The artificial variable {out} is 0 but still basic. It swaps with {into}.",
    "free": "At a vertex every free variable is basic, so {into} enters before any other.",
    "x0": "{into} enters, although that makes {goal} worse. {out} is the most negative, and "
    "leaves: then no variable is below 0.",
}


def sign_word(value: Number) -> str:
    return "positive" if value > 0 else "negative"


class SimplexWording(Wording):
    verdicts_after_choice: tuple[str, ...] = ("unbounded",)
    on_dual = False
    gains: Mapping[str, str] = GAINS

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        rows = len(run.record.start.dictionary.basic) if run.record.start else 0
        self.layouts = tuple(
            name
            for name in run.settings.method.traits.layouts
            if name != "revised" or 0 < rows <= SHOWN_ROWS
        )
        if run.notation.layout not in self.layouts:
            self.layout = "tableau"
        self.scribe = Scribe(run, self.layout, on_dual=self.on_dual, phase_one=self.phase_one)
        self.phases = self._phases()
        self.pseudocode = [(depth, say(line)) for depth, line in self._pseudocode().values()]

    @property
    def phase_one(self) -> str:
        """How it uses artificial variables to reach the region, if it does."""
        settings = self.run.settings
        return "" if settings.has_start and settings.phase_one != "x0" else settings.phase_one

    def _phases(self) -> Mapping[str, str]:
        start = self.run.record.start
        if start and start.phase != "phase-1":
            return {"phase-1": "", "phase-2": ""}
        if self.phase_one == "big-m":
            return dict.fromkeys(("phase-1", "phase-2"), "Big-M")
        return {"phase-1": "Phase 1", "phase-2": "Phase 2"}

    def _pseudocode(self) -> Mapping[int, tuple[int, str]]:
        return pseudocode.BY_START[self.run.settings.phase_one]

    def name(self, state: Snapshot, candidate: int) -> Node:
        return self.scribe.names.of(state.dictionary.variables[candidate])

    def names(self, state: Snapshot, variables: Sequence[int], last: str = " and ") -> Text:
        return listing([self.name(state, v) for v in variables], last=last)

    def goal_value(self, state: Snapshot) -> Node:
        return written(self.scribe.goal(state).at(state.dictionary, -1))

    def goal_entry(self, state: Snapshot, variable: int) -> Number:
        """As the layout shows it."""
        board = self.scribe.board(state)
        return self.scribe.layout.number(board, board.goal, variable)

    def improving_sign(self, state: Snapshot) -> int:
        """Of the entry of a variable that improves the goal as it rises."""
        goal = self.scribe.goal(state)
        return -goal.sign * self.scribe.layout.signs(goal, 0)

    def falls(self, state: Snapshot, variable: int) -> bool:
        """Whether it is by falling that this one would improve the goal."""
        return bool(self.goal_entry(state, variable) * -self.improving_sign(state) > 0)

    def gain(self, choice: Choice, candidate: int) -> Node:
        own = -scores.score(choice, candidate)
        if choice.finer is None or abs(own) == np.inf:
            return written(own)
        rest = -scores.score(replace(choice, values=choice.finer), candidate)
        return written(with_m(rest, own, self.scribe.names.huge))

    def start(self, state: Snapshot) -> Beat:
        goal, board = self.scribe.objective, replace(self.scribe.board(state), is_first=True)
        reason = self._rows_in_words(state)
        if goal.turned < 0:
            template = (
                "To minimise {z} is to maximise {new}. "
                if goal.sign < 0
                else "To maximise {z} is to minimise {new}. "
            )
            reason += say(template, z=goal.letter, new=goal.name)
        reason += self._start_in_words(state)
        table = standard_form_table(self.problem, self.scribe, state, on_dual=self.on_dual)
        tables = [*self.scribe.layout.tables(board), formulas("", self.position_lines(state))]
        return Beat("Setting up", reason, (START,), [table], tables)

    def _rows_in_words(self, state: Snapshot) -> Text:
        variables, text = state.dictionary.variables, []
        if added := {k for k, v in enumerate(variables) if v.role == "slack"}:
            surplus = not added <= set(state.dictionary.units)
            text += [
                "Each inequality becomes an equation, "
                f"with a slack{' or a surplus' * surplus} variable. "
            ]
        if typed := [k for k, v in enumerate(variables) if v.equation]:
            verb = plural(len(typed), "is a slack variable", "are slack variables")
            text += say("{names} " + verb + " already. ", names=self.names(state, typed))
        own = typed_slacks(self.problem).values() if self.run.settings.slacks == "own" else ()
        if not self.on_dual and (rest := [s.variable for s in own if s.variable not in typed]):
            verb = plural(len(rest), "is a surplus", "are surpluses")
            text += say(
                "{names} " + verb + ", and would start below 0. ", names=self.names(state, rest)
            )
        return text

    def _start_in_words(self, state: Snapshot) -> Text:
        dictionary: Dictionary = state.dictionary
        lead = self._where_it_starts(state)
        if state.phase != "phase-1":
            return [*lead, " is feasible, so the method starts there."]
        artificial = [k for k, v in enumerate(dictionary.variables) if v.is_artificial]
        values = {"t": self.names(state, artificial), "w": self.scribe.auxiliary.letter}
        if self.phase_one == "x0":
            template = (
                " is infeasible, so one artificial variable, {x0}, lifts every basic variable that "
                "must not be negative. Phase 1 tries to bring it back to 0."
            )
            return lead + say(template, x0=self.name(state, artificial[-1]))
        count = plural(
            len(artificial), "an artificial variable, {t}, makes", "artificial variables, {t}, make"
        )
        ending = "Phase 1 tries to bring {w} to 0."
        if huge := self.scribe.objective.huge:
            ending = "Each unit costs {m}, a huge number, so none is kept that can be avoided."
            values["m"] = ("i", huge)
        return lead + say(f" is infeasible, so {count} up the shortfall. {ending}", **values)

    def _where_it_starts(self, state: Snapshot) -> Text:
        """The subject of a sentence."""
        if self.run.settings.has_start:
            return say("The chosen start, $x = {x}$,", x=self.point(state))
        if not state.x.any():
            return ["The origin"]
        solved = tuple(state.dictionary.basic) != state.dictionary.units
        lead = "With each equation solved for a variable, the" if solved else "The"
        return say(lead + " first point, $x = {x}$,", x=self.point(state))

    def choice(self, detail: Detail) -> Beat:
        before, move, _ = detail
        assert move.choice is not None
        name = partial(self.name, before)
        choice, entering = move.choice, name(move.choice.winner)
        if move.kind in HOUSEKEEPING:
            assert move.ratio is not None
            goal = self.scribe.goal(before).name
            reason = say(_SWAPS[move.kind], into=entering, out=name(move.ratio.winner), goal=goal)
            reason += self._free_move(before, move) if move.kind == "free" else []
            reason += self.tie(before, move, move.ratio)
            return Beat("pivot", reason, (PHASE_1 if move.kind == "x0" else TIDY,), [])
        reason = self._who_enters(before, choice) + scores.tie_or_detour(choice, name)
        reason += self._put_off(before, choice.candidates.tolist())
        if move.ratio is None:
            reason += [" No basic variable falls to 0 as it moves, so nothing stops it."]
        else:
            reason += say(
                " The least ratio is {t}: there {out} reaches 0, and leaves.",
                t=scores.score(move.ratio, move.ratio.winner),
                out=name(move.ratio.winner),
            ) + self.tie(before, move, move.ratio)
        reason += self._along_the_edge(detail)
        lines = (PHASE_1 if before.phase == "phase-1" else PHASE_2, ENTER, LEAVE)
        return Beat("pivot", reason, lines, self.candidates(before, choice))

    def _free_move(self, state: Snapshot, move: Move) -> Text:
        assert move.choice is not None and move.ratio is not None
        into, out = move.choice.winner, move.ratio.winner
        values = {"out": self.name(state, out), "t": scores.score(move.ratio, out)}
        if not values["t"]:
            return say(" {out} is 0 and leaves, so nothing moves.", **values)
        way = "rises" if state.dictionary.edge(into, 1)[out] < 0 else "falls"
        return say(
            f" It {way}, which does the objective no harm, until {{out}} reaches 0 and leaves. "
            "That is the least ratio, {t}.",
            **values,
        )

    def _put_off(self, state: Snapshot, candidates: Sequence[int]) -> Text:
        """Of Big-M: the variables that would improve the objective, and may not enter yet."""
        dictionary: Dictionary = state.dictionary
        if state.phase != "phase-1" or not self.scribe.objective.huge:
            return []
        with_m, rest = (dictionary.reduced_costs(row) for row in (AUXILIARY_ROW, OBJECTIVE_ROW))
        waiting = [
            v
            for v in sorted(set(dictionary.nonbasic) - set(candidates))
            if not (dictionary.variables[v].is_artificial or with_m[v])
            and (rest[v] < 0 or (rest[v] and dictionary.variables[v].free))
        ]
        template = (
            " {names} would improve {z} too, but not its multiple of {m}, and must wait: until "
            "the point is feasible, an edge without end proves nothing."
        )
        values = {"z": self.scribe.objective.name, "m": ("i", self.scribe.objective.huge)}
        return say(template, names=self.names(state, waiting), **values) * bool(waiting)

    def _who_enters(self, state: Snapshot, choice: Choice) -> Text:
        layout, goal, v = self.scribe.layout, self.scribe.goal(state), choice.winner
        group, count = choice.candidates.tolist(), len(choice.candidates)
        values: dict[str, Any] = {
            "group": self.names(state, group),
            "goal": goal.name,
            "v": self.name(state, v),
            "entry": written(self.goal_entry(state, v)),
        }
        sign = sign_word(self.improving_sign(state))
        all_rise = not any(
            state.dictionary.variables[each].free and self.falls(state, each) for each in group[:40]
        )
        if all_rise:
            has = plural(
                count,
                f"has a {sign} {layout.entry}, so it improves",
                f"have {sign} {layout.entries}, so each improves",
            )
            template = "{group} " + has + " {goal}. "
        else:
            template = "{group} " + plural(count, "improves", "each improve") + " {goal}. "
        if count == 1 or v != choice.favourite:
            template += "{v} enters."
        elif choice.rule == "least-index":
            template += "{v} has the least index, and enters."
        elif choice.rule == "dantzig" and all_rise:
            template += "{v} has the most " + sign + ", {entry}, and enters."
        else:
            template += "{v} has the largest " + self.gains[choice.rule] + ", {gain}, and enters."
            values["gain"] = self.gain(choice, v)
        if self.falls(state, v):
            template += " It is free, and its " + layout.entry + " {entry} says that it must fall."
        return say(template, **values)

    def tie(self, state: Snapshot, move: Move, ratio: Choice) -> Text:
        """How a tie in the ratio test was settled."""
        name, variables = partial(self.name, state), state.dictionary.variables
        if len(ratio.tied) == 1 or ratio.winner != ratio.favourite:
            return scores.tie_or_detour(ratio, name)
        assert move.choice is not None
        others = self.names(state, [v for v in ratio.tied if v != ratio.winner])
        text = say(" It ties with {others}", others=others)
        found = ratio.rule == "lexicographic" and lexicographic(
            state.dictionary, move.choice.winner, ratio.tied
        )
        if found:
            by_rows = move.choice.winner in state.dictionary.nonbasic
            own, across = ("row", "column") if by_rows else ("column", "row")
            quotients = [
                part
                for v, value in list(found.quotients.items())[:4]
                for part in say(f", {{value}} in the {own} of {{v}}", value=value, v=name(v))
            ]
            return text + say(
                f", so each {own} is divided by its pivot. They first differ in the {across} of "
                "{v}: {all}. The least wins.",
                v=name(found.variable),
                all=quotients[1:],
            )
        is_mixed = len({variables[v].is_artificial for v in ratio.tied}) > 1
        usual = "the least index" + ", with artificial variables last," * is_mixed
        return [*text, f", and {_TIE_BREAKERS.get(ratio.rule, usual)} wins."]

    def _along_the_edge(self, detail: Detail) -> Text:
        before, move, after = detail
        if not (
            move.leaving and move.leaving[0] in before.working and move.entering in after.working
        ):
            return []
        ends = {"q": badges(move.leaving), "p": badge(move.entering or 0)}
        return say(" So $x$ lets go of constraint {q}, and meets {p}.", **ends)

    def scores_of(self, detail: Detail, candidates: Sequence[int]) -> Scores | None:
        choice = detail.move.choice
        if choice is None or detail.move.kind in HOUSEKEEPING:
            return None
        if not set(candidates) <= set(choice.candidates.tolist()):
            return None
        return Scores(
            [f"its {self.measure(detail.before, choice)}"],
            [self.gain(choice, v) for v in candidates],
        )

    def measure(self, state: Snapshot, choice: Choice) -> str:
        """What `gain` is."""
        return self.gains[choice.rule]

    def candidates(self, state: Snapshot, choice: Choice) -> list[Table]:
        shown = scores.best_few(choice)
        row: Row = {
            "cells": [[self.measure(state, choice)], *(cell(self.gain(choice, v)) for v in shown)]
        }
        head = [[], *(cell(self.name(state, v)) for v in shown)]
        column, note = shown.index(choice.winner) + 1, scores.omitted(choice)
        table: Table = {"title": [], "head": head, "rows": [row], "column": column, "note": note}
        is_in_sight = (
            choice.rule in ("dantzig", "least-index") and self.scribe.board(state).is_whole
        )
        return [table | {"shows": "again"} if is_in_sight else table]

    def first_in_exact_numbers(self) -> Dictionary:
        feasible, own = self.phase_one in ("two-phase", "big-m"), self.run.settings.slacks == "own"
        return standard_form(self.problem, ExactNumbers(), feasible=feasible, own_slacks=own)

    def setting_up_checks(self) -> str:
        assert self.run.record.start is not None
        return checking.setting_up(self.first_in_exact_numbers(), self.run.record.start.dictionary)

    def check(self, state: Snapshot, move: Move | None) -> str:
        return checking.check(self.run, state, move, self.phase_one)

    def matrices(self, state: Snapshot) -> dict[str, Any]:
        dictionary, goal = state.dictionary, self.scribe.goal(state)

        def as_row(row: int) -> Any:
            return goal.sign * np.append(-dictionary.reduced_costs(row), dictionary.table[row, -1])

        names = [plain(cell(self.name(state, v))) for v in range(len(dictionary.variables))]
        last = as_row(goal.row)
        last[-1] += goal.offset
        parts = {
            "tableau": np.vstack([dictionary.equations(), last]),
            "columns": names,
            "basic": [names[v] for v in dictionary.basic],
        }
        return parts | ({"M": as_row(AUXILIARY_ROW)[None]} if goal.huge else {})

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

    def effect(self, detail: Detail) -> Beat:
        before, move, after = detail
        if move.kind == "guard":
            return Beat("The guard steps in", self._guard(move))
        board = self.scribe.after(detail)
        assert board.before is not None
        entering, leaving = swapped(before.dictionary, move)
        assert entering is not None and leaving is not None
        values = {"into": self.name(before, entering), "out": self.name(before, leaving)}
        reason = say("{into} is now basic, and {out} is 0. ", **values) + self._outcome(detail)
        if not self.scribe.shows(after, leaving):
            reason += say(" {out} never comes back, so its column can go.", **values)
        title = "degenerate pivot" if is_degenerate(move) else "pivot"
        layout = self.scribe.layout
        tables = [*layout.tables(board), formulas("", self.position_lines(after))]
        return Beat(title, reason, (self._line_of(move),), layout.as_it_was(board.before), tables)

    def _line_of(self, move: Move) -> int:
        return {"pivot": PIVOT, "x0": PHASE_1}.get(move.kind, TIDY)

    def _outcome(self, detail: Detail) -> Text:
        before, move, after = detail
        values = {
            "x": self.point(after),
            "goal": self.scribe.goal(after).name,
            "value": self.goal_value(after),
        }
        if is_degenerate(move):
            unmoved = "$y$" if self.on_dual else "$x$"
            template = "{lead}the basis changes, but " + unmoved + " and ${goal} = {value}$ do not."
            return say(template, lead=("b", "The pivot is degenerate: "), **values)
        text: Text = []
        if before.phase != after.phase:
            ending = "the point is feasible" if self.scribe.objective.huge else "phase 1 is over"
            text += [f"No artificial variable is above 0, so {ending}. "]
            text += say("The row of {goal} takes over. ", **values) * (
                not self.scribe.objective.huge
            )
        text += say("$x = {x}$ and ${goal} = {value}$.", **values)
        if move.entering in after.working and move.kind == "pivot" and not self.on_dual:
            text += self._where_the_edge_ends(after, move.entering or 0)
        return text

    def _where_the_edge_ends(self, state: Snapshot, j: int) -> Text:
        """An equation with a slack of its own is drawn under the number of that slack's bound."""
        slack = typed_slacks(self.problem).get(j)
        if slack is None or slack.sign_constraint not in state.working:
            return say(" The edge ends at constraint {j}.", j=badge(j))
        return say(
            " The edge ends on {k}, where equation {j} holds with ${s} = 0$.",
            k=badge(slack.sign_constraint),
            j=badge(j),
            s=self.name(state, slack.variable),
        )

    def _guard(self, move: Move) -> Text:
        if move.cause == "stall":
            return [
                "The run has stalled: many pivots have brought no progress. From here on the "
                "steepest edge is taken, and of a tie the largest pivot."
            ]
        return [
            f"This basis also stood {when_it_came_up(move)}: degenerate pivots have led in a "
            "circle. From here on the least index wins each choice, which is Bland's rule and "
            "cannot cycle."
        ]

    def why_it_ends(self, detail: Detail, status: str) -> Beat:
        state, layout = detail.before, self.scribe.layout
        goal = self.scribe.goal(state)
        if status == "optimal":
            template = (
                "No {kind} has a "
                + sign_word(self.improving_sign(state))
                + " {entry} in {row}, so none improves {z}. "
            )
            kind = "multiplier" if self.on_dual else "variable"
            if any(
                state.dictionary.variables[v].is_artificial
                for v in self.scribe.board(state).nonbasic
            ):
                kind += " that may enter"
            values = {
                "kind": kind,
                "entry": layout.entry,
                "row": layout.goal_row(goal),
                "z": goal.name,
            }
            return Beat("", say(template, **values) + self.special_cases(state), (OPTIMAL,))
        if detail.move.choice is not None:
            return Beat("", [], (NO_BOUND,))
        return Beat("", self._no_point(state), (NO_POINT,))

    def special_cases(self, state: Snapshot) -> Text:
        """What books point out in a last tableau: other optima, and a redundant equation."""
        dictionary: Dictionary = state.dictionary
        if self.on_dual or not any(self.problem.objective):
            return []
        variables, values, text = dictionary.variables, dictionary.values(), []
        costs = dictionary.reduced_costs(OBJECTIVE_ROW)
        stuck = [v for v in dictionary.basic if not (values[v] or variables[v].free)]
        for v in self.scribe.board(state).nonbasic:
            if not (
                costs[v] or variables[v].is_artificial or (dictionary.edge(v, 1)[stuck] < 0).any()
            ):
                template = "{v} could enter at no cost, so there are other optima. "
                text += say(template, v=self.name(state, v))
                break
        real = [v for v in dictionary.nonbasic if not variables[v].is_artificial]
        for v in [v for v in stuck if variables[v].role == "artificial"][:1]:
            if not dictionary.row(v)[real].any():
                template = "{v} stays basic at 0, since its row is empty: {j} is redundant. "
                text += say(template, v=self.name(state, v), j=badge(variables[v].index))
        return text

    def _no_point(self, state: Snapshot) -> Text:
        dictionary: Dictionary = state.dictionary
        values = dictionary.values()
        left = [v for v in dictionary.basic if dictionary.variables[v].is_artificial and values[v]]
        if self.phase_one == "x0" and dictionary.variables[left[0] if left else -1].role != "x0":
            return ["The equations alone have no solution. "]
        if self.scribe.objective.huge:
            text = say("At any cost, {t} cannot be brought to 0.", t=self.names(state, left))
            return [*text, *self._put_off(state, ()), " "]
        goal = self.scribe.auxiliary
        template = "Phase 1 cannot bring {w} " + ("below" if goal.sign > 0 else "above") + " {v}. "
        return say(template, w=goal.name, v=self.goal_value(state))

    def state(self, state: Snapshot, move: Move | None = None) -> list[Table]:
        tables = self.scribe.layout.tables(self.scribe.board(state, move))
        return [*tables, formulas("", self.position_lines(state))]
