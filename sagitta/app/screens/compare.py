"""The Compare page: two to four runs on one problem, every rule at once, and growth with size."""

from functools import partial

import htpy

from sagitta.app.screens.problem_menu import about, dual_switch, problem_menu
from sagitta.app.screens.rules_menu import book_menu, method_menu, rules_form
from sagitta.app.screens.screen import Screen
from sagitta.app.screens.share_dialog import share_dialog
from sagitta.app.screens.stepper import offer_exact_check, refuse_run
from sagitta.app.state import cards
from sagitta.app.state.comparisons import READY_MADE, next_pane
from sagitta.app.state.visitor import Visitor
from sagitta.methods.registry import with_iterations
from sagitta.model.errors import InputError
from sagitta.stored.links import MOST_PANES, to_address
from sagitta.story.tables.comparison import PANES

VIEWS = {"panes": "Panes", "rules": "Every rule", "growth": "Growth"}


def compare_page(screen: Screen) -> None:
    with screen.region("bar"):
        view = screen.view_switch(
            VIEWS, "“Every rule” and “Growth” need the Sagitta app. Here are the panes."
        )
        if view != "growth":
            problem_menu(screen)
            if screen.visitor.editor.link.dual:
                dual_switch(screen)
    if view == "rules":
        about(screen)
    screen.own_views.get(view, _panes_view)(screen)


def pick_comparison(visitor: Visitor, label: str) -> None:
    """Opens a ready-made comparison."""
    visitor.pick(cards.comparison_link(label, visitor.editor.history.past_links))


def _panes_view(screen: Screen) -> None:
    visitor, editor = screen.visitor, screen.visitor.editor
    panes = editor.link.panes
    with screen.region("bar"):
        for k in range(len(panes)):
            screen.menu(f"pane-{k}", f"Pane {PANES[k]}", partial(_pane_menu, screen, k))
        if len(panes) < MOST_PANES:
            screen.button(
                "add-pane", "Add a pane", partial(editor.set_panes, (*panes, next_pane(panes)))
            )
        book_menu(screen, panes, editor.set_pane)
    with screen.region("about"):
        with screen.row("ready-made"):
            screen.html(htpy.span["Ready-made:"])
            for k, label in enumerate(READY_MADE):
                link = to_address(cards.comparison_link(label))
                screen.button(
                    f"ready-{k}", label, partial(pick_comparison, visitor, label), link=link
                )
        if editor.link.dual:
            about(screen)
    with screen.region("stage"):
        try:
            runs = screen.play(panes, {})
        except InputError as error:
            return refuse_run(screen, error, panes, editor.set_panes)
    for k, run in enumerate(runs):
        offer_exact_check(
            screen, run, partial(editor.set_pane, k), f"check-{k}", f"Check {PANES[k]}"
        )
    share_dialog(screen, runs)


def _pane_menu(screen: Screen, k: int) -> None:
    editor = screen.visitor.editor
    settings, keep = editor.link.panes[k], partial(editor.set_pane, k)
    with screen.row():
        method_menu(screen, f"pane-{k}-method", settings, with_iterations(), keep)
        if len(editor.link.panes) > 2:
            screen.button(f"remove-{k}", "Remove this pane", keep)
    rules_form(screen, f"pane-{k}", settings, keep)
