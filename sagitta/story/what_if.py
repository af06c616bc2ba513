"""What player/js/drag/what-if.js needs to move one right-hand side or cost by itself."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from math import inf
from typing import Any

from sagitta.engine.parametric import MOST_SECONDS, Parameter, Piece, Stretch, pieces
from sagitta.engine.run import Run
from sagitta.engine.sensitivity import likely_basis
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.model.slacks import main_rows
from sagitta.story.picture.live import MOST_ROWS, live_model
from sagitta.story.picture.projection import Projection
from sagitta.story.schema import Table, TableRow
from sagitta.story.tables import sensitivity_report
from sagitta.story.tables.statement import brief_constraint
from sagitta.story.text.book_names import Names, names_in, symbols_for
from sagitta.story.text.tree import (
    SHOWN_ENTRIES,
    Text,
    badge,
    cell,
    commas,
    linear,
    plain,
    say,
    variable,
)
from sagitta.verify.budget import Budget, TooMuchWorkError
from sagitta.verify.rationals import exact, fraction
from sagitta.verify.verdict import has_exact_data

MOST_LISTED = 200  # of each kind
MOST_STRETCHES = 1_000
# What is worked out unasked: for a file, and with the first request of a player.
AT_ONCE, SECONDS_EACH, STRETCHES_AT_ONCE = 40, 0.1, 400
LARGEST = 10**300


def key_of(parameter: Parameter) -> str:
    """Gives a number's key, such as rhs:2."""
    return f"{parameter.kind}:{parameter.of + 1}"


def offered(run: Run) -> dict[str, Parameter]:
    """Lists the numbers that What if can move, first those with a price and the costs."""
    problem, tight = run.problem, dict.fromkeys(likely_basis(run))
    rows = sorted(main_rows(problem), key=lambda j: j not in tight)[:MOST_LISTED]
    found = [Parameter("rhs", j) for j in rows]
    found[AT_ONCE // 2 : AT_ONCE // 2] = [
        Parameter("cost", i) for i in range(min(problem.n, MOST_LISTED))
    ]
    return {key_of(parameter): parameter for parameter in found}


def what_ifs(
    run: Run, wanted: str | None = None, stopped: Callable[[], str | None] = lambda: None
) -> dict[str, Any]:
    """Works out What if's curves. One that is `wanted` is worked out whatever it takes."""
    with symbols_for(run.problem, run.notation.names):
        return _what_ifs(run, wanted, stopped)


def _what_ifs(run: Run, wanted: str | None, stopped: Callable[[], str | None]) -> dict[str, Any]:
    """Works out the curves of as many numbers as there is time for."""
    problem, parameters, near = run.problem, offered(run), likely_basis(run)
    projection = Projection(problem, [run.settings])
    curves: dict[str, Any] = {}
    room = STRETCHES_AT_ONCE
    for key, parameter in list(parameters.items())[:AT_ONCE]:
        with suppress(TooMuchWorkError):
            curves[key] = _curve(
                run,
                parameter,
                pieces(problem, parameter, near, Budget(SECONDS_EACH, stopped)),
                projection,
            )
        room -= len(curves[key]["stretches"]) if key in curves else STRETCHES_AT_ONCE // 3
        if room < 0:
            break
    if (
        wanted is not None
        and (key := wanted if wanted in parameters else next(iter(parameters))) not in curves
    ):
        try:
            found = pieces(problem, parameters[key], near, Budget(MOST_SECONDS, stopped))
            curves[key] = _curve(run, parameters[key], found, projection)
        except InputError as error:
            curves[key] = {"refusal": f"No plot: {error.cause}."}
    listed = {key: p for key, p in parameters.items() if wanted is not None or key in curves}
    seen = projection.problem
    return {
        "first": next(iter(listed), ""),
        "parameters": [
            {"key": key, "kind": p.kind, "name": _in_a_menu(problem, p)}
            for key, p in sorted(
                listed.items(), key=lambda pair: (pair[1].kind == "cost", pair[1].of)
            )
        ],
        "curves": curves,
        "model": live_model(seen) if seen.m <= MOST_ROWS.get(seen.n, -1) else None,
    }


