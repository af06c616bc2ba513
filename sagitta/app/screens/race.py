"""The race: any rules on one problem or on many. A click opens two of its runs side by side."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from sagitta.app.jobs.downloads import Download
from sagitta.app.jobs.queue import JobRequest
from sagitta.app.jobs.size import quick_exactly
from sagitta.app.screens.problem_menu import about, dual_switch, problem_menu
from sagitta.app.screens.rules_menu import draw_control
from sagitta.app.screens.screen import Screen
from sagitta.app.state.race import (
    Race,
    base_rules,
    distinct,
    enter_rules,
    key_of,
    offered_problems,
    rules_keys,
)
from sagitta.app.state.visitor import Visitor
from sagitta.catalogue import ranges
from sagitta.engine.method import Settings
from sagitta.engine.race import Duel, Results, check_size, race
from sagitta.export.race import race_csv
from sagitta.export.race_charts import race_charts
from sagitta.methods.registry import with_iterations
from sagitta.model.errors import InputError
from sagitta.stored import upgrade
from sagitta.stored.links import Link
from sagitta.story.method import every_rule, plain_name, playable
from sagitta.story.tables.race import standings


def race_view(screen: Screen) -> None:
    visitor = screen.visitor
    try:
        entered = Race.read(visitor.keys, visitor.editor.link.settings)
    except InputError as error:
        with screen.region("notice"):
            screen.refusal(error)
        entered = Race.read({**visitor.keys, "rules": ""}, visitor.editor.link.settings)
    with screen.region("bar"):
        _problems_menu(screen, entered)
        screen.menu("race-rules", f"Rules: {len(entered.rules)}", partial(_rules, screen, entered))
        screen.switch("race-log", "Log scale", entered.is_log, partial(_set_log, visitor))
    if not entered.problems:
        with screen.region("about"):
            about(screen)
    with screen.region("paper"):
        if not entered.rules:
            return screen.note("Pick some rules to race.")
        request = _request(screen, entered)
        if results := screen.compute("race", request):
            _show(screen, entered, results, request)


def open_duel(visitor: Visitor, entered: Race, results: Results, duel: Sequence[int]) -> None:
    """Opens two runs of the race side by side. Back returns to the race."""
    problem, *rules = duel
    link = visitor.editor.link
    if entered.problems:
        link = Link(results.problems[problem], settings=link.settings.portable)
    visitor.editor.open(replace(link, panes=tuple(entered.rules[rule] for rule in rules)))
    visitor.set_keys({"view": None}, visit=True)
    visitor.show(visitor.page, {})


def _set_log(visitor: Visitor, is_on: bool) -> None:
    visitor.set_keys({"log": "1" if is_on else None})


def _problems_menu(screen: Screen, entered: Race) -> None:
    """Draws the choice of problems: the open one, or a family with ranges that can be typed."""

    def choose(problems: str) -> None:
        screen.visitor.set_keys({"problems": problems.strip()[:200] or None})

    offered = offered_problems()
    offered.setdefault(entered.problems, "Your own range")
    screen.select(
        "race-problems", "Problems", offered, entered.problems, choose, width=220, is_labelled=False
    )
    if entered.problems:
        help = "A family, where any parameter may be a range such as 1..100"
        screen.text("race-range", "", entered.problems, choose, help=help)
        return
    problem_menu(screen)
    if screen.visitor.editor.link.dual:
        dual_switch(screen)


def _rules(screen: Screen, entered: Race) -> None:
    """Draws a switch for each rule of each method, and the boxes for the visitor's own."""
    visitor, link = screen.visitor, screen.visitor.editor.link
    base, chosen = base_rules(link.settings, entered.problems), entered.rules
    in_use = [base, *(base_rules(pane, entered.problems) for pane in link.panes)]
    keys = set(map(key_of, chosen))

    def switch(rules: Settings, is_on: bool = True) -> None:
        others = [each for each in chosen if key_of(each) != key_of(rules)]
        visitor.set_keys({"rules": rules_keys([*others, rules] if is_on else others)})

    with screen.row():
        for label, rules in (("Every rule", upgrade.EVERY_RULE), ("None", "")):
            screen.button(f"race-{label[0]}", label, partial(visitor.set_keys, {"rules": rules}))
    methods = sorted(
        with_iterations(integer=base.method.traits.is_integer).values(),
        key=lambda method: method != (*chosen, base)[0].method,
    )
    for method, tab in zip(methods, screen.tabs("race", [m.title for m in methods]), strict=True):
        own = base if method == base.method else base.with_method(method)
        built_in = [*enter_rules(own), *(each.settings for each in every_rule(own, [method]))]
        listed = distinct(each for each in (*built_in, *in_use, *chosen) if each.method == method)
        with tab:
            for control in playable(method).rulebook.controls(own):
                if control.group == "own":
                    box = replace(control, label=f"Your own {control.label.lower()}", value="")
                    draw_control(screen, f"race-{method.name}-{control.key}", box, switch)
            sides = screen.columns(1, 1)
        for k, each in enumerate(listed):
            with sides[2 * k >= len(listed)]:
                name, is_on = (
                    plain_name(each).partition(", ")[2] or "The usual rules",
                    key_of(each) in keys,
                )
                screen.switch(f"race-{method.name}-{k}", name, is_on, partial(switch, each))


