"""A Solver sheet with no saved model: its relations and formulas say what the model is."""

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import zip_longest

from sagitta.formats.draft import ProblemDraft
from sagitta.formats.keywords import means, mentions
from sagitta.formats.linear import ZERO, Linear
from sagitta.formats.reading import shown
from sagitta.formats.tables import words
from sagitta.formats.tables.book import Address, Book
from sagitta.formats.tables.bounds import Bounds
from sagitta.formats.tables.captions import LEFT, UP, caption, is_text, variable_names
from sagitta.formats.tables.formulas import Formulas, blaming
from sagitta.formats.tables.grid import Cell, CellRow
from sagitta.formats.tables.layout import is_number
from sagitta.formats.tables.values import Numbers
from sagitta.model.errors import InputError
from sagitta.model.problem import Relation

_SAVE_IT = "Set the model up in Solver's dialog and save the workbook: that model is read."
_CELLS = r"\$?[A-Z]{1,2}\$?[1-9][0-9]{0,4}(?::\$?[A-Z]{1,2}\$?[1-9][0-9]{0,4})?"
# Whole, and not as a part of a longer sum.
_RECIPE = re.compile(
    rf"(?<![-+*/\w:$])(?<![-+*/] )({_CELLS}) ?([<>]=|[≤≥]) ?({_CELLS}|0)(?![\w:]|[.,]\d| ?[-+*/])"
)


@dataclass(frozen=True)
class _Comparison:
    """A relation on a sheet, between the cells on its two sides."""

    sign: Address
    relation: Relation
    way: tuple[int, int]  # from the sign to the left side

    @property
    def left(self) -> Address:
        return self.sign.moved(*self.way)

    @property
    def right(self) -> Address:
        return self.sign.moved(-self.way[0], -self.way[1])


def read_formula_sheet(book: Book, sheet: str) -> ProblemDraft | None:
    """Reads a sheet of formulas. None where no formula sums decision cells."""
    model = _Sheet(book, sheet)
    decisions = model.decision_cells()
    return model.read(decisions) if decisions else None