def short_name(problem: Problem, parameter: Parameter) -> str:
    """Names a cost or a right-hand side briefly."""
    if parameter.kind == "cost":
        return plain(cell(variable(problem.variables[parameter.of])))
    j = parameter.of
    return problem.constraints[j].name or f"{j + 1}: {brief_constraint(problem, j)}"


def _in_a_menu(problem: Problem, parameter: Parameter) -> str:
    """Names a cost or a right-hand side for the menu."""
    return (_axis if parameter.kind == "cost" else short_name)(problem, parameter)


def in_words(problem: Problem, parameter: Parameter) -> Text:
    """Names a cost or a right-hand side in a sentence."""
    if parameter.kind == "rhs":
        return sensitivity_report.resource(problem, parameter.of)
    return say("the coefficient of {x}", x=variable(problem.variables[parameter.of]))


def _axis(problem: Problem, parameter: Parameter) -> str:
    """Names a cost or a right-hand side on an axis."""
    if parameter.kind == "cost":
        return f"coefficient of {short_name(problem, parameter)}"
    return (
        problem.constraints[parameter.of].name
        or f"right-hand side of constraint {parameter.of + 1}"
    )


def _curve(
    run: Run, parameter: Parameter, found: Sequence[Piece], projection: Projection
) -> dict[str, Any]:
    """Gives the optimum as one number moves, with its sentences and its table."""
    problem, now = run.problem, fraction(exact(parameter.value_in(run.problem)))
    stretches = [(k, each) for k, piece in enumerate(found) for each in piece.stretches]
    numbers: list[Any] = [
        v
        for _, s in stretches
        for v in (s.end or 0, *(s.line or ()), *(v for pair in s.x for v in pair))
    ]
    if len(stretches) > MOST_STRETCHES:
        raise TooMuchWorkError(
            f"there are {len(stretches):,} bases, and the limit is {MOST_STRETCHES:,}"
        )
    if any(v and not 1 / LARGEST < abs(v) < LARGEST for v in (now, *numbers)):
        raise TooMuchWorkError("its numbers are too large or too small to plot")
    return {
        "name": in_words(problem, parameter),
        "axis": _axis(problem, parameter),
        "best": "maximum" if problem.sense == "max" else "minimum",
        "slope": "price" if parameter.kind == "rhs" else "slope",
        "now": str(now),
        "moves": _moves(parameter, projection),
        "kept": projection.kept[:SHOWN_ENTRIES],
        "n": problem.n,
        "stretches": [
            _stretch(each, k, max(SHOWN_ENTRIES, *projection.kept[:3]) + 1) for k, each in stretches
        ],
        "sentences": [
            [_sentence(problem, parameter, piece, is_near=near) for near in (False, True)]
            for piece in found
        ],
        "breakpoints": [
            sentence_at(problem, parameter, pair, end)
            for pair in pairwise(found)
            if (end := pair[0].whole.end) is not None
        ],
        "ends": [None if each.whole.end is None else str(each.whole.end) for each in found],
        "table": pieces_table(problem, parameter, found, names_in(run)),
    }


def _moves(parameter: Parameter, projection: Projection) -> dict[str, int] | None:
    """Says which cost or boundary moves in the picture, if it is there."""
    kind, k = parameter
    if kind == "cost":
        return {"cost": projection.kept.index(k)} if k in projection.kept else None
    return {"row": projection.slacks[k].sign_constraint if k in projection.slacks else k}


def _stretch(stretch: Stretch, piece: int, variables: int) -> dict[str, Any]:
    """Gives one stretch of the curve, with one basis, for the player."""
    start, end = (None if v is None else str(v) for v in (stretch.start, stretch.end))
    return {
        "from": start,
        "to": end,
        "status": stretch.status,
        "piece": piece,
        "line": stretch.line and list(map(str, stretch.line)),
        "x": [list(map(str, pair)) for pair in stretch.x[:variables]],
        "working": [j + 1 for j in stretch.working[: SHOWN_ENTRIES + 1]],
    }


