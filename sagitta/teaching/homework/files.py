"""Every file of an assignment and of its marking, by its path."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import PurePosixPath
from typing import Any

from sagitta import player
from sagitta.engine.progress import Progress, unwatched
from sagitta.teaching import forms
from sagitta.teaching.homework import class_list, hand_ins, papers
from sagitta.teaching.homework.assignment import Assignment, Paper
from sagitta.teaching.homework.marking import Result
from sagitta.teaching.homework.papers import Page
from sagitta.teaching.homework.record import written_mark
from sagitta.teaching.homework.signatures import TEACHERS_FILE
from sagitta.teaching.printing import template
from sagitta.teaching.tasks.dice import number_from

FEEDBACK = "-feedback.html"
CLASS_FILE = "class.html"
_OUR_FEEDBACK = b"Feedback from Sagitta"  # as an archive's comment


def _pages(paper: Paper) -> list[Page]:
    """Makes the printed pages of a paper, one for each part."""
    has_parts = bool(paper.exercises[1:])
    return [
        Page(
            paper.title + (f", part {k}" if has_parts else ""),
            paper.student.name,
            exercise,
            paper.stem + (f", part {k}" if has_parts else ""),
        )
        for k, exercise in enumerate(paper.exercises, 1)
    ]


def _forms(paper: Paper) -> list[dict[str, Any]]:
    """Gives a paper's forms. No solver, answer or seed goes into them."""
    found = []
    for k, exercise in enumerate(paper.exercises):
        found.append(forms.form_of(exercise, paper.prefix(k)))
        if paper.exercises[1:]:
            # A task's own marks would tell how long the work is.
            weight = exercise.spec.weight
            marks = f" ({written_mark(weight)} mark{'' if weight == 1 else 's'})" if weight else ""
            found[-1]["heading"] = f"Part {k + 1}. {exercise.task.title}{marks}"
    return found


def _form_html(assignment: Assignment, name: str, config: Mapping[str, Any]) -> str:
    return template("worksheet").render(
        title=assignment.title,
        name=name,
        config={"handIn": {"format": hand_ins.FORMAT, "version": hand_ins.VERSION}, **config},
        images=papers.image_styles(assignment.images),
        stylesheet=player.stylesheet(("theme", "text", "maths", "worksheet")),
        script=player.script("worksheet/worksheet"),
    )


def worksheet_html(assignment: Assignment, paper: Paper) -> str:
    """Writes one student's form."""
    own = {
        "code": paper.code,
        "name": paper.student.name,
        "stem": paper.stem,
        "tasks": _forms(paper),
    }
    return _form_html(assignment, paper.student.name, {"paper": own})


def class_html(assignment: Assignment) -> str:
    """Writes one form for the whole class, in which a student's id opens their paper."""
    shuffled = sorted(assignment.papers, key=lambda paper: paper.code)
    salt = f"{number_from(*(paper.code for paper in shuffled)):016x}"
    listed = {"lookup": class_list.lookup(shuffled, salt), "papers": list(map(_forms, shuffled))}
    config = {"class": player.pack(listed), "salt": salt, "rounds": class_list.ROUNDS}
    return _form_html(assignment, "", config)


def of_assignment(
    assignment: Assignment, progress: Progress = unwatched
) -> Iterator[tuple[str, str]]:
    """Yields an assignment's files, each with its path."""
    pages, images = (
        [page for paper in assignment.papers for page in _pages(paper)],
        assignment.images,
    )
    yield TEACHERS_FILE, assignment.written()
    yield CLASS_FILE, class_html(assignment)
    for k, paper in enumerate(assignment.papers):
        progress("Writing the files", k / len(assignment.papers))
        yield f"students/{paper.stem}.html", worksheet_html(assignment, paper)
        yield f"students/{paper.stem}-sheet.html", papers.sheets_html(_pages(paper), images)
    yield "teacher/sheets.html", papers.sheets_html(pages, images)
    yield "teacher/sheets.tex", papers.sheets_tex(pages).text
    yield "teacher/keys.html", papers.keys_html(assignment.title, pages)
    yield "teacher/keys.tex", papers.keys_tex(assignment.title, pages).text


def names_of(assignment: Assignment) -> set[str]:
    """Lists the paths that `of_assignment` gives."""
    stems = [paper.stem for paper in assignment.papers]
    return {
        TEACHERS_FILE,
        CLASS_FILE,
        *(f"teacher/{name}.{ending}" for name in ("sheets", "keys") for ending in ("html", "tex")),
        *(f"students/{stem}{ending}.html" for stem in stems for ending in ("", "-sheet")),
    }


def of_feedback(results: Iterable[Result]) -> dict[str, str]:
    """Gives a feedback page for each result, by its name."""
    return {
        each.paper.stem + FEEDBACK: papers.feedback_html(_pages(each.paper), each)
        for each in results
    }


def feedback_zip(
    results: Sequence[Result], pages: Mapping[str, str], others: Iterable[tuple[str, str]] = ()
) -> bytes:
    """Packs feedback under the names that the hand-ins came in, beside some other named pages."""
    named = dict(others)
    names = [_feedback_name(each.handed_in_as) for each in results]
    for result, name in zip(results, names, strict=True):
        own = result.paper.stem + FEEDBACK
        is_shared = not name or names.count(name) > 1
        named[own if is_shared else name] = pages[own]
    return zipped(dict(sorted(named.items())), _OUR_FEEDBACK)


def pages_in(data: bytes) -> dict[str, str]:
    """Unpacks what `feedback_zip` wrote. Any other file has no pages."""
    if not is_feedback_zip(data):
        return {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name).decode(errors="replace") for name in archive.namelist()}


def _feedback_name(handed_in_as: str) -> str:
    """Gives a hand-in's path with the ending .html, and with nothing that leads out of a folder."""
    steps = [
        step
        for step in re.split(r"[/\\]", handed_in_as)
        if step.strip(". ") and ":" not in step[:2]
    ]
    return PurePosixPath(*steps).with_suffix(".html").as_posix() if steps else ""


def is_feedback_zip(data: bytes) -> bool:
    """Tells whether a file is what `feedback_zip` wrote."""
    return data.endswith(_OUR_FEEDBACK) and zipfile.is_zipfile(io.BytesIO(data))


def zipped(files: Mapping[str, str], comment: bytes = b"") -> bytes:
    """Packs files into a zip archive."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.comment = comment
        for name, text in files.items():
            archive.writestr(name, text.encode(errors="replace"))
    return out.getvalue()
