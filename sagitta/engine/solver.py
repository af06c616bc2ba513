"""From a problem and settings to a checked run."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from numbers import Rational

from sagitta.arithmetic.numbers import DEFAULT_TOLERANCE
from sagitta.arithmetic.workspace import BackEndError
from sagitta.engine.driver import drive
from sagitta.engine.record import Record, Watch
from sagitta.engine.run import Run
from sagitta.model.errors import InputError, UnchartableError
from sagitta.model.problem import Number, Problem
from sagitta.model.settings import Settings
from sagitta.verify.verdict import holds_exactly, objection

QUICK_EXACT_VARIABLES = 20
QUICK_EXACT_ENTRIES = 2_000
# Up to this size `auto` takes the seconds that exact numbers need, if floats fail.
BEARABLE_EXACT_VARIABLES = 60
BEARABLE_EXACT_ENTRIES = 10_000
# Below this a run is over before the sparse back end's compiled code would have loaded.
LEAST_SPARSE_VARIABLES = 40
# No one tolerance serves every problem, so these are tried when the default fails.
FALLBACK_TOLERANCES = (1e-10, 1e-14, 0.0, 1e-8)
LARGEST_EXACT_PROOF = 30_000
UNWATCHED = Watch()


def solve_problem(problem: Problem, settings: Settings, watch: Watch = UNWATCHED) -> Run:
    if settings.arithmetic == "exact" and problem.float_only:
        raise InputError(problem.float_only, hint="Use float arithmetic.")
    notes: tuple[str, ...] = ()
    asked = settings.arithmetic
    if asked == "auto":
        settings = replace(settings, arithmetic=_arithmetic_for(problem, settings))
    try:
        record = _checked(problem, settings, watch)
    except BackEndError as error:
        if settings.arithmetic != "sparse":
            raise
        if asked == "sparse":
            notes = (f"The run is in dense floats, because {error.cause}.",)
        settings = replace(settings, arithmetic="float")
        record = _checked(problem, settings, watch)
    if record.status == "numerical-failure" and settings.tolerance is None:
        retries = list(_retries(settings))
        if asked == "auto" and _exact_is_bearable(problem):
            retries.append((replace(settings, arithmetic="exact"), "in exact numbers"))
        for careful, change in retries:
            try:
                retry = _checked(problem, careful, watch)
            except InputError:
                continue  # too large for it, or a choice made by hand is not legal on its path
            if retry.status != "numerical-failure" and _may_replace(
                problem, record, retry, careful
            ):
                note = f"The first attempt failed: {record.reason}. The run was repeated {change}."
                return _run(problem, careful, retry, (*notes, note))
        notes = (*notes, "Repeating the run with other settings did not help.")
    return _run(problem, settings, record, notes)


def exact_is_quick(problem: Problem) -> bool:
    small = problem.n <= QUICK_EXACT_VARIABLES and problem.m * problem.n <= QUICK_EXACT_ENTRIES
    return small and not problem.float_only


def _exact_is_bearable(problem: Problem) -> bool:
    small = (
        problem.n <= BEARABLE_EXACT_VARIABLES and problem.m * problem.n <= BEARABLE_EXACT_ENTRIES
    )
    return small and not problem.float_only


def _arithmetic_for(problem: Problem, settings: Settings) -> str:
    if exact_is_quick(problem):
        return "exact"
    if "sparse" not in settings.method.arithmetics or problem.n < LEAST_SPARSE_VARIABLES:
        return "float"
    # A variable in h constraints fills up to h²/2 entries of R, against about n² of dense factors.
    holders = [0] * problem.n
    for row in problem.constraints:
        for i, _ in row.terms:
            holders[i] += 1
    return "sparse" if max(holders) <= 3 * problem.n else "float"


def _retries(settings: Settings) -> Iterator[tuple[Settings, str]]:
    """Steadier settings, the least change first, each with the words for it."""
    changes, rulebook = [], settings.method.rulebook
    if remedy := rulebook.first_remedy(settings):
        settings, changes = replace(settings, **remedy.changes), [remedy.words]
        yield settings, remedy.words
    ladder = [(settings, changes)]
    if settings.arithmetic == "sparse":
        ladder.insert(0, (replace(settings, arithmetic="float"), [*changes, "in dense floats"]))
        yield ladder[0][0], _listed(ladder[0][1])
    if remedy := rulebook.last_remedy(settings):
        steadiest, words = ladder[0]
        ladder.append((replace(steadiest, **remedy.changes), [*words, remedy.words]))
    for rung, (base, words) in enumerate(ladder):
        if rung and base is not settings:
            yield base, _listed(words)
        for tolerance in FALLBACK_TOLERANCES:
            change = _listed([*words, f"with the tolerance {tolerance:g}"])
            yield replace(base, tolerance=tolerance), change


def _may_replace(problem: Problem, first: Record, retry: Record, settings: Settings) -> bool:
    """A looser tolerance is blind to narrow gaps, so to overturn a verdict it needs exact proof."""
    looser = (settings.tolerance or 0) > DEFAULT_TOLERANCE
    if not looser or retry.certificate is None or first.refuted in ("", retry.status):
        return True
    if problem.float_only or not all(isinstance(v, Rational) for v in _entries(problem)):
        return True  # rounded or irrational data have no such proof to give
    return problem.m * problem.n <= LARGEST_EXACT_PROOF and holds_exactly(
        problem, retry.certificate
    )


def _entries(problem: Problem) -> Iterator[Number]:
    yield from problem.objective
    for row in problem.constraints:
        yield from (row.rhs, *(value for _, value in row.terms))


def _listed(changes: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(changes[:-1]), changes[-1])))


def _run(problem: Problem, settings: Settings, record: Record, notes: tuple[str, ...]) -> Run:
    ending = (f"No verdict: {record.reason}.",) if record.reason else ()
    return Run(problem, settings, record, (*ending, *notes))


def _checked(problem: Problem, settings: Settings, watch: Watch) -> Record:
    try:
        record = drive(problem, settings, watch)
    except OverflowError:
        if settings.arithmetic == "exact":  # only an onlooker's measures are floats
            raise UnchartableError from None
        raise InputError(
            "the problem holds a number that is too large for floats", hint="Use exact arithmetic."
        ) from None
    proof = record.certificate
    if proof and (fault := objection(problem, proof, exact=settings.arithmetic == "exact")):
        record.refute(f"the verdict “{proof.status}” failed its check, because {fault}")
    return record
