import os
from pathlib import Path

import click

from sagitta.app.state.welcome import set_teachers_keys
from sagitta.cli.arguments import welcome_options
from sagitta.hosts.site.build import build


@click.command("site")
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="DIR",
    type=click.Path(path_type=Path),
    help="The folder to write.",
)
@click.option(
    "--lessons",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A folder of your own lessons.",
)
@click.option("--no-solver", is_flag=True, help="Leave out the solver, which needs npm to build.")
@welcome_options
def command(
    output: Path, lessons: Path | None, no_solver: bool, method: str | None, book: str | None
) -> None:
    """Write the course as a static site, with the solver in the browser."""
    if lessons:
        os.environ["SAGITTA_LESSONS"] = str(lessons.resolve())
    set_teachers_keys(method, book)
    files = build(output, lambda words: click.echo(words, err=True), has_solver=not no_solver)
    size = sum(map(len, files.values())) / 1e6
    click.echo(f"Wrote {len(files):,} files, {size:.1f} MB, to {output}.")
    click.echo(f"To try it: sagitta preview {output}")
