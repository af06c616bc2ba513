"""What each row of a coefficient table says. No row of numbers is skipped without a note."""

from fractions import Fraction

from sagitta.formats.draft import ProblemDraft
from sagitta.formats.tables import words
from sagitta.formats.tables.bounds import Bounds
from sagitta.formats.tables.grid import Cell, CellRow
from sagitta.formats.tables.layout import (
    EXAMPLE,
    is_number,
    is_objectives_value,
    layout_of,
    relation_column,
    upright,
)
from sagitta.formats.tables.values import Numbers, name_in
from sagitta.model.errors import InputError


def read_table(rows: list[CellRow], delimiter: str = "") -> ProblemDraft:
    """Reads a table of coefficients."""
    return _Table(upright(rows), delimiter).read()


class _Table:
    """The reader of one table of coefficients."""

    def __init__(self, rows: list[CellRow], delimiter: str) -> None:
        self.rows = rows
        self.draft = ProblemDraft("table")
        self.layout = layout_of(rows, self.draft)
        self.numbers = Numbers(rows, delimiter, self.draft)
        self.bounds = Bounds(self.layout.variables, self.numbers, self.draft)
        self.remarks: list[Cell] = []

    def read(self) -> ProblemDraft:
        """Reads each row as a constraint, a bound, a remark or the objective."""
        undecided = []
        header_texts = [cell.text for cell in self.layout.header.values()]
        for whole in self.rows:
            row = whole
            if not self.layout.remarks.isdisjoint(whole) and whole is not self.layout.values:
                row = {k: cell for k, cell in whole.items() if k not in self.layout.remarks}
            cells = [cell for k, cell in row.items() if k in self.layout.variables]
            if not row or [cell.text for cell in whole.values()] == header_texts:
                continue
            if relation_column(row) is not None and not self._is_objective_equation(row):
                self._constraint(row)
            elif self.bounds.limits(row):
                continue
            elif row is self.layout.values:
                self.draft.note(
                    f"Line {row[min(row)].line} holds the variables' values, and is left out."
                )
            elif is_objectives_value(whole, self.rows, self.layout):
                self.remarks += row.values()
                self.draft.note(f"Line {row[min(row)].line} holds a result, and is left out.")
            elif any(is_number(c) or c.formula or words.DATE.fullmatch(c.text) for c in cells) or (
                self.layout.rhs in row and is_number(row[self.layout.rhs]) and not cells
            ):
                undecided.append(row)
            elif not self.bounds.signs(row):
                self._remark(row)
        self._objective(undecided)
        self.bounds.in_header(self.layout.header)
        return self.draft

    def _label(self, row: CellRow) -> str:
        """Gives a row's name."""
        cells = [row[k] for k in self.layout.labels if k in row and not is_number(row[k])]
        return name_in(cells[-1]) if cells else ""

    def _words(self, row: CellRow) -> str:
        """Gives the words in a row, outside the variables' columns."""
        outside = (c for k, c in row.items() if k not in self.layout.variables and not is_number(c))
        return " ".join(words.folded(cell.text) for cell in outside).strip()

    def _terms(self, row: CellRow) -> dict[str, Fraction]:
        """Reads a row's coefficients, by variable."""
        names = self.layout.variables
        return {names[k]: self.numbers.of(cell) for k, cell in row.items() if k in names}

    def _is_objective_equation(self, row: CellRow) -> bool:
        """Tells whether a row is like `max z | 3 | 2 | = |`, with no number on the right."""
        rhs = row.get(self.layout.rhs)
        is_open = row[self.layout.relation].text == "=" and not (rhs and is_number(rhs))
        return is_open and bool(words.GOAL.search(self._words(row)))

    def _constraint(self, row: CellRow) -> None:
        """Adds a row as a constraint."""
        sign = row[self.layout.relation]
        if self.layout.rhs not in row:
            raise sign.error("the constraint has no right-hand side", "Write a number, even 0.")
        if sign.text in "<>":
            self.draft.note("In a table, < and > are read as ≤ and ≥.")
        relation = words.relation_in(sign.text) or "="
        terms, rhs = self._terms(row), self.numbers.of(row[self.layout.rhs])
        if not any(terms.values()) and (total := row.get(self.layout.totals)):
            raise total.error(
                "this constraint has a total, but no coefficients",
                "Write its coefficients in the variables' columns, or bring the workbook as .xlsx.",
            )
        if (relation, rhs) == (">=", 0) and self.bounds.says_nonnegative(row, terms):
            return
        self.draft.add_row(terms, relation, rhs, self._label(row))

    def _remark(self, row: CellRow) -> None:
        """Reads a row of words: a title or a footnote, unless it says that variables are ≥ 0."""
        first = next(iter(row.values()))
        variables = self.layout.variables
        titles = {k: name_in(cell) for k, cell in row.items() if k in variables}
        if any(name in self.draft.variables and variables[k] != name for k, name in titles.items()):
            raise first.error(
                "this header puts the variables in other columns than the first header does",
                "Keep each variable in one column.",
            )
        if not self.bounds.sentence(row):
            self.remarks += row.values()
            if self.draft.rows:
                self.draft.note(f"Line {first.line} has no coefficients, and is left out.")

    def _objective(self, rows: list[CellRow]) -> None:
        """Picks the objective among the rows with no relation, and sets it."""
        marked = [row for row in rows if words.GOAL.search(self._words(row))]
        named = [row for row in rows if words.OBJECTIVE.search(self._words(row))]
        unlabelled = [row for row in rows if not words.SOLUTION.fullmatch(self._words(row))]
        found = self._with_costs(marked) or self._with_costs(named) or unlabelled[:1]
        if not found:
            raise InputError("missing objective: no row of costs says max or min", hint=EXAMPLE)
        objective = found[0]
        for row in rows:
            if row is not objective:
                self._leave_out(row, is_rival=any(row is other for other in found))
        if (stray := objective.get(self.layout.relation)) and is_number(stray):
            raise stray.error(
                "this cost stands in the column of relations",
                "Put each cost in the column of its variable's coefficients.",
            )
        said = own = self._words(objective)
        if not words.GOAL.search(said):
            # “Max” over the limits and “(min)” over the totals say nothing of the objective.
            columns = {*self.layout.variables, self.layout.rhs, self.layout.totals}
            outside = [c for k, c in self.layout.header.items() if k not in columns]
            totals = [cell for row in marked for cell in row.values()]
            said = " ".join(words.folded(cell.text) for cell in self.remarks + outside + totals)
        senses = words.senses_in(said)
        if len(senses) != 1:
            raise next(iter(objective.values())).error(
                "the objective does not say maximize or minimize",
                "Write max or min in the first cell of the objective's row.",
            )
        self.draft.sense = senses.pop()
        if said != own:
            self.draft.note(f"The sense, {self.draft.sense}, is taken from the table's headings.")
        self.draft.objective.terms = self._terms(objective)
        cell = objective.get(self.layout.rhs)
        if cell and is_number(cell) and not cell.formula and (number := self.numbers.of(cell)):
            plans = (row for row in rows if words.SOLUTION.fullmatch(self._words(row)))
            if any(self._value_at(row) == number for row in plans if row is not objective):
                self.draft.note(f"The {cell.text} in the objective's row is taken as its value.")
                return
            self.draft.objective.constant = number
            self.draft.note(f"The {cell.text} in the objective's row is added to it as a constant.")

    def _value_at(self, row: CellRow) -> Fraction:
        """Gives the objective at the values in a row."""
        costs = self.draft.objective.terms
        values = self._terms({k: cell for k, cell in row.items() if is_number(cell)})
        return sum((costs.get(name, 0) * value for name, value in values.items()), Fraction(0))

    def _with_costs(self, rows: list[CellRow]) -> list[CellRow]:
        """Keeps the rows that hold costs, and not a solution."""
        return [row for row in rows if not self._is_result(row)]

    def _is_result(self, row: CellRow) -> bool:
        """Tells whether the row's numbers are all sums that the spreadsheet worked out."""
        return all("SUM" in cell.formula.upper() for cell in row.values() if is_number(cell))

    def _leave_out(self, row: CellRow, *, is_rival: bool) -> None:
        """Notes a row that is left out, or refuses it if it may hold data."""
        first, said = next(iter(row.values())), self._words(row)
        above_header = any(first.line < cell.line for cell in self.layout.header.values())
        if self.layout.rhs in row and is_number(row[self.layout.rhs]) and not self._is_result(row):
            raise first.error(
                "this row has no relation", "Write <=, >= or = before its last number."
            )
        if is_rival:
            raise first.error(
                "the table has two objectives",
                "Keep one. A row of bounds is labelled “lower” or “upper”.",
            )
        if not (words.SOLUTION.fullmatch(said) or self._is_result(row) or above_header):
            raise first.error(
                "this row of numbers is neither a constraint nor the objective",
                "Give it a relation and a right-hand side, or remove it.",
            )
        self.draft.note(f"Line {first.line} is taken to hold no data, and is left out.")
