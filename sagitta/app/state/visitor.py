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
from typing import Any
from urllib.parse import parse_qsl, urlencode

from sagitta.app.jobs.slots import JobSlots
from sagitta.app.state import drag_edits, reoptimise
from sagitta.app.state.editor import EditorState
from sagitta.app.state.history import History
from sagitta.engine.method import Method
from sagitta.engine.run import Run
from sagitta.methods.registry import METHODS
from sagitta.model.errors import InputError
from sagitta.model.notation import Notation, notation_of
from sagitta.model.settings import ManualChoice
from sagitta.stored import links
from sagitta.stored.links import Link
from sagitta.story.text.tree import Text

HOME = "stepper"
# Where a visitor starts whose address says nothing. A link that names no problem still means km02.
WELCOME = {"problem": "workshop", "level": "1"}
# The keys of a link that belong to one page.
PAGE_KEYS = {
    HOME: ("graphical",),
    "compare": ("view", "family", "size", "rules", "log"),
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
        "view",
    ),
    "experiments": ("table", "full"),
}


@dataclass(frozen=True)
class Opening:
    """The view at which a page's player is to begin. Another token makes it begin again."""

    view: Mapping[str, str] = field(default_factory=dict)
    token: str = "first"

    def start(self) -> dict[str, Any]:
        return Link(view=self.view).start()


