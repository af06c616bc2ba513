"""Controls as HTML, each with its action. hosts/site/js/regions.js reports their use."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any

from sagitta.engine.rulebook import Name
from sagitta.model.errors import InputError, sentence
from sagitta.story.schema import Table

Action = Callable[[Any], object]


def tag(name: str, inside: str = "", /, **attributes: object) -> str:
    """`inside` is HTML. False and None leave an attribute out."""
    written = "".join(
        f' {key.strip("_").replace("_", "-")}="{escape("" if value is True else str(value))}"'
        for key, value in attributes.items()
        if value is not False and value is not None
    )
    return f"<{name}{written}>" + f"{inside}</{name}>" * (name != "input")


def box(kind: str, *parts: str) -> str:
    return tag("div", "".join(parts), class_=f"site-{kind}")


def caption(words: str) -> str:
    return tag("p", escape(words), class_="site-caption")


def note(words: str, kind: str = "note") -> str:
    role = "alert" if kind == "error" else "status"
    return tag("p", escape(words), class_=f"sagitta-message sagitta-{kind}", role=role)


def refusal(error: InputError) -> str:
    return note(sentence(error), "error")


def typeset(tables: Sequence[Table]) -> str:
    return tag("div", class_="sg-typeset", data_tables=json.dumps(tables))


def menu(key: str, label: str, *parts: str) -> str:
    inside = tag("summary", escape(label)) + box("popover", *parts)
    return tag("details", inside, class_="site-menu", data_key=key)


def tabs(key: str, panels: Mapping[str, str]) -> str:
    """The browser alone knows which is open."""
    buttons = (tag("button", escape(title), type="button", data_tab=title) for title in panels)
    pages = (tag("div", inside, data_panel=title) for title, inside in panels.items())
    return tag("div", box("tabs", *buttons) + "".join(pages), data_tabs=key)


class Form:
    def __init__(self) -> None:
        self.actions: dict[str, Action] = {}

    def button(self, key: str, label: str, action: Callable[[], object], **more: object) -> str:
        self.actions[key] = lambda _: action()
        return tag("button", escape(label), type="button", data_act=key, **more)

    def switch(self, key: str, label: str, is_on: bool, action: Action) -> str:
        self.actions[key] = action
        field = tag("input", type="checkbox", checked=is_on, data_act=key)
        return tag("label", field + escape(label), class_="site-switch")

    def text(self, key: str, label: str, value: str, action: Action, example: str = "") -> str:
        self.actions[key] = action
        return labelled(
            label, tag("input", type="text", value=value, placeholder=example, data_act=key)
        )

    def select(
        self, key: str, label: str, options: Mapping[Any, str], value: object, action: Action
    ) -> str:
        by_text = {str(option): option for option in options}
        self.actions[key] = lambda text: text in by_text and action(by_text[text])
        return labelled(label, choices(options, value, data_act=key, aria_label=label))

    def radios(
        self, key: str, label: str, options: Mapping[str, Name], value: str, action: Action
    ) -> str:
        self.actions[key] = lambda text: text in options and action(text)

        def radio(option: str, entry: Name) -> str:
            field = tag(
                "input", type="radio", name=key, value=option, checked=option == value, data_act=key
            )
            words = escape(entry.name) + tag("small", escape(entry.help)) * bool(entry.help)
            return tag("label", field + tag("span", words))

        radios = "".join(radio(*each) for each in options.items())
        return tag("fieldset", tag("legend", escape(label)) + radios)

    def fields(self, key: str, label: str, action: Action, *parts: str) -> str:
        """Its action gets the values of the named fields among `parts`."""
        self.actions[key] = action
        return tag("form", "".join(parts) + tag("button", escape(label)), data_submit=key)


def labelled(label: str, field: str) -> str:
    return tag("label", tag("span", escape(label)) + field, class_="site-field")


def choices(options: Mapping[Any, str], value: object, **attributes: object) -> str:
    listed = (
        tag("option", escape(label), value=str(option), selected=option == value)
        for option, label in options.items()
    )
    return tag("select", "".join(listed), **attributes)
