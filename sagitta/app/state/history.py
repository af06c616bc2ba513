"""Everything that a visitor has had in the editor, in order, with a place in it."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from secrets import token_hex
from typing import TypedDict

from sagitta.engine.method import Settings
from sagitta.formats import Reading
from sagitta.model import limits
from sagitta.model.errors import InputError
from sagitta.stored import links
from sagitta.stored.links import Link
from sagitta.stored.records import structured

MOST_ENTRIES = 200
MOST_CHARACTERS = 5_000_000
VERSION = 1
# What the browser's tab keeps, in characters: of the present entry, and of the others together.
KEPT_PRESENT, KEPT_OTHERS = 2_000_000, 200_000


@dataclass(frozen=True)
class HistoryEntry:
    link: Link  # the last problem that could be read, and its rules
    draft: str | None = None  # text that could not be read, typed over that problem
    # Of a file, whose text may be too long to read again.
    reading: Reading | None = field(default=None, compare=False, repr=False)
    is_own: bool = field(default=False, compare=False)  # typed, edited or uploaded: not a link's
    # The rules with a chosen start that does not suit this problem, but may suit the next edit.
    lost_start: Settings | None = field(default=None, compare=False)
    origin: str = field(default="", compare=False)  # the same for all edits of one problem

    def is_edit_of(self, other: HistoryEntry) -> bool:
        """Tells whether this is another state of the visitor's problem, and not a new one."""
        texts = (each.link.text if each.draft is None else each.draft for each in (self, other))
        lines, earlier = (set(re.findall(r"[^\n;]+", text or "")) for text in texts)
        return other.is_own and (len(earlier) < 2 or 2 * len(lines & earlier) >= len(earlier))

    @property
    def size(self) -> int:
        return len(self.link.text or "") + len(self.draft or "")

    @cached_property
    def address(self) -> str:
        return links.to_address(self.link)

    @cached_property
    def fits_a_link(self) -> bool:
        return links.to_query(self.link) is not None

    @cached_property
    def written(self) -> str | None:
        """Its JSON, or None if that could not be read back."""
        if len(self.link.text or "") > limits.TEXT_CHARACTERS:
            return None
        lost = self.lost_start and links.rules_key(self.lost_start)
        kept = {"state": links.to_parameters(self.link), "draft": self.draft}
        return json.dumps(kept | {"isOwn": self.is_own, "lostStart": lost, "origin": self.origin})

    def shows(self, link: Link) -> bool:
        """Tells whether that is the same problem, whatever the rules."""
        parts = ("problem", "text", "relax", "dual")
        return all(getattr(self.link, part) == getattr(link, part) for part in parts)


class _StoredEntry(TypedDict, total=False):
    state: dict[str, str]
    draft: str | None
    isOwn: bool
    lostStart: str | None
    origin: str


@dataclass(frozen=True)
class _StoredHistory:
    version: int
    place: int
    entries: list[_StoredEntry]


class History:
    def __init__(self, entries: list[HistoryEntry], place: int = 0) -> None:
        self.entries, self.place = entries, place

    @property
    def present(self) -> HistoryEntry:
        return self.entries[self.place]

    @property
    def can_undo(self) -> bool:
        return self.place > 0

    @property
    def can_redo(self) -> bool:
        return self.place < len(self.entries) - 1

    @property
    def past_links(self) -> list[Link]:
        """What has been open, the latest first."""
        return [entry.link for entry in self.entries[self.place :: -1]]

    def add(self, entry: HistoryEntry) -> None:
        """Adds an entry after the present one. What had been undone moves to the far end."""
        if entry == self.present:
            return
        if entry.is_own and entry.origin in ("", self.present.origin):
            is_edit = entry.is_edit_of(self.present)
            entry = replace(entry, origin=self.present.origin if is_edit else token_hex(4))
        before, undone = self.entries[: self.place], self.entries[self.place + 1 :]
        entries = [*undone[::-1], *before, self.present, entry][-MOST_ENTRIES:]
        while len(entries) > 2 and sum(each.size for each in entries) > MOST_CHARACTERS:
            del entries[0]
        self.entries, self.place = entries, len(entries) - 1

    def amend(self, entry: HistoryEntry) -> None:
        """Replaces the present entry."""
        self.entries[self.place] = entry

    def nearest(self, fits: Callable[[HistoryEntry], bool]) -> HistoryEntry | None:
        """Gives the entry nearest the present one that fits, if any."""
        return next((self.entries[k] for k in self._by_distance() if fits(self.entries[k])), None)

    def written(self) -> str:
        """Gives the entries nearest the present one, as JSON, for the browser's tab to keep."""
        kept, room = {}, KEPT_OTHERS
        for k in self._by_distance():
            text = self.entries[k].written
            if text and len(text) <= (KEPT_PRESENT if k == self.place else room):
                kept[k] = text
                room -= len(text) * (k != self.place)
        place = max(0, sum(k <= self.place for k in kept) - 1)
        entries = ", ".join(kept[k] for k in sorted(kept))
        return f'{{"version": {VERSION}, "place": {place}, "entries": [{entries}]}}'

    @classmethod
    def read(cls, text: object) -> History | None:
        """Reads what `written` gave. None for anything else."""
        stored = structured(text, _StoredHistory) if isinstance(text, str) else None
        if (
            not stored
            or stored.version != VERSION
            or not 0 <= stored.place < len(stored.entries) <= MOST_ENTRIES
        ):
            return None
        entries, size = [], 0
        with suppress(InputError):
            for each in stored.entries:
                link = links.from_parameters(each.get("state", {}), from_file=True)
                lost = links.rules_from(key) if (key := each.get("lostStart")) else None
                is_own, origin = each.get("isOwn", False), each.get("origin", "")
                entries.append(HistoryEntry(link, each.get("draft"), None, is_own, lost, origin))
                if (size := size + entries[-1].size) > 2 * MOST_CHARACTERS:
                    return None
            return cls(entries, stored.place)
        return None

    def _by_distance(self) -> list[int]:
        return sorted(range(len(self.entries)), key=lambda k: abs(k - self.place))
