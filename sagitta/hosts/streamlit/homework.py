"""From a roster to a class's homework, and from hand-ins to a gradebook."""

import streamlit as st

from sagitta.app.jobs import homework as homework_jobs
from sagitta.app.jobs.homework import Marked, exercise_request
from sagitta.app.screens.exercises import state_exercise
from sagitta.app.screens.screen import Screen
from sagitta.app.state.exercise_choices import ExerciseChoices
from sagitta.hosts.streamlit import components, jobs
from sagitta.hosts.streamlit.widgets import lasting_key
from sagitta.model.errors import InputError
from sagitta.teaching.homework.assignment import LONGEST_TITLE
from sagitta.teaching.homework.hand_ins import File
from sagitta.teaching.homework.roster import Roster, read_roster

SHOWN_NAMES, SHOWN_TROUBLES = 4, 8


def setting(screen: Screen, choices: ExerciseChoices) -> None:
    """Draws the Set homework view."""
    left, right = st.columns((3, 2), gap="large")
    with left, components.keeping_drafts("homework"):
        roster = _roster_input(screen)
        title = st.text_input(
            "Title",
            key=lasting_key("homework-title", ""),
            max_chars=LONGEST_TITLE,
            placeholder="such as Homework 3",
        )
        files = [homework_jobs.homework_download(roster, choices, title)] if roster else []
        screen.download_buttons("homework", files)
        if not files:
            st.button("Make the homework", disabled=True, help="It needs the class first.")
        screen.deliver("homework", files)
    with right:
        if exercise := screen.compute("exercise", exercise_request(choices)):
            state_exercise(
                screen, exercise, "Each student gets a different problem like this", in_full=True
            )
        st.caption(
            "You get a zip archive. Give each student their files from its **students** folder: a "
            "form that works offline, and a sheet to print. Keep its **teacher** folder, which has "
            "the keys and is needed for marking. Any solver, this one too, can do the homework."
        )


def _roster_input(screen: Screen) -> Roster | None:
    first, second = st.columns(2)
    upload = first.file_uploader("The class, as a CSV from Moodle or Canvas", key="roster-file")
    typed = second.text_area(
        "Or one name a line", key=lasting_key("roster-text", ""), disabled=upload is not None
    )
    if upload is None and not typed.strip():
        return None
    try:
        roster = read_roster(upload.getvalue() if upload else typed)
    except InputError as error:
        screen.refusal(error)
        return None
    count, names = len(roster.students), [each.name for each in roster.students[:SHOWN_NAMES]]
    listed = "; ".join([*names, "…"] if count > SHOWN_NAMES else names)
    screen.note(f"{count} students: {listed}" if count != 1 else f"1 student: {listed}")
    for note in roster.notes[:SHOWN_TROUBLES]:
        screen.note(note, "warning")
    return roster


def marking(screen: Screen) -> None:
    """Draws the Mark homework view."""
    first, second = st.columns(2)
    source = first.file_uploader(
        "The homework's zip archive, or its teacher/assignment.json", key="assignment-file"
    )
    uploads = second.file_uploader(
        "The hand-ins, one by one or as a zip archive",
        accept_multiple_files=True,
        key="hand-in-files",
    )
    if not (source and uploads):
        st.caption(
            "Each problem is worked again from the student's own numbers, so a slip costs once."
        )
        return
    handed_in = [File(each.name, each.getvalue()) for each in uploads]
    if marked := jobs.wait_for(
        "marking", homework_jobs.marking_request(File(source.name, source.getvalue()), handed_in)
    ):
        _results(screen, marked)


def _results(screen: Screen, marked: Marked) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button(
            "Gradebook (CSV)", marked.gradebook, "grades.csv", on_click="ignore", type="primary"
        )
        st.download_button(
            "Feedback for each student", marked.feedback, "feedback.zip", on_click="ignore"
        )
        screen.note(f"{marked.title}. {marked.summary}")
    warnings = [*marked.notes, *(f"Not marked: {trouble}" for trouble in marked.troubles)]
    many = len(warnings) > SHOWN_TROUBLES
    with st.container(height=180 if many else "content", gap="xsmall", border=False):
        for warning in warnings:
            screen.note(warning, "warning")
    grades, missed = st.columns((3, 2))
    grades.dataframe(marked.rows, row_height=28, placeholder="")
    steps = [
        {"Missed most": step, "Wrong": wrong, "Not done": left}
        for step, wrong, left in marked.missed
    ]
    if steps:
        missed.dataframe(steps, row_height=28)
