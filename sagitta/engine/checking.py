"""Whether a run's verdict stands: the checker, and for floats a confirmation in exact numbers."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import process_time

from sagitta.engine.progress import StoppedError
from sagitta.engine.record import Record, RecordOptions
from sagitta.model.problem import Problem
from sagitta.verify.budget import Budget, TooMuchWorkError
from sagitta.verify.certificate import Certificate, flaw
from sagitta.verify.integer import IntegerCertificate, integer_flaw
from sagitta.verify.repair import Repair, repaired
from sagitta.verify.verdict import agrees, has_exact_data

# In estimated seconds: to try the floats' last basis, and to pivot on from it where it fails.
CONFIRMING_SECONDS = 3.0
FINISHING_SECONDS = 30.0
# About what a float step costs for each coefficient. A long solve earns a long confirmation.
_STEP_SECONDS = 1e-8
ONLY_TO_A_TOLERANCE = "This verdict holds only to a relative tolerance of 1e-9"


def check_exact_run(problem: Problem, record: Record) -> None:
    """Refutes an exact run's verdict if its certificate fails."""
    if isinstance(proof := record.certificate, IntegerCertificate):
        _refute_if_faulty(record, integer_flaw(problem, proof))
    elif proof:
        _refute_if_faulty(record, flaw(problem, proof, exact=True))
    record.proved = record.certificate is not None


def check_float_run(problem: Problem, record: Record, recording: RecordOptions) -> Repair | None:
    """Refutes a wrong verdict, and then gives the true one if exact numbers have found it."""
    if not (claim := record.certificate):
        return None
    fault = flaw(problem, claim, exact=False, margin=0)
    entries = sum(len(row.terms) for row in problem.constraints)
    seconds = CONFIRMING_SECONDS + _STEP_SECONDS * entries * len(record.events)
    truth = None if fault else _sought(problem, record, claim, seconds, recording)
    if truth is None:
        _refute_if_faulty(record, fault or flaw(problem, claim, exact=False))
        return None
    with _counting_proof_time(record):
        record.proved = agrees(problem, claim, truth.certificate)
    if record.proved:
        return None
    _refute_if_faulty(record, "it holds only up to rounding errors, and not in exact numbers")
    return truth


def finish(problem: Problem, record: Record, recording: RecordOptions) -> Repair | None:
    """Gives the verdict of a run that floats could not end."""
    return _sought(problem, record, None, CONFIRMING_SECONDS, recording)


def tolerance_note(problem: Problem) -> str:
    """Says why a verdict holds only to a tolerance."""
    if has_exact_data(problem):
        return f"{ONLY_TO_A_TOLERANCE}: confirming it in exact numbers would take too long."
    return f"{ONLY_TO_A_TOLERANCE}, since the data are not all exact fractions."


def _sought(
    problem: Problem,
    record: Record,
    claim: Certificate | None,
    seconds: float,
    recording: RecordOptions,
) -> Repair | None:
    """Gives the true verdict from the floats' last basis, checked. None if it costs too much."""

    def stopped() -> str | None:
        return recording.stop and recording.stop(len(record.events))

    found = None
    with _counting_proof_time(record), suppress(TooMuchWorkError, StoppedError):
        if has_exact_data(problem):
            budget = Budget(seconds, stopped, reserve=FINISHING_SECONDS)
            repair = repaired(problem, *record.last_basis, claim, budget)
            if fault := flaw(problem, repair.certificate, exact=True):
                _refute_if_faulty(record, f"in exact numbers {fault}")
            found = None if fault else repair
    return found


@contextmanager
def _counting_proof_time(record: Record) -> Iterator[None]:
    began = process_time()
    yield
    record.proving_seconds += process_time() - began


def _refute_if_faulty(record: Record, fault: str | None) -> None:
    if fault and record.certificate:
        record.refute(f"the verdict “{record.status}” failed its check, because {fault}")
