"""The objective in its many spellings: `max z = …`, `f(x, y) = … → min`, `Zmax = …`."""

import re
from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from sagitta.formats.draft import FLIPPED, ProblemDraft
from sagitta.formats.reading import OffsetError
from sagitta.formats.typed.parser import parse
from sagitta.formats.typed.parts import (
    COMPLETE,
    GOALS,
    NAMES,
    RELATIONS,
    SIGNS,
    Statement,
    Tokens,
    has,
    name_of,
)
from sagitta.formats.typed.tokens import end, retyped, start
from sagitta.model.problem import Sense

_LABELLED = re.compile(r"(?i)\b(?:max|min)\w* (?:the |total )*(?!function|problem)(\w+) ?:\s*\Z")
_NAMED_GOAL = re.compile(r"[zZfFPCW]_?(max|min)|(max|min)_?[zZ]", re.IGNORECASE)
_MOST_RESTATED = 9


@dataclass(frozen=True)
class Objective:
    """The objective's sense, its formula and its name."""

    sense: Sense
    tokens: Tokens
    name: str
    offset: int  # of its max or min


def take_objectives(
    statements: list[Statement], mentioned: list[Tokens]
) -> tuple[list[Objective], list[Statement]]:
    """Gives the objective each time that it is stated, and the other statements.

    `mentioned` are the sums and equations that stand inside sentences.
    """
    others = [
        s for s in statements if s.tokens[0].type not in GOALS or s.tokens[1:] not in ([], [":"])
    ]
    said = [s.tokens[0] for s in statements if s.tokens[0].type in GOALS]
    if not any(has(statement.tokens, GOALS) for statement in others):
        _mark_named_goal(others)
    stated = (s.tokens for s in others if _states_goal(s.tokens))
    objectives = [_parse_objective(each) for tokens in stated for each in _equal_forms(tokens)]
    others = [s for s in others if not _states_goal(s.tokens)]
    uses = Counter(str(t) for s in others for t in s.tokens[s.tokens[1:2] == ["="] :])
    formulas = [
        (name, rest)
        for name, rest in map(_without_name, [*(s.tokens for s in others), *mentioned])
        if has(rest, NAMES) and not has(rest, COMPLETE)
    ]
    if not objectives and len({word.type for word in said}) == 1:
        # Words give the sense, so there must be just one formula that they can mean.
        meant = [(name, rest) for name, rest in formulas if not uses[name]]
        if len({tuple(rest) for _, rest in meant}) == 1:
            objectives = [_parse_objective([said[0], *meant[0][1]], meant[0][0])]
    if not objectives:
        raise _no_objective_error(others, said)
    for k, objective in enumerate(
        objectives[:_MOST_RESTATED]
    ):  # “max z”, with “z = 3x + 2y” somewhere else
        own = name_of(objective.tokens[0]) if len(objective.tokens) == 1 else None
        defined = [*((o.name, o.tokens) for o in objectives), *formulas]
        for name, rest in [(n, r) for n, r in defined if n == own and own not in r][:1]:
            objectives[k] = replace(objective, tokens=rest, name=name)
    first = objectives[0]
    return objectives, [s for s in others if not _foretells(s.tokens, first)]


def _foretells(tokens: Tokens, objective: Objective) -> bool:
    """Tells whether a statement is only the objective's own formula, with no max or min."""
    name, rest = _without_name(tokens)
    is_its_own = name == objective.name if name else start(tokens[0]) < objective.offset
    return rest == objective.tokens and (is_its_own or rest[0] is objective.tokens[0])


def _states_goal(tokens: Tokens) -> bool:
    """Tells whether a statement is an objective. In an inequality, max is a function or a name."""
    if tokens[0].type in GOALS and tokens[1:2] != ["("]:
        return len(tokens) < 2 or tokens[1].type not in RELATIONS - {"RELATION"}
    return has(tokens, GOALS) and all(t == "=" for t in tokens if t.type in RELATIONS)


def _equal_forms(tokens: Tokens) -> list[Tokens]:
    """Splits `max 5x − 2x + y = 3x + y` into two statements of the objective."""
    k = max((i for i, token in enumerate(tokens) if token == "="), default=0)
    if tokens[0].type in GOALS and has(tokens[:k], SIGNS) and has(tokens[k:], {"PLUS"}):
        return [tokens[:k], [tokens[0], *tokens[k + 1 :]]]
    return [tokens]


def _mark_named_goal(statements: list[Statement]) -> None:
    """Takes a label such as “Maximise:” for the objective's sense."""
    for statement in statements:
        first = statement.tokens[0]
        if statement.tokens[1:2] == ["="] and (match := _NAMED_GOAL.fullmatch(name_of(first))):
            statement.tokens[0] = retyped(first, (match[1] or match[2]).upper())
            return


