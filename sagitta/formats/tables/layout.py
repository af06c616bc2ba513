"""Which columns of a table are labels, variables, the relation and the right-hand side."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from math import isclose

import numpy as np

from sagitta.formats.draft import ProblemDraft
from sagitta.formats.numbers import read_number
from sagitta.formats.reading import shown
from sagitta.formats.tables import words
from sagitta.formats.tables.grid import Cell, CellRow
from sagitta.formats.tables.values import name_in
from sagitta.model.errors import InputError

EXAMPLE = "Lay it out as “,x,y,,”, then “max,3,2,,”, then rows like “wood,1,2,<=,40”."
_ROWS_TO_ADD_UP = 100


@dataclass(frozen=True)
class TableLayout:
    """Which columns of a table hold its labels, variables, relations and right-hand sides."""

    header: CellRow
    labels: list[int]
    variables: dict[int, str]
    relation: int
    rhs: int
    # As on a Solver sheet: the column of the left sides' values, and the row of the variables'.
    totals: int
    values: CellRow | None
    remarks: set[int]


def is_number(cell: Cell) -> bool:
    """Tells whether a cell holds a number."""
    return cell.is_number or bool(words.NUMBER.fullmatch(cell.text))


def relation_column(row: CellRow) -> int | None:
    """Finds a row's relation. A letter such as L or E counts only beside a number."""
    for k, cell in reversed(row.items()):
        if words.relation_in(cell.text):
            beside = [row[j] for j in (k - 1, k + 1) if j in row]
            if not cell.text.isalpha() or (k > min(row) and any(map(is_number, beside))):
                return k
    return None


def upright(rows: list[CellRow]) -> list[CellRow]:
    """Turns a table to have a constraint a row, with each relation in a cell of its own."""
    rows = [_with_relation_apart(row) for row in rows]
    counts = [
        sum(not cell.text.isalpha() and bool(words.relation_in(cell.text)) for cell in row.values())
        for row in rows
    ]
    if max(counts, default=0) < 2 or sum(map(bool, counts)) > 1:
        return _in_usual_order(rows)
    columns: dict[int, CellRow] = {}
    remarks = []  # a title or a footnote is no column
    for i, row in enumerate(rows):
        if len(row) == 1 and " " in (cell := row[min(row)]).text and not is_number(cell):
            remarks.append({0: cell})
            continue
        for k, cell in row.items():
            columns.setdefault(k, {})[i - len(remarks)] = cell
    return [*(columns[k] for k in sorted(columns)), *remarks]


def _in_usual_order(rows: list[CellRow]) -> list[CellRow]:
    """Moves the relation and the RHS to the right, where a header says which is the RHS."""
    constraint = next((row for row in rows if relation_column(row) is not None), {})
    relation = relation_column(constraint)
    header = next((row for row in rows[:20] if any(map(_is_rhs_title, row.values()))), None)
    if relation is None or header is None:
        return rows
    rhs = next(k for k, cell in header.items() if _is_rhs_title(cell))
    goals = [row for row in rows if _goal_column(row) is not None]
    costs = {k for row in goals for k, cell in row.items() if is_number(cell)} & set(header)
    labels = {k for row in goals if (k := _goal_column(row)) is not None} - {relation, rhs}

    def rank(k: int) -> int:
        if k in (relation, rhs):
            return 2 if k == relation else 3
        return 0 if k in labels else 1 if k in costs or k < max(relation, rhs) else 4

    columns = sorted({k for row in rows for k in row})
    moved = dict(zip(sorted(columns, key=rank), columns, strict=True))
    if all(old == new for old, new in moved.items()):
        return rows
    return [dict(sorted((moved[k], cell) for k, cell in row.items())) for row in rows]


def _is_rhs_title(cell: Cell) -> bool:
    """Tells whether a cell is the heading of the right-hand sides."""
    return words.folded(cell.text) in ("rhs", "right hand side", "lado derecho")


