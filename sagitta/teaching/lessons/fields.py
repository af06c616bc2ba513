"""The `key: value` lines of a lesson's header and blocks."""

import re
from collections.abc import Collection, Iterable, Sequence
from difflib import get_close_matches

from sagitta.teaching.lessons.model import LessonError, Passage

_FIELD = re.compile(r"\s*([A-Za-z][A-Za-z-]*)\s*:\s*(.*)")


def suggestion(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """Suggests the known name that is closest, or lists them."""
    known = list(known)
    close = get_close_matches(name[:40], known, n=1)
    if close:
        return f"Did you mean {close[0]}?"
    return otherwise or (f"Use one of {', '.join(known)}." if known else "")


def filled(lines: Iterable[Passage]) -> list[Passage]:
    """Keeps the lines that are not blank, stripped."""
    return [Passage(text.strip(), line) for text, line in lines if text.strip()]


def joined(lines: Sequence[Passage], line: int) -> Passage:
    """Joins consecutive lines into one passage. `line` stands in where all are blank."""
    first = next((each.line for each in lines if each.text.strip()), line)
    return Passage("\n".join(each.text.strip() for each in lines).strip(), first)


def split_field(text: str) -> tuple[str, str]:
    """Splits a line into its key and value. The key is empty where it is not a field."""
    match = _FIELD.fullmatch(text)
    return (match[1], match[2].strip()) if match else ("", text)


def read_fields(lines: Iterable[Passage], keys: Collection[str]) -> dict[str, Passage]:
    """Reads a block's fields. An indented line continues the value above it."""
    found: dict[str, Passage] = {}
    last = ""
    for text, line in lines:
        if not text.strip():
            continue
        key, value = split_field(text)
        if last and text[0].isspace() and key not in keys:
            above = found[last]
            found[last] = Passage(f"{above.text}\n{text.strip()}", above.line)
            continue
        if not key:
            raise LessonError(
                f"expected “key: value”, not “{text.strip()[:40]}”",
                line=line,
                hint=f"The keys here are {', '.join(keys)}.",
            )
        if key not in keys:
            raise LessonError(
                f"there is no key “{key}” here", line=line, hint=suggestion(key, keys)
            )
        if key in found:
            raise LessonError(f"“{key}” is given twice", line=line)
        found[key], last = Passage(value, line), key
    return found


def required(fields: dict[str, Passage], key: str, line: int) -> Passage:
    """Gives a field, and refuses a block without it."""
    if key not in fields or not fields[key].text.strip():
        raise LessonError(f"“{key}” is missing", line=line, hint=f"Add a line “{key}: …”.")
    return fields[key]


def one_of(what: str, given: Passage, allowed: Collection[str]) -> str:
    """Gives a field's value, and refuses one that is not allowed."""
    if given.text not in allowed:
        raise LessonError(
            f"{what} cannot be “{given.text[:30]}”",
            line=given.line,
            hint=f"Use one of {', '.join(allowed)}.",
        )
    return given.text
