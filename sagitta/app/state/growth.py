"""Which family, sizes and rules the Growth view plots, as its link says."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from sagitta import catalogue
from sagitta.engine.method import Settings
from sagitta.methods import registry
from sagitta.methods.registry import configure
from sagitta.model.errors import InputError
from sagitta.stored import links, upgrade
from sagitta.story.method import every_rule

MOST_RULES = 6
# For each family: the largest size to start with, and the rules that tell its story.
_STARTS = {
    "klee-minty": (9, "options:tnnns~method:sagitta"),
    "klee-minty-cube": (9, "method:simplex~method:sagitta"),
    "powell": (64, "method:sagitta~options:bnnnt"),
    "chen": (40, "method:sagitta~method:simplex-on-dual"),
    "clausen": (9, "options:tnnns~method:sagitta"),
}
_USUAL_START = (10, "method:sagitta~method:simplex-on-dual")


@dataclass(frozen=True)
class Growth:
    family: str
    size: int
    rules: tuple[str, ...]  # keys of `offered_rules`
    logarithmic: bool

    @classmethod
    def read(cls, keys: Mapping[str, str], shown: str) -> Growth:
        """Reads a link's keys.

        What they do not say is the family's own. `shown` is the open problem.
        """
        wishes = (keys.get("family"), shown.partition(":")[0], "klee-minty")
        family = next(name for name in wishes if name in catalogue.FAMILIES)
        size, usual = _STARTS.get(family, _USUAL_START)
        own = keys if keys.get("family") == family else {}
        if re.fullmatch("[0-9]{1,5}", own.get("size", "")):
            size = int(own["size"])
        size = min(max(size, 3), catalogue.FAMILIES[family].parameters[0].most)
        given = own.get("rules", usual)
        rules = _known_rule_keys(given) or (_known_rule_keys(usual) if given else ())
        return cls(family, size, rules, keys.get("log") == "1")

    def keys(self) -> dict[str, str]:
        return {
            "family": self.family,
            "size": str(self.size),
            "rules": "~".join(self.rules),
            "log": str(int(self.logarithmic)),
        }


def offered_rules() -> dict[str, Settings]:
    rules = every_rule(configure(), registry.METHODS.values())
    return {_key(each.settings): each.settings for each in rules}


def _key(settings: Settings) -> str:
    """Gives the rules' key in a link, the same whether or not the default enter rule is named."""
    plain = settings.changed(enter=None)
    return links.rules_key(plain if plain.enter_rule == settings.enter_rule else settings)


def _known_rule_keys(rules: str) -> tuple[str, ...]:
    found, known = [], offered_rules()
    for rule in map(upgrade.growth_rules, rules.split("~")):
        with suppress(InputError):
            if ":" in rule:
                found.append(_key(links.rules_from(rule)))
    return tuple(key for key in dict.fromkeys(found) if key in known)[:MOST_RULES]
