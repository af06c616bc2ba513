"""A simplex dictionary as a table, and the same numbers as a tableau."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from sagitta.engine.moves import Move, Snapshot
from sagitta.methods.simplex.dictionary import ARTIFICIAL_ROW, OBJECTIVE_ROW, Dictionary
from sagitta.model.problem import Number, Problem
from sagitta.story import scores
from sagitta.story.model import Row, Table
from sagitta.story.text import Node, Text, cell, formula, indexed, say, term, variable

SHOWN_ROWS = 9
SHOWN_COLUMNS = 7
SHOWN_DECIMALS = 4  # columns, since decimals are wider than fractions


class Dictionaries:
    """Writes a run's dictionaries in the user's names, with z in the user's sense."""

    def __init__(self, problem: Problem, *, on_dual: bool) -> None:
        self.problem, self.on_dual = problem, on_dual
        self._marked: tuple[Move | None, list[Table]] = None, []
        # The dictionary minimises. Shown, z is bᵀy on the dual, and otherwise the user's objective.
        self.sign = -1 if self.on_dual else self.problem.sign
        self.constant = 0 if self.on_dual else self.problem.constant
        taken = {n.rstrip("_0123456789") for n in self.problem.variables}
        self._letters = {
            role: next((letter for letter in letters if letter not in taken), letters[-1])
            for role, letters in {"slack": "sσ", "artificial": "tτ", "z": "zζ", "w": "wω"}.items()
        } | {"multiplier": "y"}

    def name(self, dictionary: Dictionary, number: int) -> Node:
        column = dictionary.variables[number]
        if column.role != "user":
            return indexed(self._letters[column.role], column.index)
        symbol = variable(self.problem.variables[column.index])
        return ("row", symbol, ("o", "′")) if column.negated else symbol

    def goal(self, state: Snapshot) -> Node:
        if self.on_dual and state.phase != "phase-1":
            return formula("bᵀy")
        return ("i", self._letters["w" if state.phase == "phase-1" else "z"])

    def goal_row(self, state: Snapshot) -> list[Number]:
        """The coefficients of w in phase 1 and of z after it, then the value."""
        table = _of(state).table
        if state.phase == "phase-1":
            return list(table[ARTIFICIAL_ROW])
        row = list(self.sign * table[OBJECTIVE_ROW])
        return [*row[:-1], row[-1] + self.constant]

    def now(self, state: Snapshot, move: Move | None) -> list[Table]:
        """The dictionary and the tableau, with the coming pivot marked if there is one."""
        tables = self._tables(state, move)
        if move is not None:
            self._marked = move, tables
        return tables

    def before(self, state: Snapshot, move: Move) -> list[Table]:
        """The same, once the pivot is made. The beat before has usually just written them."""
        marked, tables = self._marked
        tables = tables if marked is move else self._tables(state, move)
        return [table | {"title": _title(table["layout"], "before")} for table in tables]

    def _tables(self, state: Snapshot, move: Move | None) -> list[Table]:
        dictionary = _of(state)
        entering = move.choice.winner if move and move.choice else None
        leaving = move.ratio.winner if move and move.ratio else None
        real = [v for v in dictionary.nonbasic if dictionary.variables[v].role != "artificial"]
        fractions = all(isinstance(v, Fraction | int) for v in dictionary.table[:SHOWN_ROWS].flat)
        columns = _cropped(sorted(real), entering, SHOWN_COLUMNS if fractions else SHOWN_DECIMALS)
        basic = _cropped(dictionary.basic, leaving, SHOWN_ROWS)
        places = [dictionary.nonbasic.index(v) for v in columns]
        lines = [(v, dictionary.table[dictionary.basic.index(v)]) for v in basic]
        everything = sorted([*columns, *basic])
        as_dictionary: list[Row] = []
        as_tableau: list[Row] = []
        for v, numbers in [*lines, (None, self.goal_row(state))]:
            left = self.goal(state) if v is None else self.name(dictionary, v)
            rates = {column: numbers[k] for column, k in zip(columns, places, strict=True)}
            terms = [
                [("m", *term(rate, self.name(dictionary, column), first=False))] if rate else []
                for column, rate in rates.items()
            ]
            entries = [cell(-rates[u] if u in rates else int(u == v)) for u in everything]
            value, ratio = cell(numbers[-1]), self._ratio(move, v)
            row: Row = {
                "cells": [],
                "style": "objective" if v is None else "leaving" * (v == leaving),
            }
            if v is not None and (j := dictionary.variables[v].constraint) is not None:
                row["constraint"] = j + 1
            as_dictionary.append(row | {"cells": [say("${v} =$", v=left), value, *terms, *ratio]})
            as_tableau.append(row | {"cells": [cell(left), *entries, value, *ratio]})
        ratio_head = [["ratio"]] * bool(self._ratio(move, None))
        blank: list[Text] = [[]] * (len(columns) + 2)
        names = [cell(self.name(dictionary, v)) for v in everything]
        note = ["Only part is shown."] * (
            len(columns) < len(real) or len(basic) < len(dictionary.basic)
        )
        tables: list[Table] = [
            {
                "title": _title("dictionary", "now"),
                "layout": "dictionary",
                "head": blank + ratio_head if ratio_head else [],
                "rows": as_dictionary,
                "style": "dictionary",
                "note": note,
            },
            {
                "title": _title("tableau", "now"),
                "layout": "tableau",
                "head": [[], *names, ["value"], *ratio_head],
                "rows": as_tableau,
                "style": "tableau",
                "note": note,
            },
        ]
        if entering is not None:
            tables[0]["column"] = columns.index(entering) + 2
            tables[1]["column"] = everything.index(entering) + 1
        return tables

    def _ratio(self, move: Move | None, basic: int | None) -> list[Text]:
        """The cell of the ratio test in a row, as a list of none or one."""
        if move is None or move.ratio is None or move.kind == "drive-out":
            return []
        if basic is None or basic not in move.ratio.candidates:
            return [[] if basic is None else ["–"]]
        return [cell(scores.score(move.ratio, basic))]


def _title(layout: str, when: str) -> Text:
    return [f"{layout.capitalize()} {when}"]


def _of(state: Snapshot) -> Dictionary:
    assert state.dictionary is not None
    return state.dictionary


def _cropped(variables: Sequence[int], needed: int | None, most: int) -> list[int]:
    kept = list(variables[:most])
    return kept if needed is None or needed in kept else [*kept[:-1], needed]
