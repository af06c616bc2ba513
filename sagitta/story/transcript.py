"""Every step of a run in plain words, for a terminal."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from sagitta.engine.run import Run
from sagitta.story.detail import with_detail
from sagitta.story.frames import Framer
from sagitta.story.model import Table, full_title
from sagitta.story.text import plain, symbols_apart_from

EVENTS_AT_A_TIME = 2000


def transcript(run: Run) -> Iterator[str]:
    """Constraint 3 is written [3]."""
    for first in range(0, len(run.record.events), EVENTS_AT_A_TIME):
        part = with_detail(run, range(first, first + EVENTS_AT_A_TIME))
        with symbols_apart_from(run.problem.variables), np.errstate(all="ignore"):
            frames = list(Framer(part, None, questions=False, bars=False).frames())
        for frame in frames:
            yield full_title(frame)
            yield f"  {plain(frame['reason'])}"
            for table in frame["tables"]:
                if "layout" not in table:
                    yield from (f"    {line}" for line in _lines(table))
            yield ""


def _lines(table: Table) -> Iterator[str]:
    rows = [table["head"]] * bool(table["head"]) + [row["cells"] for row in table["rows"]]
    cells = [[plain(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    if table["title"]:
        yield plain(table["title"])
    for row in cells:
        yield "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
    if table.get("note"):
        yield plain(table["note"])
