"""Comments that carry what MPS and LP files cannot: odd names, and fractions such as 1/3.

    * sagitta variable X1 "cost <net>"
    * sagitta exact 0.33333333333333333 1/3

Other programs skip them. Each is keyed by what the file spells, so edits to the file still count.
"""

import json
import re
from fractions import Fraction

from sagitta.formats.draft import INFINITY, ProblemDraft, check_name
from sagitta.formats.numbers import read_decimal, read_number
from sagitta.formats.reading import OffsetError, at
from sagitta.model.errors import InputError

# Both formats need a name for every row: _1, _2, … stand for none.
UNNAMED_ROW = re.compile(r"_[0-9]+")
# Part of the format since version 1: in a file with this comment, a large number is just that.
FINITE = "Other solvers may take numbers of 1e20 and more as infinite."
CONSTANT_SIGN = (
    "The objective's right-hand side is minus its constant, as in HiGHS and CPLEX. "
    "GLPK and lp_solve read it with the other sign."
)
_REMARK = re.compile(r"(?<![^\r\n])[ \t]*+[*\\] sagitta (variable|row|exact) (\S+) ([^\r\n]+)")


class Remarks:
    """The exact numbers and the names that Sagitta's own comments add to an MPS or LP file."""

    def __init__(self, text: str) -> None:
        self.exact: dict[str, Fraction] = {}
        self._finite = FINITE in text
        self.names: dict[str, dict[str, str]] = {"variable": {}, "row": {}}
        for match in _REMARK.finditer(text) if " sagitta " in text else ():
            kind, key, value = match.groups()
            with at(match.start()):
                if kind == "exact":
                    self._add_exact(key, read_number(value))
                else:
                    self.names[kind][key] = _name(value, match.start(3))

    def _add_exact(self, spelling: str, value: Fraction) -> None:
        """Records the fraction that a rounded decimal stands for."""
        # A comment may sharpen a number, never change it.
        if abs(read_decimal(spelling) - value) > abs(value) / 10**15:
            raise InputError(f"{spelling} is not {value} rounded", hint="Remove this comment.")
        self.exact[spelling], self.exact["-" + spelling] = value, -value

    def number(self, spelling: str) -> Fraction:
        """Reads a number, as its exact fraction if a remark gives one."""
        return self.exact.get(spelling) or read_decimal(spelling)

    def is_infinite(self, value: Fraction) -> bool:
        """Tells whether a value stands for infinity."""
        return abs(value) >= INFINITY and not self._finite

    def restore_names(self, draft: ProblemDraft) -> None:
        """Gives the draft's variables and rows the names that the remarks record."""
        draft.renamed = self.names["variable"]
        rows = self.names["row"]
        draft.rows = [
            (terms, relation, rhs, "" if UNNAMED_ROW.fullmatch(name) else rows.get(name, name))
            for terms, relation, rhs, name in draft.rows
        ]


def _name(value: str, offset: int) -> str:
    """Reads a name that a remark quotes."""
    try:
        name = json.loads(value) if value.startswith('"') else None
        name.encode()  # type: ignore[union-attr]
    except (ValueError, AttributeError):
        raise OffsetError("this is not a quoted name", offset, "Remove this comment.") from None
    check_name(str(name))
    return str(name)
