"""The arguments and flags that several commands share."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from sagitta import api, catalogue
from sagitta.engine.method import DEFAULT_LIMIT
from sagitta.engine.run import Run
from sagitta.methods.registry import METHODS, configure, methods_for, own_flags
from sagitta.model import limits, settings
from sagitta.model.errors import InputError, escaped
from sagitta.model.notation import BOOKS, PLAIN, SWITCHES
from sagitta.model.problem import Problem

STANDARD_INPUT = 0
book_for_slacks = click.option(
    "--book", type=click.Choice(list(BOOKS)), default=PLAIN, help="Whose names for slacks."
)


def _one_of(name: str, values: tuple[str, ...], help: str) -> Callable[..., Any]:
    """Makes a flag that takes one of these values, the first by default."""
    return click.option(
        f"--{name}", type=click.Choice(values), default=values[0], show_default=True, help=help
    )


def reading_flags(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds `relax`, and --sheet, which `read_problem` finds in the command's context."""
    relax = click.option("--relax", is_flag=True, help="Read an integer model as its relaxation.")
    sheet = click.option(
        "--sheet",
        metavar="NAME",
        expose_value=False,
        callback=lambda context, _, name: context.meta.update(sheet=name),
        help="In a workbook with several models, the sheet to read.",
    )
    return relax(sheet(command))


def _own_flag(name: str, values: tuple[str, ...], help: str) -> Callable[..., Any]:
    """Makes the flag for one of a method's own options."""
    if values:
        return _one_of(name.replace("_", "-"), values, help)
    usual = {k: v for each in configure().records for k, v in each.flags().items()}[name]
    flag = f"--{name.replace('_', '-')}"
    return click.option(flag, default=usual, show_default=bool(usual), help=help)


_ENTER_RULES = dict.fromkeys(rule for method in METHODS.values() for rule in method.enter_rules)
_TIE_RULES = dict.fromkeys(rule for method in METHODS.values() for rule in method.tie_rules)
_FLAGS: tuple[Callable[..., Any], ...] = (
    click.option(
        "--method",
        type=click.Choice(list(METHODS)),
        help="The method. By default Sagitta, or for an integer model branch and bound.",
    ),
    *(_own_flag(name, *about) for name, about in own_flags().items()),
    click.option(
        "--enter",
        metavar="RULE",
        help=f"One of {', '.join(_ENTER_RULES)}, or a formula such as =gain*step.",
    ),
    click.option("--rule-seed", default=1, help="The seed of the rule random."),
    _one_of("ties", tuple(_TIE_RULES), "What settles a tie in the ratio test."),
    click.option("--start", metavar="J,K", help="The constraints that are working at the start."),
    click.option("--basis", metavar="X,S", help="The same by basic variables, as in x1,s2,s3."),
    click.option("--guard/--no-guard", default=True, help="Escape a cycle, or stop at it."),
    click.option("--limit", default=DEFAULT_LIMIT, help="The most iterations to take."),
    _one_of("arithmetic", settings.ARITHMETICS, "auto is exact where that is quick."),
    click.option("--tolerance", type=float, help="The relative size at which a float is 0."),
    _one_of("ordering", settings.ORDERINGS, "The ordering for sparse arithmetic."),
    _one_of("scaling", settings.SCALINGS, "The scaling for floats."),
    reading_flags,
)


