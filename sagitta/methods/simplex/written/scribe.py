"""Decides what of a run's dictionaries is on the board, and how its goals are named."""

from __future__ import annotations

from fractions import Fraction

from sagitta.engine.moves import Move, Snapshot
from sagitta.engine.record import Detail
from sagitta.engine.run import Run
from sagitta.methods.simplex.dictionary import AUXILIARY_ROW, OBJECTIVE_ROW, Dictionary
from sagitta.methods.simplex.two_phase import HOUSEKEEPING, swapped
from sagitta.methods.simplex.written.as_dictionary import AsDictionary
from sagitta.methods.simplex.written.as_revised import AsRevised
from sagitta.methods.simplex.written.as_tableau import AsTableau
from sagitta.methods.simplex.written.board import (
    SHOWN_COLUMNS,
    SHOWN_DECIMALS,
    SHOWN_ROWS,
    Board,
    cropped,
)
from sagitta.methods.simplex.written.goals import Goal
from sagitta.methods.simplex.written.layout import Layout
from sagitta.story.book_names import SCHEMES, Names
from sagitta.story.text import Node, formula

LAYOUTS: dict[str, type[Layout]] = {
    "dictionary": AsDictionary,
    "tableau": AsTableau,
    "revised": AsRevised,
}
_SIGNS = {"min": 1, "max": -1}


def _has_ratio_test(move: Move, state: Snapshot) -> bool:
    """A free variable that walks along an edge needs one too."""
    if move.kind == "free" and move.ratio and state.phase != "free":
        return bool(move.ratio.winning_value)
    return move.kind not in HOUSEKEEPING


class Scribe:
    def __init__(self, run: Run, layout: str, *, on_dual: bool, phase_one: str) -> None:
        """`phase_one` is the start that the method uses, if it has artificial variables."""
        problem, self.notation, self.phase_one = run.problem, run.notation, phase_one
        self._start, scheme = run.record.start, SCHEMES[run.notation.names]
        self.names = Names(problem, scheme, on_dual=on_dual)
        self.layout = LAYOUTS[layout](run.notation, self.names)
        if on_dual:
            self.objective = self.goal_for(OBJECTIVE_ROW, formula("bᵀy"), -1)
        else:
            huge = self.names.huge * (phase_one == "big-m")
            sign = _SIGNS.get(self.notation.sense, problem.sign)
            self.objective = Goal(
                OBJECTIVE_ROW, self.names.objective, problem.sign, sign, problem.constant, huge
            )
        own_sign = -1 if scheme.maximises_auxiliary else 1
        self.auxiliary = self.goal_for(AUXILIARY_ROW, self.names.auxiliary, own_sign)

    def goal_for(self, row: int, letter: Node, own_sign: int) -> Goal:
        return Goal(row, letter, own_sign, _SIGNS.get(self.notation.sense, own_sign))

    def goal(self, state: Snapshot) -> Goal:
        is_apart = state.phase == "phase-1" and not self.objective.huge
        return self.auxiliary if is_apart else self.objective

    def board(self, state: Snapshot, move: Move | None = None) -> Board:
        """With the coming pivot marked, if there is one."""
        dictionary: Dictionary = state.dictionary
        entering, leaving = swapped(dictionary, move) if move else (None, None)
        nonbasic = sorted(v for v in dictionary.nonbasic if self.shows(state, v))
        corner = dictionary.table[:SHOWN_ROWS].flat
        most = (
            SHOWN_COLUMNS if all(isinstance(v, Fraction | int) for v in corner) else SHOWN_DECIMALS
        )
        columns = cropped(nonbasic, entering, most)
        pivot_row = None if leaving is None else dictionary.basic.index(leaving)
        rows = cropped(range(len(dictionary.basic)), pivot_row, SHOWN_ROWS)
        # The run with c = 0 may write its rows with other signs.
        first = state if state.feasibility_run else self._start or state
        return Board(
            dictionary,
            first.dictionary,
            self.goal(state),
            tuple(rows),
            tuple(
                self.names.in_order(
                    dictionary.variables, [*columns, *(dictionary.basic[row] for row in rows)]
                )
            ),
            len(columns) == len(nonbasic) and len(rows) == len(dictionary.basic),
            entering,
            leaving,
            move.ratio if move and _has_ratio_test(move, state) else None,
        )

    def after(self, detail: Detail) -> Board:
        before = self.board(detail.before, detail.move)
        return before.then(detail.after.dictionary, self.goal(detail.after))

    def shows(self, state: Snapshot, variable: int) -> bool:
        """Whether a nonbasic variable has a column."""
        role, kept = state.dictionary.variables[variable].role, self.notation.artificials
        if role != "artificial":
            return role != "x0" or state.phase == "phase-1"
        in_use = self.phase_one == "big-m" or (
            self.phase_one == "two-phase" and state.phase == "phase-1"
        )
        return kept == "kept" or (kept == "phase-1" and in_use)
