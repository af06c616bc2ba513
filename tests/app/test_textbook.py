"""Books, row operations, the whole tableau, chosen starts and going on, in a real browser."""

import re
from urllib.parse import quote

import pytest
from playing import at, click, open_player, press, screen_point, show, words
from playwright.sync_api import expect
from textbook import RADIATION, WYNDOR

import sagitta
from sagitta.export.html import page_html

NOW = '[data-shows="now"]'


def wyndor(page, app, keys="method=simplex"):
    open_player(page, f"{app}/?problem={quote(WYNDOR)}&{keys}")


def first_row(page):
    return page.locator(f"{NOW} tbody tr").first


def pick(page, label):
    page.get_by_test_id("stPopoverBody").get_by_text(label, exact=True).click()


def test_a_book_sets_the_layout_keeps_the_step_and_is_remembered(page, app):
    wyndor(page, app, "method=simplex&step=1")
    expect(page.locator(f".sg-dictionary{NOW}")).to_be_visible()
    page.get_by_role("button", name="Book").click()
    pick(page, "Hillier–Lieberman")
    expect(first_row(page)).to_contain_text("Z1−30052030")
    expect(words(page)).to_contain_text("x2 is now basic, and x4 is nonbasic, at 0")
    pick(page, "c − z")
    expect(first_row(page)).to_contain_text("−Z−1300−520−30")
    expect(page).to_have_url(re.compile("book=hillier&signs=c-z&step=1"))
    click(page, "Use its start too: Big-M")
    expect(page).to_have_url(re.compile("phase-one=big-m"))
    press(page, "Escape")
    click(page, "Revised")
    expect(page).to_have_url(re.compile("layout=revised"))

    later = page.context.new_page()
    open_player(later, f"{app}/?problem=workshop&method=dual")
    expect(later).to_have_url(re.compile("book=hillier&signs=c-z&layout=revised"))
    expect(later.locator(".sg-numbers")).to_contain_text("Priced columns")
    open_player(later, f"{app}/?problem=workshop&method=simplex&book=vanderbei")
    expect(first_row(later)).to_contain_text("ζ=0+40tables")


def test_sagitta_has_no_book_to_choose(page, app):
    open_player(page, app)
    expect(page.get_by_role("button", name="Rules")).to_be_visible()
    expect(page.get_by_role("button", name="Book")).to_have_count(0)


def test_rows_come_one_at_a_time_on_request(page, app):
    wyndor(page, app, "method=simplex&book=winston&step=1&beat=choice")
    click(page, "Row by row")
    for waiting, operation in (
        (3, "R2←12R2"),
        (2, "R0←R0+5R2"),
        (1, "unchanged"),
        (0, "R3←R3−2R2"),
    ):
        press(page, "ArrowRight")
        at(page, 2)
        expect(page.locator(".sg-row-to-come")).to_have_count(waiting)
        expect(page.locator(".sg-row-at-hand")).to_contain_text(operation)
    press(page, "ArrowLeft")
    expect(page.locator(".sg-row-to-come")).to_have_count(1)
    press(page, "ArrowRight", 2)
    at(page, 3)


def whole_tableau(page, tmp_path, problem, **flags):
    path = tmp_path / "exercise.html"
    run = sagitta.solve(problem, method="simplex", **flags)
    path.write_text(page_html([run], {"turn": "tableau"}), encoding="utf-8")
    open_player(page, path.as_uri())
    for _ in range(4):
        click(page, "Skip")
    expect(page.locator(".sg-prompt")).to_contain_text("Fill in")


def marks_for(page, typed):
    """One letter for each cell: r for right, w for wrong, f for follows, and so on."""
    cells, texts = page.locator(".sg-fill input"), typed.replace("|", " ").split()
    expect(cells).to_have_count(len(texts))
    for cell, text in zip(cells.all(), texts, strict=True):
        cell.fill(text.strip("_"))
    click(page, "Check")
    expect(cells.first).to_have_attribute("data-mark", re.compile("."))
    return "".join(cell.get_attribute("data-mark")[0] for cell in cells.all())


@pytest.mark.parametrize(
    ("typed", "marks"),
    [
        # One slip in the pivot row, carried faithfully into two other rows.
        ("-3 0 0 5/2 0 35 | 1 0 1 0 0 4 | 0 1 0 1/2 0 7 | 3 0 0 -1 1 4",
         "rrrrrf rrrrrr rrrrrw rrrrrf"),
        # A row added where it should be subtracted.
        ("-3 0 0 2.5 0 30 | 1 0 1 0 0 4 | 0 1 0 0,5 0 6 | 3 0 0 1 1 30",
         "rrrrrr rrrrrr rrrrrr rrrwrf"),
        # Two slips that have nothing to do with each other, and a cell left out.
        ("3 0 0 5/2 0 30 | 1 0 1 0 0 _ | 0 1 0 1/2 0 6 | 3 0 0 -1 1 7",
         "wrrrrr rrrrre rrrrrr rrrrrw"),
        # The pivot row not divided, and the rest made from it.
        ("-3 5 0 5 0 60 | 1 0 1 0 0 4 | 0 2 0 1 0 12 | 3 -2 0 -2 1 -6",
         "rfrfrf rrrrrr rwrfrf rfrfrf"),
    ],
)  # fmt: skip
def test_a_slip_is_counted_once(page, tmp_path, typed, marks):
    whole_tableau(page, tmp_path, WYNDOR, book="taha")
    assert marks_for(page, typed) == marks.replace(" ", "")


