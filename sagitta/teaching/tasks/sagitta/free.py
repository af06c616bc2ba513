"""The Sagitta method in free variables, under any of its rules. Its generator is number 1."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction

from sagitta.model.errors import InputError
from sagitta.model.problem import Constraint, Problem, terms_of
from sagitta.teaching.tasks.dice import Dice
from sagitta.teaching.tasks.sagitta.free_search import Candidate, Target, gap_of, search
from sagitta.teaching.tasks.sagitta.integer_run import LONGEST_SQUARE, Vector, dot
from sagitta.teaching.tasks.sagitta.kinds import KINDS
from sagitta.teaching.tasks.sagitta.nonnegative import SagittaTask
from sagitta.teaching.tasks.sagitta.request import Request
from sagitta.teaching.tasks.sagitta.state import normal_form
from sagitta.teaching.tasks.search import HOPELESS, SmallProblem
from sagitta.teaching.tasks.task import ExerciseSpec, Offer


class FreeVariables(SagittaTask):
    """The task of solving a problem with free variables by the Sagitta method."""

    title, generator, is_free = "Sagitta, free variables", 1, True

    @classmethod
    def offers(cls, phase_one: str) -> Mapping[str, Offer]:
        return {
            name: Offer(
                kind.meaning,
                {
                    n: list(dict.fromkeys([*each.usual, *each.offered]))
                    for n, each in kind.lengths.items()
                },
            )
            for name, kind in KINDS.items()
        }

    @classmethod
    def check(cls, variables: int, shows: str, steps: int | None, options: str | None) -> None:
        Request(variables, shows, steps, options)

    @classmethod
    def find(
        cls, seed: int, spec: ExerciseSpec, between_draws: Callable[[], None]
    ) -> tuple[ExerciseSpec, Problem]:
        dice = Dice(100 * seed + 10 * spec.variables + KINDS[spec.shows].code)
        spec = replace(spec, steps=dice.pick(_request(spec).possible_steps))
        goal = _goal(spec)
        if (candidate := search(goal, dice, between_draws)) is None:
            raise InputError(
                f"no “{goal.shows}” exercise of {goal.steps} steps under the rules {goal.options} "
                f"was found for seed {seed}: with small numbers it is impossible or very rare",
                hint="Ask for another number of steps, or let Sagitta choose the rules.",
            )
        return spec, _as_in_a_book(candidate, f"exercise-{seed}")

    @classmethod
    def gap(cls, small: SmallProblem, spec: ExerciseSpec) -> int:
        if not all(0 < dot(row.a, row.a) <= LONGEST_SQUARE for row in small.rows):
            return HOPELESS
        return gap_of(normal_form(small), _goal(spec))

    @property
    def letters(self) -> str:
        return _goal(self.spec).options


def _request(spec: ExerciseSpec) -> Request:
    """Gives a spec as a request to the generator."""
    return Request(spec.variables, spec.shows, spec.steps or None, spec.options or None)


def _goal(spec: ExerciseSpec) -> Target:
    """Gives what the search must find for a spec."""
    return Target(spec.variables, spec.shows, spec.steps, _request(spec).options_for(spec.steps))


def _as_in_a_book(candidate: Candidate, name: str) -> Problem:
    """Turns whatever is mostly negative round, into a maximum or a ≤ row."""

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
