"""The objective in its many spellings: `max z = …`, `f(x, y) = … → min`, `Zmax = …`."""

from __future__ import annotations

import re
from dataclasses import dataclass

from sagitta.formats.reading import OffsetError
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

_NAMED_GOAL = re.compile(r"[zZfFPCW]_?(max|min)|(max|min)_?[zZ]", re.IGNORECASE)


@dataclass(frozen=True)
class Objective:
    sense: Sense
    tokens: Tokens
    name: str = ""


def take_objective(statements: list[Statement]) -> tuple[Objective, list[Statement]]:
    """The one objective, and the other statements."""
    if not any(has(statement.tokens, GOALS) for statement in statements):
        _mark_named_goal(statements)
    goals = [statement for statement in statements if _states_goal(statement.tokens)]
    if not goals:
        raise _no_objective(statements)
    if len(goals) > 1:
        raise OffsetError(
            "the problem has two objectives, and a linear program has one",
            start(goals[1].tokens[0]),
            "Remove one, or turn it into a constraint.",
        )
    others = [statement for statement in statements if statement is not goals[0]]
    objective = _objective(goals[0].tokens)
    words = objective.tokens
    if others and all(word.type == "NAME" and word.isalpha() and len(word) > 2 for word in words):
        # “Maximize profit”, with the formula on the next line.
        name, rest = _without_name(others[0].tokens)
        is_unused = not any(words[-1] in other.tokens for other in others)
        if is_unused and has(rest, NAMES) and not has(rest, COMPLETE):
            return Objective(objective.sense, rest, name), others[1:]
    if len(objective.tokens) == 1 and objective.tokens[0].type == "NAME":
        # “max z”, with “z = 3x + 2y” on a line of its own.
        for other in others:
            name, rest = objective.tokens[0], other.tokens[2:]
            is_formula = has(rest, NAMES) and not has(rest, RELATIONS) and name not in rest
            if other.tokens[:2] == [name, "="] and is_formula:
                others.remove(other)
                return Objective(objective.sense, rest, name_of(name)), others
    return objective, others


def _states_goal(tokens: Tokens) -> bool:
    """A goal word inside an inequality is a function or a name, and is refused as that."""
    if tokens[0].type in GOALS and tokens[1:2] != ["("]:
        return len(tokens) < 2 or tokens[1].type not in RELATIONS - {"RELATION"}
    return has(tokens, GOALS) and all(t == "=" for t in tokens if t.type in RELATIONS)


def _mark_named_goal(statements: list[Statement]) -> None:
    for statement in statements:
        first = statement.tokens[0]
        if statement.tokens[1:2] == ["="] and (match := _NAMED_GOAL.fullmatch(name_of(first))):
            statement.tokens[0] = retyped(first, (match[1] or match[2]).upper())
            return


def _objective(tokens: Tokens) -> Objective:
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
    return Objective("max" if goal.type == "MAX" else "min", rest, name)


def _without_name(tokens: Tokens) -> tuple[str, Tokens]:
    """Drop `profit:`, `z =` and `the cost f(x, y) =`."""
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


def _no_objective(statements: list[Statement]) -> OffsetError:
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
