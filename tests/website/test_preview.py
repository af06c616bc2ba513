"""`sagitta preview`, on a machine that takes scripts for text."""

import socket
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

from browsing import free_port
from click.testing import CliRunner

from sagitta.cli import main

AS_ON_WINDOWS = (
    "import mimetypes; mimetypes.add_type('text/plain', '.js')\n"
    "from sagitta.cli import main; main()"
)


def test_scripts_are_served_as_scripts(tmp_path):
    (tmp_path / "index.html").write_text("<p>")
    (tmp_path / "site.js").write_text("1")
    port = free_port()
    command = [sys.executable, "-P", "-c", AS_ON_WINDOWS, "preview", tmp_path, f"--port={port}"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert f"http://localhost:{port}/" in server.stdout.readline()
            for name, kind in (("", "text/html"), ("site.js", "text/javascript")):
                with build_opener(ProxyHandler({})).open(f"http://localhost:{port}/{name}") as got:
                    assert got.headers["Content-Type"] == kind
        finally:
            server.kill()


def test_a_wrong_folder_or_a_busy_port_is_named(tmp_path):
    result = CliRunner().invoke(main, ["preview", str(tmp_path)])
    assert (result.exit_code, "there is no site" in result.output) == (2, True)
    (tmp_path / "index.html").write_text("<p>")
    with socket.create_server(("localhost", 0)) as busy:
        port = busy.getsockname()[1]
        result = CliRunner().invoke(main, ["preview", str(tmp_path), f"--port={port}"])
    assert (result.exit_code, f"port {port} cannot be used" in result.output) == (2, True)
