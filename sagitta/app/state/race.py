"""Which problems and rules the race has, as its link says."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from sagitta import catalogue
from sagitta.catalogue import ranges
from sagitta.engine.method import Settings
from sagitta.methods.registry import configure, with_iterations
from sagitta.stored import links, upgrade
from sagitta.story.method import every_rule, plain_name

A_HUNDRED = "random:n=10,m=10,seed=1..100"
# The rules that tell a family's story, as it grows.
_OF_FAMILIES = {
    "klee-minty": "options:tnnns~method:sagitta",
    "klee-minty-cube": "method:simplex~method:sagitta",
    "powell": "method:sagitta~options:bnnnt",
    "clausen": "options:tnnns~method:sagitta",
}
_OF_INTEGERS = [name for name, family in catalogue.FAMILIES.items() if family.group == "integer"]
_OF_OTHER_FAMILIES = "method:sagitta~method:simplex-on-dual"


@dataclass(frozen=True)
class Race:
    problems: str  # a name with ranges. Empty for the open problem.
    rules: tuple[Settings, ...]
    is_log: bool

    @classmethod
    def read(cls, keys: Mapping[str, str], own: Settings) -> Race:
        """Reads a link's keys. With no rules in them, it races those of the visitor's method."""
        problems, given = keys.get("problems", ""), keys.get("rules")
        family = problems.partition(":")[0]
        base = base_rules(own, problems)
        if given is None and family in catalogue.FAMILIES.keys() - {"random", *_OF_INTEGERS}:
            given = _OF_FAMILIES.get(family, _OF_OTHER_FAMILIES)
        if given is None:
            usual = (each for each in enter_rules(base) if each.enter != "shortest")
            rules = [base, *(usual if problems else enter_rules(base))]
        elif given == upgrade.EVERY_RULE:
            rules = [
                each.settings
                for each in every_rule(
                    base, with_iterations(integer=base.method.traits.is_integer).values()
                )
            ]
        else:
            rules = [links.rules_from(each) for each in given.split("~") if each]
        return cls(problems, distinct(rules), keys.get("log") == "1")

    @property
    def labels(self) -> list[str]:
        """Names each rule with its method, since Dantzig's rule, say, is not simplex's alone."""
        names = [plain_name(each) for each in self.rules]
        return [
            f"{name} ({k + 1})" if names.count(name) > 1 else name for k, name in enumerate(names)
        ]


def base_rules(own: Settings, problems: str) -> Settings:
    """Gives the visitor's rules as they can run on these problems."""
    if problems and problems.partition(":")[0] in _OF_INTEGERS:
        return own.portable if own.method.traits.is_integer else configure("branch")
    traits = own.method.traits
    own = configure() if traits.by_drawing or (traits.is_integer and problems) else own
    return own.portable if problems else own.by_rule


def enter_rules(base: Settings) -> list[Settings]:
    """Lists a method's enter rules, or those sets of rules that it has instead."""
    if not base.method.enter_rules:
        return [each.settings for each in every_rule(base, [base.method])]
    return [base.changed(enter=rule) for rule in base.method.enter_rules]


def key_of(settings: Settings) -> str:
    """Gives the rules' key in a link, the same whether or not the default enter rule is named."""
    plain = settings.changed(enter=None)
    return links.rules_key(plain if plain.enter_rule == settings.enter_rule else settings)


def distinct(rules: Iterable[Settings]) -> tuple[Settings, ...]:
    return tuple({key_of(each): each for each in rules}.values())


def rules_keys(rules: Iterable[Settings]) -> str:
    return "~".join(map(key_of, distinct(rules)))


def offered_problems() -> dict[str, str]:
    """Gives the sets of problems to pick from, with their titles."""
    families = (each for each in catalogue.FAMILIES.values() if each.name != "random")
    return {
        "": "One problem",
        A_HUNDRED: "100 random problems",
        "random:n=2..12..2,m=10,seed=1..10": "Random problems, by size",
        **{ranges.by_size(family): f"{family.title}, by size" for family in families},
    }


def all_rules_on_the_cube() -> dict[str, str | None]:
    """Gives the keys of that ready-made race."""
    rules = rules_keys(enter_rules(configure("simplex")))
    return {"view": "race", "problems": "klee-minty-cube:n=2..7", "rules": rules, "log": "1"}
