"""Every step of a run in plain words, for a terminal."""

from collections.abc import Callable, Iterator
from functools import partial
from unicodedata import combining

import numpy as np

from sagitta.engine.run import Run
from sagitta.story.detail import with_detail
from sagitta.story.frames import Framer
from sagitta.story.method import playable
from sagitta.story.schema import Frame, Table, full_title, printed_tables
from sagitta.story.tables.statement import statement
from sagitta.story.text.book_names import symbols_for
from sagitta.story.text.tree import Text, plain

EVENTS_AT_A_TIME = 2000


def transcript(run: Run) -> Iterator[str]:
    """Gives the lines that tell a run. Constraint 3 is written [3]."""
    write = partial(plain, decimals=run.notation.decimals)
    yield from (*table_lines(statement(run.problem), write), "")
    for first in range(0, len(run.record.events), EVENTS_AT_A_TIME):
        for frame in _frames(run, range(first, first + EVENTS_AT_A_TIME)):
            yield full_title(frame)
            yield f"  {write(frame['reason'])}"
            for table in printed_tables(frame):
                yield from (f"    {line}" for line in table_lines(table, write))
            yield ""


def _frames(run: Run, events: range) -> list[Frame]:
    """Gives a run's frames, without pictures."""
    with symbols_for(run.problem, run.notation.names), np.errstate(all="ignore"):
        if own_story := playable(run.settings.method).own_story:
            return own_story([run], events, False)["stories"][0]["frames"]
        return list(Framer(with_detail(run, events), None, questions=False, bars=False).frames())


def table_lines(table: Table, write: Callable[[Text], str] = plain) -> Iterator[str]:
    """Yields a table's lines of aligned text."""
    rows = [
        *filter(None, (table.get("over"), table["head"])),
        *(row["cells"] for row in table["rows"]),
    ]
    cells = [[write(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    if table["title"]:
        yield write(table["title"])
    for row in cells:
        padded = (
            cell + " " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)
        )
        ruled = (
            ("| " if k in table.get("rules", ()) else "") + cell for k, cell in enumerate(padded)
        )
        yield "  ".join(ruled).rstrip()
    if table.get("note"):
        yield write(table["note"])


def _width(text: str) -> int:
    """Gives a text's width in a terminal."""
    return sum(not combining(sign) for sign in text)
