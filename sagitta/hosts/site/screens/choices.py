"""The menus above a player: the problem, the rules and the book."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from sagitta import catalogue
from sagitta.app.screens import menus
from sagitta.engine.rulebook import Control, Name
from sagitta.hosts.site.screens.form import box, caption, menu, tabs, tag
from sagitta.hosts.site.screens.screen import Screen
from sagitta.model.notation import BOOKS, SWITCHES, Notation, notation_of
from sagitta.model.settings import Settings
from sagitta.stored.links import settings_from
from sagitta.teaching.answers.reader import read_entry


def problem(screen: Screen) -> str:
    visitor = screen.visitor
    labels, chosen = menus.problems(visitor.bench)
    parts = screen.select(
        "problem", "Problem", labels, chosen, partial(menus.pick_problem, visitor)
    )
    parts += tag("button", "Gallery", type="button", data_gallery=True)
    screen.actions["card"] = partial(menus.pick_card, visitor, has_floats=False)
    if not (family := catalogue.FAMILIES.get(chosen)):
        return parts
    parameters = menus.parameters(visitor.bench, family)
    fields = (
        screen.text(
            f"parameter-{name}", label, value, partial(menus.set_parameter, visitor, family, name)
        )
        for name, label, value in parameters
    )
    size, _, value = parameters[0]
    return parts + menu("parameters", f"{size} = {value}", *fields)


def dual_switch(screen: Screen) -> str:
    bench = screen.visitor.bench
    return screen.switch("dual", "Solve the dual", bench.link.dual, bench.set_dual)


def rules(screen: Screen, key: str, settings: Settings, keep: Callable[[Settings], None]) -> str:
    def drawn(control: Control) -> str:
        def change(value: str) -> None:
            keep(control.choose(value))

        name = f"{key}-{control.key}"
        if control.choices:
            return screen.radios(name, control.label, control.choices, control.value, change)
        return screen.text(name, control.label, control.value, change, control.example)

    def set_limit(typed: str) -> None:
        keep(settings.changed(limit=settings_from({"limit": str(read_entry(typed))}).limit))

    columns = {group: ["", ""] for group in menus.RULE_GROUPS}
    for control in menus.rules(settings):
        columns[control.group][control.column] += drawn(control)
    columns["ties"][bool(columns["ties"][0])] += screen.switch(
        f"{key}-guard",
        "Guard against cycles",
        settings.guard,
        lambda on: keep(settings.changed(guard=on)),
    ) + screen.text(f"{key}-limit", "Most iterations", str(settings.limit), set_limit)
    columns["arithmetic"][0] += caption("Floating point needs the Sagitta app.")
    panels = {
        title: box("columns", *(box("column", each) for each in columns[group]))
        for group, title in menus.RULE_GROUPS.items()
    }
    return caption(settings.method.about) + tabs(key, panels)


def book(screen: Screen, panes: Sequence[Settings], keep: Callable[[int, Settings], None]) -> str:
    """Only where a method has a tableau."""
    if not any(pane.method.traits.layouts for pane in panes):
        return ""
    visitor = screen.visitor
    notation = visitor.notation or Notation()

    def switch(key: str) -> str:
        def change(value: str) -> None:
            visitor.set_notation(replace(notation, **{key: value}))  # type: ignore[arg-type]

        label, values = SWITCHES[key]
        return screen.select(f"book-{key}", label, values, getattr(notation, key), change)

    titles = {name: Name(each.title, "") for name, each in BOOKS.items()}
    books = screen.radios(
        "book",
        "Write it as in",
        titles,
        notation.book,
        lambda name: visitor.set_notation(notation_of(name)),
    ) + caption("A book sets the layout, signs and names. It changes no pivot.")
    if offer := menus.books_start(notation, panes, keep):
        books += screen.button("books-start", *offer)
    switches = map(switch, (key for key in SWITCHES if key != "layout"))
    return menu("book", "Book", box("columns", box("column", books), box("column", *switches)))
