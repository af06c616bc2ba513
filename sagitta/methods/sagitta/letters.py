"""The article's five letters, such as tnnnt: a shorthand for five of the settings."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from sagitta.model.errors import InputError

DEFAULT = "tnnnt"


class Letter(NamedTuple):
    """One of the article's five letters: the setting that it stands for, and its values."""

    setting: str
    meaning: str
    values: Mapping[str, str]


ADD_RULES = {
    "t": "obtuse-to-d",
    "s": "opposed-to-d",
    "b": "obtuse-to-c",
    "a": "opposed-to-c",
    "p": "obtuse-to-both",
    "o": "opposed-to-both",
}
LETTERS = (
    Letter("add", "the add rule", ADD_RULES),
    Letter("report", "reporting", {"n": "end", "s": "steps"}),
    Letter("variant", "the variant", {"n": "spasag", "s": "relsag"}),
    Letter("residuals", "updating", {"n": "recompute", "s": "update"}),
    Letter("weighting", "the enter rule", {"t": "normalised", "s": "as-written"}),
)


def read(options: str) -> dict[str, Any]:
    """Gives the settings that the five letters stand for."""
    if not isinstance(options, str) or len(options) != len(LETTERS):
        raise InputError(f"the options are five letters, such as {DEFAULT}, not {options!r}")
    for place, (given, letter) in enumerate(zip(options, LETTERS, strict=True), 1):
        if given not in letter.values:
            raise InputError(
                f"letter {place} of {options!r} sets {letter.meaning} and cannot be {given!r}",
                hint=f"Use one of {', '.join(letter.values)}.",
            )
    pairs = zip(options, LETTERS, strict=True)
    return {letter.setting: letter.values[given] for given, letter in pairs}


def spell(settings: Mapping[str, object]) -> str:
    """Gives the five letters that stand for these settings."""
    return "".join(
        given
        for letter in LETTERS
        for given, value in letter.values.items()
        if value == settings[letter.setting]
    )
