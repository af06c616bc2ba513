import json
import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import click

from sagitta.cli import BAD_INPUT, complain
from sagitta.cli.arguments import (
    notation_flags,
    note_other_methods_flags,
    read_problem,
    remind_of_the_books_start,
    solver_flags,
)
from sagitta.cli.terminal import printable
from sagitta.cli.time_limit import TimeLimit
from sagitta.engine.record import RecordOptions
from sagitta.engine.run import Run
from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure, configure_for
from sagitta.model.errors import InputError
from sagitta.model.notation import take_notation

NO_VERDICT = 1
SHOWN_VARIABLES = 30
_CHECKED = {"exactly": ", certificate checked", "to a tolerance": ", only to a tolerance", None: ""}


@click.command("solve")
@click.argument("problems", metavar="PROBLEM...", nargs=-1, required=True)
@click.option("--steps", is_flag=True, help="Tell every step in words.")
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON for each problem.")
@click.option("--seconds", type=click.FloatRange(0), help="A time budget for each problem.")
@solver_flags
@notation_flags
def command(
    problems: tuple[str, ...],
    steps: bool,
    as_json: bool,
    seconds: float | None,
    relax: bool,
    **flags: Any,
) -> None:
    """Solve each PROBLEM: a catalogue name, a family such as powell:m=7, a file, or - for stdin."""
    notation = take_notation(flags)
    if flags["method"]:
        configure(**flags)  # a slip in the rules is told once, and not for each problem
    worst = 0
    for argument in problems:
        try:
            run = replace(_solved(argument, flags, TimeLimit(seconds), relax), notation=notation)
        except InputError as error:
            complain(error)
            worst = BAD_INPUT
            continue
        note_other_methods_flags([run])
        if as_json:
            click.echo(json.dumps(run.to_dict()))
        else:
            if steps or run.settings.value("report") == "steps":
                _print_steps(run, TimeLimit(seconds))
            for line in _result(run):
                click.echo(printable(line))
        worst = max(worst, 0 if run.certified else NO_VERDICT)
    sys.exit(worst)


def _solved(argument: str, flags: dict[str, Any], budget: TimeLimit, relax: bool) -> Run:
    """Reads and solves a problem within the time limit."""
    with budget.spent_on("the problem was read"):
        problem = read_problem(argument, relax=relax)
    with budget.spent_on("the verdict was checked"):
        return solve_problem(
            problem, configure_for(problem, **flags), RecordOptions(stop=budget.stop)
        )


def _print_steps(run: Run, budget: TimeLimit) -> None:
    """Prints a run's steps, or a note if time runs out first."""
    from sagitta.story.text.transcript import transcript

    try:
        with budget.spent_on("the steps were told"):
            for line in transcript(run):
                click.echo(printable(line))
            remind_of_the_books_start(run)
    except InputError as error:
        click.echo(f"Note: {error}", err=True)


def _result(run: Run) -> Iterator[str]:
    """Yields the lines that give a run's verdict and solution."""
    checked = _CHECKED[run.checked]
    yield f"{run.problem.name}: {run.status} after {run.count_in_words} ({run.arithmetic}{checked})"
    if run.objective is not None:
        yield f"  objective = {_number(run.objective)}"
    values = list((run.x or {}).items())
    yield from (f"  {name} = {_number(value)}" for name, value in values[:SHOWN_VARIABLES])
    if len(values) > SHOWN_VARIABLES:
        yield f"  and {len(values) - SHOWN_VARIABLES:,} more variables, which --json prints"
    if proof := run.certificate:
        if proof.ray:
            yield f"  ray = ({', '.join(map(str, proof.ray))})"
        elif proof.status == "infeasible" and proof.weights:
            numbers = (str(j) for j, weight in enumerate(proof.weights, 1) if weight)
            yield f"  constraints that contradict each other: {', '.join(numbers)}"
    # The reader's notes have gone to standard error.
    yield from (f"  {note}" for note in run.notes if note not in run.problem.notes)


def _number(value: Any) -> str:
    """Writes a number, with its decimal value beside a fraction."""
    if isinstance(value, float):
        return f"{value + 0.0:.12g}"
    in_range = sys.float_info.min < abs(value) < sys.float_info.max
    if getattr(value, "denominator", 0) == 1 or not in_range:
        return str(value)
    return f"{value} ≈ {float(value):.8g}"
