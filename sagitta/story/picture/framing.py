"""Where the picture looks at each step, so that what the step decides is large enough to see."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from sagitta.engine.record import Detail
from sagitta.story.geometry.clipping import floats
from sagitta.story.picture.lens import Lens, Vector
from sagitta.story.picture.stage import StageLayout
from sagitta.story.text.numbers import short

# As shares of the picture.
THUMBNAIL = 0.13  # the shortest that a move may look
CLOSE_MOVE = {2: 0.34, 3: 0.2}  # how long it looks once magnified. A solid needs more around it.
SMALL_SCENE, CLOSE_SCENE = 0.42, 0.62  # the same for the region and the move together
IN_VIEW = 0.36  # from the centre
# Boundaries that meet at a smaller angle are stretched apart. That distorts, so the whole picture
# puts up with more than a close-up does.
NARROW, NARROW_CLOSE_UP, OPENED = np.radians([11, 22, 44])
THIN = 0.15  # along an axis, where axes are scaled apart anyway
MOST_MAGNIFICATION = 2e5  # beyond it, the digits of the marks would run out


class Framing:
    """Gives None for the whole stage. It keeps a close view for as long as that serves."""

    def __init__(self, layout: StageLayout) -> None:
        self.layout = layout
        self.whole = Lens(layout.lens.centre, layout.lens.matrix / layout.extent)
        region = layout.region
        self._corners = [np.array(floats(p)) for p in region.corners] if region.bounded else []
        self._latest: Lens | None = None

    def of_step(self, detail: Detail) -> Lens | None:
        """Gives the close-up that a step needs to be seen, or None."""
        before, move, after = detail
        ends = [before.x.astype(float), after.x.astype(float)]
        changing = [*move.leaving, *([] if move.entering is None else [move.entering])]
        if move.kind == "guard" and not move.leaving:
            return self._latest  # nothing moves
        if self.layout.n == 1 or move.choice is None:
            return self._keep(None)
        pairs = [
            (j, k)
            for j, k in combinations({*before.working, *changing}, 2)
            if j in changing or k in changing
        ]
        if self.whole.length(ends[1] - ends[0]) < 1e-9:
            ends = ends[:1]
        wide = self._around([*ends, *self._corners]) if self._corners else None
        for lens in (wide or self.whole, self._latest):
            if lens and self._serves(lens, ends, pairs):
                return self._keep(None if lens is self.whole else self._steady(lens, ends, pairs))
        return self._keep(self._close(wide or self.whole, ends, pairs))

    def of_end(self, x: Vector, optimal: Sequence[Vector]) -> Lens | None:
        """Gives the last close-up. `optimal` has the optimal face's corners, if it is bounded."""
        lens = self._around([x, *self._corners]) if self._corners else None
        if (
            self.layout.n > 1
            and len(optimal) > 1
            and 0 < _extent(lens or self.whole, optimal) < THUMBNAIL
        ):
            return self._fitted(self.whole.matrix, optimal, 0.3)
        return lens

    def magnified(self, centre: Vector, times: float) -> Lens | None:
        """Gives a view around a point, magnified no more than the marks' digits allow."""
        most = 0.99 * MOST_MAGNIFICATION / max(1, abs(self.whole.matrix @ centre).max())
        return self._noted(centre, min(times, most) * self.whole.matrix)

    def _keep(self, lens: Lens | None) -> Lens | None:
        """Remembers a view as the latest, and gives it."""
        self._latest = lens
        return lens

    def _steady(self, lens: Lens, ends: list[Vector], pairs: list[tuple[int, int]]) -> Lens:
        """Keeps the last view in place of one that differs little from it."""
        last = self._latest
        if last is None or not self._serves(last, ends, pairs):
            return lens
        return last if np.linalg.norm(last.matrix @ lens.inverse, 2) < 1.5 else lens

    def _around(self, points: Sequence[Vector]) -> Lens | None:
        """Gives a close-up of these points, if they are small or thin in the whole picture."""
        sides = np.ptp(self.whole.seen(points), axis=0)
        if self.layout.distorted and 0 < sides.min() < THIN:
            return self._fitted(self.whole.matrix / sides[:, None], points, 1.3 * CLOSE_SCENE)
        small = self.layout.n > 1 and 0 < _extent(self.whole, points) < SMALL_SCENE
        return self._fitted(self.whole.matrix, points, CLOSE_SCENE) if small else None

    def _serves(self, lens: Lens, ends: list[Vector], pairs: list[tuple[int, int]]) -> bool:
        """Tells whether a view shows the move and its boundaries well enough."""
        inside = lens is self.whole or np.linalg.norm(lens.seen(ends), axis=1).max() < IN_VIEW
        long_enough = len(ends) == 1 or self._apparent(lens, ends[1] - ends[0]) >= THUMBNAIL
        least = NARROW_CLOSE_UP if lens is self._latest and not lens.keeps_angles else NARROW
        return bool(inside and long_enough and self._narrowest(lens, pairs)[0] >= least)

    def _apparent(self, lens: Lens, move: Vector) -> float:
        """Gives a move's length as seen: foreshortened in 3D, but never to less than half."""
        seen = lens.matrix @ move
        across = np.linalg.norm(self.layout.screen_axes @ seen)
        return float(max(across, np.linalg.norm(seen) / 2))

    def _close(self, base: Lens, ends: list[Vector], pairs: list[tuple[int, int]]) -> Lens | None:
        """Zooms and stretches a view until the move and its boundaries can be told apart."""
        lens = base
        angle, across = self._narrowest(lens, pairs)
        if angle < (NARROW_CLOSE_UP if self.layout.n == 2 else NARROW):
            stretch = np.tan(OPENED / 2) / np.tan(angle / 2)
            apart = np.eye(self.layout.n) + (stretch - 1) * np.outer(across, across)
            lens = Lens(lens.centre, apart @ lens.matrix)
        zoom = 1.0
        if len(ends) > 1:
            length = self._apparent(lens, ends[1] - ends[0])
            zoom = float(np.clip(length, CLOSE_MOVE[self.layout.n], 0.5)) / length
        why = "" if lens is base else " to widen a narrow corner"
        close = self._noted(np.mean(ends, axis=0), zoom * lens.matrix, why)
        return close or (None if base is self.whole else base)

    def _narrowest(self, lens: Lens, pairs: list[tuple[int, int]]) -> tuple[float, Vector]:
        """Gives the least angle between two of the boundaries, and the direction across them."""
        found = [(np.pi, np.zeros(self.layout.n))]
        for pair in pairs:
            first, second = (lens.normal(self.layout.normal(j)) for j in pair)
            second = second if first @ second > 0 else -second
            angle = 2 * np.arcsin(min(1, np.linalg.norm(first - second) / 2))
            if angle > 1 / MOST_MAGNIFICATION and first.any() and second.any():  # not parallel
                found.append((angle, (first + second) / np.linalg.norm(first + second)))
        return min(found, key=lambda each: each[0])

    def _fitted(self, matrix: np.ndarray, points: Sequence[Vector], share: float) -> Lens | None:
        """Makes a view in which these points fill a share of the picture."""
        centre = (np.min(points, axis=0) + np.max(points, axis=0)) / 2
        return self._noted(centre, matrix * share / _extent(Lens(centre, matrix), points))

    def _noted(self, centre: Vector, matrix: np.ndarray, why: str = "") -> Lens | None:
        """Makes a view, with a note of how much it magnifies and stretches."""
        most, *_, least = np.linalg.svd(matrix @ self.whole.inverse, compute_uv=False)
        far = abs(self.whole.matrix @ centre).max()
        if not most * max(1, far) < MOST_MAGNIFICATION:
            return None
        words = [f"magnified {short(least, 2)}×"] if least > 1.2 else []
        if most > 1.2 * least:
            words.append(f"stretched {short(most / least, 2)}×{why}")
        return Lens(centre, matrix, ", ".join(words).capitalize())


def _extent(lens: Lens, points: Sequence[Vector]) -> float:
    """Gives the diagonal of the points' bounding box, as seen."""
    return float(np.linalg.norm(np.ptp(lens.seen(points), axis=0)))
