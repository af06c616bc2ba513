"""A student's form with the network off, and the teacher's pages."""

import html
import io
import json
import re
import zipfile

import pytest
from browsing import hosting
from homework.students import hand_in, perfect
from homework.test_class import rows_of, run
from homework.test_sheets import SHEET, answers_of, set_sheet
from on_the_site import SLOW
from playing import click, from_menu, words
from playwright.sync_api import expect

from sagitta.methods.registry import configure
from sagitta.model.notation import notation_of
from sagitta.teaching.homework.assignment import read_assignment
from sagitta.teaching.homework.files import worksheet_html
from sagitta.teaching.homework.gradebook import Gradebook
from sagitta.teaching.homework.hand_ins import File
from sagitta.teaching.homework.marking import mark_class
from sagitta.teaching.homework.parts import Homework, HomeworkPart
from sagitta.teaching.homework.roster import read_roster
from sagitta.teaching.homework.setting import assign
from sagitta.teaching.tasks.registry import make, own_spec, spec_for


def opened(page, tmp_path, task, start=None, book=None):
    if start == "x0":
        spec = own_spec(task, configure(task, phase_one=start), notation_of(book))
        part = HomeworkPart(spec, "max u + 2v; u + v >= 2; u + 3v <= 9; u, v >= 0")
    else:
        part = HomeworkPart(spec_for(task, phase_one=start, notation=notation_of(book)))
    assignment = assign(read_roster("Ada"), Homework((part,)), 1)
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
            kinds = {}
            for key in sorted(record.keys() - {"kind"}, key=lambda key: ":" in key):
                kinds = kinds if key in kinds else kinds_of(page, part, k)
                if kinds.get(key) == "SELECT":
                    field(page, part, k, key).select_option(record[key])
                    kinds = {}  # a pick may change the fields
                elif key in kinds:  # the player also shows the column that has just left
                    field(page, part, k, key).fill(record[key])


def kinds_of(page, part, record):
    """The tag of each field that a record has by now."""
    return page.locator(f'[data-part="{part}"][data-record="{record}"][data-field]').evaluate_all(
        "all => Object.fromEntries(all.map((box) => [box.dataset.field, box.tagName]))"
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
        ("simplex", "x0", "vanderbei"), ("slackness", None, None),
    ],
)  # fmt: skip
def test_work_typed_in_the_form_outlives_a_reload_and_gets_full_marks(
    page, tmp_path, task, start, book
):
    assignment = opened(page, tmp_path, task, start, book)
    fill_in(page, perfect(assignment.papers[0].exercises[0]))
    page.reload()
    data = saved(page)
    (result,) = mark_class(Gradebook.blank(assignment), [File("a.json", data)]).results
    assert (
        result.mark == result.paper.out_of and len(data) < 5000 and json.loads(data)["version"] == 1
    )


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
        "ada.json": hand_in(papers[0], perfect(papers[0].exercises[0])).encode(),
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
    page.get_by_role("button", name="Open in the stepper").click(timeout=SLOW)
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
    expect(page.locator(".sg-task > aside")).to_contain_text("Big-M")
    page.get_by_role("button", name="Settings and sheets").click()
    choose(page, "Start", "From the origin")
    page.get_by_role("button", name="Settings and sheets").click()
    expect(page).to_have_url(re.compile("shows=optimal"))
    for title in ("Graphical method", "Dual simplex method", "Sagitta method"):
        choose(page, "Topic", title)
        words = re.compile(title.removesuffix(" method"), re.I)
        expect(page.locator(".sg-task > aside")).to_contain_text(words)
    choose(page, "Topic", "Sensitivity")
    expect(page.locator(".sg-task > aside")).to_contain_text("from its optimal basis")
    page.get_by_text("Show the answer").click()
    expect(page.get_by_text("The prices are")).to_be_visible()
    page.goto(f"{app}/exercises?task=simplex&steps=40")
    expect(page.locator(".sagitta-error")).to_contain_text("pivots cannot be “40”")


def test_one_file_gives_each_of_a_class_their_paper_of_four_parts(page, tmp_path):
    papers = set_sheet(tmp_path, 3, "--variants")
    page.context.set_offline(True)
    page.goto((tmp_path / "hw/class.html").as_uri())
    who = page.get_by_label("Your student number")
    who.fill("s1@example.com")
    who.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("not on the class list")
    who.fill(" S1@Example.org")
    who.press("Enter")
    expect(page.get_by_role("heading", name="Part 2. Simplex method (40 marks)")).to_be_visible()
    fill_in(page, answers_of(papers[1]))
    page.reload()
    (tmp_path / "mine.json").write_bytes(saved(page))
    run("mark", tmp_path / "hw", tmp_path / "mine.json", "-o", tmp_path / "g.csv")
    assert [row["Mark"] for row in rows_of(tmp_path / "g.csv")] == ["", "100", ""]
    for typed, paper in (("#0700200", papers[2]), ("0, stúdent", papers[0])):
        click(page, "Not you?")
        who.fill(typed)
        who.press("Enter")
        expect(field(page, "1/model", 0, "text")).to_have_value("")
        assert json.loads(saved(page))["code"] == paper.code


