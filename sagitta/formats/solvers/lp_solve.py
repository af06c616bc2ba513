"""lp_solve's LP format, with its own rules on what is a bound and what is a row."""

import re
from itertools import islice
from typing import Any

from sagitta.formats.draft import FLIPPED, INFINITY, ProblemDraft, check_counts
from sagitta.formats.linear import ONE, Linear
from sagitta.formats.numbers import read_decimal
from sagitta.formats.reading import OffsetError, at, listed, shown
from sagitta.formats.solvers import parsing
from sagitta.formats.solvers.parsing import NotThisFormatError, relation_of, sign_of
from sagitta.model.problem import Relation


def read_lp_solve(text: str, *, is_file: bool = False) -> ProblemDraft:
    """Reads lp_solve's LP format."""
    draft = ProblemDraft("lp_solve", nonnegative=True)
    draft.note("This is lp_solve text, so every variable is ≥ 0 unless its bounds say otherwise.")
    text = parsing.uncommented(text, r"/\*(?s:.*?)(?:\*/|\Z)|//[^\r\n]*+", draft)
    check_counts(text)
    for second in islice(
        re.finditer(r"(?i)(?<!\w)(max|min)(imi[sz]e)?\s*:[^;:<>=]*+;", text), 1, 2
    ):
        raise OffsetError("the problem has two objectives", second.start(), "Remove one.")
    statements = _Statements(text, draft, is_file)
    hint = "A row looks like “c1: 2 x + 3 y <= 12;”, and ends with a semicolon."
    parsing.parse("lp_solve", "start", text, range(len(text)), statements, hint)
    parsing.check_exponents(statements.exponents, draft)
    parsing.note_empty_ranges(draft)
    for i, row in sorted(statements.other_sides, key=lambda pair: -pair[0]):
        draft.rows.insert(i + (row[1] == "<="), row)
    return draft


