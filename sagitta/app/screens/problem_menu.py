"""Choosing a problem: the list, the gallery, a family's parameters, and the dual."""

from dataclasses import replace
from functools import cache, partial
from typing import Any

import htpy

from sagitta import catalogue
from sagitta.app.screens import gallery
from sagitta.app.screens.screen import Screen
from sagitta.app.state import cards
from sagitta.app.state.visitor import Visitor
from sagitta.methods.registry import DEFAULT_METHOD, METHODS
from sagitta.model.problem import TYPED, title_for
from sagitta.teaching.answers.reader import read_entry

OWN_PROBLEM = "(own)"


def problem_menu(screen: Screen) -> None:
    """Draws the list of problems, the gallery, and a family's parameters."""
    visitor, link = screen.visitor, screen.visitor.editor.link
    labels, chosen = _catalogue_labels(), link.problem.partition(":")[0]
    if link.text is not None:
        yours = title_for(link.problem) if link.problem == TYPED else f"{link.problem}  (yours)"
        labels, chosen = {OWN_PROBLEM: yours} | labels, OWN_PROBLEM
    pick = partial(pick_problem, visitor)
    screen.select("problem", "Problem", labels, chosen, pick, width=270, is_labelled=False)
    screen.gallery(partial(pick_card, visitor, has_floats=screen.has_floats))
    if family := catalogue.FAMILIES.get(chosen):
        _parameters_menu(screen, family)


def dual_switch(screen: Screen) -> None:
    editor = screen.visitor.editor
    screen.switch("dual", "Replace the problem by its dual", editor.link.dual, editor.set_dual)


def about(screen: Screen) -> None:
    """Draws one line on the problem: what to watch for, and where it is from."""
    link, reading = screen.visitor.editor.link, screen.visitor.editor.loaded.reading
    if link.text is None:
        entry = catalogue.describe(link.problem)
        # What to watch for is said of Sagitta, and would puzzle under another.
        speaks = (
            link.settings.method.name == DEFAULT_METHOD
            or METHODS[DEFAULT_METHOD].title not in entry.watch
            or screen.visitor.page == "compare"
        )
        watch, source = entry.watch if speaks else entry.tale, f"{entry.source}."
    else:
        n, m = reading.problem.n, reading.problem.m
        watch = f"Your problem. Variables: {n:,}. Constraints: {m:,}."
        free = ", ".join(reading.undeclared_free[:6])
        source = f"With no lower bound, and so free: {free}." if free else ""
    if link.dual:
        watch = "This is the dual, whose variables are the shadow prices of the problem as given."
    screen.html(htpy.p(".sagitta-about")[watch, " ", htpy.span[source]])


def pick_problem(visitor: Visitor, name: str) -> None:
    """Opens a problem of the list under the present rules, to try them on one after another."""
    if name != OWN_PROBLEM:
        visitor.pick(visitor.editor.elsewhere(gallery.first_member(name)))


def pick_card(visitor: Visitor, name: str, *, has_floats: bool = True) -> None:
    """Opens a problem of the gallery under the rules that show what its card says."""
    visitor.dialog = None
    past, in_panes = visitor.editor.history.past_links, visitor.page == "compare"
    visitor.pick(
        cards.card_link(gallery.first_member(name), past, in_panes=in_panes, has_floats=has_floats)
    )


@cache
def _catalogue_labels() -> dict[str, str]:
    return {entry.name: f"{entry.title}  ({entry.name})" for entry in gallery.entries()}


def _parameters_menu(screen: Screen, family: catalogue.Family) -> None:
    visitor = screen.visitor

    def values() -> dict[str, Any]:
        return family.read(visitor.editor.link.problem.partition(":")[2])

    def change(name: str, typed: str) -> None:
        member = family.spec(values() | {name: read_entry(typed) if typed.strip() else None})
        visitor.pick(replace(visitor.editor.elsewhere(member), dual=visitor.editor.link.dual))

    def draw() -> None:
        for each in (each for each in family.parameters if each.least < each.most):
            label, value = (
                f"{each.name}, from {float(each.least):g} to {each.most}",
                values()[each.name],
            )
            screen.text(
                f"parameter-{each.name}",
                label,
                "" if value is None else str(value),
                partial(change, each.name),
            )

    size = family.parameters[0].name
    screen.menu("parameters", f"{size} = {values()[size]}", draw, width=280)
