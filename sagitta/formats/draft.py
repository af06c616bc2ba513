"""A problem while it is being read: rows by variable name, bounds, and the limits on size."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from sagitta.formats.linear import ONE, ZERO, Linear
from sagitta.formats.numbers import bounded, is_in_decimals
from sagitta.formats.reading import OffsetError, Reading, Span, listed, place, shown
from sagitta.model import limits
from sagitta.model.errors import InputError
from sagitta.model.problem import Constraint, Problem, Relation, Sense, terms_of

FLIPPED: dict[str, Relation] = {"<=": ">=", ">=": "<=", "=": "="}
# Solvers' files write an infinite bound as a number at least this large.
INFINITY = Fraction(10**30)


def past_limit(limit: int, things: str) -> InputError:
    """Makes the error for a problem past one of the limits."""
    return InputError(
        f"the problem has more than {limit:,} {things}, which is the limit",
        hint="Use a smaller problem.",
        code="limit",
    )


def check_name(name: str) -> None:
    """Refuses a name that is too long."""
    if len(name) > limits.NAME_CHARACTERS:
        raise InputError(
            f"the name {shown(name)} is past the limit of {limits.NAME_CHARACTERS} characters",
            hint="Shorten it.",
            code="limit",
        )


def check_written_out(terms: int) -> None:
    """Refuses shorthand that stands for too many terms, or a short text could take very long."""
    if terms > limits.WRITTEN_OUT:
        raise InputError(
            f"dots, lists, indices and matrices stand for more than {limits.WRITTEN_OUT:,} terms, "
            "which is the limit",
            hint="Bring a large problem as an MPS or LP file.",
            code="limit",
        )


def check_counts(text: str) -> None:
    """Refuses too many constraints or variables by a quick count, before any parsing."""
    rows = re.sub(r"(?i)(?:[#%!]|//)[^\n\r]*+|\b(?:max|min|for)[^\n\r;,<>≤≥]*+", "", text)
    if len(re.findall(r"[<>=≤≥]+|\\[lg]eq?\b", rows)) > limits.CONSTRAINTS:
        raise past_limit(limits.CONSTRAINTS, "constraints")
    if len(set(re.findall(r"[^\W\d]\w{0,20}+(?= ?[-+])", text))) > limits.VARIABLES:
        raise past_limit(limits.VARIABLES, "variables")


class ProblemDraft:
    """A problem as a reader fills it in. Bounds become constraints after the rows."""

    def __init__(self, format: str, *, nonnegative: bool = False) -> None:
        self.format = format
        self.sense: Sense = "min"
        self.objective = Linear()
        self.objective_name = ""
        self.rows: list[tuple[Mapping[str, Fraction], Relation, Fraction, str]] = []
        self.variables: dict[str, None] = {}
        self.lower: dict[str, Fraction | None] = {}
        self.upper: dict[str, Fraction | None] = {}
        self.default_lower = ZERO if nonnegative else None
        self.declared_free: set[str] = set()
        self.integers: dict[str, None] = {}
        self.notes: dict[str, None] = {}
        self.renamed: dict[str, str] = {}
        self.coefficients = 0
        self.spans: list[Span] = []
        self.repeats: list[Span] = []  # of formulas that state a constraint again
        self.doubts: list[InputError] = []

    def doubt(self, cause: str, offset: int, hint: str) -> None:
        """Records a reason to refuse the text, which is only a note if the text is a stored one."""
        if len(self.doubts) < 5:
            self.doubts.append(OffsetError(cause, offset, hint))

    def note(self, sentence: str) -> None:
        """Records a note for the user, once."""
        if len(self.notes) < 20:
            self.notes[sentence] = None

    def note_unread(self, text: str, offsets: Iterable[int]) -> None:
        """Notes the relations at these offsets, which stand in comments, labels and the like."""
        first = list(islice(offsets, 200))
        if lines := list(dict.fromkeys(str(place(text, offset)[0]) for offset in first)):
            numbers = ", ".join([*lines[:8], "…"] if lines[8:] else lines)
            where = f"lines {numbers}" if lines[1:] else f"line {numbers}"
            sentence = f"A relation in a comment or a label is not read as a constraint ({where})."
            self.notes[sentence] = None

    def name_objective(self, name: str) -> None:
        """Keeps the user's name for the objective, unless it says nothing or is no short word."""
        if re.fullmatch(r"[^\W\d_]\w{0,15}", name) and not re.fullmatch("(?i)obj\\w*", name):
            self.objective_name = name

    def mention(self, names: Iterable[str]) -> None:
        """Adds variables, in the order in which they first appear."""
        for name in names:
            if name not in self.variables:
                check_name(name)
                self.variables[name] = None
                if len(self.variables) > limits.VARIABLES:
                    raise past_limit(limits.VARIABLES, "variables")

    def add_row(
        self, terms: Mapping[str, Fraction], relation: Relation, rhs: Fraction, name: str = ""
    ) -> None:
        """Adds a constraint."""
        check_name(name)
        self.mention(terms)
        self.rows.append((terms, relation, rhs, name))
        self.coefficients += len(terms)
        if len(self.rows) > limits.CONSTRAINTS:
            raise past_limit(limits.CONSTRAINTS, "constraints")
        if self.coefficients > limits.COEFFICIENTS:
            raise past_limit(limits.COEFFICIENTS, "coefficients")

    def compare(self, left: Linear, relation: Relation, right: Linear, name: str = "") -> None:
        """Adds left ≶ right with the variables on the left, turning `0 ≤ x` into `x ≥ 0`."""
        if right.terms and not left.terms:
            left, relation, right = right, FLIPPED[relation], left
        difference = left.copy().add(right, -1)
        self.add_row(difference.terms, relation, -difference.constant, name)

    def bound(self, name: str, relation: Relation, value: Fraction) -> None:
        """Sets a bound as solvers' files do: it replaces the earlier one, and may be infinite."""
        self.mention([name])
        infinite = abs(value) >= INFINITY
        if infinite and relation != ("<=" if value > 0 else ">="):
            raise InputError(
                f"{listed([name])} has an infinite bound that no number satisfies",
                hint="Check the bound's sign.",
            )
        if relation != "<=":
            self.lower[name] = None if infinite else bounded(value)
        if relation != ">=":
            self.upper[name] = None if infinite else bounded(value)

    def skip_infinite_row(self, relation: Relation, rhs: Fraction) -> None:
        """Leaves out a row whose infinite side allows everything, and refuses any other."""
        if relation != ("<=" if rhs > 0 else ">="):
            raise InputError(
                "no point satisfies a row with this infinite right-hand side",
                hint="Check its sign.",
            )
        self.note("Rows with an infinite right-hand side, or one of 1e30 or more, are left out.")

    def make_integer(self, name: str, *, binary: bool = False) -> None:
        """Records that a variable is integer or binary."""
        self.mention([name])
        self.integers[name] = None
        if binary:  # tighter bounds stay
            lower, upper = self.lower.get(name), self.upper.get(name)
            self.lower[name] = max(lower or ZERO, ZERO)
            self.upper[name] = ONE if upper is None else min(upper, ONE)

    def signed_variables(self) -> set[str]:
        """Gives the variables that are so far declared free, or have a row for their sign."""
        signs = (terms for terms, _, rhs, _ in self.rows if len(terms) == 1 and not rhs)
        return self.declared_free.union(*signs)

    def skip_repeated_signs(self) -> None:
        """Drops the bound x ≥ 0 where a row says so already."""
        for terms, relation, rhs, _ in self.rows:
            if relation == ">=" and not rhs and list(terms.values()) == [1]:
                self.lower.setdefault(next(iter(terms)), None)

    def finish(self, name: str, text: str = "", *, lenient: bool = False) -> Reading:
        """Gives the finished problem, with its notes. A doubt refuses it, unless `lenient`."""
        if self.doubts and not lenient:
            raise min(self.doubts, key=lambda doubt: getattr(doubt, "offset", 0))
        for doubt in self.doubts:
            line = place(text, doubt.offset)[0] if isinstance(doubt, OffsetError) else doubt.line
            self.note(f"Line {line}: {doubt.cause}.")
        if not self.variables:
            raise InputError(
                "the problem has no variables", hint="Write an objective such as: max 3x + 2y"
            )
        self._add_bounds()
        index = {variable: i for i, variable in enumerate(self.variables)}
        constraints = tuple(
            Constraint(terms_of({index[v]: c for v, c in terms.items()}), relation, rhs, label)
            for terms, relation, rhs, label in self.rows
        )
        problem = Problem(
            variables=tuple(self.renamed.get(v, v) for v in self.variables),
            objective=tuple(self.objective.terms.get(v, ZERO) for v in self.variables),
            constraints=constraints,
            sense=self.sense,
            constant=self.objective.constant,
            name=name,
            objective_name="" if self.objective_name in self.variables else self.objective_name,
            integers=tuple(sorted(index[v] for v in self.integers)),
        )
        problem = replace(problem, has_decimals=is_in_decimals(problem, text))
        undeclared = () if self.default_lower is not None else unsigned_variables(problem)
        free = tuple(v for v in undeclared if v not in self.declared_free)
        return Reading(problem, tuple(self.notes), free, self.format, spans=tuple(self.spans))

    def _add_bounds(self) -> None:
        """Adds the bounds as constraints."""
        for name in self.variables:
            lower, upper = self.lower.get(name, self.default_lower), self.upper.get(name)
            if lower is not None:
                self.add_row({name: ONE}, "=" if lower == upper else ">=", lower)
            if upper is not None and lower != upper:
                self.add_row({name: ONE}, "<=", upper)


def unsigned_variables(problem: Problem) -> tuple[str, ...]:
    """Lists the variables with no lower bound, and no upper bound that fixes their sign."""
    signed = set()
    for row in problem.constraints:
        if len(row.terms) == 1:
            [(i, value)] = row.terms
            if row.relation == "=" or row.sign * value > 0 or row.sign * row.rhs >= 0:
                signed.add(i)
    return tuple(name for i, name in enumerate(problem.variables) if i not in signed)
