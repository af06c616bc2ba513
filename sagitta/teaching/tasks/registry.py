"""Every task by name, and from a seed to its problem."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from typing import Any

from sagitta import formats
from sagitta.engine.progress import Progress, unwatched
from sagitta.engine.solver import solve_problem
from sagitta.engine.start import in_words
from sagitta.formats.reading import shown
from sagitta.methods.registry import configure
from sagitta.model.errors import InputError
from sagitta.model.notation import Notation
from sagitta.model.problem import Problem
from sagitta.story.text.tree import Text, plain
from sagitta.teaching.exercises import MOST_EXERCISES, MOST_SEED
from sagitta.teaching.exercises.dice import Dice
from sagitta.teaching.tasks import stories
from sagitta.teaching.tasks.duality import Duality
from sagitta.teaching.tasks.graphical import Graphical
from sagitta.teaching.tasks.model import ExerciseSpec, Task
from sagitta.teaching.tasks.pivoting import DualSimplex, Simplex
from sagitta.teaching.tasks.search import search
from sagitta.teaching.tasks.sensitivity import Sensitivity
from sagitta.teaching.tasks.working_set import WorkingSet

GENERATOR = 2
TASKS: dict[str, type[Task]] = {
    "graphical": Graphical,
    "simplex": Simplex,
    "dual": DualSimplex,
    "duality": Duality,
    "sensitivity": Sensitivity,
    "sagitta": WorkingSet,
}
STARTS = ("two-phase", "big-m")
_MOST_REPEATS = 300


def name_of(kind: type[Task]) -> str:
    return next(name for name, each in TASKS.items() if each is kind)


def takes_a_start(task: str) -> bool:
    return TASKS[task] is Simplex


def _one_of(what: str, value: object, offered: Sequence[Any], words: str = "") -> Any:
    if value is None:
        return offered[0]
    if value not in offered:
        choices = in_words(sorted(offered)).replace(" and ", " or ")
        raise InputError(f"{what} cannot be {shown(str(value))}{words}", hint=f"Use {choices}.")
    return value


def brief_for(
    task: str,
    variables: int | None = None,
    shows: str | None = None,
    steps: int | None = None,
    phase_one: str | None = None,
    notation: Notation | None = None,
) -> ExerciseSpec:
    """What is None is as usual. An empty region needs a phase 1, so it brings one with it."""
    kind = TASKS[_one_of("the task", task, list(TASKS))]
    if phase_one and not takes_a_start(task):
        raise InputError(f"the {task} task has no phase 1", hint="Only the simplex task has one.")
    if phase_one or (takes_a_start(task) and shows == "infeasible"):
        phase_one = _one_of("an exercise's phase 1", phase_one or None, STARTS)
    offers, which = (
        kind.offers(phase_one or ""),
        f" in the {task} task" + " with a phase 1" * bool(phase_one),
    )
    shows = _one_of("what it shows", shows, list(offers), which)
    by_size = offers[shows or ""].steps
    variables = _one_of("the number of variables", variables, list(by_size), which)
    which = f" for “{shows}” in {variables} variables"
    steps = _one_of(f"the number of {kind.counts}", steps, by_size[variables or 0], which)
    assert variables and shows and steps
    return ExerciseSpec(task, variables, shows, steps, phase_one or "", notation or Notation())


@dataclass(frozen=True)
class Exercise:
    seed: int
    brief: ExerciseSpec
    problem: Problem

    @cached_property
    def task(self) -> Task:
        return TASKS[self.brief.task](self.problem, self.brief)

    @property
    def story(self) -> Text:
        rows = self.problem.constraints[: -self.problem.n]
        return stories.told(tuple(row.name for row in rows), self.problem.n)

    @property
    def command(self) -> str:
        """The command that makes it again."""
        brief = self.brief
        flags = {
            "task": brief.task,
            "seed": self.seed,
            "variables": brief.variables,
            "shows": brief.shows,
            "steps": brief.steps,
            "phase-one": brief.phase_one,
        }
        given = " ".join(f"--{name} {value}" for name, value in flags.items() if value != "")
        return f"sagitta exercise {given}" + " --nonnegative" * (TASKS[brief.task] is WorkingSet)

    @property
    def text(self) -> str:
        return formats.write_text(self.problem)

    @property
    def essence(self) -> object:
        """The same for problems that differ only in their story, or in the order of their rows."""
        rows = frozenset((row.terms, row.relation, row.rhs) for row in self.problem.constraints)
        return self.problem.normal_form.c, rows

    def to_dict(self) -> dict[str, Any]:
        """What `sagitta exercise --json` prints."""
        task, brief = self.task, self.brief
        solved = solve_problem(self.problem, task.rules or configure()).to_dict()
        return {
            "version": GENERATOR,
            "task": brief.task,
            "seed": self.seed,
            "variables": brief.variables,
            "shows": brief.shows,
            "phase_one": brief.phase_one or None,
            "text": self.text,
            "story": plain(self.story),
            "length": brief.steps,
            "key": list(map(plain, task.key())),
        } | {key: solved[key] for key in ("status", "objective", "x", "iterations", "steps")}


def check_seed(seed: int) -> None:
    if not 0 <= seed <= MOST_SEED:
        raise InputError(f"a seed is a whole number from 0 to {MOST_SEED:,}, not {seed}")


def number_from(*parts: object) -> int:
    return int.from_bytes(sha256("/".join(map(str, parts)).encode(errors="replace")).digest()[:8])


def make(seed: int, brief: ExerciseSpec, progress: Progress = unwatched) -> Exercise:
    """The book has no say in the problem."""
    check_seed(seed)
    kind = TASKS[brief.task]
    dice = Dice(
        number_from(seed, brief.task, brief.variables, brief.shows, brief.steps, brief.phase_one)
    )

    def between_draws() -> None:
        if reason := progress("Looking for a problem", None):
            raise InputError(f"no problem was made, because {reason}")

    shape = kind.shape(brief, dice.between)
    draft = search(
        shape,
        lambda each: kind.gap(each, brief) or kind.is_unsightly(each, brief),
        dice,
        between_draws,
    )
    if draft is None:
        raise InputError(f"no such problem was found for seed {seed}", hint="Try another seed.")
    story = stories.story_for(draft, dice)
    exercise = Exercise(seed, brief, draft.problem("exercise", story.resources if story else ()))
    _confirm(exercise)
    return exercise


def _confirm(exercise: Exercise) -> None:
    """The solver, whose certificate is checked, must agree with the key."""
    if (truth := getattr(exercise.task, "truth", None)) is None:
        return
    run = solve_problem(exercise.problem, configure())
    if (run.status, run.objective) != (
        ("optimal", truth.value) if truth.x else (truth.verdict, None)
    ):
        raise RuntimeError(f"the solver and the generator disagree on seed {exercise.seed}")


def make_different(
    seeds: Sequence[int], brief: ExerciseSpec, progress: Progress = unwatched
) -> list[Exercise]:
    """One for each seed. Where it repeats a problem, the next seed that does not."""
    made: dict[object, Exercise] = {}
    for k, first in enumerate(seeds):
        progress(f"Making problem {k + 1} of {len(seeds)}", k / len(seeds))
        for seed in range(first, first + _MOST_REPEATS):
            exercise = make(
                seed % (MOST_SEED + 1),
                brief,
                lambda words, _: progress(words, len(made) / len(seeds)),
            )
            if made.setdefault(exercise.essence, exercise) is exercise:
                break
        else:
            raise InputError(
                f"there are not {len(seeds)} different problems of this kind",
                hint="Ask for more variables or steps.",
            )
    return list(made.values())


def make_set(
    seed: int, brief: ExerciseSpec, count: int, progress: Progress = unwatched
) -> list[Exercise]:
    if not 1 <= count <= MOST_EXERCISES:
        raise InputError(f"a set has 1 to {MOST_EXERCISES} exercises, not {count}")
    check_seed(seed)
    return make_different(range(seed, seed + count), brief, progress)
