"""Decides what of a run's dictionaries is on the tableau, and how its goals are named."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from sagitta.engine.moves import Move, Snapshot
from sagitta.engine.record import Detail
from sagitta.engine.run import Run
from sagitta.methods.simplex.dictionary import AUXILIARY_ROW, OBJECTIVE_ROW, Dictionary
from sagitta.methods.simplex.two_phase import HOUSEKEEPING, swapped
from sagitta.methods.simplex.written.as_dictionary import AsDictionary
from sagitta.methods.simplex.written.as_revised import AsRevised
from sagitta.methods.simplex.written.as_tableau import AsTableau
from sagitta.methods.simplex.written.goals import ObjectiveRow
from sagitta.methods.simplex.written.layout import Layout
from sagitta.methods.simplex.written.view import TableauView, cropped, size_for
from sagitta.story.schema import Table
from sagitta.story.text.book_names import SCHEMES, names_in
from sagitta.story.text.tree import Node, formula, plain

LAYOUTS: dict[str, type[Layout]] = {
    "dictionary": AsDictionary,
    "tableau": AsTableau,
    "revised": AsRevised,
}
_SIGNS = {"min": 1, "max": -1}


def _has_ratio_test(move: Move, state: Snapshot) -> bool:
    """Tells whether a move has a ratio test to show. A free variable on an edge has one too."""
    if move.kind == "free" and move.ratio and state.phase != "free":
        return bool(move.ratio.winning_value)
    return move.kind not in HOUSEKEEPING


def _chosen(move: Move | None) -> list[int]:
    """Gives the variables that a move exchanges, and those that the rules would have taken."""
    choices = [each for each in (move.choice, move.ratio) if each] if move else []
    return [v for each in choices for v in (each.winner, each.favourite)]


class TableauWriter:
    """Writes a run's tableaux in the notation of its book."""

    def __init__(self, run: Run, layout: str, *, on_dual: bool, phase_one: str) -> None:
        """`phase_one` is the start that the method uses, if it has artificial variables."""
        problem, self.notation, self.phase_one = run.problem, run.notation, phase_one
        self._start, scheme = run.record.start, SCHEMES[run.notation.names]
        # A state is the same object before one move and after the move before it.
        self._coming = {id(each.before): each.move for each in run.record.details.values()}
        self._past = {id(each.after): each for each in run.record.details.values()}
        self.names = names_in(run, on_dual=on_dual)
        self.layout = LAYOUTS[layout](run.notation, self.names)
        if on_dual:
            self.objective = self.objective_for(OBJECTIVE_ROW, formula("bᵀy"), -1)
        else:
            huge = self.names.huge if phase_one == "big-m" else ""
            sign = _SIGNS.get(self.notation.sense, problem.sign)
            self.objective = ObjectiveRow(
                OBJECTIVE_ROW, self.names.objective, problem.sign, sign, problem.constant, huge
            )
        own_sign = -1 if scheme.maximises_auxiliary else 1
        self.auxiliary = self.objective_for(AUXILIARY_ROW, self.names.auxiliary, own_sign)

    def objective_for(self, row: int, letter: Node, own_sign: int) -> ObjectiveRow:
        """Makes an objective row, signed as the book signs it."""
        return ObjectiveRow(row, letter, own_sign, _SIGNS.get(self.notation.sense, own_sign))

    def goal(self, state: Snapshot) -> ObjectiveRow:
        """Gives the objective that is minimised in this state: phase 1's, or the problem's."""
        is_apart = state.phase == "phase-1" and not self.objective.huge
        return self.auxiliary if is_apart else self.objective

    def view(
        self, state: Snapshot, move: Move | None = None, keep: Sequence[int] = ()
    ) -> TableauView:
        """Gives the view of a state's tableau, with the pivot of `move` marked."""
        dictionary: Dictionary = state.dictionary
        entering, leaving = swapped(dictionary, move) if move else (None, None)
        nonbasic = sorted(v for v in dictionary.nonbasic if self.shows(state, v))
        needed = [*keep, *_chosen(move or self._coming.get(id(state)))]
        size = size_for(dictionary)
        basic = cropped(dictionary.basic, needed, size.rows)
        rows = [dictionary.basic.index(v) for v in basic]
        in_fractions = all(
            isinstance(v, Fraction | int) for v in dictionary.table[: size.rows].flat
        )
        width = size.columns if in_fractions else size.decimal_columns
        columns = cropped(nonbasic, needed, width - len(rows))
        # The run with c = 0 may write its rows with other signs.
        first = state if state.feasibility_run else self._start or state
        return TableauView(
            dictionary,
            first.dictionary,
            self.goal(state),
            tuple(rows),
            tuple(self.names.in_order(dictionary.variables, [*columns, *basic])),
            len(columns) == len(nonbasic) and len(rows) == len(dictionary.basic),
            entering,
            leaving,
            move.ratio if move and _has_ratio_test(move, state) else None,
        )

    def after(self, detail: Detail) -> TableauView:
        """Gives the view of the tableau after a pivot."""
        before = self.view(detail.before, detail.move, _chosen(self._coming.get(id(detail.after))))
        return before.then(detail.after.dictionary)

    def ends_phase_one(self, detail: Detail) -> bool:
        """Tells whether another objective takes over after this pivot."""
        return self.goal(detail.before) != self.goal(detail.after)

    def tables_after(self, detail: Detail) -> list[Table]:
        """Gives the tableau after a pivot. Where phase 1 ends, phase 2's first one follows it."""
        view = self.after(detail)
        if not self.ends_phase_one(detail):
            return self.layout.tables(view)
        tables = self.layout.between_phases(view, replace(self.view(detail.after), is_first=True))
        if self.goal(detail.after) == self.auxiliary:  # the dual method's stand-in takes over
            titles = ("After the pivot", "With the stand-in costs")
            for table, title in zip(tables, titles, strict=False):
                table["title"] = [title] if "phase" in plain(table["title"]) else table["title"]
        return tables

    def in_sight(self, state: Snapshot) -> TableauView:
        """Gives the view that is on the screen while the move from this state is asked for."""
        past = self._past.get(id(state))
        if past and past.move.choice and past.move.ratio and not self.ends_phase_one(past):
            return self.after(past)
        return self.view(state)

    def shows(self, state: Snapshot, variable: int) -> bool:
        """Tells whether a nonbasic variable has a column."""
        role, kept = state.dictionary.variables[variable].role, self.notation.artificials
        if role != "artificial":
            return role != "x0" or state.phase == "phase-1"
        in_use = self.phase_one == "big-m" or (
            self.phase_one == "two-phase" and state.phase == "phase-1"
        )
        return kept == "kept" or (kept == "phase-1" and in_use)
