"""Choosing a method and its rules by name, each with a line of help."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from sagitta.engine.sweeps import with_rules
from sagitta.formats.links import settings_from
from sagitta.model.settings import ENTER_RULES, Settings
from sagitta.story import names
from sagitta.ui.widgets import bound


class RulesForm:
    def __init__(self, key: str, settings: Settings, on_change: Callable[[Settings], None]) -> None:
        self.key, self.settings, self.on_change = key, settings, on_change

    def _set(self, **changes: Any) -> None:
        self.on_change(replace(self.settings, detours=(), **changes))

    def _set_letter(self, place: int, letter: str, **changes: Any) -> None:
        letters = self.settings.options
        self._set(options=letters[:place] + letter + letters[place + 1 :], **changes)

    def _choose(
        self, label: str, table: Mapping[str, names.Name], value: str, change: Callable[[str], None]
    ) -> None:
        bound(
            st.radio,
            label,
            f"{self.key}-{label}",
            value,
            change,
            options=list(table),
            format_func=lambda option: table[option].name,
            captions=[entry.help for entry in table.values()],
        )

    def _field(self, label: str, table: Mapping[str, names.Name], field: str) -> None:
        self._choose(label, table, getattr(self.settings, field), lambda v: self._set(**{field: v}))

    def _letter(self, label: str, table: Mapping[str, names.Name], place: int) -> None:
        self._choose(
            label, table, self.settings.options[place], lambda v: self._set_letter(place, v)
        )

    def method(self, **options: Any) -> None:
        def change(method: str) -> None:
            sparse = self.settings.arithmetic == "sparse"
            self._set(
                method=method,
                enter=None,
                arithmetic="float" if sparse else self.settings.arithmetic,
            )

        bound(
            st.selectbox,
            "Method",
            f"{self.key}-method",
            self.settings.method,
            change,
            options=list(names.METHODS),
            format_func=lambda method: names.METHODS[method].name,
            **options,
        )

    def rules(self) -> None:
        with st.container(width=760):
            st.caption(names.METHODS[self.settings.method].help)
            main, fine, numbers = st.tabs(
                ["Rules", "Ties and cycles", "Arithmetic"], key=f"{self.key}-tabs"
            )
            with main:
                self._main_rules()
            with fine:
                self._fine_print()
            with numbers:
                self._arithmetic()

    def _main_rules(self) -> None:
        settings = self.settings
        table = {rule: names.ENTER_RULES[rule] for rule in ENTER_RULES[settings.method]}
        if settings.method != "sagitta":
            self._choose(
                "Enter rule", table, settings.enter_rule, lambda rule: self._set(enter=rule)
            )
            return

        def enter(rule: str) -> None:
            self.on_change(with_rules(settings, settings.add_letter, rule, settings.options[2]))

        left, right = st.columns(2)
        with left:
            self._letter("Add rule", names.ADD_RULES, 0)
            bound(
                st.text_input,
                "The article's five letters",
                f"{self.key}-letters",
                settings.options,
                lambda letters: self._set(options=letters.strip().lower(), enter=None),
            )
        with right:
            self._choose("Enter rule", table, settings.enter_rule, enter)
            self._letter("Variant", names.VARIANTS, 2)

    def _fine_print(self) -> None:
        settings = self.settings
        left, right = st.columns(2)
        if settings.method == "sagitta":
            with left:
                self._field("Ties in the ratio test", names.TIES, "ties")
                self._field("The point x", names.POINTS, "point")
            with right:
                self._choose(
                    "Removals",
                    names.REMOVALS,
                    settings.options[4],
                    lambda letter: self._set_letter(4, letter, enter=settings.enter_rule),
                )
                if settings.relsag:
                    self._field("Drop rule", names.DROPS, "drop")
        with right if settings.method == "sagitta" else left:
            bound(
                st.toggle,
                "Guard against cycles",
                f"{self.key}-guard",
                settings.guard,
                lambda on: self._set(guard=on),
            )
            bound(
                st.number_input,
                "Most iterations",
                f"{self.key}-limit",
                settings.limit,
                lambda limit: self._set(limit=limit),
                min_value=0,
                step=100,
            )

    def _arithmetic(self) -> None:
        settings = self.settings
        sagitta = settings.method == "sagitta"
        left, right = st.columns(2)
        with left:
            table = {
                key: name for key, name in names.ARITHMETICS.items() if sagitta or key != "sparse"
            }
            self._field("Arithmetic", table, "arithmetic")
            if settings.arithmetic != "exact":
                self.tolerance()
        if sagitta and settings.arithmetic in ("float", "sparse"):
            with right:
                self._field("Scaling", names.SCALINGS, "scaling")
                self._letter("Residuals and d", names.UPDATING, 3)
                if settings.arithmetic == "sparse":
                    self._field("Ordering", names.ORDERINGS, "ordering")

    def tolerance(self) -> None:
        def change(text: str) -> None:
            typed = {"tolerance": text.replace(",", ".").replace("−", "-")} if text.strip() else {}
            self._set(tolerance=settings_from(typed).tolerance)

        value = self.settings.tolerance
        bound(
            st.text_input,
            "Float tolerance",
            f"{self.key}-tolerance",
            "" if value is None else f"{value:g}",
            change,
            placeholder="automatic; or such as 1e-6",
            help="A number this small beside the terms that were summed for it counts as 0.",
        )
