"""The rows of a table that bound its variables, or only talk."""

import re
from collections.abc import Mapping

from sagitta.formats.draft import ProblemDraft
from sagitta.formats.keywords import pattern
from sagitta.formats.linear import ZERO
from sagitta.formats.reading import shown
from sagitta.formats.tables import words
from sagitta.formats.tables.grid import Cell, CellRow
from sagitta.formats.tables.values import Numbers
from sagitta.model.problem import Relation

_SIGN_REMARK = re.compile(r"(.*?)(?:>=|≥|=>) ?0\.?", re.DOTALL)
_RELATION = re.compile("[<>]=|[≤≥]")
_ALL = re.compile(rf"\b{pattern('all')}\b", re.IGNORECASE)


class Bounds:
    """Reads a table's rows of bounds. Each method tells whether the row was of its kind."""

    def __init__(self, variables: Mapping[int, str], numbers: Numbers, draft: ProblemDraft) -> None:
        self.variables, self.numbers, self.draft = variables, numbers, draft

    def limits(self, row: CellRow) -> bool:
        """Reads a row of bounds, such as `lower | 0 | 1`."""
        said = [words.folded(cell.text) for k, cell in row.items() if k not in self.variables]
        is_lower = any(map(words.LOWER.fullmatch, said))
        if not is_lower and not any(map(words.UPPER.fullmatch, said)):
            return False
        relation: Relation = ">=" if is_lower else "<="
        for name, cell in self._cells(row).items():
            is_none = words.folded(cell.text) in ("inf", "infinity", "none", "free", "libre")
            if is_none or "∞" in cell.text:
                self.draft.declared_free |= {name} if is_lower else set()
            else:
                self.draft.bound(name, relation, self.numbers.of(cell))
        return True

    def signs(self, row: CellRow) -> bool:
        """Reads a row of signs, such as `sign | >= 0 | free`."""
        cells = self._cells(row)
        kinds = {name: _sign_kind(cell) for name, cell in cells.items()}
        if not any(kinds.values()):
            return False
        for name, kind in kinds.items():
            cell = cells[name]
            if kind == "free":
                self.draft.declared_free.add(name)
            elif kind == "nonnegative":
                self.draft.bound(name, ">=", ZERO)
            elif kind in ("integer", "binary"):
                self.draft.make_integer(name, binary=kind == "binary")
            elif match := words.RELATION_AND_NUMBER.fullmatch(cell.text):
                value = self.numbers.of(Cell(match[2], cell.line, cell.column))
                self.draft.bound(name, words.relation_in(match[1]) or "=", value)
            elif not words.folded(cell.text).startswith(("cont", "real")):
                raise cell.error(f"{shown(cell.text)} is not a sign", "Write >= 0, <= 0 or free.")
        return True

    def sentence(self, row: CellRow) -> bool:
        """Reads a remark such as `x, y >= 0`, and refuses any other that may be a constraint."""
        text = ", ".join(cell.text for cell in row.values())
        match, said = _SIGN_REMARK.fullmatch(text), words.folded(text)
        names = re.split(r"[,;\s]+", match[1].rpartition(":")[2].strip(" ,")) if match else []
        if names and all(name in self.draft.variables for name in names):
            self.draft.lower |= dict.fromkeys(names, ZERO)
        elif (match or words.SIGN_WORDS["nonnegative"].search(said)) and _ALL.search(said):
            self.draft.lower |= dict.fromkeys(self.draft.variables, ZERO)
        elif self._may_constrain(text):
            raise next(iter(row.values())).error(
                f"{shown(text)} is a constraint in words, which a table cannot hold",
                "Give it a row of coefficients, a relation and a right-hand side.",
            )
        else:
            return False
        return True

    def _may_constrain(self, text: str) -> bool:
        """Tells whether a remark may be a constraint. “used <= on hand” is only a heading."""
        clauses = [each for each in re.split("[():;]", text) if _RELATION.search(each)]
        said = {word.removesuffix("s") for word in words.folded(text).split()}
        names = (words.folded(name).split() for name in self.draft.variables)
        return bool(clauses) and (
            any(sign.isnumeric() for sign in "".join(clauses))
            or any(word.removesuffix("s") in said for name in names for word in name)
        )

    def _cells(self, row: CellRow) -> dict[str, Cell]:
        """Gives a row's cells, by variable."""
        return {self.variables[k]: cell for k, cell in row.items() if k in self.variables}


def _sign_kind(cell: Cell) -> str:
    """Says what a cell in a row of signs declares."""
    if words.RELATION_AND_NUMBER.fullmatch(cell.text):
        return "bound"
    word = words.folded(cell.text)
    return next((kind for kind, pattern in words.SIGN_WORDS.items() if pattern.fullmatch(word)), "")
