"""Choosing a method's rules, and the book in whose notation it is written."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import htpy

from sagitta.app.screens.screen import Action, Screen
from sagitta.engine.method import DEFAULT_LIMIT, Method, Name, Settings
from sagitta.model.notation import BOOKS, SWITCHES, Notation
from sagitta.story.method import playable
from sagitta.story.rulebook import Control, start_controls
from sagitta.story.text.names import ARITHMETICS, PHASE_ONES
from sagitta.teaching.answers.reader import read_entry

RULE_GROUPS = {
    "main": "Rules",
    "own": "Your own",
    "start": "Start",
    "ties": "Ties and cycles",
    "arithmetic": "Arithmetic",
}
BOOK_TITLES = {name: book.title for name, book in BOOKS.items()}
_MOST_ITERATIONS = 10**12 - 1
SetRules = Callable[[Settings], None]


def method_menu(
    screen: Screen, key: str, settings: Settings, methods: Mapping[str, Method], keep: SetRules
) -> None:
    """Draws the list of methods."""

    def choose(name: str) -> None:
        keep(settings.with_method(methods[name]))

    titles = {name: method.title for name, method in methods.items()}
    screen.select(key, "Method", titles, settings.method.name, choose, width=190, is_labelled=False)


def rules_form(screen: Screen, key: str, settings: Settings, keep: SetRules) -> None:
    """Draws a method's rules in tabs, each with a line of help."""
    method = playable(settings.method)
    arithmetics = {name: ARITHMETICS[name] for name in ("auto", *method.arithmetics)}
    controls = [
        Control.of(settings, "arithmetic", "Arithmetic", arithmetics, group="arithmetic"),
        *start_controls(settings),
        *method.rulebook.controls(settings),
    ]

    def setter(name: str) -> Action:
        return lambda value: keep(settings.changed(**{name: value}))

    def set_tolerance(typed: str) -> None:
        setter("tolerance")(float(read_entry(typed)) if typed.strip() else None)

    screen.caption(method.about)
    if not method.traits.has_working_set:
        return _few_rules(screen, key, settings, keep)
    columns = {}
    for group, tab in zip(RULE_GROUPS, screen.tabs(key, list(RULE_GROUPS.values())), strict=True):
        with tab:
            columns[group] = screen.columns(1, 1)
    for control in controls:
        with columns[control.group][control.column]:
            draw_control(screen, f"{key}-{control.key}", control, keep)
    if settings.enter_rule == "random":
        with columns["main"][1]:
            seed, limits = settings.rule_seed, (0, _MOST_ITERATIONS)
            screen.number(f"{key}-seed", "Seed of the draws", seed, setter("rule_seed"), limits)
    with columns["ties"][any(control.group == "ties" for control in controls)]:
        screen.switch(f"{key}-guard", "Guard against cycles", settings.guard, setter("guard"))
        screen.number(
            f"{key}-limit",
            "Most iterations",
            settings.limit,
            setter("limit"),
            (0, _MOST_ITERATIONS),
        )
    with columns["arithmetic"][0]:
        if not screen.has_floats:
            screen.caption("Floating point needs the Sagitta app.")
        elif settings.arithmetic != "exact":
            screen.text(
                f"{key}-tolerance",
                "Float tolerance",
                "" if settings.tolerance is None else f"{settings.tolerance:g}",
                set_tolerance,
                "automatic; or such as 1e-6",
                "A number this small beside the terms that were summed for it counts as 0.",
            )


def _few_rules(screen: Screen, key: str, settings: Settings, keep: SetRules) -> None:
    """Draws the few rules of a method with no working set, which need no tabs."""
    sides = screen.columns(1, 1)
    for control in playable(settings.method).rulebook.controls(settings):
        with sides[control.column]:
            draw_control(screen, f"{key}-{control.key}", control, keep)
    with sides[0]:
        screen.number(
            f"{key}-most",
            f"Most {settings.method.traits.unit}s",
            settings.most_iterations,
            lambda most: keep(settings.changed(limit=most)),
            (0, DEFAULT_LIMIT),
        )


def book_menu(
    screen: Screen, panes: Sequence[Settings], keep: Callable[[int, Settings], None]
) -> None:
    """Draws the choice of a book and of its switches, if a method has a tableau."""
    visitor, notation = screen.visitor, screen.visitor.notation or Notation()
    start = BOOKS[notation.book].phase_one
    others = {
        k: pane.changed(phase_one=start)
        for k, pane in enumerate(panes)
        if start and pane.method.traits.walks_vertices and pane.value("phase_one") != start
    }

    def adopt_its_start() -> None:
        for k, pane in others.items():
            keep(k, pane)

    def set_switch(key: str, value: Any) -> None:
        visitor.set_notation(replace(notation, **{key: value}))

    def draw() -> None:
        books, *sides = screen.columns(6, 5, 5)
        with books:
            screen.radios(
                "book",
                "Write it as in",
                _names_without_help(BOOK_TITLES),
                notation.book,
                visitor.set_book,
            )
            screen.caption("A book sets the layout, signs and names. It changes no pivot.")
            if others:
                screen.button(
                    "books-start", f"Use its start too: {PHASE_ONES[start].name}", adopt_its_start
                )
                screen.caption("That changes the pivots where the origin is infeasible.")
        # The layout's switch is beside the numbers.
        for k, key in enumerate(key for key in SWITCHES if key != "layout"):
            (label, values), now = SWITCHES[key], getattr(notation, key)
            with sides[k // 4]:
                if len(values) > 3:
                    screen.select(f"book-{key}", label, values, now, partial(set_switch, key))
                else:
                    screen.radios(
                        f"book-{key}",
                        label,
                        _names_without_help(values),
                        now,
                        partial(set_switch, key),
                    )

    if any(pane.method.traits.layouts or pane.method.traits.is_integer for pane in panes):
        screen.menu("book", "Book", draw, width=720)


def draw_control(screen: Screen, key: str, control: Control, keep: SetRules) -> None:
    def change(value: str) -> None:
        keep(control.choose(value))

    if control.choices:
        screen.radios(key, control.label, control.choices, control.value, change)
    else:
        screen.text(key, control.label, control.value, change, control.example)
    for note in control.notes:
        screen.html(htpy.p(".sagitta-about")[htpy.span[note]])


def _names_without_help(titles: Mapping[str, str]) -> dict[str, Name]:
    return {key: Name(title, "") for key, title in titles.items()}
