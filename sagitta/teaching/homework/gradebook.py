"""Marks a class's hand-ins by working each problem again."""

from __future__ import annotations

import csv
import io
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sagitta.engine.progress import Progress, unwatched
from sagitta.formats.cells import for_excel, inert
from sagitta.formats.reading import shown
from sagitta.model.errors import InputError
from sagitta.teaching.homework.assignment import Assignment, Paper
from sagitta.teaching.homework.hand_ins import File, HandIn, code_in, read_hand_in
from sagitta.teaching.tasks.model import Item, marks_lost

MARKED, EMPTY, DAMAGED, MISSING = "marked", "empty", "damaged", "not handed in"
_OWN_COLUMNS = ("Mark", "Out of", "Percent", "Status")


@dataclass(frozen=True)
class Result:
    paper: Paper
    status: str
    out_of: int
    items: Sequence[Item] = ()

    @property
    def mark(self) -> int | None:
        """None where there was nothing to mark, which is for the teacher to settle."""
        if self.status not in (MARKED, EMPTY):
            return None
        return max(0, self.out_of - marks_lost(self.items))

    @property
    def cells(self) -> dict[str, object]:
        percent = None if self.mark is None else round(100 * self.mark / self.out_of, 1)
        return dict(zip(_OWN_COLUMNS, (self.mark, self.out_of, percent, self.status), strict=True))


class Missed(NamedTuple):
    step: str
    wrong: int  # students
    not_done: int


@dataclass(frozen=True)
class Gradebook:
    assignment: Assignment
    results: Sequence[Result]
    troubles: Sequence[str]  # each names its file

    @property
    def missed(self) -> list[Missed]:
        """Most missed first. An empty hand-in tells nothing of any step."""
        items = [
            item
            for each in self.results
            if each.status == MARKED
            for item in each.items
            if item.lost
        ]
        counts = Counter((item.step, item.is_missing) for item in items)
        steps = (
            Missed(s, counts[s, False], counts[s, True])
            for s in dict.fromkeys(item.step for item in items)
        )
        return sorted(steps, key=lambda each: (-each.wrong - each.not_done, -each.wrong))

    @property
    def summary(self) -> str:
        counts = Counter(each.status for each in self.results)
        marks = [each.mark for each in self.results if each.mark is not None]
        parts = ", ".join(
            f"{counts[status]} {status}"
            for status in (MARKED, EMPTY, DAMAGED, MISSING)
            if counts[status]
        )
        mean = (
            f" The mean is {sum(marks) / len(marks):.1f} of {self.results[0].out_of}."
            if marks
            else ""
        )
        return f"{len(self.results)} student{'s' * (len(self.results) != 1)}: {parts}.{mean}"

    @property
    def rows(self) -> list[dict[str, object]]:
        """The roster's own columns come first, so that a course page can match its students."""
        columns = dict.fromkeys(key for each in self.results for key in each.paper.student.columns)
        return [
            {key: each.paper.student.columns.get(key, "") for key in columns} | each.cells
            for each in self.results
        ]

    def as_csv(self) -> str:
        return _csv([list(self.rows[0]), *(row.values() for row in self.rows)])

    def missed_as_csv(self) -> str:
        return _csv([("Step", "Wrong", "Not done"), *self.missed])


def is_gradebook(table: bytes) -> bool:
    """Also one that a spreadsheet has saved with semicolons."""
    return ",".join(_OWN_COLUMNS).encode() in table.replace(b";", b",")


def _csv(rows: Iterable[Iterable[object]]) -> str:
    out = io.StringIO()
    csv.writer(out).writerows([inert(v) if isinstance(v, str) else v for v in row] for row in rows)
    return for_excel(out.getvalue())


def mark_class(
    assignment: Assignment, files: Iterable[File], progress: Progress = unwatched
) -> Gradebook:
    papers = {paper.code: paper for paper in assignment.papers}
    found: dict[str, list[tuple[File, HandIn]]] = {}
    damaged, troubles = set(), []
    for file in files:
        try:
            hand_in = read_hand_in(file)
        except InputError as error:
            code = code_in(file.data) or next(
                (c for c, p in papers.items() if p.stem in file.name), ""
            )
            whose = f" It seems to be from {papers[code].student.name}." if code in papers else ""
            damaged.add(code)
            troubles.append(f"{file.name}: {error}{whose}")
            continue
        if hand_in.code in papers:
            found.setdefault(hand_in.code, []).append((file, hand_in))
        else:
            troubles.append(
                f"{file.name}: it belongs to another assignment. Its name is {shown(hand_in.name)}."
            )
    results = []
    for k, (code, paper) in enumerate(papers.items()):
        progress("Marking", k / len(papers))
        task = paper.exercise.task
        if code not in found:
            results.append(Result(paper, DAMAGED if code in damaged else MISSING, task.out_of))
            continue
        answers = _latest(paper, found[code], troubles).answers
        is_empty = not any(
            v.strip()
            for part in answers.values()
            for r in part
            for key, v in r.items()
            if key != "kind"
        )
        results.append(
            Result(paper, EMPTY if is_empty else MARKED, task.out_of, task.mark(answers))
        )
    return Gradebook(assignment, results, troubles)


def _latest(paper: Paper, found: list[tuple[File, HandIn]], troubles: list[str]) -> HandIn:
    *earlier, (last, hand_in) = sorted(found, key=lambda pair: pair[1].saved)
    for file, other in earlier:
        how = (
            "the same work as"
            if other.answers == hand_in.answers
            else "other work, saved no later than"
        )
        troubles.append(
            f"{file.name}: it is a repeat from {paper.student.name}, "
            f"with {how} {last.name}, which is marked."
        )
    return hand_in
