"""Firefox has no driver here, so a page tests itself, and posts what it sees to /seen."""

import json
import shutil
import subprocess
from pathlib import Path
from queue import Queue
from tempfile import TemporaryDirectory

from browsing import PlainFiles, hosting

QUIET = {
    "network.proxy.type": 1, "network.proxy.ssl": "localhost", "network.proxy.http": "localhost",
    "network.captive-portal-service.enabled": False, "network.connectivity-service.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False, "network.trr.mode": 5,
    "network.proxy.failover_direct": False, "network.proxy.allow_bypass": False,
}  # fmt: skip


def seen_in_firefox(need, folder, path):
    found = shutil.which("firefox-esr") or shutil.which("firefox")
    firefox, seen = need(found, "needs Firefox: apt install firefox-esr"), Queue()

    class Listening(PlainFiles):
        def do_POST(self):
            if self.path == "/seen":
                seen.put(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))

    with (
        hosting(folder, Listening) as server,
        TemporaryDirectory(ignore_cleanup_errors=True) as profile,
    ):
        port = server.server_port
        # This server is also the proxy, so that Firefox asks no other host for anything.
        settings = QUIET | {"network.proxy.ssl_port": port, "network.proxy.http_port": port}
        lines = (f"user_pref({json.dumps(k)}, {json.dumps(v)});" for k, v in settings.items())
        Path(profile, "user.js").write_text("\n".join(lines))
        flags = [
            "--headless",
            "--no-remote",
            "--profile",
            profile,
            f"http://127.0.0.1:{port}{path}",
        ]
        with subprocess.Popen([firefox, *flags], stderr=subprocess.DEVNULL) as browser:
            try:
                return seen.get(timeout=240)
            finally:
                browser.terminate()