class _Sheet:
    """The reader of a sheet whose model is in its formulas."""

    def __init__(self, book: Book, sheet: str) -> None:
        self.book, self.sheet, self.draft = book, sheet, ProblemDraft("table")
        self.numbers = Numbers(list(book.sheets[sheet].values()), "", self.draft)
        self.comparisons = [c for address, _ in book.cells(sheet) if (c := self._at(address))]
        self.sides = {a for c in self.comparisons for a in (c.left, c.right)}
        self.side_columns = {(c.left.column, c.right.column) for c in self.comparisons}
        self.stated = {(c.left, c.relation, c.right) for c in self.comparisons}
        self.areas: dict[Address, list[list[Address]]] = {}
        for address, cell in book.cells(sheet):
            if cell.formula:
                with suppress(InputError):  # which comes up again if the model needs this cell
                    self.areas[address] = list(book.areas_in(cell.formula, sheet))
        feeding = {a for areas in self.areas.values() for area in areas for a in area}
        self.results = [a for a in self.areas if a not in feeding and a not in self.sides]

    def _at(self, address: Address) -> _Comparison | None:
        """Gives the comparison whose sign stands in a cell, if one does."""
        cell = self.book.at(address)
        if not cell or not (relation := words.relation_in(cell.text)):
            return None
        ways = [_Comparison(address, relation, way) for way in (LEFT, UP)]
        for each in ways:
            sides = [self.book.at(each.left), self.book.at(each.right)]
            if all(side and (side.formula or is_number(side)) for side in sides):
                return each
        return None if cell.text.isalpha() else ways[0]

    def _inputs(self, cells: Iterable[Address]) -> set[Address]:
        """Finds the cells without a formula on which these depend."""
        waiting, seen = [a for a in cells if a in self.areas], set()
        while waiting:
            for area in self.areas[waiting.pop()]:
                waiting += [a for a in area if a in self.areas and a not in seen]
                seen.update(area)
        return {a for a in seen if not self.book.formula(a)}

    def decision_cells(self) -> list[Address]:
        """Finds the decision cells: those that the formulas share."""
        rows = [self._inputs((c.left, c.right)) for c in self.comparisons]
        sums = [c.left if c.left in self.areas else c.right for c in self.comparisons]
        constrained = self._inputs(sums)
        uses = Counter(a for inputs in (*rows, self._inputs(self.results)) for a in inputs)
        failure = None
        for least in (2, 3):  # a row of costs may also serve a budget
            cells = self._completed({a for a in uses if uses[a] >= least} & constrained, set(uses))
            if len(cells) < 2:
                break
            formulas = Formulas(self.book, {a: str(a) for a in cells}, self.numbers)
            try:
                values = [formulas.of(a) for a in (*self.sides, *self._goals()) if a in self.areas]
            except InputError as error:
                failure = failure or error
                continue
            return self._checked(cells) if any(len(v.terms) > 1 for v in values) else []
        if failure:
            raise failure
        return []

    def _completed(self, shared: set[Address], used: set[Address]) -> list[Address]:
        """Adds the decision cells that only one formula uses, in the same blocks, row or column."""
        cells = set(shared)
        for area in (area for areas in self.areas.values() for area in areas):
            cells.update(area if not shared.isdisjoint(area) else ())
        for step in (LEFT, UP):
            if len({a.line if step == LEFT else a.column for a in cells}) == 1:
                for sign in (1, -1):
                    cell = (min if sign > 0 else max)(cells)
                    while (cell := cell.moved(sign * step[0], sign * step[1])) in used:
                        cells.add(cell)
                break
        return sorted(a for a in cells if not self.book.formula(a))

    def _checked(self, cells: list[Address]) -> list[Address]:
        """Refuses decision cells that cannot be told from the data."""
        lines, columns = {a.line for a in cells}, {a.column for a in cells}
        spanned = (max(lines) - min(lines) + 1) * (max(columns) - min(columns) + 1)
        if len(cells) != spanned or {a.sheet for a in cells} != {self.sheet}:
            raise cells[0].error("the decision cells cannot be told from the data", _SAVE_IT)
        return cells

    def _words(self, address: Address) -> str:
        """Gives the words to the left of a cell and above it."""
        return " ".join(words.folded(caption(self.book, address, way)) for way in (LEFT, UP))

    def _goals(self) -> list[Address]:
        """Adds the decision cells that one formula alone uses, in the same block or line."""
        lines = {c.sign.line for c in self.comparisons if c.way == LEFT}
        found = [a for a in self.results if a.line not in lines and self._inputs([a])]
        for pattern in (words.GOAL, words.OBJECTIVE):
            if named := [a for a in found if pattern.search(self._words(a))]:
                return named
        return found

    def read(self, cells: list[Address]) -> ProblemDraft:
        """Reads the model on these decision cells."""
        draft, names = self.draft, variable_names(self.book, cells)
        draft.note(f"The decision cells are taken to be {cells[0]}:{cells[-1]}.")
        draft.mention(names.values())
        self.formulas = Formulas(self.book, names, self.numbers)
        in_one_row = cells[0].line == cells[-1].line
        self.columns = {a.column: name for a, name in names.items() if in_one_row}
        goal = self._objective(cells[0].line)
        for each in self.comparisons:
            self._constraint(each, names)
        read = {a.line for a in (*cells, goal, *self.sides, *self._inputs([goal, *self.sides]))}
        read |= {each.sign.line for each in self.comparisons}
        bounds = Bounds(self.columns, self.numbers, draft)
        for line, row in self.book.sheets[self.sheet].items():
            if line in read or bounds.limits(row) or bounds.signs(row):
                continue
            if bounds.sentence({k: self._unread_part(cell, names) for k, cell in row.items()}):
                continue
            if any(is_number(cell) and not cell.formula for cell in row.values()):
                self._check_unused(line, row)
                draft.note(f"No formula of the model uses line {line}, so it is left out.")
        self._note_conditions_in_words({*names.values(), *(row[3] for row in draft.rows)})
        return draft

    def _check_unused(self, line: int, row: CellRow) -> None:
        """Refuses a line that no relation reads, if it looks like a constraint or like bounds."""
        for left, right in self.side_columns:
            if left in row and row[left].formula and right in row and is_number(row[right]):
                raise row[right].error("this row has no relation", "Write <=, >= or = before this.")
        said = " ".join(words.folded(cell.text) for cell in row.values() if is_text(cell))
        if self._holds_numbers(line) and (words.GOAL.search(said) or mentions(said, "resource")):
            raise Address(self.sheet, line, next(iter(row))).error(
                "these numbers may be bounds, but no relation uses them",
                "Call the row “lower” or “upper”, or remove it.",
            )

    def _unread_part(self, cell: Cell, names: dict[Address, str]) -> Cell:
        """Lists the formulas that may be the objective: those beside its words, or all."""

        def unread(match: re.Match[str]) -> str:
            (left,) = self.book.areas_in(match[1], self.sheet)
            relation = words.relation_in(match[2])
            if match[3] == "0" and relation == ">=" and all(a in names for a in left):
                self.draft.lower |= {names[a]: ZERO for a in left}
                return ""
            right = next(self.book.areas_in(match[3], self.sheet), [])
            said = {(a, relation, b) for a, b in zip_longest(left, right)}
            return "" if said <= self.stated else match[0]

        return replace(cell, text=_RECIPE.sub(unread, cell.text))

    def _note_conditions_in_words(self, captions: set[str]) -> None:
        """Notes any condition that the sheet gives only in words."""
        for address, cell in self.book.cells(self.sheet):
            said = words.folded(cell.text) if is_text(cell) and cell.text not in captions else ""
            is_whole = any(means(word, "integer", "binary") for word in said.split())
            if is_whole or (re.search(r"\b[0-9]", said) and said.count(" ") > 1):
                self.draft.note(f"Cell {address} says {shown(cell.text)}, which is not read.")

    def _coefficients(self, line: int) -> Linear:
        """Reads a line's numbers under the decision cells as a linear expression."""
        row: CellRow = self.book.sheets[self.sheet][line]
        cells = {name: Address(self.sheet, line, k) for k, name in self.columns.items() if k in row}
        values = {name: self.formulas.of(cell) for name, cell in cells.items()}
        for name, value in values.items():
            if value.terms:
                raise cells[name].error("a coefficient depends on the decision cells", _SAVE_IT)
        return Linear({name: value.constant for name, value in values.items()})

    def _objective(self, values_line: int) -> Address:
        """Finds the objective, and sets it."""
        goals = [a for a in self._goals() if self.formulas.of(a).terms]
        if len(goals) > 1:
            raise goals[1].error(f"both this and {goals[0]} could be the objective", _SAVE_IT)
        texts = {a: words.folded(c.text) for a, c in self.book.cells(self.sheet) if is_text(c)}
        rows = {c.sign.line for c in self.comparisons} | {values_line}
        said = {a: text for a, text in texts.items() if a.line not in rows}
        if goals:
            goal, self.draft.objective = goals[0], self.formulas.of(goals[0])
        else:
            labels = (a for a, text in said.items() if words.GOAL.search(text))
            found = next((a for a in labels if self._holds_numbers(a.line)), None)
            if found is None:
                raise InputError("missing objective: no formula or row is one", hint=_SAVE_IT)
            goal, self.draft.objective = found, self._coefficients(found.line)
        self._sense(goal, texts, said)
        return goal

    def _sense(self, goal: Address, texts: dict[Address, str], said: Iterable[Address]) -> None:
        """Finds max or min beside the objective, or else in a title."""
        rows = self.book.sheets[self.sheet]
        beside = [a for a in texts if a.line == goal.line]
        around = [a for a in (goal.moved(1, 0), goal.moved(-1, 0)) if a in texts]
        around = [a for a in around if words.GOAL.match(texts[a])]
        titles = [a for a in said if len(rows[a.line]) == 1 or re.search("m..imi[sz]", texts[a])]
        for cells in (beside, around, titles):
            senses = {sense: a for a in cells for sense in words.senses_in(texts[a])}
            if len(senses) == 1:
                self.draft.sense, address = senses.popitem()
                self.draft.note(f"The sense, {self.draft.sense}, is taken from cell {address}.")
                return
        raise goal.error(
            "the objective does not say maximize or minimize", "Write max or min beside it."
        )

    def _holds_numbers(self, line: int) -> bool:
        """Tells whether a line has numbers under the decision cells."""
        row = self.book.sheets[self.sheet][line]
        return any(k in row and (is_number(row[k]) or row[k].formula) for k in self.columns)

    def _constraint(self, each: _Comparison, names: dict[Address, str]) -> None:
        """Adds the constraint of one comparison."""
        if self.book.at(each.right) is None:
            raise each.sign.error(
                "the constraint has no right-hand side", "Write a number, even 0."
            )
        left = (
            self.formulas.of(each.left)
            if self.book.formula(each.left) or each.left in names
            else None
        )
        right = self.formulas.of(each.right)
        is_limit = bool(right.terms) and each.left.column not in self.columns  # 240 ≥ used
        has_numbers = each.way == LEFT and self._holds_numbers(each.sign.line)
        if (left is None or not left.terms) and has_numbers and not is_limit:
            left = self._coefficients(each.sign.line)
        if left is None or not left.terms:
            if not right.terms:
                raise each.sign.error("neither side depends on the decision cells", _SAVE_IT)
            left = self.formulas.of(each.left)
        with blaming(each.sign):
            self.draft.compare(left, each.relation, right, caption(self.book, each.sign, each.way))