def test_slips_are_scored_once_and_typing_survives_a_look_elsewhere(page, tmp_path):
    whole_tableau(page, tmp_path, "max x; 2x <= 6; x <= 5; x >= 0")
    for _ in range(2):
        assert marks_for(page, "4 -1/2 | 1 1/2 | 4 -1/2") == "wrfrfr"
    expect(page.locator(".sg-feedback")).to_contain_text("One slip")
    click(page, "Problem")
    click(page, "This step")
    for layout in ("Tableau", "Dictionary"):
        click(page.get_by_role("group", name="Layout"), layout)
    page.reload()
    expect(page.locator(".sg-fill input").first).to_have_value("4")
    assert marks_for(page, "3 -1/2 | 2 1/2 | 3 -1/2") == "rrrrrr"
    click(page, "Continue →")
    at(page, 1)  # the tableau was the step's last question
    press(page, "ArrowRight")
    click(page, "Skip")
    expect(page.locator(".sg-summary")).to_contain_text("Wrong answers: 1.")


def test_cells_that_carried_a_slip_are_not_counted_once_it_is_mended(page, tmp_path):
    whole_tableau(page, tmp_path, "max x; 2x <= 6; x <= 5; x >= 0")
    assert marks_for(page, "4 -1/2 | 1 1/2 | 4 -1/2") == "wrfrfr"
    assert marks_for(page, "3 -1/2 | 1 1/2 | 4 -1/2") == "rrfrfr"
    expect(page.locator(".sg-feedback")).to_contain_text("work out again")
    assert marks_for(page, "3 -1/2 | 2 1/2 | 9 -1/2") == "rrrrwr"
    assert marks_for(page, "3 -1/2 | 2 1/2 | 3 -1/2") == "rrrrrr"
    click(page, "Continue →")
    press(page, "ArrowRight")
    click(page, "Skip")
    expect(page.locator(".sg-summary")).to_contain_text("Wrong answers: 2.")


def test_typed_cells_stay_in_their_rows_when_the_book_changes(page, app):
    def rows():
        return page.locator(".sg-fill tbody tr").evaluate_all(
            "rows => rows.map((row) => [...row.querySelectorAll('input')].map((i) => i.value) + '')"
        )

    wyndor(page, app, "method=simplex&book=taha&turn=tableau")
    for _ in range(4):
        click(page, "Skip")
    marks_for(page, "-3 0 0 5/2 0 30 | 1 0 1 0 0 4 | 0 1 0 1/2 0 6 | _ _ _ _ _ _")
    goal, *body = rows()
    page.get_by_role("button", name="Book").click()
    pick(page, "Below")
    expect(page.locator(".sg-fill tbody tr").last).to_have_class("sg-row-objective")
    assert rows() == [*body, goal]
    pick(page, "c − z")  # its objective row has other numbers
    expect(page.locator(".sg-fill .sg-row-objective input").first).to_have_value("")
    assert rows()[:3] == body
    expect(page.locator(".sg-question")).to_contain_text("comes back with it")
    pick(page, "z − c")
    expect(page.locator(".sg-fill .sg-row-objective input").first).to_have_value("-3")


@pytest.mark.parametrize("size", [(1280, 800), (1366, 650), (390, 844)])
def test_the_tableau_to_work_from_stays_in_sight(page, tmp_path, size):
    page.set_viewport_size({"width": size[0], "height": size[1]})
    whole_tableau(page, tmp_path, RADIATION, book="hillier", phase_one="big-m")
    expect(page.locator('[data-shows="before"]')).to_be_visible()
    if size[0] > 1000:
        for part in ('[data-shows="before"] table', ".sg-fill", '[data-action="check"]'):
            expect(page.locator(part)).to_be_in_viewport(ratio=0.99)


def test_m_is_typed_as_a_letter(page, tmp_path):
    whole_tableau(page, tmp_path, RADIATION, book="hillier", phase_one="big-m")
    body = "1 1/3 10/3 0 0 0 9 | 0 1/3 -5/3 1 0 0 1.5 | 0 0.2 -2 0 -1 1 0.6"
    assert set(marks_for(page, f"0 11/30-(16/30)M 11m/3-4/3 0 M 0 -2.1M-3.6 | {body}")) == {"r"}
    expect(page.locator(".sg-feedback")).to_contain_text("Right")


