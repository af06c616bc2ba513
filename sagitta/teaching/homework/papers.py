"""Exercises on paper: sheets, their keys apart, and feedback."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from sagitta.export.latex.characters import escaped, shortened
from sagitta.export.latex.document import FIGURE_WIDTH, beside, document
from sagitta.export.latex.text import Typist
from sagitta.export.picture.figures import squared_paper
from sagitta.export.picture.sheet import Sheet
from sagitta.formats import Written
from sagitta.story.picture.projection import Projection
from sagitta.story.picture.stage import StageLayout
from sagitta.story.schema import Stage, Table
from sagitta.story.tables.statement import constraint, objective, statement
from sagitta.story.text.tree import Text, commas, say
from sagitta.teaching.homework.marking import Result
from sagitta.teaching.printing import template
from sagitta.teaching.tasks.graphical import FARTHEST
from sagitta.teaching.tasks.registry import Exercise
from sagitta.teaching.tasks.search import SmallProblem
from sagitta.teaching.tasks.task import Part

# As many on every sheet, so that the room does not tell how long the work is.
BLANK_ROWS, BLANK_TABLEAUX = 8, 6
_LONGEST_HEADING = 60


@dataclass(frozen=True)
class Page:
    """An exercise as it is printed for one student."""

    title: str
    name: str  # of the student. With none, there is a line to write it on.
    exercise: Exercise
    source: str = ""  # for the key alone

    @property
    def words(self) -> list[Text]:
        return list(filter(None, [self.exercise.story, *self.exercise.task.instructions()]))

    @property
    def statement(self) -> Table:
        return statement(self.exercise.problem)

    @property
    def in_a_line(self) -> Text:
        problem = self.exercise.problem
        rows = [
            constraint(problem, j)
            for j in range(problem.m - (0 if self.exercise.task.is_free else problem.n))
        ]
        return say(f"{problem.sense} {{f}}: {{rows}}", f=objective(problem), rows=commas(rows))

    @property
    def squares(self) -> Sheet | None:
        return (
            squared_paper(_first_quadrant(), FIGURE_WIDTH)
            if self.exercise.task.is_graphical
            else None
        )

    @property
    def tables(self) -> list[Table]:
        """The task's form, as tables with gaps to write in."""
        return [table for part in self.exercise.task.form() for table in _to_write_in(part)]


@cache
def _first_quadrant() -> Stage:
    """Gives axes that are the same for every problem, so that they tell nothing of any."""
    problem = SmallProblem("max", (1, 1), ()).problem("paper")
    stage = StageLayout(Projection.whole(problem), [], [[0.8 * FARTHEST] * 2]).stage()
    stage["view"] = {
        **stage["view"],
        "centre": [0.46 * FARTHEST] * 2,
        "matrix": [[1, 0], [0, 1]],
        "size": [1.14 * FARTHEST] * 2,
    }
    return stage


def _to_write_in(part: Part) -> list[Table]:
    """Turns a part of a form into tables with gaps to write in."""

    def gap(node: Any) -> Any:
        if isinstance(node, str) or node[0] != "blank":
            return node
        options = [label for _, label in node[1]["options"]]
        return f"( {' / '.join(options)} )" if 0 < len(options) < 5 else "." * 3 * node[1]["size"]

    table = part["table"]
    rows = table["rows"] * (BLANK_ROWS if "repeats" in part else 1)
    blank: Table = table | {
        "style": "form",
        "rows": [{"cells": [list(map(gap, text)) for text in row["cells"]]} for row in rows],
    }
    first: Table = blank | {
        "title": [part["title"]],
        "note": [] if "tableaux" in part else part["prompt"],
    }
    return [first, *([blank] * (BLANK_TABLEAUX - 1) if "tableaux" in part else [])]


def sheets_html(pages: Sequence[Page]) -> str:
    """Writes the students' sheets as one HTML page."""
    return template("sheets").render(title=pages[0].title, pages=pages)


def keys_html(title: str, pages: Sequence[Page]) -> str:
    """Writes the keys as one HTML page."""
    return template("keys").render(title=title, pages=pages)


def feedback_html(page: Page, result: Result) -> str:
    """Writes a student's feedback page."""
    return template("feedback").render(title=page.title, page=page, result=result)


def _heading(text: str) -> str:
    """Escapes and shortens a heading for LaTeX."""
    return escaped(shortened(text, _LONGEST_HEADING))


def sheets_tex(pages: Sequence[Page]) -> Written:
    """Writes the students' sheets in LaTeX."""
    typist, parts = Typist(), ["\\pagestyle{empty}"]
    for page in pages:
        name = _heading(page.name) or "Name: \\rule{6cm}{0.4pt}"
        parts += [
            f"\\sgtitle{{{_heading(page.title)}\\hfill\\normalsize\\mdseries {name}}}",
            f"{{\\small {''.join(map(typist.paragraph, page.words))}}}",
            beside(typist.table(page.statement), page.squares),
            *(typist.table(table) + "\\par\\smallskip" for table in page.tables),
            "\\clearpage",
        ]
    return document("\n".join(parts))


def keys_tex(title: str, pages: Sequence[Page]) -> Written:
    """Writes the keys in LaTeX."""
    typist, parts = Typist(), [f"\\sgtitle{{{_heading(title)}: keys}}\\footnotesize"]
    for page in pages:
        lines = "".join(map(typist.paragraph, [page.in_a_line, *page.exercise.task.key()]))
        parts.append(
            f"\\textbf{{{_heading(page.name or page.title)}}}"
            f"\\hfill {escaped(page.source)}\\par\n{lines}\\medskip\\filbreak"
        )
    return document("\n".join(parts))
