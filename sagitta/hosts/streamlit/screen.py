"""Draws the screens of app/screens with Streamlit's widgets."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from functools import partial
from typing import Any
from urllib.parse import urlsplit

import htpy
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from sagitta.app.jobs.downloads import Download
from sagitta.app.jobs.playback import Playback
from sagitta.app.jobs.queue import JobRequest
from sagitta.app.screens import gallery
from sagitta.app.screens.screen import Action, Area, Field, Screen
from sagitta.app.state.player_session import PlayerSession
from sagitta.app.state.visitor import Visitor
from sagitta.engine.method import Name
from sagitta.hosts.streamlit import components, downloads, jobs
from sagitta.hosts.streamlit.editor import editor_panel
from sagitta.hosts.streamlit.widgets import attempt, bound, button, close_dialog
from sagitta.model.errors import InputError
from sagitta.player.schema import PlayerConfig
from sagitta.story.schema import Table

_REPEATABLE = ("undo", "redo")  # the browser drops a double click on any other button


class StreamlitScreen(Screen):
    has_floats = True

    def __init__(self, visitor: Visitor, own_views: Mapping[str, Callable[..., None]]) -> None:
        super().__init__(visitor)
        self.own_views = own_views
        self._regions: dict[str, DeltaGenerator] = {}

    def region(self, name: str) -> DeltaGenerator:
        """Gives a region, which takes its place on the page when it is first asked for."""
        name = "stage" if name == "paper" else name
        if name not in self._regions:
            self._regions[name] = self.row(name) if name == "bar" else st.container(key=name)
        return self._regions[name]

    def row(self, key: str | None = None) -> DeltaGenerator:
        return st.container(horizontal=True, vertical_alignment="center", key=key)

    def columns(self, *shares: int) -> Sequence[Area]:
        return st.columns(shares)

    def tabs(self, key: str, titles: Sequence[str]) -> Sequence[Area]:
        return st.tabs(titles, key=f"{key}-tabs")

    def menu(self, key: str, label: str, draw: Callable[[], None], width: int = 760) -> None:
        if (menu := st.popover(label, key=f"{key}-open", on_change="rerun")).open:
            with menu, st.container(width=width):
                draw()

    def dialog(self, title: str, draw: Callable[[], None], *, is_wide: bool) -> None:
        @st.dialog(title, width="large" if is_wide else "medium", on_dismiss=close_dialog)
        def shown() -> None:
            if self.visitor.dialog is None:  # its controls run only the dialog again
                st.rerun()
            draw()

        shown()

    def button(
        self,
        key: str,
        label: str,
        action: Callable[[], object],
        *,
        disabled: bool = False,
    ) -> None:
        key = key if key in _REPEATABLE else f"once-{key}"
        button(label, action, key=key, disabled=disabled)

    def switch(self, key: str, label: str, value: bool, action: Action) -> None:
        bound(st.toggle, label, key, value, action)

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
        by_text = {
            str(option): option for option in options
        }  # a value of None would mean no choice
        bound(
            st.selectbox, label, key, str(value), lambda text: action(by_text[text]),
            options=list(by_text), format_func=lambda text: options[by_text[text]],
            width=width or "stretch", help=help or None,
            label_visibility="visible" if is_labelled else "collapsed",
        )  # fmt: skip

    def segments(
        self, key: str, label: str, options: Mapping[str, str], value: str, action: Action
    ) -> None:
        listed = {"options": list(options), "format_func": options.get, "required": True}
        bound(
            st.segmented_control, label, key, value, action, **listed, label_visibility="collapsed"
        )

    def radios(
        self, key: str, label: str, options: Mapping[str, Name], value: str, action: Action
    ) -> None:
        helps = [entry.help for entry in options.values()]
        listed = {"options": list(options), "format_func": lambda option: options[option].name}
        bound(st.radio, label, key, value, action, **listed, captions=helps if any(helps) else None)

    def text(
        self, key: str, label: str, value: str, action: Action, example: str = "", help: str = ""
    ) -> None:
        more = {"help": help or None} if label else {"label_visibility": "collapsed", "width": 290}
        refused = st.session_state.setdefault("refused-texts", {})  # by key, with the value then
        if refused.get(key, (value,))[0] != value:
            del refused[key]

        def change(typed: str) -> None:
            refused[key] = value, typed  # it stays in the box, to be mended
            action(typed)
            del refused[key]

        shown = refused[key][1] if key in refused else value
        bound(st.text_input, label or help, key, shown, change, placeholder=example, **more)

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
        more = {"min_value": limits[0], "max_value": limits[1], "width": width or "stretch"}
        bound(st.number_input, label, key, value, action, **more, help=help or None)

    def form(self, key: str, label: str, fields: Sequence[Field], action: Action) -> None:
        width: Any = 130 if fields[1:] else "stretch"
        with components.keeping_drafts(f"{key}-{self.visitor.editor.loaded.identity}"):
            with st.form(key, border=False):
                with st.container(horizontal=True):
                    typed = {
                        name: st.text_input(
                            words, key=f"{key}-{name}", placeholder=example, width=width
                        )
                        for name, words, example in fields
                    }
                if not st.form_submit_button(label, type="primary"):
                    return
            try:
                with self.visitor.lock:
                    action(typed)
            except InputError as error:
                return self.refusal(error)
        st.rerun()

    def html(self, element: htpy.Element) -> None:
        markup = str(element)
        st.html(markup, width="content" if markup.startswith("<span") else "stretch")

    def caption(self, words: str) -> None:
        st.caption(words)

    def typeset(self, key: str, tables: Sequence[Table]) -> None:
        components.typeset(key, tables)

    def chart(self, key: str, figure: Mapping[str, Any], action: Action) -> None:
        key = f"{key}-{self.visitor.id}-{self.visitor.visits}"  # a new key forgets the last click

        def clicked() -> None:
            points = st.session_state.get(key, {}).get("selection", {}).get("points")
            if points and (data := points[0].get("customdata")):
                attempt(action, data)

        config = {"displayModeBar": False}
        st.plotly_chart(figure, key=key, on_select=clicked, selection_mode="points", config=config)

    def task_form(self, config: Mapping[str, Any]) -> None:
        components.task_form(config)

    def address(self, query: str) -> None:
        page = urlsplit(st.context.url or "")
        whole = page._replace(path=page.path or "/", query=query).geturl()
        st.code(whole, None, wrap_lines=len(query) < 300)

    def download_buttons(self, slot: str, files: Sequence[Download]) -> None:
        downloads.buttons(slot, files, None if slot == "share" else ":material/download:")

    def deliver(self, slot: str, files: Sequence[Download]) -> None:
        with st.container(key=f"progress-delivery-{slot}") if files else nullcontext():
            downloads.deliver(self, slot, files)

    def gallery(self, action: Action) -> None:
        def draw() -> None:
            with st.spinner("Drawing the problems…"):
                groups = gallery.card_groups()
            components.gallery(groups, action)

        self.button(
            "gallery", "Gallery", partial(setattr, self.visitor, "dialog", ("gallery", None))
        )
        if self.visitor.dialog == ("gallery", None):
            self.dialog("Pick a problem", draw, is_wide=True)

    def editor_switch(self, label: str) -> None:
        change, hint = (
            partial(setattr, self.visitor, "editing"),
            "Type a problem, edit this one, or open a file",
        )
        bound(st.toggle, label, "editing", self.visitor.editing, change, help=hint)

    def editor(self) -> None:
        side, main = st.columns([27, 73])
        self._regions["stage"] = main.container(key="stage")
        with (
            side,
            st.container(key="editor" if self.visitor.editing else "editor-closed"),
        ):
            editor_panel(self) if self.visitor.editing else st.empty()

    def compute(self, slot: str, request: JobRequest | None) -> Any:
        return jobs.wait_for(slot, request)

    def player(self, session: PlayerSession, more: PlayerConfig, action: Action) -> Playback | None:
        playback = session.playback(lambda stage, job: self.compute(f"{session.key}-{stage}", job))
        if playback:
            config: PlayerConfig = {**session.config(playback), **more}
            components.mount_player(f"player-{session.key}", config, action)
        return playback

    def update_address(self) -> None:
        st.rerun()  # the component that writes it is drawn first
