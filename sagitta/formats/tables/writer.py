"""A problem as a CSV coefficient table."""

import csv
import io
import json
import re

from sagitta.formats.cells import for_excel, inert
from sagitta.formats.numbers import rounding_notes, write_number
from sagitta.formats.reading import Written
from sagitta.formats.tables import words
from sagitta.model import limits
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem

_MEANINGS = (words.LABELS, words.LEFT_SIDE, words.LOWER, words.UPPER, *words.SIGN_WORDS.values())


def _name(name: str) -> str:
    """Writes a name, quoted where the reader would change it or take it for a keyword."""
    word = words.folded(name)
    is_plain = re.fullmatch(r"[^\W\d_]\w*( \w+)*", name) and not (
        words.relation_in(name)
        or words.NUMBER.fullmatch(name)
        or words.GOAL.search(word)
        or words.is_of_signs(name)
        or word in ("relation", "rhs", "right hand side", "lado derecho")
        or any(pattern.fullmatch(word) for pattern in _MEANINGS)
    )
    return name if is_plain else json.dumps(name)


def _number(value: Number) -> str:
    """Writes a number. An apostrophe keeps a spreadsheet from making a date of 1/3."""
    text = write_number(value)
    return "'" + text if "/" in text else text


def write_csv(problem: Problem) -> Written:
    """Writes a problem as a table of coefficients."""
    notes = rounding_notes(problem)
    if (problem.m + 2) * (problem.n + 2) > limits.TABLE_CELLS:
        notes += ("This table is too large for Sagitta to read back. MPS is smaller.",)
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerows([note] for note in notes)
    writer.writerow(["name", *map(_name, problem.variables), "relation", "rhs"])
    constant = _number(problem.constant) if problem.constant else ""
    writer.writerow([problem.sense, *map(_number, problem.objective), "", constant])
    for row in problem.constraints:
        cells = ["0"] * problem.n
        for i, value in row.terms:
            cells[i] = _number(value)
        writer.writerow(
            [row.name and _name(row.name), *cells, inert(row.relation), _number(row.rhs)]
        )
    if whole := set(problem.integers):
        kinds = ("integer" if i in whole else "continuous" for i in range(problem.n))
        writer.writerow(["type", *kinds, "", ""])
    return Written(for_excel(stream.getvalue()), notes)
