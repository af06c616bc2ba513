"""An export in Firefox, and a run in a notebook that is not trusted."""

import json
import re
import shutil
import subprocess
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from queue import Queue
from threading import Thread

from playwright.sync_api import expect

import sagitta
from sagitta.export.html import page_html

# Firefox has no driver here, so the page tests itself and posts what it sees.
HOST = """<!doctype html><iframe src="/player" hidden width="1200" height="700"></iframe><script>
const frame = document.querySelector("iframe");
async function until(look) {
  for (let tries = 0; tries < 300 && !look(); tries++) await new Promise((r) => setTimeout(r, 100));
  return Boolean(look());
}
frame.onload = async () => {
  const find = (selector) => frame.contentDocument.querySelector(selector);
  await new Promise((resolve) => setTimeout(resolve, 500));
  frame.hidden = false;
  const drawn = await until(() => find(".sg-tag")?.getBoundingClientRect().width > 0);
  find('[aria-label^="Next"]')?.click();
  const stepped = await until(() => find(".sg-words")?.textContent.includes("Iteration 1"));
  fetch("/seen", { method: "POST", body: JSON.stringify({ drawn, stepped }) });
};
</script>"""
QUIET = {
    "network.proxy.type": 1, "network.proxy.ssl": "localhost", "network.proxy.http": "localhost",
    "network.captive-portal-service.enabled": False, "network.connectivity-service.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False, "network.trr.mode": 5,
    "network.proxy.failover_direct": False, "network.proxy.allow_bypass": False,
}  # fmt: skip


def test_firefox_draws_and_steps_an_export_whose_frame_was_hidden(need, tmp_path):
    found = shutil.which("firefox-esr") or shutil.which("firefox")
    firefox, seen = need(found, "needs Firefox: apt install firefox-esr"), Queue()
    pages = {"/": HOST, "/player": page_html([sagitta.solve("km03")])}

    class Pages(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200 if self.path in pages else 404)
            self.send_header("Content-Type", "text/html; charset=utf-8")
            self.end_headers()
            self.wfile.write(pages.get(self.path, "").encode())

        def do_POST(self):
            if self.path == "/seen":
                seen.put(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))

    with ThreadingHTTPServer(("127.0.0.1", 0), Pages) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        port = server.server_port
        # This server is also the proxy, so that Firefox asks no other host for anything.
        settings = QUIET | {"network.proxy.ssl_port": port, "network.proxy.http_port": port}
        lines = (f"user_pref({json.dumps(k)}, {json.dumps(v)});" for k, v in settings.items())
        (tmp_path / "user.js").write_text("\n".join(lines))
        flags = ["--headless", "--no-remote", "--profile", tmp_path, f"http://127.0.0.1:{port}/"]
        with subprocess.Popen([firefox, *flags], stderr=subprocess.DEVNULL) as browser:
            try:
                assert seen.get(timeout=150) == {"drawn": True, "stepped": True}
            finally:
                browser.terminate()
                server.shutdown()


def test_a_notebook_shows_the_player_or_else_words_and_a_picture(page):
    html = sagitta.solve('max "<b>"; "<b>" + y <= 7; y >= 0')._repr_html_()
    page.set_content(html)
    expect(page.frame_locator("iframe").locator(".sg-words")).to_be_visible()
    expect(page.get_by_text("The objective is 7")).to_be_hidden()
    page.set_content(re.sub(r"(?s)<(iframe|style)\b.*?</\1>", "", html))
    expect(page.get_by_text("The objective is 7")).to_be_visible()
    assert page.get_by_alt_text("The last step").evaluate("image => image.naturalWidth") > 0
