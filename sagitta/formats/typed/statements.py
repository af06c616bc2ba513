"""Where one statement ends and the next begins: line breaks, commas and keywords."""

import re
from collections.abc import Iterator
from itertools import groupby, takewhile

from lark import Token

from sagitta.formats.draft import ProblemDraft
from sagitta.formats.keywords import means
from sagitta.formats.reading import OffsetError, shown
from sagitta.formats.typed.labels import leading_label, trailing_label
from sagitta.formats.typed.lines import logical_lines
from sagitta.formats.typed.parts import (
    COMPLETE,
    DECLARATIONS,
    GOALS,
    HEADING,
    NAMES,
    RELATIONS,
    SIGNS,
    Quantifier,
    Statement,
    Tokens,
    has,
    is_objective,
)
from sagitta.formats.typed.tokens import WIDE_SPACE, end, retyped, start

_LISTS = ("COMMA", "AND")
_SPACED = re.compile(r"[1-9][0-9]{0,2}(?: [0-9]{3})+(?:[.,][0-9]+)?")


def statements(
    lines: list[Tokens],
    clauses: dict[int, Quantifier],
    text: str,
    variables: set[str],
    draft: ProblemDraft,
) -> list[Statement]:
    """Splits lines into statements with their labels. `text` is what was tokenized."""
    found = []
    for line in logical_lines(lines, text, variables):
        quantifier = next((clauses[start(t)] for t in line if t.type == "CLAUSE"), None)
        for piece in _pieces([t for t in line if t.type != "CLAUSE"], text, draft):
            label, piece = leading_label(piece, text, variables)
            comment, piece = trailing_label(piece, text, variables)
            if not comment:  # x ≤ 4 (wood) (2)
                comment, piece = trailing_label(piece, text, variables)
            if len(piece) > 2 and HEADING.fullmatch(piece[0]) and has(piece, COMPLETE):
                piece = piece[piece[1].type in NAMES :]  # var x >= 0
            if piece := _without_end_punctuation(piece):
                found.append(Statement(_with_thousands(piece, draft), label or comment, quantifier))
    return found


def _with_thousands(piece: Tokens, draft: ProblemDraft) -> Tokens:
    """Joins 2 500 into one number, now that no constraint can end between its halves."""
    joined = piece[:1]
    for token in piece[1:]:
        last = joined[-1]
        is_next = last.type == token.type == "NUMBER" and end(last) + 1 == start(token)
        if is_next and _SPACED.fullmatch(spelling := f"{last} {token}"):
            joined[-1] = Token("NUMBER", spelling, start(last), end_pos=end(token))
            draft.note("A space between digits, as in 2 500, is taken to separate thousands.")
        else:
            joined.append(token)
    return joined


def _pieces(line: Tokens, text: str, draft: ProblemDraft) -> Iterator[Tokens]:
    """Splits a line at each comma or “and” that follows a whole statement."""
    piece: Tokens = []
    complete, depth = False, 0
    line = _with_hidden_commas(line, text, draft)
    for i, token in enumerate(line):
        depth = max(depth + (token.type == "OPEN") - (token.type == "CLOSE"), 0)
        if token.type in _LISTS and not depth:
            if complete and not _list_goes_on(piece, line[i + 1 : i + 3], draft):
                yield piece
                piece, complete = [], False
            elif piece and piece[-1].type != "COMMA":
                piece.append(retyped(token, "COMMA"))
            continue
        if token.type == "COLON" and is_objective(piece[:1]) and has(piece[-9:], SIGNS):
            yield piece  # max x + y: x ≤ 4
            piece, complete = [], False
            continue
        is_added = token.type in DECLARATIONS and complete and not depth  # x ≥ 0 integer
        if is_added and not is_objective(piece[:3]) and piece[-1].type not in DECLARATIONS:
            yield piece
            piece = []
        leads_a_list = not piece and token.type in DECLARATIONS and i + 1 < len(line)
        if leads_a_list and line[i + 1].type not in _LISTS:
            complete = False
        elif token.type in COMPLETE | GOALS and not depth:
            complete = True
        elif token.type == "COLON" and not is_objective(piece[:1]):
            complete = False
        piece.append(token)
    yield piece


def _list_goes_on(piece: Tokens, ahead: Tokens, draft: ProblemDraft) -> bool:
    """Tells whether a comma is inside a list of variables that follows a number: 0 ≤ x, y ≤ 4."""
    if not ahead or ahead[0].type not in NAMES | {"DOTS"} or piece[-1].type not in NAMES | {"DOTS"}:
        return False
    head = next((i for i, token in enumerate(piece[:6]) if token.type in RELATIONS), None)
    if head is None or has(piece[:head], NAMES) or piece[head + 1].type not in NAMES:
        return False
    if len(piece) > head + 2 and piece[-2].type != "COMMA":
        return False
    if len(ahead) == 1 or ahead[1].type in (*_LISTS, "STOP"):
        return True
    if ahead[1] == piece[head]:
        draft.note("In a list between two bounds, as in 0 ≤ x, y ≤ 4, both apply to each variable.")
    return ahead[1] == piece[head]