def _parse_objective(tokens: Tokens, given_name: str = "") -> Objective:
    """Splits the objective's statement into its sense, name and formula."""
    i = next(i for i, token in enumerate(tokens) if token.type in GOALS)
    goal, before, after = tokens[i], tokens[:i], tokens[i + 1 :]
    if after == [")"] and before[-1:] == ["("]:
        before, after = before[:-1], []
    if before[-1:] and before[-1].type == "ARROW" and not has(after, SIGNS | {"NUMBER"}):
        after = []  # … → maximize profit
    if before and not after:
        rest = before[:-1] if before[-1].type in ("ARROW", "RELATION", "COMMA") else before
    elif has(before, SIGNS | {"NUMBER", "TIMES"}):
        rest = tokens
    else:
        rest = after[1:] if after[:1] == [")"] else after
    name, rest = _without_name(rest)
    if not name and len(before) == 2 and before[1] == "=" and before[0].type == "NAME":
        name = name_of(before[0])
    if not rest:
        raise OffsetError("the objective is empty", end(goal), f"Write it like: {goal} 3x + 2y")
    for token in rest:
        if token.type in RELATIONS:
            raise OffsetError(
                f"the objective cannot hold “{token}”",
                start(token),
                "Start each constraint on a new line, or after a semicolon.",
            )
    if rest[0] == "(" and has(rest, {"COMMA"}):
        raise OffsetError(
            f"not linear: {goal}(…) of several expressions",
            start(goal),
            "Bound each expression by a new variable.",
            code="not-linear",
        )
    return Objective("max" if goal.type == "MAX" else "min", rest, name or given_name, start(goal))


def _without_name(tokens: Tokens) -> tuple[str, Tokens]:
    """Drops `profit:`, `z =` and `the cost f(x, y) =`, and gives that name too."""
    name = ""
    for _ in range(3):
        stop = next((i for i, t in enumerate(tokens) if t.type == "COLON" or t == "="), None)
        if stop is None or has(tokens[:stop], SIGNS | RELATIONS | {"NUMBER"}):
            break
        if tokens[stop] == "=" and not has(tokens[stop:], NAMES) and tokens[0] not in ("z", "Z"):
            break
        if tokens[stop] == "=" and stop and tokens[stop - 1].type == "NAME":
            name = name_of(tokens[stop - 1])
        tokens = tokens[stop + 1 :]
    if len(tokens) > 2 and tokens[-2] == "=" and tokens[-1].type == "NAME":  # max 3x + 2y = z
        return name_of(tokens[-1]), tokens[:-2]
    return name, tokens


def _no_objective_error(statements: list[Statement], said: Tokens) -> OffsetError:
    """Makes the error for a text with no objective."""
    if said and (statements or len(said[0]) <= 3):
        return OffsetError(
            "the objective is empty, or it is not clear which formula it is",
            end(said[-1]),
            f"Write it like: {said[-1]} 3x + 2y",
        )
    if not any(has(statement.tokens, RELATIONS | {"PLUS"}) for statement in statements):
        return OffsetError(
            "this is not a linear program: it has no objective and no constraints",
            start(statements[0].tokens[0]) if statements else 0,
            "Write it in symbols, like: max 3x + 2y; x + y <= 4; x, y >= 0",
        )
    first = statements[0].tokens
    if not has(_without_name(first)[1], RELATIONS):
        return OffsetError(
            "the objective does not say maximize or minimize",
            start(first[0]),
            "Put max or min before it.",
        )
    return OffsetError(
        "missing objective: the problem has only constraints",
        start(first[0]),
        "Add a line like: max 3x + 2y. To look for any feasible point, write: min 0",
    )


def without_repeats(restated: list[Objective], draft: ProblemDraft) -> None:
    """Keeps each constraint once, where the problem is stated again as in a summary."""
    for again in restated:
        if again.sense != draft.sense or parse(again.tokens, "expression") != draft.objective:
            raise OffsetError(
                "the problem has two objectives, and a linear program has one",
                again.offset,
                "Remove one, or turn it into a constraint.",
            )
    above = (span.rows.stop for span in draft.spans if span.start < restated[-1].offset)
    count = max(above, default=0)
    earlier = {_scaled(*row[:3]): j for j, row in enumerate(draft.rows[:count])}
    summary = [span for span in draft.spans if span.rows and span.rows.start >= count > 0]
    for span in summary:
        rows = [draft.rows[j] for j in span.rows]
        places = [earlier.get(_scaled(*row[:3])) for row in rows]
        if any(j is None and row[2] for j, row in zip(places, rows, strict=True)):
            raise OffsetError(
                "the problem is stated twice, and this constraint is only in the second",
                span.start,
                "Keep the one that you mean.",
            )
        draft.repeats += [span._replace(rows=range(j, j + 1)) for j in places if j is not None]
    if summary:
        draft.note("The problem is stated twice, and each constraint is counted once.")
        draft.rows[count:] = [row for row in draft.rows[count:] if _scaled(*row[:3]) not in earlier]
        draft.spans = [span for span in draft.spans if span.start < summary[0].start]


def _scaled(terms: Mapping[str, Fraction], relation: str, rhs: Fraction) -> Hashable:
    """Gives a key that is the same for any multiple of a constraint."""
    unit = next((value for _, value in sorted(terms.items()) if value), Fraction(1))
    scaled = frozenset((name, value / unit) for name, value in terms.items())
    return scaled, relation if unit > 0 else FLIPPED[relation], rhs / unit


def label_before(objective: Objective, text: str) -> str:
    """Finds the name in `max profit: …`, to which no constraint can refer."""
    first = start(objective.tokens[0])
    found = _LABELLED.search(text, max(0, first - 60), first)
    return found[1] if found else ""
