"""MPS and CPLEX LP files that other solvers read, and that read back here to the same problem."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from sagitta.formats.numbers import is_decimal, numbers_of, rounding_notes, write_decimal
from sagitta.formats.reading import Written, listed
from sagitta.formats.solvers.remarks import CONSTANT_SIGN, FINITE
from sagitta.model.numbers import Number, as_fraction
from sagitta.model.problem import Constraint, Problem

_SAFE_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_.]{0,99}")
# Keywords of either format, and names that some readers take for the start of a number.
_UNSAFE_NAME = re.compile(
    r"(inf|nan).*|e[0-9]*|(max|min)(imi[sz]e|imum)?|s\.?t\.?|subject|such|to|that|bounds?|free|end"
    r"|gen(erals?)?|int(egers?|org|end)?|bin(ary|aries)?|semis?|sos[12]?|lazy|obj(sense?|name)?"
    r"|name|rows|columns|rhs|ranges|endata|bnd|marker|q(uadobj|c?matrix|section)|csection"
    r"|indicators|(x|r)_[0-9]+",
    re.IGNORECASE,
)
_SOLVERS_INFINITY = 10**20
_MARKER = "    MARKER    'MARKER'                 '{}'"


class _File:
    """The problem as both formats see it: rows, then bounds, with safe names and decimals."""

    def __init__(self, problem: Problem, format: str) -> None:
        self.remarks: list[str] = []
        self.notes: list[str] = []
        self.rows, self.lower, self.upper = _split_off_bounds(problem)
        self.columns = self._safe(problem.variables, "variable", "x_")
        self.row_names = self._safe([row.name for row in self.rows], "row", "r_")
        if renamed := [json.loads(remark.split(" ", 3)[3]) for remark in self.remarks]:
            self.notes.append(
                f"{format} cannot hold some names, or hold them twice ({listed(renamed)}). "
                "They are replaced, and comments keep them for Sagitta."
            )
        sizes = dict.fromkeys(abs(as_fraction(value)) for value in numbers_of(problem))
        self.decimals = {size: write_decimal(size) for size in sizes if is_decimal(size)}
        if rounded := [size for size in sizes if size not in self.decimals]:
            self._round(rounded)
            self.notes.append(
                f"{format} cannot hold a fraction such as {rounded[0]}. Other solvers will read "
                "it rounded to 17 digits, and comments keep the exact value for Sagitta."
            )
        self.notes += rounding_notes(problem)
        if max(sizes) >= _SOLVERS_INFINITY:
            self.notes.append(FINITE)

    def _safe(self, names: Sequence[str], kind: str, prefix: str) -> list[str]:
        """Gives names that the formats allow, with no two the same."""
        safe: dict[str, None] = {}
        for k, name in enumerate(names, 1):
            if not name and kind == "row":
                name = f"_{k}"
            elif name in safe or not _SAFE_NAME.fullmatch(name) or _UNSAFE_NAME.fullmatch(name):
                self.remarks.append(f"sagitta {kind} {prefix}{k} {json.dumps(name)}")
                name = f"{prefix}{k}"
            safe[name] = None
        return list(safe)

    def _round(self, sizes: list[Fraction]) -> None:
        """Spells numbers as decimals, and remarks on those that are rounded."""
        taken = set(self.decimals.values())
        for size in sizes:
            spellings = (write_decimal(size, digits) for digits in range(17, 480))
            spelling = next((s for s in spellings if s not in taken), write_decimal(size, 17))
            self.decimals[size] = spelling
            if spelling not in taken:
                self.remarks.append(f"sagitta exact {spelling} {size}")
            taken.add(spelling)

    def number(self, value: Number) -> str:
        """Writes a number as its decimal."""
        fraction = as_fraction(value)
        return "-" + self.decimals[-fraction] if fraction < 0 else self.decimals[fraction]

    def written(self, comment: str, lines: list[str]) -> Written:
        """Joins the file's lines, under its notes and remarks as comments."""
        notes = [
            re.sub("[“”]", '"', note).encode("ascii", "replace").decode() for note in self.notes
        ]
        comments = [f"{comment} {line}" for line in notes + self.remarks]
        return Written("\n".join(comments + lines) + "\n", tuple(self.notes))


def _split_off_bounds(
    problem: Problem,
) -> tuple[list[Constraint], dict[int, Number], dict[int, Number]]:
    """Splits the last constraints off as bounds, if they are in the order that a reader adds."""
    rows = list(problem.constraints)
    lower: dict[int, Number] = {}
    upper: dict[int, Number] = {}
    following = (problem.n, False)
    while len(rows) > 1:  # GLPK reads no LP file without a row
        row = rows[-1]
        if row.name or len(row.terms) != 1 or row.terms[0][1] != 1:
            break
        i = row.terms[0][0]
        if (i, row.relation == "<=") >= following or abs(row.rhs) >= _SOLVERS_INFINITY:
            break
        if i in upper and (row.relation == "=" or row.rhs >= upper[i]):
            break
        if row.relation != "<=":
            lower[i] = row.rhs
        if row.relation != ">=":
            upper[i] = row.rhs
        following = (i, row.relation == "<=")
        rows.pop()
    return rows, lower, upper


