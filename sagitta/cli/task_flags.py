"""The flags that `exercise` and `assign` share."""

from collections.abc import Callable
from typing import Any

import click

from sagitta.cli.arguments import notation_flags
from sagitta.teaching.tasks.registry import STARTS, TASKS

SHOWS = "\b\nWhat each task can show, the usual one first:\n" + "\n".join(
    f"  {name}: {', '.join(dict.fromkeys([*kind.offers(''), *kind.offers(STARTS[0])]))}"
    for name, kind in TASKS.items()
)


def task_flags(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds the keywords of `spec_for`, bar the task, and those that `take_notation` takes."""
    flags: list[Callable[..., Any]] = [
        click.option("--variables", type=int, help="2 or 3."),
        click.option("--shows", help="What the problem shows, such as optimal or degenerate."),
        click.option(
            "--steps",
            "--pivots",
            "steps",
            type=int,
            help="The steps or pivots to work. For graphical and duality, the constraints.",
        ),
        click.option(
            "--phase-one",
            type=click.Choice(STARTS),
            help="For simplex: an infeasible origin, and this start.",
        ),
        click.option(
            "--options", help="For free: the article's letters. By default, rules that suit."
        ),
        notation_flags,
    ]
    for flag in reversed(flags):
        command = flag(command)
    return command
