"""The direction from which a 3D run is first seen."""

from collections.abc import Sequence
from math import cos, radians, sin

import numpy as np

from sagitta.story.picture.lens import unit

LIGHT = (-0.45, 0.75, 0.48)  # from the upper left, on the screen
_AZIMUTHS = [a for a in range(-170, 180, 10) if a % 90]
_ELEVATIONS = (22, 32, 14, 42, -18)
_MOST = 24  # of each kind of thing to look at


def screen_basis(azimuth: float, elevation: float) -> np.ndarray:
    """Gives the screen's axes for a viewpoint: right, up, and at the viewer."""
    ca, sa, ce, se = cos(azimuth), sin(azimuth), cos(elevation), sin(elevation)
    return np.array([[-sa, ca, 0], [-ca * se, -sa * se, ce], [ca * ce, sa * ce, se]])


def best_view(
    stops: np.ndarray,
    directions: Sequence[np.ndarray],
    planes: Sequence[np.ndarray],
    faces: np.ndarray,
) -> tuple[float, float]:
    """Finds the azimuth and elevation that hide least, and run least together."""
    views = [(radians(a), radians(e)) for e in _ELEVATIONS for a in _AZIMUTHS]
    bases = np.array([screen_basis(*view) for view in views])
    eyes, stops = bases[:, 2], np.unique(stops.round(6), axis=0)[:_MOST]

    def units(vectors: Sequence[np.ndarray]) -> np.ndarray:
        return np.array([unit(v) for v in vectors if v.any()][:_MOST]).reshape(-1, 3)

    def worth(clearance: np.ndarray, enough: float) -> np.ndarray:
        """0 where all is clear enough, and ever lower as one thing closes up."""
        return np.log(np.clip(clearance / enough, 0.03, 1)).sum(axis=1)

    gaps = (stops[:, None] - stops[None])[np.triu_indices(len(stops), 1)]
    lengths = np.linalg.norm(gaps, axis=1)
    apart = np.linalg.norm(bases[:, :2] @ gaps.T, axis=1) / np.minimum(lengths, 0.3)
    score = worth(apart, 0.6) + 1.5 * worth(
        np.sqrt(abs(1 - (eyes @ units(directions).T) ** 2)), 0.65
    )
    score += worth(abs(eyes @ units(planes).T), 0.3)
    score += 0.3 * worth(abs(eyes @ faces[:_MOST, :3].T), 0.2)
    score -= 0.8 * _hidden(stops, eyes, faces).sum(axis=1)
    score -= 0.15 * (eyes @ units(planes).T > 0).sum(axis=1)  # a roof is best seen from outside
    # Among equals: from above, and with the axes as a textbook has them.
    score -= [0.02 * abs(a - radians(30)) + 0.3 * abs(e - radians(22)) + (e < 0) for a, e in views]
    return views[int(score.argmax())]


def _hidden(stops: np.ndarray, eyes: np.ndarray, faces: np.ndarray) -> np.ndarray:
    """Tells, for each eye and stop, whether the line between them passes through the region."""
    if not len(faces):
        return np.zeros((len(eyes), len(stops)))
    room = stops @ faces[:, :3].T - faces[:, 3] - 1e-6
    rates = (eyes @ faces[:, :3].T)[:, None, :]
    with np.errstate(all="ignore"):
        crossings = -room[None] / rates
    enters = np.where(rates > 0, crossings, 0).max(axis=2).clip(0)
    return enters + 1e-3 < np.where(rates < 0, crossings, np.inf).min(axis=2)
