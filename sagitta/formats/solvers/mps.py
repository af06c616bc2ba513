"""MPS, fixed and free."""

import re
from collections.abc import Callable
from fractions import Fraction

from sagitta.formats.draft import INFINITY, ProblemDraft, past_limit
from sagitta.formats.linear import ZERO
from sagitta.formats.numbers import bounded
from sagitta.formats.reading import LINE_BREAK, listed, shown
from sagitta.formats.solvers.remarks import CONSTANT_SIGN, Remarks
from sagitta.model import limits
from sagitta.model.errors import InputError
from sagitta.model.problem import Relation

_RELATIONS: dict[str, Relation] = {"L": "<=", "G": ">=", "E": "="}
_BOUNDS: dict[str, Relation] = {"UP": "<=", "UI": "<=", "LO": ">=", "LI": ">=", "FX": "="}
_BOUNDS_WITHOUT_VALUE = ("FR", "MI", "PL", "BV")
_FIXED_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
_FIXED_GAPS = (0, 3, 12, 13, 22, 23, 36, 37, 38, 47, 48)
_NOT_LINEAR = ("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "INDICATORS")
_WITH_ARGUMENT = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME", *_NOT_LINEAR)


def read_mps(text: str) -> ProblemDraft:
    """Reads MPS. Fields are split at blanks, or failing that by column, as in fixed MPS."""
    lines, remarks = LINE_BREAK.split(text), Remarks(text)
    try:
        return _Reader(remarks).read(lines, str.split)
    except InputError as free_error:
        line = lines[(free_error.line or 1) - 1]
        if free_error.code == "limit" or _fixed_fields(line) == line.split():
            raise
        try:
            return _Reader(remarks).read(lines, _fixed_fields)
        except InputError as fixed_error:
            raise max(free_error, fixed_error, key=lambda error: error.line or 0) from None


def _fixed_fields(line: str) -> list[str]:
    """Splits a line at fixed MPS's columns."""
    if any(line[i : i + 1].strip() for i in _FIXED_GAPS):
        return line.split()
    return [field for first, last in _FIXED_FIELDS if (field := line[first:last].strip())]


class _FieldError(InputError):
    """An error in one field of a line."""

    def __init__(self, cause: str, field: str, hint: str, code: str = "") -> None:
        super().__init__(cause, hint=hint, code=code)
        self.field = field


class _Reader:
    """The reader of one MPS file."""

    def __init__(self, remarks: Remarks) -> None:
        self.remarks = remarks
        self.draft = ProblemDraft("mps", nonnegative=True)
        self.kinds: dict[str, str] = {}
        self.terms: dict[str, dict[str, Fraction]] = {}
        self.values: dict[str, dict[str, Fraction]] = {"RHS": {}, "RANGES": {}}
        self.first_sets: dict[str, str] = {}
        self.objective = ""
        self.writer = ""  # where its comments name one that has its own sign for the constant
        self.in_integers = False
        self.section = ""
        self.line_number = 0

    def read(self, lines: list[str], split: Callable[[str], list[str]]) -> ProblemDraft:
        """Reads each line into its section, and gives the draft."""
        sections: dict[str, Callable[[list[str]], None]] = {
            "NAME": self._name,
            "OBJSENSE": self._sense,
            "OBJSENS": self._sense,
            "OBJNAME": self._objective_name,
            "ROWS": self._row,
            "COLUMNS": self._column,
            "RHS": self._row_values,
            "RANGES": self._row_values,
            "BOUNDS": self._bound,
        }
        for self.line_number, line in enumerate(lines, 1):
            fields = split(line)
            if not fields or (fields[0][0] == "*" and (line[0] == "*" or not self.kinds)):
                self._comment(line)
                continue
            if self.section == "COLUMNS" and self._continues_column(line, fields):
                fields = [next(reversed(self.draft.variables)), *fields]
            word = fields[0].upper()
            is_header = len(fields) == 1 or (
                word in _WITH_ARGUMENT and (not self.kinds or (line[0] > " " and len(fields) < 3))
            )
            try:
                if word == "ENDATA" and is_header:
                    return self._finish()
                if is_header and word in _NOT_LINEAR:
                    raise InputError(
                        f"not linear: a {word} section",
                        hint="Remove the section.",
                        code="not-linear",
                    )
                if is_header and word in sections:
                    self.section, fields = word, fields[1:]
                elif not self.section or (
                    len(fields) == 1 and self.kinds and "OBJ" not in self.section
                ):
                    raise InputError(
                        f"{shown(fields[0])} is not a section of an MPS file",
                        hint="Use NAME, ROWS, COLUMNS, RHS, RANGES, BOUNDS and ENDATA.",
                    )
                if fields:
                    sections[self.section](fields)
            except InputError as error:
                field = error.field if isinstance(error, _FieldError) else line.strip()
                found = re.search(rf"(?<!\S){re.escape(field[:300])}(?!\S)", line)
                column = found.start() + 1 if found else 1
                raise InputError(
                    error.cause,
                    line=self.line_number,
                    column=column,
                    hint=error.hint,
                    code=error.code,
                ) from None
        raise InputError(
            "the file ends without ENDATA, so it may be cut short",
            line=len(lines),
            column=1,
            hint="If it is whole, add a last line ENDATA.",
        )

    def _continues_column(self, line: str, fields: list[str]) -> bool:
        """Tells whether a line's blank name stands for the column above, as in fixed MPS."""
        is_blank = line[:14].isspace() and len(self._without_comment(["", *fields])) in (3, 5)
        return is_blank and bool(self.draft.variables) and fields[0] in self.kinds

    def _comment(self, line: str) -> None:
        """Reads what a comment says of the sense, and of who wrote the file."""
        if line.upper().startswith("*SENSE:MAX"):  # how PuLP marks it
            self.draft.sense = "max"
            self.draft.note("The objective is maximised, as the comment *SENSE says.")
        if line.startswith(("*<meta creator='lp_solve", "* Non-zeros:")):
            self.writer = "lp_solve" if "lp_solve" in line else "GLPK"

    def _name(self, fields: list[str]) -> None:
        """Skips the NAME line, since the file's own name is the problem's."""

    def _sense(self, fields: list[str]) -> None:
        """Reads the OBJSENSE section."""
        word = fields[0].upper()[:3]
        if word not in ("MAX", "MIN"):
            raise _FieldError(f"{shown(fields[0])} is not a sense", fields[0], "Write MAX or MIN.")
        self.draft.sense = "max" if word == "MAX" else "min"

    def _objective_name(self, fields: list[str]) -> None:
        """Reads the OBJNAME section."""
        self.objective = fields[0]

    def _row(self, fields: list[str]) -> None:
        """Reads a line of the ROWS section."""
        kind = fields[0].upper()
        if len(fields) > 2 and fields[2][0] == "$":
            fields = fields[:2]
        if len(fields) != 2 or kind not in ("N", *_RELATIONS):
            raise InputError("this is not a row", hint="Write N, L, G or E, then the row's name.")
        name = fields[1]
        if name in self.kinds:
            raise _FieldError(f"two rows are named {shown(name)}", name, "Rename one.")
        if len(self.kinds) > limits.CONSTRAINTS:
            raise past_limit(limits.CONSTRAINTS, "constraints")
        self.kinds[name], self.terms[name] = kind, {}
        if kind == "N" and not self.objective:
            self.objective = name

    def _number(self, field: str) -> Fraction:
        """Reads a field as a number."""
        if self.section != "COLUMNS" and field.lower().lstrip("+-") in ("inf", "infinity"):
            return -INFINITY if field[0] == "-" else INFINITY
        try:
            return self.remarks.number(field)
        except InputError as error:
            raise _FieldError(error.cause, field, error.hint, error.code) from None

    def _without_comment(self, fields: list[str]) -> list[str]:
        """Drops a comment that starts with $ from a line's fields."""
        for i in range(2, len(fields)):
            if fields[i][0] == "$" and fields[i] not in self.kinds:
                return fields[:i]
        return fields

    def _pairs(self, fields: list[str]) -> list[tuple[str, Fraction]]:
        """Reads fields as pairs of a row's name and a number."""
        if len(fields) % 2 or not fields:
            raise InputError(
                "a name or a number is missing on this line",
                hint="Write a name, then pairs of a row's name and a number.",
            )
        for row in fields[::2]:
            if row not in self.kinds:
                raise _FieldError(f"there is no row {shown(row)}", row, "Declare it under ROWS.")
        return [(fields[i], self._number(fields[i + 1])) for i in range(0, len(fields), 2)]

    def _column(self, fields: list[str]) -> None:
        """Reads a line of the COLUMNS section."""
        if fields[-1].strip("'\"").upper() in ("INTORG", "INTEND"):
            self.in_integers = "INTORG" in fields[-1].upper()
            return
        name = fields[0]
        if name not in self.draft.variables:
            self.draft.mention([name])
        if self.in_integers:
            self.draft.make_integer(name)
        for row, value in self._pairs(self._without_comment(fields)[1:]):
            if name in self.terms[row]:
                raise _FieldError(
                    f"{listed([name])} has two coefficients in row {shown(row)}", row, "Keep one."
                )
            self.terms[row][name] = value

    def _is_first_set(self, name: str) -> bool:
        """Tells whether a line belongs to its section's first set, which alone is used."""
        first = self.first_sets.setdefault(self.section, name) if name else name
        if name != first:
            self.draft.note(f"Of the {self.section} sets, only the first is used: {shown(first)}.")
        return name == first

    def _row_values(self, fields: list[str]) -> None:
        """Reads a line of the RHS or RANGES section."""
        fields = self._without_comment(fields)
        has_set = len(fields) % 2
        pairs, values = self._pairs(fields[has_set:]), self.values[self.section]
        for row, value in pairs if self._is_first_set(fields[0] if has_set else "") else ():
            if row in values:
                raise _FieldError(f"row {shown(row)} is twice in {self.section}", row, "Keep one.")
            values[row] = value

    def _bound(self, fields: list[str]) -> None:
        """Reads a line of the BOUNDS section."""
        kind, rest, draft = fields[0].upper(), fields[1:], self.draft
        if kind == "SC":
            raise InputError(
                "not linear: a semi-continuous variable", hint="Use UP instead.", code="not-linear"
            )
        if kind not in _BOUNDS and kind not in _BOUNDS_WITHOUT_VALUE:
            raise InputError(
                f"{shown(fields[0])} is not a type of bound", hint="Use UP, LO, FX, FR, MI or PL."
            )
        has_value = kind in _BOUNDS or len(rest) == 3
        has_value = has_value or (
            len(rest) == 2 and rest[1] not in draft.variables and rest[0] in draft.variables
        )
        names = rest[:-1] if has_value else rest
        if len(names) not in (1, 2):
            raise InputError("this is not a bound", hint="Write it like: UP BND X1 4")
        value = self._number(rest[-1]) if has_value else ZERO
        name = names[-1]
        if name not in draft.variables:
            raise _FieldError(f"there is no column {shown(name)}", name, "Add it under COLUMNS.")
        if not self._is_first_set(names[0] if len(names) == 2 else ""):
            return
        if kind in _BOUNDS:
            draft.bound(name, _BOUNDS[kind], value)
        if kind in ("FR", "MI", "BV"):
            draft.lower[name] = None
        if kind in ("FR", "PL", "BV"):
            draft.upper[name] = None
        if kind in ("BV", "LI", "UI"):
            self.draft.make_integer(name, binary=kind == "BV")

    def _finish(self) -> ProblemDraft:
        """Puts the objective and the rows into the draft."""
        draft, rhs = self.draft, self.values["RHS"]
        if self.objective and self.kinds.get(self.objective) != "N":
            raise InputError(f"the objective {shown(self.objective)} is no N row", hint="Add it.")
        if self.objective:
            draft.objective.terms = self.terms[self.objective]
            if constant := rhs.get(self.objective):
                # lp_solve keeps a maximum as the minimum of its negative.
                is_plain = self.writer and (self.writer, draft.sense) != ("lp_solve", "max")
                draft.objective.constant = constant if is_plain else -constant
                own = f"As {self.writer} wrote it, the objective's right-hand side is its constant."
                draft.note(own if is_plain else CONSTANT_SIGN)
        else:
            draft.note("The file has no N row, so the objective is 0.")
        if spare := [r for r, kind in self.kinds.items() if kind == "N" and r != self.objective]:
            draft.note(f"N rows other than the objective are left out: {listed(spare)}.")
        for row, kind in self.kinds.items():
            if kind != "N":
                self._add_row(row, kind, rhs.get(row, ZERO))
        negative = [v for v, top in draft.upper.items() if top and top < 0 and v not in draft.lower]
        if negative:
            draft.lower |= dict.fromkeys(negative)
            draft.note(f"With a negative upper bound, {listed(negative)} has no lower bound of 0.")
        draft.note("This is an MPS file, so every variable is ≥ 0 unless its bounds say otherwise.")
        self.remarks.restore_names(draft)
        return draft

    def _add_row(self, row: str, kind: str, rhs: Fraction) -> None:
        """Adds a row, as two constraints if it has a range."""
        width = self.values["RANGES"].get(row)
        sides: list[tuple[Relation, Fraction]] = [(_RELATIONS[kind], rhs)]
        if width is not None and (kind != "E" or width):
            reach = {"L": -abs(width), "G": abs(width), "E": width}[kind]
            other_end = reach if self.remarks.is_infinite(reach) else bounded(rhs + reach)
            sides = [(">=", min(rhs, other_end)), ("<=", max(rhs, other_end))]
        for relation, value in sides:
            if self.remarks.is_infinite(value):
                self.draft.skip_infinite_row(relation, value)
            else:
                self.draft.add_row(self.terms[row], relation, value, row)
