"""Choosing the book in whose notation the simplex methods are written."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from sagitta.app.screens import menus
from sagitta.app.state.visitor import Visitor
from sagitta.hosts.streamlit.widgets import bound, button
from sagitta.model.notation import BOOKS, SWITCHES, Notation, notation_of
from sagitta.model.settings import Settings


def book_menu(
    visitor: Visitor, panes: Sequence[Settings], set_rules: Callable[[int, Settings], None]
) -> None:
    """Only where a method has a tableau."""
    if not any(pane.method.traits.layouts for pane in panes):
        return
    notation = visitor.notation or Notation()
    menu = st.popover("Book", key="book-open", on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(width=720):
        books, *sides = st.columns([6, 5, 5])
        with books:
            bound(
                st.radio,
                "Write it as in",
                "book",
                notation.book,
                lambda book: visitor.set_notation(notation_of(book)),
                options=list(BOOKS),
                format_func=lambda book: BOOKS[book].title,
            )
            st.caption("A book sets the layout, signs and names. It changes no pivot.")
            _offer_its_start(notation, panes, set_rules)
        switches = [key for key in SWITCHES if key != "layout"]  # which is beside the numbers
        for side, keys in zip(sides, (switches[:4], switches[4:]), strict=True):
            with side:
                for key in keys:
                    _switch(visitor, notation, key)


def _switch(visitor: Visitor, notation: Notation, key: str) -> None:
    def change(value: str) -> None:
        visitor.set_notation(replace(notation, **{key: value}))  # type: ignore[arg-type]

    label, values = SWITCHES[key]
    widget: Any = st.selectbox if len(values) > 3 else st.radio
    now = getattr(notation, key)
    bound(widget, label, f"book-{key}", now, change, options=list(values), format_func=values.get)


def _offer_its_start(
    notation: Notation, panes: Sequence[Settings], set_rules: Callable[[int, Settings], None]
) -> None:
    if offer := menus.books_start(notation, panes, set_rules):
        button(*offer, key="once-books-start")
        st.caption("That changes the pivots where the origin is infeasible.")
