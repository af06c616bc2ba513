"""A closed tab's work is offered again, in the app and on the site."""

import re

import pytest
from browsing import hosting
from on_the_site import SLOW, text_box
from playing import click, open_player, press, your_turn
from playwright.sync_api import expect

MINE = "# Bakery\nmax 3x + 2y\nx + y <= 4\nx <= 3\nx, y >= 0"


@pytest.fixture(params=["app", "site"])
def host(request, browser):
    return request.getfixturevalue(request.param)


def typed(page, host, text):
    open_player(page, f"{host}/?problem=km03")
    page.get_by_text("Your problem", exact=True).first.click()
    text_box(page).fill(text)


def another_tab(page, address):
    later = page.context.new_page()
    page.close()
    open_player(later, address)
    return later


def offer(page):
    return page.get_by_role("button", name="Continue your work")


def test_a_typed_problem_comes_back_with_its_score_and_history(page, host):
    typed(page, host, MINE)
    expect(page).to_have_url(re.compile("lp="), timeout=SLOW)
    your_turn(page)
    page.locator(".sg-options button", has_text="is optimal").click()
    page.get_by_role("button", name="Add a constraint").click()
    click(page, "Continue →")
    expect(page.locator(".sg-prompt")).to_contain_text("Which constraint")
    page = another_tab(page, f"{host}/")
    expect(offer(page)).to_contain_text("Bakery; max 3x + 2y")
    offer(page).click()
    expect(page.locator(".sg-prompt")).to_contain_text("Which constraint", timeout=SLOW)
    expect(text_box(page)).to_have_value(MINE)
    expect(offer(page)).to_have_count(0)
    assert '"wrong":1' in page.evaluate("Object.values(sessionStorage).join()")
    page.get_by_role("button", name="Undo").first.click()
    expect(page).to_have_url(re.compile("problem=km03"))


def test_unsent_text_with_a_slip_waits_in_the_gallery_until_it_is_forgotten(page, host):
    typed(page, host, "max x +")
    page = another_tab(page, f"{host}/")
    click(page, "Not now")
    page = another_tab(page, f"{host}/")
    expect(offer(page)).to_have_count(0)
    click(page, "Gallery")
    page.get_by_role("button", name="max x +").click()
    expect(text_box(page)).to_have_value("max x +", timeout=SLOW)
    page = another_tab(page, f"{host}/")
    click(page, "Gallery")
    click(page, "Forget it")
    expect(page.get_by_text("Your recent work")).to_have_count(0)
    assert "max x" not in page.evaluate("Object.values(localStorage).join()")


def test_two_sites_on_one_host_keep_their_work_apart(page, site_folder, tmp_path):
    for name in ("one", "two"):
        (tmp_path / name).symlink_to(site_folder)
    with hosting(tmp_path) as server:
        typed(page, f"{server.url}/one", MINE)
        page = another_tab(page, f"{server.url}/two/")
        expect(offer(page)).to_have_count(0)
        expect(offer(another_tab(page, f"{server.url}/one/"))).to_be_visible()


def rename(page, name):
    page.get_by_label("Its name").fill(name)
    press(page, "Enter")
    expect(page).to_have_url(re.compile(f"name={name}&"), timeout=SLOW)


def test_a_name_and_an_undone_slip_keep_the_answers_and_take_one_place(page, host):
    open_player(page, f"{host}/?problem=km03&method=simplex")
    page.get_by_text("Your problem", exact=True).first.click()
    text_box(page).fill(MINE)
    expect(page).to_have_url(re.compile("lp="), timeout=SLOW)
    your_turn(page, "Numbers too")
    click(page, "Skip")
    (box := page.locator(".sg-blank input").first).fill("4/1")
    for name in ("Wk3", "Week3"):
        rename(page, name)
        expect(box).to_have_value("4/1")
    text_box(page).fill(MINE.replace("<= 4", "<= 49"))
    expect(page.locator(".sg-prompt")).to_contain_text("Which variable enters")
    page.get_by_role("button", name="Undo").first.click()
    expect(box).to_have_value("4/1")
    click(page, "Gallery")
    expect(page.get_by_role("button", name="Bakery")).to_have_text([re.compile("Week3; Bakery")])
    page.get_by_role("button", name="Wyndor Glass").click()
    expect(page).to_have_url(re.compile("problem=wyndor"))
    for name in ("Mill", "Forge"):  # each over the last
        text_box(page).fill(f"# {name}\nmax {name}\n{name} <= 1")
        expect(page.locator(".sg-typeset", has_text=name).first).to_be_visible()
    click(page, "Gallery")
    for name in ("Bakery", "Mill", "Forge"):
        expect(page.get_by_role("button", name=f"{name}; max")).to_have_count(1)
