"""The lessons that the app lists, each with its picture and what there is to do in it."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from sagitta.app.jobs.cache import fingerprint
from sagitta.export.picture.figures import thumbnail
from sagitta.export.picture.svg import themed_svg
from sagitta.model.errors import InputError
from sagitta.story.player_data import player_data_for
from sagitta.teaching.lessons import course, facts
from sagitta.teaching.lessons.attempt import Attempt, problem_at
from sagitta.teaching.lessons.course import LessonFile, Track
from sagitta.teaching.lessons.model import (
    ChoiceQuestion,
    Choose,
    Editor,
    Lesson,
    NumberQuestion,
    Player,
    TaskBlock,
)

OWN = "own/"
PICTURE_WIDTH = 14  # em of its type
_MOST_PICTURED_STEPS = 200


@dataclass(frozen=True)
class ListedLesson:
    track: Track
    number: str
    file: LessonFile

    @property
    def name(self) -> str:
        """Its name in a link."""
        return self.track.prefix + self.file.path.stem

    @property
    def edition(self) -> str:
        """A hash of its text."""
        return fingerprint(self.file.text)[:12]

    @property
    def is_own(self) -> bool:
        return self.track.prefix == OWN

    @property
    def tasks(self) -> list[str]:
        """The keys of its questions and tasks, and of its problems to change that have an aim."""
        lesson, keys = self.file.lesson, block_keys(self.file.lesson)
        return [
            keys[block.line]
            for block in lesson.blocks
            if isinstance(block, ChoiceQuestion | NumberQuestion | TaskBlock)
            or (isinstance(block, Editor) and block.aim)
        ]


def tracks() -> dict[Track, list[ListedLesson]]:
    """Lists the lessons by track, a teacher's own first."""
    found = {}
    if folder := course.own_folder():
        own = Track(OWN, "Your teacher's lessons", "", "Your teacher’s lesson", folder)
        found[own] = [
            ListedLesson(own, str(k), file) for k, file in enumerate(course.files_in(folder), 1)
        ]
    for track in course.built_in_tracks():
        files = course.files_in(track.folder)
        found[track] = [
            ListedLesson(track, re.sub("^0*|-.*", "", file.path.stem), file) for file in files
        ]
    return found


def block_keys(lesson: Lesson) -> dict[int, str]:
    """Gives each block's key by line.

    It is of the block's own words, so other edits lose no answer.
    """
    keys, seen = {}, Counter[str]()
    for block in lesson.blocks:
        if isinstance(block, ChoiceQuestion):
            words: object = (block.prompt.text, [(o.label.text, o.right) for o in block.options])
        elif isinstance(block, NumberQuestion):
            words = (block.prompt.text, block.answer.text)
        elif isinstance(block, Editor):
            words = (block.player.runs, block.aim and block.aim.claim.text)
        elif isinstance(block, TaskBlock):
            problem = lesson.runs[block.run].problem.text if block.run else ""
            fields = {k: v.text for k, v in block.fields.items() if k not in ("hint", "weight")}
            words = (block.task, problem, sorted(fields.items()))
        elif isinstance(block, Choose):
            words = block.name
        else:
            continue
        seen[key := fingerprint(words)[:10]] += 1
        keys[block.line] = f"{key}{seen[key]}"
    return keys


@lru_cache(maxsize=128)
def picture_of(file: LessonFile) -> str:
    """Draws a lesson's thumbnail as SVG, from the marked or the first player.

    Empty if that fails.
    """
    players = [block for block in file.lesson.blocks if isinstance(block, Player)]
    for player in sorted(players, key=lambda each: each.view.get("picture") != "1")[:1]:
        with suppress(InputError):
            attempt = Attempt(file.lesson)
            link = attempt.view(player)
            run = facts.solved(problem_at(link), link.settings)
            if len(run.record.events) > _MOST_PICTURED_STEPS:
                break
            show = player_data_for([run])
            (story,) = show["stories"]
            marks = story["frames"][int(link.view["step"])]["marks"] if link.is_graphical else None
            return themed_svg(thumbnail(show["stage"], story, PICTURE_WIDTH, marks))
    return ""
