"""The tree, a node's own run and Your turn, in a file, the app and the site."""

import html
from urllib.parse import quote

import pytest
from playing import at, click, from_menu, open_player, pick_method, press, words
from playwright.sync_api import expect

import sagitta
from sagitta.export.html import page_html

TYPED = quote("max 8x + 5y; x + y <= 6; 9x + 5y <= 45; x, y >= 0; x, y integer")


def open_file(page, tmp_path, start=None, name="integer-furniture", **rules):
    path = tmp_path / "run.html"
    path.write_text(page_html([sagitta.solve(name, **rules)], start), encoding="utf-8")
    open_player(page, path.as_uri())


def node_opens_its_run(page):
    page.locator('.sg-node[data-value="2"]').click()
    inner = page.locator("dialog[open]")
    expect(inner).to_contain_text("starts at the optimum of node 1", timeout=90_000)
    press(page, "End")
    expect(inner.locator(".sg-words")).to_contain_text("The maximum is 41")
    press(page, "Escape")
    expect(page.locator("dialog .sg-player")).to_have_count(0)


def test_the_tree_grows_and_a_node_opens_in_a_file(page, tmp_path):
    open_file(page, tmp_path)
    press(page, "ArrowRight", 4)
    expect(page.locator(".sg-node")).to_have_count(3)
    expect(page.locator(".sg-strip")).to_contain_text("gap 2")
    node_opens_its_run(page)
    at(page, 8)  # the keys were the window's alone
    press(page, "End")
    expect(page.locator(".sg-node-incumbent")).to_contain_text("(5, 0)")


def test_your_turn_asks_for_the_cut(page, tmp_path):
    open_file(page, tmp_path, {"turn": "choices", "position": 2}, method="cuts")
    page.locator(".sg-options button").nth(1).click()
    click(page, "Continue →")
    expect(page.locator(".sg-blank input")).to_have_count(3)
    for box, part in zip(
        page.locator(".sg-blank input").all(), ("-1/4", "1/4", "3/4"), strict=True
    ):
        box.fill(part)
    click(page, "Check")
    expect(page.locator(".sg-feedback")).to_contain_text("is not right")
    page.locator(".sg-blank input").first.fill("3/4")
    click(page, "Check")
    click(page, "Continue →")
    expect(page.locator(".sg-title")).to_contain_text("Cut 1")


def test_a_student_branches_their_own_way(page, app):
    open_player(page, f"{app}/?problem=integer-furniture&turn=choices")
    answers = page.locator(".sg-options button")
    answers.nth(1).click()
    expect(page.locator(".sg-feedback")).to_contain_text("not whole")
    answers.nth(0).click()
    click(page, "Continue →")
    answers.nth(1).click()
    click(page, "Follow it anyway")
    expect(words(page)).to_contain_text("chosen by hand")
    expect(page.locator(".sg-question")).to_be_in_viewport(ratio=0.9)


@pytest.mark.parametrize("host", ["app", "site"])
def test_a_typed_model_is_branched_on_and_its_relaxation_is_one_click_away(page, request, host):
    page.goto(f"{request.getfixturevalue(host)}/?problem={TYPED}&step=4")
    expect(page.locator(".sg-node")).to_have_count(3, timeout=90_000)
    node_opens_its_run(page)
    pick_method(page, "The relaxation, by Simplex")
    expect(page.locator(".sg-node:visible")).to_have_count(0)
    expect(words(page)).to_contain_text("This is the relaxation")


@pytest.mark.parametrize("host", ["app", "site"])
def test_a_link_to_a_continuous_method_offers_branch_and_bound(page, request, host):
    page.goto(f"{request.getfixturevalue(host)}/?problem={TYPED}&method=simplex")
    expect(page.get_by_role("alert")).to_contain_text("integer variables (x, y)", timeout=90_000)
    click(page, "Use branch and bound")
    expect(page.locator(".sg-node")).to_have_count(1)


@pytest.mark.parametrize("name", ["integer-furniture", "integer-yes-or-no"])
def test_a_saved_picture_has_the_tree(page, tmp_path, name):
    path = tmp_path / "run.html"
    path.write_text(page_html([sagitta.solve(name)], {"position": 999}), encoding="utf-8")
    open_player(page, path.as_uri())
    fates = page.locator(".sg-fate").all_text_contents()
    with page.expect_download() as saved:
        from_menu(page, "share", "Save picture as SVG")
    picture = saved.value.path().read_text(encoding="utf-8")
    assert fates and all(html.escape(fate, quote=False) in picture for fate in fates)
