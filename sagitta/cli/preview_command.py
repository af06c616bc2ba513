from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import click

from sagitta.model.errors import InputError


class SiteFiles(SimpleHTTPRequestHandler):
    """Serves files with their right types. Windows may call a script text, and then none runs."""

    extensions_map = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}  # noqa: RUF012

    def log_message(self, format: str, *arguments: object) -> None:
        """Logs nothing: a first visit asks for hundreds of files."""


@click.command("preview")
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--port", type=click.IntRange(1, 65535), default=8000, help="The port. 8000.")
def command(folder: Path, port: int) -> None:
    """Serve a static site on this machine, to try it."""
    if not (folder / "index.html").is_file():
        raise InputError(f"there is no site in {folder}", hint="`sagitta site -o DIR` writes one.")
    try:
        server = ThreadingHTTPServer(("localhost", port), partial(SiteFiles, directory=str(folder)))
    except OSError as error:
        raise InputError(
            f"port {port} cannot be used: {error.strerror}", hint="Name another with --port."
        ) from None
    click.echo(f"The site is at http://localhost:{port}/. Ctrl-C stops it.")
    with server, suppress(KeyboardInterrupt):
        server.serve_forever()
