"""Every file of an assignment and of its marking, by its path."""

import io
import zipfile
from collections.abc import Iterable, Iterator, Mapping

from sagitta import player
from sagitta.engine.progress import Progress, unwatched
from sagitta.teaching.homework import hand_ins, papers
from sagitta.teaching.homework.assignment import Assignment, Paper
from sagitta.teaching.homework.marking import Result
from sagitta.teaching.homework.papers import Page
from sagitta.teaching.homework.signatures import TEACHERS_FILE
from sagitta.teaching.printing import template

FEEDBACK = "-feedback.html"


def _page(assignment: Assignment, paper: Paper) -> Page:
    """Makes the printed page of a paper."""
    return Page(assignment.title, paper.student.name, paper.exercise, paper.stem)


def worksheet_html(assignment: Assignment, paper: Paper) -> str:
    """Writes a student's form. No solver, answer or seed goes into it."""
    page = _page(assignment, paper)
    config = {
        "handIn": {
            "format": hand_ins.FORMAT,
            "version": hand_ins.VERSION,
            "code": paper.code,
            "name": page.name,
        },
        "filename": f"{paper.stem}-hand-in.json",
        "words": page.words,
        "statement": page.statement,
        "parts": paper.exercise.task.form(),
        "mostRecords": hand_ins.MOST_RECORDS,
    }
    return template("worksheet").render(
        page=page,
        config=config,
        stylesheet=player.stylesheet(("theme", "text", "worksheet")),
        script=player.script("worksheet/worksheet"),
    )


def of_assignment(
    assignment: Assignment, progress: Progress = unwatched
) -> Iterator[tuple[str, str]]:
    """Yields an assignment's files, each with its path."""
    pages = [_page(assignment, paper) for paper in assignment.papers]
    yield TEACHERS_FILE, assignment.written()
    for k, (paper, page) in enumerate(zip(assignment.papers, pages, strict=True)):
        progress("Writing the files", k / len(pages))
        yield f"students/{paper.stem}.html", worksheet_html(assignment, paper)
        yield f"students/{paper.stem}-sheet.html", papers.sheets_html([page])
    yield "teacher/sheets.html", papers.sheets_html(pages)
    yield "teacher/sheets.tex", papers.sheets_tex(pages).text
    yield "teacher/keys.html", papers.keys_html(assignment.title, pages)
    yield "teacher/keys.tex", papers.keys_tex(assignment.title, pages).text


def names_of(assignment: Assignment) -> set[str]:
    """Lists the paths that `of_assignment` gives."""
    stems = [paper.stem for paper in assignment.papers]
    return {
        TEACHERS_FILE,
        *(f"teacher/{name}.{ending}" for name in ("sheets", "keys") for ending in ("html", "tex")),
        *(f"students/{stem}{ending}.html" for stem in stems for ending in ("", "-sheet")),
    }


def of_feedback(assignment: Assignment, results: Iterable[Result]) -> Iterator[tuple[str, str]]:
    """Yields a feedback page for each result, with its name."""
    for result in results:
        page = _page(assignment, result.paper)
        yield result.paper.stem + FEEDBACK, papers.feedback_html(page, result)


def zipped(files: Mapping[str, str]) -> bytes:
    """Packs files into a zip archive."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text.encode(errors="replace"))
    return out.getvalue()
