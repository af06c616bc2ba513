"""Follows a student's tableaux. Each is marked against their own last one, so a slip costs once."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from sagitta.story.text import Text, listing, say
from sagitta.teaching.tasks.conclusion import Outcome, missing_steps
from sagitta.teaching.tasks.given import with_its_m
from sagitta.teaching.tasks.model import Item, Record, judged, not_done
from sagitta.teaching.tasks.tableau import Tableau
from sagitta.teaching.tasks.tableau_form import GOAL, TableauForm
from sagitta.teaching.tasks.tableau_reading import Reading, Slip, read_tableau

TABLEAU_WORTH = 2
PIVOT_WORTH = 2 + TABLEAU_WORTH
_MOST_READINGS = 8
_TOLD_SLIPS = 6
_NOT_FOLLOWED = " The work is not followed from here on."
# Other books' signs for the objective row: of its entries, and of its value.
_CONVENTIONS = ((1, 1), (1, -1), (-1, -1), (-1, 1))


class Follower:
    """`readings` are the true tableau of the student's basis, and those that slips lead to."""

    def __init__(self, path: Sequence[Tableau], form: TableauForm, *, dual: bool) -> None:
        self.path, self.form, self.dual = path, form, dual
        self.readings = [path[0]]
        self.items: list[Item] = []
        self.pivots = self.slips = 0
        self.room = Fraction(0)  # of one who works in decimals
        self.is_blank = self.has_other_signs = False

    def through(self, records: Sequence[Record]) -> tuple[list[Item], list[Outcome]]:
        """The marks, and the ends that follow from the student's own numbers."""
        self._tableau(
            f"The first {self.form.noun}", records[0] if records else {}, [(None, self.path[0])]
        )
        for record in records[1:]:
            if record.get("kind") == "phase-2":
                if not self._phase_two(record):
                    break
            elif any(map(str.strip, record.values())) and not self._pivot(record):
                break
        ends = [end for each in self.readings if (end := each.outcome(dual=self.dual))]
        second_starts = sum(
            a.in_phase_one != b.in_phase_one for a, b in zip(self.path, self.path[1:], strict=False)
        )
        needed = len(self.path) - 1 - second_starts
        missing = missing_steps(needed, self.pivots, self.slips, has_ended=bool(ends))
        self._not_done(missing)
        if second_starts and self.readings[0].in_phase_one and (missing or not ends):
            self.items.append(not_done("The start of phase 2", TABLEAU_WORTH))
        elif not (missing or ends or self.slips):
            self._not_done(1)
        return self.items, ends * (not (missing or self.is_blank))

    def _not_done(self, count: int) -> None:
        parts = (
            ("which enters", 1),
            ("which leaves", 1),
            (f"the new {self.form.noun}", TABLEAU_WORTH),
        )
        for k in range(self.pivots + 1, self.pivots + 1 + count):
            self.items += [not_done(f"Pivot {k}: {part}", worth) for part, worth in parts]

    def _phase_two(self, record: Record) -> bool:
        """False if the work cannot be followed past it."""
        if not self.readings[0].in_phase_one:
            return True
        if all(any(value for v, value in t.values.items() if v >= t.real) for t in self.readings):
            comment: Text = ["An artificial variable is still above 0, so phase 2 cannot start."]
            self.items.append(Item("The end of phase 1", 0, [*comment, _NOT_FOLLOWED]))
            self.readings = self.readings[:1]
            return False
        self._tableau(
            "The start of phase 2", record, [(None, t.phase_two()) for t in self.readings]
        )
        return True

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
        self.items.append(Item(step, 0, [*comment, _NOT_FOLLOWED]))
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
            is_right = any(picked in each for each in legal)
            if self.is_blank:
                comment, is_right = ["There is nothing above to choose it from."], False
            self._choice(f"{step}: which {verb}", comment, right=is_right)

    def _tableau(
        self, step: str, record: Record, ways: list[tuple[Tableau | None, Tableau]]
    ) -> None:
        """Each way is a tableau that is expected, after the one from which a pivot makes it."""
        self.readings = [expected for _, expected in ways]
        self.is_blank = not any(text.strip() for key, text in record.items() if ":" in key)
        if self.is_blank:
            self.items.append(not_done(step, TABLEAU_WORTH))
            self.slips += TABLEAU_WORTH
            return
        by_signs = [self._read(record, ways, signs) for signs in _CONVENTIONS]
        costs = [
            len(r.slips) + (k > 0 and not self.has_other_signs) for k, r in enumerate(by_signs)
        ]
        count, best = min(zip(costs, by_signs, strict=True), key=lambda p: (p[0], len(p[1].slips)))
        comment: Text = ["The objective row, or its value, has the wrong sign. That counts once. "]
        comment *= count > len(best.slips)
        self.has_other_signs |= best is not by_signs[0]
        own = dict.fromkeys([*self.readings[1:], by_signs[0].own, best.raw, best.own])
        self.readings = [self.readings[0], *list(own)[1 - _MOST_READINGS :]]
        self.slips += count
        comment += [
            part for slip in best.slips[:_TOLD_SLIPS] for part in self._told(best.own, slip)
        ]
        comment += [f"There are {count} slips in all."] * (len(best.slips) > _TOLD_SLIPS)
        self.items.append(Item(step, min(count, TABLEAU_WORTH), comment))

    def _read(
        self, record: Record, ways: list[tuple[Tableau | None, Tableau]], signs: tuple[int, int]
    ) -> Reading:
        shape = ways[0][1]
        cells = {k: self.form.read(record, shape, k) for k in (*range(len(shape.rows)), GOAL)}
        cells[GOAL] = {v: each.times(signs[v == GOAL]) for v, each in cells[GOAL].items()}
        # Once some are rounded, 5.7 may be 5.70, and the last digit may be one off.
        rooms = [each.room for row in cells.values() for each in row.values() if each.room]
        self.room = 2 * min(rooms) if rooms else self.room
        cells = {
            k: {v: each._replace(room=max(each.room, self.room)) for v, each in row.items()}
            for k, row in cells.items()
        }
        return min(
            (read_tableau(cells, *way) for way in reversed(ways)), key=lambda r: len(r.slips)
        )

    def _told(self, tableau: Tableau, slip: Slip) -> Text:
        sign = self.form.sign(tableau, slip.row, slip.column)
        lead = "One slip runs through a row. For one, " if slip.spoils_the_row else "A slip: "
        place = self.form.place(tableau, slip.row, slip.column)
        text = say(
            lead + "{place} should be {value}", place=place, value=with_its_m(sign * slip.expected)
        )
        if slip.typed is None:
            return [*text, ", and yours cannot be read as a number. "]
        return text + say(", not {typed}. ", typed=with_its_m(sign * slip.typed))
