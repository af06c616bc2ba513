"""No control is off the screen and no text is cut off, on any page, method or size of screen."""

import re
from pathlib import Path

import pytest
from playing import (
    at_every_beat,
    at_rest,
    click,
    from_menu,
    next_frame,
    open_editor,
    your_turn,
)
from playwright.sync_api import expect

import sagitta
from sagitta.export.html import page_html
from sagitta.methods.registry import METHODS
from sagitta.stored.links import BEYOND_THE_FIRST_LEVEL

FAULTS = Path(__file__).with_name("layout_faults.js").read_text(encoding="utf-8")
PHONE = (390, 844)
SIZES = [(1024, 768), (1280, 800), (1920, 1080), PHONE]
PLAYER = ".sg-player[data-position]"
THREE_PANES = "panes=method:simplex~method:dual~method:sagitta"
# Each page, with what shows that it is there, and whether it is meant to scroll.
PAGES = {
    "/": (PLAYER, False),
    "/?problem=radiation&method=simplex-on-dual&dual=1&book=taha&step=2": (PLAYER, False),
    f"/compare?problem=wyndor&step=1&{THREE_PANES}": (PLAYER, False),
    "/exercises": ("text=What do you want to practise?", True),
    "/exercises?task=simplex": (".sg-practice", True),
    "/lessons": (".sg-tracks", True),
    "/lessons?lesson=simplex/03-tableau": (PLAYER, True),
}
ONLY_IN_THE_APP = {
    "/compare?problem=km03&view=race": (".barlayer", True),
    "/compare?view=growth&size=4": (".heatmaplayer", True),
    "/exercises?view=assign": ("text=Or one name a line", True),
    "/exercises?view=mark": ('[data-testid="stFileUploader"]', True),
    "/experiments": ('[data-testid="stMain"] button', True),
}


def resize(page, size):
    page.set_viewport_size({"width": size[0], "height": size[1]})


def assert_it_fits(page, *, scrolls=False):
    """At each size in turn, once the page has had time to follow."""
    for size in SIZES:
        resize(page, size)
        for _ in range(30):
            for _ in range(3):
                next_frame(page)
            if not (faults := page.evaluate(FAULTS, scrolls or size == PHONE)):
                break
        assert faults == [], size


@pytest.mark.parametrize(
    ("host", "path"),
    [*((host, path) for host in ("app", "site") for path in PAGES)]
    + [("app", path) for path in ONLY_IN_THE_APP],
)
def test_each_page_fits(page, request, host, path):
    shown, scrolls = (PAGES | ONLY_IN_THE_APP)[path]
    page.goto(request.getfixturevalue(host) + path)
    expect(page.locator(shown).first).to_be_visible(timeout=90_000)
    assert_it_fits(page, scrolls=scrolls)


@pytest.mark.parametrize("host", ["app", "site"])
def test_the_bar_fits_beside_the_editor_and_in_present(page, request, host):
    page.goto(f"{request.getfixturevalue(host)}/?problem=workshop&step=1")
    page.get_by_text("Your problem", exact=True).first.click()
    expect(page.get_by_label("The problem, as text")).to_be_visible()
    assert_it_fits(page)
    page.evaluate("Element.prototype.requestFullscreen = null")  # or the window cannot be resized
    click(page, "Present")
    assert_it_fits(page)


@pytest.mark.parametrize("method", METHODS)
def test_each_method_fits_at_every_beat_and_with_each_menu_open(page, tmp_path, method):
    path, is_integer = tmp_path / "run.html", METHODS[method].traits.is_integer
    for name, start in (
        (
            "integer-furniture" if is_integer else "workshop",
            {"hide": BEYOND_THE_FIRST_LEVEL, "introduces": True},
        ),
        ("integer-yes-or-no" if is_integer else "roof-3d", {}),
    ):
        run = sagitta.solve(name, method=method, book="hillier")
        path.write_text(page_html([run], start), encoding="utf-8")
        page.goto(path.as_uri())
        expect(page.locator(PLAYER)).to_be_visible()
        for size in SIZES:
            resize(page, size)
            at_rest(page)
            faults = at_every_beat(page, FAULTS, size == PHONE)
            assert not {beat: found for beat, found in faults.items() if found}, (name, size)
    for menu in (
        "level",
        *["turn"] * (method != "interior"),
        *["share"] * (not is_integer),
        "view",
    ):
        page.locator(f'[data-action="menu"][data-value="{menu}"]').click()
        assert_it_fits(page)


def test_the_check_finds_what_is_off_the_screen_or_cut_off(page, tmp_path):
    (path := tmp_path / "run.html").write_text(page_html([sagitta.solve("km02")]), encoding="utf-8")
    page.goto(path.as_uri())
    expect(page.locator(PLAYER)).to_be_visible()
    page.add_style_tag(content=".sg-toggles { translate: 9em } .sg-words { max-height: 0.5em }")
    faults = " ".join(page.evaluate(FAULTS, False))
    assert "“View” is beside the screen" in faults and "is cut off by sg-words" in faults


def test_on_a_phone_the_question_is_in_view_and_labels_stay_with_their_boxes(page, app):
    resize(page, PHONE)
    page.goto(f"{app}/?problem=roof-3d")
    your_turn(page, "Numbers too")
    for _ in range(2):
        expect(page.locator(".sg-question")).to_be_in_viewport(ratio=0.99)
        click(page, "Skip")
    expect(page.locator("label.sg-blank")).to_have_count(3)
    assert page.locator("label.sg-blank").evaluate_all(
        "all => all.every((one) => one.offsetHeight < 1.5 * one.lastChild.offsetHeight)"
    )


def test_above_three_variables_the_tableau_takes_the_room(page, tmp_path):
    path, rules = tmp_path / "run.html", ("dantzig", "least-index")
    runs = [sagitta.solve("zionts", method="simplex", enter=rule, book="taha") for rule in rules]
    for shown, share in ((runs[:1], 0.7), (runs, 0.45)):
        path.write_text(page_html(shown), encoding="utf-8")
        page.goto(path.as_uri())
        expect(page.locator(".sg-tableau").first).to_be_visible()
        expect(page.locator(".sg-picture:visible")).to_have_count(0)
        assert page.locator(".sg-numbers").first.bounding_box()["width"] > share * 1366


def test_the_picture_can_be_hidden_and_a_link_keeps_that(page, app):
    open_editor(page, f"{app}/?problem=workshop&method=simplex&step=1")
    from_menu(page, "view", "Picture")
    expect(page).to_have_url(re.compile("hide=picture"))
    page.reload()
    expect(page.locator(".sg-dictionary").first).to_be_visible()
    expect(page.locator(".sg-picture")).to_be_hidden()
    from_menu(page, "view", "Numbers")  # something must be left to look at
    expect(page.locator(".sg-picture")).to_be_visible()
