"""Finds which sign parts the cells of a problem's table, a roster or a gradebook."""

import csv
from collections.abc import Callable

DELIMITERS = ",;\t|"


def best_delimiter(score: Callable[[str], float]) -> str | None:
    """Gives the delimiter under which a reader recognises most. None if it recognises nothing."""
    scores = {delimiter: score(delimiter) for delimiter in DELIMITERS}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] > 0 else None


def split_line(line: str, delimiter: str) -> list[str]:
    """Splits one line into cells, whatever its quotation marks."""
    return next(csv.reader([line[:50_000]], delimiter=delimiter, skipinitialspace=True), [])
