"""The Compare page: two to four runs on one problem, or a race of many."""

from functools import partial

from sagitta.app.screens.problem_menu import about, dual_switch, problem_menu
from sagitta.app.screens.rules_menu import book_menu, method_menu, rules_form
from sagitta.app.screens.screen import Screen
from sagitta.app.screens.share_dialog import share_dialog
from sagitta.app.screens.stepper import offer_exact_check, refuse_run
from sagitta.app.state import cards
from sagitta.app.state.comparisons import READY_MADE, next_pane
from sagitta.app.state.race import all_rules_on_the_cube
from sagitta.app.state.visitor import Visitor
from sagitta.methods.registry import with_iterations
from sagitta.model.errors import InputError
from sagitta.stored.links import MOST_PANES
from sagitta.story.tables.comparison import PANES

VIEWS = {"panes": "Side by side", "race": "Race"}
ON_THE_CUBE = "All rules on the cube"


def compare_page(screen: Screen) -> None:
    with screen.region("bar"):
        view = screen.view_switch(VIEWS)
    if view == "race":
        from sagitta.app.screens.race import race_view

        return race_view(screen)
    with screen.region("bar"):
        problem_menu(screen)
    _panes_view(screen)


def pick_comparison(visitor: Visitor, label: str) -> None:
    """Opens a ready-made comparison."""
    if label == ON_THE_CUBE:
        return visitor.set_keys(all_rules_on_the_cube(), visit=True)
    link = cards.comparison_link(label, visitor.editor.history.past_links)
    visitor.pick(link)
    if link.view:
        visitor.show(visitor.page, link.view)


def _panes_view(screen: Screen) -> None:
    editor = screen.visitor.editor
    panes = editor.link.panes
    with screen.region("bar"):
        _ready_made_menu(screen)
        screen.menu("panes", "Rules", partial(_panes_form, screen))
        book_menu(screen, panes, editor.set_pane)
    if editor.link.dual:
        with screen.region("about"):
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


def _ready_made_menu(screen: Screen) -> None:
    link = screen.visitor.editor.link
    shown = [label for label, each in READY_MADE.items() if each == (link.problem, link.panes)]
    options = ({} if shown else {"": "Ready-made…"}) | {
        label: label for label in (*READY_MADE, ON_THE_CUBE)
    }
    screen.select(
        "ready-made",
        "Ready-made comparison",
        options,
        next(iter(shown), ""),
        lambda label: pick_comparison(screen.visitor, label) if label else None,
        width=200,
        is_labelled=False,
    )


def _panes_form(screen: Screen) -> None:
    """Draws each pane's method and rules, in a tab of its own."""
    editor = screen.visitor.editor
    panes = editor.link.panes
    with screen.row():
        if len(panes) < MOST_PANES:
            add = partial(editor.set_panes, (*panes, next_pane(panes)))
            screen.button("add-pane", "Add a pane", add)
        dual_switch(screen)
    for k, tab in enumerate(screen.tabs("panes", [f"Pane {name}" for name in PANES[: len(panes)]])):
        with tab:
            _pane_menu(screen, k)


def _pane_menu(screen: Screen, k: int) -> None:
    editor = screen.visitor.editor
    settings, keep = editor.link.panes[k], partial(editor.set_pane, k)
    with screen.row():
        method_menu(
            screen,
            f"pane-{k}-method",
            settings,
            with_iterations(integer=settings.method.traits.is_integer),
            keep,
        )
        if len(editor.link.panes) > 2:
            screen.button(f"remove-{k}", "Remove this pane", keep)
    rules_form(screen, f"pane-{k}", settings, keep)
