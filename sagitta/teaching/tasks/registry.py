"""Every task by name, and from a seed to its problem."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

from sagitta import formats
from sagitta.engine.method import DEFAULT_LIMIT, Settings
from sagitta.engine.progress import Progress, unwatched
from sagitta.engine.solver import solve_problem
from sagitta.engine.start import in_words
from sagitta.formats.numbers import read_number
from sagitta.formats.reading import shown
from sagitta.methods.registry import DEFAULT_METHOD, METHODS, configure
from sagitta.model.errors import InputError
from sagitta.model.notation import Notation
from sagitta.model.numbers import as_fraction
from sagitta.model.problem import Problem
from sagitta.model.slacks import main_rows, typed_slacks
from sagitta.stored import upgrade
from sagitta.story.text.tree import Text, plain
from sagitta.teaching.tasks import stories
from sagitta.teaching.tasks.duality import Duality
from sagitta.teaching.tasks.final_tableau import FinalTableau
from sagitta.teaching.tasks.graphical import Graphical
from sagitta.teaching.tasks.integer.branching import Branching
from sagitta.teaching.tasks.integer.cutting import Cutting
from sagitta.teaching.tasks.modelling.task import Modelling
from sagitta.teaching.tasks.pivoting import DualSimplex, Simplex
from sagitta.teaching.tasks.sagitta.free import FreeVariables
from sagitta.teaching.tasks.sagitta.nonnegative import SagittaTask
from sagitta.teaching.tasks.sensitivity import Sensitivity
from sagitta.teaching.tasks.slackness import Slackness
from sagitta.teaching.tasks.task import ExerciseSpec, Task

MOST_SEED, MOST_EXERCISES = 999_999_999_999, 200
FREE = "free"
TASKS: dict[str, type[Task]] = {
    "model": Modelling,
    "graphical": Graphical,
    "simplex": Simplex,
    "dual": DualSimplex,
    "duality": Duality,
    "slackness": Slackness,
    "sensitivity": Sensitivity,
    "tableau": FinalTableau,
    "sagitta": SagittaTask,
    FREE: FreeVariables,
    "branch": Branching,
    "cuts": Cutting,
}
STARTS = ("two-phase", "big-m")
_MOST_REPEATS = 300
_LARGEST = 10**12
_OF_THE_RUN = ("options", "status", "objective", "x", "iterations", "steps", "feasibility_steps")


def takes_a_start(task: str) -> bool:
    """Tells whether a task can be set with a phase 1."""
    return TASKS[task] is Simplex


def _one_of(what: str, value: object, offered: Sequence[Any], words: str = "") -> Any:
    """Gives a value if it is offered, or the first offered for None, and refuses any other."""
    if value is None:
        return offered[0]
    if value not in offered:
        choices = in_words(sorted(offered)).replace(" and ", " or ")
        raise InputError(f"{what} cannot be {shown(str(value))}{words}", hint=f"Use {choices}.")
    return value


def spec_for(
    task: str,
    variables: int | None = None,
    shows: str | None = None,
    steps: int | None = None,
    phase_one: str | None = None,
    notation: Notation | None = None,
    options: str | None = None,
) -> ExerciseSpec:
    """Checks what a teacher asks for, and fills in the usual for what is None."""
    kind = TASKS[_one_of("the task", task, list(TASKS))]
    if phase_one and not takes_a_start(task):
        raise InputError(f"the {task} task has no phase 1", hint="Only the simplex task has one.")
    if phase_one or (takes_a_start(task) and shows == "infeasible"):
        phase_one = _one_of("an exercise's phase 1", phase_one or None, STARTS)
    offers, which = (
        kind.offers(phase_one or ""),
        f" in the {task} task" + (" with a phase 1" if phase_one else ""),
    )
    shows = _one_of("what it shows", shows, list(offers), which)
    by_size = offers[shows or ""].steps
    variables = _one_of("the number of variables", variables, list(by_size), which)
    which = f" for “{shows}” in {variables} variables"
    assert variables is not None and shows
    kind.check(variables, shows, steps or None if kind.is_free else steps, options or None)
    if steps or not kind.is_free:
        steps = _one_of(f"the number of {kind.counts}", steps, by_size[variables], which)
    return ExerciseSpec(
        task, variables, shows, steps or 0, phase_one or "", notation or Notation(), options or ""
    )


@dataclass(frozen=True)
class Exercise:
    """A task on one problem: a generated one with its seed, or a teacher's own."""

    seed: int
    spec: ExerciseSpec
    problem: Problem

    @cached_property
    def task(self) -> Task:
        return TASKS[self.spec.task](self.problem, self.spec)

    @property
    def story(self) -> Text:
        """The few words that a generated problem comes with. Longer ones are `spec.story`."""
        if self.spec.is_own or self.spec.story:
            return []
        rows = self.problem.constraints[: -self.problem.n]
        return stories.story_text(tuple(row.name for row in rows), self.problem.n)

    @property
    def worth(self) -> Fraction:
        """The marks that it carries in a homework."""
        return self.spec.weight or Fraction(self.task.out_of)

    @property
    def words(self) -> list[Text]:
        """What the student is told, besides the problem and any longer story."""
        task = self.task
        return list(filter(None, [self.story, task.restated.remarks, *task.instructions()]))

    @property
    def text(self) -> str:
        return formats.write_text(self.problem)

    @property
    def essence(self) -> object:
        """The same for problems that differ only in their story, or in the order of their rows."""
        rows = frozenset((row.terms, row.relation, row.rhs) for row in self.problem.constraints)
        return self.problem.normal_form.c, rows

    def to_dict(self) -> dict[str, Any]:
        """Gives what `sagitta exercise --json` prints."""
        task, spec = self.task, self.spec
        solved = solve_problem(self.problem, task.rules_of_key).to_dict()
        return {
            "version": task.generator,
            "task": spec.task,
            "seed": self.seed,
            "variables": spec.variables,
            "shows": spec.shows,
            "phase_one": spec.phase_one or None,
            "text": self.text,
            "story": spec.story or plain(self.story),
            "length": spec.steps,
            "key": list(map(plain, task.key())),
        } | {key: solved[key] for key in _OF_THE_RUN}


