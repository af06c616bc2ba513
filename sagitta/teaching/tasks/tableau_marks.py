"""Follows a student's tableaux. Each is marked against their own last one, so a slip costs once.

A tableau that is mostly wrong is no slip, and nothing is followed from it.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from sagitta.story.text.tree import Text, listing, say
from sagitta.teaching.answers.marker import ROUNDING, with_its_m
from sagitta.teaching.tasks.conclusion import Outcome, missing_steps
from sagitta.teaching.tasks.tableau import Tableau
from sagitta.teaching.tasks.tableau_form import GOAL, TableauForm, field_of
from sagitta.teaching.tasks.tableau_reading import Cells, Reading, Slip, read_tableau
from sagitta.teaching.tasks.task import Fault, FieldValues, Item, judged, marks_lost, not_done

# Each is a tableau that is expected, after the one from which a pivot makes it.
Ways = list[tuple[Tableau | None, Tableau]]

TABLEAU_WORTH = 2
PIVOT_WORTH = 2 + TABLEAU_WORTH
_MOST_READINGS = 8
_TOLD_SLIPS = 6
_NOT_FOLLOWED = " The work is not followed from here on."
_NOTHING_TO_GO_BY = "There is no work of your own above to choose it from."
_OF_A_FIRST_CHOICE = "The rule picks another. Compare the candidates in the numbers above."
_OF_A_RATIO = "Another wins the ratio test, or its tie. Only entries of the right sign take part."


class Signs(NamedTuple):
    """A way to write the signs, against the form's own."""

    rows: int  # of the nonbasic variables: a dictionary has them across the equals sign
    entries: int  # of the objective row
    value: int  # of the objective


_SIGNS = [Signs(rows, *goal) for rows in (1, -1) for goal in ((1, 1), (1, -1), (-1, -1), (-1, 1))]
_AS_ASKED = _SIGNS[0]


