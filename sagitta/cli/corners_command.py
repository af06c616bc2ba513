import json
from typing import Any

import click

from sagitta.cli.arguments import book_for_slacks, read_problem, reading_flags
from sagitta.cli.terminal import printable
from sagitta.engine.corners import basic_solutions
from sagitta.engine.run import JSON_VERSION
from sagitta.verify.verdict import has_exact_data


@click.command("corners")
@click.argument("problem")
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON.")
@book_for_slacks
@reading_flags
def command(problem: str, as_json: bool, book: str, relax: bool) -> None:
    """List every basic solution of PROBLEM, feasible or not."""
    model = read_problem(problem, relax=relax)
    solutions = basic_solutions(model)
    if as_json:
        number: Any = str if has_exact_data(model) else float
        corners = [
            {
                "x": dict(zip(model.variables, map(number, each.x), strict=True)),
                "tight": [j + 1 for j in each.tight],
                "feasible": each.feasible,
                "objective": number(each.objective),
                "degenerate": len(each.bases) > 1,
            }
            for each in solutions
        ]
        click.echo(json.dumps({"version": JSON_VERSION, "corners": corners}))
        return
    from sagitta.story.tables.basic_solutions import corners_table
    from sagitta.story.text.transcript import table_lines

    if solutions:
        labels = [str(k + 1) for k in range(len(solutions))]
        for line in table_lines(corners_table(model, solutions, labels, book)):
            click.echo(printable(line))
    feasible = sum(each.feasible for each in solutions)
    click.echo(f"Basic solutions: {len(solutions):,}. Feasible: {feasible:,}.")
