from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path

import click

from sagitta.cli.arguments import write_file
from sagitta.formats.reading import shown
from sagitta.model.errors import InputError
from sagitta.teaching.exercises import KINDS, Exercise, Request, make_set

ENDINGS = (".html", ".tex")


@click.command("exercise")
@click.option("--seed", default=1, show_default=True, help="The same seed, the same problem.")
@click.option("--variables", default=2, show_default=True, help="2 or 3.")
@click.option(
    "--shows",
    type=click.Choice(tuple(KINDS)),
    default="optimal",
    show_default=True,
    help="What the run shows.",
)
@click.option("--steps", type=int, help="The number of steps to work. By default, a few.")
@click.option("--options", help="The article's five letters. By default, rules that suit.")
@click.option("--count", default=1, show_default=True, help="How many, from this seed on.")
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON for each exercise.")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Write sheets and an answer key, as .html or .tex.",
)
@click.option("--your-turn", is_flag=True, help="Make the .html file a player, to work offline.")
def command(
    seed: int,
    variables: int,
    shows: str,
    steps: int | None,
    options: str | None,
    count: int,
    as_json: bool,
    output: Path | None,
    your_turn: bool,
) -> None:
    """Make problems that can be worked by hand, each from a seed."""
    request = Request(variables, shows, steps, options)
    ending = output.suffix.lower() if output else ""
    if output and ending not in ENDINGS:
        raise InputError(
            f"sheets cannot be written to {shown(output.name)}",
            hint=f"Use a name that ends in {' or '.join(ENDINGS)}.",
        )
    if your_turn and ending != ".html":
        raise InputError("--your-turn writes an HTML file", hint="Add -o NAME.html.")
    exercises = make_set(seed, request, count)
    if output:
        _write(exercises, output, your_turn=your_turn)
    for exercise in exercises:
        if as_json:
            click.echo(json.dumps(exercise.to_dict()))
        elif not output:
            about = f"shows {shows}, rules {exercise.options}, steps {exercise.steps}"
            click.echo(f"# Exercise {exercise.seed}: {about}\n{exercise.text}")


def _write(exercises: Sequence[Exercise], output: Path, *, your_turn: bool) -> None:
    from sagitta.teaching.exercises import sheets

    if not your_turn:
        write = sheets.sheets_tex if output.suffix.lower() == ".tex" else sheets.sheets_html
        write_file(output, write(sheets.handouts(exercises)))
        return
    for exercise in exercises:
        path = output.with_stem(f"{output.stem}-{exercise.seed}") if exercises[1:] else output
        write_file(path, sheets.your_turn_html(exercise))
        if path != output:
            click.echo(f"Wrote {path}", err=True)
