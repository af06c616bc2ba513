from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path

import click

from sagitta.app import writing
from sagitta.app.writing import Output
from sagitta.cli.arguments import read_file
from sagitta.cli.terminal import printable
from sagitta.formats.reading import shown
from sagitta.model.errors import InputError
from sagitta.teaching.homework import files, hand_ins, signatures, uploaded
from sagitta.teaching.homework.assignment import FILENAME, Assignment, read_assignment
from sagitta.teaching.homework.course_export import first_lost, is_upload, with_marks
from sagitta.teaching.homework.gradebook import Gradebook
from sagitta.teaching.homework.gradebook_reader import has_only_counts, read_gradebook
from sagitta.teaching.homework.hand_ins import File
from sagitta.teaching.homework.marking import Result, mark_class

SHOWN_STEPS = 5


@click.command("mark")
@click.argument("folder", metavar="DIR", type=click.Path(exists=True, path_type=Path))
@click.argument(
    "paths",
    metavar="HAND_IN...",
    nargs=-1,
    required=True,
    type=click.Path(exists=True, readable=False, path_type=Path),
)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE",
    required=True,
    help="The gradebook, as .csv: a new one, or one to add late work to. Feedback goes beside it.",
)
@click.option(
    "--into",
    "export",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    metavar="EXPORT.csv",
    help="The course system's export of its grades. A copy of it gets the marks.",
)
@click.option(
    "--column", default="", help="The marks' heading there. By default, the homework's title."
)
def command(
    folder: Path, paths: tuple[Path, ...], output: Path, export: Path | None, column: str
) -> None:
    """Mark hand-ins by working each problem again.

    DIR is the folder that `sagitta assign` wrote. A HAND_IN is a file, a folder or a zip archive.
    """
    if output.suffix.lower() != ".csv":
        raise InputError("the gradebook is a CSV file", hint="Give -o a name that ends in .csv.")
    if column and not export:
        raise InputError("--column names a column of an export", hint="Give that with --into.")
    if not output.parent.is_dir():
        raise InputError(f"cannot write {output}: there is no folder {output.parent}")
    assignment = _assignment(folder)
    missed = output.with_stem(f"{output.stem}-missed")
    feedback = output.with_name(f"{output.stem}-feedback")
    upload, packed = (
        output.with_stem(f"{output.stem}-upload"),
        feedback.with_name(f"{feedback.name}.zip"),
    )
    if export and export.resolve() == output.resolve():
        raise InputError("the export cannot be the gradebook too", hint="Give -o another name.")
    on_file = assignment.by_present_stems(_feedback_pages(feedback))
    pages = {stem: text for stem, (_, text) in on_file.items()}
    before = read_file(output) if output.is_file() else b""
    inputs = _inputs(paths, (output, missed, feedback, upload, packed, *filter(None, [export])))
    try:
        gradebook = (
            read_gradebook(before, assignment, pages) if before else Gradebook.blank(assignment)
        )
        marking = mark_class(gradebook, _files(inputs))
    except InputError as error:
        error.source, error.hint = str(output), error.hint or "Give -o another name."
        raise

    def is_our_list(data: bytes) -> bool:
        """Alone, a list of missed steps does not say whose it is."""
        stems = {paper.stem for paper in assignment.papers}
        is_vouched_for = bool(before or (pages and pages.keys() <= stems))
        is_harmless = len(data.splitlines()) < 2 or data == gradebook.missed_as_csv().encode()
        is_a_list = signatures.is_list_of_missed_steps(data)
        if is_a_list and not has_only_counts(data):
            raise InputError(f"{missed} has notes in it, which would be lost", hint="Move it away.")
        return is_a_list and (is_vouched_for or is_harmless)

    notes = list(marking.notes)
    # A page keeps its file when its student's name is mended, so that edits to it are seen.
    places = {stem + files.FEEDBACK: path for stem, (path, _) in on_file.items()}
    new_pages = {
        name: writing.with_checksum(places.get(name, feedback / name), text, signatures.is_feedback)
        for name, text in files.of_feedback(marking.results).items()
    }
    outputs = [
        Output(output, gradebook.as_csv(), lambda data: data == before),
        Output(missed, gradebook.missed_as_csv(), is_our_list),
        Output(packed, _zipped(packed, marking.results, new_pages, pages), files.is_feedback_zip),
        *new_pages.values(),
    ]
    if export:
        title, record = column or assignment.title, feedback / uploaded.FILENAME
        for_upload, of_upload = _upload(
            upload, record, export, gradebook, title, is_first=not before
        )
        outputs += for_upload
        notes += of_upload
    elif upload.is_file() and is_upload(read_file(upload), gradebook):
        notes.append(f"{upload} still has the earlier marks. Add --into to bring it up to date.")
    writing.write(outputs, [*inputs, *filter(None, [export])], folders=[feedback])
    for line in (*(f"Not marked: {trouble}" for trouble in marking.troubles), *notes):
        click.echo(printable(line), err=True)
    click.echo(gradebook.summary)
    for step, wrong, not_done in gradebook.missed[:SHOWN_STEPS]:
        click.echo(printable(f"  {step}: {wrong} wrong, {not_done} not done"))
    verb = "Updated" if before else "Wrote"
    click.echo(printable(f"{verb} {output}, {missed} and {feedback}."))
    back = f"{upload} and {packed}" if export else packed
    click.echo(printable(f"For the course system: {back}."))


