"""A float run held against exact arithmetic: its path, its errors and its final basis."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf

import numpy as np

from sagitta.engine.method import Settings
from sagitta.engine.moves import Search, Snapshot
from sagitta.engine.progress import Progress, by_steps
from sagitta.engine.record import RecordOptions
from sagitta.engine.run import Run
from sagitta.engine.solver import solve_problem
from sagitta.model.errors import InputError, UnchartableError
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem
from sagitta.story.detail import with_detail
from sagitta.story.method import wording_for
from sagitta.story.states import negatives, violated
from sagitta.story.tables.comparison import what_it_does
from sagitta.story.text.book_names import symbols_for
from sagitta.story.text.difference import first_difference
from sagitta.story.text.divergence import cause_at
from sagitta.story.text.tree import Text, badges, say
from sagitta.verify.highs import Opinion, ask_highs

MOST_STEPS = 2000


@dataclass(frozen=True)
class StepError:
    """The largest absolute error against the exact values for the same working set."""

    step: int
    x: float
    y: float
    objective: float


@dataclass(frozen=True)
class Check:
    """What Check exactly finds: where a float run leaves the exact one, and why."""

    rounded: Run
    exact: Run
    difference: int | None  # the first event at which the paths differ
    cause: str  # of that difference, as story/text/divergence.py lists them; "" where there is none
    path: Text
    errors: list[StepError]
    basis_is_optimal: bool | None  # None where it could not be followed to its end
    basis: Text
    highs: Opinion

    @property
    def view(self) -> dict[str, str]:
        """The keys of a link that open the two runs at their difference."""
        if self.difference is None:
            return {}
        runs = (self.rounded, self.exact)
        chooses = any(
            wording_for(r).has_choice_beat(r.record.events[self.difference]) for r in runs
        )
        return {"step": str(self.difference + 1)} | ({"beat": "choice"} if chooses else {})


def solve_and_check(problem: Problem, settings: Settings, progress: Progress) -> Check:
    """Solves in floats and in exact numbers, and compares the two runs."""
    try:
        with symbols_for(problem), np.errstate(all="ignore"):
            return _check(problem, settings, progress)
    except OverflowError:
        raise UnchartableError from None


def _check(problem: Problem, settings: Settings, progress: Progress) -> Check:
    """Compares a float run with the exact one, step by step."""
    if problem.float_only:
        raise InputError(f"this run cannot be checked: {problem.float_only}")
    run = solve_problem(
        problem, settings, RecordOptions(stop=by_steps(progress, "Solving in floats"))
    )
    exact = _exactly(run, RecordOptions(stop=by_steps(progress, "Solving exactly")))
    settings = exact.settings
    event = first_difference([run, exact])
    cause, path = "", say("The float run takes the same path as the exact one.")
    if event is not None and exact.record.events[event].kind == "limit":
        path = [
            f"The paths agree for {event:,} steps. "
            f"There the exact run stopped: {exact.record.reason}."
        ]
        event = None
    elif event is not None:
        cause, why = cause_at([run, exact], event)
        path = say(
            "The paths part at step {step}: in floats the run {mine}, and exactly it {theirs}. "
            "{why}",
            step=str(event + 1),
            mine=what_it_does(run, event),
            theirs=what_it_does(exact, event),
            why=why,
        )
    search = settings.method.search(run.problem, settings)
    errors: list[StepError] = []
    optimal: bool | None
    basis: Text
    try:
        errors.extend(_errors(run, search, progress))
    except ZeroDivisionError:
        words = f"At step {len(errors) + 1} the float run's basis is singular in exact arithmetic."
        optimal, basis = False, [words]
    else:
        followed = len(errors) == len(run.record.events)
        optimal, basis = _final_basis(run, search.snapshot()) if followed else _UNFOLLOWED
    return Check(run, exact, event, cause, path, errors, optimal, basis, ask_highs(run.problem))


def _exactly(run: Run, watch: RecordOptions) -> Run:
    """Repeats a run in exact numbers, with its choices by hand for as long as they are legal."""
    settings = replace(run.settings, arithmetic="exact", tolerance=None)
    while True:
        try:
            return solve_problem(run.problem, settings, watch)
        except InputError as error:
            if error.code != "detour":
                raise
            settings = replace(settings, manual_choices=settings.manual_choices[:-1])


_UNFOLLOWED: tuple[bool | None, Text] = (
    None,
    ["The run was too long to follow to its final basis."],
)


def _errors(run: Run, search: Search, progress: Progress) -> Iterator[StepError]:
    """Makes the float run's moves in exact arithmetic, so it works after the paths part too."""
    for event, detail in with_detail(run, range(MOST_STEPS)).record.details.items():
        if progress("Following the floats", event / len(run.record.events)):
            return
        if event < len(run.record.events) - 1:
            search.apply(detail.move)
        true, rounded = search.snapshot(), detail.after
        y = dict(zip(rounded.working, rounded.y, strict=True))
        value = run.problem.value_at
        yield StepError(
            event + 1,
            max(_gap(a, b) for a, b in zip(rounded.x, true.x, strict=True)),
            max(
                (_gap(y.get(j, 0), v) for j, v in zip(true.working, true.y, strict=True)),
                default=0.0,
            ),
            _gap(value(list(rounded.x)), value(list(true.x))),
        )


def _gap(rounded: Number, true: Number) -> float:
    """Gives the distance from a float to the true value."""
    gap = abs(true - Fraction(float(rounded))) if abs(rounded) < inf else inf
    return float(gap) if gap < 1e308 else inf


def _final_basis(run: Run, state: Snapshot) -> tuple[bool, Text]:
    """Tells whether a float run's last basis is optimal in exact numbers, and says why not."""
    equations = run.problem.normal_form.equations
    broken = violated(state, equations)
    negative = negatives(state, equations)
    if state.feasibility_run:
        return False, ["The run found a ray, so its final basis only looks for a feasible point."]
    if broken:
        fault = say("its point violates {j}", j=badges(broken))
    elif negative:
        fault = say("the multiplier of {j} is negative", j=badges(negative))
    elif state.d.any() or state.phase == "phase-1":
        fault = say("its normals do not make $c$")
    else:
        return True, ["The final basis is optimal in exact arithmetic."]
    return False, say("The final basis is not optimal in exact arithmetic: {fault}.", fault=fault)
