"""A student's form with the network off, and the teacher's pages."""

import html
import io
import json
import re
import zipfile

import pytest
from browsing import hosting
from homework.students import hand_in, perfect
from on_the_site import SLOW
from playing import click, words
from playwright.sync_api import expect

from sagitta.model.notation import notation_of
from sagitta.teaching.homework.assignment import assign, read_assignment
from sagitta.teaching.homework.files import worksheet_html
from sagitta.teaching.homework.gradebook import Gradebook
from sagitta.teaching.homework.hand_ins import File
from sagitta.teaching.homework.marking import mark_class
from sagitta.teaching.homework.roster import read_roster
from sagitta.teaching.tasks.registry import spec_for


def opened(page, tmp_path, task, start=None, book=None):
    assignment = assign(
        read_roster("Ada"), spec_for(task, phase_one=start, notation=notation_of(book)), 1
    )
    path = tmp_path / "ada.html"
    path.write_text(worksheet_html(assignment, assignment.papers[0]), encoding="utf-8")
    page.context.set_offline(True)
    page.goto(path.as_uri())
    return assignment


def field(page, part, record, key):
    return page.locator(f'[data-part="{part}"][data-record="{record}"][data-field="{key}"]')


def fill_in(page, answers):
    for part, records in answers.items():
        for k, record in enumerate(records):
            if k:
                page.locator(
                    f'[data-action="{record.get("kind", "add")}"][data-value="{part}"]'
                ).click()
            for key in sorted(record.keys() - {"kind"}, key=lambda key: ":" in key):
                box = field(page, part, k, key)
                if box.count():  # the player also shows the column that has just left
                    box.select_option(record[key]) if box.evaluate("e => e.options") else box.fill(
                        record[key]
                    )


def saved(page):
    with page.expect_download() as download:
        click(page, "Save my hand-in")
    return download.value.path().read_bytes()


@pytest.mark.parametrize(
    ("task", "start", "book"),
    [
        ("simplex", "two-phase", "cj-zj"), ("simplex", "big-m", "hillier"),
        ("simplex", "two-phase", "chvatal"),
        ("dual", None, "bertsimas"), ("graphical", None, None), ("duality", None, None),
        ("sensitivity", None, None), ("sagitta", None, None),
    ],
)  # fmt: skip
def test_work_typed_in_the_form_outlives_a_reload_and_gets_full_marks(
    page, tmp_path, task, start, book
):
    assignment = opened(page, tmp_path, task, start, book)
    fill_in(page, perfect(assignment.papers[0].exercise))
    page.reload()
    data = saved(page)
    (result,) = mark_class(Gradebook.blank(assignment), [File("a.json", data)]).results
    assert result.mark == result.out_of and len(data) < 5000 and json.loads(data)["version"] == 1


def test_nothing_typed_is_lost(page, tmp_path):
    opened(page, tmp_path, "simplex", book="taha")
    page.get_by_role("button", name="Add a pivot").dblclick()
    expect(page.locator(".sg-lead")).to_have_count(2)
    field(page, "tableaux", 1, "enters").select_option("0")
    field(page, "tableaux", 1, "leaves").select_option("2")
    cell = field(page, "tableaux", 1, "0:b")
    cell.fill("7/")
    field(page, "tableaux", 1, "leaves").select_option("3")
    expect(cell).to_have_attribute("aria-invalid", "true")
    click(page, "Remove the last")
    page.reload()
    page.get_by_role("button", name="Undo").click()
    expect(cell).to_have_value("7/")
    data = saved(page)
    cell.fill("8")
    expect(page.get_by_role("status")).to_contain_text("Save it again")
    for content, told in (
        (b"{", "no hand-in"),
        (re.sub(b'"code":"..', b'"code":"zz', data), "another worksheet"),
        (data, "Opened"),
    ):
        page.locator("[type=file]").set_input_files(
            {"name": "a.json", "mimeType": "text/plain", "buffer": content}
        )
        expect(page.get_by_role("status")).to_contain_text(told)
    expect(cell).to_have_value("7/")
    page.get_by_role("button", name="Undo").click()
    expect(cell).to_have_value("8")


def test_a_frame_that_blocks_downloads_is_not_told_that_it_saved(page, tmp_path):
    assignment = opened(page, tmp_path, "duality")
    expect(page.get_by_role("status")).to_contain_text("Only a saved file is sure")
    page.context.set_offline(False)
    (tmp_path / "index.html").write_text(
        '<iframe src="ada.html" sandbox="allow-scripts" width=1200 height=700>'
    )
    with hosting(tmp_path) as server:
        page.goto(server.url)
        form = page.frame_locator("iframe")
        form.locator("input[data-number]").first.fill("1,100")
        form.get_by_role("button", name="Save my hand-in").click()
        expect(form.get_by_role("status")).to_contain_text("cannot keep your work")
        expect(form.get_by_role("status")).to_contain_text("Write 1100 or 1.100")
        expect(form.get_by_role("status")).not_to_contain_text("Saved")
        form.get_by_text("No file?").click()
        copied = form.locator("textarea").input_value()
    for text in (copied, f"<p>Here is my work: {html.escape(copied)}</p>"):
        files = [File("a.txt", text.encode("utf-8-sig"))]
        (result,) = mark_class(Gradebook.blank(assignment), files).results
        assert "1,100" in result.hand_in.answers["dual"][0].values()


