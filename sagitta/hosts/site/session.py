"""One tab's visitor on the site. js/stage.js sends the messages, and shows the replies."""

from __future__ import annotations

import gc
import json
import sys
import traceback
from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

from sagitta import formats
from sagitta.app.screens import menus
from sagitta.app.state.player_session import PlayerSession
from sagitta.app.state.visitor import HOME, Visitor
from sagitta.engine.progress import Progress, unwatched
from sagitta.hosts.site.screens import players
from sagitta.hosts.site.screens.editor import text_to_edit
from sagitta.hosts.site.screens.form import note, refusal
from sagitta.hosts.site.screens.screen import Screen
from sagitta.hosts.site.work import Work, in_the_browser
from sagitta.model.errors import OUR_FAULT, InputError, sentence

NOTHING_SEEN = {"opening": "", "revision": 0}
_REHEARSALS = 8
Message = Mapping[str, Any]


class Upload(NamedTuple):
    data: bytes
    filename: str
    sheets: list[str]  # of a workbook with several models
    sheet: str | None
    text: str = ""  # of the problem on the screen, once the file was read or refused


class Session:
    def __init__(self, progress: Progress = unwatched, *, is_ahead: bool = False) -> None:
        """A session that is ahead makes a screen at build time."""
        sys.set_int_max_str_digits(0)  # the readers bound the digits; exact answers may be longer
        self._work = Work(progress, is_ahead=is_ahead)
        self._talks: dict[str, PlayerSession] = {}
        self._visitor = Visitor(HOME, {})
        self._screen: Screen | None = None
        self._tutor: Any = None
        self._upload: Upload | None = None  # the last, while there is more to do with it

    def reply(self, text: str, data: Any = None) -> str:
        """For the worker, whose `data` is a JavaScript array."""
        try:
            return json.dumps(
                self.answer(json.loads(text), b"" if data is None else data.to_bytes())
            )
        except Exception:
            traceback.print_exc()
            return json.dumps({"error": OUR_FAULT})

    def open(self, page: str, address: str) -> dict[str, Any]:
        """The screen that a new tab gets."""
        tab = {"page": page, "address": address, "seen": NOTHING_SEEN}
        return self.answer({"id": "", "arrive": True, "tab": tab})

    def answer(self, message: Message, data: bytes = b"") -> dict[str, Any]:
        """A message has `lesson` or `tab`, and at most one deed, which comes after any typing."""
        if "lesson" in message:
            return self._teach(message["lesson"])
        is_new = message["tab"].get("visitor") != self._visitor.id or "arrive" in message
        if is_new:
            self._resume(message)
        visitor, reply = self._visitor, {}
        visits = 0 if is_new else visitor.visits
        try:
            with in_the_browser():
                reply = self._do(message, data)
        except InputError as error:
            visitor.trouble = error
        if "file" in reply:
            return reply
        turned = bool(visitor.heading_for)
        visitor.be_on(visitor.heading_for or visitor.page)
        return self._shown() | {"isVisit": turned or visitor.visits > visits}

    def _resume(self, message: Message) -> None:
        """The tab knows its address and its past, and may be showing a screen that was built."""
        tab = {"id": message["id"], **message["tab"]}
        if "arrive" not in message:
            tab.pop("unsent", None)  # it was typed over the address's problem, so it comes after
        if tab.get("visitor") == self._visitor.id:
            self._visitor.hear(tab | {"kept": None})
        else:
            self._visitor = Visitor.taking_over(tab)
            self._talks.clear()
        visitor = self._visitor
        visitor.visits = 0
        if "arrive" in message:
            visitor.keep_opening(message["id"])
            if message.get("carriesText") and isinstance(tab.get("unsent"), str):
                visitor.bench.rewrite(tab["unsent"])
        else:
            visitor.keep_opening(tab["seen"]["opening"])
            self._screen = self._drawn(is_solving=False)

    def _do(self, message: Message, data: bytes) -> dict[str, Any]:
        visitor, screen = self._visitor, self._screen
        if not message.get("inDialog"):
            visitor.dialog = None
        if "arrive" not in message and isinstance(typed := message["tab"].get("unsent"), str):
            visitor.bench.type(typed)
            if "act" in message:  # whose action must be of the problem that was just typed
                screen = self._drawn(is_solving=False)
        if "filename" in message:
            sheets = formats.sheets_to_pick(data)
            self._open(Upload(data, message["filename"], sheets, next(iter(sheets), None)))
        elif "event" in message and screen:
            screen.hear(message["event"])
        elif screen and (download := screen.downloads.get(message.get("act", ""))):
            written = self._work.compute("file", download.task)
            self._work.forget_stopped()
            made = written and [download.filename, written.text, list(written.notes)]
            return {"file": made}
        elif screen and (action := screen.actions.get(message.get("act", ""))):
            action(message.get("value"))
        return {}

    def _open(self, upload: Upload, *, relax: bool = False) -> None:
        try:
            self._visitor.open_file(upload.data, upload.filename, relax=relax, sheet=upload.sheet)
        finally:
            self._upload = upload._replace(text=self._visitor.bench.text)

    def _offer_more_of_the_file(self, screen: Screen, trouble: InputError | None) -> None:
        """Its relaxation or its other sheets, until the visitor goes on to another problem."""
        if (upload := self._upload) is None or upload.text != self._visitor.bench.text:
            self._upload = None
            return
        if trouble and trouble.code == "integer":
            relax = partial(self._open, upload, relax=True)
            screen.add("trouble", screen.button("relax-file", "Solve the relaxation", relax))
        if upload.sheets:
            menu = screen.select(
                "sheet",
                menus.sheets_label(upload.sheets),
                {title: title for title in upload.sheets},
                upload.sheet,
                lambda title: self._open(upload._replace(sheet=title)),
            )
            screen.add("trouble", menu)

    def _drawn(self, *, is_solving: bool = True) -> Screen:
        screen = Screen(self._visitor, self._work, self._talks)
        screen.is_solving, self._work.was_stopped = is_solving, False
        with in_the_browser():
            if self._visitor.page == "exercises":  # slow to import, so only when it is wanted
                from sagitta.hosts.site.screens import practice

                practice.page(screen)
            else:
                _PAGES[self._visitor.page](screen)
        screen.offer_again()
        return screen

    def _shown(self) -> dict[str, Any]:
        visitor = self._visitor
        trouble, visitor.trouble = visitor.trouble, None
        screen = self._screen = self._drawn()
        if trouble:
            region = "dialog-trouble" if "dialog" in screen.regions else "trouble"
            screen.add(region, refusal(trouble))
        self._offer_more_of_the_file(screen, trouble)
        if not visitor.bench.history.present.fits_a_link:
            words = "This problem is too large for a link. Share offers a file with the same state."
            screen.add("trouble", note(words, "warning"))
        bench = visitor.bench
        return {
            "tab": visitor.for_browser(),
            "regions": screen.regions,
            "player": screen.player,
            "text": text_to_edit(screen),
            "isDraft": bench.draft is not None or bench.doubts_dashes,
        }

    def _teach(self, request: Message) -> dict[str, Any]:
        from sagitta.app.lessons.service import LessonService

        self._tutor = self._tutor or LessonService(lambda key: self._work.compute)
        self._work.forget_stopped()
        try:
            with in_the_browser():
                return dict(self._tutor.answer(request))
        except InputError as error:
            return {"error": sentence(error)}


_PAGES = {HOME: players.stepper, "compare": players.compare, "experiments": players.experiments}


def started(progress: Progress) -> Session:
    """After a rehearsal, which builds the grammar and lets the browser optimise Python's core."""
    for bound in range(_REHEARSALS):
        Session().open(
            HOME, f"problem=max 2x - y; 3x - 2y <= {bound + 4}; x - y <= 1; y <= 5; x, y >= 0"
        )
    gc.freeze()  # the collector need not look at the libraries again
    return Session(progress)
