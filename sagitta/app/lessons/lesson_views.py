"""The contents, the glossary and each lesson as plain data, for player/js/lessons/ to draw."""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

from sagitta.app.jobs.cache import fingerprint
from sagitta.app.lessons import contents
from sagitta.app.lessons.contents import ListedLesson
from sagitta.model.errors import InputError, sentence
from sagitta.story.text import glossary
from sagitta.teaching.lessons import shown
from sagitta.teaching.lessons.attempt import Attempt, formulas_in
from sagitta.teaching.lessons.checker import NEAR_MISS, choices_behind
from sagitta.teaching.lessons.course import LessonFile, Track
from sagitta.teaching.lessons.model import Block, Editor, Player
from sagitta.teaching.lessons.text import images
from sagitta.teaching.lessons.text.markup import as_line

CONTENTS, GLOSSARY, LECTURE = "", "glossary", "lecture"
TERMS_LINE = 0  # the lesson's terms are one more block, at its end
Tracks = Mapping[Track, list[ListedLesson]]


def lesson_named(tracks: Tracks, name: str) -> ListedLesson | None:
    return next(
        (each for entries in tracks.values() for each in entries if each.name == name), None
    )


def view_of(name: str) -> dict[str, Any]:
    """Gives a lesson, the glossary or the lecture as data. For any other name, the contents."""
    tracks = contents.tracks()
    if entry := lesson_named(tracks, name):
        view = lesson_view(entry, tracks[entry.track])
    elif name == LECTURE:
        view = {"kind": "lecture"}  # which the browser holds
    else:
        view = _glossary_view(tracks) if name == GLOSSARY else _contents_view(tracks)
    return view | {"name": name, "id": fingerprint(name, view)[:12]}


def mistakes_in(file: LessonFile) -> list[InputError]:
    return file.mistakes(file.path.name)


def _contents_view(tracks: Tracks) -> dict[str, Any]:
    def listed(entry: ListedLesson) -> dict[str, Any]:
        goal = entry.file.lesson.goal or "This lesson has mistakes. Open it to see them."
        return _name_and_title(entry) | {
            "number": entry.number,
            "goal": as_line(goal),
            "tasks": entry.tasks,
            "picture": contents.picture_of(entry.file),
        }

    return {
        "kind": "contents",
        "tracks": [
            {
                "title": track.title,
                "about": track.about,
                "isOwn": track.prefix == contents.OWN,
                "lessons": [listed(entry) for entry in entries],
            }
            for track, entries in tracks.items()
        ],
    }


def _glossary_view(tracks: Tracks) -> dict[str, Any]:
    terms = []
    for entry in (each for entries in tracks.values() for each in entries):
        with suppress(InputError):  # the lesson's own page tells of it
            where = f"{entry.track.label} {entry.number}"
            found = shown.terms_of(Attempt(entry.file.lesson)).items()
            terms += [(term.casefold(), html, where) for term, html in found]
    taught = {term for term, _, _ in terms}
    for term, meaning in (
        glossary.terms(has_slacks=False) | glossary.terms(has_slacks=True)
    ).items():
        if term.casefold() not in taught:
            terms.append((term.casefold(), as_line(f"**{term}**: {meaning}"), "Stepper"))
    return {
        "kind": "glossary",
        "terms": [rest for _, *rest in sorted(terms)],
        "lessons": [each.name for entries in tracks.values() for each in entries],
    }


def _name_and_title(entry: ListedLesson) -> dict[str, str]:
    return {"name": entry.name, "title": as_line(entry.file.title)}


def lesson_view(entry: ListedLesson, siblings: list[ListedLesson]) -> dict[str, Any]:
    """Gives a lesson as data, with its neighbours in its track."""
    place = siblings.index(entry)
    # The built-in course has been through the checker in the tests.
    mistakes = mistakes_in(entry.file) if entry.is_own else []
    opens = all(each.code == NEAR_MISS for each in mistakes)
    return _name_and_title(entry) | {
        "kind": "lesson",
        "edition": entry.edition,
        "label": f"{entry.track.label} {entry.number} of {siblings[-1].number}",
        "goal": as_line(entry.file.lesson.goal),
        "opens": opens,
        "mistakes": [sentence(each) for each in mistakes],
        "blocks": _blocks(entry.file) if opens else [],
        "images": images.loaded(entry.file.path.parent, entry.file.text) if entry.is_own else {},
        "before": [_name_and_title(each) for each in siblings[:place][-1:]],
        "after": [_name_and_title(each) for each in siblings[place + 1 :][:1]],
    }


@lru_cache(maxsize=128)
def _blocks(file: LessonFile) -> list[dict[str, Any]]:
    """Lists a lesson's blocks as data, with the first option of each choice, and no players."""
    lesson = file.lesson
    keys, attempt = contents.block_keys(lesson), Attempt(lesson)

    def described(block: Block) -> dict[str, Any]:
        return {
            "kind": shown.KINDS[type(block)],
            "line": block.line,
            "key": keys.get(block.line),
            "depends": shown.depends_on(block, lesson),
            "plays": isinstance(block, Player | Editor),
            "content": content_of(block, attempt),
        }

    used = (each.text for meaning in lesson.terms.values() for each in formulas_in(meaning))
    terms = {
        "kind": "terms",
        "line": TERMS_LINE,
        "depends": choices_behind(lesson, used),
        "content": content_of(None, attempt),
    }
    return [*map(described, lesson.blocks), *([terms] if lesson.terms else [])]


def content_of(block: Block | None, attempt: Attempt) -> dict[str, Any]:
    """Gives a block's words, or its error. For None, the lesson's terms."""
    try:
        if block is None:
            return {"terms": list(shown.terms_of(attempt).values())}
        words = shown.words_of(block, attempt)
    except InputError as error:
        return {"error": sentence(error)}
    if isinstance(block, Editor):  # each text that it starts from has its own answer
        words["variant"] = fingerprint(words["original"])[:8]
    return words
