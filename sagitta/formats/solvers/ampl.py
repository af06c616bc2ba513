"""Scalar AMPL and GMPL models: var, param, an objective and constraints."""

import re
from fractions import Fraction

from sagitta.formats.draft import ProblemDraft, check_counts
from sagitta.formats.linear import ONE, Linear
from sagitta.formats.reading import OffsetError, at, listed, shown
from sagitta.formats.solvers.algebra import NAME, Algebra, statements
from sagitta.formats.solvers.foreign import not_read
from sagitta.formats.solvers.parsing import NotThisFormatError, relation_of, uncommented

_ALIAS = r"""(?:\s*+(?:"[^"]*+"|'[^']*+'))?\s*+"""
_DECLARATION = re.compile(rf"(var|param)\s++({NAME}){_ALIAS}")
_GOAL = re.compile(rf"(max|min)imize\s++{NAME}{_ALIAS}:")
_ROW = re.compile(rf"(?:(?:s\.t\.|subj(?:ect)?\s++to)\s*+)?({NAME}){_ALIAS}:(?!=)")
_ATTRIBUTE = re.compile(r"[<>]=?|:=|==?|\b(?:integer|binary|default)\b")
_REPORTS = re.compile(
    r"(?:solve|display|printf?|option|reset|model|expand|show|check|quit|exit|end|data)\b"
    r"(?!\s*+:)|(?:for|table)\b|\}"
)
_CHANGES = re.compile(
    r"(?:let|fix|unfix|drop|restore|objective|include|(?:data|model)(?=\s++\S))\b"
)


def read_ampl(text: str) -> ProblemDraft:
    """Reads a scalar AMPL or MathProg model."""
    draft = ProblemDraft("ampl")
    # A semicolon in a string ends no statement.
    plain = re.sub(r"""#.*|"[^"\n]*+"|'[^'\n]*+'""", _without_semicolons, text)
    plain = uncommented(plain, r"""(?P<kept>"[^"\n]*+")|#[^\r\n]*+|/\*(?s:.*?)(?:\*/|\Z)""", draft)
    check_counts(plain)
    _Model(plain, draft).read()
    return draft


def _without_semicolons(match: re.Match[str]) -> str:
    """Blanks out the semicolons in a comment or a string."""
    return match[0].replace(";", " ")


class _Model:
    """The reader of one AMPL model."""

    def __init__(self, text: str, draft: ProblemDraft) -> None:
        self.text, self.draft = text, draft
        self.algebra = Algebra(text, draft, "AMPL", self._meaning)
        self.data: dict[str, Fraction] = {}
        self.numbers: dict[str, Fraction | None] = {}
        self.has_goal = False

    def read(self) -> None:
        """Reads the data, and then each statement."""
        spans = list(statements(self.text))
        words = [self.text[span.start : span.stop] for span in spans]
        first_datum = words.index("data") if "data" in words else len(words)
        for span in spans[:first_datum]:
            if indexed := re.compile(r"set\b|[^{]*+\{").match(self.text, span.start, span.stop):
                if _REPORTS.match(self.text, span.start):
                    continue
                raise not_read("an indexed AMPL or GMPL model", indexed.start(), "AMPL")
        for span in spans[first_datum + 1 :]:
            self._datum(span)
        for span in spans[:first_datum]:
            with at(span.start):
                self._statement(span)
        if not self.has_goal:
            raise NotThisFormatError(
                "missing objective: the model has no maximize or minimize", 0, "Add one."
            )

    def _datum(self, span: range) -> None:
        """Reads a parameter's value in the data section."""
        if _REPORTS.match(self.text, span.start):
            return
        if not (given := re.compile(rf"param\s++({NAME})\s*+:?=?").match(self.text, span.start)):
            raise not_read("an AMPL data section with tables", span.start, "AMPL")
        self.data[given[1]] = self.algebra.number(range(given.end(), span.stop))

    def _statement(self, span: range) -> None:
        """Reads one statement of the model."""

        def match(pattern: re.Pattern[str]) -> re.Match[str] | None:
            return pattern.match(self.text, span.start, span.stop)

        if declared := match(_DECLARATION):
            self._declare(declared[1], declared[2], range(declared.end(), span.stop))
        elif goal := match(_GOAL):
            self._objective(goal, span)
        elif row := match(_ROW):
            self.algebra.constraint(range(row.end(), span.stop), row[1])
        elif change := match(_CHANGES):
            raise not_read(f"an AMPL script (“{change[0]}”)", span.start, "AMPL")
        elif not match(_REPORTS):
            raise NotThisFormatError(
                f"{shown(self.text[span.start : span.stop])} is not an AMPL statement",
                span.start,
                "A constraint looks like: s.t. wood: 2*x + 3*y <= 12;",
            )

    def _objective(self, goal: re.Match[str], span: range) -> None:
        """Reads the objective."""
        if self.has_goal:
            raise OffsetError("the problem has two objectives", span.start, "Remove one.")
        self.has_goal, self.draft.sense = True, "max" if goal[1] == "max" else "min"
        self.draft.objective = self.algebra.expression(range(goal.end(), span.stop))

    def _declare(self, kind: str, name: str, span: range) -> None:
        """Reads a `var` or `param` declaration."""
        if name in self.numbers or name in self.draft.variables:
            raise OffsetError(f"{listed([name])} is declared twice", span.start, "Remove one.")
        found = list(_ATTRIBUTE.finditer(self.text, span.start, span.stop))
        ends = [attribute.start() for attribute in found] + [span.stop]
        if self.text[span.start : ends[0]].strip(", \t\r\n"):
            raise NotThisFormatError(
                "a declaration names one variable", span.start, "Write: var x >= 0; var y >= 0;"
            )
        if kind == "param":
            self.numbers[name] = self.data.get(name)
        else:
            self.draft.mention([name])
        for attribute, stop in zip(found, ends[1:], strict=True):
            word = attribute[0]
            rest = self.text[attribute.end() : stop].rstrip(", \t\r\n")
            value = range(attribute.end(), attribute.end() + len(rest))
            if kind == "var":
                self._attribute(name, word, value)
            elif word in (":=", "=", "default") and self.numbers[name] is None:
                self.numbers[name] = self.algebra.number(value)

    def _attribute(self, name: str, word: str, value: range) -> None:
        """Applies a variable's bound or its integrality."""
        draft, variable = self.draft, Linear({name: ONE})
        if word in ("integer", "binary"):
            draft.make_integer(name, binary=word == "binary")
        elif self.text[value.start : value.stop].strip(" +-") == "Infinity":
            draft.declared_free.add(name)
        elif word not in (":=", "default"):  # which give a first guess
            draft.compare(variable, relation_of(word), self.algebra.expression(value))

    def _meaning(self, word: str, offset: int) -> Linear:
        """Gives what a name stands for: a variable, or a parameter's value."""
        if word in self.draft.variables:
            return Linear({word: ONE})
        if (value := self.numbers.get(word)) is not None:
            return Linear({}, value)
        cause = "has no value" if word in self.numbers else "is not declared"
        raise NotThisFormatError(
            f"{listed([word])} {cause}",
            offset,
            f"Write var {word[:40]} >= 0; or param {word[:40]} := 1; before its first use.",
        )
