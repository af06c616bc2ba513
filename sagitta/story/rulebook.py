"""A method's rules as data: what can be chosen, and what it is called."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from sagitta.engine.method import Name, Settings
from sagitta.engine.rules.formula import is_formula
from sagitta.model.errors import InputError
from sagitta.model.settings import constraint_numbers, listed
from sagitta.story.text.names import FURTHER_RULES, rule_name

_OF_EVERY_RULE = {"index": "its number", "entered": "how often it has been chosen so far"}
_TWINS = {
    "dantzig": "={}",
    "normalised": "={}^2/norm2",
    "steepest-edge": "={}^2/edge2",
    "greatest-improvement": "={}*step",
    "least-index": "=-index",
    "zadeh": "=-entered",
}


@dataclass(frozen=True)
class Control:
    """One rule that a user can set. With no `choices`, it is typed."""

    key: str
    label: str
    choices: Mapping[str, Name]
    value: str
    choose: Callable[[str], Settings]
    group: str = "main"  # or own, start, ties, or arithmetic
    column: int = 0
    example: str = ""  # of what to type
    notes: tuple[str, ...] = ()  # lines of help under a box

    @classmethod
    def of(
        cls, settings: Settings, key: str, label: str, choices: Mapping[str, Name], **where: Any
    ) -> Control:
        """Makes the control for the setting called `key`."""

        def choose(value: Any) -> Settings:
            return settings.changed(**{key: value})

        return cls(key, label, choices, settings.value(key), choose, **where)


def start_controls(settings: Settings) -> list[Control]:
    """Gives the controls for a chosen start, by constraints or by basic variables."""

    def by_constraints(typed: str) -> Settings:
        return settings.changed(start=constraint_numbers(typed), basis=())

    def by_basis(typed: str) -> Settings:
        return settings.changed(start=(), basis=listed(typed))

    start, basis = (", ".join(map(str, each)) for each in (settings.start, settings.basis))
    return [
        Control(
            "start",
            "Start on these constraints",
            {},
            start,
            by_constraints,
            "start",
            0,
            "such as 2, 5",
        ),
        Control(
            "basis",
            "Or with these basic variables",
            {},
            basis,
            by_basis,
            "start",
            0,
            "such as x1, s2, s3",
        ),
    ]


def with_own(rules: Mapping[str, Name], chosen: str) -> Mapping[str, Name]:
    """Gives the rules to pick from, with the user's own among them while it is in use."""
    return rules if chosen in rules else {**rules, chosen: Name("Your own", "")}


def formula_control(
    settings: Settings,
    key: str,
    label: str,
    measures: Mapping[str, str],
    twins: Mapping[str, str],
    column: int = 0,
) -> Control:
    """Makes the box for a rule's formula. `twins` names the formulas that restate our rules."""
    now, usual = (
        settings.value(key),
        None if key == "enter" else getattr(settings.method.options(), key),
    )

    def choose(typed: str) -> Settings:
        formula = typed.strip() and "=" + typed.strip().removeprefix("=")
        try:
            return settings.changed(**{key: formula or usual})
        except InputError as error:
            if error.column:  # of the text in the box, which need not begin with =
                error.column += len(typed.rstrip()) - len(formula)
            raise

    names = "; ".join(
        f"{name}: {meaning}" for name, meaning in {**measures, **_OF_EVERY_RULE}.items()
    )
    starts = "; ".join(f"{name} is {formula}" for formula, name in twins.items())
    notes = (f"The greatest score wins. A candidate has {names}.", f"To start from: {starts}.")
    value = now if is_formula(now) else ""
    return Control(
        f"{key}-formula", label, {}, value, choose, "own", column, next(iter(twins)), notes
    )


def enter_formula(settings: Settings) -> Control:
    """Makes the box for the enter rule's formula."""
    method = settings.method
    size = next(iter(method.measures))  # gain or violation
    twins = {
        formula.format(size): method.enter_rules[rule].name
        for rule, formula in _TWINS.items()
        if rule in method.enter_rules
    }
    return formula_control(settings, "enter", "Enter rule", method.measures, twins)


def compared_rules(base: Settings) -> list[str]:
    """Lists the enter rules that are compared: the usual ones, and the one that is in use."""
    usual = [rule for rule in base.method.enter_rules if rule not in FURTHER_RULES]
    return list(dict.fromkeys([*usual, *filter(None, [base.enter])]))


class Variation(NamedTuple):
    """One set of rules among all that are compared, with its headings in the grid of them."""

    settings: Settings
    grid: str
    row: str
    column: str


class Rulebook:
    """The rules that a method offers. As it stands, it offers only an enter rule."""

    def signature(self, settings: Settings) -> str:
        """Gives the shortest way to ask for this run, bar its enter rule."""
        return settings.method.name

    def describe(self, settings: Settings) -> list[str]:
        """Names the method and its own rules, in a few words each."""
        title, rule = settings.method.title, settings.enter_rule
        known = settings.method.enter_rules.get(rule)
        return [title, known.name if known else rule_name(rule)] if rule else [title]

    def describe_plainly(self, settings: Settings) -> list[str]:
        """Names them for someone who does not know the method's shorthand."""
        return self.describe(settings)

    def controls(self, settings: Settings) -> list[Control]:
        """Lists the controls of the Rules menu."""

        def choose(rule: str) -> Settings:
            return settings.changed(enter=rule)

        rules, now = settings.method.enter_rules, settings.enter_rule
        controls = (
            [Control("enter", "Enter rule", with_own(rules, now), now, choose)] if rules else []
        )
        return controls + ([enter_formula(settings)] if settings.method.measures else [])

    def variations(self, base: Settings) -> list[Variation]:
        """Lists the sets of rules that are compared when every rule is asked for."""
        names = {rule: entry.name for rule, entry in base.method.enter_rules.items()}
        return [
            Variation(
                base.changed(enter=rule),
                "Enter rule",
                names.get(rule) or rule_name(rule),
                base.method.title,
            )
            for rule in compared_rules(base)
        ]
