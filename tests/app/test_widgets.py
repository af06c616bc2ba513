"""What the app's widgets do with a browser's late word, a refusal, and an action that fails."""

import pytest
import streamlit as st
from playing import open_player
from playwright.sync_api import expect

from sagitta.hosts.streamlit import session, widgets
from sagitta.model.errors import OUR_FAULT


@pytest.fixture
def fresh_session(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})


@pytest.mark.parametrize(("sent", "heard"), [("tie", ["tie"]), ("infeasible", [])])
def test_a_choice_that_is_no_longer_offered_is_no_change(fresh_session, sent, heard):
    def menu(label, key, on_change, options):
        st.session_state[key] = sent
        on_change()

    changes = []
    widgets.bound(menu, "Shows", "shows", "optimal", changes.append, options=["optimal", "tie"])
    assert changes == heard
    assert session.current().trouble is None


def test_an_action_that_fails_leaves_the_page_standing(fresh_session, caplog):
    widgets.attempt({}.__getitem__, "missing")
    assert OUR_FAULT in str(session.current().trouble)
    assert "KeyError" in caplog.text


def test_a_refused_formula_stays_in_its_box(page, app):
    open_player(page, f"{app}/?problem=workshop&method=simplex&enter=%3Dgain")
    page.get_by_role("button", name="Rules").click()
    page.get_by_role("tab", name="Your own").click()
    box = page.get_by_role("tabpanel").get_by_role("textbox")
    box.fill("gain*stp")
    box.press("Enter")
    expect(page.locator(".sagitta-error")).to_contain_text("column 6")
    expect(box).to_have_value("gain*stp")
    box.fill("gain*step")
    box.press("Enter")
    expect(box).to_have_value("=gain*step")
