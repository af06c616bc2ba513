"""Exercises as files: a page for each and then the answer key, or one to play offline."""

from __future__ import annotations

from collections.abc import Sequence

from sagitta.export.html import page_html
from sagitta.export.latex.characters import escaped
from sagitta.export.latex.document import FIGURE_WIDTH, beside, document
from sagitta.export.latex.text import Typist
from sagitta.teaching.exercises.making import Exercise
from sagitta.teaching.exercises.wording import BLANK_ROWS, COLUMNS, TASK, Handout, handout
from sagitta.teaching.printing import template

_COLUMN_SHARES = (0.05, 0.2, 0.12, 0.17, 0.17, 0.17)  # of the line, in the table to fill in


def handouts(exercises: Sequence[Exercise]) -> list[Handout]:
    return [handout(exercise, FIGURE_WIDTH) for exercise in exercises]


def your_turn_html(exercise: Exercise) -> str:
    return page_html([exercise.run], {"turn": True})


def sheets_html(pages: Sequence[Handout]) -> str:
    return template("free-sheets").render(
        title="Exercises in linear programming",
        pages=pages,
        task=TASK,
        columns=zip(COLUMNS, _COLUMN_SHARES, strict=True),
        rows=BLANK_ROWS,
    )


def sheets_tex(pages: Sequence[Handout]) -> str:
    typist = Typist()
    parts = ["\\pagestyle{empty}", *(_question(page, typist) for page in pages)]
    parts += ["\\sgtitle{Answer key}", *(_answer(page, typist) for page in pages)]
    return document("\n".join(parts)).text


def _question(page: Handout, typist: Typist) -> str:
    columns = "|".join(f"p{{{share}\\linewidth}}" for share in _COLUMN_SHARES)
    blank = "\\rule{0pt}{16pt}" + "&" * (len(COLUMNS) - 1) + "\\\\\\hline\n"
    return (
        f"\\sgtitle{{{page.title}\\hfill\\normalsize\\mdseries Name: \\rule{{6cm}}{{0.4pt}}}}\n"
        + beside(typist.paragraph(TASK) + typist.table(page.statement), page.paper)
        + f"\\medskip\\sgheading{{{escaped(page.rules_title)}}}\\par\n"
        + f"{{\\small {''.join(map(typist.paragraph, page.rules))}}}\\medskip\n"
        + f"\\begin{{tabular}}{{|{columns}|}}\\hline\n"
        + " & ".join(map(typist.text, COLUMNS))
        + f"\\\\\\hline\n{blank * BLANK_ROWS}\\end{{tabular}}\\par\n"
        + "\\medskip The run ends as follows, and this is the proof:\n\\clearpage"
    )


def _answer(page: Handout, typist: Typist) -> str:
    """It starts a new page, unless all of it fits on this one."""
    problem = typist.paragraph(page.shows) + typist.table(page.statement)
    return (
        "\\begingroup\\small\n"
        + f"{{\\large\\bfseries {page.title}}}\\hfill{{\\footnotesize {escaped(page.source)}}}\n"
        + beside(problem + "".join(map(typist.table, page.certificate)), page.figure)
        + typist.table(page.steps)
        + "\\par\n"
        + "".join(map(typist.paragraph, page.reasons))
        + "\\endgroup\\bigskip\\filbreak"
    )
