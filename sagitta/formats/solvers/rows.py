"""The meaning of rows.lark, for CPLEX LP and LINDO text."""

import re
from fractions import Fraction
from itertools import pairwise
from typing import Any

from sagitta.formats.draft import FLIPPED, INFINITY, ProblemDraft, check_counts
from sagitta.formats.linear import ONE, Linear
from sagitta.formats.reading import LINE_BREAK, OffsetError, at, shown
from sagitta.formats.solvers import parsing
from sagitta.formats.solvers.parsing import NotThisFormatError, relation_of, sign_of
from sagitta.formats.solvers.remarks import Remarks

# LINDO's reader writes these for an e that begins a name, which the grammar would give to a number.
LETTER_E = str.maketrans("eE", "ɛƐ")


class Rows:
    """The actions of the grammar of rows: each method is that of the rule of its name."""

    def __init__(self, text: str, draft: ProblemDraft, remarks: Remarks, *, is_file: bool) -> None:
        self.text = text
        self.draft = draft
        self.remarks = remarks
        self.is_file = is_file
        self.spellings: dict[str, str] = {}
        self.exponents: list[Any] = []

    def read(self, rule: str, span: range) -> Any:
        """Parses a stretch of the text by a rule of the grammar."""
        hint = "A row looks like “c1: 2 x + 3 y <= 12”, with only a number on the right."
        if rule == "rows":
            check_counts(self.text[span.start : span.stop])
        if rule == "bounds":
            hint = "A bound looks like “x <= 4”, “-1 <= x <= 4” or “x free”."
        return parsing.parse("rows", rule, self.text, span, self, hint)

    def variable(self, token: Any) -> str:
        """Reads a variable's name, and adds the variable."""
        name: str = token.value
        if not self.is_file and re.search(r"^\.|[/,;]", re.sub(r"[(\[].*[)\]]", "", name)):
            raise NotThisFormatError(
                f"{shown(name)} is not a name", token.start_pos, "Use letters, digits and _."
            )
        if self.draft.format == "lindo":  # which ignores case
            name = name.replace("ɛ", "e").replace("Ɛ", "E")
            name = self.spellings.setdefault(name.upper(), name)
        if name not in self.draft.variables:
            with at(token.start_pos):
                self.draft.mention([name])
        return name

    def _number(self, token: Any) -> Fraction:
        """Reads a number or an infinity."""
        with at(token.start_pos):
            return INFINITY if token.type == "INFINITY" else self.remarks.number(token.value)

    def value(self, *parts: Any) -> tuple[Linear, Any]:
        """Gives a signed number, with its first token, which says where it is."""
        if "e" in parts[-1].lower():
            self.exponents.append(parts[-1])
        first = next(part for part in parts if part is not None)
        self.last_number = parts[-1]
        return Linear({}, sign_of(parts) * self._number(parts[-1])), first

    def term(self, *parts: Any) -> tuple[Linear, Any]:
        """Gives a signed term, with its first token."""
        size = ONE if parts[-2] is None else self._number(parts[-2])
        first = next(part for part in parts if part is not None)
        return Linear({self.variable(parts[-1]): size if sign_of(parts) > 0 else -size}), first

    def sum(self, first: Any) -> Any:
        return first

    def add(self, left: Any, right: Any) -> Any:
        """Adds a term to a sum."""
        with at(right[1].start_pos):
            left[0].add(right[0])
        return left

    def objective(self, *parts: Any) -> None:
        """Sets the objective."""
        if parts and isinstance(parts[-1], tuple):
            self.draft.objective = parts[-1][0]

    def rows(self, *rows: Any) -> None:
        """Refuses `x <= 2 y`, which would end at the 2 and leave its y to the next line."""
        for (_, _, number), (first, relation, _) in pairwise(rows):
            if first.type == "LABEL" or LINE_BREAK.search(
                self.text, number.start_pos, first.start_pos
            ):
                continue
            is_touching = number.start_pos + len(number) == first.start_pos
            runs_on = LINE_BREAK.search(self.text, first.start_pos, relation.start_pos)
            if first.type in ("SIGN", "RELATION") or is_touching or runs_on:
                raise NotThisFormatError(
                    "in this format the right-hand side is one number",
                    first.start_pos,
                    "Move the variables to the left, and start each row on a new line.",
                )

    def row(self, label: Any, left: Any, relation: Any, right: Any) -> Any:
        """Adds a constraint."""
        parsing.note_bare_relation(relation, self.draft)
        self._add(label, left[0] if left else Linear(), relation_of(relation), right)
        return label or (left[1] if left else relation), relation, self.last_number

    def ranged_row(
        self, label: Any, low: Any, first: Any, body: Any, second: Any, high: Any
    ) -> Any:
        """Adds a constraint with two sides."""
        relation = relation_of(first)
        if relation != relation_of(second) or relation == "=":
            raise OffsetError(
                "the relations of a range must point the same way", second.start_pos, "Turn one."
            )
        self._add(label, body[0], ">=", low if relation == "<=" else high)
        self._add(label, body[0], "<=", high if relation == "<=" else low)
        return label or low[1], first, self.last_number

    def _add(self, label: Any, left: Linear, relation: Any, right: Any) -> None:
        """Adds one side of a row, under its label."""
        name = label[:-1].strip() if label else ""
        if label and label.endswith(")") and name.isdigit():
            name = ""
        rhs, token = right
        is_spelled = re.compile(r"[-+\s]*inf", re.IGNORECASE).match(self.text, token.start_pos)
        with at(token.start_pos):
            if is_spelled or self.remarks.is_infinite(rhs.constant):
                self.draft.skip_infinite_row(relation, rhs.constant)
            else:
                self.draft.compare(left, relation, rhs, name)

    def bound(self, *parts: Any) -> None:
        """Sets a variable's bounds."""
        i = 2 if isinstance(parts[0], tuple) else 0
        name = self.variable(parts[i])
        with at(parts[i].start_pos):
            if len(parts) == 2:
                self.draft.lower[name] = self.draft.upper[name] = None
            if i:
                self.draft.bound(name, FLIPPED[relation_of(parts[1])], parts[0][0].constant)
            if len(parts) == i + 3:
                self.draft.bound(name, relation_of(parts[-2]), parts[-1][0].constant)

    def names(self, *tokens: Any) -> list[str]:
        """Reads a list of variables."""
        return [self.variable(token) for token in tokens]
