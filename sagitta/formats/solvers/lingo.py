"""Scalar LINGO models: MAX = …; rows; @FREE, @BND, @GIN and @BIN; numbers in DATA."""

import re
from fractions import Fraction

from sagitta.formats.draft import ProblemDraft, check_counts
from sagitta.formats.linear import ONE, Linear
from sagitta.formats.numbers import read_decimal
from sagitta.formats.reading import OffsetError, at, blank
from sagitta.formats.solvers.algebra import NAME, Algebra, statements
from sagitta.formats.solvers.foreign import not_read
from sagitta.formats.solvers.parsing import NotThisFormatError, uncommented

_INDEXED = re.compile(r"(?i)\bsets\s*+:|@(?:for|sum)\s*+\(")
_DATA = re.compile(r"(?is)\bdata\s*+:(.*?)(?:\benddata\b|\Z)")
_FRAME = re.compile(
    r"(?is)\bmodel\s*+:|(?:\A|(?<=[;:]))\s*+title\b(?!\s*+[-+*/<>=])[^;]*+|\binit\s*+:.*?(?:\bendinit\b|\Z)"
    r"|\bend\s*+;?\s*+(?:go\s*+)?\Z"
)
_LABEL = re.compile(r"(?:\[\s*+([^\]\s]{1,255})\s*+\]|[0-9]{1,6}\))?\s*+")
_GOAL = re.compile(r"(?i)(max|min)\s*+=")
_CALL = re.compile(r"(?is)@(free|gin|bin|bnd)\s*+\((.*)\)")


def read_lingo(text: str) -> ProblemDraft:
    """Reads a scalar LINGO model."""
    draft = ProblemDraft("lingo", nonnegative=True)
    draft.note(
        "This is a LINGO model, so every variable is ≥ 0 unless @FREE or @BND says otherwise."
    )
    text = uncommented(text, r"![^;]*+;?", draft)
    if indexed := _INDEXED.search(text):
        raise not_read("an indexed LINGO model", indexed.start(), "LINGO")
    check_counts(text)
    _Model(_FRAME.sub(blank, text), draft).read()
    draft.skip_repeated_signs()
    return draft


class _Model:
    """The reader of one LINGO model."""

    def __init__(self, text: str, draft: ProblemDraft) -> None:
        self.draft = draft
        self.numbers: dict[str, Fraction] = {}
        self.spellings: dict[str, str] = {}
        self.has_goal = False
        for section in _DATA.finditer(text):
            for statement in re.compile(r"[^;\s][^;]*+").finditer(text, *section.span(1)):
                with at(statement.start()):
                    self._data(statement)
        self.text = _DATA.sub(blank, text)
        self.algebra = Algebra(self.text, draft, "LINGO", self._meaning)

    def read(self) -> None:
        """Reads each statement."""
        for span in statements(self.text):
            label = _LABEL.match(self.text, span.start, span.stop)
            assert label is not None
            if goal := _GOAL.match(self.text, label.end(), span.stop):
                self._objective(goal, span)
            elif call := _CALL.fullmatch(self.text, label.end(), span.stop):
                with at(call.start()):
                    self._declare(call)
            else:
                name = label[1] or ""
                self.algebra.constraint(
                    range(label.end(), span.stop), name if not name.isdigit() else ""
                )
        if not self.has_goal:
            raise NotThisFormatError(
                "missing objective: the model has no MAX = or MIN =", 0, "Add one."
            )

    def _data(self, statement: re.Match[str]) -> None:
        """Reads the values of a DATA section."""
        names, values = (re.findall(r"[^\s,]+", side) for side in statement[0].partition("=")[::2])
        if len(names) != len(values) or not all(re.fullmatch(NAME, name) for name in names):
            raise not_read("a LINGO DATA section with lists or files", statement.start(), "LINGO")
        self.numbers |= {n.upper(): read_decimal(v) for n, v in zip(names, values, strict=True)}

    def _meaning(self, word: str, _offset: int) -> Linear:
        """Gives what a name stands for: a datum's value, or a variable."""
        if word.upper() in self.numbers:
            return Linear({}, self.numbers[word.upper()])
        name = self.spellings.setdefault(word.upper(), word)
        self.draft.mention([name])
        return Linear({name: ONE})

    def _objective(self, goal: re.Match[str], span: range) -> None:
        """Reads the objective."""
        if self.has_goal:
            raise OffsetError("the problem has two objectives", goal.start(), "Remove one.")
        if sign := re.compile("[<>=]").search(self.text, goal.end(), span.stop):
            raise NotThisFormatError(
                "the objective cannot hold a relation", sign.start(), "Is a semicolon missing?"
            )
        self.has_goal, self.draft.sense = True, "max" if goal[1].lower() == "max" else "min"
        self.draft.objective = self.algebra.expression(range(goal.end(), span.stop))

    def _declare(self, call: re.Match[str]) -> None:
        """Applies a call such as @FREE or @BND."""
        word, draft = call[1].upper(), self.draft
        parts = [range(*m.span()) for m in re.compile("[^,]+").finditer(self.text, *call.span(2))]
        wanted = 3 if word == "BND" else 1
        name = (
            self.algebra.expression(parts[wanted // 2]).variable if len(parts) == wanted else None
        )
        if name is None:
            example = "@BND(1, X, 9)" if word == "BND" else f"@{word}(X)"
            raise OffsetError(f"@{word} needs one variable", call.start(), f"Write {example};")
        if word == "FREE":
            draft.lower[name] = None
        elif word == "BND":
            draft.bound(name, ">=", self.algebra.number(parts[0]))
            draft.bound(name, "<=", self.algebra.number(parts[2]))
        else:
            draft.make_integer(name, binary=word == "BIN")
