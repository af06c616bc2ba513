"""Each basic variable in terms of the others."""

from sagitta.methods.simplex.written.goals import ObjectiveRow
from sagitta.methods.simplex.written.layout import Blanks, Layout
from sagitta.methods.simplex.written.view import Line, TableauView
from sagitta.methods.simplex.written.with_m import written_term
from sagitta.model.notation import Notation
from sagitta.story.schema import Table
from sagitta.story.text.book_names import Names
from sagitta.story.text.tree import Text, say


class AsDictionary(Layout):
    """Writes a basis as a dictionary, with each basic variable solved for."""

    noun = "dictionary"
    entry, entries = "coefficient", "coefficients"
    value = "constant"
    column_sign = 1

    def __init__(self, notation: Notation, names: Names) -> None:
        super().__init__(notation, names)
        self.goal_sign = 1

    def tables(self, view: TableauView) -> list[Table]:
        """Gives the dictionary, as the only table."""
        return [self._table(view, None)]

    def to_fill(self, view: TableauView, blanks: Blanks) -> Table:
        """Gives the dictionary after a pivot, with a blank for each number."""
        return self._table(view, blanks)

    def operation(self, view: TableauView, line: Line) -> Text:
        """Says how a line was made from the dictionary before."""
        if isinstance(line, ObjectiveRow) and view.is_first:
            return ["after substitution"] if self.restated(view, line) else []
        if (before := view.before) is None or before.entering is None:
            return []
        entering = self.name(view, before.entering)
        if line == before.pivot_row:
            return say("solved for {v}", v=entering)
        return say("{v} substituted", v=entering) if self.factor(before, line) else ["unchanged"]

    def _table(self, view: TableauView, blanks: Blanks | None) -> Table:
        """Makes the table of the dictionary's equations."""
        lines, columns = self.lines(view), view.nonbasic
        names = [self.name(view, v) for v in columns]
        rows = []
        for line in lines:
            left = (
                line.name
                if isinstance(line, ObjectiveRow)
                else self.name(view, view.dictionary.basic[line])
            )
            cells = [say("${v} =$", v=left), self.filled(view, line, None, blanks)]
            for v, name in zip(columns, names, strict=True):
                if blanks:
                    cells.append(["+ ", blanks(line, v), ("m", name)])
                elif rate := view.coefficient(line, v):
                    cells.append([("m", *written_term(rate, name))])
                else:
                    cells.append([])
            rows.append(self.styled(view, line, cells))
        table: Table = {
            "title": ["Dictionary now"],
            "shows": "now",
            "head": [],
            "rows": rows,
            "style": "dictionary",
            "note": self.notes(view),
        }
        if ratios := self.column_ratios(view, [None, *columns]):
            rows.append({"cells": [["ratio"], *ratios], "style": "ratios"})
        if not blanks and (asides := self.asides(view, lines)):
            heading, cells = asides
            table["head"] = [*[[]] * (len(columns) + 2), heading] if heading else []
            table["aside"] = len(columns) + 2
            for row, aside in zip(rows, cells, strict=True):
                row["cells"].append(aside)
        if view.entering is not None:
            table["column"] = columns.index(view.entering) + 2
        return table
