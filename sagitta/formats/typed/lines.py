"""From lines as typed to lines that each hold whole statements."""

import re
from collections.abc import Iterator
from itertools import pairwise

from sagitta.formats.reading import OffsetError, shown
from sagitta.formats.typed.labels import is_constraint, leading_label
from sagitta.formats.typed.parts import (
    COMPLETE,
    GOALS,
    RELATIONS,
    SIGNS,
    Tokens,
    has,
    is_objective,
)
from sagitta.formats.typed.tokens import end, retyped, start

_KINDS = {"INTEGER", "BINARY", "CONTINUOUS"}
_UNFINISHED = SIGNS | {"TIMES", "OVER", "COLON", "ARROW", "OPEN"}


def logical_lines(lines: list[Tokens], text: str, variables: set[str]) -> list[Tokens]:
    """Joins lines until each holds whole statements."""
    joined = [bare for line in _joined(lines, text, variables) if (bare := _unwrapped(line))]
    _check_numbering(joined)
    return joined


def _unwrapped(line: Tokens) -> Tokens:
    """Removes the braces that gather a system, and the parentheses in `x ≥ 0 (integer)`."""
    if line[0].type in GOALS and line[1:2] == ["{"] and has(line, RELATIONS):  # max {x | x ≤ 1}
        line = [line[0], *(retyped(t, "COLON") if t == "|" else t for t in line[2:])]
    if line[0] == "{" and has(line, RELATIONS) and "}" not in line[:-1]:
        line = line[1:]
    if line[-1] == "}" and sum((t == "}") - (t == "{") for t in line) > 0:
        line = line[:-1]
    if line[-1:] in ([")"], ["]"]):
        i = max((i for i, token in enumerate(line) if token in ("(", "[")), default=0)
        if line[i].type == "OPEN" and has(line[i:], _KINDS):
            comma = [retyped(line[i], "COMMA")] if has(line[:i], RELATIONS) else []
            return [*line[:i], *comma, *line[i + 1 : -1]]
    return line


def _check_numbering(lines: list[Tokens]) -> None:
    """Refuses `(2) x ≤ 3`, unless the 2 is a label among others that count up."""
    numbered = [
        line
        for line in lines
        if len(line) > 3
        and line[0] == "("
        and line[2] == ")"
        and re.fullmatch("[0-9]{1,9}", line[1])
    ]
    numbers = [int(line[1]) for line in numbered]
    if numbers == [1] or (len(numbers) > 1 and all(a < b for a, b in pairwise(numbers))):
        return
    for line in numbered:
        if line[3].type == "NAME" and end(line[2]) < start(line[3]) and line[1] != "1":
            raise OffsetError(
                f"({line[1]}) is ambiguous: it may number the line or multiply {shown(line[3])}",
                start(line[0]),
                f"Write {line[1]}) for a label, or leave out the parentheses for a coefficient.",
            )


def _joined(lines: list[Tokens], text: str, variables: set[str]) -> Iterator[Tokens]:
    """Joins each statement that runs over several lines."""
    current: Tokens = []
    complete = objective = False
    for line, following in pairwise([*lines, []]):
        states = has(line, COMPLETE) or bool(following and following[0].type in RELATIONS)
        if current and line and _continues(current, complete, objective, line, states, text):
            current += line
            complete = complete or has(line, COMPLETE)
            objective = objective or has(line, GOALS)
            continue
        if current:
            yield current
        current = list(line)
        bare = leading_label(current, text, variables)[1]
        complete, objective = has(bare, COMPLETE), is_objective(bare)
    if current:
        yield current


def _continues(
    current: Tokens, complete: bool, objective: bool, line: Tokens, states: bool, text: str
) -> bool:
    """Tells whether a line goes on from the last. It `states` if it has a relation of its own."""
    last, first = current[-1].type, line[0].type
    if last in SIGNS and re.search(r"(?:[ℝℤ_^]|(?:∈|in) [RZ]) .$", " ".join(current[-3:])):  # R+
        return False
    if last in GOALS or (objective and last == "COLON"):
        is_bare = last == "COLON" or len(current) == 1 or current[-2].type == "COLON"
        is_row = is_constraint(leading_label(line, text, set())[1], is_named=True)
        return is_bare and not has(line, GOALS) and not is_row
    if last in _UNFINISHED or first in RELATIONS | {"ARROW"}:
        return True
    if last in RELATIONS:
        return not has(line, COMPLETE)
    if last in ("COMMA", "AND"):
        return not complete and not objective
    if first == "PLUS" and complete and not objective and not states:
        raise OffsetError(
            "this line may continue the constraint above it or begin a new one",
            start(line[0]),
            "To continue a line, end it with its + or −.",
        )
    return first in SIGNS and (not states if objective else not complete)