def write_mps(problem: Problem) -> Written:
    """Writes free MPS, in the fixed format's columns wherever names and numbers fit them."""
    file = _File(problem, "MPS")
    if problem.sense == "max":
        file.notes.append(
            "GLPK does not read OBJSENSE. For it, use an LP file, or delete those two lines and "
            "pass --max."
        )
    file.notes += [CONSTANT_SIGN] if problem.constant else []

    def line(kind: str, name: str, row: str, value: str = "") -> str:
        return f" {kind:2} {name:8}  {row:8}  {value}".rstrip()

    named_rows = list(zip(file.row_names, file.rows, strict=True))
    entries = [[("obj", cost)] if cost else [] for cost in problem.objective]
    for name, row in named_rows:
        for i, value in row.terms:
            entries[i].append((name, value))
    lines = [f"NAME          {re.sub(r'[^A-Za-z0-9_.-]', '_', problem.name)[:60]}"]
    lines += ["OBJSENSE", "    MAX"] if problem.sense == "max" else []
    lines += ["ROWS", " N  obj"]
    lines += [f" { {'<=': 'L', '>=': 'G', '=': 'E'}[row.relation] }  {n}" for n, row in named_rows]
    lines.append("COLUMNS")
    whole = set(problem.integers)
    for is_whole, columns in groupby(range(problem.n), whole.__contains__):
        lines += [_MARKER.format("INTORG")] if is_whole else []
        for i in columns:
            lines += [line("", file.columns[i], row, file.number(v)) for row, v in entries[i]]
            lines += [] if entries[i] else [line("", file.columns[i], "obj", "0")]
        lines += [_MARKER.format("INTEND")] if is_whole else []
    lines.append("RHS")
    sides = [("obj", -problem.constant), *((name, row.rhs) for name, row in named_rows)]
    lines += [line("", "RHS", name, file.number(value)) for name, value in sides if value]
    lines.append("BOUNDS")
    for i, column in enumerate(file.columns):
        lower, upper = file.lower.get(i), file.upper.get(i)
        if lower is None:
            lines.append(line("FR" if upper is None else "MI", "BND", column))
        elif lower or lower == upper:
            lines.append(line("FX" if lower == upper else "LO", "BND", column, file.number(lower)))
        if upper is not None and upper != lower:
            lines.append(line("UP", "BND", column, file.number(upper)))
        elif upper is None and lower is not None and i in whole:  # or some solvers make it binary
            lines.append(line("PL", "BND", column))
    return file.written("*", [*lines, "ENDATA"])


def write_lp(problem: Problem) -> Written:
    """Writes CPLEX LP format."""
    file = _File(problem, "An LP file")
    if problem.constant:
        file.notes.append("GLPK reads no constant in the objective. For it, delete that term.")
    if not problem.constraints:
        file.notes.append("GLPK reads no LP file without a constraint.")

    def signed(value: Number) -> str:
        return f"- {file.number(-value)}" if value < 0 else f"+ {file.number(value)}"

    def terms(pairs: Iterable[tuple[int, Number]]) -> list[str]:
        return [f"{signed(value)} {file.columns[i]}" for i, value in pairs]

    # Every variable is in the objective, even with cost 0, since that fixes their order.
    costs = terms(enumerate(problem.objective))
    costs += [signed(problem.constant)] if problem.constant else []
    lines = ["Maximize" if problem.sense == "max" else "Minimize", *_wrapped("obj", costs)]
    lines.append("Subject To")
    for name, row in zip(file.row_names, file.rows, strict=True):
        left = terms(row.terms) or [f"0 {file.columns[0]}"]
        lines += _wrapped(name, [*left, f"{row.relation} {file.number(row.rhs)}"])
    lines.append("Bounds")
    for i, column in enumerate(file.columns):
        lower, upper = file.lower.get(i), file.upper.get(i)
        low = "-inf" if lower is None else file.number(lower)
        if upper is None:
            lines.append(f" {column} free" if lower is None else f" {column} >= {low}")
        elif lower == upper:
            lines.append(f" {column} = {low}")
        else:
            lines.append(f" {low} <= {column} <= {file.number(upper)}")
    if problem.integers:
        lines += ["General", *(f" {file.columns[i]}" for i in problem.integers)]
    return file.written("\\", [*lines, "End"])


def _wrapped(name: str, pieces: list[str]) -> Iterator[str]:
    """Yields a row's lines, since some readers stop at 255 characters."""
    line = f" {name}: {pieces[0].removeprefix('+ ')}"
    for piece in pieces[1:]:
        if len(line) + len(piece) > 90:
            yield line
            line = "  "
        line += " " + piece
    yield line
