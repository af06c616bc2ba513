"""What the dictionary, the tableau and the revised view share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable

from sagitta.methods.simplex.written.goals import ObjectiveRow
from sagitta.methods.simplex.written.view import Column, Line, TableauView
from sagitta.methods.simplex.written.with_m import difference, written, written_sum
from sagitta.model.notation import Notation
from sagitta.model.numbers import Number
from sagitta.story.schema import Table, TableRow
from sagitta.story.text import scores
from sagitta.story.text.book_names import Names
from sagitta.story.text.tree import Node, Text, cell, linear, say, term

PRICES = "prices"  # the line of c_B B⁻¹aⱼ, which books call zⱼ
SHOWN_TERMS = 4
# Gives the blank that takes a number's place, in a table that the student is to fill in.
Blanks = Callable[[Line | str, Column], Node]


class Layout(ABC):
    noun = "tableau"
    entry, entries = "entry", "entries"
    value = "right-hand side"
    column_sign = -1  # of a variable's number, against its coefficient in the dictionary

    def __init__(self, notation: Notation, names: Names) -> None:
        self.notation, self.names = notation, names
        self.goal_sign = 1 if notation.signs == "z-c" else -1

    @abstractmethod
    def tables(self, board: TableauView) -> list[Table]: ...

    @abstractmethod
    def to_fill(self, board: TableauView, blanks: Blanks) -> Table:
        """The board after a pivot, with a blank for each number."""

    def as_it_was(self, board: TableauView) -> list[Table]:
        """What to keep in sight of the board on which a pivot was chosen."""
        title: Text = [f"{self.noun.capitalize()} before"]
        return [table | {"title": title, "shows": "before"} for table in self.tables(board)]

    def goal_row(self, goal: ObjectiveRow) -> Text:
        """Where its numbers stand, in words."""
        return say("the row of {z}", z=goal.name)

    def column(self, entering: Node) -> Text:
        return say("the column of {v}", v=entering)

    def row(self, leaving: Node) -> Text:
        return say("the row of {v}", v=leaving)

    def signs(self, line: Line, column: Column) -> int:
        by_line = self.goal_sign if isinstance(line, ObjectiveRow) else 1
        return by_line * (1 if column is None else self.column_sign)

    def number(self, board: TableauView, line: Line, column: Column) -> Number:
        """As it is shown."""
        coefficient = board.coefficient(line, column)
        return coefficient if self.signs(line, column) > 0 else -coefficient

    def factor(self, board: TableauView, line: Line) -> Number:
        """On the board before: the pivot row is multiplied by it. To another, so many are added."""
        coefficient = board.coefficient(line, board.entering)
        if line == board.pivot_row:
            return -1 / coefficient
        return coefficient * self.signs(line, None)

    def name(self, board: TableauView, variable: int) -> Node:
        return self.names.of(board.dictionary.variables[variable])

    def row_name(self, board: TableauView, line: Line) -> Node:
        if not isinstance(line, ObjectiveRow):
            return self.names.row(line + 1)
        on_top = self.notation.objective_row == "top"
        return self.names.row(0 if on_top else len(board.dictionary.basic) + 1)

    def operation(self, board: TableauView, line: Line) -> Text:
        """How this line was made, if the board follows a pivot or states its goal afresh."""
        before = board.before
        if isinstance(line, ObjectiveRow) and (board.is_first or line is board.next_goal):
            return self.restated(board, line)
        if before is None:
            is_named = board.is_first and self.restated(board, board.goal)
            return cell(self.row_name(board, line)) if is_named else []
        own, factor = self.row_name(board, line), self.factor(before, line)
        if factor == (line == before.pivot_row):
            return say("{r} unchanged", r=own)
        if line == before.pivot_row:
            return say("${r} ← {new}$", r=own, new=linear([(factor, own)]))
        terms = [(1, own), (factor, self.row_name(board, before.pivot_row))]
        return say("${r} ← {new}$", r=own, new=written_sum(terms, 2))

    def restated(self, board: TableauView, goal: ObjectiveRow) -> Text:
        """The basic variables are eliminated from the goal as it was given."""
        terms = [
            (cost * self.goal_sign, self.row_name(board, row))
            for row, v in enumerate(board.dictionary.basic)
            if (cost := goal.cost(board.dictionary, v))
        ]
        given = (1, ("name", "as given"))
        return cell(written_sum([given, *terms], 1 + SHOWN_TERMS)) if terms else []

    def lines(self, board: TableauView) -> list[Line]:
        goals = [board.goal, *filter(None, [board.next_goal])]
        on_top = self.notation.objective_row == "top"
        return [*reversed(goals), *board.rows] if on_top else [*board.rows, *goals]

    def styled(self, board: TableauView, line: Line, cells: list[Text]) -> TableRow:
        """With its role, its constraint, and after a pivot its turn among the rows."""
        row: TableRow = {"cells": cells, "style": "objective"}
        if not isinstance(line, ObjectiveRow):
            basic = board.dictionary.basic[line]
            row["style"] = "leaving" if basic == board.leaving else ""
            if (j := board.dictionary.variables[basic].constraint) is not None:
                row["constraint"] = j + 1
        if board.before:
            order = [board.before.pivot_row, *self.lines(board)]
            order.sort(key=lambda each: each is board.next_goal)
            row["turn"] = list(dict.fromkeys(order)).index(line)
        return row

    def asides(self, board: TableauView, lines: list[Line]) -> tuple[Text, list[Text]] | None:
        """The column beside the numbers, with its heading: the ratios, or the row operations."""
        if board.ratio and board.ratio.winner == board.leaving:
            basic = board.dictionary.basic
            return ["ratio"], [
                [] if isinstance(line, ObjectiveRow) else self.ratio(board, basic[line])
                for line in lines
            ]
        operations = [self.operation(board, line) for line in lines]
        return ([], operations) if any(operations) else None

    def ratio(self, board: TableauView, variable: int) -> Text:
        assert board.ratio is not None
        if variable not in board.ratio.candidates:
            return ["–"]
        return cell(scores.score(board.ratio, variable))

    def column_ratios(self, board: TableauView, columns: list[Column]) -> list[Text] | None:
        """Where the ratio test is among the columns."""
        if not board.ratio or board.ratio.winner != board.entering:
            return None
        return [
            self.ratio(board, v) if v in board.nonbasic and v is not None else [] for v in columns
        ]

    def price(self, board: TableauView, goal: ObjectiveRow, column: Column) -> Number:
        coefficient = board.coefficient(goal, column)
        if column is None:
            return coefficient
        return difference(goal.cost(board.dictionary, column), coefficient)

    def filled(self, board: TableauView, line: Line, column: Column, blanks: Blanks | None) -> Text:
        return [blanks(line, column)] if blanks else cell(written(self.number(board, line, column)))

    def notes(self, board: TableauView) -> Text:
        note: Text = ["Only part is shown. "] if not board.is_whole else []
        if board.next_goal and self.restated(board, board.next_goal):
            note += self._as_given(board, board.next_goal)
        units = board.dictionary.units
        is_shown = bool(units) and set(units) <= set(board.columns)
        if self.notation.artificials == "kept" and self.column_sign < 0 and is_shown:
            names = [atom for v in units for atom in (("o", ","), self.name(board, v))][1:]
            note += say("$B⁻¹$ stands under {names}.", names=("row", *names))
        return note

    def _as_given(self, board: TableauView, goal: ObjectiveRow) -> Text:
        costs = ((goal.cost(board.dictionary, v), self.name(board, v)) for v in board.columns)
        terms = [pair for pair in costs if pair[0]]
        constant = term(goal.offset, None, first=False) if goal.offset else []
        right = ("row", written_sum(terms, 2 * SHOWN_TERMS), *constant)
        template = "As given, ${z} = {right}$. Its basic variables are eliminated. "
        return say(template, z=goal.name, right=right)
