"""What typed statements mean: constraints, bounds and declarations, added to a draft."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from lark import Token

from sagitta.formats.draft import FLIPPED, ProblemDraft, check_counts
from sagitta.formats.keywords import means
from sagitta.formats.linear import ONE, Linear
from sagitta.formats.reading import (
    RELATION,
    OffsetError,
    Span,
    at,
    listed,
    shown,
    with_plain_breaks,
)
from sagitta.formats.typed.families import Families
from sagitta.formats.typed.markup.bullets import both_readings, without_bullets
from sagitta.formats.typed.markup.latex import is_latex, without_latex
from sagitta.formats.typed.markup.markdown import without_markdown
from sagitta.formats.typed.markup.surroundings import without_surroundings
from sagitta.formats.typed.matrices import Matrices
from sagitta.formats.typed.mistakes import (
    check_comments,
    check_decimal_marks,
    check_exceptions,
    check_exponents,
    check_names,
    check_signs,
)
from sagitta.formats.typed.names import natural_order
from sagitta.formats.typed.objective import label_before, take_objectives, without_repeats
from sagitta.formats.typed.parser import Item, parse, relation_of
from sagitta.formats.typed.parts import (
    COMPLETE,
    DECLARATIONS,
    HEADING,
    NAMES,
    RELATIONS,
    Quantifier,
    Statement,
    Tokens,
    has,
)
from sagitta.formats.typed.prose import check_prose
from sagitta.formats.typed.quantifiers import names_between, with_clauses
from sagitta.formats.typed.sorting import Sorter
from sagitta.formats.typed.statements import statements
from sagitta.formats.typed.tokens import QUOTED, end, start, tokenize
from sagitta.model.errors import InputError

_SHORT = 100_000  # characters that are worth a second reading
_SETS = {"R": "FREE", "IR": "FREE", "REALS": "FREE", "Z": "INTEGER", "N": "INTEGER", "B": "BINARY"}


def read_typed(text: str) -> ProblemDraft:
    """Reads typed text. If that fails, it tries again with later keywords as names."""
    try:
        return _read(text, first_words_only=False)
    except InputError as error:
        if error.code not in ("limit", "dashes", "thousands") and len(text) < _SHORT:
            with suppress(InputError):
                return _read(text, first_words_only=True)
        raise


def _read(text: str, *, first_words_only: bool) -> ProblemDraft:
    """Reads typed notation into a draft."""
    draft = ProblemDraft("latex" if is_latex(text) else "typed")
    check_counts(text)
    plain = without_bullets(without_surroundings(without_markdown(text), draft), draft)
    plain = without_latex(plain) if draft.format == "latex" else plain
    matrices = Matrices(tokenize(plain, first_words_only=first_words_only))
    tokens, clauses = with_clauses(matrices.tokens)
    sorter = Sorter(tokens, text, plain)
    check_signs([token for line in sorter.formulas for token in line], text)
    check_comments(plain, sorter.census.variables, draft)
    found = statements(sorter.formulas, clauses, plain, sorter.census.variables, draft)
    found = [row for each in found for row in matrices.written_out(each)]
    draft.note_unread(text, _unread_relations(text[: len(plain)], sorter, found))
    (objective, *restated), others = take_objectives(found, sorter.mentioned)
    everything = [objective.tokens, *(statement.tokens for statement in others)]
    draft.sense = objective.sense
    draft.name_objective(objective.name or label_before(objective, plain))
    check_decimal_marks(tokens, [*everything, *(each.tokens for each in restated)], plain, draft)
    reader = _Reader(text, draft, objective.tokens, others)
    check_exponents(everything, set(reader.families.names), draft)
    draft.objective = parse(objective.tokens, "expression")
    with at(start(objective.tokens[0])):
        draft.mention(draft.objective.terms)
    if objective.name not in draft.objective.terms and objective.name not in reader.order:
        reader.objective_name = objective.name
    draft.spans.append(Span(start(objective.tokens[0]), end(objective.tokens[-1]), range(0)))
    for statement in others:
        first, offset = len(draft.rows), start(statement.tokens[0])
        with at(offset):
            reader.read(statement)
        draft.spans.append(Span(offset, end(statement.tokens[-1]), range(first, len(draft.rows))))
    check_names(everything, draft)
    check_exceptions(everything, draft)
    if restated:
        without_repeats(restated, draft)
    check_prose(sorter.prose, plain, draft)
    rest = [name for name in draft.variables if name not in reader.order]
    draft.variables = dict.fromkeys([*reader.order, *natural_order(rest)])
    return draft


def dash_readings(text: str) -> tuple[str, str]:
    """Gives the text with its doubtful dashes as bullets, and as minus signs."""
    plain = without_surroundings(without_markdown(with_plain_breaks(text)), ProblemDraft("typed"))
    return both_readings(text, plain)


def _unread_relations(text: str, sorter: Sorter, found: list[Statement]) -> Iterator[int]:
    """Gives where the text has a relation that no statement holds."""
    kept = (token for statement in found for token in statement.tokens if token.type in COMPLETE)
    read = {start(token) for token in kept}
    for clause in (t for line in sorter.formulas for t in line if t.type == "CLAUSE"):
        read.update(range(start(clause), end(clause)))  # as in 1 ≤ i ≤ 4
    for match in re.finditer(rf"{QUOTED}|(?P<relation>{RELATION.pattern})", text):
        if match["relation"] and not read.intersection(range(match.start() - 2, match.end())):
            yield match.start()


def _lists_variables(tokens: Tokens) -> bool:
    """Tells whether a statement only lists the variables."""
    return (
        HEADING.fullmatch(tokens[0]) is not None
        and len(tokens) > 1
        and tokens[1].type in NAMES
        and not has(tokens, RELATIONS | DECLARATIONS | {"IN"})
    )


class _Reader:
    """Adds typed statements to a draft."""

    def __init__(
        self, text: str, draft: ProblemDraft, objective: Tokens, others: list[Statement]
    ) -> None:
        self.text = text
        self.draft = draft
        self.objective_name = ""
        self.last_list: list[str] = []
        self.families = Families(objective, [(s.tokens, s.quantifier) for s in others])
        self.order: dict[str, None] = {}
        for statement in others:
            if _lists_variables(statement.tokens):
                with at(start(statement.tokens[0])):
                    names = self._listed_names(statement.tokens[1:], None)
                    self.order |= dict.fromkeys(names)
                    self.families.add(names)
                    draft.mention(names)

    def read(self, statement: Statement) -> None:
        """Reads one statement: a constraint, a declaration or a membership."""
        tokens = statement.tokens
        if _lists_variables(tokens):
            return
        if has(tokens, {"IN"}):
            self._read_membership(statement)
        elif has(tokens, RELATIONS):
            words = [
                a for a, b in pairwise(tokens) if a.type in DECLARATIONS and b.type in RELATIONS
            ]
            self._read_relations(replace(statement, tokens=[t for t in tokens if t not in words]))
            for word in words:  # x, y integers ≥ 0
                self._declare(word.type, self.last_list, word)
        elif has(tokens, DECLARATIONS):
            rest = [t for t in tokens if t.type not in DECLARATIONS and t.value not in "()"]
            names = self._listed_names(rest, statement.quantifier) if rest else self.last_list
            for word in tokens:
                if word.type in DECLARATIONS:
                    self.families.spend(0 if rest else len(names or self.families.names))
                    self._declare(word.type, names or list(self.families.names), word)
        else:
            if not any(a.type == b.type == "NAME" for a, b in pairwise(tokens)):
                parse(tokens, "side")
            raise OffsetError(
                f"{shown(self.text[start(tokens[0]) : end(tokens[-1])])} is not a constraint: "
                "it has no <=, >= or =",
                start(tokens[0]),
                "Add the relation and the right-hand side, or put # before a remark.",
            )

    def _listed_names(self, tokens: Tokens, quantifier: Quantifier | None) -> list[str]:
        """Reads a list of variables, with its dots and indices written out."""
        offset = start(tokens[0])
        items = self._written_out(parse(tokens, "side"), quantifier, offset)
        names = [
            item.variable if isinstance(item, Linear) else None
            for [instance] in self.families.instances([items], quantifier, offset)
            for item in instance
        ]
        if None in names:
            raise OffsetError(
                "only variables can be listed here", offset, "Write it like: x, y free"
            )
        return [name for name in names if name is not None]

    def _declare(self, kind: str, names: list[str], word: Token) -> None:
        """Declares variables free, non-negative, integer or the like."""
        self.draft.mention(names)
        self.last_list = names
        for name in names:
            if kind == "FREE":
                self.draft.declared_free.add(name)
            if kind in ("INTEGER", "BINARY"):
                self.draft.make_integer(name)
            if kind in ("NONNEGATIVE", "BINARY"):
                self.draft.add_row({name: ONE}, ">=", Fraction(0))
            if kind in ("NONPOSITIVE", "BINARY"):
                self.draft.add_row({name: ONE}, "<=", Fraction(kind == "BINARY"))

    def _read_membership(self, statement: Statement) -> None:
        """Reads a statement such as x ∈ R."""
        i = next(i for i, token in enumerate(statement.tokens) if token.type == "IN")
        left, word, right = statement.tokens[:i], statement.tokens[i], statement.tokens[i + 1 :]
        names = self._listed_names(left, statement.quantifier) if left else self.last_list
        self.families.spend(0 if left else len(names))
        spelled = unicodedata.normalize("NFKC", "".join(right)[:200]).upper()
        if has(right, {"DOTS"}) or re.fullmatch(r"\{[0-9,]+\}", spelled):
            self._declare("BINARY" if spelled == "{0,1}" else "INTEGER", names, word)
            if spelled != "{0,1}":
                self._bound_by_ends(names, right)
        elif right and right[0].type == "OPEN" and right[0] != "{":
            self._read_interval(names, right, statement.label)
        elif match := re.fullmatch(r"([A-Z]+?)(?:[\^{}_0-9N]|(\+|≥|>=)|(-|≤|<=))*", spelled):
            if match[1] not in _SETS:
                raise _unknown_set_error(word)
            self._declare(_SETS[match[1]], names, word)
            if match[2] or match[3] or match[1] == "N":
                self._declare("NONPOSITIVE" if match[3] else "NONNEGATIVE", names, word)
        else:
            raise _unknown_set_error(word)

    def _bound_by_ends(self, names: list[str], tokens: Tokens) -> None:
        """Bounds variables by the interval that holds a set of whole numbers."""
        spelled = "".join(tokens)
        if not re.fullmatch(r"\{\d{1,9}(,\d{1,9})*(,?(\.+|…)(,?\d{1,9})?)?\}", spelled):
            raise _unknown_set_error(tokens[0])
        values = [Fraction(digits) for digits in re.findall(r"\d+", spelled)]
        for name in names:
            self.draft.add_row({name: ONE}, ">=", min(values))
            if spelled[-2].isdigit():
                self.draft.add_row({name: ONE}, "<=", max(values))

    def _read_interval(self, names: list[str], tokens: Tokens, label: str) -> None:
        """Bounds variables by an interval such as [0, 4]."""
        inside: Tokens = []
        for token in tokens[1:-1]:
            is_pair = token.type == "NUMBER" and "," in token and not has(tokens, {"COMMA"})
            for part in re.split("(,)", token) if is_pair else ():
                inside.append(Token("COMMA" if part == "," else "NUMBER", part, start(token)))
            inside += [] if is_pair else [token]
        ends = parse(inside, "side") if inside and tokens[-1].type == "CLOSE" else []
        if len(ends) != 2 or any(isinstance(item, Token) for item in ends):
            raise _unknown_set_error(tokens[0])
        for item, bracket, closed in zip(ends, (tokens[0], tokens[-1]), "[]", strict=True):
            if isinstance(item, Linear) and bracket != closed:
                raise OffsetError(
                    "strict inequality: in an open interval the best value may never be reached",
                    start(bracket),
                    f"Write {closed} instead.",
                    code="strict",
                )
        for name in names:
            self._add_comparison(ends[0], "<=", Linear({name: ONE}), label)
            self._add_comparison(Linear({name: ONE}), "<=", ends[1], label)

    def _read_relations(self, statement: Statement) -> None:
        """Adds the constraints of a chain of relations."""
        offset, quantifier = start(statement.tokens[0]), statement.quantifier
        parts = parse(statement.tokens, "chain")
        relations = [relation_of(token) for token in parts[1::2]]
        if len(set(relations)) > 1 and not (len(relations) == 2 and "=" in relations):
            raise OffsetError(
                "the relations of a double inequality must point the same way",
                start(parts[3]),
                "Write two constraints, on two lines or with a comma and a space between them.",
            )
        is_sign = len(parts) == 3 and Linear() in (parts[0][0], parts[2][0])
        sides = [self._written_out(side, quantifier, offset, is_sign) for side in parts[::2]]
        if len(relations) > 1 and relations[0] == ">=":  # the lower bound comes first
            sides, relations = sides[::-1], [FLIPPED[relation] for relation in relations[::-1]]
        self.last_list = []
        shared = [side[0] for side in sides if len(side) == 1 and isinstance(side[0], Linear)]
        self.families.spend((max(map(len, sides)) - 1) * sum(len(item.terms) for item in shared))
        for instance in self.families.instances(sides, quantifier, offset):
            for chain in _one_by_one(instance, offset):
                for (left, right), relation in zip(pairwise(chain), relations, strict=True):
                    if relation == "=" and relations[1:] and _are_numbers(left, right):
                        if left == right:  # x ≤ 8 × 60 = 480 only works its right side out
                            continue
                        self.draft.doubt("the numbers round this = differ", offset, "Keep one.")
                    self._add_comparison(left, relation, right, statement.label)
                lone = (item.variable for item in chain if isinstance(item, Linear))
                self.last_list += [name for name in lone if name is not None]

    def _written_out(
        self, side: list[Item], quantifier: Quantifier | None, offset: int, is_sign: bool = True
    ) -> list[Linear | float]:
        """Replaces dots, “all variables” and families such as x_i by names."""
        names = [item.variable if isinstance(item, Linear) else None for item in side]
        result: list[Linear | float] = []
        for i, item in enumerate(side):
            if isinstance(item, Token) and item.type == "ALL":
                settled = self.draft.signed_variables() if means(item, "others") else set()
                members = [n for n in self.families.names if n != self.objective_name]
                members = natural_order(n for n in members if n not in settled)
            elif isinstance(item, Token):
                earlier, first = [None, None, *names[max(i - 2, 0) : i]][-2:]
                last = self.families.last_for(names[i + 1]) if i + 1 < len(side) else None
                members = names_between(earlier, first, last, start(item))
            elif i and isinstance(side[i - 1], Token) and names[i]:
                members = [self.families.last_for(names[i]) or ""]
            elif not quantifier and (members := self.families.meant_by(names[i], is_sign)):
                self.draft.note(f"{names[i]} is taken to stand for {listed(members)}.")
            else:
                result.append(item)
                continue
            self.families.spend(len(members))
            self.draft.mention(members)
            result += [Linear({name: ONE}) for name in members]
        return result

    def _add_comparison(
        self, left: Linear | float, relation: str, right: Linear | float, name: str
    ) -> None:
        """Adds one comparison, whose side may be infinite."""
        if isinstance(left, Linear) and isinstance(right, Linear):
            left, right = (
                self._with_objective_substituted(left),
                self._with_objective_substituted(right),
            )
            self.draft.compare(left, FLIPPED[FLIPPED[relation]], right, name)
            return
        if isinstance(left, float):
            left, relation, right = right, FLIPPED[relation], left
        if not isinstance(left, Linear) or (relation, right) not in _ALWAYS_TRUE:
            raise InputError("no number satisfies this infinite bound", hint="Check its sign.")
        self.draft.mention(left.terms)
        if relation == ">=" and left.variable is not None:
            self.draft.declared_free.add(left.variable)

    def _with_objective_substituted(self, side: Linear) -> Linear:
        """Replaces the objective's name in a constraint by its formula."""
        if not self.objective_name or self.objective_name not in side.terms:
            return side
        self.draft.note(f"In the constraints, {self.objective_name} stands for the objective.")
        self.families.spend(len(self.draft.objective.terms))
        rest = side.copy()
        return rest.add(self.draft.objective.scaled(rest.terms.pop(self.objective_name)))


