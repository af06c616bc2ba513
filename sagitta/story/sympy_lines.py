"""“Check this step”: the problem as SymPy, for each method's own few lines to work on.

Only numbers go into the code, never a name of the user's.
"""

from collections.abc import Iterable

from sagitta.model.numbers import Number
from sagitta.model.problem import Problem

MOST_ENTRIES = 420
LONGEST_NUMBER = 120


def is_offered(problem: Problem) -> bool:
    """Tells whether a problem is small enough for Check this step."""
    if problem.m * problem.n > MOST_ENTRIES or problem.float_only:
        return False
    return all(len(str(value)) <= LONGEST_NUMBER for value in problem.numbers)


def matrix(rows: Iterable[Iterable[Number]], columns: int) -> str:
    """Writes a matrix as SymPy code."""
    written = [f"[{', '.join(map(_number, row))}]" for row in rows]
    if not written:
        return f"zeros(0, {columns})"
    return "Matrix([" + (",\n    " if columns > 3 else ", ").join(written) + "])"


def column(values: Iterable[Number]) -> str:
    """Writes a column as SymPy code."""
    written = ", ".join(map(_number, values))
    return f"Matrix([{written}])" if written else "zeros(0, 1)"


def _number(value: Number) -> str:
    """Writes a number as SymPy code."""
    text = str(value)
    if "cos" in text:  # Powell's polygon, to more digits than any comparison needs
        return f'N("{text}", 50)'
    top, _, bottom = text.partition("/")
    return f"S({top})/{bottom}" if bottom else top