def check_seed(seed: int) -> None:
    """Refuses a seed that is out of range."""
    if not 0 <= seed <= MOST_SEED:
        raise InputError(f"a seed is a whole number from 0 to {MOST_SEED:,}, not {seed}")


class _StoppedError(InputError):
    """The search was asked to stop."""


def make(seed: int, spec: ExerciseSpec, progress: Progress = unwatched) -> Exercise:
    """Makes a seed's exercise, and has the solver confirm its key. The book has no say in it."""
    check_seed(seed)

    def between_draws() -> None:
        if reason := progress("Looking for a problem", None):
            raise _StoppedError(f"no problem was made, because {reason}")

    exercise = Exercise(seed, *TASKS[spec.task].find(seed, spec, between_draws))
    if truth := getattr(exercise.task, "truth", None):
        run = solve_problem(exercise.problem, configure())
        expected = ("optimal", truth.value) if truth.x else (truth.verdict, None)
        if (run.status, run.objective) != expected:
            raise RuntimeError(f"the solver and the generator disagree on seed {seed}")
    return exercise


def own_spec(
    task: str, rules: Settings | None = None, notation: Notation | None = None, **more: Any
) -> ExerciseSpec:
    """Gives the spec of a task on a teacher's problem. Rules that it has no use for are dropped."""
    method = TASKS[_one_of("the task", task, list(TASKS))].method
    if not method or rules is None:
        rules = configure(method or DEFAULT_METHOD)
    elif rules.method.name != method:
        rules = rules.with_method(METHODS[method])
    rules = rules.by_rule.replacing(arithmetic="auto", tolerance=None, limit=DEFAULT_LIMIT)
    return ExerciseSpec(task, 0, "", 0, notation=notation or Notation(), rules=rules, **more)


