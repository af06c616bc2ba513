"""The article's tables as work for a pool."""

from collections.abc import Sequence
from functools import partial

from sagitta.app.jobs.pool import Pool, cores
from sagitta.app.jobs.queue import JobRequest, Queue
from sagitta.engine.progress import Progress
from sagitta.experiments.cases import Experiment, Outcome, Trial
from sagitta.experiments.measuring import measure
from sagitta.experiments.report import trials_of

# A table takes every core, so one at full sizes runs at a time, beside one at quick sizes.
_QUEUES = {True: Queue(1), False: Queue(1)}


def measure_trials(trials: Sequence[Trial], pool: Pool, progress: Progress) -> list[Outcome]:
    found: dict[int, Outcome] = {}
    for index, outcome in pool.each(measure, trials):
        found[index] = outcome
        progress(f"{len(found):,} of {len(trials):,} runs", len(found) / len(trials))
    return [found[index] for index in range(len(trials))]


def table_task(experiment: Experiment, full: bool) -> JobRequest:
    """Gives the job that reruns a table. A class shares it, and does not run it thirty times."""
    return JobRequest(
        ("table", experiment.name, full),
        partial(measure_trials, trials_of(experiment, full)),
        queue=_QUEUES[full],
        workers=cores(),
        timed=False,
        winds_up=False,
        shared=True,
    )
