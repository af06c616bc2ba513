"""Takes the pictures in docs/pictures from a running app. It needs the test extras and Chromium.

python scripts/take_pictures.py
"""

import io
import sys
from pathlib import Path
from urllib.parse import quote

from PIL import Image
from playwright.sync_api import Page, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))
from browsing import FOR_TESTS, find_chromium, serving  # noqa: E402
from playing import from_menu, open_editor, open_player  # noqa: E402

OWN = "max revenue = 3x + 2y\nx + y <= 4\nx <= 3\nx, y >= 0"
SIMPLEX = "problem=workshop&method=simplex&book=taha&hide=cone,code"
CUBE = "problem=klee-minty-cube:n=3&panes=method:simplex~method:simplex,enter:steepest-edge"
THREE_WAYS = "method:sagitta~method:simplex~method:interior"
VIEWS = {
    "first-screen": "/?problem=workshop&level=1&step=3&beat=choice",
    "simplex": f"/?{SIMPLEX}&step=1",
    "your-turn": f"/?{SIMPLEX}&turn=choices",
    "compare": f"/compare?{CUBE}&step=1&beat=choice",
    "in-3d": "/?problem=shrink-3d&level=1&step=4&beat=choice",
    "branch-and-bound": "/?problem=integer-furniture&book=plain&step=5",
    "three-ways": f"/compare?problem=workshop&panes={THREE_WAYS}&tab=overlay&step=20",
}
IN_THE_LECTURE = ("first-screen", "compare")


def save(page: Page, name: str) -> None:
    page.mouse.move(0, 0)
    page.wait_for_timeout(1000)  # for the fonts, and the last of Streamlit's widgets
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    fewer_colours = picture.quantize(128, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    fewer_colours.save(ROOT / f"docs/pictures/{name}.png", optimize=True)


def main() -> None:
    (ROOT / "docs/pictures").mkdir(exist_ok=True)
    with serving() as app, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=FOR_TESTS)
        page = browser.new_page(viewport={"width": 1280, "height": 720}, reduced_motion="reduce")
        for name, address in VIEWS.items():
            open_player(page, app.url + address)
            save(page, name)
            if name in IN_THE_LECTURE:
                from_menu(page, "share", "Add to lecture")
        page.goto(f"{app.url}/lessons?lesson=lecture")
        page.get_by_label("Words of slide 1").fill("Which constraint has to make room, and why?")
        save(page, "lecture")
        page.goto(f"{app.url}/exercises")
        page.get_by_text("What do you want to practise?").wait_for()
        save(page, "exercises")
        open_editor(page, f"{app.url}/?problem={quote(OWN)}&method=simplex&step=9&tab=prices")
        save(page, "your-problem")


if __name__ == "__main__":
    main()
