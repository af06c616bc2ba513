"""Driving the static site in a browser test."""

from playing import open_player
from playwright.sync_api import expect

SLOW = 120_000  # for a solver's start or a long job, or saving the whole site, on a busy machine


def solver_is_ready(page):
    expect(page.locator("body[data-solver]")).to_be_attached(timeout=SLOW)


def is_saved(page):
    expect(page.locator("body[data-offline]")).to_be_attached(timeout=SLOW)


def text_box(page):
    return page.get_by_label("The problem, as text")


def open_editor(page, url):
    open_player(page, url)
    page.get_by_label("Your problem", exact=True).first.check()
    solver_is_ready(page)


def trouble(page):
    return page.locator('[data-region="trouble"]')