def _request(screen: Screen, entered: Race) -> JobRequest:
    rules, loaded = entered.rules, screen.visitor.editor.loaded
    if not entered.problems:
        quick = quick_exactly(loaded.problem, *rules)
        return JobRequest.calling(
            (loaded.identity, rules), race, [loaded.problem], rules, quick=quick
        )
    names = ranges.members(entered.problems)
    check_size(len(names), len(rules))
    if screen.has_floats and names[0].startswith("powell"):
        # Its floats take the exact path, and its exact numbers are slow.
        rules = tuple(
            replace(each, arithmetic="float") if each.arithmetic == "auto" else each
            for each in rules
        )
    return JobRequest.calling((entered.problems, rules), race, names, rules, quick=False)


def _show(screen: Screen, entered: Race, results: Results, request: JobRequest) -> None:
    """Draws the charts, the table and the ways to go on from them."""
    labels, go = entered.labels, partial(open_duel, screen.visitor, entered, results)
    charts = race_charts(results, labels, is_log=entered.is_log)
    shown = list(charts.items())[:2]  # by size, the growth holds every run's point already
    for area, (name, chart) in zip(screen.columns(*[1] * len(shown)), shown, strict=True):
        with area:
            screen.chart(f"race-{name}", chart, lambda duel: go(Duel(*duel)))
    has_many = len(results.problems) > 1
    if has_many:
        screen.caption(
            "Click a point to see that run beside its best rival, or a cell for the row's largest "
            "win. A × is a run that cycled or stalled."
        )
    else:
        screen.caption("Click a bar to see that run beside the best, or the best beside the worst.")
    outcomes = (each for row in results.outcomes for each in row)
    for refusal in list(dict.fromkeys(each.refusal for each in outcomes if each.refusal))[:3]:
        screen.note(f"A rule sits out, because {refusal}.")
    key = (request.key, tuple(map(tuple, results.outcomes)))
    task = JobRequest.calling(key, race_csv, results, labels, quick=True, winds_up=False)
    files = [Download("race", "Every run (CSV)", "race.csv", task)]
    with screen.row():
        screen.select(
            "race-worst",
            "Open a rule's worst case",
            {None: "Open the worst case of…" if has_many else "Open…", **dict(enumerate(labels))},
            None,
            lambda rule: rule is None or go(results.worst_case(rule)),
            width=300,
            is_labelled=False,
        )
        screen.download_buttons("race-file", files)
    screen.deliver("race-file", files)
    if has_many or results.is_uneven:
        screen.typeset("race-table", [standings(results, labels)])