def test_a_click_on_a_corner_starts_there_or_is_explained(page, app):
    wyndor(page, app)
    click(page, "Start elsewhere")
    expect(page.locator(".sg-picture .sg-corner")).to_have_count(5)
    page.mouse.click(*screen_point(page, (4, 6)))
    expect(page.get_by_role("alert")).to_contain_text("this one violates constraint 3")
    expect(page.locator(".sg-counter")).to_contain_text("Step 0")
    page.mouse.dblclick(*screen_point(page, (4, 3)))
    expect(words(page)).to_contain_text("The chosen start, x=(4,3), is feasible")
    expect(page).to_have_url(re.compile("start=1,3"))
    page.reload()
    expect(words(page)).to_contain_text("The chosen start")
    click(page, "Start elsewhere")
    click(page, "Start as usual")
    expect(words(page)).to_contain_text("The origin is feasible")


def test_a_link_with_a_singular_start_offers_the_usual_one(page, app):
    page.goto(f"{app}/?problem={quote(WYNDOR)}&start=1,4")
    expect(page.get_by_role("alert")).to_contain_text("are parallel")
    click(page, "Start as usual")
    at(page, 0)


def test_a_change_that_is_being_typed_outlives_a_reload(page, app):
    wyndor(page, app, "method=simplex&step=3")
    click(page, "Change and go on")
    field = page.get_by_label("The new constraint")
    field.fill("x1 + x2 <= 7")
    page.reload()
    click(page, "Change and go on")
    expect(field).to_have_value("x1 + x2 <= 7")
    click(page, "Go on")
    expect(words(page)).to_contain_text("Added: x1+x2≤7.")
    expect(page).to_have_url(re.compile("method=dual"))
    page.reload()
    expect(words(page)).to_contain_text("Added: x1+x2≤7.")
    expect(page.get_by_role("button", name="Undo the change")).to_be_visible()
    press(page, "End")
    click(page, "Change and go on")
    expect(field).to_have_value("")  # this is another problem


def test_going_on_from_an_optimum_and_back(page, app):
    wyndor(page, app, "method=simplex&step=3")
    click(page, "Change and go on")
    field = page.get_by_label("The new constraint")
    field.fill("x1 + x3 <= 7")
    click(page, "Go on")
    expect(page.get_by_role("alert")).to_contain_text("no variable x3")
    expect(field).to_have_value("x1 + x3 <= 7")
    field.fill("x1 + x2 <= 7")
    page.get_by_role("button", name="Go on", exact=True).dblclick()
    expect(page.locator(".sg-title")).to_contain_text("Dual simplex, Dantzig, from {2, 3}")
    expect(page.locator(".sg-counter")).to_have_text("Step 0 of 2")
    expect(words(page)).to_contain_text("Added: x1+x2≤7. This goes on from the old optimal basis.")
    expect(words(page)).to_contain_text("which violates constraint 6")
    press(page, "End")
    expect(words(page)).to_contain_text("The maximum is 33, at x=(1,6)")

    click(page, "Change and go on")
    page.get_by_role("dialog").get_by_text("Add a variable").click()
    for label, text in (("Its name", "x3"), ("in the objective", "4"), ("In constraint 6", "1")):
        page.get_by_role("textbox", name=label).fill(text)
    click(page, "Go on")
    expect(page.locator(".sg-title")).to_contain_text("Simplex, Dantzig, from {2, 6, 7}")
    press(page, "End")
    expect(words(page)).to_contain_text("The maximum is 34")
    page.go_back()
    expect(words(page)).to_contain_text("The maximum is 33")


def test_the_ready_made_comparison_shows_the_same_exchanges(page, app):
    open_player(page, f"{app}/compare?problem=km03&book=taha")
    page.get_by_role("combobox", name="Ready-made").click()
    page.get_by_role("option", name="Sagitta or dual simplex").click()
    expect(page.locator(".sg-fork")).to_have_text("At every step, the runs make the same choices.")
    show(page, "With tableaux")
    press(page, "End")
    expect(page.locator(".sg-count")).to_have_text(["2 iterations"] * 2)
    expect(page.locator(".sg-pane-view").first).to_contain_text("Working set")
    expect(page.locator(".sg-pane-view").last.locator(".sg-tableau")).to_be_visible()


def test_the_race_marks_methods_that_cannot_use_the_start(page, app):
    page.goto(f"{app}/compare?view=rules&problem={quote(WYNDOR)}&start=1,2")
    expect(page.locator(".annotation", has_text="cannot run")).to_have_count(4)
    expect(
        page.get_by_text("sits out, because the simplex method needs a feasible")
    ).to_be_visible()
    expect(page.get_by_text("Dual simplex, Dantzig, from {1, 2}: ")).to_be_visible()
