"""Reads a gradebook again, also after a spreadsheet has saved it, to add late work to it."""

import csv
import io
import re
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial

from sagitta.formats.cells import inert
from sagitta.formats.files import decoded
from sagitta.formats.keywords import unaccented
from sagitta.formats.reading import shown
from sagitta.formats.tables.delimiters import best_delimiter, split_line
from sagitta.model.errors import InputError
from sagitta.teaching.homework.assignment import Assignment, Paper
from sagitta.teaching.homework.gradebook import (
    MARK,
    OUT_OF,
    PERCENT,
    STATUS,
    Gradebook,
    GradeRow,
    number_in,
)
from sagitta.teaching.homework.record import (
    EMPTY,
    MARKED,
    MISSING,
    STATUSES,
    MarkRecord,
    record_in_feedback,
    weights_in_feedback,
    written_mark,
)

MOST_BYTES = 5_000_000
_MOST_TITLES, _MOST_CELLS = 20, 1_000_000


def read_gradebook(data: bytes, assignment: Assignment, feedback: Mapping[str, str]) -> Gradebook:
    """Reads a gradebook of this assignment, and refuses any other.

    It is told by its students, and by its `feedback` pages, which are given by their stems.
    """
    gradebook = _table(data, assignment)
    _match_by_roster(gradebook)
    gradebook.is_certain = _is_vouched_for(gradebook, feedback)
    weights = [round(each.worth, 2) for each in assignment.papers[0].exercises]
    other_totals = {
        stem: sum(earlier, Fraction(0))
        for stem, page in feedback.items()
        if (earlier := weights_in_feedback(page)) != weights and len(earlier) == len(weights)
    }
    for paper in assignment.papers:
        if (found := gradebook.row_of.get(paper.code)) is None:
            gradebook.add_student(paper)
        else:
            record = gradebook.records[paper.code] = _record_of(gradebook, paper, feedback)
            marks = (record.mark, gradebook.mark_of(paper))
            gradebook.earlier_marks[paper.code] = {mark for mark in marks if mark is not None}
            if other_totals:
                _follow_new_weights(gradebook, paper, other_totals)
            _restore(gradebook, paper, found)
            if paper.stem in feedback:  # without its page, the percentage tells Sagitta's mark
                _follow_a_changed_mark(gradebook, paper, found)
    return gradebook


def has_only_counts(missed: bytes) -> bool:
    """Tells whether each row of a list of missed steps is still just a step and its two counts."""
    head, *lines = decoded(missed).splitlines()
    delimiter = best_delimiter(head.count) or ","
    rows = ([cell for cell in split_line(line, delimiter) if cell.strip()] for line in lines)
    return all(len(row) == 3 and "".join(row[1:]).isdecimal() for row in rows if row)


def _of_another_assignment(why: str = "") -> InputError:
    """Makes the error for another assignment's gradebook."""
    return InputError(f"this is the gradebook of another assignment{why}", code="other-gradebook")


def _table(data: bytes, assignment: Assignment) -> Gradebook:
    """Reads a gradebook's CSV, and refuses a file that is none."""
    refusal = InputError("this is no gradebook of Sagitta's", code="other-gradebook")
    if len(data) > MOST_BYTES:
        raise refusal
    if data.startswith(b"PK\x03\x04"):
        raise InputError("the gradebook is a workbook", hint="Save it as CSV.")
    try:
        text = decoded(data)
    except InputError:
        raise refusal from None
    top = text.splitlines()[:_MOST_TITLES]

    def is_head(row: Sequence[str]) -> bool:
        return {MARK, OUT_OF, STATUS} <= {cell.strip() for cell in row}

    delimiter = (
        best_delimiter(lambda mark: sum(is_head(split_line(line, mark)) for line in top)) or ","
    )
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True))
    except csv.Error:
        raise refusal from None
    k = next((k for k, row in enumerate(rows[:_MOST_TITLES]) if is_head(row)), None)
    if k is None or (width := max(map(len, rows[k:]))) * len(rows) > _MOST_CELLS:
        raise refusal
    head, *body = (row + [""] * (width - len(row)) for row in rows[k:])
    gradebook = Gradebook(assignment, [cell.strip() for cell in head], body, rows[:k], delimiter)
    percents = "".join(gradebook.cell(each, PERCENT) for each in body)
    if "," in percents or (delimiter == ";" and "." not in percents):
        gradebook.decimal_mark = ","
    return gradebook


def _match_by_roster(gradebook: Gradebook) -> None:
    """Gives rows to students by their names and ids: as written, as a spreadsheet spoils them."""
    papers, rows = gradebook.assignment.papers, gradebook.rows
    known = dict.fromkeys(key for paper in papers for key in paper.student.columns)
    columns = [key for key in known if inert(key) in gradebook.headings]
    ids = [
        [key]
        for key in columns
        if any(p.student.columns.get(key, "").casefold() == p.student.identity for p in papers)
    ]
    tries: list[tuple[list[str], Callable[[str], str]]] = [(columns, str)]
    tries += [(keys, _spoilt) for keys in (columns, *ids)]
    for keys, form in tries if columns else ():
        wanted: dict[Hashable, list[Paper]] = {}
        for paper in (each for each in papers if each.code not in gradebook.row_of):
            cells = (inert(paper.student.columns.get(key, "")) for key in keys)
            wanted.setdefault(tuple(map(form, cells)), []).append(paper)
        left = []
        for row in rows:
            texts = tuple(form(gradebook.cell(row, inert(key))) for key in keys)
            alike = wanted.get(texts, []) if any(texts) else []
            # Namesakes without ids can only be told apart by their order.
            if len(alike) == 1 or (alike and form is str):
                gradebook.row_of[alike.pop(0).code] = row
            else:
                left.append(row)
        rows = left
    for row in rows:
        if gradebook.cell(row, STATUS) in STATUSES:
            who = " ".join(filter(None, row[: gradebook.headings.index(STATUS)][:2]))
            raise _of_another_assignment(f", or {shown(who)} in it has been renamed")


