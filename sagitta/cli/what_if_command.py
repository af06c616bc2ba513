import json
from collections.abc import Iterator
from typing import Any

import click

from sagitta.cli.arguments import book_for_slacks, read_problem, reading_flags
from sagitta.cli.terminal import printable
from sagitta.engine.parametric import Parameter, Piece, pieces
from sagitta.engine.run import JSON_VERSION, Run
from sagitta.engine.sensitivity import likely_basis
from sagitta.engine.solver import solve_problem
from sagitta.engine.start import in_words
from sagitta.formats.reading import shown
from sagitta.methods.registry import configure, to_a_corner
from sagitta.model.errors import InputError
from sagitta.model.problem import Problem
from sagitta.verify.rationals import exact, fraction
from sagitta.verify.verdict import has_exact_data


@click.command("what-if")
@click.argument("problem")
@click.option(
    "--rhs", metavar="J", help="Move this constraint's right-hand side, by number or name."
)
@click.option("--cost", metavar="VARIABLE", help="Move this variable's objective coefficient.")
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON.")
@book_for_slacks
@reading_flags
def command(
    problem: str, rhs: str | None, cost: str | None, as_json: bool, book: str, relax: bool
) -> None:
    """The optimum of PROBLEM as one number moves. With no number, the sensitivity report."""
    if rhs is not None and cost is not None:
        raise InputError("only one number can move at a time", hint="Give --rhs or --cost.")
    model = read_problem(problem, relax=relax)
    if rhs is None and cost is None:
        if as_json:
            raise InputError(
                "--json needs --rhs or --cost", hint="`solve --json` holds the report."
            )
        lines = _report(solve_problem(model, to_a_corner()))
    else:
        parameter = _variable(model, cost or "") if rhs is None else _constraint(model, rhs)
        found = pieces(model, parameter, likely_basis(solve_problem(model, configure())))
        if as_json:
            number = str if has_exact_data(model) else float
            click.echo(
                json.dumps({"version": JSON_VERSION, "pieces": [_json(p, number) for p in found]})
            )
            return
        lines = _in_words(model, parameter, found, book)
    for line in lines:
        click.echo(printable(line))


def _variable(problem: Problem, name: str) -> Parameter:
    """Finds the cost that a variable's name stands for."""
    if name not in problem.variables:
        hint = f"There are {in_words(problem.variables)}."
        raise InputError(f"the problem has no variable {shown(name)}", hint=hint)
    return Parameter("cost", problem.variables.index(name))


def _constraint(problem: Problem, given: str) -> Parameter:
    """Finds the right-hand side that a constraint's number or name stands for."""
    numbers = [str(j + 1) for j in range(problem.m)]
    named = [j for j, row in enumerate(problem.constraints) if row.name and row.name == given]
    found = [numbers.index(given)] if given in numbers else named
    if len(found) == 1:
        return Parameter("rhs", found[0])
    if found:
        hint = f"Give its number: {in_words([j + 1 for j in found])}."
        raise InputError(f"several constraints are called {shown(given)}", hint=hint)
    names = [row.name for row in problem.constraints if row.name]
    hint = (
        f"They go from 1 to {problem.m}"
        + (f", and are called {in_words(names)}" if names else "")
        + "."
    )
    raise InputError(
        f"the problem has no constraint {shown(given)}", hint=hint if problem.m else ""
    )


def _json(piece: Piece, number: Any) -> dict[str, Any]:
    """Gives one piece of the optimum's curve as JSON."""
    whole = piece.whole
    start, end = (None if value is None else number(value) for value in (whole.start, whole.end))
    found = {"from": start, "to": end, "status": whole.status}
    if whole.line is None:
        return found
    return found | {"intercept": number(whole.line[0]), "slope": number(whole.line[1])}


def _in_words(
    problem: Problem, parameter: Parameter, found: list[Piece], book: str
) -> Iterator[str]:
    """Yields the lines that describe how the optimum moves with the number."""
    from sagitta.story import what_if
    from sagitta.story.text.book_names import SCHEMES, Names
    from sagitta.story.text.transcript import table_lines
    from sagitta.story.text.tree import plain

    yield from table_lines(
        what_if.pieces_table(problem, parameter, found, Names(problem, SCHEMES[book]))
    )
    now = fraction(exact(parameter.value_in(problem)))
    yield plain(what_if.sentence_at(problem, parameter, found, now))


def _report(run: Run) -> Iterator[str]:
    """Yields the lines of the sensitivity report."""
    from sagitta.export.tables import ranges_of
    from sagitta.story.tables import sensitivity_report
    from sagitta.story.text.transcript import table_lines
    from sagitta.story.text.tree import plain

    ranges_of(run)
    for table in sensitivity_report.report(run, max(run.problem.m, run.problem.n)):
        yield from table_lines(table)
        yield ""
    yield plain(sensitivity_report.headline(run))