def _with_relation_apart(row: CellRow) -> CellRow:
    """Splits a last cell such as “<= 4” into two."""
    k = max(row)
    match = words.RELATION_AND_NUMBER.fullmatch(row[k].text)
    if not match or sum(bool(words.RELATION_AND_NUMBER.match(c.text)) for c in row.values()) > 1:
        return row
    if not any(map(is_number, row.values())):
        return row
    return row | {k: replace(row[k], text=match[1].strip()), k + 1: replace(row[k], text=match[2])}


def layout_of(rows: list[CellRow], draft: ProblemDraft) -> TableLayout:
    """Finds what each of a table's columns holds."""
    constraints = [row for row in rows if relation_column(row) is not None]
    relation = _relation(rows, constraints)
    header = _header(rows, relation)
    columns: dict[int, list[Cell]] = {}
    for row in constraints:
        for k, cell in row.items():
            columns.setdefault(k, []).append(cell)
    goals = [row for row in rows if row is not header and _goal_column(row) is not None]
    goal_columns = set(map(_goal_column, goals))
    with_costs = {k for row in goals for k, cell in row.items() if is_number(cell)}
    rhs = _right_side(header, columns, relation, with_costs)
    if rhs < relation and rhs not in header:
        draft.note("The last number before each relation is taken as its right-hand side.")
    candidates = sorted(k for k in {*header, *columns, *with_costs} if k < min(relation, rhs))
    slacks = {k for k in candidates[1:] if _is_slack(k, rows, header)}
    candidates = [k for k in candidates if k not in slacks]
    for k in sorted(slacks):
        draft.note(f"The column {shown(header[k].text)} is taken to hold results, and is left out.")
    labels = [k for k in header if k > rhs and words.NAME.fullmatch(words.folded(header[k].text))]
    values = _row_of_values(rows, constraints, candidates, goals)
    totals, remarks = -1, set()
    variables: dict[int, str] = {}
    for k in candidates:
        cells, title = columns.get(k, []), header.get(k)
        is_text = bool(cells) and k not in with_costs and not any(map(is_number, cells))
        is_titled_label = bool(header) and (not title or _is_titled(title, words.LABELS))
        is_index = (
            is_titled_label and not variables and (k not in with_costs or _counts_up(k, rows))
        )
        if not variables and (k in goal_columns or is_text or is_index):
            labels.append(k)
        elif (title and words.folded(title.text) in ("lhs", "left hand side")) or (
            variables and k == candidates[-1] and (values or _is_total(k, rows, header, cells))
        ):
            totals = k
            where = shown(title.text) if title else "before the relations"
            draft.note(f"The column {where} is taken to hold totals, and is left out.")
        elif is_text and is_titled_label:
            remarks.add(k)
        elif header and not title:
            cell = cells[0] if cells else next(row[k] for row in goals if k in row)
            raise cell.error("this column has no variable's name", "Name it in the header row.")
        elif title and name_in(title) in draft.variables:
            raise title.error(f"two columns are named {shown(title.text)}", "Rename one.")
        else:
            variables[k] = name_in(title) if title else f"x{len(variables) + 1}"
            draft.mention([variables[k]])
    if not variables:
        raise InputError("the table has no coefficients before its relations", hint=EXAMPLE)
    if not header:
        draft.note("The table has no header row, so its variables are named x1, x2, ….")
    for k in with_costs.intersection(header, columns):
        if k > min(relation, rhs) and k != rhs:
            raise header[k].error("this column of costs comes after the relations", EXAMPLE)
    if any(k > rhs and any(map(is_number, cells)) for k, cells in columns.items()):
        draft.note("The numbers to the right of the right-hand sides are left out.")
    for k in {*header, *columns}.difference(labels):
        if k > max(relation, rhs) and not any(map(is_number, columns.get(k, []))):
            remarks |= {k} if k in columns or _is_titled(header[k], words.LABELS) else set()
    if remarks:
        draft.note("A column of remarks is passed over.")
    return TableLayout(header, labels, variables, relation, rhs, totals, values, remarks | slacks)


