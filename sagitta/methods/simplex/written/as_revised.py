"""The revised view: only B⁻¹ is kept, and each column is priced from the data as written."""

from dataclasses import replace

from sagitta.methods.simplex.dictionary import Dictionary
from sagitta.methods.simplex.written.goals import ObjectiveRow
from sagitta.methods.simplex.written.layout import Blanks, Layout
from sagitta.methods.simplex.written.view import Column, TableauView
from sagitta.methods.simplex.written.with_m import written
from sagitta.story.schema import Table, TableRow
from sagitta.story.text.tree import Node, Text, cell, formula, say


class AsRevised(Layout):
    """Writes a basis as the revised simplex method does: B, B⁻¹ and the priced columns."""

    noun = "inverse"
    value = "value"

    def tables(self, view: TableauView) -> list[Table]:
        """Gives the tables of B, B⁻¹ and the priced columns."""
        first = view.first.as_written
        return [self._basis(view, first), self._inverse(view, None), self._priced(view, first)]

    def to_fill(self, view: TableauView, blanks: Blanks) -> Table:
        """Gives B⁻¹ after a pivot, with a blank for each number."""
        return self._inverse(view, blanks)

    def as_it_was(self, view: TableauView) -> list[Table]:
        """Gives B⁻¹ before the pivot, and the eta matrix that updates it."""
        before: Table = self._inverse(view, None) | {
            "title": say("$B⁻¹$ before"),
            "shows": "before",
        }
        return [before, self._eta(view)]

    def between_phases(self, last: TableauView, first: TableauView) -> list[Table]:
        """Gives phase 2's tables. B⁻¹ is the same in both, and only the prices change."""
        return self.tables(replace(last, goal=first.goal))

    def objective_row_words(self, goal: ObjectiveRow) -> Text:
        """Names the row of reduced costs."""
        return say("the row {label}", label=self._difference())

    def column(self, entering: Node) -> Text:
        """Names the entering column, in a sentence."""
        return say("$B⁻¹a$, where $a$ is the column of {v}", v=entering)

    def row(self, leaving: Node) -> Text:
        """Names the leaving row, in a sentence."""
        return say("the product of the row of {v} in $B⁻¹$ with the priced columns", v=leaving)

    def _difference(self) -> Node:
        """Gives the reduced costs' label, with the book's sign."""
        return formula("z_j − c_j" if self.goal_sign > 0 else "c_j − z_j")

    def _columns(self, view: TableauView, first: Dictionary, columns: list[int]) -> list[TableRow]:
        """Gives the table rows of these columns of the original matrix."""
        original = replace(view, dictionary=first)
        return [
            {"cells": [[], *(self.filled(original, row, v, None) for v in columns)]}
            for row in range(len(first.basic))
        ]

    def _costs(self, view: TableauView, label: str, columns: list[int]) -> TableRow:
        """Gives the table row of these variables' costs."""
        goal = view.goal
        costs = (cell(written(goal.cost(view.dictionary, v))) for v in columns)
        return {"cells": [say(label), *costs], "style": "objective"}

    def _table(self, title: Text, head: list[Text], rows: list[TableRow]) -> Table:
        """Makes a table in the style of a tableau."""
        return {
            "title": title,
            "shows": "now",
            "head": head,
            "rows": rows,
            "style": "tableau",
            "rules": [1],
        }

    def _basis(self, view: TableauView, first: Dictionary) -> Table:
        """Makes the table of B and its costs."""
        basic = view.dictionary.basic
        rows = [*self._columns(view, first, basic), self._costs(view, "$c_B$", basic)]
        return self._table(
            say("Basis matrix $B$"), [[], *(cell(self.name(view, v)) for v in basic)], rows
        )

    def _inverse(self, view: TableauView, blanks: Blanks | None) -> Table:
        """Makes the table of B⁻¹, the basic values and the prices."""
        dictionary, goal = view.dictionary, view.goal
        columns: list[Column] = [*dictionary.units, None]
        head: list[Text] = [*[[]] * len(columns), say("$x_B$")]
        prices = [cell(written(self.price(view, goal, v))) for v in columns]
        rows: list[TableRow] = []
        for row, basic in enumerate(dictionary.basic):
            cells = [self.filled(view, row, v, blanks) for v in columns]
            rows.append(self.styled(view, row, [cell(self.name(view, basic)), *cells]))
        if not blanks:
            rows.append(self.styled(view, goal, [say("$c_BB⁻¹$"), *prices]))
        table = self._table(say("Inverse $B⁻¹$"), head, rows)
        table["rules"] = [1, len(columns)]
        if view.entering is not None:
            table["column"] = len(head)
            head.append(say("$B⁻¹a$"))
            for place, each in enumerate(rows):
                is_row = place < len(dictionary.basic)
                each["cells"].append(
                    self.filled(view, place, view.entering, None) if is_row else []
                )
        if view.ratio and view.ratio.winner == view.leaving:
            table["aside"] = len(head)
            head.append(["ratio"])
            for each, v in zip(rows, [*dictionary.basic, None], strict=True):
                each["cells"].append([] if v is None else self.ratio(view, v))
        return table

    def _priced(self, view: TableauView, first: Dictionary) -> Table:
        """Makes the table of the nonbasic columns and their reduced costs."""
        goal, columns = view.goal, view.nonbasic
        prices = (cell(written(self.price(view, goal, v))) for v in columns)
        reduced = (self.filled(view, goal, v, None) for v in columns)
        rows: list[TableRow] = [
            *self._columns(view, first, columns),
            self._costs(view, "$c_j$", columns),
            {"cells": [say("$z_j = c_BB⁻¹a_j$"), *prices], "style": "objective"},
            {"cells": [cell(self._difference()), *reduced], "style": "objective"},
        ]
        if view.leaving is not None and (
            view.entering is None or self.column_ratios(view, [*columns])
        ):
            entries = (self.filled(view, view.pivot_row, v, None) for v in columns)
            label = say("row of {v}", v=self.name(view, view.leaving))
            rows.append({"cells": [label, *entries], "style": "leaving"})
        if ratios := self.column_ratios(view, [*columns]):
            rows.append({"cells": [["ratio"], *ratios], "style": "ratios"})
        head = [[], *(cell(self.name(view, v)) for v in columns)]
        table = self._table(["Priced columns"], head, rows)
        table["note"] = ["Only some are shown."] if not view.is_whole else []
        if view.entering is not None:
            table["column"] = columns.index(view.entering) + 1
        return table

    def _eta(self, view: TableauView) -> Table:
        """Makes the eta matrix: the identity, but for the pivot row's column."""
        size, place = len(view.dictionary.basic), view.pivot_row
        pivot = self.factor(view, place)
        eta = [pivot if row == place else self.factor(view, row) * pivot for row in range(size)]
        rows: list[TableRow] = [
            {"cells": [cell(eta[row] if k == place else int(k == row)) for k in range(size)]}
            for row in range(size)
        ]
        title = say("Eta matrix $E$: the new $B⁻¹$ is $E$ times the old")
        return {"title": title, "head": [], "rows": rows, "style": "tableau", "column": place}
