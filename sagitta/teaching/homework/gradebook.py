"""A class's marks as a table, in which the teacher's own rows, columns and changes stay."""

from __future__ import annotations

import csv
import io
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from sagitta.formats.cells import for_excel, inert
from sagitta.formats.numbers import read_number
from sagitta.model.errors import InputError
from sagitta.teaching.homework.assignment import Assignment, Paper
from sagitta.teaching.homework.record import MARKED, STATUSES, MarkRecord, written_mark

OWN_COLUMNS = MARK, OUT_OF, PERCENT, STATUS = "Mark", "Out of", "Percent", "Status"
GradeRow = list[str]


class Missed(NamedTuple):
    """A step of the task, and how many students got it wrong or left it out."""

    step: str
    wrong: int  # students
    not_done: int


@dataclass
class Gradebook:
    """An assignment's table of marks, with its cells as the CSV file has them."""

    assignment: Assignment
    headings: GradeRow = field(default_factory=list)
    rows: list[GradeRow] = field(default_factory=list)
    titles: list[GradeRow] = field(default_factory=list)  # the rows above the headings
    delimiter: str = ","
    decimal_mark: str = "."
    is_certain: bool = True  # to be this assignment's
    # All by the code of a student's paper.
    row_of: dict[str, GradeRow] = field(default_factory=dict)
    records: dict[str, MarkRecord] = field(default_factory=dict)
    outdated: set[str] = field(default_factory=set)  # marked when the sheet had other weights
    # The marks that each had when it was read: Sagitta's, and the teacher's.
    earlier_marks: dict[str, set[Fraction]] = field(default_factory=dict)

    @classmethod
    def blank(cls, assignment: Assignment) -> Gradebook:
        """Makes an empty gradebook. The roster's columns come first, for a course page to match."""
        columns = dict.fromkeys(key for paper in assignment.papers for key in paper.student.columns)
        gradebook = cls(assignment, [*map(inert, columns), *OWN_COLUMNS])
        for paper in assignment.papers:
            gradebook.add_student(paper)
        return gradebook

    def add_student(self, paper: Paper) -> None:
        """Gives them a row after the last student's."""
        given = {inert(key): inert(value) for key, value in paper.student.columns.items()}
        row = [given.get(heading, "") for heading in self.headings]
        students = set(map(id, self.row_of.values()))
        places = [k + 1 for k, each in enumerate(self.rows) if id(each) in students]
        self.rows.insert(max(places, default=len(self.rows)), row)
        self.row_of[paper.code] = row
        self.records[paper.code] = MarkRecord()
        self.enter(paper, MarkRecord())

    def cell(self, row: GradeRow, heading: str) -> str:
        """Gives a row's cell under a heading."""
        return row[self.headings.index(heading)].strip() if heading in self.headings else ""

    def put(self, row: GradeRow, heading: str, text: str) -> None:
        """Sets a row's cell under a heading, if there is one."""
        if heading in self.headings:
            row[self.headings.index(heading)] = text

    def mark_of(self, paper: Paper) -> Fraction | None:
        """Gives a student's mark on their paper's scale, whatever their row says it is out of."""
        row = self.row_of[paper.code]
        mark, out_of = (number_in(self.cell(row, heading)) for heading in (MARK, OUT_OF))
        is_rescaled = out_of != number_in(written_mark(paper.out_of))
        return mark * paper.out_of / out_of if mark and out_of and is_rescaled else mark

    def unreadable_marks(self) -> list[tuple[str, str]]:
        """Lists each student whose mark is there but is no number, with that cell."""
        cells = ((p, self.cell(self.row_of[p.code], MARK)) for p in self.assignment.papers)
        return [(p.student.name, cell) for p, cell in cells if cell and number_in(cell) is None]

    def enter(self, paper: Paper, record: MarkRecord) -> list[str]:
        """Puts a marking in the student's row. Gives notes on any mark that was there before."""
        row, before, name = self.row_of[paper.code], self.records[paper.code], paper.student.name
        there, out_of = self.cell(row, MARK), paper.out_of
        mark = written_mark(record.mark, self.decimal_mark)
        if there and not self.is_certain and before.mark not in (None, record.mark):
            raise InputError(
                f"the gradebook has another mark for {name}, and may be another assignment's",
                hint="If it is this one's, first empty the marks that are to be replaced.",
                code="other-gradebook",
            )
        self.records[paper.code] = record
        self.outdated.discard(paper.code)
        if self.cell(row, STATUS) in ("", *STATUSES):
            self.put(row, STATUS, record.status)
        given = self.mark_of(paper)
        if there and given not in {before.mark, record.mark} - {None}:
            if record.mark in (None, before.mark):
                return []
            return [
                f"{name} keeps the mark that you gave, {there}. The hand-in earns {mark}: "
                "to take that, empty the cell and mark it again."
            ]
        if there and given == record.mark:
            return []
        self.put(row, OUT_OF, written_mark(out_of, self.decimal_mark))
        if record.mark is None:
            return []
        self.put(row, MARK, mark)
        self.put(row, PERCENT, self.percent(record.mark, out_of))
        return [f"The mark of {name} goes from {there} to {mark}."] if there else []

    def percent(self, mark: Fraction, out_of: Fraction) -> str:
        """Writes a mark as a percentage."""
        return f"{float(100 * mark / out_of):.1f}".replace(".", self.decimal_mark)

    def with_the_same_answers(self) -> list[list[str]]:
        """Lists the names of each group of students whose hand-ins agree.

        Where they have the same problems, so do all right answers, and those are not named.
        """
        groups: dict[str, list[Paper]] = {}
        for paper in self.assignment.papers:
            groups.setdefault(self.records[paper.code].fingerprint, []).append(paper)
        return [
            [paper.student.name for paper in papers]
            for fingerprint, papers in groups.items()
            if fingerprint and papers[1:]
            if any(self.records[paper.code].mark != paper.out_of for paper in papers)
        ]

    @property
    def missed(self) -> list[Missed]:
        """The steps that students missed, the most missed first."""
        records = (self.records[paper.code] for paper in self.assignment.papers)
        counts = Counter(each for record in records for each in dict.fromkeys(record.missed))
        steps = (
            Missed(step, counts[step, False], counts[step, True])
            for step in dict.fromkeys(step for step, _ in counts)
        )
        return sorted(steps, key=lambda each: (-each.wrong - each.not_done, -each.wrong))

    @property
    def left_out_of_missed(self) -> int:
        """How many lost marks at steps that are not on record."""
        out_of = self.assignment.out_of
        marked = (record for record in self.records.values() if record.status == MARKED)
        return sum(record.mark != out_of and not record.missed for record in marked)

    @property
    def summary(self) -> str:
        """A sentence that counts the hand-ins, and gives the mean mark."""
        counts = Counter(record.status for record in self.records.values())
        parts = ", ".join(f"{counts[status]} {status}" for status in STATUSES if counts[status])
        words = f"{len(self.records)} student{'' if len(self.records) == 1 else 's'}: {parts}."
        given = map(self.mark_of, self.assignment.papers)
        if marks := [mark for mark in given if mark is not None]:
            out_of = written_mark(self.assignment.out_of)
            words += f" The mean is {float(sum(marks) / len(marks)):.1f} of {out_of}."
        return words

    @property
    def for_display(self) -> list[dict[str, object]]:
        """The students' rows, with numbers as numbers."""

        def value(row: GradeRow, heading: str) -> object:
            text = self.cell(row, heading).removeprefix("'")
            if heading not in (MARK, OUT_OF, PERCENT):
                return text
            return None if (number := number_in(text)) is None else float(number)

        rows = (self.row_of[paper.code] for paper in self.assignment.papers)
        return [{heading: value(row, heading) for heading in self.headings} for row in rows]

    def as_csv(self) -> str:
        """Writes the gradebook as CSV."""
        return self._csv([*self.titles, self.headings, *self.rows])

    def missed_as_csv(self) -> str:
        """Writes the missed steps as CSV."""
        rows = ((inert(step), wrong, not_done) for step, wrong, not_done in self.missed)
        return self._csv([("Step", "Wrong", "Not done"), *rows])

    def _csv(self, rows: Iterable[Sequence[object]]) -> str:
        """Writes rows with the gradebook's delimiter."""
        out = io.StringIO()
        csv.writer(out, delimiter=self.delimiter).writerows(rows)
        return for_excel(out.getvalue())


def number_in(cell: str) -> Fraction | None:
    """Reads a cell as a number, or gives None."""
    with suppress(InputError):
        return read_number(cell)
    return None
