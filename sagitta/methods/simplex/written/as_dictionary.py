"""Each basic variable in terms of the others."""

from __future__ import annotations

from dataclasses import replace

from sagitta.methods.simplex.written.goals import ObjectiveRow
from sagitta.methods.simplex.written.layout import Blanks, Layout
from sagitta.methods.simplex.written.view import Line, TableauView
from sagitta.methods.simplex.written.with_m import written_term
from sagitta.model.notation import Notation
from sagitta.story.schema import Table
from sagitta.story.text.book_names import Names
from sagitta.story.text.tree import Text, say


class AsDictionary(Layout):
    noun = "dictionary"
    entry, entries = "coefficient", "coefficients"
    value = "constant"
    column_sign = 1

    def __init__(self, notation: Notation, names: Names) -> None:
        super().__init__(notation, names)
        self.goal_sign = 1

    def tables(self, board: TableauView) -> list[Table]:
        return [self._table(board, None)]

    def to_fill(self, board: TableauView, blanks: Blanks) -> Table:
        return self._table(replace(board, next_goal=None), blanks)

    def operation(self, board: TableauView, line: Line) -> Text:
        if isinstance(line, ObjectiveRow) and (board.is_first or line is board.next_goal):
            return ["after substitution"] if self.restated(board, line) else []
        if (before := board.before) is None or before.entering is None:
            return []
        entering = self.name(board, before.entering)
        if line == before.pivot_row:
            return say("solved for {v}", v=entering)
        return say("{v} substituted", v=entering) if self.factor(before, line) else ["unchanged"]

    def _table(self, board: TableauView, blanks: Blanks | None) -> Table:
        lines, columns = self.lines(board), board.nonbasic
        names = [self.name(board, v) for v in columns]
        rows = []
        for line in lines:
            left = (
                line.name
                if isinstance(line, ObjectiveRow)
                else self.name(board, board.dictionary.basic[line])
            )
            cells = [say("${v} =$", v=left), self.filled(board, line, None, blanks)]
            for v, name in zip(columns, names, strict=True):
                if blanks:
                    cells.append(["+ ", blanks(line, v), ("m", name)])
                elif rate := board.coefficient(line, v):
                    cells.append([("m", *written_term(rate, name))])
                else:
                    cells.append([])
            rows.append(self.styled(board, line, cells))
        table: Table = {
            "title": ["Dictionary now"],
            "shows": "now",
            "head": [],
            "rows": rows,
            "style": "dictionary",
            "note": self.notes(board),
        }
        if ratios := self.column_ratios(board, [None, *columns]):
            rows.append({"cells": [["ratio"], *ratios], "style": "ratios"})
        if not blanks and (asides := self.asides(board, lines)):
            heading, cells = asides
            table["head"] = [*[[]] * (len(columns) + 2), heading] if heading else []
            table["aside"] = len(columns) + 2
            for row, aside in zip(rows, cells, strict=True):
                row["cells"].append(aside)
        if board.entering is not None:
            table["column"] = columns.index(board.entering) + 2
        return table
