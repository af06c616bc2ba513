"""Choosing a method and its rules by name, each with a line of help."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import streamlit as st

from sagitta.app.screens import menus
from sagitta.engine.rulebook import Control
from sagitta.hosts.streamlit.widgets import bound
from sagitta.methods.registry import METHODS
from sagitta.model.settings import Settings


class RulesForm:
    def __init__(self, key: str, settings: Settings, on_change: Callable[[Settings], None]) -> None:
        self.key, self.settings, self.on_change = key, settings, on_change

    def method(self, **options: Any) -> None:
        bound(
            st.selectbox,
            "Method",
            f"{self.key}-method",
            self.settings.method.name,
            lambda name: self.on_change(self.settings.with_method(METHODS[name])),
            options=list(METHODS),
            format_func=lambda name: METHODS[name].title,
            **options,
        )

    def rules(self) -> None:
        settings, method = self.settings, self.settings.method
        controls, groups = menus.rules(settings), menus.RULE_GROUPS
        with st.container(width=760):
            st.caption(method.about)
            tabs = st.tabs(list(groups.values()), key=f"{self.key}-tabs")
            columns = {group: tab.columns(2) for group, tab in zip(groups, tabs, strict=True)}
            for control in controls:
                with columns[control.group][control.column]:
                    self._control(control)
            with columns["ties"][any(control.group == "ties" for control in controls)]:
                self._guard_and_limit()
            if settings.arithmetic != "exact":
                with columns["arithmetic"][0]:
                    self._tolerance()

    def _set(self, **changes: Any) -> None:
        self.on_change(self.settings.changed(**changes))

    def _control(self, control: Control) -> None:
        choices = control.choices
        listed = {
            "options": list(choices),
            "format_func": lambda option: choices[option].name,
            "captions": [entry.help for entry in choices.values()],
        }
        widget: Any = st.radio if choices else st.text_input
        bound(
            widget,
            control.label,
            f"{self.key}-{control.key}",
            control.value,
            lambda value: self.on_change(control.choose(value)),
            **(listed if choices else {"placeholder": control.example}),
        )

    def _guard_and_limit(self) -> None:
        bound(
            st.toggle,
            "Guard against cycles",
            f"{self.key}-guard",
            self.settings.guard,
            lambda on: self._set(guard=on),
        )
        bound(
            st.number_input,
            "Most iterations",
            f"{self.key}-limit",
            self.settings.limit,
            lambda limit: self._set(limit=limit),
            min_value=0,
            step=100,
        )

    def _tolerance(self) -> None:
        value = self.settings.tolerance
        bound(
            st.text_input,
            "Float tolerance",
            f"{self.key}-tolerance",
            "" if value is None else f"{value:g}",
            lambda typed: self.on_change(menus.with_tolerance(self.settings, typed)),
            placeholder="automatic; or such as 1e-6",
            help="A number this small beside the terms that were summed for it counts as 0.",
        )
