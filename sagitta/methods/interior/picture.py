"""What the interior-point method draws: the central path, level curves, steps and ellipses."""

from functools import cached_property

import numpy as np

from sagitta.arithmetic.numbers import Array
from sagitta.methods.interior.centre import central_point, path_slope
from sagitta.methods.interior.form import Form
from sagitta.methods.interior.path import Path
from sagitta.story.geometry.clipping import floats
from sagitta.story.picture.framing import Framing
from sagitta.story.picture.lens import Lens
from sagitta.story.picture.marks import drawn, mark
from sagitta.story.picture.stage import StageLayout
from sagitta.story.schema import CentralPath, Mark

PER_DECADE, DECADES_UP, DECADES_DOWN = 10, 3, 7  # of μ, from that of the start
_RAYS, _LEVELS = 96, (0.5, 1.5, 3, 5, 8)
_SMALL_STEP, _CLOSE_STEP = 0.05, 0.25  # as shares of the picture
_OUT_OF_SIGHT = 6  # pictures from its centre


class PathPicture:
    """Makes the marks of one run, whose form has at least one variable."""

    def __init__(self, path: Path, form: Form, layout: StageLayout) -> None:
        self.path, self.form, self.layout, self.framing = path, form, layout, Framing(layout)
        inside = (each for each in path.iterates if form.slacks(each.u).min() > 0)
        self.first = next(inside, None) if path.start != "no-interior" else None

    @cached_property
    def samples(self) -> dict[int, Array]:
        """Points of the central path, by PER_DECADE · log₁₀ μ. Empty where there is no path."""
        if self.first is None or not self.form.costs.any():
            return {}
        form, s = self.form, self.form.slacks(self.first.u)
        natural = np.sqrt(form.costs @ form.solver(s**-2)(form.costs))  # the μ of a unit step
        middle, found = PER_DECADE * round(np.log10(natural)), dict[int, Array]()
        lift = PER_DECADE * (DECADES_UP + 3 * (self.path.start == "chosen"))
        for turns in (
            range(middle, middle + lift + 1),
            range(middle - 1, middle - PER_DECADE * DECADES_DOWN - 1, -1),
        ):
            u: Array | None = found.get(middle, self.first.u)
            for turn in turns:
                if u is None or (u := central_point(form, u, 10 ** (turn / PER_DECADE))) is None:
                    break
                found[turn] = u
                if (
                    turn > middle
                    and abs(self.framing.whole.seen(form.x_at(u))).max() > _OUT_OF_SIGHT
                ):
                    break
        return dict(sorted(found.items())) if middle in found and len(found) > 1 else {}

    def central(self) -> CentralPath | None:
        if not self.samples:
            return None
        form, turns = self.form, list(self.samples)
        slopes = (
            path_slope(form, u, 10 ** (turn / PER_DECADE)) for turn, u in self.samples.items()
        )
        return {
            "logs": [turns[0] / PER_DECADE, turns[-1] / PER_DECADE],
            "points": drawn(map(form.x_at, self.samples.values())),
            "slopes": drawn(np.log(10) * form.frame @ slope for slope in slopes),
        }

    def at(self, mu: float) -> Array | None:
        """Gives the central path's point for μ, within the range that is drawn."""
        turn = round(PER_DECADE * np.log10(mu)) if mu > 0 else None
        if turn is None or turn not in self.samples:
            return None
        u = central_point(self.form, self.samples[turn], mu)
        return None if u is None else self.form.x_at(u)

    def lasting_marks(self) -> list[Mark]:
        """Draws the central path, its upper end, and the barrier's level curves."""
        marks = self._level_curves()
        if self.samples:
            marks.append(mark("line", "central", map(self.form.x_at, self.samples.values())))
        if self.path.start == "centre":
            centre = self.path.x_of(self.path.iterates[0])
            marks.append(mark("dot", "central", [centre], label="analytic centre"))
        return marks

    def _level_curves(self) -> list[Mark]:
        """Draws where the barrier has risen by so much, along rays from a point deep inside."""
        form, layout = self.form, self.layout
        if self.first is None or layout.n != 2 or form.shape[1] != 2:
            return []
        u = self.first.u
        if self.samples and layout.region.bounded:
            u = self.samples[max(self.samples)]
        x, s = form.x_at(u), form.slacks(u)
        corners = layout.lens.seen(
            [floats(c) for c in layout.region.corners[:_RAYS]] or [x]
        ) - layout.lens.seen(x)
        angles = np.sort(
            [
                *np.linspace(-np.pi, np.pi, _RAYS, endpoint=False),
                *np.arctan2(corners[:, 1], corners[:, 0]),
            ]
        )
        rays = np.column_stack([np.cos(angles), np.sin(angles)]) @ layout.lens.inverse.T
        rates = np.linalg.solve(form.frame, rays.T).T @ form.normals.T / s
        reach = 1 / np.maximum(-rates.min(axis=1), 1 / _OUT_OF_SIGHT)
        marks = []
        for level in np.array(_LEVELS) * max(1, len(s) / 8):
            low, high = 0 * reach, reach
            for _ in range(22):
                middle = (low + high) / 2
                is_below = -np.log1p(middle[:, None] * rates).sum(axis=1) < level
                low, high = np.where(is_below, middle, low), np.where(is_below, high, middle)
            curve = x + low[:, None] * rays
            marks.append(mark("line", "barrier", [*curve, curve[0]]))
        return marks

    def step_marks(self, k: int) -> list[Mark]:
        """Draws the step to iterate k, and the point at which it aimed."""
        before, step = self.path.iterates[k - 1], self.path.iterates[k].step
        assert step is not None
        x, frame = self.path.x_of(before), self.form.frame
        if self.path.direction == "affine":
            best = mark("dot", "aim", [x + frame @ step.whole], label="its best point", id="aim")
            return [*self._ellipsoid(x, before.s), best]
        marks = [mark("arrow", "direction", [x, x + frame @ step.whole], label="step", id="newton")]
        if step.predicted is not None:
            marks.append(mark("line", "predictor", [x, x + frame @ step.predicted], id="predictor"))
        if (aim := self.at(step.target)) is not None:
            marks.append(mark("dot", "aim", [aim], label="aim", id="aim"))
        return marks

    def _ellipsoid(self, x: Array, s: Array) -> list[Mark]:
        """Draws Dikin's ellipsoid by its principal sections."""
        _, values, right = np.linalg.svd(self.form.normals / s[:, None], full_matrices=False)
        axes = right / values[:, None] @ self.form.frame.T
        if len(axes) == 1:
            return [mark("line", "ellipse", [x - axes[0], x + axes[0]])]
        pairs = [(0, 1)] if len(axes) == 2 else [(0, 1), (0, 2), (1, 2)]
        return [
            mark(
                "sector",
                "ellipse",
                [x, x + axes[i], x + axes[j]],
                spread=np.pi,
                id=f"ellipse-{i}{j}",
            )
            for i, j in pairs
        ]

    def close_up(self, k: int) -> Lens | None:
        """Gives a view in which the step to iterate k can be seen, if it is too small otherwise."""
        ends = [self.path.x_of(each) for each in self.path.iterates[k - 1 : k + 1]]
        length = self.framing.whole.length(ends[1] - ends[0])
        if self.layout.n == 1 or not 0 < length < _SMALL_STEP:
            return None
        if not self.path.fits(self.path.iterates[k]):  # then the constraints are the thing to see
            return None
        return self.framing.magnified(np.mean(ends, axis=0), _CLOSE_STEP / length)
