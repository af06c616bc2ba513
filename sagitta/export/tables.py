"""The sensitivity report and the basic solutions as CSV."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Sequence
from math import inf

from sagitta.engine.corners import basic_solutions
from sagitta.engine.run import Run
from sagitta.engine.sensitivity import Range, Ranges, slacks, two_sided_bounds
from sagitta.export.data import as_decimal
from sagitta.formats import Written
from sagitta.formats.cells import for_excel, inert
from sagitta.model.errors import InputError
from sagitta.model.problem import Number, Problem
from sagitta.model.slacks import main_rows

_ALLOWED = ("allowable increase", "allowable decrease")
_ENDLESS = "1E+30"  # as Excel's own report has it


def ranges_of(run: Run) -> Ranges:
    """Raises InputError where there is no report."""
    if run.status != "optimal":
        raise InputError(
            f"a sensitivity report needs an optimum, and this run's status is {run.status}"
        )
    if run.sensitivity_ranges is None:
        raise InputError("this problem is too large for a sensitivity report", code="limit")
    return run.sensitivity_ranges


def report_csv(run: Run) -> Written:
    found, problem, slack = ranges_of(run), run.problem, slacks(run)
    assert run.x is not None and run.reduced_costs is not None and run.shadow_prices is not None
    sides, bounds = (
        ("reduced cost going up", "reduced cost going down"),
        two_sided_bounds(problem, found),
    )
    rows: list[Sequence[object]] = [
        (
            "variable",
            "name",
            "final value",
            "reduced cost",
            "objective coefficient",
            *_ALLOWED,
            *sides,
        )
    ]
    for i, (name, each) in enumerate(zip(problem.variables, found.costs, strict=True)):
        reduced = run.reduced_costs[name]
        both = (bounds[i].up.slope, bounds[i].down.slope) if i in bounds else (reduced, reduced)
        rows.append(
            (i + 1, inert(name), *map(_cell, (run.x[name], reduced, *_limits(each), *both)))
        )
    rows += [
        (),
        (
            "constraint",
            "name",
            "final value",
            "shadow price",
            "right-hand side",
            *_ALLOWED,
            "slack",
            "price going up",
            "price going down",
        ),
    ]
    for j in main_rows(problem):
        row, each = problem.constraints[j], found.right_sides[j]
        numbers = (each.now + row.sign * slack[j], run.shadow_prices[j], *_limits(each), slack[j])
        rows.append(
            (j + 1, inert(row.name), *map(_cell, (*numbers, each.up.slope, each.down.slope)))
        )
    return _written(rows, () if found.is_whole else ("The ranges are those of one optimal basis.",))


def corners_csv(problem: Problem) -> Written:
    rows: list[Sequence[object]] = [
        (*map(inert, problem.variables), "tight", "feasible", "objective")
    ]
    for each in basic_solutions(problem):
        tight = " & ".join(str(j + 1) for j in each.tight)
        rows.append(
            (*map(_cell, each.x), tight, "yes" if each.feasible else "no", _cell(each.objective))
        )
    return _written(rows, ())


def _limits(each: Range) -> tuple[Number, ...]:
    return each.now, each.up.room, each.down.room


def _cell(value: Number | None) -> str:
    return "infeasible" if value is None else _ENDLESS if value == inf else as_decimal(value)


def _written(rows: Iterable[Sequence[object]], notes: tuple[str, ...]) -> Written:
    out = io.StringIO()
    csv.writer(out).writerows(rows)
    return Written(for_excel(out.getvalue()), notes)
