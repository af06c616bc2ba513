"""Your turn, in a real browser."""

import re

import pytest
from playing import at, at_rest, click, from_menu, open_player, press, show, tag, your_turn
from playwright.sync_api import expect

import sagitta
from sagitta.export.html import page_html


def answer(page, label, verdict="✓"):
    page.locator(".sg-options button", has_text=label).click()
    expect(page.locator(".sg-feedback")).to_contain_text(verdict)


def pass_on(page, position):
    press(page, "ArrowRight")
    at(page, position)


def offline(page, tmp_path, problem, **rules):
    path = tmp_path / "exercise.html"
    path.write_text(
        page_html([sagitta.solve(problem, **rules)], {"turn": "choices"}), encoding="utf-8"
    )
    open_player(page, path.as_uri())


def test_a_run_with_a_wrong_answer_and_a_detour_that_beats_the_rule(page, app):
    open_player(page, f"{app}/?problem=km03&options=snnns")
    your_turn(page)
    answer(page, "Stop: x is optimal", "descent phase comes first")
    press(page, "End")
    at(page, 0)
    answer(page, "Add a constraint")
    click(page, "Continue →")
    tag(page, 7).click()
    expect(page.locator(".sg-feedback")).to_contain_text("does not oppose")
    expect(page.locator(".sg-picture .sg-head.sg-wrong").first).to_be_attached()
    press(page, "h", 2)
    expect(page.locator(".sg-hint")).to_contain_text("Hint 2 of 3")
    press(page, "8")
    click(page, "Follow it anyway")
    at(page, 1)
    expect(page).to_have_url(re.compile(r"detours=0\.0\.7"))
    pass_on(page, 2)
    click(page, "Undo")
    at(page, 0)
    expect(page).not_to_have_url(re.compile("detours"))
    page.locator('.sg-given tr[data-constraint="8"]').click()
    click(page, "Follow it anyway")
    at(page, 1)
    pass_on(page, 2)
    for label in ("Bring in", "4", "Grow"):
        answer(page, label)
        press(page, "ArrowRight")
    at(page, 3)
    pass_on(page, 4)
    answer(page, "Stop: x is optimal")
    pass_on(page, 6)
    expect(page.locator(".sg-summary")).to_contain_text(
        "took 2 iterations, and the rule's own takes 4"
    )


def test_a_legal_pick_that_is_not_the_rules_is_not_right_at_once(page, app):
    open_player(page, f"{app}/?problem=max+x%2B2y;x%2By<=4;x,y>=0&method=simplex&turn=choices")
    answer(page, re.compile(r"^1 x$"), "Legal")
    click(page, "Follow it anyway")
    expect(page).to_have_url(re.compile("detours="))
    for label in (r"^1 s1$", r"^\d y$", r"^1 x$", "Stop: optimal"):
        expect(page.locator(".sg-feedback")).to_have_count(0)
        while not page.locator(".sg-prompt").count():
            press(page, "ArrowRight")
            at_rest(page)
        answer(page, re.compile(label))
        click(page, "Continue →")
    expect(page.locator(".sg-summary")).to_contain_text("4 of 5 right at once")
    expect(page.locator(".sg-summary")).to_contain_text("Legal, but not the rule's: 1.")


def test_offline_a_tie_is_right_and_the_run_keeps_to_the_rule(page, tmp_path):
    offline(page, tmp_path, "max x + y; x <= 1; y <= 1; x, y >= 0", method="simplex")
    answer(page, re.compile(r"^2 y$"), "it is a tie")
    expect(page.locator(".sg-feedback")).to_contain_text("the rule's own pick")
    press(page, "ArrowRight")
    expect(page.locator(".sg-prompt")).to_have_text(re.compile("^x enters"))


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("-3/2", "Right"), ("−1,5", "Right"), ("-1 1/2", "Right"), ("(1 - 4)/2", "Right"),
        ("-1½", "Right"), ("-15e-1", "Right"), ("-1.501", "close"), ("3/2", "not right"),
        ("1/0", "not a number"), ("alert(1)", "not a number"),
    ],
)  # fmt: skip
def test_a_number_is_accepted_in_any_equal_form(page, tmp_path, typed, verdict):
    offline(page, tmp_path, "min 2x + 3/2 y; x >= 0; y >= -1")
    your_turn(page, "Numbers too")
    click(page, "Skip")
    click(page, "Skip")
    blanks = page.locator(".sg-blank input")
    blanks.first.fill("0")
    blanks.last.fill(typed)
    press(page, "Enter")
    expect(page.locator(".sg-feedback")).to_contain_text(verdict)


