"""The graphical method, What if and live dragging, in a real browser."""

import re
from urllib.parse import quote

import pytest
from playing import (
    at,
    centre,
    click,
    drag,
    open_player,
    press,
    screen_point,
    switch_dual,
    tag,
    words,
)
from playwright.sync_api import expect
from textbook import WYNDOR

import sagitta
from sagitta.export.html import page_html

PLANT = WYNDOR.replace("2x2 <= 12", "wood: 2x2 <= 12")
LEVEL, CORNERS = 12, 14  # Wyndor's positions


@pytest.fixture
def offline(page, tmp_path):
    """Opens an exported file. Any request for anything else fails the test."""
    asked = []

    def open_file(problem, start=None, **more):
        path = tmp_path / "export.html"
        path.write_text(page_html([sagitta.solve(problem, **more)], start), encoding="utf-8")
        page.context.set_offline(True)
        page.on("request", lambda request: asked.append(request.url))
        open_player(page, path.as_uri())

    yield open_file
    assert [url for url in asked if not url.startswith(("file:", "blob:", "data:"))] == []


def slid_to(page):
    return page.locator(".sg-hand-value")


def label(page, text):
    return page.locator(".sg-picture .sg-label", has_text=text)


def test_the_level_line_slides_by_hand_and_key_in_a_file(page, offline):
    offline(WYNDOR, {"position": LEVEL}, method="graphical")
    expect(slid_to(page)).to_have_value("20")
    drag(page, screen_point(page, (2, 2.8)), screen_point(page, (2, 6)))
    expect(label(page, "objective 36")).to_be_visible()
    expect(words(page)).to_contain_text("touches the region for the last time")
    press(page, "ArrowUp")
    expect(words(page)).to_contain_text("has left the region")
    press(page, "ArrowDown", 2)
    expect(words(page)).to_contain_text("can slide on")
    at(page, LEVEL)


def test_a_right_hand_side_slides_in_a_file(page, offline):
    offline(PLANT)
    press(page, "End")
    click(page, "Prices")
    expect(words(page)).to_contain_text("One more unit of wood is worth 32, up to 18.")
    page.locator(".sg-report tr", has_text="wood").click()
    slider = page.get_by_role("slider", name="wood")
    slider.fill("15")
    expect(words(page)).to_contain_text("With wood at 15, the maximum is 812, at (1,152)")
    expect(label(page, "was (2, 6)")).to_be_visible()
    expect(page.locator(".sg-row-winner")).to_contain_text("18+32t")
    slider.fill("-2")
    expect(words(page)).to_contain_text("no point is feasible")
    expect(page.locator(".sg-picture .sg-region")).to_have_count(0)
    click(page, "As it was")
    drag(page, screen_point(page, (1, 6)), screen_point(page, (1, 3)))
    expect(slid_to(page)).to_have_value("6")

    for typed, told in (
        ("35/2", "but only up to 18"),
        ("1000", "the maximum is 45"),
        ("x", "at 1000"),
    ):
        slid_to(page).fill(typed)
        press(page, "Enter")
        expect(words(page)).to_contain_text(told)

    page.locator(".sg-vary").select_option(label="coefficient of x₁")
    page.get_by_role("slider", name="coefficient").fill("9")
    expect(words(page)).to_contain_text("the maximum is 51, at (4,3)")


def test_above_three_variables_the_plot_stands_alone(page, offline):
    offline("max a + 2b + 3c + 4d; a + b + c + d <= 5; d <= 2; a, b, c, d >= 0", {"tab": "what-if"})
    expect(page.locator(".sg-picture .sg-curve")).to_be_attached()
    x, y = centre(label(page, "price 4"))  # over the middle of its piece, from 0 to 2
    page.mouse.click(x, y)
    expect(words(page)).to_contain_text("is worth 4, up to 2.")
    page.mouse.click(x + 30, y)
    expect(words(page)).to_contain_text("is worth 4 a unit, but only up to 2.")


