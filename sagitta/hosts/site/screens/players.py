"""The Stepper and Compare pages."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from sagitta.app.screens import menus
from sagitta.app.state import cards
from sagitta.app.state.comparisons import READY_MADE, next_pane
from sagitta.hosts.site.screens import choices, dialogs
from sagitta.hosts.site.screens.editor import editor
from sagitta.hosts.site.screens.form import box, menu, note, refusal, tag
from sagitta.hosts.site.screens.screen import Screen
from sagitta.hosts.site.work import NEEDS_THE_APP
from sagitta.methods.registry import METHODS
from sagitta.model.errors import InputError
from sagitta.model.settings import Settings
from sagitta.stored.links import MOST_PANES, to_address
from sagitta.story.tables.comparison import PANES


def stepper(screen: Screen) -> None:
    visitor, bench = screen.visitor, screen.visitor.bench
    settings = bench.link.settings
    own = tag("input", type="checkbox", data_editing=True) + "Your problem"
    screen.add(
        "bar",
        choices.problem(screen),
        tag("label", own, class_="site-switch"),
        screen.select(
            "method",
            "Method",
            *menus.methods(visitor),
            lambda name: visitor.set_method(METHODS.get(name)),
        ),
    )
    if not visitor.is_graphical:
        screen.add(
            "bar",
            menu("rules", "Rules", choices.rules(screen, "rules", settings, bench.set_rules)),
            choices.book(screen, [settings], lambda _, rules: bench.set_rules(rules)),
        )
    screen.add("bar", choices.dual_switch(screen))
    screen.add("about", menus.about(bench))
    editor(screen)
    try:
        dialogs.offer(screen, screen.play_main([settings], **menus.steering(visitor)))
    except InputError as error:
        _refuse(screen, error, [settings], lambda panes: bench.set_rules(panes[0]))
        if error.code != NEEDS_THE_APP and (way_out := menus.way_out(visitor, error)):
            screen.add("trouble", screen.button("way-out", *way_out))


def compare(screen: Screen) -> None:
    visitor, bench = screen.visitor, screen.visitor.bench
    panes = bench.link.panes
    if visitor.keys.get("view") in ("rules", "growth"):
        words = "“Every rule” and “Growth” need the Sagitta app. Here are the panes."
        screen.add("trouble", note(words))
    screen.add("bar", choices.problem(screen), *(_pane(screen, k) for k in range(len(panes))))
    if len(panes) < MOST_PANES:
        more = partial(bench.set_panes, (*panes, next_pane(panes)))
        screen.add("bar", screen.button("add-pane", "Add a pane", more))
    screen.add("bar", choices.book(screen, panes, bench.set_pane))
    if bench.link.dual:
        screen.add("bar", choices.dual_switch(screen))
    ready = (
        screen.button(
            f"ready-{k}",
            label,
            partial(menus.pick_comparison, visitor, label),
            data_query=to_address(cards.comparison(label)),
        )
        for k, label in enumerate(READY_MADE)
    )
    screen.add("about", box("ready-made", "Ready-made:", *ready))
    try:
        dialogs.offer(screen, screen.play_main(panes))
    except InputError as error:
        _refuse(screen, error, panes, bench.set_panes)
        if error.code == "start":
            usual = partial(bench.set_panes, tuple(pane.portable for pane in panes))
            screen.add("trouble", screen.button("way-out", "Start as usual", usual))


def experiments(screen: Screen) -> None:
    words = (
        "The article's experiments run in floating point, with SciPy and HiGHS, so they need the "
        "Sagitta app. This page's address opens there too."
    )
    screen.add("about", note(words))


def _pane(screen: Screen, k: int) -> str:
    bench = screen.visitor.bench
    settings, keep = bench.link.panes[k], partial(bench.set_pane, k)
    head = screen.select(
        f"pane-{k}-method",
        "Method",
        {method.name: method.title for method in METHODS.values()},
        settings.method.name,
        lambda name: keep(settings.with_method(METHODS[name])),
    )
    if len(bench.link.panes) > 2:
        head += screen.button(f"remove-{k}", "Remove this pane", keep)
    rules = choices.rules(screen, f"pane-{k}", settings, keep)
    return menu(f"pane-{k}", f"Pane {PANES[k]}", box("row", head), rules)


def _refuse(
    screen: Screen,
    error: InputError,
    panes: Sequence[Settings],
    keep: Callable[[tuple[Settings, ...]], None],
) -> None:
    screen.add("trouble", refusal(error))
    if error.code != NEEDS_THE_APP:
        return
    if screen.visitor.bench.subject.problem.float_only:
        screen.add("trouble", note("This problem has no exact form. Pick another, or use the app."))
    else:
        exact = tuple(pane.changed(arithmetic="exact", tolerance=None) for pane in panes)
        screen.add("trouble", screen.button("exactly", "Use exact numbers", partial(keep, exact)))
