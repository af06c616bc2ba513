"""Follows a student's tableaux. Each is marked against their own last one, so a slip costs once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from sagitta.story.text import Text, listing, say
from sagitta.teaching.tasks.conclusion import Outcome, missing_steps
from sagitta.teaching.tasks.given import Given, with_its_m
from sagitta.teaching.tasks.model import Item, Record, judged, not_done
from sagitta.teaching.tasks.tableau import Line, Tableau, less
from sagitta.teaching.tasks.tableau_form import GOAL, TableauForm

TABLEAU_WORTH = 2
PIVOT_WORTH = 2 + TABLEAU_WORTH
_MOST_READINGS = 6
_TOLD_SLIPS = 3


class Slip(NamedTuple):
    row: int
    column: int
    expected: Fraction
    spoils_the_row: bool = False


class Reading(NamedTuple):
    slips: list[Slip]
    own: Tableau


class Follower:
    """`readings` are the true tableau of the student's basis, and those that slips lead to."""

    def __init__(self, path: Sequence[Tableau], form: TableauForm, *, dual: bool) -> None:
        self.path, self.form, self.dual = path, form, dual
        self.readings = [path[0]]
        self.items: list[Item] = []
        self.pivots = self.slips = 0

    def through(self, records: Sequence[Record]) -> tuple[list[Item], list[Outcome]]:
        """The marks, and the ends that follow from the student's own numbers."""
        self._tableau(
            f"The first {self.form.noun}", records[0] if records else {}, [(None, self.path[0])]
        )
        for record in records[1:]:
            if record.get("kind") == "phase-2":
                self._phase_two(record)
            elif any(map(str.strip, record.values())) and not self._pivot(record):
                break
        ends = [end for each in self.readings if (end := each.outcome(dual=self.dual))]
        second_starts = sum(
            a.in_phase_one != b.in_phase_one for a, b in zip(self.path, self.path[1:], strict=False)
        )
        needed = len(self.path) - 1 - second_starts
        missing = missing_steps(needed, self.pivots, self.slips, has_ended=bool(ends))
        self.items += [
            not_done(f"Pivot {self.pivots + k + 1}", PIVOT_WORTH) for k in range(missing)
        ]
        if second_starts and self.readings[0].in_phase_one and (missing or not ends):
            self.items.append(not_done("The start of phase 2", TABLEAU_WORTH))
        elif not (missing or ends or self.slips):
            self.items.append(not_done(f"Pivot {self.pivots + 1}", PIVOT_WORTH))
        return self.items, ends * (not missing)

    def _phase_two(self, record: Record) -> None:
        if self.readings[0].in_phase_one:
            is_over = any(max(t.basic) < t.real or not t.improving() for t in self.readings)
            self._choice("The end of phase 1", ["Phase 1 was not over."], right=is_over)
            self._tableau(
                "The start of phase 2", record, [(None, t.phase_two()) for t in self.readings]
            )

    def _choice(self, step: str, comment: Text, *, right: bool) -> None:
        self.items.append(judged(step, comment, right=right))
        self.slips += not right

    def _pivot(self, record: Record) -> bool:
        """False if the work cannot be followed past it."""
        into, out = (self._variable(record.get(key, "")) for key in ("enters", "leaves"))
        step, basic = f"Pivot {self.pivots + 1}", self.readings[0].basic
        if into is None or out is None or into in basic or out not in basic:
            comment: Text = [
                "It needs a nonbasic variable that enters, and a basic one that leaves."
            ]
        elif usable := [t for t in self.readings if t.row_of(out)[into]]:
            self._judge_choices(step, into, out)
            self.pivots += 1
            self._tableau(
                f"{step}: the new {self.form.noun}",
                record,
                [(t, t.pivot(into, out)) for t in usable],
            )
            return True
        else:
            comment = ["Its pivot is 0."]
        self.items.append(Item(step, 0, [*comment, " The work is not followed from here on."]))
        return False

    def _variable(self, text: str) -> int | None:
        return {str(v): v for v in range(len(self.path[0].goal) - 1)}.get(text)

    def _judge_choices(self, step: str, into: int, out: int) -> None:
        if self.dual:
            firsts = [t.violated() for t in self.readings]
            choices = [
                ("leaves", out, firsts),
                ("enters", into, [t.mending(out) for t in self.readings]),
            ]
        else:
            # At an optimum, a pivot at no cost shows another optimal point.
            firsts = [
                t.improving() or [v for v in t.nonbasic if not t.goal[v]] for t in self.readings
            ]
            choices = [
                ("enters", into, firsts),
                ("leaves", out, [t.blocking(into) for t in self.readings]),
            ]
        for verb, picked, legal in choices:
            names = listing(list(map(self.form.name, legal[-1])), last=" or ") or ["none"]
            comment = say("By the rule, {names} " + verb + ".", names=names)
            self._choice(
                f"{step}: which {verb}", comment, right=any(picked in each for each in legal)
            )

    def _tableau(
        self, step: str, record: Record, ways: list[tuple[Tableau | None, Tableau]]
    ) -> None:
        """Each way is a tableau that is expected, after the one from which a pivot makes it."""
        self.readings = [expected for _, expected in ways]
        if not any(text.strip() for key, text in record.items() if ":" in key):
            self.items.append(not_done(step, TABLEAU_WORTH))
            self.slips += TABLEAU_WORTH
            return
        slips, own = min(
            (self._read(record, *way) for way in reversed(ways)), key=lambda r: len(r.slips)
        )
        if own not in self.readings:
            self.readings = [self.readings[0], *self.readings[1:][2 - _MOST_READINGS :], own]
        self.slips += len(slips)
        comment = [part for slip in slips[:_TOLD_SLIPS] for part in self._told(own, slip)]
        comment += [f"There are {len(slips)} slips in all."] * (len(slips) > _TOLD_SLIPS)
        self.items.append(Item(step, min(len(slips), TABLEAU_WORTH), comment))

    def _told(self, tableau: Tableau, slip: Slip) -> Text:
        value = slip.expected * self.form.sign(tableau, slip.row, slip.column)
        lead = "One wrong factor spoils a row. For one, " if slip.spoils_the_row else "A slip: "
        place = self.form.place(tableau, slip.row, slip.column)
        return say(lead + "{place} should be {value}. ", place=place, value=with_its_m(value))

    def _read(self, record: Record, before: Tableau | None, expected: Tableau) -> Reading:
        """The pivot row comes first, since the others may be made with the student's own."""
        rows, slips = list(expected.rows), []
        lead = next(
            (k for k, v in enumerate(expected.basic) if before and v not in before.basic), None
        )
        for k in (*sorted(range(len(rows)), key=lambda k: k != lead), GOAL):
            true = expected.goal if k == GOAL else expected.rows[k]
            options, multiples, known = [true], [true], None
            if before and lead is not None and k != lead:
                old, known = before.goal if k == GOAL else before.rows[k], expected.basic[lead]
                options.append(less(old, old[known], rows[lead]))
                multiples = [rows[lead], expected.rows[lead]]
            if k == GOAL:
                options.append(expected.priced(expected.costs, rows))
                multiples += [less(true, Fraction(1), expected.costs), *rows] * (before is None)
            line, found = _read_line(
                self.form.read(record, expected, k), k, options, multiples, known
            )
            slips += found
            if k != GOAL:
                rows[k] = line
        return Reading(slips, replace(expected, rows=tuple(rows), goal=line))


def _read_line(
    cells: dict[int, Given], row: int, options: list[Line], multiples: list[Line], known: int | None
) -> tuple[Line, list[Slip]]:
    """A row that is off by some multiple of one of `multiples` has one slip.

    The cell under `known` may be right without any working.
    """
    line, slips = list(options[0]), []
    for v, typed in cells.items():
        if (match := typed.among(each[v] for each in options)) is not None:
            line[v] = match
        else:
            slips.append(Slip(row, v, options[0][v]))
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