class Follower:
    """Follows a student's tableaux: the true one of their basis, and those that slips lead to."""

    def __init__(self, path: Sequence[Tableau], form: TableauForm, *, dual: bool) -> None:
        self.path, self.form, self.dual = path, form, dual
        self.readings = [path[0]]
        self.items: list[Item] = []
        self.pivots = 0
        self.index = 0  # of the record at hand
        self.room = Fraction(0)  # of one who works in decimals
        self.free_signs = {_AS_ASKED}  # and those that have cost their mark
        self.has_strayed = False
        self.written: list[Reading | None] = []  # None for a tableau that is not worked

    def through(self, records: Sequence[FieldValues]) -> tuple[list[Item], list[Outcome]]:
        """Marks the tableaux, and gives the ends that follow from the student's own numbers."""
        step, first = f"The first {self.form.noun}", records[0] if records else {}
        self.items.append(self._tableau(step, first, [(None, self.path[0])]))
        for index, record in enumerate(records[1:], 1):
            self.index = index
            if record.get("kind") == "phase-2":
                if not self._phase_two(record):
                    break
            elif any(map(str.strip, record.values())) and not self._pivot(record):
                break
        true, last = self.readings[0], self.written[-1]
        second_starts = sum(a.in_phase_one != b.in_phase_one for a, b in pairwise(self.path))
        truth = self.path[-1].outcome(dual=self.dual)
        assert truth is not None
        reached = true.outcome(dual=self.dual) if all(self.written) else None
        missing = missing_steps(len(self.path) - 1 - second_starts, self.pivots, truth, reached)
        lacks_phase_two = second_starts and true.in_phase_one
        ends = [end for each in self.readings if (end := each.outcome(dual=self.dual))]
        if not (missing or lacks_phase_two or ends or marks_lost(self.items)):
            missing = 1  # a tie has made the way longer
        self._not_done(missing)
        if lacks_phase_two:
            self.items.append(not_done("The start of phase 2", TABLEAU_WORTH))
        # A slip that makes its own tableau look final must not gain over an honest stop.
        if last is None or ((missing or lacks_phase_two) and last.slips):
            return self.items, []
        x, value = last.raw.point, last.raw.value
        return self.items, [*ends, *(end._replace(x=x, value=value) for end in ends if end.x)]

    def _not_done(self, count: int) -> None:
        """Marks so many pivots as not done."""
        parts = (
            ("which enters", 1),
            ("which leaves", 1),
            (f"the new {self.form.noun}", TABLEAU_WORTH),
        )
        for k in range(self.pivots + 1, self.pivots + 1 + count):
            self.items += [not_done(f"Pivot {k}: {part}", worth) for part, worth in parts]

    def _phase_two(self, record: FieldValues) -> bool:
        """Marks the start of phase 2, and tells whether the work can be followed past it."""
        if not self.readings[0].in_phase_one:
            return True
        if not any(each.is_feasible for each in self.readings):
            comment: Text = ["An artificial variable is still above 0, so phase 2 cannot start."]
            self.items.append(Item("The end of phase 1", 0, [*comment, _NOT_FOLLOWED]))
            self.readings = self.readings[:1]
            return False
        ways: Ways = [(None, t.phase_two()) for t in self.readings]
        self.items.append(self._tableau("The start of phase 2", record, ways))
        return True

    def _pivot(self, record: FieldValues) -> bool:
        """Marks one pivot, and tells whether the work can be followed past it."""
        into, out = (self._variable(record.get(key, "")) for key in ("enters", "leaves"))
        step, basic = f"Pivot {self.pivots + 1}", self.readings[0].basic
        if into is None or out is None or into in basic or out not in basic:
            comment: Text = [
                "It needs a nonbasic variable that enters, and a basic one that leaves."
            ]
        elif usable := [t for t in self.readings if t.row_of(out)[into]]:
            choices = self._choices(step, into, out)
            self.pivots += 1
            ways: Ways = [(t, t.pivot(into, out)) for t in usable]
            new = self._tableau(f"{step}: the new {self.form.noun}", record, ways)
            if not any(self.written[-2:]):
                choices = [Item(each.step, 1, [_NOTHING_TO_GO_BY]) for each in choices]
            self.items += [*choices, new]
            return True
        else:
            comment = ["Its pivot is 0."]
        self.items.append(Item(step, 0, [*comment, _NOT_FOLLOWED]))
        return False

    def _variable(self, text: str) -> int | None:
        """Reads the variable that a menu names."""
        return {str(v): v for v in range(len(self.path[0].goal) - 1)}.get(text)

    def _choices(self, step: str, into: int, out: int) -> list[Item]:
        """Marks the entering and the leaving variable."""
        if self.dual:
            firsts = [t.violated() for t in self.readings]
            choices = [
                ("leaves", out, firsts),
                ("enters", into, [t.dual_ratio_test(out) for t in self.readings]),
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
        items: list[Item] = []
        is_by_rule = (into, out) in self.readings[0].pivots(dual=self.dual)
        for verb, picked, legal in choices:
            names = listing(list(map(self.form.name, legal[-1])), last=" or ") or ["none"]
            comment = say("By the rule, {names} " + verb + ".", names=names)
            is_right = is_by_rule or any(picked in each for each in legal)
            reason = _OF_A_RATIO if items else _OF_A_FIRST_CHOICE
            fault = Fault("tableaux", [verb], [reason], self.index)
            items.append(judged(f"{step}: which {verb}", comment, fault, right=is_right))
        return items

    def _tableau(self, step: str, record: FieldValues, ways: Ways) -> Item:
        """Marks a tableau, and moves `readings` on to it."""
        self.readings = [expected for _, expected in ways]
        if not any(text.strip() for key, text in record.items() if ":" in key):
            self._not_worked()
            return not_done(step, TABLEAU_WORTH)
        by_signs = self._read(record, ways)

        def cost(signs: Signs) -> tuple[int, int]:
            count = len(by_signs[signs].slips)
            return count + (signs not in self.free_signs), count

        signs = min(by_signs, key=cost)
        best, (count, _) = by_signs[signs], cost(signs)
        # Once the work has been another problem's, only this one's values show that it is back.
        has_other_values = any(slip.column == GOAL for slip in best.slips)
        self.has_strayed = not best.is_worked or (self.has_strayed and has_other_values)
        if self.has_strayed:
            self._not_worked()
            asked = by_signs[_AS_ASKED]
            return Item(step, TABLEAU_WORTH, self._disowned(asked), faults=self._faults(asked))
        of_signs = self._pay_for(signs)
        comment, faults = of_signs + self._slips_told(best), self._faults(best)
        if of_signs:
            faults.insert(0, Fault("tableaux", [], of_signs, self.index))
        literal = by_signs[_AS_ASKED._replace(rows=signs.rows)]
        own = dict.fromkeys([*self.readings[1:], literal.own, best.raw, best.own])
        self.readings = [self.readings[0], *list(own)[1 - _MOST_READINGS :]]
        self.written.append(best)
        return Item(step, min(count, TABLEAU_WORTH), comment, faults=faults)

    def _faults(self, reading: Reading) -> list[Fault]:
        """Says of each slip where it is, and how that cell is worked out."""
        faults = []
        for row, column, _, typed, spoils_the_row in reading.slips:
            # In a first tableau, one reason serves many cells.
            place = self.form.place(reading.own, row, column)
            reason = ["For ", *place, ": "] if reading.before or typed is None else []
            if typed is None:
                reason += ["This cannot be read as a number."]
            else:
                reason += self.form.how_to_get(reading.before, reading.own, row, column)
                reason += [" One slip runs through this row."] if spoils_the_row else []
            faults.append(Fault("tableaux", [field_of(row, column)], reason, self.index))
        return faults

    def _not_worked(self) -> None:
        """Records that a tableau was not worked out, so that nothing follows from it."""
        self.readings = self.readings[:1]
        self.written.append(None)

    def _disowned(self, reading: Reading) -> Text:
        """Says that too little of a tableau follows from the work before it."""
        source = "the work above" if len(self.written) > 1 else "your problem"
        lead = f"Too little of it comes from {source}, so nothing is followed from it. "
        return [lead, *self._slips_told(reading)]

    def _pay_for(self, signs: Signs) -> Text:
        """Names other signs the first time that they are used. After that they are free."""
        if signs in self.free_signs:
            return []
        self.free_signs |= {each for each in _SIGNS if each.rows in (1, signs.rows)}
        if signs.rows > 0:
            return ["The objective row, or its value, has the wrong sign. That counts once. "]
        if self.form.is_dictionary:
            return [
                "These are a tableau's signs. In a dictionary the nonbasic variables cross the "
                "equals sign, which turns their signs. That counts once. "
            ]
        return [
            "These are a dictionary's signs. In a tableau every variable stays on the left of "
            "the equals sign, and keeps its sign. That counts once. "
        ]

    def _read(self, record: FieldValues, ways: Ways) -> dict[Signs, Reading]:
        """Gives the best reading with each way to write the signs that need be tried."""
        shape = ways[0][1]
        cells = {k: self.form.read(record, shape, k) for k in (*range(len(shape.rows)), GOAL)}
        # Once some are rounded, 5.7 may be 5.70, and the last digit may be one off.
        if any(each.room for row in cells.values() for each in row.values()):
            self.room = 2 * ROUNDING
        cells = {
            k: {v: each._replace(room=self.room) for v, each in row.items()}
            for k, row in cells.items()
        }
        found, follows = {}, any(self.written[-1:])
        for signs in _SIGNS:
            turned = _with_signs(cells, signs, shape)
            readings = (read_tableau(turned, *way, follows_work=follows) for way in reversed(ways))
            found[signs] = min(readings, key=lambda r: (not r.is_worked, len(r.slips)))
            if not found[signs].slips:
                break
        return found

    def _slips_told(self, reading: Reading) -> Text:
        """Describes a reading's first few slips."""
        slips = reading.slips
        text = [part for slip in slips[:_TOLD_SLIPS] for part in self._told(reading.own, slip)]
        return [*text, f"There are {len(slips)} slips in all."] if slips[_TOLD_SLIPS:] else text

    def _told(self, tableau: Tableau, slip: Slip) -> Text:
        """Describes one slip."""
        sign = self.form.sign(tableau, slip.row, slip.column)
        lead = "One slip runs through a row. For one, " if slip.spoils_the_row else "A slip: "
        place = self.form.place(tableau, slip.row, slip.column)
        text = say(
            lead + "{place} should be {value}", place=place, value=with_its_m(sign * slip.expected)
        )
        if slip.typed is None:
            return [*text, ", and yours cannot be read as a number. "]
        return text + say(", not {typed}. ", typed=with_its_m(sign * slip.typed))


def _with_signs(cells: Cells, signs: Signs, tableau: Tableau) -> Cells:
    """Gives the cells in the form's signs. With a dictionary's, basic columns are not read."""

    def sign(row: int, column: int) -> int:
        if row == GOAL:
            return signs.value if column == GOAL else signs.entries
        return 1 if column == GOAL else signs.rows

    return {
        k: {
            v: each.times(sign(k, v))
            for v, each in row.items()
            if signs.rows > 0 or v not in tableau.basic
        }
        for k, row in cells.items()
    }
