"""A column for every variable, with the margin and the signs that the book has."""

from __future__ import annotations

from dataclasses import replace

from sagitta.methods.simplex.written.goals import ObjectiveRow
from sagitta.methods.simplex.written.layout import PRICES, Blanks, Layout
from sagitta.methods.simplex.written.view import Column, TableauView
from sagitta.methods.simplex.written.with_m import written
from sagitta.story.schema import Table, TableRow
from sagitta.story.text.tree import Node, Text, cell, formula, linear, say


class AsTableau(Layout):
    def tables(self, board: TableauView) -> list[Table]:
        return [self._table(board, None)]

    def to_fill(self, board: TableauView, blanks: Blanks) -> Table:
        return self._table(replace(board, next_goal=None), blanks)

    @property
    def _has_costs(self) -> bool:
        return self.notation.margin == "costs"

    def goal_row(self, goal: ObjectiveRow) -> Text:
        if self._has_costs:
            return say("the row {label}", label=self._difference())
        is_own = self._label(goal) == goal.name
        return say("the row of {z}", z=goal.name) if is_own else ["the objective row"]

    def _difference(self) -> Node:
        return formula("Z_j − C_j" if self.goal_sign > 0 else "C_j − Z_j")

    def _label(self, goal: ObjectiveRow) -> Node:
        """What the right-hand side of its row is the value of."""
        return linear([(goal.turned * self.goal_sign, goal.letter)])

    def _table(self, board: TableauView, blanks: Blanks | None) -> Table:
        left = self.notation.rhs_side == "left"
        columns: list[Column] = [None, *board.columns] if left else [*board.columns, None]
        lines, dictionary = self.lines(board), board.dictionary
        names = [cell(self.row_name(board, line)) for line in lines]
        asides = ([], names) if blanks else self.asides(board, lines)
        costed = board.next_goal or board.goal
        head: list[Text] = [["value"] if v is None else cell(self.name(board, v)) for v in columns]
        head = [*([say("$C_B$")] if self._has_costs else []), [], *head]
        rows: list[TableRow] = []
        for k, line in enumerate(lines):
            cells = [
                self.filled(board, line, v, blanks)
                for v in columns
                if v is not None or not (self._has_costs and isinstance(line, ObjectiveRow))
            ]
            if not isinstance(line, ObjectiveRow):
                basic = dictionary.basic[line]
                margin = [cell(written(costed.cost(dictionary, basic)))] if self._has_costs else []
                cells = [*margin, cell(self.name(board, basic)), *cells]
            elif self._has_costs:
                cells.insert(columns.index(None), [])
                ended = say(" for {z}", z=line.name) if board.next_goal else []
                cells = [[], cell(self._difference()) + ended, *cells]
                if line is costed:
                    prices = self._prices(board, line, columns, blanks) + ([[]] if asides else [])
                    rows.append(self.styled(board, line, prices))
            else:
                cells = [cell(self._label(line)), *cells]
            rows.append(self.styled(board, line, cells + ([asides[1][k]] if asides else [])))
        lead = 1 + self._has_costs
        table: Table = {
            "title": ["Tableau now"],
            "shows": "now",
            "head": head + ([asides[0]] if asides else []),
            "rows": rows,
            "style": "tableau",
            "note": self.notes(board),
        }
        if self._has_costs:
            costs = [
                [] if v is None else cell(written(costed.cost(dictionary, v))) for v in columns
            ]
            table["over"] = [[], say("$C_j$"), *costs, *([[]] if asides else [])]
        if ratios := self.column_ratios(board, columns):
            rows.append(
                {
                    "cells": [*([[]] if self._has_costs else []), ["ratio"], *ratios],
                    "style": "ratios",
                }
            )
        places = {v: lead + k for k, v in enumerate(columns)}
        if self.notation.margin == "z":
            for goal in filter(None, (board.goal, board.next_goal)):
                place = self._add_goal_column(table, board, goal)
                places = {v: k + (k >= place) for v, k in places.items()}
        table["rules"] = [lead, places[None] + left]
        if asides:
            table["aside"] = len(table["head"]) - 1
        if board.entering is not None:
            table["column"] = places[board.entering]
        return table

    def _prices(
        self, board: TableauView, goal: ObjectiveRow, columns: list[Column], blanks: Blanks | None
    ) -> list[Text]:
        def one(v: Column) -> Text:
            return [blanks(PRICES, v)] if blanks else cell(written(self.price(board, goal, v)))

        ended = say(" for {z}", z=goal.name) if board.next_goal else []
        return [[], say("$Z_j$") + ended, *map(one, columns)]

    def _add_goal_column(self, table: Table, board: TableauView, goal: ObjectiveRow) -> int:
        """Its unit column goes first if its row does, and otherwise last. Gives its place."""
        left = self.notation.rhs_side == "left"
        place = 1 + left + len(board.columns) * (self.notation.objective_row != "top")
        table["head"].insert(place, cell(goal.letter))
        for row, line in zip(table["rows"], [*self.lines(board), None], strict=False):
            entry = goal.turned * self.goal_sign if line is goal else 0
            row["cells"].insert(place, [] if line is None else cell(entry))
        return place
