"""A problem in the typed notation, spelled so that it reads back the same."""

import json
import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction

from sagitta.formats.draft import unsigned_variables
from sagitta.formats.keywords import means, pattern
from sagitta.formats.numbers import is_rational, write_number
from sagitta.formats.typed.names import INDEXED, canonical, natural_order
from sagitta.formats.typed.parts import HEADING
from sagitta.formats.typed.tokens import is_plain_name
from sagitta.model.numbers import Number, as_fraction
from sagitta.model.problem import Constraint, Problem

# Words that would make the text look like another format's, or like a function.
_RESERVED = re.compile(
    rf"rows|columns|abs|sqrt|exp|log|ln|sin|cos|tan|con|solve|(?=..){pattern('is', 'and')}", re.I
)


def quoted(name: str) -> str:
    """Quotes a name as a JSON string, in which only Latin letters and the like stay as they are."""
    escaped = (
        c if c.isprintable() and ord(c) < 0x2000 else json.dumps(c)[1:-1]
        for c in json.dumps(name, ensure_ascii=False)
    )
    return "".join(escaped)


def spelled(name: str) -> str:
    """Writes a name, in quotes if it needs them."""
    is_plain = is_plain_name(name) and canonical(name) == name and name.isprintable()
    is_plain = is_plain and not HEADING.fullmatch(name) and not _RESERVED.fullmatch(name)
    return name if is_plain and not re.search(r"[ \[(]", name) else quoted(name)


def spellings(names: Sequence[str]) -> list[str]:
    """Writes names, quoting what would be misread: xy beside x and y, and X beside x."""
    known, cases = set(names), Counter(name.lower() for name in names)
    stems = {re.sub("[0-9].*", "", name).lower() for name in names if re.search("[0-9]", name)}

    def is_mistakable(name: str) -> bool:
        indexed = INDEXED.fullmatch(name)
        is_like_another = (indexed[1] if indexed else name).lower() in stems or cases[
            name.lower()
        ] > 1
        return is_like_another or any(
            name[:k] in known and name[k:].replace("_", "") in known
            for k in range(1, min(len(name), 8))
        )

    return [quoted(name) if is_mistakable(name) else spelled(name) for name in names]


def write_text(problem: Problem, undeclared: Collection[str] = ()) -> str:
    """Writes a problem, one constraint a line. The `undeclared` variables are not called free."""
    names = spellings(problem.variables)
    rows = [row.terms or ((0, Fraction(0)),) for row in problem.constraints]
    in_rows = dict.fromkeys(i for terms in rows for i, _ in terms)
    costs = [(i, c) for i, c in enumerate(problem.objective) if c]
    appearing = [problem.variables[i] for i in dict.fromkeys([*dict(costs), *in_rows])]
    lines = [] if is_rational(problem) else ["# Irrational numbers are rounded to decimals here."]
    named = f"{spelled(problem.objective_name)} = " if problem.objective_name and costs else ""
    lines += [f"{problem.sense} {named}{write_objective(problem, names)}", "subject to"]
    lines += [
        f"  {write_row(row, names, decimals=problem.has_decimals)}" for row in problem.constraints
    ]
    if not problem.constraints:
        lines.pop()
    if free := set(unsigned_variables(problem)).difference(undeclared):
        listing = [name for name, v in zip(names, problem.variables, strict=True) if v in free]
        lines.append(f"  {', '.join(listing)} free")
    if problem.integers:
        lines.append(f"  {', '.join(names[i] for i in problem.integers)} integer")
    if tuple(natural_order(appearing)) != problem.variables:
        lines.append(f"variables {', '.join(names)}")
    return "\n".join(lines) + "\n"


def write_objective(problem: Problem, names: Sequence[str]) -> str:
    """Writes the objective's formula."""
    costs = ((i, c) for i, c in enumerate(problem.objective) if c)
    return _write_sum(costs, names, problem.constant, decimals=problem.has_decimals)


def write_row(row: Constraint, names: Sequence[str], *, decimals: bool = False) -> str:
    """Writes a constraint, with its name."""
    is_like_an_answer = row.relation == "=" and means(row.name, "answer", "result")
    label = f"{(quoted if is_like_an_answer else spelled)(row.name)}: " if row.name else ""
    left = _write_sum(row.terms or ((0, Fraction(0)),), names, decimals=decimals)
    return f"{label}{left} {row.relation} {write_number(row.rhs, decimals=decimals)}"


def _write_sum(
    terms: Iterable[tuple[int, Number]],
    names: Sequence[str],
    constant: Number = 0,
    *,
    decimals: bool,
) -> str:
    """Writes a sum of terms."""
    parts = []
    for i, value in terms:
        size = abs(as_fraction(value))
        number = "" if size == 1 else write_number(size, decimals=decimals)
        is_short = re.fullmatch(r"[a-df-zA-DF-Z][0-9]*", names[i]) and "/" not in number
        parts.append(("- " if value < 0 else "+ ") + f"{number}{'' if is_short else ' '}".lstrip())
        parts[-1] += names[i]
    if constant or not parts:
        parts.append(
            ("- " if constant < 0 else "+ ")
            + write_number(abs(as_fraction(constant)), decimals=decimals)
        )
    text = " ".join(parts)
    return text[2:] if text[0] == "+" else "-" + text[2:]
