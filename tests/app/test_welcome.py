"""What a visitor starts with, which a teacher can set, and a problem's own name."""

import re

import pytest
from browsing import hosting
from click.testing import CliRunner
from playing import open_player
from playwright.sync_api import expect

from sagitta import catalogue
from sagitta.app.lessons import contents
from sagitta.app.screens import gallery
from sagitta.app.state import welcome
from sagitta.app.state.history import History
from sagitta.app.state.visitor import Visitor
from sagitta.cli import site_command
from sagitta.model.errors import InputError
from sagitta.stored import links


@pytest.fixture
def a_simplex_course(monkeypatch):
    monkeypatch.setenv("SAGITTA_WELCOME", "")  # so that it is put back
    welcome.set_teachers_keys("simplex", "taha")


def start_of(page, **keys):
    visitor = Visitor(page, keys)
    return visitor.editor.link.settings.method.name, visitor.notation and visitor.notation.book


def test_the_first_screen_is_the_sagitta_method():
    assert start_of("stepper") == ("sagitta", None)
    assert Visitor("stepper", {}).opening.start()["introduces"]


def test_a_teachers_method_and_book_hold_only_where_the_address_has_no_keys(a_simplex_course):
    for page, keys in (("stepper", {"utm": "x"}), ("exercises", {}), ("lessons", {"lesson": "a"})):
        assert start_of(page, **keys) == ("simplex", "taha")
    assert "numbers" not in Visitor("stepper", {}).opening.start()["hide"]
    for page, keys in (("stepper", {"problem": "km03"}), ("stepper", {"v": "1"})):
        assert start_of(page, **keys) == ("sagitta", None)
    assert start_of("exercises", seed="3") == ("sagitta", None)
    assert start_of("stepper", book="winston") == ("sagitta", "winston")


def test_a_site_with_no_solver_opens_on_the_teachers_method(page, tmp_path, monkeypatch):
    monkeypatch.setenv("SAGITTA_WELCOME", "")
    few = [catalogue.describe(name) for name in ("workshop", "km02")]
    monkeypatch.setattr(gallery, "entries", lambda: few)
    monkeypatch.setattr(gallery, "card_groups", list)
    monkeypatch.setattr(contents, "tracks", dict)
    flags = ["-o", str(tmp_path / "site"), "--no-solver", "--method", "simplex", "--book", "taha"]
    assert CliRunner().invoke(site_command.command, flags).exit_code == 0
    with hosting(tmp_path / "site") as site:
        open_player(page, site.url)
        expect(page.locator(".sg-tableau")).to_be_visible()
        page.get_by_label("Problem", exact=True).select_option("km02")
        expect(page).to_have_url(re.compile("problem=km02&method=simplex&book=taha"))
        open_player(page, f"{site.url}/?problem=km02")
        expect(page.locator(".sg-title > span")).to_have_text("Sagitta")


def test_a_problem_is_renamed_and_keeps_its_name_through_edits_links_and_undo():
    editor = Visitor("stepper", {"problem": "workshop", "method": "dual", "start": "3,5"}).editor
    before = editor.link
    editor.rename("  Week 3:  <b>chairs</b> ")
    assert editor.link.settings == before.settings
    editor.type(editor.text.replace("18", "19"))
    assert editor.loaded.problem.name == "Week 3: <b>chairs</b>"
    assert links.from_parameters(links.to_parameters(editor.link)) == editor.link
    assert History.read(editor.history.written()).present.link == editor.link
    with pytest.raises(InputError, match="at most"):
        editor.rename("a" * 999)
    editor.undo()
    editor.undo()
    assert editor.link == before