def _ends(stretch: Stretch) -> tuple[Fraction | float, Fraction | float]:
    """Gives a stretch's ends, with infinities where it has none."""
    return (
        -inf if stretch.start is None else stretch.start,
        inf if stretch.end is None else stretch.end,
    )


def sentence_at(
    problem: Problem, parameter: Parameter, found: Sequence[Piece], t: Fraction
) -> Text:
    """Says what holds where the number is t. At a breakpoint, that is one thing on each side."""
    piece = piece_at(found, t)
    start, end = _ends(piece.whole)
    text = _sentence(problem, parameter, piece, is_near=end < t + 1)
    if not piece.whole.line or start == end or start < t < end:
        return text
    if parameter.kind == "cost":
        return sensitivity_report.plan_stays(problem, parameter.of, start, end, is_tied=True)
    if t == end:
        text = ["Any more of ", *in_words(problem, parameter), " leaves no feasible point."]
    below = _pieces_holding(found, t)[0].whole
    if below.line is None:
        return [*text, " Any less of it leaves no feasible point."]
    return text + sensitivity_report.going_down(problem, below.line[1], _ends(below)[0])


def _sentence(problem: Problem, parameter: Parameter, piece: Piece, *, is_near: bool) -> Text:
    """Says what holds inside a piece. `is_near` means that the number is within 1 of its end."""
    whole = piece.whole
    start, end = _ends(whole)
    if start == end:
        return ["Only this value has an optimum." if whole.line else "Only this value is feasible."]
    if whole.line and parameter.kind == "rhs":
        return sensitivity_report.one_more(
            problem, parameter.of, whole.line[1], end, is_near=is_near and end != inf
        )
    if whole.line:
        return sensitivity_report.plan_stays(problem, parameter.of, start, end)
    owns_ends = parameter.kind == "rhs" and whole.status == "unbounded"
    if -start == end == inf:
        span = "Whatever its value"
    elif start == -inf:
        span = "While it is {end} or less" if owns_ends else "While it is less than {end}"
    elif end == inf:
        span = "While it is {start} or more" if owns_ends else "While it is more than {start}"
    else:
        span = "While it is from {start} to {end}"
    return say(f"{span}, the problem is {whole.status}.", start=start, end=end)


def piece_at(found: Sequence[Piece], t: Fraction) -> Piece:
    """Finds the piece that holds t. At a breakpoint, the one ahead, unless it has no optimum."""
    return max(reversed(_pieces_holding(found, t)), key=lambda piece: _precedence(piece.whole))


def _pieces_holding(found: Sequence[Piece], t: Fraction) -> list[Piece]:
    """Lists the pieces whose range holds t."""
    return [piece for piece in found if _ends(piece.whole)[0] <= t <= _ends(piece.whole)[1]]


def _precedence(stretch: Stretch) -> int:
    """Ranks the stretches that share an end: an optimum first, and then feasibility."""
    return ("infeasible", "unbounded", "optimal").index(stretch.status)


def pieces_table(
    problem: Problem, parameter: Parameter, found: Sequence[Piece], names: Names
) -> Table:
    """Makes the table of the curve, with a row for each basis."""
    t = ("i", next(letter for letter in "tθτT" if letter not in problem.variables))
    lists_variables = len(main_rows(problem)) <= SHOWN_ENTRIES
    rows: list[TableRow] = []
    for each in (stretch for piece in found for stretch in piece.stretches):
        optimum: Text = (
            cell(linear([(each.line[0], None), (each.line[1], t)])) if each.line else [each.status]
        )
        basic = [commas(names.basic(each.working)) if each.line else []] if lists_variables else []
        rows.append(
            {
                "cells": [
                    *map(cell, _ends(each)),
                    optimum,
                    commas(list(map(badge, each.working))),
                    *basic,
                ]
            }
        )
    note: Text = (
        [] if has_exact_data(problem) else ["The data are rounded, and so are these numbers."]
    )
    headings = ["from", "to", "optimum", "tight", "basic"][: 5 if lists_variables else 4]
    return {
        "title": say("{t} stands for {name}", t=t, name=in_words(problem, parameter)),
        "head": [[heading] for heading in headings],
        "rows": rows,
        "note": note,
    }
