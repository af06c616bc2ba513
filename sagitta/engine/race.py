"""Many rules on many problems, and who beats whom."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from sagitta import catalogue
from sagitta.engine.method import Settings
from sagitta.engine.progress import Progress, by_steps
from sagitta.engine.record import VERDICTS, RecordOptions
from sagitta.engine.run import Run
from sagitta.engine.solver import solve_problem
from sagitta.engine.work import is_uneven, multiplications
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem

MOST_RULES, MOST_RUNS = 80, 20_000
REFUSED = "refused"
# For these a rule sits out one problem. Any other error is a slip, and stops the race.
CANNOT_RUN = ("start", "limit", "recorded", "integer")


class Outcome(NamedTuple):
    """What came of one rule on one problem."""

    status: str  # numerical-failure too where only another rule, or exact pivots, reached a verdict
    iterations: int = 0
    degenerate: int = 0
    guard_cause: str | None = None
    is_retry: bool = False  # of the same rule, with another tolerance, scaling or arithmetic
    refusal: str = ""
    multiplications: int = 0
    is_uneven: bool = False  # one of its iterations is more work than a pivot

    @classmethod
    def of(cls, run: Run | InputError) -> Outcome:
        if isinstance(run, InputError):
            return cls(REFUSED, refusal=run.cause)
        if run.rule_failed:
            return cls("numerical-failure")
        is_retry = run.retried_from is not None
        counts = run.iterations, run.record.degenerate
        work = multiplications(run), is_uneven(run)
        return cls(run.status, *counts, run.guard_cause, is_retry, "", *work)

    @property
    def cycled(self) -> bool:
        return "cycle" in (self.status, self.guard_cause)

    @property
    def has_count(self) -> bool:
        """Whether it reached a verdict or went round a cycle."""
        return self.status in VERDICTS or self.cycled

    @property
    def is_unaided(self) -> bool:
        """Whether the rule reached a verdict by itself."""
        return self.status in VERDICTS and not self.guard_cause

    @property
    def score(self) -> float:
        """Its iterations. A rule that needed the guard loses to any that did not."""
        return self.iterations if self.is_unaided else inf


class Duel(NamedTuple):
    """Two rules on one problem, each by its place in the race."""

    problem: int
    first: int
    second: int


@dataclass(frozen=True)
class Results:
    """The outcomes of a race, by problem and then by rule."""

    problems: list[str]
    outcomes: list[list[Outcome]]
    unit: str = "iterations"  # what the counts are of

    @property
    def is_uneven(self) -> bool:
        """Whether iterations alone would compare unequal work."""
        return any(each.is_uneven for row in self.outcomes for each in row)

    def of_rule(self, rule: int) -> list[Outcome]:
        return [row[rule] for row in self.outcomes]

    def margins(self, winner: int, loser: int) -> dict[int, float]:
        """Gives by problem how many iterations one rule saves on another, where both count."""
        pairs = enumerate(zip(self.of_rule(winner), self.of_rule(loser), strict=True))
        return {
            k: 0 if a.score == b.score else b.score - a.score
            for k, (a, b) in pairs
            if a.has_count and b.has_count
        }

    def against_the_best(self, problem: int, rule: int) -> Duel:
        """Pairs a rule with its best rival on a problem, or if it is ahead with its worst."""
        row = self.outcomes[problem]
        rivals = [k for k, each in enumerate(row) if k != rule and each.has_count]
        rivals.sort(key=lambda k: row[k].score)
        if not rivals:
            return Duel(problem, rule, rule)
        return Duel(problem, rule, rivals[0 if row[rivals[0]].score < row[rule].score else -1])

    def worst_case(self, rule: int) -> Duel:
        """Finds where a rule loses most to a rival, or else where it wins least."""
        losses = (
            (margin, -problem, -rival)
            for rival in range(len(self.outcomes[0]))
            if rival != rule
            for problem, margin in self.margins(rival, rule).items()
        )
        _, problem, rival = max(losses, default=(0, 0, -rule))
        return Duel(-problem, rule, -rival)


def unit_of(rules: Iterable[Settings]) -> str:
    """Names what these rules count, such as "nodes"."""
    return " or ".join(sorted({f"{each.method.traits.unit}s" for each in rules}))


def check_size(problems: int, rules: int) -> None:
    """Refuses a race that is past the limits."""
    if rules > MOST_RULES or problems * rules > MOST_RUNS:
        raise InputError(
            f"a race has at most {MOST_RULES} rules and {MOST_RUNS:,} runs, and this one has "
            f"{rules:,} and {problems * rules:,}",
            code="limit",
        )


def solve_each(
    problem: Problem, rules: Sequence[Settings], progress: Progress
) -> list[Run | InputError]:
    """Solves under each set of rules. One that cannot run on this problem gives its reason."""
    runs: list[Run | InputError] = []
    for k, settings in enumerate(rules):
        watch = RecordOptions(stop=by_steps(progress, f"Rule {k + 1}", k / len(rules)))
        try:
            runs.append(solve_problem(problem, settings, watch))
        except InputError as error:
            if error.code not in CANNOT_RUN:
                raise
            runs.append(error)
    return runs


def race(
    problems: Sequence[Problem | str], rules: Sequence[Settings], progress: Progress
) -> Results:
    """Runs every rule on every problem. Once stopped, it gives the problems that it has done.

    A family's member that does not exist, such as `chen` with m below n, is passed over.
    """
    check_size(len(problems), len(rules))
    results, misfit = Results([], [], unit_of(rules)), None
    for k, given in enumerate(problems):

        def told(words: str, share: float | None, k: int = k) -> str | None:
            words = f"Problem {k + 1:,} of {len(problems):,}" if problems[1:] else words
            return progress(words, (k + (share or 0)) / len(problems))

        try:
            problem = catalogue.load(given) if isinstance(given, str) else given
        except InputError as error:
            misfit = error
            continue
        try:
            runs = solve_each(problem, rules, told)
        except InputError as error:
            cause = f"on {problem.name}, {error.cause}"
            raise InputError(cause, hint=error.hint, code=error.code) from None
        is_stopped = told("Done", 1)
        if not (is_stopped and results.problems):
            results.problems.append(problem.name)
            results.outcomes.append([Outcome.of(run) for run in runs])
        if is_stopped:
            break
    if misfit and not results.problems:
        raise InputError(f"none of these problems exists: {misfit.cause}")
    return results