def choose(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option, exact=True).click()


def test_homework_is_set_and_marked_on_the_page(page, app):
    page.goto(f"{app}/exercises")
    page.get_by_text("Set homework").click()
    choose(page, "Task", "Graphical method")
    expect(page.get_by_text("Solve the problem graphically")).to_be_visible()
    page.get_by_label("Or one name a line").fill("Ada\n**Emmy** <b>")
    page.get_by_label("Title").click()
    expect(page.get_by_text("2 students: Ada; **Emmy** <b>")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="Make the homework").click()
    archive = download.value.path().read_bytes()
    papers = read_assignment(
        zipfile.ZipFile(io.BytesIO(archive)).read("teacher/assignment.json")
    ).papers

    page.get_by_text("Mark homework").click()
    expect(page.get_by_text("The hand-ins, one by one")).to_be_visible()
    files = {
        "ada.json": hand_in(papers[0], perfect(papers[0].exercise)).encode(),
        "odd.json": b"[]",
    }
    for k, given in enumerate(({"hw.zip": archive}, files)):
        page.locator("input[type=file]").nth(k).set_input_files(
            [{"name": n, "mimeType": "text/plain", "buffer": d} for n, d in given.items()]
        )
    expect(page.get_by_text("1 marked, 1 not handed in")).to_be_visible()
    expect(page.get_by_text("odd.json: it is no hand-in")).to_be_visible()
    with page.expect_download() as download:
        click(page, "Gradebook (CSV)")
    assert "Ada,14,14,100.0,marked" in download.value.path().read_text()
    page.go_back()
    expect(page.get_by_label("Or one name a line")).to_have_value("Ada\n**Emmy** <b>")


def test_a_typed_roster_and_its_title_outlive_a_reload(page, app):
    page.goto(f"{app}/exercises")
    page.get_by_text("Set homework").click()
    page.get_by_label("Title").fill("Week 3")
    page.get_by_label("Or one name a line").fill("Ada\nEmmy")  # and not yet sent
    expect(page).to_have_url(re.compile("view="))
    page.reload()
    expect(page.get_by_text("2 students: Ada; Emmy")).to_be_visible()
    expect(page.get_by_label("Title")).to_have_value("Week 3")
    with page.expect_download() as download:
        page.get_by_role("button", name="Make the homework").click()
    with zipfile.ZipFile(download.value.path()) as archive:
        assert read_assignment(archive.read("teacher/assignment.json")).title == "Week 3"
    page.get_by_label("Or one name a line").fill("")
    page.reload()
    expect(page.get_by_label("Title")).to_have_value("Week 3")
    expect(page.get_by_label("Or one name a line")).to_have_value("")


@pytest.mark.parametrize("host", ["app", "site"])
def test_practice_outlives_a_reload_on_the_students_own_path(page, request, host):
    page.goto(f"{request.getfixturevalue(host)}/exercises?task=simplex&shows=tie&seed=5")
    question, player = page.locator(".sg-question"), page.locator(".sg-player")
    expect(question).to_contain_text("Which variable enters", timeout=SLOW)
    question.locator('[data-action="answer"][data-value="1"]').click()
    expect(question).to_contain_text("it is a tie")
    click(page, "Continue →")
    for asked in ("How far can x2 rise", "leaves", "Where is x"):
        expect(question).to_contain_text(asked)
        click(page, "Skip")
    expect(player).to_have_attribute("data-position", "1")
    chosen = words(page).text_content()
    player.press("ArrowRight")
    click(page, "Hint")
    expect(page.locator(".sg-hint")).to_be_visible()

    page.reload()
    expect(page.locator(".sg-hint")).to_contain_text("Hint 1 of", timeout=SLOW)
    expect(player).to_have_attribute("data-position", "2")
    expect(question.get_by_role("button", name="Undo")).to_be_enabled()
    player.press("ArrowLeft")
    expect(words(page)).to_have_text(chosen)


def test_each_task_can_be_practised(page, app):
    page.goto(f"{app}/exercises?task=simplex&origin=big-m&shows=infeasible&book=hillier")
    expect(page.locator(".sg-question")).to_contain_text("Which variable enters")
    page.get_by_role("button", name="Settings and sheets").click()
    choose(page, "Start", "From the origin")
    page.get_by_role("button", name="Settings and sheets").click()
    expect(page).to_have_url(re.compile("shows=optimal"))
    for title in ("Graphical method", "Dual simplex method", "Sagitta method"):
        choose(page, "Topic", title)
        expect(page.locator(".sg-title")).to_contain_text(title.removesuffix(" method"))
    choose(page, "Topic", "Sensitivity")
    page.get_by_text("Show the answer").click()
    expect(page.get_by_text("The prices are")).to_be_visible()
    page.goto(f"{app}/exercises?task=simplex&steps=40")
    expect(page.locator(".sagitta-error")).to_contain_text("pivots cannot be “40”")
