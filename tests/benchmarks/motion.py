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
LARGE_TREE = "random-integer:n=20,m=12,seed=2"
POLYGON = "; ".join(f"{k}x + 14y <= {k * k + 800}" for k in range(1, 29))
DRAGS = {"workshop": "workshop", "30 constraints": f"max x + y; {POLYGON}; x, y >= 0"}
MOST_RATIO, MOST_WORK, MOST_BYTES = 1.25, 0.5, 250_000
# For each frame in which something happens, the time since the last, and the work done for it: the
# events' handlers, the frame's callbacks, and the layout that they leave to be done. A turn is a
# drag, of which the browser delivers one move a frame.
# Every beat is visited forwards, and then backwards.
FRAMES = """async (kind) => {
  const plainly = (window.plainly ??= requestAnimationFrame.bind(window));
  const frame = () => new Promise(plainly);
  const picture = document.querySelector(".sg-picture");
  const frames = [];
  let [last, work] = [await frame(), 0];
  const timed = (action) => {
    const start = performance.now();
    action();
    work += performance.now() - start;
  };
  window.requestAnimationFrame = (callback) => plainly(() => timed(callback));
  const measure = async () => {
    const gap = -last + (last = await frame());
    timed(() => picture.offsetHeight);
    frames.push([gap, work]);
    work = 0;
  };
  const send = (target, event) => timed(() => target.dispatchEvent(event));
  const pointer = (type, clientX, clientY = 300, target = picture) =>
    send(target, new PointerEvent(type, {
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
    await measure(send(slider, new Event("input", { bubbles: true })));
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
  // A tree is stepped through as fast as a held key repeats, from the middle of its run.
  for (let k = 0; kind === "steps" && k < 400; k += 1) {
    const key = new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true });
    await measure(k % 2 || send(document.body, key));
    look();
  }
  if (kind === "steps" && seen.size < 150) throw new Error("nothing moved");
  const beats = kind === "motion" ? Number(document.querySelector(".sg-slider").max) : 0;
  for (const key of [...Array(beats).fill("ArrowRight"), ...Array(beats).fill("ArrowLeft")]) {
    send(document.body, new KeyboardEvent("keydown", { key, bubbles: true }));
    do await measure();
    while (picture.hasAttribute("data-moving"));
  }
  return frames;
}"""


def measured(page, kind):
    """The 95th percentiles of a frame's time and work, and its mean script and layout, in ms."""
    tools = page.context.new_cdp_session(page)
    tools.send("Performance.enable")

    def spent():
        return {
            m["name"]: 1000 * m["value"] for m in tools.send("Performance.getMetrics")["metrics"]
        }

    before, frames, after = spent(), page.evaluate(FRAMES, kind), spent()
    gap, work = (quantiles(column, n=20)[-1] for column in zip(*frames, strict=True))
    script, style, layout = (
        (after[f"{name}Duration"] - before[f"{name}Duration"]) / len(frames)
        for name in ("Script", "RecalcStyle", "Layout")
    )
    return gap, work, script, style + layout


def case(page, label, kind):
    idle = measured(page, "idle")[0]
    gap, work, script, layout = measured(page, kind)
    is_missed = gap > MOST_RATIO * idle or script + layout > MOST_WORK * idle
    numbers = "".join(
        f"{v:8.2f}" for v in (idle, gap / idle, script, layout, (script + layout) / idle, work)
    )
    print(f"{label:34}{numbers}{'  MISSED' if is_missed else ''}")
    return is_missed


def main():
    missed = []
    print(
        f"{'':34}"
        + "".join(f"{h:>8}" for h in ("idle", "ratio", "script", "layout", "ratio", "work"))
    )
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
            missed.append(case(page, f"{name}: motion", "motion"))
            if run.problem.n == 3:
                page.get_by_role("slider").fill("7")
                page.wait_for_timeout(600)
                missed.append(case(page, f"{name}: turn", "turn"))
        tree = sagitta.solve(LARGE_TREE, limit=1000)
        file.write_text(page_html([tree], {"position": 1400}), encoding="utf-8")
        page.goto(file.as_uri())
        page.wait_for_selector(".sg-node")
        missed.append(case(page, f"tree of {tree.iterations:,} nodes: steps", "steps"))
        for label, (name, start, graphical) in SLIDES.items():
            html = page_html(
                [sagitta.solve(name, method="graphical" if graphical else "sagitta")], start
            )
            file.write_text(html, encoding="utf-8")
            page.goto(file.as_uri())
            page.wait_for_selector(".sg-hand-slider")
            missed.append(case(page, label, "slide"))
        page.context.set_offline(True)
        for name in ("workshop", "roof-3d", "powell:m=499"):
            run = sagitta.solve(name, method="interior", arithmetic="float")
            file.write_text(page_html([run]), encoding="utf-8")
            page.goto(file.as_uri())
            page.wait_for_selector(".sg-hand-slider")
            missed.append(case(page, f"{name}: μ", "slide"))
        page.context.set_offline(False)
        with serving() as server:
            for name, problem in DRAGS.items():
                page.goto(f"{server.url}/?problem={quote(problem)}&step=1")
                page.get_by_role("button", name="Drag lines").click()
                page.wait_for_timeout(2000)
                missed.append(case(page, f"{name}: drag", "drag"))
    size = len(page_html([sagitta.solve("km03")]).encode())
    print(f"km03 exported: {size / 1000:.0f} kB, of at most {MOST_BYTES / 1000:.0f}")
    return any(missed) or size > MOST_BYTES


if __name__ == "__main__":
    sys.exit(main())
