"""The static site: how much a lesson loads, and the solver's size, start and speed.

It is served by a plain file server, which compresses nothing. Every start is in a fresh profile.

python tests/benchmarks/static_site.py
"""

import json
import sys
import tarfile
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).parents[1]))
from browsing import QUIET, find_chromium, hosting

from sagitta.app.lessons import contents
from sagitta.engine.progress import unwatched
from sagitta.hosts.site import pyodide_assets
from sagitta.hosts.site.build import build
from sagitta.hosts.site.session import started

STARTS, TYPED = 5, 15
BARE = """import { loadPyodide } from "./package/pyodide.mjs";
postMessage((await loadPyodide()).runPython("1"));"""
START_BARE = """() => new Promise((resolve) => {
  const began = performance.now();
  new Worker("bare.js", { type: "module" }).onmessage = () => resolve(performance.now() - began);
})"""
UNTIL = """const until = (element, holds) => new Promise((resolve) => {
  const observer = new MutationObserver(() => holds() && resolve(observer.disconnect()));
  observer.observe(element, { attributes: true, childList: true, subtree: true });
});"""
START_OURS = f"""async () => {{ {UNTIL}
  const began = performance.now();
  document.querySelector("[data-editing]").click();
  await until(document.body, () => document.body.dataset.solver);
  return performance.now() - began;
}}"""
# Leaving the box sends its text at once, with no pause for more typing.
TYPE = f"""async ([text, sign]) => {{ {UNTIL}
  const [area, player] = ["textarea", ".sg-player"].map((each) => document.querySelector(each));
  area.value = text;
  area.dispatchEvent(new Event("input"));
  const began = performance.now();
  area.dispatchEvent(new Event("blur"));
  await until(player, () => player.textContent.includes(sign));
  return performance.now() - began;
}}"""
# Of every request that began before the lesson's text was there, whether it had ended or not.
WATCH_LESSON = """new MutationObserver((_, observer) => {
  if (!document.querySelector(".sg-text-block")) return;
  window.readable = performance.now();
  observer.disconnect();
}).observe(document, { childList: true, subtree: true });"""
BYTES = """performance.getEntries().filter((each) => each.startTime <= window.readable)
  .reduce((sum, each) => sum + (each.transferSize ?? 0), 0)"""


def problems(variables):
    """Each is new, so that no cache helps, and has a number by which it is known on screen."""
    for sign in map(str, range(701, 701 + TYPED)):
        two = f"max 3x + 5y\nx <= 400\n2y <= {sign}\n3x + 2y <= 1500\nx, y >= 0"
        three = (
            f"max 5x + 4y + 3z\n2x + 3y + z <= {sign}\n4x + y + 2z <= 1500\n3x + 4y + 2z <= 1200"
        )
        yield two if variables == 2 else f"{three}\nx, y, z >= 0", sign


def in_cpython(variables):
    """From the same message to the same reply: reading, solving and telling, with no drawing."""
    session = started(unwatched)
    told = session.open("stepper", "")["tab"]
    for text, _ in problems(variables):
        message = {"tab": told | {"unsent": text}}
        began = perf_counter()
        reply = session.reply(json.dumps(message))
        yield 1000 * (perf_counter() - began)
        assert json.loads(reply)["text"] == text


def measure(browser, url):
    def fresh(address, script=""):
        page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
        page.add_init_script(script)
        page.goto(f"{url}/{address}")
        return page

    def lesson_bytes(name):
        page = fresh(f"course/lessons/?lesson={name}", WATCH_LESSON)
        page.wait_for_selector(".sg-player[data-position]")
        page.wait_for_timeout(300)
        found = page.evaluate(BYTES)
        page.context.close()
        return found

    names = [entry.name for entries in contents.tracks().values() for entry in entries]
    yield "largest lesson, until readable (kB)", max(map(lesson_bytes, names)) / 1000, 500, 1
    bare, ours = [], []
    for k in range(STARTS):
        page = fresh("")
        bare.append(page.evaluate(START_BARE))
        page.context.close()
        page = fresh("course/")
        page.wait_for_selector(".sg-player[data-position]")
        ours.append(page.evaluate(START_OURS))
        if k < STARTS - 1:
            page.context.close()
    yield "solver ready, against bare Pyodide (ms)", median(ours), median(bare), 2
    page.wait_for_selector("body[data-offline]")
    for variables in (2, 3):
        pairs = zip(problems(variables), in_cpython(variables), strict=True)  # in turn
        shown, there = zip(
            *((page.evaluate(TYPE, list(each)), ms) for each, ms in pairs), strict=True
        )
        yield f"{variables} variables typed, against CPython (ms)", median(shown), median(there), 4


def main():
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        files = build(Path(scratch, "course"), print)
        with tarfile.open(
            pyodide_assets.cache_folder() / pyodide_assets.pins()[0].filename
        ) as pyodide:
            pyodide.extraction_filter = getattr(tarfile, "data_filter", None)  # since 3.11.4
            pyodide.extractall(scratch)
        Path(scratch, "bare.js").write_text(BARE)
        solver = sum(len(data) for name, data in files.items() if name.startswith("solver/"))
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        with hosting(scratch) as server:
            rows = [("solver, as served (MB)", solver / 1e6, 20, 1), *measure(browser, server.url)]
    print(f"{'':44}{'found':>8}{'against':>9}{'ratio':>7}{'target':>8}")
    for name, found, against, target in rows:
        missed = "  missed" * (found > target * against)
        print(f"{name:44}{found:8.1f}{against:9.1f}{found / against:7.2f}{target:8}{missed}")
    sys.exit(any(found > target * against for _, found, against, target in rows))


if __name__ == "__main__":
    main()
