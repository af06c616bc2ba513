import os
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import click

from sagitta.app.state.welcome import set_teachers_keys
from sagitta.cli.arguments import welcome_options

PACKAGE = Path(__file__).parents[1]


@click.command("app")
@click.option("--port", type=click.IntRange(1, 65535), help="The port. 8501, or the next free one.")
@click.option("--headless", is_flag=True, help="Do not open a browser.")
@click.option("--classroom", is_flag=True, help="Listen on every address, to serve a class.")
@click.option(
    "--lessons",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A folder of your own lessons.",
)
@welcome_options
def command(
    port: int | None,
    headless: bool,
    classroom: bool,
    lessons: Path | None,
    method: str | None,
    book: str | None,
) -> None:
    """Start the app."""
    from streamlit.web import cli

    settings = dict(
        _flags(tomllib.loads((PACKAGE / "hosts/streamlit/server.toml").read_text("utf-8")))
    )
    if port:
        settings["server.port"] = str(port)
    if headless:
        settings["server.headless"] = "true"
    if classroom:
        settings["server.address"] = "0.0.0.0"
    if lessons:
        os.environ["SAGITTA_LESSONS"] = str(lessons.resolve())
    set_teachers_keys(method, book)
    installed = PACKAGE / "site" / "app.py"
    script = installed if installed.exists() else PACKAGE.parent / "app.py"
    cli.main(
        ["run", str(script), *(f"--{key}={value}" for key, value in settings.items())], "sagitta"
    )


def _flags(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Flattens nested settings into Streamlit's dotted flags."""
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flags(value, f"{prefix}{key}.")
        else:
            yield prefix + key, str(value).lower() if isinstance(value, bool) else str(value)
