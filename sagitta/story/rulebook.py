"""A method's rules as data: what can be chosen, and what it is called."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from sagitta.engine.method import Name, Settings
from sagitta.model.settings import constraint_numbers, listed


@dataclass(frozen=True)
class Control:
    """One rule that a user can set. With no `choices`, it is typed."""

    key: str
    label: str
    choices: Mapping[str, Name]
    value: str
    choose: Callable[[str], Settings]
    group: str = "main"  # or start, ties, or arithmetic
    column: int = 0
    example: str = ""  # of what to type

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
        rule = settings.method.enter_rules.get(settings.enter_rule)
        return [settings.method.title, rule.name] if rule else [settings.method.title]

    def describe_plainly(self, settings: Settings) -> list[str]:
        """Names them for someone who does not know the method's shorthand."""
        return self.describe(settings)

    def controls(self, settings: Settings) -> list[Control]:
        """Lists the controls of the Rules menu."""

        def choose(rule: str) -> Settings:
            return settings.changed(enter=rule)

        rules = settings.method.enter_rules
        return [Control("enter", "Enter rule", rules, settings.enter_rule, choose)] if rules else []

    def variations(self, base: Settings) -> list[Variation]:
        """Lists the sets of rules that Every rule compares."""
        return [
            Variation(base.changed(enter=rule), "Enter rule", entry.name, base.method.title)
            for rule, entry in base.method.enter_rules.items()
        ]
