"""One problem, one method, step by step."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from sagitta.app import hand_edits
from sagitta.model.errors import InputError
from sagitta.model.settings import Settings
from sagitta.story.names import run_name
from sagitta.ui import float_check, messages, picker, playback, session, sharing
from sagitta.ui.editor import editor
from sagitta.ui.rules import RulesForm
from sagitta.ui.session import Session
from sagitta.ui.widgets import bound

HEIGHT = "calc(100vh - 7.6rem)"


def page() -> None:
    visitor = session.current()
    place, subject = visitor.place, visitor.subject

    def set_rules(settings: Settings) -> None:
        visitor.change(settings=settings)

    bar = st.container(horizontal=True, vertical_alignment="center", key="bar")
    with bar:
        _choices(visitor, RulesForm("rules", place.settings, set_rules))
    picker.about(visitor)
    side, main = st.columns([27, 73])
    with side, st.container(key="editor" if visitor.editing else "editor-closed"):
        if visitor.editing:
            editor(visitor)
        else:
            st.empty()

    extras = sharing.player_extras(place) | {"canUndo": bool(visitor.history)}
    if hand_edits.can_edit(subject.problem) and not place.dual:
        extras["corners"] = hand_edits.corners(subject.problem)
    with main, st.container(key="stage"):
        try:
            runs = playback.play(
                "stepper",
                subject.problem,
                [place.settings],
                start=place.start(),
                height=HEIGHT,
                embedded=False,
                identity=subject.identity,
                extras=extras,
                on_event=lambda event: _heard(visitor, event),
            )
        except InputError as error:
            messages.error(error)
            if place.settings.detours:
                st.button("Forget the choices made by hand", on_click=visitor.change)
            return
    with bar:
        float_check.offer(visitor, runs[0], set_rules, "check", "Check exactly")
    sharing.offer(visitor, runs)


def _choices(visitor: Session, form: RulesForm) -> None:
    place = visitor.place
    picker.pick_problem(visitor)
    bound(
        st.toggle,
        "Your problem",
        "editing",
        visitor.editing,
        lambda on: setattr(visitor, "editing", on),
        help="Type a problem, edit this one, or open a file",
    )
    form.method(label_visibility="collapsed", width=150)
    rules = st.popover(f"Rules: {run_name(place.settings)}", key="rules-open", on_change="rerun")
    if rules.open:
        with rules:
            form.rules()

    def switch(dual: bool) -> None:
        other = visitor.elsewhere(place.problem, place.text, relax=place.relax)
        visitor.open(replace(other, dual=dual), visitor.subject.reading)

    bound(st.toggle, "Solve the dual", "dual", place.dual, switch)


def _heard(visitor: Session, event: playback.Event) -> None:
    sharing.note_request(event)
    if event.get("undo"):
        visitor.undo()
    elif "edit" in event:
        changed = hand_edits.edited(visitor.subject.problem, event["edit"])
        name = changed.name if visitor.place.text else f"{changed.name}, edited"
        visitor.open_problem(replace(changed, name=name))
    else:
        settings = replace(visitor.place.settings, detours=event["detours"])
        visitor.place = replace(visitor.place, settings=settings)