class _Statements:
    """The actions of lp_solve's grammar: each method is that of the rule of its name."""

    def __init__(self, text: str, draft: ProblemDraft, is_file: bool) -> None:
        self.text = text
        self.is_file = is_file
        self.last_terms: list[tuple[Any, ...]] = []
        self.draft = draft
        self.exponents: list[Any] = []
        self.row_numbers: dict[str, int] = {}
        self.other_sides: list[tuple[int, Any]] = []
        self.mentions = 0

    def term(self, *parts: Any) -> Linear:
        """Gives a number, a variable or their product."""
        first, last = parts[0], parts[-1]
        self.last_terms = [*self.last_terms[-1:], parts]
        with at(first.start_pos):
            size = read_decimal(first.value) if first.type == "NUMBER" else ONE
            if last.type != "NAME":
                self.exponents += [first] if "e" in first.lower() else []
                return Linear({}, INFINITY if first.type == "INFINITY" else size)
            self.draft.mention([last.value])
        self.mentions += 1
        return Linear({last.value: size})

    def signed_term(self, *parts: Any) -> Linear:
        """Gives a term with its signs."""
        value: Linear = parts[-1]
        return value if sign_of(parts) > 0 else value.scaled(-ONE)

    def juxtaposed(self, left: Linear, right: Linear) -> Linear:
        """Adds two terms with no sign between them, as lp_solve does."""
        before, term = self.last_terms
        # In pasted text, 1 000 and 40 hours are more likely than sums.
        if not self.is_file and (before[-1].type != "NAME" or len(term) == 1):
            raise NotThisFormatError("a sign is missing here", term[0].start_pos, "Add + or -.")
        self.draft.note("As in lp_solve, terms with no sign between them are added.")
        return left.add(right)

    def sum(self, first: Linear) -> Linear:
        return first

    def add(self, left: Linear, right: Linear) -> Linear:
        return left.add(right)

    def objective(self, goal: Any, value: Linear | None) -> None:
        """Sets the objective."""
        if goal is None:
            self.draft.note(
                "The objective does not say max: or min:. It is maximised, as lp_solve 5.5.2 does."
            )
        self.draft.sense = "min" if goal and goal.lower().startswith("min") else "max"
        self.draft.objective = value or Linear()
        self.mentions = 0

    def row(self, label: Any, *parts: Any) -> None:
        """Adds a constraint, a range or a bound."""
        name = label[:-1].strip() if label else ""
        sides, offset = list(parts[::2]), parts[1].start_pos
        relations = [relation_of(token) for token in parts[1::2]]
        if len(sides) > 2 and (
            relations not in (["<="] * 2, [">="] * 2) or sides[0].terms or sides[2].terms
        ):
            raise NotThisFormatError(
                "a row with two relations must lie between two numbers",
                parts[3].start_pos,
                "Is a semicolon missing before it?",
            )
        if relations == [">="] * 2:
            sides, relations = sides[::-1], ["<=", "<="]
        parsing.note_bare_relation(parts[1], self.draft)
        is_bound = not label and self.mentions == 1
        self.mentions = 0
        with at(offset):
            for left, relation, right in zip(sides, relations, sides[1:], strict=False):
                if not left.terms:
                    left, relation, right = right, FLIPPED[relation], left
                if is_bound and any(left.terms.values()):
                    self._bound(left.copy().add(right, -1), relation)
                elif abs(right.constant) < INFINITY or (right.constant > 0) != (relation == "<="):
                    key = name or f"R{len(self.draft.rows) + 1}"
                    self.row_numbers[key] = len(self.draft.rows)
                    self.draft.compare(left, relation, right, name)
                else:
                    self.draft.skip_infinite_row(relation, right.constant)

    def _bound(self, difference: Linear, relation: Relation) -> None:
        """Sets the bound that a relation on one variable stands for."""
        [(name, coefficient)] = difference.terms.items()
        relation = relation if coefficient > 0 else FLIPPED[relation]
        value = -difference.constant / coefficient
        if abs(difference.constant) >= INFINITY:
            value = INFINITY if value > 0 else -INFINITY
        sides: list[Relation] = [">=", "<="] if relation == "=" else [relation]
        for side in sides:
            bounds, tighter = (self.draft.lower, max) if side == ">=" else (self.draft.upper, min)
            earlier = bounds.get(name)
            if earlier not in (None, value):
                self.draft.note(f"Of two bounds on {listed([name])}, the tighter one counts.")
            self.draft.bound(name, side, value if earlier is None else tighter(earlier, value))

    def _forget_bounds(self, name: str, word: str) -> None:
        """Makes a variable free."""
        if self.draft.lower.get(name) is not None or self.draft.upper.get(name) is not None:
            self.draft.note(f"As in lp_solve, “{word}” replaces the bounds on {listed([name])}.")
        self.draft.lower[name] = self.draft.upper[name] = None

    def other_side(self, label: Any, token: Any, value: Linear) -> None:
        """Changes a row's side: `c1: >= 2;` gives c1 a second side, or a new number on its own."""
        name, relation = label[:-1].strip(), relation_of(token)
        if name not in self.row_numbers or value.terms:
            raise OffsetError(
                f"this is not a range on an earlier row {shown(name)}",
                label.start_pos,
                "Write the row first, and then a number for its other side.",
            )
        i = self.row_numbers.pop(name)
        terms, known, _, name = self.draft.rows[i]
        if relation == FLIPPED[known] != "=":
            self.other_sides.append((i, (terms, relation, value.constant, name)))
        else:
            self.draft.rows[i] = (terms, relation, value.constant, name)

    def declaration(self, section: Any, *tokens: Any) -> None:
        """Applies a section such as int or free."""
        word = section.lower()
        if word in ("sec", "sin"):
            raise OffsetError(
                "not linear: semi-continuous variables",
                section.start_pos,
                "Remove this line.",
                code="not-linear",
            )
        for token in tokens:
            if token.value not in self.draft.variables:
                raise OffsetError(
                    f"there is no variable {shown(token)}", token.start_pos, "Check its spelling."
                )
            if word in ("free", "bin"):
                self._forget_bounds(token.value, word)
            if word != "free":
                self.draft.make_integer(token.value, binary=word == "bin")
