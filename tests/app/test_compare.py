"""The Compare page and the exact check, in a real browser."""

import re

from playing import (
    at,
    at_rest,
    centre,
    click,
    click_point,
    drag,
    from_menu,
    open_player,
    press,
    show,
)
from playwright.sync_api import expect

FOUR = "method:sagitta~options:snnns~method:simplex~method:dual-simplex"


def test_four_panes_step_and_turn_together(page, app):
    open_player(page, f"{app}/compare?problem=shrink-3d&panes={FOUR}")
    pictures = page.locator(".sg-panes .sg-picture")
    expect(pictures).to_have_count(4)
    press(page, "ArrowRight", 4)
    expect(page.locator(".sg-panes .sg-title > span")).to_have_text([re.compile("Iteration 2")] * 4)
    at_rest(page)
    expect(page.locator(".sg-count b")).to_have_text(["2"] * 4)
    boxes = [picture.locator(".sg-rim").first.get_attribute("points") for picture in pictures.all()]
    x, y = centre(pictures.nth(2))
    drag(page, (x, y), (x + 60, y))
    for picture, box in zip(pictures.all(), boxes, strict=True):
        expect(picture).to_have_attribute("data-camera", re.compile(r"^-0\.429 "))
        assert picture.locator(".sg-rim").first.get_attribute("points") != box
    press(page, "End")
    expect(page.locator(".sg-panes .sg-title > span").first).to_contain_text("Waiting")
    expect(page).to_have_url(re.compile(re.escape(FOUR.replace("dual-simplex", "simplex-on-dual"))))


def test_a_ready_made_comparison_and_its_first_difference(page, app):
    open_player(page, f"{app}/compare")
    page.get_by_role("combobox", name="Ready-made").click()
    page.get_by_role("option", name="Basic or least-norm point").click()
    expect(page).to_have_url(re.compile("problem=chvatal"))
    page.get_by_role("button", name="First difference").click()
    expect(page.locator(".sg-at-fork")).to_contain_text("different points")
    show(page, "Overlaid")
    expect(page.locator(".sg-overlay .sg-numbers")).to_contain_text("Iterations")
    page.get_by_role("button", name="Rules").click()
    click(page, "Add a pane")
    expect(page.locator(".sg-pane-view")).to_have_count(3)


def test_a_link_to_every_rule_opens_the_race_and_a_bar_opens_two_runs(page, app):
    page.goto(f"{app}/compare?problem=km03&view=rules")
    expect(page.locator(".barlayer .point")).to_have_count(64)
    expect(page.get_by_text("Sagitta, most opposed to d, Dantzig: 4")).to_be_visible()
    click_point(page, page.locator(".barlayer .point").last)
    expect(page.locator(".sg-pane-view")).to_have_count(2)
    page.go_back()
    expect(page.locator(".barlayer .point")).to_have_count(64)


def test_the_race_marks_runs_that_the_guard_rescued(page, app):
    page.goto(f"{app}/compare?problem=cycle-2d&view=race&rules=options:snnns~method:sagitta")
    expect(page.locator(".annotation")).to_have_text(
        [re.compile(r": 2\b"), re.compile(r"Dantzig: 7 \(cycled, rescued")]
    )


def test_a_typed_rule_races_and_its_worst_case_is_one_click_away(page, app):
    page.goto(
        f"{app}/compare?view=race&method=simplex&problems=random:seed=1..6&rules=method:simplex"
    )
    page.get_by_role("button", name="Rules: 1").click()
    box = page.get_by_label("Your own enter rule").first
    box.fill("gain*stpe")
    box.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("Did you mean step?")
    box.fill("gain*step")
    box.press("Enter")
    expect(page.get_by_role("cell", name="=gain*step")).to_be_visible()
    page.keyboard.press("Escape")
    with page.expect_download() as download:
        page.get_by_role("button", name="Every run (CSV)").click()
    assert download.value.path().read_text().count(',"Simplex, =gain*step",optimal,') == 6
    click_point(page, page.locator(".js-plotly-plot").last.locator(".textpoint").first)
    expect(page.locator(".sg-pane-view")).to_have_count(2)
    expect(page).to_have_url(re.compile("problem=random:[^&]*seed%3D6&"))


def test_a_link_to_growth_opens_the_race_by_size(page, app):
    page.goto(f"{app}/compare?view=growth&family=klee-minty&size=6&log=1")
    chart = page.locator(".js-plotly-plot").first
    expect(chart.locator(".scatterlayer .js-line")).to_have_count(2)
    ends = "plot => plot.data.filter(each => each.line).map(line => line.y.at(-1))"
    assert chart.evaluate(ends) == [6 + 2**6 - 1, 6 + 1]


def test_a_loose_tolerance_is_caught_by_the_exact_check(page, app):
    open_player(page, f"{app}/?problem=meszaros-1&arithmetic=float&tolerance=1e-6")
    click(page, "Check exactly")
    dialog = page.get_by_role("dialog")
    for text in ("The cause is the tolerance", "not optimal in exact arithmetic", "HiGHS"):
        expect(dialog).to_contain_text(text)
    click(page, "Step through both, side by side")
    expect(page.locator(".sg-pane-view")).to_have_count(2)
    at(page, 5)


def test_a_panes_rules_can_be_changed(page, app):
    open_player(page, f"{app}/compare?problem=klee-minty-cube:n=3")
    page.get_by_role("button", name="Rules").click()
    page.get_by_role("tab", name="Pane B").click()
    page.get_by_text("Least index", exact=True).locator("visible=true").first.click()
    expect(page).to_have_url(re.compile("method:simplex,enter:least-index"))
    page.get_by_role("tab", name="Arithmetic").click()
    page.get_by_text("Float", exact=True).locator("visible=true").click()
    expect(page.get_by_role("button", name="Check B")).to_be_attached()
    expect(page.locator(".sg-counter")).to_have_text("Step 0 of 6")


def test_a_cancelled_race_says_so_and_can_start_again(page, app):
    page.goto(f"{app}/compare?view=rules&problem=klee-minty:n=18")
    click(page, "Cancel")
    expect(page.locator(".annotation").last).to_contain_text("stopped early")
    click(page, "Start again")
    click(page, "Cancel")
    expect(page.get_by_text("stopped before it was done")).to_be_visible()


def test_a_race_says_why_it_has_nothing_and_fits_a_phone(page, app):
    page.goto(f"{app}/compare?view=growth&family=chen&size=10")
    expect(page.get_by_role("alert")).to_contain_text("None of these problems exists")
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto(f"{app}/compare?view=growth&family=klee-minty&size=5")
    assert page.locator(".js-plotly-plot .nsewdrag").first.bounding_box()["width"] > 250
    assert page.locator("[data-testid=stMain]").evaluate("m => m.scrollWidth <= m.clientWidth")


def test_a_saved_picture_holds_every_pane(page, app):
    open_player(page, f"{app}/compare?problem=km02&step=2&panes={FOUR}")
    with page.expect_download() as download:
        from_menu(page, "share", "Save picture as SVG")
    saved = download.value.path().read_text(encoding="utf-8")
    assert (
        saved.count('role="img"') == 4
        and ">Simplex on the dual" in saved
        and ">D<" in saved
        and "feasible" in saved
    )
