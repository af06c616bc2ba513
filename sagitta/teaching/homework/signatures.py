"""Tells the files of homework and exercises by their content, whichever release wrote them."""

import re
from pathlib import Path

TEACHERS_FILE = "teacher/assignment.json"
_ASSIGNED = re.compile(r"teacher/(sheets|keys)\.(html|tex)|students/.*-[0-9a-f]{6}(-sheet)?\.html")


def is_of_an_assignment(path: Path, data: bytes) -> bool:
    """Tells whether this is a file that `assign` or `mark` wrote, or a hand-in."""
    is_assigned = _ASSIGNED.fullmatch("/".join(path.parts[-2:]))
    return bool(
        (is_assigned and (path.parent.parent / TEACHERS_FILE).is_file())
        or (path.name.endswith("-upload.csv") and _has_feedback_beside(path))
        or re.search(rb'"format": *"sagitta-(assignment|hand-in|uploaded)"', data[:200])
        or re.search(rb"\WMark\W.*Out of\W.*Status", _head(data))
        or is_worksheet(data)
        or is_feedback(data)
        or is_list_of_missed_steps(data)
    )


def _has_feedback_beside(upload: Path) -> bool:
    """Tells an upload by its neighbours, since its content is the course system's."""
    return upload.with_name(upload.name.removesuffix("upload.csv") + "feedback").is_dir()


def is_worksheet(data: bytes) -> bool:
    """Tells whether a file is a student's form."""
    return b"sagitta-worksheet" in data[:2000] and data.lstrip().startswith(b"<")


def is_feedback(data: bytes) -> bool:
    """Tells whether a file is a feedback page."""
    return b'<div class="heading">Your work</div>' in data and b'<table class="marks">' in data


def is_list_of_missed_steps(data: bytes) -> bool:
    """Tells whether a file is our CSV of missed steps."""
    return re.match(rb'\W*Step\W+Wrong\W+Not done"?(\r|\n|$)', _head(data)) is not None


def is_key_to_exercises(data: bytes) -> bool:
    """Tells whether a file is the key to exercises, which unlike an assignment's has seeds."""
    if data.startswith(b"% Made by Sagitta."):
        return b": keys}" in data and b"\\hfill seed " in data
    return b'<div class="keys">' in data and b"<small>seed " in data


def is_exercise_in_a_player(data: bytes) -> bool:
    """Tells whether a file is an exercise's Your turn page."""
    starts = rb'"start": \{("hard": true, |"hide": [^}]*)?"turn": (true|"numbers")\}'
    return b'name="generator" content="Sagitta"' in data[:500] and bool(re.search(starts, data))


def _head(table: bytes) -> bytes:
    """Gives the start of a CSV file, also of one that a spreadsheet has saved as UTF-16."""
    return table[:20_000].replace(b"\0", b"")
