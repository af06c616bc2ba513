"""Problems in and results out, in a real browser."""

import re

import pytest
from formats.test_workbooks import workbook
from on_the_site import SLOW
from playing import (
    at,
    click,
    drag,
    from_menu,
    open_editor,
    open_player,
    press,
    screen_point,
    share,
    tag,
    words,
)
from playwright.sync_api import expect

import sagitta
from sagitta import formats

SQUARE = "max 2x %2B y; x <= 4; y <= 3; x %2B y <= 5; x, y >= 0"


def best(page, value):
    page.locator(".sg-reason").click()
    expect(page.locator(".sg-counter")).not_to_have_text("Working…")
    press(page, "End")
    expect(words(page)).to_contain_text(f"imum is {value},")


@pytest.mark.smoke
def test_type_a_problem_mend_it_and_reopen_its_link(page, app, browser):
    open_editor(page, f"{app}/?problem=km02")
    area = page.get_by_label("The problem, as text")
    area.fill("max 3x + 2y\nx + y <= 4\nx * y <= 3")
    expect(page.get_by_role("alert")).to_contain_text("Line 3, column")
    expect(area).to_have_value(re.compile(r"x \* y"))
    expect(tag(page, 6)).to_be_visible()
    page.reload()
    expect(area).to_have_value(re.compile(r"x \* y"))
    area.fill("max 3x + 2y\nx + y <= 4\nx <= 3")
    expect(page.get_by_role("alert")).to_have_count(0)
    click(page, "Add x ≥ 0 for each")
    expect(area).to_have_value(re.compile(r"(>=|≥) 0"))
    expect(tag(page, 4)).to_be_visible()
    best(page, 11)
    expect(page).to_have_url(re.compile("lp=.*step="))
    with browser.new_context() as other:
        elsewhere = other.new_page()
        open_player(elsewhere, page.url)
        expect(words(elsewhere)).to_contain_text("The maximum is 11")


def test_upload_a_file_and_solve_its_relaxation(page, app, tmp_path):
    path = tmp_path / "knapsack.lp"
    path.write_text("Maximize\n obj: 2 a + b\nSubject To\n c1: a + b <= 3.5\nGeneral\n a\nEnd\n")
    open_editor(page, app, "File")
    page.locator("input[type=file]").set_input_files(path)
    expect(page.locator(".sg-node")).to_have_count(1)
    click(page, "Solve the relaxation")
    expect(page).to_have_url(re.compile("name=knapsack"))
    best(page, 7)
    (path := tmp_path / "homework.xlsx").write_bytes(workbook(Q1=1, Q2=2))
    page.locator("input[type=file]").set_input_files(path)
    page.get_by_role("combobox", name="This workbook has 2 models").click()
    page.get_by_role("option", name="Q2").click()
    expect(page.get_by_text("“Q2” is read")).to_be_visible()
    best(page, 8)


def test_a_problem_too_large_for_a_link_travels_as_a_file(page, app, tmp_path):
    path = tmp_path / "polygon.txt"
    path.write_text(formats.write_text(sagitta.load("powell:m=1500")))
    open_editor(page, app, "File")
    page.locator("input[type=file]").set_input_files(path)
    expect(page.get_by_text("too large for a link")).to_be_visible()
    expect(page.locator(".sg-counter")).to_have_text("Step 0 of 2", timeout=SLOW)
    page.locator(".sg-reason").click()
    press(page, "ArrowRight", 2)
    share(page)
    with page.expect_download() as download:
        click(page, "The same state as a file")
    open_editor(page, app, "File")
    download.value.save_as(tmp_path / "state.json")
    page.locator("input[type=file]").set_input_files(tmp_path / "state.json")
    expect(page.locator(".sg-counter")).to_have_text("Step 1 of 2", timeout=SLOW)


def test_edit_the_table(page, app):
    open_editor(page, f"{app}/?problem={SQUARE}", "Table")
    grid = page.locator(".st-key-editor canvas").first.bounding_box()
    page.mouse.dblclick(grid["x"] + 50, grid["y"] + 52)
    page.locator("#portal textarea").fill("7/2")
    press(page, "Enter")
    expect(page.locator(".sg-typeset")).to_contain_text("3.5")
    page.locator(".st-key-edit-as").get_by_text("Text").click()
    expect(page.get_by_label("The problem, as text")).to_have_value(
        re.compile(r"max (7/2 ?|3\.5)x")
    )


