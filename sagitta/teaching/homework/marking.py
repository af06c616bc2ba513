"""Marks a class's hand-ins by working each problem again."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from sagitta.engine.progress import Progress, unwatched
from sagitta.formats.reading import listed, shown
from sagitta.model.errors import InputError
from sagitta.story.wording import plural
from sagitta.teaching.homework.assignment import Assignment, Paper
from sagitta.teaching.homework.gradebook import Gradebook
from sagitta.teaching.homework.hand_ins import File, HandIn, code_in, read_hand_in
from sagitta.teaching.homework.record import DAMAGED, EMPTY, MARKED, MISSING, MarkRecord
from sagitta.teaching.homework.senders import Senders
from sagitta.teaching.tasks.registry import Exercise
from sagitta.teaching.tasks.task import NOT_DONE, Answers, Item, is_left_blank, marks_lost


@dataclass(frozen=True)
class MarkedPart:
    """The marking of one exercise of a paper."""

    exercise: Exercise
    answers: Answers
    lead: str  # of its steps' names, where the paper has several parts

    @cached_property
    def items(self) -> list[Item]:
        """The task's items, in which one that is left blank is not done, rather than wrong."""
        return [
            item._replace(comment=[f"{NOT_DONE} ", *item.comment], is_missing=True)
            if is_left_blank(item, self.answers)
            else item
            for item in self.exercise.task.mark(self.answers)
        ]

    @property
    def mark(self) -> Fraction:
        out_of = self.exercise.task.out_of
        return self.exercise.worth * max(0, out_of - marks_lost(self.items)) / out_of


@dataclass(frozen=True)
class Result:
    """The marking of one hand-in."""

    paper: Paper
    hand_in: HandIn
    handed_in_as: str = ""

    @cached_property
    def parts(self) -> list[MarkedPart]:
        parts, given = [], self.hand_in.answers
        for k, exercise in enumerate(self.paper.exercises):
            prefix = self.paper.prefix(k)
            answers = {
                key.removeprefix(prefix): v for key, v in given.items() if key.startswith(prefix)
            }
            parts.append(MarkedPart(exercise, answers, prefix and f"Part {k + 1}. "))
        return parts

    @property
    def mark(self) -> Fraction:
        return round(sum((part.mark for part in self.parts), Fraction(0)), 2)


@dataclass(frozen=True)
class Marking:
    """The results of marking some files, with what went wrong and what was noticed."""

    results: Sequence[Result]  # of the hand-ins that were given, and count
    troubles: Sequence[str]  # each names a file that was not marked
    notes: Sequence[str]


def mark_class(
    gradebook: Gradebook, files: Iterable[File], progress: Progress = unwatched
) -> Marking:
    """Enters the hand-ins' marks in the gradebook. Students without one keep what they have."""
    troubles: list[str] = []
    found, damaged, strays = _by_paper(gradebook.assignment, files, troubles)
    results, notes, papers = [], [], gradebook.assignment.papers
    for k, paper in enumerate(papers):
        progress("Marking", k / len(papers))
        before = gradebook.records[paper.code]
        if paper.code not in found:
            if paper.code in damaged and before.status == MISSING:
                gradebook.enter(paper, MarkRecord(DAMAGED))
        elif latest := _that_counts(paper, found[paper.code], before, troubles):
            results.append(Result(paper, latest[1], latest[0].handed_in_as))
            notes += gradebook.enter(paper, _record(results[-1]))
    if names := [paper.student.name for paper in papers if paper.code in gradebook.outdated]:
        raise InputError(
            f"the weights have changed since the work of {listed(names)} was marked",
            hint="Give all the hand-ins again. For one that is lost, empty its Mark and Status.",
        )
    notes += [
        f"{archive} also holds {count} "
        f"{plural(count, 'file that is no hand-in', 'files that are no hand-ins')}."
        for archive, count in strays.items()
    ]
    notes += [
        f"The mark of {name}, {shown(cell)}, is no number, so the mean and uploads omit it."
        for name, cell in gradebook.unreadable_marks()
    ]
    if not gradebook.is_certain:
        notes.append(
            "The gradebook's feedback pages are gone, so it is taken to be this assignment's."
        )
    if count := gradebook.left_out_of_missed:
        notes.append(f"The missed steps leave out {count} of the hand-ins that were marked before.")
    same = (f"Same answers: {'; '.join(names)}." for names in gradebook.with_the_same_answers())
    return Marking(results, troubles, [*same, *notes])


def _by_paper(
    assignment: Assignment, files: Iterable[File], troubles: list[str]
) -> tuple[Mapping[str, list[tuple[File, HandIn]]], set[str], Counter[str]]:
    """Groups the hand-ins by their papers' codes.

    Also finds the codes of damaged ones, and counts each archive's other files.
    """
    papers = {paper.code: paper for paper in assignment.papers}
    stems = {paper.stem: code for code, paper in papers.items()}
    found: dict[str, list[tuple[File, HandIn]]] = {}
    damaged, strays, senders = set(), Counter[str](), Senders(assignment.papers)
    for file in files:
        try:
            hand_in = read_hand_in(file)
        except InputError as error:
            code = code_in(file.data) or next((stems[s] for s in stems if s in file.name), "")
            if error.code == "stray" and file.archive and code not in papers:
                strays[file.archive] += 1
                continue
            whose = f" It seems to be from {papers[code].student.name}." if code in papers else ""
            damaged.add(code)
            troubles.append(f"{file.name}: {error}{whose}")
            continue
        if (paper := papers.get(hand_in.code)) is None:
            troubles.append(
                f"{file.name}: it belongs to another assignment. Its name is {shown(hand_in.name)}."
            )
        elif sender := senders.other_than(paper, file.handed_in_as):
            troubles.append(
                f"{file.name}: {sender.student.name} handed in the paper of {paper.student.name}. "
                "If it is to count, give a copy of it by itself, under another name."
            )
        else:
            found.setdefault(hand_in.code, []).append((file._replace(data=b""), hand_in))
    return found, damaged, strays


def _that_counts(
    paper: Paper, found: list[tuple[File, HandIn]], before: MarkRecord, troubles: list[str]
) -> tuple[File, HandIn] | None:
    """Picks the latest hand-in that is not empty, or None if that was marked before."""
    *others, (last, hand_in) = sorted(found, key=lambda each: (not each[1].is_empty, each[1].saved))
    repeat = f"it is a repeat from {paper.student.name}"
    if before.status == MARKED and (hand_in.is_empty or hand_in.saved < before.saved):
        for file, each in found:
            how = "no answers" if each.is_empty else "work saved earlier"
            troubles.append(f"{file.name}: {repeat}, with {how}. The gradebook's mark stays.")
        return None
    for file, other in others:
        if other.answers == hand_in.answers:
            how = "the same work as"
        elif other.is_empty:
            how = "no answers, unlike"
        else:
            how = "other work, saved no later than"
        troubles.append(f"{file.name}: {repeat}, with {how} {last.name}, which counts.")
    return last, hand_in


def _record(result: Result) -> MarkRecord:
    """Sums a result up for the gradebook."""
    hand_in = result.hand_in
    if hand_in.is_empty:  # which tells nothing of any step
        return MarkRecord(EMPTY, result.mark, hand_in.saved)
    items = ((part.lead, item) for part in result.parts for item in part.items)
    missed = tuple((lead + item.step, item.is_missing) for lead, item in items if item.lost)
    return MarkRecord(MARKED, result.mark, hand_in.saved, hand_in.fingerprint, missed)
