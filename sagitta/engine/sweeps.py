"""Many runs at once: every rule on one problem, and some rules on a growing family."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from sagitta import catalogue
from sagitta.engine.method import Settings
from sagitta.engine.progress import Progress, by_steps
from sagitta.engine.record import VERDICTS, RecordOptions
from sagitta.engine.run import Run
from sagitta.engine.solver import solve_problem
from sagitta.engine.start import StartError
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem

MOST_SIZES = 130


class Outcome(NamedTuple):
    """What came of one rule."""

    status: str  # numerical-failure too where only another rule, or exact pivots, reached a verdict
    iterations: int = 0
    guard_cause: str | None = None
    is_retry: bool = False  # of the same rule, with another tolerance, scaling or arithmetic

    @classmethod
    def of(cls, run: Run) -> Outcome:
        if run.rule_failed:
            return cls("numerical-failure")
        return cls(run.status, run.iterations, run.guard_cause, run.retried_from is not None)


def solve_each(
    problem: Problem, rules: Sequence[Settings], progress: Progress
) -> list[Run | StartError]:
    """Solves under each set of rules. A method that cannot use the start gives its reason."""
    runs: list[Run | StartError] = []
    for k, settings in enumerate(rules):
        watch = RecordOptions(stop=by_steps(progress, f"Rule {k + 1}", k / len(rules)))
        try:
            runs.append(solve_problem(problem, settings, watch))
        except StartError as error:
            runs.append(error)
    if isinstance(runs[0], StartError) and not any(isinstance(run, Run) for run in runs):
        raise runs[0]
    return runs


def outcomes(problem: Problem, rules: Sequence[Settings], progress: Progress) -> list[Outcome]:
    return [
        Outcome.of(run) if isinstance(run, Run) else Outcome(run.code)
        for run in solve_each(problem, rules, progress)
    ]


def growth(
    name: str,
    others: Mapping[str, object],
    largest: int,
    rules: Sequence[Settings],
    progress: Progress,
) -> list[dict[int, Outcome]]:
    """Gives each rule's outcomes by size. A run with no verdict under that rule is left out."""
    family = catalogue.FAMILIES[name]
    size = family.parameters[0]
    # An odd stride, since Powell's polygon is a special case at every fourth size.
    sizes = range(max(int(size.least), 2), largest + 1, largest // MOST_SIZES | 1)
    counts: list[dict[int, Outcome]] = [{} for _ in rules]
    misfits: list[InputError] = []
    for k, n in enumerate(sizes):
        words, share = f"{size.name} = {n}", k / len(sizes)
        if progress(words, share):
            break
        try:
            problem = catalogue.load(family.spec({**others, size.name: n}))
        except InputError as error:
            misfits.append(error)
            continue
        for found, settings in zip(counts, rules, strict=True):
            if name == "powell":  # its floats take the exact path, and its exact field is slow
                settings = replace(settings, arithmetic="float")
            run = solve_problem(
                problem, settings, RecordOptions(stop=by_steps(progress, words, share))
            )
            if (outcome := Outcome.of(run)).status in VERDICTS:
                found[n] = outcome
    if misfits and len(misfits) == len(sizes):
        cause = f"there is nothing to plot up to {size.name} = {largest}: {misfits[-1].cause}"
        raise InputError(cause, hint=f"Raise the largest {size.name}.")
    return counts
