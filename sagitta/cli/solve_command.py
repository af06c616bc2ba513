from __future__ import annotations

import json
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from typing import Any

import click

from sagitta.cli import BAD_INPUT, complain
from sagitta.cli.arguments import read_problem, solver_flags
from sagitta.engine.record import Watch
from sagitta.engine.run import Run
from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure
from sagitta.model.errors import InputError

NO_VERDICT = 1
SHOWN_VARIABLES = 30


@click.command("solve")
@click.argument("problems", metavar="PROBLEM...", nargs=-1, required=True)
@click.option("--steps", is_flag=True, help="Tell every step in words.")
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON for each problem.")
@click.option("--seconds", type=click.FloatRange(0), help="A time budget for each problem.")
@solver_flags
def command(
    problems: tuple[str, ...],
    steps: bool,
    as_json: bool,
    seconds: float | None,
    relax: bool,
    **flags: Any,
) -> None:
    """Solve each PROBLEM: a catalogue name, a family such as powell:m=7, a file, or - for stdin."""
    settings, worst = configure(**flags), 0
    for argument in problems:
        try:
            problem = read_problem(argument, relax=relax)
            with _watch(seconds) as watch:
                run = solve_problem(problem, settings, watch)
        except InputError as error:
            complain(error)
            worst = BAD_INPUT
            continue
        if as_json:
            click.echo(json.dumps(run.to_dict()))
        else:
            if steps or settings.report == "steps":
                from sagitta.story.transcript import transcript

                for line in transcript(run):
                    click.echo(_printable(line))
            for line in _result(run):
                click.echo(_printable(line))
        worst = max(worst, 0 if run.certified else NO_VERDICT)
    sys.exit(worst)


@contextmanager
def _watch(seconds: float | None) -> Iterator[Watch]:
    """Shows progress on a terminal. The first Ctrl-C ends the run and keeps its steps."""
    began = shown = monotonic()
    interrupted, terminal = False, sys.stderr.isatty()

    def interrupt(*_: object) -> None:
        nonlocal interrupted
        interrupted = True
        signal.signal(signal.SIGINT, previous)

    def stop(events: int) -> str | None:
        nonlocal shown
        now = monotonic()
        if terminal and now - shown > 0.5:
            shown = now
            click.echo(f"\r{events:,} steps. Ctrl-C stops and keeps them.", err=True, nl=False)
        if seconds is not None and now - began > seconds:
            return f"the time budget of {seconds:g} seconds ran out"
        return "it was cancelled" if interrupted else None

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield Watch(stop=stop)
    finally:
        signal.signal(signal.SIGINT, previous)
        if shown > began:
            click.echo(err=True)


def _result(run: Run) -> Iterator[str]:
    count = f"{run.iterations:,} iteration{'s' * (run.iterations != 1)}"
    checked = ", certificate checked" if run.certified else ""
    yield f"{run.problem.name}: {run.status} after {count} ({run.arithmetic}{checked})"
    if run.objective is not None:
        yield f"  objective = {_number(run.objective)}"
    values = list((run.x or {}).items())
    yield from (f"  {name} = {_number(value)}" for name, value in values[:SHOWN_VARIABLES])
    if len(values) > SHOWN_VARIABLES:
        yield f"  and {len(values) - SHOWN_VARIABLES:,} more variables, which --json prints"
    if proof := run.certificate:
        if proof.ray:
            yield f"  ray = ({', '.join(map(str, proof.ray))})"
        elif proof.status == "infeasible":
            numbers = (str(j) for j, weight in enumerate(proof.weights, 1) if weight)
            yield f"  constraints that contradict each other: {', '.join(numbers)}"
    yield from (f"  {note}" for note in run.notes)


def _number(value: Any) -> str:
    if isinstance(value, float):
        return f"{value + 0.0:.12g}"
    if getattr(value, "denominator", 0) == 1 or abs(value) > sys.float_info.max:
        return str(value)
    return f"{value} ≈ {float(value):.8g}"


def _printable(line: str) -> str:
    """A name from a file must not be able to steer the terminal."""
    return "".join(sign if sign.isprintable() else "?" for sign in line)
