"""Many members of a family at once, such as `random:n=10,m=10,seed=1..100`."""

import re
from itertools import product
from math import prod

from sagitta.catalogue import FAMILIES, Family, describe
from sagitta.model.errors import InputError

MOST_MEMBERS = 1000
_RANGE = re.compile(r"([+-]?[0-9]{1,10})\.\.([+-]?[0-9]{1,10})(?:\.\.([1-9][0-9]{0,9}))?")
_HINT = "Write it like seed=1..100, or with a step like n=10..50..10."


def has_range(text: str) -> bool:
    return ".." in text and text.partition(":")[0].strip() in FAMILIES


def members(text: str) -> list[str]:
    """Lists the names that a name with ranges stands for. One with none stands for itself."""
    name, _, arguments = (part.strip() for part in text.partition(":"))
    if not isinstance(family := describe(name), Family):
        return [name]
    pairs = [each.partition("=") for each in arguments.split(",") if each.strip()]
    values = [_values(value.strip()) for _, _, value in pairs]
    if (count := prod(map(len, values))) > MOST_MEMBERS:
        raise InputError(
            f"that is {count:,} problems, and {MOST_MEMBERS:,} is the most", code="limit"
        )
    return [
        family.spec(family.read(",".join(f"{p[0]}={v}" for p, v in zip(pairs, each, strict=True))))
        for each in product(*values)
    ]


def _values(text: str) -> range | list[str]:
    if ".." not in text:
        return [text]
    if not (found := _RANGE.fullmatch(text.replace(" ", ""))):
        raise InputError(f"{text[:30]!r} is no range of whole numbers", hint=_HINT)
    if not (values := range(int(found[1]), int(found[2]) + 1, int(found[3] or 1))):
        raise InputError(f"the range {text} ends before it starts", hint=_HINT)
    return values


def by_size(family: Family, others: str = "", largest: int | None = None) -> str:
    """Names a family's members up to a size, or up to the one that shows its growth."""
    size = family.parameters[0]
    largest = min(max(largest or family.raced_to, 3), size.most)
    # An odd step, since Powell's polygon is a special case at every fourth size.
    step = largest // 130 | 1
    sizes = f"{max(int(size.least), 2)}..{largest}" + (f"..{step}" if step > 1 else "")
    return family.spec(family.read(others) | {size.name: sizes})


def sizes_of(names: list[str]) -> tuple[str, list[int]] | None:
    """Gives the size's letter and each problem's size, if they are of one family and differ."""
    parts = [name.partition(":") for name in names]
    if len({part[0] for part in parts}) != 1 or not (family := FAMILIES.get(parts[0][0])):
        return None
    letter = family.parameters[0].name
    sizes = [int(family.read(part[2])[letter] or 0) for part in parts]
    return (letter, sizes) if len(set(sizes)) > 1 else None
