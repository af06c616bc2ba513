"""A student's tableau against one that is expected: its slips, and the numbers to go on from."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from sagitta.teaching.answers.marker import ParsedAnswer
from sagitta.teaching.tasks.tableau import Line, Tableau, less
from sagitta.teaching.tasks.tableau_form import GOAL

_FEW_SLIPS = 2  # so few are slips, however much they spoil

Cells = Mapping[int, Mapping[int, ParsedAnswer]]  # by row and column


class Slip(NamedTuple):
    """A cell that differs from what the work before it gives."""

    row: int
    column: int
    expected: Fraction
    typed: Fraction | None
    spoils_the_row: bool = False


class Reading(NamedTuple):
    """A student's tableau as read: its slips, and the numbers to go on from."""

    slips: list[Slip]
    own: Tableau  # with what is rounded made exact again
    raw: Tableau  # as it was typed
    is_worked: bool  # for this problem, and not copied or invented
    before: Tableau | None  # from which a pivot made it


def read_tableau(
    cells: Cells, before: Tableau | None, expected: Tableau, *, follows_work: bool
) -> Reading:
    """Reads a student's tableau, the pivot row first, since the others may be made with it."""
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
            if before is None:
                multiples += [less(true, Fraction(1), expected.costs), *rows]
                # A basic variable's cost that is copied wrongly shows in every other column.
                multiples += [
                    (*row[:v], Fraction(0), *row[v + 1 :])
                    for v, row in zip(expected.basic, rows, strict=True)
                ]
        line, found = _read_line(cells[k], k, options, multiples, known)
        as_typed = list(line)
        for v, typed in cells[k].items():
            as_typed[v] = line[v] if typed.value is None else typed.value
        slips += found
        if k != GOAL:
            rows[k], raw[k] = line, tuple(as_typed)
    own = replace(expected, rows=tuple(rows), goal=line)
    is_worked = _is_worked(cells, slips, before, expected, follows_work)
    return Reading(
        slips, own, replace(expected, rows=tuple(raw), goal=tuple(as_typed)), is_worked, before
    )


def _entry(tableau: Tableau, row: int, column: int) -> Fraction:
    """Gives one entry of a tableau."""
    return (tableau.goal if row == GOAL else tableau.rows[row])[column]


def _is_worked(
    cells: Cells, slips: list[Slip], before: Tableau | None, expected: Tableau, follows_work: bool
) -> bool:
    """Tells whether a tableau is the student's own work.

    A pivot needs some cell to be worked out.
    """
    pivoted = _pivoted(cells, slips, before, expected) if before else []
    if before and not any(pivoted):
        return False
    # With two rows, the right-hand sides may be all that a classmate's problem differs in.
    wrong_values = sum(slip.column == GOAL != slip.row for slip in slips)
    has_a_value = wrong_values < max(2, len(expected.rows))
    if len(slips) <= _FEW_SLIPS and (follows_work or has_a_value):
        return True
    is_mostly_right = 2 * sum(pivoted) > len(pivoted) if before else _is_set_up(cells, expected)
    return is_mostly_right and _has_its_values(cells, slips)


def _has_its_values(cells: Cells, slips: list[Slip]) -> bool:
    """Tells whether half of the right-hand sides are right, signs apart.

    Classmates' problems share many small coefficients, and differ most in these.
    """
    wrong = [s for s in slips if s.column == GOAL != s.row and s.typed != -s.expected]
    return 2 * len(wrong) < len(cells)


def _is_set_up(cells: Cells, expected: Tableau) -> bool:
    """Tells whether a phase's first tableau has two thirds of its numbers, signs apart."""
    n = len(expected.small.c)
    # At the very start, the columns of the slacks are the same for a whole class.
    columns = expected.nonbasic if min(expected.basic) < n else range(n)
    agree = [
        row[v].among([value, -value]) is not None
        for k, row in cells.items()
        for v in (*columns, GOAL)
        if (value := _entry(expected, k, v)) or row[v].value
    ]
    return 3 * sum(agree) >= 2 * len(agree)


def _pivoted(cells: Cells, slips: list[Slip], before: Tableau, expected: Tableau) -> list[bool]:
    """Tells, for each cell that the pivot changes, whether it was worked out at all."""
    wrong = {(slip.row, slip.column) for slip in slips if not slip.spoils_the_row}
    return [
        (k, v) not in wrong and not typed.fits(old)
        for k, row in cells.items()
        for v, typed in row.items()
        if v not in expected.basic and (old := _entry(before, k, v)) != _entry(expected, k, v)
    ]


def _read_line(
    cells: Mapping[int, ParsedAnswer],
    row: int,
    options: list[Line],
    multiples: list[Line],
    known: int | None,
) -> tuple[Line, list[Slip]]:
    """Reads a row. One that is off by some multiple of one of `multiples` has one slip."""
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
            if any(typed.value for typed in cells.values()) and any(
                _is_multiple(off, [each[v] for v in worked]) for each in multiples
            ):
                return tuple(line), [slips[0]._replace(spoils_the_row=True)]
    return tuple(line), slips


def _is_multiple(values: list[Fraction], of: list[Fraction]) -> bool:
    """Tells whether one row is a multiple of another."""
    factors = {v / w if w else None for v, w in zip(values, of, strict=True) if v or w}
    return len(factors) == 1 and None not in factors
