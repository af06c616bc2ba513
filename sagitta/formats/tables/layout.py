"""Which columns of a table are labels, variables, the relation and the right-hand side."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, replace

from sagitta.formats.draft import Draft
from sagitta.formats.reading import shown
from sagitta.formats.tables import words
from sagitta.formats.tables.grid import Cell, Row
from sagitta.formats.tables.values import name_in
from sagitta.model.errors import InputError

EXAMPLE = "Lay it out as “,x,y,,”, then “max,3,2,,”, then rows like “wood,1,2,<=,40”."


@dataclass(frozen=True)
class Layout:
    header: Row
    labels: list[int]
    variables: dict[int, str]
    relation: int
    rhs: int


def is_number(cell: Cell) -> bool:
    return cell.is_number or bool(words.NUMBER.fullmatch(cell.text))


def relation_column(row: Row) -> int | None:
    """Where the row has its relation. A letter such as L or E counts only beside a number."""
    for k, cell in reversed(row.items()):
        if words.relation_in(cell.text):
            beside = [row[j] for j in (k - 1, k + 1) if j in row]
            if not cell.text.isalpha() or (k > min(row) and any(map(is_number, beside))):
                return k
    return None


def upright(rows: list[Row]) -> list[Row]:
    """The table with a constraint a row, and each relation in a cell of its own."""
    rows = [_with_relation_apart(row) for row in rows]
    counts = [
        sum(not cell.text.isalpha() and bool(words.relation_in(cell.text)) for cell in row.values())
        for row in rows
    ]
    if max(counts, default=0) < 2 or sum(map(bool, counts)) > 1:
        return _in_usual_order(rows)
    columns: dict[int, Row] = {}
    for i, row in enumerate(rows):
        for k, cell in row.items():
            columns.setdefault(k, {})[i] = cell
    return [columns[k] for k in sorted(columns)]


def _in_usual_order(rows: list[Row]) -> list[Row]:
    """Where a header says which column is the RHS, the others may come in any order."""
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
    return words.folded(cell.text) in ("rhs", "right hand side", "lado derecho")


def _with_relation_apart(row: Row) -> Row:
    k = max(row)
    match = words.RELATION_AND_NUMBER.fullmatch(row[k].text)
    if not match or sum(bool(words.RELATION_AND_NUMBER.match(c.text)) for c in row.values()) > 1:
        return row
    if not any(map(is_number, row.values())):
        return row
    return row | {k: replace(row[k], text=match[1].strip()), k + 1: replace(row[k], text=match[2])}


def layout_of(rows: list[Row], draft: Draft) -> Layout:
    constraints = [row for row in rows if relation_column(row) is not None]
    relation = _relation(rows, constraints)
    header = _header(rows, relation)
    columns: dict[int, list[Cell]] = {}
    for row in constraints:
        for k, cell in row.items():
            columns.setdefault(k, []).append(cell)
    rhs = _right_side(header, columns, relation)
    goals = [row for row in rows if row is not header and _goal_column(row) is not None]
    with_costs = {k for row in goals for k, cell in row.items() if is_number(cell)}
    candidates = sorted(k for k in {*header, *columns, *with_costs} if k < min(relation, rhs))
    labels = [k for k in header if k > rhs and words.NAME.fullmatch(words.folded(header[k].text))]
    variables: dict[int, str] = {}
    for k in candidates:
        cells, title = columns.get(k, []), header.get(k)
        is_text = bool(cells) and k not in with_costs and not any(map(is_number, cells))
        is_titled_label = bool(header) and (not title or _is_titled(title, words.LABELS))
        holds_goal = any(_goal_column(row) == k for row in goals)
        is_index = is_titled_label and (k not in with_costs or _counts_up(k, rows))
        if not variables and (holds_goal or is_text or is_index):
            labels.append(k)
        elif variables and k == candidates[-1] and _is_total(k, rows, header, cells):
            where = shown(title.text) if title else "before the relations"
            draft.note(f"The column {where} is taken to hold totals, and is left out.")
        elif is_text and is_titled_label:
            continue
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
    return Layout(header, labels, variables, relation, rhs)


def _relation(rows: list[Row], constraints: list[Row]) -> int:
    places = [k for row in constraints if (k := relation_column(row)) is not None]
    titled = [k for row in rows[:9] for k, cell in row.items() if cell.text.lower() == "relation"]
    if not places and not titled:
        raise InputError("the table has no column of relations (<=, >=, =)", hint=EXAMPLE)
    relation = Counter(places or titled).most_common(1)[0][0]
    for row, k in zip(constraints, places, strict=True):
        if k != relation:
            raise row[k].error(
                "this relation is not in the same column as the others",
                "Give every row one cell a variable, and quote numbers with a decimal comma.",
            )
    return relation


def _header(rows: list[Row], relation: int) -> Row:
    """The fullest row of names above the first row of numbers; of equals, the last."""
    header: Row = {}
    most = 0
    for row in rows:
        inside = [cell for k, cell in row.items() if k < relation]
        has_numbers = any(map(is_number, inside[1:] or inside))
        if relation_column(row) is not None or (has_numbers and header):
            break
        is_title = len(row) == 1 and (min(row) == min(rows[-1]) or " " in row[min(row)].text)
        is_setting = len(row) == 2 and inside[:1] and inside[0].text.endswith(":")
        width = sum(k < relation and k != min(rows[-1]) for k in row)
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


def _counts_up(k: int, rows: list[Row]) -> bool:
    texts = [row[k].text for row in rows if k in row and is_number(row[k])]
    return any(texts == [str(first + i) for i in range(len(texts))] for first in (0, 1))


def _is_titled(cell: Cell, pattern: re.Pattern[str]) -> bool:
    word = words.folded(cell.text)
    return bool(pattern.fullmatch(word)) if word else cell.text == "#"


def _goal_column(row: Row) -> int | None:
    """Where a row of numbers that is no constraint says max, min, profit or the like."""
    if relation_column(row) is not None or not any(map(is_number, row.values())):
        return None
    for k, cell in row.items():
        word = "" if is_number(cell) else words.folded(cell.text)
        if words.GOAL.search(word) or words.OBJECTIVE.search(word):
            return k
    return None


def _is_total(k: int, rows: list[Row], header: Row, cells: list[Cell]) -> bool:
    """Whether a column holds the values of the left sides, as for Excel's Solver."""
    if cells and all("SUMPRODUCT" in cell.formula.upper() for cell in cells):
        return True
    if any(
        k in row and not is_number(row[k]) and _is_titled(row[k], words.LEFT_SIDE) for row in rows
    ):
        return True
    has_solution = any(
        _is_titled(row[min(row)], words.SOLUTION) and any(map(is_number, row.values()))
        for row in rows
    )
    is_computed = has_solution or all(cell.formula or cell.text == "0" for cell in cells)
    return bool(header) and k not in header and is_computed


def _right_side(header: Row, columns: dict[int, list[Cell]], relation: int) -> int:
    after = sorted(k for k, cells in columns.items() if k > relation and any(map(is_number, cells)))
    named = [
        k for k in after if k in header and words.RIGHT_SIDE.fullmatch(words.folded(header[k].text))
    ]
    if after:
        return (named or after)[0]
    before = max((k for k in columns if k < relation), default=0)
    if before in header and words.RIGHT_SIDE.fullmatch(words.folded(header[before].text)):
        return before
    return relation + 1
