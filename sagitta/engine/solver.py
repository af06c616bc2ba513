"""From a problem and settings to a checked run."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from heapq import nlargest
from math import lcm

from sagitta.arithmetic.numbers import DEFAULT_TOLERANCE
from sagitta.arithmetic.workspace import BackEndError
from sagitta.engine import checking
from sagitta.engine.driver import drive
from sagitta.engine.method import Settings
from sagitta.engine.record import Record, RecordOptions
from sagitta.engine.rounding import rounding_note
from sagitta.engine.run import Run
from sagitta.model.errors import InputError, UnchartableError
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem
from sagitta.verify.repair import Repair
from sagitta.verify.verdict import has_exact_data, rounded

QUICK_EXACT_VARIABLES = 20
QUICK_EXACT_ENTRIES = 2_000
# Up to this size `auto` takes the seconds that exact numbers need, if floats fail.
BEARABLE_EXACT_VARIABLES = 60
BEARABLE_EXACT_ENTRIES = 10_000
MOST_EXACT_BITS = 20_000
# Below this a run is over before the sparse back end's compiled code would have loaded.
LEAST_SPARSE_VARIABLES = 40
# No one tolerance serves every problem, so these are tried when the default fails.
FALLBACK_TOLERANCES = (1e-10, 1e-14, 0.0, 1e-8)
UNWATCHED = RecordOptions()


def solve_problem(
    problem: Problem, settings: Settings, recording: RecordOptions = UNWATCHED
) -> Run:
    """Solves a problem, checks its verdict, and adds the notes."""

    def is_feasible(other: Problem) -> bool:
        status = _solve_with_retries(
            other, settings.portable, RecordOptions(stop=recording.stop)
        ).status
        return status in ("optimal", "unbounded")

    is_integer = settings.method.traits.is_integer
    if not is_integer:
        problem.require_continuous(f"the {settings.method.name} method")
    run = _solve_with_retries(problem, settings, recording)
    notes = list(run.record.remarks)
    if run.record.account and not run.certified:
        notes.insert(0, run.record.account.unfinished())
    if run.certified and not run.record.proved:
        notes.append(checking.tolerance_note(problem))
    if run.status == "infeasible" and run.certificate and not (problem.float_only or is_integer):
        notes.append(rounding_note(problem, run.certificate, is_feasible) or "")
    return replace(run, notes=(*run.notes, *filter(None, notes), *problem.notes))


def _solve_with_retries(problem: Problem, settings: Settings, recording: RecordOptions) -> Run:
    if settings.arithmetic == "exact" and problem.float_only:
        raise InputError(problem.float_only, hint="Use float arithmetic.")
    notes: tuple[str, ...] = ()
    asked = settings.arithmetic
    if asked == "auto":
        settings = replace(settings, arithmetic=_arithmetic_for(problem, settings))
    try:
        record, truth = _drive_and_check(problem, settings, recording)
    except BackEndError as error:
        if settings.arithmetic != "sparse":
            raise
        if asked == "sparse":
            notes = (f"The run is in dense floats, because {error.cause}.",)
        settings = replace(settings, arithmetic="float")
        record, truth = _drive_and_check(problem, settings, recording)
    # A tolerance that was asked for is shown for what it does.
    if record.status != "numerical-failure" or settings.tolerance is not None:
        return _run_with_notes(problem, settings, record, notes)
    # With the truth at hand, another attempt only gives steps that lead to it, so it must be cheap.
    retries = [] if truth and not exact_is_quick(problem) else list(_retries(settings))
    if asked == "auto" and _exact_fits(problem, BEARABLE_EXACT_VARIABLES, BEARABLE_EXACT_ENTRIES):
        retries.append((replace(settings, arithmetic="exact"), "in exact numbers"))
    for careful, change in retries:
        try:
            retry, _ = _drive_and_check(problem, careful, recording)
        except InputError:
            continue  # too large for it, or a choice made by hand is not legal on its path
        if truth and not retry.proved:
            continue
        if retry.status != "numerical-failure" and _may_replace(problem, record, retry, careful):
            note = f"The first attempt failed: {record.reason}. The run was repeated {change}."
            retry.proving_seconds += record.proving_seconds
            return replace(
                _run_with_notes(problem, careful, retry, (*notes, note)), retried_from=settings
            )
    ending = _taken_over(problem, record, truth or checking.finish(problem, record, recording))
    return _run_with_notes(problem, settings, record, (*notes, ending))


def _taken_over(problem: Problem, record: Record, truth: Repair | None) -> str:
    """Gives the record the true verdict, if there is one, and says what happened."""
    if truth is None:
        return "Repeating the run with other settings did not help."
    if not (proof := rounded(problem, truth.certificate)):
        return (
            f"In exact numbers it is {truth.certificate.status}, but floats cannot hold the proof."
        )
    what = f"they said “{record.refuted}”, which did not hold" if record.refuted else record.reason
    record.take_over(proof, truth.certificate)
    word = "pivot" if truth.pivots == 1 else "pivots"
    pivots = f", with {truth.pivots:,} more {word}" if truth.pivots else ""
    return f"Floats failed: {what}. Exact numbers took over from their last basis{pivots}."


def exact_is_quick(problem: Problem) -> bool:
    return _exact_fits(problem, QUICK_EXACT_VARIABLES, QUICK_EXACT_ENTRIES)


def _exact_fits(problem: Problem, variables: int, entries: int) -> bool:
    small = problem.n <= variables and problem.m * problem.n <= entries
    return small and not problem.float_only and exact_bits(problem) <= MOST_EXACT_BITS


def exact_bits(problem: Problem) -> int:
    """Gives about how long a vertex's fractions can be."""

    def length(values: Iterable[Number]) -> int:
        exact = [value.as_integer_ratio() for value in values if isinstance(value, (Fraction, int))]
        common = lcm(*[bottom for _, bottom in exact])
        return max([abs(top) * (common // bottom) for top, bottom in exact], default=0).bit_length()

    rows = ([row.rhs, *(value for _, value in row.terms)] for row in problem.constraints)
    return sum(nlargest(problem.n, map(length, rows))) + length(problem.objective)


def _arithmetic_for(problem: Problem, settings: Settings) -> str:
    if exact_is_quick(problem) or "float" not in settings.method.arithmetics:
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
    """Gives steadier settings, the least change first, each with the words for it."""
    changes: list[str] = []
    remedies = list(settings.method.remedies(settings)) if settings.method.remedies else []
    for remedy in (each for each in remedies if each.is_first):
        settings, changes = settings.replacing(**remedy.changes), [*changes, remedy.words]
        yield settings, remedy.words
    ladder = [(settings, changes)]
    if settings.arithmetic == "sparse":
        ladder.insert(0, (replace(settings, arithmetic="float"), [*changes, "in dense floats"]))
        yield ladder[0][0], _joined_with_and(ladder[0][1])
    for remedy in (each for each in remedies if not each.is_first):
        steadiest, words = ladder[0]
        ladder.append((steadiest.replacing(**remedy.changes), [*words, remedy.words]))
    for rung, (base, words) in enumerate(ladder):
        if rung and base is not settings:
            yield base, _joined_with_and(words)
        for tolerance in FALLBACK_TOLERANCES:
            change = _joined_with_and([*words, f"with the tolerance {tolerance:g}"])
            yield replace(base, tolerance=tolerance), change


def _may_replace(problem: Problem, first: Record, retry: Record, settings: Settings) -> bool:
    """Tells whether a retry's verdict counts. Under a looser tolerance, it needs exact proof."""
    looser = (settings.tolerance or 0) > DEFAULT_TOLERANCE
    if not looser or retry.certificate is None or first.refuted in ("", retry.status):
        return True
    return retry.proved or not has_exact_data(problem)  # other data have no such proof to give


def _joined_with_and(changes: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(changes[:-1]), changes[-1])))


def _run_with_notes(
    problem: Problem, settings: Settings, record: Record, notes: tuple[str, ...]
) -> Run:
    ending = (f"No verdict: {record.reason}.",) if record.reason else ()
    return Run(problem, settings, record, (*ending, *notes))


def _drive_and_check(
    problem: Problem, settings: Settings, recording: RecordOptions
) -> tuple[Record, Repair | None]:
    """Makes one attempt. Gives the true verdict too, where its own was found wrong."""
    try:
        record = drive(problem, settings, recording)
    except OverflowError:
        if settings.arithmetic == "exact":  # only an onlooker's measures are floats
            raise UnchartableError from None
        raise InputError(
            "the problem holds a number that is too large for floats", hint="Use exact arithmetic."
        ) from None
    if settings.arithmetic != "exact":
        return record, checking.check_float_run(problem, record, recording)
    checking.check_exact_run(problem, record)
    return record, None


def try_start(problem: Problem, settings: Settings) -> None:
    """Raises StartError if a run could not begin where these rules say."""
    trial = replace(settings, arithmetic="exact" if exact_is_quick(problem) else "float")
    trial.method.search(problem, trial)
