"""The model that Excel's Solver keeps with a sheet, in hidden names that begin with solver_."""

from sagitta.formats.draft import ProblemDraft
from sagitta.formats.linear import ZERO, Linear
from sagitta.formats.reading import shown
from sagitta.formats.tables import words
from sagitta.formats.tables.book import Address, Book
from sagitta.formats.tables.captions import LEFT, UP, caption, variable_names
from sagitta.formats.tables.formulas import Formulas
from sagitta.formats.tables.values import Numbers
from sagitta.model import limits
from sagitta.model.errors import InputError
from sagitta.model.problem import Relation

_RELATIONS: dict[str, Relation] = {"1": "<=", "2": "=", "3": ">="}
_INTEGER, _BINARY = "4", "5"
_MEND = "Open Solver's dialog, mend the model, and save the workbook."


def has_saved_model(book: Book, sheet: str) -> bool:
    """Tells whether Excel's Solver has saved a model for a sheet."""
    if (sheet.lower(), "solver_adj") in book.names:
        return True
    cells = book.names.get(("", "solver_adj"))
    pointed_at = cells and cells.rpartition("!")[0].rpartition(",")[2].strip("='")
    return cells is not None and pointed_at in ("", sheet.replace("'", "''"))


def read_saved_model(book: Book, sheet: str) -> ProblemDraft:
    """Reads the model that Solver has saved for a sheet."""
    return _SavedModel(book, sheet).read()


class _SavedModel:
    """The reader of a model saved in Solver's defined names."""

    def __init__(self, book: Book, sheet: str) -> None:
        self.book, self.sheet, self.draft = book, sheet, ProblemDraft("table")
        cells = dict.fromkeys(self._cells("adj"))
        self.draft.mention(map(repr, cells))  # for the limit, before they are named
        self.decisions = variable_names(book, list(cells))
        self.draft.variables = dict.fromkeys(self.decisions.values())
        numbers = Numbers(list(book.sheets[sheet].values()), "", self.draft)
        self.formulas = Formulas(book, self.decisions, numbers)
        self.bounded_below: set[str] = set()
        self.sides: set[Address] = set()

    def read(self) -> ProblemDraft:
        """Reads the decision cells, the objective and the constraints."""
        draft = self.draft
        draft.note("The model is the one that Solver has saved with the sheet.")
        self._objective()
        # Names past the count are left over from constraints that were deleted.
        count = self._setting("num", "0")
        for k in range(1, min(int(count) if count.isdecimal() else 0, limits.CONSTRAINTS) + 1):
            self._constraint(k)
        if self._setting("neg", "2") == "1":
            draft.note("As set in Solver, a variable with no lower bound of its own is ≥ 0.")
            draft.lower |= {v: ZERO for v in draft.variables if v not in self.bounded_below}
        if self._setting("int", "0") == "1":  # LibreOffice's “Assume variables as integer”
            for cell in self.decisions:
                self.draft.make_integer(self.decisions[cell], binary=False)
        self._note_unused_relations()
        return draft

    def _setting(self, name: str, default: str | None = None) -> str:
        """Gives one of Solver's defined names, such as solver_opt."""
        value = self.book.named(f"solver_{name}", self.sheet) or default
        if value is None or "#REF!" in value:
            raise InputError(f"Solver's saved model has lost its cells for “{name}”", hint=_MEND)
        return value

    def _cells(self, name: str) -> list[Address]:
        """Lists the cells that one of Solver's names refers to."""
        return [a for area in self.book.areas_in(self._setting(name), self.sheet) for a in area]

    def _objective(self) -> None:
        """Sets the objective."""
        if not (cell := self._setting("opt", "")):
            self.draft.note("Solver's model has no objective, so any feasible point will do.")
            return
        value, kind = self.formulas.block(cell, self.sheet)[0], self._setting("typ", "1")
        if not value.terms:
            where = self._cells("opt")[0]
            if not self.book.formula(where):
                fault = "holds no formula" if self.book.at(where) else "is empty"
                raise where.error(f"Solver's objective is this cell, which {fault}", _MEND)
            self.draft.note(f"The objective, in cell {where}, depends on no decision cell.")
        if kind == "3":
            self.draft.note("Solver is set to reach a value, which is read as an equation.")
            self.draft.compare(value, "=", self.formulas.block(self._setting("val"), self.sheet)[0])
        else:
            self.draft.objective, self.draft.sense = value, "max" if kind == "1" else "min"

    def _constraint(self, k: int) -> None:
        """Adds Solver's constraint k."""
        cells, kind = self._cells(f"lhs{k}"), self._setting(f"rel{k}")
        if kind in (_INTEGER, _BINARY):
            for cell in filter(self.decisions.__contains__, cells):
                self.draft.make_integer(self.decisions[cell], binary=kind == _BINARY)
            return
        if kind not in _RELATIONS:
            raise InputError(
                f"not linear: Solver's constraint on {shown(self._setting(f'lhs{k}'))}",
                hint="Only <=, = and >= are read.",
                code="not-linear",
            )
        rights = self.formulas.block(self._setting(f"rhs{k}"), self.sheet)
        if len(rights) not in (1, len(cells)):
            raise InputError(f"the sides of Solver's constraint {k} differ in size", hint=_MEND)
        self.sides.update(cells, self._cells(f"rhs{k}"))
        way = UP if len(cells) > 1 and cells[0].line == cells[-1].line else LEFT
        for cell, right in zip(cells, rights * (len(cells) // len(rights)), strict=True):
            self._add(cell, _RELATIONS[kind], right, caption(self.book, cell, way))

    def _add(self, cell: Address, relation: Relation, right: Linear, name: str) -> None:
        """Adds a constraint on one cell."""
        if cell in self.decisions and not right.terms:
            name = ""
            self.bounded_below |= {self.decisions[cell]} if relation != "<=" else set()
        self.draft.compare(self.formulas.of(cell), relation, right, name)

    def _note_unused_relations(self) -> None:
        """Notes the relations on the sheet that are not in Solver's model."""
        steps = [(0, 1), (0, -1), (1, 0), (-1, 0)]
        unused = [
            str(address)
            for address, cell in self.book.cells(self.sheet)
            if not cell.text.isalpha() and words.relation_in(cell.text)
            if self.sides.isdisjoint(address.moved(*step) for step in steps)
        ]
        if unused:
            self.draft.note(
                f"A relation on the sheet is not in Solver's model, and is left out: "
                f"{', '.join(unused[:8])}{', …' if len(unused) > 8 else ''}."
            )
