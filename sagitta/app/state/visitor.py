"""A visitor: their workbench, where they are, and the browser's side of that.

The browser's address and its tab's storage outlive a session on the server. So whenever the two
may differ, after Back, a reload or a new connection, the browser tells what it has.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from secrets import token_hex
from threading import RLock
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode

from sagitta import formats
from sagitta.app.jobs.slots import JobSlots
from sagitta.app.state import drag_edits, reoptimise, welcome
from sagitta.app.state.comparisons import panes_from
from sagitta.app.state.editor import EditorState
from sagitta.app.state.history import History
from sagitta.app.state.player_session import PlayerSession
from sagitta.engine.method import ManualChoice
from sagitta.engine.run import Run
from sagitta.methods.registry import METHODS
from sagitta.model.errors import InputError
from sagitta.model.notation import Notation, notation_of
from sagitta.model.problem import TYPED
from sagitta.player.schema import DragEdit, PlayerEvent, StartView
from sagitta.stored import links, upgrade
from sagitta.stored.links import Link
from sagitta.story.text.tree import Text

HOME = "stepper"
# The keys of a link that belong to one page.
PAGE_KEYS = {
    HOME: (),
    "compare": ("view", "problems", "rules", "log", "family", "size"),
    "lessons": ("lesson",),
    "exercises": (
        "seed",
        "variables",
        "shows",
        "steps",
        "rules",
        "count",
        "task",
        "origin",
        "exercise",
        "source",
        "notation",
        "view",
    ),
    "experiments": ("table", "full"),
}


@dataclass(frozen=True)
class Opening:
    """The view at which a page's player is to begin. Another token makes it begin again."""

    view: Mapping[str, str] = field(default_factory=dict)
    token: str = "first"

    def start(self) -> StartView:
        return Link(view=self.view).start()


class Upload(NamedTuple):
    """The last file that was opened."""

    data: bytes
    filename: str
    sheets: list[str]  # of a workbook with several models
    sheet: str | None
    text: str  # of the problem on the screen, once the file was read or refused
    error: InputError | None


