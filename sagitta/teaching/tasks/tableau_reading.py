"""A student's tableau against one that is expected: its slips, and the numbers to go on from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from sagitta.teaching.tasks.given import Given
from sagitta.teaching.tasks.tableau import Line, Tableau, less
from sagitta.teaching.tasks.tableau_form import GOAL

Cells = Mapping[int, Mapping[int, Given]]  # by row and column


class Slip(NamedTuple):
    row: int
    column: int
    expected: Fraction
    typed: Fraction | None
    spoils_the_row: bool = False


class Reading(NamedTuple):
    slips: list[Slip]
    own: Tableau  # with what is rounded made exact again
    raw: Tableau  # as it was typed


def read_tableau(cells: Cells, before: Tableau | None, expected: Tableau) -> Reading:
    """The pivot row comes first, since the others may be made with the student's own."""
    rows, raw, slips = list(expected.rows), list(expected.rows), []
    lead = next((k for k, v in enumerate(expected.basic) if before and v not in before.basic), None)
    for k in (*sorted(range(len(rows)), key=lambda k: k != lead), GOAL):
        true = expected.goal if k == GOAL else expected.rows[k]
        options, multiples, known = [true], [true], None
        if before and lead is not None and k != lead:
            old, known = before.goal if k == GOAL else before.rows[k], expected.basic[lead]
            options += [less(old, old[known], each[lead]) for each in (rows, raw)]
            multiples = [rows[lead], expected.rows[lead]]
        if k == GOAL:
            options += [expected.priced(expected.costs, each) for each in (rows, raw)]
            multiples += [less(true, Fraction(1), expected.costs), *rows] * (before is None)
        line, found = _read_line(cells[k], k, options, multiples, known)
        as_typed = list(line)
        for v, typed in cells[k].items():
            as_typed[v] = line[v] if typed.value is None else typed.value
        slips += found
        if k != GOAL:
            rows[k], raw[k] = line, tuple(as_typed)
    own = replace(expected, rows=tuple(rows), goal=line)
    return Reading(slips, own, replace(expected, rows=tuple(raw), goal=tuple(as_typed)))


def _read_line(
    cells: Mapping[int, Given],
    row: int,
    options: list[Line],
    multiples: list[Line],
    known: int | None,
) -> tuple[Line, list[Slip]]:
    """A row that is off by some multiple of one of `multiples` has one slip.

    The cell under `known` may be right without any working.
    """
    line, slips = list(options[0]), []
    for v, typed in cells.items():
        if (match := typed.among(each[v] for each in options)) is not None:
            line[v] = match
        else:
            slips.append(Slip(row, v, options[0][v], typed.value))
            line[v] = line[v] if typed.value is None else typed.value
    if slips[1:] and all(typed.value is not None for typed in cells.values()):
        worked = [v for v in cells if v != known or line[v] != options[0][v]]
        for option in options:
            off = [line[v] - option[v] for v in worked]
            if any(line) and any(
                _is_multiple(off, [each[v] for v in worked]) for each in multiples
            ):
                return tuple(line), [slips[0]._replace(spoils_the_row=True)]
    return tuple(line), slips


def _is_multiple(values: list[Fraction], of: list[Fraction]) -> bool:
    factors = {v / w if w else None for v, w in zip(values, of, strict=True) if v or w}
    return len(factors) == 1 and None not in factors
