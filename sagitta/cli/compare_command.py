from __future__ import annotations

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
from sagitta.engine import sweeps
from sagitta.engine.progress import unwatched
from sagitta.engine.run import Run
from sagitta.formats.numbers import as_fraction, write_decimal
from sagitta.methods.registry import METHODS, configure, offered
from sagitta.model.settings import Settings

LONGEST_OBJECTIVE = 18


@click.command("compare")
@click.argument("problem")
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON for each run.")
@solver_flags
def command(problem: str, as_json: bool, relax: bool, **flags: Any) -> None:
    """Solve PROBLEM under every rule of every method. --method and --enter narrow the table."""
    base = configure(**flags)
    given = click.get_current_context().get_parameter_source("method")
    methods = offered() if given is click.core.ParameterSource.DEFAULT else [base.method]
    if as_json and methods[1:]:  # scripts know a method by the name that it had first
        first_names = {each.true_name: each for each in METHODS.values()}
        methods = [first_names.get(each.name, each) for each in methods]
    variations = (each.settings for each in sweeps.every_rule(base, methods))
    asked = [settings for settings in variations if base.enter in (None, settings.enter_rule)]
    outcomes = sweeps.solve_each(read_problem(problem, relax=relax), asked, unwatched)
    runs = [run for run in outcomes if isinstance(run, Run)]
    rules = [rule for rule, run in zip(asked, outcomes, strict=True) if isinstance(run, Run)]
    refusals = {
        r.method.name: e for r, e in zip(asked, outcomes, strict=True) if not isinstance(e, Run)
    }
    for name, error in refusals.items():
        click.echo(f"Note: {name} is left out: {error.cause}.", err=True)
    if as_json:
        for settings, run in zip(rules, runs, strict=True):
            click.echo(json.dumps(run.to_dict() | {"enter": settings.enter_rule}))
    else:
        Console(width=None if sys.stdout.isatty() else 160).print(_table(rules, runs))
    sys.exit(0 if all(run.certified for run in runs) else NO_VERDICT)


def _table(rules: list[Settings], runs: list[Run]) -> Table:
    title = Text(f"{runs[0].problem.name}, in {runs[0].arithmetic} arithmetic")
    table = Table("method", "add rule", "enter rule", "status", title=title, box=box.SIMPLE_HEAD)
    table.add_column("iterations", justify="right")
    table.add_column("objective", justify="right")
    for settings, run in zip(rules, runs, strict=True):
        rulebook = settings.method.rulebook
        adds = (c.choices[c.value].name for c in rulebook.controls(settings) if c.key == "add")
        method, add = rulebook.signature(settings), next(adds, "")
        objective = "" if run.objective is None else str(run.objective)
        if run.objective is not None and len(objective) > LONGEST_OBJECTIVE:
            objective = f"≈ {Decimal(write_decimal(as_fraction(run.objective), 12)):g}"
        status = run.status + ", to a tolerance" * (run.checked == "to a tolerance")
        table.add_row(method, add, settings.enter_rule, status, str(run.iterations), objective)
    return table
