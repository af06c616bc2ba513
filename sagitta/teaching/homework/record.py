"""What a feedback page keeps of a student's marking, so that late work can be added to it."""

import html
import re
from fractions import Fraction
from typing import NamedTuple

from sagitta.teaching.tasks.task import NOT_DONE

MARKED, EMPTY, DAMAGED, MISSING = STATUSES = "marked", "empty", "damaged", "not handed in"
_NUMBER = r"[0-9]{1,6}(?:\.[0-9]{1,2})?"
_MARK = re.compile(f": ({_NUMBER}) of ({_NUMBER})</h1>")
_WEIGHT = re.compile(rf" of ({_NUMBER})\)</h2>")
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


def weights_in_feedback(page: str) -> list[Fraction]:
    """Reads what each part of a feedback page is out of."""
    whole = [mark[2]] if (mark := _MARK.search(page)) else []
    return list(map(Fraction, _WEIGHT.findall(page) or whole))


def record_in_feedback(page: str) -> MarkRecord | None:
    """Reads a marking back from its feedback page, or gives None for any other text."""
    if not (mark := _MARK.search(page)):
        return None
    lost = _LOST.findall(page)
    missed = tuple((html.unescape(part + step), bool(not_done)) for part, step, not_done in lost)
    hand_in = re.search(r'<header data-saved="([^"]*)" data-answers="([0-9a-f]*)">', page)
    saved, fingerprint = hand_in.groups() if hand_in else ("", "")
    # The teacher may have changed the mark that is shown.
    cents = re.search(r'<h1 data-hundredths="([0-9]{1,8})">', page)
    earned = Fraction(int(cents[1]), 100) if cents else Fraction(mark[1])
    return MarkRecord(MARKED, earned, saved, fingerprint, missed)


def written_mark(mark: Fraction | None, decimal_mark: str = ".") -> str:
    """Writes a mark to two places at most."""
    digits = "" if mark is None else f"{float(mark):.2f}".rstrip("0").rstrip(".")
    return digits.replace(".", decimal_mark)
