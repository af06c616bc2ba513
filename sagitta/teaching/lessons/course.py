"""The lessons in a folder. A name from a link is only ever looked up among these."""

import os
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from natsort import natsorted

from sagitta.formats.files import decoded
from sagitta.model.errors import InputError
from sagitta.teaching.lessons.checker import NEAR_MISS, check
from sagitta.teaching.lessons.model import Lesson, LessonError
from sagitta.teaching.lessons.reader import read_lesson
from sagitta.teaching.lessons.text import images

MOST_BYTES = 200_000
_PACKAGE = Path(__file__).parents[2]


@dataclass(frozen=True)
class LessonFile:
    """A lesson's file, with its text or why that cannot be read."""

    path: Path
    text: str = ""
    unreadable: str = ""  # the reason, if so

    @property
    def lesson(self) -> Lesson:
        if self.unreadable:
            return Lesson(mistakes=[LessonError(self.unreadable)])
        return read_lesson(self.text)

    @property
    def title(self) -> str:
        return self.lesson.title or self.path.name

    def mistakes(self, source: str) -> list[InputError]:
        """Checks the lesson, and lists its mistakes. `source` is what to call the file."""
        unseen = images.mistakes(self.path.parent, self.text, NEAR_MISS)
        return [
            InputError(each.cause, line=each.line, hint=each.hint, source=source, code=each.code)
            for each in sorted([*_checked(self), *unseen], key=lambda each: each.line or 0)
        ]


@lru_cache(maxsize=128)
def _checked(file: LessonFile) -> list[InputError]:
    return check(file.lesson)


class Track(NamedTuple):
    """A course of lessons in one folder."""

    prefix: str  # of its lessons' names in a link
    title: str
    about: str
    label: str  # of one of its lessons
    folder: Path


def built_in_tracks() -> list[Track]:
    """Lists the two tracks that come with Sagitta."""
    folder = built_in_folder()
    sagitta = "From the beginning to the method of the article. You need vectors and dot products."
    simplex = (
        "The linear programming of a first course, as textbooks have it. You need only algebra."
    )
    return [
        Track("", "The Sagitta track", sagitta, "Lesson", folder),
        Track("simplex/", "The simplex track", simplex, "Simplex lesson", folder / "simplex"),
    ]


def built_in_folder() -> Path:
    """Finds the folder of the built-in lessons, installed or in a checkout."""
    installed = _PACKAGE / "site" / "lessons"
    return installed if installed.is_dir() else _PACKAGE.parent / "lessons"


def own_folder() -> Path | None:
    """Gives the teacher's folder, as `sagitta app --lessons` gave it."""
    return Path(folder) if (folder := os.environ.get("SAGITTA_LESSONS")) else None


def open_file(path: Path) -> LessonFile:
    """Reads a lesson's file, or notes why it cannot be read."""
    try:
        with path.open("rb") as file:
            return lesson_file(path, file.read(MOST_BYTES + 1))
    except OSError as error:
        return LessonFile(path, unreadable=f"the file cannot be read: {error.strerror}")


@lru_cache(maxsize=256)  # the app opens every lesson again for each page that it draws
def lesson_file(path: Path, data: bytes) -> LessonFile:
    """Gives the lesson that some bytes hold, or notes why they hold none."""
    if len(data) > MOST_BYTES:
        return LessonFile(path, unreadable=f"a lesson has at most {MOST_BYTES:,} bytes")
    try:
        return LessonFile(path, decoded(data))
    except InputError as error:
        return LessonFile(path, unreadable=error.cause)


def files_in(folder: Path) -> list[LessonFile]:
    """Opens a folder's lessons by name, with 2 before 10, but no README or hidden file."""
    paths = [
        path
        for path in folder.glob("*.md")
        if path.is_file() and path.stem.lower() != "readme" and path.name[0] not in "._"
    ]
    return [open_file(path) for path in natsorted(paths, key=lambda path: path.name.lower())]
