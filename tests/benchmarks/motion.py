"""Frames while things move, against idle frames, in one run. Exits 1 if a target is missed.

python tests/benchmarks/motion.py
"""

import sys
import tempfile
from pathlib import Path
from statistics import quantiles
from urllib.parse import quote

from playwright.sync_api import sync_playwright

import sagitta
from sagitta.export.html import page_html

sys.path.insert(0, str(Path(__file__).parents[1]))
from browsing import QUIET, find_chromium, serving

RUNS = {
    "km03": {"options": "snnns"},
    "powell:m=499": {},
    "roof-3d": {},
    "cycle-3d": {},
    "klee-minty-cube": {"method": "simplex"},
}
# Each with the view to open at, and whether that is of the graphical method.
SLIDES = {
    "workshop: level line": ("workshop", {"position": 12}, True),
    "shrink-3d: level plane": ("shrink-3d", {"position": 14}, True),
    "workshop: what if": ("workshop", {"tab": "what-if"}, False),
    "shrink-3d: what if": ("shrink-3d", {"tab": "what-if"}, False),
    "powell:m=60: what if": ("powell:m=60", {"tab": "what-if"}, False),
}
POLYGON = "; ".join(f"{k}x + 14y <= {k * k + 800}" for k in range(1, 29))
DRAGS = {"workshop": "workshop", "30 constraints": f"max x + y; {POLYGON}; x, y >= 0"}
MOST_RATIO, MOST_BYTES = 1.25, 250_000
# The time between frames, for each frame in which something happens. A turn is a drag, of which
# the browser delivers one move a frame. Every beat is visited forwards, and then backwards.
FRAMES = """async (kind) => {
  const frame = () => new Promise(requestAnimationFrame);
  const picture = document.querySelector(".sg-picture");
  const gaps = [];
  let last = await frame();
  const measure = async () => gaps.push(-last + (last = await frame()));
  const pointer = (type, clientX, clientY = 300, target = picture) =>
    target.dispatchEvent(new PointerEvent(type, {
      bubbles: true, isPrimary: true, pointerId: 1, buttons: 1, clientX, clientY,
    }));
  const seen = new Set();
  const look = () => seen.add(picture.innerHTML);
  if (kind === "idle") for (let k = 0; k < 200; k += 1) await measure();
  if (kind === "turn") {
    pointer("pointerdown", 100);
    for (let k = 0; k < 200; k += 1) await measure(pointer("pointermove", 110 + 4 * k));
    pointer("pointerup", 900);
  }
  for (let k = 0; kind === "slide" && k < 200; k += 1) {
    const slider = document.querySelector(".sg-hand-slider");
    slider.value = Number(slider.min) + (k / 200) * (slider.max - slider.min);
    await measure(slider.dispatchEvent(new Event("input", { bubbles: true })));
    if (k % 20 === 0) look();
  }
  if (kind === "drag") {
    const tag = picture.querySelector(".sg-tag");
    const { x, y } = tag.getBoundingClientRect();
    pointer("pointerdown", x + 5, y + 5, tag);
    for (let k = 0; k < 200; k += 1) {
      await measure(pointer("pointermove", x + k / 2, y));
      if (k % 20 === 0) look();
    }
    pointer("pointercancel", x, y);
  }
  if (["slide", "drag"].includes(kind) && seen.size < 5) throw new Error("nothing moved");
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
        for label, (name, start, graphical) in SLIDES.items():
            html = page_html(
                [sagitta.solve(name, method="graphical" if graphical else "sagitta")], start
            )
            file.write_text(html, encoding="utf-8")
            page.goto(file.as_uri())
            page.wait_for_selector(".sg-hand-slider")
            idle = slow_frame(page, "idle")
            rows.append((f"{label} (ms)", slow_frame(page, "slide"), idle, MOST_RATIO))
        with serving() as server:
            for name, problem in DRAGS.items():
                page.goto(f"{server.url}/?problem={quote(problem)}&step=1")
                page.get_by_role("button", name="Drag lines").click()
                page.wait_for_timeout(2000)
                idle = slow_frame(page, "idle")
                rows.append((f"{name}: drag (ms)", slow_frame(page, "drag"), idle, MOST_RATIO))
    size = len(page_html([sagitta.solve("km03")]).encode())
    rows.append(("km03 exported (kB)", size / 1000, MOST_BYTES / 1000, 1))
    print(f"{'':36}{'found':>8}{'against':>8}{'ratio':>8}{'target':>8}")
    for label, found, other, target in rows:
        missed = "MISSED" * (found / other > target)
        print(f"{label:36}{found:8.1f}{other:8.1f}{found / other:8.2f}{target:8}", missed)
    return any(found / other > target for _, found, other, target in rows)


if __name__ == "__main__":
    sys.exit(main())
