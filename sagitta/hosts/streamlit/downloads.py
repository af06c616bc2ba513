"""Files that are built only when their button is pressed."""

from collections.abc import Sequence
from secrets import token_hex

import streamlit as st

from sagitta.app.jobs.downloads import Download
from sagitta.app.screens.screen import Screen
from sagitta.hosts.streamlit import components, jobs, session
from sagitta.model.errors import InputError


def buttons(slot: str, files: Sequence[Download], icon: str | None = None) -> None:
    """Draws a button for each file. A press counts for the file as it is in this run."""
    for file in files:
        if st.button(file.label, key=f"once-{slot}-{file.key}", icon=icon):
            session.current().job_slots.clear(slot)
            st.session_state[f"wanted-{slot}"] = file.task.key, token_hex(4)


def deliver(screen: Screen, slot: str, files: Sequence[Download]) -> None:
    """Builds the file that was asked for, if that is still one of these, and saves it."""
    key, token = st.session_state.get(f"wanted-{slot}", (None, ""))
    file = next((each for each in files if each.task.key == key), None)
    if file is None:
        st.session_state.pop(f"wanted-{slot}", None)
        session.current().job_slots.clear(slot)
        return
    try:
        written = jobs.watch(slot, file.task).result()
    except InputError as error:
        screen.refusal(error)
        return
    if written is None:
        return
    st.download_button(
        "Your file is ready. If it was not saved, click here.",
        written.text,
        file.filename,
        key=f"save-{token}",
        on_click="ignore",
        type="tertiary",
    )
    components.click_once(f"save-{token}", token)
    for note in written.notes:
        screen.note(note)
