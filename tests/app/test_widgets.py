"""What the app's widgets do with a browser's late word, and with an action that fails."""

import pytest
import streamlit as st

from sagitta.hosts.streamlit import session, widgets
from sagitta.model.errors import OUR_FAULT


@pytest.fixture(autouse=True)
def fresh_session(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})


@pytest.mark.parametrize(("sent", "heard"), [("tie", ["tie"]), ("infeasible", [])])
def test_a_choice_that_is_no_longer_offered_is_no_change(sent, heard):
    def menu(label, key, on_change, options):
        st.session_state[key] = sent
        on_change()

    changes = []
    widgets.bound(menu, "Shows", "shows", "optimal", changes.append, options=["optimal", "tie"])
    assert changes == heard
    assert session.current().trouble is None


def test_an_action_that_fails_leaves_the_page_standing(caplog):
    widgets.attempt({}.__getitem__, "missing")
    assert OUR_FAULT in str(session.current().trouble)
    assert "KeyError" in caplog.text
