"""Off the happy path, in a real browser: slips, reloads, Back, double clicks and restarts."""

import json
import re

import pytest
from browsing import free_port, serving
from playing import (
    at,
    centre,
    click,
    click_point,
    from_menu,
    open_editor,
    open_player,
    press,
    share,
    switch_dual,
    tag,
    words,
    your_turn,
)
from playwright.sync_api import expect

import sagitta
from sagitta import formats

GOOD = "# mine\nmax 3x + 2y\nx + y <= 4\nx <= 3"
SLIP = GOOD + "\nx * y <= 3"


def area(page):
    return page.get_by_label("The problem, as text")


def type_in(page, text):
    area(page).fill(text)
    if text == SLIP:
        expect(page.get_by_role("alert")).to_contain_text("Line 5")
    else:
        expect(page).to_have_url(re.compile("lp="))


def pick(page, name):
    page.get_by_role("combobox", name="Problem").fill(name)
    press(page, "Enter")
    expect(page).to_have_url(re.compile(f"problem={name}"))


def edit_as(page, way):
    page.locator(".st-key-edit-as").get_by_text(way).click()


def edit_a_cell(page):
    edit_as(page, "Table")
    grid = page.locator(".st-key-editor canvas").first.bounding_box()
    page.mouse.dblclick(grid["x"] + 50, grid["y"] + 52)
    page.locator("#portal textarea").fill("7/2")
    press(page, "Enter")
    expect(page.locator(".sg-typeset")).to_contain_text("3.5")


def solve_the_dual(page):
    switch_dual(page)
    expect(page).to_have_url(re.compile("dual=1"))


@pytest.mark.parametrize("at_once", [True, False])
def test_undo_after_a_slip_gives_the_good_text(page, app, at_once):
    open_editor(page, app)
    type_in(page, GOOD)
    area(page).fill(SLIP) if at_once else type_in(page, SLIP)
    click(page, "Undo")
    expect(area(page)).to_have_value(GOOD)
    click(page, "Redo")
    expect(area(page)).to_have_value(SLIP)


@pytest.mark.parametrize("move", [solve_the_dual, lambda page: pick(page, "km03"), edit_a_cell])
def test_undo_brings_back_a_text_with_a_slip(page, app, move):
    open_editor(page, app)
    type_in(page, GOOD)
    type_in(page, SLIP)
    move(page)
    click(page, "Undo")
    expect(page.get_by_role("button", name="Redo")).to_be_enabled()
    edit_as(page, "Text")
    expect(area(page)).to_have_value(SLIP)
    page.reload()
    expect(area(page)).to_have_value(SLIP)
    click(page, "Undo")
    expect(area(page)).to_have_value(GOOD)


def test_a_reload_before_the_text_is_sent(page, app):
    open_editor(page, app)
    area(page).fill(GOOD)
    page.reload()
    expect(area(page)).to_have_value(GOOD)


@pytest.mark.parametrize("slowness", [1, 4])
def test_a_restart_of_the_server_keeps_the_problem_the_step_and_undo(page, slowness):
    port = free_port()
    with serving(port=port) as server:
        open_editor(page, f"{server.url}/?problem=km03")
        type_in(page, GOOD)
        expect(tag(page, 3)).to_have_count(0)
        click(page, "Next (→)")
        expect(page).to_have_url(re.compile("lp=.*step=1"))
        address = page.url
    share(page)  # while there is no server
    page.context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": slowness})
    with serving(port=port):
        expect(page.get_by_role("dialog").locator("code")).to_have_text(address, timeout=90_000)
        press(page, "Escape")
        assert page.url == address
        expect(area(page)).to_have_value(GOOD)
        click(page, "Undo")
        expect(page).to_have_url(re.compile("problem=km03"))