@pytest.mark.parametrize("host", ["app", "site"])
def test_practice_is_checked_with_a_reason_and_outlives_a_reload(page, request, host):
    page.goto(f"{request.getfixturevalue(host)}/exercises")
    page.get_by_role("button", name="Writing the dual").click(timeout=SLOW)
    expect(field(page, "dual", 0, "goal:y1")).to_be_visible(timeout=SLOW)
    answers = perfect(make(1, spec_for("duality")))
    right = answers["dual"][0]["2:b"]
    fill_in(page, {"dual": [answers["dual"][0] | {"2:b": "99"}]})
    click(page, "Check")
    expect(page.locator(".sg-reasons")).to_contain_text("coefficient in the objective")
    assert page.locator("[data-wrong]").evaluate_all("a => a.map((e) => e.dataset.field)") == [
        "2:b"
    ]
    click(page, "Hint")
    expect(page.locator(".sg-help")).to_contain_text("become the objective")
    click(page, "Start again")
    page.reload()
    page.get_by_role("button", name="Undo: go back").click(timeout=SLOW)
    field(page, "dual", 0, "2:b").fill(right)
    field(page, "dual", 0, "2:b").press("Enter")
    expect(page.locator(".sg-verdict")).to_contain_text("Right.")


@pytest.mark.parametrize("host", ["app", "site"])
def test_a_task_in_a_lesson_tells_of_a_plan_and_is_ticked(page, request, host):
    page.goto(f"{request.getfixturevalue(host)}/lessons?lesson=simplex/01a-modelling")
    task = page.locator(".sg-task-block").first
    lines = make(1, spec_for("model", shows="tailor")).text.splitlines()
    task.get_by_label("Your model", exact=True).fill(
        "\n".join(x for x in lines if "cotton" not in x)
    )
    task.get_by_role("button", name="Check").click()
    expect(task.locator(".sg-verdict")).to_contain_text("needs too much cotton", timeout=SLOW)
    expect(task.locator("figure svg")).to_be_visible()
    task.get_by_label("Your model", exact=True).fill("\n".join(lines))
    task.get_by_role("button", name="Check").click()
    expect(task.locator(".sg-verdict")).to_contain_text("Right.")
    notes = json.loads(page.evaluate("localStorage['sagitta-lessons']"))
    (answer,) = notes["lessons"]["simplex/01a-modelling"]["answers"].values()
    assert answer["right"]


def test_the_steppers_problem_is_set_as_homework(page, app):
    page.goto(f"{app}/?problem=wyndor&method=simplex&enter=bland&book=taha")
    from_menu(page, "share", "Set as homework")
    expect(page.get_by_text("Use Bland's rule")).to_be_visible()
    page.get_by_text("Other numbers for each student").click()
    expect(page.get_by_text("a different problem like this")).to_be_visible()
    page.get_by_label("Or one name a line").fill("Ada\nEmmy")
    page.get_by_label("Title").click()
    expect(page.get_by_text("2 students")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="Make the homework").click()
    with zipfile.ZipFile(download.value.path()) as archive:
        (ada,), (emmy,) = (
            p.exercises for p in read_assignment(archive.read("teacher/assignment.json")).papers
        )
    assert (ada.spec.rules.enter, ada.spec.notation.book) == (
        "bland",
        "taha",
    ) and ada.problem != emmy.problem
    choose(page, "Task", "Dual simplex method")
    expect(page.locator(".sagitta-error")).to_contain_text("This cannot be set")
    choose(page, "Problem", "Those of my own sheet")
    sheet = {"name": "hw.md", "mimeType": "text/plain", "buffer": SHEET.encode()}
    page.locator(".st-key-sheet-file input").set_input_files(sheet)
    expect(page.get_by_text("The first of 4 parts")).to_be_visible()


def test_on_a_phone_only_a_wide_table_scrolls_sideways(page, tmp_path):
    page.set_viewport_size({"width": 390, "height": 844})
    opened(page, tmp_path, "branch")
    assert page.locator(".sg-scrolling table").first.bounding_box()["width"] > 390
    assert page.locator("html").evaluate("all => all.scrollWidth") <= 390
