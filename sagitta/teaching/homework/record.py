"""What a feedback page keeps of a student's marking, so that late work can be added to it."""

import html
import re
from fractions import Fraction
from typing import NamedTuple

from sagitta.teaching.tasks.task import NOT_DONE

MARKED, EMPTY, DAMAGED, MISSING = STATUSES = "marked", "empty", "damaged", "not handed in"
_MARK = re.compile(r": ({0}) of ({0})</h1>".format(r"[0-9]{1,6}(?:\.[0-9]{1,2})?"))
_LOST = re.compile(
    r'<tr(?: data-part="([^"]*)")?><td>([^<]*)</td><td class="lost">[^<]*</td>'
    f"<td>({re.escape(NOT_DONE)})?"
)


class MarkRecord(NamedTuple):
    """What is kept of a marking: the mark, the hand-in's time, and the missed steps."""

    status: str = MISSING
    mark: Fraction | None = None  # as Sagitta gave it, whatever the teacher has made of it
    saved: str = ""
    fingerprint: str = ""
    missed: tuple[tuple[str, bool], ...] = ()  # each step that lost marks, and if it was not done


def out_of_in_feedback(page: str) -> Fraction | None:
    """Reads what a feedback page's mark is out of."""
    return Fraction(mark[2]) if (mark := _MARK.search(page)) else None


def record_in_feedback(page: str) -> MarkRecord | None:
    """Reads a marking back from its feedback page, or gives None for any other text."""
    if not (mark := _MARK.search(page)):
        return None
    lost = _LOST.findall(page)
    missed = tuple((html.unescape(part + step), bool(not_done)) for part, step, not_done in lost)
    hand_in = re.search(r'<header data-saved="([^"]*)" data-answers="([0-9a-f]*)">', page)
    saved, fingerprint = hand_in.groups() if hand_in else ("", "")
    return MarkRecord(MARKED, Fraction(mark[1]), saved, fingerprint, missed)


def written_mark(mark: Fraction | None, decimal_mark: str = ".") -> str:
    """Writes a mark to two places at most."""
    digits = "" if mark is None else f"{float(mark):.2f}".rstrip("0").rstrip(".")
    return digits.replace(".", decimal_mark)
