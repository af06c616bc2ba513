"""Sagitta beside GILP 2.1.0, in one run. Exits 1 if a target is missed.

python tests/benchmarks/against_gilp.py [FOLDER FOR GILP'S ENVIRONMENT]
"""

import json
import subprocess
import sys
import tempfile
import venv
from dataclasses import replace
from math import cos, pi, sin
from pathlib import Path
from statistics import median
from time import perf_counter, process_time

from playwright.sync_api import sync_playwright

from sagitta.app.jobs.playback import solve_and_pack
from sagitta.engine.progress import unwatched
from sagitta.export.html import page_html
from sagitta.methods.registry import configure
from sagitta.model.notation import Notation
from sagitta.optimize import linprog
from sagitta.story.detail import window
from sagitta.story.picture import stage
from sagitta.story.text import tree

sys.path.insert(0, str(Path(__file__).parents[1]))
from browsing import QUIET, find_chromium

REPEATS = 5
PRESSES = 4
_NORMALS = [
    (round(cos(a), 4), round(sin(a), 4)) for a in (pi / 2 * (k + 0.5) / 98 for k in range(98))
]
# Each is: maximise cᵀx subject to Ax ≤ b and x ≥ 0, which is the only form that GILP takes.
PROBLEMS = {
    "small 2D": ([[2, 1], [1, 1], [1, 0]], [20, 16, 7], [5, 3]),
    "Klee–Minty 3D": ([[1, 0, 0], [4, 1, 0], [8, 4, 1]], [5, 25, 125], [4, 2, 1]),
    "100-gon": (_NORMALS, [10] * 98, [1, 1]),
}
TREES = {
    "tree in 2D": ([[1, 1], [9, 5]], [6, 45], [8, 5]),
    "tree in 3D": ([[3, 5, 2], [4, 1, 3], [1, 2, 4]], [17, 13, 15], [5, 6, 4]),
}
# From an input event to the end of the first frame that shows its effect.
TIMER = """([event, drawn]) => {
  window.waits = [];
  let began = 0;
  const changes = {childList: true, attributes: true, subtree: true};
  document.addEventListener(event, (e) => (began = e.timeStamp), true);
  const done = () => {
    const start = began;
    began = 0;
    const record = () => waits.push(performance.now() - start);
    if (start) requestAnimationFrame(() => setTimeout(record));
  };
  if (drawn) document.querySelector(".js-plotly-plot").on(drawn, done);
  else new MutationObserver(done).observe(document.querySelector(".sg-picture"), changes);
}"""


def gilp_python(folder):
    python = folder / "bin" / "python"
    if not python.exists():
        venv.create(folder, with_pip=True)
        subprocess.run(
            [python, "-m", "pip", "install", "-q", "gilp==2.1.0", "numpy<2.4"], check=True
        )
    return python


def gilp_view(python, a, b, c, file, *, tree=False):
    request = json.dumps(
        {"A": a, "b": b, "c": c, "tree": tree, "file": str(file), "repeats": REPEATS}
    )
    script = Path(__file__).with_name("gilp_side.py")
    return float(
        subprocess.run(
            [python, script], input=request, text=True, stdout=subprocess.PIPE, check=True
        ).stdout
    )


def our_view(a, b, c, method):
    """Solving, telling and packing, as the app does, with nothing remembered between repeats."""
    seconds = []
    for _ in range(REPEATS + 1):
        problem = linprog([-v for v in c], a, b, arithmetic="float", limit=0).run.problem
        if method == "branch":
            problem = replace(problem, integers=tuple(range(problem.n)))
        stage.region_of.cache_clear()
        tree._exact.cache_clear()
        began = process_time()
        solve_and_pack(
            problem, [configure(method=method)], window(problem), False, Notation(), unwatched
        )
        seconds.append(process_time() - began)
    return median(seconds[1:])


def in_browser(browser, file, ours):
    """Seconds to open, and from input to paint."""
    opens = []
    for _ in range(3):
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        began = perf_counter()
        page.goto(file.as_uri())
        page.wait_for_selector(
            ".sg-picture svg" if ours else ".slider-rail-touch-rect", state="attached"
        )
        page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
        opens.append(perf_counter() - began)
        if len(opens) < 3:
            page.close()
    page.evaluate(TIMER, ["keydown", None] if ours else ["mousedown", "plotly_update"])
    for k in range(PRESSES):
        if ours:
            page.keyboard.press("Home" if k % 2 else "End")
        else:
            rail = page.locator(".slider-rail-touch-rect").first.bounding_box()
            page.mouse.click(
                rail["x"] + (4 if k % 2 else rail["width"] - 4), rail["y"] + rail["height"] / 2
            )
        page.wait_for_function(f"waits.length > {k}")
        page.wait_for_timeout(400)
    wait = median(page.evaluate("waits")) / 1000
    page.close()
    return median(opens), wait


def start_up():
    def once(*arguments):
        began = perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
        return perf_counter() - began

    pairs = [
        (once("-m", "sagitta", "solve", "km03"), once("-c", "import click, numpy, sympy"))
        for _ in range(9)
    ]
    return map(median, zip(*pairs, strict=True))


def main():
    rows = []
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = Path(scratch)
        python = gilp_python(Path(sys.argv[1]) if sys.argv[1:] else folder / "gilp")
        flags = [*QUIET, "--enable-unsafe-swiftshader"]
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=flags)
        for name, (a, b, c) in PROBLEMS.items():
            theirs, ours = folder / "gilp.html", folder / "sagitta.html"
            view = gilp_view(python, a, b, c, theirs)
            for method in ("sagitta", "simplex"):
                rows.append((f"{name}: view, {method} (s)", our_view(a, b, c, method), view, 0.5))
            run = linprog([-v for v in c], a, b, method="simplex").run
            ours.write_text(page_html([run]), encoding="utf-8")
            rows.append(
                (f"{name}: file (MB)", ours.stat().st_size / 1e6, theirs.stat().st_size / 1e6, 0.5)
            )
            timings = zip(
                in_browser(browser, ours, True), in_browser(browser, theirs, False), strict=True
            )
            for what, pair in zip(("open", "step"), timings, strict=True):
                rows.append((f"{name}: {what} (s)", *pair, 1))
        for name, (a, b, c) in TREES.items():
            view = gilp_view(python, a, b, c, folder / "gilp.html", tree=True)
            rows.append((f"{name}: view (s)", our_view(a, b, c, "branch"), view, 0.5))
    rows.append(("solve km03 against its imports (s)", *start_up(), 1.5))
    print(f"{'':40}{'ours':>8}{'theirs':>8}{'ratio':>8}{'target':>8}")
    for label, mine, other, target in rows:
        print(
            f"{label:40}{mine:8.3f}{other:8.3f}{mine / other:8.2f}{target:8}",
            "MISSED" * (mine / other > target),
        )
    return any(mine / other > target for _, mine, other, target in rows)


if __name__ == "__main__":
    sys.exit(main())
