"""The slider for μ, a click that chooses the start, and the finish, in a browser."""

import re

import pytest
from playing import click, open_player, press, screen_point, words
from playwright.sync_api import expect

import sagitta
from sagitta.export.html import page_html


def test_the_point_follows_mu_in_a_file_with_no_network(page, tmp_path):
    path = tmp_path / "run.html"
    path.write_text(page_html([sagitta.solve("workshop", method="interior")]), encoding="utf-8")
    open_player(page, path.as_uri())
    picture, box = page.locator(".sg-picture"), page.get_by_label("Its value")
    expect(picture).to_contain_text("analytic centre")
    for mu, point in (("100", "(2.6027, 3.2398)"), ("10", "(3.6087, 5.8092)")):
        box.fill(mu)
        box.press("Enter")
        expect(picture).to_contain_text(f"μ = {mu}: {point}")
    box.fill("-1")
    box.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("above 0")
    press(page, "ArrowUp", 4)
    expect(picture).to_contain_text("μ = 1: ")
    press(page, "End")
    press(page, "ArrowLeft")
    expect(picture).not_to_contain_text("μ = 1: ")
    click(page, "How it was solved")
    expect(page.locator("dialog")).to_contain_text("The finish")


@pytest.mark.parametrize("host", ["app", "site"])
def test_a_click_chooses_the_start(page, request, host):
    page.goto(f"{request.getfixturevalue(host)}/?problem=workshop&method=interior")
    expect(words(page)).to_contain_text("analytic centre", timeout=90_000)
    click(page, "Start elsewhere")
    page.mouse.click(*screen_point(page, (1, 5)))
    expect(words(page)).to_contain_text("starts at the chosen point")
    expect(page).to_have_url(re.compile(r"start-at=(0\.9\d*|1|1\.0\d*),(4\.9\d*|5|5\.0\d*)"))
    page.reload()
    expect(words(page)).to_contain_text("starts at the chosen point", timeout=90_000)
    click(page, "Start elsewhere")
    click(page, "Start as usual")
    expect(words(page)).to_contain_text("analytic centre")