class Visitor:
    def __init__(self, page: str, parameters: Mapping[str, str]) -> None:
        self.id = token_hex(8)
        self.lock = RLock()  # a host may hear the next event while it still handles the last
        self.bench, self.desk = EditorState(), JobSlots()
        self.page, self.heading_for = page, ""
        self.visits = 0  # each is an entry in the browser's history
        self.editing = False
        # None until one is chosen. Its layout and decimals are the player's to change.
        self.notation: Notation | None = None
        self.dialog: tuple[str, Any] | None = None
        self.trouble: InputError | None = None  # shown once
        self._went_on: dict[str, Any] = {}  # the `words` for a problem's `address`
        self._keys: dict[str, dict[str, str]] = {name: {} for name in PAGE_KEYS}
        self._openings = dict.fromkeys(PAGE_KEYS, Opening())
        self._heard = ""
        self._arrive(parameters)
        if page != HOME and self._is_bare(parameters):
            self._openings |= {HOME: self.opening, page: Opening()}
        history = self.bench.history
        if history.can_undo and self.trouble is None:  # nobody has seen the default problem
            self.bench.history = History([history.present])
        self._arrived_at = self.bench.history.present

    @classmethod
    def taking_over(cls, tab: Mapping[str, Any]) -> Visitor:
        """For a tab whose visitor is gone, or that never had one. It is as for `hear`."""
        visitor = cls(tab["page"], _parameters_in(tab["address"]))
        visitor.hear({**tab, "visitor": token_hex(8), "kept": tab.get("kept") or {}})
        return visitor

    @property
    def keys(self) -> Mapping[str, str]:
        return self._keys[self.page]

    @property
    def is_graphical(self) -> bool:
        return self.keys.get("graphical") == "1"

    def set_method(self, method: Method | None) -> None:
        """None is the graphical method, which has no rules, and leaves them as they are."""
        if method and method != self.bench.link.settings.method:
            self.bench.set_rules(self.bench.link.settings.with_method(method))
        self.set_keys({"graphical": None if method else "1"})

    @property
    def opening(self) -> Opening:
        return self._openings[self.page]

    @property
    def address(self) -> str:
        """The query, bar the keys that only a player knows."""
        own = urlencode(self._keys[self.heading_for or self.page], safe="/:,~")
        book = urlencode(self._book_keys)
        return "&".join(filter(None, (own, self.bench.history.present.address, book)))

    @property
    def _book_keys(self) -> dict[str, str]:
        if self.notation is None:
            return {}
        return {"book": self.notation.book} | links.notation_keys(self.notation)

    def set_notation(self, notation: Notation) -> None:
        self.notation = replace(notation, layout=notation_of(notation.book).layout, decimals=False)

    def _take_notation(self, view: Mapping[str, str]) -> None:
        """A view that names none leaves the visitor's own."""
        if any(key in view for key in links.NOTATION_KEYS if key != "layout"):
            self.set_notation(Link(view=view).notation)

    def keep_opening(self, token: str) -> None:
        """The page's player was opened without this visitor, and is to stay where it is."""
        self._openings[self.page] = replace(self.opening, token=token)

    def be_on(self, page: str) -> None:
        """The host says which page it is showing."""
        if page != self.page:
            self.page, self.heading_for, self.dialog = page, "", None

    def set_keys(self, keys: Mapping[str, str | None], *, visit: bool = False) -> None:
        """None removes a key. Back returns from a `visit`."""
        merged = {**self.keys, **keys}
        changed = {key: value for key, value in merged.items() if value is not None}
        self.visits += visit and changed != self.keys
        self._keys[self.page] = changed

    def pick(self, link: Link) -> None:
        """Another problem on this page, from its start."""
        before = self.bench.link
        self.bench.open(link)
        self.visits += self.bench.link != before

    def open(self, link: Link, page: str) -> None:
        """A problem with its own rules and view, on this page or another."""
        self.pick(link)
        self.show(page, link.view)

    def open_file(
        self, data: bytes, filename: str, *, relax: bool, sheet: str | None = None
    ) -> None:
        saved = self.bench.read_file(data, filename, relax=relax, sheet=sheet)
        self.visits += 1
        if saved:
            self.show("compare" if saved.view.get("page") == "compare" else HOME, saved.view)

    def go_on(self, run: Run, change: reoptimise.Change) -> None:
        rules = reoptimise.continued(run, change, self.bench.link.settings)
        self.bench.go_on(change.problem, rules, of_the_dual=self.bench.link.dual)
        self._set_preface(reoptimise.preface(run, change, rules))
        self.visits += 1
        self.show(HOME)

    def _edit_by_hand(self, edit: Mapping[str, Any]) -> None:
        changed = drag_edits.edited(self.bench.subject.problem, edit)
        self.bench.edit(changed, removed=edit.get("remove"))

    def _set_preface(self, words: Text) -> None:
        self._went_on = {"address": self.bench.history.present.address, "words": words}

    @property
    def preface(self) -> Text:
        """What is to be said of the change that led to the present problem, if anything."""
        if self.bench.history.present.lost_start:
            return [drag_edits.START_IS_LOST]
        is_here = self._went_on.get("address") == self.bench.history.present.address
        return self._went_on.get("words", []) if is_here else []

    def show(self, page: str, view: Mapping[str, str] | None = None) -> None:
        """Goes to a page's player. With a view, it begins there."""
        if view is not None:
            self._openings[page] = Opening(view, token_hex(4))
            self._take_notation(view)
        self._keys[page].pop("view", None)
        if page == HOME:
            self._keys[page] = {"graphical": "1"} if view and Link(view=view).is_graphical else {}
        self.heading_for, self.dialog = "" if page == self.page else page, None

    def for_browser(self) -> dict[str, Any]:
        """player/js/hosts/tab.js takes this, and hands parts of it back to `hear`."""
        return {
            "visitor": self.id,
            "pages": list(PAGE_KEYS),
            "page": self.page,
            "headingFor": self.heading_for,
            "query": self.address,
            "visits": self.visits,
            "heard": self._heard,
            "book": urlencode(self._book_keys),
            "kept": {
                "history": self.bench.history.written(),
                "editing": self.editing,
                "wentOn": self._went_on,
            },
            "work": self._work() if self.page in (HOME, "compare") else None,
            "seen": {"opening": self.opening.token, "revision": self.bench.revision},
        }

    def _work(self) -> dict[str, str | None]:
        """What player/js/hosts/recent.js calls the problem. Only the visitor's own has a text."""
        link, start = self.bench.link, self.bench.text[:200]
        return {
            "name": link.problem,
            "title": link.problem if link.text is None else start,
            "text": start if self.bench.history.present.is_own else None,
        }

    def hear(self, event: Mapping[str, Any]) -> None:
        """The browser is at `address`. With `kept`, this session has yet to learn its past."""
        if self.notation is None and isinstance(remembered := event.get("book"), str):
            with suppress(InputError):
                self._take_notation(dict(parse_qsl(remembered)))
        if "book" in event and "address" not in event:
            self._heard = str(event.get("id"))
        if event.get("id") == self._heard or "address" not in event:
            return
        self._heard, self.heading_for, self.dialog = str(event.get("id")), "", None
        if event.get("page") in PAGE_KEYS:
            self.page = event["page"]
        parameters = _parameters_in(str(event["address"]))
        if isinstance(event.get("kept"), dict):
            self._resume(event, parameters)
            return
        if isinstance(unsent := event.get("unsent"), str):
            self.bench.type(unsent)
        self._arrive(parameters)

    def hear_player(self, event: Mapping[str, Any], detours: tuple[ManualChoice, ...]) -> None:
        """What a page's own player asks beyond its frames."""
        bench = self.bench
        if isinstance(view := event.get("export"), dict):
            own = self._book_keys | ({"graphical": "1"} if self.is_graphical else {})
            self.dialog = "share", own | {str(k): str(v) for k, v in view.items()}
        elif event.get("goOn"):
            self.dialog = "go-on", None
        elif "start" in event:
            if event.get("problem") == bench.subject.identity:
                bench.start_at(event["start"], METHODS.get(event.get("method", "")))
                self.set_keys({"graphical": None}, visit=True)
        elif event.get("undo"):
            bench.undo()
        elif event.get("redo"):
            bench.redo()
        elif "edit" in event:
            if event.get("problem") == bench.subject.identity:  # or its numbers name other lines
                self._edit_by_hand(event["edit"])
        elif "detours" in event:
            bench.set_detours(detours)

    def hear_lessons(self, move: Mapping[str, Any]) -> None:
        """Goes to a `lesson`, or opens a player's `keys` on its `page`."""
        if "lesson" in move:
            self.set_keys({"lesson": str(move["lesson"]) or None}, visit=True)
        elif move["page"] in PAGE_KEYS:
            self.open(links.from_parameters(move["keys"], from_file=True), move["page"])

    def _resume(self, event: Mapping[str, Any], parameters: Mapping[str, str]) -> None:
        shown, reconnected = self.bench.link, event.get("visitor") != self.id
        text, revision = self.bench.text, self.bench.revision
        latest, opening = self.bench.history.present, self.opening
        if history := History.read(event["kept"].get("history")):
            with suppress(InputError):
                self.bench = EditorState(history)
        if reconnected:
            self.id, shown, text = str(event.get("visitor")), self.bench.link, self.bench.text
            revision = int(event["seen"]["revision"])
        if isinstance(unsent := event.get("unsent"), str):
            self.bench.type(unsent)
            text = unsent if reconnected else text
        typed = self.bench.history.present
        if not self._went_on and isinstance(went_on := event["kept"].get("wentOn"), dict):
            self._went_on = went_on
        self.editing |= bool(event["kept"].get("editing")) and not event.get("newLink")
        self._arrive(parameters, new_link=bool(event.get("newLink")))
        if isinstance(unsent, str) and not event.get("newLink") and self.bench.text != unsent:
            self.bench.return_to(typed.link)  # the address is from before it was typed
        if not reconnected and latest != self._arrived_at:  # done before the tab was heard
            self.bench.go_on_with(latest)
            self._openings[self.page] = opening
            self.bench.revision = revision
            return
        self.bench.revision = revision + (self.bench.text != text)
        if self.bench.link == shown:  # the player is already where it should be
            self.keep_opening(str(event["seen"]["opening"]))

    def _arrive(self, parameters: Mapping[str, str], *, new_link: bool = False) -> None:
        self._keys[self.page] = {k: parameters[k] for k in PAGE_KEYS[self.page] if k in parameters}
        link, self.trouble = None, None
        try:
            link = self._link(parameters)
            (self.bench.open if new_link else self.bench.return_to)(link)
            self._openings[self.page] = Opening(link.view, token_hex(4))
            self._take_notation(link.view)
        except InputError as error:
            if link is not None and link.text is not None:
                self.bench.rewrite(link.text)
            self.trouble = InputError(f"this link cannot be opened: {error}", code=error.code)
        self.editing |= self.bench.draft is not None or self.bench.doubts_dashes

    def _is_bare(self, parameters: Mapping[str, str]) -> bool:
        own = PAGE_KEYS[self.page] if self.page == "compare" else ()
        return not any(key in links.KEYS or key in own for key in parameters)

    def _link(self, parameters: Mapping[str, str]) -> Link:
        if self._is_bare(parameters):
            return links.from_parameters({**parameters, **WELCOME})
        digest = parameters.get(links.TOO_LARGE)
        held = digest and self.bench.history.nearest(lambda e: links.digest(e.link) == digest)
        if not held:
            return links.from_parameters(parameters)
        rest = {key: value for key, value in parameters.items() if key != links.TOO_LARGE}
        return replace(links.from_parameters(rest), problem=held.link.problem, text=held.link.text)


def _parameters_in(address: str) -> dict[str, str]:
    return dict(parse_qsl(address.removeprefix("?"), keep_blank_values=True))
