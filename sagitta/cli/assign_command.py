import sys
from pathlib import Path
from typing import Any

import click

from sagitta.app import writing
from sagitta.cli.arguments import STANDARD_INPUT, read_file
from sagitta.cli.task_flags import SHOWS, task_flags
from sagitta.cli.terminal import printable
from sagitta.model.errors import InputError
from sagitta.model.notation import take_notation
from sagitta.teaching.homework import files, roster
from sagitta.teaching.homework.assignment import Assignment, assign, read_assignment
from sagitta.teaching.homework.signatures import TEACHERS_FILE
from sagitta.teaching.tasks.registry import TASKS, spec_for

FOLDERS = ("students", "teacher")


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
    spec = spec_for(task, notation=notation, **flags)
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
    earlier = _assignment_in(output)
    if earlier:
        students = students.as_known_in([paper.student for paper in earlier.papers])
    assignment = assign(students, spec, seed, title)
    before = _files_before(earlier, assignment, output)
    outputs = [
        writing.with_checksum(output / name, text, writing.known(name in before))
        for name, text in files.of_assignment(assignment)
    ]
    inputs = [STANDARD_INPUT if source == "-" else Path(source)]
    writing.write(outputs, inputs, folders=[output / name for name in FOLDERS])
    for note in students.notes:
        click.echo(printable(f"Note: {note}"), err=True)
    count, (given, kept) = len(assignment.papers), (output / name for name in FOLDERS)
    problems = "1 problem" if count == 1 else f"{count} problems"
    click.echo(printable(f"{problems}. Give each student their files from {given}."))
    click.echo(printable(f"Keep {kept} to yourself: it has the keys, and marking needs it."))


def _assignment_in(folder: Path) -> Assignment | None:
    """Reads the assignment that a folder already holds, if any."""
    if (path := folder / TEACHERS_FILE).is_file():
        try:
            return read_assignment(read_file(path))
        except InputError as error:
            error.source, error.hint = str(path), "Name another folder."
            raise
    if any(any((folder / name).glob("[!.]*")) for name in FOLDERS):
        raise InputError(
            f"{folder} has a students or teacher folder that is no assignment's",
            hint="Name another folder.",
        )
    return None


def _files_before(earlier: Assignment | None, assignment: Assignment, folder: Path) -> set[str]:
    """Names an earlier assignment's files, once it is sure that its work stays markable."""
    if earlier is None:
        return set()
    if not {paper.code for paper in earlier.papers} <= {paper.code for paper in assignment.papers}:
        raise InputError(
            f"{folder} holds an assignment whose hand-ins could then not all be marked",
            hint="Name another folder. "
            "To add students, keep the flags, and put them last in the roster.",
        )
    return files.names_of(earlier)