def test_a_saved_run_of_the_open_problem_brings_its_detours_step_and_toggles(page, app, tmp_path):
    state = {"problem": "km03", "detours": "0.0.2", "step": "2", "decimals": "1"}
    path = tmp_path / "run.json"
    path.write_text(json.dumps({"format": "sagitta-state", "version": 1, "state": state}))
    open_editor(page, f"{app}/?problem=km03", "File")
    page.locator("input[type=file]").set_input_files(path)
    at(page, 4)
    expect(page.locator(".sg-title > span")).to_contain_text("with choices by hand")
    expect(page).to_have_url(re.compile(r"detours=0\.0\.2&step=2&decimals=1"))


def test_an_edited_cell_leaves_the_comments_and_the_warning(page, app):
    open_editor(page, app)
    type_in(page, GOOD)
    edit_a_cell(page)
    page.locator(".st-key-editor canvas").first.hover(force=True)
    toolbar = page.locator(".st-key-editor [data-testid=stElementToolbar]").bounding_box()
    undo = page.get_by_role("button", name="Undo").bounding_box()
    assert toolbar["y"] >= undo["y"] + undo["height"]
    edit_as(page, "Text")
    expect(area(page)).to_have_value(GOOD.replace("3x", "3.5x"))
    expect(page.get_by_text("No lower bound is given for x, y")).to_be_visible()


@pytest.mark.parametrize("pause", [0, 400])
def test_a_double_click_removes_one_constraint(page, app, pause):
    open_editor(page, f"{app}/?problem=max x %2B y; x <= 4; 2x <= 8; y <= 3; x, y >= 0")
    click(page, "Drag lines")
    click(page, "Remove")
    expect(page.get_by_text("Click a line to remove it")).to_be_visible()
    spot = centre(tag(page, 1))
    page.mouse.click(*spot)
    page.wait_for_timeout(pause)
    page.mouse.click(*spot)
    expect(page.locator(".sg-typeset .sg-badge")).to_have_count(4)
    page.locator(".st-key-undo button").click()
    expect(page.locator(".st-key-undo button")).to_be_disabled()
    expect(page.locator(".sg-typeset .sg-badge")).to_have_count(5)


def test_compare_says_that_it_runs_the_dual(page, app):
    open_player(page, f"{app}/?problem=km03&dual=1")
    page.get_by_role("link", name="Compare").click()
    expect(page.locator(".sg-pane-view")).to_have_count(2)
    expect(page.get_by_text("This is the dual")).to_be_visible()
    page.get_by_role("button", name="Rules").click()
    page.get_by_text("Replace the problem by its dual").click()
    expect(page).not_to_have_url(re.compile("dual=1"))


def test_a_problem_too_large_for_a_link_outlives_a_reload(page, app, tmp_path, browser):
    path = tmp_path / "polygon.txt"
    path.write_text(formats.write_text(sagitta.load("powell:m=1500")))
    open_editor(page, app, "File")
    page.locator("input[type=file]").set_input_files(path)
    expect(page).to_have_url(re.compile("too-large="))
    page.get_by_role("link", name="Compare").click()
    page.get_by_text("Race", exact=True).click()
    expect(page).to_have_url(re.compile("view=race.*too-large="))
    address = page.url
    page.reload()
    expect(page.get_by_text("Constraints: 1,500")).to_be_visible()
    with browser.new_context() as other:
        elsewhere = other.new_page()
        elsewhere.goto(address)
        expect(elsewhere.get_by_role("alert")).to_contain_text("too large for a link")


def test_check_exactly_follows_the_detour(page, app):
    open_player(page, f"{app}/?problem=km03&arithmetic=float&detours=0.0.2")
    click(page, "Check exactly")
    expect(page.get_by_role("dialog")).to_contain_text("takes the same path")
    click(page, "Step through both, side by side")
    expect(page.locator(".sg-pane-view .sg-title strong")).to_contain_text(["by hand"] * 2)


