"""Driving the player in a browser test."""

import re

from playwright.sync_api import expect

# Read in one go, since a repaint replaces them.
TICKS = """[...document.querySelectorAll(".sg-picture .sg-tick")].map((tick) => {
  const { x, y, width, height } = tick.getBoundingClientRect();
  return [Number(tick.textContent.replace("−", "-")), x + width / 2, y + height / 2];
})"""


def open_player(page, url):
    page.goto(url)
    expect(page.locator(".sg-player[data-position]").first).to_be_visible()


def open_editor(page, url, way="Text"):
    open_player(page, url)
    page.get_by_text("Your problem", exact=True).click()
    page.locator(".st-key-edit-as").get_by_text(way).click()


def at(page, position):
    expect(page.locator(".sg-player")).to_have_attribute("data-position", str(position))


def press(page, key, times=1):
    for _ in range(times):
        page.keyboard.press(key)


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def from_menu(within, menu, name):
    """Picks an item of one of the player's menus: level, turn, share or view."""
    opener = within.locator(f'[data-action="menu"][data-value="{menu}"]')
    opener.click()
    within.locator(".sg-menu > div").get_by_role("button", name=name, exact=True).click()
    if menu == "view" and name != "Show the whole picture":  # it stays open for more
        opener.click()


def show(within, level):
    from_menu(within, "level", level)


def your_turn(within, depth="Choices"):
    from_menu(within, "turn", depth)


def share(within):
    from_menu(within, "share", "Link and files")


def pick_method(page, title):
    """Picks a method on the stepper, or whatever else in that menu begins with these words."""
    page.get_by_text(re.compile("^Method: ")).click()
    page.locator("label:visible").filter(has_text=re.compile(f"^{title}(?! on)")).click()


def switch_dual(page):
    pick_method(page, "Replace the problem by its dual")


def words(page):
    return page.locator(".sg-words")


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=6)
    page.mouse.up()


def next_frame(page):
    """The player draws a frame after a key or a click, so what is read sooner is out of date."""
    page.evaluate("new Promise(requestAnimationFrame)")


def at_rest(page):
    next_frame(page)
    expect(page.locator("[data-moving]")).to_have_count(0)


def centre(locator):
    at_rest(locator.page)
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def tag(page, number):
    return page.locator(f'.sg-picture .sg-tag[data-constraint="{number}"]')


def screen_point(page, point):
    """Where a point of a 2D problem is, by interpolating between the axes' printed ticks."""
    at_rest(page)
    found = page.evaluate(TICKS)
    lowest = max(y for _, _, y in found)
    across = [(value, x) for value, x, y in found if abs(y - lowest) < 2]
    up = [(value, y) for value, _, y in found if abs(y - lowest) >= 2]

    def along(pairs, value):
        (a, p), (b, q) = pairs[0], pairs[-1]
        return p + (value - a) * (q - p) / (b - a)

    return along(across, point[0]), along(up, point[1])


def click_point(page, mark):
    """Clicks a mark of a Plotly chart, which takes its clicks on a layer above the marks."""
    mark.scroll_into_view_if_needed()
    page.mouse.move(*centre(mark))
    page.locator(".hoverlayer .hovertext").wait_for()
    page.mouse.click(*centre(mark))


# Frames are drawn at once and never painted, which is quicker.
_AT_EVERY_BEAT = """async (argument) => {
  const look = LOOK
  const player = document.querySelector(".sg-player");
  const [frame, waiting] = [requestAnimationFrame, []];
  window.requestAnimationFrame = (callback) => waiting.push(callback);
  await new Promise(frame); // for what was asked for before
  const press = (action) => {
    player.querySelector(`[data-action="${action}"]`).click();
    while (waiting.length) waiting.shift()();
  };
  const found = {};
  for (let beat = 0; beat <= player.querySelector(".sg-slider").max; beat++) {
    press(beat ? "next" : "first");
    found[player.dataset.position] = look(argument);
  }
  window.requestAnimationFrame = frame;
  return found;
}"""


def at_every_beat(page, look, argument=None):
    """What the script `look` finds at each beat, by position."""
    found = page.evaluate(_AT_EVERY_BEAT.replace("LOOK", look), argument)
    assert len(found) == int(page.locator(".sg-slider").get_attribute("max")) + 1
    return found