def _with_hidden_commas(line: Tokens, text: str, draft: ProblemDraft) -> Tokens:
    """Finds the breaks in `x<=4,2x+y<=6`, `x >= 0  y >= 0` and `x1 y x2` or `x et y`."""
    line = list(line)
    for i in range(1, len(line) - 1):
        before, word, after = line[i - 1 : i + 2]
        if word.type != "NAME" or not means(word, "and"):
            continue
        if len(word) > 1 and before.type in NAMES | {"NUMBER"} and after.type in NAMES | {"NUMBER"}:
            line[i] = retyped(word, "AND")
        elif after.type in NAMES | DECLARATIONS - {"FREE"}:
            is_bound = i > 1 and line[i - 2].type in RELATIONS and end(before) < start(word)
            is_list = before.type in NAMES and (after == "y" or min(len(before), len(after)) > 1)
            if is_list or (before.type == "NUMBER" and is_bound):
                line[i] = retyped(word, "AND")
    runs = [list(run) for _, run in groupby(line, lambda token: token.type in RELATIONS)]
    result: Tokens = []
    for i, run in enumerate(runs):
        between_relations = 2 <= i < len(runs) - 1 and run[0].type not in RELATIONS
        if between_relations:
            left = list(takewhile(lambda token: token.type not in _LISTS, reversed(runs[i - 2])))
            if has(left, NAMES) and not has(left, GOALS) and not has(run, {*_LISTS, "COLON"}):
                run = runs[i] = _split_after_number(run, text, draft)
            elif has(left, NAMES) and runs[i + 2 : i + 3] and runs[i + 2][0] == "0":
                run = runs[i] = _split_before_signs(run, left, text, draft)
        result += run
    return result


def _last_of_number(run: Tokens) -> int | None:
    """Finds where the number ends that some tokens begin with, such as −7/2."""
    i = 1 if run[0].type in SIGNS else 0
    if [token.type for token in run[i : i + 3]] == ["NUMBER", "OVER", "NUMBER"]:
        i += 2
    return i if has(run[i : i + 1], {"NUMBER"}) else None


def _split_before_signs(run: Tokens, left: Tokens, text: str, draft: ProblemDraft) -> Tokens:
    """Splits the 4 of `x + y ≤ 4 x, y ≥ 0` from the list after it, unless it may multiply x."""
    if (i := _last_of_number(run)) is None or not has(run[i + 2 : i + 3], _LISTS):
        return run
    number, name, *rest = run[i:]
    gap = text[end(number) : start(name)] if name.type == "NAME" and name not in rest else ""
    if len(gap) > 1 or (gap and name in left):
        return [*run[:i], number, retyped(number, "COMMA"), name, *rest]
    if gap:
        cause = f"{number} is ambiguous here: it may end a constraint, or multiply {shown(name)}"
        draft.doubt(cause, start(number), "Put a semicolon after it, or no space.")
    return run


def _split_after_number(run: Tokens, text: str, draft: ProblemDraft) -> Tokens:
    """Splits what lies between two relations, if it is one right side and the next left side."""
    if (i := _last_of_number(run)) is None:
        return run
    number = run[i]
    if re.fullmatch(r"[^,]+,(?!0\d)[^,]+", number):
        left, right = number.split(",")
        middle = start(number) + len(left)
        draft.note(f"The comma in {shown(number)} is taken to separate two constraints.")
        halves = [
            Token("NUMBER", left, start(number), end_pos=middle),
            Token("COMMA", ",", middle, end_pos=middle + 1),
            Token("NUMBER", right, middle + 1, end_pos=end(number)),
        ]
        return [*run[:i], *halves, *run[i + 1 :]]
    gap = text[end(number) : start(run[i + 1])] if i + 1 < len(run) else ""
    if gap and run[i + 1].value in ("or", "o"):
        raise OffsetError(
            "not linear: either-or constraints",
            start(run[i + 1]),
            "Solve one problem for each.",
            code="not-linear",
        )
    if not gap or run[i + 1].type not in NAMES | SIGNS | {"NUMBER"}:
        return run
    is_name = run[i + 1].type in NAMES
    if WIDE_SPACE in gap or run[i + 1].type == "NUMBER" or (number == "0" and is_name):
        return [*run[: i + 1], retyped(number, "COMMA"), *run[i + 1 :]]
    raise OffsetError(
        "this is ambiguous: it may be two constraints or one double inequality",
        start(run[i + 1]),
        "Put each constraint on a line of its own, or a comma between them.",
    )


def _without_end_punctuation(piece: Tokens) -> Tokens:
    """Drops the full stops and commas that end a statement."""
    last = len(piece)
    while last and piece[last - 1].type in ("STOP", "COMMA"):
        last -= 1
    return piece[:last]
