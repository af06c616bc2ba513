from pathlib import Path

import click

from sagitta.cli import BAD_INPUT
from sagitta.model.errors import InputError
from sagitta.teaching.lessons import course


@click.command("check-lessons")
@click.argument("paths", nargs=-1, type=click.Path(exists=True, path_type=Path))
@click.pass_context
def command(ctx: click.Context, paths: tuple[Path, ...]) -> None:
    """Check lessons, and run every claim in them.

    PATHS are lesson files, or folders of them. With none, checks the built-in course.
    """
    places = paths or [track.folder for track in course.built_in_tracks()]
    files = [file for path in places for file in _files(path)]
    faulty = 0
    for file in files:
        mistakes = file.mistakes(str(file.path))
        faulty += bool(mistakes)
        for mistake in mistakes:
            click.echo(mistake, err=True)
        if not mistakes:
            click.echo(f"{file.path}: no mistakes")
    click.echo(
        f"{len(files)} lesson{'s' if len(files) != 1 else ''} checked, {faulty} with mistakes."
    )
    if faulty:
        ctx.exit(BAD_INPUT)


def _files(path: Path) -> list[course.LessonFile]:
    """Lists the lesson files at a path, and refuses a folder with none."""
    files = course.files_in(path) if path.is_dir() else [course.open_file(path)]
    if not files:
        raise InputError(f"there are no lessons in {path}", hint="A lesson's name ends in .md.")
    return files
