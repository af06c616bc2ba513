"""The rules with which a gallery card or a ready-made comparison opens.

Those that came with one problem never go on to the next. What the visitor chose does.
"""

from collections.abc import Sequence
from dataclasses import replace

from sagitta import catalogue
from sagitta.app.state.comparisons import READY_MADE, THREE_WAYS, panes_from
from sagitta.engine.method import Settings
from sagitta.methods.registry import configure
from sagitta.stored.links import DEFAULT_PANES, Link


def own_rules(name: str) -> Settings | None:
    """Gives the rules of a card that is named for what one method does. None for any other."""
    rules = catalogue.describe(name).rules
    return configure(**rules) if "method" in rules else None


def card_link(name: str, past: Sequence[Link] = (), *, in_panes: bool, has_floats: bool) -> Link:
    """Gives what a card opens. `past` is what the visitor has had open, the latest first."""
    settings, panes = own_rules(name) or _chosen_method(past), _chosen_panes(past)
    if has_floats and catalogue.describe(name).rules.get("arithmetic"):
        settings = replace(settings, arithmetic="float")
    if in_panes and panes == DEFAULT_PANES:
        panes = _own_panes(name, has_floats=has_floats)
    return Link(name, settings=settings, panes=panes).suited_to(catalogue.load(name))


def comparison_link(label: str, past: Sequence[Link] = ()) -> Link:
    name, panes = READY_MADE[label]
    view = {"tab": "overlay"} if label == THREE_WAYS else {}
    settings = panes[0] if panes[0].method.traits.is_integer else _chosen_method(past)
    return Link(name, settings=settings, panes=panes, view=view)


def _own_panes(name: str, *, has_floats: bool) -> tuple[Settings, ...]:
    """Gives the card's own run, beside one of another method."""
    rules = catalogue.describe(name).rules
    own = configure(**rules) if has_floats or "method" in rules else configure()
    if own.method.traits.is_integer:
        return panes_from(own)
    return own, next(pane for pane in DEFAULT_PANES if pane.method != own.method)


def _chosen_method(past: Sequence[Link]) -> Settings:
    """Gives the visitor's method as their course has it, with no tolerance, limit or start."""
    chosen = (
        link.settings
        for link in past
        if link.text is not None or link.settings.portable != own_rules(link.problem)
        if not link.settings.method.traits.is_integer
    )
    usual = configure()
    settings = next(chosen, usual)
    if settings.method != usual.method:  # the cards describe the usual one under its usual rules
        usual = replace(usual, method=settings.method, enter=settings.enter, ties=settings.ties)
    return usual.changed(phase_one=settings.value("phase_one"))


def _chosen_panes(past: Sequence[Link]) -> tuple[Settings, ...]:
    chosen = (link.panes for link in past if not _came_with_its_problem(link))
    return tuple(pane.portable for pane in next(chosen, DEFAULT_PANES))


def _came_with_its_problem(link: Link) -> bool:
    if link.panes[0].method.traits.is_integer:
        return True
    if link.text is not None:
        return False
    is_ready_made = (link.problem, link.panes) in READY_MADE.values()
    return is_ready_made or link.panes == _own_panes(link.problem, has_floats=True)
