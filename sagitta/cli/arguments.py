"""The arguments and flags that several commands share."""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from sagitta import api, catalogue
from sagitta.methods.registry import METHODS
from sagitta.model import letters, limits, settings
from sagitta.model.errors import InputError, IntegerVariablesError
from sagitta.model.problem import Problem


def _one_of(name: str, values: tuple[str, ...], help: str) -> Callable[..., Any]:
    return click.option(
        f"--{name}", type=click.Choice(values), default=values[0], show_default=True, help=help
    )


_ENTER_RULES = dict.fromkeys(rule for method in METHODS.values() for rule in method.enter_rules)
_FLAGS = (
    _one_of("method", tuple(METHODS), "The method."),
    click.option(
        "--options", default=letters.DEFAULT, show_default=True, help="The article's letters."
    ),
    click.option(
        "--enter",
        metavar="RULE",
        help=f"One of {', '.join(_ENTER_RULES)}.",
    ),
    _one_of("arithmetic", settings.ARITHMETICS, "auto is exact where that is quick."),
    _one_of("point", settings.POINTS, "Which point on the working constraints is x."),
    _one_of("ties", settings.TIES, "Which constraints leave on a tie in the ratio test."),
    _one_of("drop", settings.DROPS, "RelSag's drop rule."),
    click.option("--guard/--no-guard", default=True, help="Escape a cycle, or stop at it."),
    click.option("--limit", default=settings.DEFAULT_LIMIT, help="The most iterations to take."),
    click.option("--tolerance", type=float, help="The relative size at which a float is 0."),
    _one_of("ordering", settings.ORDERINGS, "The ordering for sparse arithmetic."),
    _one_of("scaling", settings.SCALINGS, "The scaling for floats."),
    click.option("--relax", is_flag=True, help="Read an integer model as its relaxation."),
)


def solver_flags(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds `relax`, and one keyword for each flag of `configure`."""
    for flag in reversed(_FLAGS):
        command = flag(command)
    return command


def read_problem(argument: str, *, relax: bool) -> Problem:
    """A catalogue name, a file, `-` for standard input, or typed text."""
    if catalogue.is_name(argument):
        return catalogue.load(argument)
    from sagitta import formats

    try:
        if argument == "-":
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
            reading = formats.read_bytes(data, argument, relax=relax)
        elif _is_a_path(argument):
            reading = formats.read_bytes(api.file_bytes(Path(argument)), argument, relax=relax)
        elif any(sign in argument for sign in " =<>≤≥\n"):
            reading = formats.read_text(argument, relax=relax)
        else:
            return catalogue.load(argument)
    except IntegerVariablesError as error:
        error.hint = "Add --relax to solve the relaxation."
        raise
    for note in reading.notes:
        click.echo(f"Note: {note}", err=True)
    if reading.undeclared_free:
        names = ", ".join(reading.undeclared_free[:10])
        click.echo(
            f"Note: no lower bound is given for {names}: free, so may be negative.", err=True
        )
    return reading.problem


def write_file(path: Path, content: str | bytes) -> None:
    try:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _is_a_path(argument: str) -> bool:
    if any(sign in argument for sign in "=<>≤≥\n"):
        return len(argument) < 255 and Path(argument).exists()
    return Path(argument).suffix[1:2].isalpha() or "/" in argument or Path(argument[:255]).exists()
