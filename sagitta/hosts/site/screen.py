"""Draws the screens of app/screens as HTML, which js/regions.js shows."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import htpy as h

from sagitta.app.jobs.downloads import Download
from sagitta.app.jobs.playback import Playback
from sagitta.app.jobs.queue import JobRequest
from sagitta.app.screens import problem_editor
from sagitta.app.screens.screen import Action, Area, Field, Screen
from sagitta.app.state.player_session import PlayerSession
from sagitta.app.state.visitor import Visitor
from sagitta.engine.method import Name
from sagitta.hosts.site.work import Work
from sagitta.player.schema import PlayerConfig
from sagitta.stored.links import whole_number
from sagitta.story.schema import Table
from sagitta.teaching.answers.reader import read_entry

# Of page.html's regions, the one that takes the place of each that it lacks.
_ALIASES = {"notice": "trouble", "stage": "trouble", "views": "bar"}


class _Slot:
    """A place in the HTML that is filled later, inside a `with` block."""

    def __init__(self, stack: list[_Slot]) -> None:
        self.parts: list[h.Node] = []
        self._stack = stack

    def __enter__(self) -> None:
        self._stack.append(self)

    def __exit__(self, *error: object) -> None:
        self._stack.pop()

    def __call__(self) -> h.Node:
        return self.parts


class SiteScreen(Screen):
    has_floats = False

    def __init__(self, visitor: Visitor, work: Work, *, is_solving: bool) -> None:
        """Starts a drawing. One that is not solving is only for the actions of its controls."""
        super().__init__(visitor)
        self._work, self._is_solving = work, is_solving
        self._stack: list[_Slot] = []
        self._regions: dict[str, _Slot] = {}
        self.actions: dict[str, Action] = {}  # by the key that a control carries
        self.downloads: dict[str, Download] = {}
        self.player_config: PlayerConfig | None = None

    def markup(self) -> dict[str, str]:
        """Gives each region's HTML."""
        return {name: str(h.fragment[slot]) for name, slot in self._regions.items() if slot.parts}

    def region(self, name: str) -> Area:
        return self._regions.setdefault(_ALIASES.get(name, name), _Slot(self._stack))

    def row(self, key: str | None = None) -> Area:
        self.html(h.div(class_=f"site-{key or 'row'}")[slot := _Slot(self._stack)])
        return slot

    def columns(self, *shares: int) -> Sequence[Area]:
        slots = [_Slot(self._stack) for _ in shares]
        self.html(h.div(".site-columns")[[h.div(".site-column")[slot] for slot in slots]])
        return slots

    def tabs(self, key: str, titles: Sequence[str]) -> Sequence[Area]:
        slots = {title: _Slot(self._stack) for title in titles}
        buttons = [h.button(type="button", data_tab=title)[title] for title in titles]
        panels = [h.div(data_panel=title)[slot] for title, slot in slots.items()]
        self.html(h.div(data_tabs=key)[h.div(".site-tabs")[buttons], panels])
        return list(slots.values())

    def menu(self, key: str, label: str, draw: Callable[[], None], width: int = 760) -> None:
        with (slot := _Slot(self._stack)):
            draw()
        self.html(
            h.details(".site-menu", data_key=key)[h.summary[label], h.div(".site-popover")[slot]]
        )

    def dialog(self, title: str, draw: Callable[[], None], *, is_wide: bool) -> None:
        with self.region("dialog"):
            self.html(h.h2[title])
            draw()

    def button(
        self,
        key: str,
        label: str,
        action: Callable[[], object],
        *,
        disabled: bool = False,
    ) -> None:
        self.actions[key] = lambda _: action()
        self.html(h.button(type="button", data_act=key, disabled=disabled)[label])

    def switch(self, key: str, label: str, value: bool, action: Action) -> None:
        self.actions[key] = action
        self.html(
            h.label(".site-switch")[h.input(type="checkbox", checked=value, data_act=key), label]
        )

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
    ) -> None:
        by_text = {str(option): option for option in options}
        self.actions[key] = lambda text: text in by_text and action(by_text[text])
        listed = [
            h.option(value=str(each), selected=each == value)[words]
            for each, words in options.items()
        ]
        self.html(_labelled(label, h.select(data_act=key, aria_label=label)[listed]))

    def segments(
        self, key: str, label: str, options: Mapping[str, str], value: str, action: Action
    ) -> None:
        buttons = []
        for option, words in options.items():
            self.actions[f"{key}-{option}"] = lambda _, option=option: action(option)  # type: ignore[misc]
            pressed = "true" if option == value else "false"
            buttons.append(
                h.button(type="button", data_act=f"{key}-{option}", aria_pressed=pressed)[words]
            )
        self.html(h.div(".site-tabs", role="group", aria_label=label)[buttons])

    def radios(
        self, key: str, label: str, options: Mapping[str, Name], value: str, action: Action
    ) -> None:
        self.actions[key] = lambda text: text in options and action(text)
        radios = [
            h.label[
                h.input(
                    type="radio", name=key, value=option, checked=option == value, data_act=key
                ),
                h.span[name, help and h.small[help]],
            ]
            for option, (name, help) in options.items()
        ]
        self.html(h.fieldset[h.legend[label], radios])

    def text(
        self, key: str, label: str, value: str, action: Action, example: str = "", help: str = ""
    ) -> None:
        self.actions[key] = action
        named = {} if label else {"aria-label": help, "title": help, "size": "30"}
        box = h.input(named, type="text", value=value, placeholder=example, data_act=key)
        self.html(_labelled(label, box) if label else h.span[box])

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
    ) -> None:
        def typed(text: str) -> None:
            action(whole_number(f"number in “{label}”", str(read_entry(text)), *limits))

        self.text(key, label, str(value), typed)

    def form(self, key: str, label: str, fields: Sequence[Field], action: Action) -> None:
        self.actions[key] = action
        boxes = [
            _labelled(words, h.input(type="text", name=name, placeholder=example))
            for name, words, example in fields
        ]
        self.html(
            h.form(data_submit=key)[
                h.div(".site-row")[boxes] if boxes[1:] else boxes, h.button[label]
            ]
        )

    def html(self, element: h.Element) -> None:
        self._stack[-1].parts.append(element)

    def caption(self, words: str) -> None:
        self.html(h.p(".site-caption")[words])

    def typeset(self, key: str, tables: Sequence[Table]) -> None:
        self.html(_typeset(tables))

    def chart(self, key: str, figure: Mapping[str, Any], action: Action) -> None:
        self.actions[key] = action
        self.html(h.div(data_chart=json.dumps(figure), data_pick=key))

    def task_form(self, config: Mapping[str, Any]) -> None:
        self.html(h.div(data_task=json.dumps(config)))

    def address(self, query: str) -> None:
        self.html(h.code(data_link=query))

    def download_buttons(self, slot: str, files: Sequence[Download]) -> None:
        for file in files:
            self.downloads[key := f"file-{file.key}"] = file
            self.html(h.button(type="button", data_act=key)[file.label])

    def deliver(self, slot: str, files: Sequence[Download]) -> None:
        """Does nothing, since the session sends a file as its reply."""

    def gallery(self, action: Action) -> None:
        self.actions["card"] = action
        self.html(h.button(type="button", data_gallery=True)["Gallery"])

    def editor_switch(self, label: str) -> None:
        self.html(h.label(".site-switch")[h.input(type="checkbox", data_editing=True), label])

    def editor(self) -> None:
        with self.region("undo"):
            problem_editor.undo_buttons(self)
        with self.region("trouble"):
            problem_editor.file_feedback(self)
        with self.region("understood"):
            problem_editor.text_feedback(self)
            problem_editor.understood(self)

    def compute(self, slot: str, request: JobRequest | None) -> Any:
        return self._work.compute(slot, request)

    def player(self, session: PlayerSession, more: PlayerConfig, action: Action) -> Playback | None:
        self.actions["player"] = action
        if self._work.is_ahead:
            session.look_ahead()
        if playback := session.playback(self.compute) if self._is_solving else None:
            self.player_config = {**session.config(playback), **more}
        return playback

    def update_address(self) -> None:
        """Does nothing, since the address is read after the screen is drawn."""


def _labelled(label: str, field: h.Node) -> h.Element:
    return h.label(".site-field")[h.span[label], field]


def _typeset(tables: Sequence[Table]) -> h.Element:
    return h.div(".sg-typeset", data_tables=json.dumps(tables))
