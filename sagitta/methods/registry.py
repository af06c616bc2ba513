"""Every method, by name. A new one needs its own package, and an entry here."""

from __future__ import annotations

from typing import Any

from sagitta.engine.method import Method
from sagitta.methods.dual.method import DUAL
from sagitta.methods.sagitta.method import SAGITTA
from sagitta.methods.simplex.method import SIMPLEX, SIMPLEX_ON_DUAL
from sagitta.model import letters
from sagitta.model.settings import Settings, constraint_numbers, listed, require

METHODS: dict[str, Method] = {
    method.name: method for method in (SAGITTA, SIMPLEX, DUAL, SIMPLEX_ON_DUAL)
}
DEFAULT_METHOD = SAGITTA.name


def configure(
    method: str = DEFAULT_METHOD,
    options: str = letters.DEFAULT,
    *,
    start: object = None,
    basis: object = None,
    **flags: Any,
) -> Settings:
    """Settings from flags as users give them. Names and letters go no further than this."""
    require("method", method, METHODS)
    flags |= {"start": constraint_numbers(start), "basis": listed(basis)}
    flags["row_order"] = listed(flags.get("row_order"))
    return Settings(METHODS[method], **letters.read(options), **flags)


def to_a_corner() -> Settings:
    """Rules whose optimum is a corner, where the region has one."""
    return configure(
        next(method.name for method in METHODS.values() if method.traits.walks_vertices)
    )
