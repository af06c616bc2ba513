"""How a run is written down. It changes no pivot."""

from __future__ import annotations

from dataclasses import dataclass

LAYOUTS = ("dictionary", "tableau")


@dataclass(frozen=True)
class Notation:
    layout: str = LAYOUTS[0]
    decimals: bool = False
