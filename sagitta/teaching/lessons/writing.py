"""Computed values as they appear in a lesson: in words, or in LaTeX between dollar signs."""

import re
from decimal import Decimal
from fractions import Fraction

from sagitta.model.numbers import Number
from sagitta.model.problem import Problem, Terms
from sagitta.story.text.numbers import (
    LONGEST_FRACTION,
    as_latex,
    as_text,
    decimal_numeral,
    plain_number,
)
from sagitta.teaching.lessons.values import Maths, Value

_RELATIONS = {"<=": r"\le", ">=": r"\ge", "=": "="}


def in_words(value: Value) -> str:
    """Writes a value for prose."""
    if isinstance(value, Maths):
        return f"$$\n{value.latex}\n$$"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return "numerical failure" if value == "numerical-failure" else value
    if isinstance(value, tuple):
        return f"({', '.join(map(in_words, value))})"
    if isinstance(value, frozenset):
        *others, last = [in_words(each) for each in sorted(value)] or ["none"]
        return f"{', '.join(others)} and {last}" if others else last
    return as_text(_numeral(value))


def in_latex(value: Value) -> str:
    """Writes a value for maths."""
    if isinstance(value, Maths):
        return value.latex
    if isinstance(value, bool | str):
        return _text(in_words(value))
    if isinstance(value, tuple):
        return "(" + r",\, ".join(map(in_latex, value)) + ")"
    if isinstance(value, frozenset):
        return r"\{" + ", ".join(map(in_latex, sorted(value))) + r"\}"
    return as_latex(_numeral(value), r"\tfrac")


def _numeral(value: Fraction | float) -> str:
    """Writes a number as a numeral."""
    if isinstance(value, float):
        return decimal_numeral(value, 10 if abs(value) >= 1e-4 else 4)
    if max(abs(value.numerator), value.denominator) >= LONGEST_FRACTION and value.denominator > 1:
        return decimal_numeral(Decimal(value.numerator) / value.denominator, 10)
    return str(value).replace("-", "−")


def _text(words: str) -> str:
    """Writes words as LaTeX text."""
    return r"\text{" + re.sub(r"[^\w .,'-]", "", words).replace("_", r"\_") + "}"


def _datum(value: Number) -> str:
    """Writes a problem's own number: 1.2 stays a decimal, and 1/3 a fraction."""
    plain = plain_number(value)
    if isinstance(plain, float):
        return f"{plain:.4f}"
    if plain.denominator > 1 and 10**12 % plain.denominator == 0:
        places = next(k for k in range(13) if 10**k % plain.denominator == 0)
        return f"{float(plain):.{places}f}"
    return in_latex(plain)


def _linear(problem: Problem, terms: Terms, constant: Number = 0) -> str:
    """Writes a linear expression in LaTeX."""
    written = ""
    for value, name in [*((v, problem.variables[i]) for i, v in terms), (constant, "")]:
        if not value:
            continue
        indexed = re.fullmatch(r"([A-Za-z]?)_?(\d*)", name)
        symbol = (
            _text(name)
            if not indexed
            else indexed[1] + (f"_{{{indexed[2]}}}" if indexed[2] else "")
        )
        sign = " - " if value < 0 else (" + " if written else "")
        written += sign + ("" if abs(value) == 1 and name else _datum(abs(value))) + symbol
    return written or "0"


def statement(problem: Problem) -> Maths:
    """Writes a problem in LaTeX."""
    objective = _linear(problem, tuple(enumerate(problem.objective)), problem.constant)
    rows = [rf"\text{{{problem.sense}imise}} & {objective}"]
    for j, row in enumerate(problem.constraints, 1):
        left = _linear(problem, row.terms)
        name = _text(row.name) if row.name else ""
        rows.append(rf"({j}) & {left} & {_RELATIONS[row.relation]} {_datum(row.rhs)} & {name}")
    return _array("rrll", rows)


def normals(problem: Problem) -> Maths:
    """Writes the data of the normal form, which is what the method sees."""
    form = problem.normal_form

    def vector(entries: list[Number]) -> str:
        return "(" + r",\, ".join(map(_datum, entries)) + ")"

    rows = [rf"c\phantom{{_1}} = {vector(list(form.c))}"]
    rows += [
        rf"a_{{{j + 1}}} = {vector(form.normal(j))} & b_{{{j + 1}}} = {_datum(form.b[j])}"
        for j in range(problem.m)
    ]
    return _array("ll", rows)


def _array(columns: str, rows: list[str]) -> Maths:
    """Makes a LaTeX array of rows."""
    return Maths(rf"\begin{{array}}{{{columns}}} " + r" \\ ".join(rows) + r" \end{array}")
