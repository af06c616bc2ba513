"""Exercises on paper: sheets, their keys apart, and feedback."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from markupsafe import Markup

from sagitta.export.latex.characters import escaped, shortened
from sagitta.export.latex.document import FIGURE_WIDTH, beside, document
from sagitta.export.latex.text import Typist
from sagitta.export.picture.figures import squared_paper
from sagitta.export.picture.sheet import Sheet
from sagitta.formats import Written
from sagitta.story.picture.projection import Projection
from sagitta.story.picture.stage import StageLayout
from sagitta.story.schema import Stage, Table
from sagitta.story.tables.statement import constraint, objective
from sagitta.story.text.tree import Text, commas, say
from sagitta.teaching.homework.marking import Result
from sagitta.teaching.homework.record import written_mark
from sagitta.teaching.lessons.for_print import as_latex
from sagitta.teaching.lessons.text.markup import as_html
from sagitta.teaching.printing import template
from sagitta.teaching.tasks.graphical import Graphical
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
    def story(self) -> Markup:
        return Markup(as_html(self.exercise.spec.story))

    @property
    def in_a_line(self) -> Text:
        task = self.exercise.task
        problem = task.problem
        if task.hides_its_problem:  # which is its key
            return []
        has_all_signs = not task.is_free and not task.small.signs
        rows = [constraint(problem, j) for j in range(problem.m - problem.n * has_all_signs)]
        return say(
            f"{problem.sense} {{f}}: {{rows}}", f=objective(problem), rows=commas(rows, len(rows))
        )

    @property
    def squares(self) -> Sheet | None:
        task = self.exercise.task
        if not isinstance(task, Graphical):
            return None
        return squared_paper(_axes(task.problem.variables, *task.room_to_draw), FIGURE_WIDTH)

    @property
    def tables(self) -> list[Table]:
        """The task's form, as tables with gaps to write in."""
        task = self.exercise.task
        steps = task.difficulty().steps if task.spec.is_own else 0
        return [table for part in task.form() for table in _to_write_in(part, steps)]


@lru_cache(maxsize=16)
def _axes(names: tuple[str, ...], low: tuple[float, ...], high: tuple[float, ...]) -> Stage:
    """Gives bare axes that hold a box."""
    problem = replace(SmallProblem("max", (1, 1), ()).problem("paper"), variables=names)
    stage = StageLayout(Projection.whole(problem), [], [low, high]).stage()
    spans = [b - a for a, b in zip(low, high, strict=True)]
    stage["view"] = {
        **stage["view"],
        "centre": [a + 0.46 * span for a, span in zip(low, spans, strict=True)],
        "matrix": [[1 / spans[0], 0], [0, 1 / spans[1]]],
        "size": [1.14, 1.14],
    }
    return stage


def _to_write_in(part: Part, steps: int) -> list[Table]:
    """Turns a part of a form into tables with gaps to write in, enough for so many steps."""

    def gap(node: Any) -> Text:
        if isinstance(node, str) or node[0] != "blank":
            return [node]
        field, options = node[1], [label for _, label in node[1]["options"]]
        room = f"( {' / '.join(options)} )" if 0 < len(options) < 5 else "." * 3 * field["size"]
        return [*field["lead"], room, "  "] if "lead" in field else [room]

    table = part["table"]
    rows = table["rows"] * (
        max(BLANK_ROWS, steps + 1) if "repeats" in part or part["key"] == "model" else 1
    )
    if "repeats" in part:  # numbered as on the screen, since one row may refer to another
        table = table | {"head": [[part["repeats"]], *table["head"]]}
        rows = [{"cells": [[str(k)], *row["cells"]]} for k, row in enumerate(rows, 1)]
    blank: Table = table | {
        "style": "form",
        "rows": [
            {"cells": [[n for node in text for n in gap(node)] for text in row["cells"]]}
            for row in rows
        ],
    }
    first: Table = blank | {
        "title": [part["title"]],
        "note": [] if "tableaux" in part else part["prompt"],
    }
    return [first, *([blank] * max(BLANK_TABLEAUX - 1, steps + 2) if "tableaux" in part else [])]


def sheets_html(pages: Sequence[Page], images: Mapping[str, str] | None = None) -> str:
    """Writes the students' sheets as one HTML page."""
    return template("sheets").render(
        title=pages[0].title, pages=pages, images=image_styles(images or {})
    )


def keys_html(title: str, pages: Sequence[Page]) -> str:
    """Writes the keys as one HTML page."""
    return template("keys").render(title=title, pages=pages)


def feedback_html(pages: Sequence[Page], result: Result) -> str:
    """Writes a student's feedback page."""
    parts = zip(pages, result.parts, strict=True)
    return template("feedback").render(
        title=result.paper.title, parts=parts, result=result, written=written_mark
    )


def image_styles(images: Mapping[str, str]) -> Markup:
    """Writes CSS that shows a sheet's images, so that a file holds each once for a whole class."""
    return Markup("").join(
        Markup('img[data-image="{}"] {{ content: url("{}"); max-width: 100%; }}\n').format(
            "".join(f"\\{ord(sign):06x}" for sign in address), data
        )
        for address, data in images.items()
    )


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
            as_latex(page.exercise.spec.story),
            f"{{\\small {''.join(map(typist.paragraph, page.exercise.words))}}}",
            beside(typist.table(shown), page.squares)
            if (shown := page.exercise.task.statement)
            else "",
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
