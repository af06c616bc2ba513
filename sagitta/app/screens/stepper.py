"""The Stepper page: one problem and one method, step by step."""

from collections.abc import Callable, Sequence
from functools import partial

from sagitta.app.screens.problem_menu import about, dual_switch, problem_menu
from sagitta.app.screens.reoptimise_dialog import reoptimise_dialog
from sagitta.app.screens.rules_menu import SetRules, book_menu, rules_form
from sagitta.app.screens.screen import Screen
from sagitta.app.screens.share_dialog import share_dialog
from sagitta.app.state import drag_edits
from sagitta.app.state.visitor import Visitor
from sagitta.engine.method import Name, Settings
from sagitta.engine.run import Run
from sagitta.methods.registry import (
    DEFAULT_METHOD,
    METHODS,
    configure,
    methods_for,
    usual_method,
    with_iterations,
)
from sagitta.model.errors import InputError
from sagitta.player.schema import PlayerConfig
from sagitta.story.picture.live import live_model

NEEDS_THE_APP = "needs-the-app"  # the code of a run that this host cannot make


def stepper_page(screen: Screen) -> None:
    visitor, editor = screen.visitor, screen.visitor.editor
    settings = editor.link.settings
    with screen.region("bar"):
        problem_menu(screen)
        screen.editor_switch("Your problem")
        _method_menu(screen)
        if not editor.link.is_graphical:
            screen.menu(
                "rules", "Rules", partial(rules_form, screen, "rules", settings, editor.set_rules)
            )
            book_menu(screen, [settings], lambda _, rules: editor.set_rules(rules))
    with screen.region("about"):
        about(screen)
    screen.editor()
    with screen.region("stage"):
        try:
            sets: PlayerConfig = {"setsHomework": "assign" in screen.own_views}
            runs = screen.play([settings], steering(visitor) | sets)
        except InputError as error:
            return refuse_run(screen, error, [settings], lambda panes: editor.set_rules(panes[0]))
    for run in runs:
        offer_exact_check(screen, run, editor.set_rules, "check", "Check exactly")
        reoptimise_dialog(screen, run)
    share_dialog(screen, runs)


def _method_menu(screen: Screen) -> None:
    """Draws the methods, each with what it does, and under the two dual ones the dual problem."""
    editor = screen.visitor.editor
    settings, is_dual = editor.link.settings, editor.link.dual

    def choose(name: str) -> None:
        editor.use(METHODS[name])

    def draw() -> None:
        offered = methods_for(integer=False)
        named = {name: Name(method.title, method.about) for name, method in offered.items()}
        if editor.loaded.reading.problem.integers:
            whole = methods_for(integer=True).items()
            named = {name: Name(method.title, method.about) for name, method in whole} | {
                name: Name(f"The relaxation, by {each.name}", "") for name, each in named.items()
            }
        screen.radios("method", "Solve it by", named, settings.method.name, choose)
        dual_switch(screen)
        screen.caption(
            "The dual looks for a price for each constraint. Any method then solves and draws that."
        )

    of = ", dual problem" if is_dual else ", relaxation" if editor.link.relax else ""
    label = f"Method: {settings.method.title}{of}"
    screen.menu(f"method-{settings.method.name}-{is_dual}", label, draw, 520)  # a choice closes it


def offer_exact_check(screen: Screen, run: Run, keep: SetRules, key: str, label: str) -> None:
    """Draws a button beside a float run. `keep` gets the tolerance that is chosen in its dialog."""
    if (
        run.arithmetic != "exact"
        and run.settings.method.traits.has_working_set
        and screen.has_floats
    ):
        with screen.region("bar"):
            screen.own_views["exact-check"](screen, run, keep, key, label)


def refuse_run(
    screen: Screen,
    error: InputError,
    panes: Sequence[Settings],
    keep: Callable[[tuple[Settings, ...]], None],
) -> None:
    """Says why there is no run, and offers a way out."""

    def offer(label: str, change: Callable[[Settings], Settings]) -> None:
        screen.button("way-out", label, lambda: keep(tuple(map(change, panes))))

    screen.refusal(error)
    editor, usual = screen.visitor.editor, METHODS[DEFAULT_METHOD]
    if editor.loaded.problem.integers and error.code in ("integer", "limit"):
        if (whole := usual_method(editor.loaded.problem)) != panes[0].method:
            offer(f"Use {whole.title.lower()}", lambda pane: pane.with_method(whole))
        screen.button("way-out-relaxed", "Solve the relaxation", editor.relax)
    elif error.code == NEEDS_THE_APP and editor.loaded.problem.float_only:
        screen.note("This problem has no exact form. Pick another, or use the app.")
    elif any(pane.method.traits.by_drawing for pane in panes):
        offer(
            f"Use {usual.title}",
            lambda p: p.with_method(usual) if p.method.traits.by_drawing else p,
        )
    elif error.code == NEEDS_THE_APP:
        offer("Use exact numbers", lambda pane: pane.changed(arithmetic="exact", tolerance=None))
    elif error.code in ("formula", "recorded") or any(pane.enter == "shortest" for pane in panes):
        offer(
            "Use the usual rule",
            lambda pane: pane.changed(enter=None, add=configure().value("add")),
        )
    elif error.code == "start":
        offer("Start as usual", lambda pane: pane.portable)
    elif any(pane.manual_choices for pane in panes):
        offer("Forget the choices made by hand", lambda pane: pane.by_rule)


def steering(visitor: Visitor) -> PlayerConfig:
    """Says what the stepper's player may do beyond playing."""
    editor, link = visitor.editor, visitor.editor.link
    more: PlayerConfig = {
        "canUndo": editor.history.can_undo,
        "canRedo": editor.history.can_redo,
        "steers": True,
        "preface": visitor.preface,
        "startsOn": list(link.settings.start),
        "hasStart": link.settings.has_start or bool(link.settings.value("start_at")),
    }
    if link.is_graphical:
        offered = [m for m in with_iterations().values() if m.traits.has_working_set]
        offered = [each for each in offered if not each.traits.wide_tables]
        more["methods"] = [(each.name, each.title, each.traits.walks_vertices) for each in offered]
    elif drag_edits.can_edit(editor.loaded.problem) and not (link.dual or editor.is_integer_method):
        more["editable"] = live_model(editor.loaded.problem)
    return more