def solver_flags(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds `relax`, and one keyword for each flag of `configure`."""
    for flag in reversed(_FLAGS):
        command = flag(command)
    return command


def notation_flags(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds the keywords that `take_notation` takes."""
    flags = [
        click.option(
            "--book", type=click.Choice(list(BOOKS)), help="Whose layout, signs and names."
        ),
        *(
            click.option(
                f"--{key.replace('_', '-')}",
                type=click.Choice(list(switch.values)),
                metavar="BOOK" if len(switch.values) > 3 else None,
                help=f"{switch.label}, if not as in the book.",
            )
            for key, switch in SWITCHES.items()
        ),
        click.option("--tableau", is_flag=True, help="Short for --layout tableau."),
        click.option("--decimals", is_flag=True, help="Show decimals in place of fractions."),
    ]
    for flag in reversed(flags):
        command = flag(command)
    return command


def note_other_methods_flags(runs: Sequence[Run]) -> None:
    """Prints a note for each flag that was given, and that none of the runs' methods has."""
    methods, source = [run.settings.method for run in runs], click.get_current_context()
    for name in own_flags():
        is_given = source.get_parameter_source(name) is click.core.ParameterSource.COMMANDLINE
        if is_given and not any(name in method.options.offered() for method in methods):
            flag = name.replace("_", "-")
            click.echo(f"Note: --{flag} has no effect with --method {methods[0].name}.", err=True)


def remind_of_the_books_start(run: Run) -> None:
    """Prints a note if the book's own phase 1 was not asked for: a book changes no pivot."""
    book, settings = BOOKS[run.notation.book], run.settings
    source = click.get_current_context().get_parameter_source("phase_one")
    if source is click.core.ParameterSource.DEFAULT and book.phase_one not in (
        "",
        settings.value("phase_one"),
    ):
        from sagitta.story.detail import detail_of

        if settings.method.traits.walks_vertices and detail_of(run, 0).before.phase == "phase-1":
            click.echo(
                f"Note: to start as {book.title} does, add --phase-one {book.phase_one}.", err=True
            )


def read_problem(argument: str, *, relax: bool) -> Problem:
    """Reads a problem from a catalogue name, a file, `-` for standard input, or typed text."""
    sheet = click.get_current_context().meta.get("sheet")
    is_file = not catalogue.is_name(argument) and (argument == "-" or _is_a_path(argument))
    if sheet is not None and not is_file:
        raise InputError("--sheet is for a workbook", hint="Give the name of an .xlsx file.")
    if catalogue.is_name(argument):
        problem = catalogue.load(argument)
    elif is_file:
        from sagitta import formats

        data = (
            sys.stdin.buffer.read(limits.FILE_BYTES + 1)
            if argument == "-"
            else api.file_bytes(Path(argument))
        )
        problem = formats.read_bytes(data, argument, sheet=sheet).noted_problem
    elif any(sign in argument for sign in " =<>≤≥\n"):
        from sagitta import formats

        problem = formats.read_text(argument).noted_problem
    else:
        problem = catalogue.load(argument)
    problem = problem.relaxed() if relax else problem
    for note in problem.notes:
        click.echo(f"Note: {escaped(note)}", err=True)
    return problem


def inputs_named(argument: str) -> list[Path | int]:
    """Lists the file that an argument may stand for, which no output may replace."""
    if argument == "-":
        return [STANDARD_INPUT]
    return [] if catalogue.is_name(argument) else [Path(argument)]


def read_file(path: Path, most: int = 50_000_000) -> bytes:
    """Reads at most one byte more than `most`, by which a caller knows that it is too long."""
    try:
        with path.open("rb") as file:
            return file.read(most + 1)
    except OSError as error:
        raise InputError(f"the file cannot be read: {error.strerror}") from None


def _is_a_path(argument: str) -> bool:
    """Tells whether an argument names a file, and is not a typed problem."""
    if any(sign in argument for sign in "=<>≤≥\n"):
        return len(argument) < 255 and Path(argument).exists()
    return Path(argument).suffix[1:2].isalpha() or "/" in argument or Path(argument[:255]).exists()


def welcome_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds --method and --book, for what a visitor starts with."""
    for flag, values in (("book", BOOKS), ("method", methods_for(integer=False))):
        help = f"The {flag} for a visitor whose address names nothing."
        command = click.option(f"--{flag}", type=click.Choice(list(values)), help=help)(command)
    return command
