from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import click

from sagitta.cli.arguments import make_folder, read_file, write_file
from sagitta.cli.task_flags import SHOWS, task_flags
from sagitta.cli.terminal import printable
from sagitta.model.errors import InputError
from sagitta.model.notation import take_notation
from sagitta.teaching.homework import files, roster
from sagitta.teaching.homework.assignment import Assignment, assign, read_assignment
from sagitta.teaching.tasks.registry import TASKS, brief_for


@click.command("assign", epilog=SHOWS)
@click.argument("source", metavar="ROSTER")
@click.option(
    "--task", type=click.Choice(list(TASKS)), required=True, help="What students are to do."
)
@click.option("--seed", default=1, show_default=True, help="Another seed gives other problems.")
@click.option("--title", default="", help="Such as “Homework 3”. By default, the task's name.")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="DIR",
    required=True,
    help="The folder to write.",
)
@task_flags
def command(source: str, task: str, seed: int, title: str, output: Path, **flags: Any) -> None:
    """Give each student a problem of their own, of the same difficulty.

    ROSTER is a CSV from Moodle or Canvas, or a file with one name a line, or - for standard input.
    """
    notation = take_notation(flags)
    brief = brief_for(task, notation=notation, **flags)
    try:
        data = (
            sys.stdin.buffer.read(roster.MOST_BYTES + 1)
            if source == "-"
            else read_file(Path(source), roster.MOST_BYTES)
        )
        students = roster.read_roster(data)
    except InputError as error:
        error.source = source
        raise
    assignment = assign(students, brief, seed, title)
    _refuse_to_spoil(output, assignment)
    for name, text in files.of_assignment(assignment):
        make_folder((output / name).parent)
        write_file(output / name, text)
    for note in students.notes:
        click.echo(printable(f"Note: {note}"), err=True)
    count, folder = len(assignment.papers), output / "students"
    click.echo(f"{count} problem{'s' * (count != 1)}. Give each student their files from {folder}.")
    click.echo(f"Keep {output / 'teacher'} to yourself: it has the keys, and marking needs it.")


def _refuse_to_spoil(folder: Path, assignment: Assignment) -> None:
    """Work that has been handed out must stay markable. More students may join it."""
    hint = "Name another folder."
    if (folder / files.TEACHERS_FILE).is_file():
        earlier = read_assignment(read_file(folder / files.TEACHERS_FILE))
        if not {paper.code for paper in earlier.papers} <= {
            paper.code for paper in assignment.papers
        }:
            raise InputError(
                f"{folder} holds an assignment whose hand-ins could then not all be marked",
                hint=f"{hint} To add students, keep the flags, and put them last in the roster.",
            )
    elif any((folder / name).exists() for name in ("students", "teacher")):
        raise InputError(
            f"{folder} has a students or teacher folder that is no assignment's", hint=hint
        )