class Visitor:
    """One tab's visitor: their editor, jobs, players and page."""

    def __init__(self, page: str, parameters: Mapping[str, str]) -> None:
        self.id = token_hex(8)
        self.lock = RLock()  # a host may hear the next event while it still handles the last
        self.editor, self.job_slots = EditorState(), JobSlots()
        self.page, self.heading_for = page, ""
        self.visits = 0  # each is an entry in the browser's history
        self.editing = False
        self.upload: Upload | None = None
        self._players: dict[str, PlayerSession] = {}
        # None until one is chosen. Its layout and decimals are the player's to change.
        self.notation: Notation | None = None
        self.dialog: tuple[str, Any] | None = None
        self.trouble: InputError | None = None  # shown once
        self._went_on: dict[str, Any] = {}  # the `words` for a problem's `address`
        self._keys: dict[str, dict[str, str]] = {name: {} for name in PAGE_KEYS}
        self._openings = dict.fromkeys(PAGE_KEYS, Opening())
        self._heard = ""
        self._arrive(parameters)
        if page != HOME and self._names_nothing(parameters):
            self._openings |= {HOME: self.opening, page: Opening()}
        history = self.editor.history
        if history.can_undo and self.trouble is None:  # nobody has seen the default problem
            self.editor.history = History([history.present])
        self._arrived_at = self.editor.history.present

    @classmethod
    def taking_over(cls, tab: Mapping[str, Any]) -> Visitor:
        """Makes the visitor of a tab whose own is gone, or that never had one."""
        visitor = cls(tab["page"], _parameters_in(tab["address"]))
        visitor.handle_event({**tab, "visitor": token_hex(8), "stored": tab.get("stored") or {}})
        return visitor

    @property
    def keys(self) -> Mapping[str, str]:
        return self._keys[self.page]

    @property
    def opening(self) -> Opening:
        return self._openings[self.page]

    @property
    def address(self) -> str:
        """The query, bar the keys that only a player knows."""
        own = urlencode(self._keys[self.heading_for or self.page], safe="/:,~")
        book = urlencode(self._book_keys)
        return "&".join(filter(None, (own, self.editor.history.present.address, book)))

    @property
    def _book_keys(self) -> dict[str, str]:
        if self.notation is None:
            return {}
        return {"book": self.notation.book} | links.notation_keys(self.notation)

    def set_notation(self, notation: Notation) -> None:
        self.notation = replace(notation, layout=notation_of(notation.book).layout, decimals=False)

    def _take_notation(self, view: Mapping[str, str]) -> None:
        """Takes a view's book and switches. One that names none leaves the visitor's own."""
        if any(key in view for key in links.NOTATION_KEYS if key != "layout"):
            self.set_notation(Link(view=view).notation)

    def keep_opening(self, token: str) -> None:
        """Leaves the page's player where it is, as it was opened without this visitor."""
        self._openings[self.page] = replace(self.opening, token=token)

    def be_on(self, page: str) -> None:
        """Notes which page the host is showing."""
        if page != self.page:
            if page == "compare" and not self.heading_for:
                self.compare_own_rules()
            self.page, self.heading_for, self.dialog = page, "", None

    def compare_own_rules(self) -> None:
        """Starts Compare from the stepper's rules, unless the visitor has chosen its panes."""
        link = self.editor.link
        is_unchosen = link.panes in (
            links.DEFAULT_PANES,
            links.INTEGER_PANES,
            panes_from(link.panes[0]),
        )
        if is_unchosen and (panes := panes_from(link.settings)) != links.DEFAULT_PANES:
            self.editor.set_panes(
                replace(link, panes=panes).suited_to(self.editor.loaded.reading.problem).panes
            )

    def set_keys(self, keys: Mapping[str, str | None], *, visit: bool = False) -> None:
        """Changes the page's keys in the address. None removes one. Back returns from a `visit`."""
        merged = {**self.keys, **keys}
        changed = {key: value for key, value in merged.items() if value is not None}
        self.visits += visit and changed != self.keys
        self._keys[self.page] = changed

    def pick(self, link: Link) -> None:
        """Opens another problem on this page, from its start."""
        before = self.editor.link
        self.editor.open(link)
        self.visits += self.editor.link != before

    def open(self, link: Link, page: str) -> None:
        """Opens a problem with its own rules and view, on this page or another."""
        self.pick(link)
        self.show(page, link.view)

    def open_file(self, data: bytes, filename: str, *, sheet: str | None = None) -> None:
        """Opens an uploaded file. `upload` then has its other sheets, and why it was refused."""
        sheets, error = formats.sheets_to_pick(data), None
        sheet = sheet or next(iter(sheets), None)
        try:
            saved = self.editor.read_file(data, filename, sheet=sheet)
            self.visits += 1
            if saved:
                self.show("compare" if saved.view.get("page") == "compare" else HOME, saved.view)
        except InputError as refusal:
            error = refusal
        self.upload = Upload(data, filename, sheets, sheet, self.editor.text, error)

    def player_session(self, key: str) -> PlayerSession:
        """Gives the session of one of this visitor's players."""
        return self._players.setdefault(key, PlayerSession(key))

    def set_book(self, book: str) -> None:
        self.set_notation(notation_of(book))

    def go_on(self, run: Run, change: reoptimise.Change) -> None:
        """Opens the changed problem, with a run that starts from the old optimum."""
        rules = reoptimise.rules_to_go_on(run, change, self.editor.link.settings)
        self.editor.go_on(change.problem, rules, change.comment, of_the_dual=self.editor.link.dual)
        self._set_preface(reoptimise.preface(run, change, rules))
        self.visits += 1
        self.show(HOME)

    def _edit_by_hand(self, edit: DragEdit) -> None:
        changed = drag_edits.edited(self.editor.loaded.problem, edit)
        self.editor.edit(changed, removed=edit.get("remove"))

    def _set_preface(self, words: Text) -> None:
        self._went_on = {"address": self.editor.history.present.address, "words": words}

    @property
    def preface(self) -> Text:
        """What is to be said of the change that led to the present problem, if anything."""
        if self.editor.history.present.lost_start:
            return [drag_edits.START_IS_LOST]
        is_here = self._went_on.get("address") == self.editor.history.present.address
        return self._went_on.get("words", []) if is_here else []

    def show(self, page: str, view: Mapping[str, str] | None = None) -> None:
        """Goes to a page's player. With a view, it begins there."""
        if view is not None:
            self._openings[page] = Opening(view, token_hex(4))
            self._take_notation(view)
        self._keys[page].pop("view", None)
        self.heading_for, self.dialog = "" if page == self.page else page, None

    def for_browser(self) -> dict[str, Any]:
        """Gives what player/js/hosts/tab.js stores, and hands back to `handle_event`."""
        return {
            "visitor": self.id,
            "pages": list(PAGE_KEYS),
            "page": self.page,
            "headingFor": self.heading_for,
            "query": self.address,
            "visits": self.visits,
            "heard": self._heard,
            "book": urlencode(self._book_keys),
            "stored": {
                "history": self.editor.history.written(),
                "editing": self.editing,
                "wentOn": self._went_on,
            },
            "work": self._recent_work() if self.page in (HOME, "compare") else None,
            "seen": {"opening": self.opening.token, "revision": self.editor.revision},
        }

    def _recent_work(self) -> dict[str, str | None]:
        """Names the problem for player/js/hosts/recent.js. Only the visitor's own has a text."""
        link, start = self.editor.link, self.editor.text[:200]
        return {
            "name": link.problem,
            "origin": self.editor.history.present.origin,
            "ownName": "" if link.text is None or link.problem == TYPED else link.problem,
            "title": link.problem if link.text is None else start,
            "text": start if self.editor.history.present.is_own else None,
        }

    def handle_event(self, event: Mapping[str, Any]) -> None:
        """Follows the browser to its `address`, and takes over what its tab has `stored`."""
        chosen = self.notation
        if chosen is None and isinstance(remembered := event.get("book"), str):
            with suppress(InputError):
                self._take_notation(dict(parse_qsl(remembered)))
        if "book" in event and "address" not in event:
            self._heard = str(event.get("id"))
        if event.get("id") == self._heard or "address" not in event:
            return
        self._heard = str(event.get("id"))
        parameters = _parameters_in(str(event["address"]))
        has_a_past = isinstance(event.get("stored"), dict)
        if has_a_past and event.get("visitor") == self.id:
            # The page has just loaded, and what was clicked before the tab was heard stands.
            keys = dict(self.keys)
            self._resume(event, parameters)
            self._keys[self.page], self.notation = keys, chosen or self.notation
            return
        self.heading_for, self.dialog = "", None
        if event.get("page") in PAGE_KEYS:
            self.page = event["page"]
        if has_a_past:
            self._resume(event, parameters)
            return
        if isinstance(unsent := event.get("unsent"), str):
            self.editor.type(unsent)
        self._arrive(parameters)

    def handle_player_event(
        self, event: PlayerEvent, manual_choices: tuple[ManualChoice, ...]
    ) -> None:
        """Does what a page's own player asks beyond its frames."""
        editor = self.editor
        if isinstance(view := event.get("export"), dict):
            self.dialog = "share", self._book_keys | {str(k): str(v) for k, v in view.items()}
        elif event.get("homework"):
            self.show("exercises")
            self._keys["exercises"] = {"view": "assign", "source": "stepper"}
        elif event.get("goOn"):
            self.dialog = "go-on", {}
        elif "start" in event:
            if event.get("problem") == editor.loaded.identity:
                before = editor.link.settings.method
                editor.start_at(event["start"], METHODS.get(event.get("method", "")))
                self.visits += editor.link.settings.method != before
        elif "startAt" in event:
            if event.get("problem") == editor.loaded.identity:
                editor.start_inside(event["startAt"])
        elif event.get("undo"):
            editor.undo()
        elif event.get("redo"):
            editor.redo()
        elif "edit" in event:
            if event.get("problem") == editor.loaded.identity:  # or its numbers name other lines
                self._edit_by_hand(event["edit"])
        elif "manualChoices" in event:
            editor.set_manual_choices(manual_choices)

    def handle_lessons_event(self, move: Mapping[str, Any]) -> None:
        """Goes to a `lesson`, or opens a player's `keys` on its `page`."""
        if "lesson" in move:
            self.set_keys({"lesson": str(move["lesson"]) or None}, visit=True)
        elif move["page"] in PAGE_KEYS:
            self.open(links.from_parameters(move["keys"], from_file=True), move["page"])

    def _resume(self, event: Mapping[str, Any], parameters: Mapping[str, str]) -> None:
        """Takes over the tab's history and unsent text, after a reload or a new connection."""
        shown, reconnected = self.editor.link, event.get("visitor") != self.id
        text, revision = self.editor.text, self.editor.revision
        latest, opening = self.editor.history.present, self.opening
        if history := History.read(event["stored"].get("history")):
            with suppress(InputError):
                self.editor.take_over(history)  # in place: the buttons on the screen hold it
        if reconnected:
            self.id, shown, text = str(event.get("visitor")), self.editor.link, self.editor.text
            revision = int(event["seen"]["revision"])
        if isinstance(unsent := event.get("unsent"), str):
            self.editor.type(unsent)
            text = unsent if reconnected else text
        typed = self.editor.history.present
        if not self._went_on and isinstance(went_on := event["stored"].get("wentOn"), dict):
            self._went_on = went_on
        self.editing |= bool(event["stored"].get("editing")) and not event.get("newLink")
        self._arrive(parameters, new_link=bool(event.get("newLink")))
        if isinstance(unsent, str) and not event.get("newLink") and self.editor.text != unsent:
            self.editor.return_to(typed.link)  # the address is from before it was typed
        if not reconnected and latest != self._arrived_at:  # done before the tab was heard
            self.editor.adopt_entry(latest)
            self._openings[self.page] = opening
            self.editor.revision = revision
            return
        self.editor.revision = revision + (self.editor.text != text)
        if self.editor.link == shown:  # the player is already where it should be
            self.keep_opening(str(event["seen"]["opening"]))

    def _arrive(self, parameters: Mapping[str, str], *, new_link: bool = False) -> None:
        """Opens what an address holds, or notes why it cannot be opened."""
        self._keys[self.page] = {k: parameters[k] for k in PAGE_KEYS[self.page] if k in parameters}
        link, self.trouble = None, None
        try:
            link = self._link_from(parameters)
            (self.editor.open if new_link else self.editor.return_to)(link)
            self._openings[self.page] = Opening(link.view, token_hex(4))
            self._take_notation(link.view)
            if self.page == "compare":
                shown = link.problem if link.text is None else ""
                self._keys[self.page] = upgrade.race_keys(self.keys, shown)
        except InputError as error:
            if link is not None and link.text is not None:
                self.editor.rewrite(link.text)
            self.trouble = InputError(f"this link cannot be opened: {error}", code=error.code)
        self.editing |= self.editor.draft is not None or self.editor.doubts_dashes

    def _names_nothing(self, parameters: Mapping[str, str]) -> bool:
        own = PAGE_KEYS[self.page] if self.page == "compare" else ()
        return not any(key in links.KEYS or key in own for key in parameters)

    def _link_from(self, parameters: Mapping[str, str]) -> Link:
        if self._names_nothing(parameters):
            own = (*links.NOTATION_KEYS, *(PAGE_KEYS[self.page] if self.page != "lessons" else ()))
            is_a_link = any(key.replace("_", "-") in own for key in parameters)
            first = welcome.USUAL if is_a_link else welcome.welcome_keys()
            return links.from_parameters({**parameters, **first})
        digest = parameters.get(links.TOO_LARGE)
        held = digest and self.editor.history.nearest(lambda e: links.digest(e.link) == digest)
        if not held:
            return links.from_parameters(parameters)
        rest = {key: value for key, value in parameters.items() if key != links.TOO_LARGE}
        return replace(links.from_parameters(rest), problem=held.link.problem, text=held.link.text)


def _parameters_in(address: str) -> dict[str, str]:
    return dict(parse_qsl(address.removeprefix("?"), keep_blank_values=True))
