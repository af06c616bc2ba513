import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from sagitta import formats
from sagitta.app import writing
from sagitta.cli.arguments import (
    STANDARD_INPUT,
    inputs_named,
    read_file,
    read_problem,
    solver_flags,
)
from sagitta.cli.task_flags import SHOWS, task_flags
from sagitta.cli.terminal import printable
from sagitta.methods.registry import configure
from sagitta.model.errors import InputError
from sagitta.model.notation import notation_of, take_notation
from sagitta.teaching.homework import files, roster
from sagitta.teaching.homework.assignment import Assignment, read_assignment
from sagitta.teaching.homework.parts import Homework, HomeworkPart, homework_from
from sagitta.teaching.homework.record import written_mark
from sagitta.teaching.homework.setting import assign
from sagitta.teaching.homework.signatures import TEACHERS_FILE
from sagitta.teaching.lessons.course import open_file
from sagitta.teaching.tasks.registry import TASKS, own_spec, read_point, spec_for
from sagitta.teaching.tasks.task import HOMEWORK_BOOK

FOLDERS = ("students", "teacher")


@click.command("assign", epilog=SHOWS)
@click.argument("source", metavar="ROSTER")
@click.option("--task", type=click.Choice(list(TASKS)), help="What students are to do.")
@click.option(
    "--problem", help="Your own: a file, a name or typed text. Without, each gets a new one."
)
@click.option(
    "--from",
    "sheet",
    type=click.Path(path_type=Path),
    metavar="SHEET.md",
    help="In place of --task: a lesson, whose tasks become the parts.",
)
@click.option("--variants", is_flag=True, help="Give each student other numbers in your problems.")
@click.option("--story", default="", help="Your words above the task, or a file that holds them.")
@click.option("--at", metavar="POINT", help="For slackness: the point to test, as in 4,1/2.")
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
@solver_flags
def command(source: str, seed: int, title: str, output: Path, variants: bool, **flags: Any) -> None:
    """Set homework: a problem of their own for each student, or yours.

    ROSTER is a CSV from Moodle or Canvas, or a file with one name a line, or - for standard input.
    The rules and the start are for a problem of your own.
    """
    context = click.get_current_context()
    given = {
        name: value
        for name, value in flags.items()
        if context.get_parameter_source(name) is not click.core.ParameterSource.DEFAULT
    }
    inputs = [STANDARD_INPUT if source == "-" else Path(source)]
    inputs += [
        each
        for key in ("problem", "sheet", "story")
        if key in given
        for each in inputs_named(str(given[key]))
    ]
    earlier = _assignment_in(output)
    homework = _from_a_sheet(given) if "sheet" in given else _from_flags(given, earlier)
    homework = replace(homework, title=title or homework.title)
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
    if earlier:
        students = students.as_known_in([paper.student for paper in earlier.papers])
    assignment = assign(students, homework, seed, variants)
    before = _files_before(earlier, assignment, output)
    outputs = [
        writing.with_checksum(output / name, text, writing.known(name in before))
        for name, text in files.of_assignment(assignment)
    ]
    writing.write(outputs, inputs, folders=[output / name for name in FOLDERS])
    for note in (*students.notes, *assignment.notes):
        click.echo(printable(f"Note: {note}"), err=True)
    count, (each_own, kept) = len(assignment.papers), (output / name for name in FOLDERS)
    papers = "1 paper" if count == 1 else f"{count} papers"
    whole = output / files.CLASS_FILE
    click.echo(
        printable(f"{papers}. Give the class {whole}, or each student their files from {each_own}.")
    )
    first = assignment.papers[0]
    if first.exercises[1:]:
        worths = " + ".join(written_mark(each.worth) for each in first.exercises)
        click.echo(f"The parts are worth {worths} = {written_mark(first.out_of)} marks.")
    click.echo(printable(f"Keep {kept} to yourself: it has the keys, and marking needs it."))


def _refuse(flags: Iterable[str], why: str, hint: str) -> None:
    """Refuses any of these flags."""
    for name in sorted(flags):
        raise InputError(f"--{name.replace('_', '-')} {why}", hint=hint)


def _from_a_sheet(given: dict[str, Any]) -> Homework:
    _refuse(given.keys() - {"sheet"}, "cannot go with --from", "Say it in the sheet's task block.")
    return homework_from(open_file(given["sheet"]))


def _from_flags(given: dict[str, Any], earlier: Assignment | None) -> Homework:
    """Makes a homework of one part. An earlier one in the folder keeps its notation."""
    if (task := given.pop("task", None)) is None:
        raise InputError("there is nothing to set", hint="Add --task, or --from with a sheet.")
    usual = earlier.papers[0].exercises[0].spec.notation if earlier else notation_of(HOMEWORK_BOOK)
    notation, story = take_notation(given, usual), _story(given.pop("story", ""))
    sizes = {key: given.pop(key) for key in given.keys() & {"variables", "shows", "steps"}}
    method = TASKS[task].method
    if method and given.setdefault("method", method) != method:
        raise InputError(
            f"the {task} task is worked by the {method} method", hint="Leave --method out."
        )
    if (argument := given.pop("problem", None)) is None:
        starts = {key: given.pop(key) for key in given.keys() & {"phase_one", "options"}}
        _refuse(given.keys() - {"method"}, "is for a problem of your own", "Add --problem.")
        spec = spec_for(task, notation=notation, **sizes, **starts)
        return Homework((HomeworkPart(replace(spec, story=story)),))
    _refuse(sizes, "is for a problem that is generated", "Leave it out, or --problem.")
    if TASKS[task].hides_its_problem and not story:
        raise InputError("a model needs its story", hint="Add --story, with the text or its file.")
    text = _text_of(argument, relax=given.pop("relax", False))
    point = read_point(given.pop("at")) if "at" in given else ()
    spec = own_spec(task, configure(**given), notation, story=story, point=point)
    return Homework((HomeworkPart(spec, text),))


def _story(argument: str) -> str:
    """Gives a story that is typed out, or that a file holds."""
    is_like_a_path = re.fullmatch(r"\S+|.*\.(?i:md|markdown|txt|tex|docx?|pdf)", argument)
    if not (is_like_a_path or os.path.isfile(argument)):
        return argument
    try:
        return formats.text_of(read_file(Path(argument))).strip()
    except InputError as error:
        error.source = argument
        raise


def _text_of(argument: str, *, relax: bool) -> str:
    """Gives a problem as text: the teacher's own where it is typed, with its numerals."""
    problem = read_problem(argument, relax=relax)
    with suppress(InputError):
        text = formats.text_of(read_file(Path(argument))) if os.path.isfile(argument) else argument
        if formats.read_text(text).problem == problem:
            return text
    return formats.write_text(problem)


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
