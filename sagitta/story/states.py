"""What can be read off any method's states and moves."""

from __future__ import annotations

import numpy as np

from sagitta.engine.moves import Move, Snapshot
from sagitta.engine.run import Run
from sagitta.story import scores

_FLATS = ("a point", "a line", "a plane")


def flat_name(n: int, size: int) -> str:
    """The intersection of `size` independent constraints in n dimensions."""
    if not size:
        return "all space"
    return _FLATS[n - size] if n - size < len(_FLATS) else f"a flat of dimension {n - size}"


def violated(state: Snapshot, equations: tuple[bool, ...]) -> list[int]:
    broken = (state.residuals < 0) | (np.array(equations, dtype=bool) & (state.residuals != 0))
    return list(np.flatnonzero(broken).tolist())


def negatives(state: Snapshot, equations: tuple[bool, ...]) -> list[int]:
    return sorted(
        j for j, y in zip(state.working, state.y, strict=True) if y < 0 and not equations[j]
    )


def is_degenerate(move: Move) -> bool:
    return move.ratio is not None and not scores.score(move.ratio, move.ratio.winner)


def degenerate_pivots(run: Run) -> list[int]:
    """Among the events whose detail the run holds."""
    return [event for event, detail in run.record.details.items() if is_degenerate(detail.move)]
