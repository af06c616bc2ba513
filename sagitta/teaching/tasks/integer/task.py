"""What the tasks on integer programs share: their problems, and judging a relaxation's optimum."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from sagitta.engine.method import Settings
from sagitta.engine.record import RecordOptions
from sagitta.engine.run import Run
from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure
from sagitta.model.numbers import as_fraction
from sagitta.model.problem import Constraint, Problem
from sagitta.teaching.answers.marker import ParsedAnswer, all_fit, as_typed
from sagitta.teaching.tasks.search import Shape
from sagitta.teaching.tasks.task import EXACTLY, ExerciseSpec, Task

MOST_EVENTS = 60  # past which a run is of no use for a task
Point = tuple[Fraction, ...]


def all_whole(problem: Problem) -> Problem:
    return replace(problem, integers=tuple(range(problem.n)))


class Relaxation(NamedTuple):
    """A linear program with an optimum, or with no `x` if it is infeasible."""

    problem: Problem
    x: Point
    value: Fraction

    @classmethod
    def of(cls, problem: Problem, rows: Sequence[Constraint]) -> "Relaxation":
        """Solves a problem's relaxation, with some more constraints."""
        linear = replace(problem, constraints=(*problem.constraints, *rows), integers=())
        run = solve_problem(linear, EXACTLY)
        x = tuple(map(as_fraction, (run.x or {}).values()))
        return cls(linear, x, as_fraction(run.objective or 0))

    def is_best_at(self, typed: Sequence[ParsedAnswer]) -> bool:
        """Tells whether a typed point is an optimum. It need not be the one that was found."""
        if not self.x or any(each.value is None for each in typed):
            return False
        x = as_typed(typed, self.x)
        excesses = (
            (r.sign * (r.left_side(x) - r.rhs), r.relation) for r in self.problem.constraints
        )
        is_feasible = all(not e or (e > 0 and relation != "=") for e, relation in excesses)
        return all_fit(typed, self.x) or (is_feasible and self.problem.value_at(x) == self.value)


class IntegerTask(Task):
    """A task that is worked by a method for integer programs."""

    is_integer = True

    @classmethod
    def shape(cls, spec: ExerciseSpec, between: Callable[[int, int], int]) -> Shape:
        return Shape("max", spec.variables, ["<="] * 2, range(1, 7), range(5, 31))

    @classmethod
    def find(
        cls, seed: int, spec: ExerciseSpec, between_draws: Callable[[], None]
    ) -> tuple[ExerciseSpec, Problem]:
        spec, problem = super().find(seed, spec, between_draws)
        return spec, all_whole(problem)

    @classmethod
    def suits(cls, problem: Problem, spec: ExerciseSpec) -> bool:
        return problem == all_whole(problem) and super().suits(problem, spec)

    @property
    def rules(self) -> Settings:
        return self.spec.rules or configure(self.method)

    @cached_property
    def run(self) -> Run:
        watch = RecordOptions(stop=lambda count: "it is too long" if count > MOST_EVENTS else None)
        return solve_problem(self.problem, self.rules, watch)
