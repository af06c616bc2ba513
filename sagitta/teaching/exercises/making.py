"""From a seed and a request to an exercise that the exact solver has confirmed."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from sagitta import formats
from sagitta.engine.progress import Progress, unwatched
from sagitta.engine.record import is_iteration
from sagitta.engine.run import Run
from sagitta.engine.solver import solve_problem
from sagitta.model.errors import InputError
from sagitta.model.problem import Constraint, Problem, terms_of
from sagitta.teaching.exercises.dice import Dice
from sagitta.teaching.exercises.kinds import KINDS
from sagitta.teaching.exercises.rehearsal import Vector, rehearse
from sagitta.teaching.exercises.request import MOST_EXERCISES, MOST_SEED, Request
from sagitta.teaching.exercises.search import Candidate, Goal, search

# Of the generator. A better one gets the next number, and this one stays as it is beside it.
VERSION = 1


@dataclass(frozen=True)
class Exercise:
    seed: int
    request: Request
    run: Run

    @property
    def problem(self) -> Problem:
        return self.run.problem

    @property
    def options(self) -> str:
        return self.run.settings.options

    @property
    def steps(self) -> int:
        """All that a student works: the iterations, and those of the run with c = 0."""
        return self.run.iterations + len(self.run.feasibility_steps)

    @property
    def text(self) -> str:
        return formats.write_text(self.problem)

    @property
    def command(self) -> str:
        """The command that makes this exercise again."""
        flags = {"seed": self.seed} | vars(self.request)
        given = (f"--{name} {value}" for name, value in flags.items() if value is not None)
        return f"sagitta exercise {' '.join(given)}"

    def to_dict(self) -> dict[str, Any]:
        """What `sagitta exercise --json` prints."""
        solved = self.run.to_dict()
        return {
            "version": VERSION,
            "seed": self.seed,
            "variables": self.problem.n,
            "shows": self.request.shows,
            "options": self.options,
            "text": self.text,
            "length": self.steps,
        } | {key: solved[key] for key in _ANSWER_KEYS}


_ANSWER_KEYS = ("status", "objective", "x", "iterations", "steps", "feasibility_steps")


class _StoppedError(InputError):
    """The search was asked to stop."""


def make(seed: int, request: Request, progress: Progress = unwatched) -> Exercise:
    if not 0 <= seed <= MOST_SEED:
        raise InputError(f"a seed is a whole number from 0 to {MOST_SEED:,}, not {seed}")
    dice = Dice(100 * seed + 10 * request.variables + KINDS[request.shows].code)
    steps = dice.pick(request.possible_steps)
    goal = Goal(request.variables, request.shows, steps, request.options_for(steps))

    def between_draws() -> None:
        if reason := progress(f"Looking for exercise {seed}", None):
            raise _StoppedError(f"no exercise was made, because {reason}")

    candidate = search(goal, dice, between_draws)
    if candidate is None:
        raise InputError(
            f"no “{goal.shows}” exercise of {steps} steps under the rules {goal.options} was found "
            f"for seed {seed}: such a run is impossible or very rare with small numbers",
            hint="Ask for another number of steps, or let Sagitta choose the rules.",
        )
    problem = _as_in_a_book(candidate, f"exercise-{seed}")
    run = solve_problem(problem, goal.rules)
    _confirm(run, candidate)
    return Exercise(seed, request, run)


def make_set(
    seed: int, request: Request, count: int, progress: Progress = unwatched
) -> list[Exercise]:
    """From this seed on, passing over any that repeats a problem. If stopped, those made so far."""
    if not 1 <= count <= MOST_EXERCISES:
        raise InputError(f"a set has 1 to {MOST_EXERCISES} exercises, not {count}")
    made: dict[object, Exercise] = {}
    while len(made) < count:
        try:
            exercise = make(seed, request, lambda words, _: progress(words, len(made) / count))
        except _StoppedError:
            if not made:
                raise
            break
        problem = exercise.problem
        made.setdefault((problem.normal_form.c, frozenset(problem.constraints)), exercise)
        seed = (seed + 1) % (MOST_SEED + 1)
    return list(made.values())


def _as_in_a_book(candidate: Candidate, name: str) -> Problem:
    """Whatever is mostly negative is turned round, into a maximum or a ≤ row."""

    def turned(values: Vector) -> tuple[int, list[Fraction]]:
        signs = [(v > 0) - (v < 0) for v in values if v]
        sign = -1 if (sum(signs) or signs[0]) < 0 else 1
        return sign, [Fraction(sign * v) for v in values]

    rows = []
    for normal, rhs in zip(candidate.normals, candidate.b, strict=True):
        sign, left = turned(normal)
        rows.append(Constraint(terms_of(left), ">=" if sign > 0 else "<=", Fraction(sign * rhs)))
    sign, costs = turned(candidate.c)
    names = tuple(f"x{i + 1}" for i in range(len(costs)))
    return Problem(names, tuple(costs), tuple(rows), "min" if sign > 0 else "max", name=name)


def _confirm(run: Run, candidate: Candidate) -> None:
    """The solver, whose certificate is checked, must take the very steps that the search saw."""
    expected = rehearse(candidate.c, candidate.normals, candidate.b, run.settings)
    events = run.record.events
    moves = [(e.kind, e.entering, tuple(sorted(e.leaving))) for e in events if is_iteration(e.kind)]
    if (run.status, moves) != (expected.status, expected.moves):
        raise RuntimeError(f"the solver and the generator disagree on {run.problem.name}")
