"""A measure of work for methods whose iterations are not alike."""

from sagitta.engine.run import Run
from sagitta.model.slacks import main_rows

ABOUT = (
    "An iteration through the inside solves a new system of equations, and a pivot only updates "
    "one. So multiplications are counted too, as dense matrices would need them."
)


def multiplications(run: Run) -> int:
    """Estimates a run's multiplications with dense matrices, unless it has counted them itself.

    A pivot changes every entry of its tableau. An active-set step works out every residual,
    and updates and uses factors of order n.
    """
    if (counted := getattr(run.record.account, "multiplications", None)) is not None:
        return int(counted)
    problem, traits = run.problem, run.settings.method.traits
    steps = run.iterations + len(run.feasibility_steps)
    if traits.layouts:
        rows = problem.m if traits.wide_tables else len(main_rows(problem))
        return steps * (rows + 1) * (problem.n + 1)
    return (steps + 1) * (problem.m * problem.n + 3 * problem.n**2)


def is_uneven(*runs: Run) -> bool:
    """Tells whether some of these runs' iterations are more work than a pivot."""
    return any(hasattr(run.record.account, "multiplications") for run in runs)
