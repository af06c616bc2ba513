"""A race as rows, and as CSV."""

import csv
import io
from collections.abc import Sequence
from typing import Any

from sagitta.engine.progress import Progress
from sagitta.engine.race import Results
from sagitta.formats import Written
from sagitta.formats.cells import for_excel, inert

COLUMNS = ("problem", "rule", "status", "iterations", "degenerate", "cycled")


def race_columns(results: Results) -> list[str]:
    return [*COLUMNS, *["multiplications"] * results.is_uneven]


def race_rows(results: Results, labels: Sequence[str]) -> list[tuple[Any, ...]]:
    """Gives a row for each run. One with no verdict and no cycle has no counts."""
    is_uneven = results.is_uneven
    return [
        (
            *(problem, label, each.status),
            *((each.iterations, each.degenerate) if each.has_count else (None, None)),
            each.cycled,
            *[each.multiplications if each.has_count else None] * is_uneven,
        )
        for problem, row in zip(results.problems, results.outcomes, strict=True)
        for label, each in zip(labels, row, strict=True)
    ]


def race_csv(results: Results, labels: Sequence[str], progress: Progress) -> Written:
    rows = ((inert(row[0]), inert(row[1]), *row[2:]) for row in race_rows(results, labels))
    csv.writer(text := io.StringIO()).writerows([race_columns(results), *rows])
    return Written(for_excel(text.getvalue()))
