"""What the pages offer and say, the same in the app and on the site."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from html import escape
from typing import Any

from sagitta import catalogue
from sagitta.app.screens import gallery
from sagitta.app.state import cards, drag_edits
from sagitta.app.state.editor import EditorState
from sagitta.app.state.visitor import Visitor
from sagitta.engine.rulebook import Control, start_controls
from sagitta.methods.registry import METHODS
from sagitta.model.errors import InputError
from sagitta.model.notation import BOOKS, Notation
from sagitta.model.problem import TYPED, title_for
from sagitta.model.settings import Settings
from sagitta.stored.links import Link, settings_from
from sagitta.story.picture.live import live_model
from sagitta.story.text.names import ARITHMETICS, PHASE_ONES
from sagitta.teaching.answers.reader import read_entry

PAGES = {
    "stepper": "Stepper",
    "compare": "Compare",
    "lessons": "Lessons",
    "exercises": "Exercises",
    "experiments": "Experiments",
}
TAGLINE = "Sagitta shows how a linear program is solved, one step at a time."
RULE_GROUPS = {
    "main": "Rules",
    "start": "Start",
    "ties": "Ties and cycles",
    "arithmetic": "Arithmetic",
}
OWN_PROBLEM = "(own)"
_GRAPHICAL = "graphical"
_EXCERPT = 28  # characters on each side of a mistake


@cache
def _catalogue() -> dict[str, str]:
    return {entry.name: f"{entry.title}  ({entry.name})" for entry in gallery.entries()}


def problems(bench: EditorState) -> tuple[dict[str, str], str]:
    """Their labels by name, and the present one."""
    link = bench.link
    if link.text is None:
        return _catalogue(), link.problem.partition(":")[0]
    yours = title_for(link.problem) + "  (yours)" * (link.problem != TYPED)
    return {OWN_PROBLEM: yours} | _catalogue(), OWN_PROBLEM


def pick_problem(visitor: Visitor, name: str) -> None:
    """Opens a problem of the list under the present rules, to try them on one after another."""
    if name != OWN_PROBLEM:
        visitor.pick(visitor.bench.elsewhere(gallery.first_member(name)))


def pick_card(visitor: Visitor, name: str, *, has_floats: bool = True) -> None:
    """Opens a problem of the gallery under the rules that show what its card says."""
    visitor.dialog = None
    member, in_panes = gallery.first_member(name), visitor.page == "compare"
    link = cards.card(member, _past(visitor.bench), in_panes=in_panes, has_floats=has_floats)
    visitor.pick(link)
    if cards.own_rules(name):
        visitor.set_method(link.settings.method)  # in place of the graphical one


def pick_comparison(visitor: Visitor, label: str) -> None:
    visitor.pick(cards.comparison(label, _past(visitor.bench)))


def _past(bench: EditorState) -> list[Link]:
    return [entry.link for entry in bench.history.entries[bench.history.place :: -1]]


def parameters(bench: EditorState, family: catalogue.Family) -> list[tuple[str, str, str]]:
    """The name, label and present value of each."""
    values = family.read(bench.link.problem.partition(":")[2])
    return [
        (
            each.name,
            f"{each.name}, from {float(each.least):g} to {each.most}",
            "" if values[each.name] is None else str(values[each.name]),
        )
        for each in family.parameters
    ]


def set_parameter(visitor: Visitor, family: catalogue.Family, name: str, typed: str) -> None:
    bench = visitor.bench
    values = family.read(bench.link.problem.partition(":")[2])
    spec = family.spec(values | {name: read_entry(typed) if typed.strip() else None})
    visitor.pick(replace(bench.elsewhere(spec), dual=bench.link.dual))


def methods(visitor: Visitor) -> tuple[dict[str, str], str]:
    """Their titles by name, and the present one. The graphical method is not in the registry."""
    own, *others = METHODS.values()
    titles = {own.name: own.title, _GRAPHICAL: "Graphical", **{m.name: m.title for m in others}}
    method = visitor.bench.link.settings.method
    return titles, _GRAPHICAL if visitor.is_graphical else method.name


def rules(settings: Settings) -> list[Control]:
    method = settings.method
    arithmetics = {key: ARITHMETICS[key] for key in ("auto", *method.arithmetics)}
    return [
        Control.of(settings, "arithmetic", "Arithmetic", arithmetics, group="arithmetic"),
        *start_controls(settings),
        *method.rulebook.controls(settings),
    ]


def with_tolerance(settings: Settings, typed: str) -> Settings:
    given = {"tolerance": repr(float(read_entry(typed)))} if typed.strip() else {}
    return settings.changed(tolerance=settings_from(given).tolerance)


def about(bench: EditorState) -> str:
    """One line of HTML on the problem: what to watch for, and where it is from."""
    link, reading = bench.link, bench.subject.reading
    if link.text is None:
        entry = catalogue.describe(link.problem)
        watch, source = entry.watch, f"{entry.source}."
    else:
        n, m = reading.problem.n, reading.problem.m
        watch = f"Your problem. Variables: {n:,}. Constraints: {m:,}."
        free = ", ".join(reading.undeclared_free[:6])
        source = f"With no lower bound, and so free: {free}." if free else ""
    if link.dual:
        watch = "This is the dual, whose variables are the shadow prices of the problem as given."
    line = f"{escape(watch)} <span>{escape(source)}</span>"
    whole = escape(f"{watch} {source}")  # the line is cut where the window is narrow
    return f'<p class="sagitta-about" title="{whole}">{line}</p>'


def place_of(error: InputError, text: str) -> str:
    """HTML that marks the spot in its line. Nothing, if it has none."""
    lines = text.splitlines()
    if error.line is None or not 0 < error.line <= len(lines):
        return ""
    line, at = lines[error.line - 1], (error.column or 1) - 1
    before, after = line[max(0, at - _EXCERPT) : at], line[at + 1 : at + _EXCERPT]
    spot = escape(line[at : at + 1] or " ")
    return f'<pre class="sagitta-place">{escape(before)}<mark>{spot}</mark>{escape(after)}</pre>'


def about_free_variables(bench: EditorState) -> tuple[str, str] | None:
    """A warning, and the label of the button that adds their bounds."""
    if not (free := bench.subject.reading.undeclared_free) or bench.draft is not None:
        return None
    names = ", ".join(free[:8]) + ", …" * (len(free) > 8)
    return (
        f"No lower bound is given for {names}: free, so may be negative.",
        "Add x ≥ 0 for each" if len(free) > 1 else "Add its bound ≥ 0",
    )


def steering(visitor: Visitor) -> dict[str, Any]:
    """What the stepper's player may do beyond playing."""
    bench = visitor.bench
    more: dict[str, Any] = {
        "canUndo": bench.history.can_undo,
        "canRedo": bench.history.can_redo,
        "steers": True,
        "preface": visitor.preface,
        "startsOn": list(bench.link.settings.start),
        "hasStart": bench.link.settings.has_start,
    }
    if visitor.is_graphical:
        more["methods"] = [
            [m.name, m.title, m.traits.walks_vertices]
            for m in METHODS.values()
            if not m.traits.wide_tables
        ]
    elif drag_edits.can_edit(bench.subject.problem) and not bench.link.dual:
        more["editable"] = live_model(bench.subject.problem)
    return more


def way_out(visitor: Visitor, error: InputError) -> tuple[str, Callable[[], None]] | None:
    """A button's label and action, for when the stepper's run is refused."""
    bench, settings = visitor.bench, visitor.bench.link.settings
    if visitor.is_graphical:
        return f"Use {settings.method.title}", partial(visitor.set_method, settings.method)
    if error.code == "start":
        return "Start as usual", partial(bench.set_rules, settings.portable)
    if settings.detours:
        return "Forget the choices made by hand", partial(bench.set_detours, ())
    return None


def books_start(
    notation: Notation, panes: Sequence[Settings], set_rules: Callable[[int, Settings], None]
) -> tuple[str, Callable[[], None]] | None:
    """The same, for where the book starts the simplex method in another way."""
    start = BOOKS[notation.book].phase_one
    others = [
        k for k, p in enumerate(panes) if p.method.traits.walks_vertices and p.phase_one != start
    ]

    def adopt() -> None:
        for k in others:
            set_rules(k, panes[k].changed(phase_one=start))

    return (f"Use its start too: {PHASE_ONES[start].name}", adopt) if start and others else None


def sheets_label(sheets: Sequence[str]) -> str:
    return f"This workbook has {len(sheets)} models. Read the sheet"
