"""Checks stored JSON against the type that it should have."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

Shape = TypeVar("Shape")


def structured(stored: str | bytes | Mapping[str, Any], shape: type[Shape]) -> Shape | None:
    """Gives JSON, as text or parsed, in that shape. None if it has another, or is no JSON."""
    import cattrs  # slow to import in the browser, which seldom needs it

    try:
        return cattrs.structure(
            json.loads(stored) if isinstance(stored, str | bytes) else stored, shape
        )
    except (ValueError, RecursionError, cattrs.BaseValidationError):
        return None


@dataclass(frozen=True)
class Heading:
    """What every stored format begins with."""

    format: str
    version: int
