"""A column for every variable, with the margin and the signs that the book has."""

from sagitta.methods.simplex.written.goals import ObjectiveRow
from sagitta.methods.simplex.written.layout import PRICES, Blanks, Layout
from sagitta.methods.simplex.written.view import Column, TableauView
from sagitta.methods.simplex.written.with_m import written
from sagitta.story.schema import Table, TableRow
from sagitta.story.text.tree import Node, Text, cell, formula, linear, say


class AsTableau(Layout):
    """Writes a basis as a full tableau."""

    def tables(self, view: TableauView) -> list[Table]:
        """Gives the tableau, as the only table."""
        return [self._table(view, None)]

    def to_fill(self, view: TableauView, blanks: Blanks) -> Table:
        """Gives the tableau after a pivot, with a blank for each number."""
        return self._table(view, blanks)

    @property
    def _has_costs(self) -> bool:
        return self.notation.margin == "costs"

    def objective_row_words(self, goal: ObjectiveRow) -> Text:
        """Names the objective row, in a sentence."""
        if self._has_costs:
            return say("the row {label}", label=self._difference())
        is_own = self._label(goal) == goal.name
        return say("the row of {z}", z=goal.name) if is_own else ["the objective row"]

    def _difference(self) -> Node:
        """Gives the reduced costs' label, with the book's sign."""
        return formula("Z_j − C_j" if self.goal_sign > 0 else "C_j − Z_j")

    def _label(self, goal: ObjectiveRow) -> Node:
        """Gives the objective row's label: what its right-hand side is the value of."""
        return linear([(goal.turned * self.goal_sign, goal.letter)])

    def _table(self, view: TableauView, blanks: Blanks | None) -> Table:
        """Makes the table of the tableau, with its margins and ratios."""
        left = self.notation.rhs_side == "left"
        columns: list[Column] = [None, *view.columns] if left else [*view.columns, None]
        lines, dictionary = self.lines(view), view.dictionary
        names = [cell(self.row_name(view, line)) for line in lines]
        asides = ([], names) if blanks else self.asides(view, lines)
        costed = view.goal
        head: list[Text] = [["RHS"] if v is None else cell(self.name(view, v)) for v in columns]
        head = [*([say("$C_B$")] if self._has_costs else []), [], *head]
        rows: list[TableRow] = []
        for k, line in enumerate(lines):
            cells = [
                self.filled(view, line, v, blanks)
                for v in columns
                if v is not None or not (self._has_costs and isinstance(line, ObjectiveRow))
            ]
            if not isinstance(line, ObjectiveRow):
                basic = dictionary.basic[line]
                margin = [cell(written(costed.cost(dictionary, basic)))] if self._has_costs else []
                cells = [*margin, cell(self.name(view, basic)), *cells]
            elif self._has_costs:
                cells.insert(columns.index(None), [])
                cells = [[], cell(self._difference()), *cells]
                prices = self._prices(view, line, columns, blanks) + ([[]] if asides else [])
                rows.append(self.styled(view, line, prices))
            else:
                cells = [cell(self._label(line)), *cells]
            rows.append(self.styled(view, line, cells + ([asides[1][k]] if asides else [])))
        lead = 1 + self._has_costs
        table: Table = {
            "title": ["Tableau now"],
            "shows": "now",
            "head": head + ([asides[0]] if asides else []),
            "rows": rows,
            "style": "tableau",
            "note": self.notes(view),
        }
        if self._has_costs:
            costs = [
                [] if v is None else cell(written(costed.cost(dictionary, v))) for v in columns
            ]
            table["over"] = [[], say("$C_j$"), *costs, *([[]] if asides else [])]
        if ratios := self.column_ratios(view, columns):
            rows.append(
                {
                    "cells": [*([[]] if self._has_costs else []), ["ratio"], *ratios],
                    "style": "ratios",
                }
            )
        places = {v: lead + k for k, v in enumerate(columns)}
        if self.notation.margin == "z":
            place = self._add_objective_column(table, view, view.goal)
            places = {v: k + (k >= place) for v, k in places.items()}
        table["rules"] = [lead, places[None] + left]
        if asides:
            table["aside"] = len(table["head"]) - 1
        if view.entering is not None:
            table["column"] = places[view.entering]
        return table

    def _prices(
        self, view: TableauView, goal: ObjectiveRow, columns: list[Column], blanks: Blanks | None
    ) -> list[Text]:
        """Gives the cells of the Z_j row."""

        def one(v: Column) -> Text:
            return [blanks(PRICES, v)] if blanks else cell(written(self.price(view, goal, v)))

        return [[], say("$Z_j$"), *map(one, columns)]

    def _add_objective_column(self, table: Table, view: TableauView, goal: ObjectiveRow) -> int:
        """Adds the objective's unit column, first if its row is first. Gives its place."""
        left = self.notation.rhs_side == "left"
        place = 1 + left + len(view.columns) * (self.notation.objective_row != "top")
        table["head"].insert(place, cell(goal.letter))
        for row, line in zip(table["rows"], [*self.lines(view), None], strict=False):
            entry = goal.turned * self.goal_sign if line is goal else 0
            row["cells"].insert(place, [] if line is None else cell(entry))
        return place
