import re
from pathlib import Path

import pytest
from browsing import free_port, serving
from playing import your_turn
from playwright.sync_api import expect

from sagitta.teaching.lessons import course
from sagitta.teaching.lessons.model import Editor, Player

TRACKS = course.built_in_tracks()
SAMPLE = (Path(__file__).parent / "samples" / "version1.md").read_text(encoding="utf-8")
NOTES = (
    '{"version": 1, "lessons": {"own/1-bakery": {"answers": {"e9407608241": {"value": "9/2"}}}}}'
)
SCROLLER = "document.querySelector('.stMain, main')"
TROUBLE = '.sagitta-error, .sg-bad-maths, [data-testid="stException"]'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("teacher") / "lessons"
    folder.mkdir()
    (folder / "1-bakery.md").write_text(SAMPLE, encoding="utf-8")
    broken = SAMPLE.replace("A bakery", "A broken one").replace("(3, 0)", "(0, 3)")
    (folder / "2-broken.md").write_text(broken, encoding="utf-8")
    (folder.parent / "outside.md").write_text(SAMPLE, encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def in_the_app(browser, folder):
    with serving("--lessons", folder) as server:
        yield f"{server.url}/lessons"


@pytest.fixture(params=["app", "site"])
def lessons(request):
    """The same page on either host. The app's teacher has a broken lesson too."""
    if request.param == "app":
        return request.getfixturevalue("in_the_app")
    return f"{request.getfixturevalue('site')}/lessons/"


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def loaded_players(page):
    """They come in any order, so until all are there the first may be the lesson's second."""
    blocks = page.locator(".sg-player-block, .sg-editor-block")
    players = page.locator(".sg-player[data-position]")
    expect(blocks.first).to_be_attached()
    expect(blocks.filter(has_not=players)).to_have_count(0)
    return players


def question(page, words):
    return page.locator(".sg-options-block, .sg-number-block").filter(has_text=words)


@pytest.mark.parametrize("track", TRACKS, ids=lambda track: track.title)
def test_next_leads_through_every_lesson_without_an_error(page, lessons, track):
    files = course.files_in(track.folder)
    page.goto(f"{lessons}?lesson={track.prefix}{files[0].path.stem}")
    for number, file in enumerate(files, 1):
        expect(page.get_by_role("heading", name=file.title, level=1)).to_be_in_viewport()
        expect(page).to_have_url(re.compile(f"lesson={track.prefix}{file.path.stem}"))
        onward = f"Next: {files[number].title}" if number < len(files) else "All lessons"
        button = page.locator(".sg-foot").get_by_role("button", name=onward)
        expect(button).to_be_visible()
        players = sum(isinstance(block, Player | Editor) for block in file.lesson.blocks)
        expect(page.locator(".sg-player[data-position]")).to_have_count(players)
        expect(page.locator(TROUBLE)).to_have_count(0)
        assert not re.search(r"\{\{|\$", page.locator(".sg-lessons").inner_text())
        button.click()
    expect(page.get_by_role("heading", name="Lessons", level=1)).to_be_visible()


def test_questions_answered_wrongly_and_then_rightly(page, lessons):
    page.goto(f"{lessons}?lesson=01-region")
    options = question(page, "Could the workshop make")
    options.get_by_text("Yes, that point is feasible").click()
    expect(options).to_contain_text("Not quite. Put it into every constraint")
    options.get_by_text("No, it violates constraint 2").click()
    expect(options).to_contain_text("Right.")

    player = loaded_players(page).first
    player.locator('[data-action="first"]').click()
    number = question(page, "What is the profit there")
    for typed, told in (("many", "not a number"), ("13", "at the optimum"), ("22/2", "Right.")):
        number.get_by_role("textbox").fill(typed)
        number.get_by_role("textbox").press("Enter")
        expect(number).to_contain_text(told)
    expect(player).to_have_attribute("data-position", "0")

    press(page, "Glossary")
    page.get_by_label("Find a term").fill("farkas")
    page.get_by_label("Find a term").press("Enter")
    expect(page.locator(".sg-lessons")).not_to_contain_text("level line", use_inner_text=True)
    expect(page.locator(".sg-lessons")).to_contain_text("(Lesson 7)", use_inner_text=True)
    press(page, "Back to your lesson")
    expect(options).to_contain_text("Right.")
    expect(number.get_by_role("textbox")).to_have_value("22/2")


def test_a_teachers_lesson_comes_first_and_follows_the_students_changes(page, lessons):
    page.goto(lessons)
    listed, own = page.locator(".sg-listed"), 1 if lessons.endswith("/") else 2
    expect(listed).to_have_count(own + sum(len(course.files_in(t.folder)) for t in TRACKS))
    expect(page.locator(".sg-thumbnail svg")).to_have_count(listed.count())
    expect(listed.first).to_contain_text("A bakery")
    press(page, "A bakery")
    expect(page.get_by_text("The best profit is 11")).to_be_visible()
    expect(page.locator(".sg-player").first).to_have_attribute("data-position", "1")
    page.get_by_text("four and a half").click()
    expect(page.get_by_text("The best profit is 12")).to_be_visible()

    editor, player = page.locator(".sg-lessons textarea").first, page.locator(".sg-player").last
    expect(editor).to_have_value(re.compile("9/2"))
    for typed, told in (
        ("max x\nx <=", "Line 2"),
        ("max x; x <= 1", "Not yet."),
        ("max x; x <= 1; x >= 2", "Done. The weights (1, 1) prove it."),
    ):
        editor.fill(typed)
        press(page, "Solve")
        expect(page.locator(".sg-editor-block")).to_contain_text(told)
    expect(player.locator(".sg-title")).to_contain_text("Infeasible")
    press(page, "Start again")
    expect(player.locator(".sg-title")).to_contain_text("Optimal")


def test_a_broken_lesson_shows_its_mistakes_until_the_file_is_mended(page, in_the_app, folder):
    page.goto(f"{in_the_app}?lesson=own/2-broken")
    expect(page.locator(".sagitta-error")).to_contain_text("2-broken.md, line 41: the claim")
    (folder / "2-broken.md").write_text(SAMPLE.replace("A bakery", "Mended"), encoding="utf-8")
    page.reload()
    expect(page.get_by_text("The best profit is 11")).to_be_visible()
    expect(page.locator(TROUBLE)).to_have_count(0)


def test_a_link_opens_only_listed_lessons(page, lessons):
    page.goto(f"{lessons}?lesson=own/../outside")
    expect(page.get_by_text("There is no lesson called")).to_be_visible()


def test_the_address_keeps_the_visitors_problem_and_a_player_opens_in_the_stepper(page, lessons):
    page.goto(f"{lessons}?problem=chvatal")
    press(page, "A basis that shrinks")
    expect(page).to_have_url(re.compile("lesson=05-shrinking.*problem=chvatal"))
    expect(loaded_players(page)).to_have_count(3)
    press(page, "Open in the stepper")
    expect(page).to_have_url(re.compile(r"/\?.*problem=km03.*options=snnns.*step=3"))
    expect(page.locator(".sg-player")).to_have_attribute("data-position", "5")


def scrolled(page):
    return page.evaluate(f"Math.round({SCROLLER}.scrollTop)")


def test_answers_progress_and_the_place_outlive_a_reload(page, lessons):
    page.goto(f"{lessons}?lesson=own/1-bakery")
    page.get_by_text("four and a half").click()
    expect(page.get_by_text("The best profit is 12")).to_be_visible()
    options, number = (page.locator(".sg-options-block, .sg-number-block").nth(k) for k in range(2))
    options.get_by_role("radio").first.check(force=True)
    expect(options.locator(".sagitta-message")).to_be_visible()
    told = options.locator(".sagitta-message").text_content()
    editor = page.locator(".sg-lessons textarea").first
    editor.fill("max x; x <= 1; x >= 2")
    press(page, "Solve")
    expect(page.get_by_text("The weights (1, 1) prove it")).to_be_visible()
    number.get_by_role("textbox").fill("1/")  # and not yet checked
    page.mouse.move(100, 400)
    page.mouse.wheel(0, -150)
    page.wait_for_timeout(600)
    place = scrolled(page)

    page.reload()
    expect(page.get_by_text("The best profit is 12")).to_be_attached()
    expect(options.locator(".sagitta-message")).to_have_text(told)
    expect(number.get_by_role("textbox")).to_have_value("1/")
    expect(number.locator(".sagitta-message")).to_have_count(0)
    expect(page.get_by_text("The weights (1, 1) prove it")).to_be_attached()
    page.wait_for_function(f"() => Math.abs({SCROLLER}.scrollTop - {place}) < 3")
    assert place > 300

    later = page.context.new_page()
    later.goto(lessons)
    expect(later.locator(".sg-listed").first).to_contain_text(" of 3")
    press(later, "Continue: A bakery")
    expect(later.locator(".sg-lessons textarea").first).to_have_value("max x; x <= 1; x >= 2")
    press(later, "All lessons")
    later.get_by_text("Forget my answers").click()
    press(later, "Yes, in every lesson")
    expect(later.get_by_role("button", name="Continue")).to_have_count(0)
    later.goto(f"{lessons}?lesson=own/1-bakery")
    expect(later.get_by_text("The best profit is 11")).to_be_visible()


def test_a_player_keeps_its_step_and_its_questions_across_a_reload(page, lessons):
    page.goto(f"{lessons}?lesson=07-no-optimum")
    first, second = loaded_players(page).all()[:2]
    for player in (first, second):
        player.press("Home")
    first.press("ArrowRight")
    expect(first).to_have_attribute("data-position", "1")
    your_turn(second)
    second.get_by_role("button", name="Hint").click()
    expect(second.locator(".sg-hint")).to_be_visible()
    page.reload()
    expect(first).to_have_attribute("data-position", "1")
    expect(second.locator(".sg-hint")).to_contain_text("Hint 1 of")


def test_a_finished_lesson_is_ticked_and_continue_goes_to_the_next(page, lessons):
    page.goto(f"{lessons}?lesson=simplex/05-dual-simplex")
    number = question(page, "What is the least ratio")
    number.get_by_role("textbox").fill("t = 4/3")
    number.get_by_role("textbox").press("Enter")
    for words in ("Each point is too cheap", "The old optimum satisfies"):
        page.get_by_text(words).click()
    expect(page.get_by_text("Right.", exact=True)).to_have_count(3)
    page.goto(lessons)
    expect(page.get_by_role("button", name="The dual simplex method")).to_contain_text("✓ done")
    expect(page.get_by_role("button", name="Continue: Sensitivity")).to_be_visible()


@pytest.mark.parametrize(
    "stored",
    ["[1]", '{"version": 1, "lessons": {"01-region": 5}}', '{"version": 9, "lessons": {}}', "{"],
)
def test_damaged_or_later_notes_do_no_harm(page, lessons, stored):
    page.add_init_script(f"localStorage.setItem('sagitta-lessons', {stored!r})")
    page.goto(f"{lessons}?lesson=01-region")
    options = question(page, "Could the workshop make")
    options.get_by_text("No, it violates constraint 2").click()
    expect(options).to_contain_text("Right.")


def test_notes_of_version_1_still_open(page, lessons):
    page.add_init_script(f"localStorage.setItem('sagitta-lessons', {NOTES!r})")
    page.goto(f"{lessons}?lesson=own/1-bakery")
    expect(page.get_by_text("The best profit is 12")).to_be_visible()


def test_on_a_phone_no_formula_or_button_is_cut_off(page, lessons):
    page.set_viewport_size({"width": 390, "height": 800})
    for name in ("03-multipliers", "04-exchange", "05a-by-hand", "simplex/02-standard-form"):
        page.goto(f"{lessons}?lesson={name}")
        expect(page.locator(".sg-foot")).to_be_attached()
        loaded_players(page)
        cut = page.evaluate("""[...document.querySelectorAll(".sg-formula, .sg-controls")]
            .filter((each) => each.scrollWidth > each.clientWidth + 2)
            .map((each) => each.innerText)""")
        assert cut == []


def test_drafts_outlive_a_visit_to_another_page(page, lessons):
    page.goto(f"{lessons}?lesson=simplex/03-tableau")
    answer, editor = (
        question(page, "Make that pivot").get_by_role("textbox"),
        page.locator(".sg-lessons textarea"),
    )
    answer.fill("1, ")
    editor.fill("max 77x1")
    press(page, "Glossary")
    press(page, "Back to your lesson")
    expect(answer).to_have_value("1, ")
    expect(editor).to_have_value("max 77x1")
    answer.fill("1, 4")
    page.get_by_role("link", name="Compare").click()
    expect(page.locator(".sg-pane-view")).to_have_count(2)
    page.go_back()
    expect(answer).to_have_value("1, 4")


def test_forgetting_reaches_another_tab(page, lessons):
    page.goto(f"{lessons}?lesson=simplex/05-dual-simplex")
    page.get_by_text("Each point is too cheap").click()
    page.wait_for_function("() => localStorage['sagitta-lessons'].includes('true')")
    other = page.context.new_page()
    other.goto(lessons)
    expect(other.get_by_role("button", name="The dual simplex method").last).to_contain_text(
        "1 of 3"
    )
    other.get_by_text("Forget my answers").click()
    press(other, "Yes, in every lesson")
    other.wait_for_function("() => localStorage['sagitta-lessons'] === 'null'")
    press(page, "All lessons")
    expect(page.get_by_role("heading", name="Lessons", exact=True)).to_be_visible()
    expect(page.get_by_text("1 of 3")).to_have_count(0)


def test_a_solution_that_is_only_shown_earns_no_tick(page, lessons):
    page.goto(f"{lessons}?lesson=simplex/03-tableau")
    for button, ticks in (("Show a solution", 0), ("Solve", 1)):
        press(page, button)
        expect(page.get_by_text("Done.", exact=True)).to_be_visible()
        press(page, "All lessons")
        expect(page.get_by_role("heading", name="Lessons", exact=True)).to_be_visible()
        expect(page.get_by_text("1 of 4")).to_have_count(ticks)
        press(page, "Continue: The simplex tableau")


def test_a_lesson_goes_on_after_the_server_has_restarted(page):
    port = free_port()
    with serving(port=port) as server:
        page.goto(f"{server.url}/lessons?lesson=simplex/03-tableau")
        expect(page.locator(".sg-editor-block .sg-player[data-position]")).to_be_attached()
        question(page, "Make that pivot").get_by_role("textbox").fill("1, ")
    with serving(port=port):
        expect(page.locator("[data-test-connection-state=CONNECTED]")).to_be_attached(
            timeout=90_000
        )
        press(page, "Show a solution")
        expect(page.get_by_text("Done.", exact=True)).to_be_visible()
        expect(question(page, "Make that pivot").get_by_role("textbox")).to_have_value("1, ")


def test_back_from_the_stepper_returns_to_the_place_near_the_end(page, lessons):
    page.goto(f"{lessons}?lesson=simplex/03-tableau")
    expect(page.locator(".sg-editor-block .sg-player[data-position]")).to_be_attached()
    onward = page.get_by_role("button", name="Open in the stepper").last
    onward.click()
    expect(page.locator(".sg-player:not(.sg-embedded)[data-position]")).to_be_visible()
    page.go_back()
    expect(onward).to_be_in_viewport()
