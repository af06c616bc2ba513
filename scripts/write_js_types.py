"""Prints the player's data, config and events as TypeScript declarations, for `tsc --checkJs`.

python scripts/write_js_types.py > .ci/schema.d.ts
"""

import json
from collections.abc import Iterator
from types import ModuleType, NoneType, UnionType
from typing import (
    Any,
    Literal,
    NotRequired,
    Union,
    get_args,
    get_origin,
    get_type_hints,
    is_typeddict,
)

from sagitta.player import schema as player_schema
from sagitta.story import schema as story_schema
from sagitta.story.text.tree import Text

PLAIN = {
    str: "string",
    int: "number",
    float: "number",
    bool: "boolean",
    NoneType: "null",
    Any: "any",
}
# The browser has these names for other things.
RENAMED = {"Option": "AnswerOption"}


def type_of(hint: Any) -> str:
    """Writes a Python type in TypeScript."""
    origin, parts = get_origin(hint), get_args(hint)
    if hint == Text:
        return "RichText"
    if is_typeddict(hint):
        return RENAMED.get(hint.__name__, hint.__name__)
    if origin is NotRequired:
        return type_of(parts[0])
    if origin is Literal:
        return " | ".join(map(json.dumps, parts))
    if origin in (Union, UnionType):
        return " | ".join(map(type_of, parts))
    if origin is list:
        return f"Array<{type_of(parts[0])}>"
    if origin is tuple:
        return f"[{', '.join(map(type_of, parts))}]"
    if origin is dict:
        return f"Record<{type_of(parts[0])}, {type_of(parts[1])}>"
    return PLAIN[hint]


def interfaces(module: ModuleType) -> Iterator[str]:
    """Yields the lines that declare each TypedDict that a module defines."""
    for record in vars(module).values():
        if is_typeddict(record) and record.__module__ == module.__name__:
            yield f"interface {type_of(record)} {{"
            for key, hint in get_type_hints(record, include_extras=True).items():
                is_optional = not record.__total__ or get_origin(hint) is NotRequired
                yield f"  {key}{'?' if is_optional else ''}: {type_of(hint)};"
            yield "}"


if __name__ == "__main__":
    print(*interfaces(story_schema), *interfaces(player_schema), sep="\n")
