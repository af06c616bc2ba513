"""The crossings in a picture that can be clicked to start a run there."""

from functools import lru_cache
from itertools import combinations

import numpy as np

from sagitta.engine.method import Settings
from sagitta.model.problem import Problem
from sagitta.player.schema import CornerStart
from sagitta.story.geometry.clipping import floats
from sagitta.story.picture.composition import CROWDED
from sagitta.story.picture.marks import drawn
from sagitta.story.picture.projection import Projection
from sagitta.story.picture.stage import can_draw, region_of

_NEAR = 1e-9
_MOST_TIGHT = 12


@lru_cache(maxsize=32)
def corner_starts(problem: Problem, settings: Settings) -> list[CornerStart]:
    """Gives the region's corners, and unless it is crowded the other crossings.

    Floats serve to find them. The start itself is checked in the run's own arithmetic.
    """
    seen = Projection(problem, [settings]).problem
    if not can_draw(seen) or not seen.m:
        return []
    form = seen.normal_form
    normals = np.array([form.normal(j) for j in range(seen.m)], dtype=float)
    b, c = np.array(form.b, dtype=float), np.array(form.c, dtype=float)
    lengths, equations = np.linalg.norm(normals, axis=1), np.array(form.equations)

    def residuals(x: np.ndarray) -> np.ndarray:
        raw = normals @ x - b
        return np.where(
            abs(raw) <= _NEAR * (abs(normals) @ (abs(x) + _NEAR * abs(x).max()) + abs(b)), 0, raw
        )

    pools = [np.flatnonzero(lengths)]
    if len(pools[0]) > CROWDED:
        corners = (np.array(floats(corner)) for corner in region_of(seen).corners)
        pools = [np.flatnonzero((residuals(x) == 0) & (lengths > 0))[:_MOST_TIGHT] for x in corners]
    found: dict[bytes, tuple[tuple[int, bool], CornerStart]] = {}
    for group in (list(g) for pool in pools for g in combinations(pool.tolist(), seen.n)):
        if np.linalg.matrix_rank(normals[group] / lengths[group, None], _NEAR) < seen.n:
            continue
        x, y = np.linalg.solve(normals[group], b[group]), np.linalg.solve(normals[group].T, c)
        r = residuals(x)
        if r[equations].any():
            continue
        # Where more meet, those that hold the equations come first, and then those with y ≥ 0.
        merit = int(equations[group].sum()), bool(((y >= -_NEAR) | equations[group]).all())
        start: CornerStart = {
            "point": drawn([x])[0],
            "of": [j + 1 for j in group],
            "feasible": bool(r.min() >= 0),
        }
        if (key := (r == 0).tobytes()) not in found or merit > found[key][0]:
            found[key] = merit, start
    return [start for _, start in found.values()]
