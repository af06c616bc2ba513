"""The flags that `exercise` and `assign` share."""

from collections.abc import Callable
from textwrap import fill
from typing import Any

import click

from sagitta.cli.arguments import notation_flags
from sagitta.teaching.tasks.registry import STARTS, TASKS

SHOWS = "\b\nWhat each task can show, the usual one first:\n" + "\n".join(
    fill(
        f"  {name}: {', '.join(dict.fromkeys([*kind.offers(''), *kind.offers(STARTS[0])]))}",
        76,
        subsequent_indent="    ",
    )
    for name, kind in TASKS.items()
)


def task_flags(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds what shapes a generated problem, and the keywords that `take_notation` takes."""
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
        notation_flags,
    ]
    for flag in reversed(flags):
        command = flag(command)
    return command
