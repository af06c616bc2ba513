"""A visitor's lecture as slides to present, as a lesson file, or as one offline page."""

import re
from bisect import bisect
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from sagitta.app.jobs.cache import fingerprint
from sagitta.app.jobs.queue import JobRequest
from sagitta.app.lessons import lesson_views
from sagitta.app.lessons.ahead import answers_ahead
from sagitta.app.lessons.contents import ListedLesson
from sagitta.app.state.player_session import Compute
from sagitta.engine.progress import Progress
from sagitta.model.errors import InputError, sentence
from sagitta.stored.records import structured
from sagitta.teaching.lessons.checker import NEAR_MISS
from sagitta.teaching.lessons.course import LessonFile, Track
from sagitta.teaching.lessons.lecture import Lecture, lesson_text


def answer_lecture(request: Mapping[str, Any], compute: Compute) -> dict[str, Any]:
    """Answers the lecture's page, which `wants` to present, or a lesson or a page to save."""
    lecture, wants = structured(request["lecture"], Lecture), str(request["wants"])
    if lecture is None:
        return {"error": "This browser's lecture is damaged."}
    job = JobRequest.calling(
        (fingerprint(lecture), wants), _made, lecture, wants, quick=False, winds_up=False
    )
    try:
        return compute("lecture", job) or {"error": "This was stopped before it was done."}
    except InputError as error:
        return {"error": sentence(error)}


def _made(lecture: Lecture, wants: str, progress: Progress) -> dict[str, Any]:
    """Makes the lesson, and from it the `view` or the `file` that is wanted."""
    text, starts = lesson_text(lecture)
    stem = re.sub(r"\W+", "-", lecture.title.lower()).strip("-")[:60] or "lecture"
    file = LessonFile(Path(f"{stem}.md"), text)
    for mistake in file.mistakes(""):
        if mistake.code != NEAR_MISS:
            slide = bisect(starts, mistake.line or 0)
            raise InputError(f"slide {slide} cannot be shown: {mistake.cause}", hint=mistake.hint)
    if wants == "lesson":
        return {"file": {"name": file.path.name, "text": text}}
    entry = ListedLesson(Track("", "", "", "", Path()), "1", file)
    view: dict[str, Any] = lesson_views.lesson_view(entry, [entry]) | {
        "name": "lecture",
        "id": entry.edition,
    }
    view["answers"] = {}
    for key, content in answers_ahead(entry, view, has_solver=False):
        view["answers"][key] = content
        progress("Solving the slides", len(view["answers"]) / len(lecture.slides))
    if wants == "present":
        return {"view": view}
    from sagitta.export.html import lesson_html  # slow to import in the browser

    return {"file": {"name": f"{stem}.html", "text": lesson_html(lecture.title, view)}}
