"""The picture of a large run: the patterns of A and R, and the fill under each ordering."""

from typing import Any

import numpy as np

from sagitta.arithmetic.sparse.patterns import Pattern, pattern_of_a, pattern_of_r
from sagitta.engine.run import Run
from sagitta.story.schema import Frame
from sagitta.story.text.names import ORDERINGS

CELLS = 120  # along the longer side; one cell may stand for several entries
EVERY = 8  # steps between two patterns of R, where one for each step would be slow
QUICK = 400  # variables


def patterns(run: Run, frames: list[Frame], final: list[int]) -> dict[str, Any]:
    """Gives the sparsity patterns of A and R, and tells each frame which R is its own."""
    form, exact = run.problem.normal_form, run.arithmetic == "exact"
    ordering = "natural" if exact else run.settings.ordering  # only floats are ever reordered
    every = 2 if run.problem.n <= QUICK else 2 * EVERY
    factors: list[dict[str, Any]] = []
    for frame in frames:
        if not factors or frame["position"] % every == 0 or frame is frames[-1]:
            members = [j for j, role in enumerate(frame["roles"]) if role in "wlc"]
            title = f"R at step {frame['position'] // 2}"
            factors.append(_bitmap(pattern_of_r(form, members, ordering), title))
        frame["factor"] = len(factors) - 1
    names = {"natural": "As given"} | {key: ORDERINGS[key].name for key in ORDERINGS if not exact}
    return {
        "a": _bitmap(pattern_of_a(form, ordering), "A, one column for each constraint"),
        "factors": factors,
        "fill": [_bitmap(pattern_of_r(form, final, key), name) for key, name in names.items()],
    }


def _bitmap(pattern: Pattern, title: str) -> dict[str, Any]:
    """Reduces a sparsity pattern to a grid of counts."""
    height, width = pattern.shape
    side = max(1, -(-max(height, width) // CELLS))
    across, down = -(-width // side), -(-height // side)
    cells = np.unique(pattern.rows // side * across + pattern.columns // side)
    return {
        "title": title,
        "caption": f"{height:,} × {width:,}, {len(pattern.rows):,} non-zeros",
        "size": [across, down],
        "cells": cells.tolist(),
    }
