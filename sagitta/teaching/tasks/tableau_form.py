"""A tableau as a book has it on a form: its names and signs, and which cells are asked."""

from collections.abc import Collection
from fractions import Fraction
from typing import Any

from sagitta.engine.run import Run
from sagitta.methods.simplex.written.goals import ObjectiveRow
from sagitta.methods.simplex.written.writer import TableauWriter
from sagitta.story.detail import detail_of
from sagitta.story.schema import Table, TableRow
from sagitta.story.text.tree import Node, Text, cell, formula, linear, plain, say
from sagitta.teaching.answers.marker import ParsedAnswer, read_answer, with_its_m
from sagitta.teaching.tasks.tableau import Tableau
from sagitta.teaching.tasks.task import FieldValues, Part, blank

GOAL = -1  # as a row. As a column, the values.


def field_of(row: int, column: int) -> str:
    """Names a cell's field in a form."""
    return f"{'z' if row == GOAL else row}:{'b' if column == GOAL else column}"


class TableauForm:
    """A tableau as a form. A cell's key is `row:column`, with z and b for the margins."""

    def __init__(self, run: Run, first: Tableau) -> None:
        self.notation, self.first = run.notation, first
        self.is_dictionary = run.notation.layout == "dictionary"
        self.noun = "dictionary" if self.is_dictionary else "tableau"
        self.has_costs = run.notation.margin == "costs" and not self.is_dictionary
        self._writer = TableauWriter(
            run, self.noun, on_dual=False, phase_one=run.settings.value("phase_one")
        )
        self._variables = detail_of(run, 0).before.dictionary.variables
        self._row_sign = self._writer.layout.goal_sign

    def name(self, variable: int) -> Node:
        """Names a variable as the book does."""
        return self._writer.names.of(self._variables[variable])

    def goal_of(self, tableau: Tableau) -> ObjectiveRow:
        """Gives the objective row that a tableau minimises."""
        return self._writer.auxiliary if tableau.in_phase_one else self._writer.objective

    def objective_value(self, tableau: Tableau) -> Fraction:
        """Gives a tableau's objective value, as the book signs it."""
        return -self.goal_of(tableau).sign * tableau.goal[-1]

    def sign(self, tableau: Tableau, row: int, column: int) -> int:
        """Gives the sign of a cell as it is written, against the Tableau's."""
        turned = -1 if self.is_dictionary and column != GOAL else 1
        if row != GOAL:
            return turned
        by_book = 1 if self.has_costs and column == GOAL else self._row_sign
        return -turned * by_book * self.goal_of(tableau).sign

    def read(self, record: FieldValues, tableau: Tableau, row: int) -> dict[int, ParsedAnswer]:
        """Reads a row's answers, by column.

        An artificial variable that has left may be left out.
        """
        cells = {}
        for v in (*range(len(self._variables)), GOAL):
            text = record.get(field_of(row, v), "")
            is_basic = v in tableau.basic
            if (is_basic and self.is_dictionary) or (
                v >= tableau.real and not is_basic and not text
            ):
                continue
            cells[v] = read_answer(text, blank_is_zero=True).times(self.sign(tableau, row, v))
        return cells

    def place(self, tableau: Tableau, row: int, column: int) -> Text:
        """Names a cell, in a sentence."""
        line = self.goal_of(tableau).name if row == GOAL else self.name(tableau.basic[row])
        if column == GOAL:
            return say("the value of {line}", line=line)
        return say("row {line} under {v}", line=line, v=self.name(column))

    def how_to_get(self, before: Tableau | None, after: Tableau, row: int, column: int) -> Text:
        """Says how a cell is worked out, short of its value."""
        if before is None and row == GOAL:
            return ["Write the objective with the basic variables eliminated, and mind the signs."]
        if before is None and column == GOAL:
            return ["A row's value is what its basic variable is when all the others are 0."]
        if before is None:
            return ["A row holds the coefficients of its equation, solved for its basic variable."]
        lead = next(k for k, v in enumerate(after.basic) if v not in before.basic)
        into, sign = after.basic[lead], self.sign(after, row, column)
        old = before.goal if row == GOAL else before.rows[row]
        if self.is_dictionary:
            how = "Solve the old row for {v}." if row == lead else "Put the new row of {v} for {v}."
            return say(how, v=self.name(into))
        values = {"old": with_its_m(sign * old[column]), "by": with_its_m(sign * old[into])}
        if row == lead:
            return say("Divide the old entry, {old}, by the pivot, {by}.", **values)
        return say(
            "From the old entry, {old}, subtract {by} times the new pivot row's {new}.",
            new=after.rows[lead][column],
            **values,
        )

    def filled_in(self, tableau: Tableau, blanks: Collection[tuple[int, int]]) -> Table:
        """Writes a tableau out, with a box in each of some cells."""
        order = self._writer.names.in_order(self._variables, range(len(self._variables)))
        columns = [GOAL, *order] if self.notation.rhs_side == "left" else [*order, GOAL]

        def entry(k: int, v: int) -> Text:
            if (k, v) in blanks:
                return [blank(field_of(k, v), plain(self.place(tableau, k, v)))]
            line = tableau.goal if k == GOAL else tableau.rows[k]
            return cell(self.sign(tableau, k, v) * line[v])

        rows: list[TableRow] = [
            {"cells": [cell(self.name(v)), *(entry(k, each) for each in columns)]}
            for k, v in enumerate(tableau.basic)
        ]
        goal: TableRow = {
            "cells": [self._goal(tableau)["label"], *(entry(GOAL, v) for v in columns)],
            "style": "objective",
        }
        return {
            "title": [],
            "head": [[], *(Text(["RHS"]) if v == GOAL else cell(self.name(v)) for v in columns)],
            "rows": [goal, *rows] if self.notation.objective_row == "top" else [*rows, goal],
            "style": "tableau",
        }

    def conventions(self) -> Text:
        """Says how the tableau is to be written."""
        starts = [self.first, *([self.first.phase_two()] if self.first.in_phase_one else [])]
        goals = [say(f"{g.word} {{z}}", z=g.name) for g in map(self.goal_of, starts)]
        text = say("The objective row is that of {first}", first=goals[0])
        text += [part for goal in goals[1:] for part in (", and in phase 2 of ", *goal)]
        if any(self.goal_of(each).turned < 0 for each in starts[-1:]):
            text += say(", where {z} is the objective as given", z=self._writer.objective.letter)
        if self.first.in_phase_one:
            auxiliary = self._writer.auxiliary
            template = (
                ". Here {w} is "
                + ("minus " if auxiliary.own_sign < 0 else "")
                + ("{x0}" if self.first.has_x0 else "the sum of the artificial variables")
            )
            text += say(template, w=auxiliary.letter, x0=self.name(len(self._variables) - 1))
        if self.is_dictionary:
            text += [". Write each row in terms of the nonbasic variables."]
        else:
            text += say(
                ". Its entries are {d}, with the basic variables eliminated.", d=self._difference()
            )
            if not self.has_costs:
                text += [" Its value is that of the name in front of it."]
        return [*text, " An empty cell counts as 0."]

    def _difference(self) -> Node:
        """Gives the reduced costs' label, with the book's sign."""
        z, c = ("Z_j", "C_j") if self.has_costs else ("z_j", "c_j")
        return formula(f"{z} − {c}" if self._row_sign > 0 else f"{c} − {z}")

    def _goal(self, tableau: Tableau) -> dict[str, Any]:
        """Gives the objective row's label and costs, for the form."""
        goal = self.goal_of(tableau)
        side = goal.turned * self._row_sign
        label = self._difference() if self.has_costs else linear([(side, goal.letter)])
        return {
            "label": cell(label),
            "letter": cell(goal.letter),
            "entry": cell(side),
            "costs": [cell(with_its_m(goal.sign * cost)) for cost in tableau.costs[:-1]],
        }

    def part(self, *, dual: bool) -> Part:
        """Makes the part of a form that asks for the tableaux."""
        first, notation = self.first, self.notation
        order = self._writer.names.in_order(self._variables, range(len(self._variables)))
        names = [cell(self.name(v)) for v in range(len(order))]
        tableaux = {
            "noun": self.noun,
            "names": names,
            "spelt": list(map(plain, names)),
            "order": order,
            "basic": first.basic,
            "real": first.real,
            "x0": len(order) - 1 if first.has_x0 else None,
            "goals": [
                self._goal(t) for t in (first, *([first.phase_two()] if first.in_phase_one else []))
            ],
            "goalOnTop": notation.objective_row == "top",
            "valuesLeft": self.is_dictionary or notation.rhs_side == "left",
            "margin": "none" if self.is_dictionary else notation.margin,
            "artificials": notation.artificials,
            "leavesFirst": dual,
        }
        prompt: Text = [
            f"Fill in the first {self.noun}. Then add each pivot, and the {self.noun} after it."
        ]
        return {
            "key": "tableaux",
            "title": "Your work",
            "prompt": prompt,
            "table": self._on_paper([names[v] for v in order]),
            "tableaux": tableaux,
        }

    def _on_paper(self, names: list[Text]) -> Table:
        """Makes a blank tableau, to be printed several times."""
        head: list[Text] = [["basic"], *names, ["RHS"]]
        if self.is_dictionary:
            head = [["basic"], ["value"]]
            head += [["term"] for _ in range(len(names) - len(self.first.basic))]
        elif self.notation.rhs_side == "left":
            head.insert(1, head.pop())
        line: TableRow = {"cells": [[blank("", "")] for _ in head]}
        count = len(self.first.basic) + 1 + self.has_costs
        return {"title": [], "head": head, "rows": [line] * count}
