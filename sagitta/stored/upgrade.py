"""Reads what an earlier release stored as that release meant it.

Links, saved runs, lessons and assignments pass through here. Flags and keywords do not.
"""

import re
from collections.abc import Mapping
from dataclasses import replace

from sagitta import catalogue, formats
from sagitta.catalogue import ranges
from sagitta.formats import Reading
from sagitta.methods.registry import METHODS
from sagitta.model.errors import InputError

OLD_KEYS = ("graphical",)
EVERY_RULE = "every"  # as the rules of a race
_OF_ITERATIONS = ("enter", "ties", "arithmetic", "detours")
_RULES_LABEL = re.compile(
    r"(?:(?:SpaSag|RelSag) (\w{5})|(Simplex|Dual simplex))(?:, ([A-Za-z ]+))?"
)
_RENAMED_METHODS = {"dual-simplex": "simplex-on-dual"}
# Choices made by hand belong to one path of the simplex method. A link that holds them names the
# settings that shape that path, and one that does not is older than they are, and means these.
PATH_SETTINGS = {"slacks": "ignored", "zero-rhs": "negated"}


def settings_keys(stored: Mapping[str, str]) -> dict[str, str]:
    """Gives the keys of a link, a pane or a lesson's run as they would be written today."""
    keys = dict(stored)
    if keys.pop("graphical", "") == "1":  # which passed over the rules beside it
        keys = {key: value for key, value in keys.items() if key not in _OF_ITERATIONS}
        keys["method"] = "graphical"
    if "method" in keys:
        keys["method"] = _RENAMED_METHODS.get(keys["method"], keys["method"])
    method = METHODS.get(keys.get("method", ""))
    if "detours" in keys and method and method.traits.walks_vertices:
        return PATH_SETTINGS | keys
    return keys


def exercise_keys(stored: Mapping[str, str]) -> dict[str, str]:
    """Gives the keys of a link to an exercise. One with no task is in free variables."""
    return {"task": "free", **stored}


def problem_name(stored: str, version: int) -> str:
    """Gives a catalogue name as it is written today. Version 1 had another recipe for `chen`."""
    name, _, arguments = stored.partition(":")
    if version > 1 or name != "chen" or "rotated" in arguments:
        return stored
    return "chen:" + ",".join(filter(str.strip, [*arguments.split(","), "rotated=1"]))


def version_for(name: str) -> int:
    """Gives the oldest version of links and lessons in which a name means what it does today."""
    return 1 if problem_name(name, 1) == name else 2


def race_keys(stored: Mapping[str, str], problem: str) -> dict[str, str]:
    """Gives Compare's keys, where a link to Every rule or to Growth has become one to a race."""
    view, shown = stored.get("view"), problem.partition(":")
    if view == "rules":
        return {"view": "race", "rules": EVERY_RULE}
    if view != "growth":  # with a family, the rules are left over from a visit to Growth
        return {} if "family" in stored and view != "race" else dict(stored)
    wishes = (stored.get("family"), shown[0], "klee-minty")
    family = next(catalogue.FAMILIES[name] for name in wishes if name in catalogue.FAMILIES)
    own = stored if stored.get("family") == family.name else {}
    member = problem_name(problem if shown[0] == family.name else family.name, 1)
    size = int(own["size"]) if re.fullmatch("[0-9]{1,5}", own.get("size", "")) else None
    keys = {"view": "race", "problems": ranges.by_size(family, member.partition(":")[2], size)}
    if rules := [each for each in map(_unlabelled, own.get("rules", "").split("~")) if ":" in each]:
        keys["rules"] = "~".join(rules)
    return keys | ({"log": "1"} if stored.get("log") == "1" else {})


def _unlabelled(stored: str) -> str:
    """Gives one set of rules in a link to Growth as keys. It may have been a label."""
    if not (label := _RULES_LABEL.fullmatch(stored)):
        return stored
    named = zip(("options", "method", "enter"), label.groups(), strict=True)
    return ",".join(f"{key}:{part.lower().replace(' ', '-')}" for key, part in named if part)


def read_text(text: str, *, name: str) -> Reading:
    """Reads a stored problem, with a note where newly typed text would be refused as doubtful.

    In version 1, a dash that may be a bullet is a minus sign.
    """
    try:
        return formats.read_text(text, name=name, lenient=True)
    except InputError as error:
        if error.code != "dashes":
            raise
    with_signs = formats.dash_readings(text)[1]
    reading = formats.read_text(with_signs, name=name, lenient=True)
    note = "The dashes that begin the constraints are read as minus signs, but may be bullets."
    return replace(reading, notes=(note, *reading.notes), doubts_dashes=True)
