import re

from playwright.sync_api import expect

from sagitta.formats import read_text
from sagitta.stored import links
from sagitta.teaching.tasks.registry import make, spec_for


def button(page, name):
    return page.get_by_role("button", name=name)


def choose(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option).click()


def test_a_link_opens_its_exercise_and_the_sheets_download(app, page):
    page.goto(f"{app}/exercises?seed=41&variables=3&shows=restart&count=5&problem=lp4")
    expect(page.get_by_text("Exercise 41", exact=True)).to_be_visible()
    expect(button(page, "Check")).to_be_visible()
    button(page, "Settings and sheets").click()
    with page.expect_download() as download:
        button(page, "5 sheets").first.click()
    text = download.value.path().read_text(encoding="utf-8")
    assert text.count('class="sheet"') == 5 and "The optimum is" not in text
    page.keyboard.press("Escape")
    expect(page.get_by_text("Grow or exchange.")).to_be_attached()
    button(page, "Settings and sheets").click()
    choose(page, "Shows", "unbounded")
    expect(page).to_have_url(re.compile(r"seed=41.*shows=unbounded.*exercise=.*problem=lp4"))


def test_an_exercise_opens_in_the_stepper_and_the_choices_are_kept(app, page):
    page.goto(f"{app}/exercises?seed=6&shows=shrink")
    button(page, "Open in the stepper").click()
    expect(page).to_have_url(re.compile(r"/\?.*lp=.*options=snnns"))
    place = links.from_parameters(
        page.evaluate("Object.fromEntries(new URLSearchParams(location.search))")
    )
    assert read_text(place.text).problem == make(6, spec_for("free", 2, "shrink")).problem
    page.get_by_role("link", name="Exercises").click()
    expect(page.get_by_text("Exercise 6", exact=True)).to_be_visible()


def test_a_bad_link_and_an_impossible_request_are_explained(app, page):
    page.goto(f"{app}/exercises?seed=<b>x</b>")
    expect(page.locator(".sagitta-error")).to_contain_text("must be a whole number")
    expect(page.get_by_text("Exercise 1", exact=True)).to_be_visible()
    button(page, "Settings and sheets").click()
    choose(page, "Shows", "restart")
    expect(page).to_have_url(re.compile("shows=restart.*exercise="))
    expect(page.locator(".sg-task > aside")).not_to_contain_text("square root")  # so not normalised
    choose(page, "Rules", re.compile("^Sagitta$"))
    expect(page.locator(".sagitta-error")).to_contain_text("no restart")


def test_a_download_is_of_what_is_asked_for_now_and_can_be_cancelled(app, page):
    page.goto(f"{app}/exercises?seed=3&count=2")
    button(page, "Settings and sheets").click()
    expect(button(page, "2 sheets").first).to_be_visible()
    page.get_by_role("spinbutton", name="Sheets").fill("4")
    with page.expect_download() as download:
        button(page, re.compile("[0-9] sheets$")).click()  # its label has not caught up yet
    assert download.value.path().read_text(encoding="utf-8").count('class="sheet"') == 4
    page.get_by_role("spinbutton", name="Sheets").fill("200")
    page.keyboard.press("Enter")
    expect(button(page, "Your file is ready")).to_have_count(0)
    button(page, "200 sheets").first.click()
    button(page, "Cancel").click()
    expect(button(page, "Start again")).to_be_visible()
