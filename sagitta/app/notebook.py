"""A student's answers to lessons. The browser keeps them, in player/js/notebook.js."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from secrets import token_hex
from typing import Any

VERSION = 1
MOST_LESSONS, MOST_ANSWERS, LONGEST_ANSWER = 300, 300, 2_000


@dataclass(frozen=True)
class Answer:
    value: str | None = None
    right: bool = False  # at any time, so that trying another option loses no tick
    draft: str | None = None  # typed since, and not yet checked
    stamp: str = ""  # of one given in this session, which the browser then stores


class Notebook:
    def __init__(self) -> None:
        self.session = token_hex(4)
        self.revision = 0  # counts the changes that did not come through a widget
        self.last = ""  # the lesson to go on with
        self.forgotten = ""  # another token tells the browser to forget
        self._lessons: dict[str, dict[str, Answer]] = {}

    def answer(self, lesson: str, key: str) -> Answer:
        return self._lessons.get(lesson, {}).get(key, Answer())

    def note(self, lesson: str, key: str, value: str, *, right: bool = False) -> None:
        old = self.answer(lesson, key)
        if (value, right or old.right, None) != (old.value, old.right, old.draft):
            self._lessons.setdefault(lesson, {})[key] = Answer(
                value, right or old.right, None, token_hex(4)
            )

    def done(self, lesson: str, tasks: Sequence[str]) -> int:
        """How many of these. A problem to change has a key for each text that it starts from."""
        right = {
            key.partition("_")[0]
            for key, each in self._lessons.get(lesson, {}).items()
            if each.right
        }
        return len(right.intersection(tasks))

    @property
    def is_blank(self) -> bool:
        return not (self.last or self._lessons)

    def forget(self) -> None:
        self._lessons, self.last, self.forgotten = {}, "", token_hex(4)
        self.revision += 1

    def hear(self, stored: Any) -> None:
        """What the browser holds. An answer that it has yet to store stays as it is."""
        with suppress(AttributeError, KeyError, TypeError):
            if stored["version"] == VERSION:
                self._take(stored)

    def _take(self, stored: Mapping[str, Any]) -> None:
        def text(value: object) -> str | None:
            return value[:LONGEST_ANSWER] if isinstance(value, str) else None

        held = {
            lesson: {
                key: Answer(
                    text(kept.get("value")), kept.get("right") is True, text(kept.get("draft"))
                )
                for key, kept in list(page.get("answers", {}).items())[:MOST_ANSWERS]
            }
            for lesson, page in list(stored["lessons"].items())[:MOST_LESSONS]
        }
        for lesson, answers in self._lessons.items():
            for key, own in answers.items():
                if own.stamp and own.stamp not in stored.get("written", ()):
                    held.setdefault(lesson, {})[key] = own
        self._lessons = {lesson: answers for lesson, answers in held.items() if answers}
        self.last = text(stored.get("last")) or ""
        self.revision += 1