def test_a_reload_restores_the_question_the_score_and_undo_at_every_question(page, app):
    open_player(page, f"{app}/?problem=max+x%2B2y;x%2By<=4;y<=3&turn=numbers")
    answer(page, "Stop: d is a ray", "✗")
    prompt, count = page.locator(".sg-prompt"), 0
    while not page.locator(".sg-summary").count():
        asked = prompt.all_inner_texts()
        position = page.locator(".sg-player").get_attribute("data-position")
        expect(page).to_have_url(
            re.compile(f"step={-(-int(position) // 2)}" if position != "0" else "turn=")
        )
        expect(page).to_have_url(
            re.compile("beat=choice" if int(position) % 2 else "^(?!.*beat=choice)")
        )
        page.reload()
        at(page, position)
        assert prompt.all_inner_texts() == asked
        click(page, "Skip") if asked else press(page, "ArrowRight")
        count += bool(asked)
        at_rest(page)
    page.reload()
    expect(page.locator(".sg-summary")).to_contain_text(f"0 of {count} right at once")
    expect(page.locator(".sg-summary")).to_contain_text("Wrong answers: 1.")
    click(page, "Undo")
    expect(prompt).to_have_text("What happens next?")


def test_a_questions_data_stay_in_sight_and_its_answer_does_not(page, tmp_path):
    page.set_viewport_size({"width": 1366, "height": 650})
    offline(page, tmp_path, "km03")
    click(page, "Skip")
    show(page, "Numbers")
    cell = page.locator(".sg-given td").last
    expect(cell).to_be_in_viewport()
    assert cell.evaluate("cell => parseFloat(getComputedStyle(cell).fontSize)") >= 12
    click(page, "Dual")
    expect(page.locator(".sg-numbers .sg-table")).to_have_count(2)
    your_turn(page, "Just watch")
    click(page, "Dual")
    expect(page.locator(".sg-numbers .sg-table")).to_have_count(3)


def test_with_decimals_on_the_hints_own_decimal_is_right(page, tmp_path):
    offline(page, tmp_path, "max x; 3x <= 1; x >= 0", method="simplex")
    your_turn(page, "Numbers too")
    from_menu(page, "view", "Decimals")
    for name in ("Skip", "Hint", "Hint"):
        click(page, name)
    expect(page.locator(".sg-blank")).to_contain_text("ratio for")
    expect(page.locator(".sg-hint")).to_contain_text("0.3333")
    page.locator(".sg-blank input").fill("t = 0.3333")
    click(page, "Problem")
    click(page, "This step")
    click(page, "Check")
    expect(page.locator(".sg-feedback")).to_contain_text("Right")


def test_leaving_your_turn_loses_nothing(page, app):
    open_player(page, f"{app}/?problem=workshop&method=simplex")
    your_turn(page, "Numbers too")
    page.locator('[data-action="answer"][data-value="0"]').click()
    click(page, "Continue →")
    box = page.locator(".sg-blank input").first
    box.fill("18/3")
    for leave in (lambda: press(page, "End"), page.reload, lambda: show(page, "Picture")):
        your_turn(page, "Just watch")
        expect(page).not_to_have_url(re.compile("turn="))
        leave()
        your_turn(page, "Numbers too")
        expect(box).to_have_value("18/3")
        expect(page.locator('[data-action="undo-answer"]')).to_be_enabled()
    your_turn(page, "Just watch")
    press(page, "ArrowRight", 4)
    your_turn(page)  # it asks from where the student has watched to, and the score goes on
    at(page, 4)
    click(page, "Skip")
    expect(page.locator(".sg-summary")).to_contain_text("1 of 2 right at once")
