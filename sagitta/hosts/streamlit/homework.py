"""From a roster to a class's homework, and from hand-ins to a gradebook."""

from dataclasses import replace

import streamlit as st

from sagitta import formats
from sagitta.app.jobs import homework as homework_jobs
from sagitta.app.jobs.homework import Marked, exercise_request
from sagitta.app.screens.exercises import NEW, SHEET, STEPPER, state_exercise
from sagitta.app.screens.screen import Screen
from sagitta.app.state.exercise_choices import ExerciseChoices
from sagitta.hosts.streamlit import components, jobs
from sagitta.hosts.streamlit.widgets import lasting_key
from sagitta.model.errors import InputError
from sagitta.teaching.homework.hand_ins import File
from sagitta.teaching.homework.parts import Homework, HomeworkPart
from sagitta.teaching.homework.roster import Roster, read_roster
from sagitta.teaching.homework.setting import LONGEST_TITLE
from sagitta.teaching.tasks.registry import TASKS, Exercise, own_spec, read_point, stored_exercise
from sagitta.teaching.tasks.slackness import Slackness

SHOWN_NAMES, SHOWN_TROUBLES = 4, 8


def setting(screen: Screen, choices: ExerciseChoices, source: str) -> None:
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
        try:
            homework = _HOMEWORK_OF[source](screen, choices)
            first = homework and _first_exercise(screen, homework, choices.seed)
        except InputError as error:
            screen.note(f"This cannot be set: {error}", "error")
            homework = first = None
        variants = source != NEW and st.toggle(
            "Other numbers for each student",
            key=lasting_key("homework-variants", False),
            help="The story and the number of pivots stay the same.",
        )
        files = []
        if roster and homework:
            homework = replace(homework, title=title or homework.title)
            files = [
                homework_jobs.homework_download(roster, homework, choices.seed, variants=variants)
            ]
        screen.download_buttons("homework", files)
        if not files:
            st.button("Make the homework", disabled=True, help="It needs the class and a task.")
        screen.deliver("homework", files)
    with right:
        if homework and first:
            state_exercise(screen, first, _what_each_gets(homework, variants=variants))
        st.caption(
            "You get a zip archive. Give the class its **class.html**, in which each student types "
            "their id to get their paper. Keep its **teacher** folder, which has the keys and is "
            "needed for marking. Any solver, this one too, can do the homework."
        )


def _generated(screen: Screen, choices: ExerciseChoices) -> Homework:
    return Homework((HomeworkPart(choices.spec),))


def _from_the_stepper(screen: Screen, choices: ExerciseChoices) -> Homework:
    """Sets the visitor's problem, with their rules and start."""
    editor, task = screen.visitor.editor, choices.spec.task
    story = st.text_area(
        "Your words above the task", key=lasting_key("homework-story", ""), height=90
    )
    at = ""
    if TASKS[task] is Slackness:
        at = st.text_input(
            "The point to test", key=lasting_key("homework-at", ""), placeholder="a corner"
        )
    point = read_point(at) if at.strip() else ()
    spec = own_spec(task, editor.link.settings, choices.spec.notation, story=story, point=point)
    is_as_typed = editor.link.text and not (editor.link.dual or editor.link.relax)
    text = editor.link.text if is_as_typed else formats.write_text(editor.loaded.problem)
    return Homework((HomeworkPart(spec, text),))


def _from_a_sheet(screen: Screen, choices: ExerciseChoices) -> Homework | None:
    sheet = st.file_uploader("The sheet: a lesson with task blocks, as .md", key="sheet-file")
    job = homework_jobs.sheet_request(sheet.name, sheet.getvalue()) if sheet else None
    return screen.compute("sheet", job)


_HOMEWORK_OF = {NEW: _generated, STEPPER: _from_the_stepper, SHEET: _from_a_sheet}


def _first_exercise(screen: Screen, homework: Homework, seed: int) -> Exercise | None:
    part = homework.parts[0]
    if part.problem is None:
        return screen.compute("exercise", exercise_request(ExerciseChoices(part.spec, seed)))
    spec = replace(part.spec, story=homework.filled_in(part.spec.story, {}))
    return stored_exercise(0, spec, part.problem)


def _what_each_gets(homework: Homework, *, variants: bool) -> str:
    if homework.parts[1:]:
        return f"The first of {len(homework.parts)} parts"
    if homework.parts[0].problem and not variants:
        return "Each student gets this problem"
    return "Each student gets a different problem like this"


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
    first, second, third = st.columns(3)
    source = first.file_uploader(
        "The homework's zip archive, or its teacher/assignment.json", key="assignment-file"
    )
    uploads = second.file_uploader(
        "The hand-ins, one by one or as a zip archive",
        accept_multiple_files=True,
        key="hand-in-files",
    )
    export = third.file_uploader(
        "If you like, the course system's export of its grades", key="export-file"
    )
    if not (source and uploads):
        st.caption(
            "Each problem is worked again from the student's own numbers, so a slip costs once."
        )
        return
    handed_in = [File(each.name, each.getvalue(), handed_in_as=each.name) for each in uploads]
    grades = File(export.name, export.getvalue()) if export else None
    if marked := jobs.wait_for(
        "marking",
        homework_jobs.marking_request(File(source.name, source.getvalue()), handed_in, grades),
    ):
        _results(screen, marked)


def _results(screen: Screen, marked: Marked) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button(
            "Gradebook (CSV)", marked.gradebook, "grades.csv", on_click="ignore", type="primary"
        )
        if marked.upload:
            st.download_button(
                "Grades to upload", marked.upload, "grades-upload.csv", on_click="ignore"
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
