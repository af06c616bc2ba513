"""The stepper in a real browser."""

import re

import pytest
from playing import (
    at,
    centre,
    click,
    drag,
    from_menu,
    next_frame,
    open_player,
    press,
    switch_dual,
    tag,
    words,
)
from playwright.sync_api import expect


def test_km03_shrinks_from_two_constraints_to_one(page, app):
    open_player(page, f"{app}/?problem=km03&options=snnns")
    working = page.locator(".sg-picture .sg-tag.sg-working")
    press(page, "ArrowRight", 4)
    expect(working).to_have_text(["2", "3"])
    press(page, "PageDown")
    expect(page.locator(".sg-picture .sg-tag.sg-leaving")).to_have_text(["2", "3"])
    expect(page.locator(".sg-code [aria-current]").last).to_contain_text("exchange")
    press(page, "PageDown")
    expect(working).to_have_text(["8"])
    expect(words(page)).to_contain_text("shrinks from 2 to 1")
    expect(page.locator(".sg-picture .sg-optimal")).to_have_count(0)
    expect(page).to_have_url(re.compile(r"problem=km03&options=snnns&step=3$"))
    press(page, "End")
    expect(page.locator(".sg-picture .sg-line.sg-optimal")).to_have_count(1)
    press(page, "Home")
    at(page, 0)


def test_a_step_leaves_the_camera_and_the_server_alone(page, app):
    page.emulate_media(reduced_motion="no-preference")
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", sent.append))
    open_player(page, f"{app}/?problem=shrink-3d")
    picture = page.locator(".sg-picture")
    first = picture.get_attribute("data-camera")
    x, y = centre(picture)
    drag(page, (x, y), (x + 80, y + 20))
    page.mouse.wheel(0, -200)
    expect(picture).to_have_attribute("data-camera", re.compile(r"^-0\.\d+ 0\.\d+ 1\.[1-9]"))
    next_frame(page)
    turned, box = (
        picture.get_attribute("data-camera"),
        picture.locator(".sg-rim").first.get_attribute("points"),
    )
    assert turned != first
    sent.clear()
    press(page, "ArrowRight", 8)
    at(page, 8)
    expect(words(page)).to_contain_text("shrinks from 3 to 2")
    expect(picture).not_to_have_attribute("data-moving", "")
    assert picture.get_attribute("data-camera") == turned
    assert picture.locator(".sg-rim").first.get_attribute("points") == box
    assert not sent


@pytest.mark.parametrize(
    ("problem", "title", "drawn"),
    [
        ("powell:m=25", "Optimal", ".sg-dot.sg-optimal"),
        ("no-feasible-point", "Infeasible", ".sg-tag.sg-conflict"),
        ("max x %2B y; x - y <= 1; x, y >= 0", "Unbounded", ".sg-head.sg-ray"),
        ("min x; 1 <= x <= 2", "Optimal", ".sg-dot.sg-optimal"),
        ("unbounded-6d", "Unbounded", ".sg-bar"),
        ("andrus:n=70", "Optimal", ".sg-entries"),
    ],
)
def test_each_kind_of_end_is_drawn(page, app, problem, title, drawn):
    open_player(page, f"{app}/?problem={problem}")
    press(page, "ArrowRight", 3)
    press(page, "End")
    expect(page.locator(".sg-title strong")).to_have_text(title)
    expect(page.locator(f".sg-picture {drawn}").first).to_be_attached()
    expect(page.locator(".sg-numbers")).to_contain_text("Checked")


def test_it_fits_the_screen_and_needs_no_other_host(page, app):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    open_player(page, app)
    box = page.locator(".sg-player").bounding_box()
    assert box["y"] + box["height"] <= 768
    assert all(url.startswith((app, "blob:", "data:")) for url in asked)