def test_what_if_is_in_the_link_and_ends_with_its_problem(page, app):
    open_player(page, f"{app}/?problem={quote(PLANT)}&tab=what-if&vary=rhs:2&to=9")
    expect(words(page)).to_contain_text("With wood at 9, the maximum is 632")
    page.get_by_role("slider", name="wood").fill("3")
    expect(page).to_have_url(re.compile("vary=rhs%3A2&to=3"))
    page.reload()
    expect(words(page)).to_contain_text("With wood at 3")
    switch_dual(page)
    at(page, 0)
    press(page, "End")
    expect(words(page)).to_contain_text("The minimum is 36")
    expect(page.locator(".sg-hand")).to_be_hidden()


def test_the_level_line_outlives_a_reload(page, app):
    open_player(page, f"{app}/?problem={quote(WYNDOR)}&graphical=1&step={LEVEL // 2}")
    page.get_by_role("slider", name="the objective").fill("30")
    expect(page).to_have_url(re.compile("to=30"))
    page.reload()
    expect(slid_to(page)).to_have_value("30")


def test_row_and_point_light_each_other_and_start_a_run(page, app):
    open_player(page, f"{app}/?problem={quote(WYNDOR)}&graphical=1&step={CORNERS // 2}")
    rows = page.locator(".sg-corners tbody tr")
    expect(rows).to_have_count(8)
    rows.first.hover()
    expect(page.locator(".sg-picture .sg-chosen")).to_have_count(1)
    page.mouse.move(*screen_point(page, (4, 6)))
    expect(page.locator(".sg-corners tr.sg-lit")).to_contain_text("(4,6)")
    page.mouse.click(*screen_point(page, (4, 6)))
    expect(page.locator(".sg-caption button")).to_have_text(["Sagitta", "Dual simplex"])
    click(page, "Dual simplex")
    expect(page.locator(".sg-title")).to_contain_text("Dual simplex, Dantzig, from {1, 2}")
    page.go_back()
    expect(rows).to_have_count(8)


def test_the_graphical_method_has_a_your_turn(page, offline):
    offline("max x + 2y; x + y <= 4; x, y >= 0", {"turn": "numbers"}, method="graphical")
    press(page, "ArrowRight")
    intercepts = page.locator(".sg-blank input")
    expect(intercepts).to_have_count(2)
    for blank in intercepts.all():
        blank.fill("4")
    press(page, "Enter")
    for answer in ("The side of", "None", "(0,4)"):
        click(page, "Continue →")
        if answer == "(0,4)":
            press(page, "ArrowRight")
        page.locator(".sg-options button", has_text=answer).click()
        expect(page.locator(".sg-feedback")).to_contain_text("Right")
    click(page, "Continue →")
    page.locator(".sg-blank input").fill("8")
    press(page, "Enter")
    click(page, "Continue →")
    press(page, "End")
    expect(page.locator(".sg-summary")).to_contain_text("5 of 5 right at once")


def test_too_many_variables_are_refused_with_a_way_on(page, app):
    page.goto(f"{app}/?problem=unbounded-4d&graphical=1")
    expect(page.get_by_role("alert")).to_contain_text("needs two or three variables")
    click(page, "Use Sagitta")
    at(page, 0)


def test_the_region_follows_a_line_while_it_is_dragged(page, app):
    open_player(page, f"{app}/?problem={quote(WYNDOR)}")
    click(page, "Drag lines")
    target = screen_point(page, (3, 6))
    page.mouse.move(*centre(tag(page, 3)))
    page.mouse.down()
    page.mouse.move(*target, steps=4)
    expect(words(page)).to_contain_text("With 3x₁ + 2x₂ ≤ 21, the maximum is 39, at (3, 6).")
    expect(label(page, "was (2, 6)")).to_be_visible()
    page.mouse.up()
    expect(page).to_have_url(re.compile("lp="))
    press(page, "End")
    expect(words(page)).to_contain_text("The maximum is 39")
