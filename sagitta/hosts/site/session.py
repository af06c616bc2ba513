"""One tab's visitor on the site. js/stage.js sends the messages, and shows the replies."""

import gc
import json
import sys
import traceback
from collections.abc import Mapping
from typing import Any

from sagitta.app.screens.compare import compare_page
from sagitta.app.screens.pages import page_notices
from sagitta.app.screens.screen import Screen
from sagitta.app.screens.stepper import stepper_page
from sagitta.app.state.visitor import HOME, Visitor
from sagitta.engine.progress import Progress, unwatched
from sagitta.hosts.site.screen import SiteScreen
from sagitta.hosts.site.work import Work, in_the_browser
from sagitta.model.errors import OUR_FAULT, InputError, sentence

NOTHING_SEEN = {"opening": "", "revision": 0}
_REHEARSALS = 8
Message = Mapping[str, Any]


class Session:
    def __init__(self, progress: Progress = unwatched, *, is_ahead: bool = False) -> None:
        """Starts a session. One that is ahead makes a screen at build time."""
        sys.set_int_max_str_digits(0)  # the readers bound the digits; exact answers may be longer
        self._work = Work(progress, is_ahead=is_ahead)
        self._visitor = Visitor(HOME, {})
        self._screen: SiteScreen | None = None
        self._lesson_service: Any = None

    def reply(self, text: str, data: Any = None) -> str:
        """Answers the worker's message as JSON. `data` is a JavaScript array."""
        try:
            return json.dumps(
                self.answer(json.loads(text), b"" if data is None else data.to_bytes())
            )
        except Exception:
            traceback.print_exc()
            return json.dumps({"error": OUR_FAULT})

    def open(self, page: str, address: str) -> dict[str, Any]:
        """Gives the screen that a new tab gets."""
        tab = {"page": page, "address": address, "seen": NOTHING_SEEN}
        return self.answer({"id": "", "arrive": True, "tab": tab})

    def answer(self, message: Message, data: bytes = b"") -> dict[str, Any]:
        """Answers a message that has `lesson` or `tab`, and at most one action."""
        if "lesson" in message:
            return self._answer_lesson(message["lesson"])
        is_new = message["tab"].get("visitor") != self._visitor.id or "arrive" in message
        if is_new:
            self._resume(message)
        visitor, reply = self._visitor, {}
        visits = 0 if is_new else visitor.visits
        try:
            with in_the_browser():
                reply = self._act(message, data)
        except InputError as error:
            visitor.trouble = error
        if "file" in reply:
            return reply
        turned = bool(visitor.heading_for)
        visitor.be_on(visitor.heading_for or visitor.page)
        return self._shown() | {"isVisit": turned or visitor.visits > visits}

    def _resume(self, message: Message) -> None:
        """Takes over from the tab's address and history."""
        tab = {"id": message["id"], **message["tab"]}
        if "arrive" not in message:
            tab.pop("unsent", None)  # it was typed over the address's problem, so it comes after
        if tab.get("visitor") == self._visitor.id:
            self._visitor.handle_event(tab | {"stored": None})
        else:
            self._visitor = Visitor.taking_over(tab)
        visitor = self._visitor
        visitor.visits = 0
        if "arrive" in message:
            visitor.keep_opening(message["id"])
            if message.get("carriesText") and visitor.page == "compare":
                visitor.compare_own_rules()
            if message.get("carriesText") and isinstance(tab.get("unsent"), str):
                visitor.editor.rewrite(tab["unsent"])
        else:
            visitor.keep_opening(tab["seen"]["opening"])
            self._screen = self._drawn(is_solving=False)

    def _act(self, message: Message, data: bytes) -> dict[str, Any]:
        visitor, screen = self._visitor, self._screen
        if not message.get("inDialog"):
            visitor.dialog = None
        if "arrive" not in message and isinstance(typed := message["tab"].get("unsent"), str):
            visitor.editor.type(typed)
            if "act" in message:  # whose action must be of the problem that was just typed
                screen = self._drawn(is_solving=False)
        if "filename" in message:
            visitor.open_file(data, message["filename"])
        elif "event" in message and screen and "player" in screen.actions:
            screen.actions["player"](message["event"])
        elif screen and (download := screen.downloads.get(message.get("act", ""))):
            written = self._work.compute("file", download.task)
            self._work.forget_stopped()
            made = written and [download.filename, written.text, list(written.notes)]
            return {"file": made}
        elif screen and (action := screen.actions.get(message.get("act", ""))):
            action(message.get("value"))
        return {}

    def _drawn(self, *, is_solving: bool = True) -> SiteScreen:
        """Draws the visitor's page."""
        screen, page = (
            SiteScreen(self._visitor, self._work, is_solving=is_solving),
            self._visitor.page,
        )
        self._work.was_stopped = False
        with in_the_browser(), screen.region("trouble"):
            try:
                _PAGES[page](screen)
            except InputError as error:
                screen.refusal(error)
            if self._work.was_stopped:
                screen.note("This was stopped before it was done.")
                screen.button("again", "Start again", self._work.forget_stopped)
        return screen

    def _shown(self) -> dict[str, Any]:
        """Gives the reply that shows the visitor's page."""
        visitor, editor = self._visitor, self._visitor.editor
        screen = self._screen = self._drawn()
        with screen.region("dialog-trouble" if visitor.dialog else "trouble"):
            page_notices(screen)
        return {
            "tab": visitor.for_browser(),
            "regions": screen.markup(),
            "player": screen.player_config,
            "text": editor.editable_text,
            "isDraft": editor.draft is not None or editor.doubts_dashes,
        }

    def _answer_lesson(self, request: Message) -> dict[str, Any]:
        from sagitta.app.lessons.lecture import answer_lecture
        from sagitta.app.lessons.service import LessonService
        from sagitta.app.state.exercise_choices import check_practice

        self._lesson_service = self._lesson_service or LessonService(lambda key: self._work.compute)
        self._work.forget_stopped()
        try:
            with in_the_browser():
                if "exercise" in request:
                    return check_practice(request)
                if "lecture" in request:
                    return answer_lecture(request, self._work.compute)
                return dict(self._lesson_service.answer(request))
        except InputError as error:
            return {"error": sentence(error)}


def _exercises_page(screen: Screen) -> None:
    from sagitta.app.screens.exercises import exercises_page  # slow to import

    exercises_page(screen)


def _experiments_page(screen: Screen) -> None:
    screen.note(
        "The article's experiments run in floating point, with SciPy and HiGHS, so they need the "
        "Sagitta app. This page's address opens there too."
    )


_PAGES = {
    HOME: stepper_page,
    "compare": compare_page,
    "exercises": _exercises_page,
    "experiments": _experiments_page,
}


def started(progress: Progress) -> Session:
    """Starts a session after a few solves, which let the browser optimise Python's core."""
    for bound in range(_REHEARSALS):
        Session().open(
            HOME, f"problem=max 2x - y; 3x - 2y <= {bound + 4}; x - y <= 1; y <= 5; x, y >= 0"
        )
    gc.freeze()  # the collector need not look at the libraries again
    return Session(progress)
