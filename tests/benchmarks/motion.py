"""Frames during motions and turns, against idle frames, in one run. Exits 1 if a target is missed.

python tests/benchmarks/motion.py
"""

import sys
import tempfile
from pathlib import Path
from statistics import quantiles

from playwright.sync_api import sync_playwright

import sagitta
from sagitta.export.html import page_html

sys.path.insert(0, str(Path(__file__).parents[1]))
from browsing import QUIET, find_chromium

RUNS = {
    "km03": {"options": "snnns"},
    "powell:m=499": {},
    "roof-3d": {},
    "cycle-3d": {},
    "klee-minty-cube": {"method": "simplex"},
}
MOST_RATIO, MOST_BYTES = 1.25, 250_000
# The time between frames, for each frame in which something happens. A turn is a drag, of which
# the browser delivers one move a frame. Every beat is visited forwards, and then backwards.
FRAMES = """async (kind) => {
  const frame = () => new Promise(requestAnimationFrame);
  const picture = document.querySelector(".sg-picture");
  const gaps = [];
  let last = await frame();
  const measure = async () => gaps.push(-last + (last = await frame()));
  const pointer = (type, clientX) =>
    picture.dispatchEvent(new PointerEvent(type, {
      bubbles: true, isPrimary: true, pointerId: 1, buttons: 1, clientX, clientY: 300,
    }));
  if (kind === "idle") for (let k = 0; k < 200; k += 1) await measure();
  if (kind === "turn") {
    pointer("pointerdown", 100);
    for (let k = 0; k < 200; k += 1) await measure(pointer("pointermove", 110 + 4 * k));
    pointer("pointerup", 900);
  }
  const beats = kind === "motion" ? Number(document.querySelector(".sg-slider").max) : 0;
  for (const key of [...Array(beats).fill("ArrowRight"), ...Array(beats).fill("ArrowLeft")]) {
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    do await measure();
    while (picture.hasAttribute("data-moving"));
  }
  return gaps;
}"""


def slow_frame(page, kind):
    return quantiles(page.evaluate(FRAMES, kind), n=20)[-1]


def main():
    rows = []
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        page, file = (
            browser.new_page(viewport={"width": 1366, "height": 768}),
            Path(scratch, "run.html"),
        )
        for name, rules in RUNS.items():
            run = sagitta.solve(name, **rules)
            file.write_text(page_html([run]), encoding="utf-8")
            page.goto(file.as_uri())
            page.wait_for_selector(".sg-picture svg")
            idle = slow_frame(page, "idle")
            rows.append((f"{name}: motion (ms)", slow_frame(page, "motion"), idle, MOST_RATIO))
            if run.problem.n == 3:
                page.get_by_role("slider").fill("7")
                page.wait_for_timeout(600)
                rows.append((f"{name}: turn (ms)", slow_frame(page, "turn"), idle, MOST_RATIO))
    size = len(page_html([sagitta.solve("km03")]).encode())
    rows.append(("km03 exported (kB)", size / 1000, MOST_BYTES / 1000, 1))
    print(f"{'':36}{'found':>8}{'against':>8}{'ratio':>8}{'target':>8}")
    for label, found, other, target in rows:
        missed = "MISSED" * (found / other > target)
        print(f"{label:36}{found:8.1f}{other:8.1f}{found / other:8.2f}{target:8}", missed)
    return any(found / other > target for _, found, other, target in rows)


if __name__ == "__main__":
    sys.exit(main())