@pytest.mark.smoke
def test_controls(page, app):
    open_player(page, f"{app}/?problem=km03&options=snnns&step=2")
    expect(words(page).locator("mfrac")).to_have_count(4)
    from_menu(page, "view", "Decimals")
    expect(words(page)).to_contain_text("0.1473")
    strip = page.locator(".sg-strip").bounding_box()
    page.mouse.click(strip["x"] + strip["width"] - 5, strip["y"] + 60)
    at(page, 10)
    page.get_by_role("slider", name="Step").fill("3")
    at(page, 3)
    press(page, " ")
    at(page, 5)
    press(page, " ")
    expect(page.get_by_role("button", name="Play (Space)")).to_be_visible()
    press(page, "f")
    expect(page.locator(".sg-player")).to_have_class(re.compile("sg-presenting"))
    from_menu(page, "view", "Pseudocode")
    expect(page.locator(".sg-code")).to_be_hidden()


def test_rules_are_chosen_by_name_and_the_problem_follows_between_pages(page, app):
    open_player(page, f"{app}/?problem=km03&step=1")
    page.get_by_role("button", name="Rules").click()
    page.get_by_text("Most opposed to d", exact=True).click()
    expect(page.locator(".sg-title > span")).to_have_text("Sagitta, most opposed to d")
    page.get_by_text("Dantzig", exact=True).click()  # the panel is still open
    expect(page.get_by_label("The article's five letters")).to_have_value("snnns")
    at(page, 0)
    press(page, "Escape")
    page.get_by_role("combobox", name="Problem").fill("gmw-381")
    press(page, "Enter")
    expect(page).to_have_url(re.compile("problem=gmw-381&options=snnns"))
    press(page, "PageDown")
    at(page, 1)
    press(page, "f")
    expect(page.locator(".sg-player")).to_have_class(re.compile("sg-presenting"))
    press(page, "f")
    page.get_by_role("link", name="Compare").click()
    expect(page).to_have_url(re.compile(r"/compare\?.*problem=gmw-381"))


def test_simplex_shows_a_dictionary_or_a_tableau_and_the_dual_can_be_solved(page, app):
    open_player(page, f"{app}/?problem=klee-minty-cube:n=3&method=simplex&step=1")
    expect(page.locator(".sg-dictionary")).to_have_count(2)
    click(page, "Tableau")
    expect(page.locator(".sg-tableau .sg-row-leaving .sg-pivot")).to_have_text("1")
    click(page, "Dual")
    expect(page.locator(".sg-numbers")).to_contain_text("Complementary slackness")
    switch_dual(page)
    expect(page).to_have_url(re.compile("dual=1"))
    press(page, "End")
    expect(words(page)).to_contain_text("The minimum is 125")


def test_a_long_run_can_be_stepped_to_its_end(page, app):
    open_player(page, f"{app}/?problem=klee-minty:n=9&options=tnnns")
    press(page, "End")
    expect(page.locator(".sg-title strong")).to_have_text("Optimal")
    expect(page.locator(".sg-counter")).to_have_text("Step 521 of 521")


def test_a_long_solve_can_be_cancelled_and_keeps_its_steps(page, app):
    page.goto(f"{app}/?problem=klee-minty:n=20&options=tnnns")
    expect(page.get_by_text(re.compile(r"Solving: [1-9][\d,]+ steps"))).to_be_visible()
    click(page, "Cancel")
    expect(words(page)).to_be_visible()
    press(page, "End")
    expect(words(page)).to_contain_text("it was cancelled")
    expect(page.locator(".sg-counter")).to_have_text(re.compile(r"Step \d\d+ of"))


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("problem=km3", "Did you mean km03"),
        ("problem=klee-minty:n=1000000", "from 1 to 30"),
        ("options=xnnnt", "letter 1"),
        ("lp=AAAA", "damaged"),
        ("too-large=1&step=4", "too large for a link"),
        ("v=3", "newer Sagitta"),
        ("problem=pyproject.toml", "cannot be opened"),
    ],
)
def test_a_bad_link_is_explained(page, app, query, message):
    open_player(page, f"{app}/?{query}")
    expect(page.get_by_role("alert").first).to_contain_text(message)
    expect(tag(page, 1)).to_be_visible()
