"""An interior-point run: iterate in floats, then cross over to a working set and finish from it."""

from dataclasses import replace

import numpy as np

from sagitta.arithmetic.numbers import Breakdown
from sagitta.engine.method import Method, Settings
from sagitta.engine.moves import Chooser, Move, Search, Snapshot
from sagitta.engine.run import Run
from sagitta.methods.interior import crossover, start, steps
from sagitta.methods.interior.options import InteriorOptions
from sagitta.methods.interior.path import Path
from sagitta.methods.interior.steps import Iterate
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem

ACCURACY, MOST_STEPS, MOST_ENTRIES = 1e-8, 300, 3_000_000
MOST_CENTRING_STEPS = 30
_FAR, _FAR_TO_DRAW = 1e9, 8  # times the problem's size
_NO_INTERIOR = (
    "Affine scaling needs an interior point, and there is none. So this is path following."
)
FAILURES = {
    "stalled": "the steps shrank to nothing before the gap had closed",
    "slow": f"the gap was still open after {MOST_STEPS} iterations",
    "singular": "Newton's equations became singular",
    "overflow": "a number passed their range",
    "astray": "the iterates ran off, although there is an optimum",
    "mistaken": "the gap seemed to close, although there is no optimum",
    "misjudged": "the problem seemed to have no optimum, although it has one",
}


class InteriorPoint(Search):
    """The iterations, and then one move for the crossover, which holds the finishing run."""

    def __init__(self, finisher: Method, problem: Problem, settings: Settings) -> None:
        if (problem.m + problem.n) * problem.n > MOST_ENTRIES:
            raise InputError(
                f"the interior method keeps dense matrices of at most {MOST_ENTRIES:,} entries",
                hint="Use the Sagitta method, which has a sparse back end.",
                code="limit",
            )
        options = settings.of(InteriorOptions)
        self.problem = problem
        self._rules = settings.usual_for(finisher, settings.arithmetic)
        self.account = self.path = path = Path(problem, options.direction)
        self.remarks: list[str] = []
        self._next: Iterate | None = None
        self._only_centres = False
        try:
            start.begin(path, options)
            path.ending = path.ending or self._ending(path.iterates[0])
        except (OverflowError, np.linalg.LinAlgError):
            path.ending = "overflow"
        if path.direction != options.direction:
            self.remarks.append(_NO_INTERIOR)

    def decide(self, choose: Chooser) -> Move:
        """Gives the next iteration, or the crossover, or the verdict."""
        path = self.path
        if path.finish:
            if not path.finish.certified:
                raise Breakdown(path.finish.record.reason)
            return Move(path.finish.status, certificate=path.finish.certificate)
        if not path.ending:
            path.ending = self._try_a_step()
        if path.ending:
            return Move("crossover", subrun=crossover.finish(path, self._rules))
        return Move(path.direction)

    def apply(self, move: Move) -> None:
        """Takes the step that was found, or keeps the finish."""
        path = self.path
        if not isinstance(move.subrun, Run):
            assert self._next is not None
            path.iterates.append(self._next)
            path.ending = self._ending(self._next)
            return
        path.finish = finish = move.subrun
        if finish.status == "optimal" and path.ending in ("ray", "diverged", "infeasible"):
            path.ending = "level-ray" if self._runs_along_the_optimum() else "astray"
        elif finish.status in ("infeasible", "unbounded") and path.ending in (
            "converged",
            "level-ray",
        ):
            path.ending = "mistaken"
        elif finish.status == "optimal" and path.ending in ("line", "equations"):
            path.ending = "misjudged"
        if path.ending in FAILURES and (finish.status == "optimal" or path.ending != "stalled"):
            self.remarks.append(
                f"Floats failed: {FAILURES[path.ending]}. The finish gave the verdict."
            )
        self.remarks += [note for note in finish.notes if finish.retried_from]

    def snapshot(self) -> Snapshot:
        """Gives the latest iterate, or once there is one the certificate's point."""
        path, form = self.path, self.path.form
        if path.finish and path.finish.status != "infeasible" and path.finish.certificate:
            return Snapshot.of_point(self.problem, path.finish.certificate.x)
        if not (form and path.iterates):
            origin = Snapshot.of_point(self.problem, [self.problem.constant * 0] * self.problem.n)
            return replace(origin, has_no_point=True)
        x, last = path.x_of(path.iterates[-1]), path.iterates[-1]
        residuals = np.zeros(self.problem.m)
        residuals[form.rows] = form.slacks(last.u) * form.lengths
        is_far = abs(last.u).max() > _FAR_TO_DRAW * max(form.size, abs(path.iterates[0].u).max())
        return Snapshot("", (), x, x[:0], 0 * x, residuals, is_far=bool(is_far))

    def _runs_along_the_optimum(self) -> bool:
        """Tells whether the iterates ran off in a direction in which the objective is constant."""
        form, step = self.path.form, self._next and self._next.step
        if not (form and step):
            return False
        most = np.linalg.norm(form.costs) * np.linalg.norm(step.whole)
        return bool(abs(form.costs @ step.whole) <= 1e-5 * most)

    def _try_a_step(self) -> str:
        """Works out the next iterate. Gives the ending instead, if there is none to take."""
        form, now, direction = self.path.form, self.path.iterates[-1], self.path.direction
        assert form is not None
        try:
            new = (
                steps.affine(form, now)
                if direction == "affine"
                else steps.primal_dual(form, now, direction, only_centres=self._only_centres)
            )
        except np.linalg.LinAlgError:
            return "singular"
        if not new.is_finite or new.step is None:
            return "overflow"
        du, self._next = new.step.whole, new
        if self._only_centres:
            length = abs(du).max()
            is_ray = (form.normals @ du).min() >= -1e-6 * length
            return "level-ray" if is_ray and length > 1e-3 * abs(now.u).max() else ""
        is_endless = (form.normals @ du).min() >= -1e-12 * abs(du).max() and form.costs @ du < 0
        if is_endless and form.slacks(now.u).min() >= 0:
            return "ray"
        return "stalled" if max(new.step.share, new.step.dual_share) < 1e-7 else ""

    def _ending(self, now: Iterate) -> str:
        """Says why the iterations end here, if they do."""
        form = self.path.form
        assert form is not None
        g, (u, s, y), cost = form.normals, (now.u, now.s, now.y), abs(form.costs).max() or 1.0
        is_feasible = (
            abs(s - form.slacks(u)) <= ACCURACY * (abs(g) @ abs(u) + abs(form.sides) + form.unit)
        ).all()
        is_dual_feasible = abs(form.costs - g.T @ y).max() <= ACCURACY * (
            cost + (abs(g.T) @ abs(y)).max()
        )
        is_closed = now.gap <= ACCURACY * (abs(form.costs @ u) + cost * form.unit)
        if self._only_centres or (is_feasible and is_dual_feasible and is_closed):
            self._only_centres = self._is_off_centre()
            return "" if self._only_centres else "converged"
        if not is_feasible and form.sides @ y > 1e7 * form.size * abs(g.T @ y).max():
            return "infeasible"
        if abs(u).max() > _FAR * form.size:
            return "diverged"
        return "slow" if len(self.path.iterates) > MOST_STEPS else ""

    def _is_off_centre(self) -> bool:
        """Tells whether the point still drifts, as it does where many points are optimal."""
        path = self.path
        taken = sum(each.step.only_centres for each in path.iterates if each.step)
        return path.direction == "newton" and not path.is_at_rest and taken < MOST_CENTRING_STEPS
