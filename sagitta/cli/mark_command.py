from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from sagitta.cli.arguments import make_folder, read_file, write_file
from sagitta.cli.terminal import printable
from sagitta.model.errors import InputError
from sagitta.teaching.homework import files, hand_ins
from sagitta.teaching.homework.assignment import FILENAME, read_assignment
from sagitta.teaching.homework.gradebook import is_gradebook, mark_class
from sagitta.teaching.homework.hand_ins import File

SHOWN_STEPS = 5


@click.command("mark")
@click.argument("folder", metavar="DIR", type=click.Path(exists=True, path_type=Path))
@click.argument(
    "paths", metavar="HAND_IN...", nargs=-1, required=True, type=click.Path(path_type=Path)
)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE",
    required=True,
    help="The gradebook, as .csv. Feedback goes beside it.",
)
def command(folder: Path, paths: tuple[Path, ...], output: Path) -> None:
    """Mark hand-ins by working each problem again.

    DIR is the folder that `sagitta assign` wrote. A HAND_IN is a file, a folder or a zip archive.
    """
    if output.suffix.lower() != ".csv":
        raise InputError("the gradebook is a CSV file", hint="Give -o a name that ends in .csv.")
    if output.is_file() and (there := read_file(output)) and not is_gradebook(there):
        raise InputError(
            f"{output} is there already, and is no gradebook", hint="Give -o another name."
        )
    places = (folder, folder / files.TEACHERS_FILE, folder / FILENAME)
    if (source := next(filter(Path.is_file, places), None)) is None:
        raise InputError(
            f"there is no {files.TEACHERS_FILE} in {folder}",
            hint="Give the folder that `sagitta assign` wrote first.",
        )
    gradebook = mark_class(read_assignment(read_file(source)), _files(paths))
    missed, feedback = (
        output.with_stem(f"{output.stem}-missed"),
        output.with_name(f"{output.stem}-feedback"),
    )
    write_file(output, gradebook.as_csv())
    write_file(missed, gradebook.missed_as_csv())
    make_folder(feedback)
    for name, text in files.of_feedback(gradebook):
        write_file(feedback / name, text)
    for trouble in gradebook.troubles:
        click.echo(printable(f"Not marked: {trouble}"), err=True)
    click.echo(gradebook.summary)
    for step, wrong, not_done in gradebook.missed[:SHOWN_STEPS]:
        click.echo(f"  {step}: {wrong} wrong, {not_done} not done")
    click.echo(f"Wrote {output}, {missed} and {feedback}.")


def _files(paths: Sequence[Path]) -> Iterator[File]:
    for given in paths:
        inside = (
            p
            for p in sorted(given.rglob("*"))
            if p.is_file() and not hand_ins.is_litter(p.relative_to(given).as_posix())
        )
        for path in inside if given.is_dir() else (given,):
            most = (
                hand_ins.MOST_ARCHIVE_BYTES
                if path.suffix.lower() == ".zip"
                else hand_ins.MOST_BYTES
            )
            try:
                yield from hand_ins.unpacked(File(str(path), read_file(path, most)))
            except InputError as error:
                yield File(str(path), b"", error.cause)