_ALWAYS_TRUE = (("<=", float("inf")), (">=", float("-inf")))


def _are_numbers(*sides: Linear | float) -> bool:
    """Tells whether sides are finite and have no variable."""
    return all(isinstance(side, Linear) and not side.terms for side in sides)


def _one_by_one(sides: list[list[Linear | float]], offset: int) -> Iterator[list[Linear | float]]:
    """Splits x, y ≥ 0 into x ≥ 0 and y ≥ 0, and (x, y) ≥ (1, 2) likewise."""
    lengths = {len(side) for side in sides} - {1}
    for side in sides:
        kinds = {isinstance(item, Linear) and bool(item.terms) for item in side}
        is_sum = any(
            isinstance(item, Linear) and item.terms and item.variable is None for item in side
        )
        if len(lengths) > 1 or len(kinds) > 1 or (len(side) > 1 and is_sum):
            raise OffsetError(
                "a comma here must separate variables that share a bound",
                offset,
                "Write it like x, y >= 0, and give each other constraint its own relation.",
            )
    for k in range(max(lengths, default=1)):
        yield [side[k if len(side) > 1 else 0] for side in sides]


def _unknown_set_error(token: Token) -> OffsetError:
    """Makes the error for a set that is not read."""
    return OffsetError(
        "this set is not one that is read", start(token), "Write R, R+ or an interval like [0, 4]."
    )
