import json
from collections.abc import Sequence
from pathlib import Path

import click
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from sagitta.app import writing
from sagitta.app.jobs.experiments import measure_trials
from sagitta.app.jobs.pool import Pool, WorkerError, cores
from sagitta.experiments import report, tables
from sagitta.experiments.cases import Experiment


@click.command("reproduce")
@click.argument("names", metavar="[TABLE]...", nargs=-1)
@click.option("--full", is_flag=True, help="The article's sizes, in place of quick ones.")
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON for each figure.")
@click.option("--csv", "csv_path", type=Path, metavar="FILE", help="Also write the rows as CSV.")
@click.option(
    "--jobs", type=click.IntRange(1, 256), help="Processes to use. One a core by default."
)
def command(
    names: tuple[str, ...], full: bool, as_json: bool, csv_path: Path | None, jobs: int | None
) -> None:
    """Rerun the article's experiments, and show our figures beside its own.

    TABLE is powell, or a number from 4 to 11. With none, all are run.
    """
    experiments = [tables.find(name) for name in names or tables.EXPERIMENTS]
    if csv_path:
        writing.check([writing.Output(csv_path)])
    everything: list[report.ReportRow] = []
    with Pool(jobs or cores()) as pool:
        for experiment in experiments:
            rows = _rerun(experiment, full, pool)
            everything += rows
            lines = [json.dumps(row.to_dict()) for row in rows] if as_json else _text(rows)
            click.echo("\n".join(lines))
    if csv_path:
        writing.write([writing.Output(csv_path, report.to_csv(everything))])


def _rerun(experiment: Experiment, full: bool, pool: Pool) -> list[report.ReportRow]:
    """Runs one experiment's trials, with a progress bar."""
    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        trials = report.trials_of(experiment, full)
        task = bar.add_task(experiment.title, total=len(trials))
        try:
            found = measure_trials(trials, pool, lambda words, share: bar.advance(task))
        except WorkerError as error:
            raise click.ClickException(str(error)) from None
    return report.rows_of(experiment, full, found)


def _text(rows: Sequence[report.ReportRow]) -> list[str]:
    """Writes an experiment's results as a table of text."""
    records, experiment = report.shown(rows), rows[0].experiment
    grid = [list(records[0]), *([report.cell(v) for v in record.values()] for record in records)]
    widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
    body = ["  ".join(map(str.ljust, line, widths)).rstrip() for line in grid]
    notes = [f"({k}) {why}" for k, why in enumerate(report.reasons(rows), 1)]
    return [experiment.title, experiment.about, "", *body, "", report.summary(rows), *notes, ""]
