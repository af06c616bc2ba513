import json
import sys
from decimal import Decimal
from typing import Any

import click
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from sagitta.cli.arguments import read_problem, solver_flags
from sagitta.cli.solve_command import NO_VERDICT
from sagitta.engine.method import Settings
from sagitta.engine.progress import unwatched
from sagitta.engine.race import solve_each, unit_of
from sagitta.engine.run import Run
from sagitta.engine.work import is_uneven, multiplications
from sagitta.formats.numbers import write_decimal
from sagitta.methods.registry import configure_for, with_iterations
from sagitta.model.errors import InputError
from sagitta.model.numbers import as_fraction
from sagitta.story.method import every_rule, playable, run_name
from sagitta.story.text.names import count_of

LONGEST_OBJECTIVE = 18


@click.command("compare")
@click.argument("problem")
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON for each run.")
@solver_flags
def command(problem: str, as_json: bool, relax: bool, **flags: Any) -> None:
    """Solve PROBLEM under every rule of every method. --method and --enter narrow the table."""
    model = read_problem(problem, relax=relax)
    base = configure_for(model, **flags)
    offered = with_iterations(integer=bool(model.integers))
    methods = [base.method] if flags["method"] else list(offered.values())
    if base.method.traits.by_drawing:
        raise InputError(f"the {base.method.name} method has no rules to compare")
    startless = [each for each in methods if base.has_start and not each.traits.takes_a_basis]
    methods = [each for each in methods if each not in startless] or methods
    variations = (each.settings for each in every_rule(base, methods))
    asked = [settings for settings in variations if base.enter in (None, settings.enter_rule)]
    outcomes = solve_each(model, asked, unwatched)
    runs = [run for run in outcomes if isinstance(run, Run)]
    if not runs and isinstance(outcomes[0], InputError):
        raise outcomes[0]
    refusals = {
        r.method.name: e.cause
        for r, e in zip(asked, outcomes, strict=True)
        if not isinstance(e, Run)
    } | {each.name: "it starts from no basis" for each in startless if each not in methods}
    for name, cause in refusals.items():
        click.echo(f"Note: {name} is left out: {cause}.", err=True)
    if as_json:
        for run in runs:
            name = run_name(run.retried_from or run.settings)
            click.echo(json.dumps(run.to_dict() | {"rules": name}))
    else:
        Console(width=None if sys.stdout.isatty() else 160).print(_table(runs))
    sys.exit(0 if all(run.certified for run in runs) else NO_VERDICT)


def _table(runs: list[Run]) -> Table:
    """Makes the table of runs, each under the rules that made it, even after a retry."""
    arithmetic = (runs[0].retried_from or runs[0].settings).arithmetic
    title = Text(f"{runs[0].problem.name}, in {arithmetic} arithmetic")
    table = Table("method", "add rule", "enter rule", "status", title=title, box=box.SIMPLE_HEAD)
    table.add_column(unit_of(run.settings for run in runs), justify="right")
    table.add_column("objective", justify="right")
    if counts_work := is_uneven(*runs):
        table.add_column("multiplications", justify="right")
    if any(run.retried_from for run in runs):
        table.add_column("retried")
    if any(run.guard_cause for run in runs):
        table.caption = "A rescued run was finished under the guard's rules, and counts both parts."
    for run in runs:
        settings, rulebook = run.settings, playable(run.settings.method).rulebook
        adds = (c.choices[c.value].name for c in rulebook.controls(settings) if c.key == "add")
        method, add = rulebook.signature(settings), next(adds, "")
        objective = "" if run.objective is None else str(run.objective)
        if run.objective is not None and len(objective) > LONGEST_OBJECTIVE:
            objective = f"≈ {Decimal(write_decimal(as_fraction(run.objective), 12)):g}"
        status = run.status + (", to a tolerance" if run.checked == "to a tolerance" else "")
        retry = [_retry(run.retried_from, settings)] if run.retried_from else []
        work = [f"{multiplications(run):,}"] * counts_work
        table.add_row(
            method, add, settings.enter_rule, status, count_of(run), objective, *work, *retry
        )
    return table


def _retry(failed: Settings, used: Settings) -> str:
    """Says which settings a retry changed."""
    changes = [
        f"{name} {value}"
        for name in ("options", "arithmetic", "scaling", "tolerance")
        if (value := used.value(name)) != failed.value(name)
    ]
    if failed.enter_rule != used.enter_rule:
        changes.insert(0, f"after {failed.enter_rule} failed")
    return ", ".join(changes)