def _row_of_values(
    rows: list[CellRow], constraints: list[CellRow], columns: list[int], goals: list[CellRow]
) -> CellRow | None:
    """Finds the row whose numbers, times each constraint's coefficients, give the last column."""
    others = (row for row in rows if relation_column(row) is None and columns)
    numbered = [row for row in others if any(map(is_number, row.values()))]
    if not constraints or not 2 <= len(numbered) <= 9:
        return None
    *factors, last = columns
    for row in numbered:
        labels = [cell for cell in row.values() if not is_number(cell)]
        is_bound = any(_is_titled(c, p) for c in labels for p in (words.LOWER, words.UPPER))
        if last in row or is_bound or any(row is goal for goal in goals):
            continue
        pairs = (
            (sum(_roughly(row, k) * _roughly(each, k) for k in factors), _roughly(each, last))
            for each in constraints
        )
        # Before Solver has run, the values and the totals are all 0.
        is_blank = not any(_roughly(row, k) for k in factors)
        is_telling = is_blank or (constraints[1:] and any(_roughly(c, last) for c in constraints))
        if is_telling and all(isclose(*pair, rel_tol=0.005) for pair in pairs):
            return row
    return None


def is_objectives_value(row: CellRow, rows: list[CellRow], layout: TableLayout) -> bool:
    """Tells whether the row's one number is another row's costs times the variables' values."""
    own = [k for k, cell in row.items() if is_number(cell)]
    if layout.values is None or len(own) != 1:
        return False
    others = (other for other in rows if other is not row and relation_column(other) is None)
    totals = (
        sum(_roughly(other, k) * _roughly(layout.values, k) for k in layout.variables)
        for other in others
    )
    return any(isclose(total, _roughly(row, own[0]), rel_tol=0.005) for total in totals)


def _roughly(row: CellRow, k: int) -> float:
    """Reads a cell as a float, or as 0 if it is none."""
    try:
        return float(read_number(row[k].text, decimal_mark=".")) if k in row else 0
    except InputError:
        return 0


def _relation(rows: list[CellRow], constraints: list[CellRow]) -> int:
    """Finds the column of relations."""
    places = [k for row in constraints if (k := relation_column(row)) is not None]
    titled = [k for row in rows[:9] for k, cell in row.items() if cell.text.lower() == "relation"]
    if not places and not titled:
        raise InputError("the table has no column of relations (<=, >=, =)", hint=EXAMPLE)
    relation = Counter(places or titled).most_common(1)[0][0]
    for row, k in zip(constraints, places, strict=True):
        if k != relation and sum(bool(words.relation_in(c.text)) for c in row.values()) > 1:
            raise row[k].error(
                "a row of relations under a block of cells cannot be read without its formulas",
                "Bring the workbook as .xlsx.",
            )
        if k != relation:
            raise row[k].error(
                "this relation is not in the same column as the others",
                "Give every row one cell a variable, and quote numbers with a decimal comma.",
            )
    return relation


def _header(rows: list[CellRow], relation: int) -> CellRow:
    """Finds the header: the fullest row of names above the first row of numbers."""
    header: CellRow = {}
    most, first_column = 0, min(rows[-1])
    for row in rows:
        inside = [cell for k, cell in row.items() if k < relation]
        has_numbers = any(map(is_number, inside[1:] or inside))
        if relation_column(row) is not None or (has_numbers and header):
            break
        is_title = len(row) == 1 and (min(row) == first_column or " " in row[min(row)].text)
        is_setting = len(row) == 2 and inside[:1] and inside[0].text.endswith(":")
        width = sum(k < relation and k != first_column for k in row)
        is_goal = len(row) < 3 and any(words.GOAL.search(words.folded(c.text)) for c in inside)
        # A later header with the same names may not silently move them.
        is_again = {c.text for c in inside[-2:]} <= {c.text for c in header.values()}
        if (
            inside
            and width >= most
            and not is_again
            and not (has_numbers or is_title or is_setting or is_goal)
        ):
            header, most = row, width
    return header


def _counts_up(k: int, rows: list[CellRow]) -> bool:
    """Tells whether a column only numbers the rows."""
    texts = [row[k].text for row in rows if k in row and is_number(row[k])]
    return any(texts == [str(first + i) for i in range(len(texts))] for first in (0, 1))


