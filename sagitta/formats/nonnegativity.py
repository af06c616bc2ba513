"""Add x ≥ 0 to the user's own text, in its own style."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from sagitta.formats.detect import format_of
from sagitta.formats.draft import ProblemDraft
from sagitta.formats.tables.grid import delimiter_of, rows_of
from sagitta.formats.tables.layout import layout_of, upright
from sagitta.formats.text import read_any_text
from sagitta.formats.typed.markup.latex import is_latex
from sagitta.formats.typed.writer import quoted, spelled, write_text
from sagitta.model.errors import InputError
from sagitta.model.problem import Constraint, Problem


def add_nonnegativity(text: str, names: Sequence[str]) -> str:
    """Adds x ≥ 0 for these variables, by the first edit that reads back with just them added."""
    if not names:
        return text
    try:
        problem = read_any_text(text, "").problem
    except InputError:
        return next(_typed_edits(text, names))
    added = [
        Constraint(((problem.variables.index(name), Fraction(1)),), ">=", Fraction(0))
        for name in names
        if name in problem.variables
    ]
    wanted = replace(problem, constraints=(*problem.constraints, *added))
    edits = _table_edits if format_of(text) == "table" else _typed_edits
    return next((edit for edit in edits(text, names) if _reads_as(edit, wanted)), None) or (
        write_text(wanted)
    )


def _reads_as(text: str, wanted: Problem) -> bool:
    """Tells whether a text reads as the wanted problem."""
    try:
        found = read_any_text(text, "").problem
    except InputError:
        return False
    same_rows = Counter(found.constraints) == Counter(wanted.constraints)
    return same_rows and replace(found, constraints=wanted.constraints) == wanted


def _typed_edits(text: str, names: Sequence[str]) -> Iterator[str]:
    """Yields ways to add the bounds to typed text."""
    newline = "\r\n" if "\r\n" in text else "\n"
    body = text.rstrip()
    for spell in (lambda name: _as_typed(name, text), spelled, quoted):
        listing = ", ".join(map(spell, names))
        if is_latex(text):
            yield from _latex_edits(text, listing, newline)
        bound = f"{listing} {'≥' if re.search('[≤≥]', text) else '>='} 0"
        # write_text declares such variables free, which the new bounds would contradict.
        declaration = re.search(rf"(?m)^ *({re.escape(listing)} free)$", text)
        if declaration:
            yield text[: declaration.start(1)] + bound + text[declaration.end(1) :]
        last_line = body[body.rfind("\n") + 1 :]
        indent = last_line[: len(last_line) - len(last_line.lstrip())]
        if re.fullmatch(r"(?i)\s*(end|fin)[;.]?", last_line):
            yield f"{body[: -len(last_line)]}{bound}{newline}{text[len(body) - len(last_line) :]}"
        yield f"{body}{newline}{indent}{bound}{text[len(body) :]}"


def _as_typed(name: str, text: str) -> str:
    """Spells x1 as the text does: x_1, x_{1} or x₁."""
    if match := re.fullmatch(r"([^\W\d_]+)([0-9]+)", name):
        stem, index = match.groups()
        lowered = index.translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
        for spelling in (f"{stem}_{{{index}}}", f"{stem}_{index}", stem + lowered):
            if spelling in text:
                return spelling
    return spelled(name)


def _latex_edits(text: str, listing: str, newline: str) -> Iterator[str]:
    """Yields ways to add the bounds to LaTeX: a new row, or else a formula at the end."""
    bound = f"{listing} \\geq 0"
    ends = re.finditer(r"\\end\s*\{(?!document|equation)[A-Za-z]+\*?\}", text)
    if end := next(ends, None):
        head = text[: end.start()].rstrip()
        row = ("& " if "&" in head else "") + bound + text[len(head) :]
        if head.endswith("\\\\"):
            yield f"{head}{newline}{row}"
        yield f"{head} \\\\{newline}{row}"
        yield f"{head}{newline}\\\\ {row}"
    head, document_end, tail = text.partition("\\end{document}")
    formula = f"${bound}$" if re.search(r"\$|\\[\[(]|\\begin", text) else bound
    yield f"{head.rstrip()}{newline}{formula}{head[len(head.rstrip()) :]}{document_end}{tail}"


def _table_edits(text: str, names: Sequence[str]) -> Iterator[str]:
    """Yields ways to add the bounds to a table."""
    delimiter = delimiter_of(text) or ","
    layout = layout_of(upright(rows_of(text, delimiter)), ProblemDraft("table"))
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    for k, name in layout.variables.items():
        if name in names:
            cells = {k: "1", layout.relation: ">=", layout.rhs: "0"}
            writer.writerow(cells.get(j, "") for j in range(1, max(cells) + 1))
    yield text.rstrip("\r\n") + "\n" + stream.getvalue()
