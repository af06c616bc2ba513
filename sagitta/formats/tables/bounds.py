"""The rows of a table that bound its variables, or only talk."""

import re
from collections.abc import Mapping
from fractions import Fraction
from itertools import product

from sagitta.formats.declarations import WHOLE, declared_by, kinds_in, only_fills
from sagitta.formats.draft import ProblemDraft
from sagitta.formats.keywords import mentions, pattern
from sagitta.formats.linear import ZERO
from sagitta.formats.reading import shown
from sagitta.formats.tables import words
from sagitta.formats.tables.grid import Cell, CellRow
from sagitta.formats.tables.values import Numbers
from sagitta.formats.typed.names import canonical
from sagitta.model.problem import Relation

_SIGN = re.compile(r"(?:>=|≥|=>) ?0(?![.,]?[0-9])")
_RELATION = re.compile("[<>]=|[≤≥]")
_AMOUNTS = re.compile(r"(?i)\b(?:units|amounts|decisions|production)\b")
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
            return self._ticked(row)
        for name, kind in kinds.items():
            cell = cells[name]
            if kind in words.SIGN_WORDS:
                self._declare(name, kind)
            elif match := words.RELATION_AND_NUMBER.fullmatch(cell.text):
                value = self.numbers.of(Cell(match[2], cell.line, cell.column))
                self.draft.bound(name, words.relation_in(match[1]) or "=", value)
            elif not words.folded(cell.text).startswith(("cont", "real")):
                raise cell.error(f"{shown(cell.text)} is not a sign", "Write >= 0, <= 0 or free.")
        return True

    def _declare(self, name: str, kind: str) -> None:
        """Makes a variable free, integer or the like."""
        if kind == "free":
            self.draft.declared_free.add(name)
        elif kind in WHOLE:
            self.draft.make_integer(name, binary=kind == "binary")
        elif kind == "nonnegative":  # a tighter bound stays
            self.draft.bound(name, ">=", max(self.draft.lower.get(name) or ZERO, ZERO))
        else:
            self.draft.bound(name, "<=", min(self.draft.upper.get(name) or ZERO, ZERO))

    def in_header(self, header: CellRow) -> None:
        """Reads the kind in a variable's heading, such as `x (integer)`."""
        for name, cell in self._cells(header).items():
            kind = _sign_kind(Cell(cell.text.partition("(")[2][:-1], cell.line, cell.column))
            if kind in words.SIGN_WORDS and not cell.text.startswith('"'):
                self._declare(name, kind)

    def _ticked(self, row: CellRow) -> bool:
        """Reads a row such as `integer | yes | no`."""
        cells = self._cells(row)
        labels = {_sign_kind(cell) for k, cell in row.items() if k not in self.variables}
        if not cells or not (labels := labels & words.SIGN_WORDS.keys()):
            return False
        for name, cell in cells.items():
            if words.YES.fullmatch(said := words.folded(cell.text)) or cell.text == "✓":
                self._declare(name, min(labels))
            elif not (words.NO.fullmatch(said) or cell.text == "-"):
                raise cell.error(f"{shown(cell.text)} is neither yes nor no", "Write one of them.")
        return True

    def says_nonnegative(self, row: CellRow, terms: Mapping[str, Fraction]) -> bool:
        """Reads a row such as `non-negativity | 1 | 1 | >= | 0`, with those 1s or without."""
        ticked = [name for name, value in terms.items() if value]
        is_of_signs = (
            len(ticked) != 1  # which is that sign already
            and all(terms[name] == 1 for name in ticked)
            and any(words.is_of_signs(cell.text) for cell in row.values())
            and not (ticked and words.folded(row[min(row)].text).startswith("negative"))
        )
        if is_of_signs:
            for name in ticked or list(self.draft.variables):
                self._declare(name, "nonnegative")
        return is_of_signs

    def sentence(self, row: CellRow) -> bool:
        """Reads a remark such as `x, y >= 0`, and refuses any other that may be a constraint."""
        text = ", ".join(cell.text for cell in row.values())
        first, *others = row.values()
        is_a_note = bool(others) and words.LABELS.fullmatch(words.folded(first.text))
        body = text.removeprefix(f"{first.text}, ") if is_a_note else text
        said = _SIGN.sub(" non-negative", body)
        kinds = kinds_in(said)
        is_whole = not kinds.isdisjoint(WHOLE)
        # Such as “The solution is integer” asks for nothing.
        may_ask = mentions(said, "must") or not mentions(said, "aside")
        if kinds and (names := self._declared(said)):
            for name, kind in product(names, sorted(kinds)):
                self._declare(name, kind)
        elif may_ask and is_whole and (mentions(said, "must") or self._names_a_variable(text)):
            self._doubt(first, f"{shown(text)} may ask for integers", "“integer” or “binary”")
        elif may_ask and kinds and not (is_whole or _RELATION.search(text)):
            self._doubt(first, f"{shown(text)} may ask for signs", "“>= 0” or “<= 0”")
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

    def _doubt(self, cell: Cell, cause: str, entry: str) -> None:
        """Doubts a remark that may declare something."""
        hint = f"Add a row called type, with {entry} under each such variable."
        self.draft.doubts.append(cell.error(f"{cause}, in words that are not read", hint))

    def _declared(self, said: str) -> list[str]:
        """Lists the variables that a remark on signs or integers is plainly about."""
        variables = {canonical(name): name for name in self.draft.variables}
        if mentions(said, "condition", "negation") or _RELATION.search(said):
            return []
        if named := variables.keys() & map(canonical, re.findall(r"\w+", said)):
            return [variables[name] for name in declared_by(said.rpartition(":")[2], named)]
        is_of_signs = kinds_in(said) == {"nonnegative"} and not self._names_a_variable(said)
        is_general = is_of_signs and only_fills(_AMOUNTS.sub("", said), set())
        return list(self.draft.variables) if _ALL.search(said) or is_general else []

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