def read_meanings(text: str) -> tuple[tuple[str, str], ...]:
    """Reads what each variable counts, from “t = trousers, j = jackets”."""
    pairs = [
        re.split(" *[=:] *", each.strip(), maxsplit=1)
        for each in re.split(r"[,;\n](?= *[^\s,;]+ *[=:])", text)
    ]
    if not all(len(pair) == 2 and all(pair) for pair in pairs):
        raise InputError(
            f"{shown(text)} does not say what the variables count",
            hint="Write it like: t = trousers, j = jackets",
        )
    return tuple((name, " ".join(words.rstrip(",;").split())) for name, words in pairs)


def read_point(text: str) -> tuple[Fraction, ...]:
    """Reads a point, from “(4, 1/2)”."""
    entries = text.strip(" ()[]")
    return tuple(map(read_number, entries.split(";" if ";" in entries else ",")))


def own_exercise(problem: Problem, spec: ExerciseSpec) -> Exercise:
    """Sets a task on a teacher's problem, or says why that cannot be done."""
    kind, rows = TASKS[spec.task], len(main_rows(problem))
    if problem.n - len(typed_slacks(problem)) > kind.most_variables or rows > kind.most_rows:
        raise InputError(
            f"this task takes at most {kind.most_variables} variables and {kind.most_rows} "
            f"constraints, besides signs and slacks, and the problem has {problem.n} and {rows}",
            code="limit",
        )
    if not kind.is_integer:
        problem.require_continuous(f"the {spec.task} task")
    elif not problem.integers:
        raise InputError(
            f"the {spec.task} task needs integer variables", hint="Add a line such as: x, y integer"
        )
    if not rows:
        raise InputError("the problem has no constraints but signs, so there is nothing to do")
    if problem.float_only or not problem.is_rational:
        raise InputError("a task needs a problem whose numbers are fractions")
    if (
        max(max(abs(v.numerator), v.denominator) for v in map(as_fraction, problem.numbers))
        > _LARGEST
    ):
        raise InputError(f"a task takes numbers of up to {_LARGEST:,}, above and below the bar")
    if unknown := dict(spec.meanings).keys() - problem.variables:
        raise InputError(f"the problem has no variable {shown(min(unknown))}")
    if spec.point and kind is not Slackness:
        raise InputError(f"the {spec.task} task tests no point", hint="That is the slackness task.")
    exercise = Exercise(0, spec, problem)
    exercise.task.difficulty()
    return exercise


@lru_cache(maxsize=256)
def stored_exercise(seed: int, spec: ExerciseSpec, text: str) -> Exercise:
    """Gives the exercise whose problem a link or an assignment holds."""
    problem = upgrade.read_text(text, name="exercise").problem
    if spec.is_own:
        return own_exercise(problem, spec)
    if not TASKS[spec.task].suits(problem, spec):
        raise InputError(f"its problem is not one that the {spec.task} task sets")
    return Exercise(seed, spec, problem)


def make_different(
    seeds: Sequence[int], spec: ExerciseSpec, progress: Progress = unwatched
) -> Iterator[Exercise]:
    """Makes an exercise for each seed. Where it repeats a problem, the next seed that does not."""
    seen: set[object] = set()
    for k, first in enumerate(seeds):

        def report(*_: object, k: int = k) -> str | None:
            return progress(f"Making problem {k + 1} of {len(seeds)}", k / len(seeds))

        tries = (
            make(s % (MOST_SEED + 1), spec, report) for s in range(first, first + _MOST_REPEATS)
        )
        if not (exercise := next((each for each in tries if each.essence not in seen), None)):
            raise InputError(
                f"there are not {len(seeds)} different problems of this kind",
                hint="Ask for more variables or steps.",
            )
        seen.add(exercise.essence)
        yield exercise


def make_set(
    seed: int, spec: ExerciseSpec, count: int, progress: Progress = unwatched
) -> list[Exercise]:
    """Makes different exercises from this seed on. If it is stopped, it gives those made so far."""
    if not 1 <= count <= MOST_EXERCISES:
        raise InputError(f"a set has 1 to {MOST_EXERCISES} exercises, not {count}")
    check_seed(seed)
    made: list[Exercise] = []
    try:
        made.extend(make_different(range(seed, seed + count), spec, progress))
    except _StoppedError:
        if not made:
            raise
    return made
