"""The simplex method in words and tables."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from sagitta.engine.moves import Choice, Move, Snapshot
from sagitta.engine.record import Detail
from sagitta.methods.simplex import remarks
from sagitta.methods.simplex.dictionary import Dictionary
from sagitta.methods.simplex.options import TableauOptions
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
from sagitta.methods.simplex.tableau_wording import TableauWording
from sagitta.methods.simplex.two_phase import HOUSEKEEPING, swapped
from sagitta.methods.simplex.written.setting_up import standard_form_table
from sagitta.methods.simplex.written.with_m import written
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem
from sagitta.model.slacks import main_rows, typed_slacks
from sagitta.story.schema import Table, TableRow
from sagitta.story.text import scores
from sagitta.story.text.rule_scores import memory_row, rule_score, why_it_wins
from sagitta.story.text.tree import Text, badge, badges, cell, say
from sagitta.story.wording import Beat, Scores, formulas, plural, when_it_came_up

GAINS = {
    "dantzig": "gain per unit",
    "least-index": "gain per unit",
    "normalised": "gain per length of normal",
    "steepest-edge": "gain per length of edge",
    "greatest-improvement": "gain over the pivot",
}
_SWAPS = {
    "drive-out": "The artificial variable {out} is 0 but still basic. It swaps with {into}.",
    "free": "At a vertex every free variable is basic, so {into} enters before any other.",
    "x0": "{into} enters, although that makes {goal} worse. {out} is the most negative, and "
    "leaves: then no variable is below 0.",
}


def sign_word(value: Number) -> str:
    """Gives "positive" or "negative"."""
    return "positive" if value > 0 else "negative"


def _is_at_least_zero(problem: Problem, j: int) -> bool:
    """Tells whether constraint j has the form "… ≥ 0"."""
    row = problem.constraints[j]
    return row.relation == ">=" and not row.rhs


class SimplexWording(TableauWording):
    """Explains the steps of a simplex run."""

    verdicts_after_choice: tuple[str, ...] = ("unbounded",)
    gains: Mapping[str, str] = GAINS

    def start(self, state: Snapshot) -> Beat:
        """Explains the standard form and the first tableau."""
        goal, view = self.writer.objective, replace(self.writer.view(state), is_first=True)
        reason = self._rows_in_words(state)
        reason += [] if self.on_dual else say("The objective is called {z}. ", z=goal.letter)
        if goal.turned < 0:
            template = (
                "To minimise {z} is to maximise {new}. "
                if goal.sign < 0
                else "To maximise {z} is to minimise {new}. "
            )
            reason += say(template, z=goal.letter, new=goal.name)
        reason += self._start_in_words(state)
        table = standard_form_table(self.problem, self.writer, state, on_dual=self.on_dual)
        tables = [*self.writer.layout.tables(view), formulas("", self.position_lines(state))]
        return Beat("Setting up", reason, (START,), [table], tables)

    def _rows_in_words(self, state: Snapshot) -> Text:
        """Says which slack and surplus variables turn the constraints into equations."""
        variables = state.dictionary.variables
        text: Text = []
        if added := {k for k, v in enumerate(variables) if v.role == "slack"}:
            surplus = not added <= set(state.dictionary.units)
            text += [
                "Each inequality becomes an equation, "
                f"with a slack{' or a surplus' if surplus else ''} variable. "
            ]
        zero = [j for j in main_rows(self.problem) if _is_at_least_zero(self.problem, j)]
        if zero and added and self.phase_one in ("two-phase", "big-m"):
            verb = plural(len(zero), "reads ≤ 0, and needs", "read ≤ 0, and need")
            text += say("Times −1, {j} " + verb + " no artificial variable. ", j=badges(zero))
        if typed := [k for k, v in enumerate(variables) if v.equation]:
            verb = plural(len(typed), "is a slack variable", "are slack variables")
            text += say("{names} " + verb + " already. ", names=self.names(state, typed))
        own = (
            typed_slacks(self.problem).values()
            if self.run.settings.of(TableauOptions).slacks == "own"
            else ()
        )
        if not self.on_dual and (rest := [s.variable for s in own if s.variable not in typed]):
            verb = plural(len(rest), "is a surplus", "are surpluses")
            text += say(
                "{names} " + verb + ", and cannot start as basic. ", names=self.names(state, rest)
            )
        return text

    def _start_in_words(self, state: Snapshot) -> Text:
        """Says whether the start is feasible, and what phase 1 does if it is not."""
        dictionary: Dictionary = state.dictionary
        lead = self._where_it_starts(state)
        if state.phase != "phase-1":
            return [
                *lead,
                " is feasible, so the method starts there.",
                *self._idle_artificials(state),
            ]
        artificial = [k for k, v in enumerate(dictionary.variables) if v.is_artificial]
        values = {"t": self.names(state, artificial), "w": self.writer.auxiliary.letter}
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
        if huge := self.writer.objective.huge:
            ending = "Each unit costs {m}, a huge number, so none is kept that can be avoided."
            values["m"] = ("i", huge)
        return lead + say(f" is infeasible, so {count} up the shortfall. {ending}", **values)

    def _idle_artificials(self, state: Snapshot) -> Text:
        """Names the artificial variables that start basic at 0."""
        variables = state.dictionary.variables
        idle = [v for v in state.dictionary.basic if variables[v].is_artificial]
        template = " An equation has no slack, so for now {t} " + plural(len(idle), "is", "are")
        return say(template + " basic, at 0.", t=self.names(state, idle)) if idle else []

    def _where_it_starts(self, state: Snapshot) -> Text:
        """Names the starting point, as the subject of a sentence."""
        if self.run.settings.has_start:
            return say("The chosen start, $x = {x}$,", x=self.point(state))
        if not state.x.any():
            return ["The origin"]
        solved = tuple(state.dictionary.basic) != state.dictionary.units
        lead = "With each equation solved for a variable, the" if solved else "The"
        return say(lead + " first point, $x = {x}$,", x=self.point(state))

    def choice(self, detail: Detail) -> Beat:
        """Explains which variables enter and leave, before the pivot."""
        before, move, _ = detail
        assert move.choice is not None
        name = partial(self.name, before)
        choice, entering = move.choice, name(move.choice.winner)
        if move.kind in HOUSEKEEPING:
            assert move.ratio is not None
            goal = self.writer.goal(before).name
            reason = say(_SWAPS[move.kind], into=entering, out=name(move.ratio.winner), goal=goal)
            reason += remarks.free_move(self, before, move) if move.kind == "free" else []
            reason += remarks.tie(self, before, move, move.ratio)
            return Beat("pivot", reason, (PHASE_1 if move.kind == "x0" else TIDY,), [])
        reason = self._why_it_enters(before, choice) + scores.tie_or_manual_choice(choice, name)
        reason += remarks.put_off(self, before, choice.candidates.tolist())
        if move.ratio is None:
            reason += [" No basic variable falls to 0 as it moves, so nothing stops it."]
        else:
            reason += say(
                " The least ratio is {t}: there {out} reaches 0, and leaves.",
                t=scores.score(move.ratio, move.ratio.winner),
                out=name(move.ratio.winner),
            ) + remarks.tie(self, before, move, move.ratio)
        reason += self._along_the_edge(detail)
        lines = (PHASE_1 if before.phase == "phase-1" else PHASE_2, ENTER, LEAVE)
        return Beat("pivot", reason, lines, self.candidates(before, choice))

    def _why_it_enters(self, state: Snapshot, choice: Choice) -> Text:
        """Says why the chosen variable enters."""
        layout, goal, v = self.writer.layout, self.writer.goal(state), choice.winner
        group, count = choice.candidates.tolist(), len(choice.candidates)
        values: dict[str, Any] = {
            "group": self.names(state, group),
            "goal": goal.name,
            "v": self.name(state, v),
            "entry": written(self.objective_entry(state, v)),
        }
        sign = sign_word(self.improving_sign(state))
        all_rise = not any(
            state.dictionary.variables[each].free and self.falls(state, each) for each in group[:40]
        )
        if all_rise:
            noun = "reduced cost"
            has = plural(
                count,
                f"has a {sign} {noun}, so it improves",
                f"have {sign} {noun}s, so each improves",
            )
            template = "{group} " + has + " {goal}. "
        else:
            template = "{group} " + plural(count, "improves", "each improve") + " {goal}. "
        if count == 1 or v != choice.favourite:
            template += "{v} enters."
        elif rule_score(choice.rule):
            template += "{why}, and enters."
            values["why"] = why_it_wins(choice, partial(self.name, state))
        elif choice.rule == "least-index":
            template += "{v} has the least index, and enters by Bland's rule."
        elif choice.rule == "dantzig" and all_rise:
            template += "{v} has the most " + sign + ", {entry}, and enters."
        else:
            template += "{v} has the largest " + self.gains[choice.rule] + ", {gain}, and enters."
            values["gain"] = self.gain(choice, v)
        if self.falls(state, v):
            template += " It is free, and its " + layout.entry + " {entry} says that it must fall."
        return say(template, **values)

    def _along_the_edge(self, detail: Detail) -> Text:
        """Says along which edge of the picture the pivot goes."""
        before, move, after = detail
        if not (
            move.leaving and move.leaving[0] in before.working and move.entering in after.working
        ):
            return []
        ends = {"q": badges(move.leaving), "p": badge(move.entering or 0)}
        if move.ratio and not move.ratio.winning_value:
            return say(" So $x$ stays where it is, and {p} takes the place of {q}.", **ends)
        return say(" So $x$ moves along an edge, from {q} to {p}.", **ends)

    def scores_of(self, detail: Detail, candidates: Sequence[int]) -> Scores | None:
        """Gives the scores to write beside these candidates in the picture."""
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
        """Names what the candidates are scored by."""
        return self.measure_under(choice.rule, self.gains)

    @staticmethod
    def measure_under(rule: str, measures: Mapping[str, str]) -> str:
        """Names a rule's score, which for one that only weighs the candidates is in `measures`."""
        described = rule_score(rule)
        return described.measure if described else measures[rule]

    def candidates(self, state: Snapshot, choice: Choice) -> list[Table]:
        """Makes the table of the candidates and their scores."""
        shown = scores.best_few(choice)
        row: TableRow = {
            "cells": [[self.measure(state, choice)], *(cell(self.gain(choice, v)) for v in shown)]
        }
        head = [[], *(cell(self.name(state, v)) for v in shown)]
        column, note = shown.index(choice.winner) + 1, scores.omitted(choice)
        table: Table = {"title": [], "head": head, "rows": [row], "column": column, "note": note}
        if choice.memory is not None:
            table["rows"][:0] = [memory_row(choice, shown)]
        is_in_sight = choice.rule in ("dantzig", "least-index") and self.writer.view(state).is_whole
        return [table | {"shows": "again"} if is_in_sight else table]

    def effect(self, detail: Detail) -> Beat:
        """Explains what the pivot did, with the tableaux before and after."""
        before, move, after = detail
        if move.kind == "guard":
            return Beat("The guard steps in", self._guard(move))
        view = self.writer.after(detail)
        assert view.before is not None
        entering, leaving = swapped(before.dictionary, move)
        assert entering is not None and leaving is not None
        values = {"into": self.name(before, entering), "out": self.name(before, leaving)}
        reason = say(
            "{into} is now basic, and {out} is nonbasic, at 0. ", **values
        ) + self._outcome(detail)
        if not self.writer.shows(after, leaving):
            reason += say(" {out} never comes back, so its column can go.", **values)
        title = "degenerate pivot" if move.is_degenerate else "pivot"
        layout = self.writer.layout
        tables = [*self.writer.tables_after(detail), formulas("", self.position_lines(after))]
        return Beat(title, reason, (self._line_of(move),), layout.as_it_was(view.before), tables)

    def _line_of(self, move: Move) -> int:
        """Gives the line of the pseudocode that makes this move."""
        return {"pivot": PIVOT, "x0": PHASE_1}.get(move.kind, TIDY)

    def _outcome(self, detail: Detail) -> Text:
        """Says what the pivot did to the point and the objective."""
        before, move, after = detail
        values = {
            "x": self.point(after),
            "goal": self.writer.goal(after).name,
            "value": self.objective_value(after),
        }
        if move.is_degenerate:
            unmoved = "$y$" if self.on_dual else "$x$"
            template = "{lead}the basis changes, but " + unmoved + " and ${goal} = {value}$ do not."
            return say(template, lead=("b", "The pivot is degenerate: "), **values)
        text: Text = []
        if before.phase != after.phase:
            ending = "the point is feasible" if self.writer.objective.huge else "phase 1 is over"
            text += [f"No artificial variable is above 0, so {ending}. "]
            text += (
                say("The row of {goal} takes over. ", **values)
                if not self.writer.objective.huge
                else []
            )
        text += say("$x = {x}$ and ${goal} = {value}$.", **values)
        if move.entering in after.working and move.kind == "pivot" and not self.on_dual:
            text += remarks.where_the_edge_ends(self, after, move.entering or 0)
        return text

    def _guard(self, move: Move) -> Text:
        """Says why the guard changes the rules."""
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
        """Says why the run stops."""
        state, layout = detail.before, self.writer.layout
        goal = self.writer.goal(state)
        if status == "optimal":
            template = (
                "No {kind} has a "
                + sign_word(self.improving_sign(state))
                + " {entry} in {row}, so none improves {z}. "
            )
            kind = "multiplier" if self.on_dual else "variable"
            if any(
                state.dictionary.variables[v].is_artificial
                for v in self.writer.view(state).nonbasic
            ):
                kind += " that may enter"
            values = {
                "kind": kind,
                "entry": layout.entry,
                "row": layout.objective_row_words(goal),
                "z": goal.name,
            }
            return Beat(
                "", say(template, **values) + remarks.special_cases(self, state), (OPTIMAL,)
            )
        if detail.move.choice is not None:
            return Beat("", [], (NO_BOUND,))
        return Beat("", self._no_point(state), (NO_POINT,))

    def _no_point(self, state: Snapshot) -> Text:
        """Says why phase 1 found no feasible point."""
        return remarks.no_point(self, state)