def _spoilt(cell: str) -> str:
    """Gives what is sure to be left of a name or an id that a spreadsheet has saved."""
    cell = cell.removeprefix("'")
    if re.fullmatch(r"[0-9]{1,30}([.,][0-9]+)?(E\+[0-9]{1,2})?", cell):
        number = float(cell.replace(",", "."))
        return f"{number:.0f}" if number < 1e11 else f"{number:.5e}"
    return re.sub(r"[^ -~]", "?", unaccented(cell)).casefold()


def _is_vouched_for(gradebook: Gradebook, feedback: Mapping[str, str]) -> bool:
    """Tells whether the feedback pages show that it is this assignment's. Raises if it is not."""
    papers = gradebook.assignment.papers
    if not gradebook.row_of:
        raise _of_another_assignment()
    marked = list(_marked(gradebook))
    has_others = not feedback.keys() <= {paper.stem for paper in papers}
    pages = ((record_in_feedback(feedback.get(p.stem, "")), row) for p, row in marked)
    agree = (page and page.mark == number_in(gradebook.cell(row, MARK)) for page, row in pages)
    has_every_page = all(paper.stem in feedback for paper, _ in marked)
    # With the pages of two assignments in one folder, the marks say which was written last.
    if marked and (all(agree) if has_others else has_every_page or any(agree)):
        return True
    totals = {number_in(gradebook.cell(row, OUT_OF)) for row in gradebook.row_of.values()}
    if has_others or papers[0].out_of not in totals:
        raise _of_another_assignment()
    return not marked


def _marked(gradebook: Gradebook) -> Iterator[tuple[Paper, GradeRow]]:
    """Yields each paper that Sagitta has marked in a gradebook, with its row."""
    for paper in gradebook.assignment.papers:
        row = gradebook.row_of.get(paper.code)
        if (
            row
            and gradebook.cell(row, STATUS) in (MARKED, EMPTY)
            and not _is_by_hand(gradebook, row)
        ):
            yield paper, row


def _is_by_hand(gradebook: Gradebook, row: GradeRow) -> bool:
    """Tells whether a row lacks the percentage that Sagitta writes beside each of its marks."""
    return PERCENT in gradebook.headings and not gradebook.cell(row, PERCENT)


def _record_of(gradebook: Gradebook, paper: Paper, feedback: Mapping[str, str]) -> MarkRecord:
    """Recovers an earlier marking from the feedback page, or else from the gradebook's row."""
    cell = partial(gradebook.cell, gradebook.row_of[paper.code])
    status, record = cell(STATUS).casefold(), record_in_feedback(feedback.get(paper.stem, ""))
    if status not in STATUSES:  # but a word of the teacher's own, such as “late”, or none
        status = MARKED if record and (status or cell(MARK)) else MISSING
    if status not in (MARKED, EMPTY):
        return MarkRecord(status)
    if record:
        return record._replace(status=status, missed=record.missed if status == MARKED else ())
    if _is_by_hand(gradebook, gradebook.row_of[paper.code]):
        return MarkRecord(status)
    mark, out_of = number_in(cell(MARK)), paper.out_of
    percent = number_in(cell(PERCENT))
    if percent is not None and (
        mark is None or abs(100 * mark / out_of - percent) > Fraction(1, 10)
    ):
        is_weighted = any(each.spec.weight for each in paper.exercises)
        mark = round(percent * out_of / 100, 2 if is_weighted else 0)
    is_possible = mark is not None and 0 <= mark <= out_of
    return MarkRecord(status, mark if is_possible else None)


def _follow_new_weights(gradebook: Gradebook, paper: Paper, totals: Mapping[str, Fraction]) -> None:
    """Scales a student's record and row, given the totals of the pages that had other weights."""
    record, row = gradebook.records[paper.code], gradebook.row_of[paper.code]
    if record.mark and (total := totals.get(paper.stem)):
        scaled = round(record.mark * paper.out_of / total, 2)
        gradebook.records[paper.code] = record._replace(mark=scaled)
        gradebook.outdated.add(paper.code)
    if number_in(gradebook.cell(row, OUT_OF)) in totals.values():
        if (mark := gradebook.mark_of(paper)) is not None:
            gradebook.put(row, MARK, written_mark(round(mark, 2), gradebook.decimal_mark))
        gradebook.put(row, OUT_OF, written_mark(paper.out_of, gradebook.decimal_mark))


def _follow_a_changed_mark(gradebook: Gradebook, paper: Paper, row: GradeRow) -> None:
    """Brings Sagitta's own percentage up to date with a mark that the teacher has changed."""
    own, mark = gradebook.records[paper.code].mark, gradebook.mark_of(paper)
    if own is None or mark is None or mark == own:
        return
    if number_in(gradebook.cell(row, PERCENT)) == number_in(gradebook.percent(own, paper.out_of)):
        gradebook.put(row, PERCENT, gradebook.percent(mark, paper.out_of))


def _restore(gradebook: Gradebook, paper: Paper, row: GradeRow) -> None:
    """Mends the names and ids that a spreadsheet spoilt."""
    for key, value in paper.student.columns.items():
        there = gradebook.cell(row, inert(key))
        is_spoilt = _spoilt(there) == _spoilt(value) and there.casefold() != value.casefold()
        if there and is_spoilt:
            gradebook.put(row, inert(key), inert(value))
