"""The sensitivity report and the basic solutions as CSV."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from math import inf

from sagitta.engine.corners import basic_solutions
from sagitta.engine.run import Run
from sagitta.engine.sensitivity import Range, Ranges, Side, slacks, two_sided_bounds
from sagitta.export.data import as_decimal
from sagitta.formats import Written
from sagitta.formats.cells import for_excel, inert
from sagitta.model.errors import InputError
from sagitta.model.numbers import Number
from sagitta.model.problem import Problem
from sagitta.model.slacks import main_rows

_ALLOWED = ("allowable increase", "allowable decrease")
_ENDLESS = "1E+30"  # as Excel's own report has it


def ranges_of(run: Run) -> Ranges:
    """Raises InputError where there is no report."""
    run.problem.require_continuous("a sensitivity report")
    if run.status != "optimal":
        raise InputError(
            f"a sensitivity report needs an optimum, and this run's status is {run.status}"
        )
    if not run.has_prices:
        raise InputError(
            f"the {run.settings.method.name} method gives no prices", hint="Use another method."
        )
    if run.sensitivity_ranges is None:
        raise InputError("this problem is too large for a sensitivity report", code="limit")
    return run.sensitivity_ranges


def report_csv(run: Run) -> Written:
    """Writes the sensitivity report as CSV."""
    found = ranges_of(run)
    rows = [*_variables(run, found), (), *_constraints(run, found)]
    return _written(rows, () if found.is_whole else ("The ranges are those of one optimal basis.",))


def _variables(run: Run, found: Ranges) -> Iterator[Sequence[object]]:
    """Yields the report's rows for the variables."""
    assert run.reduced_costs is not None
    bounds = two_sided_bounds(run.problem, found)
    head = ("variable", "name", "final value", "reduced cost", "objective coefficient", *_ALLOWED)
    yield (*head, "reduced cost going up", "reduced cost going down")
    for i, (name, reduced) in enumerate(run.reduced_costs.items()):
        each = found.costs[i]
        both = _slopes(bounds[i], found) if i in bounds else [_cell(reduced)] * 2
        yield (i + 1, inert(name), *map(_cell, (each.rate, reduced, *_limits(each))), *both)


def _constraints(run: Run, found: Ranges) -> Iterator[Sequence[object]]:
    """Yields the report's rows for the constraints, with a range for each one-sided price."""
    listed, slack = main_rows(run.problem), slacks(run)
    two_sided = found.is_whole and any(found.right_sides[j].is_breakpoint for j in listed)
    head = ["constraint", "name", "final value", "shadow price", "right-hand side", *_ALLOWED]
    head += ["slack", "price going up", "price going down"]
    if two_sided:
        head += ["increase at price going up", "decrease at price going down"]
    yield head
    for j in listed:
        row, each = run.problem.constraints[j], found.right_sides[j]
        numbers = (each.now + row.sign * slack[j], each.rate, *_limits(each), slack[j])
        cells = [*map(_cell, numbers), *_slopes((each.up, each.down), found)]
        if two_sided:
            cells += [_cell(each.up.room), _cell(each.down.room)]
        yield (j + 1, inert(row.name), *cells)


def corners_csv(problem: Problem) -> Written:
    """Writes the basic solutions as CSV."""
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
    """Gives a number's value, and its allowable increase and decrease."""
    return each.now, each.increase, each.decrease


def _slopes(sides: Iterable[Side], found: Ranges) -> list[str]:
    """Writes the prices on each side of a degenerate optimum."""
    missing = "infeasible" if found.is_whole else ""
    return [missing if side.slope is None else _cell(side.slope) for side in sides]


def _cell(value: Number) -> str:
    """Writes a number, or infinity, for a cell."""
    return _ENDLESS if value == inf else as_decimal(value)


def _written(rows: Iterable[Sequence[object]], notes: tuple[str, ...]) -> Written:
    """Writes rows as a CSV file."""
    out = io.StringIO()
    csv.writer(out).writerows(rows)
    return Written(for_excel(out.getvalue()), notes)
