"""The Lessons page: the contents, one lesson, or the glossary."""

from __future__ import annotations

from dataclasses import dataclass

import streamlit as st

from sagitta.app.cache import cache, fingerprint
from sagitta.model.errors import InputError
from sagitta.teaching.lessons import course
from sagitta.teaching.lessons.attempt import Attempt
from sagitta.teaching.lessons.course import LessonFile
from sagitta.ui import lesson_blocks, messages, session
from sagitta.ui.lesson_look import STYLE, column, sheet

CONTENTS, GLOSSARY = "", "glossary"


@dataclass(frozen=True)
class Entry:
    name: str  # as in a link
    number: int
    own: bool
    file: LessonFile

    @property
    def label(self) -> str:
        return f"{self.number}\\. {self.file.title}"


def page() -> None:
    st.html(STYLE)
    entries = _entries()
    name = session.current().keys.get("lesson", CONTENTS)
    entry = next((each for each in entries if each.name == name), None)
    known = entry is not None or name == GLOSSARY
    with sheet(fingerprint(name)):
        if entry:
            _lesson(entry, [each for each in entries if each.own == entry.own])
        elif known:
            _glossary(entries)
        else:
            _contents(entries, missing=name)


def _entries() -> list[Entry]:
    """A teacher's own lessons come first."""
    folders = ((course.own_folder(), True), (course.built_in_folder(), False))
    return [
        Entry("own/" * own + file.path.stem, number, own, file)
        for folder, own in folders
        if folder
        for number, file in enumerate(course.files_in(folder), 1)
    ]


def _mistakes(file: LessonFile) -> list[InputError]:
    key = ("mistakes", fingerprint(file.text, file.unreadable, file.path.name))
    if (found := cache.get(key)) is None:
        with st.spinner("Checking the lesson…"):
            cache.put(key, found := file.mistakes(file.path.name))
    return found


def _link(label: str, name: str, key: str, *, strong: bool = False, plain: bool = False) -> None:
    st.button(
        label,
        key=f"go-{key}",
        type="primary" if strong else "tertiary" if plain else "secondary",
        on_click=lambda: session.current().set_keys({"lesson": name or None}, visit=True),
    )


def _contents(entries: list[Entry], missing: str) -> None:
    with column("contents"):
        st.title("Lessons", anchor=False)
        if missing:
            messages.note(f"There is no lesson called “{missing[:60]}”. Pick one below.", "warning")
        own = [entry for entry in entries if entry.own]
        if course.own_folder():
            st.header("Your teacher's lessons", anchor=False)
            if not own:
                messages.note("The teacher's folder holds no lesson (.md) files.", "warning")
            _list(own)
            st.header("The built-in course", anchor=False)
        st.markdown(
            "Linear programming from the beginning, in lessons of about ten minutes. You need "
            "vectors, dot products and small systems of equations. Keep a pencil at hand."
        )
        _list([entry for entry in entries if not entry.own])
        _link("Glossary", GLOSSARY, "glossary")


def _list(entries: list[Entry]) -> None:
    for entry in entries:
        with st.container(gap=None):
            _link(f"**{entry.label}**", entry.name, f"lesson-{fingerprint(entry.name)}", plain=True)
            st.markdown(entry.file.lesson.goal or "This lesson has mistakes. Open it to see them.")


def _lesson(entry: Entry, siblings: list[Entry]) -> None:
    file, lesson = entry.file, entry.file.lesson
    # The built-in course has been through the checker in the tests.
    mistakes = _mistakes(file) if entry.own else []
    with column("head"):
        with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
            _link("← All lessons", CONTENTS, "contents", plain=True)
            _link("Glossary", GLOSSARY, "glossary", plain=True)
            st.caption(f"Lesson {entry.number} of {len(siblings)}", text_alignment="right")
        st.title(file.title, anchor=False)
        if mistakes:
            messages.note("This lesson cannot be shown until its mistakes are mended.", "warning")
            for mistake in mistakes:
                messages.error(mistake)
        else:
            st.info(f"**Goal.** {lesson.goal}")
    if not mistakes:
        lesson_blocks.show(lesson, fingerprint(entry.name, file.text))
    st.session_state["lesson-last-read"] = entry.name
    with column("foot"), st.container(horizontal=True, horizontal_alignment="distribute"):
        if entry.number > 1:
            before = siblings[entry.number - 2]
            _link(f"← Previous: {before.file.title}", before.name, "previous")
        if entry.number < len(siblings):
            after = siblings[entry.number]
            _link(f"Next: {after.file.title} →", after.name, "next", strong=True)
        else:
            _link("All lessons", CONTENTS, "end", strong=True)


def _glossary(entries: list[Entry]) -> None:
    with column("glossary"):
        with st.container(horizontal=True, gap="medium"):
            _link("← All lessons", CONTENTS, "contents", plain=True)
            if last := st.session_state.get("lesson-last-read"):
                _link("Back to your lesson", last, "back", plain=True)
        st.title("Glossary", anchor=False)
        wanted = st.text_input("Find a term", key="glossary-search").strip().casefold()
        lines = []
        for entry in entries:
            lesson = entry.file.lesson
            where = f"{'Your teacher’s lesson' if entry.own else 'Lesson'} {entry.number}"
            for term, meaning in lesson.terms.items():
                if wanted not in f"{term} {meaning.text}".casefold():
                    continue
                try:
                    words = Attempt(lesson).markdown(meaning)
                except InputError:
                    continue  # the lesson's own page tells of it
                lines.append((term.casefold(), f"**{term}**: {words} *({where})*"))
        st.markdown("\n\n".join(line for _, line in sorted(lines)) or "No term matches.")