def test_back_goes_where_the_visitor_just_was(page, app):
    def back_to(pattern):
        page.go_back()
        expect(page).to_have_url(re.compile(pattern))

    open_player(page, f"{app}/?problem=km03")
    from_menu(page, "view", "Decimals")
    your_turn(page)
    click(page, "Skip")
    expect(page.locator(".sg-prompt")).to_contain_text("Which constraint")
    page.get_by_role("link", name="Lessons").click()
    page.get_by_role("button", name="5. A basis that shrinks").click()
    page.get_by_role("button", name="Next:").click()
    expect(page).to_have_url(re.compile("lesson=05a"))
    page.get_by_role("button", name="Open in the stepper").first.click()
    expect(page).to_have_url(re.compile(r"/\?v=1"))
    page.get_by_role("link", name="Compare").click()
    page.get_by_text("Race", exact=True).click()
    click_point(page, page.locator(".barlayer .point").first)
    expect(page.locator(".sg-pane-view")).to_have_count(2)

    back_to("view=race")
    expect(page.locator(".barlayer .point").first).to_be_visible()
    back_to(r"compare\?v=1")
    expect(page.locator(".sg-pane-view")).to_have_count(2)
    back_to(r"/\?v=1")
    for number in ("5a", "5"):
        back_to(f"lesson=0{number}-")
        expect(page.get_by_text(f"Lesson {number} of")).to_be_visible()
    back_to(r"lessons\?v=1")
    back_to("problem=km03&decimals=1&turn=choices")
    click(page, "View")
    expect(page.get_by_role("button", name="Decimals")).to_have_attribute("aria-pressed", "true")
    expect(page.locator(".sg-prompt")).to_contain_text("Which constraint")
    page.go_forward()
    expect(page.get_by_role("heading", name="Lessons")).to_be_visible()


def test_back_returns_from_a_picked_problem_to_the_typed_one(page, app):
    open_editor(page, app)
    type_in(page, GOOD)
    type_in(page, SLIP)
    pick(page, "km03")
    page.go_back()
    expect(area(page)).to_have_value(SLIP)


@pytest.mark.parametrize("pause", [0, 280, 440, 480])
def test_back_straight_after_typing_keeps_the_text(page, app, pause):
    open_editor(page, app)
    type_in(page, GOOD)
    pick(page, "km03")
    expect(area(page)).not_to_have_value(GOOD)
    area(page).fill("max x; x <= 7")
    page.wait_for_timeout(pause)
    page.go_back()
    expect(area(page)).to_have_value(GOOD)
    page.locator(".st-key-undo").get_by_role("button").click()
    expect(area(page)).to_have_value("max x; x <= 7")


@pytest.mark.parametrize("pause", [0, 30, 100])
def test_back_pressed_twice_at_once(page, app, pause):
    page.goto(f"{app}/lessons?lesson=glossary")
    expect(page.get_by_role("heading", name="Glossary")).to_be_visible()
    for name, shown in (("Stepper", ".sg-words"), ("Compare", ".sg-panes")):
        page.get_by_role("link", name=name).click()
        expect(page.locator(shown)).to_be_visible()
    page.go_back()
    page.wait_for_timeout(pause)
    page.go_back()
    expect(page.get_by_role("heading", name="Glossary")).to_be_visible()
    page.go_forward()
    expect(words(page)).to_be_visible()


@pytest.mark.parametrize(
    ("choice", "row"), [("bullets", "x + y <= 4"), ("minus signs", "-x + y <= 4")]
)
def test_doubtful_dashes_are_offered_both_ways(page, app, choice, row):
    text = "max 3x + 2y\n- x + y <= 4\n- x <= 3"
    open_editor(page, app)
    area(page).fill(text)
    expect(page.locator(".sg-typeset")).to_have_count(2)
    page.get_by_role("button", name=choice).dblclick()
    expect(area(page)).to_have_value(re.compile(f"2y\n{re.escape(row)}\n"))
    click(page, "Undo")
    expect(area(page)).to_have_value(text)
    expect(page).to_have_url(re.compile("problem="))
    page.reload()
    expect(page.get_by_role("button", name=choice)).to_be_visible()
