"""Your turn: the whole tableau after a pivot, with what each cell follows from."""

from fractions import Fraction

from sagitta.engine.record import Detail
from sagitta.methods.simplex.written.goals import ObjectiveRow
from sagitta.methods.simplex.written.layout import PRICES, Layout
from sagitta.methods.simplex.written.view import Column, Line, TableauView
from sagitta.methods.simplex.written.with_m import WithM
from sagitta.methods.simplex.written.writer import TableauWriter
from sagitta.model.numbers import Number, as_fraction
from sagitta.story.schema import Answer, Cell, Question, Way
from sagitta.story.text.tree import Node, Text, say

MOST_ROWS, MOST_COLUMNS = 6, 12
# The player reads M as this, and so needs no algebra.
HUGE = 10**40 + 121

Place = tuple[Line | str, Column]


def next_tableau(writer: TableauWriter, detail: Detail) -> list[Question]:
    """Asks for the whole next tableau, unless it is too large or is not in fractions."""
    view, layout = writer.after(detail), writer.layout
    fits = view.is_whole and len(view.rows) <= MOST_ROWS and len(view.columns) <= MOST_COLUMNS
    numbers = (detail.before.dictionary.table, view.dictionary.table)
    if not (fits and all(isinstance(v, Fraction | int) for table in numbers for v in table.flat)):
        return []
    places: dict[Place, int] = {}

    def blank(line: Line | str, column: Column) -> Node:
        return ("blank", places.setdefault((line, column), len(places)))

    table = layout.to_fill(view, blank) | {"title": [], "note": []}
    for row in table["rows"]:
        row.pop("turn", None)
        row.pop("constraint", None)
    cells = [_cell(layout, view, place, places) for place in places]
    noun = say("$B⁻¹$ and $x_B$") if layout.noun == "inverse" else [layout.noun]
    return [
        {
            "topic": f"the next {layout.noun}",
            "prompt": say(
                "{into} enters and {out} leaves. Fill in the new {noun}.",
                noun=noun,
                **_swap(layout, view),
            ),
            "hints": _hints(layout, view, [line for line, _ in places]),
            "grid": {
                "table": table,
                "before": layout.as_it_was(view.before)[:1] if view.before else [],
                "cells": cells,
                "huge": {writer.names.huge: str(HUGE)} if view.goal.huge else {},
            },
        }
    ]


def _cell(layout: Layout, view: TableauView, place: Place, places: dict[Place, int]) -> Cell:
    """Gives one cell's right answer, and the ways to work it out from the student's other cells."""
    before, (line, column) = view.before, place
    assert before is not None
    lines = list(dict.fromkeys(each for each, _ in places))
    ways: list[Way] = []
    if isinstance(line, str):
        value = layout.price(view, view.goal, column)
        sign = 1 if column is None else -layout.column_sign
        ways.append(_priced(view, column, places, sign, view.goal.offset if column is None else 0))
    else:
        value = layout.number(view, line, column)
    cell: Cell = {
        "key": _key(layout, view, place),
        "answer": _answer(value),
        "row": lines.index(line),
        "ways": ways,
    }
    if isinstance(line, str):
        return cell
    lead = places[before.pivot_row, column]
    if line != before.pivot_row:
        old, factor = layout.number(before, line, column), layout.factor(before, line)
        ways.append(_from_cells(old, [(factor, lead)]))
    cell["lead"] = lead
    if column == before.entering:
        cell["known"] = True
    if isinstance(line, ObjectiveRow):
        given = line.offset if column is None else line.cost(view.dictionary, column)
        given = given * layout.signs(line, column)
        ways.append(_priced(view, column, places, layout.goal_sign, given))
        if (PRICES, column) in places:
            ways.append(_from_cells(given, [(layout.goal_sign, places[PRICES, column])]))
    return cell


def _key(layout: Layout, view: TableauView, place: Place) -> str:
    """Names a cell alike in every book and layout in which it holds the same number."""
    line, column = place
    if isinstance(line, str):
        return f"{line} {column} {view.goal.sign}"
    if isinstance(line, ObjectiveRow):
        return f"goal {column} {line.sign * layout.signs(line, column)}"
    return f"{line} {column} {layout.signs(line, column)}"


def _priced(
    view: TableauView, column: Column, places: dict[Place, int], sign: int, given: Number
) -> Way:
    """Works a price out from the student's own column, each entry at its basic variable's cost."""
    costs = [view.goal.cost(view.dictionary, view.dictionary.basic[row]) for row in view.rows]
    return _from_cells(
        given,
        [(c * sign, places[row, column]) for row, c in zip(view.rows, costs, strict=True) if c],
    )


def _from_cells(constant: Number, terms: list[tuple[Number, int]]) -> Way:
    """Describes a cell as a constant plus multiples of other cells."""
    return {"constant": str(_exact(constant)), "terms": [(str(_exact(k)), i) for k, i in terms]}


def _answer(value: Number | WithM) -> Answer:
    """Writes a right answer for the player, with its multiple of M apart."""
    if isinstance(value, WithM):
        return {"value": str(as_fraction(value.rest)), "m": str(as_fraction(value.m))}
    return {"value": str(as_fraction(value))}


def _exact(value: Number) -> Fraction:
    """Gives a value as a fraction, with a huge number for M."""
    return as_fraction(value.rest + value.m * HUGE if isinstance(value, WithM) else value)


def _swap(layout: Layout, view: TableauView) -> dict[str, Node]:
    """Gives the names of the entering and leaving variables."""
    before = view.before
    assert before is not None and before.entering is not None and before.leaving is not None
    return {"into": layout.name(view, before.entering), "out": layout.name(view, before.leaving)}


def _hints(layout: Layout, view: TableauView, lines: list[Line | str]) -> list[Text]:
    """Gives hints on how to make the pivot."""
    before, values = view.before, _swap(layout, view)
    assert before is not None
    if layout.column_sign > 0:
        return [
            say("Solve the row of {out} for {into}.", **values),
            say("Put that in place of {into} in every other row, and collect terms.", **values),
        ]
    others = [e for e in dict.fromkeys(lines) if not isinstance(e, str) and e != before.pivot_row]
    changed = [layout.operation(view, line) for line in others if layout.factor(before, line)]
    first = say("Start with the pivot row: {how}.", how=layout.operation(view, before.pivot_row))
    rest = [part for operation in changed for part in (",  ", *operation)][1:]
    return [
        first,
        say("Then, with that new row: {how}.", how=rest) if rest else ["The other rows stay."],
    ]
