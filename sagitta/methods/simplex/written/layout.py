"""What the dictionary, the tableau and the revised view share."""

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
    """What the ways to write a basis share: tableau, dictionary and revised."""

    noun = "tableau"
    entry, entries = "entry", "entries"
    value = "right-hand side"
    column_sign = -1  # of a variable's number, against its coefficient in the dictionary

    def __init__(self, notation: Notation, names: Names) -> None:
        self.notation, self.names = notation, names
        self.goal_sign = 1 if notation.signs == "z-c" else -1

    @abstractmethod
    def tables(self, view: TableauView) -> list[Table]: ...

    @abstractmethod
    def to_fill(self, view: TableauView, blanks: Blanks) -> Table:
        """Gives the tableau after a pivot, with a blank for each number."""

    def as_it_was(self, view: TableauView) -> list[Table]:
        """Gives the tables to keep in sight of the tableau on which a pivot was chosen."""
        title: Text = [f"{self.noun.capitalize()} before"]
        return [table | {"title": title, "shows": "before"} for table in self.tables(view)]

    def between_phases(self, last: TableauView, first: TableauView) -> list[Table]:
        """Gives phase 1's last tableau and phase 2's first, each under its own title."""
        (ended,), (begun,) = self.tables(last), self.tables(first)
        if self.restated(first, first.goal):
            begun["note"] = self._as_given(first, first.goal) + begun["note"]
        return [
            ended | {"title": [f"Last {self.noun} of phase 1"], "shows": "ended"},
            begun | {"title": [f"First {self.noun} of phase 2"]},
        ]

    def objective_row_words(self, goal: ObjectiveRow) -> Text:
        """Names the objective row, in a sentence."""
        return say("the row of {z}", z=goal.name)

    def column(self, entering: Node) -> Text:
        """Names the entering column, in a sentence."""
        return say("the column of {v}", v=entering)

    def row(self, leaving: Node) -> Text:
        """Names the leaving row, in a sentence."""
        return say("the row of {v}", v=leaving)

    def signs(self, line: Line, column: Column) -> int:
        """Gives the sign with which the book shows an entry."""
        by_line = self.goal_sign if isinstance(line, ObjectiveRow) else 1
        return by_line * (1 if column is None else self.column_sign)

    def number(self, view: TableauView, line: Line, column: Column) -> Number:
        """Gives an entry as it is shown."""
        coefficient = view.coefficient(line, column)
        return coefficient if self.signs(line, column) > 0 else -coefficient

    def factor(self, view: TableauView, line: Line) -> Number:
        """Gives the pivot row's multiplier, or for another line how many of it are added."""
        coefficient = view.coefficient(line, view.entering)
        if line == view.pivot_row:
            return -1 / coefficient
        return coefficient * self.signs(line, None)

    def name(self, view: TableauView, variable: int) -> Node:
        """Gives a variable's name in the book's notation."""
        return self.names.of(view.dictionary.variables[variable])

    def row_name(self, view: TableauView, line: Line) -> Node:
        """Gives a row's name, such as R₂."""
        if not isinstance(line, ObjectiveRow):
            return self.names.row(line + 1)
        on_top = self.notation.objective_row == "top"
        return self.names.row(0 if on_top else len(view.dictionary.basic) + 1)

    def operation(self, view: TableauView, line: Line) -> Text:
        """Gives the row operation that made a line, after a pivot or a fresh objective."""
        before = view.before
        if isinstance(line, ObjectiveRow) and view.is_first:
            return self.restated(view, line)
        if before is None:
            is_named = view.is_first and self.restated(view, view.goal)
            return cell(self.row_name(view, line)) if is_named else []
        own, factor = self.row_name(view, line), self.factor(before, line)
        if factor == (line == before.pivot_row):
            return say("{r} unchanged", r=own)
        if line == before.pivot_row:
            return say("${r} ← {new}$", r=own, new=linear([(factor, own)]))
        terms = [(1, own), (factor, self.row_name(view, before.pivot_row))]
        return say("${r} ← {new}$", r=own, new=written_sum(terms, 2))

    def restated(self, view: TableauView, goal: ObjectiveRow) -> Text:
        """Gives the row operation that eliminates the basic variables from an objective."""
        terms = [
            (cost * self.goal_sign, self.row_name(view, row))
            for row, v in enumerate(view.dictionary.basic)
            if (cost := goal.cost(view.dictionary, v))
        ]
        given = (1, ("name", "as given"))
        return cell(written_sum([given, *terms], 1 + SHOWN_TERMS)) if terms else []

    def lines(self, view: TableauView) -> list[Line]:
        """Lists the rows and the objective row, in the book's order."""
        on_top = self.notation.objective_row == "top"
        return [view.goal, *view.rows] if on_top else [*view.rows, view.goal]

    def styled(self, view: TableauView, line: Line, cells: list[Text]) -> TableRow:
        """Makes a table row, with its role, its constraint and its turn in the pivot."""
        row: TableRow = {"cells": cells, "style": "objective"}
        if not isinstance(line, ObjectiveRow):
            basic = view.dictionary.basic[line]
            row["style"] = "leaving" if basic == view.leaving else ""
            if (j := view.dictionary.variables[basic].constraint) is not None:
                row["constraint"] = j + 1
        if view.before:
            order = [view.before.pivot_row, *self.lines(view)]
            row["turn"] = list(dict.fromkeys(order)).index(line)
        return row

    def asides(self, view: TableauView, lines: list[Line]) -> tuple[Text, list[Text]] | None:
        """Gives the column beside the numbers, and its heading: ratios or row operations."""
        if view.ratio and view.ratio.winner == view.leaving:
            basic = view.dictionary.basic
            return ["ratio"], [
                [] if isinstance(line, ObjectiveRow) else self.ratio(view, basic[line])
                for line in lines
            ]
        operations = [self.operation(view, line) for line in lines]
        return ([], operations) if any(operations) else None

    def ratio(self, view: TableauView, variable: int) -> Text:
        """Writes a variable's ratio, or a dash if it has none."""
        assert view.ratio is not None
        if variable not in view.ratio.candidates:
            return ["–"]
        return cell(scores.score(view.ratio, variable))

    def column_ratios(self, view: TableauView, columns: list[Column]) -> list[Text] | None:
        """Gives the row of ratios, where the ratio test is among the columns."""
        if not view.ratio or view.ratio.winner != view.entering:
            return None
        return [
            self.ratio(view, v) if v in view.nonbasic and v is not None else [] for v in columns
        ]

    def price(self, view: TableauView, goal: ObjectiveRow, column: Column) -> Number:
        """Gives Z_j for a column: its cost less its reduced cost."""
        coefficient = view.coefficient(goal, column)
        if column is None:
            return coefficient
        return difference(goal.cost(view.dictionary, column), coefficient)

    def filled(self, view: TableauView, line: Line, column: Column, blanks: Blanks | None) -> Text:
        """Gives a cell's number, or its blank."""
        return [blanks(line, column)] if blanks else cell(written(self.number(view, line, column)))

    def notes(self, view: TableauView) -> Text:
        """Gives the notes under a tableau."""
        note: Text = ["Only part is shown. "] if not view.is_whole else []
        units = view.dictionary.units
        is_shown = bool(units) and set(units) <= set(view.columns)
        if self.notation.artificials == "kept" and self.column_sign < 0 and is_shown:
            names = [atom for v in units for atom in (("o", ","), self.name(view, v))][1:]
            note += say("$B⁻¹$ stands under {names}.", names=("row", *names))
        return note

    def _as_given(self, view: TableauView, goal: ObjectiveRow) -> Text:
        """Says what an objective was before the basic variables were eliminated."""
        costs = ((goal.cost(view.dictionary, v), self.name(view, v)) for v in view.columns)
        terms = [pair for pair in costs if pair[0]]
        constant = term(goal.offset, None, first=False) if goal.offset else []
        right = ("row", written_sum(terms, 2 * SHOWN_TERMS), *constant)
        template = "As given, ${z} = {right}$. Its basic variables are eliminated. "
        return say(template, z=goal.name, right=right)
