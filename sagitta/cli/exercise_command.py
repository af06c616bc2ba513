from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from sagitta.app import writing
from sagitta.app.writing import Output
from sagitta.cli.task_flags import SHOWS, task_flags
from sagitta.cli.terminal import printable
from sagitta.formats.reading import shown
from sagitta.model.errors import InputError
from sagitta.model.notation import take_notation
from sagitta.story.text.tree import plain
from sagitta.teaching import exercises as free
from sagitta.teaching.homework import signatures
from sagitta.teaching.tasks import registry

ENDINGS = (".html", ".tex")
USUAL_TASK = registry.name_of(registry.WorkingSet)


@click.command(
    "exercise", epilog=f"{SHOWS}\n  {USUAL_TASK}, without --nonnegative: {', '.join(free.KINDS)}"
)
@click.option(
    "--task",
    type=click.Choice(list(registry.TASKS)),
    default=USUAL_TASK,
    show_default=True,
    help="What the student is to do.",
)
@click.option("--seed", default=1, show_default=True, help="The same seed, the same problem.")
@click.option("--count", default=1, show_default=True, help="How many, from this seed on.")
@click.option(
    "--nonnegative", is_flag=True, help="For sagitta: with x >= 0, as in the other tasks."
)
@click.option(
    "--options", help="For sagitta: the article's five letters. By default, rules that suit."
)
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON for each exercise.")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Write sheets and their key, as .html or .tex.",
)
@click.option("--your-turn", is_flag=True, help="Make the .html file a player, to work offline.")
@task_flags
def command(
    task: str,
    seed: int,
    count: int,
    nonnegative: bool,
    options: str | None,
    as_json: bool,
    output: Path | None,
    your_turn: bool,
    **flags: Any,
) -> None:
    """Make problems that can be worked by hand, each from a seed."""
    notation, ending = take_notation(flags), output.suffix.lower() if output else ""
    if output and ending not in ENDINGS:
        raise InputError(
            f"sheets cannot be written to {shown(output.name)}",
            hint=f"Use a name that ends in {' or '.join(ENDINGS)}.",
        )
    if your_turn and ending != ".html":
        raise InputError("--your-turn writes an HTML file", hint="Add -o NAME.html.")
    made: Sequence[free.Exercise | registry.Exercise]
    if task == USUAL_TASK and not (nonnegative or flags["phase_one"]):
        given = {key: value for key, value in flags.items() if value is not None}
        made = of_free = free.make_set(seed, free.Request(options=options, **given), count)
        if output:
            _write_free(of_free, output, your_turn=your_turn)
    elif options:
        raise InputError(f"--options is only for the {USUAL_TASK} task, without --nonnegative")
    else:
        made = of_task = registry.make_set(
            seed, registry.brief_for(task, notation=notation, **flags), count
        )
        if output:
            _write(of_task, output, your_turn=your_turn)
    for exercise in made if as_json or not output else ():
        click.echo(json.dumps(exercise.to_dict()) if as_json else _in_words(exercise))


def _in_words(exercise: free.Exercise | registry.Exercise) -> str:
    if isinstance(exercise, free.Exercise):
        about = f"shows {exercise.request.shows}, rules {exercise.options}, steps {exercise.steps}"
        return f"# Exercise {exercise.seed}: {about}\n{exercise.text}"
    brief, task = exercise.brief, exercise.task
    lines = [f"Exercise {exercise.seed}: shows {brief.shows}, {task.counts} {brief.steps}"]
    lines += map(plain, filter(None, [exercise.story, task.instructions()[0]]))
    return "".join(f"# {printable(line)}\n" for line in lines) + exercise.text


def _write(exercises: Sequence[registry.Exercise], output: Path, *, your_turn: bool) -> None:
    from sagitta.teaching.homework import practice

    if your_turn:
        return _write_players(exercises, output, practice.your_turn_html)
    key, ending = output.with_stem(f"{output.stem}-key"), output.suffix.lower()
    answers = practice.keys(exercises, ending).text
    writing.write(
        [
            Output(output, practice.sheets(exercises, ending).text),
            writing.with_checksum(key, answers, signatures.is_key_to_exercises),
        ]
    )
    click.echo(printable(f"The key is in {key}"), err=True)


def _write_free(exercises: Sequence[free.Exercise], output: Path, *, your_turn: bool) -> None:
    from sagitta.teaching.exercises import sheets

    if your_turn:
        return _write_players(exercises, output, sheets.your_turn_html)
    write = sheets.sheets_tex if output.suffix.lower() == ".tex" else sheets.sheets_html
    writing.write([Output(output, write(sheets.handouts(exercises)))])


def _write_players(exercises: Sequence[Any], output: Path, html: Callable[[Any], str]) -> None:
    if not exercises[1:]:
        return writing.write([Output(output, html(exercises[0]))])
    outputs = [
        writing.with_checksum(
            output.with_stem(f"{output.stem}-{exercise.seed}"),
            html(exercise),
            signatures.is_exercise_in_a_player,
        )
        for exercise in exercises
    ]
    writing.write(outputs)
    for each in outputs:
        click.echo(printable(f"Wrote {each.path}"), err=True)