def test_drag_a_line_through_a_vertex_and_undo(page, app):
    open_editor(page, f"{app}/?problem={SQUARE}")
    area = page.get_by_label("The problem, as text")
    click(page, "Drag lines")
    expect(page.get_by_role("button", name="Move", exact=True)).to_be_visible()
    drag(page, screen_point(page, (3, 2)), screen_point(page, (3.9, 3.02)))
    expect(area).to_have_value(re.compile(r"x \+ y <= 7; x, y >= 0$"))
    best(page, 11)
    click(page, "Objective")
    drag(page, screen_point(page, (1, 1)), screen_point(page, (2, 3.02)))
    expect(area).to_have_value(re.compile(r"max x \+ 2y"))
    expect(words(page)).to_contain_text("The maximum is 10")
    click(page, "Add")
    drag(page, screen_point(page, (0.5, 2)), screen_point(page, (3.5, 2)))
    expect(words(page)).to_contain_text("The maximum is 8")
    click(page, "Remove")
    tag(page, 6).click()
    expect(words(page)).to_contain_text("The maximum is 10")
    page.locator(".sg-caption").get_by_role("button", name="Undo").click()
    expect(words(page)).to_contain_text("The maximum is 8")


def test_the_exported_file_steps_with_the_network_off(page, app, tmp_path):
    open_player(page, f"{app}/?problem=shrink-3d&step=1")
    share(page)
    expect(page.get_by_role("dialog").locator("code")).to_contain_text("problem=shrink-3d&step=1")
    with page.expect_download() as download:
        click(page, "Player for offline use (HTML)")
    path = tmp_path / "run.html"
    download.value.save_as(path)
    assert path.stat().st_size < 2_500_000
    page.context.set_offline(True)
    open_player(page, path.as_uri())
    at(page, 2)
    press(page, "ArrowRight", 6)
    expect(words(page)).to_contain_text("shrinks from 3 to 2")
    for kind, magic in (("SVG", b"<svg"), ("PNG", b"\x89PNG")):
        with page.expect_download() as picture:
            from_menu(page, "share", f"Save picture as {kind}")
        assert picture.value.path().read_bytes().startswith(magic)


def test_names_stay_text_in_the_app_and_in_a_notebook(page, app):
    names = ("<b>x</b>", "</script><img src=x>")
    base = sagitta.load("max x + y; x <= 1; y <= 2")
    problem = sagitta.Problem(names, base.objective, base.constraints, "max", name="<i>p</i>")
    open_editor(page, app)
    page.get_by_label("The problem, as text").fill(formats.write_text(problem))
    expect(page.locator(".sg-typeset")).to_contain_text(names[1])
    expect(page.locator(".sg-picture")).to_contain_text(names[0])
    expect(page.locator("[data-testid=stMain]").locator("b, img")).to_have_count(0)
    page.set_content(sagitta.solve(problem)._repr_html_())
    frame = page.frame_locator("iframe")
    frame.get_by_role("button", name="Problem").click()
    expect(frame.locator(".sg-statement")).to_contain_text(names[1])
    expect(frame.locator("b, i, img")).to_have_count(0)


def test_a_comparison_saved_as_a_file_reopens_as_one(page, app, tmp_path):
    open_player(page, f"{app}/compare?problem=km03&step=2")
    share(page)
    with page.expect_download() as download:
        click(page, "Run (JSON)")
    download.value.save_as(tmp_path / "runs.json")
    open_editor(page, app, "File")
    page.locator("input[type=file]").set_input_files(tmp_path / "runs.json")
    expect(page.locator(".sg-pane-view")).to_have_count(2)
    at(page, 4)


def test_rows_of_the_table_can_be_added_and_deleted(page, app):
    open_editor(page, f"{app}/?problem={SQUARE}", "Table")
    rows = page.locator(".sg-typeset .sg-badge")
    expect(rows).to_have_count(5)
    grid = page.locator(".st-key-editor canvas").first.bounding_box()
    page.mouse.move(grid["x"] + 60, grid["y"] + 60)
    page.get_by_role("button", name="Add row").click()
    expect(rows).to_have_count(6)
    grid = page.locator(".st-key-editor canvas").first.bounding_box()
    page.mouse.click(grid["x"] + 14, grid["y"] + 88)
    page.get_by_role("button", name="Delete row").click()
    expect(rows).to_have_count(5)
    expect(page.locator(".sg-typeset tr").nth(1)).to_contain_text("y≤3")


def test_a_long_run_and_its_problem_can_be_downloaded(page, app):
    page.goto(f"{app}/?problem=klee-minty-cube:n=7&method=simplex")
    expect(page.locator(".sg-player[data-position]")).to_be_visible(timeout=SLOW)
    share(page)
    with page.expect_download() as steps:
        click(page, "Steps (CSV)")
    assert steps.value.path().read_text(encoding="utf-8").count("pivot") == 2**7 - 1
    for label in ("Table (CSV)", "JSON"):
        with page.expect_download() as file:
            click(page, label)
        reading = formats.read_bytes(file.value.path().read_bytes(), file.value.suggested_filename)
        assert reading.problem == sagitta.load("klee-minty-cube:n=7")
