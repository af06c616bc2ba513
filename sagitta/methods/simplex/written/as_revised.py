"""The revised view: only B⁻¹ is kept, and each column is priced from the data as written."""

from __future__ import annotations

from dataclasses import replace

from sagitta.methods.simplex.dictionary import Dictionary
from sagitta.methods.simplex.written.goals import ObjectiveRow
from sagitta.methods.simplex.written.layout import Blanks, Layout
from sagitta.methods.simplex.written.view import Column, TableauView
from sagitta.methods.simplex.written.with_m import written
from sagitta.story.schema import Table, TableRow
from sagitta.story.text.tree import Node, Text, cell, formula, say


class AsRevised(Layout):
    noun = "inverse"
    value = "value"

    def tables(self, board: TableauView) -> list[Table]:
        first = board.first.as_written
        return [self._basis(board, first), self._inverse(board, None), self._priced(board, first)]

    def to_fill(self, board: TableauView, blanks: Blanks) -> Table:
        return self._inverse(board, blanks)

    def as_it_was(self, board: TableauView) -> list[Table]:
        before: Table = self._inverse(board, None) | {
            "title": say("$B⁻¹$ before"),
            "shows": "before",
        }
        return [before, self._eta(board)]

    def goal_row(self, goal: ObjectiveRow) -> Text:
        return say("the row {label}", label=self._difference())

    def column(self, entering: Node) -> Text:
        return say("$B⁻¹a$, where $a$ is the column of {v}", v=entering)

    def row(self, leaving: Node) -> Text:
        return say("the product of the row of {v} in $B⁻¹$ with the priced columns", v=leaving)

    def _difference(self) -> Node:
        return formula("z_j − c_j" if self.goal_sign > 0 else "c_j − z_j")

    def _columns(self, board: TableauView, first: Dictionary, columns: list[int]) -> list[TableRow]:
        original = replace(board, dictionary=first)
        return [
            {"cells": [[], *(self.filled(original, row, v, None) for v in columns)]}
            for row in range(len(first.basic))
        ]

    def _costs(self, board: TableauView, label: str, columns: list[int]) -> TableRow:
        goal = board.next_goal or board.goal
        costs = (cell(written(goal.cost(board.dictionary, v))) for v in columns)
        return {"cells": [say(label), *costs], "style": "objective"}

    def _table(self, title: Text, head: list[Text], rows: list[TableRow]) -> Table:
        return {
            "title": title,
            "shows": "now",
            "head": head,
            "rows": rows,
            "style": "tableau",
            "rules": [1],
        }

    def _basis(self, board: TableauView, first: Dictionary) -> Table:
        basic = board.dictionary.basic
        rows = [*self._columns(board, first, basic), self._costs(board, "$c_B$", basic)]
        return self._table(say("$B$"), [[], *(cell(self.name(board, v)) for v in basic)], rows)

    def _inverse(self, board: TableauView, blanks: Blanks | None) -> Table:
        dictionary, goal = board.dictionary, board.next_goal or board.goal
        columns: list[Column] = [*dictionary.units, None]
        head: list[Text] = [*[[]] * len(columns), say("$x_B$")]
        prices = [cell(written(self.price(board, goal, v))) for v in columns]
        rows: list[TableRow] = []
        for row, basic in enumerate(dictionary.basic):
            cells = [self.filled(board, row, v, blanks) for v in columns]
            rows.append(self.styled(board, row, [cell(self.name(board, basic)), *cells]))
        if not blanks:
            rows.append(self.styled(board, goal, [say("$c_BB⁻¹$"), *prices]))
        table = self._table(say("$B⁻¹$"), head, rows)
        table["rules"] = [1, len(columns)]
        if board.entering is not None:
            table["column"] = len(head)
            head.append(say("$B⁻¹a$"))
            for place, each in enumerate(rows):
                is_row = place < len(dictionary.basic)
                each["cells"].append(
                    self.filled(board, place, board.entering, None) if is_row else []
                )
        if board.ratio and board.ratio.winner == board.leaving:
            table["aside"] = len(head)
            head.append(["ratio"])
            for each, v in zip(rows, [*dictionary.basic, None], strict=True):
                each["cells"].append([] if v is None else self.ratio(board, v))
        return table

    def _priced(self, board: TableauView, first: Dictionary) -> Table:
        goal, columns = board.next_goal or board.goal, board.nonbasic
        prices = (cell(written(self.price(board, goal, v))) for v in columns)
        reduced = (self.filled(board, goal, v, None) for v in columns)
        rows: list[TableRow] = [
            *self._columns(board, first, columns),
            self._costs(board, "$c_j$", columns),
            {"cells": [say("$z_j = c_BB⁻¹a_j$"), *prices], "style": "objective"},
            {"cells": [cell(self._difference()), *reduced], "style": "objective"},
        ]
        if board.leaving is not None and (
            board.entering is None or self.column_ratios(board, [*columns])
        ):
            entries = (self.filled(board, board.pivot_row, v, None) for v in columns)
            label = say("row of {v}", v=self.name(board, board.leaving))
            rows.append({"cells": [label, *entries], "style": "leaving"})
        if ratios := self.column_ratios(board, [*columns]):
            rows.append({"cells": [["ratio"], *ratios], "style": "ratios"})
        head = [[], *(cell(self.name(board, v)) for v in columns)]
        table = self._table(["Priced columns"], head, rows)
        table["note"] = ["Only some are shown."] if not board.is_whole else []
        if board.entering is not None:
            table["column"] = columns.index(board.entering) + 1
        return table

    def _eta(self, board: TableauView) -> Table:
        """The identity, but for the pivot row's column."""
        size, place = len(board.dictionary.basic), board.pivot_row
        pivot = self.factor(board, place)
        eta = [pivot if row == place else self.factor(board, row) * pivot for row in range(size)]
        rows: list[TableRow] = [
            {"cells": [cell(eta[row] if k == place else int(k == row)) for k in range(size)]}
            for row in range(size)
        ]
        title = say("Eta matrix $E$: the new $B⁻¹$ is $E$ times the old")
        return {"title": title, "head": [], "rows": rows, "style": "tableau", "column": place}
