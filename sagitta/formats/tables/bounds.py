"""The rows of a table that bound its variables, or only talk."""

import re
from collections.abc import Mapping

from sagitta.formats.draft import ProblemDraft
from sagitta.formats.keywords import mentions, pattern
from sagitta.formats.linear import ZERO
from sagitta.formats.reading import shown
from sagitta.formats.tables import words
from sagitta.formats.tables.grid import Cell, CellRow
from sagitta.formats.tables.values import Numbers
from sagitta.model.problem import Relation

_SIGN_REMARK = re.compile(r"(.*?)(?:>=|≥|=>) ?0\.?", re.DOTALL)
_RELATION = re.compile("[<>]=|[≤≥]")
_WHOLE = ("integer", "binary")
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
            return self._ticked_integers(row)
        for name, kind in kinds.items():
            cell = cells[name]
            if kind == "free":
                self.draft.declared_free.add(name)
            elif kind == "nonnegative":
                self.draft.bound(name, ">=", ZERO)
            elif kind in _WHOLE:
                self.draft.make_integer(name, binary=kind == "binary")
            elif match := words.RELATION_AND_NUMBER.fullmatch(cell.text):
                value = self.numbers.of(Cell(match[2], cell.line, cell.column))
                self.draft.bound(name, words.relation_in(match[1]) or "=", value)
            elif not words.folded(cell.text).startswith(("cont", "real")):
                raise cell.error(f"{shown(cell.text)} is not a sign", "Write >= 0, <= 0 or free.")
        return True

    def _ticked_integers(self, row: CellRow) -> bool:
        """Reads a row such as `integer | yes | no`."""
        cells = self._cells(row)
        labels = {_sign_kind(cell) for k, cell in row.items() if k not in self.variables}
        if not cells or labels.isdisjoint(_WHOLE):
            return False
        for name, cell in cells.items():
            if words.YES.fullmatch(said := words.folded(cell.text)) or cell.text == "✓":
                self.draft.make_integer(name, binary="binary" in labels)
            elif not (words.NO.fullmatch(said) or cell.text == "-"):
                raise cell.error(f"{shown(cell.text)} is neither yes nor no", "Write one of them.")
        return True

    def says_nonnegative(self, row: CellRow) -> bool:
        """Reads a row with no coefficients, such as `non-negativity | | >= | 0`."""
        if is_of_signs := any(mentions(c.text, "signs", "nonnegative") for c in row.values()):
            self.draft.lower |= dict.fromkeys(self.draft.variables, ZERO)
        return is_of_signs

    def sentence(self, row: CellRow) -> bool:
        """Reads a remark such as `x, y >= 0`, and refuses any other that may be a constraint."""
        text = ", ".join(cell.text for cell in row.values())
        match, said = _SIGN_REMARK.fullmatch(text), words.folded(text)
        names = re.split(r"[,;\s]+", match[1].rpartition(":")[2].strip(" ,")) if match else []
        first, *others = row.values()
        is_of_all, is_whole = _ALL.search(said), mentions(said, *_WHOLE)
        says_signs = match or words.SIGN_WORDS["nonnegative"].search(said)
        if names and all(name in self.draft.variables for name in names):
            self.draft.lower |= dict.fromkeys(names, ZERO)
        elif is_of_all and (says_signs or is_whole) and not mentions(said, "condition", "negation"):
            self.draft.lower |= dict.fromkeys(self.draft.variables if says_signs else (), ZERO)
            for name in self.draft.variables if is_whole else ():
                self.draft.make_integer(name, binary=mentions(said, "binary"))
        elif (
            is_whole
            and not mentions(said, "aside")
            and (mentions(said, "must") or self._names_a_variable(text))
        ):
            cause = f"{shown(text)} may ask for integers, in words that are not read"
            hint = "Add a row called type, with “integer” under each such variable."
            self.draft.doubts.append(first.error(cause, hint))
        elif others and words.RELATION_AND_NUMBER.fullmatch(others[-1].text):
            raise others[-1].error("a relation and a number share this cell", "Give each a cell.")
        elif self._may_constrain(text):
            raise first.error(
                f"{shown(text)} is a constraint in words, which a table cannot hold",
                "Give it a row of coefficients, a relation and a right-hand side.",
            )
        else:
            return False
        return True

    def _may_constrain(self, text: str) -> bool:
        """Tells whether a remark may be a constraint. “used <= on hand” is only a heading."""
        clauses = [each for each in re.split("[():;]", text) if _RELATION.search(each)]
        has_number = any(sign.isnumeric() for sign in "".join(clauses))
        return bool(clauses) and (has_number or self._names_a_variable(text))

    def _names_a_variable(self, text: str) -> bool:
        """Tells whether a remark has a word of some variable's name."""
        said = {word.removesuffix("s") for word in words.folded(text).split()}
        names = (words.folded(name).split() for name in self.draft.variables)
        return any(word.removesuffix("s") in said for name in names for word in name)

    def _cells(self, row: CellRow) -> dict[str, Cell]:
        """Gives a row's cells, by variable."""
        return {self.variables[k]: cell for k, cell in row.items() if k in self.variables}


def _sign_kind(cell: Cell) -> str:
    """Says what a cell in a row of signs declares."""
    if words.RELATION_AND_NUMBER.fullmatch(cell.text):
        return "bound"
    word = words.folded(cell.text)
    return next((kind for kind, pattern in words.SIGN_WORDS.items() if pattern.fullmatch(word)), "")
