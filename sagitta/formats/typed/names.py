"""How variables are spelled and ordered."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from natsort import natsorted

from sagitta.model.limits import NAME_CHARACTERS

NUMBERED = re.compile(r"(\D+?)([0-9]{1,9})")
INDEXED = re.compile(r"(\D+?)_*(?:i_?j(?:_?k)?|[ijktn])")


def canonical(spelling: str) -> str:
    """Gives one name for x1, x_1, x_{1}, x₁, x[1], x(1) and 𝑥1."""
    # A name that is about to be refused for its length must not stay in the cache.
    return (_respelt if len(spelling) <= NAME_CHARACTERS else _respelt.__wrapped__)(spelling)


@lru_cache(maxsize=4096)
def _respelt(spelling: str) -> str:
    """Gives a name's usual spelling: x1 for x_1 or x₁."""
    name = unicodedata.normalize("NFKC", spelling).replace("’", "'").replace("′", "'")
    name = re.sub(r"[\s{}\])]", "", name)
    name = re.sub(r"[,\[(]", "_", name)
    return re.sub(r"^([^\W\d_]+)_(?=[0-9])", r"\1", name)


def index_pattern(name: str, letters: str) -> tuple[str, list[str]] | None:
    """Splits x_i2 or x_{i,2} into x and [i, 2], where i is one of the letters."""
    match = re.fullmatch(
        rf"(\D+?)((?:_?[{letters}])(?:_?[{letters}0-9])*|(?:[0-9]_?)+[{letters}])", name
    )
    return (match[1], re.findall(r"[^_]", match[2])) if match else None


def natural_order(names: Iterable[str]) -> list[str]:
    """Puts x1, x2, … and x, y, z in order, as they become axes. Other names stay as they come."""
    given = list(names)
    stems = {(match := NUMBERED.fullmatch(name)) and match[1] for name in given}
    is_series = len(stems) == 1 and None not in stems
    return (
        natsorted(given)
        if is_series or set(given) <= set("xyz") or set(given) <= set("XYZ")
        else given
    )
