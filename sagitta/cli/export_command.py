from __future__ import annotations

import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from sagitta.cli.arguments import read_problem, solver_flags, write_file
from sagitta.cli.solve_command import NO_VERDICT
from sagitta.engine.solver import solve_problem
from sagitta.export import files
from sagitta.export.data import link_of
from sagitta.formats import links
from sagitta.formats.reading import shown
from sagitta.methods.registry import configure
from sagitta.model.errors import InputError
from sagitta.model.settings import FLAGS, Settings

_KEYS = tuple(flag for flag in FLAGS if flag != "detours")


@click.command("export")
@click.argument("problem", metavar="PROBLEM")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE",
    required=True,
    help=f"Its ending chooses the format: {', '.join(files.ENDINGS)}.",
)
@click.option("--step", type=click.IntRange(0), help="The step to open at, or to draw.")
@click.option("--your-turn", is_flag=True, help="Open the HTML file in “your turn”.")
@click.option("--tableau", is_flag=True, help="Show tableaux in place of dictionaries.")
@click.option("--decimals", is_flag=True, help="Show decimals in place of fractions.")
@click.option(
    "--against",
    multiple=True,
    metavar="RULES",
    help="Compare with a run such as options=snnns or method=simplex,enter=least-index.",
)
@solver_flags
def command(
    problem: str,
    output: Path,
    step: int | None,
    your_turn: bool,
    tableau: bool,
    decimals: bool,
    against: tuple[str, ...],
    relax: bool,
    **flags: Any,
) -> None:
    """Write PROBLEM, its run or its worked solution to a file."""
    files.check_ending(output.suffix)
    ending, panes = output.suffix.lower(), [configure(**flags), *map(_pane, against)]
    if len(panes) > links.MOST_PANES:
        raise InputError(f"a comparison has {links.MOST_PANES} runs at most, not {len(panes)}")
    if your_turn and (against or ending not in (".html", ".json")):
        raise InputError("--your-turn needs a single run in an .html or .json file")
    model = read_problem(problem, relax=relax)
    if ending in files.PROBLEM_ENDINGS:
        written, solved = files.export_problem(model, ending), True
    else:
        runs = [solve_problem(model, pane) for pane in panes]
        last = max(len(run.record.events) for run in runs)
        if step is not None and step > last:
            raise InputError(f"there is no step {step}", hint=f"The steps go from 0 to {last}.")
        view = {
            "step": "" if step is None else str(step),
            "turn": "choices" * your_turn,
            "tableau": "1" * tableau,
            "decimals": "1" * decimals,
        }
        link = replace(link_of(runs), view={key: v for key, v in view.items() if v})
        written, solved = files.export(runs, ending, link), all(run.certified for run in runs)
        notes = dict.fromkeys(note for run in runs for note in run.notes)
        written = replace(written, notes=(*notes, *written.notes))
    write_file(output, written.text)
    for note in written.notes:
        click.echo(f"Note: {note}", err=True)
    sys.exit(0 if solved else NO_VERDICT)


def _pane(text: str) -> Settings:
    """What it does not name is at its default, as in a link."""
    pairs = [part.partition("=") for part in text.split(",")]
    for key, equals, _ in pairs:
        if not equals or key.strip() not in _KEYS:
            raise InputError(
                f"--against cannot use {shown(key)}",
                hint=f"Write NAME=VALUE, with commas between. The names are {', '.join(_KEYS)}.",
            )
    return links.settings_from({key.strip(): value.strip() for key, _, value in pairs})
