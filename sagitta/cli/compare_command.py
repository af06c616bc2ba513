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
from sagitta.methods.registry import METHODS, configure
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
    one_method = given is not click.core.ParameterSource.DEFAULT
    rules = [
        settings
        for settings, *_ in sweeps.every_rule(base, METHODS.values())
        if (settings.method == base.method or not one_method)
        and base.enter in (None, settings.enter_rule)
    ]
    runs = sweeps.solve_each(read_problem(problem, relax=relax), rules, unwatched)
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
