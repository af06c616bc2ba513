"""One trial, solved and timed."""

from functools import cache
from time import process_time

from sagitta import catalogue
from sagitta.engine.run import Run
from sagitta.engine.solver import solve_problem
from sagitta.experiments.cases import Outcome, Trial
from sagitta.methods.registry import configure


def measure(trial: Trial) -> Outcome:
    """Runs a trial, and measures its iterations, time and accuracy."""
    problem, settings = catalogue.load(trial.problem), configure(**trial.settings)
    _warm_up(settings.method.name, settings.arithmetic)
    start = process_time()
    run = solve_problem(problem, settings)
    seconds = process_time() - start - run.record.proving_seconds
    if run.rule_failed:  # the tables are about what floats can do under a rule
        return Outcome(
            "numerical-failure", run.iterations, seconds, run.arithmetic, None, None, None
        )
    return Outcome(run.status, run.iterations, seconds, run.arithmetic, *_accuracy(run))


@cache
def _warm_up(method: str, arithmetic: str) -> None:
    """Keeps imports and compilation out of the times."""
    for name in ("km03", "shrink-3d", "andrus:n=3"):
        solve_problem(catalogue.load(name), configure(method, arithmetic=arithmetic))


def _accuracy(run: Run) -> tuple[float | None, float | None, float | None]:
    """Gives the optimum, the least residual and the least multiplier."""
    if run.objective is None or run.certificate is None:
        return None, None, None
    x, rows = run.certificate.x, run.problem.constraints
    residual = min(float(row.sign * (row.left_side(x) - row.rhs)) for row in rows)
    multiplier = min((float(y) for y in run.certificate.weights if y), default=0.0)
    return float(run.objective), residual, multiplier
