"""An interior-point run: iterate in floats, then cross over to a working set and finish from it."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from sagitta.arithmetic.numbers import Array, Breakdown
from sagitta.engine.method import Method, Settings
from sagitta.engine.moves import Chooser, Move, Search, Snapshot
from sagitta.engine.run import Run
from sagitta.engine.solver import solve_problem
from sagitta.engine.start import StartError
from sagitta.engine.work import multiplications
from sagitta.methods.interior import steps
from sagitta.methods.interior.centre import Centring, outside, with_multipliers
from sagitta.methods.interior.form import Form, dense_normals
from sagitta.methods.interior.options import InteriorOptions
from sagitta.methods.interior.steps import Iterate
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem

ACCURACY, MOST_STEPS, MOST_ENTRIES = 1e-8, 300, 3_000_000
MOST_CENTRING_STEPS = 30
PICTURED = 3  # variables, up to which a run starts inside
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


@dataclass
class Path:
    """What an interior-point run keeps: its iterates, why they ended, and the finish."""

    problem: Problem
    direction: str
    form: Form | None = None
    # centre, unbounded or chosen, which are inside; no-interior or no-picture, which are not.
    start: str = ""
    iterates: list[Iterate] = field(default_factory=list)
    centring_steps: int = 0
    ending: str = ""  # a failure, a flaw of the form, or one of those that wording.py explains
    finish: Run | None = None

    def to_dict(self) -> dict[str, Any]:
        """Gives each iterate, from the start, and an estimate of the arithmetic."""
        iterates = [
            {
                "x": dict(zip(self.problem.variables, self.x_of(each).tolist(), strict=True)),
                "mu": each.mu,
                "gap": each.gap,
            }
            for each in self.iterates
        ]
        return {"iterates": iterates, "multiplications": self.multiplications}

    def unfinished(self) -> str:
        return f"The gap was {self.iterates[-1].gap:.3g}." if self.iterates else ""

    def x_of(self, iterate: Iterate) -> Array:
        assert self.form is not None
        return self.form.x_at(iterate.u) + 0.0

    @property
    def is_at_rest(self) -> bool:
        """Whether the last step hardly moved the point."""
        before, last = self.iterates[-2:][0].u, self.iterates[-1].u
        assert self.form is not None
        return bool(abs(last - before).max() <= 1e-6 * (abs(last).max() + self.form.unit))

    @property
    def multiplications(self) -> int:
        """Of the search for a start, the iterations and the finish."""
        total = multiplications(self.finish) if self.finish else 0
        if self.form:
            each = steps.multiplications(self.form, 2 if self.direction == "mehrotra" else 1)
            total += each * len(self.iterates) + self.centring_steps * steps.multiplications(
                self.form
            )
        return total


class InteriorPoint(Search):
    """The iterations, and then one move for the crossover, which holds the finishing run."""

    def __init__(self, finisher: Method, problem: Problem, settings: Settings) -> None:
        if (problem.m + problem.n) * problem.n > MOST_ENTRIES:
            raise InputError(
                f"the interior method keeps dense matrices of at most {MOST_ENTRIES:,} entries",
                hint="Use the Sagitta method, which has a sparse back end.",
                code="limit",
            )
        options, usual = settings.of(InteriorOptions), tuple(type(r)() for r in settings.records)
        self.problem = problem
        self._rules = Settings(method=finisher, records=usual, arithmetic=settings.arithmetic)
        self.account = self.path = Path(problem, options.direction)
        self.remarks: list[str] = []
        self._next: Iterate | None = None
        self._only_centres = False
        try:
            self._begin(Form.of(problem), options)
        except (OverflowError, np.linalg.LinAlgError):
            self.path.ending = "overflow"

    def _begin(self, form: Form, options: InteriorOptions) -> None:
        path, centring = self.path, Centring(form)
        path.form, path.ending, u = form, form.flaw, None
        if options.start_at:
            u, path.start = self._chosen(centring, options.point), "chosen"
        elif form.flaw:
            return
        elif self.problem.n <= PICTURED or path.direction == "affine":
            u, path.start = centring.start()
        else:
            path.start = "no-picture"
        path.centring_steps = centring.steps
        if u is None and path.direction == "affine":
            path.direction = "newton"
            self.remarks.append(_NO_INTERIOR)
        first = outside(form) if u is None else with_multipliers(form, u)
        if path.direction == "affine":
            first = replace(first, y=steps.dikins_move(form, first.s)[1])
        if not _is_finite(first):
            raise OverflowError
        path.iterates.append(first)
        path.ending = "constant" if u is not None and not form.costs.any() else self._ending(first)

    def _chosen(self, centring: Centring, point: list[float]) -> Array:
        """Gives the user's start in the form's variables, and refuses one that is not inside."""
        form, n = centring.form, self.problem.n
        if len(point) != n:
            raise StartError(f"the point to start at needs {n} entries, not {len(point)}")
        given = self.problem.normal_form
        residuals = dense_normals(self.problem) @ point - np.array(given.b, dtype=float)
        for j, (residual, is_equation) in enumerate(zip(residuals, given.equations, strict=True)):
            if (
                abs(residual) > 1e-9 * form.size
                if is_equation
                else j in form.rows and residual <= 0
            ):
                cause = "does not satisfy" if is_equation or residual else "lies on"
                raise StartError(
                    f"the point to start at {cause} constraint {j + 1}",
                    hint="Choose one strictly inside.",
                )
        u = np.linalg.lstsq(form.frame, point - form.origin)[0]
        if form.flaw or not centring.is_inside(u):
            raise StartError("a run cannot start at that point", hint="Choose one further inside.")
        return u

    def decide(self, choose: Chooser) -> Move:
        """Gives the next iteration, or the crossover, or the verdict."""
        path = self.path
        if path.finish:
            if not path.finish.certified:
                raise Breakdown(path.finish.record.reason)
            return Move(path.finish.status, certificate=path.finish.certificate)
        if not path.ending:
            path.ending = self._try_a_step()
        return Move("crossover", subrun=self._finish()) if path.ending else Move(path.direction)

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
        """Gives the latest iterate, or once there is one the exact optimum."""
        path, form = self.path, self.path.form
        if path.finish and path.finish.status == "optimal" and path.finish.certificate:
            return Snapshot.of_point(self.problem, path.finish.certificate.x)
        if not (form and path.iterates):
            return Snapshot.of_point(self.problem, [self.problem.constant * 0] * self.problem.n)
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
        if not _is_finite(new) or new.step is None:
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

    def _finish(self) -> Run:
        """Solves from the constraints whose slacks have vanished, or afresh if that is no start."""
        problem = replace(self.problem, notes=(), name="The finish")
        start = tuple(j + 1 for j in self._working_set())
        try:
            return solve_problem(problem, replace(self._rules, start=start))
        except StartError:
            return solve_problem(problem, self._rules)

    def _working_set(self) -> list[int]:
        """Picks independent constraints whose slacks fall faster than their multipliers."""
        path, form = self.path, self.path.form
        if not form or len(path.iterates) < 2:
            return []
        closing = [each for each in path.iterates if not (each.step and each.step.only_centres)]
        before, last = closing[-2:]
        is_falling = last.s * abs(before.y) < before.s * last.y
        order = np.argsort(last.s / abs(last.y), kind="stable")
        wanted = [
            *np.flatnonzero(self.problem.normal_form.equations),
            *form.rows[order[is_falling[order]]],
        ]
        normals = dense_normals(self.problem)
        normals /= np.maximum(abs(normals).max(axis=0), 1e-300)
        basis, kept = np.zeros((self.problem.n, self.problem.n)), list[int]()
        for j in wanted:
            rest, known = normals[j], basis[: len(kept)]
            for _ in range(2):  # once more, for what rounding has left
                rest = rest - known @ rest @ known
            if np.linalg.norm(rest) > 1e-9 * np.linalg.norm(normals[j]) and len(kept) < len(basis):
                basis[len(kept)] = rest / np.linalg.norm(rest)
                kept.append(int(j))
        return kept


def _is_finite(iterate: Iterate) -> bool:
    return bool(np.isfinite([*iterate.u, iterate.gap]).all() and iterate.s.min() > 0)
