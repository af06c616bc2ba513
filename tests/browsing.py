"""Real servers and a real Chromium, for the tests and benchmarks that need them."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.request import ProxyHandler, build_opener

HOW_TO_GET_CHROMIUM = (
    "needs Chromium on PATH or in SAGITTA_CHROMIUM: apt install chromium-headless-shell"
)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
# With hinting, the headless shell spaces letters as no browser does.
FOR_TESTS = [*QUIET, "--disable-gpu", "--font-render-hinting=none"]
# Fewer processes, and fewer collections of garbage, for a machine with two cores.
FOR_TESTS += ["--in-process-gpu", "--num-raster-threads=1", "--disable-lcd-text"]
_V8 = "--no-flush-bytecode --min-semi-space-size=64 --max-semi-space-size=128"
# A test's page is gone before the compiler's slowest tier has paid for itself.
FOR_TESTS += [f"--js-flags={_V8} --no-turbofan --wasm-lazy-validation"]


def find_chromium(*, light=False):
    """With `light`, its headless shell comes first, in which a test takes half the time."""
    names = ["chromium", "chromium-browser", "google-chrome"]
    names.insert(0 if light else len(names), "chromium-headless-shell")
    return next(filter(None, map(shutil.which, [os.getenv("SAGITTA_CHROMIUM", ""), *names])), None)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(*flags, port=None, cwd=None, command=(sys.executable, "-P", "-m", "sagitta")):
    """A running app. Gives its process, with its address as `.url`."""
    port = port or free_port()
    arguments = [*command, "app", "--headless", "--port", str(port), *map(str, flags)]
    with subprocess.Popen(arguments, cwd=cwd, stdout=subprocess.DEVNULL) as server:
        server.url = f"http://localhost:{port}"
        try:
            _wait_until_up(server)
            yield server
        finally:
            server.kill()


def _wait_until_up(server):
    for _ in range(600):
        assert server.poll() is None, "the app did not start"
        try:
            build_opener(ProxyHandler({})).open(f"{server.url}/_stcore/health", timeout=1).close()
            return
        except OSError:
            time.sleep(0.1)
    raise TimeoutError("the app did not answer")


class PlainFiles(SimpleHTTPRequestHandler):
    """Python's own file server, which adds no headers and compresses nothing."""

    def log_message(self, *arguments):
        self.server.asked.append(self.path)


@contextmanager
def hosting(folder, handler=PlainFiles):
    """Gives the server, with its address as `.url`."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(handler, directory=folder))
    server.url, server.asked = f"http://localhost:{server.server_port}", []
    server.handle_error = lambda *arguments: None  # a browser may hang up at any time
    Thread(target=server.serve_forever, daemon=True).start()
    try:
        yield server
    finally:
        server.shutdown()
        server.server_close()
