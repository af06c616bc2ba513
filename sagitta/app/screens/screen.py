"""What a host must be able to draw. The other modules here describe each screen with it.

A page has regions: `notice`, `views`, `bar` and `about` from the top down, and then `stage` or
`paper`. An action that raises InputError is refused, and changes nothing.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from types import MappingProxyType
from typing import Any, ClassVar, NamedTuple

import htpy

from sagitta.app.jobs.downloads import Download
from sagitta.app.jobs.playback import Playback
from sagitta.app.jobs.queue import JobRequest
from sagitta.app.state.player_session import PlayerSession
from sagitta.app.state.visitor import Visitor
from sagitta.engine.method import Name, Settings
from sagitta.engine.run import Run
from sagitta.model.errors import InputError, sentence
from sagitta.player.schema import PlayerConfig, PlayerEvent
from sagitta.story.schema import Table

Action = Callable[[Any], object]
Area = AbstractContextManager[object]


class Field(NamedTuple):
    """A box in a form."""

    name: str
    label: str
    example: str = ""


class Screen(ABC):
    """One drawing of a page. A control shows a value, and calls its action with a new one."""

    has_floats: ClassVar[bool]
    # What only this host draws, by name. Each takes the screen first.
    own_views: Mapping[str, Callable[..., None]] = MappingProxyType({})

    def __init__(self, visitor: Visitor) -> None:
        self.visitor = visitor

    @abstractmethod
    def region(self, name: str) -> Area:
        """Gives a region of the page, to draw in."""

    @abstractmethod
    def row(self, key: str | None = None) -> Area: ...

    @abstractmethod
    def columns(self, *shares: int) -> Sequence[Area]: ...

    @abstractmethod
    def tabs(self, key: str, titles: Sequence[str]) -> Sequence[Area]: ...

    @abstractmethod
    def menu(self, key: str, label: str, draw: Callable[[], None], width: int = 760) -> None:
        """Draws a button that opens a panel."""

    @abstractmethod
    def dialog(self, title: str, draw: Callable[[], None], *, is_wide: bool) -> None: ...

    @abstractmethod
    def button(
        self,
        key: str,
        label: str,
        action: Callable[[], object],
        *,
        disabled: bool = False,
    ) -> None:
        """Draws a button."""

    @abstractmethod
    def switch(self, key: str, label: str, value: bool, action: Action) -> None: ...

    @abstractmethod
    def select(
        self,
        key: str,
        label: str,
        options: Mapping[Any, str],
        value: object,
        action: Action,
        *,
        width: int = 0,
        help: str = "",
        is_labelled: bool = True,
    ) -> None: ...

    @abstractmethod
    def segments(
        self, key: str, label: str, options: Mapping[str, str], value: str, action: Action
    ) -> None:
        """Draws a row of buttons, one of which is down."""

    @abstractmethod
    def radios(
        self, key: str, label: str, options: Mapping[str, Name], value: str, action: Action
    ) -> None: ...

    @abstractmethod
    def text(
        self, key: str, label: str, value: str, action: Action, example: str = "", help: str = ""
    ) -> None:
        """Draws a box for one line. With no label, it is for a bar, and its help names it."""

    @abstractmethod
    def number(
        self,
        key: str,
        label: str,
        value: int,
        action: Action,
        limits: tuple[int, int],
        *,
        width: int = 0,
        help: str = "",
    ) -> None: ...

    @abstractmethod
    def form(self, key: str, label: str, fields: Sequence[Field], action: Action) -> None:
        """Draws boxes and a button, whose action gets what was typed in each, by name."""

    @abstractmethod
    def html(self, element: htpy.Element) -> None: ...

    @abstractmethod
    def caption(self, words: str) -> None: ...

    @abstractmethod
    def typeset(self, key: str, tables: Sequence[Table]) -> None: ...

    @abstractmethod
    def chart(self, key: str, figure: Mapping[str, Any], action: Action) -> None:
        """Draws a figure from Plotly's JSON. A click on a point gives the action its customdata."""

    @abstractmethod
    def task_form(self, config: Mapping[str, Any]) -> None:
        """Draws a form to practise on. `check_practice` answers its Check."""

    @abstractmethod
    def address(self, query: str) -> None:
        """Shows this page's address with that query, to copy."""

    @abstractmethod
    def download_buttons(self, slot: str, files: Sequence[Download]) -> None: ...

    @abstractmethod
    def deliver(self, slot: str, files: Sequence[Download]) -> None:
        """Draws the progress of the file that was asked for, if it is still one of these."""

    @abstractmethod
    def gallery(self, action: Action) -> None:
        """Draws the button that opens the gallery. The action gets a card's name."""

    @abstractmethod
    def editor_switch(self, label: str) -> None: ...

    @abstractmethod
    def editor(self) -> None:
        """Lays out the problem's text and the parts in problem_editor.py, beside the stage."""

    @abstractmethod
    def compute(self, slot: str, request: JobRequest | None) -> Any:
        """Gives a job's result, or None if it was stopped first. None frees the slot."""

    @abstractmethod
    def player(self, session: PlayerSession, more: PlayerConfig, action: Action) -> Playback | None:
        """Draws a player, whose events go to the action."""

    @abstractmethod
    def update_address(self) -> None:
        """Takes to the browser the keys that were set while drawing."""

    def note(self, words: str, kind: str = "note") -> None:
        """Shows a note, a warning or an error."""
        self.html(message(words, kind))

    def refusal(self, error: InputError) -> None:
        """Shows an error."""
        self.note(sentence(error), "error")

    def view_switch(self, titles: Mapping[str, str], if_absent: str = "") -> str:
        """Draws the choice of a page's views, and gives the present one.

        With `if_absent`, which the others say, only a host that has them as its own draws it.
        """
        visitor, (usual, other, *_) = self.visitor, titles
        view = visitor.keys["view"] if visitor.keys.get("view") in titles else usual

        def turn_to(chosen: str) -> None:
            visitor.set_keys({"view": None if chosen == usual else chosen}, visit=True)

        if has_them := not if_absent or other in self.own_views:
            self.segments(f"{visitor.page}-view", "View", titles, view, turn_to)
        elif view != usual:
            with self.region("notice"):
                self.note(if_absent)
        return view if has_them else usual

    def play(self, panes: Sequence[Settings], more: PlayerConfig) -> tuple[Run, ...]:
        """Draws the page's own player, on the visitor's problem. Gives no runs if cancelled."""
        visitor = self.visitor
        session, loaded = visitor.player_session(visitor.page), visitor.editor.loaded
        start, token = visitor.opening.start(), visitor.opening.token
        session.turn_to(loaded.problem, loaded.identity, panes, start, token, visitor.notation)

        def handle(event: PlayerEvent) -> None:
            if session.handle_event(event):
                visitor.handle_player_event(event, session.manual_choices)

        playback = self.player(
            session, {"address": visitor.address, "exports": True, **more}, handle
        )
        return playback.runs if playback else ()


def message(words: str, kind: str) -> htpy.Element:
    """Makes the HTML of a note, a warning or an error, which may quote the user."""
    role = "alert" if kind == "error" else "status"
    return htpy.p(class_=f"sagitta-message sagitta-{kind}", role=role)[words]