def _is_titled(cell: Cell, pattern: re.Pattern[str]) -> bool:
    """Tells whether a heading fits a pattern."""
    word = words.folded(cell.text)
    return bool(pattern.fullmatch(word)) if word else cell.text == "#"


def _goal_column(row: CellRow) -> int | None:
    """Finds where a row of numbers that is no constraint says max, min, profit or the like."""
    if relation_column(row) is not None or not any(map(is_number, row.values())):
        return None
    for k, cell in row.items():
        word = "" if is_number(cell) else words.folded(cell.text)
        if words.GOAL.search(word) or words.OBJECTIVE.search(word):
            return k
    return None


def _is_total(k: int, rows: list[CellRow], header: CellRow, cells: list[Cell]) -> bool:
    """Tells whether a column holds the values of the left sides, as for Excel's Solver."""
    if cells and all("SUMPRODUCT" in cell.formula.upper() for cell in cells):
        return True
    is_titled = any(
        k in row and not is_number(row[k]) and _is_titled(row[k], words.LEFT_SIDE) for row in rows
    )
    if is_titled and not _is_bounded(k, rows) and (not _has_a_cost(k, rows) or _adds_up(k, rows)):
        return True
    solutions = [
        row
        for row in rows
        if _is_titled(row[min(row)], words.SOLUTION) and any(map(is_number, row.values()))
        if relation_column(row) is None and _goal_column(row) is None
    ]
    if k in header:
        return bool(solutions) and all(k not in row for row in solutions)
    is_computed = bool(solutions) or all(cell.formula or cell.text == "0" for cell in cells)
    return bool(header) and is_computed


def _is_slack(k: int, rows: list[CellRow], header: CellRow) -> bool:
    """Tells whether a column says what each constraint has to spare, and is no slack variable."""
    if k not in header or not _is_titled(header[k], words.SLACK) or _is_bounded(k, rows):
        return False
    typed = (row for row in rows if k in row and is_number(row[k]) and not row[k].formula)
    return not any(
        (j := relation_column(row)) is None  # it has a cost, or a value
        or (words.relation_in(row[j].text) == "=" and _roughly(row, k))
        for row in typed
    )


def _is_bounded(k: int, rows: list[CellRow]) -> bool:
    """Tells whether a column has a bound, as a variable called “used” would."""
    return any(
        words.RELATION_AND_NUMBER.fullmatch(row[k].text)
        or any(_is_titled(row[min(row)], each) for each in (words.LOWER, words.UPPER))
        for row in rows
        if k in row and not row[k].formula
    )


def _has_a_cost(k: int, rows: list[CellRow]) -> bool:
    """Tells whether a column has a typed cost, and is not all 0."""
    own = [row for row in rows if k in row and not row[k].formula]
    has_cost = any(is_number(row[k]) and _goal_column(row) is not None for row in own)
    return has_cost and any(_roughly(row, k) for row in own)


def _adds_up(k: int, rows: list[CellRow]) -> bool:
    """Tells whether a column is what the ones before it come to, at some values of theirs."""
    sums = [row for row in rows if (relation_column(row), _goal_column(row)) != (None, None)]
    table = np.array([[_roughly(row, j) for j in range(k + 1)] for row in sums[:_ROWS_TO_ADD_UP]])
    values = np.linalg.lstsq(table[:, :-1], table[:, -1])[0]
    return bool(np.allclose(table[:, :-1] @ values, table[:, -1], rtol=0.005))


def _right_side(
    header: CellRow, columns: dict[int, list[Cell]], relation: int, costs: set[int]
) -> int:
    """Finds the column of right-hand sides."""
    after = sorted(k for k, cells in columns.items() if k > relation and any(map(is_number, cells)))
    named = [
        k for k in after if k in header and words.RIGHT_SIDE.fullmatch(words.folded(header[k].text))
    ]
    if after:
        return (named or after)[0]
    before = max((k for k in columns if k < relation), default=0)
    if before in header and words.RIGHT_SIDE.fullmatch(words.folded(header[before].text)):
        return before
    if costs and max(costs) < before and relation + 1 not in columns:
        return before
    return relation + 1