def _zipped(
    path: Path, results: Sequence[Result], new_pages: Mapping[str, Output], pages: Mapping[str, str]
) -> bytes:
    """Packs the new feedback with the rest of the archive's, each page as its folder has it."""
    origin = cache(writing.original_checksum)
    in_folder = {origin(page): page for page in pages.values()}
    replaced = {origin(pages[each.paper.stem]) for each in results if each.paper.stem in pages}
    earlier = files.pages_in(read_file(path)) if path.is_file() else {}

    def as_in_folder(page: str) -> str:
        return in_folder.get(origin(page), page)

    new = {name: as_in_folder(str(output.content)) for name, output in new_pages.items()}
    kept = {
        name: as_in_folder(page) for name, page in earlier.items() if origin(page) not in replaced
    }
    return files.feedback_zip(results, new, kept.items())


def _upload(
    path: Path, record: Path, export: Path, gradebook: Gradebook, title: str, *, is_first: bool
) -> tuple[list[Output], list[str]]:
    """Makes the copy of an export that has the marks, and the record of it, with their notes."""
    recorded = read_file(record) if record.is_file() and not is_first else b""
    uploaded.recall(gradebook, recorded)
    try:
        upload = with_marks(read_file(export), gradebook, title)
    except InputError as error:
        error.source = str(export)
        raise

    def is_ours(there: bytes) -> bool:
        if is_first or not is_upload(there, gradebook, title):
            return False
        if uploaded.is_last_upload(there, recorded):
            return True
        updated = with_marks(there, gradebook, title)
        if lost := updated.kept - upload.kept:
            name, cell = min(lost)
            raise InputError(
                f"{path} gives {name} {shown(cell)}, which the gradebook does not",
                hint="Put that in the gradebook, or move this file away.",
            )
        if lost_cell := first_lost(updated.data, upload.data):
            raise InputError(
                f"{path} has {shown(lost_cell[1])} in line {lost_cell[0]}, which would be lost",
                hint="Put that in the gradebook or the export, or move this file away.",
            )
        return True

    of_record = Output(record, uploaded.written(gradebook, upload.data), uploaded.is_record)
    return [Output(path, upload.data, is_ours), of_record], upload.notes


def _assignment(folder: Path) -> Assignment:
    """Reads the assignment from its folder or its file."""
    places = (folder, folder / signatures.TEACHERS_FILE, folder / FILENAME)
    if (source := next(filter(Path.is_file, places), None)) is None:
        raise InputError(
            f"there is no {signatures.TEACHERS_FILE} in {folder}",
            hint="Give the folder that `sagitta assign` wrote first.",
        )
    return read_assignment(read_file(source))


def _feedback_pages(folder: Path) -> dict[str, tuple[Path, str]]:
    """Reads the feedback pages in a folder, each with its path, by the stems of their names."""
    pages = (path for path in folder.glob(f"*{files.FEEDBACK}") if path.is_file())
    return {
        path.name.removesuffix(files.FEEDBACK): (path, data.decode(errors="replace"))
        for path in pages
        if signatures.is_feedback(data := read_file(path))
    }


def _inputs(paths: Sequence[Path], outputs: Sequence[Path]) -> dict[Path, str]:
    """Gives the files given and those in the folders given, each with its name there.

    An earlier run's output is left out.
    """
    own = {path.resolve() for path in outputs}
    found: dict[Path, tuple[Path, str]] = {}
    for given in paths:
        inside = [
            path
            for path in sorted(given.rglob("*"))
            if path.is_file() and not hand_ins.is_litter(path.relative_to(given).as_posix())
        ]
        for path in inside if given.is_dir() else [given]:
            if own.isdisjoint([real := path.resolve(), real.parent]):
                name = path.relative_to(given if given.is_dir() else given.parent)
                found.setdefault(real, (path, name.as_posix()))
    if not found:
        raise InputError(
            f"there is no hand-in in {', '.join(map(str, paths[:3]))}", hint="Check the path."
        )
    return dict(found.values())


def _files(paths: Mapping[Path, str]) -> Iterator[File]:
    """Reads each hand-in's file, or notes why it cannot be read."""
    for path, name in paths.items():
        most = (
            hand_ins.MOST_ARCHIVE_BYTES if hand_ins.is_archive(path.name) else hand_ins.MOST_BYTES
        )
        try:
            yield from hand_ins.unpacked(File(str(path), read_file(path, most), handed_in_as=name))
        except InputError as error:
            yield File(str(path), b"", error.cause)
