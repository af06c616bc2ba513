"""The Lessons page: the contents, one lesson, or the glossary."""

from __future__ import annotations

from collections.abc import Mapping

import streamlit as st

from sagitta.app import contents
from sagitta.app.cache import cache, fingerprint
from sagitta.app.contents import Entry
from sagitta.app.notebook import Notebook
from sagitta.model.errors import InputError
from sagitta.teaching.lessons.attempt import Attempt
from sagitta.teaching.lessons.checker import NEAR_MISS
from sagitta.teaching.lessons.course import LessonFile, Track
from sagitta.ui import components, lesson_blocks, messages, session
from sagitta.ui.lesson_look import STYLE, column, sheet
from sagitta.ui.widgets import button

CONTENTS, GLOSSARY = "", "glossary"
Tracks = Mapping[Track, list[Entry]]


def page() -> None:
    st.html(STYLE)
    visitor, tracks = session.current(), contents.tracks()
    name, notebook = visitor.keys.get("lesson", CONTENTS), visitor.notebook
    entry = _named(tracks, name)
    components.keep_notebook(notebook, fingerprint(name), name if entry else "")
    with sheet(fingerprint(name)):
        if entry:
            notebook.last = name
            _lesson(entry, tracks[entry.track])
        elif name == GLOSSARY:
            _glossary(tracks, notebook)
        else:
            _contents(tracks, notebook, missing=name)


def _named(tracks: Tracks, name: str) -> Entry | None:
    return next(
        (each for entries in tracks.values() for each in entries if each.name == name), None
    )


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


def _is_done(entry: Entry, notebook: Notebook) -> bool:
    return 0 < len(entry.tasks) == notebook.done(entry.name, entry.tasks)


def _to_go_on_with(tracks: Tracks, notebook: Notebook) -> Entry | None:
    """The last one that was opened, or once that is done, the next that is not."""
    if (last := _named(tracks, notebook.last)) is None:
        return None
    siblings = tracks[last.track]
    onwards = [*siblings[siblings.index(last) :], *siblings]
    return next((each for each in onwards if not _is_done(each, notebook)), None)


def _contents(tracks: Tracks, notebook: Notebook, missing: str) -> None:
    with st.container(key="contents"):
        with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
            st.title("Lessons", anchor=False, width="content")
            if entry := _to_go_on_with(tracks, notebook):
                _link(f"Continue: {entry.file.title} →", entry.name, "continue", strong=True)
            _link("Glossary", GLOSSARY, "glossary", plain=True)
        if missing:
            messages.note(f"There is no lesson called “{missing[:60]}”. Pick one below.", "warning")
        built_in = [track for track in tracks if track.prefix != contents.OWN]
        for track in (each for each in tracks if each not in built_in):
            _list(track, tracks[track], notebook)
        for place, track in zip(st.columns(len(built_in), gap="large"), built_in, strict=True):
            with place:
                _list(track, tracks[track], notebook)
        st.caption(
            "A lesson takes about ten minutes, with a pencil. "
            "This browser keeps your answers and your place."
        )
        if not notebook.is_blank:
            with st.popover("Forget my answers", type="tertiary"):
                button("Yes, in every lesson", notebook.forget)


def _list(track: Track, entries: list[Entry], notebook: Notebook) -> None:
    st.header(track.title, anchor=False)
    if track.about:
        st.markdown(track.about)
    if not entries:
        messages.note("The teacher's folder holds no lesson (.md) files.", "warning")
    for entry in entries:
        key, done = fingerprint(entry.name), notebook.done(entry.name, entry.tasks)
        state = (
            " :green-badge[✓ done]"
            if _is_done(entry, notebook)
            else f" :gray-badge[{done} of {len(entry.tasks)}]" * bool(done)
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            with st.container(width=104):
                components.picture(f"picture-{key}", contents.picture_of(entry.file))
            with st.container(gap=None):
                _link(
                    f"**{entry.number}\\. {entry.file.title}**{state}",
                    entry.name,
                    f"lesson-{key}",
                    plain=True,
                )
                st.markdown(
                    entry.file.lesson.goal or "This lesson has mistakes. Open it to see them."
                )


def _lesson(entry: Entry, siblings: list[Entry]) -> None:
    file, lesson, place = entry.file, entry.file.lesson, siblings.index(entry)
    # The built-in course has been through the checker in the tests.
    mistakes = _mistakes(file) if entry.is_own else []
    opens = all(each.code == NEAR_MISS for each in mistakes)
    with column("head"):
        with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
            _link("← All lessons", CONTENTS, "contents", plain=True)
            _link("Glossary", GLOSSARY, "glossary", plain=True)
            st.caption(
                f"{entry.track.label} {entry.number} of {siblings[-1].number}",
                text_alignment="right",
            )
        st.title(file.title, anchor=False)
        if not opens:
            messages.note("This lesson cannot be shown until its mistakes are mended.", "warning")
        if mistakes:
            with st.expander("For the teacher: this lesson has slips") if opens else st.container():
                for mistake in mistakes:
                    messages.error(mistake)
        if opens:
            st.info(f"**Goal.** {lesson.goal}")
    if opens:
        lesson_blocks.show(lesson, entry.name, fingerprint(entry.name, file.text))
    with column("foot"), st.container(horizontal=True, horizontal_alignment="distribute"):
        for before in siblings[:place][-1:]:
            _link(f"← Previous: {before.file.title}", before.name, "previous")
        for after in siblings[place + 1 :][:1]:
            _link(f"Next: {after.file.title} →", after.name, "next", strong=True)
        if entry == siblings[-1]:
            _link("All lessons", CONTENTS, "end", strong=True)


def _glossary(tracks: Tracks, notebook: Notebook) -> None:
    with column("glossary"):
        with st.container(horizontal=True, gap="medium"):
            _link("← All lessons", CONTENTS, "contents", plain=True)
            if _named(tracks, notebook.last):
                _link("Back to your lesson", notebook.last, "back", plain=True)
        st.title("Glossary", anchor=False)
        wanted = st.text_input("Find a term", key="glossary-search").strip().casefold()
        lines = []
        for entry in (each for entries in tracks.values() for each in entries):
            lesson, where = entry.file.lesson, f"{entry.track.label} {entry.number}"
            for term, meaning in lesson.terms.items():
                if wanted not in f"{term} {meaning.text}".casefold():
                    continue
                try:
                    words = Attempt(lesson).markdown(meaning)
                except InputError:
                    continue  # the lesson's own page tells of it
                lines.append((term.casefold(), f"**{term}**: {words} *({where})*"))
        st.markdown("\n\n".join(line for _, line in sorted(lines)) or "No term matches.")
