"""Every method, by name. A new one needs its own package, and an entry here."""

from __future__ import annotations

from typing import Any

from sagitta.engine.method import Method
from sagitta.methods.sagitta.method import SAGITTA
from sagitta.methods.simplex.method import SIMPLEX, SIMPLEX_ON_DUAL
from sagitta.model import letters
from sagitta.model.settings import Settings, require

METHODS: dict[str, Method] = {method.name: method for method in (SAGITTA, SIMPLEX, SIMPLEX_ON_DUAL)}
DEFAULT_METHOD = SAGITTA.name


def configure(
    method: str = DEFAULT_METHOD, options: str = letters.DEFAULT, **flags: Any
) -> Settings:
    """Settings from flags as users give them. Names and letters go no further than this."""
    require("method", method, METHODS)
    return Settings(METHODS[method], **letters.read(options), **flags)
