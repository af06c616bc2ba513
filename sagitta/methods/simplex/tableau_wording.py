"""What any method on a dictionary shows of itself, before it says a word."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np

from sagitta.arithmetic.numbers import ExactNumbers
from sagitta.engine.moves import Choice, Move, Snapshot
from sagitta.engine.record import is_iteration
from sagitta.engine.run import Run
from sagitta.methods.simplex import checking, pseudocode
from sagitta.methods.simplex.dictionary import AUXILIARY_ROW, Dictionary
from sagitta.methods.simplex.options import SimplexOptions
from sagitta.methods.simplex.rules.shadow import shadow_of
from sagitta.methods.simplex.standard_form import standard_form
from sagitta.methods.simplex.written.with_m import with_m, written
from sagitta.methods.simplex.written.writer import TableauWriter
from sagitta.model.numbers import Number
from sagitta.story.schema import Shadow, Strip, StripRow, Table
from sagitta.story.text import scores
from sagitta.story.text.rule_scores import rule_score, shown_score
from sagitta.story.text.tree import Node, Text, cell, listing, plain, say
from sagitta.story.wording import Wording, formulas, spans_in_basis

MOST_REVISED_ROWS = 9


class TableauWording(Wording):
    """What the explanations of all methods with a tableau share."""

    on_dual = False

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        rows = len(run.record.start.dictionary.basic) if run.record.start else 0
        self.layouts = tuple(
            name
            for name in run.settings.method.traits.layouts
            if name != "revised" or 0 < rows <= MOST_REVISED_ROWS
        )
        if run.notation.layout not in self.layouts:
            self.layout = "tableau"
        self.writer = TableauWriter(
            run, self.layout, on_dual=self.on_dual, phase_one=self.phase_one
        )
        self.phases = self._phases()
        self.pseudocode = [(depth, say(line)) for depth, line in self._pseudocode().values()]

    @property
    def phase_one(self) -> str:
        """How it uses artificial variables to reach the region, if it does."""
        settings = self.run.settings
        return (
            ""
            if settings.has_start and settings.of(SimplexOptions).phase_one != "x0"
            else settings.of(SimplexOptions).phase_one
        )

    def _phases(self) -> Mapping[str, str]:
        """Gives each phase's title."""
        start = self.run.record.start
        if start and start.phase != "phase-1":
            return {"phase-1": "", "phase-2": ""}
        if self.phase_one == "big-m":
            return dict.fromkeys(("phase-1", "phase-2"), "Big-M")
        return {"phase-1": "Phase 1", "phase-2": "Phase 2"}

    def _pseudocode(self) -> Mapping[int, tuple[int, str]]:
        """Gives the lines of the pseudocode, each with its indent."""
        return pseudocode.BY_START[self.run.settings.of(SimplexOptions).phase_one]

    def name(self, state: Snapshot, candidate: int) -> Node:
        """Gives a variable's name in the book's notation."""
        return self.writer.names.of(state.dictionary.variables[candidate])

    def constraint_of(self, state: Snapshot, candidate: int) -> int | None:
        """Gives the constraint on whose boundary a variable is 0."""
        own = state.dictionary.variables[candidate]
        return cast(int | None, own.index if own.role == "multiplier" else own.constraint)

    def names(self, state: Snapshot, variables: Sequence[int], last: str = " and ") -> Text:
        """Lists variables by name, in a sentence."""
        return listing([self.name(state, v) for v in variables], last=last)

    def objective_value(self, state: Snapshot) -> Node:
        """Writes the value of the phase's objective."""
        return written(self.writer.goal(state).at(state.dictionary, -1))

    def objective_entry(self, state: Snapshot, variable: int) -> Number:
        """Gives a variable's entry in the objective row, as the layout shows it."""
        view = self.writer.view(state)
        return self.writer.layout.number(view, view.goal, variable)

    def improving_sign(self, state: Snapshot) -> int:
        """Gives the sign of the entry of a variable that improves the objective as it rises."""
        goal = self.writer.goal(state)
        return -goal.sign * self.writer.layout.signs(goal, 0)

    def falls(self, state: Snapshot, variable: int) -> bool:
        """Tells whether it is by falling that this one would improve the goal."""
        return bool(self.objective_entry(state, variable) * -self.improving_sign(state) > 0)

    def gain(self, choice: Choice, candidate: int) -> Node:
        """Writes how much a candidate improves the objective, as the rule measures it."""
        if rule_score(choice.rule):
            return written(shown_score(choice, candidate))
        own = -scores.score(choice, candidate)
        if choice.finer is None or abs(own) == np.inf:
            return written(own)
        rest = -scores.score(replace(choice, values=choice.finer), candidate)
        return written(with_m(rest, own, self.writer.names.huge))

    def first_in_exact_numbers(self) -> Dictionary:
        """Gives the standard form in exact numbers."""
        feasible = self.phase_one in ("two-phase", "big-m")
        return standard_form(self.problem, ExactNumbers(), self.run.settings, feasible=feasible)

    def setting_up_checks(self) -> str:
        """Gives the SymPy lines that define the standard form."""
        assert self.run.record.start is not None
        return checking.setting_up_code(
            self.first_in_exact_numbers(), self.run.record.start.dictionary
        )

    def check(self, state: Snapshot, move: Move | None) -> str:
        """Gives the SymPy lines that check this step."""
        return checking.checking_code(self.run, state, move, self.phase_one)

    def matrices(self, state: Snapshot) -> dict[str, Any]:
        """Gives a step's tableau and objective rows as arrays."""
        dictionary, goal = state.dictionary, self.writer.goal(state)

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

    def pivots(self) -> dict[int, tuple[Node, Node]]:
        """Names the entering and the leaving variable of each pivot, by event."""
        start, found = self.run.record.start, {}
        if self.on_dual or start is None:  # there they are the constraints' own multipliers
            return {}
        basic = set(start.dictionary.basic)
        for index, event in enumerate(self.run.record.events):
            if is_iteration(event.kind):
                entering, leaving = sorted(event.winners, key=basic.__contains__)
                basic ^= {entering, leaving}
                found[index] = self.name(start, entering), self.name(start, leaving)
        return found

    def shadow(self) -> Shadow | None:
        settings = self.run.settings
        follows_one = (
            settings.enter_rule == "shadow-vertex" and settings.method.traits.walks_vertices
        )
        return shadow_of(self.run) if follows_one else None

    def strip(self) -> Strip:
        """Gives the strip that shows which variables are basic at each step."""
        start = self.run.record.start
        assert start is not None
        first, changes = start.dictionary.basic, []
        basic = set(first)
        for event in self.run.record.events:
            after = set(first) if event.kind == "ray" else basic ^ set(event.winners)
            changes.append((after - basic, basic - after))
            basic = after
        rows: list[StripRow] = []
        for v, spans in spans_in_basis(first, changes).items():
            j = start.dictionary.variables[v].constraint
            label = plain(cell(self.name(start, v)))
            rows.append(
                {"label": label, "constraint": None if j is None else j + 1, "spans": spans}
            )
        return {"title": "The basic variables over time", "rows": rows, "sized": False}

    def state(self, state: Snapshot, move: Move | None = None) -> list[Table]:
        """Gives the tables that show the tableau and the point."""
        tables = self.writer.layout.tables(self.writer.view(state, move))
        return [*tables, formulas("", self.position_lines(state))]
