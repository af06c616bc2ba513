"""A run as data: JSON that reopens it, and CSV with one row a step."""

import csv
import io
import json
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from sagitta import catalogue, formats
from sagitta.engine.moves import Snapshot
from sagitta.engine.run import Run
from sagitta.formats import Written
from sagitta.formats.cells import for_excel, inert
from sagitta.formats.numbers import is_rational, write_decimal
from sagitta.formats.saved import RUN_FORMAT
from sagitta.model import limits
from sagitta.model.numbers import Number, as_fraction
from sagitta.model.problem import Problem
from sagitta.stored import links
from sagitta.stored.links import Link
from sagitta.story.detail import with_detail
from sagitta.story.method import pivots_of, run_name

HEAD = ("step", "kind", "entering", "leaving", "objective", "basis size")
PIVOT_HEAD = ("entering variable", "leaving variable")
# A step in full holds about m + n numbers, and this many are held at a time.
NUMBERS_AT_A_TIME = 2_000_000
MOST_CELLS = limits.TABLE_CELLS


def link_of(runs: Sequence[Run]) -> Link:
    """Gives the link at which the app shows these runs."""
    problem = runs[0].problem
    text = None if catalogue.entry_of(problem) else formats.write_text(problem)
    link = Link(
        problem.name, text, settings=runs[0].settings, view=links.notation_keys(runs[0].notation)
    )
    return replace(link, panes=tuple(run.settings for run in runs)) if runs[1:] else link


def run_json(runs: Sequence[Run], link: Link) -> Written:
    """Writes runs as a saved run, in JSON."""
    problem, notes = runs[0].problem, []
    saved = {"format": RUN_FORMAT} | runs[0].to_dict()
    if runs[1:]:
        saved["others"] = [run.to_dict() for run in runs[1:]]
    if is_rational(problem):
        saved["model"] = formats.problem_to_dict(problem)
    else:
        notes.append('The problem has irrational numbers, so the file has no "model".')
    saved["state"] = links.to_parameters(link)
    lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in saved.items())
    return Written("{\n" + ",\n".join(lines) + "\n}\n", tuple(notes))


def run_csv(runs: Sequence[Run]) -> Written:
    """Writes a row of CSV for each step. A comparison has the run's name in a first column."""
    problem, notes, out = runs[0].problem, [], io.StringIO()
    writer, several = csv.writer(out), len(runs) > 1
    head = [*(["run"] if several else []), *HEAD, *map(inert, problem.variables)]
    names_variables = any(run.settings.method.traits.has_slacks for run in runs)
    head += PIVOT_HEAD if names_variables else ()
    writer.writerow(head)
    most = max(1, MOST_CELLS // (len(head) * len(runs)))
    for run in runs:
        steps = len(run.record.events)
        if steps > most:
            notes.append(f"The table holds the first {most:,} of {steps:,} steps.")
        name = [run_name(run.settings)] if several else []
        pivots = pivots_of(run)
        for event, row in enumerate(_rows(run, min(steps, most)), -1):
            pivot = map(inert, pivots.get(event, ("", "")) if names_variables else ())
            writer.writerow([*name, *row, *pivot])
    if any(run.arithmetic == "exact" for run in runs):
        notes.append(
            "Fractions are written as decimals, which a spreadsheet cannot take for dates."
        )
    return Written(for_excel(out.getvalue()), tuple(notes))


def _rows(run: Run, steps: int) -> Iterator[list[object]]:
    """Yields a run's CSV rows, replaying a stretch of it at a time."""
    problem = run.problem
    stride = max(1, NUMBERS_AT_A_TIME // (problem.m + problem.n))
    for first in range(0, steps, stride):
        details = with_detail(run, range(first, min(steps, first + stride))).record.details
        if first == 0:
            yield [0, "start", "", "", *_state(problem, details[0].before)]
        for index, detail in details.items():
            event = run.record.events[index]
            entering = "" if event.entering is None else event.entering + 1
            leaving = " & ".join(str(q + 1) for q in event.leaving)  # "2 3" could be read as 23
            yield [index + 1, event.kind, entering, leaving, *_state(problem, detail.after)]


def _state(problem: Problem, state: Snapshot) -> list[object]:
    """Gives a state's cells: the objective, the size of the working set, and x."""
    if state.has_no_point:
        return [""] * (2 + problem.n)
    x = state.x.tolist()
    costs = problem.objective if state.x.dtype == object else map(float, problem.objective)
    value = sum((c * v for c, v in zip(costs, x, strict=True) if c), problem.constant)
    return [as_decimal(value), len(state.working), *map(as_decimal, x)]


def as_decimal(value: Number) -> str:
    """Writes a number as a decimal that a spreadsheet reads."""
    if isinstance(value, Fraction) and value.denominator == 1:
        return str(value)
    if isinstance(value, float) and not abs(value) < sys.float_info.max:
        return ""  # the floats overflowed
    try:
        is_lost = value and not float(value)
        return (
            write_decimal(as_fraction(value), 17)
            if is_lost
            else repr(float(value) + 0.0).removesuffix(".0")
        )
    except OverflowError:
        return str(round(as_fraction(value)))
