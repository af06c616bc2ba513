import json
from collections.abc import Sequence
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
from sagitta.teaching.homework import signatures
from sagitta.teaching.tasks import registry
from sagitta.teaching.tasks.registry import Exercise

ENDINGS = (".html", ".tex")
USUAL_TASK = "sagitta"


@click.command("exercise", epilog=SHOWS)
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
    "--nonnegative", is_flag=True, help="For sagitta: with x >= 0. Without, the task is free."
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
@click.option(
    "--phase-one",
    type=click.Choice(registry.STARTS),
    help="For simplex: an infeasible origin, and this start.",
)
@click.option("--options", help="For free: the article's letters. By default, rules that suit.")
@task_flags
def command(
    task: str,
    seed: int,
    count: int,
    nonnegative: bool,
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
    if task == USUAL_TASK and not (nonnegative or flags["phase_one"]):
        task = registry.FREE
    made = registry.make_set(seed, registry.spec_for(task, notation=notation, **flags), count)
    if output:
        (_write_players if your_turn else _write_sheets)(made, output)
    for exercise in made if as_json or not output else ():
        click.echo(json.dumps(exercise.to_dict()) if as_json else _in_words(exercise))


def _in_words(exercise: Exercise) -> str:
    """Writes an exercise as a problem file, with its task in comments."""
    spec, task = exercise.spec, exercise.task
    rules = f", rules {task.rules_of_key.value('options')}" if task.is_free else ""
    lines = [f"Exercise {exercise.seed}: shows {spec.shows}{rules}, {task.counts} {spec.steps}"]
    lines = [f"Exercise {exercise.seed}: {spec.shows}", spec.story] if spec.story else lines
    lines += map(plain, filter(None, [exercise.story, task.instructions()[0]]))
    problem = "" if task.hides_its_problem else exercise.text
    return "".join(f"# {printable(line)}\n" for line in lines) + problem


def _write_sheets(exercises: Sequence[Exercise], output: Path) -> None:
    """Writes the exercises' sheets to one file, and their keys to another."""
    from sagitta.teaching.homework import practice

    key, ending = output.with_stem(f"{output.stem}-key"), output.suffix.lower()
    answers = writing.with_checksum(
        key, practice.keys(exercises, ending).text, signatures.is_key_to_exercises
    )
    writing.write([Output(output, practice.sheets(exercises, ending).text), answers])
    click.echo(printable(f"The key is in {key}"), err=True)


def _write_players(exercises: Sequence[Exercise], output: Path) -> None:
    """Writes each exercise as a Your turn page."""
    from sagitta.teaching.homework.practice import your_turn_html

    if not exercises[1:]:
        return writing.write([Output(output, your_turn_html(exercises[0]))])
    outputs = [
        writing.with_checksum(
            output.with_stem(f"{output.stem}-{exercise.seed}"),
            your_turn_html(exercise),
            signatures.is_exercise_in_a_player,
        )
        for exercise in exercises
    ]
    writing.write(outputs)
    for each in outputs:
        click.echo(printable(f"Wrote {each.path}"), err=True)
