"""The rows of a table that bound its variables, or only talk."""

import re
from collections.abc import Mapping
from fractions import Fraction

from sagitta.formats.draft import ProblemDraft
from sagitta.formats.keywords import means, mentions, pattern
from sagitta.formats.linear import ZERO
from sagitta.formats.reading import shown
from sagitta.formats.tables import words
from sagitta.formats.tables.grid import Cell, CellRow
from sagitta.formats.tables.values import Numbers
from sagitta.model.problem import Relation

_SIGN = re.compile(r"(?:>=|≥|=>) ?0(?![.,]?[0-9])")
_DECLARING = re.compile(rf"(?i)\b{pattern('nonnegative', 'integer', 'binary')}\b")
_RELATION = re.compile("[<>]=|[≤≥]")
_AMOUNTS = re.compile("(?i)units|quantities|amounts|values|decisions|production|constraints?")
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
            self.draft.lower |= dict.fromkeys(ticked or self.draft.variables, ZERO)
        return is_of_signs

    def sentence(self, row: CellRow) -> bool:
        """Reads a remark such as `x, y >= 0`, and refuses any other that may be a constraint."""
        text = ", ".join(cell.text for cell in row.values())
        said, (first, *others) = words.folded(text), row.values()
        is_whole = mentions(said, *_WHOLE)
        says_signs = bool(_SIGN.search(text) or words.SIGN_WORDS["nonnegative"].search(said))
        names = self._declared(text, is_whole=is_whole) if is_whole or says_signs else []
        is_required = mentions(said, "must")
        may_declare = is_required or (self._names_a_variable(text) and not mentions(said, "aside"))
        if names:
            self.draft.lower |= dict.fromkeys(names if says_signs else (), ZERO)
            for name in names if is_whole else ():
                self.draft.make_integer(name, binary=mentions(said, "binary"))
        elif may_declare and (is_whole or (says_signs and not _RELATION.search(text))):
            what, entry = ("integers", "integer") if is_whole else ("signs", ">= 0")
            cause = f"{shown(text)} may ask for {what}, in words that are not read"
            hint = f"Add a row called type, with “{entry}” under each such variable."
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

    def _declared(self, text: str, *, is_whole: bool) -> list[str]:
        """Lists the variables that a remark on signs or integers is plainly about."""
        said, variables = words.folded(text), list(self.draft.variables)
        if mentions(said, "condition", "negation"):
            return []
        rest = _DECLARING.sub("\n", _SIGN.sub("\n", text.rpartition(":")[2].rstrip(".")))
        if not self.draft.variables.keys().isdisjoint(
            re.split(r"[,;\s]+", rest.partition("\n")[2])
        ):
            return []  # it goes on to say something else of another variable
        listed = [each for each in re.split(r"[,;\s]+", rest) if each]
        named = [each for each in listed if each in self.draft.variables]
        others = [w for w in listed if w not in named and not means(w, "filler", "is", "and")]
        if named and not others:
            return named
        if _RELATION.search(_SIGN.sub("", text)):
            return []
        is_general = not (is_whole or self._names_a_variable(text))
        is_general &= all(map(_AMOUNTS.fullmatch, others))
        return variables if _ALL.search(said) or is_general else []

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
