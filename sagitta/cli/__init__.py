"""The command line. Each command's module is imported only when it is asked for."""

import gc
import sys
from importlib import import_module
from typing import Any

import click

from sagitta.cli.terminal import printable, spell_out_missing_signs
from sagitta.model.errors import InputError, IntegerVariablesError

COMMANDS = (
    "app",
    "site",
    "preview",
    "list",
    "solve",
    "compare",
    "corners",
    "what-if",
    "export",
    "exercise",
    "assign",
    "mark",
    "check-model",
    "check-lessons",
    "reproduce",
)
BAD_INPUT = 2


class _Commands(click.Group):
    """The group of commands, each imported only when it is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        return import_module(f"sagitta.cli.{cmd_name.replace('-', '_')}_command").command

    def invoke(self, ctx: click.Context) -> Any:
        """Runs the command, and prints bad input as an error with no traceback."""
        try:
            return super().invoke(ctx)
        except InputError as error:
            complain(error)
        except OSError as error:
            if not error.filename:
                raise
            complain(InputError(f"cannot use {printable(str(error.filename))}: {error.strerror}"))
        ctx.exit(BAD_INPUT)


def complain(error: InputError) -> None:
    """Prints an error on standard error."""
    if isinstance(error, IntegerVariablesError):
        error.hint = "Add --relax to use its relaxation."
    click.echo(f"Error: {error}", err=True)


@click.group(cls=_Commands, invoke_without_command=True)
@click.version_option(package_name="sagitta-lp")
@click.pass_context
def main(ctx: click.Context) -> None:
    """Linear programming, step by step. With no command, starts the app."""
    spell_out_missing_signs()
    sys.set_int_max_str_digits(0)  # exact answers can be longer than Python prints by default
    # A run's frames are millions of small lists with no cycles, which the usual 700 has the
    # collector look through for a seventh of the time.
    gc.set_threshold(50_000)
    if ctx.invoked_subcommand is None:
        ctx.invoke(import_module("sagitta.cli.app_command").command)
