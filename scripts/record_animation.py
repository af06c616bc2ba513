"""Records the README's animation, docs/sagitta.gif. It needs the test extras and Chromium.

python scripts/record_animation.py
"""

import io
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

import sagitta
from sagitta.export.html import page_html
from sagitta.stored.links import Link

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))
from browsing import QUIET, find_chromium  # noqa: E402

PROBLEM = "roof-3d"
SIZE = {"width": 1000, "height": 600}
FRAME, PAUSE = 60, 1100  # milliseconds


def frames(page: Page) -> Iterator[tuple[Image.Image, int]]:
    """Each picture, and how long it stays. The page's clock moves only when we say so."""

    def picture() -> Image.Image:
        return Image.open(io.BytesIO(page.screenshot())).convert("RGB")

    yield picture(), PAUSE
    for _ in range(int(page.get_by_role("slider").get_attribute("max") or 0)):
        page.keyboard.press("ArrowRight")
        page.clock.run_for(FRAME)
        while page.locator(".sg-picture[data-moving]").count():
            yield picture(), FRAME
            page.clock.run_for(FRAME)
        yield picture(), PAUSE


def main() -> None:
    html = page_html([sagitta.solve(PROBLEM)], Link(view={"level": "1"}).start())
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        file = Path(scratch, "run.html")
        file.write_text(html, encoding="utf-8")
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        page = browser.new_page(viewport=SIZE)
        page.clock.install(time=0)
        page.goto(file.as_uri())
        page.wait_for_selector(".sg-picture svg")
        page.clock.pause_at(3600)
        pictures, durations = zip(*frames(page), strict=True)
    # One palette for all, so that only what moves is stored again.
    samples = Image.new("RGB", (SIZE["width"], SIZE["height"] * len(pictures[::8])))
    for k, picture in enumerate(pictures[::8]):
        samples.paste(picture, (0, k * SIZE["height"]))
    palette = samples.quantize(128, Image.Quantize.FASTOCTREE)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in pictures)
    first.save(
        ROOT / "docs/sagitta.gif", save_all=True, append_images=rest, duration=durations, loop=0
    )


if __name__ == "__main__":
    main()
